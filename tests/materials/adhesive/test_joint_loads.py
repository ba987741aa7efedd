"""Load cases, lever arms and laps. The expected values are worked here, or are the method's reference values."""

import math
import random
import re

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from cvcheck.base.language import localise
from cvcheck.materials.adhesive.exhibits import exhibits
from cvcheck.materials.adhesive.validation import validation_cases
from cvcheck.plugin import Arrow, Calculator, Dimension, Drawing, Rectangle
from tests.helpers import bonded, check, checked, find, refused, rule_file, with_status, write

STATIC = 20 * 0.7 * (1 - 4.5 * 1.2 * 0.06) * 0.7 * 0.5 / 1.5
TRAY = "force: {y: -500 N, z: 200 N}, at: {x: 50 mm, z: 80 mm}"
PAD = "width: 60 mm, length: 40 mm, stiff_foot: true"
QUICK = settings(max_examples=15, derandomize=True, deadline=None)


def listed(*loads):
    typed = [load if "type:" in load else f"type: static, {load}" for load in loads]
    return "[" + ", ".join(f"{{name: L{number}, {load}}}" for number, load in enumerate(typed, 1)) + "]"


def bracket(bond, *loads, **changes):
    return bonded(bond_area=None, bond=f"{{{bond}}}", loads=listed(*loads), **changes)


def lap(overlap, thickness="1.6 mm", modulus="70 GPa", line="0.25 mm", shear="550 MPa"):
    plates = f"[{{thickness: {thickness}, modulus: {modulus}}}, {{thickness: 1.6 mm, modulus: 70 GPa}}]"
    return f"{{overlap: {overlap} mm, adherends: {plates}, bond_line: {line}, shear_modulus: {shear}}}"


def laps(joint, coupon=None):
    return {"lap": joint, "strength": f"{{mean: 20 MPa, cv: 0.06, cohesive_failure: 85 %, lap: {coupon or lap(12.5)}}}"}


def strengths(result):
    return [each for each in result.checks if each.rule == "adhesive.strength"]


def test_a_case_counts_each_load_once_and_takes_the_least_allowable():
    loads = listed(
        "force: 800 N, permanent: true",
        "type: high_cycle, force: 40 N, with: [L4]",
        "type: thermal_cycle, force: 100 N, with: [L2, L1, L2, L3]",
        "force: 4 N",
    )
    found = strengths(checked(bonded(loads=loads)))
    assert [each.value * 400 for each in found] == pytest.approx([800, 844, 940, 804])
    assert [each.limit / STATIC for each in found] == pytest.approx([1, 0.5, 0.5, 1])
    assert f"{math.ceil(844 / (STATIC / 2) * 10) / 10} mm²" in found[1].message


@pytest.mark.parametrize(
    ("weight", "warned"),
    [
        ("850 N", True),
        ("11 N", False),
        ("12 N", True),
        ("900 N", False),
        ("850 N, permanent: false", False),
        ("850 N, with: []", False),
    ],
)
def test_loads_that_pass_only_apart_warn_unless_the_file_says(weight, warned):
    result = checked(bonded(loads=listed(f"force: {weight}", "type: high_cycle, force: 430 N")))
    assert ("adhesive.loads-together" in with_status(result, "warn")) == warned
    assert result.verdict == ("fail" if weight == "900 N" else "pass")


def test_the_report_names_the_loads_of_each_case():
    table = next(exhibits(checked(bonded(loads=listed("force: 800 N, permanent: true", "force: 400 N")))))
    assert table.rows == [["L1", None, 2, 2], ["L2", "L1", 1, 3]]


def test_the_reference_values():
    cases = validation_cases(Calculator(checked(bonded()).program))
    assert [each.agrees for each in cases if each.source in ("cvcheck", "Volkersen 1938")] == [True] * 7


