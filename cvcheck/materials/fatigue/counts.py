"""What the counts of a spectrum or a matrix stand for, and the classes of stress that they are counted in.

Counts are cycles, cycles in a period, shares or exceedances. A class is one stress, or a bin such as 20-40.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from cvcheck.plugin import InputError, Location, UnreadableError, quote, read_number, say, show
from cvcheck.plugin.tables import DataTable, Row, find_multipliers, multipliers_above, normalise

from .columns import CUMULATIVE, PERIOD, mentions, words_of
from .cycles import Array, Blocks, ranges_of
from .words import VOCABULARY, fault

_ROUNDING = 0.02
"""How far rounded shares may be from their whole."""
LEAST_TOTAL = 1000
"""From this many `repeats` on, they may be meant as the total of which the counts are shares."""
_PERCENT = VOCABULARY["fatigue.says_percent"]
_COUNTS_IN_A_PERIOD = VOCABULARY.grammar("<fatigue.unit_of_counts>? ?<fatigue.says_period>")
_EDGE = r"[-+]?\d+(?:[.,]\d+)*"
_BIN = VOCABULARY.grammar(rf"[\[(]?(?P<first>{_EDGE}) ?<fatigue.between_edges> ?(?P<second>{_EDGE})[\])]?")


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
    if meaning.cumulative is None and mentions(f"{title} {unit}", CUMULATIVE):
        raise InputError.at(table.at(None, column), fault("spectrum.may-be-cumulative", column=quote(title)))
    if not meaning.repeated and mentions(f"{title} {unit}", PERIOD):
        raise InputError.at(table.at(None, column), fault("spectrum.counts-per-period", column=quote(title)))
    if in_percent(table, rows, column):
        return np.array(table.numbers(rows, column, percent=True))
    if _COUNTS_IN_A_PERIOD().fullmatch(words_of(unit)):
        refuse_multipliers_above(table, counts_are_scaled=False)
        if find_multipliers(title):
            return np.array(table.counts(rows, column))  # it refuses what it cannot apply
        return np.array(table.numbers(rows, column, whole=True))
    return np.array(table.counts(rows, column))


def in_percent(table: DataTable, rows: Sequence[Row], column: int) -> bool:
    texts = [table.headings[column].text, table.stated_unit(column), *(str(row.cell(column)) for row in rows)]
    return any(map(_PERCENT.pattern.search, texts))


def refuse_multipliers_above(table: DataTable, *, counts_are_scaled: bool) -> None:
    """Refuse a multiplier in the lines above the table that is not going to be applied."""
    for found in multipliers_above(table.layout):
        if not (counts_are_scaled and found.subject == "counts"):
            raise table.error(fault("spectrum.multiplier-above", line=quote(found.line)))


def doubt_the_titles(table: DataTable, meaning: Meaning, *, is_matrix: bool) -> None:
    """A title such as 'Cycles per year' or 'Cumulative spectrum' says as much as a heading does."""
    for row in table.rows_above():
        line = " ".join(str(cell) for cell in row.cells).strip()
        if not meaning.repeated and mentions(line, PERIOD):
            table.warn(fault("spectrum.period-above", line=quote(line)), location=table.at(row.number))
        of_damage = mentions(line, VOCABULARY["fatigue.says_damage"])
        if meaning.cumulative is None and not (is_matrix or of_damage) and mentions(line, CUMULATIVE):
            table.warn(fault("spectrum.cumulative-above", line=quote(line)), location=table.at(row.number))


def first_row(rows: Sequence[Row], wrong: NDArray[np.bool_]) -> int | None:
    """The number of the first row that is wrong, if any is."""
    return rows[int(wrong.argmax())].number if wrong.any() else None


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
    headed_as_shares = percent or mentions(title, _PERCENT, VOCABULARY["fatigue.says_share"])
    if meaning.total_cycles is not None or (percent and whole is None):
        raise table.error(fault("spectrum.not-shares", file=table.name, total=show(total, 6)))
    fractional = bool((counts % 1).any())
    surely = headed_as_shares or (fractional and total <= 1 + _ROUNDING)
    loosely_headed = mentions(title, VOCABULARY["fatigue.says_frequency"])
    perhaps = (
        whole == 100
        and len(counts) > 1
        and (bool((counts % 0.5).any()) or (total == 100 and (not meaning.repeated or loosely_headed)))
    )
    if total and (surely or perhaps):
        cause = fault("spectrum.shares", file=table.name, total=show(total, 6))
        if surely and (percent or not meaning.repeats_may_be_total):
            raise table.error(cause)
        table.warn(cause)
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


# Classes of stress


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


def read_edges(table: DataTable, rows: Sequence[Row], column: int) -> Edges:
    """A column of stresses, any of which may be a bin."""
    texts = {row.number: cell for row in rows if isinstance(cell := row.cell(column), str)}
    bins = {number: text for number, text in texts.items() if _BIN().fullmatch(normalise(text))}
    plain = iter(table.numbers([row for row in rows if row.number not in bins], column))
    return edges_of(
        [
            read_class(table, bins[row.number], table.at(row.number, column)) if row.number in bins else [next(plain)]
            for row in rows
        ]
    )


def read_class(table: DataTable, text: str, place: Location) -> list[float]:
    """The two edges of a bin, or the one stress that is written."""
    found = _BIN().fullmatch(normalise(text))
    edges = found.group("first", "second") if found else [text]
    try:
        return [read_number(edge, table.request.decimal) for edge in edges]
    except UnreadableError:
        raise InputError.at(place, fault("spectrum.class-unreadable", text=quote(text))) from None


def edges_of(classes: Sequence[Sequence[float]]) -> Edges:
    return Edges(np.array([min(each) for each in classes]), np.array([max(each) for each in classes]))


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
