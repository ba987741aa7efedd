"""What a joint states, and an override has left the rules blind to.

An override that is written for plain joints can drop the part of a formula that adds up loads, or that reads an
optional input. A joint that needs that part must not pass.
"""

from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple

from cvcheck.base.language import say
from cvcheck.base.problems import fault
from cvcheck.formulas.syntax import Node, parse
from cvcheck.model.joints import Inputs
from cvcheck.model.results import Check
from cvcheck.model.rules import Described, Program, QuantityDefinition, Rule, RuleDefinition
from cvcheck.rulesets.names import is_shipped, released_inputs

_BLIND = Rule("cvcheck.overridden", say("All that the joint states is checked"), "cvcheck")


class _Reach(NamedTuple):
    """What decides a result: the values that are read, and how parts are gathered with their companions."""

    names: set[str]
    gathers: set[str]


class BlindSpot(NamedTuple):
    """An override under which a rule checks loads alone, or no longer reads some inputs."""

    rule: str
    overridden: Described
    checks_alone: bool
    inputs: list[str]


def blind_spot_errors(inputs: Inputs, spots: Iterable[BlindSpot]) -> Iterator[Check]:
    for spot in spots:
        parts = [part for parts in inputs.parts.values() for part in parts]
        place = str(spot.overridden.at(_key(spot.overridden)))
        formula = " ".join(_as_first_written(spot.overridden).split())
        if spot.checks_alone and (together := next((part for part in parts if part.companions), None)):
            remedy = fault("rules.override-checks-alone", place=place, rule=spot.rule, formula=formula)
            yield Check(_BLIND, "error", together.fields.at(), remedy=remedy)
        elif stated := [(name, each) for name in spot.inputs for each in (inputs, *parts) if each.typed(name)]:
            name, owner = stated[0]
            remedy = fault("rules.override-ignores-input", place=place, rule=spot.rule, name=name, formula=formula)
            fields, key = owner.origins[name]
            yield Check(_BLIND, "error", fields.at(key), remedy=remedy)


def blind_spots(program: Program) -> Iterator[BlindSpot]:
    """A rule that is switched off or only warns is listed as a loosening, and is not among these."""
    capacities = [rule.definition for rule in program.rules if rule.can_fail and rule.capacity and rule.definition]
    declared = [each.definition for each in program.derived]
    if not any(map(_is_overridden, (*capacities, *declared))):
        return
    now = [_reach(each, program, _as_in_force) for each in capacities]
    read = {name for reach in now for name in reach.names}
    gathered = {how for reach in now for how in reach.gathers}
    for rule, reach in zip(capacities, now, strict=True):
        used = [rule, *(each for each in declared if each.name in reach.names)]
        overridden = [each for each in used if _is_overridden(each)]
        for each in overridden:
            before = _reach(each, program, _as_first_written)
            lost = [name for name in program.quantities if name in before.names - read and _is_optional(name, program)]
            if lost or before.gathers - gathered:
                yield BlindSpot(rule.name, each, bool(before.gathers - gathered), lost)


def _is_optional(name: str, program: Program) -> bool:
    """Whether it is a built-in input that a rule file for version 0.1.0 could not have known."""
    quantity = program.quantities[name]
    return quantity.is_input and is_shipped(quantity.definition.layers[0].source) and name not in released_inputs()


def _reach(start: Described, program: Program, formula_of: Callable[[Described], str]) -> _Reach:
    def nodes(definition: Described) -> list[Node]:
        formula = formula_of(definition)
        return list(parse(formula).walk()) if formula else []

    def reads(definition: Described) -> list[str]:
        was_renamed = formula_of(definition) != _as_in_force(definition) and is_shipped(definition.layers[0].source)
        names = [node.value for node in nodes(definition) if node.kind == "name"]
        names = [program.renamed.get(name, name) for name in names] if was_renamed else names
        return [name for name in names if name in program.quantities]

    names = program.needs(reads(start), lambda quantity: reads(quantity.definition))
    used = [start, *(program.quantities[name].definition for name in names)]
    return _Reach(names, {program.namespace.together(node) for each in used for node in nodes(each)} - {""})


def _key(definition: Described) -> str:
    return "require" if isinstance(definition, RuleDefinition) else "formula"


def _is_overridden(definition: Described) -> bool:
    return definition.layer_of(_key(definition)) is not definition.layers[0]


def _as_in_force(definition: Described) -> str:
    if isinstance(definition, RuleDefinition):
        return definition.require or ""
    return (definition.formula or "") if isinstance(definition, QuantityDefinition) else ""


def _as_first_written(definition: Described) -> str:
    if not _is_overridden(definition):
        return _as_in_force(definition)
    return str(definition.layers[0].get(_key(definition), ""))
