"""Coupons as load curves, one file for each."""

import os
import unicodedata
from collections.abc import Iterator
from contextlib import suppress
from fnmatch import fnmatchcase
from typing import TYPE_CHECKING, NamedTuple

from cvcheck.plugin import Fields, Files, Problem, Reading, Source, Text, coded, quote, say
from cvcheck.plugin.tables import DataTable, is_numeric, read_signal

from .areas import area_doubt, open_coupon_table
from .pooling import Labels, judge_pooling
from .series import DIMENSIONS, Coupon, Place, Series, coupon_of, series_of

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

_NOISE = 0.05
"""A load of the other sign, up to this share of the peak, is an offset or noise."""
_RIVAL = 0.5
"""A load of the other sign, from this share of the largest, could be the test itself."""


class _CurveFile(NamedTuple):
    """`holder` is the mapping that has the coupon's area."""

    source: Source
    holder: Fields


class _Curve(NamedTuple):
    coupon: Coupon
    is_negative: bool
    reading: Reading
    doubt: Problem | None


def from_curves(tests: Fields, files: Files, kind: str, label: str) -> Series:
    notes: list[Text] = []
    curves: dict[str, _Curve] = {}
    for file in _curve_files(tests, files, notes):
        if (real := os.path.realpath(file.source.path)) in curves:
            fault = coded("curves.listed-twice", "{file} is listed twice.", file=file.source.name)
            raise tests.error("curves", fault, say("List each coupon once."))
        curves[real] = _read_curve(tests, files, file)
    coupons = [curve.coupon for curve in curves.values()]
    if negative := [curve.coupon.name for curve in curves.values() if curve.is_negative]:
        if len(negative) < len(coupons):
            fault = coded(
                "curves.mixed-signs",
                "The load is negative in {files}, and positive in the other curves.",
                files=", ".join(negative),
            )
            raise tests.error("curves", fault, say("Check that all are the same test, and export them with one sign."))
        notes.append(say("The loads of the curves are negative, and are taken without their sign."))
    notes.append(say("Each of {count} coupons is the peak of its load curve.", count=len(coupons)))
    series = series_of(tests, label, "", coupons)._replace(
        notes=tuple(notes),
        readings=tuple(curve.reading for curve in curves.values()),
        warnings=tuple(curve.doubt for curve in curves.values() if curve.doubt),
        column=tests["column"],
    )
    names = Labels("", tuple(os.path.splitext(coupon.name)[0] for coupon in coupons))
    return judge_pooling(series, [names], tests, kind)


def _read_curve(tests: Fields, files: Files, file: _CurveFile) -> _Curve:

    table = open_coupon_table(tests, files, file.source)
    column = table.use(table.column(tests["column"]), say("load curve"))
    dimension, size = table.unit(column, tests.get("unit"), DIMENSIONS)
    peak = _peak(table, read_signal(table, column, gaps=True))
    coupon = coupon_of(os.path.basename(file.source.path), abs(peak) * size, dimension, file.holder)
    first = [row for row in table.sample if is_numeric(row.cell(column))][:1]
    doubt = area_doubt(table, first, coupon.area, tests.get("ignore", ())) if coupon.area else None
    return _Curve(coupon._replace(place=Place(os.path.realpath(file.source.path))), peak < 0, table.reading(), doubt)


def _peak(table: DataTable, samples: "NDArray[np.float64]") -> float:
    """The breaking load, with its sign. The recoil after the break may be larger, and is never the result."""
    high, low = float(samples.max()), float(samples.min())
    if high == low:
        fault = coded("curves.flat", "The load in {file} never changes.", file=table.name)
        raise table.error(fault, say("Check 'column', and export the whole test."))
    high_is_first = samples.argmax() < samples.argmin()
    if -low < _RIVAL * high or (high_is_first and -low < high):
        return high
    if high_is_first and high >= _RIVAL * -low:
        note = say(
            "{file}: the peak of {high} is taken. The swing to {low} after it is taken as recoil.",
            file=table.name,
            high=f"{high:g}",
            low=f"{low:g}",
        )
        table.note(note)
        return high
    # A lone spike, such as a logger's mark for overload, must not turn a positive curve into a negative one.
    if high <= _NOISE * -low and (samples < -max(high, 0)).sum() > (samples > max(high, 0) / 2).sum():
        return low
    raise table.error(
        coded(
            "curves.both-signs",
            "The load in {file} reaches both {high} and {low}, so its breaking load is in doubt.",
            file=table.name,
            high=f"{high:g}",
            low=f"{low:g}",
        ),
        say("Export the curve from the start of loading to the break, or give the breaking loads under 'values'."),
    )


def _curve_files(tests: Fields, files: Files, notes: list[Text]) -> Iterator[_CurveFile]:
    """The file of each coupon. What each pattern matches is added to `notes`."""
    curves, folder = tests.child("curves"), os.path.dirname(tests.source.path)
    for index, entry in enumerate(curves.data):
        pattern, own_area = (entry, False) if isinstance(entry, str) else (entry["file"], "area" in entry)
        parent, name = os.path.split(files.refer(tests.source, pattern, curves.at(index)).path)
        matches = [name]
        if "*" in name or "?" in name:
            matches = _matches(parent, name)
            if not matches:
                fault = coded("curves.no-match", "No file matches {pattern}.", pattern=quote(pattern))
                raise curves.error(index, fault, say("Check the folder and the pattern."))
            notes.append(say("{pattern} matches {files}.", pattern=quote(pattern), files=", ".join(matches)))
        for match in matches:
            reference = os.path.relpath(os.path.join(parent, match), folder)
            source = files.refer(tests.source, reference, curves.at(index))
            yield _CurveFile(source, curves.child(index) if own_area else tests)


def _matches(folder: str, pattern: str) -> list[str]:
    """The same names in the same order on every system. Hidden files and Excel's lock files are not coupons."""
    names: list[str] = []
    with suppress(OSError):
        names = os.listdir(folder)
    wanted = _caseless(pattern).replace("[", "[[]")
    shown = (name for name in names if pattern.startswith(".") or not name.startswith((".", "~$")))
    matches = (name for name in shown if fnmatchcase(_caseless(name), wanted))
    return sorted(matches, key=lambda name: (_caseless(name), name))


def _caseless(name: str) -> str:
    return unicodedata.normalize("NFC", name).lower()
