"""Quantities with units, converted to N, mm and MPa."""

import math
import re
from functools import cache, lru_cache
from typing import Any

from cvcheck.problems import UnreadableError, quote
from cvcheck.reading.numbers import normalise, split_number

UNITS = {"force": "N", "stress": "MPa", "length": "mm", "area": "mm²"}
"""The unit in which each dimension is held."""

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
    "mm/m": ("strain", 1e-3),
}
_FACTOR = r"[A-Za-zμ_]{1,30}(?:\^?-?[1-4])?"
_COMPOUND = rf"{_FACTOR}(?:[/*· ]{_FACTOR}){{0,3}}"


def read_quantity(text: str, dimension: str) -> float:
    """Read a number and its unit, which must be of `dimension`."""
    return read_either(text, (dimension,))[0]


def read_either(text: str, dimensions: tuple[str, ...]) -> tuple[float, str]:
    """Read a number and a unit of one of the dimensions. Returns the value and the dimension found."""
    number, unit = split_number(text)
    if not unit:
        raise UnreadableError(
            f"{quote(text)} has no unit.", f"Write the unit too, as in '{text.strip()} {UNITS[dimensions[0]]}'."
        )
    dimension, factor = unit_of(unit, dimensions)
    if dimension != "length" and re.search(
        r"\d ?/ ?\d", normalise(text)
    ):  # half an inch is usual; 200/300 N is two loads
        raise UnreadableError(f"{quote(text)} could be a fraction or two values.", "Give one plain number.")
    if not math.isfinite(number * factor):
        raise UnreadableError(f"{quote(text)} is too large.", "Check the exponent.")
    return number * factor, dimension


def unit_of(unit: str, dimensions: tuple[str, ...]) -> tuple[str, float]:
    """The dimension of a unit, which must be one of `dimensions`, and its size."""
    found = identify(unit)
    if found and found[0] == "ratio" and "strain" in dimensions:
        return "strain", found[1]
    if found and found[0] in dimensions:
        return found
    remedy = "Use a unit such as " + " or ".join(
        UNITS.get(name, "%" if name == "ratio" else "µε") for name in dimensions
    )
    if re.match(r"(kg|lb|t)s?\b", normalise(unit).lower()):
        remedy += "; a weight is written kgf, tf or lbf"
    raise UnreadableError(f"{quote(unit)} is not a unit of {' or '.join(dimensions)}.", remedy + ".")


def is_everyday(unit: str) -> bool:
    """Whether this is one of the units that are known without Pint."""
    return _spelling(unit).lower() in _EVERYDAY


@lru_cache(maxsize=512)
def identify(unit: str) -> tuple[str, float] | None:
    """The dimension and size of a unit, or None if it is not one that joints use."""
    spelt = _spelling(unit)
    if spelt in ("mPa", "Mm", "Mm2"):
        # Read literally these are a factor of 1e9 or more from what was surely meant.
        meant = "MPa" if spelt == "mPa" else spelt.lower()
        raise UnreadableError(f"The letter case of {quote(unit)} changes its size.", f"Write {meant} if you mean that.")
    if everyday := _EVERYDAY.get(spelt.lower()):
        return everyday
    # Pint evaluates arithmetic, so it sees nothing but short products of names with small powers.
    if not re.fullmatch(_COMPOUND, spelt) or re.search(r"\btons?(?![a-z])|\btonf", spelt.lower()):
        return None  # Pint's ton is the short ton, which few of our users mean
    return _through_pint(spelt) or _through_pint(spelt.lower())


def _spelling(unit: str) -> str:
    spelt = normalise(unit).replace("**", "^")
    if spelt[:1] + spelt[-1:] in ("()", "[]"):
        spelt = spelt[1:-1].strip()
    return re.sub(r" ?([/*·]) ?", r"\1", re.sub(r"\^(?=\d)", "", spelt.replace("∕", "/")))


def _through_pint(spelt: str) -> tuple[str, float] | None:
    expression = re.sub(r"\^?(-?\d)", r"**\1", re.sub("[· ]", "*", spelt))
    try:
        one = _registry().Quantity(1.0, _registry().parse_units(expression))
        for dimension, unit in UNITS.items():
            if one.is_compatible_with(unit):
                return dimension, float(one.to(unit).magnitude)
    except Exception:  # Pint's parser has no one error type for text that is not a unit
        return None
    return None


@cache
def _registry() -> Any:
    import pint

    return pint.UnitRegistry()
