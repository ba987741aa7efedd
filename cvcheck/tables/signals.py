"""A long column of samples, such as a strain history or a load curve, as an array."""

import io

import numpy as np
from numpy.typing import NDArray

from cvcheck import limits, progress
from cvcheck.tables.grids import TextGrid
from cvcheck.tables.table import Table

_PLAIN = b"0123456789+-.eE \n:/TZ"


def read_signal(table: Table, column: int, *, gaps: bool = False) -> NDArray[np.float64]:
    """Every sample in order. A cell that is not a finite number is an error naming its row."""
    samples = _read_plain(table, column)
    if samples is not None:
        return samples
    rows = progress.track(table.rows(column, most=limits.HISTORY_ROWS, gaps=gaps), "Reading", table.grid.size(), "rows")
    return np.fromiter((table.number(row, column) for row in rows), np.float64)


def _read_plain(table: Table, column: int) -> NDArray[np.float64] | None:
    """The fast way, for a full rectangle of plain numbers. None leaves all else, and every error, to the slow way."""
    grid, request = table.grid, table.request
    if not isinstance(grid, TextGrid) or request.where or request.decimal or grid.size() > limits.HISTORY_ROWS:
        return None
    body = grid.data[grid.offset(table.layout.last) :].strip(b"\n")
    if grid.delimiter != "," and b"." not in body and b"," in body and table.decimal(",", column) == "comma":
        body = body.replace(b",", b".")
    elif b"." in body and table.decimal(".", column) is None:
        return None
    lines, delimiter = body.count(b"\n") + 1, grid.delimiter.encode()
    if not body.strip() or body.translate(None, _PLAIN + delimiter):
        return None
    if delimiter and body.count(delimiter) != lines * (len(table.headings) - 1):
        return None
    try:
        samples = np.loadtxt(io.BytesIO(body), delimiter=grid.delimiter or ",", usecols=column, comments=None, ndmin=1)
    except ValueError:
        return None
    return samples if len(samples) == lines and np.isfinite(samples).all() else None
