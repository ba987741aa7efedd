"""Writing the design-review checklist as Markdown, a PDF or a workbook. `checklist_content` has what it says."""

import math
import os
from collections.abc import Callable, Mapping, Sequence
from datetime import date
from typing import NamedTuple, TypeVar

from cvcheck.base import limits
from cvcheck.base.display import markdown, markdown_table, visible, width_of
from cvcheck.base.files import Source, read_bytes
from cvcheck.base.language import Text, join, localise, say, status_word
from cvcheck.base.output import expect_suffix, replace_file
from cvcheck.base.problems import InputError, Location, fault
from cvcheck.formulas.typeset import SIGNS
from cvcheck.model.results import JOINT, PROJECT, RESULTS, SYSTEM, Entry, Question, ReviewBook, Subject, questions
from cvcheck.model.runs import Result, expect_verdict, named_from_job
from cvcheck.rendering.report import Detail, expect_detail
from cvcheck.rendering.report.page import Page, render_page
from cvcheck.rendering.xlsx import Book, CellValue, Worksheet, write_cell
from cvcheck.specifications.review import HEADINGS, SHEET, Record, read_review_book
from cvcheck.submission import checklist_content as content
from cvcheck.submission.checklist_content import ItemRows

_FINDINGS = say("Failures, warnings and waivers")
_CHECK_HEADINGS = [say("Check"), say("Rule"), say("Value"), say("Limit"), say("Status"), say("Remark")]
_JOINT_HEADINGS = [say("Joint"), say("Governing check"), say("Value"), say("Limit"), say("Verdict")]
_ITEM_HEADINGS = [say("To confirm"), say("Result"), say("By"), say("Date"), say("Comment")]
_SHEETS = {
    "summary": say("Summary"),
    "questions": content.MANUAL,
    "earlier": say("Earlier answers"),
    "checks": content.AUTOMATIC,
}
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
_TO_FILL = "#FFF8DC"
_RULED: Mapping[str, object] = {"bottom": 1, "bottom_color": "#BBBBBB"}
_HOW_TO_ANSWER = [
    say(
        "On the sheet '{sheet}', fill in the shaded cells: the result, who gave it, and the date.", sheet=content.MANUAL
    ),
    say("To answer for one joint or for the whole project, use an empty row below the questions."),
    say("The answers count when 'review_file' in the specification or the project file names this workbook."),
    say("After a joint changes, write the checklist again, and answer the questions that are open again."),
]

_Content = Text | float | date | None
Meaning = TypeVar("Meaning")
_StyleAt = Callable[[int, int], Mapping[str, object]]
"""From a row and a column to the further properties of that cell."""


def write_checklist(
    result: Result,
    path: str | os.PathLike[str],
    *,
    language: str = "en",
    detail: Detail = "summary",
    engine: str | None = None,
) -> list[str]:
    """Write Markdown, a workbook or a PDF, by the file's suffix, and return any warnings.

    With `detail="full"`, Markdown and PDF list every check, as a workbook always does.
    A workbook keeps the answers that the file has. Raises `InputError` rather than overwrite any other workbook.
    """
    suffix = expect_suffix(path, ".md", ".xlsx", ".pdf")
    expect_detail(detail)
    result = about_to_write(result, path)
    expect_verdict(result)
    inputs = [file.path for file in result.files]
    with named_from_job(result):
        if suffix == ".xlsx":
            return _write_workbook(result, os.fspath(path), language)
        if suffix == ".md":
            replace_file(path, _markdown(result, language, detail), inputs)
            return []
        from cvcheck.rendering.report.pdf import choose_engine, to_pdf

        chosen = choose_engine(engine)
        page = checklist_page(result, language, detail=detail)
    replace_file(path, to_pdf(page, engine=chosen), inputs)
    return page.warnings


def about_to_write(result: Result, path: str | os.PathLike[str]) -> Result:
    """A named workbook that is missing is an error, since it might hold a rejection, unless it is now being written."""
    books = [book for each in result.specifications for book in each.review_books if not book.exists]
    excused = [book.absence for book in books if os.path.realpath(book.source.path) == os.path.realpath(path)]
    return result._replace(problems=tuple(problem for problem in result.problems if problem not in excused))


