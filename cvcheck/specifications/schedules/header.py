"""Finding a schedule's sheet, its row of headings and its row of units."""

from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

from cvcheck.base.files import Files
from cvcheck.base.language import coded, say, sentences
from cvcheck.base.problems import CellLocation, InputError, Location, quote, suggest
from cvcheck.parsing.numbers import fold, normalise
from cvcheck.parsing.units import SERVICE_UNITS, find_conversion
from cvcheck.specifications.schedules.naming import Naming
from cvcheck.tables.body import Body
from cvcheck.tables.grids import Grid, Row, SheetGrid, read_grids
from cvcheck.tables.headings import filled_texts, heading, is_blank, is_unit, text_of_cell
from cvcheck.tables.layout import Layout
from cvcheck.tables.multipliers import find_multipliers
from cvcheck.tables.request import Request

DASHES = frozenset({"-", "--", "—", "―", "ー", "─"})
_HEAD_ROWS = 100
_UNITS_LABELS = frozenset({"unit", "units", "単位"})


class _Candidate(NamedTuple):
    """A row that may be the header. `known` of its `filled` cells are headings that the schedule can have."""

    grid: Grid
    row: Row
    has_id: bool
    known: int
    filled: int

    @property
    def merit(self) -> tuple[bool, int]:
        return self.has_id, self.known


def open_schedule(files: Files, request: Request, naming: Naming) -> Body:
    """The table under the row of headings. Raises `InputError` if no row has a heading for the id."""
    grids = _chosen(read_grids(files, request.source), request)
    found = [best for grid in grids if (best := _best_row(grid, naming))]
    best = max(found, key=lambda each: each.merit, default=None)
    if best is None or not best.has_id:
        raise _no_header(best, grids, request, naming)
    sheets = [each.grid.name for each in found if each.grid.name and each.has_id and each.known > 1]
    if len(sheets) > 1:
        fault = coded(
            "schedule.several-sheets",
            "Several sheets of {file} look like the schedule: {sheets}.",
            file=request.source.name,
            sheets=", ".join(sheets),
        )
        remedy = say("Choose one with 'sheet'. To check several, give a list of schedules.")
        raise InputError.at(_cited(request), fault, remedy)
    files.used_sheets.add((request.source.file, best.grid.name))
    return Body(best.grid, _layout(best.grid, best.row, naming), request)


def _cited(request: Request) -> Location:
    return request.source.cited_at or Location(request.source.name)


def _chosen(grids: list[Grid], request: Request) -> list[Grid]:
    if request.sheet is None:
        return [grid for grid in grids if grid.delimiter != " "]  # spaces cannot show an empty cell
    exact = [grid for grid in grids if grid.name == request.sheet]
    if chosen := exact or [grid for grid in grids if grid.name and fold(grid.name) == fold(request.sheet)]:
        return chosen
    names = [grid.name for grid in grids if grid.name]
    fault = coded(
        "table.no-sheet", "{file} has no sheet {sheet}.", file=request.source.name, sheet=quote(request.sheet)
    )
    remedy = suggest(request.sheet, names) if names else say("Only a workbook has sheets: remove 'sheet'.")
    raise InputError.at(_cited(request), fault, remedy)


def _candidates(grid: Grid, naming: Naming) -> Iterator[_Candidate]:
    for row in islice(grid.rows(), _HEAD_ROWS):
        if texts := filled_texts(row):
            known = [text for text in texts if naming.knows(text)]
            yield _Candidate(grid, row, any("id" in naming.paths(text) for text in known), len(known), len(texts))


def _best_row(grid: Grid, naming: Naming) -> _Candidate | None:
    """The first row that is mostly known headings, or the row under it where the headings take two."""
    seen: list[_Candidate] = []
    candidates = _candidates(grid, naming)
    for each in candidates:
        if each.has_id and each.known > 1 and 2 * each.known > each.filled:
            below = next(candidates, each)
            return below if below.merit > each.merit and below.row.number == each.row.number + 1 else each
        seen.append(each)
    return max(seen, key=lambda each: (*each.merit, each.filled), default=None)


def _no_header(best: _Candidate | None, grids: list[Grid], request: Request, naming: Naming) -> InputError:
    name = request.source.name
    if best is None:
        fault = coded("schedule.empty", "The schedule in {file} has no joints.", file=name)
        sheet = grids[0].name if len(grids) == 1 else ""
        here = CellLocation(name, sheet=sheet) if sheet else _cited(request)
        return InputError.at(here, fault, say("Give it a row of headings, and a row for each load."))
    wanted = next((each.heading for each in naming.mapped if each.meaning.path == "id"), "id")
    fault = coded(
        "schedule.no-id-column",
        "{file} has no column {column} for the joints' ids in its first {rows} rows.",
        file=name,
        column=quote(wanted),
        rows=_HEAD_ROWS,
    )
    remedy = sentences(
        say("Head the column 'id', or give its heading under 'columns'."),
        say("Its headings are {headings}.", headings=", ".join(map(quote, filled_texts(best.row)[:20]))),
    )
    line = best.row.number
    here = CellLocation(name, line, sheet=best.grid.name) if isinstance(best.grid, SheetGrid) else Location(name, line)
    return InputError.at(here, fault, remedy)


def _layout(grid: Grid, header: Row, naming: Naming) -> Layout:
    texts = [text_of_cell(cell) for cell in header.cells]
    for merge in grid.merged:  # a heading over several columns is that of the first
        if merge.first_row <= header.number <= merge.last_row:
            for column in range(merge.first_column + 1, min(merge.last_column + 1, len(texts))):
                texts[column] = ""
    above = tuple(row for row in islice(grid.rows(), header.number) if row.number < header.number and not is_blank(row))
    # In a text file, a heading with a line break takes more than one line.
    last = next((row.number - 1 for row in grid.rows() if row.number > header.number), grid.size())
    layout = Layout(header.number, [heading(text) for text in texts], [], last, above)
    below = next((row for row in grid.rows() if row.number > header.number and not is_blank(row)), None)
    if below is None or not _is_units_row(below, header):
        return layout
    units = [text_of_cell(cell) if cell != header.cell(column) else "" for column, cell in enumerate(below.cells)]
    ids = [bare(unit) for unit, text in zip(units, texts, strict=False) if unit and "id" in naming.paths(text)]
    if not all(map(_is_filler, ids)):
        return layout
    return layout._replace(units=units, units_below=(below.number,))


def _is_units_row(row: Row, header: Row) -> bool:
    """A row whose cells, but for those merged with their headings, are units, dashes or the word 'unit'."""
    own = [text_of_cell(cell) for column, cell in enumerate(row.cells) if cell not in ("", header.cell(column))]
    texts = [text for text in own if not _is_filler(bare(text))]
    return bool(own) and all(is_any_unit(bare(text)) or _is_bracketed(text) for text in texts)


def _is_filler(text: str) -> bool:
    return not text or text in DASHES or fold(text) in _UNITS_LABELS


def _is_bracketed(text: str) -> bool:
    return bare(text) != normalise(text) and not bare(text)[:1].isdigit()


def bare(text: str) -> str:
    """Without the brackets around it."""
    plain = normalise(text)
    return plain[1:-1].strip() if plain[:1] + plain[-1:] in ("()", "[]", "【】", "〔〕") else plain


def is_any_unit(text: str) -> bool:
    """Whether the text is a unit of any kind, or a multiplier. A number such as 1e6 is not."""
    if text[:1].isdigit():
        return False
    return is_unit(text) or any(find_conversion(text, kind) for kind in SERVICE_UNITS) or bool(find_multipliers(text))
