"""Finding a table in a file: its sheet or its delimiter, its headings, and the rows between them and the data."""

import re
from abc import ABC, abstractmethod
from collections.abc import Callable
from contextlib import suppress
from itertools import islice, takewhile
from typing import NamedTuple

from cvcheck.base.files import Files
from cvcheck.base.language import Text, say, sentences
from cvcheck.base.problems import InputError, UnreadableError, fault, quote, suggest
from cvcheck.parsing.numbers import fold, normalise
from cvcheck.parsing.units import identify
from cvcheck.tables.body import Layout, Request
from cvcheck.tables.cells import (
    BRACKETED,
    DASHES,
    Cell,
    Heading,
    Row,
    bare,
    filled_texts,
    has_label,
    heading,
    is_blank,
    is_numeric,
    is_timestamp,
    is_unit,
    is_worded,
    text_of_cell,
)
from cvcheck.tables.grids import Grid, SheetGrid, read_grids, read_range
from cvcheck.tables.rows import COMMENT_MARKS, MISSING, is_comment, starts_as_comment
from cvcheck.tables.units import is_any_unit
from cvcheck.tables.vocabulary import VOCABULARY

Wanted = str | Callable[[Heading], bool]

_MOST_SETTINGS = 100


class Found(NamedTuple):
    grid: Grid
    layout: Layout


def find_table(files: Files, search: "Search") -> Found:
    """The table that a search is for. Raises `InputError` unless the file has just one."""
    source = search.request.source
    grids = _chosen_sheets(read_grids(files, source), search.request)
    whole = {(grid.name, grid.delimiter): grid for grid in grids}
    if search.request.range:
        try:
            grids = [grid.cropped(read_range(search.request.range)) for grid in grids]
        except UnreadableError as error:
            raise InputError(error.at(search.request.cited_at)) from None
    found = _each_with(grids, search.layout_in) or search.last_resort(grids)
    if len(found) > 1:
        raise InputError.at(search.request.cited_at, search.several(", ".join(each.grid.name for each in found)))
    grid, layout = found[0]
    files.used_sheets.add((source.file, grid.name))
    if window := grid.window:
        below = whole[grid.name, grid.delimiter].rows(window.last_row)
        columns = slice(window.first_column, window.last_column + 1)
        running_on = takewhile(lambda row: any(map(is_numeric, row.cells[columns])), below)
        layout = layout._replace(beyond=tuple(row.number for row in running_on))
    return Found(grid, layout)


def _chosen_sheets(grids: list[Grid], request: Request) -> list[Grid]:
    if request.sheet is None:
        return grids
    sheets = [grid for grid in grids if grid.name]
    exact = [grid for grid in sheets if grid.name == request.sheet]
    if chosen := exact or [grid for grid in sheets if fold(grid.name) == fold(request.sheet)]:
        return chosen
    names = [grid.name for grid in sheets]
    remedy = suggest(request.sheet, names) if names else say("Only a workbook has sheets: remove 'sheet'.")
    cause = fault("table.no-sheet", file=request.source.label, sheet=quote(request.sheet))
    raise InputError.at(request.cited_at, cause, remedy)


def _each_with(grids: list[Grid], layout_of: Callable[[Grid], Layout | None]) -> list[Found]:
    """Every sheet that has a layout, or a text file under the first delimiter that gives one."""
    found = []
    for grid in grids:
        if layout := layout_of(grid):
            found.append(Found(grid, layout))
            if not isinstance(grid, SheetGrid):
                break
    return found


class Search(ABC):
    """The policy by which a header is told from the rows around it."""

    most_rows = 500
    """How far down a header is looked for."""

    def __init__(self, request: Request) -> None:
        self.request = request

    @abstractmethod
    def layout_in(self, grid: Grid) -> Layout | None:
        """The layout under the grid's header, or None if no row is plainly the header."""

    @abstractmethod
    def last_resort(self, grids: list[Grid]) -> list[Found]:
        """What will do if no grid has such a row. Raises `InputError` if nothing will."""

    def several(self, sheets: str) -> Text:
        """The fault that several sheets have the table."""
        return fault("table.several-sheets", file=self.request.source.name, sheets=sheets)

    def _head(self, grid: Grid) -> list[Row]:
        rows = grid.rows(grid.window.first_row - 1 if grid.window else 0)
        return [row for row in islice(rows, self.most_rows) if not is_blank(row)]


# Tables of results and of samples, as a machine or a person laid them out.