def checklist_workbook(result: Result, language: str) -> bytes:
    """The checklist as xlsx, with the answers of the workbooks that the run read."""
    return _to_workbook(result, ItemRows(result, _entries(result.review_books)), language)


def _entries(books: list[ReviewBook]) -> list[Entry]:
    return [entry for book in books for entry in book.entries]


def _write_workbook(result: Result, path: str, language: str) -> list[str]:
    named = [book for book in result.review_books if _is_same_file(book.source.path, path)]
    present = _present_answers(result, path)
    # A workbook that is read must not take on the answers of another, which are for other joints.
    items = ItemRows(result, present if named else [*_entries(result.review_books), *present])
    inputs = [file.path for file in result.files if not (named and _is_same_file(file.path, path))]
    replace_file(path, _to_workbook(result, items, language), inputs)
    strays = [fault("review.stray-rejection", subject=entry.subject.label) for entry in items.stray_rejections]
    warnings: list[Text] = [each for each in strays if all(each != said.what for said in result.warnings)]
    if present and not named:
        warnings.append(fault("review.not-named", file=path))
    return [localise(warning, language) for warning in warnings]


def _is_same_file(one: str, other: str) -> bool:
    if os.path.exists(one) and os.path.exists(other):
        return os.path.samefile(one, other)
    return os.path.realpath(one) == os.path.realpath(other)


def _present_answers(result: Result, path: str) -> list[Entry]:
    """The answers in the file as it is at this moment. Raises `InputError` if replacing it would lose anything."""
    if not os.path.isfile(path) or os.path.getsize(path) == 0:
        return []
    source = Source(os.path.abspath(path), path, "")
    book = read_review_book(source, read_bytes(source, limits.TABLE_BYTES), result.date)
    if book.own_content:
        raise InputError.at(Location(path), fault("review.own-content", places=", ".join(book.own_content)))
    # A checklist of version 0.1.0 repeats the specification's answers, which must not outlive their source.
    in_specifications = {
        (joint.id, answer._replace(location=Location("")))
        for joint in result.joints
        for answer in joint.joint.answers
        if answer.location.file == joint.joint.location.file
    }
    return [
        entry
        for entry in book.entries
        if entry.reviewed.joints
        or (entry.subject.name, entry.answer._replace(location=Location(""))) not in in_specifications
    ]


# The PDF and the Markdown.


class _Asked(NamedTuple):
    question: Question
    standings: list[content.Standing]


def _by_subject(result: Result, names: content.Names) -> dict[Subject, list[_Asked]]:
    found: dict[Subject, list[_Asked]] = {}
    for question in questions(result.joints):
        found.setdefault(question.subject, []).append(_Asked(question, content.standings(question, names)))
    return found


def checklist_page(result: Result, language: str, *, detail: Detail = "summary") -> Page:
    names, joints = content.Names(result), content.automatic_checks(result)
    return render_page(
        "checklist.html",
        result,
        language,
        overview=content.overview(result),
        lists_every_check=detail == "full",
        names=names,
        sheets=joints,
        findings=content.findings(joints, names),
        subjects=_by_subject(result, names),
        check_headings=_CHECK_HEADINGS,
        joint_headings=_JOINT_HEADINGS,
        item_headings=_ITEM_HEADINGS,
    )


class _Markdown:
    def __init__(self, language: str) -> None:
        self._language = language
        self.lines: list[str] = []

    def line(self, marker: str, text: Text) -> None:
        self.lines.append(f"{marker} {markdown(localise(text, self._language))}")

    def heading(self, marker: str, text: Text) -> None:
        self.line(marker, text)
        self.lines.append("")

    def table(self, headings: Sequence[Text], rows: list[list[Text]]) -> None:
        top, *body = ([localise(text, self._language) for text in row] for row in (headings, *rows))
        self.lines += markdown_table(top, body)


