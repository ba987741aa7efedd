"""Which rows of a schedule make each joint, and the account of all the rest."""

from collections.abc import Iterator
from typing import NamedTuple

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


class JointOnly(Row):
    """A row that gives a joint's cells, and no load."""

    __slots__ = ()


class _Head(NamedTuple):
    """The latest row that has an id."""

    name: str
    row: Row


class Grouping:
    """`joints` has the rows of each joint, in order. A row that cannot be placed adds to `problems`."""

    def __init__(self, columns: Columns, rows: list[Row], problems: list[Problem]) -> None:
        self._columns, self._table, self._problems = columns, columns.table, problems
        self._merges, self._filter = Merges(columns), Filter(columns.table)
        self._joint_columns = [column for column in columns.used if not column.is_of_load]
        self._accounted = {*columns.ignored, *columns.filters, *(column.number for column in columns.used)}
        self._left_out: dict[Reason, list[int]] = {}
        self._chosen: dict[str, list[Row]] = {}
        self._not_chosen: dict[str, list[Row]] = {}
        self._current: _Head | None = None
        self._first_rows: dict[str, Row] = {}
        others = OtherRows(columns, self._merges)
        for row in rows:
            if len(problems) >= limits.PROBLEMS_PER_FILE:
                break
            try:
                if reason := others.reason(row) or self._place(row):
                    self._left_out.setdefault(reason, []).append(row.number)
            except InputError as error:
                problems.extend(error.problems)
                self._current = None
        self.joints = [self._completed(own, self._not_chosen.get(name, [])) for name, own in self._chosen.items()]

    def _place(self, row: Row) -> Reason | None:
        """Add the row to its joint, or say why not."""
        self._refuse_merges_across(row)
        if row.cell(self._columns.id.number) != "":
            self._current = _Head(self._id(row), row)
            self._first_rows.setdefault(self._current.name, row)
        else:
            self._refuse_joint_cells(row)
        if self._current is None:
            if self._problems:  # its joint's own row has been refused
                return None
            fault = coded("schedule.no-id", "Row {row} has no id, and no joint above it.", row=row.number)
            raise InputError.at(self._table.at(row.number, self._columns.id.number), fault, say("Give it an id."))
        if self._columns.filters and not self._filter.selects(self._as_filtered(row, self._current)):
            self._not_chosen.setdefault(self._current.name, []).append(row)
            return NOT_CHOSEN
        self._chosen.setdefault(self._current.name, []).append(row)
        self._problems.extend(self._unheaded(row))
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

    def _as_filtered(self, row: Row, head: _Head) -> Row:
        """The row, with its joint's value where `where` looks at a cell that it leaves empty."""
        cells = [row.cell(number) for number in range(len(self._table.headings))]
        for number in self._columns.filters:
            if cells[number] == "" and not self._is_of_load(number):
                cells[number] = head.row.cell(number)
            if cells[number] == "" and self._is_of_joint(number):
                cells[number] = self._first_rows[head.name].cell(number)
        return Row(row.number, cells)

    def _completed(self, chosen: list[Row], not_chosen: list[Row]) -> list[Row]:
        """A row whose load is left out still describes its joint. One of another revision, say, does not."""
        if not not_chosen:
            return chosen
        describing = [column.number for column in self._joint_columns if column is not self._columns.id]
        has_id = chosen[0].cell(self._columns.id.number) != ""
        is_described = has_id and any(chosen[0].cell(number) != "" for number in describing)
        if is_described and not all(map(self._is_of_load, self._columns.filters)):
            return chosen
        return sorted([*chosen, *map(self._without_load, not_chosen)], key=lambda row: row.number)

    def _is_of_load(self, number: int) -> bool:
        return any(column.number == number and column.is_of_load for column in self._columns.used)

    def _is_of_joint(self, number: int) -> bool:
        return any(column.number == number for column in self._joint_columns)

    def _without_load(self, row: Row) -> Row:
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
