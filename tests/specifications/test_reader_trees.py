"""Joints from a tree that no YAML parser made, with places in sheets and other files."""

import copy
import json
import pickle

import openpyxl
import pytest

import cvcheck
from cvcheck.base.problems import CellLocation, Location
from cvcheck.parsing import yaml_tree
from cvcheck.parsing.fields import Items, Map
from tests.helpers import bonded, check


def cell(row, column, sheet="Joints"):
    return CellLocation("book.xlsx", row, column, sheet=sheet)


def test_a_cell_is_a_location():
    place = cell(7, 3)
    assert (str(place), *place) == ("book.xlsx:Joints!C7", "book.xlsx", 7, 3, 1)
    assert str(place._replace(file="b.xlsx", line=8)) == "b.xlsx:Joints!C8"
    assert [cell(1, column).cell for column in (26, 27, 702, 703)] == ["Z1", "AA1", "ZZ1", "AAA1"]
    assert pickle.loads(pickle.dumps(place)) == copy.deepcopy(place) == place
    assert (Location("a.yaml").sheet, Location("a.yaml").cell) == (None, None)


def test_sheets_are_told_apart():
    ordered = [Location("book.xlsx", 7, 3), cell(7, 3, "A"), cell(10, 1, "A"), cell(7, 3, "B"), Location("c.yaml")]
    assert sorted([*ordered[3:], ordered[2], ordered[1], ordered[0]]) == ordered
    assert len({*ordered, cell(7, 3, "A")}) == 5
    assert ordered[1] != ordered[3]


@pytest.fixture
def as_json(monkeypatch):
    """Check joints whose id and area are in cells, and whose other keys are in a YAML file."""

    def run(*rows):
        tree = yaml_tree.parse(bonded(safety_factor=rows[0][2]), "joint.yaml", [])
        defaults, tree["joints"] = tree["joints"][0], Items.of([])
        for sheet, area, _ in rows:
            entry = Map(defaults)
            entry.marks = dict(defaults.marks)
            entry.put("bond_area", area, cell(7, 3, sheet))
            tree["joints"].add(entry, cell(7, 1, sheet))
        monkeypatch.setattr(yaml_tree, "parse", lambda text, *rest: tree if text == "mixed" else parse(text, *rest))
        return json.loads(cvcheck.render(check("mixed"), "json"))

    parse = yaml_tree.parse
    return run


def test_each_fault_of_a_mixed_joint_has_its_own_place(as_json):
    problems = as_json(("Joints", "400", "x"))["problems"]
    assert [(each["file"], each["line"], each.get("sheet"), each.get("cell")) for each in problems] == [
        ("book.xlsx", 7, "Joints", "C7"),
        ("joint.yaml", 10, None, None),
    ]


def test_a_joint_and_its_checks_name_their_cells(as_json):
    (joint,) = as_json(("Joints", "400 mm2", 1.5))["joints"]
    assert (joint["verdict"], joint["sheet"], joint["cell"]) == ("pass", "Joints", "A7")
    assert all(("cell" in each) == (each["file"] == "book.xlsx") for each in joint["checks"])


def test_an_id_that_is_repeated_on_another_sheet(as_json):
    (problem,) = as_json(("A", "400 mm2", 1.5), ("B", "400 mm2", 1.5))["problems"]
    assert "also used at book.xlsx:A!A7" in problem["message"]


def test_a_table_in_a_workbook_names_the_cell():
    book = openpyxl.Workbook()
    book.active.title = "試験"
    for row in (["No", "strength (MPa)"], [1, 20], [2, "broken"], [3, 21]):
        book.active.append(row)
    book.save("tests.xlsx")
    result = check(bonded(strength="{tests: {file: tests.xlsx, column: strength}, cohesive_failure: 85 %}"))
    assert [str(each.location) for each in result.problems] == ["tests.xlsx:試験!B3"]
