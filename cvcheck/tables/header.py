"""Finding a table in a file: its sheet, its headings, and the rows around them."""

import re
from collections.abc import Callable, Sequence
from contextlib import suppress
from itertools import islice
from typing import NamedTuple

from cvcheck.base.files import Files, Source
from cvcheck.base.language import Text, say, sentences
from cvcheck.base.problems import InputError, Location, UnreadableError, fault, quote, suggest
from cvcheck.parsing.fields import Fields
from cvcheck.parsing.numbers import Decimal, fold, normalise
from cvcheck.parsing.units import identify
from cvcheck.tables.cells import (
    BRACKETED,
    ERROR_VALUE,
    Heading,
    Row,
    filled_texts,
    has_label,
    heading,
    is_blank,
    is_numeric,
    is_timestamp,
    is_unit,
    is_worded,
    label_of,
    text_of_cell,
)
from cvcheck.tables.grids import Grid, SheetGrid, read_grids
from cvcheck.tables.vocabulary import VOCABULARY

# What a heading says, and what kind of thing a cell is.


# Comment lines in a text file. A coupon that is named #1 is not one.

MARKS = ("#", "//", "%", "!")
_NOT_A_COMMENT = re.compile(r"# ?\d+\w?$|#{4,}$")
"""A coupon that is named #1, or a number that was too wide for its cell."""
_PROSE = re.compile(r"(?:#+|//|%|!) +[^\W\d]{2}")


def is_comment(row: Row, column: int, delimiter: str) -> bool:
    """Whether the row is a comment. `column` is the one whose values are wanted."""
    first = row.cell(0)
    if not isinstance(first, str) or not first.startswith(MARKS):
        return False
    if ERROR_VALUE.match(first) or _NOT_A_COMMENT.match(first):
        return False
    if delimiter == " " and first in MARKS:
        return True
    if is_numeric(row.cell(column)):
        return False
    stands_alone = all(cell == "" for cell in row.cells[1:])
    return (stands_alone and (len(row.cells) == 1 or " " in first)) or first in MARKS or starts_as_comment(row)


def starts_as_comment(row: Row) -> bool:
    """Whether the row opens with a comment mark, a space and a word."""
    first = row.cell(0)
    return isinstance(first, str) and _PROSE.match(first) is not None


# The rows between a table's headings and its data: units, comments and a logger's settings.

_MOST_ROWS = 100
_MISSING = VOCABULARY.grammar(r"[-+]?(?:<cell.missing>|#.*|[-+*.]+)")


class Preamble(NamedTuple):
    """The data start after row `last`."""

    last: int
    units: Row | None
    settings: tuple[Row, ...]
    comments: tuple[Row, ...]


def read_preamble(header: Row, below: Sequence[Row], column: int, delimiter: str) -> Preamble:
    """Sort the filled rows `below` the header, as far as the first that is or may be data."""
    below = below[:_MOST_ROWS]
    logged = _logger_settings(header, [row for row in below if not is_comment(row, column, delimiter)], column)
    last, units = header.number, None
    settings: list[Row] = []
    comments: list[Row] = []
    for row in below:
        commented = is_comment(row, column, delimiter)
        if units is None and (_is_commented_units(row) if commented else is_units_row(row, column)):
            units = row
        elif commented:
            comments.append(row)
        elif row.number in logged or _is_parameter_row(row, column):
            settings.append(row)
        else:
            break
        last = row.number
    return Preamble(last, units, tuple(settings), tuple(comments))


def is_units_row(row: Row, column: int) -> bool:
    if any(map(is_numeric, row.cells)):
        return False
    if has_label(row, "row.units"):
        return True
    cells = [normalise(text_of_cell(cell)) for cell in row.cells]
    own = cells[column] if column < len(cells) else ""
    if own in ("", "-"):
        if len(cells[0]) == 1 and cells[0] != "-":
            return False  # more likely coupon S or N, with its result missing
        filled = [cell for cell in cells if cell]
        return filled != ["-"] and all(BRACKETED.fullmatch(cell) or is_unit(cell) for cell in filled)
    if _MISSING().fullmatch(own):
        return False
    if is_unit(own) or all(BRACKETED.fullmatch(cell) or is_unit(cell) for cell in cells if cell):
        return True
    if any(len(cell) > 1 and is_unit(cell.strip("()[]")) for cell in cells):
        return True  # the column's own unit is unfamiliar, and is judged when it is used
    with suppress(UnreadableError):
        return identify(own) is not None
    return False


def _is_commented_units(row: Row) -> bool:
    cells = [text for cell in row.cells if (text := text_of_cell(cell).lstrip("#/! "))]
    return len(cells) > 1 and all(is_unit(cell.strip("()[]")) for cell in cells)


