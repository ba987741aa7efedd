"""The account of one table: what was read as what, and what was left out."""

from typing import Literal, NamedTuple

from cvcheck.base.language import Text
from cvcheck.base.problems import Problem

Use = Literal["used", "filter", "ignored", "unused"]


class Column(NamedTuple):
    """`number` counts from 1. Only a used column has a `role`. An ignored one is named under `ignore`."""

    number: int
    heading: str
    use: Use
    role: Text = ""
    unit: str = ""


class LeftOut(NamedTuple):
    """Rows under the header that are not in the result, for one reason. `label` is what they say they are."""

    rows: tuple[int, ...]
    reason: Text
    label: str = ""
    is_data: bool = True
    """False for rows that hold no result, such as a logger's settings or a comment."""


class Reading(NamedTuple):
    """`sheet` is '' for a text file, and `header_row` is 0 for a table with no headings."""

    file: str
    sheet: str
    header_row: int
    columns: tuple[Column, ...]
    where: tuple[tuple[str, tuple[str, ...]], ...]
    rows_used: int
    left_out: tuple[LeftOut, ...] = ()
    notes: tuple[Text, ...] = ()
    """How things were understood, such as a factor that was applied."""
    warnings: tuple[Problem, ...] = ()
