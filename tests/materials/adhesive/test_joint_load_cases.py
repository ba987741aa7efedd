"""A load's case is the load, every permanent load and all that it names, at the least allowable among them."""

import pytest

from tests.helpers import bonded, checked

ALLOWABLE = 20 * 0.7 * (1 - 3 * 1.5 * 1.2 * 0.06) * 0.7 / 1.5
"""Of `bonded()` by [HR] eq. 6, but for the internal-fracture coefficient."""
LOADS = """[
      {name: A, type: static, force: 1 N, permanent: true},
      {name: B, type: static, force: 2 N, with: [D, F, A]},
      {name: C, type: static, force: 4 N, permanent: true},
      {name: D, type: thermal_cycle, force: 8 N},
      {name: E, type: static, force: 16 N, permanent: true},
      {name: F, type: high_cycle, force: 32 N},
      {name: G, type: static, force: 64 N, with: [D]}]"""
CASES = {
    "A": (21, 0.5),
    "B": (63, 0.25),
    "C": (21, 0.5),
    "D": (29, 0.45),
    "E": (21, 0.5),
    "F": (53, 0.25),
    "G": (93, 0.45),
}
"""The force and the internal-fracture coefficient of each load's case."""
PLATE = "{thickness: 2 mm, modulus: 70 GPa}"
LAP = f"{{overlap: 20 mm, bond_line: 0.3 mm, shear_modulus: 400 MPa, adherends: [{PLATE}, {PLATE}]}}"
BONDS = {
    "area": {},
    "shape": {"bond_area": None, "bond": "{width: 20 mm, length: 20 mm}"},
    "lap like its coupons": {"lap": LAP, "strength": f"{{mean: 20 MPa, cv: 0.06, cohesive_failure: 85 %, lap: {LAP}}}"},
}


@pytest.mark.parametrize("bond", BONDS.values(), ids=BONDS)
def test_the_stress_and_the_allowable_of_each_case(bond):
    result = checked(bonded(loads=LOADS, **bond))
    found = {each.load: (each.value, each.limit) for each in result.checks if each.rule == "adhesive.strength"}
    assert found == {name: pytest.approx((force / 400, h * ALLOWABLE)) for name, (force, h) in CASES.items()}
