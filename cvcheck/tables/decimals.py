"""Whether 6,375 or 6.375 in a table is six and a bit, or six thousand."""

import re
from collections.abc import Iterable, Sequence

from cvcheck.reading.numbers import Decimal, decimal_shown, is_number
from cvcheck.tables.grids import Cell, Row

DOUBTFUL = re.compile(r"(?<![\d.,])[1-9]\d{0,2}([.,])\d{3}(?![\d.,])")
"""A number whose one mark could be either the decimal mark or a separator of thousands."""


def decimal_for(mark: str, column: int, sample: Sequence[Row], delimiter: str, *, counts: bool) -> Decimal | None:
    """The convention under which to read a doubtful cell that has `mark`, or None if the table does not show it."""
    own = _proved(row.cell(column) for row in sample)
    if own:
        return ("point" if "point" in own else None) if mark == "." else own.pop() if len(own) == 1 else None
    # The first column may number its specimens 1.1, 1.2, which says nothing about decimals.
    others = _proved(cell for row in sample for cell in row.cells[1:]) | _proved(row.cell(0) for row in sample) - {
        "point"
    }
    # Excel separates with semicolons exactly where the comma is the decimal mark, and with commas where it is not.
    if mark == ".":
        doubt = "comma" in others or (counts and delimiter != ",") or (delimiter == ";" and not others)
        return None if doubt else "point"
    if counts:  # nobody writes a count to three decimals
        return None if "comma" in others else "point"
    if others == {"comma"} or (delimiter == ";" and not others):
        return "comma"
    return "point" if others == {"point"} and delimiter == "," else None


def _proved(cells: Iterable[Cell]) -> set[Decimal]:
    return {shown for cell in cells if isinstance(cell, str) and is_number(cell) and (shown := decimal_shown(cell))}