def _markdown(result: Result, language: str, detail: str) -> str:
    page, names, joints = _Markdown(language), content.Names(result), content.automatic_checks(result)
    page.heading("#", content.TITLE)
    for row in content.overview(result):
        page.line("-", join(": ", row))
    page.lines.append("")
    page.heading("##", content.AUTOMATIC)
    if detail == "full":
        for joint, checks, _ in joints:
            name = f"{joint.id} {joint.joint.title} ({localise(joint.joint.location.file)})"
            page.heading("###", join(": ", [name, status_word(joint.standing)]))
            page.table(_CHECK_HEADINGS, [row.cells() for row in checks])
    else:
        page.table(_JOINT_HEADINGS, [_joint_cells(each, names) for each in joints])
        if findings := content.findings(joints, names):
            page.heading("###", _FINDINGS)
            page.table([*_CHECK_HEADINGS, say("Joints")], [[*each.row.cells(), each.joints] for each in findings])
    if subjects := _by_subject(result, names):
        page.heading("##", content.MANUAL)
    first = 0 if language == "en" else 1  # an item's id is English
    for subject, asked in subjects.items():
        page.heading("###", subject.label)
        rows = [_item_cells(each.question, standing)[first:] for each in asked for standing in each.standings]
        page.table([say("Item"), *_ITEM_HEADINGS, say("Joints")][first:], rows)
    return "\n".join(page.lines)


def _joint_cells(each: content.JointChecks, names: content.Names) -> list[Text]:
    governing: list[Text] = [each.governing.title, *each.governing.check.shown()] if each.governing else ["", "", ""]
    return [f"{names.one(each.joint)} {each.joint.joint.title}".strip(), *governing, status_word(each.joint.standing)]


def _item_cells(question: Question, standing: content.Standing) -> list[Text]:
    by, date = (standing.answer.by, standing.answer.date) if standing.answer else ("", "")
    item = question.item
    return [item.name, item.title, status_word(standing.status), by, date, standing.remark, standing.joints]


# The workbook, in which the reviewer answers.


def _to_workbook(result: Result, items: ItemRows, language: str) -> bytes:
    """Values and limits are numbers, and dates are dates. All else is text, and never a formula."""
    book = Book(result.date, author="cvcheck")
    writer = _WorkbookWriter(book, language)
    summary: list[Sequence[_Content]] = [[content.TITLE], *content.overview(result), []]
    summary += [[say("How to answer") if text is _HOW_TO_ANSWER[0] else "", text] for text in _HOW_TO_ANSWER]
    writer.sheet("summary", summary, (32, 90))
    writer.manual_items(items)
    checks, widths = _check_rows(result), (14, 44, 30, 12, 9, 12, 8, 12, 60)
    writer.sheet("checks", checks, widths).autofilter(0, 0, len(checks) - 1, len(widths) - 1)
    writer.hidden_record()
    return book.finish()


def _check_rows(result: Result) -> list[Sequence[_Content]]:
    headings = [say("Joint"), say("Check"), say("Rule"), say("Value"), say("Must be"), say("Limit"), say("Unit")]
    rows: list[Sequence[_Content]] = [[*headings, say("Status"), say("Remark")]]
    names = content.Names(result)
    for each in content.automatic_checks(result):
        for check, title, remark in each.checks:
            unit = check.definition.unit
            scale = 100 if unit == "%" else 1
            value, limit = (None if number is None else number * scale for number in (check.value, check.limit))
            sign = "" if value is None or limit is None else SIGNS[check.relation]
            name, status = names.one(each.joint), status_word(check.status)
            rows.append([name, title, check.rule, value, sign, limit, unit, status, remark])
    return rows


def _lines(value: object, width: int) -> int:
    """About how many lines a cell's text takes."""
    if not isinstance(value, str):
        return 1
    return sum(max(1, math.ceil(1.15 * width_of(line) / width)) for line in value.split("\n"))


