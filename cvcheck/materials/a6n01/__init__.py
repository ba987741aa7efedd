"""A6N01-T5 aluminium: base metal and friction stir welds."""

from functools import partial
from pathlib import Path

from cvcheck import fatigue_class
from cvcheck.plugin import (
    Fields,
    Files,
    Inputs,
    MaterialClass,
    RuleSet,
    ValidationCase,
    hookimpl,
    say,
    shipped_rules,
    shipped_schema,
)

from .words import WORDS

_STARTER = "corrosion: true               # whether it corrodes in the atmosphere\n"
_WELD_STARTER = """\
stress_direction: transverse  # to the weld line; longitudinal is not covered
kissing_bond_free: true       # by procedure and inspection
"""


def _read(zone: str, joint: Fields, inputs: Inputs, files: Files) -> None:
    inputs.values.update(zone=zone, extrapolate=False)
    inputs.take(joint, "corrosion", "extrapolate", "stress_direction", "kissing_bond_free")


BASE_METAL = fatigue_class(
    "a6n01-t5-base",
    say("A6N01-T5 base metal"),
    shipped_schema("a6n01-t5-base"),
    partial(_read, "base"),
    "a6n01-t5",
    families=["a6n01-t5"],
    starter=_STARTER,
    words=WORDS,
)
FRICTION_STIR_WELD = fatigue_class(
    "a6n01-t5-fsw",
    say("A6N01-T5 friction stir weld"),
    shipped_schema("a6n01-t5-fsw"),
    partial(_read, "fsw"),
    "a6n01-t5",
    families=["a6n01-t5"],
    starter=_STARTER + _WELD_STARTER,
    words=WORDS,
)


@hookimpl
def cvcheck_material_classes() -> list[MaterialClass]:
    return [BASE_METAL, FRICTION_STIR_WELD]


@hookimpl
def cvcheck_rule_sets() -> dict[str, Path]:
    return shipped_rules("a6n01-t5")


@hookimpl
def cvcheck_validation_cases(rules: RuleSet) -> list[ValidationCase]:
    from .validation import validation_cases

    return list(validation_cases(rules))


@hookimpl
def cvcheck_catalogues() -> list[Path]:
    return list(Path(__file__).parent.glob("locales"))
