"""Which columns of a table of fatigue tests hold the stress and the cycles, and what their numbers mean."""

import re
from collections.abc import Callable, Sequence
from itertools import pairwise
from typing import Literal

from cvcheck.plugin import InputError, Text, fold, quote, say, show
from cvcheck.plugin.tables import DataTable, Heading, Row, normalise, text_of_cell

from .columns import is_cycles, is_greatest, is_least, is_mean, is_stress, size_named, words_of
from .words import fault

StressKind = Literal["range", "amplitude", "maximum"]
HeadingTest = Callable[[Heading], bool]

_MAXIMUM = re.compile(
    r"(?<![a-z])(?:s|sigma|stress)?(?:max|maximum|maximal|peak|upper)(?![a-z])|最大|上限|oberspannung"
)
_LOGARITHM = re.compile(r"(?<![a-z])(?:log|lg)(?:10)?(?:nf?)?(?![a-z])|対数")
_MULTIPLE = re.compile(r"(?<![a-z])(?:[km] ?cyc|kilo|mega|thousand|million|mio|tausend)|[千万]")
_OPEN_ENDED = ">＞≥≧"
_LEAST_LIFE = 100
"""Lives that are all shorter than this, or that are shorter and have fractions, are not numbers of cycles."""


def _plain(heading: Heading) -> str:
    return normalise(heading.text).lower()


def is_position(name: str) -> bool:
    return re.fullmatch("[1-9][0-9]{0,3}", name) is not None


def is_log_cycles(heading: Heading) -> bool:
    return re.fullmatch(r"(log|lg)(10)?\(?(nf?|cycles|life)\)?", fold(heading.text)) is not None


def is_life(heading: Heading) -> bool:
    return is_cycles(heading) or is_log_cycles(heading)


class Chooser:
    """Chooses columns. Where series stand side by side under the same headings, it follows the stress column's."""

    def __init__(self, table: DataTable, stress_name: str | None, stress_is: StressKind | None) -> None:
        self._table = table
        self._series_count, self._series = 1, 0
        usual = [is_stress, is_greatest]
        if stress_is == "maximum":
            usual.reverse()
        stress = self.choose(stress_name, "--stress-column", *usual)
        if stress is None:
            raise table.error(fault("fit.no-stress-column", file=table.name))
        self.stress = stress
        self._twins = self._fitting(lambda each: each.text == table.headings[stress].text)
        self._series_count, self._series = len(self._twins), self._twins.index(stress)

    @property
    def side_by_side(self) -> bool:
        return self._series_count > 1

    def is_of_another_series(self, column: int) -> bool:
        same = self._fitting(lambda each: each.text == self._table.headings[column].text)
        return self.side_by_side and column not in self._own(same)

    def choose(self, name: str | None, flag: str, *usual: HeadingTest) -> int | None:
        """The column that the user named, or else the only one that passes the first test that any passes."""
        if name:
            return self._named(name, flag)
        for test in usual:
            if found := self.candidates(test):
                return self.only(found, flag)
        return None

    def cycles(self, name: str | None) -> int:
        table = self._table
        found = [self._named(name, "--cycles-column")] if name else self.candidates(is_cycles)
        lives = [column for column in found if not _numbers_the_rows(table, column)]
        if not lives and not name:
            lives = self.candidates(is_log_cycles)
        if lives:
            return self.only(lives, "--cycles-column")
        remedy = say("Name the column of cycles with --cycles-column.")
        if not found:
            raise table.error(fault("fit.no-cycles-column", file=table.name), remedy)
        cause = fault("fit.row-numbers", column=quote(table.headings[found[0]].text))
        raise InputError.at(table.at(None, found[0]), cause, remedy)

    def candidates(self, test: HeadingTest) -> list[int]:
        ignored = {self._table.column(name) for name in self._table.request.ignore}
        return [column for column in self._own(self._fitting(test)) if column not in ignored]

    def only(self, found: Sequence[int], flag: str) -> int:
        if len(found) == 1:
            return found[0]
        listed = ", ".join(f"{column + 1} {quote(self._table.headings[column].text)}" for column in found[:10])
        raise InputError.at(self._table.at(None, found[1]), fault("fit.rival-columns", columns=listed, flag=flag))

    def _fitting(self, test: HeadingTest) -> list[int]:
        return [column for column, each in enumerate(self._table.headings) if test(each)]

    def _own(self, found: list[int]) -> list[int]:
        alike = len({self._table.headings[column].text for column in found}) == 1
        return [found[self._series]] if alike and len(found) == self._series_count else found

    def _named(self, name: str, flag: str) -> int:
        found = self._fitting(lambda each: fold(each.text) == fold(name))
        if found := found or self._fitting(lambda each: each.matches(name)):
            return self.only(self._own(found), flag)
        if is_position(name) and int(name) <= len(self._table.headings):
            return int(name) - 1
        return self._table.column(name)  # it says that there is none, and which names are near


