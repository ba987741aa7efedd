"""Loads and laps in every direction, against statics and Volkersen's formula written out again."""

import math
from itertools import product

import pytest

from tests.helpers import bonded, check, checked, find, with_status

AXES = "xyz"
SHAPES = {"rectangle": "width: 60 mm, length: 40 mm", "circle": "diameter: 50 mm"}
ALLOWABLE = 20 * 0.7 * (1 - 3 * 1.5 * 1.2 * 0.06) * 0.7 * 0.5 / 1.5
"""Of a static load on `bonded()`, by [HR] eq. 6."""


def vector(values, unit):
    return "{" + ", ".join(f"{axis}: {value} {unit}" for axis, value in zip(AXES, values, strict=True)) + "}"


def signed(sizes):
    return list(product(*((size, -size) for size in sizes)))


def along(axis, size):
    return tuple(size if each == axis else 0 for each in AXES)


def peak_stress(shape, force, arm):
    (fx, fy, fz), (rx, ry, rz) = force, arm
    mx, my, mz = abs(ry * fz - rz * fy), abs(rz * fx - rx * fz), abs(rx * fy - ry * fx)
    fx, fy, fz = map(abs, force)
    if shape == "circle":
        area, modulus = math.pi * 50**2 / 4, math.pi * 50**3 / 32
        normal, shear = fz / area + math.hypot(mx, my) / modulus, math.hypot(fx, fy) / area + mz / (2 * modulus)
    else:
        area, polar = 60 * 40, 60 * 40 * (60**2 + 40**2) / 12
        normal = fz / area + 6 * mx / (area * 40) + 6 * my / (area * 60)
        shear = math.hypot(fx / area + mz * 40 / (2 * polar), fy / area + mz * 60 / (2 * polar))
    return math.hypot(normal, shear)


@pytest.mark.parametrize("given", ["force", "acceleration"])
@pytest.mark.parametrize("shape", SHAPES)
def test_the_peak_stress_for_each_sign_of_each_component(shape, given):
    cases = list(product(signed((30, 70, 110)), signed((13, 17, 29))))
    loads = []
    for number, (force, arm) in enumerate(cases):
        as_mass = f"mass: 10 kg, acceleration: {vector([each / 10 for each in force], 'm/s2')}"
        size = f"force: {vector(force, 'N')}" if given == "force" else as_mass
        loads.append(f"{{name: L{number}, type: static, {size}, at: {vector(arm, 'mm')}}}")
    bond = f"{{{SHAPES[shape]}, stiff_foot: true}}"
    result = checked(bonded(bond_area=None, bond=bond, loads=f"[{', '.join(loads)}]"))
    found = [each.value for each in result.checks if each.rule == "adhesive.strength"]
    assert found == pytest.approx([peak_stress(shape, *case) for case in cases])


@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize(("foot", "if_bent"), [("", "error"), (", stiff_foot: false", "fail")])
def test_any_moment_about_x_or_y_needs_a_stiff_foot(shape, foot, if_bent):
    """The load that may bend the foot comes after one that does not."""
    joints, expected = [], {}
    for force, arm, sign in product(AXES, AXES, (1, -1)):
        name = f"{force}-at-{arm}-{'pull' if sign > 0 else 'push'}"
        load = f"force: {vector(along(force, 50 * sign), 'N')}, at: {vector(along(arm, 20), 'mm')}"
        loads = f"[{{name: Centred, type: static, force: 50 N}}, {{name: Offset, type: static, {load}}}]"
        text = bonded(id=name, bond_area=None, bond=f"{{{SHAPES[shape]}{foot}}}", loads=loads)
        joints.append(text.partition("joints:\n")[2])
        expected[name] = if_bent if force != arm and "z" in (force, arm) else "pass"
    result = check("cvcheck: 1\njoints:\n" + "".join(joints))
    assert {**dict.fromkeys(expected, "error"), **{each.id: each.verdict for each in result.joints}} == expected
    refusals = [problem.code for problem in result.problems]
    assert refusals == ["adhesive.foot-not-stated"] * list(expected.values()).count("error")


def lap(overlap, thicknesses):
    adherends = ", ".join(f"{{thickness: {each} mm, modulus: 70 GPa}}" for each in thicknesses)
    return f"{{overlap: {overlap} mm, bond_line: 0.3 mm, shear_modulus: 400 MPa, adherends: [{adherends}]}}"


def peak_ratio(overlap, thicknesses):
    first, second = (70_000 * each for each in thicknesses)
    u = overlap / 2 * math.sqrt(400 / 0.3 * (1 / first + 1 / second))
    return u * (1 / math.tanh(u) + abs(second - first) / (first + second) * math.tanh(u))


def lapped(of_joint, of_coupon, loads):
    strength = f"{{mean: 20 MPa, cv: 0.06, cohesive_failure: 85 %, lap: {lap(12.5, of_coupon)}}}"
    return checked(bonded(bond_area="2000 mm2", lap=lap(50, of_joint), strength=strength, loads=loads))


@pytest.mark.parametrize("of_coupon", [(1.5, 4), (4, 1.5)])
@pytest.mark.parametrize("of_joint", [(2, 5), (5, 2)])
def test_the_overlap_factor_with_either_adherend_the_stiffer(of_joint, of_coupon):
    result = lapped(of_joint, of_coupon, "[{name: Weight, type: static, force: 200 N}]")
    factor = peak_ratio(12.5, of_coupon) / peak_ratio(50, of_joint)
    assert find(result, "adhesive.strength").limit == pytest.approx(factor * ALLOWABLE)


@pytest.mark.parametrize(
    ("share", "warns"),
    [(0.499, False), (0.501, True), (0.999, True), (1.001, False)],
    ids=["the sum passes", "the sum fails", "each just passes", "each fails"],
)
def test_loads_that_pass_alone_are_summed_against_the_allowable_of_the_lap(share, warns):
    allowable = ALLOWABLE * peak_ratio(12.5, (2, 2)) / peak_ratio(50, (2, 2))
    loads = ", ".join(f"{{name: {name}, type: static, force: {share * allowable * 2000:.4f} N}}" for name in "AB")
    result = lapped((2, 2), (2, 2), f"[{loads}]")
    limits = [each.limit for each in result.checks if each.rule == "adhesive.loads-together"]
    assert limits == pytest.approx([allowable] * warns)
    assert ("adhesive.loads-together" in with_status(result, "warn")) is warns
