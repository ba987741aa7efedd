"""Whether a row that is labelled Mean, STD or Max is a summary of the others.

Counting one as data shrinks the scatter, and taking data for one drops a result. Where a label could be either, the
rest of the table must settle it, or the user is asked.
"""

import math
import re
import statistics
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from enum import Enum, auto
from functools import cached_property
from typing import Literal, NamedTuple

from cvcheck.base.problems import InputError
from cvcheck.parsing.numbers import fold, normalise
from cvcheck.tables.body import Body
from cvcheck.tables.cells import BRACKETED, Heading, Row, is_numeric, is_timestamp, text_of_cell
from cvcheck.tables.vocabulary import VOCABULARY, cached_for_words

Kind = Literal["statistic", "extreme", "other"]

_AFFIXED = "<summary.prefix>?(?:{})<summary.suffix>?"
_LABELS: dict[Kind, Callable[[], re.Pattern[str]]] = {
    "statistic": VOCABULARY.grammar(_AFFIXED.format("<summary.statistic>"), "folded"),
    "extreme": VOCABULARY.grammar(_AFFIXED.format("<summary.extreme>"), "folded"),
    "other": VOCABULARY.grammar(_AFFIXED.format("<summary.other>|<row.total>"), "folded"),
}
_BLOCK_TITLE = VOCABULARY.grammar(r"<summary.title> ?\d*:?")

# How near a value must be to each figure of `_figures_of`, as a share of it. That depends on what follows from a match.
Tolerances = Mapping[str, float]
_ROUNDING = 0.005
_TO_REFUSE: Tolerances = {"mean": 0.003, "sd": 0.003}
"""For a row with no label. Many a true result lies near the mean."""
_TO_LEAVE_OUT: Tolerances = {"mean": _ROUNDING, "sd": 0.1, "cv": 0.1}
"""For a row that is numbered like data, but has a statistic's name."""
_TO_SPARE_A_WARNING: dict[str, Tolerances] = {
    "statistic.bound": {"bound": 0.03},
    "statistic.variation": {"cv": 0.2, "population cv": 0.2},
    "statistic.variance": {"variance": 0.2},
    "statistic.deviation": {"sd": 0.2, "other spread": 0.2},
    "statistic.range": {"range": 0.2},
    "statistic.total": {"sum": 0.03, "count": 0},
}
"""For a summary, by the first term that its label has. One is often worked out before the results are rounded."""
_CENTRE: Tolerances = {"mean": 0.03, "median": 0.03}


class Label(NamedTuple):
    column: int
    text: str
    kind: Kind


class Verdict(Enum):
    DATA = auto()
    SUMMARY = auto()
    DOUBTFUL = auto()


def find_label(row: Row, column: int, headings: Sequence[Heading]) -> Label | None:
    """The cell that names a statistic, if there is one: left of the value, or anywhere if nothing is."""
    first = next((index for index, cell in enumerate(row.cells) if cell != ""), 0)
    for index, cell in enumerate(row.cells[:column] if first < column else row.cells):
        if not isinstance(cell, str) or not cell or (cell[0].isdigit() and cell[-1].isdigit()):
            continue
        if cell.startswith("="):  # a formula with no saved value
            continue
        kind = _kind(cell[:100], leading=index == first and index < column)
        if kind and not (index < len(headings) and VOCABULARY["column.person"].occurs_in(headings[index].text)):
            return Label(index, cell, kind)
    return None


