"""Joints on an S-N curve that the specification supplies."""

import math
from collections.abc import Iterator
from functools import cache
from pathlib import Path

from cvcheck import fatigue_class
from cvcheck.plugin import (
    Calculator,
    Faults,
    Fields,
    Files,
    Inputs,
    MaterialClass,
    Problem,
    RuleSet,
    Schema,
    ValidationCase,
    hookimpl,
    quote,
    say,
    shipped_rules,
    shipped_schema,
)

fault = Faults(Path(__file__).parent)

_STARTER = {
    "en": """\
curve:                        # or the path of a file from 'cvcheck fit --curve'
  name: Made-up detail
  source: Made-up figures
  slope: 5                    # log N = log_c_design - slope * log(range in MPa)
  log_c_design: 15.5          # or 'category: 69 MPa', the range at 2e6 cycles
  fatigue_limit: 40 MPa       # 0 MPa if there is none
  # knee: {cycles: 3e7, slope: 7}   # a second slope, if the curve has one
  # cut_off_cycles: 1e8             # a range with a longer life does no damage
  validity: {stress_range_max: 150 MPa, stress_ratio_min: -1, stress_ratio_max: 0.5, cycles_max: 1e7}
""",
    "ja": """\
curve:                        # S-N 曲線。'cvcheck fit --curve' で作ったファイルの名前も書けます
  name: 架空の継手
  source: 架空の数値
  slope: 5                    # 傾き。log N = log_c_design - slope * log(応力範囲 MPa)
  log_c_design: 15.5          # 設計 S-N 曲線の定数。代わりに 200 万回での応力範囲を 'category: 69 MPa' とも書けます
  fatigue_limit: 40 MPa       # 設計疲労限度。ない場合は 0 MPa
  # knee: {cycles: 3e7, slope: 7}   # 折れ点と、それ以降の傾き
  # cut_off_cycles: 1e8             # 打切り限界。寿命がこれより長い応力範囲は損傷に数えません
  validity: {stress_range_max: 150 MPa, stress_ratio_min: -1, stress_ratio_max: 0.5, cycles_max: 1e7}   # 適用範囲
""",
}

# A made-up curve of two slopes, worked apart from the rule files. Each remark shows the arithmetic.
_CURVE = {
    "slope": 3.0,
    "log_c": 12.0,
    "fatigue_limit": 0.0,
    "knee_cycles": 8e6,
    "knee_slope": 5.0,
    "cut_off_cycles": 1e8,
    "variable": False,
}
# The range in MPa, the cycles, the quantity, its value and the arithmetic.
_WORKED = (
    (40, 2e7, "knee_range", "50.00", "(10¹² / (8×10⁶))^(1/3)"),
    (40, 2e7, "cut_off_range", "30.17", "50 × (8×10⁶ / 10⁸)^(1/5)"),
    (40, 2e7, "design_range", "41.63", "50 × (8×10⁶ / (2×10⁷))^(1/5)"),
    (40, 2e7, "life", "2.441e7", "8×10⁶ × (50 / 40)⁵"),
    (80, 1e6, "damage", "0.5120", "10⁶ × 80³ / 10¹²"),
    (30, 1e9, "damage", "0.0000", "30 < 30.17"),
)


@cache
def _file_schema() -> Schema:
    return Schema(shipped_schema("curve"))


def _read(joint: Fields, inputs: Inputs, files: Files) -> None:
    if isinstance(joint["curve"], str):
        source = files.refer(joint.source, joint["curve"], joint.at("curve"))
        curve = files.once(("curve", source.path), lambda: _file_schema().read_file(files, source, "data"))
    else:
        curve = joint.child("curve")
    validity = curve.child("validity")
    if "stress_ratio" in validity:
        _state(inputs, "any_stress_ratio", validity, "stress_ratio")
    elif validity["stress_ratio_min"] > validity["stress_ratio_max"]:
        raise validity.error("stress_ratio_min", fault("curve.ratios-swapped"))
    inputs.take(
        curve, "slope", curve_name="name", curve_source="source", log_c="log_c_design", curve_category="category"
    )
    if curve["fatigue_limit"] != "knee":
        inputs.take(curve, "fatigue_limit")
    elif "knee" in curve:
        _state(inputs, "limit_at_knee", curve, "fatigue_limit")
    else:
        raise curve.error("fatigue_limit", fault("curve.no-knee"))
    inputs.take(validity, "stress_range_max", "stress_ratio_min", "stress_ratio_max", "cycles_max")
    if validity["cycles_max"] == "unlimited":
        inputs.values["cycles_max"] = math.inf
    _read_knee_and_cut_off(curve, inputs)
    for doubt in curve.children("doubts"):
        inputs.warn(_warning(joint, curve, doubt))


def _state(inputs: Inputs, flag: str, fields: Fields, key: str) -> None:
    """A word that stands in place of a number reaches the rules as a flag."""
    inputs.values[flag], inputs.origins[flag] = True, (fields, key)


def _read_knee_and_cut_off(curve: Fields, inputs: Inputs) -> None:
    inputs.take(curve, "cut_off_cycles")
    if "knee" not in curve:
        return
    knee = curve.child("knee")
    inputs.take(knee, knee_cycles="cycles", knee_slope="slope")
    if curve.get("cut_off_cycles", math.inf) < knee["cycles"]:
        raise curve.error("cut_off_cycles", fault("curve.cut-off-before-knee"))


def _warning(joint: Fields, curve: Fields, doubt: Fields) -> Problem:
    cause = fault(
        "curve.doubt",
        curve=quote(curve["name"]),
        kind=doubt["code"],
        doubt={"en": doubt["message"], "ja": doubt.get("message_ja", "")},
        file=curve.source.label,
    )
    return Problem(joint.at("curve"), cause)


SN_CURVE = fatigue_class(
    "sn-curve",
    say("Supplied S-N curve"),
    shipped_schema("sn-curve"),
    _read,
    "sn-curve",
    starter=_STARTER,
    words={"knee": {"en": "knee", "ja": "折れ点"}, "any": {"en": "any", "ja": "任意"}},
)


@hookimpl
def cvcheck_material_classes() -> list[MaterialClass]:
    return [SN_CURVE]


@hookimpl
def cvcheck_rule_sets() -> dict[str, Path]:
    return shipped_rules("sn-curve")


@hookimpl
def cvcheck_validation_cases(rules: RuleSet) -> Iterator[ValidationCase]:
    calculator = Calculator(rules.programs["sn-curve"])
    if not calculator.defines("knee_cycles"):
        return
    for stress, cycles, name, value, arithmetic in _WORKED:
        case = say(
            "Made-up curve: m = 3, log c = 12, m = 5 from N = 8×10⁶, cut-off at 10⁸. Δσ = {stress} MPa, n = {cycles}",
            stress=stress,
            cycles=f"{cycles:,.0f}",
        )
        remark = say("Not a published example. Worked as {arithmetic}.", arithmetic=arithmetic)
        given = {**_CURVE, "stress_range": float(stress), "cycles": cycles}
        yield calculator.validation_case("cvcheck", case, given, name, value, remark)


@hookimpl
def cvcheck_catalogues() -> list[Path]:
    return list(Path(__file__).parent.glob("locales"))
