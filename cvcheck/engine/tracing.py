"""The values that a joint's deciding checks rest on, as one line for each load or other part."""

from collections.abc import Collection, Iterable
from dataclasses import dataclass, field
from typing import NamedTuple

from cvcheck.formulas.evaluate import Formula, gather
from cvcheck.formulas.runtime import PARTS, ROWS, Values
from cvcheck.formulas.syntax import Node
from cvcheck.formulas.typeset import negation
from cvcheck.model.joints import Inputs
from cvcheck.model.results import Check, JointResult
from cvcheck.model.rules import Program, Rule

Value = float | bool | str


class Entry(NamedTuple):
    """A value on a line. If it is derived there, `formula` is the case that applied, because `conditions` held."""

    value: Value
    formula: Node | None = None
    conditions: tuple[Node, ...] = ()


class Ratio(NamedTuple):
    """A check, with the two entries whose quotient is its utilisation."""

    check: Check
    demand: Node
    capacity: Node


@dataclass
class Line:
    """For one part or, if `kind` is '', for the joint. An entry comes after all that it needs.

    An entry's key is the name of a quantity, a look-up in a table, or one side of a requirement.
    """

    joint: JointResult
    kind: str
    index: int
    entries: dict[Node, Entry] = field(default_factory=dict)
    checks: list[Check] = field(default_factory=list)
    ratios: list[Ratio] = field(default_factory=list)
    uses_companions: bool = False

    @property
    def part(self) -> Inputs | None:
        return self.joint.joint.inputs.parts[self.kind][self.index] if self.kind else None

    @property
    def scope(self) -> Values:
        values: Values = self.joint.scope[PARTS][self.kind][self.index] if self.kind else self.joint.scope
        return values


def deciding_rules(program: Program) -> list[Rule]:
    """Those that set a load against a capacity or, if the class marks none, every comparison that can fail."""
    capacities = [rule for rule in program.rules if rule.capacity]
    return capacities or [rule for rule in program.rules if rule.can_fail and rule.comparison]


class Tracer:
    """Follows formulas back to their inputs, but not beyond the quantities in `settled`."""

    def __init__(self, program: Program, settled: Collection[str] = ()) -> None:
        self._program, self._settled = program, settled
        self._deciding = {rule.id for rule in deciding_rules(program)}
        self._formulas: dict[Node, Formula] = {}

    def of_checks(self, joint: JointResult) -> list[Line]:
        """The lines of the deciding checks: those of the parts, and then that of the joint."""
        lines = _empty_lines(joint)
        named = {(line.kind, line.part.name if line.part else None): line for line in lines}
        for check in joint.checks:
            if check.rule in self._deciding and (line := named.get((check.definition.per, check.part))):
                line.checks.append(check)
                self._check(check, line, lines)
        return [line for line in lines if line.entries or line.checks]

    def of_names(self, names: Iterable[str], like: Line) -> Line:
        """A line for the same part as another, with these quantities and what they need."""
        lines = _empty_lines(like.joint)
        line = next(each for each in lines if (each.kind, each.index) == (like.kind, like.index))
        for name in names:
            self._name(name, line, lines)
        return line

    def _check(self, check: Check, line: Line, lines: list[Line]) -> None:
        rule = check.definition
        if rule.comparison is None or check.value is None or check.limit is None:
            if rule.require and ROWS not in line.scope:
                self._follow(rule.require.node, line, lines, [])
            return
        bounds = rule.comparison.bounds
        bound = next((each for each in bounds if each.relation == check.relation), bounds[0])
        value = self._side(rule.comparison.value.node, check.value, line, lines)
        limit = self._side(bound.limit.node, check.limit, line, lines)
        is_upper = check.relation in ("<", "<=")
        line.ratios.append(Ratio(check, value, limit) if is_upper else Ratio(check, limit, value))

    def _side(self, node: Node, value: float, line: Line, lines: list[Line]) -> Node:
        if ROWS not in line.scope:
            node = self._follow(node, line, lines, [])
        line.entries.setdefault(node, Entry(value))
        return node

    def _follow(self, node: Node, line: Line, lines: list[Line], conditions: list[Node]) -> Node:
        """Enter all that the formula used, and return it without the cases that did not apply."""
        if node.kind == "name":
            self._name(node.value, line, lines)
            return node
        if node.kind == "if":
            condition, then, otherwise = node.arguments
            held = self._formula(condition).run(line.joint.scope, line.scope)
            tested = self._follow(condition, line, lines, conditions)
            conditions.append(tested if held else negation(tested))
            return self._follow(then if held else otherwise, line, lines, conditions)
        if node.kind == "over" or self._program.namespace.together(node):
            line.uses_companions |= node.kind != "over"
            self._gathered(node, lines)
            return node
        arguments = []
        for argument in node.arguments:
            arguments.append(self._follow(argument, line, lines, conditions))
            if self._settles(node, argument, line):
                break  # what follows was not evaluated, and may not exist
        followed = node._replace(arguments=tuple(arguments))
        if node.kind == "lookup":
            line.entries[followed] = Entry(self._formula(node).run(line.joint.scope, line.scope))
        return followed

    def _settles(self, node: Node, operand: Node, line: Line) -> bool:
        """Whether this operand decides an 'and' or an 'or'."""
        if node.kind not in ("and", "or"):
            return False
        return bool(self._formula(operand).run(line.joint.scope, line.scope)) == (node.kind == "or")

    def _gathered(self, gathering: Node, lines: list[Line]) -> None:
        """Each term goes on the line of its own part. A part of many rows has one term for all of them."""
        (term,) = gathering.arguments
        kind = self._program.namespace.per(term)
        for line in lines:
            if line.kind != kind:
                continue
            if ROWS in line.scope:
                alone = {**line.joint.scope, PARTS: {**line.joint.scope[PARTS], kind: [line.scope]}}
                if gathering.kind == "over" and term not in line.entries:
                    line.entries[term] = Entry(gather(gathering.value, self._formula(term), kind, alone)[0])
            elif gathering.kind == "over":
                self._follow(term, line, lines, [])
            else:  # the term need not have a value for a part that is no companion
                for name in term.names():
                    self._name(name, line, lines)

    def _name(self, name: str, line: Line, lines: list[Line]) -> None:
        key, quantity = Node("name", name), self._program.quantities[name]
        scope = line.scope if quantity.per else line.joint.scope
        if key in line.entries or name not in scope or ROWS in scope:
            return
        inputs = line.part if quantity.per and line.part else line.joint.joint.inputs
        if quantity.formula is None or name in inputs.values or name in self._settled:
            line.entries[key] = Entry(scope[name])
            return
        conditions: list[Node] = []
        formula = self._follow(quantity.formula.node, line, lines, conditions)
        line.entries[key] = Entry(scope[name], formula, tuple(conditions))

    def _formula(self, node: Node) -> Formula:
        if node not in self._formulas:
            self._formulas[node] = Formula(node, self._program.namespace)
        return self._formulas[node]


def _empty_lines(joint: JointResult) -> list[Line]:
    parts = joint.joint.inputs.parts
    return [*(Line(joint, kind, index) for kind in parts for index in range(len(parts[kind]))), Line(joint, "", 0)]
