"""An S-N curve from fatigue tests, by the method of Hagisawa and Okura (2007), §2.6 and §3.1, and its doubts."""

import math
import statistics
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from cvcheck.plugin import Location, Problem, UnreadableError, ValidationCase, say, show

from .words import fault

METHOD = say(
    "Least squares of log N on log Δσ over the failures ([HO] §2.6). The deviation divides by n − 2, and the design "
    "curve lies two deviations under the mean ([HO] eq. 3.3). The fatigue limit is the highest run-out at or below the "
    "lowest failure. The design limit takes only run-outs of 1e7 cycles or more, and is lowered as the line is "
    "([HO] §3.2)."
)
_FEWEST = 3
_ENDURED = 1e7
_LEAST_SLOPE = 0.5
"""Under this, life hardly depends on stress."""
_GREATEST_SLOPE = 50
_CHANCE, _CHANCE_IF_SLIGHT = 0.005, 0.002
"""The significance level of the F test, from the clear ratio of lives and under it."""
_LEAST_FACTOR, _CLEAR_FACTOR = 1.25, 2

# Under any of these, a fit is in doubt.
_FEW_FAILURES = 5
_NARROW_SPAN = 1.15
_LEAST_T_OF_SLOPE = 1.5
_LEAST_USUAL_SLOPE = 2
_SHORT_LIFE = 5000

# Hagisawa and Okura (2007), Table 2.4: deck extrusion, base metal, R = −1. The range in MPa, and the cycles.
_PUBLISHED = (
    (300, 75400), (280, 113000), (260, 303000), (240, 587000), (220, 713000), (220, 861000),
    (200, 1650000), (180, 4430000), (180, 3920000), (170, 5030000), (170, 6680000),
)  # fmt: skip


class Test(NamedTuple):
    row: int
    stress_range: float
    cycles: float
    runout: bool = False
    kissing_bond: bool = False
    stress_ratio: float | None = None


class Fit(NamedTuple):
    """log N = log_c − m · log Δσ, with Δσ the range in MPa. A limit is None if no run-out shows one."""

    n: int
    m: float
    log_c: float
    sd: float
    log_c_design: float
    fatigue_limit: float | None
    fatigue_limit_design: float | None


def failures_of(tests: Sequence[Test]) -> list[Test]:
    """The tests that enter the regression."""
    return [test for test in tests if not test.runout and not test.kissing_bond]


def fit(tests: Sequence[Test], slope: float | None = None) -> Fit:
    """Fit with a free or a fixed slope. Raises `UnreadableError` if the tests cannot support a curve."""
    failures = failures_of(tests)
    if len(failures) < _FEWEST:
        raise UnreadableError(fault("fit.too-few-failures", count=len(failures), fewest=_FEWEST))
    x, y = [math.log10(test.stress_range) for test in failures], [math.log10(test.cycles) for test in failures]
    if slope is None:
        if max(x) - min(x) < 1e-9:
            raise UnreadableError(fault("fit.one-level", stress=show(failures[0].stress_range)))
        slope = -statistics.linear_regression(x, y).slope
        if not _LEAST_SLOPE <= slope <= _GREATEST_SLOPE:
            raise UnreadableError(fault("fit.no-curve", slope=show(slope)))
    constants = [log_n + slope * log_range for log_range, log_n in zip(x, y, strict=True)]
    log_c = statistics.fmean(constants)
    sd = math.sqrt(math.fsum((each - log_c) ** 2 for each in constants) / (len(failures) - 2))
    lowest = min(test.stress_range for test in failures)
    survivors = [test for test in tests if test.runout and not test.kissing_bond and test.stress_range <= lowest]
    limit = max((test.stress_range for test in survivors), default=None)
    endured = max((test.stress_range for test in survivors if test.cycles >= _ENDURED), default=None)
    return Fit(len(failures), slope, log_c, sd, log_c - 2 * sd, limit, endured and endured * 10 ** (-2 * sd / slope))


# Whether labels part fatigue failures into groups with clearly different S-N curves.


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
    if gap < math.log10(_LEAST_FACTOR):
        return None
    from scipy.special import fdtrc

    apart = sum(group.residual(gradient) for group, gradient in lines)
    together = whole.residual(whole.xy / whole.xx if whole.has_slope else 0)
    variance_ratio = max(together - apart, 0) / extra_terms / max(apart / freedom, 1e-12)
    allowed = _CHANCE if gap >= math.log10(_CLEAR_FACTOR) else _CHANCE_IF_SLIGHT
    return 10 ** min(gap, 15) if fdtrc(extra_terms, freedom, variance_ratio) < allowed else None


def _shared_span(one: _Group, other: _Group) -> list[float]:
    low, high = max(min(one.xs), min(other.xs)), min(max(one.xs), max(other.xs))
    return [low, high] if low <= high else [(low + high) / 2]


# Reasons to doubt a fitted curve. They go into its file, and warn wherever it is used.


def doubts_of_fit(fitted: Fit, tests: Sequence[Test], slope_fixed: bool, here: Location) -> Iterator[Problem]:
    failures = failures_of(tests)
    if fitted.n < _FEW_FAILURES:
        yield Problem(here, fault("fit.few-failures", count=fitted.n, fewest=_FEW_FAILURES))
    if (median := statistics.median(test.cycles for test in failures)) < _SHORT_LIFE:
        yield Problem(here, fault("fit.short-lives", cycles=show(median)))
    if not slope_fixed:
        yield from _doubts_of_slope(fitted, [test.stress_range for test in failures], here)


def _doubts_of_slope(fitted: Fit, ranges: Sequence[float], here: Location) -> Iterator[Problem]:
    standard_error = fitted.sd / math.sqrt(len(ranges) * statistics.pvariance(map(math.log10, ranges)))
    if max(ranges) < _NARROW_SPAN * min(ranges):
        yield Problem(here, fault("fit.narrow-span", least=show(min(ranges)), most=show(max(ranges))))
    elif fitted.m < _LEAST_T_OF_SLOPE * standard_error:
        yield Problem(here, fault("fit.uncertain-slope", slope=show(fitted.m, 3), error=show(standard_error, 3)))
    elif fitted.m < _LEAST_USUAL_SLOPE:
        yield Problem(here, fault("fit.small-slope", slope=show(fitted.m, 3)))


def validation_cases() -> Iterator[ValidationCase]:
    """The fits that Hagisawa and Okura publish."""
    tests = [Test(0, *each) for each in _PUBLISHED]
    free, fixed = fit(tests), fit(tests, 9.41)
    case = say("Deck extrusion, base metal, R = −1: 11 failures")
    yield ValidationCase("[HO] Table 2.6", case, "m", "7.59", free.m)
    yield ValidationCase("[HO] Table 2.6", case, "log c", "23.721", free.log_c)
    yield ValidationCase("[HO] Table 2.6", case, "ξ_N", "0.076", free.sd)
    yield ValidationCase("[HO] Table 3.1", say("The same, with m = 9.41"), "log c", "27.961", fixed.log_c)
    yield ValidationCase("[HO] Table 3.1", say("The same, with m = 9.41"), "ξ_N", "0.184", fixed.sd)
