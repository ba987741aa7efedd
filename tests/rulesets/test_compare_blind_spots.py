"""Overrides that would leave out something that a joint states."""

import pytest

from tests.helpers import bonded, checked, find, rule_file, with_status
from tests.materials.adhesive.test_joint_loads import lap

PLAIN = "overrides: {adhesive.strength: {require: applied_stress <= 0.8 * allowable_strength}}"
NO_MOMENT = "overrides: {applied_stress: {formula: 1.1 * force / bond_area}}"
WHOLE = """overrides:
  adhesive.strength:
    require: >-
      (case_stress if given(case_stress) else applied_stress)
      <= 0.8 * (case_allowable if given(case_stress) else allowable_strength)"""
TOGETHER = {"loads": "[{name: A, type: static, force: 9 N}, {name: B, type: static, force: 9 N, with: [A]}]"}
LAPPED = {"lap": lap(25), "strength": f"{{mean: 20 MPa, cv: 0.06, cohesive_failure: 85 %, lap: {lap(12.5)}}}"}
SHAPED = {"bond_area": None, "bond": "{width: 20 mm, length: 20 mm}"}
ON_AN_ARM = {
    "bond_area": None,
    "bond": "{width: 20 mm, length: 20 mm, stiff_foot: true}",
    "loads": "[{name: A, type: static, force: {y: 9 N}, at: {z: 10 mm}}]",
}


@pytest.mark.parametrize(
    ("override", "keys", "code"),
    [
        (PLAIN, TOGETHER, "rules.override-checks-alone"),
        (PLAIN, LAPPED, "rules.override-ignores-input"),
        (NO_MOMENT, ON_AN_ARM, "rules.override-ignores-input"),
    ],
)
def test_a_joint_that_needs_what_an_override_dropped_gets_no_verdict(override, keys, code):
    result = checked(bonded(**keys), rules=[rule_file(override)])
    assert result.verdict == "error"
    assert find(result, "cvcheck.overridden").remedy.code == code


@pytest.mark.parametrize(
    ("override", "keys"),
    [
        (PLAIN, {}),
        (PLAIN, SHAPED),
        (NO_MOMENT, SHAPED),
        (NO_MOMENT, TOGETHER),
        (WHOLE, TOGETHER),
        (WHOLE, LAPPED),
        ("overrides: {adhesive.strength: {enabled: false, reason: R}}", TOGETHER),
    ],
)
def test_an_override_that_drops_nothing_of_the_joint_is_accepted(override, keys):
    assert with_status(checked(bonded(**keys), rules=[rule_file(override)]), "error") == []
