"""What a joint's results rest on: the trace of each formula, and the values on it as one line for each load.

`Tracer.trace` alone decides which cases and operands of a formula were evaluated. The lines of a schedule, the working
of a joint and the report's design basis are all read from its traces.
"""

import math
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from cvcheck.base.display import DIGITS, percent
from cvcheck.formulas.evaluate import Formula, gather
from cvcheck.formulas.namespace import Namespace
from cvcheck.formulas.runtime import FAILURES, PARTS, ROWS, TOGETHER, Values
from cvcheck.formulas.syntax import Node
from cvcheck.formulas.typeset import negation
from cvcheck.model.joints import Inputs
from cvcheck.model.results import Check, JointResult
from cvcheck.model.rules import Program, Rule

Value = float | bool | str

TYPED_DIGITS = 8
"""An input that has no more digits than this is printed whole."""
MOST_DIGITS = 15
_STEP_TOLERANCE = 2e-4


class Trace(NamedTuple):
    """What evaluating a formula, or one piece of it, touched for one joint or part."""

    node: Node
    applied: Node
    """The same without the cases that did not apply, and without the operands that were not reached."""
    operands: tuple["Trace", ...] = ()
    """Those that were evaluated. A choice has its condition and one case, or both if the condition has no one value."""
    gathers: str = ""
    """The kind of part that it gathers from. Its term is not among the operands: that has a trace for each part."""
    held: bool | None = None
    """If it is the condition of a choice, how it came out."""

    def pieces(self) -> list["Trace"]:
        """Itself and all below it, in the order of evaluation: each after its operands."""
        backwards, waiting = [], [self]
        while waiting:
            backwards.append(piece := waiting.pop())
            waiting += piece.operands
        return backwards[::-1]


class Tracer:
    """Evaluates the formulas of one material class again, piece by piece."""

    def __init__(self, namespace: Namespace) -> None:
        self.namespace = namespace
        # Both are by the identity of a node, which the entry keeps alive.
        self._formulas: dict[int, Formula] = {}
        self._unvarying: dict[int, Trace] = {}

    def trace(self, node: Node, joint: Values, part: Values) -> Trace:
        if id(node) in self._unvarying:
            return self._unvarying[id(node)]
        if node.kind == "if":
            return self._choice(node, joint, part)
        if node.kind in ("and", "or"):
            return self._connective(node, joint, part)
        kind = gathered_kind(node, self.namespace)
        if kind or not node.arguments:
            trace = Trace(node, node, gathers=kind)
        else:
            trace = _traced(node, [self.trace(each, joint, part) for each in node.arguments])
        if all(id(operand.node) in self._unvarying for operand in trace.operands):
            self._unvarying[id(node)] = trace
        return trace

    def _choice(self, node: Node, joint: Values, part: Values) -> Trace:
        condition, then, otherwise = node.arguments
        held = self.value(condition, joint, part)
        if held is None:
            return _traced(node, [self.trace(each, joint, part) for each in node.arguments])
        tested = self.trace(condition, joint, part)._replace(held=bool(held))
        case = self.trace(then if held else otherwise, joint, part)
        return Trace(node, case.applied, (tested, case))

    def _connective(self, node: Node, joint: Values, part: Values) -> Trace:
        operands = []
        for operand in node.arguments:
            operands.append(self.trace(operand, joint, part))
            held = self.value(operand, joint, part)
            if held is not None and bool(held) == (node.kind == "or"):
                break  # what follows was not evaluated, and may not exist
        return _traced(node, operands)

    def formula(self, node: Node) -> Formula:
        if id(node) not in self._formulas:
            self._formulas[id(node)] = Formula(node, self.namespace)
        return self._formulas[id(node)]

    def value(self, node: Node, joint: Values, part: Values) -> Value | None:
        """None if the formula has no result, or has one for each of the part's many rows."""
        if ROWS in part and self.namespace.per(node):
            return None
        try:
            value: Value = self.formula(node).run(joint, part)
        except FAILURES:
            return None
        return value

    def term(self, gathering: Trace, how: str, joint: Values, part: Values) -> Value:
        """What one part brings to a gathering. `how` makes one value of its rows, if it has many."""
        alone = {**joint, PARTS: {**joint[PARTS], gathering.gathers: [part]}}
        terms: list[Value] = gather(how, self.formula(gathering.node.arguments[0]), gathering.gathers, alone)
        return terms[0]


def _traced(node: Node, operands: Sequence[Trace]) -> Trace:
    return Trace(node, Node(node.kind, node.value, tuple(each.applied for each in operands)), tuple(operands))


