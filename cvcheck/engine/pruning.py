"""Leaving out the quantities and rules that a joint's inputs rule out, once for each set of inputs that joints give."""

from functools import lru_cache
from typing import NamedTuple

from cvcheck.engine.blind_spots import BlindSpot, blind_spots
from cvcheck.formulas.evaluate import Formula
from cvcheck.formulas.namespace import Namespace
from cvcheck.formulas.runtime import PARTS, ROWS, Values
from cvcheck.formulas.syntax import Node
from cvcheck.model.rules import Message, Program, Quantity, Rule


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
