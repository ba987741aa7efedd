"""Text files and workbooks as rows of cells. All the data are made up."""

import io
import zipfile

import openpyxl
import pytest

from cvcheck.base import limits
from cvcheck.base.files import Files, Source
from cvcheck.base.problems import InputError
from cvcheck.tables.body import DOUBTFUL, decimal_for
from cvcheck.tables.cells import Merge, Row
from cvcheck.tables.grids import read_grids


@pytest.fixture
def grids(tmp_path):
    def read(content):
        path = tmp_path / "table"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return read_grids(Files(str(tmp_path)), Source(str(path), path.name, str(tmp_path)))

    return read


def cells(grid):
    return [row.cells for row in grid.rows()]


def workbook(rows, merges=(), edits=()):
    """A workbook as a script writes it, with some replacements made in its XML."""
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    for merge in merges:
        book.active.merge_cells(merge)
    saved, edited = io.BytesIO(), io.BytesIO()
    book.save(saved)
    with zipfile.ZipFile(saved) as old, zipfile.ZipFile(edited, "w") as new:
        for name in old.namelist():
            text = old.read(name).decode().replace("<v />", "<v></v>").replace("<v/>", "<v></v>")
            for before, after in edits:
                text = text.replace(before, after)
            new.writestr(name, text)
    return edited.getvalue()


@pytest.mark.parametrize(
    ("head", "expected"),
    [
        ("time load", ["time", "load"]),
        ("time (s) load [kN]", ["time (s)", "load [kN]"]),
        ("(s) (deg C)", ["(s)", "(deg C)"]),
        ('"run time" "peak load"', ["run time", "peak load"]),
        ("  run time    peak load", ["run time", "peak load"]),
    ],
)
def test_runs_of_spaces_part_columns(grids, head, expected):
    first = grids(f"{head}\n  0.0    1.5 \n  0.1   -2.5\n")[0]
    assert cells(first) == [expected, ["0.0", "1.5"], ["0.1", "-2.5"]]


@pytest.mark.parametrize("text", ["strength (MPa)\n20.5\n21\n", "force (N)\n12 500\n13 100\n"])
def test_a_single_column_with_spaces_stays_one_column(grids, text):
    assert cells(grids(text)[0]) == [[line] for line in text.splitlines()]


def test_the_heading_of_a_single_column_is_never_split(grids):
    assert [grid.delimiter for grid in grids("cycles x1000\n20\n21\n")] == [""]


def test_merged_cells_are_filled_and_listed(grids):
    (sheet,) = grids(workbook([["lot", "load", None], ["A", 1, 2], [None, 3, 4]], ["A2:A3", "B1:C1"]))
    assert cells(sheet) == [["lot", "load", "load"], ["A", 1, 2], ["A", 3, 4]]
    assert set(sheet.merged) == {Merge(2, 3, 0, 0), Merge(1, 1, 1, 2)}


def test_a_merge_is_filled_only_as_far_as_the_sheet_is_used(grids):
    (sheet,) = grids(workbook([[1, 2], ["A"]], ["A2:B2"], [('ref="A2:B2"', 'ref="A2:XFD1048576"')]))
    assert cells(sheet) == [[1, 2], ["A", "A"]]


def test_filled_cells_count_towards_the_limit(grids, monkeypatch):
    monkeypatch.setattr(limits, "WORKBOOK_CELLS", 5000)
    rows = [["x"] * 100, *[[1]] * 100]
    with pytest.raises(InputError) as raised:
        grids(workbook(rows, ["A2:B2"], [('ref="A2:B2"', 'ref="A2:CV101"')]))
    assert raised.value.problems[0].code == "table.too-large"


def test_strict_workbooks_are_read(grids):
    edits = [
        (f"http://schemas.openxmlformats.org/{part}/2006/", f"http://purl.oclc.org/ooxml/{part}/")
        for part in ("spreadsheetml", "officeDocument")
    ]
    (sheet,) = grids(workbook([["load"], [], [2.5]], edits=edits))
    assert cells(sheet) == [["load"], [], [2.5]]


@pytest.mark.parametrize(
    ("rows", "delimiter", "counts", "expected"),
    [
        ([["75", "900.000"], ["80", "950.000"]], ",", True, None),
        ([["75.5", "900.000"], ["80", "1.2e6"]], ",", True, None),
        ([["75", "12.500"], ["80", "0.500"]], ",", True, "point"),
        ([["75", "900,000"]], "\t", True, "point"),
        ([["75,5", "900,000"]], ";", True, None),
        ([["A", "6.375"]], ",", False, "point"),
        ([["A", "6.375"]], ";", False, None),
        ([["A", "6.375"], ["B", "6,5"]], "\t", False, None),
        ([["A", "6,375"]], ";", False, "comma"),
        ([["A", "6,375"], ["B", "6,5"]], "\t", False, "comma"),
        ([["1.1", "6,375"]], ",", False, None),
        ([["A", "6,375", "0.5"]], ",", False, "point"),
    ],
)
def test_a_doubtful_mark_is_read_only_as_the_table_proves(rows, delimiter, counts, expected):
    sample = [Row(number, row) for number, row in enumerate(rows, 2)]
    mark = DOUBTFUL.search(rows[0][1])[1]
    assert decimal_for(mark, 1, sample, delimiter, counts=counts) == expected
