"""Quantities with units, converted to N, mm and MPa."""

import math
import re
from collections.abc import Iterator
from functools import cache, lru_cache
from typing import Any, NamedTuple

from cvcheck.base.language import Text, join, say
from cvcheck.base.problems import InputError, Problem, UnreadableError, fault, quote
from cvcheck.parsing.fields import Fields
from cvcheck.parsing.numbers import normalise, split_number

# The units of mass, acceleration, temperature and duration.
#
# They are known only where such a value is asked for: g is a mass or an acceleration, and elsewhere a mere label.

SERVICE_UNITS = {"mass": "kg", "acceleration": "m/s²", "temperature": "°C", "duration": "h"}
"""The unit in which each kind is held."""

ABSOLUTE_ZERO = -273.15
_HOURS_IN_YEAR = 365.25 * 24


class Conversion(NamedTuple):
    """`size` is one step of the unit, in the unit held. `zero` is what the unit reads where the unit held reads 0."""

    size: float
    zero: float = 0.0

    def apply(self, number: float) -> float:
        if self.zero:  # so that 323.15 K is the same oven as 50 °C, to the last digit
            return round((number - self.zero) * self.size, 10)
        return number * self.size


def _spelt(names: str, size: float, zero: float = 0.0) -> dict[str, Conversion]:
    return dict.fromkeys(names.split(), Conversion(size, zero))


# In lower case and without spaces. A bare 'ton' has three sizes, and 'm' could be minutes or months.
_CONVERSIONS = {
    "mass": {
        **_spelt("kg kgs kilogram kilograms キログラム", 1.0),
        **_spelt("g gram grams グラム", 1e-3),
        **_spelt("t tonne tonnes トン", 1e3),
        **_spelt("lb lbs lbm pound pounds", 0.45359237),
    },
    "acceleration": {
        **_spelt("m/s2 m/sec2 m/s/s ms-2 m·s-2 m*s-2", 1.0),
        **_spelt("g", 9.80665),
        **_spelt("mm/s2 mm/sec2", 1e-3),
        **_spelt("gal ガル cm/s2 cm/sec2", 0.01),
        **_spelt("ft/s2", 0.3048),
        **_spelt("in/s2", 0.0254),
    },
    "temperature": {
        **_spelt("°c c oc degc degreec degreesc celsius degreescelsius 度 度c", 1.0),
        **_spelt("k °k kelvin", 1.0, -ABSOLUTE_ZERO),
        **_spelt("°f f of degf degreef degreesf fahrenheit degreesfahrenheit", 5 / 9, 32.0),
    },
    "duration": {
        **_spelt("s sec secs second seconds 秒", 1 / 3600),
        **_spelt("min mins minute minutes 分 分間", 1 / 60),
        **_spelt("h hr hrs hour hours 時間", 1.0),
        **_spelt("d day days 日 日間", 24.0),
        **_spelt("wk wks week weeks 週 週間", 7 * 24.0),
        **_spelt("mo month months 月 か月 ヶ月 ケ月 カ月 ヵ月 箇月", _HOURS_IN_YEAR / 12),
        **_spelt("y yr yrs year years 年 年間", _HOURS_IN_YEAR),
    },
}
_WORDS = {
    "mass": say("mass"),
    "acceleration": say("acceleration"),
    "temperature": say("temperature"),
    "duration": say("duration"),
}
_EXAMPLES = {
    "mass": "kg, g, t, lb",
    "acceleration": "g, m/s2, Gal",
    "temperature": "°C, K, °F",
    "duration": "h, days, weeks, years",
}


def find_conversion(unit: str, kind: str) -> Conversion | None:
    """How to convert from a unit, or None if it is not a unit of this kind."""
    spelt = re.sub(r"[\s^.]|\*\*", "", normalise(unit).replace("∕", "/")).strip("()[]")
    return _CONVERSIONS[kind].get(spelt.lower())


def conversion(unit: str, kind: str) -> Conversion:
    """How to convert from a unit, which must be of this kind."""
    if found := find_conversion(unit, kind):
        return found
    raise UnreadableError(fault("unit.wrong-dimension", unit=quote(unit), dimension=_WORDS[kind]), _remedy(unit, kind))


def _remedy(unit: str, kind: str) -> Text:
    if kind == "mass" and re.fullmatch(r"kgf|kgw|gf|tf|lbf|k?n", normalise(unit).lower()):
        return say("That is a force. Write the mass in kg, or give the load as 'force'.")
    return say("Use a unit such as {units}.", units=_EXAMPLES[kind])


def below_absolute_zero(text: str) -> UnreadableError:
    return UnreadableError(fault("temperature.below-absolute-zero", text=quote(text)))


# Quantities with units, converted to N, mm and MPa.

UNITS = {"force": "N", "stress": "MPa", "length": "mm", "area": "mm²"}
"""The unit in which each dimension is held."""

