"""The least-squares fit of oven tests: ln y = b0 − exp(L0 + Ea·(x − x0))·√t, with x = −11605 / T and t in hours.

x0 belongs to the coolest oven. The rules move the fit to a joint's own life and temperature, so one fit serves all.
"""

import math
from collections.abc import Sequence
from statistics import fmean, stdev
from typing import TYPE_CHECKING, NamedTuple

from cvcheck.plugin import UnreadableError, coded, say

from .series import FEWEST

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

    Vector = NDArray[np.float64]

_KELVIN_PER_ELECTRONVOLT, _ZERO_CELSIUS = 11605.0, 273.15
_PARAMETERS = 3
_CONFIDENCE, _SIGNIFICANCE = 0.95, 0.01
_WIDEST_LOG_RATIO = 15.0
"""The search covers rates in the hottest oven from exp(−15) to exp(15) times that in the coolest."""


class OvenCell(NamedTuple):
    """The coupons that were aged alike. The unaged ones have 0 hours and no temperature."""

    celsius: float | None
    hours: float
    strengths: tuple[float, ...]

    @property
    def mean(self) -> float:
        return fmean(self.strengths)

    @property
    def cv(self) -> float | None:
        return stdev(self.strengths) / self.mean if len(self.strengths) > 1 else None

    @property
    def mean_log(self) -> float:
        return fmean(map(math.log, self.strengths))

    @property
    def log_squares(self) -> float:
        """The sum of squares of ln y about its mean."""
        centre = self.mean_log
        return sum((math.log(strength) - centre) ** 2 for strength in self.strengths)


class OvenFit(NamedTuple):
    """Each field is the input of that name in `rules/adhesive-oven.yaml`."""

    oven_coupons: float
    oven_cells: float
    oven_coolest: float
    oven_hottest: float
    oven_intercept: float
    oven_log_rate: float
    activation_energy: float
    oven_rate_variance: float
    oven_energy_variance: float
    oven_covariance: float
    oven_residual_squares: float
    oven_pure_squares: float
    oven_unaged_cv: float
    oven_aged_cv: float
    oven_student_t: float
    oven_critical_ratio: float


def fit_cells(cells: Sequence[OvenCell]) -> OvenFit:
    """Raises `UnreadableError` if the data cannot support the model."""
    import numpy as np
    from scipy.special import fdtri, stdtrit

    temperatures = sorted({cell.celsius for cell in cells if cell.celsius is not None})
    unaged_cv = _unaged_cv(cells)
    _refuse_too_little(cells, temperatures)
    aged_cv = _aged_cv(cells)
    coolest, hottest = temperatures[0], temperatures[-1]
    counts = [len(cell.strengths) for cell in cells]
    offsets = [0.0 if cell.celsius is None else _arrhenius(cell.celsius) - _arrhenius(coolest) for cell in cells]
    paths = _Paths(
        logs=np.log([strength for cell in cells for strength in cell.strengths]),
        roots=np.repeat([math.sqrt(cell.hours) for cell in cells], counts),
        offsets=np.repeat(offsets, counts),
    )
    try:
        with np.errstate(over="raise", invalid="raise", divide="raise"):
            best = paths.solve()
            squares = float(np.sum(paths.residuals(best) ** 2))
            slopes = paths.jacobian(best)
            covariance = np.linalg.inv(slopes.T @ slopes) * squares / (sum(counts) - _PARAMETERS)
    except (FloatingPointError, np.linalg.LinAlgError):
        raise _no_convergence() from None
    if not (np.isfinite(covariance).all() and (np.diag(covariance) > 0).all()):
        raise _no_convergence()
    intercept, log_rate, energy = map(float, best)
    return OvenFit(
        oven_coupons=float(sum(counts)),
        oven_cells=float(len(cells)),
        oven_coolest=coolest,
        oven_hottest=hottest,
        oven_intercept=intercept,
        oven_log_rate=log_rate,
        activation_energy=energy,
        oven_rate_variance=float(covariance[1, 1]),
        oven_energy_variance=float(covariance[2, 2]),
        oven_covariance=float(covariance[1, 2]),
        oven_residual_squares=squares,
        oven_pure_squares=sum(cell.log_squares for cell in cells),
        oven_unaged_cv=unaged_cv,
        oven_aged_cv=aged_cv,
        oven_student_t=float(stdtrit(sum(counts) - _PARAMETERS, _CONFIDENCE)),
        oven_critical_ratio=float(fdtri(len(cells) - _PARAMETERS, sum(counts) - len(cells), 1 - _SIGNIFICANCE)),
    )


