"""Choosing the one row that stands for a part of many rows, such as a spectrum. This loads NumPy."""

from collections.abc import Iterable

import numpy as np
from numpy.typing import NDArray

from cvcheck.formulas.arrays import Rows, evaluate_rows, one_row, rows_where
from cvcheck.formulas.evaluate import Formula
from cvcheck.formulas.runtime import ROWS, Values
from cvcheck.model.joints import Inputs
from cvcheck.model.rules import Comparison, Rule


def worst_row(rule: Rule, joint: Values, part: Values) -> Values | None:
    """The row that breaks the rule most or, if none does, comes nearest. None if the rule applies to no row."""
    assert rule.require is not None
    rows = rows_where(rule.when, joint, part)
    if rows is not None and len(rows) == 0:
        return None
    met = evaluate_rows(rule.require, joint, part, rows)
    candidates = np.arange(len(met)) if met.all() else np.flatnonzero(~met)
    if rule.comparison is None:  # a plain condition gives no measure, so the first is as bad as any
        chosen = candidates[0]
    else:
        excess = _excess(rule.comparison, joint, part, rows)
        chosen = candidates[np.argmax(excess[candidates])]
    return one_row(part, int(chosen if rows is None else rows[chosen]))


def _excess(comparison: Comparison, joint: Values, part: Values, rows: Rows) -> NDArray[np.float64]:
    """How far each row is beyond its worse bound, as a share of the limit. Within the bounds it is negative."""
    value = evaluate_rows(comparison.value, joint, part, rows)
    excess = np.full(len(value), -np.inf)
    for bound in comparison.bounds:
        limit = evaluate_rows(bound.limit, joint, part, rows)
        if limit.strides == (0,):  # the same on every row, so one copy of it will do
            limit = limit[:1]
        with np.errstate(all="ignore"):
            beyond = value - limit if bound.relation in ("<", "<=") else limit - value
            beyond /= np.where(limit == 0, 1, np.abs(limit))
        np.fmax(excess, beyond, out=excess)
    return excess


def first_row(condition: Formula | None, joint: Values, part: Values) -> Values | None:
    """The first row on which a condition holds, if there is one."""
    rows = rows_where(condition, joint, part)
    if rows is None:
        return one_row(part, 0)
    return one_row(part, int(rows[0])) if len(rows) else None


def example_row(inputs: Inputs, part: Values) -> Values:
    """The row that the report works through. See `Inputs.focus`."""
    for name in inputs.focus:
        if name in part:
            column = np.nan_to_num(part[name])
            if column.any():
                return one_row(part, int(np.argmax(column)))
    return one_row(part, 0)


def greatest_rows(part: Values, names: Iterable[str], count: int) -> Values:
    """The part with only about so many rows: those where the first of `names` that tells rows apart is greatest."""
    for column in (part[name] for name in names if isinstance(part.get(name), np.ndarray)):
        sample = np.sort(column[::61])
        if (least := sample[-1 - count // 61]) > sample[0]:
            break
    else:
        return part
    rows = np.flatnonzero(column >= least)
    kept = {name: value[rows] for name, value in part.items() if isinstance(value, np.ndarray)}
    return {**part, **kept, ROWS: len(rows)}
