"""A6N01-T5 aluminium: base metal and friction stir welds."""

from collections.abc import Iterator
from functools import partial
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
    Text,
    ValidationCase,
    hookimpl,
    join,
    say,
    shipped_rules,
    shipped_schema,
)

fault = Faults(Path(__file__).parent)

# How documents print the fixed words of a joint.
_WORDS: dict[str, Text] = {
    "base": say("base metal"),
    "fsw": say("friction stir weld"),
    "transverse": say("transverse"),
    "longitudinal": say("longitudinal"),
    "corrosion=true": {"en": "the joint corrodes", "ja": "腐食あり"},
    "corrosion=false": {"en": "the joint does not corrode", "ja": "腐食なし"},
    "corrosion:true": {"ja": "あり"},
    "corrosion:false": {"ja": "なし"},
    "extrapolate=true": {"en": "extrapolation is accepted", "ja": "外挿を認める"},
    "extrapolate=false": {"en": "extrapolation is not accepted", "ja": "外挿を認めない"},
    "kissing_bond_free=true": {"en": "the weld is free of kissing bonds", "ja": "キッシングボンドなし"},
    "kissing_bond_free=false": {"en": "the weld may have kissing bonds", "ja": "キッシングボンドなしといえない"},
    "kissing_bond_free:subject": {"ja": "キッシングボンド"},
    "kissing_bond_free:true": {"ja": "なし"},
    "kissing_bond_free:false": {"ja": "あり、または未確認"},
    "in_tail=false": {"en": "the range is not in the Weibull tail", "ja": "ワイブル分布の裾以外"},
}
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

# The fatigue limits that Hagisawa and Okura (2007) tabulate. By zone and corrosion: the limit in MPa at each ratio.
_RATIOS = (-1.0, 0.1, 0.5)
_LIMITS = {
    ("base", False): ("145", "96", "65"),
    ("base", True): ("104", "69", "47"),
    ("fsw", False): ("133", "73", "44"),
    ("fsw", True): ("116", "64", "38"),
}
_CORRECTED = {"145": "146.0", "96": "96.7", "104": "104.5", "47": "46.4", "64": "63.4"}


def _read(zone: str, joint: Fields, inputs: Inputs, files: Files) -> None:
    inputs.values.update(zone=zone, extrapolate=False)
    inputs.take(joint, "corrosion", "extrapolate", "stress_direction", "kissing_bond_free")
    if "kissing_bond_free" in joint and joint.typed("kissing_bond_free").strip() in _PRESENT_OR_ABSENT:
        is_free = joint["kissing_bond_free"]
        meaning = say("there is no kissing bond") if is_free else say("there may be a kissing bond")
        cause = fault("a6n01.ambiguous-kissing-bond", typed=joint.typed("kissing_bond_free"), meaning=meaning)
        inputs.warn(Problem(joint.at("kissing_bond_free"), cause))


BASE_METAL = fatigue_class(
    "a6n01-t5-base",
    say("A6N01-T5 base metal"),
    shipped_schema("a6n01-t5-base"),
    partial(_read, "base"),
    "a6n01-t5",
    families=["a6n01-t5"],
    starter=_STARTER,
    words=_WORDS,
)
FRICTION_STIR_WELD = fatigue_class(
    "a6n01-t5-fsw",
    say("A6N01-T5 friction stir weld"),
    shipped_schema("a6n01-t5-fsw"),
    partial(_read, "fsw"),
    "a6n01-t5",
    families=["a6n01-t5"],
    starter=join("", [_STARTER, _WELD_STARTER]),
    words=_WORDS,
)


@hookimpl
def cvcheck_material_classes() -> list[MaterialClass]:
    return [BASE_METAL, FRICTION_STIR_WELD]


@hookimpl
def cvcheck_rule_sets() -> dict[str, Path]:
    return shipped_rules("a6n01-t5")


@hookimpl
def cvcheck_validation_cases(rules: RuleSet) -> list[ValidationCase]:
    return [*_fatigue_limits(rules), *_static_stress(Calculator(rules.programs[FRICTION_STIR_WELD.name]))]


@hookimpl
def cvcheck_catalogues() -> list[Path]:
    return list(Path(__file__).parent.glob("locales"))


def _static_stress(calculator: Calculator) -> Iterator[ValidationCase]:
    if not calculator.defines("static_stress"):
        return
    case = join(", ", [_WORDS["fsw"], "±45 MPa", "σ_st = 60 MPa", "n = 10⁵"])
    joint = {"zone": "fsw", "corrosion": False, "extrapolate": False, "static_stress": 60.0}
    load = {"own_stress_max": 45.0, "own_stress_min": -45.0, "cycles": 1e5, "variable": False}
    for name, value, arithmetic in (
        ("peak_stress", "105.0", "45 + 60"),
        ("stress_ratio", "0.1429", "(−45 + 60) / (45 + 60)"),
        ("damage", "0.1199", "10⁵ × 90^(7.25 − 2.16 / 7) / 10^(20.692 − 8.44 / 7)"),
    ):
        remark = say("Not a published example. Worked as {arithmetic}.", arithmetic=arithmetic)
        yield calculator.validation_case("cvcheck", case, {**joint, **load}, name, value, remark)


def _fatigue_limits(rules: RuleSet) -> Iterator[ValidationCase]:
    misprint = say("The table differs from the paper's own eq. 5.6, which cvcheck follows.")
    for (zone, corrosion), limits in _LIMITS.items():
        calculator = Calculator(rules.programs[f"a6n01-t5-{zone}"])
        condition = [_WORDS[zone], say("corroding")] if corrosion else [_WORDS[zone]]
        for ratio, published in zip(_RATIOS, limits, strict=True):
            case = join(", ", [*condition, f"R = {ratio:g}".replace("-", "−")])
            given = {"zone": zone, "corrosion": corrosion, "stress_ratio": ratio}
            row = calculator.validation_case("[HO] Table 5.3", case, given, "fatigue_limit", published)
            yield row._replace(remark=misprint, corrected=_CORRECTED[published]) if published in _CORRECTED else row
