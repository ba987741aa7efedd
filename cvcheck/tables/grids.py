"""CSV, TSV and xlsx files as numbered rows of cells, with no opinion on what the rows mean."""

import csv
import io
import re
import warnings
from collections.abc import Iterator
from typing import NamedTuple

from cvcheck import limits
from cvcheck.problems import InputError, Location, quote
from cvcheck.reading.files import Files, Source, text_of

Cell = str | float
_LONGEST_LINE = 100_000
_NO_DELIMITER = "\x1f"


class Row(NamedTuple):
    """`number` is the line of a text file, or the row of a sheet. Text cells are stripped."""

    number: int
    cells: list[Cell]

    def cell(self, column: int) -> Cell:
        return self.cells[column] if column < len(self.cells) else ""


class TextGrid(NamedTuple):
    """Text under one guess at its delimiter, which is '' for a single column. `data` is UTF-8 with LF."""

    source: Source
    data: bytes
    delimiter: str
    name: str = ""

    def rows(self, after: int = 0) -> Iterator[Row]:
        """The rows after line `after`, empty ones too."""
        stream = io.BytesIO(self.data)
        stream.seek(self.offset(after))
        reader = csv.reader(
            self._lines(stream, after), delimiter=self.delimiter or _NO_DELIMITER, skipinitialspace=True
        )
        number = after + 1
        try:
            for cells in reader:
                if after and reader.line_num + after > number and self._swallows_rows(cells):
                    raise csv.Error("a quotation mark is not closed")
                if len(cells) > limits.TABLE_COLUMNS and any(cells[limits.TABLE_COLUMNS :]):
                    raise _too_large(self.source, f"{limits.TABLE_COLUMNS:,} columns", number)
                yield Row(number, [cell.strip() for cell in cells])
                number = reader.line_num + after + 1
        except csv.Error as error:
            fault = f"Row {number} cannot be read: {error}."
            raise InputError.at(Location(self.source.name, number), fault, "Check its quotation marks.") from None

    def offset(self, lines: int) -> int:
        """Where the text after so many lines starts."""
        position = 0
        for _ in range(lines):
            position = self.data.find(b"\n", position) + 1 or len(self.data)
        return position

    def size(self) -> int:
        return self.data.count(b"\n") + 1

    def _lines(self, stream: io.BytesIO, number: int) -> Iterator[str]:
        while line := stream.readline(_LONGEST_LINE + 1):
            number += 1
            if len(line) > _LONGEST_LINE:
                raise _too_large(self.source, f"{_LONGEST_LINE:,} bytes in a row", number)
            yield line.decode()

    def _swallows_rows(self, cells: list[str]) -> bool:
        """Whether a cell of several lines holds what look like further rows, and not a comment."""
        inner = [line for cell in cells for line in cell.split("\n")[1:]]
        return any(self.delimiter in line and re.search(r"\d", line) for line in inner)


class SheetGrid(NamedTuple):
    source: Source
    content: list[Row]
    name: str
    delimiter: str = ""

    def rows(self, after: int = 0) -> Iterator[Row]:
        return iter(self.content[after:])

    def size(self) -> int:
        return len(self.content)


Grid = TextGrid | SheetGrid


def read_grids(files: Files, source: Source) -> list[Grid]:
    """Each sheet of a workbook, or a text file under each delimiter that it might have. Read once in a run."""
    return files.once(("grids", source.path), lambda: _grids(source, files.read(source, "data", limits.TABLE_BYTES)))


def _grids(source: Source, data: bytes) -> list[Grid]:
    if data.startswith(b"PK\x03\x04"):
        return _sheets(source, data)
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        fault = "This is an old .xls workbook, or one with a password."
        raise InputError.at(Location(source.name), fault, "Save it as .xlsx or CSV, with no password.")
    if not data.isascii() or b"\0" in data:
        data = text_of(source, data).encode()
    if b"\r" in data:
        data = data.replace(b"\r\r\n", b"\n").replace(b"\r\n", b"\n").replace(b"\r", b"\n")
    if declared := re.match(rb'"?sep=([\t -~])"?[\t ,;]*\n', data, re.IGNORECASE):
        return [TextGrid(source, b"\n" + data[declared.end() :], declared[1].decode().replace('"', ""))]
    head = data[:1_000_000]
    return [TextGrid(source, data, delimiter) for delimiter in ("\t", ";", ",", "") if delimiter.encode() in head]


def _sheets(source: Source, data: bytes) -> list[Grid]:
    import zipfile

    import openpyxl

    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            if sum(member.file_size for member in archive.infolist()) > limits.WORKBOOK_BYTES:
                raise _too_large(source, f"{limits.WORKBOOK_BYTES // limits.MEGABYTE} MB when unpacked")
            _measure(source, [archive.read(member) for member in archive.infolist()])
        with warnings.catch_warnings(action="ignore"):  # about styles and extensions, which hold no data
            book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True, keep_links=False)
            grids: list[Grid] = []
            cells = 0
            for sheet in book.worksheets:
                sheet.reset_dimensions()  # a stale dimension would hide rows
                rows: list[Row] = []
                for number, row in enumerate(sheet.iter_rows(), 1):
                    cells += len(row) or 1
                    if cells > limits.WORKBOOK_CELLS:
                        raise _too_large(source, f"{limits.WORKBOOK_CELLS:,} cells")
                    rows.append(Row(number, [_cell(each.value, each) for each in row]))
                grids.append(SheetGrid(source, rows, sheet.title))
            return grids
    except InputError:
        raise
    except Exception as error:  # a damaged workbook can fail anywhere in zipfile, the XML parser or openpyxl
        fault = f"The workbook cannot be read: {quote(error)}."
        raise InputError.at(Location(source.name), fault, "Open it in Excel, and save it again as .xlsx.") from None


def _measure(source: Source, members: list[bytes]) -> None:
    """Refuse a workbook that is past a limit before the slow work of parsing it."""
    if sum(member.count(b"<") - member.count(b"</") for member in members) > 3 * limits.WORKBOOK_CELLS or (
        sum(member.count(b"<c ") + member.count(b"<c>") + member.count(b"<c/") for member in members)
        > limits.WORKBOOK_CELLS
    ):
        raise _too_large(source, f"{limits.WORKBOOK_CELLS:,} cells")
    if any(re.search(rb'<row [^>]{0,200}?\br="(?:[2-9]\d{6}|\d{8})', member) for member in members):
        raise _too_large(source, f"{limits.TABLE_ROWS:,} rows")


def _cell(value: object, cell: object) -> Cell:
    if isinstance(value, int | float) and not isinstance(value, bool):
        # Excel holds 85 % as 0.85; give it as the user sees it.
        is_percentage = "%" in re.sub(r'"[^"]*"|\\.', "", getattr(cell, "number_format", "") or "")
        return f"{value * 100:.13g}%" if is_percentage else float(value)
    return "" if value is None else str(value).strip().removesuffix(" 00:00:00")  # a date comes with a time


def _too_large(source: Source, limit: str, line: int = 1) -> InputError:
    return InputError.at(
        Location(source.name, line), f"The table is past the limit of {limit}.", "Export only what is needed."
    )
