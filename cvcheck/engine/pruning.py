"""Leaving out the quantities that a joint's inputs rule out, once for each set of inputs that joints give."""

from functools import lru_cache

from cvcheck.formulas.namespace import Namespace
from cvcheck.formulas.runtime import PARTS, ROWS, Values
from cvcheck.formulas.syntax import Node
from cvcheck.model.rules import Program, Quantity


class _Derivation:
    """A program's derived quantities, as a key that is quick to compare."""

    def __init__(self, quantities: tuple[Quantity, ...]) -> None:
        self.quantities = quantities

    def __hash__(self) -> int:
        return id(self.quantities)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, _Derivation) and other.quantities is self.quantities


def derivable(program: Program, joint: Values) -> tuple[Quantity, ...]:
    """The derived quantities in order, less those that would give this joint neither a value nor an error."""
    names = set(joint)
    for parts in joint[PARTS].values():
        names.update(*parts)
    if ROWS in names:  # a condition on many rows is evaluated in another way
        return program.derived
    return _derivable(_Derivation(program.derived), frozenset(names), frozenset(joint[PARTS]))


@lru_cache(maxsize=256)
def _derivable(derivation: _Derivation, names: frozenset[str], kinds: frozenset[str]) -> tuple[Quantity, ...]:
    possible = set(names)
    kept = []
    for quantity in derivation.quantities:
        if quantity.per and quantity.per not in kinds:
            continue
        if quantity.when is None or not _is_false(quantity.when.node, quantity.when.namespace, possible):
            kept.append(quantity)
            possible.add(quantity.name)
    return tuple(kept)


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
