"""The workbook's sheets and formats, and writing a cell so that text stays text."""

import re
import unicodedata
from typing import Any

from cvcheck.base.display import visible
from cvcheck.base.language import Text
from cvcheck.rendering.workbook.cells import Look, Words
from cvcheck.rendering.workbook.saved import CellValue

Worksheet = Any
Format = Any
"""XlsxWriter's classes, which have no type annotations."""

WORDS = "General;General;General;@"
"""The format of a cell for words, which shrink to fit it."""
ROUNDED = "[>=1000000]0.000E+00;[>=0.01]0.0###;0.000E+00"
"""For a positive result."""
_LONGEST_NAME, _LONGEST_TEXT, _A4 = 31, 32_000, 9
_LINE_HEIGHT, _TALLEST = 15, 400
_LINES = {"border": 1, "border_color": "#BFBFBF", "valign": "vcenter"}
_LOOKS: dict[Look, dict[str, object]] = {
    Look.INPUT: {"font_color": "#0000C0", "bg_color": "#FFF9DB"},
    Look.FORMULA: {},
    Look.FIXED: {"italic": True, "bg_color": "#E7E7E7"},
}
_ALARMS = {"fail": "#FFC7CE", "error": "#FFC7CE", "stale": "#FFD699", "warn": "#FFEB9C", "waived": "#DDEBF7"}


class Book:
    def __init__(self, workbook: Any, words: Words) -> None:
        self._workbook, self.words = workbook, words
        self._formats: dict[tuple[Look, str], Format] = {}
        self.title = workbook.add_format({"bold": True, "font_size": 14})
        self.subtitle = workbook.add_format({"bold": True, "font_size": 12})
        heading = {**_LINES, "text_wrap": True, "bg_color": "#DCE6F1"}
        self.heading = workbook.add_format({**heading, "bold": True, "align": "center"})
        self.subheading = workbook.add_format({**heading, "font_size": 9, "align": "center"})
        self.label = workbook.add_format({**_LINES, "text_wrap": True})
        self._alarms = {status: workbook.add_format({"bg_color": colour}) for status, colour in _ALARMS.items()}
        self.infinity = workbook.add_format({"num_format": '"∞";"−∞"'})

    def format(self, look: Look, digits: str = WORDS) -> Format:
        if (look, digits) not in self._formats:
            style = {**_LINES, **_LOOKS[look], "num_format": digits, "align": "center"}
            style["shrink"] = digits == WORDS
            self._formats[look, digits] = self._workbook.add_format(style)
        return self._formats[look, digits]

    def sheet(self, name: str) -> Worksheet:
        sheet = self._workbook.add_worksheet(name)
        sheet.set_paper(_A4)
        sheet.set_landscape()
        sheet.set_margins(0.4, 0.4, 0.5, 0.7)
        sheet.set_footer("&L&A&R&P / &N")
        sheet.hide_gridlines(2)
        return sheet

    def say(self, sheet: Worksheet, row: int, column: int, text: Text, style: Format) -> None:
        write_value(sheet, row, column, visible(self.words.text(text), keep="\n"), style)

    def colour_statuses(self, sheet: Worksheet, top: int, left: int, bottom: int, right: int) -> None:
        for status, style in self._alarms.items():
            rule = {"type": "cell", "criteria": "==", "value": self.words.code(status), "format": style}
            sheet.conditional_format(top, left, bottom, right, rule)


def sheet_name(number: int, label: str, material_class: str) -> str:
    """The number keeps the names of different classes apart, however they are cut."""
    name = re.sub(r"[^\w .-]", "_", f"{number} {label} {material_class}", flags=re.UNICODE)
    return name.encode("utf-16-le")[: 2 * _LONGEST_NAME].decode("utf-16-le", "ignore").strip()


def write_value(sheet: Worksheet, row: int, column: int, value: CellValue, style: Format) -> None:
    if isinstance(value, bool):
        sheet.write_boolean(row, column, value, style)
    elif not isinstance(value, str):
        sheet.write_number(row, column, value, style)
    elif not value:
        sheet.write_blank(row, column, None, style)
    else:
        is_markup = value.startswith("<r>")  # XlsxWriter would copy it into the file as XML
        sheet.write_string(row, column, ("\u200b" if is_markup else "") + value[:_LONGEST_TEXT], style)


def height_of(text: str, width: int) -> int:
    lengths = (sum(1 + (unicodedata.east_asian_width(each) in "WF") for each in line) for line in text.split("\n"))
    return min(2 + _LINE_HEIGHT * sum(1 + length // width for length in lengths), _TALLEST)


def digits_of(unit: str, kind: str = "number") -> str:
    if kind != "number":
        return {"date": "yyyy-mm-dd", "flag": '"TRUE";"TRUE";"FALSE"', "text": WORDS}[kind]
    return "0.0##%" if unit == "%" else "General"
