"""The one table reader: named columns of numbers from CSV, TSV and xlsx files."""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import cached_property
from itertools import islice
from typing import NamedTuple

from cvcheck import limits
from cvcheck.language import Text, say
from cvcheck.problems import InputError, Location, Problem, UnreadableError, quote, suggest
from cvcheck.reading.fields import Fields
from cvcheck.reading.files import Files, Source
from cvcheck.reading.grids import Cell, Grid, Row, SheetGrid, read_grids
from cvcheck.reading.layout import (
    HEAD_ROWS,
    Heading,
    Layout,
    find_layout,
    heading,
    is_numeric,
    summary_label,
    text_of_cell,
)
from cvcheck.reading.numbers import Decimal, decimal_shown, fold, is_number, normalise, read_number, split_number
from cvcheck.reading.units import identify, unit_of

_MOST_PROBLEMS = 20


class Request(NamedTuple):
    """Which table, and which of its rows."""

    source: Source
    sheet: str | None = None
    where: tuple[tuple[str, str], ...] = ()
    decimal: Decimal | None = None

    @classmethod
    def of(cls, fields: Fields, files: Files, source: Source | None = None) -> "Request":
        """From the keys `file`, `sheet`, `where` and `decimal` of a specification."""
        source = source or files.refer(fields.source, fields["file"], fields.at("file"))
        return cls(source, fields.get("sheet"), tuple(fields.get("where", {}).items()), fields.get("decimal"))

    @property
    def key(self) -> tuple[object, ...]:
        """The same for every joint that asks for these rows."""
        return (self.source.path, *self[1:])


def open_table(files: Files, request: Request, wanted: str | Callable[[Heading], bool], advice: str = "") -> "Table":
    """Open the table that has a wanted column. `advice` says what was wanted, if that was not one name."""
    source, grids = request.source, read_grids(files, request.source)
    here = source.cited_at or Location(source.name)
    if request.sheet is not None:
        names = [grid.name for grid in grids if grid.name]
        grids = [grid for grid in grids if grid.name and fold(grid.name) == fold(request.sheet)]
        if not grids:
            remedy = suggest(request.sheet, names) if names else "Only a workbook has sheets: remove 'sheet'."
            raise InputError.at(here, f"{source.name} has no sheet {quote(request.sheet)}.", remedy)
    test = (lambda each: each.matches(wanted)) if isinstance(wanted, str) else wanted
    found = []
    for grid in grids:
        if layout := find_layout(grid, test):
            found.append(Table(grid, layout, request))
            if not isinstance(grid, SheetGrid):
                break
    if len(found) > 1:
        sheets = ", ".join(table.grid.name for table in found)
        raise InputError.at(
            here, f"Several sheets of {source.name} have the column: {sheets}.", "Choose one with 'sheet'."
        )
    if found:
        return found[0]
    if not isinstance(wanted, str):
        raise InputError.at(here, f"The columns of {source.name} are not recognised.", advice)
    cells = (cell for grid in grids[:1] for row in islice(grid.rows(), 50) for cell in row.cells)
    names = [heading(text_of_cell(cell)).name for cell in cells if cell and not is_numeric(cell)]
    remedy = suggest(wanted, names) if names else "The file needs a row of headings above its numbers."
    raise InputError.at(here, f"{source.name} has no column {quote(wanted)} in its first {HEAD_ROWS} rows.", remedy)


