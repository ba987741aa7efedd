"""An S-N curve from fatigue tests, by the method of Hagisawa and Okura (2007), §2.6 and §3.1."""

import math
import statistics
from collections.abc import Sequence
from typing import NamedTuple

from cvcheck.plugin import UnreadableError, coded, say, show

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
        raise UnreadableError(
            coded("fit.too-few-failures", "There are only {count} failure(s) to fit.", count=len(failures)),
            say("A curve needs at least {count}.", count=_FEWEST),
        )
    x, y = [math.log10(test.stress_range) for test in failures], [math.log10(test.cycles) for test in failures]
    if slope is None:
        if max(x) - min(x) < 1e-9:
            fault = coded(
                "fit.one-level",
                "Every failure is at one stress level, {stress} MPa, which gives no slope.",
                stress=show(failures[0].stress_range),
            )
            raise UnreadableError(fault, say("Test at another level, or fix the slope with --slope."))
        slope = -statistics.linear_regression(x, y).slope
        if not _LEAST_SLOPE <= slope <= _GREATEST_SLOPE:
            fault = coded(
                "fit.no-curve",
                "The tests give a slope of {slope}, which is not that of an S-N curve.",
                slope=show(slope),
            )
            raise UnreadableError(fault, say("Check the columns, or use --slope."))
    constants = [log_n + slope * log_range for log_range, log_n in zip(x, y, strict=True)]
    log_c = statistics.fmean(constants)
    sd = math.sqrt(math.fsum((each - log_c) ** 2 for each in constants) / (len(failures) - 2))
    lowest = min(test.stress_range for test in failures)
    survivors = [test for test in tests if test.runout and not test.kissing_bond and test.stress_range <= lowest]
    limit = max((test.stress_range for test in survivors), default=None)
    endured = max((test.stress_range for test in survivors if test.cycles >= _ENDURED), default=None)
    return Fit(len(failures), slope, log_c, sd, log_c - 2 * sd, limit, endured and endured * 10 ** (-2 * sd / slope))
