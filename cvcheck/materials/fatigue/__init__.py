"""What all fatigue classes share: loads of any kind, the damage summary and the S-N figures."""

from argparse import ArgumentParser, Namespace
from collections.abc import Callable, Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any

from cvcheck.plugin import (
    Command,
    Exhibit,
    Fields,
    Files,
    Inputs,
    JointResult,
    MaterialClass,
    Text,
    ValidationCase,
    hookimpl,
    say,
    shipped_rules,
)

from .loads import read_loads
from .starter import with_loads
from .static_stress import read_static_stress
from .summary import summarise

_LOADS = {"$ref": "fatigue.schema.json#/$defs/loads"}
_STATIC_STRESS = {"$ref": "fatigue.schema.json#/$defs/static_stress"}
_WORDS: dict[str, Text] = {
    "variable=true": {"en": "the amplitude varies", "ja": "変動振幅の場合"},
    "variable=false": {"en": "the amplitude is constant", "ja": "一定振幅の場合"},
    "above_limit=true": {"en": "the range is above the fatigue limit", "ja": "疲労限度を超える"},
    "above_limit=false": {"en": "the range is not above the fatigue limit", "ja": "疲労限度を超えない"},
    "damage_counts=true": {"en": "some load is above its fatigue limit", "ja": "疲労限度を超える荷重がある"},
    "damage_counts=false": {"en": "no load is above its fatigue limit", "ja": "疲労限度を超える荷重はない"},
    "variable:subject": {"ja": "振幅"},
    "variable:true": {"ja": "変動"},
    "variable:false": {"ja": "一定"},
}


def fatigue_class(
    name: str,
    title: Text,
    schema: Mapping[str, Any],
    read: Callable[[Fields, Inputs, Files], None],
    rule_set: str,
    *,
    families: Sequence[str] = (),
    starter: Text = "",
    words: Mapping[str, Text] | None = None,
) -> MaterialClass:
    """A class of the family `fatigue`, which gets `loads`, `static_stress`, Miner's sum and the figures.

    `schema`, `read` and `starter` cover only the class's other keys. Its rule set defines `fatigue_limit`,
    `design_range` and `life`, as the head of `rules/fatigue.yaml` describes.
    """
    properties = {"static_stress": _STATIC_STRESS, "loads": _LOADS, **schema.get("properties", {})}
    # A class that defines a key of this name itself keeps its own meaning for it.
    adds_static_stress = properties["static_stress"].get("$ref") == _STATIC_STRESS["$ref"]

    def read_all(joint: Fields, inputs: Inputs, files: Files) -> None:
        read(joint, inputs, files)
        read_loads(joint, inputs, files)
        if adds_static_stress:
            read_static_stress(joint, inputs)

    whole = {
        **schema,
        "properties": properties,
        "required": list(dict.fromkeys([*schema.get("required", ()), "loads"])),
    }
    return MaterialClass(
        name,
        title,
        whole,
        read_all,
        ["fatigue", rule_set, "plausibility-fatigue"],
        ["fatigue", *families],
        _exhibits,
        summarise,
        with_loads(starter, adds_static_stress=adds_static_stress),
        {**_WORDS, **(words or {})},
    )


def _exhibits(result: JointResult) -> Iterable[Exhibit]:
    from .exhibits import exhibits  # it needs NumPy

    return exhibits(result)


@hookimpl
def cvcheck_rule_sets() -> dict[str, Path]:
    return shipped_rules("fatigue", "plausibility-fatigue")


@hookimpl
def cvcheck_validation_cases() -> list[ValidationCase]:
    from .validation import validation_cases

    return list(validation_cases())


@hookimpl
def cvcheck_catalogues() -> list[Path]:
    return list(Path(__file__).parent.glob("locales"))


@hookimpl
def cvcheck_commands() -> list[Command]:
    return [Command("fit", say("fit a design S-N curve to fatigue tests"), _add_fit_arguments, _run_fit)]


# A check does not need the command, so its module loads only when it is used.


def _add_fit_arguments(parser: ArgumentParser) -> None:
    from .fit_command import add_arguments

    add_arguments(parser)


def _run_fit(options: Namespace) -> int:
    from .fit_command import run

    return run(options)
