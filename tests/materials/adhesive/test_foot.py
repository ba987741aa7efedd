"""The foot of a fitting, and tests of the whole part. All the data are made up."""

import math
import re
from statistics import fmean, stdev

import pytest

import cvcheck
from cvcheck.plugin import Table
from tests.helpers import bonded, checked, find, refused, rule_file, with_status, write
from tests.materials.adhesive.test_joint_loads import bracket, lap, laps

PAD, DISC = "width: 60 mm, length: 40 mm", "diameter: 60 mm"
FOOT = "foot_thickness: 6 mm, foot_modulus: 70 GPa"
EPOXY, SOFT = "{thickness: 0.5 mm, shear_modulus: 350 MPa}", "{thickness: 3 mm, shear_modulus: 1 MPa}"
BOTH_WAYS, ABOUT_X = "force: {x: 60 N, y: -100 N}, at: {z: 80 mm}", "force: {y: -100 N}, at: {z: 80 mm}"
PULL, SHEAR = "force: {z: 100 N}", "force: {y: 100 N}"
FORCES = [3150, 3080, 3210, 3120, 3030, 3190]
TYPED = f"[{', '.join(f'{each} N' for each in FORCES)}]"
STIFF = "adhesive.stiff-foot"


def series(along="y", at="{z: 80 mm}", values=TYPED, cohesive="80 %"):
    return f"{{values: {values}, along: {along}, at: {at}, cohesive_failure: {cohesive}}}"


def asked(result):
    return {"stiff-foot-ground", "weakest-direction"} & {item.name for item, _ in result.review}


@pytest.mark.parametrize("shape", [PAD, "width: 40 mm, length: 60 mm", DISC])
@pytest.mark.parametrize(("layer", "x"), [(EPOXY, 9.1788), (SOFT, 1.3559)])
def test_flexibility(shape, layer, x):
    result = checked(bracket(f"{shape}, {FOOT}", PULL, adhesive_layer=layer))
    assert result.values["foot_flexibility"] == pytest.approx(x, abs=5e-5)


@pytest.mark.parametrize(
    ("bond", "layer", "tests", "load", "ground", "failed", "warned"),
    [
        (f"{PAD}, {FOOT}, stiff_foot: false", EPOXY, series(), ABOUT_X, "tested", False, False),
        (PAD, None, f"[{series()}, {series('x')}]", BOTH_WAYS, "tested", False, False),
        (PAD, None, series("z", "{x: 90 mm, y: 90 mm}"), BOTH_WAYS, "tested", False, False),
        (DISC, None, series(), BOTH_WAYS, "tested", False, False),
        (f"{PAD}, {FOOT}", EPOXY, series(), BOTH_WAYS, "calculated", True, False),
        (f"{PAD}, {FOOT}", EPOXY, series("x"), "moment: {x: 1 N m}", "calculated", True, False),
        (f"{PAD}, {FOOT}", EPOXY, series(), "moment: {y: 1 N m}", "calculated", True, False),
        (f"{DISC}, {FOOT}", EPOXY, series("z"), ABOUT_X, "calculated", True, False),
        (f"{PAD}, {FOOT}", EPOXY, series("z"), PULL, "tested", False, False),
        (f"{PAD}, {FOOT}", EPOXY, series("y", "{x: 9 mm}"), PULL, "calculated", True, False),
        (f"{PAD}, {FOOT}, stiff_foot: false", SOFT, None, PULL, "declared", True, False),
        (f"{PAD}, {FOOT}, stiff_foot: true", SOFT, None, ABOUT_X, "calculated", False, False),
        (f"{PAD}, {FOOT}, stiff_foot: true", EPOXY, None, ABOUT_X, "declared", False, True),
        (f"{PAD}, {FOOT}", EPOXY, None, PULL, "calculated", True, False),
        (f"{PAD}, stiff_foot: true", EPOXY, None, ABOUT_X, "declared", False, False),
        (f"{PAD}, {FOOT}", EPOXY, None, SHEAR, None, False, False),
        (f"{PAD}, stiff_foot: false", None, None, PULL, None, False, False),
    ],
)
def test_the_first_row_that_fits_decides(bond, layer, tests, load, ground, failed, warned):
    result = checked(bracket(bond, load, adhesive_layer=layer, part_tests=tests))
    assert result.values.get("foot_ground") == (ground and f"foot_{ground}")
    assert (STIFF in with_status(result, "fail"), with_status(result, "error")) == (failed, [])
    assert ("adhesive.foot-bends" in with_status(result, "warn")) == warned
    assert ("stiff-foot-ground" in asked(result)) == (ground == "declared" and FOOT not in bond)
    assert ("weakest-direction" in asked(result)) == bool(tests)


