"""The dimensions of values, followed through a formula."""

import math
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import pairwise
from typing import NamedTuple

from cvcheck.formulas.functions import STANDARD
from cvcheck.formulas.namespace import Namespace
from cvcheck.formulas.syntax import INTERNAL, Node

# Dimensions, as powers of force, length, time and temperature, and the units that name them.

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


# What is known of a value's dimension, and what arithmetic makes of that.
#
# A bare number takes the dimension that it needs. Alone it can be anything. As a factor it can be any quantity that an
# engineer would write as a number, such as the width in `bond_area / 25`, but not the mm⁴/N that would make
# `10 * mean_strength` an area.

_ORDINARY = {
    *(LENGTH**power for power in (1, 2, 3, 4)),
    *(FORCE * LENGTH**power for power in (1, 0, -1, -2, -3)),
}
_HIGHEST_POWER = 12


class Measure(NamedTuple):
    """`dimension` is None if it could be any. It leaves out the bare number, if the value has one as a factor."""

    dimension: Dimension | None
    has_bare_factor: bool = False
    is_bare: bool = False
    """Whether it is made of bare numbers only."""
    number: float | None = None
    """A bare number's value, if that is known."""
    is_percentage: bool = False


FREE = Measure(None)


def bare(number: float | None = None) -> Measure:
    return Measure(NONE, has_bare_factor=True, is_bare=True, number=number)


def product(left: Measure, right: Measure) -> Measure:
    if left.is_bare and right.is_bare:
        return bare()
    if left.dimension is None or right.dimension is None or (left.has_bare_factor and right.has_bare_factor):
        return FREE
    return Measure(left.dimension * right.dimension, left.has_bare_factor or right.has_bare_factor)


def quotient(left: Measure, right: Measure) -> Measure:
    if left.number is not None and right.number:
        return bare(left.number / right.number)
    return product(left, right if right.dimension is None else right._replace(dimension=right.dimension**-1))


def power(base: Measure, exponent: float | None) -> Measure:
    """`exponent` is None if it is not a constant."""
    if base.dimension is None or base.has_bare_factor:
        return FREE
    if base.dimension == NONE:
        return Measure(NONE)
    if exponent is None or not abs(exponent) <= _HIGHEST_POWER:
        return FREE
    fraction = Fraction(exponent).limit_denominator(_HIGHEST_POWER)  # 0.333 is a cube root
    return Measure(base.dimension**fraction) if abs(fraction - exponent) < 0.005 else FREE


def agree(left: Measure, right: Measure) -> bool:
    """Whether the two can have the same dimension."""
    if left.dimension is None or right.dimension is None or left.dimension == right.dimension:
        return True
    with_factor = [each for each in (left, right) if each.has_bare_factor]
    if len(with_factor) != 1:
        return len(with_factor) == 2
    return with_factor[0].dimension == NONE or _could_be_a_number(left.dimension / right.dimension)


def _could_be_a_number(needed: Dimension) -> bool:
    is_rate = bool(needed.time or needed.temperature)
    is_empirical = needed.force.denominator != 1 or needed.length.denominator != 1
    return is_rate or is_empirical or needed in _ORDINARY or needed**-1 in _ORDINARY


def common(left: Measure, right: Measure) -> Measure:
    """The measure of a sum of, or a choice between, two that agree."""
    if left.is_bare and right.is_bare:
        return bare()
    for each in (left, right):
        if each.dimension is not None and not each.has_bare_factor:
            return each
    if left.is_bare or right.is_bare:
        return right if left.is_bare else left
    return left if left.dimension == right.dimension else FREE


# Following dimensions through a checked formula, and noting where they clash.


class Clash(NamedTuple):
    """An operation on two values that cannot have the same dimension."""

    node: Node
    left: Measure
    right: Measure


class LargePercentage(NamedTuple):
    """An operation that sets a percentage against a bare number over 1."""

    node: Node
    number: float


class Measurer:
    """Measures formulas. `doubts` gathers what it finds wrong with them."""

    def __init__(self, namespace: Namespace, names: Mapping[str, Measure]) -> None:
        self._namespace, self._names = namespace, names
        self.doubts: list[Clash | LargePercentage] = []

    def measure(self, node: Node) -> Measure:
        operands = [self.measure(argument) for argument in node.arguments]
        match node.kind:
            case "constant" if isinstance(node.value, float):
                return bare(node.value)
            case "name":
                return self._names.get(node.value, FREE)
            case "lookup":
                for axis, key in zip(self._namespace.table(node.value).axes, operands, strict=True):
                    self._alike(node, [Measure(dimension_of(axis.unit)), key])
                return self._names.get(node.value, FREE)
            case "negate":
                (operand,) = operands
                return operand if operand.number is None else bare(-operand.number)
            case "+" | "-":
                return self._alike(node, operands)
            case "*":
                return product(*operands)
            case "/":
                return quotient(*operands)
            case "**":
                base, exponent = operands
                is_constant = not node.arguments[1].names()
                return power(base, exponent.number if is_constant else None)
            case "compare":
                for pair in pairwise(operands):
                    self._alike(node, pair)
            case "if":
                _condition, then, otherwise = operands
                return self._alike(node, [then, otherwise])
            case "over":
                return operands[0]
            case "call":
                return self._call(node, operands)
        return FREE

    def _call(self, node: Node, operands: Sequence[Measure]) -> Measure:
        if self._namespace.together(node):
            return operands[0]
        function = self._namespace.functions.get(node.value)
        if function is None or function.call not in [each.call for each in STANDARD]:
            return FREE
        match function.name.removeprefix(INTERNAL):
            case "min" | "max" | "hypot" | "abs":
                return self._alike(node, operands)
            case "sqrt":
                return power(operands[0], 0.5)
            case "pi":
                return Measure(NONE)
        return FREE  # a logarithm, say, belongs to an empirical formula

    def _alike(self, node: Node, operands: Sequence[Measure]) -> Measure:
        """The one measure that the operands must share. After a clash it is free, so that a fault is told once."""
        if any(each.is_percentage for each in operands):
            numbers = [each.number for each in operands if each.number is not None]
            self.doubts += [LargePercentage(node, number) for number in numbers if 1 < abs(number) < math.inf]
        shared, *others = operands
        for other in others:
            if not agree(shared, other):
                self.doubts.append(Clash(node, shared, other))
                return FREE
            shared = common(shared, other)
        return shared
