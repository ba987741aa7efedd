"""Applying one rule."""

import math
import re
from collections.abc import Sequence
from types import MappingProxyType
from typing import NamedTuple

from cvcheck.base.display import show, show_rounded
from cvcheck.base.language import Text, coded, join, say, sentences
from cvcheck.base.problems import InputError, Location, Problem
from cvcheck.formulas.evaluate import Formula
from cvcheck.formulas.functions import NOT_FINITE, RELATIONS, FormulaError
from cvcheck.formulas.runtime import FAILURES, PARTS, ROWS, Values, reason
from cvcheck.formulas.syntax import GAP
from cvcheck.hooks.registry import blame
from cvcheck.model.joints import Joint
from cvcheck.model.results import Check, Status, public
from cvcheck.model.rules import Comparison, JointValues, Message, Outcome, Rule


class _Finding(NamedTuple):
    """Whether a requirement is met and, if it compares numbers, the bound that decides."""

    met: bool
    value: float | None = None
    limit: float | None = None
    relation: str = ""


def judge(rule: Rule, joint: Values, part: Values, location: Location, name: str | None) -> Check | None:
    """The rule's result, or None if it does not apply. A part of many rows is judged on its worst row."""
    try:
        if ROWS in part:
            from cvcheck.engine.rows import worst_row

            worst = worst_row(rule, joint, part)
            if worst is None:
                return None
            part = worst
        elif rule.when is not None and not rule.when.run(joint, part):
            return None
    except FAILURES as error:
        return Check(rule, "error", location, name, remedy=_no_result(rule, error))
    return _apply(rule, joint, part, location, name)


def judge_joint(rule: Rule, values: Values, joint: Joint) -> Check | None:
    """The same for a rule on the whole joint, whose line is sought only if the rule applies."""
    try:
        if rule.when is not None and not rule.when.run(values, values):
            return None
    except FAILURES as error:
        return Check(rule, "error", _place(rule, joint), remedy=_no_result(rule, error))
    return _apply(rule, values, values, _place(rule, joint), None)


def _place(rule: Rule, joint: Joint) -> Location:
    """The line of the first of the rule's inputs that the joint gives, or else of the joint."""
    origins = joint.inputs.origins
    for name in rule.at:
        if name in origins:
            fields, key = origins[name]
            return fields.at(key)
    return joint.location


def _apply(rule: Rule, joint: Values, part: Values, location: Location, name: str | None) -> Check:
    try:
        if rule.comparison is not None:
            met, value, limit, relation = _compare(rule.comparison, joint, part)
        elif rule.require is not None:
            met, value, limit, relation = _Finding(rule.require.run(joint, part))
        else:
            return _run_python(rule, joint, location)
        if met:
            return Check(rule, "pass", location, name, value, limit, relation)
        return Check(rule, _unmet(rule), location, name, value, limit, relation, _remedy(rule.remedies, joint, part))
    except FAILURES as error:
        return Check(rule, "error", location, name, remedy=_no_result(rule, error))


def _no_result(rule: Rule, error: Exception) -> Text:
    if rule.definition is None:
        return coded("rule.no-result", "The rule has no result: {reason}.", reason=reason(error))
    place = rule.definition.at("require")
    return coded(
        "rule.no-result-at", "The rule at {place} has no result: {reason}.", place=str(place), reason=reason(error)
    )


def _unmet(rule: Rule) -> Status:
    return "warn" if rule.level == "warning" else "fail"


def _compare(comparison: Comparison, joint: Values, part: Values) -> _Finding:
    """The first bound that is broken or, if none is, the nearest."""
    value = comparison.value.run(joint, part)
    nearest, least_margin = None, math.inf
    for bound in comparison.bounds:
        limit = bound.limit.run(joint, part)
        if not RELATIONS[bound.relation](value, limit):
            return _Finding(False, value, limit, bound.relation)
        if math.isinf(value):
            _refuse_overflow(comparison.value)
        if math.isinf(limit):
            _refuse_overflow(bound.limit)
        margin = abs(value - limit)
        if nearest is None or margin < least_margin:
            nearest, least_margin = _Finding(True, value, limit, bound.relation), margin
    assert nearest is not None
    return nearest


def _refuse_overflow(infinite: Formula) -> None:
    """Infinity may meet a requirement only where it is meant: as `inf`, or as a quantity declared unbounded."""
    is_quantity = infinite.node.kind == "name"
    says_inf = any(node.value == math.inf for node in infinite.node.walk())
    if not (is_quantity or says_inf):
        raise FormulaError(NOT_FINITE)


def _run_python(rule: Rule, joint: Values, location: Location) -> Check:
    assert rule.python is not None
    loads = [MappingProxyType(public(load)) for load in joint[PARTS].get("load", ())]
    try:
        with blame(rule.plugin, say("running the check {name}", name=rule.id)):
            outcome = _validated(rule.python(JointValues(MappingProxyType(public(joint)), loads)))
    except InputError as error:
        return Check(rule, "error", location, remedy=join("\n", map(_with_place, error.problems)))
    if outcome.passed:
        return Check(rule, "pass", location, None, outcome.value, outcome.limit, outcome.relation)
    return Check(rule, _unmet(rule), location, None, outcome.value, outcome.limit, outcome.relation, outcome.remedy)


def _validated(outcome: object) -> Outcome:
    """What a Python check returned, with its numbers as floats."""
    if not isinstance(outcome, Outcome) or type(outcome.passed).__name__ != "bool":  # NumPy's bool will do
        raise TypeError("a check must return an Outcome whose 'passed' is True or False")
    value, limit = (None if number is None else float(number) for number in (outcome.value, outcome.limit))
    has_nan = any(number is not None and math.isnan(number) for number in (value, limit))
    if has_nan or outcome.relation not in RELATIONS:
        raise ValueError("the outcome has a NaN or an unknown relation")
    return outcome._replace(value=value, limit=limit)


def _with_place(problem: Problem) -> Text:
    message = sentences(problem.what, problem.advice)
    return join(": ", [str(problem.location), message]) if problem.location else message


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
