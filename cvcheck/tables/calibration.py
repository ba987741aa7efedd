"""A calibration or scale factor that a file states beside its values."""

import re
from collections.abc import Iterator

from cvcheck.base.language import Text, coded, say
from cvcheck.base.problems import Problem, quote
from cvcheck.tables.body import Body
from cvcheck.tables.headings import is_numeric, text_of_cell
from cvcheck.tables.preamble import CALIBRATION_LABEL, OFFSET_LABEL, label_of

_ONE = re.compile(r"\+?1(?:[.,]0*)?(?:[eE][-+]?0+)?")


def calibration_notes(body: Body, column: int) -> list[Text]:
    """A logger applies its calibration before it writes. The reader should still know that there was one."""
    notes: list[Text] = []
    for row in (*body.layout.above, *body.layout.settings):
        label, value = label_of(row), text_of_cell(row.cell(column))
        is_factor = CALIBRATION_LABEL.fullmatch(label) and not _ONE.fullmatch(value)
        is_offset = OFFSET_LABEL.fullmatch(label) and not re.fullmatch(r"[-+]?0(?:[.,]0*)?(?:[eE].*)?", value)
        if (is_factor or is_offset) and is_numeric(value):
            notes.append(
                say(
                    "{file}: row {row} gives {setting} as {value} for the column {column}. "
                    "The samples are taken to include it already.",
                    file=body.name,
                    row=row.number,
                    setting=quote(row.cell(0)),
                    value=value,
                    column=body.title(column),
                )
            )
    return notes


def factor_doubts(body: Body, column: int) -> Iterator[Problem]:
    """Above a sheet of results, which is no logger's file, a factor may be one that the reader is meant to apply."""
    for row in body.layout.above:
        value = text_of_cell(row.cell(column) or row.cell(1))
        if CALIBRATION_LABEL.fullmatch(label_of(row)) and is_numeric(value) and not _ONE.fullmatch(value):
            fault = coded(
                "table.factor-not-applied",
                "Row {row} gives {setting} as {value}, which is not applied to the column {column}.",
                row=row.number,
                setting=quote(row.cell(0)),
                value=value,
                column=body.title(column),
            )
            remedy = say("Give values that include the factor, and write 'applied' after its name.")
            yield Problem(body.at(row.number, 0), fault, remedy)
