"""Coupon sheets as laboratories keep them, with and without slips. All the data are made up."""

import pytest

from tests.helpers import bonded, check, write
from tests.tables.test_table_disguises import is_clean_pass

VALUES = [20.4, 19.1, 21.3, 20.8, 19.6, 20.1, 19.9]
"""Mean 20.17, median 20.1, deviation 0.74, Cv 3.7 %, range 2.2, sum 141.2."""


def sheet(above="", heading="Strength (MPa)", more="", cells="", below=""):
    rows = "".join(f"A-{number},{value}{cells}\n" for number, value in enumerate(VALUES, 1))
    write("t.csv", f"{above}\nName,{heading}{more}\n{rows}{below}\n".lstrip())
    return check(bonded(strength=f"{{tests: {{file: t.csv, column: '{heading}'}}, cohesive_failure: 90 %}}"))


@pytest.mark.parametrize("label", ["STD", "Mean", "Total", "平均", "中央", "Range", "CV", "n", "分散"])
def test_a_weak_coupon_with_the_label_of_a_summary_warns(label):
    (joint,) = sheet(below=f"{label},8.2").joints
    assert "table.false-summary" in [each.code for each in joint.joint.inputs.warnings]


@pytest.mark.parametrize(
    "below",
    [
        "Mean,20",
        "平均値,20.17\n標準偏差,0.74\n変動係数,0.037",
        "CV (%),3.7",
        "Range,2.2",
        "Total,141.2",
        "n,7",
        "中央,20.1",
        "SD,0.7\nMax,21.3\nMin,19.1",
        "Mean-3SD,17.95",
        "CV,3.7%",
        "分散,0.55",
    ],
)
def test_true_summaries_are_silent(below):
    assert is_clean_pass(sheet(below=below))


@pytest.mark.parametrize(
    "above",
    [
        "Load range,x10",
        "荷重レンジ,×10",
        "Strength after ageing (1000)",
        "Specimen,25 x 100 x 1.6 mm",
        "単位：MPa",
        "Bondline,12.5 x 0.1 mm",
        "引張せん断試験結果\n試験日,2024/05/01",
        "Load cell,10 kN",
        "Load in kN",
        "Strength in MPa",
        "Strength in water",
        "Resolution: 0.01 MPa",
    ],
)
def test_ordinary_lines_above_are_silent(above):
    assert is_clean_pass(sheet(above=above))


@pytest.mark.parametrize(
    "above",
    [
        "単位：×0.01 MPa",
        "Values x 0.01",
        "Values x 0.01 MPa",
        "Unit: kPa",
        "Unit,kPa",
        "単位：0.1MPa",
        "Strength (1000)",
        "Strength,x10",
        "(×0.1)",
        "Values in psi",
        "(kPa)",
        "Strength in kPa",
        "強度はkPa",
        "数値は10倍",
        "Values multiplied by 100",
        "Values x 0.5",
    ],
)
def test_another_scale_above_is_refused(above):
    assert sheet(above=above).exit_status == 2


@pytest.mark.parametrize(
    "heading",
    ["Strength (MPa) x 0.01", "強度 (MPa) ×0.1", "Strength x0.01 (MPa)", "Strength (MPa) 10倍", "Strength kPa (MPa)"],
)
def test_another_scale_in_the_heading_is_refused(heading):
    assert sheet(heading=heading).exit_status == 2


def test_a_column_of_units():
    assert is_clean_pass(sheet(more=",unit", cells=",MPa"))
    assert is_clean_pass(sheet(more=",unit,Load", cells=",N,6300"))
    assert sheet(more=",unit", cells=",kPa").exit_status == 2
    (joint,) = sheet(more=",unit", cells=",N").joints
    assert [each.code for each in joint.joint.inputs.warnings] == ["table.unit-beside"]