def test_a_mass_is_its_force():
    result = checked(bracket(PAD, "mass: 12 kg, acceleration: 2.5 g", "mass: 2 kg, acceleration: {x: 3 g, z: -4 g}"))
    assert [each.value * 2400 / 9.80665 for each in strengths(result)] == pytest.approx([30, 10])


def test_the_overlap_factor():
    long = checked(bonded(bond_area="2500 mm2", **laps(lap(100, "3 mm"))))
    assert find(long, "adhesive.strength").limit == pytest.approx(0.12950905 * STATIC)
    assert checked(bonded(**laps(lap(10)))).values["overlap_factor"] == 1


def test_a_bonding_system_gives_the_coupons_lap():
    write("s.yaml", f"cvcheck_system: 1\nname: Made up\nstrength: {laps('')['strength']}\n")
    result = checked(bonded(bonding_system="s.yaml", strength=None, lap=lap(100, "3 mm")))
    assert result.values["overlap_factor"] == pytest.approx(0.12950905)


@pytest.mark.parametrize(
    ("text", "code"),
    [
        (bonded(loads=listed("force: 9 N, with: [L9]")), "adhesive.unknown-load"),
        (bonded(loads=listed(TRAY)), "adhesive.arm-without-shape"),
        (bonded(bond=f"{{{PAD}}}"), "adhesive.one-bond"),
        (bonded(bond_area=None), "schema.missing-key"),
        (bonded(lap=lap(20)), "adhesive.no-coupon-lap"),
        (bonded(**laps(None)), "adhesive.no-joint-lap"),
        (bonded(**laps(lap(2000))), "adhesive.overlap-beyond-area"),
        (bracket(PAD, "force: 9 N", **laps(lap(70))), "adhesive.overlap-beyond-bond"),
        (bracket("diameter: 70 mm", "force: 9 N", **laps(lap(70))), "adhesive.round-lap"),
        (bracket("diameter: 70 mm", "force: 9 N, permanent: true", TRAY), "adhesive.foot-not-stated"),
        (bracket("diameter: 70 mm, width: 9 mm", "force: 9 N"), "adhesive.one-shape"),
        (bracket("width: 9 mm", "force: 9 N"), "schema.missing-key"),
        (bracket(PAD, "force: 9 N, at: {z: 9 mm}"), "adhesive.arm-without-direction"),
        (bracket(PAD, "force: -1 N"), "schema.below-minimum"),
        (bracket(PAD, "mass: 1 kg, acceleration: -1 g"), "schema.below-minimum"),
        (bracket(PAD, "permanent: true"), "schema.missing-key"),
        (bracket(PAD, "mass: 1 kg, moment: {x: 1 N m}"), "schema.missing-key"),
        (bracket(PAD, "force: 9 N, moment: {x: 1 N m}"), "adhesive.moment-without-direction"),
        (bracket(PAD, "at: {z: 9 mm}, moment: {x: 1 N m}"), "adhesive.arm-without-direction"),
        (bonded(loads=listed("moment: {x: 1 N m}")), "adhesive.moment-without-shape"),
        (bracket("diameter: 70 mm", "moment: {y: 1 N m}"), "adhesive.foot-not-stated"),
        (bracket(PAD, "force: {}"), "schema.empty"),
        (bracket(PAD, "force: 9 N, mass: 1 kg"), "adhesive.force-or-mass"),
        (bracket(PAD, "mass: 1 kg"), "schema.missing-key"),
    ],
)
def test_bad_input(text, code):
    assert refused(text).code == code


