"""Quantities with units. One resolver leads from a spelling, and the kinds that are wanted, to a conversion."""

import math
import re
from collections.abc import Iterator
from functools import lru_cache
from typing import Any, NamedTuple

from cvcheck.base.language import Text, join, say
from cvcheck.base.problems import Problem, UnreadableError, fault, quote
from cvcheck.parsing.fields import Fields, Steps, descend
from cvcheck.parsing.numbers import Numeral, normalise, split_number

UNITS = {"force": "N", "stress": "MPa", "length": "mm", "area": "mm²"}
"""The unit in which each dimension is held."""

SERVICE_UNITS = {"mass": "kg", "acceleration": "m/s²", "temperature": "°C", "duration": "h", "moment": "N·mm"}
"""The same, for kinds that are known only where they are wanted: g is a mass, an acceleration or a mere label."""

HELD_UNITS = {**UNITS, **SERVICE_UNITS}
ABSOLUTE_ZERO = -273.15
_HOURS_IN_YEAR = 365.25 * 24


class Conversion(NamedTuple):
    """`size` is one step of the unit, in the unit held. `zero` is what the unit reads where the unit held reads 0."""

    kind: str
    size: float
    zero: float = 0.0

    def apply(self, number: float) -> float:
        if self.zero:  # so that 323.15 K is the same oven as 50 °C, to the last digit
            return round((number - self.zero) * self.size, 10)
        return number * self.size


# In lower case. A bare 'ton' has three sizes, and as a duration 'm' could be minutes or months.
# compound_units.py has the other forces, stresses, lengths and areas, and the moments.
_SPELLINGS = {
    Conversion("force", 1.0): "n, newton, newtons, ニュートン",
    Conversion("force", 1e3): "kn, kilonewton, kilonewtons, キロニュートン",
    Conversion("force", 9.80665): "kgf",
    Conversion("stress", 1.0): "mpa, n/mm2, megapascal, megapascals, メガパスカル",
    Conversion("stress", 1e3): "gpa, kn/mm2",
    Conversion("stress", 1e-3): "kpa, kn/m2",
    Conversion("stress", 9.80665): "kgf/mm2",
    Conversion("stress", 0.0980665): "kgf/cm2",
    Conversion("length", 1.0): "mm, ミリメートル",
    Conversion("length", 10.0): "cm",
    Conversion("area", 1.0): "mm2, 平方ミリメートル",
    Conversion("area", 100.0): "cm2",
    Conversion("ratio", 1.0): "-",
    Conversion("ratio", 0.01): "%, percent, per cent, パーセント",
    Conversion("ratio", 1e-6): "ppm",
    Conversion("strain", 1.0): "ε, strain, mm/mm, m/m, in/in",
    Conversion("strain", 0.01): "%strain, % strain, %ε",
    Conversion("strain", 1e-3): "mm/m, mε, mstrain, millistrain, ‰",
    Conversion("strain", 1e-6): (
        "με, ue, μe, μst, ust, μm/m, um/m, microstrain, μstrain, ustrain, μeps, μ, "
        "×10-6, x10-6, 10-6, ×10^-6, x10^-6, 10^-6, 1e-6, マイクロひずみ, マイクロストレイン, μひずみ"
    ),
    Conversion("mass", 1.0): "kg, kgs, kilogram, kilograms, キログラム",
    Conversion("mass", 1e-3): "g, gram, grams, グラム",
    Conversion("mass", 1e3): "t, tonne, tonnes, トン",
    Conversion("mass", 0.45359237): "lb, lbs, lbm, pound, pounds",
    Conversion("acceleration", 1.0): "m/s2, m/sec2, m/s/s, ms-2, m·s-2, m*s-2",
    Conversion("acceleration", 9.80665): "g",
    Conversion("acceleration", 1e-3): "mm/s2, mm/sec2",
    Conversion("acceleration", 0.01): "gal, ガル, cm/s2, cm/sec2",
    Conversion("acceleration", 0.3048): "ft/s2",
    Conversion("acceleration", 0.0254): "in/s2",
    Conversion("temperature", 1.0): "°c, c, oc, degc, degreec, degreesc, celsius, degreescelsius, 度, 度c",
    Conversion("temperature", 1.0, -ABSOLUTE_ZERO): "k, °k, kelvin",
    Conversion("temperature", 5 / 9, 32.0): "°f, f, of, degf, degreef, degreesf, fahrenheit, degreesfahrenheit",
    Conversion("duration", 1 / 3600): "s, sec, secs, second, seconds, 秒",
    Conversion("duration", 1 / 60): "min, mins, minute, minutes, 分, 分間",
    Conversion("duration", 1.0): "h, hr, hrs, hour, hours, 時間",
    Conversion("duration", 24.0): "d, day, days, 日, 日間",
    Conversion("duration", 7 * 24.0): "wk, wks, week, weeks, 週, 週間",
    Conversion("duration", _HOURS_IN_YEAR / 12): "mo, month, months, 月, か月, ヶ月, ケ月, カ月, ヵ月, 箇月",
    Conversion("duration", _HOURS_IN_YEAR): "y, yr, yrs, year, years, 年, 年間",
}
_LISTED = {(unit.kind, name): unit for unit, names in _SPELLINGS.items() for name in names.split(", ")}
_EVERYDAY = {name: unit for (kind, name), unit in _LISTED.items() if kind not in SERVICE_UNITS}
"""The listed units that mean the same wherever they stand."""

