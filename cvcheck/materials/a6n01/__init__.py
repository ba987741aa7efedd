"""A6N01-T5 aluminium: base metal and friction stir welds."""

from functools import partial
from pathlib import Path

from cvcheck import fatigue_class
from cvcheck.plugin import (
    Fields,
    Files,
    Inputs,
    MaterialClass,
    Problem,
    RuleSet,
    ValidationCase,
    coded,
    hookimpl,
    join,
    say,
    shipped_rules,
    shipped_schema,
)

from .words import WORDS

_STARTER = {
    "en": "corrosion: true               # whether it corrodes in the atmosphere\n",
    "ja": "corrosion: true               # 大気暴露による腐食 (true はあり、false はなし)\n",
}
_WELD_STARTER = {
    "en": """\
stress_direction: transverse  # to the weld line; longitudinal is not covered
kissing_bond_free: true       # by procedure and inspection
""",
    "ja": """\
stress_direction: transverse  # 接合線に対する応力の方向 (直角)。longitudinal (平行) は適用範囲外です
kissing_bond_free: true       # キッシングボンドがないことを施工要領と検査で確認済み
""",
}
# These can speak of the kissing bond, as the report does, or of the freedom from it.
_PRESENT_OR_ABSENT = ("あり", "有", "有り", "なし", "無", "無し")


def _read(zone: str, joint: Fields, inputs: Inputs, files: Files) -> None:
    inputs.values.update(zone=zone, extrapolate=False)
    inputs.take(joint, "corrosion", "extrapolate", "stress_direction", "kissing_bond_free")
    if "kissing_bond_free" in joint and joint.typed("kissing_bond_free").strip() in _PRESENT_OR_ABSENT:
        fault = coded(
            "a6n01.ambiguous-kissing-bond",
            "'kissing_bond_free' is '{typed}', which is read as: {meaning}. It can be taken the other way round.",
            typed=joint.typed("kissing_bond_free"),
            meaning=say("there is no kissing bond")
            if joint["kissing_bond_free"]
            else say("there may be a kissing bond"),
        )
        remedy = say("Write true if the weld is free of kissing bonds, and false if that is not known.")
        inputs.warn(Problem(joint.at("kissing_bond_free"), fault, remedy))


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
    starter=join("", [_STARTER, _WELD_STARTER]),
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
