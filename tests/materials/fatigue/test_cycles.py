"""Rainflow counts against ASTM E1049 and histories that can be counted by eye, and Weibull sums in closed form."""

import math
from collections import Counter

import numpy as np
import pytest
import rainflow
from hypothesis import given, settings
from hypothesis import strategies as st

from cvcheck.materials.fatigue.cycles import count_history, slice_weibull

ASTM = [-2, 1, -3, 5, -1, 3, -4, 4, -2]


def counted(samples, repeats=1):
    """The count for each (least, greatest)."""
    cycles, found = count_history(np.array(samples, float)), Counter()
    for least, greatest, count in zip(cycles.least, cycles.greatest, cycles.counts(repeats), strict=True):
        found[least, greatest] += count
    return +found


def test_the_example_of_the_standard():
    halves = dict.fromkeys([(-2, 1), (-3, 1), (-3, 5), (-4, 5), (-4, 4), (-2, 4)], 0.5)
    assert counted(ASTM) == {**halves, (-1, 3): 1}


def test_each_further_pass_closes_the_residue():
    assert counted(ASTM, 11) - counted(ASTM) == dict.fromkeys([(-2, 1), (-1, 3), (-3, 4), (-4, 5)], 10)


def test_plateaus_and_points_on_a_slope_are_no_reversals():
    assert counted([0, 0, 1, 2, 5, 5, 5, 3, 1, 1, 4, 4]) == {(0, 5): 0.5, (1, 5): 0.5, (1, 4): 0.5}


@pytest.mark.parametrize("samples", [[0, 5], [5, 0], [0, 2, 5], [0, 0, 5, 5]])
def test_one_ramp_is_half_a_cycle(samples):
    assert counted(samples) == {(0, 5): 0.5}
    assert counted(samples, 11) == {(0, 5): 10.5}


def test_a_constant_history_keeps_its_level_and_has_no_cycles():
    assert [column.tolist() for column in count_history(np.full(4, 7.0))] == [[7], [7], [0], [0]]


def test_unlimited_repeats_leave_the_half_cycles_finite():
    found = counted(ASTM, math.inf)
    assert (found[-3, 5], found[-1, 3]) == (0.5, math.inf)


def test_equal_cycles_are_one_row_and_the_largest_is_first():
    cycles = count_history(np.array([0, 9, 1, 3, 1, 3, 1, 6, 4, 6, 0], float))
    assert cycles.least.tolist() == [0, 1, 1, 4]
    assert cycles.greatest.tolist() == [9, 6, 3, 6]
    assert cycles.once.tolist() == [1, 1, 2, 1]


def test_no_point_of_a_long_history_is_lost():
    """Each tooth has its own height, and the history is longer than the blocks in which it is counted."""
    heights = np.arange(55_000, 0, -1.0)
    samples = np.zeros(2 * len(heights) + 1)
    samples[1::2] = heights
    cycles = count_history(samples)
    assert not cycles.least.any()
    assert (np.bincount(cycles.greatest.astype(int), cycles.once)[1:] == 1).all()
    assert cycles.once.sum() == 55_000


def by_the_library(samples):
    found = Counter()
    for _, _, count, start, end in rainflow.extract_cycles(samples):
        if samples[start] != samples[end]:
            found[tuple(sorted((samples[start], samples[end])))] += count
    return found


TIES = st.integers(-3, 3).map(float)
NEAR_TIES = st.sampled_from([-1e3, -1.0, -1e-15, 0.0, 1e-15, 0.3, 0.1 + 0.2, 1.0, 1 + 2e-16, 1e3])
ANY = st.floats(-500, 500).map(lambda sample: round(sample, 9))


@settings(max_examples=300, derandomize=True, deadline=None)
@given(st.one_of(*(st.lists(each, min_size=2, max_size=60) for each in (TIES, NEAR_TIES, ANY))))
def test_every_cycle_and_half_cycle_is_the_librarys(samples):
    assert counted(samples) == by_the_library(samples)


@settings(max_examples=100, derandomize=True, deadline=None)
@given(st.lists(TIES, min_size=2, max_size=40), st.integers(2, 4))
def test_repeats_are_the_librarys_count_of_the_history_laid_end_to_end(samples, repeats):
    assert counted(samples, repeats) == by_the_library(samples * repeats)


@pytest.mark.parametrize("digits", [0, 12])
def test_long_noise_is_counted_as_by_the_library(digits):
    samples = np.random.default_rng(1).normal(0, 5, 40_000).round(digits).tolist()
    assert counted(samples) == by_the_library(samples)


def test_beats_that_close_one_cycle_at_a_time():
    heights = np.abs(np.arange(-10_000, 10_001.0)) + 1
    samples = (heights * (-1) ** np.arange(len(heights))).tolist()
    assert counted(samples) == by_the_library(samples)


@pytest.mark.parametrize("shape", [0.5, 1, 2])
@pytest.mark.parametrize("slope", [3, 9.41])
def test_weibull_moments(shape, slope):
    slices = slice_weibull(shape, 100, 1e8, 1e7)
    scale = 100 / math.log(1e8) ** (1 / shape)
    assert slices.scale == pytest.approx(scale)
    assert slices.shares.sum() == pytest.approx(1, abs=1e-12)
    expected = scale**slope * math.gamma(1 + slope / shape)
    assert (slices.shares * slices.ranges**slope).sum() == pytest.approx(expected, rel=1e-7)


@pytest.mark.parametrize(("cycles", "largest"), [(1e2, 100), (1e4, 100), (1e8, 100 * math.sqrt(2))])
def test_the_tail_begins_above_the_largest_expected_range(cycles, largest):
    slices = slice_weibull(2, 100, 1e4, cycles)
    assert slices.largest == pytest.approx(largest)
    assert slices.ranges[~slices.in_tail].max() == pytest.approx(largest)
    assert slices.ranges[slices.in_tail].min() > largest
