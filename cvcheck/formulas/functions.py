"""The functions and comparisons that every formula can use."""

import math
from collections.abc import Callable
from typing import NamedTuple

from cvcheck.base.display import TOLERANCE
from cvcheck.base.language import Text, coded, localise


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


_NOT_A_NUMBER = coded("formula.not-a-number", "the result is not a number")
NOT_FINITE = coded("formula.not-finite", "the result is not a finite number")


def number(value: float) -> float:
    """Refuse NaN, which would otherwise make a comparison quietly false."""
    if value != value:
        raise FormulaError(_NOT_A_NUMBER)
    return float(value)


def equal(left: float, right: float) -> bool:
    if left != left or right != right:
        raise FormulaError(_NOT_A_NUMBER)
    return math.isclose(left, right, rel_tol=TOLERANCE)


def at_most(left: float, right: float) -> bool:
    return left <= right or equal(left, right)


def at_least(left: float, right: float) -> bool:
    return left >= right or equal(left, right)


RELATIONS: dict[str, Callable[[float, float], bool]] = {
    "<=": at_most,
    ">=": at_least,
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