def _numbers_the_rows(table: DataTable, column: int) -> bool:
    """Whether a column counts up in ones, perhaps with some gaps and fresh starts, or in another order."""
    cells = (text_of_cell(row.cell(column)) for row in table.sample)
    numbers = [int(cell) for cell in cells if re.fullmatch("[0-9]{1,9}", cell)]
    distinct = sorted(set(numbers))
    ones = sum(later - earlier == 1 for earlier, later in pairwise(distinct))
    return len(distinct) >= 3 and ones >= 0.7 * (len(distinct) - 1)


def stress_kind(table: DataTable, column: int, stated: StressKind | None) -> StressKind:
    """What the stress column holds. Its heading and the user must not disagree, and one of them must say."""
    heading = table.headings[column]
    headed = _headed_kind(heading)
    if headed is None and (is_least(heading) or is_mean(heading)):
        raise InputError.at(table.at(None, column), fault("fit.stress-not-usable", column=quote(heading.text)))
    if headed and stated and headed != stated:
        cause = fault(
            "fit.stress-kind-conflict",
            column=quote(heading.text),
            headed=kind_name(headed),
            stated=kind_name(stated),
            kind=headed,
        )
        raise InputError.at(table.at(None, column), cause)
    if kind := headed or stated:
        return kind
    raise InputError.at(table.at(None, column), fault("fit.stress-kind-unknown", column=quote(heading.text)))


def _headed_kind(heading: Heading) -> StressKind | None:
    if size := size_named(heading):
        return size
    return "maximum" if is_greatest(heading) or _MAXIMUM.search(words_of(heading.text)) else None


def kind_name(kind: StressKind) -> Text:
    return {"range": say("stress range"), "amplitude": say("stress amplitude"), "maximum": say("maximum stress")}[kind]


def is_open_ended(row: Row, column: int) -> bool:
    """Whether the cycles are written like '>1e7', which marks a run-out."""
    return text_of_cell(row.cell(column)).startswith(tuple(_OPEN_ENDED))


def read_lives(table: DataTable, rows: Sequence[Row], column: int) -> list[float]:
    """The cycles of each row, as plain numbers of cycles."""
    bare = [_without_sign(row, column) for row in rows]
    heading = table.headings[column]
    title, here = quote(heading.text), table.at(None, column)
    remedy = say("Give plain numbers of cycles, or head the column like 'cycles (×10^3)' or 'log N'.")
    if is_log_cycles(heading) or _LOGARITHM.search(_plain(heading)):
        logarithms = table.numbers(bare, column)
        if max(logarithms) > 10:
            raise InputError.at(here, fault("fit.not-logarithms", column=title, value=show(max(logarithms))), remedy)
        table.note(say("The column {column} is read as log N to base 10.", column=title))
        return [10**each for each in logarithms]
    lives = table.counts(bare, column)
    unscaled = _MULTIPLE.search(_plain(heading)) and lives == table.numbers(bare, column, whole=True)
    fractions = any(0 < life < _LEAST_LIFE and abs(life - round(life)) > 1e-6 for life in lives)
    if unscaled or fractions or 0 < max(lives) < _LEAST_LIFE:
        cause = fault("fit.not-cycles", column=title, least=show(min(lives)), most=show(max(lives)))
        raise InputError.at(here, cause, remedy)
    return lives


def _without_sign(row: Row, column: int) -> Row:
    if not is_open_ended(row, column):
        return row
    cells = list(row.cells)
    cells[column] = text_of_cell(cells[column]).lstrip(_OPEN_ENDED + " ")
    return row._replace(cells=cells)
