"""The calculation workbook gives no verdict on a typed number that cvcheck itself would refuse."""

import operator
import re

import openpyxl

import cvcheck
from tests.helpers import bonded, check, rule_file
from tests.rendering.workbook.designs import columns

RELATIONS = {"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge}
FIELDS = """applies_to: [adhesive]
fields:
  - {name: gap, type: length, title: Gap, minimum: 1 mm, maximum: 3 mm}
  - {name: swing, type: number, per: load, title: Swing, minimum: -2, maximum: 5}
rules: [{id: yard.a, title: A, source: S, require: gap + swing <= 9}]"""
BOUNDS = {  # input: values that are just allowed, and values that just are not
    "allowable_defect_rate": ([1e-9, 0.499], [0, 0.5]),
    "bond_area": ([0.001], [0, -1]),
    "force": ([0.001], [-0.001]),
    "gap": ([1, 3], [0.999, 3.001]),
    "swing": ([-2, 5], [-2.001, 5.001]),
}


def test_each_input_is_guarded_at_both_ends_of_its_range():
    loads = "[{name: Weight, type: static, force: 200 N, swing: 1}]"
    text = bonded(gap="2 mm", reliability_index=None, allowable_defect_rate="1e-5", loads=loads)
    cvcheck.write_report(check(text, rules=[rule_file(FIELDS)]), "out.xlsx")
    book, found = openpyxl.load_workbook("out.xlsx"), {}
    for sheet in (book["Joints - Adhesive joint"], book["Loads - Adhesive joint"]):
        cells = columns(sheet)
        for name in BOUNDS.keys() & cells.keys():
            address, guard = cells[name].coordinate, cells["This row's inputs are usable"].value
            assert f"ISNUMBER({address})" in guard
            tests = re.findall(rf"[(,]{address}([<>]=?)([-+.\dE]+)", guard)
            allowed, refused = BOUNDS[name]
            found[name] = [
                value for value in allowed + refused if all(RELATIONS[sign](value, float(end)) for sign, end in tests)
            ]
    assert found == {name: allowed for name, (allowed, _) in BOUNDS.items()}
