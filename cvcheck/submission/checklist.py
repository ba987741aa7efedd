"""The design-review checklist: the automatic checks filled in, and the manual items with their answers."""

import io
import os
import zipfile
from datetime import datetime, time
from typing import NamedTuple

from cvcheck.base.escaping import markdown, markdown_table, visible
from cvcheck.base.language import Text, join, localise, say, status_word
from cvcheck.base.writing import expect_suffix, replace_file
from cvcheck.formulas.typesetting import SIGNS
from cvcheck.model.results import Check, JointResult
from cvcheck.model.runs import Result, expect_verdict
from cvcheck.rendering.report.pages import Page, project_of, render_page
from cvcheck.submission.archive import write_zip

_TITLE = say("Design-review checklist")
_AUTOMATIC, _MANUAL = say("Automatic checks"), say("Manual items")
_CHECK_HEADINGS = [say("Check"), say("Rule"), say("Value"), say("Limit"), say("Status"), say("Remark")]
_ITEM_HEADINGS = [say("Item"), say("To confirm"), say("Result"), say("By"), say("Date"), say("Comment")]


class CheckRow(NamedTuple):
    check: Check
    title: Text
    remark: Text

    def cells(self) -> list[Text]:
        return [self.title, self.check.rule, *self.check.shown(), status_word(self.check.status), self.remark]


class Sheet(NamedTuple):
    """The rows of one joint."""

    joint: JointResult
    checks: list[CheckRow]
    items: list[list[Text]]


def write_checklist(result: Result, path: str | os.PathLike[str], *, language: str = "en") -> list[str]:
    """Write Markdown, a workbook or a PDF, by the file's suffix, and return any warnings."""
    suffix = expect_suffix(path, ".md", ".xlsx", ".pdf")
    expect_verdict(result)
    content: str | bytes
    warnings: list[str] = []
    if suffix == ".pdf":
        from cvcheck.rendering.report.pdf import to_pdf

        page = checklist_page(result, language)
        content, warnings = to_pdf(page), page.warnings
    else:
        content = _markdown(result, language) if suffix == ".md" else workbook(result, language)
    replace_file(path, content, [file.path for file in result.files])
    return warnings


def _check_row(joint: JointResult, check: Check) -> CheckRow:
    title = check.definition.title
    if check.part is not None:
        title = join(" / ", [title, joint.part_name(check)])
    return CheckRow(check, title, check.waiver_remark or check.explanation)


def _sheets(result: Result) -> list[Sheet]:
    sheets = []
    for joint in result.joints:
        items: list[list[Text]] = []
        for item, answer in joint.review:
            signed = [answer.by, answer.date, answer.comment] if answer else ["", "", ""]
            items.append([item.name, item.title, status_word(answer.result if answer else "open"), *signed])
        checks = [_check_row(joint, check) for check in joint.checks if not check.definition.is_review_item]
        sheets.append(Sheet(joint, checks, items))
    return sheets


def _overview(result: Result) -> list[tuple[Text, Text]]:
    project = project_of(result)
    rows: list[tuple[Text, Text]] = [
        (say("Project"), project["name"]),
        (say("Document"), project["document"]),
        (say("Revision"), project["revision"]),
        (say("Date"), result.date.isoformat()),
        (say("Verdict"), result.headline),
        (say("Open items"), str(result.open_items)),
        *((say("Looser than the built-in rules"), each.change) for each in result.looser),
    ]
    return [(label, value) for label, value in rows if value]


def checklist_page(result: Result, language: str) -> Page:
    headings = {"check_headings": _CHECK_HEADINGS, "item_headings": _ITEM_HEADINGS}
    return render_page(
        "checklist.html", result, language, sheets=_sheets(result), overview=_overview(result), **headings
    )


def _markdown(result: Result, language: str) -> str:
    def words(texts: list[Text]) -> list[str]:
        return [localise(text, language) for text in texts]

    lines = [
        f"# {localise(_TITLE, language)}",
        "",
        *(f"- {markdown(': '.join(words(list(row))))}" for row in _overview(result)),
        "",
    ]
    for joint, checks, items in _sheets(result):
        name = f"{joint.id} {joint.joint.title} ({joint.joint.location.file})"
        lines += [f"## {markdown(name)}: {localise(status_word(joint.verdict), language)}", ""]
        for title, headings, rows in (
            (_AUTOMATIC, _CHECK_HEADINGS, [row.cells() for row in checks]),
            (_MANUAL, _ITEM_HEADINGS, items),
        ):
            lines += [
                f"### {localise(title, language)}",
                "",
                *markdown_table(words(list(headings)), list(map(words, rows))),
            ]
    return "\n".join(lines)


def workbook(result: Result, language: str) -> bytes:
    """The checklist as xlsx. Values and limits are numbers; all else is text, and never a formula."""
    from openpyxl import Workbook
    from openpyxl.styles import Alignment, Font
    from openpyxl.writer.excel import ExcelWriter

    checks: list[list[object]] = [
        [
            say("Joint"),
            say("Check"),
            say("Rule"),
            say("Value"),
            say("Must be"),
            say("Limit"),
            say("Unit"),
            say("Status"),
            say("Remark"),
        ]
    ]
    items: list[list[object]] = [[say("Joint"), *_ITEM_HEADINGS]]
    for sheet in _sheets(result):
        items += [[sheet.joint.id, *row] for row in sheet.items]
        for check, title, remark in sheet.checks:
            unit = check.definition.unit
            scale = 100 if unit == "%" else 1
            value, limit = (None if number is None else number * scale for number in (check.value, check.limit))
            sign = "" if value is None or limit is None else SIGNS[check.relation]
            checks.append(
                [sheet.joint.id, title, check.rule, value, sign, limit, unit, status_word(check.status), remark]
            )
    book, wrapped = Workbook(), Alignment(wrap_text=True, vertical="top")
    book.remove(book.worksheets[0])
    overview: list[list[object]] = [[_TITLE]]
    overview += [[label, value] for label, value in _overview(result)]
    for name, rows, widths in (
        (say("Summary"), overview, (32, 60)),
        (_AUTOMATIC, checks, (14, 44, 30, 12, 9, 12, 8, 12, 60)),
        (_MANUAL, items, (14, 24, 60, 12, 22, 12, 44)),
    ):
        page = book.create_sheet(localise(name, language))
        for number, row in enumerate(rows, 1):
            for column, content in enumerate(row, 1):
                cell = page.cell(number, column)
                cell.alignment, cell.font = wrapped, Font(bold=number == 1)
                if isinstance(content, float) and abs(content) < float("inf"):
                    cell.value = content
                elif content:
                    cell.value = visible(localise(content, language), keep="\n")
                    cell.data_type, cell.quotePrefix = "s", True  # or openpyxl would take =... for a formula
        for letter, width in zip("ABCDEFGHI", widths, strict=False):
            page.column_dimensions[letter].width = width
        page.freeze_panes = "A2"
        page.page_setup.orientation = "landscape"
        if rows is not overview:
            page.auto_filter.ref = page.dimensions
    book.properties.creator = "cvcheck"
    book.properties.created = book.properties.modified = datetime.combine(result.date, time())
    # Workbook.save would stamp the time of day, in the properties and on each member.
    ExcelWriter(book, zipfile.ZipFile(stream := io.BytesIO(), "w")).save()
    with zipfile.ZipFile(stream) as archive:
        return write_zip({name: archive.read(name) for name in archive.namelist()}, result.date)
