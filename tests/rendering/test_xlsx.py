"""The writer that every workbook goes through."""

import io
import zipfile
from datetime import date, datetime

import openpyxl
import pytest

from cvcheck.rendering.xlsx import Book, column_width, write_cell


def written(value):
    book = Book(date(2027, 1, 15))
    write_cell(book.sheet("A"), 0, 0, value, book.style(num_format="yyyy-mm-dd" if isinstance(value, date) else "@"))
    return book.finish()


def cell_of(value):
    return openpyxl.load_workbook(io.BytesIO(written(value)))["A"]["A1"]


@pytest.mark.parametrize("text", ["=1+1", "{=1+1}", "010", "https://example.com", "a <b> & c"])
def test_text_stays_text(text):
    cell = cell_of(text)
    assert (cell.value, cell.data_type, cell.hyperlink) == (text, "s", None)


def test_text_that_looks_like_the_markup_of_a_cell_is_shown_whole():
    assert cell_of("<r><t>pass</t></r>").value == "\u200b<r><t>pass</t></r>"


def test_other_values_keep_their_types():
    values = [cell_of(each).value for each in (0, 1.5, True, date(2026, 3, 4), "")]
    assert values == [0, 1.5, True, datetime(2026, 3, 4), None]


def test_a_text_is_cut_to_what_a_cell_holds():
    assert len(cell_of("a" * 40_000).value) == 32_767


def test_the_bytes_hold_no_time_of_day():
    assert written("a") == written("a")
    assert zipfile.ZipFile(io.BytesIO(written("a"))).read("docProps/core.xml").count(b"2027-01-15T00:00:00Z") == 2


def test_a_column_is_as_wide_as_its_longest_value_within_bounds():
    assert [column_width(values, 5, 12) for values in ([], ["継手番号", 1.5], ["a" * 50])] == [5, 11, 12]