@pytest.mark.parametrize(
    ("text", "rule"),
    [
        (bracket(PAD, "force: 900 N", "mass: 12 kg, acceleration: {y: 1 mm/s2}"), "plausibility.acceleration"),
        (bracket(PAD, "force: {y: 900 N}, at: {z: 0.08 mm}"), "plausibility.lever-arm"),
        (bracket("width: 60 m, length: 40 mm", "force: 900 kN"), "plausibility.bond-sides"),
        (bracket("diameter: 70 m", "force: 900 N"), "plausibility.bond-diameter"),
        (bracket(PAD, "force: 900 N", **laps(lap(12.5))), "adhesive.overlap-not-a-side"),
        (bonded(**laps(lap(0.1))), "plausibility.overlap"),
        (bonded(**laps(lap(20), lap(125))), "plausibility.coupon-overlap"),
        (bonded(**laps(lap(20), lap(12.5, modulus="70 MPa"))), "plausibility.adherend-modulus"),
        (bonded(**laps(lap(20, thickness="3 m"))), "plausibility.adherend-thickness"),
        (bonded(**laps(lap(20, line="0.00025 mm"))), "plausibility.bond-line"),
        (bonded(**laps(lap(20), lap(12.5, shear="550 GPa"))), "plausibility.shear-modulus"),
        (bonded(**laps(lap(20, shear="0.55 MPa"))), "plausibility.same-adhesive"),
    ],
)
def test_slips_warn(text, rule):
    assert rule in with_status(checked(text), "warn")


def test_only_bending_needs_a_stiff_foot():
    twist, bend = "force: {y: 90 N}, at: {x: 50 mm}", "force: {z: 90 N}, at: {x: 50 mm}"
    assert checked(bracket("diameter: 70 mm", twist)).verdict == "pass"
    thin = "diameter: 70 mm, stiff_foot: false"
    assert checked(bracket(thin, twist)).verdict == "pass"
    assert with_status(checked(bracket(thin, "force: 9 N, with: [L2]", bend)), "fail") == ["adhesive.stiff-foot"]


def test_a_companys_stress_carries_into_the_case_and_cannot_hide_an_arm():
    rules = [rule_file("overrides: {applied_stress: {formula: 1.2 * force / bond_area}}")]
    result = checked(bonded(loads=listed("force: 100 N, permanent: true", "force: 300 N")), rules=rules)
    assert find(result, "adhesive.strength", "L2").value == pytest.approx(1.2)
    assert with_status(checked(bracket(PAD, TRAY), rules=rules), "fail") == ["adhesive.lever-arm"]


def test_the_drawing_has_the_bond_the_arm_and_the_load():
    (drawing,) = [each for each in exhibits(checked(bracket(PAD, TRAY))) if isinstance(each, Drawing)]
    shapes = [shape for view in drawing.views for shape in view.shapes]
    assert shapes[0] == Rectangle((0, 0), 60, 40, shaded=True)
    labels = {shape.label for shape in shapes if isinstance(shape, Dimension | Arrow)}
    assert labels == {"b = 60 mm", "l = 40 mm", "x = 50 mm", "z = 80 mm", "500 N", "200 N"}
    arrow = next(shape for shape in shapes if isinstance(shape, Arrow))
    assert (arrow.start, arrow.end[0], arrow.end[1] < 0) == ((50, 0), 50, True)


def test_a_slanting_force_is_relieved_as_its_line_nears_the_centre_and_the_report_says_so():
    near, through = (checked(bracket(PAD, placed((0, 900, 900), (0, y, 80)))) for y in (10, 80))
    assert (near.verdict, through.verdict) == ("fail", "pass")
    assert strengths(through)[0].value == pytest.approx(math.hypot(900, 900) / 2400)
    assert "oppose" in through.statements[0]["en"]
    assert checked(bracket(PAD, TRAY)).statements == ()


def placed(force, arm):
    return "force: {{x: {} N, y: {} N, z: {} N}}, at: {{x: {} mm, y: {} mm, z: {} mm}}".format(*force, *arm)


def rectangle(width, length):
    return f"width: {width} mm, length: {length} mm, stiff_foot: true"


def circle(diameter):
    return f"diameter: {diameter} mm, stiff_foot: true"


def utilisations(text):
    return [each.utilisation for each in strengths(checked(text))]


