"""The fatigue limits that Hagisawa and Okura (2007) tabulate, and a static stress worked apart from the rules."""

from collections.abc import Iterator

from cvcheck.plugin import Calculator, RuleSet, ValidationCase, join, say

from .words import WORDS

_RATIOS = (-1.0, 0.1, 0.5)
# By zone and corrosion: the limit in MPa at each of the ratios.
_LIMITS = {
    ("base", False): ("145", "96", "65"),
    ("base", True): ("104", "69", "47"),
    ("fsw", False): ("133", "73", "44"),
    ("fsw", True): ("116", "64", "38"),
}
_CORRECTED = {"145": "146.0", "96": "96.7", "104": "104.5", "47": "46.4", "64": "63.4"}


def validation_cases(rules: RuleSet) -> Iterator[ValidationCase]:
    yield from _fatigue_limits(rules)
    yield from _static_stress(Calculator(rules.programs["a6n01-t5-fsw"]))


def _static_stress(calculator: Calculator) -> Iterator[ValidationCase]:
    if not calculator.defines("static_stress"):
        return
    case = join(", ", [WORDS["fsw"], "±45 MPa", "σ_st = 60 MPa", "n = 10⁵"])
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
        condition = [WORDS[zone], say("corroding")] if corrosion else [WORDS[zone]]
        for ratio, published in zip(_RATIOS, limits, strict=True):
            case = join(", ", [*condition, f"R = {ratio:g}".replace("-", "−")])
            given = {"zone": zone, "corrosion": corrosion, "stress_ratio": ratio}
            row = calculator.validation_case("[HO] Table 5.3", case, given, "fatigue_limit", published)
            yield row._replace(remark=misprint, corrected=_CORRECTED[published]) if published in _CORRECTED else row
