"""Items on a ship, against statics written out again. All the data are made up."""

import math
import random
import re

import pytest

from cvcheck.engine.signoff import joint_state
from tests.helpers import bonded, check, checked, find, refused, rule_file, text_of_page, with_status, write

G = 9.80665
STATIC = 20 * 0.7 * (1 - 3 * 1.5 * 1.2 * 0.06) * 0.7 * 0.5 / 1.5
"""The allowable of a static load on `bonded()`, by [HR] eq. 6. That of a high-cycle load is half."""
SEAWAY = "vertical_acceleration: 0.7 g, horizontal_acceleration: 0.6 g"
HAND = "name: Hand, type: static, force: 1200 N"
LAP = "overlap: {} mm, adherends: [{{thickness: 3 mm, modulus: 70 GPa}}, {{thickness: 3 mm, modulus: 70 GPa}}]"


def bond_of(sides):
    shape = "diameter: {} mm" if len(sides) == 1 else "width: {} mm, length: {} mm"
    return f"{{{shape.format(*sides)}, stiff_foot: true}}"


def fitted(mass=5, on="wall", at=(0, 0, 80), sides=(60, 40), seaway=SEAWAY, **changes):
    item = f"{{mass: {mass} kg, mounted_on: {on}, at: {{x: {at[0]} mm, y: {at[1]} mm, z: {at[2]} mm}}}}"
    keys = {"bond_area": None, "loads": None, "bond": bond_of(sides), "environment": "Deck", "item": item, **changes}
    return bonded(**keys) + f"environments: [{{name: Deck, min_temperature: 5 °C, max_temperature: 23 °C, {seaway}}}]\n"


def together(joints):
    return (
        "cvcheck: 1\njoints:\n"
        + "".join(re.search("joints:\n(.*)environments", each, re.S)[1] for each in joints)
        + (joints[0].splitlines()[-1])
    )


def peak(sides, force, arm):
    (fx, fy, fz), (rx, ry, rz) = force, arm
    mx, my, mz = abs(ry * fz - rz * fy), abs(rz * fx - rx * fz), abs(rx * fy - ry * fx)
    if len(sides) == 1:
        area, modulus = math.pi * sides[0] ** 2 / 4, math.pi * sides[0] ** 3 / 32
        return math.hypot(fz / area + math.hypot(mx, my) / modulus, math.hypot(fx, fy) / area + mz / (2 * modulus))
    width, length = sides
    area = width * length
    polar = area * (width**2 + length**2) / 12
    shear = math.hypot(fx / area + mz * length / (2 * polar), fy / area + mz * width / (2 * polar))
    return math.hypot(fz / area + 6 * mx / (area * length) + 6 * my / (area * width), shear)


def stresses(mass=5, on="wall", at=(0, 0, 80), sides=(60, 40)):
    """Of Weight and of Motion."""
    up = 1 if on == "wall" else 2

    def along(axis, share):
        return peak(sides, [mass * G * share * (each == axis) for each in range(3)], at)

    return along(up, 1), sum(along(axis, 0.7 if axis == up else 0.6) for axis in range(3))


def random_items():
    pick = random.Random(1)
    return [
        {
            "mass": pick.randint(1, 150),
            "on": pick.choice(["wall", "floor", "ceiling"]),
            "at": (pick.randint(-60, 60), pick.randint(-60, 60), pick.randint(2, pick.choice([9, 150]))),
            "sides": tuple(pick.randint(15, 90) for _ in range(pick.choice([1, 2]))),
        }
        for _ in range(50)
    ]


def test_random_items_agree_with_statics():
    items = random_items()
    result = check(together([fitted(**item, id=f"I{number}") for number, item in enumerate(items)]))
    for item, joint in zip(items, result.joints, strict=True):
        weight, motion = stresses(**item)
        found = [find(joint, "adhesive.strength", name).utilisation for name in ("Weight", "Motion")]
        assert found == pytest.approx([weight / STATIC, (weight + motion) / (STATIC / 2)])
        assert with_status(joint, "fail") in ([], ["adhesive.strength"])
        assert [each["en"][:15] for each in joint.statements] == ["η_T is declared"]


def test_the_advised_bond_passes():
    items = [*random_items(), {"mass": 400, "on": "floor", "at": (0, 0, 2), "sides": (60, 40)}]
    result = check(together([fitted(**item, id=f"I{number}") for number, item in enumerate(items)]))
    failed = [(item, joint) for item, joint in zip(items, result.joints, strict=True) if joint.verdict == "fail"]
    assert len(failed) > 20
    for item, joint in failed:
        advised = re.findall(r"([\d.]+) mm", find(joint, "adhesive.strength", "Motion").remedy["en"])
        assert sum(stresses(**{**item, "sides": tuple(map(float, advised))})) <= STATIC / 2


