"""Which column of a spectrum or of fatigue tests has which role, and what its heading says of its stresses.

A column is chosen by its whole name, and only if it has no rival. The words are in `vocabulary.yaml`.
"""

import re
from collections.abc import Sequence
from itertools import pairwise
from typing import Literal, NamedTuple

from cvcheck.plugin import Fields, InputError, Term, fold, quote, say, sentences
from cvcheck.plugin.tables import DataTable, Heading, Rivals, Role, Row, heading, normalise, text_of_cell

from .words import VOCABULARY, fault

StressKind = Literal["range", "amplitude", "maximum"]

STRESS = VOCABULARY["fatigue.stress"]
RATIO = VOCABULARY["fatigue.ratio"]
MEAN = VOCABULARY["fatigue.mean"]
MAXIMUM = VOCABULARY["fatigue.maximum"]
MINIMUM = VOCABULARY["fatigue.minimum"]
FROM = VOCABULARY["fatigue.from"]
TO = VOCABULARY["fatigue.to"]
CYCLES = VOCABULARY["fatigue.cycles"]
PERIOD = VOCABULARY["fatigue.says_period"]
CUMULATIVE = VOCABULARY["fatigue.says_cumulative"]
_EXCEEDANCES = VOCABULARY["fatigue.exceedances"]

STRESS_NAMES = {
    "range": say("stress range"),
    "amplitude": say("stress amplitude"),
    "maximum": say("maximum stress"),
    "minimum": say("minimum stress"),
    "mean": say("mean stress"),
    "from": say("stress at one end of the cycle"),
    "to": say("stress at one end of the cycle"),
}
ALSO_SAY = say("Add --stress-is and --unit, unless the heading of the stresses says what they are and their unit.")
SPECTRUM_ADVICE = say(
    "Head them 'stress range (MPa)' and 'cycles', or name them with 'column' and 'cycles_column'. "
    "A matrix needs a corner such as 'range (MPa) \\ mean (MPa)'."
)


# What a heading says


def is_headed(title: Heading, *terms: Term) -> bool:
    """Whether the whole name in a heading is a word for one of the terms."""
    return any(term.matches(title.name) for term in terms)


def mentions(text: str, *terms: Term) -> bool:
    """Whether a word for one of the terms stands anywhere in a heading or a title."""
    words = words_of(text)
    return any(term.whole_words.search(words) for term in terms)


def words_of(text: str) -> str:
    """A heading in lower case, with its words parted by spaces, whether it was stress_range or StressRange."""
    return re.sub(r"(?<=[a-z])(?=[A-Z][a-z])|_", " ", normalise(text)).casefold()


def size_named(title: Heading) -> Literal["range", "amplitude"] | None:
    """What a heading says that its stresses are, if it says one thing."""

    def says(term: Term) -> bool:
        return term.occurs_in(title.text) or term.occurs_in(title.name) or mentions(title.text, term)

    is_halved = says(VOCABULARY["fatigue.says_half"])
    if says(VOCABULARY["fatigue.says_peak_to_peak"]):
        return None if is_halved else "range"
    amplitude = says(VOCABULARY["fatigue.says_amplitude"])
    ranged = says(VOCABULARY["fatigue.says_range"]) and not is_halved
    if amplitude == ranged:
        return None
    return "amplitude" if amplitude else "range"


def is_amplitude(table: DataTable, column: int, stated: str | None) -> bool:
    """Whether a spectrum's stresses are amplitudes. A heading that could mean either gets a question, not a guess."""
    title, headed, here = table.title(column), size_named(table.headings[column]), table.at(None, column)
    if headed and stated and headed != stated:
        cause = fault("fatigue.range-or-amplitude-conflict", column=title, headed=headed, stated=stated)
        raise InputError.at(here, cause)
    if not headed and not stated:
        raise InputError.at(here, fault("fatigue.range-or-amplitude", column=title))
    return (headed or stated) == "amplitude"


def stress_kind(table: DataTable, column: int, stated: StressKind | None) -> StressKind:
    """What the stresses of tests are. Their heading and the user must not disagree, and one of them must say."""
    title, here = table.headings[column], table.at(None, column)
    is_maximum = is_headed(title, MAXIMUM) or mentions(title.text, VOCABULARY["fatigue.says_maximum"])
    headed: StressKind | None = size_named(title) or ("maximum" if is_maximum else None)
    if headed is None and is_headed(title, MINIMUM, MEAN):
        raise InputError.at(here, fault("fit.stress-not-usable", column=quote(title.text)))
    if headed and stated and headed != stated:
        cause = fault(
            "fit.stress-kind-conflict",
            column=quote(title.text),
            headed=STRESS_NAMES[headed],
            stated=STRESS_NAMES[stated],
            kind=headed,
        )
        raise InputError.at(here, cause)
    if kind := headed or stated:
        return kind
    raise InputError.at(here, fault("fit.stress-kind-unknown", column=quote(title.text)))


