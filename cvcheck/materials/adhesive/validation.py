"""The worked examples of Haraga's papers."""

from collections.abc import Iterator

from cvcheck.plugin import Calculator, ValidationCase, join, say

from .load_validation import load_validation_cases
from .oven_validation import oven_validation_cases
from .words import word

_REVISED = {
    "mean_strength": 20.0,
    "force": 200.0,
    "safety_factor": 1.5,
    "load_type": "static",
    "reliability_index": 1.5,
    "retention": 0.7,
    "cv_growth": 1.2,
    "temperature_retention": 0.7,
}


def validation_cases(calculator: Calculator) -> list[ValidationCase]:
    papers = [*_revised_method(calculator), *_first_method(calculator), *_defect_rates(calculator)]
    return [*papers, *load_validation_cases(calculator), *oven_validation_cases(calculator)]


def _revised_method(calculator: Calculator) -> Iterator[ValidationCase]:
    row = calculator.validation_case
    by_cv, by_dispersion = {**_REVISED, "cv": 0.10}, {**_REVISED, "target_dispersion": 0.60}
    case = "μ_R0 = 20 MPa, Cv = 0.10, R = 1.5, η_y = 0.7, k = 1.2, η_T = 0.7, h = 0.5, S = 1.5"
    yield row("[HR] §1.4.3", case, by_cv, "allowable_strength", "1.5")
    with_force = say("The same, with 200 N")
    yield row("[HR] §1.5", with_force, by_cv, "required_strength", "2662")
    remark = say("The paper rounds down: 133 mm² fails, just.")
    yield row("[HR] §1.5", with_force, by_cv, "required_area", "133", remark)
    with_dispersion = say("The same, with d = 0.60 in place of Cv")
    yield row("[HR] §1.5", with_dispersion, by_dispersion, "required_strength", "2355")
    yield row("[HR] §1.5", with_dispersion, by_dispersion, "required_area", "118")
    remark = say("A misprint: 0.067 belongs to d = 0.70. The paper's eq. 3 gives the computed value.")
    yield row("[HR] §1.5", with_dispersion, by_dispersion, "cv", "0.067", remark, corrected="0.0889")


def _first_method(calculator: Calculator) -> Iterator[ValidationCase]:
    first = {**_REVISED, "target_dispersion": 0.70, "retention": 0.5, "cv_growth": 1.5, "temperature_retention": 1.0}
    remark = say("The paper works from a rounded 3.64.")
    for kind, published, corrected in (
        ("static", "10.92", "10.91"),
        ("high_cycle", "21.84", "21.82"),
        ("thermal_cycle", "12.14", "12.12"),
    ):
        case, given = join(", ", ["d = 0.70, k = 1.5, η_y = 0.5, S = 1.5", word(kind)]), {**first, "load_type": kind}
        yield calculator.validation_case("[H15] §7.3", case, given, "strength_ratio", published, remark, corrected)


def _defect_rates(calculator: Calculator) -> Iterator[ValidationCase]:
    for label, index, published in (
        ("1", 1.0, "1.35e-3"),
        ("4/3", 4 / 3, "3.17e-5"),
        ("1.5", 1.5, "3.40e-6"),
        ("5/3", 5 / 3, "2.87e-7"),
        ("2", 2.0, "1e-9"),
    ):
        remark = say("The papers write 1.33 and 1.67 for 4/3 and 5/3.") if "/" in label else ""
        given = {"reliability_index": index}
        yield calculator.validation_case("[H15] §3", f"R = {label}", given, "defect_rate", published, remark)
