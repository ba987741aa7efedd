"""The fatigue limits that Hagisawa and Okura (2007) tabulate."""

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
    misprint = say("The table differs from the paper's own eq. 5.6, which cvcheck follows.")
    for (zone, corrosion), limits in _LIMITS.items():
        calculator = Calculator(rules.programs[f"a6n01-t5-{zone}"])
        condition = [WORDS[zone], say("corroding")] if corrosion else [WORDS[zone]]
        for ratio, published in zip(_RATIOS, limits, strict=True):
            case = join(", ", [*condition, f"R = {ratio:g}".replace("-", "−")])
            given = {"zone": zone, "corrosion": corrosion, "stress_ratio": ratio}
            row = calculator.validation_case("[HO] Table 5.3", case, given, "fatigue_limit", published)
            yield row._replace(remark=misprint, corrected=_CORRECTED[published]) if published in _CORRECTED else row
