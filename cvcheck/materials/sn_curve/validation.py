"""A made-up curve of two slopes, worked apart from the rule files. Each remark shows the arithmetic."""

from collections.abc import Iterator

from cvcheck.plugin import Calculator, RuleSet, ValidationCase, say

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


def validation_cases(rules: RuleSet) -> Iterator[ValidationCase]:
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
