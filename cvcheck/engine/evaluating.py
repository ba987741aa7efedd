"""A joint under its rules."""

from collections.abc import Iterator
from datetime import date
from typing import NamedTuple

from cvcheck.base.language import Text, coded, say
from cvcheck.base.problems import Problem
from cvcheck.engine.blind_spots import blind_spot_errors
from cvcheck.engine.companions import link_companions
from cvcheck.engine.deriving import Failure, derive_each
from cvcheck.engine.judging import fill, judge, judge_joint
from cvcheck.engine.pruning import plan_for
from cvcheck.engine.signoff import apply_waivers, lapse_notes, review_checks
from cvcheck.formulas.runtime import FAILURES, PARTS, ROWS, TODAY, Values, reason
from cvcheck.model.joints import Inputs, Joint
from cvcheck.model.results import Check, JointResult, as_declared, worst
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
    if not any(_judges_the_joint(check.definition) for check in checks):
        remedy = coded(
            "rules.none-apply", "Nothing was checked. Give the rule file 'extends: [default]', or rules for this class."
        )
        checks.append(Check(_NO_RULES, "error", joint.location, remedy=remedy))
    statements: list[Text] = []
    for note in plan.notes:
        try:
            statements.extend(text for text in _statements(note, scope) if text not in statements)
        except FAILURES as error:
            remedy = coded("note.no-result", "It has no result: {reason}.", reason=reason(error))
            checks.append(Check(_NOTE, "error", joint.location, remedy=remedy))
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


def _judges_the_joint(rule: Rule) -> bool:
    return rule.can_fail and not rule.id.startswith(_PLAUSIBILITY)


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
        remedy = coded(
            "quantity.no-result",
            "The formula at {place} has no result: {reason}.",
            place=str(quantity.definition.at("formula")),
            reason=reason(error),
        )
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
