"""Loads of variable amplitude as rows of cycles, counted from a history or sliced from a distribution.

A history is counted by the rainflow method of ASTM E1049. `spectrum.py` reads the loads that are counted already.
"""

import math
from collections.abc import Callable, Hashable
from itertools import chain
from operator import itemgetter
from typing import NamedTuple

import numpy as np
import rainflow
from numpy.typing import NDArray

from cvcheck.plugin import Fields, Files, Inputs, Reading, Text, quote, say, show, track
from cvcheck.plugin.tables import DataTable, Request, open_table, read_signal

from .words import VOCABULARY, check_form, fault

Array = NDArray[np.float64]
Blocks = dict[str, Array]
"""One array for each key that a constant load could have, such as `stress_range` and `cycles`."""

_CHUNK = 100_000
_FEW = 10_000
_LEAST_PROGRESS = 0.02
"""A pass that closes a smaller share of the points is the last, so that no history costs the square of its length."""


class LoadRows(NamedTuple):
    """`evidence` says how the rows were found. `in_tail` marks those beyond the largest expected range."""

    blocks: Blocks
    evidence: Text
    reading: Reading | None = None
    in_tail: NDArray[np.bool_] | None = None


RowReader = Callable[[Fields, Inputs, Files], LoadRows]
"""Gives the rows of a load of one kind, from its keys and the values that its part has so far."""


class RowsOrigin(NamedTuple):
    """The evidence of a variable load: how its rows were found."""

    account: Text


def read_variable_load(kind: str, read: RowReader, load: Fields, part: Inputs, joint: Inputs, files: Files) -> None:
    """Fill the part with one row for each cycle, block or slice. Its `evidence` says how they were found."""
    with np.errstate(over="ignore"):
        rows = read(load, part, files)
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


def ranges_of(blocks: Blocks) -> Array:
    """The stress range of each block, in whichever way its size is given."""
    if "stress_range" in blocks:
        return blocks["stress_range"]
    if "stress_amplitude" in blocks:
        return 2 * blocks["stress_amplitude"]
    return blocks["stress_max"] - blocks["stress_min"]


# A history of stress or strain


class Cycles(NamedTuple):
    """Unbinned cycles. `once` counts each in a single pass of the history, and `again` in each further pass."""

    least: Array
    greatest: Array
    once: Array
    again: Array

    def counts(self, repeats: float) -> Array:
        """The counts in the history laid end to end so many times."""
        if math.isinf(repeats):
            return np.where(self.again > 0, math.inf, self.once)
        return self.once + self.again * (repeats - 1)

    def occurring(self, repeats: float) -> "Cycles":
        """Without those that only further passes have, if there are none. A constant history keeps its one row."""
        kept = self.counts(repeats) > 0
        return Cycles(*(column[kept] for column in self)) if kept.any() and not kept.all() else self


class _Counted(NamedTuple):
    cycles: Cycles
    samples: int
    file: str
    reading: Reading | None = None


def read_history(load: Fields, part: Inputs, files: Files) -> LoadRows:
    history = load.child("history")
    if isinstance(history.data, list):
        key: Hashable = ("history", *history.data)
        counted = _Counted(count_history(np.array(history.data)), len(history.data), load.source.name)
    else:
        request = Request.of(history, files)
        key = ("history", request.key, *map(history.get, ("column", "unit", "modulus")))
        counted = files.once(key, lambda: _count_file(history, request, files))
    # Joints share these arrays. Any number of repeats above 1 keeps the same rows.
    repeats = part.values["repeats"]
    cycles = files.once((key, "rows", repeats > 1), lambda: counted.cycles.occurring(repeats))
    counts = files.once((key, "counts", repeats), lambda: cycles.counts(repeats))
    about = say(
        "A history of {samples} samples from {file}. Rainflow counting (ASTM E1049) gives {cycles} cycles in one pass, "
        "unbinned, each with its own R. The repeats are laid end to end, so the residue closes into whole cycles.",
        samples=f"{counted.samples:,}",
        file=counted.file,
        cycles=show(float(counted.cycles.once.sum()), 9),
    )
    return LoadRows(
        {"stress_max": cycles.greatest, "stress_min": cycles.least, "cycles": counts}, about, counted.reading
    )