_WORDS_AND_EXAMPLES: dict[str, tuple[Text, str]] = {
    "force": (say("force"), "N"),
    "stress": (say("stress"), "MPa"),
    "length": (say("length"), "mm"),
    "area": (say("area"), "mm²"),
    "ratio": (say("ratio"), "%"),
    "strain": (say("strain"), "µε"),
    "mass": (say("mass"), "kg, g, t, lb"),
    "acceleration": (say("acceleration"), "g, m/s2, Gal"),
    "temperature": (say("temperature"), "°C, K, °F"),
    "duration": (say("duration"), "h, days, weeks, years"),
    "moment": (say("moment"), "N·m, N·mm, kgf·m, lbf·in"),
}
# Neither unit of such a pair may be suggested as if it were the only choice.
_TWO_USUAL_UNITS = {"acceleration": ("g", "m/s2"), "duration": ("years", "h"), "moment": ("N·m", "N·mm")}
# Read literally, these are a factor of 1e9 or more from what was surely meant.
_MISCASED = {"mPa": "MPa", "Mm": "mm", "Mbar": "mbar", "mpsi": "Mpsi", "mN/m2": "MN/m2", "mn/m2": "MN/m2"}
_MISCASED_NAME = rf"(?<![A-Za-zμ_])(?:{'|'.join(_MISCASED)})(?![A-Za-zμ_])"

_GROUPED = re.compile(r"(?P<whole>[+-]? ?[1-9]\d{0,2})\.(?P<group>\d{3}) ?(?P<unit>\D.*)")
_BELIEVABLE = {"force": 1e6, "stress": 1e3, "length": 3e3, "area": 1e5, "mass": 1e5, "duration": 1e6, "moment": 1e9}
"""In the units held. From here up nobody means the thousands, so 1.250 kN, 1.250 t and 1.250 in are not in doubt."""


def read_quantity(text: str, dimension: str) -> float:
    """Read a number and its unit, which must be of `dimension`."""
    return read_either(text, (dimension,))[0]


def read_either(text: str, dimensions: tuple[str, ...]) -> tuple[float, str]:
    """Read a number and a unit of one of the dimensions. Returns the value and the dimension found."""
    number, unit = split_number(text)
    if not unit:
        raise _missing_unit(text, dimensions[0])
    found = conversion(unit, *dimensions)
    value = found.apply(number)
    # Half an inch is usual, but 200/300 N is two loads.
    if found.kind != "length" and re.search(r"\d ?/ ?\d", normalise(text)):
        raise UnreadableError(fault("quantity.fraction", text=quote(text)))
    if not math.isfinite(value):
        raise UnreadableError(fault("quantity.too-large", text=quote(text)))
    if found.kind == "temperature" and value <= ABSOLUTE_ZERO:
        raise below_absolute_zero(text)
    return value, found.kind


