"""Quantities such as 12.500 N, in which the point may have been meant to group thousands."""

import math
import re
from collections.abc import Iterator
from functools import lru_cache
from typing import Any, NamedTuple

from cvcheck.base.language import coded, say
from cvcheck.base.problems import Problem, UnreadableError, quote
from cvcheck.parsing.fields import Fields
from cvcheck.parsing.numbers import normalise
from cvcheck.parsing.service_units import find_conversion
from cvcheck.parsing.units import identify

_GROUPED = re.compile(r"(?P<whole>[+-]? ?[1-9]\d{0,2})\.(?P<group>\d{3}) ?(?P<unit>\D.*)")
_BELIEVABLE = {"force": 1e6, "stress": 1e3, "length": 3e3, "area": 1e5, "mass": 1e5, "duration": 1e6}
"""In the units held. From here up nobody means the thousands, so 1.250 kN, 1.250 t and 1.250 in are not in doubt."""


class _Readings(NamedTuple):
    """The two meanings of a quantity, each written so that it has no other."""

    decimal: str
    thousands: str


def doubtful_points(fields: Fields) -> Iterator[Problem]:
    """A warning for each such quantity, at any depth."""
    if not _has_doubt(fields.data, fields.raw):
        return
    is_list = isinstance(fields.data, list)
    for key, value in enumerate(fields.data) if is_list else fields.data.items():
        kind = type(value)
        if kind is dict or kind is list:
            yield from doubtful_points(fields.child(key))
        elif kind is float or (is_list and kind is str):  # a list of coupons stays text
            typed = fields.raw[key]
            if readings := _readings(typed, value):
                fault = coded(
                    "plausibility.thousands-point",
                    "{text} is read as {decimal}, but its point could group thousands.",
                    text=quote(typed),
                    decimal=readings.decimal,
                )
                remedy = say("Write {first} or {second}.", first=readings.decimal, second=readings.thousands)
                yield Problem(fields.at(key), fault, remedy)


def _has_doubt(data: list[Any] | dict[str, Any], raw: Any) -> bool:
    """A quick look that keeps no places, since nearly every joint has nothing to report."""
    is_list = isinstance(data, list)
    for key, value in enumerate(data) if isinstance(data, list) else data.items():
        kind = type(value)
        if kind is dict or kind is list:
            if _has_doubt(value, raw[key]):
                return True
        elif (kind is float or (is_list and kind is str)) and _readings(raw[key], value):
            return True
    return False


@lru_cache(maxsize=4096)
def _readings(typed: str, value: float | str) -> _Readings | None:
    found = _GROUPED.fullmatch(normalise(typed))
    if found is None:
        return None
    whole, group, unit = found["whole"].replace(" ", ""), found["group"], found["unit"].strip()
    try:
        dimension, size = _dimension_and_size(unit, float(f"{whole}.{group}"), value)
    except UnreadableError:
        return None
    if abs(int(whole + group)) * size >= _BELIEVABLE.get(dimension, 0):
        return None
    decimal = f"{whole}.{group}".rstrip("0").rstrip(".") if group.endswith("0") else f"{whole}.{group}0"
    return _Readings(f"{decimal} {unit}", f"{whole}{group} {unit}")


def _dimension_and_size(unit: str, number: float, value: float | str) -> tuple[str, float]:
    """Whether 1.250 g is a mass or an acceleration shows in the value that it was read as."""
    for kind in ("mass", "acceleration", "temperature", "duration"):
        found = find_conversion(unit, kind)
        if found and isinstance(value, float) and math.isclose(found.apply(number), value):
            return kind, found.size
    return identify(unit) or ("", 1.0)