@pytest.mark.parametrize(("tests", "verdict"), [(series(), "fail"), (f"[{series()}, {series('x')}]", "pass")])
def test_an_item_bends_its_foot_both_ways(tests, verdict):
    item = "{mass: 1 kg, mounted_on: wall, at: {z: 80 mm}}"
    text = bonded(
        bond_area=None,
        loads=None,
        bond=f"{{{PAD}, {FOOT}}}",
        item=item,
        environment="Deck",
        adhesive_layer=EPOXY,
        part_tests=tests,
    )
    text += "environments: [{name: Deck, min_temperature: 5 °C, max_temperature: 20 °C, "
    text += "vertical_acceleration: 1 g, horizontal_acceleration: 1 g}]"
    assert find(checked(text), STIFF).status == verdict


@pytest.mark.parametrize(
    ("text", "word"),
    [
        (bracket(f"{PAD}, {FOOT}", PULL), "adhesive_layer"),
        (bracket(f"{PAD}, foot_thickness: 6 mm", PULL, adhesive_layer=SOFT), "foot_modulus"),
        (bracket(PAD, BOTH_WAYS, part_tests=series()), "stiff_foot"),
        (bracket(DISC, ABOUT_X, part_tests=series("z")), "stiff_foot"),
        (bonded(adhesive_layer="{thickness: 0.3 mm, shear_modulus: 550 MPa}", **laps(lap(20))), "bond_line"),
        (bonded(adhesive_layer="{thickness: 0.25 mm, shear_modulus: 55 MPa}", **laps(lap(20))), "shear_modulus"),
        (bonded(part_tests=series()), "'at'"),
        (bracket(PAD, PULL, part_tests=series(values="[9 MPa, 8 MPa, 7 MPa]")), "part_tests"),
        (bracket(PAD, PULL, part_tests=series(values="[9 N, 9 N, 9 N]")), "same strength"),
        (bracket(PAD, PULL, part_tests=f"{{values: {TYPED}, along: z}}"), "cohesive_failure"),
    ],
)
def test_refused(text, word):
    assert word in refused(text).message


def test_the_joints_layer_stands_over_that_of_its_system():
    write("system.yaml", f"cvcheck_system: 1\nname: S\nadhesive_layer: {EPOXY}\n")
    for own, status in ((None, "fail"), (SOFT, "pass")):
        result = checked(bracket(f"{PAD}, {FOOT}", PULL, bonding_system="system.yaml", adhesive_layer=own))
        assert find(result, STIFF).status == status


@pytest.mark.parametrize("shape", [PAD, DISC])
@pytest.mark.parametrize("along", "xyz")
def test_a_part_breaks_at_the_stress_of_its_force_on_a_stiff_foot(shape, along):
    fx, fy, fz = (fmean(FORCES) * (axis == along) for axis in "xyz")
    mx, my, mz = abs(-20 * fz - 50 * fy), abs(50 * fx - 30 * fz), abs(30 * fy + 20 * fx)
    if shape == PAD:
        area, polar = 2400, 2400 * (60**2 + 40**2) / 12
        normal = fz / area + 6 * mx / (area * 40) + 6 * my / (area * 60)
        shear = math.hypot(fx / area + mz * 20 / polar, fy / area + mz * 30 / polar)
    else:
        area, modulus = math.pi * 900, math.pi * 60**3 / 32
        normal, shear = fz / area + math.hypot(mx, my) / modulus, math.hypot(fx, fy) / area + mz / (2 * modulus)
    result = checked(bracket(shape, SHEAR, part_tests=series(along, "{x: 30 mm, y: -20 mm, z: 50 mm}")))
    mean, cv = math.hypot(normal, shear), stdev(FORCES) / fmean(FORCES)
    (part,) = result.parts("series")
    assert (result.values["part_mean"], part.values["series_sd"]) == pytest.approx((mean, mean * cv))
    assert part.values["farthest_strength"] == pytest.approx(mean * 3030 / fmean(FORCES))
    tables = [each for each in cvcheck.materials.adhesive.exhibits.exhibits(result) if isinstance(each, Table)]
    assert tables[-2].rows[0][2:5] == pytest.approx([mean, mean * cv, cv])
    assert tables[-1].rows[0][1:] == pytest.approx(("3150 N", mean * 3150 / fmean(FORCES)))


def test_the_worst_of_each_series_governs():
    scattered = series("y", values="[4500 N, 5000 N, 5500 N]", cohesive="39 %")
    result = checked(bracket(PAD, BOTH_WAYS, part_tests=f"[{series('x')}, {scattered}]"))
    mean = math.hypot(6 * 80 / 60, 1) * fmean(FORCES) / 2400
    assert find(result, "adhesive.strength").limit == pytest.approx(
        mean * 0.7 * (1 - 4.5 * 1.2 * 0.1) * 0.7 * 0.5 / 1.5
    )
    assert with_status(result, "fail") == ["adhesive.cohesive-failure"]
    warned = {(each.rule, each.part) for each in result.checks if each.status == "warn" and each.part}
    assert warned == {("adhesive.sample-size", "part 2"), ("adhesive.cv-confidence", "part 2")}


