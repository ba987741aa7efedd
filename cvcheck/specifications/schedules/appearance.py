"""The rows of a schedule as the user sees them, where a workbook's number format changes what a cell says."""

from itertools import takewhile

from cvcheck.base import limits
from cvcheck.base.files import Files
from cvcheck.specifications.schedules.columns import Columns
from cvcheck.specifications.schedules.header import bare, is_any_unit
from cvcheck.tables.decimals import DOUBTFUL
from cvcheck.tables.grids import Row, SheetGrid
from cvcheck.tables.number_formats import as_shown, has_format, read_formats, suffix_of


def rows_as_seen(columns: Columns, files: Files) -> list[Row]:
    """Every row but the headings. The number 10 under the format 000 is the name 010."""
    table = columns.table
    above = takewhile(lambda row: row.number < table.layout.header, table.grid.rows())
    rows = [*above, *table.grid.rows(table.layout.last)]
    if not isinstance(table.grid, SheetGrid):
        return rows
    source = table.grid.source
    data = files.read(source, "data", limits.TABLE_BYTES)
    worded = [column.number for column in columns.used if not column.holds_numbers]
    names = {number for number in worded if any(isinstance(row.cell(number), float) for row in rows)}
    measures = {column.number for column in columns.used if column.holds_numbers}
    wanted = names | measures if has_format(data, _unit) else names
    if not wanted:
        return rows
    ends = {(merge.first_row, merge.first_column): merge.last_row for merge in table.grid.merged}
    copies = {row.number: Row(row.number, list(row.cells)) for row in rows}
    for (line, number), code in read_formats(source, data, table.grid.name, wanted).items():
        if line not in copies or isinstance(value := copies[line].cell(number), str):
            continue
        shown = as_shown(value, code) if number in names else _with_unit(value, code)
        for row in range(line, min(ends.get((line, number), line), table.grid.size()) + 1):
            if shown and row in copies:
                copies[row].cells[number] = shown
    return list(copies.values())


def _unit(code: str) -> str:
    suffix = bare(suffix_of(code))
    return suffix if suffix and is_any_unit(suffix) else ""


def _with_unit(value: float, code: str) -> str | None:
    if not (unit := _unit(code)):
        return None
    number = repr(value).removesuffix(".0")
    return f"{number}0 {unit}" if DOUBTFUL.fullmatch(number.lstrip("-")) else f"{number} {unit}"
