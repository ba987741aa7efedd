"""Locked rules: no file but the one that locks a rule may loosen it, or anything that it rests on."""

from collections.abc import Iterator

from cvcheck.base.language import coded, say
from cvcheck.base.problems import Problem
from cvcheck.model.rules import Definitions, Loosening, Parameter, QuantityDefinition, RuleDefinition
from cvcheck.rulesets.dependencies import behind, declared_for
from cvcheck.rulesets.exchanging import Moves
from cvcheck.rulesets.standards import departures


def broken_locks(standard: Definitions, in_force: Definitions, moves: Moves) -> Iterator[Problem]:
    """An error for each change to what the standard has locked. `moves` is as for `departures`."""
    for rule in standard.rules.values():
        if not rule.locked or not rule.enabled:
            continue
        changes = [*departures(_guarded(rule, standard), in_force, moves), *_unlocked(rule, in_force)]
        for each in changes:
            if _is_checked(each.classes, rule, in_force):
                yield _problem(rule, each, in_force)


def _guarded(rule: RuleDefinition, standard: Definitions) -> Definitions:
    """The rule and what it rests on. A Python check can read every value."""
    used = behind(rule, standard) if rule.require else declared_for(rule, standard)
    return Definitions.empty()._replace(
        rules={rule.name: rule},
        parameters={each.name: each for each in used if isinstance(each, Parameter)},
        quantities=[each for each in used if isinstance(each, QuantityDefinition)],
    )


def _unlocked(old: RuleDefinition, in_force: Definitions) -> Iterator[Loosening]:
    new = in_force.rules.get(old.name)
    if new is not None and not new.locked:
        yield Loosening(new.name, say("{name} is unlocked", name=new.name), new.reason, new.classes, new.at("locked"))


def _is_checked(classes: tuple[str, ...], rule: RuleDefinition, in_force: Definitions) -> bool:
    """A joint of a class with no rules at all gets no verdict, so a set may leave a whole class out."""
    with_rules = {name for each in in_force.rules.values() for name in each.classes}
    return bool(with_rules.intersection(classes, rule.classes))


def _problem(rule: RuleDefinition, change: Loosening, in_force: Definitions) -> Problem:
    fault = coded(
        "rules.locked",
        "{rule} is locked at {place}, but {change}.",
        rule=rule.name,
        place=str(rule.at("locked")),
        change=change.change,
    )
    if change.location is None:  # it is left out: point at the rules that stand in its place
        instead = next(each for each in in_force.rules.values() if set(each.classes) & set(change.classes))
        return Problem(instead.at("id"), fault, say("Give the rule file 'extends: [default]'."))
    remedy = say("Undo the change, or have it made in the file that locks the rule. To ask for more, add a rule.")
    return Problem(change.location, fault, remedy)
