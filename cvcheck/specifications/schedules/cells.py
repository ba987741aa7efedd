"""From a cell to the text that a YAML specification would have, such as 850 under 'force (N)' to '850 N'."""

import posixpath
import re
from typing import NamedTuple

from cvcheck.base import limits
from cvcheck.base.language import coded, say
from cvcheck.base.problems import InputError, Location, Problem, UnreadableError, quote
from cvcheck.parsing.fields import Fields, Items
from cvcheck.parsing.keywords import READERS, scalar_reader
from cvcheck.parsing.numbers import normalise, split_number
from cvcheck.parsing.units import doubtful_points
from cvcheck.specifications.schedules.columns import Columns, UsedColumn
from cvcheck.specifications.schedules.header import DASHES
from cvcheck.specifications.schedules.units import disagreement, has_units, is_same_unit, unit_of_column
from cvcheck.specifications.schedules.vocabulary import Target
from cvcheck.tables.body import unsaved_formula
from cvcheck.tables.cells import Cell, Row, UnsavedFormula
from cvcheck.tables.decimals import DOUBTFUL
from cvcheck.tables.headings import text_of_cell

_ERROR_VALUE = re.compile(r"#(?:N/A|NV|[A-Z][A-Z/0_]+[!?])|#{3,}|Err:\d{3}")
_DITTOS = frozenset({"〃", "同上", '"', "''", "″", "ditto", "↑", "々"})
_BETWEEN_ITEMS = re.compile(r"[;；、\n]")


class Value(NamedTuple):
    """`texts` has one text, or one for each item of a list. Cells that mean the same have the same `meaning`."""

    texts: tuple[str, ...]
    meaning: tuple[object, ...]


def split_list(text: str, kind: str) -> list[str]:
    """The items of a list in one cell. A comma parts them only where it cannot be part of a name or a number."""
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
        fault = coded("schedule.error-value", "The cell shows the error {text}.", text=quote(cell))
        raise UnreadableError(fault, say("Mend its formula, or type the value."))
    if cell.lower() in _DITTOS:
        fault = coded("schedule.ditto", "{text} is not read as the value above.", text=quote(cell))
        raise UnreadableError(fault, say("Write the value in full."))
    if len(cell) > limits.VALUE_CHARACTERS:
        fault = coded("schedule.long-cell", "The cell has more than {count} characters.", count=limits.VALUE_CHARACTERS)
        raise UnreadableError(fault, say("Shorten it."))


def in_column(problem: Problem, column: UsedColumn) -> Problem:
    return problem.about(say("Column {column}", column=quote(column.heading)))


class CellReader:
    """Reads one column for the joints of one class. `folder` leads from the specification to the schedule."""

    def __init__(self, columns: Columns, column: UsedColumn, target: Target, folder: str) -> None:
        self.target, self._column, self._table, self._folder = target, column, columns.table, folder
        self._kind = target.key.kind
        self._is_numeric = self._kind not in ("", "flag", "date")
        self._choose = scalar_reader({"enum": target.key.choices}) if target.key.choices else None
        self._known: dict[Cell, Value] = {}
        try:
            self.unit = unit_of_column(columns, column, self._kind) if self._is_numeric else ""
        except UnreadableError as error:
            raise self._error(error, self._table.at(None, column.number)) from None

    def read(self, row: Row) -> Value:
        """The value of a cell that is not empty. Raises `InputError` at the cell."""
        cell = row.cells[self._column.number]
        try:
            if self._is_numeric and self._table.is_split(row, self._column.number):
                raise _split_number(f"{cell},{row.cell(self._column.number + 1)}")
            if type(cell) not in (str, float):  # it equals a plain cell, but is not read as one
                return self._value(cell)
            if cell not in self._known:
                self._known[cell] = self._value(cell)
            return self._known[cell]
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
        if not isinstance(cell, str):
            return self._certain(self._with_unit(repr(float(cell)).removesuffix(".0")))
        if normalise(cell) in DASHES:
            fault = coded("number.invalid", "{text} is not a number.", text=quote(cell))
            raise UnreadableError(fault, say("Give the value or, if there is none, leave the cell empty."))
        if self._kind == "count" and not any(map(str.isdigit, cell)):
            return cell  # unlimited
        text = self._with_plain_mark(cell)
        own_unit = split_number(text)[1]
        if own_unit and self.unit and not is_same_unit(own_unit, self.unit, self._kind):
            raise disagreement(own_unit, self.unit)
        text = text if own_unit else self._with_unit(text)
        is_settled = self._table.request.decimal or self._kind == "count" or "," in normalise(cell)
        return self._certain(text) if is_settled else text

    def _with_unit(self, number: str) -> str:
        if self.unit:
            return f"{number} {self.unit}"
        if has_units(self._kind):
            example = f"{self._column.heading} ({self.target.key.unit})"
            fault = coded("unit.missing", "{text} has no unit.", text=quote(number))
            remedy = say("Give the unit in the cell, or in the heading, as in {example}.", example=quote(example))
            raise UnreadableError(fault, remedy)
        return number

    def _with_plain_mark(self, cell: str) -> str:
        """A number such as 1,250 or 1.250, written with a decimal point and no grouping."""
        plain = normalise(cell)
        doubtful = DOUBTFUL.search(plain)
        if doubtful is None:
            return cell
        decimal = self._table.decimal(doubtful[1], self._column.number, whole=self._kind == "count")
        if decimal is None:
            fault = coded(
                "number.ambiguous-mark",
                "{text} is ambiguous: its mark could group thousands or mark decimals.",
                text=quote(cell),
            )
            raise UnreadableError(fault, say("Say which with 'decimal: point' or 'decimal: comma'."))
        is_decimal_mark = (doubtful[1] == ",") == (decimal == "comma")
        return plain[: doubtful.start(1)] + "." * is_decimal_mark + plain[doubtful.end(1) :]

    def _certain(self, text: str) -> str:
        """Where the point is known to be a decimal one, 1.125 N becomes 1.1250 N, which nothing will query."""
        doubtful = DOUBTFUL.search(text)
        if doubtful is None:
            return text
        source = self._table.request.source
        if self._kind == "count" or any(doubtful_points(Fields([READERS[self._kind](text)], Items.of([text]), source))):
            return f"{text[: doubtful.end()]}0{text[doubtful.end() :]}"
        return text


def _split_number(text: str) -> UnreadableError:
    return UnreadableError(
        coded("table.split-number", "{text} may be one number that its comma has split in two.", text=quote(text)),
        say("Write numbers without thousands commas. If these are two values, name the next column under 'ignore'."),
    )
