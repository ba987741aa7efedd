"""Values worked apart from the rule files, from the standards' figures. Each remark shows the arithmetic."""

from collections.abc import Iterator

from cvcheck.plugin import Calculator, RuleSet, Text, ValidationCase

_ONE_CYCLE = {"cycles": 1.0, "damage_counts": True}


def validation_cases(rules: RuleSet) -> list[ValidationCase]:
    return [*_eurocode(Calculator(rules.programs["en1993-1-9"])), *_dnv(Calculator(rules.programs["dnv-rp-c203"]))]


def _worked(arithmetic: str) -> Text:
    return {"en": f"Not a published example. Worked as {arithmetic}.", "ja": f"公表例ではなく、{arithmetic} による。"}


def _eurocode(calculator: Calculator) -> Iterator[ValidationCase]:
    row, case = calculator.validation_case, "Δσ_C = 71 MPa, γ_Mf = 1"
    plain = {"detail_category": 71.0, "size_factor": 1.0, "assessment": "damage_tolerant", "consequence": "low"}
    yield row("[EN]", case, plain, "fatigue_limit", "52.3", _worked("0.737 × 71"))
    yield row("[EN]", case, plain, "cutoff", "28.7", _worked("0.549 × 52.3"))
    for stress, life, arithmetic in ((100, "7.16e5", "2×10⁶ × (71 / 100)³"), (40, "1.91e7", "5×10⁶ × (52.31 / 40)⁵")):
        given = {**plain, **_ONE_CYCLE, "stress_range": float(stress)}
        yield row("[EN]", f"{case}, Δσ = {stress} MPa", given, "life", life, _worked(arithmetic))
    factored = {**plain, "size_factor": 0.9, "assessment": "safe_life", "consequence": "high"}
    case = "Δσ_C = 71 MPa, γ_Mf = 1.35, k_s = 0.9"
    yield row("[EN]", case, factored, "design_category", "47.3", _worked("0.9 × 71 / 1.35"))


def _dnv(calculator: Calculator) -> Iterator[ValidationCase]:
    environments = {
        "air": ("in air", "大気中"),
        "cathodic_protection": ("with cathodic protection", "電気防食"),
        "free_corrosion": ("in free corrosion", "自由腐食"),
    }
    for environment, thickness, stress, life, log_life in (
        ("air", 25, 100, "1.46e6", "12.164 − 3 log 100"),
        ("air", 25, 10, "4.04e10", "15.606 − 5 log 10"),
        ("air", 50, 100, "9.62e5", "12.164 − 3 (log 100 + 0.2 log 2)"),
        ("cathodic_protection", 25, 100, "5.81e5", "11.764 − 3 log 100"),
        ("free_corrosion", 25, 100, "4.86e5", "11.687 − 3 log 100"),
    ):
        english, japanese = environments[environment]
        sizes = f"t = {thickness} mm, Δσ = {stress} MPa"
        case = {"en": f"Curve D {english}, {sizes}", "ja": f"曲線 D、{japanese}、{sizes}"}
        joint = {"curve": "D", "environment": environment, "thickness": float(thickness)}
        given = {**joint, **_ONE_CYCLE, "stress_range": float(stress)}
        yield calculator.validation_case("[DNV]", case, given, "life", life, _worked(f"log N = {log_life}"))