def conversion(unit: str, *kinds: str) -> Conversion:
    """How to convert from a unit, which must be of one of the kinds."""
    if found := find_conversion(unit, *kinds):
        return found
    raise _wrong_kind(unit, kinds)


@lru_cache(maxsize=512)
def find_conversion(unit: str, *kinds: str) -> Conversion | None:
    """How to convert from a unit, or None if it is of none of the kinds. A ratio serves as a strain.

    A unit whose letter case is in doubt, such as mPa, is refused.
    """
    for kind in kinds:
        if kind in SERVICE_UNITS and (listed := _LISTED.get((kind, _bare(unit)))):
            return listed
        if kind == "moment" and (moment := _moment(unit)):
            return moment
    if all(kind in SERVICE_UNITS for kind in kinds):
        return None
    spelt = _spelling(unit)
    meant = re.sub(_MISCASED_NAME, lambda name: _MISCASED[name[0]], spelt)
    if meant != spelt:
        cause = fault("unit.letter-case", unit=quote(unit))
        raise UnreadableError(cause, say("Write {unit} if you mean that.", unit=meant))
    found = _EVERYDAY.get(spelt.lower()) or _unlisted(spelt)
    if found and found.kind == "ratio" and "strain" in kinds:
        return found._replace(kind="strain")
    return found if found and found.kind in kinds else None


def unit_of(unit: str, dimensions: tuple[str, ...]) -> tuple[str, float]:
    """The dimension of a unit, which must be one of `dimensions`, and its size."""
    found = conversion(unit, *dimensions)
    if found.zero:  # its size alone would convert it wrongly
        raise _wrong_kind(unit, dimensions)
    return found.kind, found.size


def identify(unit: str) -> tuple[str, float] | None:
    """The dimension and size of a unit, or None if it is not one that joints use."""
    found = find_conversion(unit, *UNITS, "ratio") or find_conversion(unit, "strain")
    return (found.kind, found.size) if found else None


def is_everyday(unit: str) -> bool:
    """Whether this is one of the usual units, which a table can be trusted to mean as a unit wherever it stands."""
    return _spelling(unit).lower() in _EVERYDAY


def _bare(unit: str) -> str:
    """Without spaces, points and the signs of powers. Only `SERVICE_UNITS` allow that: 'm m' is not a length."""
    return re.sub(r"[\s^.]|\*\*", "", normalise(unit).replace("∕", "/")).strip("()[]").lower()


def _spelling(unit: str) -> str:
    spelt = normalise(unit).replace("**", "^")
    if spelt[:1] + spelt[-1:] in ("()", "[]"):
        spelt = spelt[1:-1].strip()
    spelt = re.sub(r"(?i)\b(micro|milli)[ -]?strains?$", r"\1strain", spelt)
    spelt = re.sub(r"(?i)\b(?:square|sq\.?)[ _]([a-z]+)", r"\g<1>2", spelt)
    spelt = re.sub(r"(?i) squared\b", "2", re.sub(r"(?i) per ", "/", spelt))
    return re.sub(r" ?([/*·]) ?", r"\1", re.sub(r"\^(?=\d)", "", spelt.replace("∕", "/")))


def _unlisted(spelt: str) -> Conversion | None:
    from cvcheck.parsing.compound_units import size_of  # few files need it

    found = size_of(spelt)
    return Conversion(*found) if found else None


def _moment(unit: str) -> Conversion | None:
    from cvcheck.parsing.compound_units import size_of_moment

    size = size_of_moment(_spelling(unit))
    return Conversion("moment", size) if size else None


