"""A joint under its rules: its quantities are derived, each rule is judged, and the checks give a verdict."""

import math
import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from datetime import date
from functools import partial
from types import MappingProxyType
from typing import ClassVar, NamedTuple
from weakref import ref

from cvcheck.base import limits
from cvcheck.base.display import show, show_rounded
from cvcheck.base.language import Text, join, say, sentences
from cvcheck.base.problems import InputError, Location, Problem, fault, quote
from cvcheck.engine.signoff import apply_waivers, lapse_notes, review_checks
from cvcheck.formulas.evaluate import Formula
from cvcheck.formulas.functions import RELATIONS, FormulaError
from cvcheck.formulas.runtime import FAILURES, PARTS, ROWS, TODAY, TOGETHER, TRIALS, Values, reason
from cvcheck.formulas.syntax import GAP
from cvcheck.hooks.registry import blame
from cvcheck.model.joints import Inputs, Joint
from cvcheck.model.results import Check, JointResult, Status, as_declared, asked, public, worst
from cvcheck.model.rules import BlindSpot, Comparison, JointValues, Message, Outcome, Plan, Program, Quantity, Rule

# The checks that cvcheck makes itself. Each appears only as an error.
_NO_RULES = Rule("cvcheck.no-rules", say("A rule that can fail applies"), "cvcheck")
_NOTE = Rule("cvcheck.note", say("A note in a rule file"), "cvcheck")
_TOGETHER = Rule("cvcheck.together", say("Loads that act together are checked together"), "cvcheck")
_UNEXAMINED = Rule("cvcheck.unexamined", say("Every load is checked"), "cvcheck", per="load")
_BLIND = Rule("cvcheck.overridden", say("All that the joint states is checked"), "cvcheck")

Parts = dict[str, list[Values]]


class Policy(NamedTuple):
    """How results become a verdict."""

    date: date
    waivers: bool = True
    fail_on_warning: bool = False
    fail_on_open: bool = False
    input_warnings: bool = True
    """False only to reproduce a package from a version that gave none."""
    only_warnings: frozenset[str] | None = None
    """To reproduce a package from an earlier version: the codes that it records. Other warnings on input are newer."""


def evaluate(joint: Joint, program: Program, policy: Policy) -> JointResult:
    if program.renamed:
        joint = joint._replace(inputs=as_declared(joint.inputs, program))
    inputs = joint.inputs
    scope = _given(inputs, policy.date)
    checks = _link_companions(inputs, program, scope)
    plan = _plan(program, scope)
    if failures := _derive_all(plan.derived, scope):
        checks.extend(_failed_quantities(failures, joint))
    if spots := program.blind_spots:  # one error for each override
        checks.extend({spot.location: check for spot in spots for check in _overlooked(joint, scope, spot)}.values())
    checks.extend(_judge_all(plan.rules, joint, scope))
    if not any(check.definition.judges_joint for check in checks):
        checks.append(Check(_NO_RULES, "error", joint.location, remedy=fault("rules.none-apply")))
    else:
        checks.extend(_unexamined_loads(checks, inputs, program))
    statements: list[Text] = []
    for note in plan.notes:
        try:
            statements.extend(text for text in _statements(note, scope) if text not in statements)
        except FAILURES as error:
            checks.append(Check(_NOTE, "error", joint.location, remedy=fault("note.no-result", reason=reason(error))))
    if joint.waivers and policy.waivers:
        checks = apply_waivers(
            checks, joint.waivers, policy.date, program.waiver_policies, warn_if_unbounded=policy.input_warnings
        )
    if joint.answers or joint.lapses or policy.fail_on_open:
        items = {item.name: item for item in asked(joint, program, scope)}
        joint = joint._replace(lapses=tuple(lapse for lapse in joint.lapses if lapse.answer.item in items))
        checks.extend(review_checks(joint, items.values(), fail_on_open=policy.fail_on_open))
    if inputs.warnings and policy.input_warnings:
        known = policy.only_warnings
        checks.extend(_doubt(problem, joint) for problem in inputs.warnings if known is None or problem.code in known)
    if policy.fail_on_warning:
        checks = [check._replace(status="fail") if check.status == "warn" else check for check in checks]
    verdict = worst([check.status for check in checks])
    notes = (*inputs.notes, *lapse_notes(joint)) if joint.lapses else inputs.notes
    if any(part.rows > limits.ROWS_KEPT for part in inputs.parts.get("load", ())):
        scope[PARTS] = _Rederived(scope[PARTS], partial(_parts_again, inputs, program, policy.date))
    return JointResult(joint, verdict, tuple(checks), notes, program, scope, tuple(statements))


