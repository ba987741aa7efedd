"""Writing a starter workbook."""

import io
import math
import unicodedata
from collections.abc import Iterable, Sequence

from xlsxwriter import Workbook
from xlsxwriter.format import Format
from xlsxwriter.utility import xl_range_abs
from xlsxwriter.worksheet import Worksheet

from cvcheck.base.language import localise, say
from cvcheck.model.extension import CHOICES_SHEET
from cvcheck.specifications.starters import Entry, Form, Grid, StarterSheets, Value

_FONTS = {"en": "Calibri", "ja": "Yu Gothic"}
_LAST_ROW = 1_048_575
_A4 = 9
_COLUMNS_ON_A_PAGE = 14
# Excel's limits, in characters.
_LONGEST_PROMPT_TITLE = 32
_LONGEST_PROMPT = 255
_LONGEST_INLINE_LIST = 255


def starter_workbook(sheets: StarterSheets, language: str) -> bytes:
    stream = io.BytesIO()
    options = {"in_memory": True, "default_format_properties": {"font_name": _FONTS[language], "font_size": 11}}
    with Workbook(stream, options) as book:
        writer = _Writer(book, language)
        writer.form(sheets.project)
        writer.schedule(sheets.schedule_name, sheets.columns)
        for sheet in sheets.data:
            if isinstance(sheet, Form):
                writer.form(sheet)
            else:
                writer.grid(sheet)
        writer.grid(sheets.key_list)
        writer.long_lists()
    return stream.getvalue()


class _Writer:
    def __init__(self, book: Workbook, language: str) -> None:
        self.book, self.language = book, language
        self.lists: list[Sequence[str]] = []
        heading = {"bold": True, "text_wrap": True, "valign": "vcenter", "border": 1, "border_color": "#A6A6A6"}
        self.heading = book.add_format({**heading, "bg_color": "#DDEBF7"})
        self.load_heading = book.add_format({**heading, "bg_color": "#E2EFDA"})
        self.text = book.add_format({"num_format": "@"})  # or Excel makes 010 a number, and 1-2 a date
        self.wrapped = book.add_format({"text_wrap": True, "valign": "top"})
        self.help = book.add_format({"text_wrap": True, "valign": "top", "font_color": "#595959"})
        self.advice = book.add_format({"font_color": "#9C3400"})
        box = {"border": 1, "border_color": "#A6A6A6", "bg_color": "#FFFBE6", "align": "left", "valign": "top"}
        self.number_box = book.add_format(box)
        self.text_box = book.add_format({**box, "num_format": "@"})

    def form(self, form: Form) -> None:
        sheet = self._sheet(form.name)
        sheet.set_column(0, 0, _width((entry.label for entry in form.entries), 24, 44))
        sheet.set_column(1, 1, 34)
        sheet.set_column(2, 2, _width((entry.title for entry in form.entries), 16, 44))
        sheet.set_column(3, 3, 90)
        for row, entry in enumerate(form.entries):
            sheet.write_string(row, 0, entry.label, self.wrapped)
            _put(sheet, row, 1, entry.values[0], self.number_box if entry.key.kind else self.text_box)
            _put(sheet, row, 2, entry.title, self.wrapped)
            _put(sheet, row, 3, entry.help, self.help)
            if entry.choices:
                sheet.data_validation(row, 1, row, 1, self._validation(entry))
        for row, line in enumerate(form.advice, len(form.entries) + 1):
            sheet.write_string(row, 0, f"# {line}", self.advice)

    def schedule(self, name: str, columns: Sequence[Entry]) -> None:
        sheet = self._sheet(name)
        sheet.freeze_panes(1, 1)
        sheet.repeat_rows(0)
        sheet.repeat_columns(0)
        sheet.fit_to_pages(math.ceil(len(columns) / _COLUMNS_ON_A_PAGE), 0)
        sheet.set_row(0, 54)
        for column, entry in enumerate(columns):
            style = None if entry.key.kind else self.text
            in_two_lines = min(max(_length(entry.label) // 2 + 4, 10), 22)
            longest_word = max(map(len, entry.label.split()))
            width = _width([*entry.values, *entry.choices], max(in_two_lines, longest_word + 2), 36)
            sheet.set_column(column, column, width, style)
            sheet.write_string(0, column, entry.label, self.load_heading if entry.key.is_of_load else self.heading)
            sheet.write_comment(0, column, f"{entry.key.path}\n{entry.help}", {"x_scale": 2.4, "y_scale": 1.4})
            sheet.data_validation(1, column, _LAST_ROW, column, self._validation(entry))
            for row, value in enumerate(entry.values, 1):
                if value != "":
                    _put(sheet, row, column, value, style)

    def grid(self, grid: Grid) -> None:
        sheet = self._sheet(grid.name)
        sheet.freeze_panes(1, 0)
        sheet.repeat_rows(0)
        for column, heading in enumerate(grid.headings):
            sheet.set_column(column, column, _width([heading, *(row[column] for row in grid.rows)], 10, 100))
            sheet.write_string(0, column, heading, self.heading)
        for row, values in enumerate(grid.rows, 1):
            for column, value in enumerate(values):
                _put(sheet, row, column, value, self.wrapped)

    def long_lists(self) -> None:
        """The choices that do not fit in a drop-down list's own text, a list to a row."""
        if self.lists:
            sheet = self.book.add_worksheet(CHOICES_SHEET)
            sheet.hide()
            for row, choices in enumerate(self.lists):
                for column, choice in enumerate(choices):
                    sheet.write_string(row, column, choice)

    def _sheet(self, name: str) -> Worksheet:
        sheet = self.book.add_worksheet(name)
        sheet.set_landscape()
        sheet.set_paper(_A4)
        sheet.fit_to_pages(1, 0)
        return sheet

    def _validation(self, entry: Entry) -> dict[str, object]:
        prompt = {
            "input_title": (entry.title or entry.key.path)[:_LONGEST_PROMPT_TITLE],
            "input_message": (entry.help or entry.key.path)[:_LONGEST_PROMPT],
        }
        if not entry.choices or entry.key.is_list:
            return {"validate": "any", **prompt}
        refusal = localise(say("Choose a value from the list."), self.language)
        return {"validate": "list", "source": self._source(entry.choices), "error_message": refusal, **prompt}

    def _source(self, choices: Sequence[str]) -> list[str] | str:
        is_plain = not any(mark in choice for choice in choices for mark in ',"=')
        if is_plain and len(",".join(choices)) <= _LONGEST_INLINE_LIST:
            return list(choices)
        row = len(self.lists)
        self.lists.append(choices)
        return f"={CHOICES_SHEET}!{xl_range_abs(row, 0, row, len(choices) - 1)}"


def _put(sheet: Worksheet, row: int, column: int, value: Value, style: Format | None) -> None:
    """Text stays text, whatever it starts with."""
    if value == "":
        sheet.write_blank(row, column, None, style)
    elif isinstance(value, str):
        sheet.write_string(row, column, value, style)
    else:
        sheet.write_number(row, column, value, style)


def _length(value: Value) -> int:
    """In the widths of a digit. A Japanese character takes two."""
    return sum(2 if unicodedata.east_asian_width(character) in "WF" else 1 for character in str(value))


def _width(values: Iterable[Value], least: int, most: int) -> int:
    return max(least, min(max(map(_length, values), default=0) + 3, most))
