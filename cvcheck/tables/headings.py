"""What a heading says, and what kind of thing a cell is."""

import re
from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import lru_cache
from typing import NamedTuple

from cvcheck.base.problems import UnreadableError
from cvcheck.parsing.numbers import fold, is_number, normalise
from cvcheck.parsing.units import is_everyday
from cvcheck.tables.grids import Cell, Row

BRACKETED = re.compile(r"[(\[【〔]([^()\[\]【】〔〕]*)[)\]】〕]")
_OTHER_UNITS = (
    r"(?i)s|sec|ms|min|h|hrs?|hours?|days?|hz|°[cf]|deg ?c|cycles|回|秒"
    r"|m|in|μm|j|kg|lbf?|[kp]si|pa|da?n|tf|\w+/[\w^]+"
)
_TIMESTAMP = re.compile(r"\d{1,4}[-/.]\d{1,2}[-/.]\d{1,4}(?:[ T].*)?|\d+:\d\d(?::\d\d)?(?:[.,]\d+)?(?: ?[AP]M)?")


class Heading(NamedTuple):
    """A column's heading: as typed, without its unit, and the unit."""

    text: str
    name: str
    unit: str

    def matches(self, wanted: str) -> bool:
        return bool(self.text) and fold(wanted) in (fold(self.text), fold(self.name))


@lru_cache(maxsize=4096)
def heading(text: str) -> Heading:
    plain = normalise(text[:300])
    if brackets := list(BRACKETED.finditer(plain)):
        found = next((each for each in reversed(brackets) if is_unit(each[1])), brackets[-1])
        return Heading(text, (plain[: found.start()] + plain[found.end() :]).strip(), found[1].strip())
    spelt = plain.replace("_per_", "/")
    for parted in re.finditer(r"(?:[ _/,]+(?:in )?)(?=[^ _,]+$)", spelt):
        unit = spelt[parted.end() :]
        is_known = is_everyday(unit) or unit.lower() in ("psi", "ksi", "lbf")
        if parted.start() and is_known and unit not in ("strain", "n"):
            return Heading(text, spelt[: parted.start()], unit)
    return Heading(text, plain, "")


def named(names: Sequence[str]) -> Callable[[Heading], bool]:
    """A test for a column that has one of these usual names."""
    folded = {fold(name) for name in names}
    return lambda each: fold(each.name) in folded or fold(each.text) in folded


def is_unit(text: str) -> bool:
    """Whether this is a unit that tables often have, of any dimension."""
    text = normalise(text)
    with suppress(UnreadableError):
        return text.upper() != "N/A" and (is_everyday(text) or re.fullmatch(_OTHER_UNITS, text) is not None)
    return False


def text_of_cell(cell: Cell) -> str:
    return cell if isinstance(cell, str) else f"{cell:.15g}"


def is_numeric(cell: Cell) -> bool:
    return not isinstance(cell, str) or is_number(cell)


def is_timestamp(cell: Cell) -> bool:
    return isinstance(cell, str) and _TIMESTAMP.fullmatch(cell) is not None


def is_worded(cell: Cell) -> bool:
    """Whether the cell holds something other than a number, a date or a time."""
    return cell != "" and not is_numeric(cell) and not is_timestamp(cell)


def is_blank(row: Row) -> bool:
    return row.cells.count("") == len(row.cells)


def filled_texts(row: Row) -> list[str]:
    """What a row says. A merged block says it once."""
    return list(dict.fromkeys(text_of_cell(cell) for cell in row.cells if cell != ""))
