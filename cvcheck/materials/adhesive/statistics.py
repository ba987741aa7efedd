"""Statistics of normally distributed coupon strengths. SciPy loads only when one is called."""

import math
from bisect import bisect_left
from collections.abc import Sequence
from functools import lru_cache

_MOST_COUPONS = 100_000


@lru_cache(maxsize=1024)
def cv_upper_bound(cv: float, n: float, confidence: float) -> float:
    """The one-sided upper confidence bound on Cv, from the noncentral t distribution of √n / cv."""
    from scipy.optimize import brentq

    def shortfall(reciprocal: float) -> float:
        return _chance_of_more_scatter(cv, n, reciprocal) - confidence

    if shortfall(0) <= 0:
        return math.inf
    upper = 1 / cv
    while shortfall(upper) > 0:
        upper *= 2
    return 1 / float(brentq(shortfall, 0, upper, xtol=1e-12))


def _chance_of_more_scatter(cv: float, n: float, reciprocal_of_true_cv: float) -> float:
    """The probability that n coupons show a Cv above `cv`."""
    from scipy.special import chdtrc, nctdtr

    chance = float(nctdtr(n - 1, math.sqrt(n) * reciprocal_of_true_cv, math.sqrt(n) / cv))
    if math.isnan(chance):  # SciPy gives up far in the tails and at a tiny Cv, where the chi-square limit holds
        return float(chdtrc(n - 1, (n - 1) * (cv * reciprocal_of_true_cv) ** 2))
    return chance


@lru_cache(maxsize=1024)
def coupons_to_show(cv: float, limit: float, confidence: float) -> float:
    """The fewest coupons with this sample Cv whose upper bound meets the limit; infinity if no test could."""
    counts = range(3, _MOST_COUPONS)
    index = bisect_left(counts, True, key=lambda n: _chance_of_more_scatter(cv, n, 1 / limit) >= confidence)
    return counts[index] if index < len(counts) else math.inf


@lru_cache(maxsize=1024)
def tolerance_factor(n: float, proportion: float, confidence: float) -> float:
    """K, such that `proportion` of all strengths exceed mean − K · s, with the given confidence."""
    from scipy.special import nctdtrit, ndtri

    return float(nctdtrit(n - 1, ndtri(proportion) * math.sqrt(n), confidence)) / math.sqrt(n)


@lru_cache(maxsize=1024)
def mnr_critical(n: float, significance: float) -> float:
    """The critical value of the two-sided maximum normed residual (Grubbs) test."""
    from scipy.special import stdtrit

    t = float(stdtrit(n - 2, 1 - significance / (2 * n)))
    return (n - 1) / math.sqrt(n) * math.sqrt(t * t / (n - 2 + t * t))


def shapiro_wilk_p(strengths: Sequence[float]) -> float:
    from scipy.stats import shapiro

    scale = max(strengths)
    return float(shapiro([strength / scale for strength in strengths]).pvalue)
