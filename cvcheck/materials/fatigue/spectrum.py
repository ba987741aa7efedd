"""A spectrum: blocks of cycles, listed in the specification or read from a table."""

from collections.abc import Sequence
from contextlib import suppress
from typing import NamedTuple

import numpy as np

from cvcheck.plugin import Fields, Files, InputError, Inputs, Reading, UnreadableError, quote, say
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
    CUMULATIVE,
    FROM,
    MAXIMUM,
    MEAN,
    MINIMUM,
    PERIOD,
    RATIO,
    SPECTRUM_ADVICE,
    STRESS,
    STRESS_NAMES,
    TO,
    Pair,
    choose_counts,
    choose_stresses,
    is_amplitude,
    is_headed,
    may_be_counts,
    mentions,
    note_doubling,
    numbers_the_rows,
    size_named,
)
from .counts import (
    LEAST_TOTAL,
    Edges,
    Meaning,
    doubt_the_titles,
    first_row,
    from_exceedances,
    in_percent,
    look_like_bins,
    note_safe_edges,
    read_counts,
    read_edges,
    resolve_shares,
    sums_to,
)
from .cycles import Array, Blocks, LoadRows, ranges_of
from .matrix import Matrix, read_corner
from .words import LEVELS, STRESSES, VOCABULARY, check_form, check_order, fault

_GREATEST_FACTOR = 10
"""An unused column of numbers from 0.5 to this looks like factors."""


class _Spectrum(NamedTuple):
    blocks: Blocks
    file: str
    reading: Reading | None = None


def read_spectrum(load: Fields, part: Inputs, files: Files) -> LoadRows:
    spectrum, repeats = load.child("spectrum"), part.values.get("repeats")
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
    return may_be_counts(title) or is_headed(title, FROM) or read_corner(title) is not None


def _read_table(spectrum: Fields, request: Request, meaning: Meaning, files: Files) -> _Spectrum:
    table = open_table(files, request, spectrum.get("cycles_column") or _marks_the_header, SPECTRUM_ADVICE)
    reader = _reader(table, spectrum, meaning)
    blocks = reader.read()
    doubt_the_titles(table, meaning, is_matrix=isinstance(reader, Matrix))
    reading = table.reading()
    if reader.empty_rows:
        empty = LeftOut(tuple(reader.empty_rows), say("no cycles"), is_data=False)
        reading = reading._replace(rows_used=reading.rows_used - len(empty.rows), left_out=(*reading.left_out, empty))
    return _Spectrum(blocks, table.name, reading)


def _reader(table: DataTable, spectrum: Fields, meaning: Meaning) -> "Matrix | _BlockList":
    for column, title in enumerate(table.headings):
        if corner := read_corner(title):
            return Matrix(table, spectrum, meaning, column, corner)
    return _BlockList(table, spectrum, meaning)


class _BlockList:
    """Reads a table with one row for each block. Afterwards `empty_rows` has the numbers of those with no cycles."""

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
            if row := first_row(rows, blocks["cycles"] < 0):
                raise InputError.at(table.at(row, column), fault("spectrum.negative-count", row=row))
        _account_for_spare_columns(table, rows, blocks, counted=column is not None)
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
            raise table.error(fault("spectrum.no-count-column", file=table.name), SPECTRUM_ADVICE)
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
                if row := first_row(self._rows, (stated < edges.lower) | (stated > edges.upper)):
                    raise InputError.at(self._table.at(row, size), fault("spectrum.outside-bin", row=row))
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

    def _size(self, column: int, edges: Edges) -> Blocks:
        table, self._binned = self._table, edges.binned
        if row := first_row(self._rows, edges.lower < 0):
            raise InputError.at(table.at(row, column), fault("spectrum.no-range", row=row))
        if edges.binned:
            note_safe_edges(table)
        if is_amplitude(table, column, self._spectrum.get("stress_is")):
            note_doubling(table, table.use(column, STRESS_NAMES["amplitude"]))
            return {"stress_amplitude": edges.upper}
        table.use(column, STRESS_NAMES["range"])
        return {"stress_range": edges.upper}

    def _level(self) -> Blocks:
        table, ratio, mean = self._table, self._found.ratio, self._found.mean
        if ratio is not None:
            return {"stress_ratio": np.array(table.ratios(self._rows, table.use(ratio, say("stress ratio"))))}
        if mean is not None:
            edges = self._edges(table.use(mean, STRESS_NAMES["mean"]))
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
            cause = fault("spectrum.cycles-or-bins", first=table.title(pair.first), second=table.title(pair.second))
            raise InputError.at(table.at(None, pair.first), cause)
        table.use(pair.first, STRESS_NAMES["minimum" if pair.ordered else "from"])
        table.use(pair.second, STRESS_NAMES["maximum" if pair.ordered else "to"])
        if (size := self._found.size) is not None:
            stated = self._plain(table.use(size, say("cross-check")))
            ranges = 2 * stated if is_amplitude(table, size, self._spectrum.get("stress_is")) else stated
            if row := first_row(self._rows, ~np.isclose(ranges, greatest - least, rtol=0.01)):
                raise InputError.at(table.at(row, size), fault("spectrum.range-disagrees", row=row))
        return {"stress_max": greatest, "stress_min": least}

    def _check_cycles(self, blocks: Blocks) -> None:
        ranges, occurs, ratio = ranges_of(blocks), blocks["cycles"] > 0, self._found.ratio
        if row := first_row(self._rows, (ranges < 0) | (occurs & (ranges == 0))):
            raise InputError.at(self._table.at(row, self._main), fault("spectrum.no-range", row=row))
        if ratio is None or "stress_ratio" not in blocks:
            return
        if row := first_row(self._rows, occurs & (blocks["stress_ratio"] == 1)):
            raise InputError.at(self._table.at(row, ratio), fault("spectrum.ratio-of-one", row=row))


