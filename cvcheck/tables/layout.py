"""Finding the header and the units of a table as a machine or a person laid it out."""

import re
from collections.abc import Callable
from contextlib import suppress
from functools import lru_cache
from itertools import islice
from typing import NamedTuple

from cvcheck.problems import UnreadableError
from cvcheck.reading.numbers import fold, is_number, normalise
from cvcheck.reading.units import identify, is_everyday
from cvcheck.tables.grids import Cell, Grid, Row

HEAD_ROWS = 500
"""How far down a header is looked for."""

BRACKETED = re.compile(r"[(\[【〔]([^()\[\]【】〔〕]*)[)\]】〕]")
_OTHER_UNITS = (
    r"(?i)s|sec|ms|min|h|hrs?|hours?|days?|hz|°[cf]|deg ?c|cycles|回|秒"
    r"|m|in|μm|j|kg|lbf?|[kp]si|pa|da?n|tf|\w+/[\w^]+"
)
_UNITS_LABELS = ("単位", "unit", "units", "einheit", "unité")
_HEADER_LABELS = ("パラメタ", "合否判定", "parameter", "parameters")


class Heading(NamedTuple):
    """A column's heading: as typed, without its unit, and the unit."""

    text: str
    name: str
    unit: str

    def matches(self, wanted: str) -> bool:
        return bool(self.text) and fold(wanted) in (fold(self.text), fold(self.name))


class Layout(NamedTuple):
    """`units` has the cells of the units row, if there is one. The data start after row `last`."""

    header: int
    headings: list[Heading]
    units: list[str]
    last: int


def text_of_cell(cell: Cell) -> str:
    return cell if isinstance(cell, str) else f"{cell:.15g}"


@lru_cache(maxsize=4096)
def heading(text: str) -> Heading:
    plain = normalise(text[:300])
    if brackets := list(BRACKETED.finditer(plain)):
        found = next((each for each in reversed(brackets) if _is_unit(each[1])), brackets[-1])
        return Heading(text, (plain[: found.start()] + plain[found.end() :]).strip(), found[1].strip())
    spelt = plain.replace("_per_", "/")
    for parted in re.finditer(r"(?:[ _/,]+(?:in )?)(?=[^ _,]+$)", spelt):
        unit = spelt[parted.end() :]
        if (
            parted.start()
            and (is_everyday(unit) or unit.lower() in ("psi", "ksi", "lbf"))
            and unit not in ("strain", "n")
        ):
            return Heading(text, spelt[: parted.start()], unit)
    return Heading(text, plain, "")


def find_layout(grid: Grid, wanted: Callable[[Heading], bool]) -> Layout | None:
    """The layout under the header row that has a wanted column, or None if no row has one."""
    head = [row for row in islice(grid.rows(), HEAD_ROWS) if any(cell != "" for cell in row.cells)]
    found: tuple[int, int] | None = None
    for index, row in enumerate(head):
        if found and is_numeric(row.cell(found[1])):
            break
        if grid.delimiter and len(row.cells) < 2:
            continue
        # A title or a line of metadata may use the column's name too: the last use before the data is the header.
        column = next((i for i, cell in enumerate(row.cells) if isinstance(cell, str) and wanted(heading(cell))), None)
        if column is not None and not (found and _is_units_row(row, found[1])):
            found = index, column
    if found is None:
        return None
    header = last = head[found[0]]
    units: list[str] = []
    for row in head[found[0] + 1 : found[0] + 6]:
        if any(map(is_numeric, row.cells)):
            break
        if not units and _is_units_row(row, found[1]):
            units, last = [text_of_cell(cell) for cell in row.cells], row
        elif found[1] > 0 and fold(text_of_cell(row.cells[0])).replace("ー", "") in _HEADER_LABELS:
            last = row
        else:
            break
    above = head[found[0] - 1] if found[0] else None
    if (
        not units
        and above
        and above.cell(found[1])
        and len(above.cells) == len(header.cells)
        and _is_units_row(above, found[1])
    ):
        units = [text_of_cell(cell) for cell in above.cells]
    return Layout(header.number, [heading(text_of_cell(cell)) for cell in header.cells], units, last.number)


def is_numeric(cell: Cell) -> bool:
    return not isinstance(cell, str) or is_number(cell)


def _is_unit(text: str) -> bool:
    text = normalise(text)
    with suppress(UnreadableError):
        return text.upper() != "N/A" and (is_everyday(text) or re.fullmatch(_OTHER_UNITS, text) is not None)
    return False


def _is_units_row(row: Row, column: int) -> bool:
    cells = [normalise(text_of_cell(cell)) for cell in row.cells]
    if fold(cells[0]) in _UNITS_LABELS:
        return True
    filled = [cell for cell in cells if cell]

    def unit_like(cell: str) -> bool:
        return bool(BRACKETED.fullmatch(cell)) or _is_unit(cell)

    own = cells[column] if column < len(cells) else ""
    if own and not unit_like(own):
        with suppress(UnreadableError):
            return identify(own) is not None and not any(map(is_numeric, row.cells))
    if own in ("", "-") and len(cells[0]) == 1 and cells[0] != "-":
        return False  # more likely coupon S or N, with its result missing
    return filled != ["-"] and all(map(unit_like, filled))
