"""Lists as a design office types them. All values are made up; a stress is force over area, worked out by hand."""

import math

import pytest

import cvcheck
from tests.helpers import write
from tests.specifications.test_schedule import A1, A2, B1, DEFAULTS, HEAD, STRESSES, check, save, stresses

__all__ = ["check"]

either_file = pytest.mark.parametrize("name", ["s.csv", "s.xlsx"])
PAD = ["id", "bond.width (mm)", "bond.length (mm)", "bond.diameter (mm)", "load.name", "load.type"]
VECTOR = [*PAD, "load.force.x (N)", "load.force.y (N)", "load.moment.z (N m)"]


def codes(result):
    return [problem["code"] for problem in result["problems"]]


@either_file
def test_numbers_remarks_sections_and_the_end_are_listed_and_draw_no_note(cli, check, name):
    rows = [
        ["No.", *HEAD, "備考 (改訂)"],
        ["【機関室】"],
        [1, *A1, "改A"],
        [2, *A2],
        [3, "＜E/R＞"],
        [4, *B1],
        [5, "―以下余白―"],
        [6],
    ]
    result = check(rows, name=name)
    assert stresses(result) == STRESSES
    (table,) = result["joints"][0]["tables"]
    assert [each["heading"] for each in table["columns"] if each["use"] == "unused"] == ["No.", "備考 (改訂)"]
    assert [each["rows"] for each in table["left_out"]] == [[[2, 2], [5, 5]], [[7, 7]], [[8, 8]]]
    assert "note" not in cli("check", "s.yaml").out


def test_a_column_of_numbers_may_be_the_id(check):
    assert stresses(check([["No.", *HEAD[1:]], A1, A2, B1], keys="columns: {id: No.}")) == STRESSES


def test_a_companys_field_of_remarks_is_read():
    field = "{name: remarks, type: text, title: Remarks}"
    write("own.yaml", f"cvcheck_rules: 1\nname: Own\nextends: [default]\napplies_to: [adhesive]\nfields: [{field}]\n")
    save("s.csv", [[*HEAD, "Remarks"], [*A1, "Painted"]])
    write("s.yaml", f"cvcheck: 1\nschedule:\n  file: s.csv\n  defaults:\n{DEFAULTS}")
    assert cvcheck.check("s.yaml", rules=["own.yaml"]).joints[0].values["remarks"] == "Painted"


@pytest.mark.parametrize(
    "row", [["(BR-05)"], ["End"], ["(12)"], ["【単位: N】"], ["[kN]"], ["", "", "(Wind)"], ["", "", "", "", "(0.3)"]]
)
def test_what_may_be_a_joint_a_load_or_a_unit_is_no_section(check, row):
    assert codes(check([HEAD, A1, row]))


def test_rows_below_the_end_mark_are_read(check):
    assert stresses(check([HEAD, A1, A2, ["以下余白"], B1])) == STRESSES


def test_headings_in_brackets(check):
    head = ["【継手番号】", "【接着面積 (mm2)】", "[load.name]", "「荷重の種類」", "＜最大荷重＞(kN)", "（備考）"]
    assert stresses(check([head, A1, A2, B1])) == STRESSES


@pytest.mark.parametrize(
    ("typed", "meant"),
    [("静荷重", "static"), ("Dead load", "static"), ("繰り返し", "high_cycle"), ("冷熱繰返し", "thermal_cycle")],
)
def test_everyday_words(check, typed, meant):
    rows = [[*HEAD, "material_class"], [*A1[:3], typed, 0.2, "接着"]]
    assert check(rows)["joints"][0]["checks"] == check([HEAD, [*A1[:3], meant, 0.2]])["joints"][0]["checks"]


@either_file
@pytest.mark.parametrize("dash", ["-", "－", "―", "ー"])
def test_a_dash_is_an_empty_cell(check, name, dash):
    head = [*HEAD, "bond.width (mm)", "material_class", "safety_factor", "load.permanent"]
    rows = [[*A1, dash, "", dash, dash], ["", dash, *A2[2:], dash, dash, dash, dash], B1]
    assert stresses(check([head, *rows], name=name)) == STRESSES


@pytest.mark.parametrize(
    "column",
    [
        "load.force.y (N)",
        "load.moment.z (N m)",
        "load.mass (kg)",
        "load.acceleration (g)",
        "load.at.z (mm)",
        "item.at.x (mm)",
    ],
)
def test_a_dash_never_stands_for_a_load_or_its_arm(check, column):
    rows = [[*VECTOR[:7], column], ["A", 20, 20, "", "Weight", "static", 200, "-"]]
    assert codes(check(rows)) == ["number.invalid"]


def test_a_dash_for_a_value_that_is_needed_is_an_empty_cell(check):
    assert codes(check([HEAD, ["A", "-", *A1[2:]]])) == ["schedule.empty-cell"]


@pytest.mark.parametrize("typed", ["φ30", "Φ 30", "⌀30 mm", "Ø３０", "30φ"])
def test_a_diameter_may_have_its_sign_and_a_side_may_not(check, typed):
    head, load = [*PAD, "load.force (N)"], ["Weight", "static", 200]
    assert stresses(check([head, ["A", "", "", typed, *load]])) == {("A", "Weight"): 200 / (math.pi * 15**2)}
    assert codes(check([head, ["A", typed, 20, "", *load]]))


@pytest.mark.parametrize("cells", [["±200"], ["+/- 0200", 0], [0, "±200 N"]])
def test_either_sign_before_the_only_component_is_its_size(check, cells):
    assert stresses(check([VECTOR, ["A", 20, 20, "", "Sea", "high_cycle", *cells]])) == {("A", "Sea"): 0.5}


@pytest.mark.parametrize(
    ("cells", "how"),
    [
        (["±200", -50], {}),
        (["+/-200", "+/-50"], {}),
        (["±200", "", 1], {}),
        (["±200"], {"defaults": "load.force.z: 50 N"}),
        ([200, 50], {"formats": {"G2": '"±"0'}}),
    ],
)
def test_either_sign_among_several_components_is_refused(check, cells, how):
    assert codes(check([VECTOR, ["A", 20, 20, "", "Sea", "high_cycle", *cells]], **how)) == ["schedule.either-sign"]
