"""A parameter's table, and finding a value in it. Outside its keys a table has no value."""

from enum import StrEnum
from itertools import pairwise
from typing import Any, NamedTuple

from cvcheck.base.display import digits_to_tell, with_unit
from cvcheck.base.language import coded
from cvcheck.formulas.functions import FormulaError, equal
from cvcheck.formulas.texts import matching


class Mode(StrEnum):
    """How a key finds its entry."""

    TEXT = "text"
    LINEAR = "linear"
    STEPS_FROM = "steps_from"
    """An entry holds from its own key, up to but not at the next."""
    STEPS_UP_TO = "steps_up_to"
    """An entry holds above the key before it, up to and at its own."""


class Axis(NamedTuple):
    """One key of a table. `unit` is the one in which its points are held, or '' if they are bare numbers."""

    mode: Mode
    unit: str = ""


class Row(NamedTuple):
    """`label` is the key as typed, and `point` its number (0 for text). Under a first key of two is a table."""

    label: str
    point: float
    value: "float | LookupTable"


class LookupTable(NamedTuple):
    """`rows` are for the first of the `axes`. If that is of numbers, they are in rising order."""

    name: str
    axes: tuple[Axis, ...]
    rows: tuple[Row, ...]

    def look_up(self, key: Any, *further: Any) -> float:
        rows = self.rows_used(key)
        values = [row.value.look_up(*further) if isinstance(row.value, LookupTable) else row.value for row in rows]
        if len(rows) == 1:
            return values[0]
        (below, above), (start, end) = rows, values
        return start + (end - start) * (float(key) - below.point) / (above.point - below.point)

    def rows_used(self, key: Any) -> tuple[Row, ...]:
        """The row that a key chooses, or the two between which it interpolates."""
        around = self.rows_around(key)
        match self.axes[0].mode:
            case Mode.STEPS_FROM:
                return around[:1]
            case Mode.STEPS_UP_TO:
                return around[-1:]
        return around

    def rows_around(self, key: Any) -> tuple[Row, ...]:
        """The row that has this very key, or else those on either side of it."""
        if self.axes[0].mode is Mode.TEXT:
            return (self._named(str(key)),)
        for row in self.rows:
            if equal(key, row.point):
                return (row,)
        for below, above in pairwise(self.rows):
            if below.point < key < above.point:
                return below, above
        raise self._outside(key)

    def _named(self, key: str) -> Row:
        rows = {row.label: row for row in self.rows}
        label = matching(key, rows)
        if label is None:
            fault = coded("formula.no-entry", "the table {name} has no entry {key}", name=self.name, key=repr(key))
            raise FormulaError(fault)
        return rows[label]

    def _outside(self, key: float) -> FormulaError:
        first, last = self.rows[0], self.rows[-1]
        fault = coded(
            "formula.outside-table",
            "{key} is outside the table {name}, which runs from {first} to {last}",
            key=with_unit(key, self.axes[0].unit, digits_to_tell(key, first.point, last.point)),
            name=self.name,
            first=first.label,
            last=last.label,
        )
        return FormulaError(fault)
