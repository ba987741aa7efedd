"""A series of coupons, and its statistics."""

import math
import statistics
from bisect import bisect_left
from collections.abc import Sequence
from functools import lru_cache
from typing import Literal, NamedTuple

from cvcheck.plugin import Fields, Problem, Reading, Text, limits, quote, say

from .words import fault

Kind = Literal["unaged", "aged", "temperature", "production"]

FEWEST = 3
DIMENSIONS = ("stress", "force")
_PROVENANCE_KEYS = ("standard", "laboratory", "report", "report_number", "conditions")
_MOST_COUPONS = 100_000


class Place(NamedTuple):
    """Where a result was read. For a load curve, `row` is that of its heading."""

    path: str
    sheet: str = ""
    row: int = 0
    column: int = 0


class Coupon(NamedTuple):
    """`force` and `area` are set where the strength comes from them. A typed result has no `place`."""

    name: str
    strength: float
    force: float | None = None
    area: float | None = None
    cohesive_failure: float | None = None
    typed: str = ""
    place: Place | None = None


class Fracture(NamedTuple):
    """The most cohesive failure that the worst cell of an unused column can mean."""

    share: float
    row: int
    heading: str
    text: str


class Series(NamedTuple):
    """`label` is the condition, where there are several; `origin` is the table's file, or '' for a list or curves.

    `warnings` have no location, since many joints may share the series.
    """

    label: str
    origin: str
    coupons: tuple[Coupon, ...]
    mean: float
    sd: float
    normality_p: float | None
    notes: tuple[Text, ...] = ()
    readings: tuple[Reading, ...] = ()
    warnings: tuple[Problem, ...] = ()
    column: str = ""
    worst_fracture: Fracture | None = None

    @property
    def cv(self) -> float:
        return self.sd / self.mean


def series_of(tests: Fields, label: str, origin: str, coupons: Sequence[Coupon], kind: Kind = "unaged") -> Series:
    """A lot from production may be one coupon, and is not tested for normality."""
    if len(coupons) < (fewest := 1 if kind == "production" else FEWEST):
        raise tests.error(None, fault("coupons.too-few", series=subject(label), count=len(coupons), fewest=fewest))
    if len(coupons) > limits.COUPONS:
        raise tests.error(None, fault("coupons.too-many", series=subject(label), most=f"{limits.COUPONS:,}"))
    strengths = [coupon.strength for coupon in coupons]
    refuse_impossible(tests, strengths, label)
    sd = statistics.stdev(strengths) if len(strengths) > 1 else 0.0
    p = _shapiro_wilk_p(strengths) if sd and kind != "production" else None
    return Series(label, origin, tuple(coupons), statistics.fmean(strengths), sd, p)


def refuse_impossible(tests: Fields, strengths: Sequence[float], label: str = "") -> None:
    if not all(1e-9 < strength < 1e9 for strength in strengths):
        raise tests.error(None, fault("coupons.impossible-strength", series=subject(label)))


def coupon_of(name: str, value: float, dimension: str, holder: Fields) -> Coupon:
    """`holder` is the mapping that has, or should have, the coupons' area."""
    if dimension == "stress":
        return Coupon(name, value)
    area = holder.get("area") if isinstance(holder.data, dict) else None
    if area is None:
        raise holder.error(None, fault("coupons.no-area"))
    return Coupon(name, value / area, value, area)


def subject(label: str) -> Text:
    """How a message names a series."""
    return say("The series {label}", label=quote(label)) if label else say("The series")


def is_provenance(tests: Fields, key: str) -> bool:
    """Whether a key of `tests` states provenance. With a list or a mapping, the same key names a series."""
    return key in _PROVENANCE_KEYS and isinstance(tests.data, dict) and isinstance(tests.get(key), str)


# Statistics of normally distributed strengths. SciPy loads only when one is called.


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
    t = t_quantile(1 - significance / (2 * n), n - 2)
    return (n - 1) / math.sqrt(n) * math.sqrt(t * t / (n - 2 + t * t))


def t_quantile(probability: float, freedom: float) -> float:
    from scipy.special import stdtrit

    return float(stdtrit(freedom, probability))


def f_critical(above: float, below: float, significance: float) -> float:
    """The one-sided critical value of F, for these degrees of freedom. `below` may be infinite."""
    from scipy.special import chdtri, fdtri

    return float(chdtri(above, significance) / above if below == math.inf else fdtri(above, below, 1 - significance))


@lru_cache(maxsize=1024)
def coupons_to_settle(ratio: float, significance: float) -> float:
    """The fewest coupons in each of two series at which chance does not explain this ratio of their Cv."""
    counts = range(3, _MOST_COUPONS)
    index = bisect_left(counts, True, key=lambda n: f_critical(n - 1, n - 1, significance) <= ratio * ratio)
    return counts[index] if index < len(counts) else math.inf


def _shapiro_wilk_p(strengths: Sequence[float]) -> float:
    from scipy.stats import shapiro

    scale = max(strengths)
    return float(shapiro([strength / scale for strength in strengths]).pvalue)
