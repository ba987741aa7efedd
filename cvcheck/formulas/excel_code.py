"""Pieces of a spreadsheet formula, and arithmetic on them that gives what Python's does."""

from collections.abc import Iterable
from datetime import date
from enum import IntEnum
from typing import NamedTuple

from cvcheck.base.display import TOLERANCE, visible

INFINITY = 1e303
"""A spreadsheet has no infinity. This is above any constant of a formula, and many of it can still be added."""
ABSENT = "–"
"""What a cell shows for a quantity that does not exist, or a rule that does not apply."""
_LONGEST_LITERAL = 120  # Excel allows 255 UTF-16 units
_DAY_ZERO, _FIRST_TRUE_DAY = date(1899, 12, 30), date(1900, 3, 1)


class UntranslatableError(Exception):
    """No cell can compute this."""


class Binding(IntEnum):
    """How tightly a piece holds together. A minus sign counts as loose, since Excel reads -2^2 as 4."""

    LOOSE = 0
    SUM = 1
    PRODUCT = 2
    POWER = 3
    ATOM = 4


class Code(NamedTuple):
    """A formula without its '='. `known` is its value, for a condition or text that no edit can change."""

    text: str
    binding: Binding = Binding.ATOM
    known: bool | str | None = None
    can_fail: bool = False
    can_be_infinite: bool = False
    options: tuple[str, ...] = ()
    """Each value that a text can have."""

    def within(self, binding: Binding) -> str:
        return self.text if self.binding >= binding else f"({self.text})"


TRUE, FALSE = Code("TRUE", known=True), Code("FALSE", known=False)
NO_VALUE = Code("NA()", can_fail=True)


def held(value: float) -> float:
    """A number as a cell holds it."""
    return max(-INFINITY, min(INFINITY, value))


def number_text(value: float) -> str:
    return repr(float(held(value))).upper().removesuffix(".0")


def number_code(value: float) -> Code:
    binding = Binding.LOOSE if value < 0 else Binding.ATOM
    return Code(number_text(value), binding, can_be_infinite=abs(value) >= INFINITY)


def quoted(text: str) -> str:
    shown = visible(text)
    pieces = [shown[start : start + _LONGEST_LITERAL] for start in range(0, len(shown) or 1, _LONGEST_LITERAL)]
    return "&".join('"' + piece.replace('"', '""') + '"' for piece in pieces)


def day_serial(day: str) -> int:
    """A date as a spreadsheet counts it. Excel and LibreOffice disagree before March 1900."""
    try:
        parsed = date.fromisoformat(day)
    except ValueError:
        raise UntranslatableError from None
    if parsed < _FIRST_TRUE_DAY:
        raise UntranslatableError
    return (parsed - _DAY_ZERO).days


def made_of(text: str, parts: Iterable[Code], binding: Binding = Binding.ATOM) -> Code:
    return Code(text, binding, can_fail=any(part.can_fail for part in parts))


def is_infinite(code: Code) -> str:
    return f"ABS({code.text})>={number_text(INFINITY)}"


def finite(code: Code) -> Code:
    """The same, but an error where it is infinite."""
    return Code(f"IF({is_infinite(code)},NA(),{code.text})", can_fail=True) if code.can_be_infinite else code


def choose(condition: Code, then: Code, otherwise: Code) -> Code:
    if condition.known is not None:
        return then if condition.known else otherwise
    if then.known is not None and then == otherwise and not condition.can_fail:
        return then
    if (then, otherwise) == (TRUE, FALSE):
        return condition
    return made_of(f"IF({condition.text},{then.text},{otherwise.text})", (condition, then, otherwise))._replace(
        can_be_infinite=then.can_be_infinite or otherwise.can_be_infinite,
        options=tuple(dict.fromkeys(then.options + otherwise.options)),
    )


def negation(condition: Code) -> Code:
    if condition.known is not None:
        return FALSE if condition.known else TRUE
    return made_of(f"NOT({condition.text})", [condition])


def compare(left: Code, relation: str, right: Code) -> Code:
    """Two numbers, which count as equal within the engine's tolerance."""
    if "0" in (left.text, right.text):  # only zero is within a relative tolerance of zero
        sign = {"==": "=", "!=": "<>"}.get(relation, relation)
        text = f"{left.within(Binding.SUM)}{sign}{right.within(Binding.SUM)}"
        return made_of(text, (left, right), Binding.LOOSE)
    gap = f"{left.within(Binding.SUM)}-{right.within(Binding.PRODUCT)}"
    slack = f"{number_text(TOLERANCE)}*MAX(ABS({left.text}),ABS({right.text}))"
    tests = {
        "<=": f"{gap}<={slack}",
        ">": f"{gap}>{slack}",
        ">=": f"{gap}>=-{slack}",
        "<": f"{gap}<-{slack}",
        "==": f"ABS({gap})<={slack}",
        "!=": f"ABS({gap})>{slack}",
    }
    return made_of(tests[relation], (left, right), Binding.LOOSE)


def arithmetic(left: Code, operator: str, right: Code) -> Code:
    if operator == "**":
        text = f"{finite(left).within(Binding.ATOM)}^{finite(right).within(Binding.ATOM)}"
        return Code(text, Binding.POWER, can_fail=True)
    binding = Binding.SUM if operator in "+-" else Binding.PRODUCT
    text = f"{left.within(binding)}{operator}{right.within(Binding(binding + 1))}"
    plain = Code(text, binding, can_fail=operator == "/" or left.can_fail or right.can_fail)
    if not (left.can_be_infinite or right.can_be_infinite):
        return plain
    if left.can_be_infinite and right.can_be_infinite:
        left_is_finite = f"IF({is_infinite(right)},{_by_infinity(left, operator, right)},{plain.text})"
        both = f"IF({is_infinite(right)},{_of_infinities(left, operator, right)},{_of_infinity(left, operator, right)})"
        text = f"IF({is_infinite(left)},{both},{left_is_finite})"
    elif left.can_be_infinite:
        text = f"IF({is_infinite(left)},{_of_infinity(left, operator, right)},{plain.text})"
    else:
        text = f"IF({is_infinite(right)},{_by_infinity(left, operator, right)},{plain.text})"
    return Code(text, can_fail=True, can_be_infinite=operator != "/" or left.can_be_infinite)


def _of_infinity(infinite: Code, operator: str, other: Code) -> str:
    """Dividing by the sign of zero gives an error, where Python gives NaN or an error."""
    if operator in "+-":
        return f"{infinite.within(Binding.SUM)}+0*{other.within(Binding.POWER)}"
    return f"{infinite.within(Binding.PRODUCT)}/SIGN({other.text})"


def _by_infinity(other: Code, operator: str, infinite: Code) -> str:
    if operator == "*":
        return _of_infinity(infinite, operator, other)
    nothing = f"0*{other.within(Binding.POWER)}"
    return nothing if operator == "/" else f"{nothing}{operator}{infinite.within(Binding.PRODUCT)}"


def _of_infinities(left: Code, operator: str, right: Code) -> str:
    if operator == "/":
        return "NA()"
    if operator == "*":
        return _of_infinity(left, operator, right)
    agree = "=" if operator == "+" else "<>"
    return f"IF(SIGN({left.text}){agree}SIGN({right.text}),{left.text},NA())"
