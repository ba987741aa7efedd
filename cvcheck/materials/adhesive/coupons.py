"""Series of coupon strengths, from a list, a table of results, or load curves."""

import os

from cvcheck.plugin import Fields, Files
from cvcheck.plugin.tables import read_either

from .curves import from_curves
from .pooling import judge_pooling
from .results_table import from_table
from .series import DIMENSIONS, Coupon, Series, coupon_of, series_of

__all__ = ["Coupon", "Series", "read_series"]


def read_series(tests: Fields, files: Files, kind: str, label: str = "") -> list[Series]:
    """The series under a `tests` key: one, or with `by` one for each value in that column."""
    identity = (os.path.dirname(tests.source.path), tests.source.root, repr(tests.raw), kind, label)
    if isinstance(tests.data, list) or "values" in tests:
        return files.once(("coupons", identity, tests.at()), lambda: [_from_list(tests, kind, label)])
    if "curves" in tests:
        return files.once(("coupons", identity), lambda: [from_curves(tests, files, kind, label)])
    return files.once(("coupons", identity), lambda: from_table(tests, files, kind, label))


def _from_list(tests: Fields, kind: str, label: str) -> Series:
    entries = tests.data if isinstance(tests.data, list) else tests["values"]
    coupons = []
    for number, entry in enumerate(entries, 1):
        value, dimension = read_either(entry, DIMENSIONS)
        coupons.append(coupon_of(str(number), value, dimension, tests)._replace(typed=entry))
    return judge_pooling(series_of(tests, label, "", coupons), [], tests, kind)
