"""Slips in a schedule, and how its user is told of them. All values are made up."""

import openpyxl
import pytest

import cvcheck
from tests.helpers import with_status, write
from tests.specifications.test_schedule import A1, DEFAULTS, HEAD, save


def run(*rows, defaults="", keys=""):
    save("s.xlsx", rows)
    write("s.yaml", f"cvcheck: 1\nschedule:\n  file: s.xlsx\n  {keys}\n  defaults:\n{DEFAULTS}{defaults}")
    return cvcheck.check("s.yaml")


@pytest.mark.parametrize(
    ("other", "warned"),
    [("br-11", True), ("BRー11", True), ("BR - 11", True), ("BR11", True), ("BR-1-1", False), ("BR-1.1", False)],
)
def test_an_id_typed_in_two_ways_warns_since_its_loads_are_not_added(other, warned):
    first, second = run(HEAD, ["BR-11", *A1[1:]], [other, 400, "Sea", "high_cycle", 0.3]).joints
    assert with_status(first, "warn") == []
    assert with_status(second, "warn") == ["schedule.like-ids"] * warned


def test_the_remedy_for_an_empty_cell_says_where_defaults_go():
    (problem,) = run(HEAD, [*A1[:3], "", 0.2]).problems
    assert "'load.type' under 'defaults' in s.yaml" in problem.remedy


def test_in_a_workbook_a_default_is_a_row_of_the_main_sheet():
    book = openpyxl.Workbook()
    book.active.title = "cvcheck"
    book.active.append(["cvcheck", 1])
    book.active.append(["defaults.material_class", "adhesive"])
    sheet = book.create_sheet("Joints")
    sheet.append(HEAD)
    sheet.append([*A1[:3], None, 0.2])
    book.save("own.xlsx")
    remedies = " ".join(problem.remedy for problem in cvcheck.check("own.xlsx").problems)
    assert "sheet 'cvcheck', with defaults.load.type in column A" in remedies
    assert "sheet 'cvcheck', with defaults.safety_factor in column A" in remedies


def test_no_default_is_advised_for_a_forgotten_force():
    (problem,) = run(HEAD, [*A1[:4], ""]).problems
    assert problem.code == "schedule.empty-cell"
    assert "defaults" not in problem.remedy


def test_a_schedule_with_no_loads_is_told_which_columns_to_add():
    (problem,) = run(HEAD[:2], A1[:2]).problems
    assert "'Load name'" in problem.remedy
    assert "'load'" not in problem.message_in("ja")


@pytest.mark.parametrize(("cells", "key"), [(["gusty", 0.2], "type"), (["static", -1], "force")])
def test_a_bad_value_is_named_by_its_heading_alone(cells, key):
    (problem,) = run([*HEAD[:3], "load.type", "load.force (kN)"], [*A1[:3], *cells]).problems
    assert problem.message_in("ja").split("。")[0].count(key) == 1


@pytest.mark.parametrize(
    ("default", "own", "warned"), [("true", "", True), ("true", "yes", False), ("true", "no", True), ("no", "", False)]
)
def test_a_permanent_load_under_defaults_is_not_dropped_in_silence(default, own, warned):
    loads = f"    loads: [{{name: Weight, type: static, force: 850 N, permanent: {default}}}]\n"
    rows = [*HEAD, "load.permanent"], ["A", 400, "Sea", "high_cycle", 0.3, own], ["B", 500]
    with_own, without = run(*rows, defaults=loads).joints
    assert with_status(with_own, "warn") == ["schedule.default-load-unused"] * warned
    assert with_status(without, "warn") == []


@pytest.mark.parametrize(
    ("name", "cell", "is_moment"),
    [
        *[(name, 85, True) for name in ("M1", "Mx", "RM3", "曲げモーメント", "R4 (kN-m)", "My (Tonf-m)", "Mz (kN/m)")],
        ("R4", "85 N·m", True),
        *[(name, 85, False) for name in ("M1 (kg)", "M10", "Moment of inertia", "断面二次モーメント", "Film (nm)")],
    ],
)
def test_a_column_of_moments_is_never_advised_away_and_warns_if_it_is_ignored(name, cell, is_moment):
    rows = [[*HEAD, name], [*A1, 0], ["B", *A1[1:], cell], ["C", *A1[1:], cell]]
    (problem,) = run(*rows).problems
    assert ("load.moment.x, load.moment.y, load.moment.z" in problem.remedy) == is_moment
    assert ("ignore" in problem.remedy) != is_moment
    warned = [with_status(joint, "warn") for joint in run(*rows, keys=f"ignore: ['{name}']").joints]
    assert warned == [[], ["schedule.ignored-moment"] * is_moment, []]


def test_six_components_under_a_row_of_units():
    head = ["id", "load.name", "load.force.z", "load.moment.x", "load.moment.y", "load.moment.z"]
    rows = [head, ["", "", "KN", "KN-m", "N·mm", "Nm"], ["A", "Dead", 2.4, -0.016, 0, 0]]
    defaults = "    load.type: static\n    bond: {width: 60 mm, length: 40 mm, stiff_foot: true}\n"
    (joint,) = run(*rows, defaults=defaults).joints
    assert joint.parts()[0].values["applied_stress"] == pytest.approx(2400 / 2400 + 6 * 16000 / (60 * 40**2))
    assert with_status(joint, "warn") == []