class ByColumn(Search):
    """Knows a header by one wanted column. `advice` says what was wanted, if that was not one name."""

    def __init__(self, request: Request, wanted: Wanted, advice: Text) -> None:
        super().__init__(request)
        self._wanted, self._advice = wanted, advice
        digits = normalise(wanted) if isinstance(wanted, str) else ""
        self._position = int(digits) if digits.isdecimal() and len(digits) < 6 else None

    def layout_in(self, grid: Grid) -> Layout | None:
        head = self._head(grid)
        header = self._header_in(head[:1] if grid.window else head, grid.delimiter)
        layout = _layout_under(header, head, grid) if header else None
        if layout is None or self._position is None:
            return layout
        # Channels may be headed 1, 2, 3. That row is a header only if it has a word over a column without words.
        first = next((row for row in grid.rows(layout.last) if not is_blank(row)), None)
        for index, each in enumerate(layout.headings):
            if first and is_worded(each.text) and first.cell(index) != "" and not is_worded(first.cell(index)):
                return layout
        return None

    def last_resort(self, grids: list[Grid]) -> list[Found]:
        """A column that is wanted by its position needs no headings."""
        if not (position := self._position):
            raise self._not_found(grids)
        # Spaces come before a single column here, since '1 300' could be either.
        ordered = sorted(grids, key=lambda grid: grid.delimiter == "")
        ordered = [grid for grid in ordered if not (grid.delimiter == "," and self.request.decimal == "comma")]
        found = _each_with(ordered, lambda grid: _layout_by_position(self._head(grid), grid.delimiter, position - 1))
        if not found:
            raise self._not_found(grids)
        if position == 1 and not self.request.decimal and found[0].grid.delimiter == ",":
            cells = [text_of_cell(cell) for cell in next(found[0].grid.rows(found[0].layout.last)).cells]
            if len(cells) == 2 and cells[0].lstrip("+-").isdigit() and "." not in cells[1]:
                cause = fault("table.columns-or-decimals", text=quote(",".join(cells)))
                raise InputError.at(self.request.cited_at, cause)
        return found

    def _is_wanted(self, cell: Cell) -> bool:
        if not isinstance(cell, str):
            return False
        return heading(cell).matches(self._wanted) if isinstance(self._wanted, str) else self._wanted(heading(cell))

    def _header_in(self, head: list[Row], delimiter: str) -> "_Header | None":
        """A title or metadata may use the column's name too: the last use before the data is the header."""
        found: _Header | None = None
        for place, typed in enumerate(head):
            if found and is_numeric(typed.cell(found.column)):
                break
            row = _as_header(typed, delimiter, join=True)
            if delimiter and len(row.cells) < 2 and not self.request.range:
                continue
            column = next((i for i, cell in enumerate(row.cells) if self._is_wanted(cell)), None)
            if column is None:
                continue
            if found and _is_units_row(row, found.column):
                continue
            # A comment may name the column. It takes the place only of another comment.
            if found and is_comment(typed, column, delimiter) and not is_comment(head[found.place], column, delimiter):
                continue
            found = _Header(place, row, column)
        return found

    def _not_found(self, grids: list[Grid]) -> InputError:
        names, file, here = self._likely_headings(grids), self.request.source.label, self.request.cited_at
        if self.request.range:
            first = next((filled_texts(head[0]) for head in map(self._head, grids) if head), [])
            cause = fault("table.not-in-range", file=file, cells=self.request.range)
            return InputError.at(here, cause, sentences(cause.remedy, list_headings(first) if first else ""))
        if not isinstance(self._wanted, str):
            remedy = sentences(self._advice, list_headings(names) if names else "")
            return InputError.at(here, fault("table.unrecognised", file=file), remedy)
        cause = fault("table.no-header", file=file, column=quote(self._wanted), rows=self.most_rows)
        if names:
            return InputError.at(here, cause, suggest(self._wanted, names))
        remedy = say("Put a row of headings above the numbers, or give the column's position, as in 'column: 2'.")
        return InputError.at(here, cause, remedy)

    def _likely_headings(self, grids: list[Grid]) -> list[str]:
        """The names in the row that is most like a header: the widest of words above the first row of numbers."""
        best: list[str] = []
        for grid in grids:
            if best and grid.delimiter in ("", " ") and not grid.name:
                break
            head = self._head(grid)
            for index, row in enumerate(head):
                if not any(is_numeric(cell) for each in head[index + 1 : index + 20] for cell in each.cells):
                    continue
                if any(map(is_numeric, row.cells)):
                    if len(row.cells) <= len(best):
                        break
                elif len(filled_texts(row)) > len(best) and all(map(is_worded, filled_texts(row))):
                    best = [heading(text).name for text in filled_texts(row)]
        return [name for name in best if name]


