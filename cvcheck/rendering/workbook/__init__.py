"""The calculation as a workbook whose cells are live formulas."""

import io
from collections.abc import Iterable, Iterator, Sequence
from datetime import datetime

import xlsxwriter
from xlsxwriter.worksheet import Worksheet

from cvcheck.base.language import LANGUAGES, Text, join, say, sentences
from cvcheck.base.language import coded as coded
from cvcheck.base.problems import InputError, fault
from cvcheck.model.runs import Result
from cvcheck.rendering.workbook.cells import RECALCULATE, Context, Limits, Look, Section, Words
from cvcheck.rendering.workbook.plan import count_of, worst_of
from cvcheck.rendering.workbook.sheets import (
    LIMITS,
    Book,
    JointSheets,
    Member,
    heading,
    height_of,
    sheet_name,
    write_limits,
)
from cvcheck.version import __version__

# The first sheet: title block, verdict, legend, and what the verdict rests on.

SUMMARY = say("Summary")
Line = tuple[Text, Text]
_WIDTHS, _MOST_NAMED = (34, 100), 10
_LEGEND = (
    (Look.INPUT, say("Input"), say("An input or a limit. Change it, and the formulas follow.")),
    (Look.FORMULA, say("Formula"), say("Made from the same rule formula as cvcheck's verdict.")),
    (
        Look.FIXED,
        say("Fixed value"),
        say(
            "A value that no cell computes, such as a test statistic or the damage of a spectrum. It follows no change."
        ),
    ),
)
_NOTES = (
    (RECALCULATE, say("A fixed value was changed, or something on which it rests. Run cvcheck on the changed design.")),
    (say("ERROR"), say("An input is blank, is not a number or is out of range, or a formula has no result.")),
    ("–", say("The quantity does not exist, or the rule does not apply.")),
    ("∞", say("Infinity, which a cell holds as 1E+303.")),
    (
        say("Changes"),
        say(
            "A change here is a trial, and does not reach the specification. Do not sort, add or delete rows. "
            "Warnings about input, review answers and the lists below stay as they were saved."
        ),
    ),
)


class Summary:
    def __init__(self, book: Book, sheet: Worksheet) -> None:
        self._book, self._sheet, self._row = book, sheet, 0

    def write(self, result: Result, groups: Sequence[JointSheets]) -> None:
        book, sheet = self._book, self._sheet
        for column, width in enumerate(_WIDTHS):
            sheet.set_column(column, column, width)
        sheet.set_portrait()
        sheet.fit_to_pages(1, 0)
        book.say(sheet, 0, 0, say("Calculation workbook"), book.title)
        self._row = 2
        self._lines(_title_block(result))
        self._verdict(result, groups)
        self._subtitle(say("Legend"))
        for look, name, meaning in _LEGEND:
            self._lines([(name, meaning)])
            book.say(sheet, self._row - 1, 0, name, book.format(look))
        self._lines(_NOTES)
        self._section(say("Results that do not follow a change"), _fixed_results(groups, book))
        self._section(say("Failures of the run"), [(str(each.location or ""), each.what) for each in result.failures])
        self._section(say("Waivers"), _waivers(result))
        self._section(say("Warnings"), _warnings(result, book))
        self._section(say("Looser rules"), [(each.name, sentences(each.change, each.reason)) for each in result.looser])

    def _verdict(self, result: Result, groups: Sequence[JointSheets]) -> None:
        words, ranges, total = self._book.words, [group.verdicts for group in groups], len(result.joints)
        self._subtitle(say("Verdict"))
        verdict = worst_of(ranges, f"{count_of('pass', ranges, words)}={total}", words)
        top = self._row
        self._formula(say("Verdict"), words.code("fail") if result.failures else verdict, words.of(result.verdict))
        self._book.colour_statuses(self._sheet, top, 1, top, 1)
        for label, status in ((say("Joints that pass"), "pass"), (say("Joints that fail"), "fail")):
            self._formula(label, count_of(status, ranges, words), sum(each.verdict == status for each in result.joints))
        self._formula(say("Joints with no verdict"), f"{total}-B{top + 2}-B{top + 3}", 0)
        self._formula(say("Limits changed here"), "+".join(group.context.limits.changes() for group in groups), 0)
        self._lines([(say("Verdict as saved"), join("; ", [result.headline, *result.reasons_to_fail]))])

    def _formula(self, label: Text, formula: str, saved: str | int) -> None:
        self._book.say(self._sheet, self._row, 0, label, self._book.label)
        self._sheet.write_formula(self._row, 1, f"={formula}", self._book.format(Look.FORMULA), saved)
        self._row += 1

    def _subtitle(self, title: Text) -> None:
        self._book.say(self._sheet, self._row + 1, 0, title, self._book.subtitle)
        self._row += 2

    def _section(self, title: Text, lines: Iterable[Line]) -> None:
        if listed := list(lines):
            self._subtitle(title)
            self._lines(listed)

    def _lines(self, lines: Iterable[Line]) -> None:
        for line in lines:
            for column, text in enumerate(line):
                self._book.say(self._sheet, self._row, column, text, self._book.label)
            height = max(
                height_of(self._book.words.text(text), width) for text, width in zip(line, _WIDTHS, strict=True)
            )
            self._sheet.set_row(self._row, height)
            self._row += 1


