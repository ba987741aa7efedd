"""The calculation as a workbook whose cells are live formulas.

`formulas` translates one formula, `plan` lays out the `cells` of a joint, and `sheets` gives them rows and columns.
"""

from cvcheck.base.language import LANGUAGES, join, say
from cvcheck.base.problems import InputError, fault
from cvcheck.model.runs import Result
from cvcheck.rendering.workbook.cells import Context, Limits, Words
from cvcheck.rendering.workbook.sheets import (
    LIMITS,
    CalculationBook,
    JointSheets,
    Member,
    Summary,
    write_limits,
)


def calculation_workbook(result: Result, language: str) -> bytes:
    if language not in LANGUAGES:
        cause = fault("document.unknown-language", language=repr(language), languages=join(say(" or "), LANGUAGES))
        raise InputError.at(None, cause)
    assert result.registry is not None
    words = Words(language)
    book = CalculationBook(result.date.replace(day=1), words)
    summary = Summary(book)
    groups = []
    for members in _by_program(result):
        program = members[0].result.program
        material = result.registry.classes[program.material_class]
        limits = Limits(program, book.name_for(LIMITS, material.title))
        context = Context(program, limits, words, result.date.isoformat())
        groups.append(JointSheets(book, material, context, members))
        groups[-1].write()
        write_limits(book, context, material.title)
    summary.write(result, groups)
    return book.finish()


def _by_program(result: Result) -> list[list[Member]]:
    """The joints of each material class, under each rule set."""
    groups: dict[int, list[Member]] = {}
    for specification in result.specifications:
        for joint in specification.joints:
            groups.setdefault(id(joint.program), []).append(Member(joint, specification.strictness))
    return list(groups.values())
