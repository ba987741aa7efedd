"""The validation cases of adhesive joints: the worked examples of Haraga's papers, and values worked independently."""

import math
from collections.abc import Iterator

from cvcheck.plugin import Calculator, ValidationCase, join, say

from .oven import OvenCell, fit_cells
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
_INCH, _PSI = 25.4, 0.006894757293168
_TRAY = {"force_x": 0.0, "force_y": -500.0, "force_z": 200.0, "arm_x": 50.0, "arm_y": 0.0, "arm_z": 80.0}
_STATICS = "P = (0, −500, 200) N, r = (50, 0, 80) mm"
_SCATTER = (-0.05, 0.0, 0.05)
_BOND_B = {
    "oven_coupons": 82.0,
    "oven_cells": 13.0,
    "oven_coolest": 50.0,
    "activation_energy": 0.636396,
    "oven_log_rate": -4.840054,
    "oven_rate_variance": 0.0185403,
    "oven_energy_variance": 0.00312242,
    "oven_covariance": -0.00716173,
    "oven_residual_squares": 2.04623,
    "oven_pure_squares": 1.74753,
    "oven_student_t": 1.664371,
    "service_temperature": 25.0,
    "service_life": 1040 * 7 * 24.0,
}
"""A least-squares fit, made apart from cvcheck's own, of Adhesive Bond B in [EMKK]. Its Ea is the published 0.6364."""


def validation_cases(calculator: Calculator) -> Iterator[ValidationCase]:
    """The cases of loads and of ovens are left out for a rule set that has no such formulas."""
    groups = [_revised_method, _first_method, _defect_rates]
    if calculator.defines("edge_stress"):
        groups += [_statics, _laps]
    if calculator.defines("retention_estimate"):
        groups += [_bond_b, _known_path]
    for cases in groups:
        yield from cases(calculator)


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


def _statics(calculator: Calculator) -> Iterator[ValidationCase]:
    row, remark = calculator.validation_case, say("Elementary statics, worked independently.")
    mass = {"load_mass": 12.0, "load_acceleration": 2.5 * 9.80665}
    yield row("cvcheck", "m = 12 kg, a = 2.5 g", mass, "force", "294.20", remark)
    rectangle = {**_TRAY, "bond_width": 60.0, "bond_length": 40.0}
    for name, value in (("edge_normal_stress", "3.0000"), ("edge_shear_stress", "1.04646"), ("edge_stress", "3.1773")):
        yield row("cvcheck", f"b = 60 mm, l = 40 mm, {_STATICS}", rectangle, name, value, remark)
    yield row("cvcheck", f"D = 70 mm, {_STATICS}", {**_TRAY, "bond_diameter": 70.0}, "edge_stress", "1.3712", remark)


def _laps(calculator: Calculator) -> Iterator[ValidationCase]:
    lap = {
        "joint_lap_overlap": _INCH,
        "joint_lap_bond_line": 0.02 * _INCH,
        "joint_lap_shear_modulus": 2e5 * _PSI,
        "joint_lap_stiffness_2": 1.5e6 * _PSI * _INCH,
    }
    for millions, value, remark in (
        (1.5, "1.92303", say("Shigley's Example 9-7 has 1.922, which is quoted second-hand.")),
        (1.0, "2.50598", say("From a numerical solution of the differential equation.")),
    ):
        case = f"L = 1 in, S1 = {millions}×10⁶ lbf/in, S2 = 1.5×10⁶ lbf/in, t = 0.02 in, G = 2×10⁵ psi"
        given = {**lap, "joint_lap_stiffness_1": millions * 1e6 * _PSI * _INCH}
        yield calculator.validation_case("Volkersen 1938", case, given, "joint_lap_peak_ratio", value, remark)


def _bond_b(calculator: Calculator) -> Iterator[ValidationCase]:
    case = say("Adhesive Bond B, from its fitted parameters: 1040 weeks at 25 °C")
    remark = say("Not in the paper: the reference is an independent least-squares calculation on its data.")
    for name, value in (("retention_estimate", "0.6149"), ("oven_retention", "0.4488"), ("oven_fit_ratio", "1.18")):
        yield calculator.validation_case("[EMKK]", case, _BOND_B, name, value, remark)


def _known_path(calculator: Calculator) -> Iterator[ValidationCase]:
    """Coupons that lie evenly about a path, so that least squares must return that path."""

    def cell(celsius: float, hours: float) -> OvenCell:
        loss = 0.002 * math.exp(0.7 * (11605 / 323.15 - 11605 / (celsius + 273.15))) * math.sqrt(hours)
        return OvenCell(celsius if hours else None, hours, tuple(20 * math.exp(each - loss) for each in _SCATTER))

    cells = [cell(50, 0), *(cell(celsius, hours) for celsius in (50, 70) for hours in (400, 1600))]
    given = {**fit_cells(cells)._asdict(), "service_temperature": 50.0, "service_life": 10_000.0}
    case = say("Made-up coupons about a path with Ea = 0.7 eV and a rate of 0.002 /√h at 50 °C: 10000 h at 50 °C")
    remark = say("The reference is the path itself, whose retention is exp(−0.2).")
    for name, value in (("activation_energy", "0.7000"), ("retention_estimate", "0.8187")):
        yield calculator.validation_case("[EMKK]", case, given, name, value, remark)
