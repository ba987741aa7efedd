"""Slips in a schedule, and how its user is told of them. All values are made up."""

import openpyxl
import pytest

import cvcheck
from tests.helpers import with_status, write
from tests.specifications.test_schedule import A1, DEFAULTS, HEAD, save


def run(*rows, defaults=""):
    save("s.xlsx", rows)
    write("s.yaml", f"cvcheck: 1\nschedule:\n  file: s.xlsx\n  defaults:\n{DEFAULTS}{defaults}")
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
    assert "'load.name'" in problem.remedy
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
