"""Series of coupon strengths, from a list, a table of results, or load curves."""

import glob
import math
import os
import re
import statistics
from collections.abc import Iterator
from typing import NamedTuple

from cvcheck import limits
from cvcheck.language import Text, say
from cvcheck.materials.adhesive.statistics import shapiro_wilk_p
from cvcheck.problems import InputError, quote
from cvcheck.reading.fields import Fields
from cvcheck.reading.files import Files, Source
from cvcheck.reading.numbers import fold
from cvcheck.reading.units import read_either
from cvcheck.tables.grids import Row
from cvcheck.tables.layout import text_of_cell
from cvcheck.tables.summaries import shape
from cvcheck.tables.table import Request, Table, open_table

_FEWEST = 3
_DIMENSIONS = ("stress", "force")


class Coupon(NamedTuple):
    """`force` and `area` are set where the strength comes from them."""

    name: str
    strength: float
    force: float | None = None
    area: float | None = None
    cohesive_failure: float | None = None
    typed: str = ""


class Series(NamedTuple):
    """`label` is the temperature, where there are several; `origin` is the file, or '' for a list."""

    label: str
    origin: str
    coupons: tuple[Coupon, ...]
    mean: float
    sd: float
    normality_p: float | None
    notes: tuple[Text, ...]


def read_series(tests: Fields, files: Files, kind: str, label: str = "") -> list[Series]:
    """The series under a `tests` key: one, or with `by` one for each value in that column."""
    identity = (os.path.dirname(tests.source.path), tests.source.root, repr(tests.raw), kind, label)
    if isinstance(tests.data, list):
        return files.once(("coupons", tests.at(), label), lambda: [_series(tests, label, "", _listed(tests, tests))])
    if "values" in tests:
        return [_series(tests, label, "", _listed(tests.child("values"), tests))]
    if "curves" in tests:
        return files.once(("coupons", identity), lambda: [_from_curves(tests, files, label)])
    return files.once(("coupons", identity), lambda: _from_table(tests, files, kind, label))


def _series(tests: Fields, label: str, origin: str, coupons: list[Coupon], notes: tuple[Text, ...] = ()) -> Series:
    subject = f"The series {quote(label)}" if label else "The series"
    if len(coupons) < _FEWEST:
        raise tests.error(None, f"{subject} has too few coupons: {len(coupons)}.", f"Give at least {_FEWEST}.")
    if len(coupons) > limits.COUPONS:
        fault = f"{subject} has more than the limit of {limits.COUPONS:,} coupons."
        raise tests.error(None, fault, "If this is a load curve, list it under 'curves'.")
    strengths = [coupon.strength for coupon in coupons]
    if not all(1e-9 < strength < 1e9 for strength in strengths):
        raise tests.error(None, f"{subject} has a strength that no material has.", "Check the units and the area.")
    sd = statistics.stdev(strengths)
    p = shapiro_wilk_p(strengths) if sd else None
    return Series(label, origin, tuple(coupons), statistics.fmean(strengths), sd, p, notes)


def _coupon(name: str, value: float, dimension: str, holder: Fields) -> Coupon:
    """`holder` is the mapping that has, or should have, the coupons' area."""
    area = holder.get("area") if isinstance(holder.data, dict) else None
    if dimension == "stress":
        return Coupon(name, value)
    if area is None:
        remedy = "Give the coupons' bond 'area' too; a list goes under 'values' beside it."
        raise holder.error(None, "The results are forces, and the method needs strengths.", remedy)
    return Coupon(name, value / area, value, area)


def _listed(values: Fields, holder: Fields) -> list[Coupon]:
    coupons = []
    for index, entry in enumerate(values.data):
        coupons.append(_coupon(str(index + 1), *read_either(entry, _DIMENSIONS), holder)._replace(typed=entry))
    return coupons


def _from_table(tests: Fields, files: Files, kind: str, label: str) -> list[Series]:
    table = open_table(files, Request.of(tests, files), tests["column"])
    column = table.column(tests["column"])
    dimension, size = table.unit(column, tests.get("unit"), _DIMENSIONS)
    rows = list(table.rows(column))
    values = table.numbers(rows, column)
    _refuse_hidden_summary(table, rows, values, column)
    shares = _cohesive_shares(table, rows, tests["cohesive_column"]) if "cohesive_column" in tests else None
    by = table.column(tests["by"]) if "by" in tests else None
    if kind == "temperature" and by is None and not label:
        _refuse_mixed_temperatures(table, rows)
    groups: dict[str, tuple[str, list[Coupon]]] = {}
    for index, (row, value) in enumerate(zip(rows, values, strict=True)):
        if value <= 0:
            fault = f"Row {row.number}: a coupon's result must be more than zero, not {value:g}."
            raise InputError.at(table.at(row.number, column), fault, "Correct the cell, or delete the row.")
        first = text_of_cell(row.cell(0)) if column else ""
        coupon = _coupon(f"{first} (#{row.number})" if first else f"#{row.number}", value * size, dimension, tests)
        typed = f"{text_of_cell(row.cell(column))} {tests.get('unit') or table.stated_unit(column)}"
        group = label if by is None else _temperature(table, row, by)
        coupon = coupon._replace(typed=typed, cohesive_failure=shares[index] if shares else None)
        groups.setdefault(group.replace(" ", "").casefold(), (group, []))[1].append(coupon)
    return [_series(tests, group, table.name, coupons, tuple(table.notes())) for group, coupons in groups.values()]


