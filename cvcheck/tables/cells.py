"""The cells and rows that text files and workbooks are both read into, and what one cell says by itself."""

import operator
import re
from collections.abc import Callable, Sequence
from functools import lru_cache
from typing import NamedTuple

from cvcheck.base.files import Source
from cvcheck.base.language import Text
from cvcheck.base.problems import InputError, Location, UnreadableError, fault, quote
from cvcheck.parsing.numbers import Numeral, fold, is_number, normalise
from cvcheck.parsing.units import is_everyday
from cvcheck.tables.vocabulary import VOCABULARY, cached_for_words

Cell = str | float
"""A workbook's cell may be `Untrusted` or `Formatted`. Its percentage is a `Numeral`, such as '85%'."""

BRACKETED = re.compile(r"[(\[【〔]([^()\[\]【】〔〕]*)[)\]】〕]")
DASHES = frozenset({"-", "--", "---", "—", "―", "ー", "─"})
ERROR_VALUE = re.compile(r"#(?:N/A|NV|[A-Z][A-Z/0_]+[!?])|Err:\d{3}")
"""What a spreadsheet shows for a formula that fails."""

_ENCLOSED = re.compile(r"[(\[{<【〔〖〈《≪«「『]+ ?(.+?) ?[)\]}>】〕〗〉》≫»」』]+")
_TIMESTAMP = re.compile(r"\d{1,4}[-/.]\d{1,2}[-/.]\d{1,4}(?:[ T].*)?|\d+:\d\d(?::\d\d)?(?:[.,]\d+)?(?: ?[AP]M)?")
_FIGURE = re.compile(r"[-+]?[.,]?\d")
_FORMAT_TOKEN = re.compile(r'"[^"]*"|\[[^\]]*\]|[\\_*].|General|G/標準|.', re.IGNORECASE)
_CONDITION = re.compile(r"\[(<>|[<>]=?|=) *([-+]?\d+(?:\.\d+)?(?:[eE][-+]?\d+)?)\]")
_COMPARE = {
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
    "=": operator.eq,
    "<>": operator.ne,
}
_PLACES = ("0", "#", "?", "@")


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

    def covers(self, row: int, column: int) -> bool:
        return self.first_row <= row <= self.last_row and self.first_column <= column <= self.last_column


class Untrusted(str):
    """A workbook's cell that cannot be believed, such as a value that is struck through. It is refused if it is used.

    `is_deleted` says that all of it is struck through.
    """

    __slots__ = ("fault", "is_deleted")
    fault: Text
    is_deleted: bool

    @classmethod
    def of(cls, text: str, fault: Text, *, is_deleted: bool = False) -> "Untrusted":
        cell = cls(text)
        cell.fault, cell.is_deleted = fault, is_deleted
        return cell

    @property
    def error(self) -> UnreadableError:
        return UnreadableError(self.fault)


class Formatted(float):
    """A workbook's number that has a number format, which may give it a unit or the zeros of a name."""

    __slots__ = ("format",)
    format: "_Format"

    @classmethod
    def of(cls, value: float, code: str) -> "Formatted":
        cell = cls(value)
        cell.format = _section(value, _sections(code))
        return cell

    def as_shown(self) -> str | None:
        """The number under a format such as 000, 0.00 or "BR-"00. None if the format is another kind, or rounds it."""
        tokens = self.format.tokens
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


class _Format(NamedTuple):
    """One section of a number format. `tokens` are without colours and padding, and `words` are beside the number."""

    tokens: tuple[str, ...]
    condition: tuple[str, float] | None
    words: str
    misleads: bool


def under_format(number: float, code: str) -> Cell:
    """What a workbook's number means under its number format."""
    if code == "General":
        return number
    cell = Formatted.of(number, code)
    shown = cell.format
    if shown.misleads and number:
        text = text_of_cell(number)
        return Untrusted.of(text, fault("table.misleading-format", value=text, format=quote(code)))
    if "%" in shown.tokens or shown.words in ("%", "％"):
        # Excel holds 85 % as 0.85, and the product has noise in its last digits.
        digits = f"{number * 100:.13g}" if "%" in shown.tokens else text_of_cell(number)
        return Numeral.of(f"{digits}%", float(digits), "%")
    return cell


def text_under_format(text: str, code: str) -> str:
    """A number that is stored as text shows a unit only under a format for text, such as @"kN"."""
    if "@" not in code or isinstance(text, Untrusted) or not is_number(text):
        return text
    return text + _sections(code[code.rfind(";") + 1 :])[0].words


def _section(number: float, sections: list[_Format]) -> _Format:
    """Unless they have conditions, the sections are for positive numbers, negative ones, and zero."""
    usual = ((">=", 0.0), ("<", 0.0))
    for section, implied in zip(sections[:-1], usual, strict=False):
        sign, bound = section.condition or implied
        if _COMPARE[sign](number, bound):
            return section
    return sections[-1]


@lru_cache(maxsize=256)
def _sections(code: str) -> list[_Format]:
    sections: list[list[str]] = [[]]
    for token in _FORMAT_TOKEN.findall(code):
        if token == ";":
            sections.append([])
        else:
            sections[-1].append(re.sub(r"^\[\$([^-]+?)(?:-.*)?\]$", r'"\1"', token))  # a unit as a currency
    if len(sections) > 1 and "@" in sections[-1]:  # that one is for text
        sections.pop()
    return [_format(tokens, is_first=not index) for index, tokens in enumerate(sections[:3])]


