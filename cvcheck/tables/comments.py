"""Comment lines in a text file. A coupon that is named #1 is not one."""

import re

from cvcheck.tables.grids import Row
from cvcheck.tables.headings import is_numeric

MARKS = ("#", "//", "%", "!")
_SPREADSHEET_ERROR = re.compile(r"#(?:N/A|NV|[A-Z/0]+[!?])|#{4,}$")
_NUMBERED = re.compile(r"# ?\d+\w?$")
_PROSE = re.compile(r"(?:#+|//|%|!) +[^\W\d]{2}")


def is_comment(row: Row, column: int, delimiter: str) -> bool:
    """Whether the row is a comment. `column` is the one whose values are wanted."""
    first = row.cell(0)
    if not isinstance(first, str) or not first.startswith(MARKS):
        return False
    if _SPREADSHEET_ERROR.match(first) or _NUMBERED.match(first):
        return False
    if delimiter == " " and first in MARKS:
        return True
    if is_numeric(row.cell(column)):
        return False
    stands_alone = all(cell == "" for cell in row.cells[1:])
    return (stands_alone and (len(row.cells) == 1 or " " in first)) or first in MARKS or starts_as_comment(row)


def starts_as_comment(row: Row) -> bool:
    """Whether the row opens with a comment mark, a space and a word."""
    first = row.cell(0)
    return isinstance(first, str) and _PROSE.match(first) is not None
