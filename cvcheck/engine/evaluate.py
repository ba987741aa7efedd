"""A joint under its rules."""

import math
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from datetime import date
from functools import lru_cache
from types import MappingProxyType
from typing import NamedTuple

from cvcheck.base.display import show, show_rounded
from cvcheck.base.language import Text, join, say, sentences
from cvcheck.base.problems import InputError, Location, Problem, fault, quote
from cvcheck.engine.overrides import BlindSpot, blind_spot_errors, blind_spots
from cvcheck.engine.signoff import apply_waivers, lapse_notes, review_checks
from cvcheck.formulas.evaluate import Formula
from cvcheck.formulas.functions import RELATIONS, FormulaError
from cvcheck.formulas.namespace import Namespace
from cvcheck.formulas.runtime import FAILURES, PARTS, ROWS, TODAY, TOGETHER, Values, reason
from cvcheck.formulas.syntax import GAP, Node
from cvcheck.hooks.registry import blame
from cvcheck.model.joints import Inputs, Joint
from cvcheck.model.results import Check, JointResult, Status, as_declared, public, worst
from cvcheck.model.rules import Comparison, JointValues, Message, Outcome, Program, Quantity, Rule

# Leaving out the quantities and rules that a joint's inputs rule out, once for each set of inputs that joints give.


class Plan(NamedTuple):
    """A program in its order, less what would give a joint neither a result nor an error."""

    derived: tuple[Quantity, ...]
    rules: tuple[Rule, ...]
    notes: tuple[Message, ...]
    blind_spots: tuple[BlindSpot, ...]


class _ProgramKey:
    """A program as the key of a cache, quick to compare."""

    def __init__(self, program: Program) -> None:
        self.program = program

    def __hash__(self) -> int:
        return id(self.program)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, _ProgramKey) and other.program is self.program


def plan_for(program: Program, joint: Values) -> Plan:
    """The plan for a joint with these values, before any are derived."""
    names = set(joint)
    for parts in joint[PARTS].values():
        names.update(*parts)
    if ROWS in names:  # a condition on many rows is evaluated in another way
        return _whole(_ProgramKey(program))
    return _pruned(_ProgramKey(program), frozenset(names), frozenset(joint[PARTS]))


@lru_cache(maxsize=32)
def _whole(key: _ProgramKey) -> Plan:
    program = key.program
    return Plan(program.derived, program.rules, program.notes, tuple(blind_spots(program)))


@lru_cache(maxsize=256)
def _pruned(key: _ProgramKey, names: frozenset[str], kinds: frozenset[str]) -> Plan:
    whole, possible = _whole(key), set(names)

    def may_apply(per: str, when: Formula | None) -> bool:
        if per and per not in kinds:
            return False
        return when is None or not _is_false(when.node, when.namespace, possible)

    derived = []
    for quantity in whole.derived:
        if may_apply(quantity.per, quantity.when):
            derived.append(quantity)
            possible.add(quantity.name)
    return whole._replace(
        derived=tuple(derived),
        rules=tuple(rule for rule in whole.rules if may_apply(rule.per, rule.when)),
        notes=tuple(note for note in whole.notes if may_apply(note.per, note.when)),
    )


def _is_false(node: Node, namespace: Namespace, possible: set[str]) -> bool:
    """Whether a condition is sure to be false, with no error on the way, when only `possible` names have values."""
    if node.kind == "given":
        return node.value not in possible and namespace.names[node.value].constant is None
    if node.kind == "or":
        return all(_is_false(each, namespace, possible) for each in node.arguments)
    if node.kind == "and":
        for each in node.arguments:
            if _is_false(each, namespace, possible):
                return True
            if not _cannot_fail(each):
                break
    return False


def _cannot_fail(node: Node) -> bool:
    return all(each.kind in ("given", "not", "and", "or") for each in node.walk())


# Evaluating the derived quantities of a joint.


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
        raise FormulaError(fault("formula.not-finite"))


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
            raise FormulaError(fault("formula.not-finite"))
    if rows is not None:
        spread = np.full(part[ROWS], np.nan, float if numeric else object)
        spread[rows] = values
        values = spread
    part[quantity.name] = values


# Applying one rule.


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
        return fault("rule.no-result", reason=reason(error))
    place = rule.definition.at("require")
    return fault("rule.no-result-at", place=str(place), reason=reason(error))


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
        raise FormulaError(fault("formula.not-finite"))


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


# Telling the formulas which parts act together.

_TOGETHER = Rule("cvcheck.together", say("Loads that act together are checked together"), "cvcheck")


def link_companions(inputs: Inputs, program: Program, scope: Values) -> list[Check]:
    """Give each part's values the indexes of all that act together in it. Returns an error for what cannot be."""
    errors: list[Check] = []
    for kind, parts in inputs.parts.items():
        for part in parts:
            if part.companions:
                faults = (
                    _link(parts, scope[PARTS][kind]) if kind in program.together else [fault("rules.never-together")]
                )
                errors.extend(Check(_TOGETHER, "error", part.fields.at(), remedy=cause) for cause in faults)
                break  # all the parts of this kind are done
    return errors


