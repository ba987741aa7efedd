"""What a joint's results rest on."""

import math
from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from cvcheck.base.display import DIGITS, percent
from cvcheck.engine.working import abridged, values_named
from cvcheck.formulas.evaluate import Formula, gather
from cvcheck.formulas.functions import LookupTable
from cvcheck.formulas.runtime import FAILURES, PARTS, ROWS, Values
from cvcheck.formulas.syntax import Node
from cvcheck.formulas.typeset import negation
from cvcheck.model.joints import Inputs
from cvcheck.model.results import Check, JointResult
from cvcheck.model.rules import Program, Rule

# The values that a joint's deciding checks rest on, as one line for each load or other part.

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


# Which rules, quantities and table entries some joints' results rest on.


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


# How many digits a joint's lines need, so that a person who redoes them gets what is printed.

TYPED_DIGITS = 8
"""An input that has no more digits than this is printed whole."""
_MOST_DIGITS = 15
_STEP_TOLERANCE = 2e-4


def rounded(entry: Entry, digits: int) -> Value:
    """The value as it is printed."""
    value = entry.value
    if type(value) is not float or not math.isfinite(value):
        return value
    short = float(f"{value:.{TYPED_DIGITS}g}")
    is_typed = entry.formula is None and math.isclose(short, value, rel_tol=1e-13)
    return short if is_typed else float(f"{value:.{digits}g}")


def digits_needed(lines: Sequence[Line], stated_once: Collection[Node]) -> int:
    """For the lines of one joint. The entries in `stated_once` are printed elsewhere, with `TYPED_DIGITS`.

    With that many, each step redone from printed values agrees with the next to about four digits. Each utilisation
    comes out as printed, both from its printed demand and capacity and from the printed inputs.
    """
    for digits in range(DIGITS, _MOST_DIGITS):
        try:
            if _Redoing(lines, stated_once, digits).agrees():
                return digits
        except FAILURES:
            continue
    return _MOST_DIGITS


class _Redoing:
    """A joint's values as a reader has them."""

    def __init__(self, lines: Sequence[Line], stated_once: Collection[Node], digits: int) -> None:
        self._lines, self._program = lines, lines[0].joint.program
        exact = lines[0].joint.scope
        parts = {kind: [dict(part) for part in each] for kind, each in exact[PARTS].items()}
        self._joint: Values = {**exact, PARTS: parts}
        self._printed = [
            {key: rounded(each, TYPED_DIGITS if key in stated_once else digits) for key, each in line.entries.items()}
            for line in lines
        ]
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
            percent(float(printed[demand]) / float(printed[capacity])) == percent(check.utilisation)
            for line, printed in zip(self._lines, self._printed, strict=True)
            for check, demand, capacity in line.ratios
            if check.utilisation is not None
        )


def _close(again: Value, printed: Value) -> bool:
    if isinstance(again, float) and isinstance(printed, float):
        return math.isclose(again, printed, rel_tol=_STEP_TOLERANCE, abs_tol=1e-12)
    return again == printed
