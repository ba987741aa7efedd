"""The rows of a schedule that hold no joint and no load: titles, repeated headings, notes and totals."""

import re
from dataclasses import dataclass

from cvcheck.base.language import Text, coded, say
from cvcheck.base.problems import InputError
from cvcheck.parsing.numbers import fold, normalise
from cvcheck.specifications.schedules.columns import Columns
from cvcheck.tables.cells import Cell, Row
from cvcheck.tables.headings import filled_texts, is_blank, text_of_cell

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
            fault = coded(
                "schedule.above-headings", "Row {row} looks like a joint, but is above the headings.", row=row.number
            )
            remedy = say("Move it under the headings or, if it is a title, into one cell.")
            raise InputError.at(self._columns.table.at(row.number, self._columns.id.number), fault, remedy)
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
