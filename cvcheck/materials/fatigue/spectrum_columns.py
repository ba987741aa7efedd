"""The columns of a spectrum: which is which, and what its counts and classes stand for."""

import math
import re
from collections.abc import Callable, Sequence
from itertools import pairwise, takewhile
from typing import NamedTuple

import numpy as np

from cvcheck.plugin import (
    Fields,
    InputError,
    Location,
    Text,
    UnreadableError,
    fold,
    quote,
    read_number,
    say,
    show,
)
from cvcheck.plugin.tables import (
    DataTable,
    Heading,
    RawCell,
    Row,
    find_multipliers,
    heading,
    multipliers_above,
    normalise,
    text_of_cell,
)

from .columns import is_cycles, is_greatest, is_least, is_mean, is_ratio, is_stress, matching, words_of
from .cycles import Array, Blocks, ranges_of
from .words import fault

# What a spectrum's counts stand for: cycles, cycles in a period, shares or exceedances.

EXCEEDANCE = r"exceed|\bcum(?:ul\w*)?\b|累積|累計|超過|summenh|überschreit"
SHARE = r"%|percent|\b(?:share|fraction|proportion|probability|relative|anteil)\b|割合|比率|確率|相対"
_PERIOD = r"(?:years?|yr|a|annum|months?|weeks?|days?|d|hours?|hr?|blocks?|voyages?|trips?|pass|flights?|km|jahr|tag)"
_PERIOD_JA = "(?:[年月週日]|時間|航海|ブロック)"
RATE = (
    rf"(?:\bper |\bpro |/ ?){_PERIOD}\b|\b(?:annual|yearly|monthly|weekly|daily|hourly)|\bp\.a\."
    rf"|[/毎]{_PERIOD_JA}|{_PERIOD_JA}(?:あたり|当た?り|毎)|(?<!\d)年間|(?<!\d)1年間"
)
_ROUNDING = 0.02
"""How far rounded shares may be from their whole."""
LEAST_TOTAL = 1000
"""From this many `repeats` on, they may be meant as the total of which the counts are shares."""


class Meaning(NamedTuple):
    """What the specification says about the counts."""

    cumulative: bool | None
    total_cycles: float | None
    repeats: float | None

    @property
    def repeated(self) -> bool:
        return self.repeats is not None

    @property
    def repeats_may_be_total(self) -> bool:
        return (self.repeats or 1) >= LEAST_TOTAL


def read_counts(table: DataTable, rows: Sequence[Row], column: int, meaning: Meaning) -> Array:
    """The column as it is written, once its heading is known to agree with the specification."""
    title, unit = table.headings[column].text, table.stated_unit(column)
    words = words_of(f"{title} {unit}")
    if meaning.cumulative is None and re.search(EXCEEDANCE, words):
        raise InputError.at(table.at(None, column), fault("spectrum.may-be-cumulative", column=quote(title)))
    if not meaning.repeated and re.search(RATE, words):
        raise InputError.at(table.at(None, column), fault("spectrum.counts-per-period", column=quote(title)))
    if in_percent(table, rows, column):
        return np.array(table.numbers(rows, column, percent=True))
    if re.fullmatch(rf"(?:cycles|counts?|n|1|回)? ?(?:{RATE})", words_of(unit)):
        refuse_multipliers_above(table, counts_are_scaled=False)
        if find_multipliers(title):
            return np.array(table.counts(rows, column))  # it refuses what it cannot apply
        return np.array(table.numbers(rows, column, whole=True))
    return np.array(table.counts(rows, column))


def in_percent(table: DataTable, rows: Sequence[Row], column: int) -> bool:
    texts = [table.headings[column].text, table.stated_unit(column), *(str(row.cell(column)) for row in rows)]
    return any(re.search("[%％]|(?i:percent)", text) for text in texts)


def refuse_multipliers_above(table: DataTable, *, counts_are_scaled: bool) -> None:
    """Refuse a multiplier in the lines above the table that is not going to be applied."""
    for found in multipliers_above(table.layout):
        if not (counts_are_scaled and found.subject == "counts"):
            raise table.error(fault("spectrum.multiplier-above", line=quote(found.line)))


