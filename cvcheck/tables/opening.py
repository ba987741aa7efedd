"""Choosing the sheet, or the delimiter, under which a file has a wanted column."""

from collections.abc import Callable
from typing import NamedTuple

from cvcheck.base.files import Files
from cvcheck.base.language import Text, coded, say, sentences
from cvcheck.base.problems import InputError, Location, quote, suggest
from cvcheck.parsing.numbers import fold, normalise
from cvcheck.tables.grids import Grid, SheetGrid, read_grids
from cvcheck.tables.headings import Heading, is_blank, is_worded, text_of_cell
from cvcheck.tables.layout import HEAD_ROWS, Layout, find_layout, layout_by_position, likely_headings
from cvcheck.tables.request import Request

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
        fault = coded(
            "table.several-sheets",
            "Several sheets of {file} have the column: {sheets}.",
            file=source.name,
            sheets=", ".join(each.grid.name for each in found),
        )
        raise InputError.at(here, fault, say("Choose one with 'sheet'."))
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
    fault = coded(
        "table.no-sheet", "{file} has no sheet {sheet}.", file=request.source.label, sheet=quote(request.sheet)
    )
    remedy = suggest(request.sheet, names) if names else say("Only a workbook has sheets: remove 'sheet'.")
    raise InputError.at(here, fault, remedy)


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
        fault = coded(
            "table.columns-or-decimals", "{text} could be two columns, or one number.", text=quote(",".join(cells))
        )
        raise InputError.at(here, fault, say("Say which with 'decimal: point' or 'decimal: comma'."))


def _not_found(grids: list[Grid], wanted: Wanted, advice: Text, file: str, here: Location) -> InputError:
    names = likely_headings(grids)
    if not isinstance(wanted, str):
        listed = ", ".join(map(quote, names[:20]))
        remedy = sentences(advice, say("Its headings are {headings}.", headings=listed) if names else "")
        fault = coded("table.unrecognised", "The columns of {file} are not recognised.", file=file)
        return InputError.at(here, fault, remedy)
    fault = coded(
        "table.no-header",
        "{file} has no column {column} in its first {rows} rows.",
        file=file,
        column=quote(wanted),
        rows=HEAD_ROWS,
    )
    if names:
        return InputError.at(here, fault, suggest(wanted, names))
    remedy = say("Put a row of headings above the numbers, or give the column's position, as in 'column: 2'.")
    return InputError.at(here, fault, remedy)
