"""Evaluating the derived quantities of a joint."""

import math
from collections.abc import Iterable, Mapping
from typing import NamedTuple

from cvcheck.engine.pruning import plan_for
from cvcheck.formulas.functions import NOT_FINITE, FormulaError
from cvcheck.formulas.runtime import FAILURES, PARTS, ROWS, Values
from cvcheck.model.rules import Program, Quantity


class Failure(NamedTuple):
    """A quantity that has no result, for the joint or for the part with this index."""

    quantity: Quantity
    part_index: int
    error: Exception


def derive(program: Program, joint: Values) -> list[Failure]:
    """Add each derived quantity to the values of the joint or its parts, unless it is already there."""
    return derive_each(plan_for(program, joint).derived, joint)


def derive_each(quantities: Iterable[Quantity], joint: Values) -> list[Failure]:
    failures: list[Failure] = []
    parts, alone = joint[PARTS], (joint,)
    for quantity in quantities:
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
                    if type(value) is float and not math.isfinite(value):
                        _expect_unbounded(quantity, value)
                    values[name] = value
            except FAILURES as error:
                failures.append(Failure(quantity, index, error))
    return failures


def _expect_unbounded(quantity: Quantity, value: float) -> None:
    """NaN is never a result. Infinity is one only of a quantity that is declared unbounded."""
    if math.isnan(value) or not quantity.unbounded:
        raise FormulaError(NOT_FINITE)


def solve(program: Program, given: Mapping[str, object]) -> Values:
    """Derive all that follows from some values, which may stand in for derived quantities too.

    Values of a load, or of another part, make up one such part. What cannot be derived is absent.
    """
    joint: Values = {PARTS: {}}
    for name, value in given.items():
        per = program.quantities[name].per
        holder = joint[PARTS].setdefault(per, [{}])[0] if per else joint
        holder[name] = value
    derive(program, joint)
    return joint


def flatten(joint: Values) -> Values:
    """What `solve` found, for the joint and its parts together."""
    found = dict(joint)
    for (only_part,) in joint[PARTS].values():
        found.update(only_part)
    return found


def _derive_rows(quantity: Quantity, joint: Values, part: Values) -> None:
    import numpy as np

    from cvcheck.formulas.arrays import evaluate_rows, rows_where

    assert quantity.formula is not None
    rows = rows_where(quantity.when, joint, part)
    if rows is not None and not len(rows):
        return
    values = evaluate_rows(quantity.formula, joint, part, rows)
    numeric = values.dtype.kind == "f"
    if numeric:
        improper = np.isnan(values) if quantity.unbounded else ~np.isfinite(values)
        if improper.any():
            raise FormulaError(NOT_FINITE)
    if rows is not None:
        spread = np.full(part[ROWS], np.nan, float if numeric else object)
        spread[rows] = values
        values = spread
    part[quantity.name] = values