def _temperature(table: Table, row: Row, column: int) -> str:
    text = text_of_cell(row.cell(column))
    try:
        text = f"{table.number(row, column):g}"
    except InputError:
        if not text:
            raise
    return f"{text} {table.stated_unit(column)}".strip()


def _cohesive_shares(table: Table, rows: list[Row], name: str) -> list[float]:
    column = table.column(name)
    in_percent = fold(table.stated_unit(column)) == "%"
    shares = []
    for row, number in zip(rows, table.numbers(rows, column, percent=True), strict=True):
        share = number / 100 if in_percent or text_of_cell(row.cell(column))[-1] in "%％" else number
        if not 0 <= share <= 1:
            fault = f"Row {row.number}: cohesive failure is {number:g}, which is not from 0 to 100 %."
            remedy = f"Write a fraction (0.85) or a percentage (85 %), or head the column '{name} (%)'."
            raise InputError.at(table.at(row.number, column), fault, remedy)
        shares.append(share)
    return shares


def _refuse_hidden_summary(table: Table, rows: list[Row], values: list[float], column: int) -> None:
    """A mean under a label that we do not know, or under none, would shrink the scatter."""
    seen, usual_step, suspects = set(), 1, []
    for index, row in enumerate(rows[: limits.COUPONS]):
        step = row.number - rows[index - 1].number
        usual_step = step if index == 1 else usual_step
        labelled = shape(row, column)
        if index >= _FEWEST and (labelled not in seen or (step > usual_step and not table.request.where)):
            suspects.append(index)  # labelled unlike any row above it, or set apart from them
        seen.add(labelled)
    for index in suspects[-20:]:
        earlier = values[:index]
        if any(
            math.isclose(values[index], each(earlier), rel_tol=0.003) for each in (statistics.fmean, statistics.stdev)
        ):
            fault = f"Row {rows[index].number} looks like a summary of the coupons above it."
            raise InputError.at(
                table.at(rows[index].number), fault, "Delete it or, if it is a coupon, list it like the others."
            )


def _refuse_mixed_temperatures(table: Table, rows: list[Row]) -> None:
    for column, heading in enumerate(table.headings):
        if re.search("^temp|temperatur|温度", fold(heading.name)) and len({row.cell(column) for row in rows}) > 1:
            remedy = f"Add 'by: {heading.name}', so that the worst governs, or choose one with 'where'."
            raise table.error(f"The coupons in {table.name} are at several temperatures.", remedy)


def _from_curves(tests: Fields, files: Files, label: str) -> Series:
    from cvcheck.tables.signals import read_signal

    coupons: dict[str, Coupon] = {}
    notes: list[Text] = []
    for source, holder in _curve_files(tests, files):
        if (real := os.path.realpath(source.path)) in coupons:
            raise tests.error("curves", f"{source.name} is listed twice.", "List each coupon once.")
        table = open_table(files, Request.of(tests, files, source), tests["column"])
        column = table.column(tests["column"])
        dimension, size = table.unit(column, tests.get("unit"), _DIMENSIONS)
        samples = read_signal(table, column, gaps=True)
        if samples.max() <= abs(samples.min()):
            raise table.error(f"The curve in {source.name} has no positive peak.", "Export the load as positive.")
        coupons[real] = _coupon(os.path.basename(source.path), float(samples.max()) * size, dimension, holder)
        notes += table.notes()
    notes.append(say("Each of {count} coupons is the peak of its load curve.", count=len(coupons)))
    return _series(tests, label, "", list(coupons.values()), tuple(notes))


def _curve_files(tests: Fields, files: Files) -> Iterator[tuple[Source, Fields]]:
    curves, folder = tests.child("curves"), os.path.dirname(tests.source.path)
    for index, entry in enumerate(curves.data):
        pattern, own_area = (entry, False) if isinstance(entry, str) else (entry["file"], "area" in entry)
        parent, name = os.path.split(files.refer(tests.source, pattern, curves.at(index)).path)
        matches = [name]
        if "*" in name or "?" in name:
            matches = sorted(glob.glob(name.replace("[", "[[]"), root_dir=parent))
            if not matches:
                raise curves.error(index, f"No file matches {quote(pattern)}.", "Check the folder and the pattern.")
        for match in matches:
            reference = os.path.relpath(os.path.join(parent, match), folder)
            yield files.refer(tests.source, reference, curves.at(index)), curves.child(index) if own_area else tests
