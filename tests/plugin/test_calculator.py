"""Formulas evaluated outside a check."""

from cvcheck.api import Workspace
from cvcheck.plugin import Calculator


def test_a_solution_has_values_working_and_checks():
    calculator = Calculator(Workspace().rule_set().programs["adhesive"])
    solution = calculator.solve({"force": 200.0, "bond_area": 400.0, "safety_factor": 1.0})
    assert solution.values["applied_stress"] == 0.5
    assert "allowable_strength" not in solution.values
    assert any(line.endswith("200 / 400 = 0.5 MPa") for line in solution.working())
    assert [check.value for check in solution.checks() if check.status == "fail"] == [1.0]


def test_rows_are_solved_one_by_one():
    import numpy as np

    calculator = Calculator(Workspace().rule_set().programs["adhesive"])
    values = calculator.solve_rows({"bond_area": 400.0}, {"force": np.array([200.0, 800.0])}, 2)
    assert list(values["applied_stress"]) == [0.5, 2.0]
