"""The table reader: named columns from CSV, TSV and xlsx files, with an account of what was left out.

table = open_table(files, Request.of(fields, files), "strength")
column = table.use(table.column("strength"), say("strength"))
numbers = table.numbers(list(table.rows(column)), column)
inputs.record(table.reading())
"""

from typing import TYPE_CHECKING

from cvcheck.parsing.keywords import FLAGS
from cvcheck.parsing.numbers import is_number, normalise, split_number
from cvcheck.parsing.units import identify, read_either, unit_of
from cvcheck.tables.account import LeftOut, account, reading_data
from cvcheck.tables.body import Request, Rivals, Role
from cvcheck.tables.cells import Cell, Heading, Row, heading, is_numeric, named, text_of_cell
from cvcheck.tables.summaries import is_mean_or_deviation, shape
from cvcheck.tables.table import DataTable, open_table
from cvcheck.tables.units import find_multipliers, multipliers_above

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

RawCell = Cell
"""A cell as the file has it: text, or a workbook's number."""

__all__ = [  # noqa: RUF022
    # Opening and reading
    "DataTable", "Request", "Rivals", "Role", "Row", "named", "open_table", "read_signal",
    # The account of a reading
    "LeftOut", "account", "reading_data",
    # For a reader that interprets headings and cells itself
    "FLAGS", "Heading", "RawCell", "find_multipliers", "heading", "identify", "is_mean_or_deviation", "is_number",
    "is_numeric", "multipliers_above", "normalise", "read_either", "shape", "split_number", "text_of_cell", "unit_of",
]  # fmt: skip


def read_signal(table: DataTable, column: int, *, gaps: bool = False) -> "NDArray[np.float64]":
    """Every sample of a long column, such as a stress history, as an array."""
    from cvcheck.tables import signals  # it needs NumPy

    return signals.read_signal(table, column, gaps=gaps)