def _given(inputs: Inputs, today: date) -> Values:
    """The values that formulas start from."""
    parts = {
        kind: [{**part.values, ROWS: part.rows} if part.rows else dict(part.values) for part in of_kind]
        for kind, of_kind in inputs.parts.items()
    }
    return {**inputs.values, TODAY: today.isoformat(), PARTS: parts}


class _Rederived(Mapping[str, list[Values]]):
    """The parts of a joint with a long history. Their arrays take many times the memory of the history itself.

    So only those of the joint that was last asked for are held, and the others' are derived again.
    """

    _holder: ClassVar["ref[_Rederived] | None"] = None

    def __init__(self, parts: Parts, again: Callable[[], Parts]) -> None:
        self._kinds, self._again = list(parts), again
        self._parts: Parts | None = self._held(parts)

    def _held(self, parts: Parts) -> Parts:
        if _Rederived._holder and (earlier := _Rederived._holder()) is not None:
            earlier._parts = None
        _Rederived._holder = ref(self)
        return parts

    def __getitem__(self, kind: str) -> list[Values]:
        if (parts := self._parts) is None:
            parts = self._parts = self._held(self._again())
        return parts[kind]

    def __iter__(self) -> Iterator[str]:
        return iter(self._kinds)

    def __len__(self) -> int:
        return len(self._kinds)


def _parts_again(inputs: Inputs, program: Program, today: date) -> Parts:
    scope = _given(inputs, today)
    _link_companions(inputs, program, scope)
    derive(program, scope)
    parts: Parts = scope[PARTS]
    return parts


def _doubt(problem: Problem, joint: Joint) -> Check:
    rule = Rule(problem.code, say("Doubtful input"), say("cvcheck safeguard"), "warning")
    return Check(rule, "warn", problem.location or joint.location, remedy=problem.advice, doubt=problem.what)


# What a joint states that its rules could not check. Such a joint must not pass.


def _link_companions(inputs: Inputs, program: Program, scope: Values) -> list[Check]:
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


def _overlooked(joint: Joint, scope: Values, spot: BlindSpot) -> Iterator[Check]:
    """An error if the joint needs what an override has left out."""
    inputs = joint.inputs
    parts = [part for parts in inputs.parts.values() for part in parts]
    gaps = {"place": str(spot.location), "rule": spot.rule, "formula": spot.formula}
    if spot.checks_alone and (together := next((part for part in parts if part.companions), None)):
        yield Check(_BLIND, "error", together.fields.at(), remedy=fault("rules.override-checks-alone", **gaps))
    elif stated := [(name, each) for name in spot.inputs for each in (inputs, *parts) if each.typed(name)]:
        name, owner = stated[0]
        fields, key = owner.origins[name]
        yield Check(_BLIND, "error", fields.at(key), remedy=fault("rules.override-ignores-input", name=name, **gaps))
    elif lost := [name for name in spot.derived if name in scope]:
        yield Check(_BLIND, "error", joint.location, remedy=fault("rules.override-ignores-input", name=lost[0], **gaps))


def _unexamined_loads(checks: list[Check], inputs: Inputs, program: Program) -> list[Check]:
    """An error for each load that every rule has passed by, where there are rules for each load."""
    loads = inputs.parts.get("load", ())
    judged = {
        check.part
        for check in checks
        if (rule := check.definition).per == "load" and (rule.capacity or rule.judges_joint)
    }
    if len(judged) == len(loads) or not program.judges_loads:
        return []
    if any(check.status == "error" or _takes_all_loads(check.definition, program) for check in checks):
        return []
    judged.update([name for load in loads if load.name in judged for name in load.companions])
    return [
        Check(_UNEXAMINED, "error", load.fields.at(), load.name, remedy=fault("rules.load-unexamined"))
        for load in loads
        if load.name not in judged
    ]