def _arrhenius(celsius: float) -> float:
    return -_KELVIN_PER_ELECTRONVOLT / (celsius + _ZERO_CELSIUS)


class _Paths(NamedTuple):
    """ln y, √t and x − x0 of each coupon. The parameters are b0, L0 and Ea, in that order."""

    logs: "Vector"
    roots: "Vector"
    offsets: "Vector"

    def losses(self, log_rate: float, energy: float) -> "Vector":
        import numpy as np

        return np.exp(log_rate + energy * self.offsets) * self.roots

    def residuals(self, parameters: "Vector") -> "Vector":
        intercept, log_rate, energy = map(float, parameters)
        return intercept - self.losses(log_rate, energy) - self.logs

    def jacobian(self, parameters: "Vector") -> "Vector":
        import numpy as np

        _, log_rate, energy = map(float, parameters)
        losses = self.losses(log_rate, energy)
        return np.column_stack([np.ones_like(losses), -losses, -losses * self.offsets])

    def solve(self) -> "Vector":
        """At a fixed Ea the model is a straight line, so a scan over Ea finds where to start with no guess."""
        import numpy as np
        from scipy.optimize import least_squares

        if self.logs[self.roots > 0].mean() >= self.logs[self.roots == 0].mean():
            raise _no_loss()
        widest = _WIDEST_LOG_RATIO / float(self.offsets.max())
        starts = []
        for energy in np.linspace(-widest, widest, 121):
            exposure = self.losses(0.0, float(energy))
            rate = -np.cov(exposure, self.logs)[0, 1] / np.var(exposure, ddof=1)
            if rate > 0:
                starts.append(np.array([self.logs.mean() + rate * exposure.mean(), math.log(rate), energy]))
        if not starts:
            raise _no_loss()
        start = min(starts, key=lambda each: float(np.sum(self.residuals(each) ** 2)))
        found = least_squares(self.residuals, start, self.jacobian, method="lm", xtol=1e-14, ftol=1e-14, gtol=1e-14)
        best: Vector = found.x
        _, _, fitted_energy = best
        if not found.success or not abs(fitted_energy) < widest:
            raise _no_convergence()
        return best


def _unaged_cv(cells: Sequence[OvenCell]) -> float:
    unaged = next((cell for cell in cells if cell.celsius is None), None)
    count = len(unaged.strengths) if unaged else 0
    if unaged is None or count < FEWEST:
        fault = coded("oven.no-unaged", "The oven tests have too few unaged coupons: {count}.", count=count)
        raise UnreadableError(fault, say("Give at least {count} in the same table, with a time of 0.", count=FEWEST))
    if not unaged.cv:
        fault = coded("oven.no-scatter", "All the unaged coupons of the oven tests have the same strength.")
        raise UnreadableError(fault, say("Give each result as it was measured."))
    return unaged.cv


def _aged_cv(cells: Sequence[OvenCell]) -> float:
    """The root of the mean of Cv² over the aged cells, weighted by n − 1."""
    aged = [cell for cell in cells if cell.celsius is not None]
    squares = sum((len(cell.strengths) - 1) * (cell.cv or 0) ** 2 for cell in aged)
    if not squares:
        fault = coded("oven.no-replicates", "No time and temperature has several aged coupons with different results.")
        remedy = say("Give each coupon's result, not their mean: the test of fit and k need the scatter.")
        raise UnreadableError(fault, remedy)
    return math.sqrt(squares / sum(len(cell.strengths) - 1 for cell in aged))


def _refuse_too_little(cells: Sequence[OvenCell], temperatures: Sequence[float]) -> None:
    if len(temperatures) < 2:
        fault = coded("oven.one-temperature", "The coupons were aged at fewer than two temperatures.")
        raise UnreadableError(fault, say("Age coupons at two temperatures or more, or give these under 'tests'."))
    if len(cells) <= _PARAMETERS:
        fault = coded("oven.too-few-cells", "Two ageing conditions are too few to test whether the model fits.")
        raise UnreadableError(fault, say("Age coupons for several times at each temperature."))


def _no_loss() -> UnreadableError:
    fault = coded("oven.no-loss", "The oven tests show no loss of strength, so there is no rate to extrapolate.")
    return UnreadableError(fault, say("Age coupons for longer or in a hotter oven, or give these under 'tests'."))


def _no_convergence() -> UnreadableError:
    fault = coded("oven.no-convergence", "The fit to the oven tests does not converge.")
    return UnreadableError(fault, say("Age coupons until they clearly lose strength at two temperatures or more."))
