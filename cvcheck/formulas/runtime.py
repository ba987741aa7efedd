"""What evaluation needs, whether of single values or of arrays."""

from collections.abc import Mapping
from typing import Any, Protocol

from cvcheck.formulas.checking import Namespace
from cvcheck.formulas.functions import FormulaError, Function, number
from cvcheck.formulas.syntax import Node

Values = dict[str, Any]

# Keys that no formula can name. A joint's values hold the values of its parts, by kind of part.
# A part that stands for many rows, such as a spectrum, holds their number, and arrays among its values.
PARTS = "@parts"
ROWS = "@rows"

FAILURES = (ArithmeticError, ValueError, KeyError, TypeError)
"""What evaluation raises when a formula has no result."""


class Checked(Protocol):
    """A formula whose names and types have been checked."""

    node: Node
    namespace: Namespace


def reason(error: Exception) -> str:
    """Why a formula has no result."""
    if isinstance(error, KeyError):
        return f"{error.args[0]} has no value here"
    if isinstance(error, FormulaError):
        return str(error)
    if isinstance(error, ZeroDivisionError) or "divide by zero" in str(error):
        return "it divides by zero, or takes the logarithm of zero"
    if isinstance(error, OverflowError) or "overflow" in str(error):
        return "a result is too large"
    return "a function or power is given a value outside its range"


def look_up(name: str, table: Mapping[str, float], key: str) -> float:
    if key not in table:
        raise FormulaError(f"the table {name} has no entry {key!r}")
    return table[key]


def call_plugin(function: Function, *arguments: float) -> float:
    """Call a function that a plugin brought, which may fail in any way."""
    try:
        result = function.call(*map(number, arguments))
        if isinstance(result, bool | str):
            raise TypeError(f"it returned {result!r}, not a number")
        return number(float(result))
    except (Exception, SystemExit) as error:
        raise FormulaError(f"{function.name}() of the plugin {function.plugin!r} failed: {error}") from error
