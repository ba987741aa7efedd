"""Coupons as a table of results, one row for each."""

import math
import os
import re
import statistics
from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import NamedTuple

from cvcheck.plugin import Fields, Files, InputError, coded, fold, limits, say
from cvcheck.plugin.tables import DataTable, Row, is_numeric, shape, text_of_cell

from .areas import area_doubt, open_coupon_table
from .cohesion import cohesive_shares, records_fracture, worst_fracture
from .pooling import Labels, judge_pooling
from .series import DIMENSIONS, FEWEST, Coupon, Place, Series, coupon_of, series_of


class _Condition(NamedTuple):
    """The coupons that share a value under `by`, and their rows."""

    label: str
    rows: list[Row]
    coupons: list[Coupon]


def from_table(tests: Fields, files: Files, kind: str, label: str) -> list[Series]:
    table = open_coupon_table(tests, files)
    column = table.use(table.column(tests["column"]), say("coupon result"))
    by = table.use(table.column(tests["by"]), say("condition")) if "by" in tests else None
    cohesive = None
    if "cohesive_column" in tests:
        cohesive = table.use(table.column(tests["cohesive_column"]), say("cohesive failure"))
    dimension, size = table.unit(column, tests.get("unit"), DIMENSIONS)
    rows = list(table.rows(column))
    coupons = _coupons(table, rows, column, tests, dimension, size)
    if cohesive is not None:
        shares = cohesive_shares(table, rows, cohesive)
        coupons = [each._replace(cohesive_failure=share) for each, share in zip(coupons, shares, strict=True)]
    ignore = tests.get("ignore", ())
    ignored = {*table.ignored, *(index for index, each in enumerate(table.headings) if any(map(each.matches, ignore)))}
    if kind == "temperature" and by is None and not label:
        _refuse_mixed_temperatures(table, rows, ignored)
    doubt = area_doubt(table, rows, tests["area"], ignore) if dimension == "force" else None
    conditions = [_Condition(label, rows, coupons)] if by is None else _conditions(table, rows, coupons, by, kind)
    found = []
    for condition in conditions:
        series = series_of(tests, condition.label, table.name, condition.coupons)._replace(
            readings=(table.reading(),),
            warnings=(doubt,) if doubt else (),
            column=table.headings[column].text or tests["column"],
            worst_fracture=worst_fracture(table, condition.rows, table.unused()),
        )
        found.append(judge_pooling(series, list(_labels(table, condition, ignored)), tests, kind))
    return found


def positive_results(table: DataTable, rows: list[Row], column: int) -> list[float]:
    """The result of each coupon, in the column's own unit."""
    values = table.numbers(rows, column)
    _refuse_hidden_summary(table, rows, values, column)
    for row, value in zip(rows, values, strict=True):
        if value <= 0:
            raise InputError.at(
                table.at(row.number, column),
                coded(
                    "coupons.not-positive",
                    "Row {row}: a coupon's result must be more than zero, not {value}.",
                    row=row.number,
                    value=f"{value:g}",
                ),
                say("Write the size of the breaking load or strength, as it was measured."),
            )
    return values


def _coupons(
    table: DataTable, rows: list[Row], column: int, tests: Fields, dimension: str, size: float
) -> list[Coupon]:
    values = positive_results(table, rows, column)
    path, unit = os.path.realpath(table.request.source.path), tests.get("unit") or table.stated_unit(column)
    coupons = []
    for row, value in zip(rows, values, strict=True):
        first = text_of_cell(row.cell(0)) if column else ""
        coupon = coupon_of(f"{first} (#{row.number})" if first else f"#{row.number}", value * size, dimension, tests)
        place = Place(path, table.grid.name, row.number, column)
        coupons.append(coupon._replace(typed=f"{text_of_cell(row.cell(column))} {unit}", place=place))
    return coupons


def _conditions(table: DataTable, rows: list[Row], coupons: list[Coupon], by: int, kind: str) -> list[_Condition]:
    conditions: dict[str, _Condition] = {}
    for row, coupon in zip(rows, coupons, strict=True):
        label = _value(table, row, by)
        if kind == "aged":  # an oven's 60 °C is not the service temperature of that name
            label = f"{table.headings[by].name} = {label}"
        condition = conditions.setdefault(label.replace(" ", "").casefold(), _Condition(label, [], []))
        condition.rows.append(row)
        condition.coupons.append(coupon)
    return list(conditions.values())


