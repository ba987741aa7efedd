"""Oven tests: a table with each coupon's result, time and temperature, and the fit of the ageing model to it.

The model is ln y = b0 − exp(L0 + Ea·(x − x0))·√t, with x = −11605 / T and t in hours. x0 belongs to the coolest oven.
The rules move the fit to a joint's own life and temperature, so one fit serves all.
"""

import math
import os
from collections.abc import Sequence
from statistics import fmean, stdev
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import least_squares
from scipy.special import fdtri, stdtrit

from cvcheck.plugin import Fields, Files, InputError, Inputs, Reading, UnreadableError, limits, quote, say
from cvcheck.plugin.tables import DataTable, Request, Row, is_numeric, open_table, text_of_cell

from .coupons import positive_results, records_fracture
from .doubts import LEAST_DIFFERENCE, label_columns, split_by_labels
from .series import DIMENSIONS, FEWEST, refuse_impossible
from .words import VOCABULARY, fault

_Vector = NDArray[np.float64]

_MOST_HOURS = 50 * 365.25 * 24
_MOST_NUMBERED_GROUPS = 6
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


class OvenTests(NamedTuple):
    """The cells, unaged first, and their fit. `unit` is that of the results: MPa or N."""

    cells: tuple[OvenCell, ...]
    fit: OvenFit
    unit: str
    reading: Reading


class _Coupon(NamedTuple):
    row: Row
    strength: float
    hours: float


def read_oven(ageing: Fields, inputs: Inputs, files: Files) -> None:
    """Supply the fit of the tests under `accelerated`. Joints that name the same rows share one fit."""
    tests = ageing.child("accelerated")
    identity = (os.path.dirname(tests.source.path), tests.source.root, repr(tests.raw))
    found = files.once(("oven tests", identity), lambda: _read_table(tests, files))
    inputs.values.update(found.fit._asdict())
    inputs.mark_measured(ageing, "accelerated", *OvenFit._fields, "retention", "cv_growth")
    inputs.record(found.reading)
    inputs.add_part("oven", "oven", tests).evidence = found


def _read_table(tests: Fields, files: Files) -> OvenTests:
    table = open_table(files, Request.of(tests, files), tests["column"])
    result = table.use(table.column(tests["column"]), say("coupon result"))
    time = table.use(table.column(tests["time_column"]), say("time in the oven"))
    temperature = table.use(table.column(tests["temperature_column"]), say("oven temperature"))
    if len({result, time, temperature}) < 3:
        raise tests.error(None, fault("oven.same-column"))
    dimension, size = table.unit(result, tests.get("unit"), DIMENSIONS)
    rows = list(table.rows(result, most=limits.COUPONS))
    results, times = positive_results(table, rows, result), _hours(table, rows, time, tests)
    coupons = [_Coupon(row, value * size, hours) for row, value, hours in zip(rows, results, times, strict=True)]
    refuse_impossible(tests, _strengths(coupons))
    aged = [coupon for coupon in coupons if coupon.hours > 0]
    unaged = _once(table, [coupon for coupon in coupons if coupon.hours == 0], temperature)
    by_condition: dict[tuple[float, float], list[_Coupon]] = {}
    ovens = table.temperatures([coupon.row for coupon in aged], temperature, tests.get("temperature_unit"))
    for coupon, celsius in zip(aged, ovens, strict=True):
        by_condition.setdefault((celsius, coupon.hours), []).append(coupon)
    cells = [OvenCell(None, 0.0, _strengths(unaged))] if unaged else []
    cells += [OvenCell(*condition, _strengths(by_condition[condition])) for condition in sorted(by_condition)]
    _judge_pooling(table, list(by_condition.values()))
    try:
        fit = fit_cells(cells)
    except UnreadableError as error:
        raise tests.error(None, error.fault, error.remedy) from None
    return OvenTests(tuple(cells), fit, "N" if dimension == "force" else "MPa", table.reading())


def _hours(table: DataTable, rows: Sequence[Row], column: int, tests: Fields) -> list[float]:
    _, size = table.unit(column, tests.get("time_unit"), ("duration",))
    times = [number * size for number in table.numbers(rows, column)]
    for row, hours in zip(rows, times, strict=True):
        if not 0 <= hours <= _MOST_HOURS:
            raise InputError.at(table.at(row.number, column), fault("oven.impossible-time", row=row.number))
    return times


def _strengths(coupons: Sequence[_Coupon]) -> tuple[float, ...]:
    return tuple(coupon.strength for coupon in coupons)


def _once(table: DataTable, unaged: Sequence[_Coupon], temperature: int) -> list[_Coupon]:
    """The unaged coupons, without a list that only repeats the one under another temperature."""
    lists: dict[str, list[_Coupon]] = {}
    for coupon in unaged:
        lists.setdefault(text_of_cell(coupon.row.cell(temperature)), []).append(coupon)
    kept: dict[tuple[float, ...], list[_Coupon]] = {}
    for coupons in lists.values():
        if kept.setdefault(tuple(sorted(_strengths(coupons))), coupons) is not coupons:
            for coupon in coupons:
                table.leave_out(coupon.row.number, say("the unaged coupons again"))
    return [coupon for coupons in kept.values() for coupon in coupons]


