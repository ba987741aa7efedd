"""The columns of a spectrum that are not read. Any of them might have multiplied the damage."""

import re
from collections.abc import Sequence
from contextlib import suppress

import numpy as np

from cvcheck.plugin import InputError, UnreadableError, coded, quote, say
from cvcheck.plugin.tables import DataTable, Heading, RawCell, Row, is_numeric, normalise, split_number

from . import columns
from .counting import Array
from .load_rows import Blocks, ranges_of
from .spectrum_columns import is_from, is_to, may_be_counts, numbers_the_rows, says_exceedance
from .spectrum_counts import RATE, sums_to

_MULTIPLIES = (
    r"\b(?:repe[at]\w*|occurr?\w*|times|cycles|counts?|blocks|events|passes|trips|voyages|years|days|qty|quantity"
    r"|multipl\w*|scal(?:e|ing)|weight(?:ing)?|coeff\w*|scf|daf|k[tf]|anzahl|wiederhol\w*)\b|fa[ck]tor|γ"
    rf"|回数|繰り?返|反復|係数|倍率|年数|日数|頻度|度数|{RATE}"
)
_is_record = columns.matching(
    r"(test|specimen)?(batch|lot|charge|date|datum|width|breite|thickness|ロット|バッチ)(no\.?|number|id|番号)?"
    r"|(試験|測定|計測)?(日付?|年月日|日時)|板?幅|板厚|厚さ"
)
_is_label = columns.matching(
    r"(load)?(block|case|step|level|bin|class|row|ブロック|ケース|段階?)?(no\.?|nr\.?|id|#|index|番号)?(?<=.)"
)
_MEASURE = (
    r"\b(?:temp\w*|damage|speed|angle|height|period|depth|hz|rpm|channel|gauge|sensor)\b"
    r"|温度|損傷|被害|速度|波高|周期|周波数"
)
_UNIT_OF_MEASURE = r"(?i)°[cf]?|deg ?[cf]?|k|[mck]?m|[kmg]?pa|n/mm\^?2|ksi|k?n|k?hz|m?s|m/s|km/h|kn?ots?|rpm"
_GREATEST_FACTOR = 10


def account_for_spare_columns(table: DataTable, rows: Sequence[Row], blocks: Blocks, *, counted: bool) -> None:
    """Warn of each unused column of numbers, or refuse it. Without a column of counts, any might be that."""
    for column in table.unused():
        title = table.headings[column]
        values = _numbers([row.cell(column) for row in rows], named_as_factor=_named_as_factor(title))
        if not values.size:
            continue
        if values.size == len(rows) and _repeats_what_was_read(title, values, blocks):
            table.use(column, say("cross-check"))
            continue
        if not _named_as_factor(title) and _only_labels(table, rows, column, values):
            continue
        name, place = quote(title.text or str(column + 1)), table.at(None, column)
        if not counted or _may_multiply(title, values, blocks["cycles"]):
            fault = coded(
                "spectrum.unused-factor",
                "The column {column} of {file} is not used, and may hold counts or a factor.",
                column=name,
                file=table.name,
            )
            remedy = say(
                "If it holds the counts, name it with 'cycles_column'. If it multiplies the counts or stresses, work "
                "it into them or into 'repeats'. Once it does not matter, add 'ignore: [{column}]'.",
                column=name,
            )
            raise InputError.at(place, fault, remedy)
        fault = coded(
            "spectrum.unused-column",
            "The column {column} of {file} holds numbers, and is not used.",
            column=name,
            file=table.name,
        )
        table.warn(fault, say("If it does not matter, add 'ignore: [{column}]'.", column=name), place)


def _numbers(cells: Sequence[RawCell], *, named_as_factor: bool) -> Array:
    """The numbers of a column, roughly read, with those written as ×25 or 25回. A column of words has none."""
    filled = [normalise(str(cell)) for cell in cells if cell not in ("", "-")]
    values = []
    for text in filled:
        bare = re.sub(r"(?i)^[x×*] ?| ?(?:[x×回倍年]|times|years|cycles)$", "", text)
        if is_numeric(bare) or named_as_factor:
            for decimal in ("point", "comma"):
                with suppress(UnreadableError):
                    values.append(split_number(bare, decimal)[0])
                    break
    return np.array(values if named_as_factor or 2 * len(values) >= len(filled) else [])


def _named_as_factor(title: Heading) -> bool:
    words = columns.words_of(title.text)
    return re.search(_MULTIPLIES, words) is not None and not re.search(r"\b(?:hz|km/h)\b", words)


def _only_labels(table: DataTable, rows: Sequence[Row], column: int, values: Array) -> bool:
    title = table.headings[column]
    if _is_record(title) or numbers_the_rows(table, rows, column, fewest=1):
        return True
    return _is_label(title) and not (values % 1).any() and len(set(values)) == len(values)


def _repeats_what_was_read(title: Heading, values: Array, blocks: Blocks) -> bool:
    """Whether the column follows from the others, as an amplitude or a running total does."""
    if says_exceedance(title):
        counts = blocks["cycles"]
        return np.allclose(values, counts.cumsum()) or np.allclose(values, counts[::-1].cumsum()[::-1])
    size = ranges_of(blocks)
    expected = [size, size / 2] if columns.is_stress(title) else []
    with np.errstate(all="ignore"):
        if (greatest := _greatest(blocks)) is not None:
            least = greatest - size
            for test, derived in (
                (columns.is_greatest, greatest),
                (columns.is_least, least),
                (columns.is_mean, greatest - size / 2),
                (columns.is_ratio, least / greatest),
            ):
                if test(title):
                    expected.append(derived)
            if is_from(title) or is_to(title):
                expected.append(np.where(np.abs(values - least) < np.abs(values - greatest), least, greatest))
        return any(np.allclose(values, each, rtol=0.01, atol=0.01) for each in expected)


def _greatest(blocks: Blocks) -> Array | None:
    if "stress_ratio" in blocks:
        return ranges_of(blocks) / (1 - blocks["stress_ratio"])
    if "mean_stress" in blocks:
        return blocks["mean_stress"] + ranges_of(blocks) / 2
    return blocks.get("stress_max")


def _may_multiply(title: Heading, values: Array, counts: Array) -> bool:
    if (values == 1).all() or not values.any():
        return False
    if _named_as_factor(title):
        return True
    if re.fullmatch(_UNIT_OF_MEASURE, title.unit) or re.search(_MEASURE, columns.words_of(title.text)):
        return False
    if (values < 0).any() or columns.is_ratio(title):
        return False
    if sums_to(values, 1) or sums_to(values, 100):
        shares_of_the_counts = len(values) == len(counts) and np.allclose(
            values / values.sum() * counts.sum(), counts, rtol=0, atol=0.01 * counts.sum()
        )
        return not shares_of_the_counts
    like_counts = not (values % 0.5).any() or values.max() >= 1000
    like_factors = values.min() >= 0.5 and values.max() <= _GREATEST_FACTOR
    return bool(may_be_counts(title) or like_counts or like_factors or np.ptp(values) == 0)
