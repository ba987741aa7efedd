"""The one table reader: named columns of numbers from CSV, TSV and xlsx files, and an account of the rest."""

from collections.abc import Iterator, Sequence
from itertools import takewhile

from cvcheck.base import limits
from cvcheck.base.files import Files
from cvcheck.base.language import Text, say
from cvcheck.base.problems import InputError, Location, Problem, UnreadableError, fault
from cvcheck.parsing.units import ABSOLUTE_ZERO, SERVICE_UNITS, Conversion, below_absolute_zero, conversion
from cvcheck.tables.account import Column, LeftOut, Reading, Use
from cvcheck.tables.body import Body, Layout, Request
from cvcheck.tables.cells import Row, is_numeric, text_of_cell
from cvcheck.tables.grids import Grid
from cvcheck.tables.header import ByColumn, Wanted, find_table
from cvcheck.tables.rows import Filter, Results
from cvcheck.tables.units import (
    UnitResolver,
    calibration_notes,
    factor_doubts,
    is_in_percent,
    refuse_multipliers,
    refuse_scale_shown,
    scale_of_counts,
)
from cvcheck.tables.vocabulary import VOCABULARY


def open_table(files: Files, request: Request, wanted: Wanted, advice: Text = "") -> "DataTable":
    """Open the table that has a wanted column. `advice` says what was wanted, if that was not one name."""
    found = find_table(files, ByColumn(request, wanted, advice))
    return DataTable(found.grid, found.layout, request)