def _judge_pooling(table: DataTable, cells: Sequence[Sequence[_Coupon]]) -> None:
    """Two adhesives or humidities in one table would be averaged, which hides the worse."""
    rows = [coupon.row for cell in cells for coupon in cell]
    means = [sum(_strengths(cell)) / len(cell) for cell in cells]
    ratios = [coupon.strength / mean for cell, mean in zip(cells, means, strict=True) for coupon in cell]
    columns = label_columns(table) if rows else []
    for column in columns:
        labels = tuple(text_of_cell(row.cell(column)) for row in rows)
        is_measured = all(is_numeric(row.cell(column)) for row in rows) and len(set(labels)) > _MOST_NUMBERED_GROUPS
        if is_measured or records_fracture(table, rows, column):
            continue
        split = split_by_labels(ratios, labels, len(columns))
        if split and split.is_doubtful():
            name = table.headings[column].name or str(column + 1)
            weakest, strongest = quote(split.weakest.label), quote(split.strongest.label)
            cause = fault("oven.pooled", column=quote(name), weakest=weakest, strongest=strongest, heading=name)
            if split.is_real(LEAST_DIFFERENCE["aged"]):
                raise InputError.at(table.at(None, column), cause)
            if not VOCABULARY["adhesive.outcome"].matches(name):
                table.warn(cause, location=table.at(None, column))


# The fit, by least squares


def fit_cells(cells: Sequence[OvenCell]) -> OvenFit:
    """Raises `UnreadableError` if the data cannot support the model."""
    temperatures = sorted({cell.celsius for cell in cells if cell.celsius is not None})
    unaged_cv = _unaged_cv(cells)
    if len(temperatures) < 2:
        raise UnreadableError(fault("oven.one-temperature"))
    if len(cells) <= _PARAMETERS:
        raise UnreadableError(fault("oven.too-few-cells"))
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
        raise UnreadableError(fault("oven.no-convergence")) from None
    if not (np.isfinite(covariance).all() and (np.diag(covariance) > 0).all()):
        raise UnreadableError(fault("oven.no-convergence"))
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

    logs: _Vector
    roots: _Vector
    offsets: _Vector

    def losses(self, log_rate: float, energy: float) -> _Vector:
        return np.exp(log_rate + energy * self.offsets) * self.roots

    def residuals(self, parameters: _Vector) -> _Vector:
        intercept, log_rate, energy = map(float, parameters)
        return intercept - self.losses(log_rate, energy) - self.logs

    def jacobian(self, parameters: _Vector) -> _Vector:
        _, log_rate, energy = map(float, parameters)
        losses = self.losses(log_rate, energy)
        return np.column_stack([np.ones_like(losses), -losses, -losses * self.offsets])

    def solve(self) -> _Vector:
        """At a fixed Ea the model is a straight line, so a scan over Ea finds where to start with no guess."""
        if self.logs[self.roots > 0].mean() >= self.logs[self.roots == 0].mean():
            raise UnreadableError(fault("oven.no-loss"))
        widest = _WIDEST_LOG_RATIO / float(self.offsets.max())
        starts = []
        for energy in np.linspace(-widest, widest, 121):
            exposure = self.losses(0.0, float(energy))
            rate = -np.cov(exposure, self.logs)[0, 1] / np.var(exposure, ddof=1)
            if rate > 0:
                starts.append(np.array([self.logs.mean() + rate * exposure.mean(), math.log(rate), energy]))
        if not starts:
            raise UnreadableError(fault("oven.no-loss"))
        start = min(starts, key=lambda each: float(np.sum(self.residuals(each) ** 2)))
        found = least_squares(self.residuals, start, self.jacobian, method="lm", xtol=1e-14, ftol=1e-14, gtol=1e-14)
        best: _Vector = found.x
        _, _, fitted_energy = best
        if not found.success or not abs(fitted_energy) < widest:
            raise UnreadableError(fault("oven.no-convergence"))
        return best


def _unaged_cv(cells: Sequence[OvenCell]) -> float:
    unaged = next((cell for cell in cells if cell.celsius is None), None)
    count = len(unaged.strengths) if unaged else 0
    if unaged is None or count < FEWEST:
        raise UnreadableError(fault("oven.no-unaged", count=count, fewest=FEWEST))
    if not unaged.cv:
        raise UnreadableError(fault("oven.no-scatter"))
    return unaged.cv


def _aged_cv(cells: Sequence[OvenCell]) -> float:
    """The root of the mean of Cv² over the aged cells, weighted by n − 1."""
    aged = [cell for cell in cells if cell.celsius is not None]
    squares = sum((len(cell.strengths) - 1) * (cell.cv or 0) ** 2 for cell in aged)
    if not squares:
        raise UnreadableError(fault("oven.no-replicates"))
    return math.sqrt(squares / sum(len(cell.strengths) - 1 for cell in aged))