# The columns that are not read. Any of them might have multiplied the damage.


def _account_for_spare_columns(table: DataTable, rows: Sequence[Row], blocks: Blocks, *, counted: bool) -> None:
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
    beside, values = VOCABULARY["fatigue.beside_factor"].pattern, []
    for text in filled:
        bare = beside.sub("", text)
        if is_numeric(bare) or named_as_factor:
            for decimal in ("point", "comma"):
                with suppress(UnreadableError):
                    values.append(split_number(bare, decimal)[0])
                    break
    return np.array(values if named_as_factor or 2 * len(values) >= len(filled) else [])


def _named_as_factor(title: Heading) -> bool:
    is_factor = mentions(title.text, VOCABULARY["fatigue.says_factor"], PERIOD)
    return is_factor and not mentions(title.text, VOCABULARY["fatigue.says_speed"])


def _only_labels(table: DataTable, rows: Sequence[Row], column: int, values: Array) -> bool:
    title = table.headings[column]
    if is_headed(title, VOCABULARY["fatigue.record"]) or numbers_the_rows(table, rows, column, fewest=1):
        return True
    are_distinct_and_whole = len(set(values)) == len(values) and not (values % 1).any()
    return are_distinct_and_whole and is_headed(title, VOCABULARY["fatigue.block_number"])


def _repeats_what_was_read(title: Heading, values: Array, blocks: Blocks) -> bool:
    """Whether the column follows from the others, as an amplitude or a running total does."""
    if mentions(title.text, CUMULATIVE):
        counts = blocks["cycles"]
        return np.allclose(values, counts.cumsum()) or np.allclose(values, counts[::-1].cumsum()[::-1])
    size = ranges_of(blocks)
    expected = [size, size / 2] if is_headed(title, STRESS) else []
    with np.errstate(all="ignore"):
        if (greatest := _greatest(blocks)) is not None:
            least = greatest - size
            derived = {MAXIMUM: greatest, MINIMUM: least, MEAN: greatest - size / 2, RATIO: least / greatest}
            expected += [stresses for term, stresses in derived.items() if is_headed(title, term)]
            if is_headed(title, FROM, TO):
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
    is_measured = VOCABULARY["fatigue.unit_of_measurement"].pattern.fullmatch(title.unit)
    if is_measured or mentions(title.text, VOCABULARY["fatigue.says_measurement"]):
        return False
    if (values < 0).any() or is_headed(title, RATIO):
        return False
    if sums_to(values, 1) or sums_to(values, 100):
        shares_of_the_counts = len(values) == len(counts) and np.allclose(
            values / values.sum() * counts.sum(), counts, rtol=0, atol=0.01 * counts.sum()
        )
        return not shares_of_the_counts
    like_counts = not (values % 0.5).any() or values.max() >= 1000
    like_factors = values.min() >= 0.5 and values.max() <= _GREATEST_FACTOR
    return bool(may_be_counts(title) or like_counts or like_factors or np.ptp(values) == 0)
