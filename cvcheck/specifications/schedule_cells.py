"""The values of a schedule: its cells as they are shown, and its defaults."""

import posixpath
import re
from collections.abc import Iterator
from contextlib import suppress
from itertools import takewhile
from typing import Any, NamedTuple

from cvcheck.base import limits
from cvcheck.base.language import say
from cvcheck.base.problems import InputError, Location, Problem, UnreadableError, fault, quote
from cvcheck.parsing.fields import Fields, Items, Map, Place, Tree, locate
from cvcheck.parsing.keywords import READERS, scalar_reader
from cvcheck.parsing.numbers import Numeral, normalise, split_number
from cvcheck.specifications.keys import LITERAL_DOT, LOAD, JointKeys, Target
from cvcheck.specifications.schedule_columns import (
    Columns,
    ColumnUnit,
    UsedColumn,
    has_units,
    is_same_unit,
    unknown_key,
)
from cvcheck.tables.body import DOUBTFUL, unsaved_formula
from cvcheck.tables.cells import DASHES, Cell, Formatted, Row, UnsavedFormula, bare, text_of_cell
from cvcheck.tables.units import is_any_unit

# From a cell to the text that a YAML specification would have, such as 850 under 'force (N)' to '850 N'.

_ERROR_VALUE = re.compile(r"#(?:N/A|NV|[A-Z][A-Z/0_]+[!?])|#{3,}|Err:\d{3}")
_DITTOS = frozenset({"〃", "同上", '"', "''", "″", "ditto", "↑", "々"})
_BETWEEN_ITEMS = re.compile(r"[;；、\n]")


class Value(NamedTuple):
    """`texts` has one text, or one for each item of a list. Cells that mean the same have the same `meaning`."""

    texts: tuple[str, ...]
    meaning: tuple[object, ...]


def split_list(text: str, kind: str) -> list[str]:
    """The items of a list in one cell. A comma parts them only where it cannot be part of a name or a number."""
    if isinstance(text, Numeral):
        return [text]
    if _BETWEEN_ITEMS.search(text):
        items = _BETWEEN_ITEMS.split(text)
    else:
        items = re.split(r",\s+|，\s*(?![\d０-９])|(?<=[^\d\s]),", text) if kind else re.split("[,，]", text)
    return [item.strip() for item in items if item.strip()]


def refuse_placeholder(cell: Cell) -> None:
    """Raise `UnreadableError` for what stands in a cell in place of a value, whatever the column."""
    if isinstance(cell, UnsavedFormula):
        raise unsaved_formula(cell)
    if not isinstance(cell, str):
        return
    if _ERROR_VALUE.fullmatch(cell):
        raise UnreadableError(fault("schedule.error-value", text=quote(cell)))
    if cell.lower() in _DITTOS:
        raise UnreadableError(fault("schedule.ditto", text=quote(cell)))
    if len(cell) > limits.VALUE_CHARACTERS:
        raise UnreadableError(fault("schedule.long-cell", count=limits.VALUE_CHARACTERS))


def in_column(problem: Problem, column: UsedColumn) -> Problem:
    return problem.about(say("Column {column}", column=quote(column.heading)))