def _is_parameter_row(row: Row, column: int) -> bool:
    return column > 0 and not any(map(is_numeric, row.cells)) and has_label(row, "row.parameters")


def _logger_settings(header: Row, rows: list[Row], column: int) -> set[int]:
    """The numbers of the rows that are plainly settings, above samples that start with a time or a count."""
    start = next((index for index, row in enumerate(rows) if _is_sample(row, column)), 0)
    block = rows[:start]
    if not block:
        return set()
    by_channel = column > 0 and has_label(header, "row.channel")
    units_line = max((row.number for row in block if has_label(row, "row.units")), default=0)
    has_units = any(is_units_row(row, column) for row in block)
    has_keys = any(re.search(r"[^\W\d].*[=:]", text_of_cell(row.cell(column))) for row in block)
    is_timed = column > 0 and _is_clock(rows[start])
    settings = set()
    for row in block:
        is_labelled = column > 0 and is_worded(row.cell(0))
        is_setting = by_channel or row.number <= units_line or ((is_timed or has_units) and _has_setting_label(row))
        is_description = has_units and (is_timed or has_keys) and _is_description(row, column)
        if (is_labelled and is_setting) or is_description:
            settings.add(row.number)
    return settings


def _is_sample(row: Row, column: int) -> bool:
    return is_numeric(row.cell(column)) and (is_numeric(row.cell(0)) or is_timestamp(row.cell(0)))


def _is_clock(row: Row) -> bool:
    """Whether the first sample starts with a time, and not with the number of a coupon."""
    return (
        is_timestamp(row.cell(0))
        or re.fullmatch(r"[-+]?0(?:[.,]\d*)?(?:[eE].*)?", text_of_cell(row.cell(0))) is not None
    )


def _has_setting_label(row: Row) -> bool:
    return any(has_label(row, term) for term in ("row.calibration", "row.offset", "row.other_setting", "row.channel"))


def _is_description(row: Row, column: int) -> bool:
    """Whether the row only describes the channels, and is not a sample whose value is missing."""
    own = text_of_cell(row.cell(column))
    if any(map(is_numeric, row.cells)) or _MISSING().fullmatch(own):
        return False
    return is_timestamp(own) or not is_timestamp(row.cell(0))


# Finding the header of a table as a machine or a person laid it out.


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

    def own_unit(self, column: int) -> str:
        """The unit that the file gives this very column; '' if none."""
        dash = "-" if "-" in [cell.strip("()[]") for cell in self.units[column : column + 1]] else ""
        return next(iter(self.units_in_rows(column)), "") or self.headings[column].unit or dash

    def units_in_rows(self, column: int) -> list[str]:
        """The column's own cells in rows of units, under the header or above it."""
        cells = self.units[column : column + 1]
        if column > 0:
            rows = (*filter(self.is_units_by_column, self.above), *self.settings)
            cells += [text_of_cell(row.cell(column)) for row in rows if has_label(row, "row.units")]
        elif cells and has_label(Row(0, [cells[0]]), "row.units"):
            return []
        return [unit for cell in cells if (unit := normalise(cell).strip("()[]")) not in ("", "-")]

    def is_units_by_column(self, row: Row) -> bool:
        """Whether a row above the header gives a unit for each column, as LabVIEW does."""
        width = self.width
        is_aligned = width > 2 and row.cell(width - 1) != "" and all(cell == "" for cell in row.cells[width:])
        return has_label(row, "row.units") and (label_of(row) == "yunitlabel" or is_aligned)

    @property
    def width(self) -> int:
        """How many columns there are, as far as the last that has a heading."""
        return max(index + 1 for index, each in enumerate(self.headings) if each.text)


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
    is_about_table = has_label(row, "row.units") and len(filled_texts(row)) < len(filled_texts(header.row))
    return row if is_units_row(row, header.column) and not is_about_table else None


def _is_merged_down(grid: Grid, header: int, column: int) -> bool:
    return any(
        merge.first_row <= header < merge.last_row and merge.first_column <= column <= merge.last_column
        for merge in grid.merged
    )


# What a specification asks of a table.