@pytest.mark.parametrize("form", ["{}", "values: {{{}}}"])
def test_forces_from_a_table_serve_bonds_of_two_sizes(form):
    write("parts.csv", "No,Force (kN),Cohesive (%)\n1,3.1,90\n2,3.0,70\n3,3.2,95\n")
    tests = "{" + form.format("file: parts.csv, column: Force, cohesive_column: Cohesive") + ", along: z}"
    second = bonded(id="B", bond_area="800 mm2", part_tests=tests).partition("joints:\n")[2]
    joints = cvcheck.check(write("job.yaml", bonded(part_tests=tests) + second)).joints
    assert [each.values["part_mean"] for each in joints] == pytest.approx([3100 / 400, 3100 / 800])
    assert joints[0].values["part_cohesive_failure"] == pytest.approx(0.7)


@pytest.mark.parametrize("tests", ["part_tests", "part_tests.1"])
def test_columns_of_a_schedule(tests):
    write(
        "list.csv",
        "id,Foot thickness (mm),Foot modulus,adhesive_layer.thickness,adhesive_layer.shear_modulus,"
        f"{tests}.values (N),{tests}.along,{tests}.at.z,{tests}.cohesive_failure,load.force.z\n"
        "A,6,70 GPa,3 mm,1 MPa,900;950;990,y,80 mm,80 %,90 N\n",
    )
    shared = bonded(id=None, bond_area=None, loads=None, bond=f"{{{PAD}}}").partition("  - ")[2]
    head = "cvcheck: 1\nschedule:\n  file: list.csv\n  defaults:\n    load.type: static\n    load.name: L\n    "
    result = checked(head + shared)
    assert (result.values["foot_flexibility"], result.values["part_mean"]) == pytest.approx((1.3559, 4.7497), abs=1e-4)


def advised(text, rule):
    remedy = cvcheck.plugin.localise(find(checked(text), rule).remedy, "en")
    return re.findall(r"([\d.]+) (?:mm|times)", remedy)


def test_the_advised_thickness_is_just_stiff():
    text = bracket(f"{PAD}, {FOOT}", ABOUT_X, adhesive_layer=EPOXY)
    (thickness,) = advised(text, STIFF)
    assert 1.998 < checked(text.replace("6 mm", f"{thickness} mm")).values["foot_flexibility"] <= 2


@pytest.mark.parametrize(("shape", "sides"), [(PAD, "width: {} mm, length: {} mm"), (DISC, "diameter: {} mm")])
def test_the_advised_size_keeps_the_foot_stiff(shape, sides):
    load = "force: {y: 5 kN}, at: {z: 80 mm}"
    size = advised(bracket(f"{shape}, {FOOT}", load, adhesive_layer=SOFT), "adhesive.strength")
    bond = (sides + ", foot_thickness: {} mm, foot_modulus: 70 GPa").format(*size)
    assert checked(bracket(bond, load, adhesive_layer=SOFT)).verdict == "pass"


def test_tested_parts_advise_less_load_and_no_size():
    text = bracket(PAD, "force: {y: 1000 N}, at: {z: 80 mm}", part_tests=series())
    (factor,) = advised(text, "adhesive.strength")
    assert "required_area" not in checked(text).parts()[0].values
    lighter = checked(text.replace("1000 N", f"{1000 * float(factor)} N"))
    assert 0.998 < find(lighter, "adhesive.strength").utilisation <= 1


@pytest.mark.parametrize(
    ("override", "is_blind"),
    [
        ("allowable_strength: {formula: 0.1 * mean_strength}", True),
        ("aged_strength: {formula: 0.9 * mean_strength * retention}", True),
        ("aged_dispersion: {formula: 1 - 7 * cv}", True),
        ("d: {formula: 1 - 5 * cv}", True),
        ("adhesive.cohesive-failure: {require: cohesive_failure >= 0.5}", True),
        ("allowable_strength: {formula: 0.9 * basis_strength / safety_factor}", False),
        ("d: {formula: 1 - 5 * (design_cv if given(design_cv) else cv)}", False),
    ],
)
def test_an_override_cannot_drop_the_parts(override, is_blind):
    rules = [rule_file(f"overrides: {{{override}}}")]
    result = checked(bracket(PAD, ABOUT_X, part_tests=series()), rules=rules)
    assert [each.rule for each in result.checks if each.status == "error"] == ["cvcheck.overridden"] * is_blind
    assert with_status(checked(bracket(f"{PAD}, stiff_foot: true", ABOUT_X), rules=rules), "error") == []


def test_an_override_cannot_drop_a_weak_lot_and_leaves_plain_coupons_alone():
    rules = [rule_file("overrides: {aged_strength: {formula: 0.9 * mean_strength * retention}}")]
    coupons = {
        "strength": "{tests: [20 MPa, 20.5 MPa, 19.5 MPa, 20.2 MPa, 19.8 MPa], cohesive_failure: 85 %}",
        "ageing": "{tests: [16 MPa, 17 MPa, 15 MPa, 16.5 MPa, 15.5 MPa]}",
    }
    assert checked(bonded(**coupons), rules=rules).verdict == "fail"
    weak = checked(bonded(**coupons, production="{tests: [18.4 MPa, 18.5 MPa, 18.6 MPa]}"), rules=rules)
    assert "design_mean" in cvcheck.plugin.localise(find(weak, "cvcheck.overridden").remedy, "en")
