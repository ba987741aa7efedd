"""A long column of samples, such as a strain history or a load curve, as an array."""

import io
from itertools import takewhile

import numpy as np
from numpy.typing import NDArray

from cvcheck.base import limits
from cvcheck.base.language import say, sentences
from cvcheck.base.output import track
from cvcheck.base.problems import InputError, fault, quote
from cvcheck.tables.cells import is_numeric, is_worded
from cvcheck.tables.grids import TextGrid
from cvcheck.tables.summaries import find_label
from cvcheck.tables.table import DataTable

_PLAIN = b'0123456789+-.eE \n:/TZ"'
_BLOCK_BYTES = 65_536


def read_signal(table: DataTable, column: int, *, gaps: bool = False) -> NDArray[np.float64]:
    """Every sample in order. A cell that is not a finite number is an error naming its row."""
    table.vet(column)
    _refuse_unknown_settings(table, column)
    samples = _read_plain(table, column)
    if samples is not None:
        table.rows_read = len(samples)
        return samples
    rows = track(
        table.rows(column, most=limits.HISTORY_ROWS, gaps=gaps), say("Reading"), table.grid.size(), say("rows")
    )
    return np.fromiter((table.number(row, column) for row in rows), np.float64)


def _refuse_unknown_settings(table: DataTable, column: int) -> None:
    """A row with a word where the samples have their time may be a setting, whose number is no sample."""
    rows = [row for row in table.sample if is_numeric(row.cell(column)) and not find_label(row, column, table.headings)]
    worded = list(takewhile(lambda row: is_worded(row.cell(0)), rows))
    later = rows[len(worded) :]
    if worded and later and all(row.cell(0) != "" and not is_worded(row.cell(0)) for row in later):
        cause = fault("table.setting-or-sample", row=worded[0].number, label=quote(worded[0].cell(0)))
        remedy = sentences(cause.remedy, table.ranges_to_try(worded[0].number, column))
        raise InputError.at(table.at(worded[0].number), cause, remedy)


def _read_plain(table: DataTable, column: int) -> NDArray[np.float64] | None:
    """The fast way, for a full rectangle of plain numbers. None leaves all else, and every error, to the slow way."""
    grid, request = table.grid, table.request
    if not isinstance(grid, TextGrid) or request.where or request.decimal or grid.size() > limits.HISTORY_ROWS:
        return None
    if table.left or any(table.is_split(row, column) for row in table.sample):
        return None
    body = grid.data[grid.offset(table.layout.last) :].strip(b"\n")
    if grid.delimiter != "," and b"." not in body and b"," in body and table.decimal(",", column) == "comma":
        body = body.replace(b",", b".")
    elif b"." in body and table.decimal(".", column) is None:
        return None
    spacing = b" \t" if grid.delimiter == " " else grid.delimiter.encode()
    if not body or body.isspace() or body.translate(None, _PLAIN + spacing) or _count(body, b'"') % 2:
        return None
    lines = body.count(b"\n") + 1
    try:
        if grid.delimiter == " ":
            samples = _parted_by_spaces(body, column, len(table.headings))
        else:
            samples = _delimited(body, column, len(table.headings), grid.delimiter, lines)
    except ValueError:
        return None
    return samples if samples is not None and len(samples) == lines and np.isfinite(samples).all() else None


def _count(body: bytes, mark: bytes) -> int:
    """How often one byte occurs. Searching is much faster than counting, so an absent one costs little."""
    return body.count(mark) if mark in body else 0


def _parted_by_spaces(body: bytes, column: int, width: int) -> NDArray[np.float64] | None:
    cells = np.loadtxt(io.BytesIO(body), comments=None, ndmin=2)
    return cells[:, column].copy() if cells.shape[1] == width else None


def _delimited(body: bytes, column: int, width: int, delimiter: str, lines: int) -> NDArray[np.float64] | None:
    if delimiter == "," or not delimiter:
        commas = width - 1 if delimiter else 0
        if _count(body, b",") != lines * commas:
            return None  # a comma may have split a number
    if not delimiter and b'"' not in body:
        return _one_column(body)
    return np.loadtxt(
        io.BytesIO(body), delimiter=delimiter or ",", usecols=column, comments=None, quotechar='"', ndmin=1
    )


def _one_column(body: bytes) -> NDArray[np.float64]:
    """NumPy takes text from memory a line at a time, so each block of lines is given to it as one row."""
    stream, blocks = io.BytesIO(body), []
    while lines := stream.read(_BLOCK_BYTES) + stream.readline():
        row = lines.removesuffix(b"\n").replace(b"\n", b",")
        blocks.append(np.loadtxt([row.decode()], delimiter=",", comments=None, ndmin=1))
    return np.concatenate(blocks)