def note_doubling(table: DataTable, column: int) -> None:
    file, title = table.name, table.headings[column].text
    table.note(
        say("{file}: the column '{column}' is an amplitude, and is doubled to give the range.", file=file, column=title)
    )


# The columns of a spectrum


class Pair(NamedTuple):
    """Two columns of stress. If `ordered`, they are headed as the minimum and the maximum."""

    first: int
    second: int
    ordered: bool


class SpectrumColumns(NamedTuple):
    """There is a size or a pair, or both."""

    size: int | None
    pair: Pair | None
    ratio: int | None
    mean: int | None


def choose_stresses(table: DataTable, spectrum: Fields) -> SpectrumColumns:
    def choose(term: Term, key: str) -> int | None:
        return table.column_for(term, spectrum.get(key), _settled_by(table, key))

    if "mean_column" in spectrum and "ratio_column" in spectrum:
        raise table.error(fault("spectrum.ratio-and-mean", file=table.name))
    size = choose(STRESS, "column")
    ratio = None if "mean_column" in spectrum else choose(RATIO, "ratio_column")
    mean = None if "ratio_column" in spectrum else choose(MEAN, "mean_column")
    pair = _pair(table, size)
    if size is None and pair is None:
        raise table.error(fault("spectrum.no-stress-column", file=table.name), SPECTRUM_ADVICE)
    if size is not None and ratio is not None and mean is not None:
        raise table.error(fault("spectrum.ratio-and-mean", file=table.name))
    if size is not None and ratio is None and mean is None:
        peaks = [each for each in table.columns_for(MAXIMUM) if each != size]
        if peaks and (pair is None or "column" in spectrum):
            raise table.error(fault("spectrum.peak-unused", column=table.title(peaks[0]), file=table.name))
    return SpectrumColumns(size, None if "column" in spectrum else pair, ratio, mean)


def _pair(table: DataTable, size: int | None) -> Pair | None:
    for first, second, ordered in ((MINIMUM, MAXIMUM, True), (FROM, TO, False)):
        firsts, seconds = table.columns_for(first), table.columns_for(second)
        if firsts and seconds and (size is None or len(firsts) == len(seconds) == 1):
            for found in (firsts, seconds):
                table.only(found, _settled_by(table, "ignore"))
            return Pair(firsts[0], seconds[0], ordered)
    return None


def choose_counts(table: DataTable, spectrum: Fields, rows: Sequence[Row]) -> int | None:
    """The column of counts, if one is headed as such. A column that numbers the rows is not chosen."""
    if "cycles_column" in spectrum:
        return table.column(spectrum["cycles_column"])
    preferred = [_EXCEEDANCES] if spectrum.get("cumulative") else []
    roles: list[Role] = [*preferred, CYCLES, _is_rarer_count, _EXCEEDANCES]
    row_numbers = []
    for role in roles:
        found = []
        for column in table.columns_for(role):
            fewest = 2 if is_headed(table.headings[column], VOCABULARY["fatigue.cycles_or_number"]) else 3
            if numbers_the_rows(table, rows, column, fewest=fewest):
                row_numbers.append(column)
            else:
                found.append(column)
        if found:
            return table.only(found, _settled_by(table, "cycles_column"))
    if row_numbers:
        first, others = row_numbers[0], [each for each in table.unused() if each not in row_numbers]
        titles = _titles(table, others or [first])
        cause = fault("spectrum.counts-number-the-rows", column=table.title(first), columns=titles)
        raise InputError.at(table.at(None, first), cause)
    return None


def may_be_counts(title: Heading) -> bool:
    return is_headed(title, CYCLES, _EXCEEDANCES) or _is_rarer_count(title)


def _is_rarer_count(title: Heading) -> bool:
    without_period = heading(PERIOD.pattern.sub("", words_of(title.name)))
    return is_headed(without_period, CYCLES, VOCABULARY["fatigue.occurrences"])


def numbers_the_rows(table: DataTable, rows: Sequence[Row], column: int, *, fewest: int) -> bool:
    """Whether a column runs 1, 2, 3…, in the chosen rows or the whole table. A run of three may start anywhere."""
    for candidates in (rows, table.sample):
        texts = [text_of_cell(row.cell(column)) for row in candidates]
        whole = [int(found[1]) for text in texts if (found := re.fullmatch(r"(\d{1,9})(?:\.0?)?", text))]
        if len(whole) < max(fewest, len(rows)) or (len(whole) < 3 and whole[0] > 1):
            continue
        if all(after == before + 1 for before, after in pairwise(whole)):
            return True
    return False