def _missing_unit(text: str, kind: str) -> UnreadableError:
    if kind in _TWO_USUAL_UNITS:
        first, second = (f"'{text.strip()} {each}'" for each in _TWO_USUAL_UNITS[kind])
        remedy = say("Write {first} or {second}.", first=first, second=second)
    else:
        unit = HELD_UNITS.get(kind) or _WORDS_AND_EXAMPLES[kind][1]
        remedy = say("Write the unit too, as in '{number} {unit}'.", number=text.strip(), unit=unit)
    return UnreadableError(fault("unit.missing", text=quote(text)), remedy)


def _wrong_kind(unit: str, kinds: tuple[str, ...]) -> UnreadableError:
    words, examples = zip(*(_WORDS_AND_EXAMPLES.get(kind, (kind, kind)) for kind in kinds), strict=True)
    usual, typed = join(say(" or "), examples), normalise(unit).lower()
    if "mass" in kinds and re.fullmatch(r"kgf|kgw|gf|tf|lbf|k?n", typed):
        remedy = say("That is a force. Write the mass in kg, or give the load as 'force'.")
    elif re.search(r"(?<![a-z])ton(?:s|f|nef)?(?![a-z])", typed) and {"force", "stress", "mass", "moment"} & set(kinds):
        tons = "t, kg" if "mass" in kinds else "tf, long_ton_force, short_ton_force"
        remedy = say("A ton has three sizes. Say which, with one of: {units}.", units=tons)
    elif sound := _without_last_factor(unit, kinds):
        remedy = say("Write {unit}, with no other factor.", unit=sound)
    elif SERVICE_UNITS.keys().isdisjoint(kinds) and re.match(r"(kg|lb|t)s?\b", typed):
        remedy = say("Use a unit such as {units}; a weight is written kgf, tf or lbf.", units=usual)
    else:
        remedy = say("Use a unit such as {units}.", units=usual)
    return UnreadableError(fault("unit.wrong-dimension", unit=quote(unit), dimension=join(say(" or "), words)), remedy)


def _without_last_factor(unit: str, kinds: tuple[str, ...]) -> str:
    """MPa, for MPa/cycle. '' unless that is of the kind, and what goes is no unit: in N/mm, a power is missing."""
    found = re.fullmatch(r"(.+)[/*· ](.+)", _spelling(unit))
    return found[1] if found and not identify(found[2]) and find_conversion(found[1], *kinds) else ""


def below_absolute_zero(text: str) -> UnreadableError:
    return UnreadableError(fault("temperature.below-absolute-zero", text=quote(text)))


# Quantities such as 12.500 N, in which the point may have been meant to group thousands.


class _Readings(NamedTuple):
    """The two meanings of a quantity, each written so that it has no other."""

    decimal: str
    thousands: str


def doubtful_points(fields: Fields) -> Iterator[Problem]:
    """A warning for each such quantity, at any depth."""
    for (*steps, key), (decimal, thousands) in _doubts(fields.data, fields.raw, ()):
        holder = descend(fields, steps)
        text = quote(holder.typed(key))
        cause = fault("plausibility.thousands-point", text=text, decimal=decimal, first=decimal, second=thousands)
        yield Problem(holder.at(key), cause)


def _doubts(data: Any, raw: Any, steps: Steps) -> list[tuple[Steps, _Readings]]:
    """The keys that lead to each. No place is looked up, since nearly every joint has nothing to report."""
    found = []
    is_list = isinstance(data, list)
    for key, value in enumerate(data) if is_list else data.items():
        kind = type(value)
        if kind is float or (is_list and kind is str):  # a list of coupons stays text
            typed = raw[key]
            if ("." in typed or not typed.isascii()) and (readings := _readings(typed, value)):
                found.append(((*steps, key), readings))
        elif kind is dict or kind is list:
            found += _doubts(value, raw[key], (*steps, key))
    return found


@lru_cache(maxsize=4096, typed=True)
def _readings(typed: str, value: float | str) -> _Readings | None:
    found = _GROUPED.fullmatch(normalise(typed))
    if found is None or isinstance(typed, Numeral):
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
    for kind in SERVICE_UNITS:
        found = find_conversion(unit, kind)
        if found and isinstance(value, float) and math.isclose(found.apply(number), value):
            return kind, found.size
    return identify(unit) or ("", 1.0)
