"""A spectrum in a table with one row for each block of cycles."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from cvcheck.plugin import Fields, InputError, Text, coded, quote, say
from cvcheck.plugin.tables import DataTable, Row

from . import columns
from .bins import Edges, look_like_bins, note_safe_edges, read_edges
from .counting import Array
from .load_rows import Blocks, ranges_of
from .spare_columns import account_for_spare_columns
from .spectrum_columns import Pair, advice, choose_counts, choose_stresses
from .spectrum_counts import Meaning, from_exceedances, in_percent, read_counts, resolve_shares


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
            self._refuse(blocks["cycles"] < 0, column, coded("spectrum.negative-count", "The count is negative."))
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
            fault = coded("spectrum.no-count-column", "{file} has no column of counts.", file=table.name)
            raise table.error(fault, advice())
        table.note(say("{file}: there is no column of counts, so each row is one whole cycle.", file=table.name))
        return np.ones(len(self._rows))

    def _stresses(self) -> Blocks:
        size, pair = self._found.size, self._found.pair
        if "pairs_are" in self._spectrum and pair is None:
            fault = coded("spectrum.no-pairs", "The table has no columns of from and to, or of minimum and maximum.")
            raise self._spectrum.error("pairs_are", fault, say("Remove it."))
        if pair and self._pair_is_bins():
            first, second = self._plain(pair.first), self._plain(pair.second)
            edges = Edges(np.minimum(first, second), np.maximum(first, second))
            if size is not None:
                stated = self._plain(size)
                fault = coded("spectrum.outside-bin", "The stress is outside its bin.")
                self._refuse((stated < edges.lower) | (stated > edges.upper), size, fault)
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
        return columns.is_amplitude(self._table, column, self._spectrum.get("stress_is"), keys)

    def _size(self, column: int, edges: Edges) -> Blocks:
        self._binned = edges.binned
        self._refuse(edges.lower < 0, column, _no_range())
        if edges.binned:
            note_safe_edges(self._table)
        if self._is_amplitude(column):
            self._table.use(column, say("stress amplitude"))
            self._table.note(columns.doubling_note(self._table, column))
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
        headed_as_bins = not pair.ordered and columns.size_named(table.headings[pair.second]) is not None
        if "pairs_are" not in self._spectrum and (headed_as_bins or look_like_bins(first, second)):
            fault = coded(
                "spectrum.cycles-or-bins",
                "Are {first} and {second} the stresses of each cycle, or the edges of bins of stress range?",
                first=quote(table.headings[pair.first].text),
                second=quote(table.headings[pair.second].text),
            )
            remedy = say("Say so with 'pairs_are: cycles' or 'pairs_are: bin_edges'.")
            raise InputError.at(table.at(None, pair.first), fault, remedy)
        table.use(pair.first, say("minimum stress") if pair.ordered else say("stress at one end of the cycle"))
        table.use(pair.second, say("maximum stress") if pair.ordered else say("stress at one end of the cycle"))
        if (size := self._found.size) is not None:
            ranges = self._plain(table.use(size, say("cross-check"))) * (2 if self._is_amplitude(size) else 1)
            fault = coded("spectrum.range-disagrees", "The stress range disagrees with the maximum minus the minimum.")
            self._refuse(~np.isclose(ranges, greatest - least, rtol=0.01), size, fault)
        return {"stress_max": greatest, "stress_min": least}

    def _check_cycles(self, blocks: Blocks) -> None:
        ranges, occurs = ranges_of(blocks), blocks["cycles"] > 0
        self._refuse((ranges < 0) | (occurs & (ranges == 0)), self._main, _no_range())
        if "stress_ratio" in blocks and self._found.ratio is not None:
            fault = coded("spectrum.ratio-of-one", "A stress ratio of 1 has no stress range.")
            self._refuse(occurs & (blocks["stress_ratio"] == 1), self._found.ratio, fault)

    def _refuse(self, wrong: NDArray[np.bool_], column: int, fault: Text) -> None:
        if wrong.any():
            number = self._rows[int(wrong.argmax())].number
            raise InputError.at(
                self._table.at(number, column), fault, say("Correct the cell in row {row}.", row=number)
            )


def _no_range() -> Text:
    return coded("spectrum.no-range", "The stress range must be more than zero.")
