"""Which rows of a schedule make each joint, and the account of all the rest."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import NamedTuple

from cvcheck.base import limits
from cvcheck.base.language import Text, say
from cvcheck.base.problems import InputError, Problem, UnreadableError, fault, quote
from cvcheck.model.joints import Joint
from cvcheck.parsing.numbers import fold, normalise
from cvcheck.specifications.schedule_cells import in_column, refuse_placeholder
from cvcheck.specifications.schedule_columns import Columns, letter_of
from cvcheck.tables.account import Column, LeftOut, Reading
from cvcheck.tables.cells import DASHES, Cell, Row, filled_texts, is_blank, text_of_cell
from cvcheck.tables.rows import Filter

# The rows of a schedule that hold no joint and no load: titles, repeated headings, notes and totals.

_NOTE = re.compile(r"(?i)[※*＊#]+\d?[ )]|※|//|注記?\d*[ :).]|備考|(?:notes?|remarks?|source)(?: ?\d+)?[:.)]|\*\D+ \D")
_TOTAL = re.compile(r"(?:grand|sub)?totals?:?|summe|(?:合|小|総|総合)?計:?")
_STARTS_WITH_NUMBER = re.compile(r"[-+]?[.,]?\d")


@dataclass(frozen=True, eq=False)
class Reason:
    """Why a row is left out. Every output names the rows that `may_be_data`."""

    text: Text
    may_be_data: bool


_BLANK = Reason(say("empty"), False)
_TITLE = Reason(say("title"), False)
_ABOVE = Reason(say("above the headings"), True)
_UNITS = Reason(say("units"), False)
_HEADINGS = Reason(say("repeated headings"), False)
_MERGED = Reason(say("merged with the row above"), False)
_UNUSED = Reason(say("filled only in columns that are not used"), True)
_REMARK = Reason(say("note"), True)
_SUM = Reason(say("total"), True)
NOT_CHOSEN = Reason(say("not chosen by 'where'"), True)


class Merges:
    """The cells, as row and column, that only repeat the cell above them or the cell to their left."""

    def __init__(self, columns: Columns) -> None:
        self.from_above: set[tuple[int, int]] = set()
        self.from_left: set[tuple[int, int]] = set()
        grid = columns.table.grid
        width = max((len(row.cells) for row in grid.rows()), default=0) if grid.merged else 0
        for merge in grid.merged:
            for row in range(merge.first_row, min(merge.last_row, grid.size()) + 1):
                for column in range(merge.first_column, min(merge.last_column + 1, width)):
                    if row > merge.first_row:
                        self.from_above.add((row, column))
                    if column > merge.first_column:
                        self.from_left.add((row, column))


class OtherRows:
    def __init__(self, columns: Columns, merges: Merges) -> None:
        self._columns, self._merges, self._layout = columns, merges, columns.table.layout
        self._used = [column.number for column in columns.used]
        self._numeric = [column.number for column in columns.used if column.holds_numbers]
        self._worded = [each.number for each in columns.used if not each.holds_numbers and each is not columns.id]
        self._headings = [fold(column.heading) for column in columns.used]
        self._titles = [filled_texts(row) for row in self._layout.above]
        self._units: list[Cell] = []

    def reason(self, row: Row) -> Reason | None:
        """Why the row is left out, or None if it must be a joint or a load."""
        if is_blank(row):
            return _BLANK
        if row.number < self._layout.header:
            return self._above_headings(row)
        cells = [row.cell(number) for number in self._used]
        if row.number in self._layout.units_below:
            self._units = cells
            return _UNITS
        if self._is_merged_with_above(row):
            return _MERGED
        if self._is_merged_across(row):
            return _TITLE if filled_texts(row) in self._titles else _REMARK
        if any(_is_figure(row.cell(number)) for number in self._numeric):
            return _SUM if self._is_total(row) else None
        if not any(cell != "" for cell in cells):
            return self._outside_used_columns(row)
        if [fold(text_of_cell(cell)) for cell in cells] == self._headings:
            return _HEADINGS
        if cells == self._units:
            return _UNITS
        if filled_texts(row) in self._titles:
            return _TITLE
        if self._is_note(row):
            return _REMARK
        return _SUM if self._is_total(row) else None

    def _above_headings(self, row: Row) -> Reason:
        """Sorting a sheet can move its headings down among the joints."""
        figures = [number for number in self._numeric if _is_figure(row.cell(number))]
        filled = [number for number in self._used if row.cell(number) != ""]
        words = [number for number in self._numeric if number in filled and number not in figures]
        is_merged = any((row.number, number) in self._merges.from_left for number in filled)
        if is_merged or len(filled) < 2 or (self._numeric and len(figures) <= len(words)):
            return _TITLE
        is_full = self._columns.id.number in filled and len(filled) > 2 and 2 * len(filled) > len(self._used)
        if is_full and figures and not words:
            cause = fault("schedule.above-headings", row=row.number)
            raise InputError.at(self._columns.table.at(row.number, self._columns.id.number), cause)
        return _ABOVE

    def _is_merged_with_above(self, row: Row) -> bool:
        above = self._merges.from_above
        return bool(above) and all(cell == "" or (row.number, at) in above for at, cell in enumerate(row.cells))

    def _outside_used_columns(self, row: Row) -> Reason | None:
        known = {*self._columns.ignored, *self._columns.filters}
        if all(cell == "" or number in known for number, cell in enumerate(row.cells)):
            return _UNUSED
        return _REMARK if self._is_note(row) or self._is_total(row) else None

    def _is_merged_across(self, row: Row) -> bool:
        """One text over the first column and others, which can be neither a joint nor a load."""
        from_left = self._merges.from_left
        if not from_left or row.cell(self._used[0]) == "":
            return False
        return any((row.number, number) in from_left for number in self._used[1:]) and len(filled_texts(row)) == 1

    def _is_note(self, row: Row) -> bool:
        """A text that leads its row and is marked as a note."""
        first = filled_texts(row)[0]
        starts_at = next(number for number, cell in enumerate(row.cells) if cell != "")
        if not _NOTE.match(normalise(first)):
            return False
        if starts_at not in self._used:
            return all(row.cell(number) == "" for number in self._used)
        is_alone = all(row.cell(number) == "" for number in self._used if number != starts_at)
        is_parted_sentence = self._columns.table.grid.delimiter == "," and first.count(" ") > 1
        return starts_at <= self._columns.id.number and (is_alone or is_parted_sentence)

    def _is_total(self, row: Row) -> bool:
        """A row that is called a total and has none of the words, such as a load's name, that data have."""
        if not self._worded:
            return False
        label = next(cell for cell in row.cells if cell != "")
        if not isinstance(label, str) or not _TOTAL.fullmatch(fold(label)):
            return False
        starts_at = row.cells.index(label)
        if starts_at in self._worded and self._columns.used[self._used.index(starts_at)].is_of_load:
            return False  # a load may be called Total
        return all(row.cell(number) in ("", label) for number in (self._columns.id.number, *self._worded))


