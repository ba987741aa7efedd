"""Joint schedules. All values are made up; a stress is force over area, worked out by hand."""

import csv
import datetime
import io

import openpyxl
import pytest

from cvcheck.tables.cells import Formatted
from tests.helpers import bonded, strength, write

DEFAULTS = """\
    material_class: adhesive
    strength: {mean: 20 MPa, cv: 0.06, cohesive_failure: 85 %}
    ageing: {retention: 0.7, cv_growth: 1.2}
    temperature.retention: 0.7
    reliability_index: 1.5
    safety_factor: 1.5
"""
HEAD = ["id", "bond_area (mm2)", "load.name", "load.type", "load.force (kN)"]
A1, A2, B1 = ["A", 400, "Weight", "static", 0.2], ["", "", "Sea", "high_cycle", 0.1], ["B", 500, "Weight", "static", 2]
STRESSES = {("A", "Weight"): 0.5, ("A", "Sea"): 0.25, ("B", "Weight"): 4.0}


def save(name, rows, merges=(), formats=None, hidden=()):
    if name.endswith(".csv"):
        text = io.StringIO()
        csv.writer(text).writerows(rows)
        return write(name, text.getvalue())
    book = openpyxl.Workbook()
    sheet = book.active
    sheet.title = "List"
    for row in rows:
        sheet.append([None if cell == "" else cell for cell in row])
    for merge in merges:
        sheet.merge_cells(merge)
    for cell, code in (formats or {}).items():
        sheet[cell].number_format = code
    for number in hidden:
        sheet.row_dimensions[number].hidden = True
    book.save(name)
    return name


@pytest.fixture
def check(cli):
    def run(rows, *flags, name="s.xlsx", keys="", defaults="", **how):
        file = write(name, rows) if isinstance(rows, str) else save(name, rows, **how)
        write("s.yaml", f"cvcheck: 1\nschedule:\n  file: {file}\n  {keys}\n  defaults:\n{DEFAULTS}    {defaults}\n")
        return cli("check", "s.yaml", "--format", "json", *flags).json

    return run


def stresses(result):
    assert result["problems"] == []
    checks = [(joint["id"], each) for joint in result["joints"] for each in joint["checks"]]
    found = {(name, each["load"]): each["value"] for name, each in checks if each["rule"] == "adhesive.strength"}
    return pytest.approx(found, rel=1e-14)


def faults(result):
    assert result["verdict"] == "error"
    return [(each["code"], each.get("cell") or each["line"]) for each in result["problems"]]


def left_out(result):
    (table,) = [table for joint in result["joints"] for table in joint.get("tables", [])]
    return {each["reason"]: each["rows"] for each in table["left_out"]}


@pytest.mark.parametrize("name", ["s.xlsx", "s.csv"])
def test_a_design_gives_the_same_values_as_in_yaml(check, cli, name):
    loads = "[{name: Weight, type: static, force: 200 N}, {name: Sea, type: high_cycle, force: 100 N}]"
    (expected,) = cli("check", write("y.yaml", bonded(id="A", loads=loads)), "--format", "json").json["joints"]
    (found,) = check([HEAD, A1, A2], name=name)["joints"]
    for key in ("id", "verdict", "governing", "values", "parts", "notes"):
        assert found[key] == expected[key]


