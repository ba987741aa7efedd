"""The one table reader: named columns of numbers from CSV, TSV and xlsx files."""

import math
import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from functools import cached_property
from itertools import islice
from typing import NamedTuple

from cvcheck import limits
from cvcheck.language import Text, coded, say
from cvcheck.problems import InputError, Location, Problem, UnreadableError, quote, suggest
from cvcheck.reading.fields import Fields
from cvcheck.reading.files import Files, Source
from cvcheck.reading.numbers import Decimal, fold, normalise, read_number, split_number
from cvcheck.reading.units import identify, unit_of
from cvcheck.tables.decimals import DOUBTFUL, decimal_for
from cvcheck.tables.grids import Grid, Row, SheetGrid, read_grids
from cvcheck.tables.layout import (
    HEAD_ROWS,
    Heading,
    Layout,
    find_layout,
    heading,
    is_numeric,
    text_of_cell,
)
from cvcheck.tables.reading import Column, LeftOut, Reading, Use
from cvcheck.tables.selection import Selection

_MOST_PROBLEMS = 20
_MULTIPLIER = r"(?:[×*/]|\bx) ?10|10\^|\b1e-?\d|[千万]回?\s*$"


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
        self._uses: dict[int, tuple[Text, str | None]] = {}
        self._units: dict[int, str] = {}
        self._omitted: list[LeftOut] = []
        self._notes: list[Text] = []
        self._warnings: list[Problem] = []
        self._rows_read = 0
        self._decimals: dict[tuple[str, int, bool], Decimal | None] = {}

    def at(self, row: int | None = None, column: int = 0) -> Location:
        return Location(self.name, row or self.layout.header, column + 1)

    @property
    def cited_at(self) -> Location:
        """The place of the table as a whole: the line that cites it, if one does."""
        return self.request.source.cited_at or self.at()

    def error(self, fault: Text, remedy: Text) -> InputError:
        """An error about the table as a whole, ready to raise."""
        return InputError.at(self.cited_at, fault, remedy)

    def use(self, column: int, role: Text, unit: str | None = None) -> int:
        """Record what a column is read as, before its rows are read. By default its unit is the one stated."""
        self._uses[column] = role, unit
        return column

    def unused(self) -> list[int]:
        """The columns with a heading or values that have no role, and that neither `where` nor `ignore` names."""
        named = {self.column(name) for name in (*dict(self.request.where), *self.request.ignore)}
        return [index for index in self._filled() if index not in self._uses and index not in named]

    def _filled(self) -> list[int]:
        return [
            index
            for index, each in enumerate(self.headings)
            if each.text or any(row.cell(index) != "" for row in self.sample)
        ]

    def leave_out(self, row: int, reason: Text) -> None:
        """Record that the caller does not use a row that `rows` gave it."""
        self._omitted.append(LeftOut((row,), reason))

    def note(self, text: Text) -> None:
        """Record how something was understood, such as a factor that was applied."""
        self._notes.append(text)

    def warn(self, fault: Text, remedy: Text, location: Location | None = None) -> None:
        """Record a doubt. The remedy says how to settle it."""
        self._warnings.append(Problem(location or self.cited_at, fault, remedy))

    def reading(self) -> Reading:
        """The account of the table, once it has been read."""
        ignored = {self.column(name) for name in self.request.ignore}
        filters = {self.column(name) for name, _ in self.request.where}
        columns = []
        for index in self._filled():
            role, unit = self._uses.get(index, ("", None))
            use: Use = "used" if role else "filter" if index in filters else "ignored" if index in ignored else "unused"
            unit = self._units.get(index, self.headings[index].unit) if unit is None else unit
            columns.append(Column(index + 1, self.headings[index].text, use, role, unit))
        summaries = [LeftOut((number,), say("summary"), label) for number, label in self.left_out]
        return Reading(
            self.name,
            self.grid.name,
            self.layout.header,
            tuple(columns),
            self.request.where,
            self._rows_read - len(self._omitted),
            (*summaries, *self._omitted),
            tuple(self._notes),
            tuple(self._warnings),
        )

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
        if re.search(_MULTIPLIER, f"{self.headings[column].name} {above if stated not in ('', '-', above) else ''}"):
            fault = f"The heading {quote(self.headings[column].text)} has a multiplier beside its unit."
            raise InputError.at(
                self.at(None, column), fault, "Give plain values or, for counts, write 'cycles (×10^4)'."
            )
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
            raise InputError(
                error.at(self.cited_at, say("Column {column} of {file}", column=title, file=self.name))
            ) from None
        for unit, (dimension, size) in zip(units, sizes, strict=True):
            if dimension != sizes[0][0] or not math.isclose(size, sizes[0][1]):
                fault = f"Column {title} of {self.name} is in {units[0]}, but is also said to be in {unit}."
                raise self.error(fault, "Correct one of them. 'unit' can be left out where the file states it.")
        self._units[column] = units[0]
        return sizes[0]

    def rows(
        self, column: int, *, most: int = limits.TABLE_ROWS, gaps: bool = True, loads: bool = False
    ) -> Iterator[Row]:
        """The data rows that `where` selects.

        Without `gaps`, a cleared row among them is an error. With `loads`, no row that has a value is left out.
        """
        if self.grid.size() > most + self.layout.last + 1:
            raise self.error(f"{self.name} has more than the limit of {most:,} rows.", "Export only what is needed.")
        self.left_out, self._rows_read, row = [], 0, None
        for row in Selection(self, column, gaps=gaps, loads=loads):
            self._rows_read += 1
            yield row
        if row is None:
            wanted = ", ".join(f"{name} = {' / '.join(values)}" for name, values in self.request.where)
            raise self.error(
                f"{self.name} has no data rows{f' with {wanted}' if wanted else ''}.", "Check the file and 'where'."
            )

    def number(self, row: Row, column: int, *, percent: bool = False, whole: bool = False) -> float:
        """One cell as a number. With `percent` a % sign is ignored; `whole` says that the column holds counts."""
        cell = row.cell(column)
        try:
            if not isinstance(cell, str):
                return read_number(repr(cell), "point")
            if not cell:
                raise UnreadableError("The cell is empty.", "Fill it in, or delete the row.")
            if cell[-1] in "%％" and (percent or self.stated_unit(column) == "%"):
                cell = cell[:-1]
            return self._parse(cell, column, whole)
        except UnreadableError as error:
            remedy = error.remedy if error.code != "number.invalid" else "Correct the cell, or delete the row."
            if error.code.startswith("number.ambiguous"):
                remedy = "Say which with 'decimal: point' or 'decimal: comma'."
            sheet = f" of sheet {quote(self.grid.name)}" if self.grid.name else ""
            subject = f"Row {row.number}{sheet}, column {quote(self.headings[column].text)}"
            raise InputError(Problem(self.at(row.number, column), error.fault, remedy).about(subject)) from None

    def _parse(self, cell: str, column: int, whole: bool) -> float:
        if doubtful := DOUBTFUL.search(cell if cell.isascii() else normalise(cell)):
            if (decimal := self.decimal(doubtful[1], column, whole=whole)) is None:
                raise UnreadableError(
                    coded(
                        "number.ambiguous-mark",
                        "{text} is ambiguous: its mark could group thousands or mark decimals.",
                        text=quote(cell),
                    )
                )
            return read_number(cell, decimal)
        if cell.isascii() and "_" not in cell:
            with suppress(ValueError):  # a quick way for plain cells
                if (value := float(cell)) and math.isfinite(value):
                    return value
        return read_number(cell)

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

    def ratios(self, rows: Sequence[Row], column: int) -> list[float]:
        """A column of plain ratios. A cell is in per cent if it or its column says so."""
        in_percent = self.stated_unit(column) == "%"
        numbers = self.numbers(rows, column, percent=True)
        return [
            number / 100 if in_percent or text_of_cell(row.cell(column)).endswith(("%", "％")) else number
            for row, number in zip(rows, numbers, strict=True)
        ]

    def counts(self, rows: Sequence[Row], column: int) -> list[float]:
        """A column of cycle counts, scaled if its heading says so, as in 'cycles (×10³)'."""
        unit = self.stated_unit(column)
        scale = 1.0
        if fold(unit) not in ("", "n", "1", "cycles", "cycle", "count", "counts", "回", "サイクル", "nf"):
            try:
                scale, rest = split_number(re.sub("^千", "1000", re.sub("^万", "1万", unit.lstrip("x×* "))), "point")
                if rest not in ("", "cycles", "回") or scale <= 0:
                    raise UnreadableError(rest)
            except UnreadableError:
                fault = f"The counts in {quote(self.headings[column].text)} have the unit {quote(unit)}."
                raise InputError.at(self.at(None, column), fault, "Give plain numbers of cycles.") from None
        return [count * scale for count in self.numbers(rows, column, whole=True)]

    @cached_property
    def sample(self) -> list[Row]:
        """The first rows under the header."""
        return list(islice(self.grid.rows(self.layout.last), 1000))

    def decimal(self, mark: str, column: int, *, whole: bool = False) -> Decimal | None:
        """How to read a cell such as 6,375 that has this mark: as stated, or as the table's other cells prove."""
        if (key := (mark, column, whole)) not in self._decimals:
            self._decimals[key] = self.request.decimal or decimal_for(
                mark, column, self.sample, self.grid.delimiter, counts=whole
            )
        return self._decimals[key]

    def notes(self) -> list[Text]:
        """What the output must say about the rows that were left out."""
        if not self.left_out:
            return []
        listed = ", ".join(f"{number} ({label})" for number, label in self.left_out[:40])
        more = ", …" if len(self.left_out) > 40 else ""
        return [say("{file}: summary rows left out: {rows}.", file=self.name, rows=listed + more)]


def named(names: Sequence[str]) -> Callable[[Heading], bool]:
    """A test for a column that has one of these usual names."""
    folded = {fold(name) for name in names}
    return lambda each: fold(each.name) in folded or fold(each.text) in folded
