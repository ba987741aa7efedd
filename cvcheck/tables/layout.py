"""Finding the header of a table as a machine or a person laid it out."""

import re
from collections.abc import Callable
from itertools import islice
from typing import NamedTuple

from cvcheck.tables.comments import MARKS, is_comment, starts_as_comment
from cvcheck.tables.grids import Grid, Row
from cvcheck.tables.headings import (
    BRACKETED,
    Heading,
    filled_texts,
    heading,
    is_blank,
    is_numeric,
    is_worded,
    text_of_cell,
)
from cvcheck.tables.preamble import is_labelled_units, is_units_row, read_preamble

__all__ = [
    "HEAD_ROWS",
    "Heading",
    "Layout",
    "find_layout",
    "heading",
    "is_numeric",
    "layout_by_position",
    "likely_headings",
    "text_of_cell",
]

HEAD_ROWS = 500
"""How far down a header is looked for."""


class Layout(NamedTuple):
    """`header` is 0 if there are no headings. `units` has the cells of the units row, if there is one.

    The data start after row `last`. `above` has the filled rows over the header, and `settings` and `comments`
    those between it and the data.
    """

    header: int
    headings: list[Heading]
    units: list[str]
    last: int
    above: tuple[Row, ...] = ()
    settings: tuple[Row, ...] = ()
    comments: tuple[Row, ...] = ()
    units_below: tuple[int, ...] = ()
    """The number of the units row, if it is under the header."""


class _Header(NamedTuple):
    """`place` is among the filled rows, and `column` is the wanted one."""

    place: int
    row: Row
    column: int


def find_layout(grid: Grid, wanted: Callable[[Heading], bool]) -> Layout | None:
    """The layout under the header row that has a wanted column, or None if no row has one."""
    head = _head(grid)
    found = _find_header(head, grid.delimiter, wanted)
    if found is None:
        return None
    above, below = head[: found.place], head[found.place + 1 :]
    preamble = read_preamble(found.row, below, found.column, grid.delimiter)
    titles = [text_of_cell(cell) for cell in found.row.cells]
    units_row = preamble.units or _units_above(above, found)
    if grid.delimiter == " ":
        # Spaces keep no place for an empty cell, so only rows of one width can be matched with each other.
        first = next((row for row in below if row.number > preamble.last), None)
        if first is None or len(first.cells) != len(titles):
            return None
        if units_row and len((units_row := _as_header(units_row, " ", join=False)).cells) != len(titles):
            return None
    units = [text_of_cell(cell) for cell in units_row.cells] if units_row else []
    # A heading that is merged down over the units row fills it too.
    units = ["" if _is_merged_down(grid, found.row.number, index) else unit for index, unit in enumerate(units)]
    return Layout(
        found.row.number,
        [heading(title) for title in titles],
        units,
        preamble.last,
        tuple(row for row in above if row is not units_row),
        preamble.settings,
        preamble.comments,
        (preamble.units.number,) if preamble.units else (),
    )


def layout_by_position(grid: Grid, column: int) -> Layout | None:
    """The layout of a table with no headings, or None if it has headings or does not have this column."""
    head = _head(grid)
    rows = [row for row in head if not is_comment(row, column, grid.delimiter)]
    first = next((row for row in rows if is_numeric(row.cell(column))), None)
    if first is None or (grid.delimiter and len(first.cells) < 2):
        return None
    if any(re.fullmatch(r"[-+\d.,eE]+[ ;\t]+[-+\d.,eE;\t ]+", text_of_cell(cell)) for cell in first.cells):
        return None  # something else parts the columns
    # Only a title, which is one cell over several columns, may come before the data.
    for row in rows[: rows.index(first)]:
        if len(first.cells) < 2 or len(filled_texts(row)) > 1 or not is_worded(row.cell(0)):
            return None
    above = tuple(row for row in head if row.number < first.number)
    # The last comment may describe the columns. Their units count, though they are chosen by position.
    titles = _as_header(above[-1], grid.delimiter, join=True).cells if above else []
    units = [heading(text_of_cell(title)).unit for title in titles]
    if len(units) != len(first.cells):
        units = [""] * len(first.cells)
    headings = [Heading(str(number), str(number), unit) for number, unit in enumerate(units, 1)]
    return Layout(0, headings, [], first.number - 1, above)


def likely_headings(grids: list[Grid]) -> list[str]:
    """The names in the row that is most like a header: the widest of words above the first row of numbers."""
    best: list[str] = []
    for grid in grids:
        if best and grid.delimiter in ("", " ") and not grid.name:
            break
        head = _head(grid)
        for index, row in enumerate(head):
            if not any(is_numeric(cell) for each in head[index + 1 : index + 20] for cell in each.cells):
                continue
            if any(map(is_numeric, row.cells)):
                if len(row.cells) <= len(best):
                    break
            elif len(filled_texts(row)) > len(best) and all(map(is_worded, filled_texts(row))):
                best = [heading(text).name for text in filled_texts(row)]
    return [name for name in best if name]


def _head(grid: Grid) -> list[Row]:
    return [row for row in islice(grid.rows(), HEAD_ROWS) if not is_blank(row)]


def _find_header(head: list[Row], delimiter: str, wanted: Callable[[Heading], bool]) -> _Header | None:
    """A title or a line of metadata may use the column's name too: the last use before the data is the header."""
    found: _Header | None = None
    for place, typed in enumerate(head):
        if found and is_numeric(typed.cell(found.column)):
            break
        row = _as_header(typed, delimiter, join=True)
        if delimiter and len(row.cells) < 2:
            continue
        column = next((i for i, cell in enumerate(row.cells) if isinstance(cell, str) and wanted(heading(cell))), None)
        if column is None:
            continue
        if found and is_units_row(row, found.column):
            continue
        # A comment may name the column. It takes the place only of another comment.
        if found and is_comment(typed, column, delimiter) and not is_comment(head[found.place], column, delimiter):
            continue
        found = _Header(place, row, column)
    return found


def _as_header(row: Row, delimiter: str, *, join: bool) -> Row:
    """The row without a comment mark. With `join`, a unit that a space has parted from its name is put back."""
    cells = list(row.cells)
    if delimiter != " ":
        if starts_as_comment(row):
            cells[0] = text_of_cell(cells[0]).partition(" ")[2].strip()
        return Row(row.number, cells)
    words = [text_of_cell(cell) for cell in (cells[1:] if row.cell(0) in MARKS else cells)]
    cells = []
    for word in words:
        if join and cells and BRACKETED.fullmatch(word):
            cells[-1] = f"{cells[-1]} {word}"
        else:
            cells.append(word)
    return Row(row.number, cells)


def _units_above(above: list[Row], header: _Header) -> Row | None:
    if not above or not above[-1].cell(header.column) or len(above[-1].cells) != len(header.row.cells):
        return None
    row = above[-1]
    is_about_table = is_labelled_units(row) and len(filled_texts(row)) < len(filled_texts(header.row))
    return row if is_units_row(row, header.column) and not is_about_table else None


def _is_merged_down(grid: Grid, header: int, column: int) -> bool:
    return any(
        merge.first_row <= header < merge.last_row and merge.first_column <= column <= merge.last_column
        for merge in grid.merged
    )