def gathered_kind(node: Node, namespace: Namespace) -> str:
    """The kind of part that a node gathers from, whether all such parts or those that act together. Otherwise ''."""
    return namespace.per(node.arguments[0]) if node.kind == "over" or namespace.together(node) else ""


def subjects(result: JointResult, kind: str) -> list[tuple[Inputs, Values]]:
    """The inputs, and all the values, of the joint (if `kind` is '') or of each of its parts of one kind."""
    if not kind:
        return [(result.joint.inputs, result.scope)]
    return list(zip(result.joint.inputs.parts.get(kind, ()), result.scope[PARTS].get(kind, ()), strict=True))


# The values that a joint's deciding checks rest on, as one line for each load or other part.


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
    sides: tuple[Node, Node]
    """What it compares, the lesser first. They are the same two, unless it is ranked by a margin."""


@dataclass
class Line:
    """For one part or, if `kind` is '', for the joint. An entry comes after all that it needs.

    An entry's key is the name of a quantity, a look-up in a table, or one side of a requirement.
    """

    joint: JointResult
    kind: str
    index: int
    entries: dict[Node, Entry] = field(default_factory=dict)
    ratios: list[Ratio] = field(default_factory=list)

    @property
    def part(self) -> Inputs | None:
        return self.joint.joint.inputs.parts[self.kind][self.index] if self.kind else None

    @property
    def scope(self) -> Values:
        values: Values = self.joint.scope[PARTS][self.kind][self.index] if self.kind else self.joint.scope
        return values

    @property
    def together(self) -> Sequence[int]:
        """Its own index, and those of the parts that act with it."""
        indexes: Sequence[int] = self.scope.get(TOGETHER, [self.index])
        return indexes


def deciding_rules(program: Program) -> list[Rule]:
    """Those that set a load against a capacity or, if the class marks none, every comparison that can fail."""
    capacities = [rule for rule in program.rules if rule.capacity]
    return capacities or [rule for rule in program.rules if rule.can_fail and rule.comparison]


class LineTracer:
    """Follows formulas back to their inputs, but not beyond the quantities in `settled`."""

    def __init__(self, program: Program, settled: Collection[str] = ()) -> None:
        self._program, self._settled = program, settled
        self._tracer = Tracer(program.namespace)

    def of_checks(self, joint: JointResult, checks: Iterable[Check]) -> list[Line]:
        """The lines that these checks rest on: those of the parts, and then that of the joint."""
        lines = _empty_lines(joint)
        named = {(line.kind, line.part.name if line.part else None): line for line in lines}
        for check in checks:
            if line := named.get((check.definition.per, check.part)):
                self._check(check, line, lines)
        return [line for line in lines if line.entries]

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
                self._follow(rule.require.node, line, lines)
            return
        bounds = rule.comparison.bounds
        bound = next((each for each in bounds if each.relation == check.relation), bounds[0])
        value = self._side(rule.comparison.value.node, check.value, line, lines)
        limit = self._side(bound.limit.node, check.limit, line, lines)
        sides = quotient = (value, limit) if check.relation in ("<", "<=") else (limit, value)
        if check.margin is not None:
            one = self._side(Node("constant", 1.0), 1.0, line, lines)
            quotient = one, self._side(Node("name", rule.margin), check.margin, line, lines)
        line.ratios.append(Ratio(check, *quotient, sides))

    def _side(self, node: Node, value: float, line: Line, lines: list[Line]) -> Node:
        if ROWS not in line.scope:
            node, _ = self._follow(node, line, lines)
        line.entries.setdefault(node, Entry(value))
        return node

    def _follow(self, node: Node, line: Line, lines: list[Line]) -> tuple[Node, tuple[Node, ...]]:
        """Enter all that a formula touched. Returns the case of it that applied, and the conditions that chose that."""
        trace, conditions = self._tracer.trace(node, line.joint.scope, line.scope), []
        for piece in trace.pieces():
            if piece.node.kind == "name":
                self._name(piece.node.value, line, lines)
            elif piece.node.kind == "lookup":
                line.entries[piece.applied] = Entry(self._tracer.formula(piece.node).run(line.joint.scope, line.scope))
            elif piece.gathers:
                self._gathered(piece, line, lines)
            if piece.held is not None:
                conditions.append(piece.applied if piece.held else negation(piece.applied))
        return trace.applied, tuple(conditions)

    def _gathered(self, gathering: Trace, asking: Line, lines: list[Line]) -> None:
        """Each term goes on the line of its own part. A part of many rows has one term for all of them."""
        kind, how, (term,) = gathering.node
        for line in lines:
            if line.kind != gathering.gathers or (kind != "over" and line.index not in asking.together):
                continue
            if ROWS not in line.scope:
                self._follow(term, line, lines)
            elif kind == "over" and term not in line.entries:
                line.entries[term] = Entry(self._tracer.term(gathering, how, line.joint.scope, line.scope))

    def _name(self, name: str, line: Line, lines: list[Line]) -> None:
        key, quantity = Node("name", name), self._program.quantities[name]
        scope = line.scope if quantity.per else line.joint.scope
        if key in line.entries or name not in scope or ROWS in scope:
            return
        inputs = line.part if quantity.per and line.part else line.joint.joint.inputs
        if quantity.formula is None or name in inputs.values or name in self._settled:
            line.entries[key] = Entry(scope[name])
        else:
            formula, conditions = self._follow(quantity.formula.node, line, lines)
            line.entries[key] = Entry(scope[name], formula, conditions)


