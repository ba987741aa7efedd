"""The checklist as a workbook, in which the reviewer answers."""

import io
import math
import unicodedata
import zipfile
from collections.abc import Iterable, Mapping, Sequence
from datetime import date, datetime, time
from typing import TypeVar

from openpyxl import Workbook
from openpyxl.styles import Alignment, Border, Font, PatternFill, Side
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.datavalidation import DataValidation
from openpyxl.worksheet.worksheet import Worksheet
from openpyxl.writer.excel import ExcelWriter

from cvcheck.base.display import visible
from cvcheck.base.language import Text, localise, say, status_word
from cvcheck.formulas.typeset import SIGNS
from cvcheck.model.results import JOINT, PROJECT, RESULTS, SYSTEM, Subject
from cvcheck.model.runs import Result
from cvcheck.specifications.review import HEADINGS, SHEET, Record
from cvcheck.submission.archive import write_zip
from cvcheck.submission.checklist_content import (
    AUTOMATIC,
    MANUAL,
    TITLE,
    ItemRow,
    ItemRows,
    Names,
    automatic_checks,
    overview,
)

Content = Text | float | date | None
Meaning = TypeVar("Meaning")
_SHEETS = {"summary": say("Summary"), "questions": MANUAL, "earlier": say("Earlier answers"), "checks": AUTOMATIC}
_WIDTHS = {
    "subject": 26,
    "item": 22,
    "wording": 46,
    "joints": 34,
    "reviewed": 14,
    "by": 18,
    "comment": 30,
    "remark": 44,
}
_ANSWER_COLUMNS = ("result", "by", "date", "comment")
_SPARE_ROWS, _ROWS_WITH_LISTS = 5, 500
_LINE_POINTS, _MOST_LINES = 16, 24
_WRAPPED, _BOLD = Alignment(wrap_text=True, vertical="top"), Font(name="Calibri", size=11, bold=True)
_TO_FILL, _RULED = PatternFill("solid", fgColor="FFF8DC"), Border(bottom=Side("thin", color="BBBBBB"))
_HOW_TO_ANSWER = [
    say("On the sheet '{sheet}', fill in the shaded cells: the result, who gave it, and the date.", sheet=MANUAL),
    say("To answer for one joint or for the whole project, use an empty row below the questions."),
    say("The answers count when 'review_file' in the specification or the project file names this workbook."),
    say("After a joint changes, write the checklist again, and answer the questions that are open again."),
]


def to_workbook(result: Result, items: ItemRows, language: str) -> bytes:
    """Values and limits are numbers, and dates are dates. All else is text, and never a formula."""
    book = Workbook()
    book.remove(book.worksheets[0])
    writer = _Writer(book, language)
    summary: list[Sequence[Content]] = [[TITLE], *overview(result), []]
    summary += [[say("How to answer") if text is _HOW_TO_ANSWER[0] else "", text] for text in _HOW_TO_ANSWER]
    writer.sheet("summary", summary, (32, 90))
    writer.manual_items(items)
    checks = writer.sheet("checks", _check_rows(result), (14, 44, 30, 12, 9, 12, 8, 12, 60))
    checks.auto_filter.ref = checks.dimensions
    writer.hidden_record()
    book.properties.creator = "cvcheck"
    book.properties.created = book.properties.modified = datetime.combine(result.date, time())
    # Workbook.save would stamp the time of day, in the properties and on each member.
    ExcelWriter(book, zipfile.ZipFile(stream := io.BytesIO(), "w")).save()
    with zipfile.ZipFile(stream) as archive:
        return write_zip({name: archive.read(name) for name in archive.namelist()}, result.date)


def _check_rows(result: Result) -> list[Sequence[Content]]:
    headings = [say("Joint"), say("Check"), say("Rule"), say("Value"), say("Must be"), say("Limit"), say("Unit")]
    rows: list[Sequence[Content]] = [[*headings, say("Status"), say("Remark")]]
    names = Names(result)
    for each in automatic_checks(result):
        for check, title, remark in each.checks:
            unit = check.definition.unit
            scale = 100 if unit == "%" else 1
            value, limit = (None if number is None else number * scale for number in (check.value, check.limit))
            sign = "" if value is None or limit is None else SIGNS[check.relation]
            name, status = names.one(each.joint), status_word(check.status)
            rows.append([name, title, check.rule, value, sign, limit, unit, status, remark])
    return rows


def _lines(value: object, width: int) -> int:
    """About how many lines a cell's text takes. A Japanese character is as wide as two digits."""
    if not isinstance(value, str):
        return 1
    lengths = (sum(1 + (unicodedata.east_asian_width(each) in "WF") for each in line) for line in value.split("\n"))
    return sum(max(1, math.ceil(1.15 * length / width)) for length in lengths)