def doubt_the_titles(table: DataTable, meaning: Meaning, *, is_matrix: bool) -> None:
    """A title such as 'Cycles per year' or 'Cumulative spectrum' says as much as a heading does."""
    for row in takewhile(lambda each: each.number < table.layout.header, table.grid.rows()):
        line = " ".join(str(cell) for cell in row.cells).strip()
        if not meaning.repeated and re.search(RATE, words_of(line)):
            table.warn(fault("spectrum.period-above", line=quote(line)), location=table.at(row.number))
        of_damage = re.search("damage|損傷|被害", words_of(line))
        if meaning.cumulative is None and not (is_matrix or of_damage) and re.search(EXCEEDANCE, words_of(line)):
            table.warn(fault("spectrum.cumulative-above", line=quote(line)), location=table.at(row.number))


def sums_to(counts: Array, whole: float) -> bool:
    return math.isclose(counts.sum(), whole, rel_tol=_ROUNDING)


def resolve_shares(table: DataTable, counts: Array, meaning: Meaning, *, percent: bool, title: str) -> Array:
    """The counts as cycles. `percent` says that they are marked %, and `title` is their heading."""
    total = float(counts.sum())
    whole = next((each for each in ((100,) if percent else (1, 100)) if sums_to(counts, each)), None)
    if meaning.total_cycles is not None and whole is not None:
        divisor = min(total, whole)  # rounding must lose no cycles
        table.note(
            say(
                "{file}: the counts are shares. Each is divided by {whole} and multiplied by {total} cycles.",
                file=table.name,
                whole=show(divisor, 8),
                total=show(meaning.total_cycles, 8),
            )
        )
        return counts / divisor * meaning.total_cycles
    headed_as_shares = percent or re.search(SHARE, words_of(title)) is not None
    if meaning.total_cycles is not None or (percent and whole is None):
        raise table.error(fault("spectrum.not-shares", file=table.name, total=show(total, 6)))
    fractional = bool((counts % 1).any())
    surely = headed_as_shares or (fractional and total <= 1 + _ROUNDING)
    loosely_headed = re.search("freq|頻度|häufigkeit", words_of(title)) is not None
    perhaps = (
        whole == 100
        and len(counts) > 1
        and (bool((counts % 0.5).any()) or (total == 100 and (not meaning.repeated or loosely_headed)))
    )
    if total and (surely or perhaps):
        cause = fault("spectrum.shares", file=table.name, total=show(total, 6))
        remedy = say("Give the spectrum the number of cycles that they share, as in 'total_cycles: 1e8'.")
        if surely and (percent or not meaning.repeats_may_be_total):
            raise table.error(cause, remedy)
        table.warn(cause, remedy)
    return counts


def from_exceedances(table: DataTable, blocks: Blocks, rows: Sequence[Row], column: int, *, binned: bool) -> Array:
    """The cycles of each row. Those between two stresses are given to the greater; a bin keeps its own."""
    if not _has_one_level(blocks):
        raise table.error(fault("spectrum.cumulative-levels"))
    order = np.lexsort((-blocks["cycles"], ranges_of(blocks)))
    exceeding = blocks["cycles"][order]
    steps = exceeding - np.append(exceeding[1:], 0)
    if (steps < 0).any():
        number = rows[order[int((steps < 0).argmax()) + 1]].number
        raise InputError.at(table.at(number, column), fault("spectrum.not-cumulative", row=number))
    counts = np.zeros(len(order))
    if binned:
        counts[order] = steps
        table.note(say("{file}: the counts are exceedances. Each bin has its count less the next.", file=table.name))
    else:
        counts[order[1:]] = steps[:-1]
        counts[order[-1]] += exceeding[-1]
        table.note(
            say(
                "{file}: the counts are exceedances. The cycles between two stresses are taken at the greater, "
                "and those that reach the greatest stress are taken at it.",
                file=table.name,
            )
        )
    return counts


def _has_one_level(blocks: Blocks) -> bool:
    if "stress_max" in blocks:
        greatest, least = blocks["stress_max"], blocks["stress_min"]
        top = int((greatest - least).argmax())
        same_mean = np.allclose(greatest + least, greatest[top] + least[top])
        return same_mean or np.allclose(least * greatest[top], greatest * least[top], rtol=0.01)
    return all(np.ptp(blocks[key]) == 0 for key in ("stress_ratio", "mean_stress") if key in blocks)


# Which column of a spectrum is which. A column is chosen by its whole name, and only if it has no rival.