def _value(table: DataTable, row: Row, column: int) -> str:
    text = text_of_cell(row.cell(column))
    try:
        text = f"{table.number(row, column):g}"
    except InputError:
        if not text:
            raise
    return f"{text} {table.stated_unit(column)}".strip()


def _labels(table: DataTable, condition: _Condition, ignored: set[int]) -> Iterator[Labels]:
    """The columns that could tell conditions apart. A `where` of several values may pool them too."""
    rows = condition.rows
    filters = {table.column(name) for name, _ in table.request.where}
    for column in sorted({*table.unused(), *filters, *ignored}):
        is_outcome = records_fracture(table, rows, column) or _follows_result(table, condition, column)
        if column in ignored or not is_outcome:
            name = table.headings[column].name or str(column + 1)
            yield Labels(name, _filled_down([_label(table, row, column) for row in rows]), column in ignored)


def _label(table: DataTable, row: Row, column: int) -> str:
    if is_numeric(row.cell(column)):
        with suppress(InputError):
            return f"{table.number(row, column):.15g}"
    return text_of_cell(row.cell(column))


def _filled_down(texts: Sequence[str]) -> tuple[str, ...]:
    """A condition may be written only on the first row of its coupons. Each is then written once."""
    written = [text for text in texts if text]
    if not texts[0] or len(written) < 2 or len(set(written)) < len(written):
        return tuple(texts)
    filled: list[str] = []
    for text in texts:
        filled.append(text or filled[-1])
    return tuple(filled)


def _follows_result(table: DataTable, condition: _Condition, column: int) -> bool:
    """Whether a column is in proportion to the strength, as the force or the extension at the break is."""
    if not all(is_numeric(row.cell(column)) for row in condition.rows):
        return False
    try:
        numbers = table.numbers(condition.rows, column)
    except InputError:
        return False
    ratios = [number / coupon.strength for number, coupon in zip(numbers, condition.coupons, strict=True)]
    strengths = [coupon.strength for coupon in condition.coupons]
    return min(ratios) > 0 and max(ratios) / min(ratios) < min(1.3, max(strengths) / min(strengths))


def _refuse_hidden_summary(table: DataTable, rows: list[Row], values: list[float], column: int) -> None:
    """A mean under a label that we do not know, or under none, would shrink the scatter."""
    seen, usual_step, suspects = set(), 1, []
    for index, row in enumerate(rows[: limits.COUPONS]):
        step = row.number - rows[index - 1].number
        usual_step = step if index == 1 else usual_step
        labelled = shape(row, column)
        if index >= FEWEST and (labelled not in seen or (step > usual_step and not table.request.where)):
            suspects.append(index)  # labelled unlike any row above it, or set apart from them
        seen.add(labelled)
    for index in suspects[-20:]:
        earlier, row = values[:index], rows[index]
        summaries = (statistics.fmean(earlier), statistics.stdev(earlier))
        if any(math.isclose(values[index], summary, rel_tol=0.003) for summary in summaries):
            raise InputError.at(
                table.at(row.number),
                coded(
                    "coupons.hidden-summary", "Row {row} looks like a summary of the coupons above it.", row=row.number
                ),
                say("If it is a summary, label it 'Mean' or 'SD'. If it is a coupon, list it like the others."),
            )


def _refuse_mixed_temperatures(table: DataTable, rows: list[Row], ignored: set[int]) -> None:
    for column, heading in enumerate(table.headings):
        is_temperature = re.search("^temp|temperatur|温度", fold(heading.name))
        if is_temperature and column not in ignored and len({_label(table, row, column) for row in rows}) > 1:
            raise table.error(
                coded(
                    "coupons.several-temperatures",
                    "The coupons in {file} are at several temperatures.",
                    file=table.name,
                ),
                say(
                    "Add 'by: {column}', so that the worst governs, or choose one with 'where'. "
                    "If they are all of one condition, add 'ignore: [{column}]'.",
                    column=heading.name,
                ),
            )
