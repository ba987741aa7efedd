"""Whether labels part fatigue failures into groups with clearly different S-N curves."""

import math
import statistics
from collections.abc import Sequence
from typing import NamedTuple

from .fitting import Test

_CHANCE = 0.005
"""The significance level of the F test."""
_CLEAR_FACTOR = 2
"""The least ratio of lives that is worth a warning, however sure it is."""


class _Group(NamedTuple):
    """The sums of a regression of y = log N on x = log Δσ, about the group's own means."""

    xs: list[float]
    mean_x: float
    mean_y: float
    xx: float
    xy: float
    yy: float

    @classmethod
    def of(cls, tests: Sequence[Test]) -> "_Group":
        xs, ys = [math.log10(test.stress_range) for test in tests], [math.log10(test.cycles) for test in tests]
        mean_x, mean_y = statistics.fmean(xs), statistics.fmean(ys)
        xx = math.fsum((x - mean_x) ** 2 for x in xs)
        xy = math.fsum((x - mean_x) * (y - mean_y) for x, y in zip(xs, ys, strict=True))
        return cls(xs, mean_x, mean_y, xx, xy, math.fsum((y - mean_y) ** 2 for y in ys))

    @property
    def has_slope(self) -> bool:
        return self.xx > 1e-12

    def residual(self, gradient: float) -> float:
        return max(self.yy - 2 * gradient * self.xy + gradient**2 * self.xx, 0)

    def log_life(self, x: float, gradient: float) -> float:
        return self.mean_y + gradient * (x - self.mean_x)


def life_factor(failures: Sequence[Test], labels: Sequence[str]) -> float | None:
    """The ratio between the groups' lives at one stress, or None if they do not clearly differ.

    This is an analysis of covariance: one line against parallel lines, and then against lines of their own slopes.
    """
    members: dict[str, list[Test]] = {}
    for test, label in zip(failures, labels, strict=True):
        members.setdefault(label, []).append(test)
    groups = [_Group.of(tests) for tests in members.values()]
    if sum(len(group.xs) >= 2 for group in groups) < 2:
        return None
    whole = _Group.of(failures)
    sloped = [group for group in groups if group.has_slope]
    if not sloped and whole.has_slope:
        return None  # the labels may only name the stress levels
    common = sum(group.xy for group in sloped) / sum(group.xx for group in sloped) if sloped else 0
    parallel = _compare(whole, groups, [common] * len(groups), len(groups) - 1)
    if parallel is not None or len(sloped) < 2:
        return parallel
    own = [group.xy / group.xx if group.has_slope else common for group in groups]
    return _compare(whole, groups, own, len(groups) - 1 + len(sloped) - 1)


def _compare(whole: _Group, groups: Sequence[_Group], gradients: Sequence[float], extra_terms: int) -> float | None:
    freedom = len(whole.xs) - (2 if whole.has_slope else 1) - extra_terms
    if freedom < 2:
        return None
    lines = list(zip(groups, gradients, strict=True))
    # The lines are compared only at stresses where both groups were tested, or else midway between them.
    gap = max(
        abs(one.log_life(x, one_gradient) - other.log_life(x, other_gradient))
        for one, one_gradient in lines
        for other, other_gradient in lines
        for x in _shared_span(one, other)
    )
    if gap < math.log10(_CLEAR_FACTOR):
        return None
    from scipy.special import fdtrc

    apart = sum(group.residual(gradient) for group, gradient in lines)
    together = whole.residual(whole.xy / whole.xx if whole.has_slope else 0)
    variance_ratio = max(together - apart, 0) / extra_terms / max(apart / freedom, 1e-12)
    return 10 ** min(gap, 15) if fdtrc(extra_terms, freedom, variance_ratio) < _CHANCE else None


def _shared_span(one: _Group, other: _Group) -> list[float]:
    low, high = max(min(one.xs), min(other.xs)), min(max(one.xs), max(other.xs))
    return [low, high] if low <= high else [(low + high) / 2]
