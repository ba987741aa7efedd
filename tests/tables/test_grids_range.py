"""`range`: the table is these cells and no others. Every table here is made up."""

import pytest

import cvcheck
from cvcheck.base.problems import UnreadableError
from cvcheck.tables.grids import read_range
from tests.helpers import BONDED, bonded, checked, refused, write
from tests.tables.opened import left_out, opened, refusal, values

ROWS = [
    ["Report"],
    ["", "No", "Force", "", "Force"],
    ["", 1, 61, "", 5],
    ["", 2, 62, "", 6],
    [],
    ["", 1, "Force"],
    ["", 1, 9],
]


def as_text(delimiter=",", start=""):
    return start + "".join(delimiter.join(map(str, row)) + "\n" for row in ROWS)


@pytest.mark.parametrize(
    ("content", "line"),
    [
        (ROWS, 3),
        (as_text(), 3),
        (as_text("\t"), 3),
        (as_text(";", "sep=;\n"), 4),
        (as_text().replace("Report", '"A title\nof two lines"'), 4),
    ],
)
def test_rows_count_as_in_excel(content, line):
    table, column = opened(content, "Force", range="B2:C4")
    assert values(table, column) == [61, 62]
    assert (table.at(line, column).column, table.layout.header + 1, table.reading().columns[1].number) == (3, line, 3)


@pytest.mark.parametrize(
    ("cells", "expected"), [("$b$6:$c", [9]), ("E2:E4", [5, 6]), ("Ｂ２：Ｃ３", [61]), ("6:7", [9])]
)
def test_ways_to_write_one(cells, expected):
    assert values(*opened(as_text(), "Force", range=cells)) == expected


@pytest.mark.parametrize("cells", ["A2", "C2:A8", "A8:C2", "A2:C2", "A0:C8", "Sheet1!A2:C8", "A2:8", ":"])
def test_what_is_no_range(cells):
    with pytest.raises(UnreadableError):
        read_range(cells)


def test_the_headings_must_be_in_its_first_row():
    problem = refusal(lambda: opened(as_text(), "Force", range="A1:C4"))
    assert (problem.code, "'Report'" in problem.remedy) == ("table.not-in-range", True)


def test_rows_that_run_on_below_it_are_named():
    table, column = opened(as_text(), "Force", range="B2:C3")
    values(table, column)
    assert left_out(table) == {("below the range", True): (4,)}


def test_it_does_not_hide_a_number_that_a_comma_has_split():
    table, column = opened("No,Force\n1,61\n2,6,2\n", "Force", range="A1:B")
    assert refusal(lambda: values(table, column)).code == "table.too-many-cells"


def test_a_refusal_offers_the_range_that_reads_the_table():
    text = "No,CH1,Unit\n1,4,V\n\nSettings,off\nNo,Time,CH1\n1,0.1,5\n"
    remedy = refusal(lambda: values(*opened(text, "CH1"))).remedy
    assert all(words in remedy for words in ("'Settings | off'", "range: A1:C2", "range: A5:C"))
    assert values(*opened(text, "CH1", range="A5:C")) == [5]


def test_one_bad_cell_draws_no_advice_to_cut_the_table_short():
    assert "range" not in refusal(lambda: values(*opened("No,x\n1,4\n2,slipped\n3,5\n", "x"))).remedy


def test_a_schedule_within_a_sheet():
    write("s.csv", "Title\n,id,load.force (N),,id\n,A,200,,other\n,B,heavy\n\n,Total,1\n")
    keys = {**BONDED, "id": None, "loads": None, "load.name": "W", "load.type": "static"}
    defaults = ", ".join(f"{key}: {value}" for key, value in keys.items() if value)
    result = cvcheck.check(
        write("j.yaml", f"cvcheck: 1\nschedule: {{file: s.csv, range: B2:C4, defaults: {{{defaults}}}}}")
    )
    assert ([each.id for each in result.joints], [each.location[1:3] for each in result.problems]) == (["A"], [(4, 3)])


def test_specimens_side_by_side():
    write(
        "c.csv", "t,Force,t,Force,t,Force\ns,N,s,kN,s,N\n0,0,0,0,0,0\n1,1900,1,1.0,1,900\n,,2,2.0,2,1500\n,,,,3,2100\n"
    )
    tests = "{{tests: {{curves: [c.csv], column: Force, area: 100 mm2{}}}, cohesive_failure: 90 %}}".format
    assert checked(bonded(strength=tests(", each_column: true"))).values["mean_strength"] == pytest.approx(20)
    assert "each_column" in refused(bonded(strength=tests(""))).remedy
