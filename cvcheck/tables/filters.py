"""The rows that `where` selects, and the values that it only just misses."""

import math
import re
from functools import lru_cache
from typing import NamedTuple

from cvcheck.base.language import coded, say
from cvcheck.base.problems import InputError, Problem, UnreadableError, quote
from cvcheck.parsing.numbers import is_number, normalise, split_number
from cvcheck.tables.body import Body, unsaved_formula
from cvcheck.tables.grids import Row, UnsavedFormula
from cvcheck.tables.headings import BRACKETED, text_of_cell
from cvcheck.tables.statements import own_unit

_DITTO = ("〃", "同上", '"', "''", "ditto", "↑")
_MARKS = re.compile(r"[※*†‡]\d?$|[※*†‡?!★☆#.,。、_・]|(?<=[^\W\d])-(?=[^\W\d])")
_RETEST = re.compile(r"[-/]?(?:re-?test(?:ed)?|repeat(?:ed)?|redo|rerun|再試験?|再測定?|再|追試|追加|やり直し)\d?")
_MOST_VALUES = 1000


class _Condition(NamedTuple):
    """`dropped` has the first row of each value that the condition has turned away."""

    column: int
    values: tuple[str, ...]
    dropped: dict[str, int]


class Filter:
    """Judges rows by a table's `where`."""

    def __init__(self, body: Body) -> None:
        self._body = body
        self._conditions = [_Condition(body.column(name), values, {}) for name, values in body.request.where]

    def selects(self, row: Row) -> bool:
        failed: list[_Condition] = []
        for condition in self._conditions:
            if failed and row.cell(condition.column) == "":
                return False
            try:
                matched = any(self._matches(row, condition.column, value) for value in condition.values)
            except InputError:
                if not failed:
                    raise
                return False  # the row is out already, whatever this cell means
            if not matched:
                failed.append(condition)
        if failed and all(self._is_near(row, each) for each in failed):
            for each in failed:
                if len(each.dropped) < _MOST_VALUES:
                    each.dropped.setdefault(text_of_cell(row.cell(each.column)), row.number)
        return not failed

    def warnings(self) -> list[Problem]:
        """One for each column in which rows were dropped for a value that is nearly a wanted one."""
        problems = []
        for column, values, dropped in self._conditions:
            if dropped:
                fault = coded(
                    "table.where-near-miss",
                    "'where' leaves out rows of {file} that have {dropped} under {column}, which is nearly {wanted}.",
                    file=self._body.name,
                    dropped=", ".join(map(quote, list(dropped)[:10])),
                    column=self._body.title(column),
                    wanted=" / ".join(map(quote, values)),
                )
                remedy = say(
                    "To use them, list those values in 'where' too. "
                    "To leave them out, list each after 'not', as in {example}.",
                    example=quote(f"not {next(iter(dropped))}"),
                )
                problems.append(Problem(self._body.at(min(dropped.values()), column), fault, remedy))
        return problems

    def _is_near(self, row: Row, condition: _Condition) -> bool:
        text = text_of_cell(row.cell(condition.column))
        if _squeezed(f"not {text}") in map(_squeezed, condition.values):
            return False
        return any(_nearly(text, value) for value in condition.values if not value.startswith("not "))

    def _matches(self, row: Row, column: int, wanted: str) -> bool:
        body, cell = self._body, row.cell(column)
        if isinstance(cell, UnsavedFormula):
            raise body.cell_error(row, column, unsaved_formula(cell))
        text = text_of_cell(cell)
        if not text or text.lower() in _DITTO:
            fault = coded(
                "table.where-blank",
                "Row {row} has no value under {column}, so 'where' cannot judge it.",
                row=row.number,
                column=body.title(column),
            )
            remedy = say("Fill in every row. Cells that are merged in a workbook are read, but a CSV file loses them.")
            raise InputError.at(body.at(row.number, column), fault, remedy)
        if _squeezed(text) == _squeezed(wanted):
            return True
        bare = _squeezed(wanted).removesuffix(_squeezed(own_unit(body.layout, column)))
        if is_number(bare) and re.match(r"[-+.]?\d", normalise(text)):
            # A cell such as '0 h' is an error here: it must not be passed over as a mismatch.
            try:
                return math.isclose(body.number(row, column, percent=True), split_number(bare)[0], rel_tol=1e-9)
            except UnreadableError as error:
                raise InputError(error.at(body.cited_at, "where")) from None
        return False


def _squeezed(text: str) -> str:
    return normalise(text).replace(" ", "").casefold()


@lru_cache(maxsize=1024)
def _nearly(text: str, wanted: str) -> bool:
    """Whether a value is the wanted one with a mark, a remark or a slip of typing, and not another condition."""
    if is_number(text) and is_number(wanted):
        return False
    plain, target = _unmarked(text), _unmarked(wanted)
    if target and target in (plain, BRACKETED.sub("", plain), _RETEST.sub("", plain), BRACKETED.sub(r"\1", plain)):
        return True
    words, wanted_words = (re.split(r"[\s_-]+", normalise(each).casefold()) for each in (text, wanted))
    if len(words) != len(wanted_words):
        return False
    differing = [pair for pair in zip(words, wanted_words, strict=True) if pair[0] != pair[1]]
    return len(differing) == 1 and _is_slip(*differing[0])


def _unmarked(text: str) -> str:
    """Without marks such as ※. A point between digits is not one."""
    return _MARKS.sub("", re.sub(r"(?<=\d)[.,_](?=\d)", "·", _squeezed(text)))


def _is_slip(first: str, second: str) -> bool:
    """Whether two words differ by a letter or a swap. A first or last letter may be a name, as in typeA."""
    longer, shorter = sorted((first, second), key=len, reverse=True)
    if not (longer + shorter).isalpha() or not longer.isascii() or len(longer) < 4:
        return False
    at = next(
        (index for index, pair in enumerate(zip(longer, shorter, strict=False)) if pair[0] != pair[1]), len(shorter)
    )
    if len(longer) != len(shorter):
        return len(longer) > 4 and at > 0 and longer[:at] + longer[at + 1 :] == shorter
    is_swap = longer[at : at + 2] == shorter[at : at + 2][::-1] and longer[at + 2 :] == shorter[at + 2 :]
    is_wrong_letter = len(longer) > 4 and 0 < at < len(longer) - 1 and longer[at + 1 :] == shorter[at + 1 :]
    return is_swap or is_wrong_letter
