"""What evaluation needs, whether of single values or of arrays."""

import math
from collections.abc import Callable
from typing import Any, Protocol

from cvcheck.base.language import Text, say
from cvcheck.base.problems import fault
from cvcheck.formulas.functions import FormulaError, Function, number
from cvcheck.formulas.namespace import Namespace
from cvcheck.formulas.syntax import Node

Values = dict[str, Any]

# Keys that no formula can name. A joint's values hold the values of its parts, by kind of part.
# A part that stands for many rows, such as a spectrum, holds their number, and arrays among its values.
# A part with companions holds its own index and theirs. The day of the run is YYYY-MM-DD.
# Beside a margin, under this prefix and its name, are the two trials that bracket it.
PARTS = "@parts"
TRIALS = "@trials "
ROWS = "@rows"
TOGETHER = "@together"
TODAY = "@today"

FAILURES = (ArithmeticError, ValueError, KeyError, TypeError)
"""What evaluation raises when a formula has no result."""


class Checked(Protocol):
    """A formula whose names and types have been checked."""

    node: Node
    namespace: Namespace


def reason(error: Exception) -> Text:
    """Why a formula has no result."""
    if isinstance(error, KeyError):
        return fault("formula.no-value", name=error.args[0])
    if isinstance(error, FormulaError):
        return error.reason
    if isinstance(error, ZeroDivisionError):
        return fault("formula.division-by-zero")
    if isinstance(error, OverflowError):
        return fault("formula.overflow")
    return fault("formula.out-of-range")


def run_day(joint: Values) -> str:
    if TODAY not in joint:
        raise FormulaError(fault("formula.no-day"))
    return str(joint[TODAY])


def call_plugin(function: Function, *arguments: float) -> float:
    """Call a function that a plugin brought, which may fail in any way."""
    try:
        result = function.call(*map(number, arguments))
        if isinstance(result, bool | str):
            raise FormulaError(say("it returned {result}, not a number", result=repr(result)))
        return number(float(result))
    except KeyboardInterrupt:
        raise
    except BaseException as error:
        failure = fault(
            "formula.plugin-failed",
            function=function.name,
            plugin=repr(function.plugin),
            cause=error.reason if isinstance(error, FormulaError) else str(error),
        )
        raise FormulaError(failure) from error


def terms_together(run: Callable[[Values, Values], Any], per: str, joint: Values, part: Values) -> list[float]:
    """A formula's value for the part and for each companion that acts with it, in the order of the joint's parts."""
    if TOGETHER not in part:
        return [number(run(joint, part))]
    parts = joint[PARTS][per]
    members = [parts[index] for index in part[TOGETHER]]
    if any(ROWS in member for member in members):
        raise FormulaError(fault("formula.together-with-rows"))
    return [number(run(joint, member)) for member in members]


def combine_together(how: str, run: Callable[[Values, Values], Any], per: str, joint: Values, part: Values) -> float:
    terms = terms_together(run, per, joint, part)
    return math.fsum(terms) if how == "sum" else min(terms)
