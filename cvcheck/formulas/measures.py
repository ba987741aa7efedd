"""What is known of a value's dimension, and what arithmetic makes of that.

A bare number takes the dimension that it needs. Alone it can be anything. As a factor it can be any quantity that an
engineer would write as a number, such as the width in `bond_area / 25`, but not the mm⁴/N that would make
`10 * mean_strength` an area.
"""

from fractions import Fraction
from typing import NamedTuple

from cvcheck.formulas.dimensions import FORCE, LENGTH, NONE, Dimension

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