def _is_figure(cell: Cell) -> bool:
    return not isinstance(cell, str) or _STARTS_WITH_NUMBER.match(cell) is not None


# Which rows of a schedule make each joint, and the account of all the rest.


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
            cause = fault("schedule.no-id", row=row.number)
            raise InputError.at(self._table.at(row.number, self._columns.id.number), cause)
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
                raise UnreadableError(fault("schedule.not-an-id", text=quote(cell)))
        except UnreadableError as error:
            raise InputError(in_column(error.at(self._table.at(row.number, column.number)), column)) from None
        return name

    def _refuse_joint_cells(self, row: Row) -> None:
        for column in self._joint_columns:
            if row.cell(column.number) != "" and (row.number, column.number) not in self._merges.from_above:
                cause = fault("schedule.lost-id", row=row.number, column=quote(column.heading))
                raise InputError.at(self._table.at(row.number, self._columns.id.number), cause)

    def _refuse_merges_across(self, row: Row) -> None:
        for column in self._columns.used if self._merges.from_left else ():
            if (row.number, column.number) in self._merges.from_left and row.cell(column.number) != "":
                problem = Problem(self._table.at(row.number, column.number), fault("schedule.merged-across"))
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
                cause = fault("schedule.no-heading", letter=letter, text=quote(text_of_cell(cell)))
                yield Problem(self._table.at(row.number, number), cause)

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


# One id typed in two ways makes two joints, and the loads of each would be checked without those of the other.

_PARTS = re.compile(r"\d+|[^\d\s_\-‐—―ー─]")


def warn_of_like_ids(joints: Iterable[Joint]) -> None:
    """Ids are alike if they differ only in case, spaces and dashes. 1-11 and 11-1 have other numbers, and are not."""
    first: dict[tuple[str, ...], Joint] = {}
    for joint in joints:
        earlier = first.setdefault(tuple(_PARTS.findall(normalise(joint.id).casefold())), joint)
        if earlier is not joint:
            cause = fault("schedule.like-ids", id=quote(joint.id), earlier=quote(earlier.id))
            joint.inputs.warn(Problem(joint.location, cause))