FORCES = st.tuples(*[st.integers(-900, 900)] * 3).filter(any)
ARMS = st.tuples(*[st.integers(-200, 200)] * 3)
SIDES = st.integers(8, 90)
BONDS = st.builds(rectangle, SIDES, SIDES) | st.builds(circle, SIDES)
LOADS = st.builds(
    "type: {}, {}{}".format,
    st.sampled_from(["static", "high_cycle", "thermal_cycle"]),
    st.builds(placed, FORCES, ARMS),
    st.sampled_from(["", ", permanent: true", ", with: [L1]"]),
)


@QUICK
@given(SIDES, SIDES, FORCES, ARMS)
def test_the_peak_stress_is_that_of_statics(width, length, force, arm):
    (fx, fy, fz), (mx, my, mz) = np.abs(force), np.abs(np.cross(arm, force))
    area, about_x, about_y = width * length, width * length**3 / 12, length * width**3 / 12
    normal = fz / area + mx * length / 2 / about_x + my * width / 2 / about_y
    twist = mz / (about_x + about_y)
    expected = math.hypot(normal, fx / area + twist * length / 2, fy / area + twist * width / 2)
    assert utilisations(bracket(rectangle(width, length), placed(force, arm))) == pytest.approx([expected / STATIC])


@QUICK
@given(BONDS, st.lists(LOADS, min_size=1, max_size=3), LOADS)
def test_adding_a_load_relieves_no_case(bond, loads, added):
    before, after = utilisations(bracket(bond, *loads)), utilisations(bracket(bond, *loads, added))
    assert all(new >= old for old, new in zip(before, after, strict=False))


@QUICK
@given(BONDS, FORCES, ARMS, st.integers(2, 5), st.integers(0, 2))
def test_lengthening_an_arm_relieves_nothing(bond, force, arm, factor, axis):
    def used(force, arm):
        return utilisations(bracket(bond, placed(force, arm)))[0] * (1 + 1e-12)

    assert used(force, np.multiply(arm, factor)) * (1 + 1e-12) >= used(force, arm)
    along_an_axis, longer = (0, 0, max(map(abs, force))), list(arm)
    longer[axis] *= factor
    assert used(along_an_axis, longer) >= used(along_an_axis, arm)


@QUICK
@given(SIDES, SIDES, FORCES, ARMS, st.booleans())
def test_mirroring_or_turning_changes_nothing(width, length, force, arm, is_round):
    def used(move, *sides):
        bond = circle(width) if is_round else rectangle(*sides)
        return utilisations(bracket(bond, placed(move(*force), move(*arm))))

    original = pytest.approx(used(lambda x, y, z: (x, y, z), width, length))
    assert used(lambda x, y, z: (-x, y, z), width, length) == original
    assert used(lambda x, y, z: (x, -y, z), width, length) == original
    assert used(lambda x, y, z: (-y, x, z), length, width) == original


def advised(result):
    """The lengths in the remedy of the first failure."""
    failure = next(each for each in strengths(result) if each.status == "fail")
    return re.findall(r"([\d.e]+) mm\b", failure.message)


@QUICK
@given(BONDS, st.lists(LOADS, max_size=2))
def test_the_advised_size_passes_and_is_not_wasteful(bond, loads):
    loads = [*loads, "force: 20 kN"]
    sizes = advised(checked(bracket(bond, *loads)))
    assert 0.4 < max(utilisations(bracket(circle(*sizes) if len(sizes) == 1 else rectangle(*sizes), *loads))) <= 1


@QUICK
@given(SIDES, SIDES, st.booleans(), st.lists(LOADS, max_size=2))
def test_the_advised_width_of_a_lap_passes(across, overlap, turned, loads):
    def text(width):
        sides = (overlap, width) if turned else (width, overlap)
        return bracket(rectangle(*sides), *loads, "force: 20 kN", **laps(lap(overlap)))

    present, wider = advised(checked(text(across)))
    assert float(present) == across
    assert max(utilisations(text(wider))) <= 1


