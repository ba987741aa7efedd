"""The body of a table: what was asked of it, how it is laid out, and its cells as numbers."""

import math
import re
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from functools import cached_property
from itertools import islice, takewhile
from typing import NamedTuple

from cvcheck.base.files import Files, Source
from cvcheck.base.language import Text, say, sentences
from cvcheck.base.problems import CellLocation, InputError, Location, Problem, UnreadableError, fault, quote, suggest
from cvcheck.parsing.fields import Fields
from cvcheck.parsing.numbers import (
    Decimal,
    Numeral,
    decimal_shown,
    fold,
    is_number,
    normalise,
    read_number,
    split_number,
)
from cvcheck.tables.account import Where, filter_text
from cvcheck.tables.cells import (
    Cell,
    Heading,
    Row,
    Untrusted,
    has_label,
    is_blank,
    is_numeric,
    is_worded,
    label_of,
    text_of_cell,
)
from cvcheck.tables.grids import Grid, SheetGrid, letter_of, read_range
from cvcheck.tables.vocabulary import VOCABULARY, Term

Role = Term | Callable[[Heading], bool]
"""What a column is wanted for: a term that the name in its heading matches, or a test of the heading."""
Rivals = Callable[[Sequence[int]], Text]
"""Gives the fault that several columns fit one role."""

DOUBTFUL = re.compile(r"(?<![\d.,])[1-9]\d{0,2}([.,])\d{3}(?![\d.,])")
"""A number whose one mark could be either the decimal mark or a separator of thousands."""

_POWER_OF_TEN = re.compile("[eE^×万億]")
_MOST_PROBLEMS = 20
_SAMPLE_ROWS = 1000
_LEADING_GROUP = re.compile(r"[-+]?[1-9]\d{0,2}")
_LATER_GROUP = re.compile(r"\d{3}(?:\.\d+)?")


class Request(NamedTuple):
    """Which table, and which of its rows."""

    source: Source
    sheet: str | None = None
    where: Where = ()
    decimal: Decimal | None = None
    ignore: tuple[str, ...] = ()
    range: str | None = None

    @classmethod
    def of(cls, fields: Fields, files: Files, source: Source | None = None) -> "Request":
        """From the keys `file`, `sheet`, `range`, `where`, `decimal` and `ignore` of a specification."""
        source = source or files.refer(fields.source, fields["file"], fields.at("file"))
        where = tuple(
            (name, (values,) if isinstance(values, str) else tuple(values))
            for name, values in fields.get("where", {}).items()
        )
        if cells := fields.get("range"):
            try:
                read_range(cells)
            except UnreadableError as error:
                raise InputError(error.at(fields.at("range"))) from None
        return cls(source, fields.get("sheet"), where, fields.get("decimal"), tuple(fields.get("ignore", ())), cells)

    @property
    def key(self) -> tuple[object, ...]:
        """The same for every joint that asks for these rows."""
        return (self.source.path, *self[1:])

    @property
    def cited_at(self) -> Location:
        """The line that cites the file or, if none does, the file itself."""
        return self.source.cited_at or Location(self.source.name)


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
    beyond: tuple[int, ...] = ()
    """The rows with numbers that run on from the end of a `range`."""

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