HELD_UNITS = {**UNITS, **SERVICE_UNITS}
"""The same, with the kinds whose units are known only in a field that asks for one."""

# Pint takes longer to load than a whole check, so the everyday units are here. They match in any letter case.
_EVERYDAY = {
    "n": ("force", 1.0),
    "kn": ("force", 1e3),
    "kgf": ("force", 9.80665),
    "mpa": ("stress", 1.0),
    "gpa": ("stress", 1e3),
    "kpa": ("stress", 1e-3),
    "n/mm2": ("stress", 1.0),
    "kgf/mm2": ("stress", 9.80665),
    "kgf/cm2": ("stress", 0.0980665),
    "mm": ("length", 1.0),
    "cm": ("length", 10.0),
    "mm2": ("area", 1.0),
    "cm2": ("area", 100.0),
    "%": ("ratio", 0.01),
    "ppm": ("ratio", 1e-6),
    "-": ("ratio", 1.0),
    **dict.fromkeys(["με", "ue", "μe", "μst", "ust", "μm/m", "um/m", "microstrain", "μstrain"], ("strain", 1e-6)),
    **dict.fromkeys(["ε", "strain", "mm/mm", "m/m", "in/in"], ("strain", 1.0)),
    **dict.fromkeys(["μ", "×10-6", "x10-6", "10-6", "×10^-6", "x10^-6", "10^-6", "1e-6"], ("strain", 1e-6)),
    **dict.fromkeys(["mm/m", "mε", "mstrain", "millistrain", "‰"], ("strain", 1e-3)),
    **dict.fromkeys(["ustrain", "μeps", "マイクロひずみ", "マイクロストレイン", "μひずみ"], ("strain", 1e-6)),
    **dict.fromkeys(["%strain", "% strain", "%ε"], ("strain", 0.01)),
    **dict.fromkeys(["percent", "per cent", "パーセント"], ("ratio", 0.01)),
    **dict.fromkeys(["newton", "newtons", "ニュートン"], ("force", 1.0)),
    **dict.fromkeys(["kilonewton", "kilonewtons", "キロニュートン"], ("force", 1e3)),
    **dict.fromkeys(["megapascal", "megapascals", "メガパスカル"], ("stress", 1.0)),
    "kn/mm2": ("stress", 1e3),
    "kn/m2": ("stress", 1e-3),
    "ミリメートル": ("length", 1.0),
    "平方ミリメートル": ("area", 1.0),
}
# The symbols that may be typed in any letter case within a compound unit, as in KN/CM2.
_SYMBOLS = {
    symbol.lower(): symbol
    for symbol in ("N", "kN", "daN", "Pa", "kPa", "MPa", "GPa", "m", "cm", "mm", "um", "in", "ft", "tf")
}
# Read literally, these are a factor of 1e9 or more from what was surely meant.
_MISCASED = {"mPa": "MPa", "Mm": "mm"}
_NAME = re.compile(r"[A-Za-zμ_]+")
_DIMENSION_WORDS = {
    "force": say("force"),
    "stress": say("stress"),
    "length": say("length"),
    "area": say("area"),
    "strain": say("strain"),
    "ratio": say("ratio"),
}
_TWO_USUAL_UNITS = {"acceleration": ("g", "m/s2"), "duration": ("years", "h")}
_FACTOR = r"[A-Za-zμ_]{1,30}(?:\^?-?[1-4])?"
_COMPOUND = rf"{_FACTOR}(?:[/*· ]{_FACTOR}){{0,3}}"


def read_quantity(text: str, dimension: str) -> float:
    """Read a number and its unit, which must be of `dimension`."""
    if dimension not in SERVICE_UNITS:
        return read_either(text, (dimension,))[0]
    number, unit = _number_and_unit(text, dimension)
    value = _vetted(conversion(unit, dimension).apply(number), text, dimension)
    if dimension == "temperature" and value <= ABSOLUTE_ZERO:
        raise below_absolute_zero(text)
    return value


def read_either(text: str, dimensions: tuple[str, ...]) -> tuple[float, str]:
    """Read a number and a unit of one of the dimensions. Returns the value and the dimension found."""
    number, unit = _number_and_unit(text, dimensions[0])
    dimension, factor = unit_of(unit, dimensions)
    return _vetted(number * factor, text, dimension), dimension


def _number_and_unit(text: str, dimension: str) -> tuple[float, str]:
    number, unit = split_number(text)
    if not unit:
        # Neither g nor m/s², and neither hours nor years, may be suggested as if it were the only choice.
        if dimension in _TWO_USUAL_UNITS:
            first, second = (f"'{text.strip()} {each}'" for each in _TWO_USUAL_UNITS[dimension])
            remedy = say("Write {first} or {second}.", first=first, second=second)
        else:
            remedy = say(
                "Write the unit too, as in '{number} {unit}'.", number=text.strip(), unit=HELD_UNITS[dimension]
            )
        raise UnreadableError(fault("unit.missing", text=quote(text)), remedy)
    return number, unit


