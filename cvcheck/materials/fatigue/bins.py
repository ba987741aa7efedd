"""Classes of stress, such as 20-40, in a spectrum or a matrix."""

import re
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from cvcheck.plugin import InputError, Location, UnreadableError, coded, quote, read_number, say
from cvcheck.plugin.tables import DataTable, RawCell, Row, normalise

from .counting import Array

_EDGE = r"[-+]?\d+(?:[.,]\d+)*"
_BIN = re.compile(rf"[\[(]?({_EDGE}) ?(?:[-–—~〜]|\.{{2,3}}|to|bis) ?({_EDGE})[\])]?")


class Edges(NamedTuple):
    """The edges of each class. They are equal where one stress is given."""

    lower: Array
    upper: Array

    @property
    def binned(self) -> bool:
        return bool((self.lower != self.upper).any())

    def times(self, size: float) -> "Edges":
        return Edges(self.lower * size, self.upper * size)

    def worst_mean(self) -> Array:
        """The upper edge; in compression the lower, which gives the greater peak stress."""
        return np.where(self.upper > 0, self.upper, self.lower)


def is_bin(cell: RawCell) -> bool:
    return isinstance(cell, str) and _BIN.fullmatch(normalise(cell)) is not None


def read_class(table: DataTable, text: str, place: Location) -> list[float]:
    """The two edges of a bin, or the one stress that is written."""
    found = _BIN.fullmatch(normalise(text))
    try:
        return [read_number(each, table.request.decimal) for each in (found.groups() if found else [text])]
    except UnreadableError:
        fault = coded("spectrum.class-unreadable", "{text} cannot be read as a stress or a bin.", text=quote(text))
        remedy = say("Write a number, or two edges as in 20-40. 'decimal' says which mark is the decimal one.")
        raise InputError.at(place, fault, remedy) from None


def edges_of(classes: Sequence[Sequence[float]]) -> Edges:
    return Edges(np.array([min(each) for each in classes]), np.array([max(each) for each in classes]))


def read_edges(table: DataTable, rows: Sequence[Row], column: int) -> Edges:
    """A column of stresses, any of which may be a bin."""
    plain = iter(table.numbers([row for row in rows if not is_bin(row.cell(column))], column))
    return edges_of(
        [
            read_class(table, str(row.cell(column)), table.at(row.number, column))
            if is_bin(row.cell(column))
            else [next(plain)]
            for row in rows
        ]
    )


def note_safe_edges(table: DataTable) -> None:
    table.note(
        say(
            "{file}: each bin is taken at its safe edge: the greatest range, and the greatest mean "
            "(the least, if it is compressive).",
            file=table.name,
        )
    )


def look_like_bins(first: Array, second: Array) -> bool:
    """Whether pairs of stresses lie side by side, as bins of ranges do. The cycles of a real load overlap."""
    pairs = np.unique(np.sort(np.column_stack([first, second]), axis=1), axis=0)
    lower, upper = pairs.T
    if len(pairs) < 2 or lower.min() < 0:
        return False
    gaps, widths = lower[1:] - upper[:-1], upper - lower
    touching = np.abs(gaps) <= 0.11 * widths[:-1]  # 0-9 and 10-19 touch too, to within their last digit
    touching |= gaps == 1
    evenly_apart = len(pairs) > 2 and (gaps >= 0).all() and np.allclose(widths, widths[0])
    return bool(touching.mean() > 0.5 or (touching.any() and (gaps >= 0).all()) or evenly_apart)
