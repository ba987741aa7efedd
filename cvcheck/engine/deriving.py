"""Evaluating the derived quantities of a joint."""

import math
from collections.abc import Mapping
from typing import Any

from cvcheck.formulas.functions import FormulaError
from cvcheck.formulas.runtime import FAILURES, PARTS, ROWS, Values
from cvcheck.model.rules import Program, Quantity

Failure = tuple[Quantity, int, Exception]
"""A quantity that has no result, the index of the part, and why."""

_NOT_FINITE = "the result is not a finite number"


def derive(program: Program, joint: Values) -> list[Failure]:
    """Add each derived quantity to the values of the joint or its parts, unless it is already there."""
    failures: list[Failure] = []
    parts, alone = joint[PARTS], (joint,)
    for quantity in program.derived:
        name, formula, when = quantity.name, quantity.formula, quantity.when
        assert formula is not None
        for index, values in enumerate(parts.get(quantity.per, ()) if quantity.per else alone):
            if name in values:
                continue
            try:
                if ROWS in values:
                    _derive_rows(quantity, joint, values)
                elif when is None or when.run(joint, values):
                    value = formula.run(joint, values)
                    if type(value) is float and not math.isfinite(value) and (value != value or not quantity.unbounded):
                        raise FormulaError(_NOT_FINITE)
                    values[name] = value
            except FAILURES as error:
                failures.append((quantity, index, error))
    return failures


def solve(program: Program, given: Mapping[str, Any]) -> Values:
    """Derive all that follows from some values, which may stand in for derived quantities too.

    Values of a load, or of another part, make up one such part. What cannot be derived is absent.
    """
    joint: Values = {PARTS: {}}
    for name, value in given.items():
        per = program.quantities[name].per
        (joint[PARTS].setdefault(per, [{}])[0] if per else joint)[name] = value
    derive(program, joint)
    return joint


def flatten(joint: Values) -> Values:
    """What `solve` found, for the joint and its parts together."""
    return {
        name: value for values in (joint, *(one for (one,) in joint[PARTS].values())) for name, value in values.items()
    }


def _derive_rows(quantity: Quantity, joint: Values, part: Values) -> None:
    import numpy as np

    from cvcheck.formulas.arrays import evaluate_rows, rows_where

    assert quantity.formula is not None
    rows = rows_where(quantity.when, joint, part)
    if rows is not None and not len(rows):
        return
    values = evaluate_rows(quantity.formula, joint, part, rows)
    numeric = values.dtype.kind == "f"
    if numeric and (np.isnan(values) if quantity.unbounded else ~np.isfinite(values)).any():
        raise FormulaError(_NOT_FINITE)
    if rows is not None:
        spread = np.full(part[ROWS], np.nan, float if numeric else object)
        spread[rows] = values
        values = spread
    part[quantity.name] = values