def list_headings(names: list[str]) -> Text:
    return say("Its headings are {headings}.", headings=", ".join(map(quote, names[:20])))


class _Header(NamedTuple):
    """`place` is among the filled rows, and `column` is the wanted one."""

    place: int
    row: Row
    column: int


def _layout_under(header: _Header, head: list[Row], grid: Grid) -> Layout | None:
    above, below = head[: header.place], head[header.place + 1 :]
    # A sheet's rows end at their last filled cell, so a column with no heading may lie beyond the header.
    width = max(len(row.cells) for row in (header.row, *(below if grid.name else ())))
    headings = [heading(text_of_cell(header.row.cell(column))) for column in range(width)]
    layout, units_row = _with_preamble(Layout(header.row.number, headings, [], header.row.number), header, below, grid)
    units_row = units_row or _units_above(above, header)
    if grid.delimiter == " ":
        # Spaces keep no place for an empty cell, so only rows of one width can be matched with each other.
        first = next((row for row in below if row.number > layout.last), None)
        if first is None or len(first.cells) != len(headings):
            return None
        if units_row and len((units_row := _as_header(units_row, " ", join=False)).cells) != len(headings):
            return None
    units = [
        "" if _is_merged_down(grid, layout.header, column) else text_of_cell(cell)
        for column, cell in enumerate(units_row.cells if units_row else ())
    ]
    return layout._replace(units=units, above=tuple(row for row in above if row is not units_row))


def _with_preamble(layout: Layout, header: _Header, below: list[Row], grid: Grid) -> tuple[Layout, Row | None]:
    """Sort the rows `below` the header, as far as the first that is or may be data. Gives the row of units too."""
    below, column = below[:_MOST_SETTINGS], header.column
    uncommented = [row for row in below if not is_comment(row, column, grid.delimiter)]
    logged = _logger_settings(header.row, uncommented, column)
    units = None
    for row in below:
        commented = is_comment(row, column, grid.delimiter)
        if units is None and (_is_commented_units(row) if commented else _is_units_row(row, column)):
            units, layout = row, layout._replace(units_below=(row.number,))
        elif commented:
            layout = layout._replace(comments=(*layout.comments, row))
        elif row.number in logged or _is_parameter_row(row, column):
            layout = layout._replace(settings=(*layout.settings, row))
        else:
            break
        layout = layout._replace(last=row.number)
    return layout, units


def _layout_by_position(head: list[Row], delimiter: str, column: int) -> Layout | None:
    """The layout of a table with no headings, or None if it has headings or does not have this column."""
    rows = [row for row in head if not is_comment(row, column, delimiter)]
    first = next((row for row in rows if is_numeric(row.cell(column))), None)
    if first is None or (delimiter and len(first.cells) < 2):
        return None
    if any(re.fullmatch(r"[-+\d.,eE]+[ ;\t]+[-+\d.,eE;\t ]+", text_of_cell(cell)) for cell in first.cells):
        return None  # something else parts the columns
    # Only a title, which is one cell over several columns, may come before the data.
    for row in rows[: rows.index(first)]:
        if len(first.cells) < 2 or len(filled_texts(row)) > 1 or not is_worded(row.cell(0)):
            return None
    above = tuple(row for row in head if row.number < first.number)
    # The last comment may describe the columns. Their units count, though they are chosen by position.
    titles = _as_header(above[-1], delimiter, join=True).cells if above else []
    units = [heading(text_of_cell(title)).unit for title in titles]
    if len(units) != len(first.cells):
        units = [""] * len(first.cells)
    headings = [Heading(str(number), str(number), unit) for number, unit in enumerate(units, 1)]
    return Layout(0, headings, [], first.number - 1, above)


def _as_header(row: Row, delimiter: str, *, join: bool) -> Row:
    """The row without a comment mark. With `join`, a unit that a space has parted from its name is put back."""
    cells = list(row.cells)
    if delimiter != " ":
        if starts_as_comment(row):
            cells[0] = text_of_cell(cells[0]).partition(" ")[2].strip()
        return Row(row.number, cells)
    words = [text_of_cell(cell) for cell in (cells[1:] if row.cell(0) in COMMENT_MARKS else cells)]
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
    return row if _is_units_row(row, header.column) and not is_about_table else None


