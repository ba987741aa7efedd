"""Which rules, quantities and table entries some joints' results rest on."""

from collections.abc import Iterable, Iterator
from typing import Any

from cvcheck.engine.abridging import abridged, values_named
from cvcheck.formulas.evaluate import Formula
from cvcheck.formulas.functions import LookupTable
from cvcheck.formulas.runtime import FAILURES, PARTS, ROWS, Values
from cvcheck.formulas.syntax import Node
from cvcheck.model.results import JointResult
from cvcheck.model.rules import Program


class Usage:
    """What the joints of one program use. Where that cannot be told, as for the rows of a spectrum, all may be used."""

    def __init__(self, program: Program, results: Iterable[JointResult]) -> None:
        self.program = program
        self.rules: set[str] = set()
        self.names: set[str] = set()
        self._entries: dict[str, set[str]] = {}
        """For each table, the labels of the rows that were read."""
        self._formulas: dict[Node, Formula] = {}
        self._parameters = {name for name, meaning in program.namespace.names.items() if meaning.constant is not None}
        self._derived = [each for each in program.derived if self._has_parameters(each.formula, each.when)]
        self._rules = [each for each in program.rules if self._has_parameters(each.require, each.when)]
        self._shapes: set[object] = set()
        self._present: set[str] = set()
        self._absent: set[str] = set()
        """The names for which some joint or part has a value, and those for which some has none."""
        for result in results:
            self._add(result)

    def rows_read(self, table: LookupTable) -> LookupTable:
        """A table without the rows that no joint read."""
        read = self._entries.get(table.name)
        return table._replace(rows=tuple(row for row in table.rows if row.label in read)) if read else table

    def settled(self, node: Node) -> Node:
        """A formula without the choices, on whether a value is given, that come out alike for every joint."""
        if node.kind == "if" and node.arguments[0].kind == "given":
            condition, then, otherwise = node.arguments
            if condition.value not in self._present:
                return self.settled(otherwise)
            if condition.value not in self._absent:
                return self.settled(then)
        return node._replace(arguments=tuple(map(self.settled, node.arguments)))

    def _has_parameters(self, *formulas: Formula | None) -> bool:
        return any(not self._parameters.isdisjoint(values_named(each.node)) for each in formulas if each)

    def _add(self, result: JointResult) -> None:
        joint, applied = result.scope, {check.rule for check in result.checks}
        self.rules |= applied
        self._add_printed(result)
        for quantity in self._derived:
            for given, part in _subjects(result, quantity.per):
                if quantity.name in part and quantity.name not in given:
                    self._read_all([quantity.formula, quantity.when], joint, part)
        for rule in self._rules:
            if rule.id in applied:
                for _, part in _subjects(result, rule.per):
                    self._read_all([rule.require, rule.when], joint, part)

    def _add_printed(self, result: JointResult) -> None:
        """The inputs and the steps. Joints that have the same values and outcomes share one working."""
        kinds = ["", *result.joint.inputs.parts]
        subjects = [subject for kind in kinds for subject in _subjects(result, kind)]
        present = frozenset((frozenset(given), frozenset(values)) for given, values in subjects)
        shape = present, frozenset((check.rule, check.status) for check in result.checks)
        if shape not in self._shapes:
            self._shapes.add(shape)
            for name, quantity in self.program.quantities.items():
                for _, values in _subjects(result, quantity.per):
                    (self._present if name in values or name in self._parameters else self._absent).add(name)
            self.names.update(name for given, _ in subjects for name in given)
            self.names.update(step.quantity.name for passage in abridged(result) for step in passage.steps)

    def _read_all(self, formulas: Iterable[Formula | None], joint: Values, part: Values) -> None:
        for formula in filter(None, formulas):
            self._read(formula.node, joint, part)

    def _read(self, node: Node, joint: Values, part: Values) -> None:
        """Note the parameters in a formula, passing over the case that does not apply."""
        arguments = node.arguments
        if node.kind == "name" and node.value in self._parameters:
            self.names.add(node.value)
        elif node.kind == "lookup":
            self._read_table(self.program.namespace.table(node.value), self._value(arguments[0], joint, part))
        elif node.kind == "over" or self.program.namespace.together(node):
            for each in joint[PARTS].get(self.program.namespace.per(arguments[0]), ()):
                self._read(arguments[0], joint, each)
            return
        elif node.kind == "if" and (held := self._value(arguments[0], joint, part)) is not None:
            condition, then, otherwise = arguments
            arguments = (condition, then if held else otherwise)
        for argument in arguments:
            self._read(argument, joint, part)

    def _read_table(self, table: LookupTable, key: Any) -> None:
        try:
            rows = table.rows if key is None else table.rows_around(key)
        except FAILURES:
            rows = table.rows
        self.names.add(table.name)
        self._entries.setdefault(table.name, set()).update(row.label for row in rows)

    def _value(self, node: Node, joint: Values, part: Values) -> Any:
        """None if the formula has no one value."""
        if node not in self._formulas:
            self._formulas[node] = Formula(node, self.program.namespace)
        if ROWS in part and self.program.namespace.per(node):
            return None
        try:
            return self._formulas[node].run(joint, part)
        except FAILURES:
            return None


def _subjects(result: JointResult, kind: str) -> Iterator[tuple[Values, Values]]:
    """The given values, and all the values, of the joint or of each of its parts of one kind."""
    inputs = result.joint.inputs
    if not kind:
        yield inputs.values, result.scope
        return
    for part, values in zip(inputs.parts.get(kind, ()), result.scope[PARTS].get(kind, ()), strict=True):
        yield part.values, values