@pytest.mark.parametrize(
    ("more", "is_at_sea"),
    [
        ("", True),
        ("with: []", True),
        ("at_sea: true", True),
        ("at_sea: false", False),
        ("at_sea: false, with: [Motion]", True),
    ],
)
def test_a_further_load_acts_with_the_motion_unless_it_is_in_harbour(more, is_at_sea):
    weight, motion = stresses()
    found = find(checked(fitted(loads=f"[{{{HAND}, {more}}}]")), "adhesive.strength", "Hand")
    expected = (0.5 + weight + motion, STATIC / 2) if is_at_sea else (0.5 + weight, STATIC)
    assert (found.value, found.limit) == pytest.approx(expected)


def test_a_permanent_load_is_in_both_of_the_items_cases():
    weight, motion = stresses()
    result = checked(fitted(loads=f"[{{{HAND}, permanent: true}}]"))
    found = [find(result, "adhesive.strength", name).value for name in ("Weight", "Motion")]
    assert found == pytest.approx([0.5 + weight, 0.5 + weight + motion])


@pytest.mark.parametrize(
    ("changes", "named"),
    [
        ({"environment": None}, "'environment'"),
        ({"seaway": "vertical_acceleration: 0.7 g"}, "'horizontal_acceleration'"),
        ({"seaway": "horizontal_acceleration: 0.7 g"}, "'vertical_acceleration'"),
        ({"bond": None, "bond_area": "400 mm2"}, "'bond'"),
        ({"bond": "{diameter: 50 mm}"}, "'stiff_foot'"),
        ({"at": (0, 0, 0)}, "z is"),
        ({"mass": 0}, "mass is"),
        ({"item": None}, "'loads'"),
        ({"loads": "[{name: Motion, type: static, force: 1 N}]"}, "'Motion'"),
        ({"loads": "[{name: 自重, type: static, force: 1 N}]"}, "'自重'"),
    ],
)
def test_what_an_item_needs(changes, named):
    assert named in refused(fitted(**changes)).message


@pytest.mark.parametrize("on", ["壁", "床", "天井"])
def test_a_foot_that_is_not_stiff_fails(on):
    assert with_status(checked(fitted(1, on, bond="{diameter: 50 mm, stiff_foot: false}")), "fail") == [
        "adhesive.stiff-foot"
    ]


@pytest.mark.parametrize(
    ("changes", "warned"),
    [
        ({"mass": 0.01}, []),
        ({"at": (0, 0, 0.08)}, ["plausibility.item-arm"]),
        ({"mass": 0.05, "at": (0, 0, 5001)}, ["plausibility.item-arm"]),
        ({"seaway": "vertical_acceleration: 0.1 g, horizontal_acceleration: 0 g"}, []),
        ({"seaway": "vertical_acceleration: 0.7 m/s2, horizontal_acceleration: 0.6 g"}, ["plausibility.ship-motion"]),
        ({"seaway": "vertical_acceleration: 0.7 g, horizontal_acceleration: 0.6 m/s2"}, ["plausibility.ship-motion"]),
    ],
)
def test_slips_of_units_warn_once(changes, warned):
    assert [each.rule for each in checked(fitted(**changes)).checks if each.rule.startswith("plausibility")] == warned


@pytest.mark.parametrize(("sides", "warns"), [((40, 60), True), ((60, 40), False)])
def test_an_overlap_across_the_weight_warns(sides, warns):
    joint, coupon = (f"{{{LAP.format(each)}, bond_line: 0.25 mm, shear_modulus: 550 MPa}}" for each in (40, 12.5))
    text = fitted(
        1, sides=sides, lap=joint, strength=f"{{mean: 20 MPa, cv: 0.06, cohesive_failure: 85 %, lap: {coupon}}}"
    )
    assert ("adhesive.overlap-across-load" in with_status(checked(text), "warn")) == warns


@pytest.mark.parametrize(
    ("name", "formula"),
    [
        ("applied_stress", "1.2 * force / bond_area"),
        ("edge_stress", "hypot(edge_normal_stress, edge_shear_stress)"),
        ("moment_x", "1.1 * abs(arm_y * force_z - arm_z * force_y)"),
    ],
)
def test_an_override_that_knows_no_items_gives_no_pass(name, formula):
    rules = rule_file(f"overrides: {{{name}: {{formula: '{formula}', source: Made up}}}}")
    assert checked(fitted(), rules=[rules]).verdict in ("fail", "error")


@pytest.mark.parametrize("name", ["load_mass", "arm_z", "moment_x", "edge_normal_stress", "edge_shear_stress", "force"])
def test_a_companys_rule_for_lever_arms_sees_both_loads(name):
    rule = f"{{id: yard.limit, title: Limit, source: Made up, when: given({name}), require: {name} <= 0}}"
    result = checked(fitted(), rules=[rule_file(f"applies_to: [adhesive]\nrules: [{rule}]")])
    assert [each.load for each in result.checks if each.status == "fail"] == ["Weight", "Motion"]


def fields(field):
    return [rule_file(f"applies_to: [adhesive]\nfields: [{{{field}, title: Own}}]")]


