"""Gathering over a part and its companions: the other parts that act with it."""

import math
from collections.abc import Callable
from typing import Any

from cvcheck.base.language import coded
from cvcheck.formulas.functions import FormulaError, number
from cvcheck.formulas.runtime import PARTS, ROWS, TOGETHER, Values

HAS_ROWS = coded("formula.together-with-rows", "a spectrum or history cannot be gathered together with other loads")


def terms_together(run: Callable[[Values, Values], Any], per: str, joint: Values, part: Values) -> list[float]:
    """A formula's value for the part and for each of its companions, in the order of the joint's parts."""
    if TOGETHER not in part:
        return [number(run(joint, part))]
    parts = joint[PARTS][per]
    members = [parts[index] for index in part[TOGETHER]]
    if any(ROWS in member for member in members):
        raise FormulaError(HAS_ROWS)
    return [number(run(joint, member)) for member in members]


def combine_together(how: str, run: Callable[[Values, Values], Any], per: str, joint: Values, part: Values) -> float:
    terms = terms_together(run, per, joint, part)
    return math.fsum(terms) if how == "sum" else min(terms)
