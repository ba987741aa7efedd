"""Lines of values as tables that fit the page: what never varies is stated once, and the formulas are listed."""

import math
import re
from collections.abc import Iterator, Sequence
from html import unescape
from typing import NamedTuple

from markupsafe import Markup, escape

from cvcheck.base.display import show, visible
from cvcheck.base.language import Text, localise
from cvcheck.engine.trace import TYPED_DIGITS, Entry, Line, rounded
from cvcheck.formulas.syntax import Node
from cvcheck.formulas.typeset import html_number
from cvcheck.rendering.report.writer import Writer

# Widths are in digits of the table's type, which is 1.24 mm wide on a page of 170 mm.
_PAGE_WIDTH = 137.0
_TIGHT_WIDTH = 149.0
"""In slightly smaller type, which is used only where it saves a second table."""
_GUTTER = 1.3
_WIDEST_TEXT = 24.0
_ROWS_TO_A_NAME = 10
_TAG = re.compile("<[^>]*>")
ABSENT = Markup("–")


class Column(NamedTuple):
    heading: Markup
    cells: list[Markup]
    is_text: bool = False

    @property
    def width(self) -> float:
        """Text wraps if it is long. A number never does."""
        cells = max(map(_width, set(self.cells)))
        words = max(_width(word) for word in re.split(r"<br>| (?![^<]*>)", self.heading))
        heading = min(words * 1.05, _WIDEST_TEXT / 2)
        return max(min(cells, _WIDEST_TEXT) if self.is_text else cells, heading) + _GUTTER


class Grid(NamedTuple):
    """One table. `widths` are percentages."""

    columns: list[Column]
    widths: list[float]
    is_tight: bool = False

    @property
    def rows(self) -> Iterator[tuple[Markup, ...]]:
        return zip(*(column.cells for column in self.columns), strict=True)


class Form(NamedTuple):
    """A formula. `conditions` are given only where the table uses several formulas for one quantity."""

    symbol: Markup
    formula: Markup
    conditions: list[Markup]
    is_condition: bool = False


class Tabulation(NamedTuple):
    constants: list[Markup]
    forms: list[Form]
    grids: list[Grid]
    by_part: Sequence[Grid] = ()
    """The columns that depend only on the name of the load, with a row for each name."""


def _width(cell: str) -> float:
    return sum(map(_character_width, unescape(_TAG.sub("", cell))))


def _character_width(character: str) -> float:
    if ord(character) > 0x2E7F:  # Japanese
        return 2
    if character.isupper() or character in "%mw−×":
        return 1.5
    return 0.6 if character in ". ilt()" else 1


def as_cell(text: Text, language: str) -> Markup:
    return escape(visible(localise(text, language)))


def constant_keys(lines: Sequence[Line]) -> set[Node]:
    """The entries that every line has, with one value. A single line has none."""
    if len(lines) < 2:
        return set()
    return {
        key
        for key, first in lines[0].entries.items()
        if all(key in line.entries and line.entries[key].value == first.value for line in lines)
    }


def keys_by_name(lines: Sequence[Line]) -> set[Node]:
    """The entries that have one value for each name of a part, if many lines share each name."""
    named: dict[str, list[Line]] = {}
    for line in lines:
        named.setdefault(line.part.name if line.part else "", []).append(line)
    if len(lines) < _ROWS_TO_A_NAME * len(named):
        return set()
    return set(lines[0].entries).intersection(*(constant_keys(each) for each in named.values() if len(each) > 1))


def split_by_name(names: Column, values: list[Column]) -> tuple[list[Grid], list[Column]]:
    """A short table of the columns that follow from a name which many rows share, and the columns that are left."""
    distinct = list(dict.fromkeys(names.cells))
    if len(names.cells) < _ROWS_TO_A_NAME * len(distinct):
        return [], values
    following, left = [], []
    for column in values:
        pairs = dict.fromkeys(zip(names.cells, column.cells, strict=True))
        if len(pairs) == len(distinct):
            following.append(column._replace(cells=[cell for _, cell in pairs]))
        else:
            left.append(column)
    return fit([names._replace(cells=distinct)], following) if following else [], left