def test_a_field_that_every_load_must_have_refuses_an_item():
    assert checked(fitted(), rules=fields("name: heat, type: number, per: load, required: false")).verdict == "pass"
    assert "'heat'" in refused(fitted(), rules=fields("name: heat, type: number, per: load, required: true")).message


def test_a_companys_own_item_is_no_item():
    assert "'loads'" in refused(bonded(item="Lamp", loads=None), rules=fields("name: item, type: text")).message


def test_a_companys_own_at_sea_takes_no_motion_away():
    result = checked(
        fitted(loads=f"[{{{HAND}, at_sea: false}}]"),
        rules=fields("name: at_sea, type: flag, per: load, required: false"),
    )
    assert find(result, "adhesive.strength", "Hand").value == pytest.approx(0.5 + sum(stresses()))


@pytest.mark.parametrize(("load", "status"), [("Motion", "waived"), ("Weight", "fail")])
def test_a_waiver_names_one_of_the_two_loads(load, status):
    waiver = f"[{{rule: adhesive.strength, load: {load}, reason: Tested, approved_by: Surveyor, expires: 2999-01-01}}]"
    assert find(checked(fitted(15, waivers=waiver)), "adhesive.strength", "Motion").status == status


@pytest.mark.usefixtures("no_typesetting")
def test_a_japanese_report_translates_the_names_and_works_only_what_counts(cli):
    path = write("item.yaml", fitted(15))
    assert "船体動揺" in cli("check", path, "--lang", "ja").out
    cli("report", path, "--lang", "ja", "-o", "report.html")
    page = text_of_page("report.html")
    assert "船体動揺" in page
    assert "z 方向の力による最大応力" in page
    assert not re.search("Weight|Motion|縁の垂直応力", page)


@pytest.mark.parametrize(
    ("changes", "shown"),
    [
        ({"mass": 6}, "item_mass: 5 kg → 6 kg"),
        ({"on": "floor"}, "item_mounting: wall → floor"),
        ({"at": (0, 9, 80)}, "item_y: 0 mm → 9 mm"),
        ({"seaway": SEAWAY.replace("0.6 g", "1 g")}, "horizontal_acceleration: 5.88399 m/s² → 9.80665 m/s²"),
    ],
)
def test_a_change_shows_in_a_diff_and_is_not_what_was_reviewed(cli, changes, shown):
    assert shown in cli("diff", write("old.yaml", fitted()), write("new.yaml", fitted(**changes))).out
    old, new = (joint_state(each.joint, each.program) for each in map(checked, (fitted(), fitted(**changes))))
    assert old.design != new.design


@pytest.mark.usefixtures("no_typesetting")
def test_a_package_of_an_item_verifies(cli):
    assert (
        cli("package", write("item.yaml", fitted(loads=f"[{{{HAND}, at_sea: false}}]")), "-o", "item.zip").status == 0
    )
    assert cli("verify", "item.zip").status == 0


def listed(table, *more):
    write("list.csv", table)
    shared = re.findall(
        r"^ +((?:material_class|strength|ageing|temperature|reliability_index|safety_factor): .*)", bonded(), re.M
    )
    defaults = ", ".join([*shared, f"bond: {bond_of((60, 40))}", "environment: Deck", *more])
    return f"cvcheck: 1\nschedule: {{file: list.csv, defaults: {{{defaults}}}}}\n" + fitted().splitlines()[-1]


@pytest.mark.parametrize("mass", ["質量", "重量", "Mass", "Weight", "艤装品の質量", "item.mass"])
def test_the_headings_of_a_list_of_items(mass):
    result = checked(listed(f"id,{mass} (kg),取付面,重心 x (mm),重心z (mm)\nA,5,床,10,80\n"))
    assert find(result, "adhesive.strength", "Motion").value == pytest.approx(sum(stresses(5, "floor", (10, 0, 80))))


def test_beside_loads_a_plain_mass_is_a_loads_and_an_item_may_have_no_load():
    headings = "id,item.mass (kg),取付面,重心 z (mm),load.name,質量 (kg),load.acceleration (g)"
    result = check(listed(f"{headings}\nA,5,壁,80,Cable,2,1\nB,5,壁,80,,,\n", "load.type: static"))
    assert [[load.values["load_mass"] for load in each.parts()] for each in result.joints] == [[5, 5, 2], [5, 5]]


def test_a_row_with_neither_item_nor_load_has_its_empty_cells_named():
    assert (
        "'load.name'"
        in refused(listed("id,safety_factor,load.name,load.force (N)\nA,2,,\n", "load.type: static")).message
    )


def test_a_companys_field_keeps_a_title_that_an_item_has_too():
    rules = [rule_file("applies_to: [adhesive]\nfields: [{name: side, type: text, title: 取付面}]")]
    text = listed("id,取付面,load.name,load.force (N)\nA,Port,Pull,100\n", "load.type: static")
    assert checked(text, rules=rules).values["side"] == "Port"
