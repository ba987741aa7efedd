"""The units of mass, acceleration, temperature and duration.

They are known only where such a value is asked for: g is a mass or an acceleration, and elsewhere a mere label.
"""

import re
from typing import NamedTuple

from cvcheck.base.language import Text, coded, say
from cvcheck.base.problems import UnreadableError, quote
from cvcheck.parsing.numbers import normalise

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
    fault = coded(
        "unit.wrong-dimension", "{unit} is not a unit of {dimension}.", unit=quote(unit), dimension=_WORDS[kind]
    )
    raise UnreadableError(fault, _remedy(unit, kind))


def _remedy(unit: str, kind: str) -> Text:
    if kind == "mass" and re.fullmatch(r"kgf|kgw|gf|tf|lbf|k?n", normalise(unit).lower()):
        return say("That is a force. Write the mass in kg, or give the load as 'force'.")
    return say("Use a unit such as {units}.", units=_EXAMPLES[kind])


def below_absolute_zero(text: str) -> UnreadableError:
    fault = coded("temperature.below-absolute-zero", "{text} is not above absolute zero.", text=quote(text))
    return UnreadableError(fault, say("Check the sign and the unit."))
