"""Which rows of a schedule make each joint, and the account of all the rest."""

from collections.abc import Iterator

from cvcheck.base import limits
from cvcheck.base.language import coded, say
from cvcheck.base.problems import InputError, Problem, UnreadableError, quote
from cvcheck.parsing.numbers import normalise
from cvcheck.specifications.schedules.cells import in_column, refuse_placeholder
from cvcheck.specifications.schedules.columns import Columns, letter_of
from cvcheck.specifications.schedules.header import DASHES
from cvcheck.specifications.schedules.other_rows import NOT_CHOSEN, Merges, OtherRows, Reason
from cvcheck.tables.cells import Row
from cvcheck.tables.filters import Filter
from cvcheck.tables.headings import text_of_cell
from cvcheck.tables.reading import Column, LeftOut, Reading


class Grouping:
    """`joints` has the rows of each joint, in order. A row that cannot be placed adds to `problems`."""

    def __init__(self, columns: Columns, problems: list[Problem]) -> None:
        self._columns, self._table = columns, columns.table
        self._merges, self._filter = Merges(columns), Filter(columns.table)
        self._joint_columns = [column for column in columns.used if not column.is_of_load]
        self._accounted = {*columns.ignored, *columns.filters, *(column.number for column in columns.used)}
        self._left_out: dict[Reason, list[int]] = {}
        self._rows: dict[str, list[Row]] = {}
        self._first_rows: dict[str, Row] = {}
        self._current: str | None = None
        others = OtherRows(columns, self._merges)
        for row in self._table.grid.rows():
            if len(problems) >= limits.PROBLEMS_PER_FILE:
                break
            try:
                if row.number != self._table.layout.header and (reason := others.reason(row) or self._place(row)):
                    self._left_out.setdefault(reason, []).append(row.number)
                problems.extend(self._unheaded(row) if self._is_in_a_joint(row) else ())
            except InputError as error:
                problems.extend(error.problems)
        self.joints = list(self._rows.values())

    def _is_in_a_joint(self, row: Row) -> bool:
        return self._current in self._rows and self._rows[self._current][-1] is row

    def _place(self, row: Row) -> Reason | None:
        """Add the row to its joint, or say why not."""
        self._refuse_merges_across(row)
        if row.cell(self._columns.id.number) != "":
            self._current = self._id(row)
            self._first_rows.setdefault(self._current, row)
        else:
            self._refuse_joint_cells(row)
        if self._current is None:
            fault = coded("schedule.no-id", "Row {row} has no id, and no joint above it.", row=row.number)
            raise InputError.at(self._table.at(row.number, self._columns.id.number), fault, say("Give it an id."))
        if self._columns.filters and not self._filter.selects(self._as_filtered(row, self._first_rows[self._current])):
            return NOT_CHOSEN
        first = self._first_rows[self._current]
        if self._current not in self._rows and first is not row:
            self._rows[self._current] = [self._without_load(first)]
        self._rows.setdefault(self._current, []).append(row)
        return None

    def _id(self, row: Row) -> str:
        column = self._columns.id
        cell = row.cell(column.number)
        try:
            refuse_placeholder(cell)
            if (name := normalise(text_of_cell(cell))) in DASHES or not name:
                fault = coded("schedule.not-an-id", "{text} is not an id.", text=quote(cell))
                raise UnreadableError(fault, say("Give the joint's id. For another load, leave the cell empty."))
        except UnreadableError as error:
            raise InputError(in_column(error.at(self._table.at(row.number, column.number)), column)) from None
        return name

    def _refuse_joint_cells(self, row: Row) -> None:
        for column in self._joint_columns:
            if row.cell(column.number) != "" and (row.number, column.number) not in self._merges.from_above:
                fault = coded(
                    "schedule.lost-id",
                    "Row {row} has no id, but has a joint's value under {column}.",
                    row=row.number,
                    column=quote(column.heading),
                )
                remedy = say("Give the row its id. A row that adds a load to the joint above has only a load's cells.")
                raise InputError.at(self._table.at(row.number, self._columns.id.number), fault, remedy)

    def _refuse_merges_across(self, row: Row) -> None:
        for column in self._columns.used if self._merges.from_left else ():
            if (row.number, column.number) in self._merges.from_left and row.cell(column.number) != "":
                fault = coded("schedule.merged-across", "The cell is merged with the one to its left.")
                problem = Problem(
                    self._table.at(row.number, column.number), fault, say("Give each column its own cell.")
                )
                raise InputError(in_column(problem, column))

    def _as_filtered(self, row: Row, first: Row) -> Row:
        """The row, with its joint's value where `where` looks at a cell that it leaves empty."""
        of_loads = {column.number for column in self._columns.used if column.is_of_load}
        cells = [row.cell(number) for number in range(len(self._table.headings))]
        for number in self._columns.filters:
            is_continuation = row.cell(self._columns.id.number) == "" or self._is_of_joint(number)
            if cells[number] == "" and number not in of_loads and is_continuation:
                cells[number] = first.cell(number)
        return Row(row.number, cells)

    def _is_of_joint(self, number: int) -> bool:
        return any(column.number == number for column in self._joint_columns)

    def _without_load(self, row: Row) -> Row:
        """A row whose load `where` left out still describes its joint."""
        return JointOnly(row.number, [cell if self._is_of_joint(at) else "" for at, cell in enumerate(row.cells)])

    def _unheaded(self, row: Row) -> Iterator[Problem]:
        for number, cell in enumerate(row.cells):
            if number not in self._accounted and cell != "" and (row.number, number) not in self._merges.from_left:
                self._accounted.add(number)
                letter = letter_of(number)
                fault = coded(
                    "schedule.no-heading",
                    "Column {letter} has the value {text}, but no heading.",
                    letter=letter,
                    text=quote(text_of_cell(cell)),
                )
                remedy = say(
                    "Give the column a heading or, if it does not matter, list {letter} under 'ignore'.", letter=letter
                )
                yield Problem(self._table.at(row.number, number), fault, remedy)

    def reading(self, units: dict[int, str]) -> Reading:
        """The account of the table. `units` has the unit in which each column was read."""
        table, columns = self._table, self._columns
        headings = {number: each.text for number, each in enumerate(table.headings)}
        listed = [
            *(
                Column(each.number + 1, each.heading, "used", each.path, units.get(each.number, ""))
                for each in columns.used
            ),
            *(Column(number + 1, headings[number], "filter") for number in columns.filters),
            *(Column(number + 1, headings.get(number, ""), "ignored") for number in columns.ignored),
        ]
        return Reading(
            table.name,
            table.grid.name,
            table.layout.header,
            tuple(sorted(listed, key=lambda each: each.number)),
            table.request.where,
            sum(not isinstance(row, JointOnly) for rows in self.joints for row in rows),
            tuple(LeftOut(tuple(rows), why.text, is_data=why.may_be_data) for why, rows in self._left_out.items()),
            warnings=tuple(self._filter.warnings()),
        )


class JointOnly(Row):
    """A row that gives a joint's cells, and no load."""

    __slots__ = ()
