"""Every statement of a column's unit counts, whatever the kind of quantity."""

import openpyxl
import pytest

from cvcheck.base.files import Files
from cvcheck.tables.table import Request, open_table
from tests.tables.opened import opened, refusal


@pytest.mark.parametrize(
    ("line", "heading", "kind"),
    [("Unit: days", "time (h)", "duration"), ("単位：g", "mass (kg)", "mass"), ("Unit: kN", "load (N)", "force")],
)
def test_a_line_above_must_agree_with_the_heading(line, heading, kind):
    table, column = opened(f"{line}\nNo,{heading}\n1,50\n2,60\n", heading)
    assert refusal(lambda: table.unit(column, None, (kind,))).code == "table.units-disagree"


@pytest.mark.parametrize("line", ["Unit: hours", "Unit: MPa", "Unit: kg", "Units: sizes in mm"])
def test_a_line_that_agrees_or_is_about_other_columns_changes_nothing(line):
    table, column = opened(f"{line}\nNo,time (h),width (mm)\n1,50,25\n2,60,25\n", "time")
    assert table.unit(column, None, ("duration",)) == ("duration", 1)
    assert table.unit(column + 1, None, ("length",)) == ("length", 1)


def test_a_merged_title_must_agree_with_a_duration():
    table, column = opened([[None, "Ageing (days)"], ["No", "time (h)", "oven"], [1, 50, 2]], "time", merged=["B1:C1"])
    assert refusal(lambda: table.unit(column, None, ("duration",))).code == "table.units-disagree"


def test_a_column_of_units_counts_in_the_rows_that_where_selects():
    text = "Lot,load,unit\nA,5000,N\nB,5,kN\n"
    table, column = opened(text, "load", where=(("Lot", ("A",)),))
    assert table.unit(column, "N", ("force",)) == ("force", 1)
    table, column = opened(text, "load", where=(("Lot", ("B",)),))
    assert refusal(lambda: table.unit(column, "N", ("force",))).code == "table.units-disagree"


@pytest.mark.parametrize(("lot", "given", "code"), [("A", "N", ""), ("B", "N", "units-disagree"), ("A", None, "")])
def test_a_number_format_must_agree_in_the_chosen_rows(lot, given, code):
    book = openpyxl.Workbook()
    for row in (["Lot", "load"], ["A", 5000], ["B", 5]):
        book.active.append(row)
    book.active["B2"].number_format, book.active["B3"].number_format = '0 "N"', '0.0 "kN"'
    book.save("t.xlsx")
    files = Files()
    table = open_table(files, Request(files.source("t.xlsx"), where=(("Lot", (lot,)),)), "load")
    if code:
        assert refusal(lambda: table.unit(1, given, ("force",))).code == f"table.{code}"
    else:
        assert table.unit(1, given, ("force",)) == ("force", 1)


def test_a_ton_of_unstated_size_in_a_heading_is_no_remark():
    table, column = opened("No,load (force_ton)\n1,5\n", "load")
    assert refusal(lambda: table.unit(column, "N", ("force",))).code == "unit.wrong-dimension"
