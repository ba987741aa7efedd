"""Whether 6,375 or 6.375 in a table is six and a bit, or six thousand.

A cell such as 0.5 or 1,200,000 has only one reading, and so proves a convention. A doubtful cell is read by what
its own column proves, then by what the other columns prove, and then by the delimiter: Excel parts columns with
semicolons exactly where the comma is the decimal mark.
"""

import re
from collections.abc import Iterable, Sequence

from cvcheck.parsing.numbers import Decimal, decimal_shown, is_number
from cvcheck.tables.grids import Cell, Row

DOUBTFUL = re.compile(r"(?<![\d.,])[1-9]\d{0,2}([.,])\d{3}(?![\d.,])")
"""A number whose one mark could be either the decimal mark or a separator of thousands."""

_POWER_OF_TEN = re.compile("[eE^×万億]")


def decimal_for(mark: str, column: int, sample: Sequence[Row], delimiter: str, *, counts: bool) -> Decimal | None:
    """The convention under which to read a doubtful cell that has `mark`, or None if the table does not show it."""
    cells = [row.cell(column) for row in sample]
    if counts and mark == ".":
        return _count_with_point(cells)
    if in_column := _proved(cells):
        return _by_own_column(mark, in_column)
    in_table = _proved_by_table(sample)
    if counts:
        return _count_with_comma(in_table)
    if mark == ".":
        return _measure_with_point(in_table, delimiter)
    return _measure_with_comma(in_table, delimiter)


def _count_with_point(cells: list[Cell]) -> Decimal | None:
    """900.000 cycles are 900 only beside a plain fraction of a cycle, such as 0.500. One like 1.2e6 is whole."""
    plain = [cell for cell in cells if isinstance(cell, str) and not _POWER_OF_TEN.search(cell)]
    return "point" if _proved(plain) == {"point"} else None


def _count_with_comma(in_table: set[Decimal]) -> Decimal | None:
    """900,000 cycles are thousands, unless the table has decimal commas."""
    return None if "comma" in in_table else "point"


def _by_own_column(mark: str, in_column: set[Decimal]) -> Decimal | None:
    if mark == ".":
        # Among decimal commas, 6.375 may as well be a decimal that was typed the other way.
        return "point" if "point" in in_column else None
    if in_column == {"point"}:
        return "point"
    if in_column == {"comma"}:
        return "comma"
    return None


def _measure_with_point(in_table: set[Decimal], delimiter: str) -> Decimal | None:
    """6.375 is a decimal, unless something suggests decimal commas."""
    if "comma" in in_table:
        return None
    if delimiter == ";" and not in_table:
        return None
    return "point"


def _measure_with_comma(in_table: set[Decimal], delimiter: str) -> Decimal | None:
    """6,375 has no usual reading, so the table must show one."""
    if in_table == {"comma"}:
        return "comma"
    if delimiter == ";" and not in_table:
        return "comma"
    if delimiter == "," and in_table == {"point"}:
        return "point"
    return None


def _proved_by_table(sample: Sequence[Row]) -> set[Decimal]:
    in_first_column = _proved(row.cell(0) for row in sample)
    in_first_column.discard("point")  # it may number its specimens 1.1, 1.2, which says nothing about decimals
    return in_first_column | _proved(cell for row in sample for cell in row.cells[1:])


def _proved(cells: Iterable[Cell]) -> set[Decimal]:
    return {shown for cell in cells if isinstance(cell, str) and is_number(cell) and (shown := decimal_shown(cell))}