def fit(keys: list[Column], values: list[Column]) -> list[Grid]:
    """As few tables as hold the columns, of about equal width. Each repeats the `keys`."""
    widths = {id(column): column.width for column in [*keys, *values]}
    is_tight = _PAGE_WIDTH < sum(widths.values()) <= _TIGHT_WIDTH
    room = (_TIGHT_WIDTH if is_tight else _PAGE_WIDTH) - sum(widths[id(column)] for column in keys)
    total = sum(widths[id(column)] for column in values)
    share = total / max(math.ceil(total / room), 1)
    runs: list[list[Column]] = [[]]
    for column in values:
        used = sum(widths[id(each)] for each in runs[-1])
        if runs[-1] and (used >= share or used + widths[id(column)] > room):
            runs.append([])
        runs[-1].append(column)
    grids = []
    for run in runs:
        own = [widths[id(column)] for column in [*keys, *run]]
        grids.append(Grid([*keys, *run], [round(100 * width / sum(own), 2) for width in own], is_tight))
    return grids


class Tabulator:
    """Sets out lines of one kind. `digits` has a number for each line, for all but the entries `stated_once`."""

    def __init__(self, lines: Sequence[Line], digits: Sequence[int], stated_once: set[Node], writer: Writer) -> None:
        self._stated_once = stated_once
        self._lines, self._digits, self._writer = lines, digits, writer
        self._keys = _in_order(lines)
        self._constant = constant_keys(lines)

    def constants(self) -> list[Markup]:
        stated = []
        for key in self._keys:
            if key in self._constant and key.kind != "constant":
                value = self._value(key, self._lines[0].entries[key], TYPED_DIGITS)
                stated.append(
                    Markup("{}&nbsp;=&nbsp;{}{}").format(self.symbol(key), value, self._unit(key, "&nbsp;{}"))
                )
        return stated

    def columns(self) -> list[Column]:
        """A quantity that only takes another's value shares its column."""
        columns: dict[Node, Column] = {}
        for key in self._keys:
            if key in self._constant:
                continue
            entries = [line.entries.get(key) for line in self._lines]
            cells = [
                self._value(key, entry, digits) if entry else ABSENT
                for entry, digits in zip(entries, self._digits, strict=True)
            ]
            heading = self.symbol(key) + self._unit(key, "<br>({})")
            source = next(entry.formula for entry in entries if entry)
            if source in columns and columns[source].cells == cells and self._unit(source) == self._unit(key):
                columns[source] = columns[source]._replace(heading=self.symbol(key) + " = " + columns[source].heading)
            else:
                columns[key] = Column(heading, cells, any(entry and isinstance(entry.value, str) for entry in entries))
        return list(columns.values())

    def forms(self) -> Iterator[Form]:
        for key in self._keys:
            entries = (line.entries[key] for line in self._lines if key in line.entries)
            cases = dict.fromkeys((entry.formula, entry.conditions) for entry in entries if entry.formula)
            varies = len({formula for formula, _ in cases}) > 1
            for formula, conditions in cases if varies else list(cases)[:1]:
                shown = [self._writer.sentence(each) for each in conditions] if varies else []
                is_flag = key.kind == "name" and self._writer.program.namespace.names[key.value].type == "flag"
                yield Form(self.symbol(key), self._writer.sentence(formula), shown, is_flag)

    def symbol(self, key: Node) -> Markup:
        if key.kind == "name" and not (quantity := self._writer.program.quantities[key.value]).symbol:
            return as_cell(quantity.title, self._writer.language)
        return self._writer.formula(key)

    def _unit_of(self, key: Node) -> str:
        return self._writer.program.quantities[key.value].unit if key.kind in ("name", "lookup") else ""

    def _unit(self, key: Node, pattern: str = "{}") -> Markup:
        unit = self._unit_of(key)
        return Markup(pattern).format(unit) if unit else Markup()

    def _value(self, key: Node, entry: Entry, digits: int) -> Markup:
        digits = TYPED_DIGITS if key in self._stated_once else digits
        value = rounded(entry, digits)
        if isinstance(value, bool | str):
            if key.kind == "name":
                return self._writer.value(value, self._writer.program.quantities[key.value])
            return self._writer.formula(Node("constant", value))
        number = value * (100 if self._unit_of(key) == "%" else 1)
        return Markup(html_number(show(number, max(digits, TYPED_DIGITS))))


def _in_order(lines: Sequence[Line]) -> list[Node]:
    """What is given comes first, and then each entry after those that it needs."""
    program = lines[0].joint.program
    ordered: list[Node] = []
    for keys in dict.fromkeys(tuple(line.entries) for line in lines):
        position = 0
        for key in keys:
            if key not in ordered:
                ordered.insert(position, key)
            position = max(position, ordered.index(key) + 1)
    derived = {key for line in lines for key, entry in line.entries.items() if entry.formula or key.kind != "name"}
    declared = list(program.quantities)
    given = [key for key in ordered if key not in derived and program.quantities[key.value].formula is None]
    given.sort(key=lambda key: (program.quantities[key.value].per, declared.index(key.value)))
    return [*given, *(key for key in ordered if key not in given)]
