"""Running the examples that rules carry."""

import math
from collections.abc import Iterator, Mapping
from typing import NamedTuple

from cvcheck.base.language import Text, sentences
from cvcheck.base.problems import InputError, Location, UnreadableError, fault, quote, suggest
from cvcheck.engine.evaluate import judge, solve
from cvcheck.formulas.namespace import not_a_choice
from cvcheck.formulas.runtime import PARTS
from cvcheck.hooks.registry import Registry
from cvcheck.model.rules import Program, RuleDefinition, RuleSet
from cvcheck.parsing.keywords import READERS
from cvcheck.rulesets.compile import compile_program
from cvcheck.rulesets.entries import check_percentage, is_percent
from cvcheck.rulesets.names import is_exported


class Trial(NamedTuple):
    """One example under one material class. `found` is pass, fail, warn, not_applicable or error."""

    rule: str
    material_class: str
    location: Location
    expected: str
    found: str
    detail: Text

    @property
    def ok(self) -> bool:
        """An error satisfies no expectation. 'fail' is met by a rule that only warns."""
        return self.found == self.expected or (self.expected, self.found) == ("fail", "warn")


def run_examples(rule_set: RuleSet, registry: Registry) -> list[Trial]:
    """Each example runs under the rules as they stood when its own file had loaded.

    A company that tightens a limit therefore does not break the examples of the built-in rule.
    """
    trials: list[Trial] = []
    done: set[tuple[str, Location]] = set()
    for stage in rule_set.stages:
        fresh = [rule for rule in stage.rules.values() if (rule.name, rule.at("examples")) not in done]
        done.update((rule.name, rule.at("examples")) for rule in fresh)
        for name in registry.classes:
            try:
                program = compile_program(stage, name, registry)
            except InputError:  # the file leans on one that loads after it
                program = rule_set.programs[name]
            trials.extend(trial for rule in fresh if name in rule.classes for trial in _trials(rule, program))
    return trials


def _trials(definition: RuleDefinition, program: Program) -> Iterator[Trial]:
    rule = next((each for each in program.rules if each.id == definition.name), None)
    layer = definition.layer_of("examples")
    for index, example in enumerate(definition.examples):
        location = layer.child("examples").at(index) if layer.raw else layer.at()
        named = example.material_class or program.material_class
        if named not in definition.classes:
            raise InputError.at(
                location,
                fault("example.other-class", material=quote(named)),
                suggest(named, definition.classes),
            )
        if named != program.material_class:
            continue
        try:
            joint = solve(program, _given(example.given, program))
            if not is_exported(layer.source):
                _check_percentages(example.given, program)
        except UnreadableError as error:
            raise InputError(error.at(location)) from None
        part = joint[PARTS].get(rule.per, [{}])[0] if rule and rule.per else joint
        check = judge(rule, joint, part, location, None) if rule else None
        found = check.status if check else "not_applicable"
        detail = sentences(check.finding, check.remedy) if check else ""
        yield Trial(definition.name, named, location, example.expect, found, detail)


def _given(typed: Mapping[str, str], program: Program) -> dict[str, object]:
    given: dict[str, object] = {}
    for name, text in typed.items():
        meaning = program.namespace.names.get(name)
        if meaning is None or meaning.constant is not None:
            known = [each for each, meaning in program.namespace.names.items() if meaning.constant is None]
            raise UnreadableError(fault("example.unknown-name", name=quote(name)), suggest(name, known))
        if meaning.choices and text not in meaning.choices:
            raise not_a_choice(name, text, meaning.choices)
        if meaning.type == "number":
            given[name] = math.inf if text in ("inf", "unlimited") else READERS["constant"](text)
        else:
            given[name] = READERS["flag"](text) if meaning.type == "flag" else text
    return given


def _check_percentages(typed: Mapping[str, str], program: Program) -> None:
    for name, text in typed.items():
        is_ratio = name in program.fields and program.fields[name].type == "ratio"
        if (is_ratio or is_percent(program.quantities[name].unit)) and text not in ("inf", "unlimited"):
            check_percentage(text)