def _takes_all_loads(rule: Rule, program: Program) -> bool:
    """Whether a rule of the whole joint rests on its loads, as Miner's sum does. A check in Python can see them all."""
    if rule.per or not rule.judges_joint:
        return False
    read = program.needs(rule.require.node.values_read()) if rule.require else ()
    return rule.python is not None or any(program.quantities[name].per == "load" for name in read)


# Deriving quantities.


class Failure(NamedTuple):
    """A quantity that has no result, for the joint or for the part with this index."""

    quantity: Quantity
    part_index: int
    error: Exception


def derive(program: Program, joint: Values) -> list[Failure]:
    """Add each derived quantity to the values of the joint or its parts, unless it is already there."""
    return _derive_all(_plan(program, joint).derived, joint)


def _plan(program: Program, joint: Values) -> Plan:
    given = list(joint)
    for kind, parts in joint[PARTS].items():
        given.append(f"per {kind}")
        for part in parts:
            given += part
    return program.plan(frozenset(given))


def _derive_all(quantities: Sequence[Quantity], joint: Values) -> list[Failure]:
    failures: list[Failure] = []
    subjects = {"": [(0, joint)], **{kind: list(enumerate(parts)) for kind, parts in joint[PARTS].items()}}
    for quantity in quantities:
        name, when, formula = quantity.name, quantity.when, quantity.formula
        for index, values in subjects[quantity.per]:
            if name in values:
                continue
            try:
                if formula is None:
                    if ROWS not in values and (when is None or when.run(joint, values)):
                        _find_margin(quantity, quantities, joint, values)
                elif ROWS in values:
                    _derive_rows(quantity, joint, values)
                elif when is None or when.run(joint, values):
                    value = formula.run(joint, values)
                    if type(value) is float and not math.isfinite(value):
                        _expect_unbounded(quantity, value)
                    values[name] = value
            except FAILURES as error:
                failures.append(Failure(quantity, index, error))
    return failures


def _find_margin(quantity: Quantity, quantities: Sequence[Quantity], joint: Values, own: Values) -> None:
    """It has none if its rule has no result. A factor at which anything has no result does not meet the rule."""
    from cvcheck.engine.margin import bracket

    assert quantity.search is not None
    rule, place = quantity.search.rule, quantity.definition.at("margin_of")
    again = [each for each in quantities if each.name in quantity.search.again]

    def judged(scaled: Values) -> Check | None:
        for each in again:
            for values in scaled[PARTS][each.per] if each.per else (scaled,):
                values.pop(each.name, None)
        return Check(rule, "error", place) if _derive_all(again, scaled) else judge(rule, scaled, scaled, place, None)

    if (now := judge(rule, joint, joint, place, None)) and now.status != "error":
        met, _ = own[TRIALS + quantity.name] = bracket(quantity.search, joint, own, judged, now)
        own[quantity.name] = met.factor


def _expect_unbounded(quantity: Quantity, value: float) -> None:
    """NaN is never a result. Infinity is one only of a quantity that is declared unbounded."""
    if math.isnan(value) or not quantity.unbounded:
        raise FormulaError(fault("formula.not-finite"))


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


# Judging rules.


def _judge_all(rules: Sequence[Rule], joint: Joint, scope: Values) -> list[Check]:
    """The result of each rule that applies, on the joint or on each of its parts."""
    checks = []
    parts = joint.inputs.parts
    for rule in rules:
        when = rule.when
        if not rule.per:  # its line is sought only if it applies
            try:
                if when is None or when.run(scope, scope):
                    check = _apply(rule, scope, scope, _place(rule, joint), None)
                    checks.append(check._replace(margin=scope.get(rule.margin)) if rule.margin else check)
            except FAILURES as error:
                checks.append(Check(rule, "error", _place(rule, joint), remedy=_no_result(rule, error)))
        else:
            for part, values in zip(parts[rule.per], scope[PARTS][rule.per], strict=True):
                if found := judge(rule, scope, values, part.fields.at(), part.name):
                    checks.append(found)
    return checks


