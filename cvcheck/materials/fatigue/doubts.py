"""Reasons to doubt a fitted curve. They go into its file, and warn wherever it is used."""

import math
import statistics
from collections.abc import Iterator, Sequence

from cvcheck.plugin import Location, Problem, coded, say, show

from .fitting import Fit, Test, failures_of

_FEW_FAILURES = 5
_NARROW_SPAN = 1.15
_LEAST_T_OF_SLOPE = 1.5
_LEAST_USUAL_SLOPE = 2
_SHORT_LIFE = 5000


def doubts_of_fit(fitted: Fit, tests: Sequence[Test], slope_fixed: bool, here: Location) -> Iterator[Problem]:
    failures = failures_of(tests)
    if fitted.n < _FEW_FAILURES:
        fault = coded(
            "fit.few-failures", "The curve rests on only {count} failures, too few to show the scatter.", count=fitted.n
        )
        yield Problem(here, fault, say("Test until there are at least {count} failures.", count=_FEW_FAILURES))
    if (median := statistics.median(test.cycles for test in failures)) < _SHORT_LIFE:
        fault = coded(
            "fit.short-lives",
            "The median life is only {cycles} cycles, so the lives may be in thousands.",
            cycles=show(median),
        )
        yield Problem(here, fault, say("If they are, head the column like 'cycles (×10^3)'."))
    if not slope_fixed:
        yield from _doubts_of_slope(fitted, [test.stress_range for test in failures], here)


def _doubts_of_slope(fitted: Fit, ranges: Sequence[float], here: Location) -> Iterator[Problem]:
    remedy = say("Test over a wider span of stress, or fix the slope with --slope.")
    standard_error = fitted.sd / math.sqrt(len(ranges) * statistics.pvariance(map(math.log10, ranges)))
    if max(ranges) < _NARROW_SPAN * min(ranges):
        fault = coded(
            "fit.narrow-span",
            "The slope comes from failures between only {least} and {most} MPa.",
            least=show(min(ranges)),
            most=show(max(ranges)),
        )
        yield Problem(here, fault, remedy)
    elif fitted.m < _LEAST_T_OF_SLOPE * standard_error:
        fault = coded(
            "fit.uncertain-slope",
            "The slope of {slope} has a standard error of {error}, so the tests hardly show one.",
            slope=show(fitted.m, 3),
            error=show(standard_error, 3),
        )
        yield Problem(here, fault, remedy)
    elif fitted.m < _LEAST_USUAL_SLOPE:
        fault = coded(
            "fit.small-slope", "The slope is only {slope}, so life hardly depends on stress.", slope=show(fitted.m, 3)
        )
        yield Problem(here, fault, say("Check the columns, or use --slope."))