class Body:
    """Knows columns and cells, and not which rows are data. Faults are raised as `InputError`, at their row."""

    def __init__(self, grid: Grid, layout: Layout, request: Request) -> None:
        self.grid, self.layout, self.request = grid, layout, request
        self.headings = layout.headings
        self.name = request.source.name
        self.left = grid.window.first_column if grid.window else 0
        """How many columns of the file lie before the table's first."""
        self._decimals: dict[tuple[str, int, bool], Decimal | None] = {}
        self._worded: dict[int, bool] = {}

    def at(self, row: int | None = None, column: int = 0) -> Location:
        line = row or self.layout.header or 1
        if isinstance(self.grid, SheetGrid):
            return CellLocation(self.name, line, self.left + column + 1, sheet=self.grid.name)
        return Location(self.name, line, self.left + column + 1)

    @property
    def cited_at(self) -> Location:
        """The place of the table as a whole: the line that cites it, if one does."""
        return self.request.source.cited_at or self.at()

    def error(self, fault: Text, remedy: Text = "") -> InputError:
        """An error about the table as a whole, ready to raise."""
        return InputError.at(self.cited_at, fault, remedy)

    def ranges_to_try(self, number: int, column: int) -> Text:
        """For a row that does not fit the table: that row, the headings, and the ranges that would leave it out."""
        grid, header = self.grid, self.layout.header
        if not header or number <= header:
            return ""

        def cells(first: int, width: int, last: int | None = None) -> str:
            start, end = (str(grid.row_in_excel(line)) if line else "" for line in (first, last))
            return f"{letter_of(self.left)}{start}:{letter_of(self.left + width - 1)}{end}"

        def shown(texts: Iterable[Cell]) -> str:
            return quote(" | ".join(text_of_cell(each) for each in texts if each != ""))

        row = next(grid.rows(number - 1), Row(number, []))
        titles = shown(each.text for each in self.headings)
        advice = [
            say(
                "Row {header} has the headings {headings}, and row {row} has {cells}.",
                header=header,
                headings=titles,
                row=number,
                cells=shown(row.cells),
            )
        ]
        above = takewhile(lambda each: each.number < number, grid.rows(self.layout.last))
        if last := max((each.number for each in above if is_numeric(each.cell(column))), default=0):
            advice.append(
                say("If the table ends above it, give 'range: {cells}'.", cells=cells(header, self.layout.width, last))
            )
        title = self.headings[column].text
        if again := next((each for each in self.sample if each.number >= number and title in each.cells), None):
            width = len(again.cells) - next(at for at, cell in enumerate(reversed(again.cells)) if cell != "")
            advice.append(
                say(
                    "If it starts in row {row}, give 'range: {cells}'.",
                    row=again.number,
                    cells=cells(again.number, width),
                )
            )
        return sentences(*advice)

    def with_other_headings(self, problem: Problem, column: int) -> Problem:
        """A fault of the headings, which may be only a block of settings if there is no number under them."""
        if not self.sample or is_numeric(self.sample[0].cell(column)):
            return problem
        return problem._replace(remedy=sentences(problem.advice, self.ranges_to_try(self.sample[0].number, column)))

    def none_selected(self) -> InputError:
        """The error that `where` leaves no row, ready to raise."""
        return self.error(fault("table.none-selected", file=self.name, where=filter_text(self.request.where)))

    def title(self, column: int) -> str:
        """A column's heading, quoted for a message."""
        return quote(self.headings[column].text)

    @cached_property
    def sample(self) -> list[Row]:
        """The first rows under the header."""
        return list(islice(self.grid.rows(self.layout.last), _SAMPLE_ROWS))

    @cached_property
    def ignored(self) -> frozenset[int]:
        """The columns that `ignore` names."""
        columns: list[int] = []
        for name in self.request.ignore:
            exact = [index for index, each in enumerate(self.headings) if each.text and fold(each.text) == fold(name)]
            if not (found := exact or [index for index, each in enumerate(self.headings) if each.matches(name)]):
                raise self.error(fault("table.ignore-unknown", column=quote(name), file=self.name), self._suggest(name))
            columns += found
        return frozenset(columns)

    def find(self, test: Callable[[Heading], bool]) -> int | None:
        """The one column that passes the test, if there is one. A column under `ignore` is no rival."""
        found = self._passing(test)
        found = [index for index in found if index not in self.ignored] or found
        if len(found) > 1:
            self.refuse_merged_heading(found[0])
        return self.only(found)

    def column_for(self, role: Role, name: str | None = None, rivals: Rivals | None = None) -> int | None:
        """The column for a role: the one that the user named, or else the only one that is headed for it."""
        return self.column(name) if name else self.only(self.columns_for(role), rivals)

    def columns_for(self, role: Role) -> list[int]:
        """The columns that are headed for a role. One under `ignore` has none."""
        found = self._passing(lambda each: role.matches(each.name) if isinstance(role, Term) else role(each))
        return [column for column in found if column not in self.ignored]

    def only(self, found: Sequence[int], rivals: Rivals | None = None) -> int | None:
        """The column that was found, if any was. Several are an error, which `rivals` may put in its own words."""
        if len(found) > 1:
            names = ", ".join(map(self.title, found[:10]))
            cause = rivals(found) if rivals else fault("table.rival-columns", columns=names)
            raise InputError(self.with_other_headings(Problem(self.at(None, found[1]), cause), found[0]))
        return found[0] if found else None

    def column(self, name: str) -> int:
        """The column with this heading, whatever its case, width and spacing, with or without its unit."""
        found = self.find(lambda each: bool(each.text) and fold(each.text) == fold(name))
        if found is None and (found := self.find(lambda each: each.matches(name))) is None:
            raise self.error(fault("table.no-column", file=self.name, column=quote(name)), self._suggest(name))
        return found

    def _passing(self, test: Callable[[Heading], bool]) -> list[int]:
        return [index for index, each in enumerate(self.headings) if test(each)]

    def _suggest(self, name: str) -> Text:
        return suggest(name, [each.name for each in self.headings if each.name])

    def refuse_merged_heading(self, column: int) -> None:
        """A heading over several columns, such as the two edges of a bin, does not say which of them it means."""
        for merge in self.grid.merged:
            if merge.covers(self.layout.header, column) and merge.last_column > merge.first_column:
                raise self.spanning_heading(column)

    def spanning_heading(self, column: int) -> InputError:
        return InputError.at(self.at(None, column), fault("table.spanning-heading", column=self.title(column)))

    def number(self, row: Row, column: int, *, percent: bool = False, whole: bool = False) -> float:
        """One cell as a number. With `percent` a % sign is ignored; `whole` says that the column holds counts."""
        cell = row.cell(column)
        try:
            if not isinstance(cell, str):
                return float(cell) if math.isfinite(cell) else read_number(repr(cell))
            if isinstance(cell, Untrusted):
                raise cell.error
            if not cell:
                raise UnreadableError(fault("table.empty-cell"))
            if len(cell) <= 4:
                self.refuse_split(row, column)
            if cell[-1] in "%％" and (percent or self.stated_unit(column) == "%"):
                if isinstance(cell, Numeral):
                    return split_number(cell)[0]
                cell = cell[:-1]
            return self._parse(cell, column, whole)
        except UnreadableError as error:
            raise self.cell_error(row, column, error) from None

    def stated_unit(self, column: int) -> str:
        return self.layout.own_unit(column)

    def refuse_untrusted(self, rows: Iterable[Row], columns: Sequence[int]) -> None:
        """Refuse a cell that cannot be believed, in these rows or in the headings and units above them."""
        layout = self.layout
        heads = (
            row
            for number in (layout.header, *layout.units_below)
            if number
            for row in islice(self.grid.rows(number - 1), 1)
        )
        for row in (*heads, *rows) if isinstance(self.grid, SheetGrid) else ():
            for column in columns:
                if isinstance(cell := row.cell(column), Untrusted):
                    raise self.cell_error(row, column, cell.error)

    def cell_error(self, row: Row, column: int, error: UnreadableError) -> InputError:
        remedy = error.remedy
        if error.code == "number.invalid":
            remedy = say("Correct the cell. If the row is only a remark, move it above the headings.")
        elif error.code == "number.ambiguous-comma":
            remedy = say("Say which with 'decimal: point' or 'decimal: comma'.")
        if error.code in ("number.invalid", "table.empty-cell") and self._is_unlike_data(row):
            remedy = sentences(remedy, self.ranges_to_try(row.number, column))
        subject = say("Row {row}, column {column}", row=row.number, column=self.title(column))
        if self.grid.name:
            subject = say(
                "Row {row} of sheet {sheet}, column {column}",
                row=row.number,
                sheet=quote(self.grid.name),
                column=self.title(column),
            )
        return InputError(Problem(self.at(row.number, column), error.fault, remedy).about(subject))

    def _is_unlike_data(self, row: Row) -> bool:
        """Whether more is amiss than one cell, or an empty row parts it from the rows above."""
        first = next((each for each in self.sample if not is_blank(each)), row)
        lost = sum(is_numeric(cell) and not is_numeric(row.cell(at)) for at, cell in enumerate(first.cells))
        return lost > 1 or is_blank(next(self.grid.rows(max(row.number - 2, 0)), row))

    def refuse_split(self, row: Row, column: int) -> None:
        """Raise `UnreadableError` if the cell is only the first part of a number."""
        if self.is_split(row, column):
            raise UnreadableError(fault("table.split-number", text=quote(f"{row.cell(column)},{row.cell(column + 1)}")))

    def is_split(self, row: Row, column: int) -> bool:
        """Whether the cell and the next look like one number that an unquoted thousands comma has parted."""
        if self.grid.delimiter != "," or column + 1 >= len(self.headings):
            return False
        following = text_of_cell(row.cell(column + 1))
        if not (_LATER_GROUP.fullmatch(following) and _LEADING_GROUP.fullmatch(text_of_cell(row.cell(column)))):
            return False
        if column + 1 in self.ignored:
            return following == "000"
        if not (name := fold(self.headings[column + 1].name)) or VOCABULARY["column.remark"].matches(name):
            return True
        if self._has_words(column + 1) and self._is_out_of_scale(row, column):
            return True
        if not following.startswith("0"):
            return False
        # Serial numbers such as 001 have their zeros in every row.
        cells = (text_of_cell(each.cell(column + 1)) for each in self.sample)
        return following == "000" or not all(_LATER_GROUP.fullmatch(cell) for cell in cells if is_numeric(cell))

    def _is_out_of_scale(self, row: Row, column: int) -> bool:
        """Whether the cell has more or fewer whole digits than another in its column."""
        cells = (text_of_cell(each.cell(column)) for each in (row, *self.sample))
        return len({len(cell.partition(".")[0]) for cell in cells if is_numeric(cell)}) > 1

    def _has_words(self, column: int) -> bool:
        """Whether a column holds words, and no numbers but those that could be a group of thousands."""
        if column not in self._worded:
            cells = [text_of_cell(row.cell(column)) for row in self.sample]
            others = [cell for cell in cells if cell.strip("-") and not _LATER_GROUP.fullmatch(cell)]
            self._worded[column] = 2 * sum(map(is_worded, others)) >= len(cells) and all(map(is_worded, others))
        return self._worded[column]

    def _parse(self, cell: str, column: int, whole: bool) -> float:
        if doubtful := DOUBTFUL.search(cell if cell.isascii() else normalise(cell)):
            if (decimal := self.decimal(doubtful[1], column, whole=whole)) is None:
                raise UnreadableError(fault("number.ambiguous-mark", text=quote(cell)))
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
                if len(problems) >= _MOST_PROBLEMS or self._is_unlike_data(row):
                    break
        if problems:
            raise InputError(*problems)
        return numbers

    def decimal(self, mark: str, column: int, *, whole: bool = False) -> Decimal | None:
        """How to read a cell such as 6,375 that has this mark: as stated, or as the table's other cells prove."""
        if (key := (mark, column, whole)) not in self._decimals:
            self._decimals[key] = self.request.decimal or decimal_for(
                mark, column, self.sample, self.grid.delimiter, counts=whole
            )
        return self._decimals[key]


