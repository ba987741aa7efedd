"""Structural adhesive joints, by Haraga's Cv design method."""

from argparse import ArgumentParser, Namespace
from collections.abc import Iterator
from pathlib import Path

from cvcheck.plugin import (
    Calculator,
    Command,
    Exhibit,
    Function,
    JointResult,
    MaterialClass,
    RuleSet,
    ValidationCase,
    hookimpl,
    say,
    shipped_rules,
    shipped_schema,
)

from . import statistics
from .joint import BONDING_SYSTEM, read_joint
from .starter import EXAMPLE, STARTER
from .words import WORDS


def _exhibits(result: JointResult) -> Iterator[Exhibit]:
    from .exhibits import exhibits  # only a report needs them

    return exhibits(result)


ADHESIVE = MaterialClass(
    name="adhesive",
    title=say("Adhesive joint"),
    schema=shipped_schema("adhesive"),
    read=read_joint,
    rule_sets=["adhesive", "adhesive-loads", "adhesive-oven", "adhesive-system", "plausibility-adhesive"],
    exhibits=_exhibits,
    starter=STARTER,
    words=WORDS,
    holders=[BONDING_SYSTEM._replace(title=say("Bonding system"))],
    example=EXAMPLE,
)


@hookimpl
def cvcheck_material_classes() -> list[MaterialClass]:
    return [ADHESIVE]


@hookimpl
def cvcheck_rule_sets() -> dict[str, Path]:
    return shipped_rules("adhesive", "adhesive-loads", "adhesive-oven", "adhesive-system", "plausibility-adhesive")


@hookimpl
def cvcheck_functions() -> list[Function]:
    return [
        Function("cv_upper_bound", statistics.cv_upper_bound, 3, "bound"),
        Function("coupons_to_show", statistics.coupons_to_show, 3),
        Function("tolerance_factor", statistics.tolerance_factor, 3, "K"),
        Function("mnr_critical", statistics.mnr_critical, 2, "crit"),
    ]


@hookimpl
def cvcheck_validation_cases(rules: RuleSet) -> list[ValidationCase]:
    from .validation import validation_cases

    return validation_cases(Calculator(rules.programs[ADHESIVE.name]))


@hookimpl
def cvcheck_catalogues() -> list[Path]:
    return list(Path(__file__).parent.glob("locales"))


@hookimpl
def cvcheck_commands() -> list[Command]:
    about = say("find the bond area and the Cv that a design needs")
    return [Command("size", about, _add_size_arguments, _run_size, uses_rules=True)]


# A check does not need the command, so its module loads only when it is used.


def _add_size_arguments(parser: ArgumentParser) -> None:
    from .size_command import add_arguments

    add_arguments(parser)


def _run_size(options: Namespace) -> int:
    from .size_command import run

    return run(options)
