"""CSV, TSV and xlsx files as numbered rows of cells, with no opinion on what the rows mean."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterator
from functools import reduce
from itertools import islice, takewhile
from typing import NamedTuple

from cvcheck.base import limits
from cvcheck.base.files import Files, Source, text_of
from cvcheck.base.language import Text, say
from cvcheck.base.problems import CellLocation, InputError, Location, UnreadableError, fault, quote
from cvcheck.parsing.numbers import is_number, normalise
from cvcheck.tables.cells import Cell, Merge, Row, is_numeric, too_large

_LONGEST_LINE = 100_000
_NO_DELIMITER = "\x1f"
_LINES_SAMPLED = 100
_RANGE = re.compile(r"([A-Z]{1,3})?([1-9]\d{0,7})?:([A-Z]{1,3})?([1-9]\d{0,7})?")
_SPACED_CELL = re.compile(
    r"""  "(?P<quoted>[^"]*)"(?!\S)
        | [(\[][^()\[\]]*[)\]](?!\S)                    # a unit by itself: (deg C)
        | [^\s()\[\]]+\s*[(\[][^()\[\]]*[)\]](?!\S)     # a name and its unit: load (kN)
        | \S+""",
    re.VERBOSE,
)


class TextGrid(NamedTuple):
    """Text under one guess at its delimiter: '' for a single column, ' ' for runs of spaces.

    `data` is UTF-8 with LF. Under runs of spaces, `columns` is how many cells most lines of data have.
    `hidden` lines at the start are no rows in Excel. `window` is the range to which the grid is cropped, in lines.
    """

    source: Source
    data: bytes
    delimiter: str
    name: str = ""
    merged: tuple[Merge, ...] = ()
    columns: int = 0
    hidden: int = 0
    window: Merge | None = None
    header_width: int = 0

    def rows(self, after: int = 0) -> Iterator[Row]:
        """The rows after line `after`, empty ones too."""
        stream = io.BytesIO(self.data)
        stream.seek(self.offset(after))
        lines = self._lines(stream, after)
        return self._spaced_rows(lines, after) if self.delimiter == " " else self._delimited_rows(lines, after)

    def _spaced_rows(self, lines: Iterator[str], after: int) -> Iterator[Row]:
        for number, line in enumerate(lines, after + 1):
            yield self._row(number, _split_at_spaces(line, self.columns))

    def _delimited_rows(self, lines: Iterator[str], after: int) -> Iterator[Row]:
        reader = csv.reader(lines, delimiter=self.delimiter or _NO_DELIMITER, skipinitialspace=True)
        number = after + 1
        try:
            for cells in reader:
                if after and reader.line_num + after > number and self._swallows_rows(cells):
                    raise self._unreadable(number, say("a quotation mark is not closed"))
                yield self._row(number, cells)
                number = reader.line_num + after + 1
        except csv.Error as error:
            raise self._unreadable(number, str(error)) from None

    def _row(self, number: int, cells: list[str]) -> Row:
        if len(cells) > limits.TABLE_COLUMNS and any(cells[limits.TABLE_COLUMNS :]):
            raise too_large(self.source, say("{count} columns", count=f"{limits.TABLE_COLUMNS:,}"), number)
        stripped: list[Cell] = [cell.strip() for cell in cells]
        return Row(number, self._within(stripped, self.window) if self.window else stripped)

    def _within(self, cells: list[Cell], window: Merge) -> list[Cell]:
        """A row that has slipped sideways keeps the cell that shows it, and is refused for that."""
        end = window.last_column + 1
        if self.delimiter == " " and len(cells) != self.header_width:
            return cells
        overflows = self.delimiter == "," and self.header_width <= end < len(cells) and is_numeric(cells[end])
        return cells[window.first_column : end + overflows]

    def cropped(self, block: Merge) -> "TextGrid":
        first, after = (self._line_of(row) for row in (block.first_row, block.last_row + 1))
        data = b"\n" * (first - 1) + self.data[self.offset(first - 1) : self.offset(after - 1)]
        header = next(self.rows(first - 1), Row(0, []))
        width = max((index + 1 for index, cell in enumerate(header.cells) if cell != ""), default=0)
        window = block._replace(first_row=first, last_row=after - 1)
        return self._replace(data=data, hidden=first - block.first_row, window=window, header_width=width)

    def _line_of(self, row: int) -> int:
        """Where one of Excel's rows starts. A cell in quotation marks may take several lines."""
        if row > self.size() or b'"' not in self.data:
            return min(row + self.hidden, self.size() + 1)
        return next(islice((each.number for each in self.rows(self.hidden)), row - 1, None), self.size() + 1)

    def row_in_excel(self, line: int) -> int:
        return sum(1 for _ in takewhile(lambda row: row.number <= line, self.rows())) - self.hidden

    def _unreadable(self, number: int, reason: Text) -> InputError:
        cause = fault("table.unreadable-row", row=number, reason=reason)
        return InputError.at(Location(self.source.name, number), cause)

    def offset(self, lines: int) -> int:
        """Where the text after so many lines starts."""
        position = 0
        for _ in range(lines):
            if not (position := self.data.find(b"\n", position) + 1):
                return len(self.data)
        return position

    def size(self) -> int:
        return self.data.count(b"\n") + 1

    def _lines(self, stream: io.BytesIO, number: int) -> Iterator[str]:
        while line := stream.readline(_LONGEST_LINE + 1):
            number += 1
            if len(line) > _LONGEST_LINE:
                raise too_large(self.source, say("{count} bytes in a row", count=f"{_LONGEST_LINE:,}"), number)
            yield line.decode()

    def _swallows_rows(self, cells: list[str]) -> bool:
        """Whether a cell of several lines holds what look like further rows, and not a comment."""
        inner = [line for cell in cells for line in cell.split("\n")[1:]]
        return any(self.delimiter in line and re.search(r"\d", line) for line in inner)