class CellReader:
    """Reads one column for the joints of one class. `folder` leads from the specification to the schedule."""

    def __init__(self, columns: Columns, column: UsedColumn, target: Target, folder: str) -> None:
        self.target, self._column, self._table, self._folder = target, column, columns.table, folder
        self._kind = target.key.kind
        self._is_numeric = self._kind not in ("", "flag", "date")
        self._choose = scalar_reader({"enum": target.key.choices}) if target.key.choices else None
        self._known: dict[tuple[type, Cell], Value] = {}
        try:
            self.unit = (
                ColumnUnit(self._table, column, self._kind).resolve(column.given_unit) if self._is_numeric else ""
            )
        except UnreadableError as error:
            raise self._error(error, self._table.at(None, column.number)) from None

    def read(self, row: Row) -> Value:
        """The value of a cell that is not empty. Raises `InputError` at the cell."""
        cell = row.cells[self._column.number]
        try:
            if self._is_numeric and self._table.is_split(row, self._column.number):
                raise _split_number(f"{cell},{row.cell(self._column.number + 1)}")
            if (key := (type(cell), cell)) not in self._known:  # a formula equals its text, but is not read as it
                self._known[key] = self._value(cell)
            return self._known[key]
        except UnreadableError as error:
            raise self._error(error, self._table.at(row.number, self._column.number)) from None

    def _error(self, error: UnreadableError, location: Location) -> InputError:
        return InputError(in_column(error.at(location), self._column))

    def _value(self, cell: Cell) -> Value:
        refuse_placeholder(cell)
        items: list[Cell] = [cell]
        if self.target.key.is_list and isinstance(cell, str):
            items = [*split_list(cell, self._kind)]
        if self._is_numeric:
            texts = tuple(map(self._quantity, items))
        else:
            texts = tuple(self._text(text_of_cell(item)) for item in items)
        read = READERS[self._kind] if self._kind else self._choose or normalise
        return Value(texts, tuple(map(read, texts)))

    def _text(self, text: str) -> str:
        if self.target.names_file and self._folder and not text.startswith(("/", "\\")):
            return posixpath.join(self._folder, text)
        return text

    def _quantity(self, cell: Cell) -> str:
        """The number with its unit. It is a `Numeral` wherever a point in it is known to be a decimal point."""
        if not isinstance(cell, str):
            return Numeral.of(self._with_unit(_digits(cell)), float(cell), self.unit)
        if normalise(cell) in DASHES:
            cause = fault("number.invalid", text=quote(cell))
            raise UnreadableError(cause, say("Give the value or, if there is none, leave the cell empty."))
        if self._kind == "count" and not any(map(str.isdigit, cell)):
            return cell  # unlimited
        text = cell if isinstance(cell, Numeral) else self._with_plain_mark(cell)
        number, own_unit = split_number(text)
        if own_unit and self.unit and not is_same_unit(own_unit, self.unit, self._kind):
            raise UnreadableError(fault("schedule.units-disagree", unit=quote(own_unit), other=quote(self.unit)))
        text = text if own_unit else self._with_unit(text)
        is_settled = self._table.request.decimal or self._kind == "count" or "," in normalise(cell)
        return Numeral.of(text, number, own_unit or self.unit) if is_settled else text

    def _with_unit(self, number: str) -> str:
        if self.unit:
            return f"{number} {self.unit}"
        if has_units(self._kind):
            example = f"{self._column.heading} ({self.target.key.unit})"
            remedy = say("Give the unit in the cell, or in the heading, as in {example}.", example=quote(example))
            raise UnreadableError(fault("unit.missing", text=quote(number)), remedy)
        return number

    def _with_plain_mark(self, cell: str) -> str:
        """A number such as 1,250 or 1.250, written with a decimal point and no grouping."""
        plain = normalise(cell)
        doubtful = DOUBTFUL.search(plain)
        if doubtful is None:
            return cell
        decimal = self._table.decimal(doubtful[1], self._column.number, whole=self._kind == "count")
        if decimal is None:
            cause = fault("number.ambiguous-mark", text=quote(cell))
            raise UnreadableError(cause, say("Say which with 'decimal: point' or 'decimal: comma'."))
        is_decimal_mark = (doubtful[1] == ",") == (decimal == "comma")
        return plain[: doubtful.start(1)] + "." * is_decimal_mark + plain[doubtful.end(1) :]


def _split_number(text: str) -> UnreadableError:
    return UnreadableError(fault("table.split-number", text=quote(text)))


# The rows of a schedule as the user sees them, where a workbook's number format changes what a cell says.


def rows_as_seen(columns: Columns) -> list[Row]:
    """Every row but the headings. The number 10 is the name 010 under the format 000, and 10 kN under 0 "kN"."""
    table = columns.table
    above = takewhile(lambda row: row.number < table.layout.header, table.grid.rows())
    shown = [(column.number, _shown_quantity if column.holds_numbers else _shown_name) for column in columns.used]
    rows = [Row(row.number, list(row.cells)) for row in (*above, *table.grid.rows(table.layout.last))]
    for row in rows:
        for number, show in shown:
            if isinstance(cell := row.cell(number), Formatted):
                row.cells[number] = show(cell)
    return rows