def test_a_twisted_narrow_lap_is_widened_more_than_in_proportion():
    load, changes = "force: {y: 900 N}, at: {x: 30 mm}", laps(lap(40))
    _, wider = advised(checked(bracket(rectangle(20, 40), load, **changes)))
    assert checked(bracket(rectangle(wider, 40), load, **changes)).verdict == "pass"


# A load's own moment, and loads that are zero


def turning(moment):
    return "moment: {{x: {} N m, y: {} N m, z: {} N m}}".format(*moment)


def stress_over_the_edge(sides, force, moment):
    """From the second moments of the section, at the point where every term adds."""
    (fx, fy, fz), (mx, my, mz) = np.abs(force), np.abs(moment)
    if len(sides) == 1:
        radius = sides[0] / 2
        area, second = math.pi * radius**2, math.pi * radius**4 / 4
        normal = fz / area + math.hypot(mx, my) * radius / second
        return math.hypot(normal, math.hypot(fx, fy) / area + mz * radius / (2 * second))
    width, length = sides
    area, about_x, about_y = width * length, width * length**3 / 12, length * width**3 / 12
    normal, twist = fz / area + mx * length / 2 / about_x + my * width / 2 / about_y, mz / (about_x + about_y)
    return math.hypot(normal, fx / area + twist * length / 2, fy / area + twist * width / 2)


@pytest.mark.parametrize("sides", [(60, 40), (25, 90), (33, 33), (70,), (18,)])
def test_a_moment_adds_with_its_sign_to_that_of_the_arm_and_the_advised_size_passes(sides):
    draw, shape = random.Random(sides[0]), circle if len(sides) == 1 else rectangle
    drawn = [[[draw.randint(-most, most) for _ in "xyz"] for most in (900, 200, 150)] for _ in range(10)]
    loads = [f"{placed(force, arm)}, {turning(moment)}" for force, arm, moment in drawn]
    expected = [stress_over_the_edge(sides, f, np.cross(arm, f) + np.multiply(m, 1000)) for f, arm, m in drawn]
    result = checked(bracket(shape(*sides), *loads))
    assert [each.value for each in strengths(result)] == pytest.approx(expected)
    assert 0.4 < max(utilisations(bracket(shape(*advised(result)), *loads))) <= 1


def test_a_moment_alone_or_beside_a_mass():
    alone, beside = "moment: {x: 16 N m}", "mass: 10 kg, acceleration: {z: 240 m/s2}, moment: {y: -0.024 kN-m}"
    assert [each.value for each in strengths(checked(bracket(PAD, alone, beside)))] == pytest.approx([1, 2])


@pytest.mark.parametrize("moment", ["x: 90 N m", "y: 90 N m", "z: 90 N m"])
def test_the_advised_width_of_a_lap_passes_under_a_moment(moment):
    def text(width):
        return bracket(rectangle(width, 40), f"moment: {{{moment}}}", **laps(lap(40)))

    assert checked(text(advised(checked(text(20)))[1])).verdict == "pass"


@pytest.mark.parametrize(
    ("load", "bends"),
    [
        ("moment: {z: 9 N m}", False),
        ("moment: {x: 9 N m}", True),
        ("moment: {y: -9 N m}", True),
        ("mass: 2 kg, acceleration: {y: 50 m/s2}, at: {z: 80 mm}, moment: {x: 8 N m}", False),
        ("mass: 2 kg, acceleration: {y: 50 m/s2}, at: {z: 80 mm}, moment: {x: -8 N m}", True),
        ("force: {x: 100 N}, at: {z: 80 mm}, moment: {y: -8 N m}", False),
    ],
)
def test_the_net_moment_decides_whether_the_foot_must_be_stiff(load, bends):
    thin = checked(bracket("diameter: 70 mm, stiff_foot: false", load))
    assert with_status(thin, "fail") == ["adhesive.stiff-foot"] * bends
    assert len(check(bracket("diameter: 70 mm", load)).problems) == bends