def _vetted(value: float, text: str, dimension: str) -> float:
    # Half an inch is usual, but 200/300 N is two loads.
    if dimension != "length" and re.search(r"\d ?/ ?\d", normalise(text)):
        raise UnreadableError(fault("quantity.fraction", text=quote(text)))
    if not math.isfinite(value):
        raise UnreadableError(fault("quantity.too-large", text=quote(text)))
    return value


def unit_of(unit: str, dimensions: tuple[str, ...]) -> tuple[str, float]:
    """The dimension of a unit, which must be one of `dimensions`, and its size."""
    found = identify(unit)
    if found and found[0] == "ratio" and "strain" in dimensions:
        return "strain", found[1]
    if found and found[0] in dimensions:
        return found
    usual = _either([UNITS.get(name, "%" if name == "ratio" else "µε") for name in dimensions])
    remedy = say("Use a unit such as {units}.", units=usual)
    if re.match(r"(kg|lb|t)s?\b", normalise(unit).lower()):
        remedy = say("Use a unit such as {units}; a weight is written kgf, tf or lbf.", units=usual)
    wanted = _either([_DIMENSION_WORDS.get(name, name) for name in dimensions])
    raise UnreadableError(fault("unit.wrong-dimension", unit=quote(unit), dimension=wanted), remedy)


def _either(choices: list[Text]) -> Text:
    return join(say(" or "), choices)


def is_everyday(unit: str) -> bool:
    """Whether this is one of the units that are known without Pint."""
    return _spelling(unit).lower() in _EVERYDAY


@lru_cache(maxsize=512)
def identify(unit: str) -> tuple[str, float] | None:
    """The dimension and size of a unit, or None if it is not one that joints use."""
    spelt = _spelling(unit)
    if not _MISCASED.keys().isdisjoint(_NAME.findall(spelt)):
        meant = _NAME.sub(lambda name: _MISCASED.get(name[0], name[0]), spelt)
        cause = fault("unit.letter-case", unit=quote(unit))
        raise UnreadableError(cause, say("Write {unit} if you mean that.", unit=meant))
    if everyday := _EVERYDAY.get(spelt.lower()):
        return everyday
    # Pint evaluates arithmetic, so it sees nothing but short products of names with small powers.
    if not re.fullmatch(_COMPOUND, spelt) or re.search(r"\btons?(?![a-z])|\btonf", spelt.lower()):
        return None  # Pint's ton is the short ton, which few of our users mean
    return _through_pint(spelt) or _through_pint(_NAME.sub(_usual_case, spelt))


def _usual_case(name: re.Match[str]) -> str:
    """A word may be in any case. A short symbol that is not listed may not: Nm is a moment, and nm a length."""
    typed = name[0]
    return _SYMBOLS.get(typed.lower(), typed.lower() if len(typed) > 2 else typed)


def _spelling(unit: str) -> str:
    spelt = normalise(unit).replace("**", "^")
    if spelt[:1] + spelt[-1:] in ("()", "[]"):
        spelt = spelt[1:-1].strip()
    spelt = re.sub(r"(?i)\b(micro|milli)[ -]?strains?$", r"\1strain", spelt)
    spelt = re.sub(r"(?i)\b(?:square|sq\.?) ([a-z]+)", r"\g<1>2", spelt)
    spelt = re.sub(r"(?i) per ", "/", spelt)
    return re.sub(r" ?([/*·]) ?", r"\1", re.sub(r"\^(?=\d)", "", spelt.replace("∕", "/")))


def _through_pint(spelt: str) -> tuple[str, float] | None:
    expression = re.sub(r"\^?(-?\d)", r"**\1", re.sub("[· ]", "*", spelt))
    registry = _registry()
    try:
        one = registry.Quantity(1.0, registry.parse_units(expression))
        for dimension, unit in UNITS.items():
            if one.is_compatible_with(unit):
                return dimension, float(one.to(unit).magnitude)
    except Exception:  # Pint's parser has no one error type for text that is not a unit
        return None
    return None


@cache
def _registry() -> Any:
    try:
        import pint

        return pint.UnitRegistry()
    except Exception as error:  # a Pint that does not suit its own dependencies fails in several ways
        raise InputError.at(None, fault("unit.library-broken", reason=quote(error))) from error


# Quantities such as 12.500 N, in which the point may have been meant to group thousands.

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
                cause = fault(
                    "plausibility.thousands-point",
                    text=quote(typed),
                    decimal=readings.decimal,
                    first=readings.decimal,
                    second=readings.thousands,
                )
                yield Problem(fields.at(key), cause)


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
