"""Text whose columns are parted by runs of spaces."""

import re
from collections import Counter
from typing import NamedTuple

from cvcheck.parsing.numbers import is_number

_CELL = re.compile(
    r"""  "(?P<quoted>[^"]*)"(?!\S)
        | [(\[][^()\[\]]*[)\]](?!\S)                    # a unit by itself: (deg C)
        | [^\s()\[\]]+\s*[(\[][^()\[\]]*[)\]](?!\S)     # a name and its unit: load (kN)
        | \S+""",
    re.VERBOSE,
)
_LINES_SAMPLED = 100


class Spacing(NamedTuple):
    """How many columns most lines of data have, and whether they cannot be one column of numbers such as 12 500."""

    columns: int
    certain: bool


def split_at_spaces(line: str, columns: int = 0) -> list[str]:
    """The cells of a line. Words one space apart stay together if wider gaps part the line into `columns` cells."""
    words = line.split()
    if len(words) > columns > 1 and '"' not in line:
        phrases = re.split(r"\s{2,}|[\t\u3000]", line.strip())
        if len(phrases) == columns and not any(map(_has_two_numbers, phrases)):
            return phrases
    if not any(mark in line for mark in '"(['):
        return words
    return [cell[0] if cell["quoted"] is None else cell["quoted"] for cell in _CELL.finditer(line)]


def spacing_of(head: bytes) -> Spacing | None:
    """How the data in the start of a file are spaced, or None if spaces do not part them."""
    lines = [line[:2_000].decode(errors="ignore") for line in head.rstrip().rsplit(b"\n", _LINES_SAMPLED)]
    data = [line for line in lines[-_LINES_SAMPLED:] if any(map(is_number, line.split(maxsplit=8)))]
    widths = Counter(len(split_at_spaces(line)) for line in data)
    columns = max(widths, key=lambda width: (widths[width], -width), default=0)
    if columns < 2:
        return None
    several = sum(_has_two_numbers(line) and not is_number(line) for line in data)
    return Spacing(columns, certain=2 * several > len(data))


def _has_two_numbers(text: str) -> bool:
    return sum(map(is_number, text.split(maxsplit=8))) >= 2