def _settled_by(table: DataTable, key: str) -> Rivals:
    return lambda found: fault("spectrum.rival-columns", columns=_titles(table, found), key=key)


def _titles(table: DataTable, columns: Sequence[int]) -> str:
    return ", ".join(map(table.title, columns[:8]))


# The columns of fatigue tests


class Series:
    """The columns of one series of tests. Among several under like headings, it is that of the stress column."""

    def __init__(self, table: DataTable) -> None:
        self._table = table
        self._count, self._index = 1, 0

    def find_stress(self, name: str | None, stress_is: StressKind | None) -> int:
        """The stress column, which chooses the series. Until one is chosen, the first stands for them all."""
        usual = (MAXIMUM, STRESS) if stress_is == "maximum" else (STRESS, MAXIMUM)
        try:
            if (stress := self.choose(name, "--stress-column", *usual)) is None:
                raise self._table.error(fault("fit.no-stress-column", file=self._table.name))
        except InputError as error:
            self._count = max((len(self._twins(column)) for column in self.columns_for(CYCLES)), default=1)
            raise InputError(
                *(each._replace(remedy=sentences(each.advice, ALSO_SAY)) for each in error.problems)
            ) from None
        twins = self._twins(stress)
        self._count, self._index = len(twins), twins.index(stress)
        return stress

    @property
    def has_neighbours(self) -> bool:
        return self._count > 1

    def has(self, column: int) -> bool:
        """False for a column of another series."""
        return not self.has_neighbours or column in self._own(self._twins(column))

    def choose(self, name: str | None, flag: str, *usual: Role) -> int | None:
        """The column that the user named with the flag, or else the only one for the first role that has any."""
        if name:
            return self._named(name, flag)
        for role in usual:
            if found := self.columns_for(role):
                return self.only(found, flag)
        return None

    def cycles(self, name: str | None) -> int:
        table = self._table
        found = [self._named(name, "--cycles-column")] if name else self.columns_for(CYCLES)
        lives = [column for column in found if not _counts_in_ones(table, column)]
        if not lives and not name:
            lives = self.columns_for(is_log_cycles)
        if lives:
            return self.only(lives, "--cycles-column")
        if not found:
            raise table.error(fault("fit.no-cycles-column", file=table.name))
        raise InputError.at(table.at(None, found[0]), fault("fit.row-numbers", column=table.title(found[0])))

    def columns_for(self, role: Role) -> list[int]:
        return self._own(self._table.columns_for(role))

    def only(self, found: Sequence[int], flag: str) -> int:
        """The one column of those found. Several are an error, which says that the flag settles it."""
        listed = ", ".join(f"{column + 1} {self._table.title(column)}" for column in found[:10])
        self._table.only(found, lambda _: fault("fit.rival-columns", columns=listed, flag=flag))
        return found[0]

    def _twins(self, column: int) -> list[int]:
        headings = self._table.headings
        return [index for index, each in enumerate(headings) if each.text == headings[column].text]

    def _own(self, found: list[int]) -> list[int]:
        alike = len({self._table.headings[column].text for column in found}) == 1
        return [found[self._index]] if alike and len(found) == self._count else found

    def _named(self, name: str, flag: str) -> int:
        headings = self._table.headings
        exact = [index for index, each in enumerate(headings) if fold(each.text) == fold(name)]
        if found := exact or [index for index, each in enumerate(headings) if each.matches(name)]:
            return self.only(self._own(found), flag)
        if is_position(name) and int(name) <= len(headings):
            return int(name) - 1
        return self._table.column(name)  # it says that there is none, and which names are near


def is_position(name: str) -> bool:
    return re.fullmatch("[1-9][0-9]{0,3}", name) is not None


def is_log_cycles(title: Heading) -> bool:
    return VOCABULARY["fatigue.log_cycles"].matches(title.text)


def _counts_in_ones(table: DataTable, column: int) -> bool:
    """Whether a column counts up in ones, perhaps with some gaps and fresh starts, or in another order.

    Lives never do. The counts of a spectrum may, so `numbers_the_rows` asks for more.
    """
    cells = (text_of_cell(row.cell(column)) for row in table.sample)
    numbers = [int(cell) for cell in cells if re.fullmatch("[0-9]{1,9}", cell)]
    distinct = sorted(set(numbers))
    ones = sum(later - earlier == 1 for earlier, later in pairwise(distinct))
    return len(distinct) >= 3 and ones >= 0.7 * (len(distinct) - 1)
