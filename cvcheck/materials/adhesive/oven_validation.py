"""Reference values for the retention over the service life."""

import math
from collections.abc import Iterator

from cvcheck.plugin import Calculator, ValidationCase, say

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


def oven_validation_cases(calculator: Calculator) -> list[ValidationCase]:
    if not calculator.defines("retention_estimate"):
        return []
    return [*_bond_b(calculator), *_known_path(calculator)]


def _bond_b(calculator: Calculator) -> Iterator[ValidationCase]:
    case = say("Adhesive Bond B, from its fitted parameters: 1040 weeks at 25 °C")
    remark = say("Not in the paper: the reference is an independent least-squares calculation on its data.")
    for name, value in (("retention_estimate", "0.6149"), ("oven_retention", "0.4488"), ("oven_fit_ratio", "1.18")):
        yield calculator.validation_case("[EMKK]", case, _BOND_B, name, value, remark)


def _known_path(calculator: Calculator) -> Iterator[ValidationCase]:
    """Coupons that lie evenly about a path, so that least squares must return that path."""
    from .oven_fit import OvenCell, fit_cells

    def cell(celsius: float, hours: float) -> OvenCell:
        loss = 0.002 * math.exp(0.7 * (11605 / 323.15 - 11605 / (celsius + 273.15))) * math.sqrt(hours)
        return OvenCell(celsius if hours else None, hours, tuple(20 * math.exp(each - loss) for each in _SCATTER))

    cells = [cell(50, 0), *(cell(celsius, hours) for celsius in (50, 70) for hours in (400, 1600))]
    given = {**fit_cells(cells)._asdict(), "service_temperature": 50.0, "service_life": 10_000.0}
    case = say("Made-up coupons about a path with Ea = 0.7 eV and a rate of 0.002 /√h at 50 °C: 10000 h at 50 °C")
    remark = say("The reference is the path itself, whose retention is exp(−0.2).")
    for name, value in (("activation_energy", "0.7000"), ("retention_estimate", "0.8187")):
        yield calculator.validation_case("[EMKK]", case, given, name, value, remark)
