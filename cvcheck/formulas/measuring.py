"""Following dimensions through a checked formula, and noting where they clash."""

import math
from collections.abc import Mapping, Sequence
from itertools import pairwise
from typing import NamedTuple

from cvcheck.formulas.dimensions import NONE, dimension_of
from cvcheck.formulas.functions import STANDARD
from cvcheck.formulas.measures import FREE, Measure, agree, bare, common, power, product, quotient
from cvcheck.formulas.namespace import Namespace
from cvcheck.formulas.syntax import INTERNAL, Node


class Clash(NamedTuple):
    """An operation on two values that cannot have the same dimension."""

    node: Node
    left: Measure
    right: Measure


class LargePercentage(NamedTuple):
    """An operation that sets a percentage against a bare number over 1."""

    node: Node
    number: float


class Measurer:
    """Measures formulas. `doubts` gathers what it finds wrong with them."""

    def __init__(self, namespace: Namespace, names: Mapping[str, Measure]) -> None:
        self._namespace, self._names = namespace, names
        self.doubts: list[Clash | LargePercentage] = []

    def measure(self, node: Node) -> Measure:
        operands = [self.measure(argument) for argument in node.arguments]
        match node.kind:
            case "constant" if isinstance(node.value, float):
                return bare(node.value)
            case "name":
                return self._names.get(node.value, FREE)
            case "lookup":
                for axis, key in zip(self._namespace.table(node.value).axes, operands, strict=True):
                    self._alike(node, [Measure(dimension_of(axis.unit)), key])
                return self._names.get(node.value, FREE)
            case "negate":
                (operand,) = operands
                return operand if operand.number is None else bare(-operand.number)
            case "+" | "-":
                return self._alike(node, operands)
            case "*":
                return product(*operands)
            case "/":
                return quotient(*operands)
            case "**":
                base, exponent = operands
                is_constant = not node.arguments[1].names()
                return power(base, exponent.number if is_constant else None)
            case "compare":
                for pair in pairwise(operands):
                    self._alike(node, pair)
            case "if":
                _condition, then, otherwise = operands
                return self._alike(node, [then, otherwise])
            case "over":
                return operands[0]
            case "call":
                return self._call(node, operands)
        return FREE

    def _call(self, node: Node, operands: Sequence[Measure]) -> Measure:
        if self._namespace.together(node):
            return operands[0]
        function = self._namespace.functions.get(node.value)
        if function is None or function.call not in [each.call for each in STANDARD]:
            return FREE
        match function.name.removeprefix(INTERNAL):
            case "min" | "max" | "hypot" | "abs":
                return self._alike(node, operands)
            case "sqrt":
                return power(operands[0], 0.5)
            case "pi":
                return Measure(NONE)
        return FREE  # a logarithm, say, belongs to an empirical formula

    def _alike(self, node: Node, operands: Sequence[Measure]) -> Measure:
        """The one measure that the operands must share. After a clash it is free, so that a fault is told once."""
        if any(each.is_percentage for each in operands):
            numbers = [each.number for each in operands if each.number is not None]
            self.doubts += [LargePercentage(node, number) for number in numbers if 1 < abs(number) < math.inf]
        shared, *others = operands
        for other in others:
            if not agree(shared, other):
                self.doubts.append(Clash(node, shared, other))
                return FREE
            shared = common(shared, other)
        return shared
