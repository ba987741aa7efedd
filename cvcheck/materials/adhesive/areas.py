"""The bond area that a file of coupons states, against the one in the specification."""

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import takewhile
from statistics import fmean
from typing import Literal, NamedTuple

from cvcheck.plugin import Fields, Files, InputError, Problem, Source, UnreadableError, coded, fold, quote, say
from cvcheck.plugin.tables import (
    DataTable,
    Request,
    Row,
    heading,
    identify,
    is_numeric,
    normalise,
    open_table,
    split_number,
    text_of_cell,
)

Measure = Literal["area", "width", "overlap", "length"]

_MEAN_TOLERANCE, _COUPON_TOLERANCE = 0.05, 0.15  # measured sizes differ a little from nominal ones
_NOT_THE_BOND = (
    "section|断面|querschnitt|void|defect|fail|cohesi|破壊|欠陥|gauge|gage|grip|free|total|overall|crack|thick"
    "|標点|つかみ|チャック|全長|厚|einspann|messl|(?:specimen|coupon|sample|adherend|substrate)length|試験片長"
)
_WORDS: dict[Measure, str] = {
    "area": "area|面積|fläche",
    "width": "width|幅|breite|^[wb]$",
    "overlap": "overlap|^lap|(?:bond|joint)(?:ed|line)?length|重ね|ラップ|接着長|überlapp|klebl",
    "length": "length|長さ|länge|^l$",
}


class _Size(NamedTuple):
    """A size that the file states, in mm or mm²: once for the file, or for each coupon that has one."""

    name: str
    measure: Measure
    values: dict[int, float]


def open_coupon_table(tests: Fields, files: Files, source: Source | None = None) -> DataTable:
    """Open a table of results or a curve.

    Here `ignore` may also name a size above the headings, or a column whose several values under `where` are one
    condition. The reader is told of neither.
    """
    request = Request.of(tests, files, source)
    if request.ignore:
        table = open_table(files, request._replace(ignore=()), tests["column"])
        filters = {table.column(name) for name, values in request.where if len(values) > 1}

        def is_for_reader(name: str) -> bool:
            if _measure(name, "") and not any(each.matches(name) for each in table.headings):
                return False
            return table.column(name) not in filters

        request = request._replace(ignore=tuple(filter(is_for_reader, request.ignore)))
    return open_table(files, request, tests["column"])


def area_doubt(table: DataTable, rows: Sequence[Row], area: float, ignore: Sequence[str]) -> Problem | None:
    """A warning if the file's areas, or else its widths times its lengths, are not `area`."""
    ignored = {fold(heading(name).name) for name in ignore}
    sizes = [*_in_columns(table, rows), *_above_headings(table, rows)]
    stated = list(_areas(sizes))
    if any(_agrees(values, area) for _, values in stated):
        return None
    for names, values in stated:
        if not any(fold(name) in ignored for name in names):
            low, high = f"{min(values):.4g}", f"{max(values):.4g}"
            fault = coded(
                "coupons.area-contradicted",
                "{file} gives a bond area of {stated} mm² under {names}, but 'area' is {area} mm².",
                file=table.name,
                stated=low if low == high else f"{low}–{high}",
                names=" × ".join(map(quote, names)),
                area=f"{area:g}",
            )
            remedy = say("Correct 'area' or, if that is not the bond's size, add 'ignore: [{name}]'.", name=names[-1])
            return Problem(None, fault, remedy)
    return None


def _agrees(values: Sequence[float], area: float) -> bool:
    each_is_near = all(abs(value / area - 1) <= _COUPON_TOLERANCE for value in values)
    return each_is_near and abs(fmean(values) / area - 1) <= _MEAN_TOLERANCE


def _areas(sizes: Sequence[_Size]) -> Iterator[tuple[tuple[str, ...], list[float]]]:
    """The names and values of each account of the area. A stated area goes before a product."""

    def of(measure: Measure) -> list[_Size]:
        return [size for size in sizes if size.measure == measure and size.values]

    for size in of("area"):
        yield (size.name,), list(size.values.values())
    for width in [] if of("area") else of("width"):
        for length in of("overlap") or of("length"):
            if products := [value * length.values[row] for row, value in width.values.items() if row in length.values]:
                yield (width.name, length.name), products


def _measure(name: str, dimension: str) -> Measure | None:
    """What a name measures. `dimension` is that of its unit, or '' if it has none."""
    plain = fold(heading(name).name)
    if re.search(_NOT_THE_BOND, plain):
        return None
    if dimension == "area":
        return "area"
    measure = next((each for each, words in _WORDS.items() if re.search(words, plain)), None)
    return measure if not dimension or (dimension == "length" and measure != "area") else None


def _scale(name: str, unit: str) -> tuple[Measure, float] | None:
    """What a name measures, and the size of its unit. With no unit, that is mm or mm²."""
    if not (_measure(name, "") or re.search("[2²]|sq|平方", unit)):
        return None
    with suppress(UnreadableError):
        if found := identify(unit) if unit else ("", 1.0):
            dimension, size = found
            if measure := _measure(name, dimension):
                return measure, size
    return None


def _in_columns(table: DataTable, rows: Sequence[Row]) -> Iterator[_Size]:
    for column, each in enumerate(table.headings):
        with suppress(InputError):  # a column that the result does not use is never an error
            if scale := _scale(each.name, table.stated_unit(column)):
                measure, size = scale
                filled = [row for row in rows if is_numeric(row.cell(column))]
                yield _Size(each.name, measure, {row.number: table.number(row, column) * size for row in filled})


def _above_headings(table: DataTable, rows: Sequence[Row]) -> Iterator[_Size]:
    """Sizes in lines such as 'Area: 625 mm2', 'Width (mm), 25' and 'Width, 25, mm'."""
    for line in takewhile(lambda row: row.number < table.layout.header, table.grid.rows()):
        texts = (part.strip() for cell in line.cells for part in re.split("[:=]", normalise(text_of_cell(cell)[:200])))
        parts = [text for text in texts if text]
        for label, value, after in zip(parts, parts[1:], [*parts[2:], ""], strict=False):
            with suppress(UnreadableError):
                name = heading(label)
                if is_numeric(label) or not value[0].isdigit():
                    continue
                number, unit = split_number(value)
                unit = unit or name.unit or (after if re.fullmatch(r"[(\[]?(?:[cm]?m|in)\^?2?[)\]]?", after) else "")
                if number > 0 and _measure(name.name, "") and (scale := _scale(name.name, unit)):
                    measure, size = scale
                    yield _Size(name.name, measure, {row.number: number * size for row in rows})