SAME = {
    "repeated id": ([HEAD, A1, B1, ["A", "400.0", *A2[2:]]], {}),
    "merged": ([HEAD, A1, A2, B1], {"merges": ["A2:A3", "B2:B3"]}),
    "merged but for the id": ([HEAD, A1, A2, B1], {"merges": ["B2:B3"]}),
    "two lines high": ([HEAD, A1, A2, B1, [""] * 5], {"merges": [f"{each}4:{each}5" for each in "ABCDE"]}),
    "hidden": ([HEAD, A1, A2, B1], {"hidden": [4]}),
    "text": ([HEAD, ["A", "４００", "Weight", "静的", "０．２"], A2, ["B", "500 mm²", "Weight", "Static", "2"]], {}),
    "units row": ([["id", "bond_area", *HEAD[2:4], "load.force"], ["", "mm2", "", "-", "(kN)"], A1, A2, B1], {}),
    "wrapped": ([["id", "bond_area\n(mm2)", *HEAD[2:]], A1, A2, B1], {"name": "s.csv"}),
    "titles": ([["継手番号", *HEAD[1:]], A1, A2, B1], {}),
    "unit in format": ([[*HEAD[:4], "load.force"], A1, A2, B1], {"formats": {f"E{n}": '0.0" kN"' for n in (2, 3, 4)}}),
    "mapped": (
        [["Mark", "Area (net) [mm2]", *HEAD[2:4], "Fz", "Memo"], [*A1, "#N/A", "x"], A2, B1],
        {"keys": "columns: {id: Mark, bond_area: 'Area (net)', load.force (kN): Fz}\n  ignore: [Memo, G]"},
    ),
}


@pytest.mark.parametrize("case", SAME)
def test_the_ways_of_writing_a_sheet_agree(check, case):
    rows, how = SAME[case]
    assert stresses(check(rows, **how)) == STRESSES


def test_every_other_row_is_accounted_for_once(check):
    rows = [["Brackets"], HEAD, A1, A2, [], HEAD, ["Deck 2"], B1, ["Total", "", "", "", 2.3], ["※ made up"]]
    result = check(rows, merges=["A7:E7"])
    assert stresses(result) == STRESSES
    assert left_out(result) == {
        "title": [[1, 1]],
        "empty": [[5, 5]],
        "repeated headings": [[6, 6]],
        "note": [[7, 7], [10, 10]],
        "total": [[9, 9]],
    }


def test_a_load_called_total_is_a_load(check):
    result = check([HEAD, A1, ["", "", "Total", "", 4]], defaults="load.type: static")
    assert stresses(result) == {("A", "Weight"): 0.5, ("A", "Total"): 10}


def changed(column, value):
    return [HEAD, A1, [*B1[:column], value, *B1[column + 1 :]]]


REFUSED = {
    "word": (changed(1, "TBD"), "number.invalid", "B3"),
    "dash": (changed(4, "-"), "number.invalid", "E3"),
    "boolean": (changed(4, True), "number.invalid", "E3"),
    "date": (changed(1, datetime.date(2027, 1, 2)), "unit.wrong-dimension", "B3"),
    "error": (changed(2, "#N/A"), "schedule.error-value", "C3"),
    "formula": (changed(4, "=1+1"), "table.unsaved-formula", "E3"),
    "ditto": (changed(0, "〃"), "schedule.ditto", "A3"),
    "other unit": (changed(4, "2 N"), "schedule.units-disagree", "E3"),
    "comma": ([HEAD, A1, ["B", "1,250", *B1[2:]]], "number.ambiguous-mark", "B3"),
    "empty": (changed(3, ""), "schedule.empty-cell", "D3"),
    "negative": (changed(1, -5), "schema.not-above", "B3"),
    "lost id": (changed(0, ""), "schedule.lost-id", "A3"),
    "disagreeing": ([HEAD, A1, ["A", 401, *A2[2:]]], "schedule.rows-disagree", "B3"),
    "no first id": ([HEAD, A2], "schedule.no-id", "A2"),
    "lone id": ([HEAD, A1, ["Deck 2"]], "schedule.lone-id", "A3"),
    "no rows": ([HEAD, [], ["Note: none yet"]], "schedule.empty", "A1"),
    "no cells": ([], "schedule.empty", "A1"),
    "no id column": ([HEAD[1:], A1[1:]], "schedule.no-id-column", "A1"),
    "unknown": ([[*HEAD, "safety factr"], A1], "schedule.unknown-heading", "F1"),
    "unheaded": ([HEAD, [*A1, 3]], "schedule.no-heading", "F2"),
    "twice": ([[*HEAD, "load.force (N)"], A1], "schedule.rival-columns", "F1"),
    "no unit": ([[*HEAD[:4], "load.force"], A1, B1], "unit.missing", "E2"),
    "multiplier": ([[*HEAD[:4], "load.force (×1000 N)"], A1, B1], "schedule.multiplier", "E1"),
    "digits": ([[*HEAD, "safety_factor (250)"], [*A1, 2]], "schedule.unit-not-taken", "F1"),
    "units row": ([HEAD, ["", "", "", "", "N"], A1], "schedule.units-disagree", "E1"),
    "sorted": ([B1, HEAD, A1], "schedule.above-headings", "A1"),
    "other class": ([[*HEAD, "corrosion"], [*A1, "no"]], "schedule.not-of-class", "F2"),
    "whole and part": ([[*HEAD, "load.force.y (N)"], [*A1, 5]], "schedule.whole-and-part", "F2"),
    "no column": ([[*HEAD[:3], HEAD[4]], ["A", 400, "W", 1], ["B", 400, "W", 1]], "schedule.no-column", "A2"),
}


