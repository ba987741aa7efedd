"""Applying one rule."""

import math
import re
from collections.abc import Sequence
from types import MappingProxyType
from typing import Any

from cvcheck.base.digits import show, show_rounded
from cvcheck.base.language import Text
from cvcheck.base.problems import InputError, Location
from cvcheck.formulas.compiled import Formula
from cvcheck.formulas.functions import RELATIONS, FormulaError
from cvcheck.formulas.runtime import FAILURES, PARTS, ROWS, Values, reason
from cvcheck.hooks.blaming import blame
from cvcheck.model.results import Check, Status, public
from cvcheck.model.rules import Comparison, JointValues, Message, Outcome, Rule
from cvcheck.rulesets.compiling import GAP


def judge(rule: Rule, joint: Values, part: Values, location: Location, name: str | None) -> Check | None:
    """The rule's result, or None if it does not apply. A part of many rows is judged on its worst row."""
    try:
        if ROWS in part:
            worst = _worst_row(rule, joint, part)
            if worst is None:
                return None
            part = worst
        elif rule.when is not None and not rule.when.run(joint, part):
            return None
        if rule.comparison is not None:
            met, value, limit, relation = _compare(rule.comparison, joint, part)
        elif rule.require is not None:
            met, value, limit, relation = rule.require.run(joint, part), None, None, ""
        else:
            return _run_python(rule, joint, location)
        if met:
            return Check(rule, "pass", location, name, value, limit, relation)
        return Check(rule, _unmet(rule), location, name, value, limit, relation, _remedy(rule.remedies, joint, part))
    except FAILURES as error:
        where = f" at {rule.definition.at('require')}" if rule.definition else ""
        return Check(rule, "error", location, name, remedy=f"The rule{where} has no result: {reason(error)}.")


def _unmet(rule: Rule) -> Status:
    return "warn" if rule.level == "warning" else "fail"


def _compare(comparison: Comparison, joint: Values, part: Values) -> tuple[bool, float, float, str]:
    value = comparison.value.run(joint, part)
    nearest = None
    for relation, bound in comparison.bounds:
        limit = bound.run(joint, part)
        if not RELATIONS[relation](value, limit):
            return False, value, limit, relation
        if not math.isfinite(value + limit):
            _refuse_overflow((comparison.value, value), (bound, limit))
        if nearest is None or abs(value - limit) < abs(value - nearest[2]):
            nearest = True, value, limit, relation
    assert nearest is not None
    return nearest


def _refuse_overflow(*sides: tuple[Formula, float]) -> None:
    """Infinity may meet a requirement only where it is meant: as `inf`, or as a quantity declared unbounded."""
    for side, value in sides:
        if math.isinf(value) and side.node.kind != "name" and all(node.value != math.inf for node in side.node.walk()):
            raise FormulaError("the result is not a finite number")


def _worst_row(rule: Rule, joint: Values, part: Values) -> Values | None:
    import numpy as np

    from cvcheck.formulas.arrays import evaluate_rows, one_row, rows_where

    assert rule.require is not None
    rows = rows_where(rule.when, joint, part)
    if rows is not None and not len(rows):
        return None
    met = evaluate_rows(rule.require, joint, part, rows)
    severity: Any = np.zeros(len(met))
    if rule.comparison:
        value, severity = evaluate_rows(rule.comparison.value, joint, part, rows), -np.inf
        for relation, bound in rule.comparison.bounds:
            limit = evaluate_rows(bound, joint, part, rows)
            with np.errstate(all="ignore"):
                excess = (value - limit) / np.where(limit == 0, 1, np.abs(limit))
            severity = np.fmax(severity, excess if relation[0] == "<" else -excess)
    candidates = np.arange(len(met)) if met.all() else np.flatnonzero(~met)
    chosen = candidates[np.argmax(severity[candidates])]
    return one_row(part, int(chosen if rows is None else rows[chosen]))


def _run_python(rule: Rule, joint: Values, location: Location) -> Check:
    assert rule.python is not None
    loads = [MappingProxyType(public(load)) for load in joint[PARTS].get("load", ())]
    try:
        with blame(rule.plugin, f"running the check {rule.id}"):
            outcome = rule.python(JointValues(MappingProxyType(public(joint)), loads))
            if not isinstance(outcome, Outcome) or type(outcome.passed).__name__ != "bool":
                raise TypeError("a check must return an Outcome whose 'passed' is True or False")
            value, limit = (None if number is None else float(number) for number in (outcome.value, outcome.limit))
            if value != value or limit != limit or outcome.relation not in RELATIONS:
                raise ValueError("the outcome has a NaN or an unknown relation")
    except InputError as error:
        return Check(rule, "error", location, remedy=str(error))
    if outcome.passed:
        return Check(rule, "pass", location, None, value, limit, outcome.relation)
    return Check(rule, _unmet(rule), location, None, value, limit, outcome.relation, outcome.remedy)


def _remedy(remedies: Sequence[Message], joint: Values, part: Values) -> Text:
    for remedy in remedies:
        if remedy.when is None or remedy.when.run(joint, part):
            return fill(remedy, joint, part)
    return ""


def fill(message: Message, joint: Values, part: Values) -> Text:
    """A message with each of its formulas replaced by the result."""
    if not message.gaps:
        return message.text
    results = {text: formula.run(joint, part) for text, formula in message.gaps.items()}

    def written(gap: re.Match[str]) -> str:
        value, rounding = results[gap[1]], gap[2]
        if isinstance(value, str | bool):
            return str(value)
        if rounding == "%":
            return f"{show(value * 100, 4)} %"
        return show_rounded(value, up=rounding == "up") if rounding else show(value)

    return {language: GAP.sub(written, text) for language, text in message.text.items()}
