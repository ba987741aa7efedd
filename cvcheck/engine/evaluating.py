"""A joint under its rules."""

from collections.abc import Iterator
from datetime import date
from typing import NamedTuple

from cvcheck.base.language import Text, say
from cvcheck.base.problems import Problem
from cvcheck.engine.deriving import Failure, derive
from cvcheck.engine.judging import fill, judge
from cvcheck.engine.signoff import apply_waivers, review_checks
from cvcheck.formulas.runtime import FAILURES, PARTS, ROWS, Values, reason
from cvcheck.model.joints import Inputs, Joint
from cvcheck.model.results import Check, JointResult, worst
from cvcheck.model.rules import Message, Program, Rule

_PLAUSIBILITY = "plausibility."  # such a rule judges the input, and says nothing of the joint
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
    inputs = joint.inputs
    scope = dict(inputs.values)
    scope[PARTS] = {kind: [_scope(part) for part in parts] for kind, parts in inputs.parts.items()}
    failures = derive(program, scope)
    checks = list(_failed_quantities(failures, joint)) if failures else []
    for rule in program.rules:
        if not rule.per:
            location = joint.location
            for name in rule.at:
                if origin := inputs.origins.get(name):
                    location = origin[0].at(origin[1])
                    break
            if check := judge(rule, scope, scope, location, None):
                checks.append(check)
        elif rule.per in inputs.parts:
            for part, values in zip(inputs.parts[rule.per], scope[PARTS][rule.per], strict=True):
                if check := judge(rule, scope, values, part.fields.at(), part.name):
                    checks.append(check)
    if not any(check.definition.level == "error" and not check.rule.startswith(_PLAUSIBILITY) for check in checks):
        remedy = "Nothing was checked. Give the rule file 'extends: [default]', or rules for this class."
        checks.append(Check(_NO_RULES, "error", joint.location, remedy=remedy))
    statements: list[Text] = []
    for note in program.notes:
        try:
            statements.extend(text for text in _statements(note, scope) if text not in statements)
        except FAILURES as error:
            checks.append(Check(_NOTE, "error", joint.location, remedy=f"It has no result: {reason(error)}."))
    if joint.waivers and policy.waivers:
        checks = apply_waivers(checks, joint.waivers, policy.date)
    if joint.answers or policy.fail_on_open:
        checks.extend(review_checks(joint, program, fail_on_open=policy.fail_on_open))
    if inputs.warnings and policy.input_warnings:
        checks.extend(_doubt(problem, joint) for problem in inputs.warnings)
    if policy.fail_on_warning:
        checks = [check._replace(status="fail") if check.status == "warn" else check for check in checks]
    verdict = worst([check.status for check in checks])
    return JointResult(joint, verdict, tuple(checks), inputs.notes, program, scope, tuple(statements))


def _doubt(problem: Problem, joint: Joint) -> Check:
    rule = Rule(problem.code, say("Doubtful input"), say("cvcheck safeguard"), "warning")
    return Check(rule, "warn", problem.location or joint.location, remedy=problem.advice, doubt=problem.what)


def _scope(part: Inputs) -> Values:
    return {**part.values, ROWS: part.rows} if part.rows else dict(part.values)


def _failed_quantities(failures: list[Failure], joint: Joint) -> Iterator[Check]:
    """An error for each quantity with no result, but not for those that only needed such a one."""
    failed = {quantity.name for quantity, _, _ in failures}
    for quantity, index, error in failures:
        if not (isinstance(error, KeyError) and error.args[0] in failed):
            part = joint.inputs.parts[quantity.per][index] if quantity.per else None
            rule = Rule(f"quantity.{quantity.name}", quantity.title, quantity.source, per=quantity.per)
            remedy = f"The formula at {quantity.definition.at('formula')} has no result: {reason(error)}."
            yield Check(
                rule, "error", part.fields.at() if part else joint.location, part.name if part else None, remedy=remedy
            )


def _statements(note: Message, scope: Values) -> Iterator[Text]:
    for values in scope[PARTS].get(note.per, ()) if note.per else (scope,):
        if ROWS in values:
            from cvcheck.formulas.arrays import one_row, rows_where

            rows = rows_where(note.when, scope, values)
            if rows is None or len(rows):
                yield fill(note, scope, one_row(values, 0 if rows is None else int(rows[0])))
        elif note.when is None or note.when.run(scope, values):
            yield fill(note, scope, values)