_OF_STRESS = r"(stress|応力)?(range|amplitude|範囲|振幅)?"
is_from = matching(rf"{_OF_STRESS}(from|von|lower(edge|bound|limit)?|下限値?|始点|開始値?){_OF_STRESS}")
is_to = matching(rf"{_OF_STRESS}(to|bis|nach|upper(edge|bound|limit)?|上限値?|終点|終了値?){_OF_STRESS}")
_is_other_count = matching(
    r"(numberof|no\.?of)?occurr?ences?|(発生|出現)(回数|頻度)|度数|häufigkeit|anzahl|(k|kilo|mega)cycles"
    r"|share|fraction|proportion|probability|percent(age)?|relativefrequency|割合|相対(頻度|度数)|(発生)?確率"
)
_is_exceedance = matching(
    r"(numberof|no\.?of)?(cycles?)?(exceed[ae]nces?|exceeding|exceeded|cumulative|cumulated|cum\.?|累積|累計|超過)"
    r"(numberof)?(cycles?|counts?|n|frequency|probability|occurrences|回数|頻度|度数|確率|繰り?返し?(回)?数)?|summenhäufigkeit"
)
_is_bare_letter = matching("ni?")


class Pair(NamedTuple):
    """Two columns of stress. If `ordered`, they are headed as the minimum and the maximum."""

    first: int
    second: int
    ordered: bool


class StressColumns(NamedTuple):
    """There is a size or a pair, or both."""

    size: int | None
    pair: Pair | None
    ratio: int | None
    mean: int | None


def advice() -> Text:
    return say(
        "Head them 'stress range (MPa)' and 'cycles', or name them with 'column' and 'cycles_column'. "
        "A matrix needs a corner such as 'range (MPa) \\ mean (MPa)'."
    )


def may_be_counts(title: Heading) -> bool:
    return is_cycles(title) or _is_rarer_count(title) or _is_exceedance(title)


def _is_rarer_count(title: Heading) -> bool:
    without_period = heading(re.sub(RATE, "", words_of(title.name)))
    return _is_other_count(without_period) or is_cycles(without_period)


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


def choose_stresses(table: DataTable, spectrum: Fields) -> StressColumns:
    if "mean_column" in spectrum and "ratio_column" in spectrum:
        raise _two_levels(table)
    size = _choose(table, spectrum, "column", is_stress)
    ratio = None if "mean_column" in spectrum else _choose(table, spectrum, "ratio_column", is_ratio)
    mean = None if "ratio_column" in spectrum else _choose(table, spectrum, "mean_column", is_mean)
    pair = _pair(table, size)
    if size is None and pair is None:
        raise table.error(fault("spectrum.no-stress-column", file=table.name), advice())
    if size is not None and ratio is not None and mean is not None:
        raise _two_levels(table)
    if size is not None and ratio is None and mean is None:
        peaks = [each for each in _candidates(table, is_greatest) if each != size]
        if peaks and (pair is None or "column" in spectrum):
            title = quote(table.headings[peaks[0]].text)
            raise table.error(fault("spectrum.peak-unused", column=title, file=table.name))
    return StressColumns(size, None if "column" in spectrum else pair, ratio, mean)


def choose_counts(table: DataTable, spectrum: Fields, rows: Sequence[Row]) -> int | None:
    """The column of counts, if one is headed as such. A column that numbers the rows is not chosen."""
    if "cycles_column" in spectrum:
        return table.column(spectrum["cycles_column"])
    preferred = [_is_exceedance] if spectrum.get("cumulative") else []
    row_numbers = []
    for test in (*preferred, is_cycles, _is_rarer_count, _is_exceedance):
        found = []
        for column in _candidates(table, test):
            fewest = 2 if _is_bare_letter(table.headings[column]) else 3
            if numbers_the_rows(table, rows, column, fewest=fewest):
                row_numbers.append(column)
            else:
                found.append(column)
        if found:
            return _only(table, found, "cycles_column")
    if row_numbers:
        others = [each for each in table.unused() if each not in row_numbers] or row_numbers[:1]
        cause = fault(
            "spectrum.counts-number-the-rows",
            column=quote(table.headings[row_numbers[0]].text),
            columns=_titles(table, others),
        )
        raise InputError.at(table.at(None, row_numbers[0]), cause)
    return None


def says_exceedance(title: Heading) -> bool:
    return re.search(EXCEEDANCE, words_of(title.text)) is not None