@pytest.mark.parametrize("case", REFUSED)
def test_a_fault_is_refused_at_its_cell(check, case):
    rows, code, cell = REFUSED[case]
    result = check(rows)
    assert faults(result) == [(code, cell)]
    assert "indent" not in result["problems"][0]["message"]


def test_a_formats_unit_must_agree_with_the_heading(check):
    assert faults(check([HEAD, A1], formats={"E2": '0.0"N"'})) == [("schedule.units-disagree", "E2")]


def test_an_open_quotation_mark_cannot_swallow_rows(check):
    text = ",".join([*HEAD, "title"]) + '\nA,400,W,static,0.2,"Foot\nB,5,W,static,2,Leg\n'
    assert faults(check(text, name="s.csv")) == [("table.unreadable-row", 2)]


def test_ids_stay_as_shown(check):
    rows = [HEAD, [10, *A1[1:]], A2, [1.1, *A1[1:]], [1.1, *B1[1:]], ["007", *A1[1:]]]
    result = check(rows, formats={"A2": "000", "A5": "0.00"}, merges=["A2:A3"])
    assert [joint["id"] for joint in result["joints"]] == ["010", "1.1", "1.10", "007"]


@pytest.mark.parametrize(
    ("value", "code", "shown"),
    [(7, '"BR-"00', "BR-07"), (1234, "00", "1234"), (1203, r"00\-00", "12-03"), (5, "0_ ", "5"), (1.25, "0.0", None)],
)
def test_a_format_is_applied_unless_it_rounds(value, code, shown):
    assert Formatted.of(value, code).as_shown() == shown


def test_numbers_keep_every_digit_and_raise_no_doubt(check):
    result = check([[*HEAD[:4], "load.force (N)"], ["A", 1200 / 7, "W", "static", 125.125]], "--fail-on-warning")
    assert stresses(result) == {("A", "W"): 125.125 * 7 / 1200}
    assert not [each for each in result["joints"][0]["checks"] if "thousands" in each["rule"]]


@pytest.mark.parametrize(("heading", "cell", "code"), [("(%)", 5, "0"), ("(%)", 0.05, "0%"), ("", 0.05, "0%")])
def test_a_percentage_is_read_once(check, heading, cell, code):
    result = check([[*HEAD, f"strength.cv {heading}"], [*A1, cell]], formats={"F2": code})
    assert result["joints"][0]["values"]["cv"] == pytest.approx(0.05)


def test_decimal_commas_are_proved_by_the_table_or_stated(check):
    text = ";".join(HEAD) + "\nA;400,0;W;static;1,250\n"
    assert stresses(check(text, name="s.csv")) == {("A", "W"): 3.125}
    assert stresses(check(text, name="s.csv", keys="decimal: point")) == {("A", "W"): 3125}