class DataTable(Body):
    """Rows under a header, and the record of what was made of them."""

    def __init__(self, grid: Grid, layout: Layout, request: Request) -> None:
        super().__init__(grid, layout, request)
        self.rows_read = 0
        self._results: Results | None = None
        self._uses: dict[int, tuple[Text, str | None]] = {}
        self._units: dict[int, str] = {}
        self._vetted: set[int] = set()
        self._counted: set[int] = set()
        self._sheet_rows: list[Row] = []
        self._made_up: list[Location] = []
        self._omitted: list[tuple[Text, list[int]]] = []
        self._notes: list[Text] = []
        self._warnings: list[Problem] = []
        self._filters = {self.column(name) for name, _ in request.where}
        if both := self._filters & self.ignored:
            raise self._ignored_but_used(min(both))

    # The columns

    def use(self, column: int, role: Text, unit: str | None = None) -> int:
        """Record what a column is read as, before its rows are read. By default its unit is the one stated."""
        self.vet(column)
        self._uses[column] = role, unit
        return column

    def vet(self, column: int) -> None:
        """Refuse to use a column that is ignored, or whose heading belongs to its neighbour too."""
        if column in self._vetted:
            return
        if column in self.ignored:
            raise self._ignored_but_used(column)
        self.refuse_merged_heading(column)
        if column + 1 < len(self.headings) and not self.headings[column + 1].text:
            self._vet_unheaded_neighbour(column)
        self._vetted.add(column)

    def _vet_unheaded_neighbour(self, column: int) -> None:
        """A merged heading that is saved as CSV leaves the next column with none."""
        rows = [row for row in self.sample if is_numeric(row.cell(column))]
        between = (text_of_cell(row.cell(column + 1)) for row in rows if is_numeric(row.cell(column + 2)))
        if any(map(VOCABULARY["cell.between_edges"].pattern.fullmatch, between)):
            if not any(each.text for each in self.headings[column + 2 : column + 3]):
                raise self.spanning_heading(column)
        elif rows and all(is_numeric(row.cell(column + 1)) for row in rows):
            cause = fault("table.unheaded-neighbour", file=self.name, column=self.title(column))
            self.warn(cause, location=self.at(None, column + 1))

    def _ignored_but_used(self, column: int) -> InputError:
        return self.error(fault("table.ignore-used", column=self.title(column), file=self.name))

    def unused(self) -> list[int]:
        """The columns with a heading or values that have no role, and that neither `where` nor `ignore` names."""
        return [index for index in self._filled() if self._use_of(index) == "unused"]

    def _filled(self) -> list[int]:
        return [
            index
            for index, each in enumerate(self.headings)
            if each.text or any(row.cell(index) != "" for row in self.sample)
        ]

    def _use_of(self, column: int) -> Use:
        if column in self._uses:
            return "used"
        if column in self._filters:
            return "filter"
        return "ignored" if column in self.ignored else "unused"

    def stated_unit(self, column: int) -> str:
        """The unit that the file gives a column; '' if none."""
        return self._units.get(column) or self.layout.own_unit(column)

    def unit(self, column: int, given: str | None, dimensions: tuple[str, ...]) -> tuple[str, float]:
        """The dimension and size of a column's unit, from the file and the specification, which must agree.

        A mass, an acceleration or a duration is asked for alone, as in `("duration",)`.
        """
        if "temperature" in dimensions:
            raise ValueError("a temperature's unit has an offset as well as a size: use temperatures()")
        unit = self._conversion(column, given, dimensions)
        return unit.kind, unit.size

    def temperatures(self, rows: Sequence[Row], column: int, given: str | None) -> list[float]:
        """A column of temperatures, in °C. The file and the specification must agree on its unit."""
        unit = self._conversion(column, given, ("temperature",))
        temperatures = [unit.apply(number) for number in self.numbers(rows, column)]
        for row, temperature in zip(rows, temperatures, strict=True):
            if temperature <= ABSOLUTE_ZERO:
                error = below_absolute_zero(f"{text_of_cell(row.cell(column))} {self._units[column]}")
                raise InputError(error.at(self.at(row.number, column), self.title(column)))
        return temperatures

    def _conversion(self, column: int, given: str | None, kinds: tuple[str, ...]) -> Conversion:
        self.vet(column)
        resolver = UnitResolver(self, column, kinds, Filter(self).is_chosen)
        try:
            if not (text := resolver.resolve(given)):
                raise UnreadableError(fault("table.no-unit"), self._how_to_give_unit(column, kinds[0]))
        except UnreadableError as error:
            subject = say("Column {column} of {file}", column=self.title(column), file=self.name)
            raise InputError(self.with_other_headings(error.at(self.cited_at, subject), column)) from None
        unit = conversion(text, *kinds)
        refuse_multipliers(self, column, unit.size if unit.kind == "strain" else None)
        self._units[column] = text
        for note in resolver.notes + ([] if unit.kind in SERVICE_UNITS else calibration_notes(self, column)):
            self.note(note)
        self._warnings += [doubt for doubt in resolver.doubts if doubt not in self._warnings]
        return unit

    def _how_to_give_unit(self, column: int, kind: str) -> Text:
        if kind not in SERVICE_UNITS:
            return say("Give 'unit', or put the unit in the heading, as in 'Fmax (N)'.")
        name = self.headings[column].name
        return say("Put the unit in the heading, as in '{heading} ({unit})'.", heading=name, unit=SERVICE_UNITS[kind])

    def numbers(self, rows: Sequence[Row], column: int, *, percent: bool = False, whole: bool = False) -> list[float]:
        """A column of results, with the faults of its cells reported together."""
        self._warnings += [doubt for doubt in factor_doubts(self, column) if doubt not in self._warnings]
        if column not in (*self._units, *self._counted):
            refuse_scale_shown(self, column, rows)
        return super().numbers(rows, column, percent=percent, whole=whole)

    def counts(self, rows: Sequence[Row], column: int) -> list[float]:
        """A column of cycle counts, scaled if the file says so, as in 'cycles (×10³)'."""
        self.vet(column)
        factor, note = scale_of_counts(self, column, rows)
        self._counted.add(column)
        if note:
            self.note(note)
        return [count * factor for count in self.numbers(rows, column, whole=True)]

    def ratios(self, rows: Sequence[Row], column: int) -> list[float]:
        """A column of plain ratios. A cell is in per cent if it or its column says so."""
        self.vet(column)
        in_percent = is_in_percent(self, column)
        numbers = self.numbers(rows, column, percent=True)
        return [
            number / 100 if in_percent or text_of_cell(row.cell(column)).endswith(("%", "％")) else number
            for row, number in zip(rows, numbers, strict=True)
        ]

    # The rows

    def rows(
        self, column: int, *, most: int = limits.TABLE_ROWS, gaps: bool = True, loads: bool = False
    ) -> Iterator[Row]:
        """The data rows that `where` selects.

        Without `gaps`, a cleared row among them is an error. With `loads`, no row that has a value is left out.
        """
        if self.grid.size() > most + self.layout.last + 1:
            raise self.error(fault("table.too-many-rows", file=self.name, most=f"{most:,}"))
        self._results, self.rows_read = Results(self, column, gaps=gaps, loads=loads), 0
        self._made_up, says_made_up = [], VOCABULARY["cell.made_up"].pattern.search
        for row in self._results:
            if not loads and says_made_up(text_of_cell(row.cell(0))):
                self._made_up.append(self.at(row.number))
            if self.grid.merged and not loads:
                self._refuse_merged_result(row, column)
            if self.grid.name:
                self._sheet_rows.append(row)
            self.rows_read += 1
            yield row
        if not self.rows_read:
            raise self.none_selected() if self.request.where else self.error(fault("table.no-rows", file=self.name))

    def rows_above(self) -> Iterator[Row]:
        """Every row above the headings, such as a title or a machine's settings."""
        return takewhile(lambda row: row.number < self.layout.header, self.grid.rows())

    def _refuse_merged_result(self, row: Row, column: int) -> None:
        """A row whose used cells are all merged with the row above would count one result twice."""
        merges = [merge for merge in self.grid.merged if merge.first_row < row.number <= merge.last_row]
        used = {column, *self._uses}
        if all(any(merge.first_column <= each <= merge.last_column for merge in merges) for each in used):
            cause = fault("table.merged-value", row=row.number, column=self.title(column))
            raise InputError.at(self.at(row.number, column), cause)

    # The account

    def leave_out(self, row: int, reason: Text) -> None:
        """Record that the caller does not use a row that `rows` gave it."""
        for known, numbers in self._omitted:
            if known == reason:
                numbers.append(row)
                return
        self._omitted.append((reason, [row]))

    def note(self, text: Text) -> None:
        """Record how something was understood, such as a factor that was applied."""
        if text not in self._notes:
            self._notes.append(text)

    def warn(self, fault: Text, remedy: Text = "", location: Location | None = None) -> None:
        """Record a doubt. The remedy says how to settle it."""
        self._warnings.append(Problem(location or self.cited_at, fault, remedy))

    def reading(self) -> Reading:
        """The account of the table, once it has been read."""
        for row in self._results.ended if self._results else ():
            self._refuse_if_begun(row)
        unread = {number for _, numbers in self._omitted for number in numbers}
        self.refuse_untrusted((row for row in self._sheet_rows if row.number not in unread), list(self._uses))
        omitted = [LeftOut(tuple(numbers), reason) for reason, numbers in self._omitted]
        doubts = (*self._results.filter.warnings(), *self._results.doubts) if self._results else ()
        return Reading(
            self.name,
            self.grid.name,
            self.layout.header,
            tuple(map(self._account_of, self._filled())),
            self.request.where,
            self.rows_read - sum(len(each.rows) for each in omitted),
            (*self._preamble(), *(self._results.left_out() if self._results else ()), *omitted),
            tuple(self._notes),
            (*doubts, *self._warnings),
            range(self.layout.last + 1, self.grid.size() + 1),
            self.request.range or "",
            tuple(self._made_up),
        )

    def _refuse_if_begun(self, row: Row) -> None:
        """A row after the end of its column is no part of the table, unless another used column has a number there."""
        if any(is_numeric(row.cell(column)) for column in self._uses):
            self.numbers([row], next(column for column in self._uses if not is_numeric(row.cell(column))))

    def _account_of(self, column: int) -> Column:
        role, unit = self._uses.get(column, ("", None))
        unit = self.stated_unit(column) if unit is None else unit
        return Column(self.left + column + 1, self.headings[column].text, self._use_of(column), role, unit)

    def _preamble(self) -> list[LeftOut]:
        layout = self.layout
        groups = [
            LeftOut(layout.units_below, say("units"), is_data=False),
            LeftOut(tuple(row.number for row in layout.settings), say("settings"), is_data=False),
            LeftOut(tuple(row.number for row in layout.comments), say("comment"), is_data=False),
            LeftOut(layout.beyond, say("below the range"), by_filter=True),
        ]
        return [group for group in groups if group.rows]

    def notes(self) -> list[Text]:
        """What the output must say about the summary rows that were left out."""
        summaries = self._results.summaries if self._results else []
        if not summaries:
            return []
        listed = ", ".join(f"{number} ({label})" for number, label in summaries[:40])
        more = ", …" if len(summaries) > 40 else ""
        return [say("{file}: summary rows left out: {rows}.", file=self.name, rows=listed + more)]
