"""An approval lapses when any one input of its joint changes, and not otherwise."""

import copy
import datetime
import json

import openpyxl
import pytest

import cvcheck
from tests.helpers import write

TODAY = datetime.date(2027, 1, 15)
ADHERENDS = [{"thickness": "2 mm", "modulus": "70 GPa"}, {"thickness": "3 mm", "modulus": "200 GPa"}]
LAP = {"overlap": "20 mm", "bond_line": "0.3 mm", "shear_modulus": "400 MPa", "adherends": ADHERENDS}
FACTORS = {"material_class": "adhesive", "reliability_index": 1.5, "safety_factor": 1.5}
DECLARED = {
    **FACTORS,
    "bond": {"width": "60 mm", "length": "20 mm", "stiff_foot": True},
    "lap": LAP,
    "strength": {"mean": "20 MPa", "cv": 0.06, "cohesive_failure": "85 %", "lap": LAP},
    "ageing": {"retention": 0.7, "cv_growth": 1.2},
    "temperature": {"retention": 0.7},
    "loads": [
        {"name": "A", "type": "static", "mass": "2 kg", "acceleration": {"y": "1 g"}, "permanent": True},
        {
            "name": "B",
            "type": "static",
            "force": {"x": "3 N", "y": "40 N", "z": "5 N"},
            "at": {"x": "6 mm", "y": "7 mm", "z": "8 mm"},
        },
        {"name": "C", "type": "static", "force": "30 N", "with": ["B"]},
        {"name": "D", "type": "static", "force": "20 N"},
    ],
}
MEASURED = {
    **FACTORS,
    "bond_area": "400 mm2",
    "strength": {"tests": ["20 MPa", "21 MPa", "19.5 MPa"], "cohesive_failure": "85 %"},
    "ageing": {"tests": ["15 MPa", "16 MPa", "15.3 MPa"]},
    "temperature": {"tests": {"-20 °C": ["18 MPa", "19 MPa", "18.4 MPa"], "60 °C": ["14 MPa", "15 MPa", "14.2 MPa"]}},
    "loads": [{"name": "A", "type": "static", "force": "200 N"}],
}
WELDED = {
    "material_class": "a6n01-t5-fsw",
    "corrosion": True,
    "kissing_bond_free": True,
    "stress_direction": "transverse",
    "static_stress": "5 MPa",
    "loads": [
        {"name": "A", "stress_range": "30 MPa", "stress_ratio": 0.1, "cycles": 1e5},
        {"name": "B", "history": ["1 MPa", "30 MPa", "-10 MPa", "20 MPa", "-5 MPa"], "repeats": 1000},
        {
            "name": "C",
            "stress_ratio": -0.5,
            "spectrum": [{"stress_range": "20 MPa", "cycles": 1e4}, {"stress_range": "40 MPa", "cycles": 1e3}],
        },
    ],
}
OTHER_WORDS = {"static": "high_cycle", "B": "D", "transverse": "longitudinal", "a6n01-t5-fsw": None, "adhesive": None}


def changed(value):
    """Another value of the same kind, or None if it has none. A number moves by a part in ten thousand."""
    if isinstance(value, bool):
        return not value
    if not isinstance(value, str):
        return value * 1.0001
    if value in OTHER_WORDS:
        return OTHER_WORDS[value]
    number, unit = value.split()
    return f"{float(number) * 1.0001:.8g} {unit}"


def variants(tree, path=""):
    """The path of each value but the names, with a copy of the tree in which that value alone is changed."""
    if not isinstance(tree, dict | list):
        if (other := changed(tree)) is not None:
            yield path, other
        return
    for key in tree if isinstance(tree, dict) else range(len(tree)):
        for name, branch in () if key == "name" else variants(tree[key], f"{path}/{key}"):
            whole = copy.copy(tree)
            whole[key] = branch
            yield name, whole


def design(joints):
    listed = [{"id": name, **joint} for name, joint in joints.items()]
    write("ship.yaml", f"cvcheck: 1\nreview_file: review.xlsx\njoints: {json.dumps(listed, ensure_ascii=False)}\n")


def approve_all():
    book = openpyxl.load_workbook("review.xlsx")
    page = book["Manual items"]
    first = [cell.value for cell in page[1]].index("Result")
    for row in page.iter_rows(min_row=2):
        if row[0].value:
            row[first].value, row[first + 1].value, row[first + 2].value = "OK", "Quality", TODAY
    book.save("review.xlsx")


@pytest.mark.parametrize("joint", [DECLARED, MEASURED, WELDED], ids=["declared", "measured", "welded"])
def test_a_change_to_any_input_opens_the_items_again(cli, joint):
    after = {"unchanged": joint, **dict(variants(joint))}
    design(dict.fromkeys(after, joint))
    assert cli("checklist", "ship.yaml", "-o", "review.xlsx").err == ""
    approve_all()
    design(after)
    result = cvcheck.check("ship.yaml", date=TODAY)
    assert (result.problems, len(result.joints)) == ((), len(after))
    assert [each.id for each in result.joints if any(answer for _, answer in each.review)] == ["unchanged"]