def test_the_report_says_when_a_moment_opposes_that_of_the_arm():
    opposed, added = (
        checked(bracket(PAD, f"force: {{y: 90 N}}, at: {{z: 80 mm}}, {turning((x, 0, 0))}")) for x in (5, -5)
    )
    assert "applied moment opposes" in opposed.statements[0]["en"]
    assert added.statements == ()


@pytest.mark.parametrize(
    ("override", "rule"),
    [
        ("applied_stress: {formula: 1.2 * force / bond_area}", "adhesive.lever-arm"),
        *[(f"moment_{axis}: {{formula: abs(arm_z * force)}}", "adhesive.omitted-moment") for axis in "xyz"],
    ],
)
def test_a_companys_formula_cannot_hide_a_moment(override, rule):
    result = checked(bracket(PAD, turning((-1, -1, -1))), rules=[rule_file(f"overrides: {{{override}}}")])
    assert with_status(result, "fail") == [rule]
    assert "moment" in find(result, rule).message


def test_a_companys_field_named_moment_keeps_its_meaning():
    body = """applies_to: [adhesive]
fields: [{name: moment, title: Moment, type: number, per: load}]
quantities: [{name: twice, title: T, unit: kN·m, formula: 2 * moment, source: S}]
rules: [{id: yard.a, title: A, source: S, require: moment <= 2}]"""
    rules = [rule_file(body)]
    result = checked(bonded(loads=listed("force: 200 N, moment: 3")), rules=rules)
    assert (with_status(result, "fail"), strengths(result)[0].value) == (["yard.a"], 0.5)
    assert "force" in refused(bonded(loads=listed("moment: 1")), rules=rules).message


def test_the_drawing_gives_the_moment():
    drawing = next(each for each in exhibits(checked(bracket(PAD, turning((0, -4, 0))))) if isinstance(each, Drawing))
    assert "0, -4000 and 0 N·mm about x, y and z" in localise(drawing.title)


@pytest.mark.usefixtures("no_typesetting")
def test_a_load_may_be_zero_but_a_joint_with_no_other_warns(cli):
    zeros = ("force: 0 kN", "force: {x: 0 N}, at: {z: 80 mm}", "mass: 2 kg, acceleration: 0 g", turning((0, 0, 0)))
    assert with_status(checked(bracket(PAD, *zeros, "force: 900 N")), "warn") == []
    for text in (bracket(PAD, *zeros), bonded(loads=listed(zeros[0]))):
        result = checked(text)
        assert {each.utilisation for each in strengths(result)} == {0}
        assert (result.verdict, with_status(result, "warn")) == ("pass", ["plausibility.utilisation"])
        for name in ("r.html", "r.xlsx"):
            assert cli("report", "joint.yaml", "-o", name, "--detail", "full").status == 0


@pytest.mark.parametrize(
    ("bond", "stated", "area"),
    [(PAD, "24 cm2", 2400), *(("diameter: 30 mm", f"{each} mm2", 225 * math.pi) for each in (706, 706.5, 707, 710))],
)
def test_an_area_that_agrees_with_the_shape_is_the_shape(bond, stated, area):
    assert checked(bonded(bond=f"{{{bond}}}", bond_area=stated)).values["bond_area"] == pytest.approx(area)


@pytest.mark.parametrize("stated", [2000, 2410, 24000])
def test_an_area_that_disagrees_with_the_shape_is_refused_with_both(stated):
    problem = refused(bonded(bond=f"{{{PAD}}}", bond_area=f"{stated} mm2"))
    assert problem.code == "adhesive.one-bond"
    assert re.findall(r"(\d+) mm²", problem.message.replace(",", "")) == [str(stated), "2400"]
