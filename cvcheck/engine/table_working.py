"""A value from a table, written out so that a person can find it again."""

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from cvcheck.formulas.functions import LookupTable, Mode
from cvcheck.formulas.syntax import Node

_BETWEEN = {Mode.LINEAR: ("<", "<"), Mode.STEPS_FROM: ("<=", "<"), Mode.STEPS_UP_TO: ("<", "<=")}
_KEY_DIGITS = 8


class Key(NamedTuple):
    """A key as the formula writes it, and its value."""

    node: Node
    value: Any


def written_out(table: LookupTable, keys: Sequence[Key]) -> Node:
    """The entry or, between two points, y1 + (y2 - y1) * (x - x1) / (x2 - x1) in numbers."""
    key, *further = keys
    rows = table.rows_used(key.value)
    values = [
        written_out(row.value, further) if isinstance(row.value, LookupTable) else _constant(row.value) for row in rows
    ]
    if len(rows) == 1:
        return values[0]
    (start, end), (below, above) = values, (_constant(row.point) for row in rows)
    share = Node("/", None, (_minus(_constant(float(key.value)), below), _minus(above, below)))
    return Node("+", None, (start, Node("*", None, (_minus(end, start), share))))


def places(table: LookupTable, keys: Sequence[Key]) -> Iterator[Node]:
    """Where each key falls in the table, as a condition: kind = static, or 40 ≤ T = 55 < 80."""
    key, *further = keys
    mode, around = table.axes[0].mode, table.rows_around(key.value)
    if len(around) == 1:
        (row,) = around
        yield Node("compare", ("==",), (key.node, _constant(row.label if mode is Mode.TEXT else row.point)))
    else:
        (below, above), (lower, upper) = around, _BETWEEN[mode]
        value = _constant(float(f"{key.value:.{_KEY_DIGITS}g}"))
        yield Node("compare", (lower, "==", upper), (_constant(below.point), key.node, value, _constant(above.point)))
    for row in table.rows_used(key.value):
        if isinstance(row.value, LookupTable):
            yield from places(row.value, further)


def _constant(value: float | str) -> Node:
    return Node("constant", value)


def _minus(left: Node, right: Node) -> Node:
    return Node("-", None, (left, right))
