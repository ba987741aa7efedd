"""The same formulas, evaluated at once for all the rows of a part.

A branch is evaluated only on the rows that take it, so each row gets what it would get alone.
In a stored array, NaN marks a row on which the quantity does not exist.
"""

from collections.abc import Callable
from functools import partial, reduce
from typing import Any

import numpy as np
from numpy.typing import NDArray

from cvcheck.base.display import TOLERANCE
from cvcheck.base.problems import fault
from cvcheck.formulas.functions import PI, RUN_DAY, FormulaError, comparable, day_number
from cvcheck.formulas.namespace import Namespace
from cvcheck.formulas.runtime import ROWS, Checked, Values, call_plugin, run_day
from cvcheck.formulas.syntax import Node

Rows = NDArray[np.intp] | None
"""Indexes of some rows, or None for all of them."""

_DIVIDE_FLAG, _OVERFLOW_FLAG = 1, 2  # as numpy.seterrcall numbers them
_BLOCK = 32_768
"""Rows are evaluated so many at a time, which keeps the intermediate arrays in the processor's cache."""
_ARITHMETIC = {"+": np.add, "-": np.subtract, "*": np.multiply, "/": np.divide, "**": np.power}


def evaluate_rows(formula: Checked, joint: Values, part: Values, rows: Rows = None) -> NDArray[Any]:
    """The formula's value on each of the rows."""
    size = part[ROWS] if rows is None else len(rows)
    columns = {name: part[name] for name in formula.node.names() if isinstance(part.get(name), np.ndarray)}
    if size <= _BLOCK or not columns:
        return _evaluate(formula, joint, part, rows, size)
    results = []
    for start in range(0, size, _BLOCK):
        block = slice(start, start + _BLOCK) if rows is None else rows[start : start + _BLOCK]
        values = {**part, **{name: column[block] for name, column in columns.items()}}
        results.append(_evaluate(formula, joint, values, None, min(_BLOCK, size - start)))
    return np.concatenate(results)


def _evaluate(formula: Checked, joint: Values, part: Values, rows: Rows, size: int) -> NDArray[Any]:
    with np.errstate(all="call", under="ignore", call=_refuse):
        return np.broadcast_to(_Evaluation(formula.namespace, joint, part).value(formula.node, rows), size)


def _refuse(what: str, flags: int) -> None:
    """Raise what the same arithmetic on single values would."""
    if flags & _DIVIDE_FLAG:
        raise ZeroDivisionError(what)
    if flags & _OVERFLOW_FLAG:
        raise OverflowError(what)
    raise FloatingPointError(what)


def rows_where(condition: Checked | None, joint: Values, part: Values) -> Rows:
    """The rows on which a condition holds."""
    if condition is None:
        return None
    holds = evaluate_rows(condition, joint, part)
    return None if holds.all() else np.flatnonzero(holds)


def one_row(part: Values, row: int) -> Values:
    """The values of one row, as if it were a part of its own."""
    values = {name: value.item(row) if isinstance(value, np.ndarray) else value for name, value in part.items()}
    return {name: value for name, value in values.items() if name != ROWS and value == value}


def _compare(relation: str, left: Any, right: Any) -> Any:
    """Compare with the same tolerance as single values."""
    with np.errstate(invalid="ignore"):
        gap = np.abs(np.subtract(left, right))
    equal = (left == right) | (np.isfinite(gap) & (gap <= TOLERANCE * np.maximum(np.abs(left), np.abs(right))))
    match relation:
        case "==":
            return equal
        case "!=":
            return ~equal
        case "<=":
            return (left < right) | equal
        case ">=":
            return (left > right) | equal
        case "<":
            return (left < right) & ~equal
    return (left > right) & ~equal


class _Evaluation:
    def __init__(self, namespace: Namespace, joint: Values, part: Values) -> None:
        self.namespace, self.joint, self.part = namespace, joint, part

    def value(self, node: Node, rows: Rows) -> Any:
        """An array for the rows, or one value if it is the same on all of them."""
        kind, value, arguments = node
        match kind:
            case "constant":
                return run_day(self.joint) if value is RUN_DAY else value
            case "name":
                stored = self._stored(value, rows)
                if stored is None or _absent(stored).any():
                    raise KeyError(value)
                return stored
            case "given":
                stored = self._stored(value, rows)
                return stored is not None and ~_absent(stored)
            case "call" if self.namespace.together(node):
                raise FormulaError(fault("formula.together-with-rows"))
            case "if":
                return self._choose(rows, *arguments)
            case "and" | "or" if len(arguments) > 1:
                rest, decided = Node(kind, None, arguments[1:]), Node("constant", kind == "or")
                if kind == "and":
                    return self._choose(rows, arguments[0], rest, decided)
                return self._choose(rows, arguments[0], decided, rest)
        operands = [self.value(argument, rows) for argument in arguments]
        of_dates = kind in ("-", "compare") and self.namespace.is_date(arguments[0])
        if of_dates:
            operands = [_for_each_text(day_number, operand) for operand in operands]
        match kind:
            case "and" | "or":
                return operands[0]
            case "negate" | "not":
                return np.negative(operands[0]) if kind == "negate" else np.logical_not(operands[0])
            case "lookup":
                return np.vectorize(self.namespace.table(value).look_up, "d")(*operands)
            case "call":
                function = self.namespace.functions[value]
                if function is PI:
                    return np.pi
                if not function.array:
                    return np.vectorize(partial(call_plugin, function), "d")(*operands)
                on_arrays = getattr(np, function.array)
                return on_arrays(*operands) if function.arguments else reduce(on_arrays, operands)
            case "compare":
                numeric = of_dates or self.namespace.is_numeric(arguments[0])
                if self.namespace.is_text(arguments[0]) and not self.namespace.spelling_counts(node):
                    operands = [_for_each_text(comparable, operand) for operand in operands]
                pairs = (
                    _compare(relation, left, right) if numeric else (left == right) == (relation == "==")
                    for relation, left, right in zip(value, operands, operands[1:], strict=False)
                )
                return reduce(np.logical_and, pairs)
        if kind == "/" and not np.all(operands[1]):
            raise ZeroDivisionError  # NumPy lets inf / 0 through
        return _ARITHMETIC[kind](*operands)

    def _stored(self, name: str, rows: Rows) -> Any:
        meaning = self.namespace.names[name]
        if meaning.constant is not None:
            return meaning.constant
        stored = (self.part if meaning.per else self.joint).get(name)
        return stored[rows] if rows is not None and isinstance(stored, np.ndarray) else stored

    def _choose(self, rows: Rows, condition: Node, then: Node, otherwise: Node) -> Any:
        holds = np.asarray(self.value(condition, rows), dtype=bool)
        if holds.all():
            return self.value(then, rows)
        if not holds.any():
            return self.value(otherwise, rows)
        taken, others = np.flatnonzero(holds), np.flatnonzero(~holds)
        first = np.asarray(self.value(then, taken if rows is None else rows[taken]))
        second = np.asarray(self.value(otherwise, others if rows is None else rows[others]))
        result = np.empty(len(holds), np.result_type(first, second))
        result[taken], result[others] = first, second
        return result


def _for_each_text(convert: Callable[[str], str | float], texts: Any) -> Any:
    """Convert each distinct text once."""
    distinct, places = np.unique(np.asarray(texts, dtype=str), return_inverse=True)
    return np.array([convert(str(text)) for text in distinct])[places].reshape(np.shape(texts))


def _absent(stored: Any) -> Any:
    return np.asarray(stored != stored)