class Request(NamedTuple):
    """Which table, and which of its rows."""

    source: Source
    sheet: str | None = None
    where: tuple[tuple[str, tuple[str, ...]], ...] = ()
    """Each column of the filter, with the values that it may have."""
    decimal: Decimal | None = None
    ignore: tuple[str, ...] = ()

    @classmethod
    def of(cls, fields: Fields, files: Files, source: Source | None = None) -> "Request":
        """From the keys `file`, `sheet`, `where`, `decimal` and `ignore` of a specification."""
        source = source or files.refer(fields.source, fields["file"], fields.at("file"))
        where = tuple(
            (name, (values,) if isinstance(values, str) else tuple(values))
            for name, values in fields.get("where", {}).items()
        )
        return cls(source, fields.get("sheet"), where, fields.get("decimal"), tuple(fields.get("ignore", ())))

    @property
    def key(self) -> tuple[object, ...]:
        """The same for every joint that asks for these rows."""
        return (self.source.path, *self[1:])


# Choosing the sheet, or the delimiter, under which a file has a wanted column.

Wanted = str | Callable[[Heading], bool]


class Found(NamedTuple):
    grid: Grid
    layout: Layout


def find_table(files: Files, request: Request, wanted: Wanted, advice: Text) -> Found:
    source = request.source
    here = source.cited_at or Location(source.name)
    grids = _chosen_sheet(read_grids(files, source), request, here)
    found = _each_with(grids, lambda grid: _headed(grid, wanted))
    if not found and (position := _position(wanted)):
        # Spaces come before a single column here, since '1 300' could be either.
        ordered = sorted(grids, key=lambda grid: grid.delimiter == "")
        ordered = [grid for grid in ordered if not (grid.delimiter == "," and request.decimal == "comma")]
        found = _each_with(ordered, lambda grid: layout_by_position(grid, position - 1))
        if found and position == 1 and not request.decimal:
            _refuse_decimal_commas(found[0], here)
    if len(found) > 1:
        cause = fault("table.several-sheets", file=source.name, sheets=", ".join(each.grid.name for each in found))
        raise InputError.at(here, cause)
    if not found:
        raise _not_found(grids, wanted, advice, source.label, here)
    files.used_sheets.add((source.file, found[0].grid.name))
    return found[0]


def _chosen_sheet(grids: list[Grid], request: Request, here: Location) -> list[Grid]:
    if request.sheet is None:
        return grids
    if chosen := [grid for grid in grids if grid.name and fold(grid.name) == fold(request.sheet)]:
        return chosen
    names = [grid.name for grid in grids if grid.name]
    remedy = suggest(request.sheet, names) if names else say("Only a workbook has sheets: remove 'sheet'.")
    raise InputError.at(here, fault("table.no-sheet", file=request.source.label, sheet=quote(request.sheet)), remedy)


def _each_with(grids: list[Grid], layout_of: Callable[[Grid], Layout | None]) -> list[Found]:
    """Every sheet that has a layout, or a text file under the first delimiter that gives one."""
    found = []
    for grid in grids:
        if layout := layout_of(grid):
            found.append(Found(grid, layout))
            if not isinstance(grid, SheetGrid):
                break
    return found


def _position(wanted: Wanted) -> int | None:
    digits = normalise(wanted) if isinstance(wanted, str) else ""
    return int(digits) if digits.isdecimal() and len(digits) < 6 else None


def _headed(grid: Grid, wanted: Wanted) -> Layout | None:
    if not isinstance(wanted, str):
        return find_layout(grid, wanted)
    layout = find_layout(grid, lambda each: each.matches(wanted))
    if layout is None or _position(wanted) is None:
        return layout
    # Channels may be headed 1, 2, 3. That row is a header only if it has a word over a column without words.
    first = next((row for row in grid.rows(layout.last) if not is_blank(row)), None)
    for index, each in enumerate(layout.headings):
        if first and is_worded(each.text) and first.cell(index) != "" and not is_worded(first.cell(index)):
            return layout
    return None


def _refuse_decimal_commas(found: Found, here: Location) -> None:
    first = next(found.grid.rows(found.layout.last))
    cells = [text_of_cell(cell) for cell in first.cells]
    if found.grid.delimiter == "," and len(cells) == 2 and cells[0].lstrip("+-").isdigit() and "." not in cells[1]:
        raise InputError.at(here, fault("table.columns-or-decimals", text=quote(",".join(cells))))


def _not_found(grids: list[Grid], wanted: Wanted, advice: Text, file: str, here: Location) -> InputError:
    names = likely_headings(grids)
    if not isinstance(wanted, str):
        listed = ", ".join(map(quote, names[:20]))
        remedy = sentences(advice, say("Its headings are {headings}.", headings=listed) if names else "")
        return InputError.at(here, fault("table.unrecognised", file=file), remedy)
    cause = fault("table.no-header", file=file, column=quote(wanted), rows=HEAD_ROWS)
    if names:
        return InputError.at(here, cause, suggest(wanted, names))
    remedy = say("Put a row of headings above the numbers, or give the column's position, as in 'column: 2'.")
    return InputError.at(here, cause, remedy)