def _link(parts: list[Inputs], scopes: list[Values]) -> Iterator[Text]:
    indexes = {part.name: index for index, part in enumerate(parts)}
    for own, (part, values) in enumerate(zip(parts, scopes, strict=True)):
        if unknown := [name for name in part.companions if name not in indexes]:
            yield fault("joint.unknown-companion", part=quote(part.name), name=quote(unknown[0]))
        elif part.companions:
            values[TOGETHER] = sorted({own, *(indexes[name] for name in part.companions)})


# A joint under its rules.

_NO_RULES = Rule("cvcheck.no-rules", say("A rule that can fail applies"), "cvcheck")
_NOTE = Rule("cvcheck.note", say("A note in a rule file"), "cvcheck")


class Policy(NamedTuple):
    """How results become a verdict."""

    date: date
    waivers: bool = True
    fail_on_warning: bool = False
    fail_on_open: bool = False
    input_warnings: bool = True
    """False only to reproduce a package from a version that gave none."""


def evaluate(joint: Joint, program: Program, policy: Policy) -> JointResult:
    if program.renamed:
        joint = joint._replace(inputs=as_declared(joint.inputs, program))
    inputs = joint.inputs
    scope = dict(inputs.values)
    scope[TODAY] = policy.date.isoformat()
    scope[PARTS] = {kind: [_scope(part) for part in parts] for kind, parts in inputs.parts.items()}
    checks = link_companions(inputs, program, scope)
    plan = plan_for(program, scope)
    checks.extend(blind_spot_errors(inputs, plan.blind_spots))
    if failures := derive_each(plan.derived, scope):
        checks.extend(_failed_quantities(failures, joint))
    for rule in plan.rules:
        if not rule.per:
            if check := judge_joint(rule, scope, joint):
                checks.append(check)
        elif rule.per in inputs.parts:
            for part, values in zip(inputs.parts[rule.per], scope[PARTS][rule.per], strict=True):
                if check := judge(rule, scope, values, part.fields.at(), part.name):
                    checks.append(check)
    if not any(check.definition.judges_joint for check in checks):
        checks.append(Check(_NO_RULES, "error", joint.location, remedy=fault("rules.none-apply")))
    statements: list[Text] = []
    for note in plan.notes:
        try:
            statements.extend(text for text in _statements(note, scope) if text not in statements)
        except FAILURES as error:
            checks.append(Check(_NOTE, "error", joint.location, remedy=fault("note.no-result", reason=reason(error))))
    if joint.waivers and policy.waivers:
        checks = apply_waivers(checks, joint.waivers, policy.date, warn_if_unbounded=policy.input_warnings)
    if joint.answers or policy.fail_on_open:
        checks.extend(review_checks(joint, program, fail_on_open=policy.fail_on_open))
    if inputs.warnings and policy.input_warnings:
        checks.extend(_doubt(problem, joint) for problem in inputs.warnings)
    if policy.fail_on_warning:
        checks = [check._replace(status="fail") if check.status == "warn" else check for check in checks]
    verdict = worst([check.status for check in checks])
    notes = (*inputs.notes, *lapse_notes(joint)) if joint.lapses else inputs.notes
    return JointResult(joint, verdict, tuple(checks), notes, program, scope, tuple(statements))


def _doubt(problem: Problem, joint: Joint) -> Check:
    rule = Rule(problem.code, say("Doubtful input"), say("cvcheck safeguard"), "warning")
    return Check(rule, "warn", problem.location or joint.location, remedy=problem.advice, doubt=problem.what)


def _scope(part: Inputs) -> Values:
    return {**part.values, ROWS: part.rows} if part.rows else dict(part.values)


def _failed_quantities(failures: list[Failure], joint: Joint) -> Iterator[Check]:
    """An error for each quantity with no result, but not for those that only needed such a one."""
    failed = {failure.quantity.name for failure in failures}
    for quantity, part_index, error in failures:
        if isinstance(error, KeyError) and error.args[0] in failed:
            continue
        rule = Rule(f"quantity.{quantity.name}", quantity.title, quantity.source, per=quantity.per)
        remedy = fault("quantity.no-result", place=str(quantity.definition.at("formula")), reason=reason(error))
        if quantity.per:
            part = joint.inputs.parts[quantity.per][part_index]
            yield Check(rule, "error", part.fields.at(), part.name, remedy=remedy)
        else:
            yield Check(rule, "error", joint.location, remedy=remedy)


def _statements(note: Message, scope: Values) -> Iterator[Text]:
    subjects = scope[PARTS].get(note.per, ()) if note.per else (scope,)
    for values in subjects:
        if ROWS in values:
            from cvcheck.engine.rows import first_row

            row = first_row(note.when, scope, values)
            if row is not None:
                yield fill(note, scope, row)
        elif note.when is None or note.when.run(scope, values):
            yield fill(note, scope, values)
