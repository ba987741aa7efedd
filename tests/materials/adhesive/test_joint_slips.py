"""Slips that would let an overloaded bond pass in silence. All values are made up."""

import pytest

from tests.helpers import bonded, checked, rule_file, with_status
from tests.materials.adhesive.test_joint_loads import bracket, lap, laps, listed


@pytest.mark.parametrize(("weight", "warnings"), [("850 N", ["adhesive.loads-together"]), ("85 N", [])])
def test_a_load_that_names_only_itself_does_not_say_which_act_together(weight, warnings):
    loads = listed(f"force: {weight}", "type: high_cycle, force: 300 N, with: [L2]")
    assert with_status(checked(bonded(loads=loads)), "warn") == warnings


@pytest.mark.parametrize(
    ("bond", "loads", "warned"),
    [
        ("width: 25 mm, length: 100 mm", ["force: {y: -900 N}"], True),
        ("width: 100 mm, length: 25 mm", ["force: {x: 900 N, y: 90 N}"], True),
        ("width: 25 mm, length: 100 mm", ["force: {x: 90 N}", "mass: 90 kg, acceleration: {y: 1 g}"], True),
        ("width: 25 mm, length: 100 mm", ["force: {x: 900 N}", "mass: 9 kg, acceleration: {y: 1 g}"], False),
        ("width: 25 mm, length: 100 mm", ["force: 900 N", "force: {y: 90 N}"], False),
        ("width: 25 mm, length: 100 mm", ["force: {z: 900 N}"], False),
        ("width: 25 mm, length: 25 mm", ["force: {y: 300 N}"], False),
        ("width: 25 mm, length: 20 mm", ["force: {y: 300 N}"], False),
    ],
)
def test_an_overlap_that_is_the_short_side_across_the_load_warns(bond, loads, warned):
    result = checked(bracket(bond, *loads, **laps(lap(25))))
    assert with_status(result, "warn") == ["adhesive.overlap-across-load"] * warned


@pytest.mark.parametrize(("shear", "warned"), [("0.55 MPa", True), ("1.2 MPa", True), ("0.55 GPa", False)])
def test_a_shear_modulus_in_the_wrong_unit_on_both_laps_warns(shear, warned):
    result = checked(bonded(**laps(lap(20, shear=shear), lap(12.5, shear=shear))))
    assert with_status(result, "warn") == ["plausibility.shear-strain"] * warned


@pytest.mark.parametrize(("own", "warns"), [("0.2 mm", False), ("2 mm", True)])
def test_a_companys_field_must_agree_with_the_lap(own, warns):
    adherend = "{thickness: 2 mm, modulus: 70 GPa}"
    lap = f"{{overlap: 12 mm, bond_line: 0.2 mm, shear_modulus: 1 GPa, adherends: [{adherend}, {adherend}]}}"
    strength = f"{{mean: 20 MPa, cv: 0.06, cohesive_failure: 85 %, lap: {lap}}}"
    rules = rule_file("applies_to: [adhesive]\nfields: [{name: bond_line, type: length, title: Bond line}]")
    joint = checked(bonded(lap=lap, strength=strength, bond_line=own), rules=[rules])
    assert ("adhesive.field-differs-from-lap" in with_status(joint, "warn")) == warns