class Table:
    """Rows under a header. Faults are raised as `InputError`, at their row."""

    def __init__(self, grid: Grid, layout: Layout, request: Request) -> None:
        self.grid, self.layout, self.request = grid, layout, request
        self.headings = layout.headings
        self.name = request.source.name
        self.left_out: list[tuple[int, str]] = []
        """The summary rows that `rows` has passed over, each with its label."""
        self._decimals: dict[tuple[int, bool], Decimal | None] = {}

    def at(self, row: int | None = None, column: int = 0) -> Location:
        return Location(self.name, row or self.layout.header, column + 1)

    def error(self, fault: str, remedy: str) -> InputError:
        """An error about the table as a whole: at the line that cites it, if one does."""
        return InputError.at(self.request.source.cited_at or self.at(), fault, remedy)

    def find(self, test: Callable[[Heading], bool]) -> int | None:
        """The one column that passes the test, if there is one."""
        found = [index for index, each in enumerate(self.headings) if test(each)]
        if len(found) > 1:
            names = " and ".join(quote(self.headings[index].text) for index in found[:5])
            raise InputError.at(
                self.at(None, found[1]), f"The columns {names} both fit.", "Name one in full, or rename one."
            )
        return found[0] if found else None

    def column(self, name: str) -> int:
        """The column with this heading, whatever its case, width and spacing, with or without its unit."""
        found = self.find(lambda each: bool(each.text) and fold(each.text) == fold(name))
        if found is None and (found := self.find(lambda each: each.matches(name))) is None:
            remedy = suggest(name, [each.name for each in self.headings if each.name])
            raise self.error(f"{self.name} has no column {quote(name)}.", remedy)
        return found

    def stated_unit(self, column: int) -> str:
        """The unit that the file gives a column, in its units row or heading; '' if none."""
        above = self.headings[column].unit
        below = self.layout.units[column] if column < len(self.layout.units) else ""
        stated = normalise(below).strip("()[]")
        return above or stated if stated in ("", "-") else stated

    def unit(self, column: int, given: str | None, dimensions: tuple[str, ...]) -> tuple[str, float]:
        """The dimension and size of a column's unit, from the file and the specification, which must agree."""
        title, stated, above = quote(self.headings[column].text), self.stated_unit(column), self.headings[column].unit
        try:
            if given and stated == above and len(stated) > 3 and stated.isalpha() and not identify(stated):
                stated = ""  # a remark in brackets, such as (aged)
            units = [unit for unit in (stated, given, above if above and identify(above) else "") if unit]
            if not units:
                raise UnreadableError(
                    "It has no unit.", "Give 'unit', or put the unit in the heading, as in 'Fmax (N)'."
                )
            sizes = [unit_of(unit, dimensions) for unit in units]
        except UnreadableError as error:
            raise self.error(f"Column {title} of {self.name}: {error.fault}", error.remedy) from None
        for unit, (dimension, size) in zip(units, sizes, strict=True):
            if dimension != sizes[0][0] or not math.isclose(size, sizes[0][1]):
                fault = f"Column {title} of {self.name} is in {units[0]}, but is also said to be in {unit}."
                raise self.error(fault, "Correct one of them. 'unit' can be left out where the file states it.")
        return sizes[0]

    def rows(self, column: int, *, most: int = limits.TABLE_ROWS, gaps: bool = True) -> Iterator[Row]:
        """The data rows that `where` selects. Without `gaps`, an empty row in a single column is an error."""
        if self.grid.size() > most + self.layout.last + 1:
            raise self.error(f"{self.name} has more than the limit of {most:,} rows.", "Export only what is needed.")
        filters = [(self.column(name), wanted) for name, wanted in self.request.where]
        repeats = {self.headings[column].text, *self.layout.units[column : column + 1]} - {""}
        width = max(index + 1 for index, each in enumerate(self.headings) if each.text)
        self.left_out, gap, selected = [], None, 0
        for row in self.grid.rows(self.layout.last):
            if not any(cell != "" for cell in row.cells):
                gap = gap or row.number
            elif label := summary_label(row, column, self.headings):
                self.left_out.append((row.number, label))
            elif row.cell(column) not in repeats or any(map(is_numeric, row.cells)):
                if gap and selected and not gaps and len(self.headings) == 1:
                    raise InputError.at(
                        self.at(gap), f"Row {gap} is empty, which leaves a gap.", "Fill it, or delete the row."
                    )
                gap = None
                if self.grid.delimiter == "," and len(row.cells) > width:
                    self._refuse_split_numbers(row, width)
                if not filters or all(self._selects(row, *each) for each in filters):
                    selected += 1
                    yield row
        if not selected:
            wanted = ", ".join(f"{name} = {value}" for name, value in self.request.where)
            raise self.error(
                f"{self.name} has no data rows{f' with {wanted}' if wanted else ''}.", "Check the file and 'where'."
            )

    def _refuse_split_numbers(self, row: Row, width: int) -> None:
        spilled = row.cells[len(self.headings) :]
        if any(cell != "" for cell in spilled) or (
            is_numeric(row.cells[width]) and len(row.cells) > len(self.headings)
        ):
            fault = f"Row {row.number} has more cells than the header, so a comma may have split a number."
            raise InputError.at(self.at(row.number, width), fault, "Use decimal points, or separate with semicolons.")

    def _selects(self, row: Row, column: int, wanted: str) -> bool:
        cell = row.cell(column)
        if cell == "":
            fault = (
                f"Row {row.number} has nothing under {quote(self.headings[column].text)}, so 'where' cannot judge it."
            )
            raise InputError.at(self.at(row.number, column), fault, "Fill in every row, and unmerge merged cells.")
        if is_number(wanted) and is_number(text := text_of_cell(cell)):
            try:
                sought = split_number(wanted)[0]
                return math.isclose(split_number(text, self._decimal(column, False))[0], sought, rel_tol=1e-9)
            except UnreadableError as error:
                raise InputError(error.at(self.at(row.number, column), f"Row {row.number}")) from None
        if is_number(wanted) and text_of_cell(cell)[0].isdigit():
            self.number(row, column)  # such as '0 h', which must not be passed over as a mismatch
        return same_text(text_of_cell(cell), wanted)

    def number(self, row: Row, column: int, *, percent: bool = False, whole: bool = False) -> float:
        """One cell as a number. With `percent` a % sign is ignored; `whole` says that the column holds counts."""
        cell = row.cell(column)
        try:
            if not isinstance(cell, str):
                return read_number(repr(cell), "point")
            if not cell:
                raise UnreadableError("The cell is empty.", "Fill it in, or delete the row.")
            return self._parse(cell.rstrip("%％") if percent else cell, self._decimal(column, whole))
        except UnreadableError as error:
            remedy = error.remedy if "not a number" not in error.fault else "Correct the cell, or delete the row."
            if "ambiguous" in error.fault:
                remedy = "Say which with 'decimal: point' or 'decimal: comma'."
            sheet = f" of sheet {quote(self.grid.name)}" if self.grid.name else ""
            fault = f"Row {row.number}{sheet}, column {quote(self.headings[column].text)}: {error.fault}"
            raise InputError.at(self.at(row.number, column), fault, remedy) from None

    def _parse(self, cell: str, decimal: Decimal | None) -> float:
        if decimal == "point" and cell.isascii() and "_" not in cell:
            try:
                if (value := float(cell)) and math.isfinite(value):
                    return value
            except ValueError:
                pass
        value = read_number(cell, decimal)
        if decimal == "comma" and "." in cell and not self.request.decimal and decimal_shown(cell) is None:
            raise UnreadableError(f"{quote(cell)} is ambiguous among decimal commas.")
        return value

    def numbers(self, rows: Sequence[Row], column: int, *, percent: bool = False, whole: bool = False) -> list[float]:
        """A column of the rows, with the faults of its cells reported together."""
        numbers: list[float] = []
        problems: list[Problem] = []
        for row in rows:
            try:
                numbers.append(self.number(row, column, percent=percent, whole=whole))
            except InputError as error:
                problems.extend(error.problems)
                if len(problems) >= _MOST_PROBLEMS:
                    break
        if problems:
            raise InputError(*problems)
        return numbers

    def counts(self, rows: Sequence[Row], column: int) -> list[float]:
        """A column of cycle counts, scaled if its heading says so, as in 'cycles (×10³)'."""
        unit = self.stated_unit(column)
        scale = 1.0
        if fold(unit) not in ("", "n", "1", "cycles", "cycle", "count", "counts", "回", "サイクル", "nf"):
            try:
                scale, rest = split_number(unit.lstrip("x×* "), "point")
                if rest not in ("", "cycles", "回") or scale <= 0:
                    raise UnreadableError(rest)
            except UnreadableError:
                fault = f"The counts in {quote(self.headings[column].text)} have the unit {quote(unit)}."
                raise InputError.at(self.at(None, column), fault, "Give plain numbers of cycles.") from None
        return [count * scale for count in self.numbers(rows, column, whole=True)]

    @cached_property
    def _sample(self) -> list[Row]:
        return list(islice(self.grid.rows(self.layout.last), 1000))

    def _decimal(self, column: int, whole: bool) -> Decimal | None:
        """The decimal mark for cells such as 6,375: as stated, or as the table's other cells prove."""
        if (column, whole) not in self._decimals:
            self._decimals[column, whole] = self.request.decimal or self._infer_decimal(column, whole)
        return self._decimals[column, whole]

    def _infer_decimal(self, column: int, whole: bool) -> Decimal | None:
        def proved(cells: Iterator[Cell]) -> set[Decimal | None]:
            return {decimal_shown(cell) for cell in cells if isinstance(cell, str) and is_number(cell)} - {None}

        own = proved(row.cell(column) for row in self._sample)
        if own:
            return own.pop() if len(own) == 1 else None
        others = proved(cell for row in self._sample for cell in row.cells)
        # Excel separates with semicolons exactly where the comma is the decimal mark.
        if self.grid.delimiter == ";":
            by_custom = (
                not others and not whole and not any("." in text_of_cell(row.cell(column)) for row in self._sample)
            )
            return "comma" if others == {"comma"} or by_custom else None
        return others.pop() if len(others) == 1 else None

    def notes(self) -> list[Text]:
        """What the output must say about the rows that were left out."""
        if not self.left_out:
            return []
        listed = ", ".join(f"{number} ({label})" for number, label in self.left_out[:40])
        more = ", …" if len(self.left_out) > 40 else ""
        return [say("{file}: summary rows left out: {rows}.", file=self.name, rows=listed + more)]


def same_text(first: str, second: str) -> bool:
    return normalise(first).replace(" ", "").casefold() == normalise(second).replace(" ", "").casefold()


def named(names: Mapping[str, object] | Sequence[str]) -> Callable[[Heading], bool]:
    """A test for a column that has one of these usual names."""
    folded = {fold(name) for name in names}
    return lambda each: fold(each.name) in folded or fold(each.text) in folded
