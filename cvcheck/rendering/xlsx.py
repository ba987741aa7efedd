"""Writing a workbook: the same bytes every time, and users' text stays text."""

import io
from collections.abc import Iterable
from datetime import date, datetime, time
from typing import Any

from cvcheck.base.display import width_of

Worksheet = Any
Format = Any
"""XlsxWriter's classes, which have no type annotations."""
CellValue = float | bool | str
"""'' is an empty cell."""

# Excel's limits.
MOST_ROWS, MOST_COLUMNS = 1_048_576, 16_384
LONGEST_LIST = 255
"""The characters of a drop-down list that holds its own choices."""
_LONGEST_TEXT = 32_767
_EARLIEST = date(1980, 1, 1)
_A4 = 9


class Book:
    """A workbook that is being written. It says that it was made on `day`, and holds no time of day."""

    def __init__(self, day: date = _EARLIEST, *, font: str = "Calibri", author: str = "") -> None:
        import xlsxwriter  # slow to load, and a checklist or a starter need not be a workbook

        self._stream = io.BytesIO()
        options = {"in_memory": True, "default_format_properties": {"font_name": font, "font_size": 11}}
        self._workbook = xlsxwriter.Workbook(self._stream, options)
        self._workbook.set_properties({"created": datetime.combine(max(day, _EARLIEST), time()), "author": author})
        self._styles: dict[frozenset[tuple[str, object]], Format] = {}

    def style(self, **properties: object) -> Format:
        """The one format that has these properties, by XlsxWriter's names for them."""
        key = frozenset(properties.items())
        if key not in self._styles:
            self._styles[key] = self._workbook.add_format(properties)
        return self._styles[key]

    def sheet(self, name: str) -> Worksheet:
        """Add a sheet that prints across A4."""
        sheet = self._workbook.add_worksheet(name)
        sheet.set_paper(_A4)
        sheet.set_landscape()
        return sheet

    def hidden_sheet(self, name: str) -> Worksheet:
        sheet = self._workbook.add_worksheet(name)
        sheet.hide()
        return sheet

    def finish(self) -> bytes:
        self._workbook.close()
        return self._stream.getvalue()


def write_cell(sheet: Worksheet, row: int, column: int, value: CellValue | date, style: Format = None) -> None:
    """Text is never taken for a formula, a link or a number. Rows and columns count from 0."""
    if value == "":
        sheet.write_blank(row, column, None, style)
    elif isinstance(value, str):
        is_markup = value.startswith("<r>")  # XlsxWriter would copy it into the file as XML
        sheet.write_string(row, column, ("\u200b" + value if is_markup else value)[:_LONGEST_TEXT], style)
    elif isinstance(value, bool):
        sheet.write_boolean(row, column, value, style)
    elif isinstance(value, date):
        sheet.write_datetime(row, column, value, style)
    else:
        sheet.write_number(row, column, value, style)


def column_width(values: Iterable[CellValue], least: int, most: int) -> int:
    """A width, in digits, that shows the longest of the values."""
    longest = max((width_of(str(value)) for value in values), default=0)
    return max(least, min(longest + 3, most))