def test_defaults_fill_only_empty_cells_of_the_classes_that_have_them(check):
    head = [*HEAD, "material_class", "load.stress_range (MPa)", "load.cycles"]
    weld = ["W", "", "Sea", "", "", "a6n01-t5-base", 30, "2e6"]
    defaults = "corrosion: no\n    load: {type: static, stress_ratio: 0.1}\n    bond_area: 800 mm2"
    result = check([head, A1, ["B", "", "Weight", "", 2], weld], defaults=defaults)
    assert stresses(result) == {("A", "Weight"): 0.5, ("B", "Weight"): 2.5}
    assert result["joints"][2]["parts"]["load"][0]["values"]["stress_range"] == 30


def test_a_default_that_no_class_has_is_refused_in_the_specification(check):
    assert faults(check([HEAD, A1], defaults="safety_facter: 2")) == [("schedule.unknown-key", 12)]


def test_lists_and_positions(check):
    head = [*HEAD, "load.with", "waivers.2.rule", "waivers.2.reason", "waivers.2.approved_by", "waivers.2.expires"]
    waiver = ["adhesive.strength", "Made up", "Surveyor", datetime.date(2999, 1, 31)]
    result = check(
        [head, [*B1, "", *waiver], ["", "", "Wind", "static", 1], ["", "", "Ice", "static", 1, "Weight, Wind"]]
    )
    assert stresses(result) == {("B", "Weight"): 4, ("B", "Wind"): 2, ("B", "Ice"): 8}
    assert [each["status"] for each in result["joints"][0]["checks"]].count("waived") == 2


def test_where_leaves_out_loads_but_not_their_joint(check):
    result = check([HEAD, A1, A2, B1], keys="where: {load.name: Sea}", defaults="bond_area: 9000 mm2")
    assert stresses(result) == {("A", "Sea"): 0.25}
    assert left_out(result) == {"not chosen by 'where'": [[2, 2], [4, 4]]}


def test_where_chooses_a_revision_with_its_loads(check):
    rows = [[*HEAD, "Rev"], [*A1, "old"], A2, ["A", 800, *A1[2:], "new"], A2]
    assert stresses(check(rows, keys="where: {Rev: new}")) == {("A", "Weight"): 0.25, ("A", "Sea"): 0.125}


def test_a_path_starts_from_the_file_that_it_is_written_in(cli):
    for folder, mean in (("", 20), ("sub/", 30)):
        blocks = f"strength: {strength(mean=f'{mean} MPa')}\ntemperature: {{retention: 0.7}}\n"
        ageing = "ageing: {retention: 0.7, cv_growth: 1.2}\n"
        write(f"{folder}e.yaml", f"cvcheck_system: 1\nname: E\n{blocks}{ageing}")
    save("sub/s.csv", [[*HEAD, "bonding_system"], A1, [*B1, "e.yaml"]])
    defaults = "{material_class: adhesive, bonding_system: e.yaml, reliability_index: 1.5, safety_factor: 1.5}"
    write("s.yaml", f"cvcheck: 1\nschedule: {{file: sub/s.csv, defaults: {defaults}}}\n")
    joints = cli("check", "s.yaml", "--format", "json").json["joints"]
    assert [joint["values"]["mean_strength"] for joint in joints] == [20, 30]


def test_schedules_stand_beside_joints_and_share_their_ids(cli):
    save("a.csv", [HEAD, A1])
    save("b.csv", [HEAD, B1])
    listed = "".join(f"- file: {name}\n  defaults:\n{DEFAULTS}" for name in ("a.csv", "b.csv"))
    run = cli("check", write("s.yaml", f"{bonded()}schedule:\n{listed}"), "--format", "json")
    assert [joint["id"] for joint in run.json["joints"]] == ["BR-01", "A", "B"]
    run = cli("check", write("s.yaml", f"{bonded(id='B')}schedule:\n{listed}"), "--format", "json")
    assert faults(run.json) == [("joint.repeated-id", 2)]