def _count_file(history: Fields, request: Request, files: Files) -> _Counted:
    table = open_table(files, request, history["column"])
    column = table.column(history["column"])
    dimension, size = table.unit(column, history.get("unit"), ("stress", "strain"))
    table.use(column, say("strain") if dimension == "strain" else say("stress"))
    if dimension == "strain" and "modulus" not in history:
        raise history.error(None, fault("history.modulus-missing"))
    if dimension == "stress" and "modulus" in history:
        raise history.error("modulus", fault("history.modulus-unused"))
    samples = read_signal(table, column)
    samples *= size * history.get("modulus", 1)
    if len(samples) < 2:
        raise table.error(fault("history.one-sample", file=table.name))
    if not np.isfinite(samples).all():
        raise table.error(fault("history.sample-too-large", file=table.name))
    if dimension == "strain":
        modulus = show(history["modulus"], 8)
        table.note(say("{file}: strain is multiplied by a modulus of {modulus} MPa.", file=table.name, modulus=modulus))
    _doubt_a_clock(table, column, samples)
    return _Counted(count_history(samples), len(samples), table.name, table.reading())


def _doubt_a_clock(table: DataTable, column: int, samples: Array) -> None:
    """Time and row numbers never turn back, so they count as one harmless half cycle."""
    rises, falls = (samples[1:] > samples[:-1]).any(), (samples[1:] < samples[:-1]).any()
    one_way, title = rises != falls, table.headings[column]
    if one_way and (len(samples) > 2 or VOCABULARY["fatigue.clock"].matches(title.name)):
        cause = fault("history.never-turns", column=quote(title.text or str(column + 1)), file=table.name)
        table.warn(cause, location=table.at(None, column))


def count_history(samples: Array) -> Cycles:
    """Count a history of finite samples. A constant one gives a single row of no cycles, which keeps its peak."""
    points = _reversals(samples)
    if len(points) < 2:
        return Cycles(points, points, np.zeros(1), np.zeros(1))
    inner, points = _close_inner_cycles(points)
    counts, starts, ends = _extract(points)
    halves = counts < 1
    # The half cycles trace the residue. Laid end to end it closes, as if it began and ended at its highest peak.
    residue = points[np.union1d(starts[halves], ends[halves])]
    top = int(residue.argmax())
    loop = _reversals(np.concatenate([residue[top:], residue[: top + 1]]))
    closed, loop_starts, loop_ends = _extract(loop)
    batches = [
        *inner,
        _between(points[starts], points[ends], once=counts, again=np.where(halves, 0.0, counts)),
        _between(loop[loop_starts], loop[loop_ends], once=np.zeros(len(closed)), again=closed),
    ]
    cycles = Cycles(*(np.concatenate(column) for column in zip(*batches, strict=True)))
    return _merged(cycles) if len(cycles.once) <= _FEW else cycles


def _between(first: Array, second: Array, *, once: Array, again: Array) -> Cycles:
    return Cycles(np.minimum(first, second), np.maximum(first, second), once, again)


def _close_inner_cycles(points: Array) -> tuple[list[Cycles], Array]:
    """Whole cycles that the `rainflow` library would find too, and the reversals that are left for it.

    Of four reversals a, b, c, d in a row, b-c is a whole cycle if its range is less than that of a-b, and d reaches b.
    Ties go as they do in ASTM E1049. No two such pairs share a point, so one pass takes them all.
    """
    batches = []
    while len(points) >= 4:
        ranges = np.diff(points)
        np.abs(ranges, out=ranges)
        b, c, d = points[1:-2], points[2:-1], points[3:]
        # The stresses are compared, since ranges can round to a tie when d falls just short of b.
        reaches = ((d > b) == (b > c)) | (d == b)
        starts = np.flatnonzero((ranges[1:-1] < ranges[:-2]) & reaches) + 1
        whole = np.broadcast_to(1.0, len(starts))
        batches.append(_between(points[starts], points[starts + 1], once=whole, again=whole))
        kept = np.ones(len(points), bool)
        kept[starts] = kept[starts + 1] = False
        progress = 2 * len(starts) / len(points)
        points = np.compress(kept, points)
        if progress < _LEAST_PROGRESS:
            break
    return batches, points


