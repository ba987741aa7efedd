"""Which column of a spectrum is which. A column is chosen by its whole name, and only if it has no rival."""

import re
from collections.abc import Callable, Sequence
from itertools import pairwise
from typing import NamedTuple

from cvcheck.plugin import Fields, InputError, Text, coded, fold, quote, say
from cvcheck.plugin.tables import DataTable, Heading, Row, heading, text_of_cell

from . import columns
from .spectrum_counts import EXCEEDANCE, RATE

_OF_STRESS = r"(stress|応力)?(range|amplitude|範囲|振幅)?"
is_from = columns.matching(rf"{_OF_STRESS}(from|von|lower(edge|bound|limit)?|下限値?|始点|開始値?){_OF_STRESS}")
is_to = columns.matching(rf"{_OF_STRESS}(to|bis|nach|upper(edge|bound|limit)?|上限値?|終点|終了値?){_OF_STRESS}")
_is_other_count = columns.matching(
    r"(numberof|no\.?of)?occurr?ences?|(発生|出現)(回数|頻度)|度数|häufigkeit|anzahl|(k|kilo|mega)cycles"
    r"|share|fraction|proportion|probability|percent(age)?|relativefrequency|割合|相対(頻度|度数)|(発生)?確率"
)
_is_exceedance = columns.matching(
    r"(numberof|no\.?of)?(cycles?)?(exceed[ae]nces?|exceeding|exceeded|cumulative|cumulated|cum\.?|累積|累計|超過)"
    r"(numberof)?(cycles?|counts?|n|frequency|probability|occurrences|回数|頻度|度数|確率|繰り?返し?(回)?数)?|summenhäufigkeit"
)
_is_bare_letter = columns.matching("ni?")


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
    return columns.is_cycles(title) or _is_rarer_count(title) or _is_exceedance(title)


def _is_rarer_count(title: Heading) -> bool:
    without_period = heading(re.sub(RATE, "", columns.words_of(title.name)))
    return _is_other_count(without_period) or columns.is_cycles(without_period)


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
    size = _choose(table, spectrum, "column", columns.is_stress)
    ratio = None if "mean_column" in spectrum else _choose(table, spectrum, "ratio_column", columns.is_ratio)
    mean = None if "ratio_column" in spectrum else _choose(table, spectrum, "mean_column", columns.is_mean)
    pair = _pair(table, size)
    if size is None and pair is None:
        fault = coded("spectrum.no-stress-column", "{file} has no column of stress ranges.", file=table.name)
        raise table.error(fault, advice())
    if size is not None and ratio is not None and mean is not None:
        raise _two_levels(table)
    if size is not None and ratio is None and mean is None:
        peaks = [each for each in _candidates(table, columns.is_greatest) if each != size]
        if peaks and (pair is None or "column" in spectrum):
            title = quote(table.headings[peaks[0]].text)
            fault = coded(
                "spectrum.peak-unused", "The column {column} of {file} would be ignored.", column=title, file=table.name
            )
            raise table.error(
                fault, say("Give it a column of stress ratios or means, or only the maximum and minimum.")
            )
    return StressColumns(size, None if "column" in spectrum else pair, ratio, mean)


def choose_counts(table: DataTable, spectrum: Fields, rows: Sequence[Row]) -> int | None:
    """The column of counts, if one is headed as such. A column that numbers the rows is not chosen."""
    if "cycles_column" in spectrum:
        return table.column(spectrum["cycles_column"])
    preferred = [_is_exceedance] if spectrum.get("cumulative") else []
    row_numbers = []
    for test in (*preferred, columns.is_cycles, _is_rarer_count, _is_exceedance):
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
        fault = coded(
            "spectrum.counts-number-the-rows",
            "The column {column} runs 1, 2, 3…, so it seems to number the rows and not to count cycles.",
            column=quote(table.headings[row_numbers[0]].text),
        )
        remedy = say("Name the counts with 'cycles_column'. They may be: {columns}.", columns=_titles(table, others))
        raise InputError.at(table.at(None, row_numbers[0]), fault, remedy)
    return None


def says_exceedance(title: Heading) -> bool:
    return re.search(EXCEEDANCE, columns.words_of(title.text)) is not None


def _pair(table: DataTable, size: int | None) -> Pair | None:
    for first, second, ordered in ((columns.is_least, columns.is_greatest, True), (is_from, is_to, False)):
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
        fault = coded("spectrum.rival-columns", "Several columns fit: {columns}.", columns=_titles(table, found))
        raise InputError.at(table.at(None, found[1]), fault, say("Settle it with '{key}'.", key=key))
    return found[0]


def _titles(table: DataTable, found: Sequence[int]) -> str:
    return ", ".join(quote(table.headings[index].text) for index in found[:8])


def _two_levels(table: DataTable) -> InputError:
    fault = coded("spectrum.ratio-and-mean", "{file} has both stress ratios and means.", file=table.name)
    return table.error(fault, say("Choose one with 'ratio_column' or 'mean_column'."))
