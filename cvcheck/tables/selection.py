"""Which rows of a table are its data."""

import math
import re
from collections.abc import Iterator
from functools import cached_property
from typing import TYPE_CHECKING

from cvcheck.problems import InputError, UnreadableError, quote
from cvcheck.reading.numbers import is_number, normalise, split_number
from cvcheck.tables.grids import Row
from cvcheck.tables.layout import is_numeric, text_of_cell
from cvcheck.tables.summaries import Kind, find_label, is_summary, shape

if TYPE_CHECKING:
    from cvcheck.tables.table import Table

_DITTO = ("〃", "同上", '"', "''", "ditto", "↑")


class Selection:
    """Walks the rows under a header. Each is data, is passed over for a stated reason, or is an error."""

    def __init__(self, table: "Table", column: int, *, gaps: bool, loads: bool) -> None:
        self._table, self._column, self._gaps, self._loads = table, column, gaps, loads
        self._filters = [(table.column(name), wanted) for name, wanted in table.request.where]
        self._numbered: dict[int, bool] = {}
        self._width = max(index + 1 for index, each in enumerate(table.headings) if each.text)

    def __iter__(self) -> Iterator[Row]:
        table, column = self._table, self._column
        repeats = {table.headings[column].text, *table.layout.units[column : column + 1]} - {""}
        first: Row | None = None
        previous: Row | None = None
        gap = other_header = None
        in_block = False
        for row in table.grid.rows(table.layout.last):
            if not any(cell != "" for cell in row.cells):
                # A blank line between rows of several cells is layout. A cleared row has lost its sample.
                if len(row.cells) > 1 or not table.grid.delimiter:
                    gap = gap or row.number
            elif self._leave_out(row, in_block):
                in_block = True
            elif row.cell(column) in repeats and not any(map(is_numeric, row.cells)):
                if row.cell(column) == table.headings[column].text and row.cell(0) != table.headings[0].text:
                    other_header = row
            else:
                if other_header:
                    raise self._error(
                        other_header, 0, "starts another table", "Give each table a file, or join them and use 'where'."
                    )
                if gap and previous and not self._gaps:
                    raise self._error(Row(gap, []), 0, "is empty, which leaves a gap", "Fill it, or delete the row.")
                if (
                    in_block
                    and first
                    and previous
                    and shape(row, column) not in (shape(first, column), shape(previous, column))
                ):
                    raise self._error(
                        row,
                        0,
                        "follows a summary, and is not like the data",
                        "Delete it or, if it is data, move it up.",
                    )
                if table.grid.delimiter == "," and len(row.cells) > len(table.headings):
                    self._refuse_split_numbers(row)
                first, previous, gap, in_block = first or row, row, None, False
                if all(any(self._selects(row, at, value) for value in values) for at, values in self._filters):
                    yield row

    def _error(self, row: Row, column: int, fault: str, remedy: str) -> InputError:
        return InputError.at(self._table.at(row.number, column), f"Row {row.number} {fault}.", remedy)

    def _leave_out(self, row: Row, in_block: bool) -> bool:
        label = find_label(row, self._column, self._table.headings)
        if label is None:
            return False
        text, summary = text_of_cell(row.cell(label[0])), self._judge(row, label, in_block)
        if summary is None:
            fault = f"is labelled {quote(text)}, and could be a summary or data"
            raise self._error(row, label[0], fault, "Delete the row or, if it is data, give it another label.")
        if summary:
            self._table.left_out.append((row.number, text))
        return summary

    def _judge(self, row: Row, label: tuple[int, Kind], in_block: bool) -> bool | None:
        if self._loads:  # 'Maximum' is a usual name for a load case, and a load is never dropped
            return True if not is_numeric(row.cell(self._column)) else False if label[1] == "extreme" else None
        numbered = self._is_numbered(label[0])
        return is_summary(row, label, in_block=in_block, numbered=numbered, within_data=lambda: self._within_data(row))

    def _is_numbered(self, column: int) -> bool:
        """Whether every data row of the sample has a digit in this column."""
        if column not in self._numbered:
            cells = [text_of_cell(each.cell(column)) for each in self._unlabelled(self._table.sample)]
            self._numbered[column] = bool(cells) and all(any(map(str.isdigit, cell)) for cell in cells)
        return self._numbered[column]

    def _unlabelled(self, rows: Iterator[Row] | list[Row]) -> Iterator[Row]:
        headings = self._table.headings
        return (
            row for row in rows if is_numeric(row.cell(self._column)) and not find_label(row, self._column, headings)
        )

    @cached_property
    def _extremes(self) -> tuple[float, float]:
        least, greatest = math.inf, -math.inf
        for row in self._unlabelled(self._table.grid.rows(self._table.layout.last)):
            value = self._table.number(row, self._column)
            least, greatest = min(least, value), max(greatest, value)
        return least, greatest

    def _within_data(self, row: Row) -> bool:
        if not is_numeric(row.cell(self._column)):
            return True
        value, (least, greatest) = self._table.number(row, self._column), self._extremes
        return least - 0.005 * abs(value) <= value <= greatest + 0.005 * abs(value)  # a summary may be rounded

    def _refuse_split_numbers(self, row: Row) -> None:
        if any(cell != "" for cell in row.cells[len(self._table.headings) :]) or is_numeric(row.cells[self._width]):
            fault = "has more cells than the header, so a comma may have split a number"
            raise self._error(row, self._width, fault, "Use decimal points, or separate with semicolons.")

    def _selects(self, row: Row, column: int, wanted: str) -> bool:
        table, text = self._table, text_of_cell(row.cell(column))
        if not text or text.lower() in _DITTO:
            fault = f"has no value under {quote(table.headings[column].text)}, so 'where' cannot judge it"
            raise self._error(row, column, fault, "Fill in every row, and unmerge merged cells.")
        if _squeezed(text) == _squeezed(wanted):
            return True
        bare = _squeezed(wanted).removesuffix(_squeezed(table.stated_unit(column)))
        if is_number(bare) and re.match(r"[-+.]?\d", normalise(text)):
            # A cell such as '0 h' is an error here: it must not be passed over as a mismatch.
            try:
                return math.isclose(table.number(row, column, percent=True), split_number(bare)[0], rel_tol=1e-9)
            except UnreadableError as error:
                raise InputError(error.at(table.cited_at, "where")) from None
        return False


def _squeezed(text: str) -> str:
    return normalise(text).replace(" ", "").casefold()
