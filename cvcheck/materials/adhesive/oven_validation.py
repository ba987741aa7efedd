"""Reference values for the retention over the service life."""

from cvcheck.plugin import Calculator, ValidationCase


def oven_validation_cases(calculator: Calculator) -> list[ValidationCase]:
    return []