def _shown_name(cell: Formatted) -> Cell:
    return cell.as_shown() or cell


def _shown_quantity(cell: Formatted) -> Cell:
    if not cell.suffix or not is_any_unit(unit := bare(cell.suffix)):
        return cell
    text = f"{_digits(cell)} {unit}"
    return Numeral.of(text, *split_number(text, "point"))  # the format may end in a power of ten


def _digits(number: float) -> str:
    return repr(number).removesuffix(".0")


# A schedule's `defaults`: the values of cells that are empty, or that have no column.


class Default(NamedTuple):
    target: Target
    value: Any
    place: Place


class _Leaf(NamedTuple):
    """`holder` is the dotted path, with its last dot, of the keys that hold `name`."""

    holder: str
    name: str
    value: Any
    place: Place


class Defaults:
    """Raises `InputError` for a key that no class has. One that only some classes have is theirs alone."""

    def __init__(self, schedule: Fields, vocabulary: JointKeys) -> None:
        self.of_class: dict[str, list[Default]] = {name: [] for name in vocabulary.classes}
        self.loads: Items | None = None
        """Whole loads, for the joints that have none of their own."""
        given: Map = schedule.raw.get("defaults") or Map.of({})
        own = Map.of({})
        for name, value in given.items():
            if name == "loads" and isinstance(value, Items):
                self.loads = value
            else:
                own.put(name, value, given.marks[name])
        problems = []
        for leaf in _leaves(own, ""):
            holder = f"{LOAD}.{leaf.holder.removeprefix('loads.')}" if leaf.holder.startswith("loads.") else leaf.holder
            targets = vocabulary.targets(holder + leaf.name)
            targets = targets or vocabulary.targets(holder + leaf.name.replace(".", LITERAL_DOT))
            if not targets:
                problems.append(unknown_key(holder + leaf.name, locate(leaf.place, schedule.source.name), vocabulary))
            for material, target in targets.items():
                value = leaf.value
                if target.key.is_list and isinstance(value, str):
                    value = Items.of(split_list(value, target.key.kind), leaf.place)
                if any(earlier.target.key.path == target.key.path for earlier in self.of_class[material]):
                    problems.append(_twice(target, locate(leaf.place, schedule.source.name)))
                self.of_class[material].append(Default(target, value, leaf.place))
        if problems:
            raise InputError(*dict.fromkeys(problems), *vocabulary.failures)

    def unused_permanent(self, joint: Map, joint_at: Location) -> Problem | None:
        """A joint's own loads replace the default ones. That is doubtful if it loses its only permanent load."""
        if not _has_permanent(self.loads) or "loads" not in joint or _has_permanent(joint["loads"]):
            return None
        return Problem(joint_at, fault("schedule.default-load-unused"))

    def named(self, path: str) -> Default | None:
        return next((each for found in self.of_class.values() for each in found if each.target.key.path == path), None)


def _has_permanent(loads: Tree) -> bool:
    for load in loads if isinstance(loads, Items) else ():
        flag = load.get("permanent") if isinstance(load, Map) else None
        with suppress(UnreadableError):  # the schema reports it, wherever the load is used
            if isinstance(flag, str) and READERS["flag"](flag):
                return True
    return False


def _twice(target: Target, location: Location) -> Problem:
    return Problem(location, fault("schedule.default-twice", key=quote(target.key.path)))


def _leaves(tree: Map | Items, holder: str) -> Iterator[_Leaf]:
    if isinstance(tree, Map):
        entries = [(name, value, tree.marks[name]) for name, value in tree.items()]
    else:
        entries = [(str(index + 1), value, tree.marks[index]) for index, value in enumerate(tree)]
    for name, value, place in entries:
        if isinstance(value, Map) or (isinstance(value, Items) and any(isinstance(item, Map) for item in value)):
            yield from _leaves(value, f"{holder}{name}.")
        else:
            yield _Leaf(holder, name, value, place)
