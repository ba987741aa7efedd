"""How each fatigue test ended, from the marks in its table."""

import re
from collections.abc import Sequence
from typing import Literal, NamedTuple

from cvcheck.plugin import InputError, coded, fold, quote, say
from cvcheck.plugin.tables import FLAGS, DataTable, Row, named, text_of_cell

from .specimen_columns import Chooser

_SURVIVED = re.compile(
    "runout|ranout|^ro$|survived|suspended|(?<!un)(?<!not)censored|unbroken|(?:not?|non|un)(?:fail|br[eo]a?k|fractur)"
    "|[未非]破[断壊]|破[断壊](?:せず|し?な[しい]|無)|(?:kein|ohne)bruch|打ち?切り?|durchläufer|^→$"
)
_FAILED = re.compile("^(?:fail|fractur|broke|rupture|f$|bruch|(?:un|not)censored)|破[断壊](?:あり|有り?)?$")
_KISSING = re.compile("kb|kissingbond|キッシングボンド")
_YES_OR_NO = {
    **FLAGS,
    **dict.fromkeys(("1", "wahr", "○", "有", "有り", "あり"), True),
    **dict.fromkeys(("0", "falsch", "×", "無", "無し", "なし"), False),
}
_is_runout = named(
    ["runout", "runouts", "is runout", "censored", "suspended", "未破断", "非破断", "打切り", "打ち切り", "ランアウト"]
)
_is_failed = named(["failed", "failure", "fracture", "fractured", "broken", "破断", "破断の有無", "破断有無"])
_is_remark = named(["comment", "comments", "remark", "remarks", "note", "notes", "備考"])
_is_kissing_bond = named(["kissing bond", "キッシングボンド"])


class MarkColumn(NamedTuple):
    """`yes_means` is what a yes or a 1 says. It is None where the heading does not tell, so only words count."""

    column: int
    yes_means: Literal["run-out", "failure"] | None


class Outcome(NamedTuple):
    """`in_words` is true if the mark cannot be read the wrong way round, as a 1 or a yes can."""

    runout: bool
    in_words: bool = True


def find_marks(
    table: DataTable, chooser: Chooser, runout_name: str | None, failed_name: str | None
) -> MarkColumn | None:
    """The column that tells run-outs from failures."""
    if (column := chooser.choose(failed_name, "--failed-column")) is not None:
        return MarkColumn(column, "failure")
    if (column := chooser.choose(runout_name, "--runout-column", _is_runout, _is_failed)) is not None:
        return MarkColumn(column, "failure" if _is_failed(table.headings[column]) else "run-out")
    worded = [
        column
        for column in chooser.candidates(lambda _: True)
        if not chooser.is_of_another_series(column)
        and any(_SURVIVED.search(_mark(row, column)) for row in table.sample)
    ]
    return MarkColumn(chooser.only(worded, "--runout-column"), None) if worded else None


def find_kissing_bonds(chooser: Chooser) -> int | None:
    return chooser.choose(None, "--ignore", _is_kissing_bond)


def read_outcomes(table: DataTable, rows: Sequence[Row], marks: MarkColumn | None) -> list[Outcome]:
    if marks is None:
        return [Outcome(runout=False)] * len(rows)
    written = [_written_outcome(table, row, marks) for row in rows]
    # Under 'failed', a blank is a failure only in a table that marks nothing but the exceptions.
    if marks.yes_means == "failure":
        for row, outcome in zip(rows, written, strict=True):
            if outcome and not outcome.runout and not _says_kissing_bond(row, marks.column) and None in written:
                raise _unknown_mark(table, rows[written.index(None)], marks.column)
    return [outcome or Outcome(runout=False) for outcome in written]


def _written_outcome(table: DataTable, row: Row, marks: MarkColumn) -> Outcome | None:
    """None for a blank."""
    mark = _mark(row, marks.column)
    if not mark:
        return None
    if _SURVIVED.search(mark):
        return Outcome(runout=True)
    if _FAILED.search(mark) or _says_kissing_bond(row, marks.column):
        return Outcome(runout=False)
    if marks.yes_means is None and _is_remark(table.headings[marks.column]):
        return Outcome(runout=False)
    if marks.yes_means == "run-out" and mark in ("x", "*"):
        return Outcome(runout=True, in_words=False)
    if marks.yes_means is None or mark not in _YES_OR_NO:
        raise _unknown_mark(table, row, marks.column)
    return Outcome(runout=_YES_OR_NO[mark] == (marks.yes_means == "run-out"), in_words=False)


def judge_other_marks(table: DataTable, chooser: Chooser, failures: Sequence[Row]) -> None:
    """Warn of each unused column that calls a failure a run-out."""
    for column in table.unused():
        if chooser.is_of_another_series(column):
            continue
        flags_runouts, flags_failures = _is_runout(table.headings[column]), _is_failed(table.headings[column])
        for row in failures:
            mark = _mark(row, column)
            yes = _YES_OR_NO.get(mark)
            if _SURVIVED.search(mark) or (flags_runouts and yes is True) or (flags_failures and yes is False):
                fault = coded(
                    "fit.marks-disagree",
                    "Row {row} is fitted as a failure, but has {mark} under {column}.",
                    row=row.number,
                    mark=quote(text_of_cell(row.cell(column))),
                    column=quote(table.headings[column].text),
                )
                remedy = say("Make the marks agree or, if the column does not matter, name it with --ignore.")
                table.warn(fault, remedy, table.at(row.number, column))
                break


def has_kissing_bond(table: DataTable, row: Row, own_column: int | None, marks: MarkColumn | None) -> bool:
    if marks is not None and _says_kissing_bond(row, marks.column):
        return True
    if own_column is None or not (mark := _mark(row, own_column)):
        return False
    if _says_kissing_bond(row, own_column):
        return True
    if mark not in _YES_OR_NO:
        raise _unknown_mark(table, row, own_column)
    return _YES_OR_NO[mark]


def _says_kissing_bond(row: Row, column: int) -> bool:
    return _KISSING.fullmatch(_mark(row, column)) is not None


def _mark(row: Row, column: int) -> str:
    return fold(text_of_cell(row.cell(column)))


def _unknown_mark(table: DataTable, row: Row, column: int) -> InputError:
    fault = coded(
        "fit.unknown-mark",
        "Row {row}: {mark} under {column} is not understood.",
        row=row.number,
        mark=quote(text_of_cell(row.cell(column))),
        column=quote(table.headings[column].text),
    )
    remedy = say("Write yes or no under 'runout', or RunOut or Failure.")
    return InputError.at(table.at(row.number, column), fault, remedy)
