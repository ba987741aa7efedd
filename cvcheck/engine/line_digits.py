"""How many digits a joint's lines need, so that a person who redoes them gets what is printed."""

import math
from collections.abc import Collection, Sequence

from cvcheck.base.display import DIGITS, percent
from cvcheck.engine.tracing import Entry, Line, Value
from cvcheck.formulas.runtime import FAILURES, PARTS, ROWS, Values
from cvcheck.formulas.syntax import Node

TYPED_DIGITS = 8
"""An input that has no more digits than this is printed whole."""
_MOST_DIGITS = 15
_STEP_TOLERANCE = 2e-4


def rounded(entry: Entry, digits: int) -> Value:
    """The value as it is printed."""
    value = entry.value
    if type(value) is not float or not math.isfinite(value):
        return value
    short = float(f"{value:.{TYPED_DIGITS}g}")
    is_typed = entry.formula is None and math.isclose(short, value, rel_tol=1e-13)
    return short if is_typed else float(f"{value:.{digits}g}")


def digits_needed(lines: Sequence[Line], stated_once: Collection[Node]) -> int:
    """For the lines of one joint. The entries in `stated_once` are printed elsewhere, with `TYPED_DIGITS`.

    With that many, each step redone from printed values agrees with the next to about four digits. Each utilisation
    comes out as printed, both from its printed demand and capacity and from the printed inputs.
    """
    for digits in range(DIGITS, _MOST_DIGITS):
        try:
            if _Redoing(lines, stated_once, digits).agrees():
                return digits
        except FAILURES:
            continue
    return _MOST_DIGITS


class _Redoing:
    """A joint's values as a reader has them."""

    def __init__(self, lines: Sequence[Line], stated_once: Collection[Node], digits: int) -> None:
        self._lines, self._program = lines, lines[0].joint.program
        exact = lines[0].joint.scope
        parts = {kind: [dict(part) for part in each] for kind, each in exact[PARTS].items()}
        self._joint: Values = {**exact, PARTS: parts}
        self._printed = [
            {key: rounded(each, TYPED_DIGITS if key in stated_once else digits) for key, each in line.entries.items()}
            for line in lines
        ]
        self._steps: dict[str, list[Values]] = {}
        for line, printed in zip(lines, self._printed, strict=True):
            if ROWS not in line.scope:
                self._enter(line, printed)

    def _enter(self, line: Line, printed: dict[Node, Value]) -> None:
        for key, entry in line.entries.items():
            if key.kind == "name" and key.value in self._scope(line, key.value):
                self._scope(line, key.value)[key.value] = printed[key]
                if entry.formula is not None:
                    self._steps.setdefault(key.value, []).append(self._scope(line, key.value))

    def _scope(self, line: Line, name: str) -> Values:
        scope: Values = self._joint[PARTS][line.kind][line.index] if self._program.quantities[name].per else self._joint
        return scope

    def agrees(self) -> bool:
        steps = [
            (quantity.name, quantity.formula, scope)
            for quantity in self._program.derived
            if quantity.formula
            for scope in self._steps.get(quantity.name, ())
        ]
        if not all(_close(formula.run(self._joint, scope), scope[name]) for name, formula, scope in steps):
            return False
        if not self._utilisations_agree():
            return False
        for name, formula, scope in steps:  # now without rounding on the way
            scope[name] = formula.run(self._joint, scope)
        for line, printed in zip(self._lines, self._printed, strict=True):
            derived = [key for key, entry in line.entries.items() if entry.formula is not None]
            printed.update({key: self._scope(line, key.value)[key.value] for key in derived})
        return self._utilisations_agree()

    def _utilisations_agree(self) -> bool:
        return all(
            percent(float(printed[demand]) / float(printed[capacity])) == percent(check.utilisation)
            for line, printed in zip(self._lines, self._printed, strict=True)
            for check, demand, capacity in line.ratios
            if check.utilisation is not None
        )


def _close(again: Value, printed: Value) -> bool:
    if isinstance(again, float) and isinstance(printed, float):
        return math.isclose(again, printed, rel_tol=_STEP_TOLERANCE, abs_tol=1e-12)
    return again == printed