def _pair(table: DataTable, size: int | None) -> Pair | None:
    for first, second, ordered in ((is_least, is_greatest, True), (is_from, is_to, False)):
        firsts, seconds = _candidates(table, first), _candidates(table, second)
        if firsts and seconds and (size is None or len(firsts) == len(seconds) == 1):
            return Pair(_only(table, firsts, "ignore"), _only(table, seconds, "ignore"), ordered)
    return None


def _candidates(table: DataTable, test: Callable[[Heading], bool]) -> list[int]:
    return [
        index
        for index, each in enumerate(table.headings)
        if index not in table.ignored and fold(each.text) and test(each)
    ]


def _choose(table: DataTable, spectrum: Fields, key: str, test: Callable[[Heading], bool]) -> int | None:
    if key in spectrum:
        return table.column(spectrum[key])
    found = _candidates(table, test)
    return _only(table, found, key) if found else None


def _only(table: DataTable, found: Sequence[int], key: str) -> int:
    if len(found) > 1:
        cause = fault("spectrum.rival-columns", columns=_titles(table, found), key=key)
        raise InputError.at(table.at(None, found[1]), cause)
    return found[0]


def _titles(table: DataTable, found: Sequence[int]) -> str:
    return ", ".join(quote(table.headings[index].text) for index in found[:8])


def _two_levels(table: DataTable) -> InputError:
    return table.error(fault("spectrum.ratio-and-mean", file=table.name))


# Classes of stress, such as 20-40, in a spectrum or a matrix.

_EDGE = r"[-+]?\d+(?:[.,]\d+)*"
_BIN = re.compile(rf"[\[(]?({_EDGE}) ?(?:[-–—~〜]|\.{{2,3}}|to|bis) ?({_EDGE})[\])]?")


class Edges(NamedTuple):
    """The edges of each class. They are equal where one stress is given."""

    lower: Array
    upper: Array

    @property
    def binned(self) -> bool:
        return bool((self.lower != self.upper).any())

    def times(self, size: float) -> "Edges":
        return Edges(self.lower * size, self.upper * size)

    def worst_mean(self) -> Array:
        """The upper edge; in compression the lower, which gives the greater peak stress."""
        return np.where(self.upper > 0, self.upper, self.lower)


def is_bin(cell: RawCell) -> bool:
    return isinstance(cell, str) and _BIN.fullmatch(normalise(cell)) is not None


def read_class(table: DataTable, text: str, place: Location) -> list[float]:
    """The two edges of a bin, or the one stress that is written."""
    found = _BIN.fullmatch(normalise(text))
    try:
        return [read_number(each, table.request.decimal) for each in (found.groups() if found else [text])]
    except UnreadableError:
        raise InputError.at(place, fault("spectrum.class-unreadable", text=quote(text))) from None


def edges_of(classes: Sequence[Sequence[float]]) -> Edges:
    return Edges(np.array([min(each) for each in classes]), np.array([max(each) for each in classes]))


def read_edges(table: DataTable, rows: Sequence[Row], column: int) -> Edges:
    """A column of stresses, any of which may be a bin."""
    plain = iter(table.numbers([row for row in rows if not is_bin(row.cell(column))], column))
    return edges_of(
        [
            read_class(table, str(row.cell(column)), table.at(row.number, column))
            if is_bin(row.cell(column))
            else [next(plain)]
            for row in rows
        ]
    )


def note_safe_edges(table: DataTable) -> None:
    table.note(
        say(
            "{file}: each bin is taken at its safe edge: the greatest range, and the greatest mean "
            "(the least, if it is compressive).",
            file=table.name,
        )
    )


def look_like_bins(first: Array, second: Array) -> bool:
    """Whether pairs of stresses lie side by side, as bins of ranges do. The cycles of a real load overlap."""
    pairs = np.unique(np.sort(np.column_stack([first, second]), axis=1), axis=0)
    lower, upper = pairs.T
    if len(pairs) < 2 or lower.min() < 0:
        return False
    gaps, widths = lower[1:] - upper[:-1], upper - lower
    touching = np.abs(gaps) <= 0.11 * widths[:-1]  # 0-9 and 10-19 touch too, to within their last digit
    touching |= gaps == 1
    evenly_apart = len(pairs) > 2 and (gaps >= 0).all() and np.allclose(widths, widths[0])
    return bool(touching.mean() > 0.5 or (touching.any() and (gaps >= 0).all()) or evenly_apart)