@cached_for_words
def _kind(cell: str, *, leading: bool) -> Kind | None:
    plain = normalise(cell)
    unbracketed = BRACKETED.sub("", plain).strip()
    for kind, label in _LABELS.items():
        if label().fullmatch(re.sub(r"[.:%]", "", fold(unbracketed))):
            return kind
    # Zwick's symbols, in lower case only, since coupons are often lettered.
    symbol = re.fullmatch(r"[nsxv]:?|n ?= ?\d*", unbracketed) or re.fullmatch(r"V ?[\[(]%[)\]]", plain)
    in_words = VOCABULARY["summary.among_words"].whole_words.search(plain) or _BLOCK_TITLE().fullmatch(plain)
    return "statistic" if leading and (symbol or in_words) else None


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

    def contradicts(self, row: Row, label: Label) -> bool:
        """Whether a summary's value is not what its label says, for the whole table, a block or a group of it."""
        value = self._value(row)
        if value is None or label.kind == "extreme" or not self._figures_of_parts:
            return False
        terms = (term for term in _TO_SPARE_A_WARNING if VOCABULARY[term].pattern.search(normalise(label.text)))
        tolerances = _TO_SPARE_A_WARNING.get(next(terms, ""), _CENTRE)
        decimals = re.search(r"[.,](\d+)", text_of_cell(row.cell(self._column)))
        rounding = 0.5 * 10.0 ** -(len(decimals[1]) if decimals else 0)
        return not any(_is_among(value, figures, tolerances, rounding) for figures in self._figures_of_parts)

    def _judge_among_words(self, row: Row, label: Label, after_summary: bool) -> Verdict:
        """A statistic's name, in a column where the data have words too."""
        is_deviation = VOCABULARY["summary.deviation_code"].matches(label.text)
        if self._has_new_number(row, label):
            if self._is_statistic_of_data(row, {"sd": _TO_LEAVE_OUT["sd"]} if is_deviation else _TO_LEAVE_OUT):
                return Verdict.SUMMARY
            is_code = is_deviation or VOCABULARY["summary.other_code"].matches(label.text)
            return Verdict.DATA if is_code and not after_summary else Verdict.DOUBTFUL
        if is_deviation and not after_summary and self._is_too_large_for_deviation(row):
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

    def _is_statistic_of_data(self, row: Row, tolerances: Tolerances) -> bool:
        if len(self._values) < 2:
            return False
        return _is_among(self._body.number(row, self._column, percent=True), self._figures, tolerances)

    @cached_property
    def _figures(self) -> dict[str, list[float]]:
        return _figures_of(self._values)

    def _value(self, row: Row) -> float | None:
        if is_numeric(row.cell(self._column)):
            with suppress(InputError):  # a faulty cell is reported if its row is used
                return self._body.number(row, self._column, percent=True)
        return None

    @cached_property
    def _figures_of_parts(self) -> list[dict[str, list[float]]]:
        body = self._body
        blocks: list[list[float]] = [[]]
        groups: dict[tuple[int, str], list[float]] = defaultdict(list)
        for row in body.grid.rows(body.layout.last):
            value = self._value(row)
            if value is None or find_label(row, self._column, body.headings):
                blocks.append([])
                continue
            blocks[-1].append(value)
            for index, cell in enumerate(row.cells):
                if index != self._column:
                    groups[index, re.sub(r"(?<=\D)\d+$", "", text_of_cell(cell))].append(value)
        whole = [value for block in blocks for value in block]
        parts = [whole, *blocks, *(group for group in groups.values() if len(group) > 1)]
        return [_figures_of(part) for part in parts if part]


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


def is_mean_or_deviation(value: float, others: Sequence[float]) -> bool:
    """Whether a value with no label is so near the mean or the standard deviation of the others that it may be one."""
    return _is_among(value, _figures_of(others), _TO_REFUSE)


def _is_among(value: float, figures: Mapping[str, list[float]], tolerances: Tolerances, rounding: float = 0) -> bool:
    return any(
        math.isclose(value, figure, rel_tol=tolerance, abs_tol=rounding)
        for name, tolerance in tolerances.items()
        for figure in figures.get(name, ())
    )


def _figures_of(values: Sequence[float]) -> dict[str, list[float]]:
    """What a summary of these values might give, under the name of each statistic."""
    count, total = len(values), sum(values)
    mean = total / count
    spread = math.hypot(*(value - mean for value in values))
    sd, population_sd = spread / math.sqrt(max(count - 1, 1)), spread / math.sqrt(count)
    both = (sd, population_sd)
    return {
        "mean": [mean],
        "median": [statistics.median(values)],
        "sum": [total],
        "count": [count],
        "range": [max(values) - min(values)],
        "sd": [sd],
        "other spread": [population_sd, *(each * factor for each in both for factor in (3, count**-0.5))],
        "variance": [each * each for each in both],
        "cv": [sd / mean, 100 * sd / mean] if mean else [],
        "population cv": [population_sd / mean, 100 * population_sd / mean] if mean else [],
        "bound": [mean + multiple * each for each in both for multiple in (-3, -2, -1, 1, 2, 3)],
    }
