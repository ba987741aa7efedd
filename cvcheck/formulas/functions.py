"""What formulas do with values: functions and comparisons of numbers, dates, text, and looking up in tables."""

import math
from collections.abc import Callable, Collection
from datetime import date
from enum import StrEnum
from functools import lru_cache
from itertools import pairwise
from typing import Any, NamedTuple

from cvcheck.base.display import TOLERANCE, digits_to_tell, with_unit
from cvcheck.base.language import Text, localise
from cvcheck.base.problems import UnreadableError, fault, quote
from cvcheck.parsing.keywords import read_date
from cvcheck.parsing.numbers import normalise


class Function(NamedTuple):
    """A function from numbers to a number, for formulas to call.

    `arguments` is how many it takes; None means two or more. `symbol` is how the report prints it.
    `array` names the NumPy equivalent, without which a spectrum is evaluated row by row.
    """

    name: str
    call: Callable[..., float]
    arguments: int | None = 1
    symbol: str = ""
    array: str = ""
    plugin: str = ""
    """Filled in when the function is registered."""


class FormulaError(ArithmeticError):
    """A formula has no result. `reason` is a clause that says why."""

    def __init__(self, reason: Text) -> None:
        super().__init__(reason)
        self.reason = reason

    def __str__(self) -> str:
        return localise(self.reason)


def number(value: float) -> float:
    """Refuse NaN, which would otherwise make a comparison quietly false."""
    if value != value:
        raise FormulaError(fault("formula.not-a-number"))
    return float(value)


def equal(left: float, right: float) -> bool:
    if left != left or right != right:
        raise FormulaError(fault("formula.not-a-number"))
    return math.isclose(left, right, rel_tol=TOLERANCE)


def _at_most(left: float, right: float) -> bool:
    return left <= right or equal(left, right)


def _at_least(left: float, right: float) -> bool:
    return left >= right or equal(left, right)


RELATIONS: dict[str, Callable[[float, float], bool]] = {
    "<=": _at_most,
    ">=": _at_least,
    "<": lambda left, right: not (left >= right or equal(left, right)),
    ">": lambda left, right: not (left <= right or equal(left, right)),
    "==": equal,
    "!=": lambda left, right: not equal(left, right),
}


def _least(*values: float) -> float:
    for value in values:
        if value != value:
            number(value)
    return min(values)


def _greatest(*values: float) -> float:
    for value in values:
        if value != value:
            number(value)
    return max(values)


def _normal_quantile(probability: float) -> float:
    from statistics import NormalDist

    return NormalDist().inv_cdf(probability)


HYPOT = Function("hypot", math.hypot, 2, array="hypot")
TANH = Function("tanh", math.tanh, symbol="tanh", array="tanh")
PI = Function("pi", lambda: math.pi, 0, symbol="π")
STANDARD = (
    Function("min", _least, None, array="minimum"),
    Function("max", _greatest, None, array="maximum"),
    Function("abs", abs, array="abs"),
    Function("sqrt", math.sqrt, array="sqrt"),
    Function("log10", math.log10, symbol="log", array="log10"),
    Function("ln", math.log, array="log"),
    Function("exp", math.exp, array="exp"),
    Function("normal_cdf", lambda z: math.erfc(-z / math.sqrt(2)) / 2, symbol="Φ"),
    Function("normal_quantile", _normal_quantile, symbol="Φ⁻¹"),
    HYPOT,
    TANH,
    PI,
)


# Dates in formulas. A date is held as YYYY-MM-DD, and so prints as one everywhere.

DAYS = "days"
"""The unit of the difference of two dates."""


class Day(str):
    """A constant that is a date, and not text."""

    __slots__ = ()


RUN_DAY = Day("today")
"""What date("today") is in a tree. Its value is the joint's under the key `runtime.TODAY`."""


def day_constant(text: str) -> Day:
    """The constant that date("...") stands for. Raises `UnreadableError`."""
    return RUN_DAY if text == RUN_DAY else Day(read_date(text))


def day_number(text: str) -> float:
    """The date as a count of days, to compare or subtract."""
    try:
        return float(date.fromisoformat(read_date(text)).toordinal())
    except UnreadableError:
        raise FormulaError(fault("formula.not-a-date", text=quote(text))) from None


# Text in formulas, where letter case, width and surrounding spaces make no difference.


@lru_cache(maxsize=4096)
def comparable(text: str) -> str:
    """The form in which text is compared. A hyphen still counts: EP-1-10 and EP-11-0 are two products."""
    return normalise(text).casefold()


def same_text(left: str, right: str) -> bool:
    return comparable(left) == comparable(right)


def matching(text: str, known: Collection[str]) -> str | None:
    """The one of `known` that the text is. Where several differ only in case, it must be spelt exactly."""
    if text in known:
        return text
    alike = [each for each in known if same_text(each, text)]
    return alike[0] if len(alike) == 1 else None


# A parameter's table, and finding a value in it. Outside its keys a table has no value.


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
        for row in self.rows:  # a key is seldom spelt in another way
            if row.label == key:
                return row
        rows = {row.label: row for row in self.rows}
        label = matching(key, rows)
        if label is None:
            raise FormulaError(fault("formula.no-entry", name=self.name, key=repr(key)))
        return rows[label]

    def _outside(self, key: float) -> FormulaError:
        first, last = self.rows[0], self.rows[-1]
        cause = fault(
            "formula.outside-table",
            key=with_unit(key, self.axes[0].unit, digits_to_tell(key, first.point, last.point)),
            name=self.name,
            first=first.label,
            last=last.label,
        )
        return FormulaError(cause)
