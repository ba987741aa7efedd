"""Whether a row that is labelled Mean, STD or Max is a summary.

Counting one as data shrinks the scatter, and taking data for one drops a result. Where a label could be either, the
rest of the table must settle it, or the user is asked.
"""

import math
import re
import statistics
from collections.abc import Iterable, Iterator
from enum import Enum, auto
from functools import cached_property

from cvcheck.parsing.numbers import fold
from cvcheck.tables.body import Body
from cvcheck.tables.grids import Row
from cvcheck.tables.headings import is_numeric, is_timestamp, text_of_cell
from cvcheck.tables.labels import Label, find_label

_ROUNDING = 0.005
_DEVIATION_CODES = ("std", "sd")
_CODES = (*_DEVIATION_CODES, "cv", "cov", "rsd", "mw", "ave", "sigma", "σ", "μ", "ν", "n", "s", "x", "v")
"""Labels that are as likely to name a surface, a product or a supplier."""


class Verdict(Enum):
    DATA = auto()
    SUMMARY = auto()
    DOUBTFUL = auto()


class Summaries:
    """Judges the labelled rows of a table by its other rows. `column` holds the values."""

    def __init__(self, body: Body, column: int) -> None:
        self._body, self._column = body, column
        self._texts: dict[int, list[str]] = {}

    def judge_load(self, row: Row, label: Label) -> Verdict:
        """A load is never dropped, and 'Maximum' is a usual name for a load case."""
        if not is_numeric(row.cell(self._column)):
            return Verdict.SUMMARY
        return Verdict.DATA if label.kind == "extreme" else Verdict.DOUBTFUL

    def judge(self, row: Row, label: Label, *, after_summary: bool) -> Verdict:
        in_place_of_number = self._is_numbered(label.column)
        if label.kind == "statistic":
            if in_place_of_number or not is_numeric(row.cell(self._column)):
                return Verdict.SUMMARY
            return self._judge_among_words(row, label, after_summary)
        if not in_place_of_number:
            leads_row = all(cell == "" for cell in row.cells[: label.column])
            if not after_summary and not leads_row:
                return Verdict.DATA  # a word in a column of words, such as where the coupon was cut
            if self._has_new_number(row, label):
                return Verdict.DOUBTFUL if after_summary else Verdict.DATA
        if label.kind == "extreme":
            return Verdict.SUMMARY if self._is_within_data(row) else Verdict.DOUBTFUL
        if after_summary or in_place_of_number:
            return Verdict.SUMMARY
        return Verdict.DOUBTFUL

    def _judge_among_words(self, row: Row, label: Label, after_summary: bool) -> Verdict:
        """A statistic's name, in a column where the data have words too."""
        code = fold(label.text)
        if self._has_new_number(row, label):
            if self._is_statistic_of_data(row, may_be_mean=code not in _DEVIATION_CODES):
                return Verdict.SUMMARY
            return Verdict.DATA if code in _CODES and not after_summary else Verdict.DOUBTFUL
        if code in _DEVIATION_CODES and not after_summary and self._is_too_large_for_deviation(row):
            return Verdict.DOUBTFUL
        return Verdict.SUMMARY

    def _unlabelled(self, rows: Iterable[Row]) -> Iterator[Row]:
        column, headings = self._column, self._body.headings
        return (row for row in rows if is_numeric(row.cell(column)) and not find_label(row, column, headings))

    def _texts_of_data(self, column: int) -> list[str]:
        if column not in self._texts:
            self._texts[column] = [text_of_cell(row.cell(column)) for row in self._unlabelled(self._body.sample)]
        return self._texts[column]

    def _is_numbered(self, column: int) -> bool:
        """Whether every data row of the sample has a digit in this column."""
        texts = self._texts_of_data(column)
        return bool(texts) and all(any(map(str.isdigit, text)) for text in texts)

    def _has_new_number(self, row: Row, label: Label) -> bool:
        """Whether the row is numbered like a coupon: in the series of the data rows, with a number of its own."""
        for column in set(range(len(self._body.headings))) - {self._column, label.column}:
            own, others = text_of_cell(row.cell(column)), self._texts_of_data(column)
            is_repeated = own in others or len(set(others)) < len(others)
            if is_repeated or is_timestamp(own):
                continue
            if not others and column < self._column and own.isdecimal():
                return True  # every row has such a label
            if _continues(own, others):
                return True
        return False

    @cached_property
    def _values(self) -> list[float]:
        rows = self._unlabelled(self._body.grid.rows(self._body.layout.last))
        return [self._body.number(row, self._column) for row in rows]

    @cached_property
    def _extremes(self) -> tuple[float, float]:
        return min(self._values, default=math.inf), max(self._values, default=-math.inf)

    def _is_within_data(self, row: Row) -> bool:
        if not is_numeric(row.cell(self._column)):
            return True
        value, (least, greatest) = self._body.number(row, self._column), self._extremes
        return least - _ROUNDING * abs(value) <= value <= greatest + _ROUNDING * abs(value)

    def _is_too_large_for_deviation(self, row: Row) -> bool:
        least, greatest = self._extremes
        return self._body.number(row, self._column, percent=True) > max(greatest - least, least / 4)

    def _is_statistic_of_data(self, row: Row, *, may_be_mean: bool) -> bool:
        if len(self._values) < 2:
            return False
        value = self._body.number(row, self._column, percent=True)
        mean, deviation = self._moments
        if may_be_mean and math.isclose(value, mean, rel_tol=_ROUNDING):
            return True
        spreads = [deviation]
        if may_be_mean and mean != 0:  # such a label may also be a CV, as a fraction or in per cent
            spreads += [deviation / mean, 100 * deviation / mean]
        return any(math.isclose(value, spread, rel_tol=0.1) for spread in spreads)

    @cached_property
    def _moments(self) -> tuple[float, float]:
        return statistics.fmean(self._values), statistics.stdev(self._values)


def _continues(text: str, series: list[str]) -> bool:
    """Whether a name such as 7 or B-7 could be one more of these."""
    numbered = [re.fullmatch(r"(.*?)(\d{1,9})", each) for each in (text, *series)]
    found = [each for each in numbered if each and not each[1].endswith((".", ","))]
    if not series or len(found) < len(numbered):
        return False
    if all(each[1] for each in found):
        return True
    numbers = [int(each[2]) for each in found]
    return max(numbers) - min(numbers) <= max(5 * len(numbers), 20)


def shape(row: Row, column: int) -> tuple[str, ...]:
    """How a row is labelled: for each cell left of the value, empty, numbered, lettered or worded."""
    return tuple(_kind_of_label(text_of_cell(row.cell(index))) for index in range(column))


def _kind_of_label(text: str) -> str:
    if not text:
        return "empty"
    if any(map(str.isdigit, text)):
        return "numbered"
    return "lettered" if len(text) == 1 else "worded"
