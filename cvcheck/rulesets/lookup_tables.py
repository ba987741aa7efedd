"""From a parameter's `table` and `lookup`, as written, to the table that formulas use."""

import math
from collections.abc import Mapping
from itertools import pairwise
from typing import NamedTuple

from cvcheck.base.language import coded, say
from cvcheck.base.problems import InputError, UnreadableError, quote
from cvcheck.formulas.functions import Axis, LookupTable, Mode, Row, equal
from cvcheck.model.rules import Parameter, WrittenTable
from cvcheck.parsing.keywords import read_ratio
from cvcheck.parsing.numbers import split_number
from cvcheck.parsing.units import SERVICE_UNITS, UNITS, find_conversion, read_either, read_quantity

_OPEN_ENDS = {"inf": math.inf, "-inf": -math.inf}


class _Point(NamedTuple):
    value: float
    unit: str = ""


def lookup_table(parameter: Parameter) -> LookupTable:
    """Raises `InputError` for a table that could be read in two ways, or not at all."""
    written = parameter.table
    assert written is not None
    inner = [row for row in written.values() if isinstance(row, Mapping)]
    labels = [list(written), [label for row in inner for label in row]] if inner else [list(written)]
    modes = [Mode(each) for each in parameter.lookup] or [Mode.TEXT] * len(labels)
    if len(inner) not in (0, len(written)) or len(modes) != len(labels):
        fault = coded("rules.table-shape", "The entries of {name} differ in their number of keys.", name=parameter.name)
        remedy = say("Give every entry one key, or every entry two. 'lookup' needs one word for each key.")
        raise parameter.error("table", fault, remedy)
    try:
        return _table(parameter.name, written, tuple(map(_axis, modes, labels)))
    except UnreadableError as error:
        raise InputError(error.at(parameter.at("table"), parameter.name)) from None


def _axis(mode: Mode, labels: list[str]) -> Axis:
    if mode is Mode.TEXT:
        return Axis(mode)
    points = [_point(label, mode) for label in labels]
    units = {point.unit for point in points if point.unit or 0 < abs(point.value) < math.inf}
    if len(units) > 1:
        fault = coded("rules.table-key-units", "The keys of the table are not all of one kind.")
        raise UnreadableError(fault, say("Give each key a unit of the same dimension, or give none a unit."))
    return Axis(mode, units.pop() if units else "")


def _point(label: str, mode: Mode) -> _Point:
    if label in _OPEN_ENDS and mode is not Mode.LINEAR:
        return _Point(_OPEN_ENDS[label])
    _, unit = split_number(label)
    if unit in ("", "%", "ppm"):
        return _Point(read_ratio(label))
    kinds = [kind for kind in SERVICE_UNITS if find_conversion(unit, kind)]
    if len(kinds) > 1:
        fault = coded("rules.table-key-g", "{text} could be a mass or an acceleration.", text=quote(label))
        raise UnreadableError(fault, say("Write it in kg or in m/s2."))
    if kinds:
        return _Point(read_quantity(label, kinds[0]), SERVICE_UNITS[kinds[0]])
    value, dimension = read_either(label, tuple(UNITS))
    return _Point(value, UNITS[dimension])


def _table(name: str, written: WrittenTable, axes: tuple[Axis, ...]) -> LookupTable:
    mode = axes[0].mode
    rows = [
        Row(
            label,
            0.0 if mode is Mode.TEXT else _point(label, mode).value,
            _table(f"{name}[{label}]", value, axes[1:]) if isinstance(value, Mapping) else value,
        )
        for label, value in written.items()
    ]
    if mode is not Mode.TEXT:
        _check_order(rows)
    return LookupTable(name, axes, tuple(rows))


def _check_order(rows: list[Row]) -> None:
    """A key out of order is more likely mistyped than misplaced, so the rows are not sorted."""
    for below, above in pairwise(rows):
        if above.point < below.point or equal(above.point, below.point):
            fault = coded(
                "rules.table-order",
                "The key {key} is not above the key before it, {before}.",
                key=quote(above.label),
                before=quote(below.label),
            )
            raise UnreadableError(fault, say("Give each key once, in rising order."))
