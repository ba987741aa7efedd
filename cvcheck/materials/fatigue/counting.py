"""Cycles from a history (ASTM E1049 rainflow) and from a Weibull distribution."""

import math
from itertools import chain
from operator import itemgetter
from typing import NamedTuple

import numpy as np
import rainflow
from numpy.typing import NDArray

from cvcheck.plugin import track

Array = NDArray[np.float64]
_CHUNK = 100_000
_FEW = 10_000


class Cycles(NamedTuple):
    """Unbinned cycles. `once` counts each in a single pass of the history, and `again` in each further pass."""

    least: Array
    greatest: Array
    once: Array
    again: Array

    def counts(self, repeats: float) -> Array:
        """The counts in the history laid end to end so many times."""
        counts = self.once.copy()
        recurring = self.again > 0
        counts[recurring] += self.again[recurring] * (repeats - 1)
        return counts


def count_history(samples: Array) -> Cycles:
    """Count a history of finite samples. A constant one gives a single row of no cycles, which keeps its peak."""
    points = _reversals(samples)
    if len(points) < 2:
        return Cycles(points, points, np.zeros(1), np.zeros(1))
    counts, starts, ends = _extract(points)
    halves = counts < 1
    # The half cycles trace the residue. Laid end to end it closes, as if it began and ended at its highest peak.
    residue = points[np.union1d(starts[halves], ends[halves])]
    top = int(residue.argmax())
    loop = _reversals(np.concatenate([residue[top:], residue[: top + 1]]))
    closed, loop_starts, loop_ends = _extract(loop)
    first, second = np.concatenate([points[starts], loop[loop_starts]]), np.concatenate([points[ends], loop[loop_ends]])
    once = np.concatenate([counts, np.zeros(len(closed))])
    again = np.concatenate([np.where(halves, 0, counts), closed])
    cycles = Cycles(np.minimum(first, second), np.maximum(first, second), once, again)
    return _merged(cycles) if len(once) <= _FEW else cycles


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


class Slices(NamedTuple):
    """Thin slices of a distribution: the range of each, its share of the cycles, and whether it is in the tail."""

    ranges: Array
    shares: Array
    in_tail: NDArray[np.bool_]
    scale: float
    largest: float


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
