"""Oven tests as a table, one row for each coupon: its result, its time in the oven and the oven's temperature."""

import os
from collections.abc import Sequence
from typing import NamedTuple

from cvcheck.plugin import Fields, Files, InputError, Inputs, Reading, UnreadableError, coded, limits, quote, say
from cvcheck.plugin.tables import DataTable, Request, Row, is_numeric, open_table, text_of_cell

from .cohesion import records_fracture
from .groups import split_by_labels
from .oven_fit import OvenCell, OvenFit, fit_cells
from .results_table import positive_results
from .series import DIMENSIONS, subject

_MOST_HOURS = 50 * 365.25 * 24
_LEAST_DIFFERENCE = 0.15
_MOST_NUMBERED_GROUPS = 6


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
    found = files.once(("oven tests", identity), lambda: _read(tests, files))
    inputs.values.update(found.fit._asdict())
    inputs.mark_measured(ageing, "accelerated", *OvenFit._fields, "retention", "cv_growth")
    inputs.record(found.reading)
    inputs.add_part("oven", "oven", tests).evidence = found


def _read(tests: Fields, files: Files) -> OvenTests:
    table = open_table(files, Request.of(tests, files), tests["column"])
    result = table.use(table.column(tests["column"]), say("coupon result"))
    time = table.use(table.column(tests["time_column"]), say("time in the oven"))
    temperature = table.use(table.column(tests["temperature_column"]), say("oven temperature"))
    if len({result, time, temperature}) < 3:
        fault = coded("oven.same-column", "The result, the time and the temperature are not three different columns.")
        raise tests.error(None, fault, say("Check 'column', 'time_column' and 'temperature_column'."))
    dimension, size = table.unit(result, tests.get("unit"), DIMENSIONS)
    rows = list(table.rows(result, most=limits.COUPONS))
    results, times = positive_results(table, rows, result), _hours(table, rows, time, tests)
    coupons = [_Coupon(row, value * size, hours) for row, value, hours in zip(rows, results, times, strict=True)]
    if not all(1e-9 < coupon.strength < 1e9 for coupon in coupons):
        fault = coded(
            "coupons.impossible-strength", "{series} has a strength that no material has.", series=subject("")
        )
        raise tests.error(None, fault, say("Check the units and the area."))
    aged = [coupon for coupon in coupons if coupon.hours > 0]
    unaged = _once(table, [coupon for coupon in coupons if coupon.hours == 0], temperature)
    by_condition: dict[tuple[float, float], list[_Coupon]] = {}
    ovens = table.temperatures([coupon.row for coupon in aged], temperature, tests.get("temperature_unit"))
    for coupon, celsius in zip(aged, ovens, strict=True):
        by_condition.setdefault((celsius, coupon.hours), []).append(coupon)
    cells = [OvenCell(None, 0.0, _strengths(unaged))] if unaged else []
    cells += [OvenCell(*condition, _strengths(by_condition[condition])) for condition in sorted(by_condition)]
    _refuse_pooled(table, list(by_condition.values()))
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
            fault = coded("oven.impossible-time", "Row {row}: no test has this time in the oven.", row=row.number)
            remedy = say("Check the number and its unit. Unaged coupons have a time of 0.")
            raise InputError.at(table.at(row.number, column), fault, remedy)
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


def _refuse_pooled(table: DataTable, cells: Sequence[Sequence[_Coupon]]) -> None:
    """Two adhesives or humidities in one table would be averaged, which hides the worse."""
    rows = [coupon.row for cell in cells for coupon in cell]
    means = [sum(_strengths(cell)) / len(cell) for cell in cells]
    ratios = [coupon.strength / mean for cell, mean in zip(cells, means, strict=True) for coupon in cell]
    filters = {table.column(name) for name, _ in table.request.where}
    columns = sorted({*table.unused(), *filters}) if rows else []
    for column in columns:
        labels = tuple(text_of_cell(row.cell(column)) for row in rows)
        is_measured = all(is_numeric(row.cell(column)) for row in rows) and len(set(labels)) > _MOST_NUMBERED_GROUPS
        if is_measured or records_fracture(table, rows, column):
            continue
        split = split_by_labels(ratios, labels, len(columns))
        if split and split.is_real(_LEAST_DIFFERENCE):
            name = table.headings[column].name or str(column + 1)
            fault = coded(
                "oven.pooled",
                "The oven tests fall into groups by {column}: {weakest} is weaker than {strongest}.",
                column=quote(name),
                weakest=quote(split.weakest.label),
                strongest=quote(split.strongest.label),
            )
            remedy = say(
                "Choose one with 'where'. If they are all of one condition, add 'ignore: [{column}]'.", column=name
            )
            raise InputError.at(table.at(None, column), fault, remedy)
