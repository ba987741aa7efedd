"""Numbers as people type them: 2e6, 2×10⁶, 5/3, 0,06, 2,000,000, ２００ and 200万."""

import math
import re
import unicodedata
from typing import Literal

from cvcheck.base.problems import UnreadableError, fault, quote

Decimal = Literal["point", "comma"]

_SUPERSCRIPTS = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻", "0123456789+-")
_SIGNS = str.maketrans("−‐‑–’", "----'")
_NUMBER = re.compile(
    r"""(?P<sign>[+-]?)\s?
    (?: 10\s?(?:\^|\*\*)\s?(?P<power>[+-]?\d{1,4})
      | (?P<digits>\d{1,3}(?:[ '_]\d{3})+(?:[.,]\d+)?(?!\d) | [.,]?\d[\d.,]*)
        (?: [eE](?P<exponent>[+-]?\d{1,4})
          | \s?[x×X*·]\s?10\s?(?:\^|\*\*)\s?(?P<times>[+-]?\d{1,4}) )? )
    (?P<myriad>[万億]?)""",
    re.VERBOSE | re.ASCII,
)
_MYRIADS = {"": 1.0, "万": 1e4, "億": 1e8}
_LONGEST = 200


class Numeral(str):
    """Text whose number is already known, such as a workbook's cell with the unit of its column.

    It is not parsed again, so nothing asks whether the point in 1.125 N might group thousands.
    """

    __slots__ = ("number", "unit")
    number: float
    unit: str

    @classmethod
    def of(cls, text: str, number: float, unit: str) -> "Numeral":
        numeral = cls(text)
        numeral.number, numeral.unit = number, normalise(unit)
        return numeral


def normalise(text: str) -> str:
    """Fold full-width forms. Superscripts become ^n first, since NFKC alone turns 10⁶ into 106."""
    if not text.isascii():
        text = re.sub("[⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻]+", lambda found: "^" + found[0].translate(_SUPERSCRIPTS), text)
        text = re.sub("[\u200b\ufeff]", "", unicodedata.normalize("NFKC", text).translate(_SIGNS))
    return " ".join(text.split())


def fold(text: str) -> str:
    """A form in which names compare equal whatever their case, width and spacing."""
    return re.sub(r"[\s_\-]+", "", normalise(text)).casefold()


def split_number(text: str, decimal: Decimal | None = None) -> tuple[float, str]:
    """Read the number that starts `text`, and return it with whatever follows.

    `decimal` settles forms such as 1,200 that have two readings. Without it they are refused.
    """
    if isinstance(text, Numeral) and math.isfinite(text.number):
        return text.number, text.unit
    plain = normalise(text) if len(text) <= _LONGEST else ""
    value, rest = _leading(plain, text, decimal)
    if rest.startswith("/") and re.match(r"/\s?[\d.]", rest):
        divisor, rest = _leading(rest[1:].strip(), text, decimal)
        if divisor == 0:
            raise UnreadableError(fault("number.divides-by-zero", text=quote(text)))
        value /= divisor
    if not math.isfinite(value):
        raise UnreadableError(fault("number.too-large", text=quote(text)))
    return value, rest


def read_number(text: str, decimal: Decimal | None = None) -> float:
    """Read text that holds a number and nothing else."""
    value, rest = split_number(text, decimal)
    if rest:
        raise UnreadableError(fault("number.invalid", text=quote(text)))
    return value


def is_number(text: str) -> bool:
    """Whether the text is a number under either decimal convention."""
    found = _NUMBER.match(plain := normalise(text[:_LONGEST]))
    return found is not None and plain[found.end() :].strip() in ("", "%")


def decimal_shown(text: str) -> Decimal | None:
    """The decimal mark that this text proves, if it proves one."""
    found = _NUMBER.match(normalise(text[:_LONGEST]))
    digits = found and found["digits"]
    if not digits or not any(mark in digits for mark in ".,"):
        return None
    point, comma = _plain(digits, ".", ","), _plain(digits, ",", ".")
    if point is not None and comma is None:
        return "point"
    if comma is not None and point is None:
        return "comma"
    return None


def _leading(plain: str, typed: str, decimal: Decimal | None) -> tuple[float, str]:
    found = _NUMBER.match(plain)
    if not found:
        raise UnreadableError(fault("number.invalid", text=quote(typed)))
    digits = _digits(found["digits"], typed, decimal) if found["digits"] else "1"
    exponent = found["power"] or found["exponent"] or found["times"] or "0"
    value = float(f"{found['sign']}{digits}e{exponent}") * _MYRIADS[found["myriad"]]
    if value == 0 and float(digits) != 0:
        raise UnreadableError(fault("number.too-small", text=quote(typed)))
    return value, plain[found.end() :].strip()


def _digits(digits: str, typed: str, decimal: Decimal | None) -> str:
    """Remove the grouping marks, and make the decimal mark a point."""
    if digits.replace(".", "", 1).isdigit() and decimal != "comma":  # as most are
        return digits
    point, comma = _plain(digits, ".", ","), _plain(digits, ",", ".")
    if point is None:
        if comma is None:
            raise UnreadableError(fault("number.invalid", text=quote(typed)))
        return comma
    if comma is None or point == comma:
        return point
    if decimal == "comma":
        return comma
    if decimal == "point" or "," not in digits:
        return point
    raise UnreadableError(fault("number.ambiguous-comma", text=quote(typed), first=point, second=comma))


def _plain(digits: str, mark: str, group: str) -> str | None:
    """The digits under one convention, or None if they break it."""
    whole, marked, fraction = re.sub("[ '_]", "", digits).partition(mark)
    if fraction and not fraction.isdigit():
        return None
    if group in whole and not re.fullmatch(rf"[1-9]\d{{0,2}}(\{group}\d{{3}})+", whole):
        return None
    return whole.replace(group, "") + ("." if marked else "") + fraction
