"""The records that text files and workbooks are both read into."""

import re
from functools import lru_cache
from itertools import takewhile
from typing import NamedTuple

from cvcheck.base.files import Source
from cvcheck.base.language import Text
from cvcheck.base.problems import InputError, Location, fault

Cell = str | float
"""A workbook's cell may be an `UnsavedFormula` or `Formatted`. Its percentage is a `Numeral`, such as '85%'."""

_FORMAT_TOKEN = re.compile(r'"[^"]*"|\[[^\]]*\]|[\\_*].|General|G/標準|.', re.IGNORECASE)


class UnsavedFormula(str):
    """A workbook's formula that has no real saved value. The text is the formula, such as '=B2*2'."""

    __slots__ = ()


class Formatted(float):
    """A workbook's number that has a number format, whose `code` may give it a unit or the zeros of a name."""

    __slots__ = ("code",)
    code: str

    @classmethod
    def of(cls, value: float, code: str) -> "Formatted":
        cell = cls(value)
        cell.code = code
        return cell

    @property
    def suffix(self) -> str:
        """The text that the format puts after the number."""
        return _suffix(self.code)

    def as_shown(self) -> str | None:
        """The number under a format such as 000, 0.00 or "BR-"00. None if the format is another kind, or rounds it."""
        tokens = _tokens(self.code)
        if self < 0 or not {",", "?", "E", "e", "/", "@"}.isdisjoint(tokens):
            return None
        if any(map(_is_general, tokens)):
            return "".join(f"{self:.15g}" if _is_general(token) else _literal(token) for token in tokens).strip()
        point = tokens.index(".") if "." in tokens else len(tokens)
        before, after = tokens[:point], tokens[point + 1 :]
        text = f"{self:.{after.count('0')}f}"
        places = [index for index, token in enumerate(before) if token in ("0", "#")]
        if not places or "#" in after or float(text) != self:
            return None
        whole, mark, fraction = text.partition(".")
        shown = [_literal(token) for token in before]
        for index in reversed(places):
            taken = whole if index == places[0] else whole[-1:]
            shown[index], whole = taken or before[index].replace("#", ""), whole[:-1]
        return "".join([*shown, mark, fraction, *(_literal(token) for token in after if token != "0")]).strip()


class Row(NamedTuple):
    """`number` is the line of a text file, or the row of a sheet. Text cells are stripped."""

    number: int
    cells: list[Cell]

    def cell(self, column: int) -> Cell:
        return self.cells[column] if column < len(self.cells) else ""


class Merge(NamedTuple):
    """A block of merged cells, both ends included. Rows count from 1, and columns from 0."""

    first_row: int
    last_row: int
    first_column: int
    last_column: int


def too_large(source: Source, limit: Text, line: int = 1) -> InputError:
    """The error for a table that is past a limit, ready to raise."""
    return InputError.at(Location(source.name, line), fault("table.too-large", limit=limit))


@lru_cache(maxsize=256)
def _tokens(code: str) -> tuple[str, ...]:
    """The pieces of the format for positive numbers, without colours and padding."""
    tokens = takewhile(lambda token: token != ";", _FORMAT_TOKEN.findall(code))
    return tuple(token for token in tokens if not token.startswith(("[", "_", "*")))


@lru_cache(maxsize=256)
def _suffix(code: str) -> str:
    after = list(takewhile(lambda token: token not in "0#?" and not _is_general(token), reversed(_tokens(code))))
    return "".join(map(_literal, reversed(after))).strip() if len(after) < len(_tokens(code)) else ""


def _literal(token: str) -> str:
    return token.strip('"').removeprefix("\\")


def _is_general(token: str) -> bool:
    return token.lower() in ("general", "g/標準")