# Whether 6,375 or 6.375 in a table is six and a bit, or six thousand.
#
# A cell such as 0.5 or 1,200,000 has only one reading, and so proves a convention. A doubtful cell is read by what
# its own column proves, then by what the other columns prove, and then by the delimiter: Excel parts columns with
# semicolons exactly where the comma is the decimal mark.


def decimal_for(mark: str, column: int, sample: Sequence[Row], delimiter: str, *, counts: bool) -> Decimal | None:
    """The convention under which to read a doubtful cell that has `mark`, or None if the table does not show it."""
    cells = [row.cell(column) for row in sample]
    if counts and mark == ".":
        return _count_with_point(cells)
    if in_column := _proved(cells):
        return _by_own_column(mark, in_column)
    in_table = _proved_by_table(sample)
    if counts:
        return None if "comma" in in_table else "point"  # 900,000 cycles are thousands, but for decimal commas
    if mark == ".":
        return _measure_with_point(in_table, delimiter)
    return _measure_with_comma(in_table, delimiter)


def _count_with_point(cells: list[Cell]) -> Decimal | None:
    """900.000 cycles are 900 only beside a plain fraction of a cycle, such as 0.500. One like 1.2e6 is whole."""
    plain = [cell for cell in cells if isinstance(cell, str) and not _POWER_OF_TEN.search(cell)]
    return "point" if _proved(plain) == {"point"} else None


