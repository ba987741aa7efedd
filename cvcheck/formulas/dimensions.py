"""Dimensions, as powers of force, length, time and temperature, and the units that name them."""

import re
from dataclasses import dataclass
from fractions import Fraction

Power = Fraction | int


@dataclass(frozen=True)
class Dimension:
    """The power of each base dimension. A mass is a force over an acceleration."""

    force: Power = 0
    length: Power = 0
    time: Power = 0
    temperature: Power = 0

    def __mul__(self, other: "Dimension") -> "Dimension":
        return Dimension(
            self.force + other.force,
            self.length + other.length,
            self.time + other.time,
            self.temperature + other.temperature,
        )

    def __pow__(self, power: Power) -> "Dimension":
        return Dimension(self.force * power, self.length * power, self.time * power, self.temperature * power)

    def __truediv__(self, other: "Dimension") -> "Dimension":
        return self * other**-1

    def unit(self) -> str:
        """A unit of this dimension, such as 'N/mm³'."""
        if self in _USUAL_UNITS:
            return _USUAL_UNITS[self]
        powers = {"N": self.force, "mm": self.length, "s": self.time, "°C": self.temperature}
        above = [_raised(symbol, power) for symbol, power in powers.items() if power > 0]
        below = [_raised(symbol, -power) for symbol, power in powers.items() if power < 0]
        return "/".join(["·".join(above) or "1", *below])


NONE = Dimension()
FORCE = Dimension(force=1)
LENGTH = Dimension(length=1)
TIME = Dimension(time=1)
TEMPERATURE = Dimension(temperature=1)
AREA = LENGTH**2
STRESS = FORCE / AREA
ACCELERATION = LENGTH / TIME**2
MASS = FORCE / ACCELERATION

_USUAL_UNITS = {STRESS: "MPa", MASS: "kg", ACCELERATION: "m/s²", TIME: "h"}
# 'g' and 't' are left out, since each has two meanings.
_SYMBOLS = {
    **dict.fromkeys(["-", "1", "%", "ppm"], NONE),
    **dict.fromkeys(["N", "kN", "MN", "kgf", "tf", "lbf"], FORCE),
    **dict.fromkeys(["mm", "cm", "m", "μm", "um"], LENGTH),
    **dict.fromkeys(["Pa", "kPa", "MPa", "GPa"], STRESS),
    **dict.fromkeys(["s", "min", "h", "hour", "hours", "day", "days", "year", "years"], TIME),
    **dict.fromkeys(["°C", "K"], TEMPERATURE),
    **dict.fromkeys(["Nmm", "Nm", "kNm", "J"], FORCE * LENGTH),
    "kg": MASS,
}
_FACTOR = re.compile(r"(?P<symbol>[^\d^]+?|1)(?:\^?(?P<power>-?\d))?")


def _raised(symbol: str, power: Power) -> str:
    return symbol + {"1": "", "2": "²", "3": "³", "4": "⁴"}.get(str(power), f"^({power})")


def dimension_of(unit: str) -> Dimension | None:
    """The dimension of a unit such as 'N·mm' or 'kg/m^3', or None for any other label."""
    above, *below = unit.replace("**", "^").split("/")
    factors = [(factor, 1) for factor in re.split("[·⋅・* ]", above.strip())]
    factors += [(factor.strip(), -1) for factor in below]  # 'W/m·K' has two readings, and so is not known
    dimension = NONE
    for factor, sign in factors:
        found = _FACTOR.fullmatch(factor)
        if not found or found["symbol"] not in _SYMBOLS:
            return None
        dimension *= _SYMBOLS[found["symbol"]] ** (sign * int(found["power"] or 1))
    return dimension
