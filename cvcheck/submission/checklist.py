"""The design-review checklist: the automatic checks filled in, and the manual items with their answers."""

import os
from collections.abc import Sequence
from typing import NamedTuple

from cvcheck.base import limits
from cvcheck.base.display import markdown, markdown_table
from cvcheck.base.files import Source, read_bytes
from cvcheck.base.language import Text, join, localise, say, status_word
from cvcheck.base.output import expect_suffix, replace_file
from cvcheck.base.problems import InputError, Location, fault
from cvcheck.model.results import Entry, Question, ReviewBook, Subject, questions
from cvcheck.model.runs import Result, expect_verdict
from cvcheck.rendering.report import Detail, expect_detail
from cvcheck.rendering.report.page import Page, render_page
from cvcheck.specifications.review import read_review_book
from cvcheck.submission import checklist_content as content
from cvcheck.submission.checklist_content import ItemRows

_FINDINGS = say("Failures, warnings and waivers")
_CHECK_HEADINGS = [say("Check"), say("Rule"), say("Value"), say("Limit"), say("Status"), say("Remark")]
_JOINT_HEADINGS = [say("Joint"), say("Governing check"), say("Value"), say("Limit"), say("Verdict")]
_ITEM_HEADINGS = [say("To confirm"), say("Result"), say("By"), say("Date"), say("Comment")]


class Asked(NamedTuple):
    question: Question
    standings: list[content.Standing]


def about_to_write(result: Result, path: str | os.PathLike[str]) -> Result:
    """A named workbook that is missing is an error, since it might hold a rejection, unless it is now being written."""
    books = [book for each in result.specifications for book in each.review_books if not book.exists]
    excused = [book.absence for book in books if os.path.realpath(book.source.path) == os.path.realpath(path)]
    return result._replace(problems=tuple(problem for problem in result.problems if problem not in excused))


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
    if suffix == ".xlsx":
        return _write_workbook(result, os.fspath(path), language)
    inputs = [file.path for file in result.files]
    if suffix == ".md":
        replace_file(path, _markdown(result, language, detail), inputs)
        return []
    from cvcheck.rendering.report.pdf import choose_engine, to_pdf

    chosen = choose_engine(engine)
    page = checklist_page(result, language, detail=detail)
    replace_file(path, to_pdf(page, engine=chosen), inputs)
    return page.warnings


def workbook(result: Result, language: str) -> bytes:
    """The checklist as xlsx, with the answers of the workbooks that the run read."""
    from cvcheck.submission.checklist_workbook import to_workbook

    return to_workbook(result, ItemRows(result, _entries(result.review_books)), language)


def _entries(books: list[ReviewBook]) -> list[Entry]:
    return [entry for book in books for entry in book.entries]


def _write_workbook(result: Result, path: str, language: str) -> list[str]:
    from cvcheck.submission.checklist_workbook import to_workbook

    named = [book for book in result.review_books if _is_same_file(book.source.path, path)]
    present = _present_answers(result, path)
    # A workbook that is read must not take on the answers of another, which are for other joints.
    items = ItemRows(result, present if named else [*_entries(result.review_books), *present])
    inputs = [file.path for file in result.files if not (named and _is_same_file(file.path, path))]
    replace_file(path, to_workbook(result, items, language), inputs)
    warnings: list[Text] = [
        fault("review.stray-rejection", subject=entry.subject.label) for entry in items.stray_rejections
    ]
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


def _by_subject(result: Result, names: content.Names) -> dict[Subject, list[Asked]]:
    found: dict[Subject, list[Asked]] = {}
    for question in questions(result.joints):
        found.setdefault(question.subject, []).append(Asked(question, content.standings(question, names)))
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
            name = f"{joint.id} {joint.joint.title} ({joint.joint.location.file})"
            page.heading("###", join(": ", [name, status_word(joint.verdict)]))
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
    return [f"{names.one(each.joint)} {each.joint.joint.title}".strip(), *governing, status_word(each.joint.verdict)]


def _item_cells(question: Question, standing: content.Standing) -> list[Text]:
    by, date = (standing.answer.by, standing.answer.date) if standing.answer else ("", "")
    item = question.item
    return [item.name, item.title, status_word(standing.status), by, date, standing.remark, standing.joints]
