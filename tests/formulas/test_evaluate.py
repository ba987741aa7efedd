"""Formulas as requirements, on single values."""

import pytest

from tests.helpers import bonded, checked, find, rule


@pytest.mark.parametrize(
    ("require", "status", "value", "limit"),
    [
        ("bond_area >= 500", "fail", 400, 500),
        ("500 <= bond_area", "fail", 400, 500),
        ("bond_area > 400", "fail", 400, 400),
        ("100 <= bond_area <= 450", "pass", 400, 450),
        ("sum(force) <= 2 * max(force)", "pass", 200, 400),
        ("load_type in ['static', 'thermal_cycle'] and not force > 300", "pass", None, None),
        ("1 / (bond_area - 400) <= 5", "error", None, None),
        ("sqrt(-cv) <= 5", "error", None, None),
        ("(-cv) ** 0.5 <= 5", "error", None, None),
        ("not (inf - inf > 1)", "error", None, None),
        ("min(1, inf * 0) <= 5", "error", None, None),
        ("cv <= 1e300 * 1e300", "error", None, None),
        ("cv <= 9 ** 9 ** 9", "error", None, None),
        ("aged_mean > 0", "error", None, None),
    ],
)
def test_requirements(require, status, value, limit):
    result = checked(bonded(), rules=[rule(f'"{require}"')])
    found = find(result, "yard.a")
    assert (found.status, found.value, found.limit, result.verdict) == (status, value, limit, status)


def test_nested_conditions_cost_no_more_than_their_size():
    formula = "cv"
    for _ in range(19):
        formula = f"(1 if 0 < {formula} < 2 else 0)"
    assert find(checked(bonded(), rules=[rule(f"{formula} <= (inf if cv > 0 else 0)")]), "yard.a").status == "pass"