class _Writer:
    """Fills a workbook, and keeps the record by which it is read back."""

    def __init__(self, book: Workbook, language: str) -> None:
        self._book, self._language = book, language
        self._columns = [name for name in HEADINGS if name != "item" or language == "en"]  # ids are English words
        self._record = Record(
            headings={self._text(HEADINGS[name]): name for name in self._columns},
            results={self._text(status_word(name)): name for name in RESULTS},
        )

    def _text(self, content: object) -> str:
        return visible(localise(content, self._language), keep="\n").strip()

    def _label(self, text: Text, meaning: Meaning, labels: dict[str, Meaning]) -> str:
        """The text that stands for `meaning` in a cell. It is numbered if it already stands for something else."""
        plain = label = self._text(text)
        number = 1
        while labels.setdefault(label, meaning) != meaning:
            number += 1
            label = f"{plain} ({number})"
        return label

    def _fill(self, page: Worksheet, rows: Iterable[Sequence[Content]]) -> None:
        for number, row in enumerate(rows, 1):
            for column, content in enumerate(row, 1):
                cell = page.cell(number, column)
                cell.alignment = _WRAPPED
                if number == 1:
                    cell.font = _BOLD
                if isinstance(content, date) or (isinstance(content, int | float) and math.isfinite(content)):
                    cell.value = content
                elif content and (text := self._text(content)):
                    cell.value = text
                    cell.data_type, cell.quotePrefix = "s", True  # or openpyxl would take =... for a formula

    def sheet(self, role: str, rows: Iterable[Sequence[Content]], widths: Sequence[int]) -> Worksheet:
        page: Worksheet = self._book.create_sheet(self._label(_SHEETS[role], role, self._record.sheets))
        self._fill(page, rows)
        for column, width in enumerate(widths, 1):
            page.column_dimensions[get_column_letter(column)].width = width
        for number, cells in enumerate(page.iter_rows(values_only=True), 1):
            lines = max(map(_lines, cells, widths))
            if lines > 1:  # not every spreadsheet program fits the rows when it opens a file
                page.row_dimensions[number].height = min(lines, _MOST_LINES) * _LINE_POINTS
        page.freeze_panes, page.print_title_rows = "A2", "1:1"
        page.page_setup.orientation, page.page_setup.paperSize = "landscape", page.PAPERSIZE_A4
        page.page_setup.fitToPage, page.page_setup.fitToHeight = True, 0
        return page

    def manual_items(self, items: ItemRows) -> None:
        record, current = self._record, items.current
        record.current, record.snapshots[current.key] = current.key, current
        for name, wording in items.wordings.items():
            self._label(wording, name, record.items)
        systems = dict.fromkeys(state.system for same_id in current.joints.values() for state in same_id)
        subjects = [Subject(PROJECT), *(Subject(SYSTEM, name) for name in systems if name)]
        for subject in (*subjects, *(Subject(JOINT, name) for name in current.joints)):
            self._label(subject.label, subject, record.subjects)
        wordings_offered, subjects_offered = len(record.items), len(record.subjects)
        page = self._answers("questions", items.asked, _SPARE_ROWS)
        if items.earlier:
            self._answers("earlier", items.earlier, 0)
        # The record lists the items from its second row, and then the subjects.
        first_subject = 2 + len(record.items)
        if wordings_offered:
            self._offer(page, "wording", f"'{SHEET}'!$B$2:$B${1 + wordings_offered}")
        self._offer(page, "subject", f"'{SHEET}'!$B${first_subject}:$B${first_subject + subjects_offered - 1}")

    def _answers(self, role: str, rows: list[ItemRow], spare: int) -> Worksheet:
        table: list[Sequence[Content]] = [[HEADINGS[name] for name in self._columns]]
        table += [[cells[name] for name in self._columns] for cells in map(self._cells, rows)]
        table += [[None] * len(self._columns)] * spare
        page = self.sheet(role, table, [_WIDTHS.get(name, 12) for name in self._columns])
        for number, cells in enumerate(page.iter_rows(min_row=2)):
            for name, cell in zip(self._columns, cells, strict=True):
                cell.border = _RULED
                is_to_choose = number >= len(rows) and name in ("subject", "wording")
                if name in _ANSWER_COLUMNS or is_to_choose:
                    cell.number_format = "yyyy-mm-dd" if name == "date" else "@"  # what is typed stays text
                    if role == "questions":
                        cell.fill = _TO_FILL
        page.column_dimensions[self._letter("reviewed")].hidden = True  # between others, so that sorting moves it
        page.auto_filter.ref = page.dimensions
        self._offer(page, "result", '"' + ",".join(self._record.results) + '"')
        return page

    def _cells(self, row: ItemRow) -> Mapping[str, Content]:
        if row.reviewed.joints:
            self._record.snapshots[row.reviewed.key] = row.reviewed
        answer = row.answer
        return {
            "subject": self._label(row.subject.label, row.subject, self._record.subjects),
            "item": row.item,
            "wording": self._label(row.wording, row.item, self._record.items),
            "joints": row.joints,
            "reviewed": row.reviewed.key,
            "result": status_word(answer.result) if answer else None,
            "by": answer.by if answer else None,
            "date": date.fromisoformat(answer.date) if answer else None,
            "comment": answer.comment if answer else None,
            "status": row.status,
            "remark": row.remark,
        }

    def _letter(self, column: str) -> str:
        return get_column_letter(self._columns.index(column) + 1)

    def _offer(self, page: Worksheet, column: str, choices: str) -> None:
        """Give a column a drop-down list."""
        validation = DataValidation(type="list", formula1=choices, allow_blank=True)
        validation.add(f"{self._letter(column)}2:{self._letter(column)}{page.max_row + _ROWS_WITH_LISTS}")
        page.add_data_validation(validation)

    def hidden_record(self) -> None:
        page = self._book.create_sheet(SHEET)
        page.sheet_state = "hidden"
        self._fill(page, self._record.rows())
