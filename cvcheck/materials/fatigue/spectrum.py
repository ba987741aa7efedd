"""A spectrum: blocks of cycles, listed in the specification or read from a table."""

import re
from collections.abc import Sequence
from contextlib import suppress
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from cvcheck.plugin import Fields, Files, InputError, Inputs, Reading, Text, UnreadableError, quote, say
from cvcheck.plugin.tables import (
    DataTable,
    Heading,
    LeftOut,
    RawCell,
    Request,
    Row,
    is_numeric,
    normalise,
    open_table,
    split_number,
)

from .columns import (
    doubling_note,
    is_amplitude,
    is_greatest,
    is_least,
    is_mean,
    is_ratio,
    is_stress,
    matching,
    size_named,
    words_of,
)
from .cycles import Array, Blocks, LoadRows, RowsOrigin, ranges_of, read_history, read_weibull
from .matrix import Matrix, read_corner
from .spectrum_columns import (
    LEAST_TOTAL,
    RATE,
    Edges,
    Meaning,
    Pair,
    advice,
    choose_counts,
    choose_stresses,
    doubt_the_titles,
    from_exceedances,
    in_percent,
    is_from,
    is_to,
    look_like_bins,
    may_be_counts,
    note_safe_edges,
    numbers_the_rows,
    read_counts,
    read_edges,
    resolve_shares,
    says_exceedance,
    sums_to,
)
from .words import LEVELS, STRESSES, check_form, check_order, fault

# The columns of a spectrum that are not read. Any of them might have multiplied the damage.