def _empty_lines(joint: JointResult) -> list[Line]:
    parts = joint.joint.inputs.parts
    return [*(Line(joint, kind, index) for kind in parts for index in range(len(parts[kind]))), Line(joint, "", 0)]


# How many digits a joint's lines need, so that a person who redoes them gets what is printed.


def rounded(entry: Entry, digits: int) -> Value:
    """The value as it is printed."""
    value = entry.value
    if type(value) is not float or not math.isfinite(value):
        return value
    short = float(f"{value:.{TYPED_DIGITS}g}")
    is_typed = entry.formula is None and math.isclose(short, value, rel_tol=1e-13)
    return short if is_typed else float(f"{value:.{digits}g}")


def digits_needed(rows: Sequence[Sequence[Line]]) -> int:
    """For a table, each of whose rows has some lines of one joint.

    With that many, each step redone from printed values agrees with the next to about four digits. Each utilisation
    comes out as printed, both from its printed demand and capacity and from the printed inputs.
    """
    for digits in range(DIGITS, MOST_DIGITS):
        try:
            if all(_Redoing(lines, digits).agrees() for lines in rows if lines):
                return digits
        except FAILURES:
            continue
    return MOST_DIGITS


class _Redoing:
    """A joint's values as a reader has them."""

    def __init__(self, lines: Sequence[Line], digits: int) -> None:
        self._lines, self._program = lines, lines[0].joint.program
        exact = lines[0].joint.scope
        parts = {kind: [dict(part) for part in each] for kind, each in exact[PARTS].items()}
        self._joint: Values = {**exact, PARTS: parts}
        self._printed = [{key: rounded(each, digits) for key, each in line.entries.items()} for line in lines]
        self._steps: dict[str, list[Values]] = {}
        for line, printed in zip(lines, self._printed, strict=True):
            if ROWS not in line.scope:
                self._enter(line, printed)

    def _enter(self, line: Line, printed: dict[Node, Value]) -> None:
        for key, entry in line.entries.items():
            if key.kind == "name" and key.value in self._scope(line, key.value):
                self._scope(line, key.value)[key.value] = printed[key]
                if entry.formula is not None:
                    self._steps.setdefault(key.value, []).append(self._scope(line, key.value))

    def _scope(self, line: Line, name: str) -> Values:
        scope: Values = self._joint[PARTS][line.kind][line.index] if self._program.quantities[name].per else self._joint
        return scope

    def agrees(self) -> bool:
        steps = [
            (quantity.name, quantity.formula, scope)
            for quantity in self._program.derived
            if quantity.formula
            for scope in self._steps.get(quantity.name, ())
        ]
        if not all(_close(formula.run(self._joint, scope), scope[name]) for name, formula, scope in steps):
            return False
        if not self._utilisations_agree():
            return False
        for name, formula, scope in steps:  # now without rounding on the way
            scope[name] = formula.run(self._joint, scope)
        for line, printed in zip(self._lines, self._printed, strict=True):
            derived = [key for key, entry in line.entries.items() if entry.formula is not None]
            printed.update({key: self._scope(line, key.value)[key.value] for key in derived})
        return self._utilisations_agree()

    def _utilisations_agree(self) -> bool:
        return all(
            percent(float(printed[demand]) / float(printed[capacity])) == percent(check.ranked_utilisation)
            for line, printed in zip(self._lines, self._printed, strict=True)
            for check, demand, capacity, _ in line.ratios
            if check.ranked_utilisation is not None
        )


def _close(again: Value, printed: Value) -> bool:
    if isinstance(again, float) and isinstance(printed, float):
        return math.isclose(again, printed, rel_tol=_STEP_TOLERANCE, abs_tol=1e-12)
    return again == printed
