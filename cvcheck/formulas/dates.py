"""Dates in formulas. A date is held as YYYY-MM-DD, and so prints as one everywhere."""

from datetime import date

from cvcheck.base.language import coded
from cvcheck.base.problems import UnreadableError, quote
from cvcheck.formulas.functions import FormulaError
from cvcheck.parsing.keywords import read_date

DAYS = "days"
"""The unit of the difference of two dates."""


class Day(str):
    """A constant that is a date, and not text."""

    __slots__ = ()


RUN_DAY = Day("today")
"""What date("today") is in a tree. Its value is the joint's under the key `runtime.TODAY`."""


def day_constant(text: str) -> Day:
    """The constant that date("...") stands for. Raises `UnreadableError`."""
    return RUN_DAY if text == RUN_DAY else Day(read_date(text))


def day_number(text: str) -> float:
    """The date as a count of days, to compare or subtract."""
    try:
        return float(date.fromisoformat(read_date(text)).toordinal())
    except UnreadableError:
        raise FormulaError(coded("formula.not-a-date", "{text} is not a date", text=quote(text))) from None