def judge(rule: Rule, joint: Values, part: Values, location: Location, name: str | None) -> Check | None:
    """The rule's result, or None if it does not apply. A part of many rows is judged on its worst row."""
    try:
        if ROWS in part:
            from cvcheck.engine.rows import worst_row  # it loads NumPy

            row = worst_row(rule, joint, part)
            if row is None:
                return None
            part = row
        elif rule.when is not None and not rule.when.run(joint, part):
            return None
        return _apply(rule, joint, part, location, name)
    except FAILURES as error:
        return Check(rule, "error", location, name, remedy=_no_result(rule, error))


def _place(rule: Rule, joint: Joint) -> Location:
    """The line of the first of the rule's inputs that the joint itself gives, or else that a shared file does."""
    origins, shared = joint.inputs.origins, None
    for name in rule.at:
        if name in origins:
            fields, key = origins[name]
            if fields.source is joint.inputs.fields.source or (rule.definition and rule.definition.shown_at == name):
                return fields.at(key)
            shared = shared or fields.at(key)
    return shared or joint.location


def _apply(rule: Rule, joint: Values, part: Values, location: Location, name: str | None) -> Check:
    """Judge a rule that applies. Raises one of `FAILURES` if a formula has no result."""
    if rule.comparison is not None:
        met, value, limit, relation = _compare(rule.comparison, joint, part)
    elif rule.require is not None:
        met, value, limit, relation = rule.require.run(joint, part), None, None, ""
    else:
        return _run_python(rule, joint, location)
    if met:
        return Check(rule, "pass", location, name, value, limit, relation)
    return Check(rule, _unmet(rule), location, name, value, limit, relation, _remedy(rule.remedies, joint, part))


def _no_result(rule: Rule, error: Exception) -> Text:
    if rule.definition is None:
        return fault("rule.no-result", reason=reason(error))
    place = rule.definition.at("require")
    return fault("rule.no-result-at", place=str(place), reason=reason(error))


def _unmet(rule: Rule) -> Status:
    return "warn" if rule.level == "warning" else "fail"


def _compare(comparison: Comparison, joint: Values, part: Values) -> tuple[bool, float, float, str]:
    """Whether it holds, the value, and the limit and relation of the first broken bound or else of the nearest."""
    measured, bounds = comparison
    value = measured.run(joint, part)
    nearest, least_margin = None, math.inf
    for relation, bound in bounds:
        limit = bound.run(joint, part)
        if not RELATIONS[relation](value, limit):
            return False, value, limit, relation
        margin = abs(value - limit)
        if not math.isfinite(margin):
            _refuse_overflow(measured, value)
            _refuse_overflow(bound, limit)
        if nearest is None or margin < least_margin:
            nearest, least_margin = (True, value, limit, relation), margin
    assert nearest is not None
    return nearest


def _refuse_overflow(side: Formula, result: float) -> None:
    """Infinity may meet a requirement only where it is meant: as `inf`, or as a quantity declared unbounded."""
    is_quantity = side.node.kind == "name"
    says_inf = any(node.value == math.inf for node in side.node.walk())
    if math.isinf(result) and not (is_quantity or says_inf):
        raise FormulaError(fault("formula.not-finite"))


# Checks written in Python.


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


# Remedies and notes.


def _remedy(remedies: Sequence[Message], joint: Values, part: Values) -> Text:
    for remedy in remedies:
        if remedy.when is None or remedy.when.run(joint, part):
            return _fill(remedy, joint, part)
    return ""


def _fill(message: Message, joint: Values, part: Values) -> Text:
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


def _statements(note: Message, scope: Values) -> Iterator[Text]:
    subjects = scope[PARTS].get(note.per, ()) if note.per else (scope,)
    for values in subjects:
        if ROWS in values:
            from cvcheck.engine.rows import first_row

            row = first_row(note.when, scope, values)
            if row is not None:
                yield _fill(note, scope, row)
        elif note.when is None or note.when.run(scope, values):
            yield _fill(note, scope, values)