def test_a_companys_fields_have_columns(check):
    write(
        "r.yaml",
        "cvcheck_rules: 1\nname: Yard\napplies_to: [adhesive]\nfields:\n"
        "  - {name: gap, type: length, title: Gap}\n  - {name: factor, type: number, title: Shock, per: load}\n",
    )
    (joint,) = check([[*HEAD, "Gap (cm)", "load.factor"], [*A1, 0.3, 2]], "--rules", "r.yaml")["joints"]
    assert (joint["values"]["gap"], joint["parts"]["load"][0]["values"]["factor"]) == (3, 2)


def test_a_note_beside_a_joint_does_not_hide_it(check):
    rows = [["Memo", *HEAD], ["", *A1], ["※ not yet known", "B", "TBD", "Weight", "static", "TBD"]]
    assert faults(check(rows, keys="ignore: [Memo]")) == [("number.invalid", "C3"), ("number.invalid", "F3")]


def test_components_and_coupons_in_cells(cli):
    head = ["id", "bond.width (mm)", "bond.length (mm)", "strength.tests (MPa)", "load.force.x (N)", "load.force.y (N)"]
    save("s.csv", [head, ["A", 20, 25, "19; 20,5; 21; 19,5; 20", 300, -400]])
    defaults = DEFAULTS.replace("mean: 20 MPa, cv: 0.06, ", "") + "    load: {name: Weight, type: static}\n"
    write("s.yaml", f"cvcheck: 1\nschedule:\n  file: s.csv\n  defaults:\n{defaults}")
    result = cli("check", "s.yaml", "--format", "json").json
    assert stresses(result) == {("A", "Weight"): 1.0}
    assert result["joints"][0]["values"]["mean_strength"] == pytest.approx(20)


STUD = """\
from pathlib import Path
import cvcheck
SCHEMA = {"properties": {"pull": {"$ref": "common.schema.json#/$defs/force"}}, "required": ["pull"]}
@cvcheck.hookimpl
def cvcheck_material_classes():
    read = lambda fields, inputs, files: inputs.take(fields, "pull")
    return [cvcheck.MaterialClass("stud", "Stud", SCHEMA, read, rule_sets=["stud"])]
@cvcheck.hookimpl
def cvcheck_rule_sets():
    return {"stud": Path(__file__).with_name("stud.yaml")}
"""
STUD_RULES = """\
cvcheck_rules: 1
name: stud
applies_to: [stud]
quantities: [{name: pull, unit: N, title: Pull}]
rules: [{id: stud.pull, title: Pull, require: pull <= 1000, capacity: true, source: Made up}]
"""


def test_a_plugins_class_with_no_loads_shares_a_schedule(check):
    write("stud.yaml", STUD_RULES)
    rows = [[*HEAD, "material_class", "pull (kN)"], A1, ["S", "", "", "", "", "stud", 1.5]]
    result = check(rows, "--plugin", write("stud.py", STUD), defaults="load.type: static")
    assert [joint["verdict"] for joint in result["joints"]] == ["pass", "fail"]
    assert result["joints"][1]["values"]["pull"] == 1500


def test_a_workbooks_percentage_is_a_number_whatever_the_decimal_mark_of_its_texts(check):
    result = check([[*HEAD, "strength.cv"], [*A1, 0.06125]], formats={"F2": "0.000%"}, keys="decimal: comma")
    assert result["joints"][0]["values"]["cv"] == pytest.approx(0.06125)


@pytest.mark.parametrize("line", [["Unit: N"], ["単位", "N"], ["Loads in N"], ["Units: mm, N"]])
def test_a_unit_above_the_headings_must_agree_with_them(check, line):
    assert faults(check([line, HEAD, A1])) == [("schedule.units-disagree", "E2")]


@pytest.mark.parametrize("line", ["Unit: mm", "Unit: kN", "Units: sizes in mm, kg", "Unit 3", "Unit: cm"])
def test_a_unit_above_the_headings_may_be_about_other_columns(check, line):
    head = ["id", "bond.width (mm)", "bond.length (cm)", *HEAD[2:]]
    assert stresses(check([[line], head, ["A", 20, 2, *A1[2:]]])) == {("A", "Weight"): 0.5}