def _merged(cycles: Cycles) -> Cycles:
    """Equal cycles as one row, largest first, for a history that is short enough to be read."""
    keys = np.column_stack([cycles.least - cycles.greatest, cycles.least, cycles.greatest])
    rows, index = np.unique(keys, axis=0, return_inverse=True)
    once, again = (np.bincount(index.ravel(), counts).astype(float) for counts in (cycles.once, cycles.again))
    return Cycles(rows[:, 1], rows[:, 2], once, again)


def _reversals(samples: Array) -> Array:
    """The peaks, valleys and ends, with each plateau as one point."""
    distinct: Array = samples[np.concatenate([[True], samples[1:] != samples[:-1]])]
    if len(distinct) < 3:
        return distinct
    rising = distinct[1:] > distinct[:-1]
    return np.compress(np.concatenate([[True], rising[1:] != rising[:-1], [True]]), distinct)


def _extract(points: Array) -> tuple[Array, NDArray[np.intp], NDArray[np.intp]]:
    """The count of each cycle, and the indexes of its two points."""
    offsets = range(0, len(points), _CHUNK)
    chunks = (
        points[offset : offset + _CHUNK].tolist() for offset in track(offsets, "Counting", len(offsets), "blocks")
    )
    found = map(itemgetter(2, 3, 4), rainflow.extract_cycles(chain.from_iterable(chunks)))
    table = np.fromiter(chain.from_iterable(found), np.float64).reshape(-1, 3)
    return table[:, 0].copy(), table[:, 1].astype(np.intp), table[:, 2].astype(np.intp)


# A long-term Weibull distribution of stress ranges


class Slices(NamedTuple):
    """Thin slices of a distribution: the range of each, its share of the cycles, and whether it is in the tail."""

    ranges: Array
    shares: Array
    in_tail: NDArray[np.bool_]
    scale: float
    largest: float


def read_weibull(load: Fields, part: Inputs, files: Files) -> LoadRows:
    weibull, cycles = load.child("weibull"), part.values["cycles"]
    check_form(load, ["stress_range", *load.data])
    if math.isinf(cycles):
        raise load.error("cycles", fault("weibull.unlimited"))
    slices = slice_weibull(weibull["shape"], weibull["reference_range"], weibull["reference_cycles"], cycles)
    about = say(
        "{cycles} cycles of a Weibull distribution, P(range > s) = exp(−(s / q)^h), with shape h = {shape}. The range "
        "{range} MPa is exceeded once in n₀ = {reference} cycles, so q = {range} / (ln n₀)^(1/h) = {scale} MPa. "
        "The damage is summed over thin slices, tail included; on one slope it equals n · q^m · Γ(1 + m / h) / c. "
        "The limits on stress are checked at the largest expected range, {largest} MPa.",
        cycles=show(cycles, 8),
        shape=show(weibull["shape"], 8),
        range=show(weibull["reference_range"], 8),
        reference=show(weibull["reference_cycles"], 8),
        scale=show(slices.scale, 6),
        largest=show(slices.largest),
    )
    return LoadRows({"stress_range": slices.ranges, "cycles": slices.shares * cycles}, about, in_tail=slices.in_tail)


def slice_weibull(shape: float, reference_range: float, reference_cycles: float, cycles: float) -> Slices:
    """Slice P(range > s) = exp(−(s / q)^h), whose reference range is exceeded once in the reference cycles.

    The slices are even in the logarithm of x = (s / q)^h, on which the sum converges fastest. One lies exactly
    on the largest expected range, which is exceeded once in the service or reference cycles, whichever is more.
    Those above it are the tail, which runs on until its damage is lost in rounding.
    """
    step = 0.004
    scale = reference_range / math.log(reference_cycles) ** (1 / shape)
    largest = math.log(max(cycles, reference_cycles))
    # Smaller ranges do no damage, and on top of a mean stress their ratio would round to 1.
    first = max(math.log(1e-6 / largest), shape * math.log(1e-9))
    steps = np.arange(math.floor(first / step), math.ceil(math.log((250 + largest) / largest) / step))
    x = largest * np.exp(steps * step)
    shares = x * np.exp(-x) * step
    shares[0] += 1 - shares.sum()  # the ranges below the first slice
    return Slices(scale * x ** (1 / shape), shares, steps > 0, scale, scale * largest ** (1 / shape))