_MULTIPLIES = (
    r"\b(?:repe[at]\w*|occurr?\w*|times|cycles|counts?|blocks|events|passes|trips|voyages|years|days|qty|quantity"
    r"|multipl\w*|scal(?:e|ing)|weight(?:ing)?|coeff\w*|scf|daf|k[tf]|anzahl|wiederhol\w*)\b|fa[ck]tor|γ"
    rf"|回数|繰り?返|反復|係数|倍率|年数|日数|頻度|度数|{RATE}"
)
_is_record = matching(
    r"(test|specimen)?(batch|lot|charge|date|datum|width|breite|thickness|ロット|バッチ)(no\.?|number|id|番号)?"
    r"|(試験|測定|計測)?(日付?|年月日|日時)|板?幅|板厚|厚さ"
)
_is_label = matching(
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
            raise InputError.at(place, fault("spectrum.unused-factor", column=name, file=table.name))
        table.warn(fault("spectrum.unused-column", column=name, file=table.name), location=place)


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
    words = words_of(title.text)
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
    expected = [size, size / 2] if is_stress(title) else []
    with np.errstate(all="ignore"):
        if (greatest := _greatest(blocks)) is not None:
            least = greatest - size
            for test, derived in (
                (is_greatest, greatest),
                (is_least, least),
                (is_mean, greatest - size / 2),
                (is_ratio, least / greatest),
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
    if re.fullmatch(_UNIT_OF_MEASURE, title.unit) or re.search(_MEASURE, words_of(title.text)):
        return False
    if (values < 0).any() or is_ratio(title):
        return False
    if sums_to(values, 1) or sums_to(values, 100):
        shares_of_the_counts = len(values) == len(counts) and np.allclose(
            values / values.sum() * counts.sum(), counts, rtol=0, atol=0.01 * counts.sum()
        )
        return not shares_of_the_counts
    like_counts = not (values % 0.5).any() or values.max() >= 1000
    like_factors = values.min() >= 0.5 and values.max() <= _GREATEST_FACTOR
    return bool(may_be_counts(title) or like_counts or like_factors or np.ptp(values) == 0)


# A spectrum in a table with one row for each block of cycles.


class BlockList:
    """Reads the blocks. Afterwards `empty_rows` has the numbers of the rows with no cycles."""

    def __init__(self, table: DataTable, spectrum: Fields, meaning: Meaning) -> None:
        self._table, self._spectrum, self._meaning = table, spectrum, meaning
        self._found = found = choose_stresses(table, spectrum)
        self._stress_columns = [] if found.size is None else [found.size]
        if found.pair and (found.size is None or self._pair_gives_level() or self._pair_is_bins()):
            self._stress_columns += [found.pair.second, found.pair.first]
        self._main = self._stress_columns[0]
        for column in self._stress_columns:
            table.use(column, say("stress"))
        self._rows: Sequence[Row] = list(table.rows(self._main, loads=True))
        self._binned = False
        self.empty_rows: list[int] = []

    def read(self) -> Blocks:
        table, rows, meaning = self._table, self._rows, self._meaning
        blocks = self._stresses()
        column = choose_counts(table, self._spectrum, rows)
        if column is None:
            blocks["cycles"] = self._one_cycle_each()
        else:
            blocks["cycles"] = read_counts(table, rows, table.use(column, say("cycles")), meaning)
            self._refuse(blocks["cycles"] < 0, column, fault("spectrum.negative-count"))
        account_for_spare_columns(table, rows, blocks, counted=column is not None)
        if not meaning.cumulative:
            self.empty_rows = [row.number for row, count in zip(rows, blocks["cycles"], strict=True) if not count]
        if column is not None:
            if meaning.cumulative:
                blocks["cycles"] = from_exceedances(table, blocks, rows, column, binned=self._binned)
            percent, title = in_percent(table, rows, column), table.headings[column].text
            blocks["cycles"] = resolve_shares(table, blocks["cycles"], meaning, percent=percent, title=title)
        self._check_cycles(blocks)
        return blocks

    def _pair_is_bins(self) -> bool:
        return bool(self._spectrum.get("pairs_are") == "bin_edges")

    def _pair_gives_level(self) -> bool:
        return self._found.ratio is None and self._found.mean is None

    def _one_cycle_each(self) -> Array:
        table, pair, meaning = self._table, self._found.pair, self._meaning
        if pair is None or pair.ordered or self._binned or meaning.cumulative or meaning.total_cycles:
            raise table.error(fault("spectrum.no-count-column", file=table.name), advice())
        table.note(say("{file}: there is no column of counts, so each row is one whole cycle.", file=table.name))
        return np.ones(len(self._rows))

    def _stresses(self) -> Blocks:
        size, pair = self._found.size, self._found.pair
        if "pairs_are" in self._spectrum and pair is None:
            raise self._spectrum.error("pairs_are", fault("spectrum.no-pairs"))
        if pair and self._pair_is_bins():
            first, second = self._plain(pair.first), self._plain(pair.second)
            edges = Edges(np.minimum(first, second), np.maximum(first, second))
            if size is not None:
                stated = self._plain(size)
                self._refuse((stated < edges.lower) | (stated > edges.upper), size, fault("spectrum.outside-bin"))
            return self._size(self._main, edges) | self._level()
        if pair and (size is None or self._pair_gives_level()):
            return self._extremes(pair)
        return self._size(self._main, self._edges(self._main)) | self._level()

    def _unit(self, column: int) -> float:
        return self._table.unit(column, self._spectrum.get("unit"), ("stress",))[1]

    def _plain(self, column: int) -> Array:
        return np.multiply(self._table.numbers(self._rows, column), self._unit(column))

    def _edges(self, column: int) -> Edges:
        return read_edges(self._table, self._rows, column).times(self._unit(column))

    def _is_amplitude(self, column: int) -> bool:
        keys = say("'stress_is: range' or 'stress_is: amplitude'")
        return is_amplitude(self._table, column, self._spectrum.get("stress_is"), keys)

    def _size(self, column: int, edges: Edges) -> Blocks:
        self._binned = edges.binned
        self._refuse(edges.lower < 0, column, _no_range())
        if edges.binned:
            note_safe_edges(self._table)
        if self._is_amplitude(column):
            self._table.use(column, say("stress amplitude"))
            self._table.note(doubling_note(self._table, column))
            return {"stress_amplitude": edges.upper}
        self._table.use(column, say("stress range"))
        return {"stress_range": edges.upper}

    def _level(self) -> Blocks:
        table, ratio, mean = self._table, self._found.ratio, self._found.mean
        if ratio is not None:
            return {"stress_ratio": np.array(table.ratios(self._rows, table.use(ratio, say("stress ratio"))))}
        if mean is not None:
            edges = self._edges(table.use(mean, say("mean stress")))
            if edges.binned and not self._binned:
                note_safe_edges(table)
            return {"mean_stress": edges.worst_mean()}
        return {}

    def _extremes(self, pair: Pair) -> Blocks:
        table = self._table
        first, second = self._plain(pair.first), self._plain(pair.second)
        least, greatest = (first, second) if pair.ordered else (np.minimum(first, second), np.maximum(first, second))
        headed_as_bins = not pair.ordered and size_named(table.headings[pair.second]) is not None
        if "pairs_are" not in self._spectrum and (headed_as_bins or look_like_bins(first, second)):
            cause = fault(
                "spectrum.cycles-or-bins",
                first=quote(table.headings[pair.first].text),
                second=quote(table.headings[pair.second].text),
            )
            raise InputError.at(table.at(None, pair.first), cause)
        table.use(pair.first, say("minimum stress") if pair.ordered else say("stress at one end of the cycle"))
        table.use(pair.second, say("maximum stress") if pair.ordered else say("stress at one end of the cycle"))
        if (size := self._found.size) is not None:
            ranges = self._plain(table.use(size, say("cross-check"))) * (2 if self._is_amplitude(size) else 1)
            self._refuse(~np.isclose(ranges, greatest - least, rtol=0.01), size, fault("spectrum.range-disagrees"))
        return {"stress_max": greatest, "stress_min": least}

    def _check_cycles(self, blocks: Blocks) -> None:
        ranges, occurs = ranges_of(blocks), blocks["cycles"] > 0
        self._refuse((ranges < 0) | (occurs & (ranges == 0)), self._main, _no_range())
        if "stress_ratio" in blocks and self._found.ratio is not None:
            self._refuse(occurs & (blocks["stress_ratio"] == 1), self._found.ratio, fault("spectrum.ratio-of-one"))

    def _refuse(self, wrong: NDArray[np.bool_], column: int, fault: Text) -> None:
        if wrong.any():
            number = self._rows[int(wrong.argmax())].number
            raise InputError.at(
                self._table.at(number, column), fault, say("Correct the cell in row {row}.", row=number)
            )


def _no_range() -> Text:
    return fault("spectrum.no-range")


# A spectrum: blocks of cycles, listed in the specification or read from a table.


class _Spectrum(NamedTuple):
    blocks: Blocks
    file: str
    reading: Reading | None = None


def read_spectrum(load: Fields, repeats: float | None, files: Files) -> LoadRows:
    spectrum = load.child("spectrum")
    if isinstance(spectrum.data, list):
        found = _Spectrum(_listed_blocks(load, repeats), load.source.name)
    else:
        request = Request.of(spectrum, files)
        meaning = Meaning(spectrum.get("cumulative"), spectrum.get("total_cycles"), repeats)
        key = ("spectrum", request.key, repr(spectrum.raw), meaning.repeated, meaning.repeats_may_be_total)
        found = files.once(key, lambda: _read_table(spectrum, request, meaning, files))
    for level in LEVELS:
        if level in load and level in found.blocks:
            raise load.error(level, fault("spectrum.level-twice", key=quote(level)))
    check_form(load, [*load.data, *found.blocks])
    kept = found.blocks["cycles"] > 0
    if not kept.any():
        raise spectrum.error(None, fault("spectrum.no-cycles"))
    blocks = {name: values[kept] for name, values in found.blocks.items()}
    blocks["cycles"] = blocks["cycles"] * (repeats or 1.0)
    about = say("A spectrum of {blocks} blocks from {file}.", blocks=len(blocks["cycles"]), file=found.file)
    return LoadRows(blocks, about, found.reading)


def _listed_blocks(load: Fields, repeats: float | None) -> Blocks:
    listed = load.children("spectrum")
    for block in listed:
        if block.data.keys() != listed[0].data.keys():
            raise block.error(None, fault("spectrum.unlike-blocks"))
        check_form(block, [*block.data, *load.data])
        check_order(block)
    blocks = {key: np.array([block[key] for block in listed]) for key in (*STRESSES, "cycles") if key in listed[0]}
    if sums_to(blocks["cycles"], 1) and (blocks["cycles"] % 0.5).any() and (repeats or 1) < LEAST_TOTAL:
        raise load.error("spectrum", fault("spectrum.listed-shares"))
    return blocks


def _marks_the_header(title: Heading) -> bool:
    return may_be_counts(title) or is_from(title) or read_corner(title) is not None


def _read_table(spectrum: Fields, request: Request, meaning: Meaning, files: Files) -> _Spectrum:
    table = open_table(files, request, spectrum.get("cycles_column") or _marks_the_header, advice())
    reader = _reader(table, spectrum, meaning)
    blocks = reader.read()
    doubt_the_titles(table, meaning, is_matrix=isinstance(reader, Matrix))
    reading = table.reading()
    if reader.empty_rows:
        empty = LeftOut(tuple(reader.empty_rows), say("no cycles"), is_data=False)
        reading = reading._replace(rows_used=reading.rows_used - len(empty.rows), left_out=(*reading.left_out, empty))
    return _Spectrum(blocks, table.name, reading)


def _reader(table: DataTable, spectrum: Fields, meaning: Meaning) -> Matrix | BlockList:
    for column, title in enumerate(table.headings):
        if corner := read_corner(title):
            return Matrix(table, spectrum, meaning, column, corner)
    return BlockList(table, spectrum, meaning)


# Loads of variable amplitude, as rows of cycles: spectra, histories and Weibull distributions.


def read_variable_load(kind: str, load: Fields, part: Inputs, joint: Inputs, files: Files) -> None:
    """Fill the part with one row for each cycle, block or slice. Its `evidence` says how they were found."""
    with np.errstate(over="ignore"):
        if kind == "history":
            rows = read_history(load, part.values["repeats"], files)
        elif kind == "spectrum":
            rows = read_spectrum(load, part.values.get("repeats"), files)
        else:
            rows = read_weibull(load, part.values["cycles"])
    if not all(np.isfinite(values).all() for name, values in rows.blocks.items() if name != "cycles"):
        raise load.error(kind, fault("fatigue.stress-too-large"))
    part.values.update(rows.blocks)
    if rows.in_tail is not None:
        part.values["in_tail"] = rows.in_tail
    part.evidence = RowsOrigin(rows.evidence)
    part.origins.pop("cycles", None)
    part.rows = len(rows.blocks["cycles"])
    part.focus = ("load_damage", "peak_stress") if kind != "weibull" else ("load_damage", "cycles")
    if rows.reading:
        joint.record(rows.reading)