class SheetGrid(NamedTuple):
    """One sheet of a workbook. Each cell of a merged block has the value of the block."""

    source: Source
    content: list[Row]
    name: str
    delimiter: str = ""
    merged: tuple[Merge, ...] = ()
    window: Merge | None = None

    def rows(self, after: int = 0) -> Iterator[Row]:
        return iter(self.content[after:])

    def cropped(self, block: Merge) -> "SheetGrid":
        top, bottom, left, right = block
        content = [
            Row(row.number, row.cells[left : right + 1] if row.number >= top else []) for row in self.content[:bottom]
        ]
        merged = (
            Merge(max(first, top), min(last, bottom), max(start, left) - left, min(end, right) - left)
            for first, last, start, end in self.merged
            if first <= bottom and last >= top and start <= right and end >= left
        )
        return self._replace(content=content, merged=tuple(merged), window=block)

    def row_in_excel(self, line: int) -> int:
        return line

    def size(self) -> int:
        return len(self.content)


Grid = TextGrid | SheetGrid


def read_range(text: str) -> Merge:
    """The cells of a range such as A2:C8. One such as A11:G runs to the end. Raises `UnreadableError`."""

    def column(letters: str) -> int:
        return reduce(lambda number, letter: 26 * number + ord(letter) - ord("A") + 1, letters, 0) - 1

    if found := _RANGE.fullmatch(re.sub(r"[$ ]", "", normalise(text)).upper()):
        left, top, right, bottom = found.groups("")
        last_column = column(right) if right else limits.TABLE_COLUMNS
        block = Merge(int(top or 1), int(bottom or limits.HISTORY_ROWS * 2), max(column(left), 0), last_column)
        if (
            (left or top)
            and bool(left) == bool(right)
            and block.first_row < block.last_row
            and column(left) <= last_column
        ):
            return block
    raise UnreadableError(fault("table.bad-range", text=quote(text)))


def letter_of(column: int) -> str:
    """What a spreadsheet calls a column, counted from 0."""
    return CellLocation("", 1, column + 1).cell.removesuffix("1")


def read_grids(files: Files, source: Source) -> list[Grid]:
    """Each sheet of a workbook, or a text file under each delimiter that it might have. Read once in a run.

    A source that is one sheet gives that sheet alone.
    """
    if source.sheet:
        return [grid for grid in read_grids(files, source.whole) if grid.name == source.sheet]
    return files.once(
        ("grids", source.path), lambda: _grids(files, source, files.read(source, "data", limits.TABLE_BYTES))
    )


def _grids(files: Files, source: Source, data: bytes) -> list[Grid]:
    if data.startswith(b"PK\x03\x04"):
        from cvcheck.tables.xlsx import read_sheets  # it needs openpyxl

        sheets = read_sheets(source, data)
        files.sheet_doubts |= {sheet.doubt: (source.path, sheet.name) for sheet in sheets if sheet.doubt}
        return [SheetGrid(source, sheet.rows, sheet.name, merged=sheet.merged) for sheet in sheets]
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        cause = fault("workbook.old-or-locked")
        raise InputError.at(Location(source.name), cause, say("Save it as .xlsx or CSV, with no password."))
    if not data.isascii() or b"\0" in data:
        data = text_of(source, data).encode()
    if b"\r" in data:
        data = data.replace(b"\r\r\n", b"\n").replace(b"\r\n", b"\n").replace(b"\r", b"\n")
    if declared := re.match(rb'"?sep=([\t -~])"?[\t ,;]*\n', data, re.IGNORECASE):
        return [TextGrid(source, b"\n" + data[declared.end() :], declared[1].decode().replace('"', ""), hidden=1)]
    return _text_grids(source, data)


def _text_grids(source: Source, data: bytes) -> list[Grid]:
    """The likeliest reading first. Spaces come last, unless the data cannot be one column of numbers like 12 500."""
    head = data[:1_000_000]
    delimited: list[Grid] = [TextGrid(source, data, mark) for mark in ("\t", ";", ",") if mark.encode() in head]
    single = TextGrid(source, data, "")
    lines = [line[:2_000].decode(errors="ignore") for line in head.rstrip().rsplit(b"\n", _LINES_SAMPLED)]
    sample = [line for line in lines[-_LINES_SAMPLED:] if any(map(is_number, line.split(maxsplit=8)))]
    widths = Counter(len(_split_at_spaces(line)) for line in sample)
    columns = max(widths, key=lambda width: (widths[width], -width), default=0)
    if columns < 2:
        return [*delimited, single]
    spaced = TextGrid(source, data, " ", columns=columns)
    several = sum(_has_two_numbers(line) and not is_number(line) for line in sample)
    return [*delimited, spaced, single] if 2 * several > len(sample) else [*delimited, single, spaced]


def _split_at_spaces(line: str, columns: int = 0) -> list[str]:
    """The cells of a line. Words one space apart stay together if wider gaps part the line into `columns` cells."""
    words = line.split()
    if len(words) > columns > 1 and '"' not in line:
        phrases = re.split(r"\s{2,}|[\t\u3000]", line.strip())
        if len(phrases) == columns and not any(map(_has_two_numbers, phrases)):
            return phrases
    if not any(mark in line for mark in '"(['):
        return words
    return [cell[0] if cell["quoted"] is None else cell["quoted"] for cell in _SPACED_CELL.finditer(line)]


def _has_two_numbers(text: str) -> bool:
    return sum(map(is_number, text.split(maxsplit=8))) >= 2