def _is_merged_down(grid: Grid, header: int, column: int) -> bool:
    """A heading that is merged down over the row of units fills it too."""
    return any(merge.covers(header, column) and merge.last_row > header for merge in grid.merged)


def _is_units_row(row: Row, column: int) -> bool:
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
    if MISSING().fullmatch(own):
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
    has_units = any(_is_units_row(row, column) for row in block)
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
    if any(map(is_numeric, row.cells)) or MISSING().fullmatch(own):
        return False
    return is_timestamp(own) or not is_timestamp(row.cell(0))


# Tables of records, such as schedules, in which every heading must be known.


class Candidate(NamedTuple):
    """A row that may be the header. `known` of its `filled` cells are headings that the table can have."""

    grid: Grid
    row: Row
    has_id: bool
    known: int
    filled: int

    @property
    def merit(self) -> tuple[bool, int]:
        return self.has_id, self.known


class ByKeys(Search):
    """Knows a header by its heading for the id, and by how many of its other headings are known."""

    most_rows = 100

    @abstractmethod
    def is_id(self, text: str) -> bool:
        """Whether this heads the column that names each record."""

    @abstractmethod
    def knows(self, text: str) -> bool:
        """Whether the table can have this heading."""

    @abstractmethod
    def not_found(self, best: Candidate | None, grids: list[Grid]) -> InputError:
        """The error that no row has a heading for the id. `best` is the row that is most like a header."""

    def layout_in(self, grid: Grid) -> Layout | None:
        best = self._best_row(grid)
        return self._layout_under(best) if best and best.has_id and best.known > 1 else None

    def last_resort(self, grids: list[Grid]) -> list[Found]:
        """A heading for the id is enough. The other headings are then refused one by one."""
        best = max(filter(None, map(self._best_row, grids)), key=lambda each: each.merit, default=None)
        if best is None or not best.has_id:
            raise self.not_found(best, grids)
        return [Found(best.grid, self._layout_under(best))]

    def _best_row(self, grid: Grid) -> Candidate | None:
        """The first row that is mostly known headings, or the row under it where the headings take two."""
        if grid.delimiter == " ":  # spaces cannot show an empty cell
            return None
        seen: list[Candidate] = []
        candidates = (self._candidate(grid, row) for row in self._head(grid)[: 1 if grid.window else None])
        for each in candidates:
            if each.has_id and each.known > 1 and 2 * each.known > each.filled:
                below = next(candidates, each)
                return below if below.merit > each.merit and below.row.number == each.row.number + 1 else each
            seen.append(each)
        return max(seen, key=lambda each: (*each.merit, each.filled), default=None)

    def _candidate(self, grid: Grid, row: Row) -> Candidate:
        texts = filled_texts(row)
        known = [text for text in texts if self.knows(text)]
        return Candidate(grid, row, any(map(self.is_id, known)), len(known), len(texts))

    def _layout_under(self, found: Candidate) -> Layout:
        grid, header = found.grid, found.row
        texts = [text_of_cell(cell) for cell in header.cells]
        for merge in grid.merged:  # a heading over several columns is that of the first
            if merge.first_row <= header.number <= merge.last_row:
                for column in range(merge.first_column + 1, min(merge.last_column + 1, len(texts))):
                    texts[column] = ""
        above = tuple(row for row in self._head(grid) if row.number < header.number)
        # In a text file, a heading with a line break takes more than one line.
        last = next((row.number - 1 for row in grid.rows() if row.number > header.number), grid.size())
        layout = Layout(header.number, [heading(text) for text in texts], [], last, above)
        below = next((row for row in grid.rows() if row.number > header.number and not is_blank(row)), Row(0, []))
        # A heading that is merged down over the row of units fills it too.
        units = [text_of_cell(cell) if cell != header.cell(column) else "" for column, cell in enumerate(below.cells)]
        units = ["" if VOCABULARY["unit.of_words"].matches(unit) else unit for unit in units]
        has_id = any(not _is_filler(unit) and self.is_id(text) for unit, text in zip(units, texts, strict=False))
        if has_id or not any(units) or not all(_is_filler(unit) or _may_be_unit(unit) for unit in units):
            return layout
        return layout._replace(units=units, units_below=(below.number,))


def _is_filler(text: str) -> bool:
    """What a row of units has under a column that needs none."""
    return bare(text) in ("", *DASHES) or VOCABULARY["row.units"].matches(bare(text))


def _may_be_unit(text: str) -> bool:
    is_bracketed = bare(text) != normalise(text) and not bare(text)[:1].isdigit()
    return is_bracketed or is_any_unit(bare(text))
