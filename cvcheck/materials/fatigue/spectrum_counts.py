"""What a spectrum's counts stand for: cycles, cycles in a period, shares or exceedances."""

import math
import re
from collections.abc import Sequence
from itertools import takewhile
from typing import NamedTuple

import numpy as np

from cvcheck.plugin import InputError, coded, quote, say, show
from cvcheck.plugin.tables import DataTable, Row, find_multipliers, multipliers_above

from .columns import words_of
from .counting import Array
from .load_rows import Blocks, ranges_of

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
        fault = coded(
            "spectrum.may-be-cumulative",
            "Does each count under {column} include the cycles of all greater stresses?",
            column=quote(title),
        )
        remedy = say("Say so with 'cumulative: true' or 'cumulative: false'.")
        raise InputError.at(table.at(None, column), fault, remedy)
    if not meaning.repeated and re.search(RATE, words):
        fault = coded(
            "spectrum.counts-per-period",
            "The counts under {column} are for one period, not for the whole service.",
            column=quote(title),
        )
        remedy = say("Give the load the number of such periods, as in 'repeats: 25'.")
        raise InputError.at(table.at(None, column), fault, remedy)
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
            fault = coded(
                "spectrum.multiplier-above",
                "The line {line} has a multiplier that cannot be applied to this table.",
                line=quote(found.line),
            )
            raise table.error(fault, say("Give plain stresses and plain numbers of cycles."))


def doubt_the_titles(table: DataTable, meaning: Meaning, *, is_matrix: bool) -> None:
    """A title such as 'Cycles per year' or 'Cumulative spectrum' says as much as a heading does."""
    for row in takewhile(lambda each: each.number < table.layout.header, table.grid.rows()):
        line = " ".join(str(cell) for cell in row.cells).strip()
        if not meaning.repeated and re.search(RATE, words_of(line)):
            fault = coded(
                "spectrum.period-above",
                "The line {line} suggests that the counts are for one period. They are taken as the whole service.",
                line=quote(line),
            )
            remedy = say("Give the load the number of such periods, as in 'repeats: 25', or else 'repeats: 1'.")
            table.warn(fault, remedy, table.at(row.number))
        of_damage = re.search("damage|損傷|被害", words_of(line))
        if meaning.cumulative is None and not (is_matrix or of_damage) and re.search(EXCEEDANCE, words_of(line)):
            fault = coded(
                "spectrum.cumulative-above",
                "The line {line} suggests that the counts are exceedances. They are taken as the cycles of each row.",
                line=quote(line),
            )
            table.warn(fault, say("Say so with 'cumulative: true' or 'cumulative: false'."), table.at(row.number))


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
        fault = coded(
            "spectrum.not-shares",
            "The counts of {file} sum to {total}, but shares sum to 1, or to 100 %.",
            file=table.name,
            total=show(total, 6),
        )
        raise table.error(fault, say("Give every share, or plain numbers of cycles without 'total_cycles'."))
    fractional = bool((counts % 1).any())
    surely = headed_as_shares or (fractional and total <= 1 + _ROUNDING)
    loosely_headed = re.search("freq|頻度|häufigkeit", words_of(title)) is not None
    perhaps = (
        whole == 100
        and len(counts) > 1
        and (bool((counts % 0.5).any()) or (total == 100 and (not meaning.repeated or loosely_headed)))
    )
    if total and (surely or perhaps):
        fault = coded(
            "spectrum.shares",
            "The counts of {file} sum to {total}, so they look like shares and not numbers of cycles.",
            file=table.name,
            total=show(total, 6),
        )
        remedy = say("Give the spectrum the number of cycles that they share, as in 'total_cycles: 1e8'.")
        if surely and (percent or not meaning.repeats_may_be_total):
            raise table.error(fault, remedy)
        table.warn(fault, remedy)
    return counts


def from_exceedances(table: DataTable, blocks: Blocks, rows: Sequence[Row], column: int, *, binned: bool) -> Array:
    """The cycles of each row. Those between two stresses are given to the greater; a bin keeps its own."""
    if not _has_one_level(blocks):
        fault = coded(
            "spectrum.cumulative-levels", "Exceedances need one stress ratio or one mean stress for all their rows."
        )
        raise table.error(fault, say("Make a load of each with 'where', or give the cycles of each row."))
    order = np.lexsort((-blocks["cycles"], ranges_of(blocks)))
    exceeding = blocks["cycles"][order]
    steps = exceeding - np.append(exceeding[1:], 0)
    if (steps < 0).any():
        number = rows[order[int((steps < 0).argmax()) + 1]].number
        fault = coded(
            "spectrum.not-cumulative",
            "Row {row} has more cycles than a row of lower stress, so the counts are not exceedances.",
            row=number,
        )
        raise InputError.at(table.at(number, column), fault, say("Correct the count, or give the cycles of each row."))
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
