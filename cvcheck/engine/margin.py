"""The greatest factor on some values at which a rule is still met. It may jump, so the search keeps a bracket."""

import math
from collections.abc import Callable
from typing import NamedTuple

from cvcheck.formulas.runtime import PARTS, ROWS, Values
from cvcheck.model.results import Check
from cvcheck.model.rules import Search

_LEAST, _GREATEST = 1e-9, 1e9
"""A factor beyond these counts as 0, or as infinite."""
_CLOSE, _CLOSE_IF_LONG = 1.00002, 1.004
"""The ratio of the ends of a bracket that will do."""
_LONG, _FEW = 100_000, 8
"""A part of more rows than this is long. One in so many of its rows is tried first."""


class Trial(NamedTuple):
    """The rule at one factor. `check` is None if the rule does not apply there, or was not tried."""

    factor: float
    check: Check | None

    @property
    def is_met(self) -> bool:
        return self.check is None or self.check.status == "pass"


def bracket(
    search: Search, joint: Values, own: Values, judged: Callable[[Values], Check | None], now: Check | None
) -> tuple[Trial, Trial]:
    """A factor that meets the rule, and one just above it that does not. `now` is the rule's result at 1.

    It multiplies the values of the search: all of them if `own` is the joint, and otherwise those of that part.
    `judged` derives afresh what depends on them, in a copy of the joint, and judges the rule.
    """

    def attempt(factor: float, *, few: bool = False) -> Trial:
        def scaled(values: Values) -> Values:
            changed = search.scale if own is joint or own is values else ()
            values = shortened.get(id(values), values) if few else values
            return values | {name: values[name] * factor for name in changed if name in values}

        parts = {kind: list(map(scaled, of_kind)) for kind, of_kind in joint[PARTS].items()}
        return Trial(factor, judged(scaled(joint) | {PARTS: parts}))

    long = [part for parts in joint[PARTS].values() for part in parts if part.get(ROWS, 0) > _LONG]
    if not long:
        return _narrowed(attempt, [Trial(1.0, now)], _CLOSE)
    from cvcheck.engine.rows import greatest_rows  # it loads NumPy

    # What some rows fail, all fail. A pass is only ever taken from all of them.
    shortened = {id(part): greatest_rows(part, [*search.terms, *search.scale], part[ROWS] // _FEW) for part in long}
    _, failing = _narrowed(lambda factor: attempt(factor, few=True), [attempt(1.0, few=True)], 1.0002)
    trials = [Trial(1.0, now)]
    if not 0 < failing.factor < math.inf or (failing.factor > 1) != trials[0].is_met:
        return _narrowed(attempt, trials, _CLOSE_IF_LONG)
    trials.append(attempt(_printable(failing.factor / _CLOSE_IF_LONG * _CLOSE)))
    return _narrowed(attempt, trials, _CLOSE_IF_LONG, failing.factor)


def _narrowed(
    attempt: Callable[[float], Trial], trials: list[Trial], close: float, too_great: float = math.inf
) -> tuple[Trial, Trial]:
    low, high = Trial(0.0, None), Trial(too_great, None)
    measured: list[tuple[float, float]] = []
    nudge, count = math.sqrt(close), 0
    while True:
        trial = trials.pop(0)
        if low.factor < trial.factor < high.factor:
            low, high = (trial, high) if trial.is_met else (low, trial)
        if trial.check and (used := trial.check.utilisation):
            measured.append((math.log(trial.factor), math.log(used)))
        if trials:
            continue
        if high.factor <= max(low.factor * close, _LEAST) or low.factor >= _GREATEST:
            return (low, high) if low.factor < _GREATEST else (Trial(math.inf, None), high)
        count += 1
        guess = _on_line(measured) if count % 5 else math.nan  # every fifth step is sure to make headway
        if not low.factor / nudge < guess < high.factor * nudge:
            guess = _halfway(low.factor, high.factor)
        guess = min(max(guess, low.factor * nudge, _LEAST), high.factor / nudge, _GREATEST)
        trials.append(attempt(_printable(guess)))


def _on_line(measured: list[tuple[float, float]]) -> float:
    """Where the utilisation is 1, on the line through the last two in logarithms. That is exact for a power law."""
    if len(measured) < 2 or measured[-1][1] == measured[-2][1]:
        return math.nan
    (x1, y1), (x2, y2) = measured[-2:]
    return math.exp(min(x2 - y2 * (x2 - x1) / (y2 - y1), 700))


def _halfway(low: float, high: float) -> float:
    """In logarithms. Towards an end that is still open, the steps grow."""
    if high == math.inf:
        return 2 * low * low
    return math.sqrt(low * high) if low else high * high / 2


def _printable(factor: float) -> float:
    """With six digits, so that a reader can try the very same factor."""
    return float(f"{factor:.6g}")
