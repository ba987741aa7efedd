"""The records that text files and workbooks are both read into."""

from typing import NamedTuple

from cvcheck.base.files import Source
from cvcheck.base.language import Text
from cvcheck.base.problems import InputError, Location, fault

Cell = str | float


class UnsavedFormula(str):
    """A workbook's formula that has no real saved value. The text is the formula, such as '=B2*2'."""

    __slots__ = ()


class Row(NamedTuple):
    """`number` is the line of a text file, or the row of a sheet. Text cells are stripped."""

    number: int
    cells: list[Cell]

    def cell(self, column: int) -> Cell:
        return self.cells[column] if column < len(self.cells) else ""


class Merge(NamedTuple):
    """A block of merged cells, both ends included. Rows count from 1, and columns from 0."""

    first_row: int
    last_row: int
    first_column: int
    last_column: int


def too_large(source: Source, limit: Text, line: int = 1) -> InputError:
    """The error for a table that is past a limit, ready to raise."""
    return InputError.at(Location(source.name, line), fault("table.too-large", limit=limit))