class _WorkbookWriter:
    """Fills a workbook, and keeps the record by which it is read back."""

    def __init__(self, book: Book, language: str) -> None:
        self._book, self._language = book, language
        self._columns = [name for name in HEADINGS if name != "item" or language == "en"]  # ids are English words
        self._record = Record(
            headings={self._text(HEADINGS[name]): name for name in self._columns},
            results={self._text(status_word(name)): name for name in RESULTS},
        )

    def _text(self, text: object) -> str:
        return visible(localise(text, self._language), keep="\n").strip()

    def _label(self, text: Text, meaning: Meaning, labels: dict[str, Meaning]) -> str:
        """The text that stands for `meaning` in a cell. It is numbered if it already stands for something else."""
        plain = label = self._text(text)
        number = 1
        while labels.setdefault(label, meaning) != meaning:
            number += 1
            label = f"{plain} ({number})"
        return label

    def _put(self, page: Worksheet, row: int, column: int, cell: _Content, **style: object) -> CellValue | date:
        """Write a cell, and return what it holds."""
        value: CellValue | date = ""
        if isinstance(cell, date) or (isinstance(cell, int | float) and math.isfinite(cell)):
            value = cell
        elif cell and (value := self._text(cell)):
            style["quote_prefix"] = True  # it stays text when it is edited
        write_cell(page, row, column, value, self._book.style(text_wrap=True, valign="top", bold=row == 0, **style))
        return value

    def sheet(
        self, role: str, rows: Sequence[Sequence[_Content]], widths: Sequence[int], style_at: _StyleAt = lambda *_: {}
    ) -> Worksheet:
        page = self._book.sheet(self._label(_SHEETS[role], role, self._record.sheets))
        for column, width in enumerate(widths):
            page.set_column(column, column, width)
        for row, cells in enumerate(rows):
            values = [self._put(page, row, column, cell, **style_at(row, column)) for column, cell in enumerate(cells)]
            lines = max(map(_lines, values, widths), default=1)
            if lines > 1:  # not every spreadsheet program fits the rows when it opens a file
                page.set_row(row, min(lines, _MOST_LINES) * _LINE_POINTS)
        page.freeze_panes(1, 0)
        page.repeat_rows(0)
        page.fit_to_pages(1, 0)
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
        first, rows = 2 + len(record.items), len(items.asked) + _SPARE_ROWS
        if wordings_offered:
            self._offer(page, "wording", rows, f"='{SHEET}'!$B$2:$B${1 + wordings_offered}")
        self._offer(page, "subject", rows, f"='{SHEET}'!$B${first}:$B${first + subjects_offered - 1}")

    def _answers(self, role: str, rows: list[content.ItemRow], spare: int) -> Worksheet:
        def style_at(row: int, column: int) -> dict[str, object]:
            name, style = self._columns[column], dict(_RULED) if row else {}
            if (row and name in _ANSWER_COLUMNS) or (row > len(rows) and name in ("subject", "wording")):
                style["num_format"] = "yyyy-mm-dd" if name == "date" else "@"  # what is typed stays text
                if role == "questions":
                    style["bg_color"] = _TO_FILL
            return style

        table: list[Sequence[_Content]] = [[HEADINGS[name] for name in self._columns]]
        table += [[cells[name] for name in self._columns] for cells in map(self._cells, rows)]
        table += [[None] * len(self._columns)] * spare
        page = self.sheet(role, table, [_WIDTHS.get(name, 12) for name in self._columns], style_at)
        hidden = self._columns.index("reviewed")  # between others, so that sorting moves it
        page.set_column(hidden, hidden, _WIDTHS["reviewed"], options={"hidden": True})
        page.autofilter(0, 0, len(table) - 1, len(self._columns) - 1)
        self._offer(page, "result", len(rows) + spare, list(self._record.results))
        return page

    def _cells(self, row: content.ItemRow) -> Mapping[str, _Content]:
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

    def _offer(self, page: Worksheet, name: str, rows: int, choices: str | list[str]) -> None:
        """Give a column a drop-down list, in its rows and beyond. Other words may be typed: reading judges them."""
        column = self._columns.index(name)
        validation = {"validate": "list", "source": choices, "show_error": False, "show_input": False}
        page.data_validation(1, column, rows + _ROWS_WITH_LISTS, column, validation)

    def hidden_record(self) -> None:
        page = self._book.hidden_sheet(SHEET)
        for row, cells in enumerate(self._record.rows()):
            for column, text in enumerate(cells):
                self._put(page, row, column, text)