def _format(given: list[str], *, is_first: bool) -> _Format:
    condition = next(((found[1], float(found[2])) for found in map(_CONDITION.fullmatch, given) if found), None)
    tokens = tuple(token for token in given if not token.startswith(("[", "_", "*")))
    places = [index for index, token in enumerate(tokens) if token in _PLACES or _is_general(token)]
    if not places:  # it shows no number, unless it has only a colour
        return _Format(tokens, condition, "", bool(tokens) or not given)
    inside, rest = tokens[places[0] : places[-1]], tokens[places[-1] + 1 :]
    before, after = ("".join(map(_literal, part)).strip() for part in (tokens[: places[0]], rest))
    misleads = (
        re.search(r"0,+(?![,0])", "".join("0" if token in _PLACES else token[0] for token in tokens))  # thousandths
        or tokens.count("%") > 1
        or any(token != "." and _literal(token) == "." for token in inside)
        or re.match(r"\.?\d|[eE][-+]?\d", after)
        or re.fullmatch(r"[<>≤≥≦≧＜＞]=?|0?\.0+|0\.", before)
        or (is_first and not condition and before in ("-", "−", "▲", "△"))
    )
    if before.endswith("(") and ")" in after:  # a negative number
        before, after = "", after.replace(")", "", 1)
    return _Format(tokens, condition, after.lstrip(". ") or (before if len(before) > 1 else ""), bool(misleads))


def _literal(token: str) -> str:
    return token.strip('"').removeprefix("\\")


def _is_general(token: str) -> bool:
    return token.lower() in ("general", "g/標準")


def too_large(source: Source, limit: Text, line: int = 1) -> InputError:
    """The error for a table that is past a limit, ready to raise."""
    return InputError.at(Location(source.name, line), fault("table.too-large", limit=limit))


# What kind of thing a cell is.


def text_of_cell(cell: Cell) -> str:
    return cell if isinstance(cell, str) else f"{cell:.15g}"


def is_numeric(cell: Cell) -> bool:
    return not isinstance(cell, str) or is_number(cell)


def is_figure(cell: Cell) -> bool:
    """Whether the cell starts with a number, which may have a unit after it."""
    return not isinstance(cell, str) or _FIGURE.match(cell) is not None


def is_timestamp(cell: Cell) -> bool:
    return isinstance(cell, str) and _TIMESTAMP.fullmatch(cell) is not None


def is_worded(cell: Cell) -> bool:
    """Whether the cell holds something other than a number, a date or a time."""
    return cell != "" and not is_numeric(cell) and not is_timestamp(cell)


def is_ditto(text: str) -> bool:
    return VOCABULARY["cell.ditto"].pattern.fullmatch(text) is not None


def is_unit(text: str) -> bool:
    """Whether this is a unit that tables often have, of any dimension."""
    text = normalise(text)
    return text.upper() != "N/A" and (is_everyday(text) or VOCABULARY["unit.other"].pattern.fullmatch(text) is not None)


def is_blank(row: Row) -> bool:
    return row.cells.count("") == len(row.cells)


def filled_texts(row: Row) -> list[str]:
    """What a row says. A merged block says it once."""
    return list(dict.fromkeys(text_of_cell(cell) for cell in row.cells if cell != ""))


def bare(text: str) -> str:
    """Without the brackets around it."""
    plain = normalise(text)
    return plain[1:-1].strip() if plain[:1] + plain[-1:] in ("()", "[]", "【】", "〔〕") else plain


def unbracketed(text: str) -> str:
    """A name without the brackets, of any kind, that set it off."""
    found = _ENCLOSED.fullmatch(plain := normalise(text))
    return found[1] if found else plain


@lru_cache(maxsize=1024, typed=True)
def is_dash(cell: Cell) -> bool:
    return type(cell) is str and normalise(cell) in DASHES


# Headings of columns, and labels of rows.


class Heading(NamedTuple):
    """A column's heading: as typed, without its unit, and the unit."""

    text: str
    name: str
    unit: str

    def matches(self, wanted: str) -> bool:
        return bool(self.text) and fold(wanted) in (fold(self.text), fold(self.name))


@cached_for_words
def heading(text: str) -> Heading:
    plain = normalise(text[:300])
    if brackets := list(BRACKETED.finditer(plain)):
        found = next((each for each in reversed(brackets) if is_unit(each[1])), brackets[-1])
        return Heading(text, (plain[: found.start()] + plain[found.end() :]).strip(), found[1].strip())
    spelt = plain.replace("_per_", "/")
    for parted in re.finditer(r"(?:[ _/,]+(?:in )?)(?=[^ _,]+$)", spelt):
        unit = spelt[parted.end() :]
        is_known = is_everyday(unit) or VOCABULARY["unit.unbracketed"].pattern.fullmatch(unit)
        if parted.start() and is_known and unit not in ("strain", "n"):
            return Heading(text, spelt[: parted.start()], unit)
    return Heading(text, plain, "")


def named(names: Sequence[str]) -> Callable[[Heading], bool]:
    """A test for a column that has one of these usual names."""
    folded = {fold(name) for name in names}
    return lambda each: fold(each.name) in folded or fold(each.text) in folded


def label_of(row: Row) -> str:
    """The first cell, in a form that can be compared with the usual labels."""
    return re.sub("[ー.:#]", "", fold(heading(text_of_cell(row.cell(0))).name))


def has_label(row: Row, term: str) -> bool:
    return VOCABULARY[term].matches(label_of(row))
