"""Whether the value in a summary row is what its label says, for the whole table, a block or a group of it."""

import math
import re
import statistics
from collections import defaultdict
from collections.abc import Iterator
from contextlib import suppress
from functools import cached_property
from typing import NamedTuple

from cvcheck.base.problems import InputError
from cvcheck.parsing.numbers import normalise
from cvcheck.tables.body import Body
from cvcheck.tables.grids import Row
from cvcheck.tables.headings import is_numeric, text_of_cell
from cvcheck.tables.labels import Label, find_label

_CENTRE_TOLERANCE = 0.03
_SPREAD_TOLERANCE = 0.2
"""A summary is often worked out before the results are rounded, which moves a spread most."""
_FAMILIES = {
    "bound": r"[-+±] ?\d ?(?:sd|σ|s)",
    "variation": r"\bcv|cov|rsd|coef|koeff|変動|^[νv]\b|%",
    "variance": r"varian|分散",
    "deviation": r"sd|std|dev|desv|abw|sigma|σ|偏差|誤差|error|cart|^s\b",
    "range": r"range|範囲|spannweite",
    "total": r"sum|total|count|計|数|anzahl|^n\b",
    "centre": "",
}
"""The first that a label matches says what its value should be."""


class _Figure(NamedTuple):
    family: str
    value: float
    tolerance: float


class Recomputed:
    """The statistics of the values in `column`."""

    def __init__(self, body: Body, column: int) -> None:
        self._body, self._column = body, column

    def contradicts(self, row: Row, label: Label) -> bool:
        value = self._value(row)
        if value is None or label.kind == "extreme" or not self._figures:
            return False
        family = next(name for name, words in _FAMILIES.items() if re.search(words, normalise(label.text).lower()))
        decimals = re.search(r"[.,](\d+)", text_of_cell(row.cell(self._column)))
        rounding = 0.5 * 10.0 ** -(len(decimals[1]) if decimals else 0)
        return not any(
            math.isclose(value, figure.value, rel_tol=figure.tolerance, abs_tol=rounding)
            for figure in self._figures
            if figure.family == family
        )

    def _value(self, row: Row) -> float | None:
        if is_numeric(row.cell(self._column)):
            with suppress(InputError):  # a faulty cell is reported if its row is used
                return self._body.number(row, self._column, percent=True)
        return None

    @cached_property
    def _figures(self) -> list[_Figure]:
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
        figures: list[_Figure] = []
        for part in filter(None, parts):
            with suppress(OverflowError):
                figures += _figures_of(part)
        return figures


def _figures_of(values: list[float]) -> Iterator[_Figure]:
    mean, count = statistics.fmean(values), len(values)
    yield _Figure("centre", mean, _CENTRE_TOLERANCE)
    yield _Figure("centre", statistics.median(values), _CENTRE_TOLERANCE)
    yield _Figure("total", sum(values), _CENTRE_TOLERANCE)
    yield _Figure("total", count, 0)
    yield _Figure("range", max(values) - min(values), _SPREAD_TOLERANCE)
    squares = sum((value - mean) ** 2 for value in values)
    for deviation in (math.sqrt(squares / count), math.sqrt(squares / max(count - 1, 1))):
        yield _Figure("variance", deviation**2, _SPREAD_TOLERANCE)
        for spread in (deviation, deviation / math.sqrt(count), 3 * deviation):
            yield _Figure("deviation", spread, _SPREAD_TOLERANCE)
        for scale in (1, 100) if mean else ():
            yield _Figure("variation", scale * deviation / mean, _SPREAD_TOLERANCE)
        for multiple in (-3, -2, -1, 1, 2, 3):
            yield _Figure("bound", mean + multiple * deviation, _CENTRE_TOLERANCE)
