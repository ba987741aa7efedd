"""The calculation workbook, as the same bytes every time."""

import io
from datetime import datetime

import xlsxwriter
from xlsxwriter.worksheet import Worksheet

from cvcheck.base.language import LANGUAGES, coded, join, say
from cvcheck.base.problems import InputError
from cvcheck.model.runs import Result
from cvcheck.rendering.workbook.cells import Words
from cvcheck.rendering.workbook.context import Context
from cvcheck.rendering.workbook.joint_sheets import JointSheets, Member
from cvcheck.rendering.workbook.limit_sheet import LIMITS, write_limits
from cvcheck.rendering.workbook.limits import Limits
from cvcheck.rendering.workbook.styles import Book, sheet_name
from cvcheck.rendering.workbook.summary import SUMMARY, Summary

_EARLIEST_YEAR = 1980


def calculation_workbook(result: Result, language: str) -> bytes:
    if language not in LANGUAGES:
        fault = coded("document.unknown-language", "There is no language {language}.", language=repr(language))
        raise InputError.at(None, fault, say("Use {languages}.", languages=join(say(" or "), LANGUAGES)))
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