def _title_block(result: Result) -> list[Line]:
    """Where the files disagree, every value is shown."""

    def stated(key: str) -> str:
        return " / ".join(dict.fromkeys(each.project[key] for each in result.specifications if key in each.project))

    lines: list[Line] = [
        (say("Company"), stated("company")),
        (say("Project"), stated("name")),
        (say("Hull number"), stated("hull_number")),
        (say("Client"), stated("client")),
        (say("Document"), stated("document")),
        (say("Revision"), stated("revision")),
        (say("Date"), result.date.isoformat()),
        (say("Program"), f"cvcheck {__version__}"),
    ]
    return [(label, value) for label, value in lines if value]


def _fixed_results(groups: Sequence[JointSheets], book: Book) -> Iterator[Line]:
    """The derived quantities and checks that are values for at least one joint."""
    for group in groups:
        context, titles = group.context, dict[str, None]()
        for plan in group.plans:
            for (_, column), cell in plan.cells.items():
                is_input = column.section is Section.QUANTITY and context.program.quantities[column.name].is_input
                if cell.look is Look.FIXED and not is_input and column.section is not Section.TERM:
                    titles[book.words.text(heading(column, context).title)] = None
        if titles:
            yield group.title, say("Where their cells are grey: {titles}", titles="; ".join(titles))


def _waivers(result: Result) -> Iterator[Line]:
    for joint, check in result.findings("waived"):
        subject = join(" / ", filter(None, (joint.id, joint.part_name(check))))
        yield subject, sentences(check.finding, check.waiver_remark)


def _warnings(result: Result, book: Book) -> Iterator[Line]:
    """Each once, with the joints that it touches."""
    touched: dict[str, dict[str, None]] = {}
    for joint, check in result.findings("warn"):
        touched.setdefault(book.words.text(sentences(check.finding, check.remedy)), {})[joint.id] = None
    for warning, joints in touched.items():
        more = f", … ({len(joints):,})" if len(joints) > _MOST_NAMED else ""
        yield ", ".join(list(joints)[:_MOST_NAMED]) + more, warning
    for each in result.tolerated_warnings:
        yield str(each.location or ""), sentences(each.what, each.advice)


# The calculation workbook, as the same bytes every time.

_EARLIEST_YEAR = 1980


def calculation_workbook(result: Result, language: str) -> bytes:
    if language not in LANGUAGES:
        cause = fault("document.unknown-language", language=repr(language), languages=join(say(" or "), LANGUAGES))
        raise InputError.at(None, cause)
    assert result.registry is not None
    stream, words, day = io.BytesIO(), Words(language), result.date
    workbook = xlsxwriter.Workbook(stream, {"in_memory": True})
    workbook.worksheet_class = _PlainWorksheet
    workbook.set_properties({"created": datetime(max(day.year, _EARLIEST_YEAR), day.month, 1)})
    book = Book(workbook, words)
    summary = Summary(book, book.sheet(words.text(SUMMARY)))
    groups = []
    for number, members in enumerate(_by_program(result), 1):
        program = members[0].result.program
        material = result.registry.classes[program.material_class]
        limits = Limits(program, sheet_name(number, words.text(LIMITS), material.name))
        context = Context(program, limits, words, day.isoformat())
        groups.append(JointSheets(book, number, material, context, members))
        groups[-1].write()
        write_limits(book, context, material.title)
    summary.write(result, groups)
    workbook.close()
    return stream.getvalue()


class _PlainWorksheet(Worksheet):  # type: ignore[misc]
    """XlsxWriter searches each formula for newer functions. Ours have none, but a user's text in one might look so."""

    def _prepare_formula(self, formula: str, expand_future_functions: bool = False) -> str:
        return formula.removeprefix("=")


def _by_program(result: Result) -> list[list[Member]]:
    """The joints of each material class, under each rule set."""
    groups: dict[int, list[Member]] = {}
    for specification in result.specifications:
        for joint in specification.joints:
            groups.setdefault(id(joint.program), []).append(Member(joint, specification.strictness))
    return list(groups.values())