def _by_own_column(mark: str, in_column: set[Decimal]) -> Decimal | None:
    if mark == ".":
        # Among decimal commas, 6.375 may as well be a decimal that was typed the other way.
        return "point" if "point" in in_column else None
    if in_column == {"point"}:
        return "point"
    if in_column == {"comma"}:
        return "comma"
    return None


def _measure_with_point(in_table: set[Decimal], delimiter: str) -> Decimal | None:
    """6.375 is a decimal, unless something suggests decimal commas."""
    if "comma" in in_table:
        return None
    if delimiter == ";" and not in_table:
        return None
    return "point"


def _measure_with_comma(in_table: set[Decimal], delimiter: str) -> Decimal | None:
    """6,375 has no usual reading, so the table must show one."""
    if in_table == {"comma"}:
        return "comma"
    if delimiter == ";" and not in_table:
        return "comma"
    if delimiter == "," and in_table == {"point"}:
        return "point"
    return None


def _proved_by_table(sample: Sequence[Row]) -> set[Decimal]:
    in_first_column = _proved(row.cell(0) for row in sample)
    in_first_column.discard("point")  # it may number its specimens 1.1, 1.2, which says nothing about decimals
    return in_first_column | _proved(cell for row in sample for cell in row.cells[1:])


def _proved(cells: Iterable[Cell]) -> set[Decimal]:
    return {shown for cell in cells if isinstance(cell, str) and is_number(cell) and (shown := decimal_shown(cell))}
