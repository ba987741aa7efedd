"""The working of a joint: each derived quantity as formula, numbers and result, for a person to redo."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from itertools import chain, pairwise
from typing import Any, NamedTuple

from cvcheck.base.display import DIGITS, show
from cvcheck.formulas.evaluate import Formula, gather
from cvcheck.formulas.functions import Day, LookupTable, Mode
from cvcheck.formulas.runtime import FAILURES, PARTS, ROWS, Values, terms_together
from cvcheck.formulas.syntax import TOGETHER_GATHERERS, Node
from cvcheck.model.joints import Inputs
from cvcheck.model.results import Check, JointResult
from cvcheck.model.rules import Program, Quantity

# A value from a table, written out so that a person can find it again.

_BETWEEN = {Mode.LINEAR: ("<", "<"), Mode.STEPS_FROM: ("<=", "<"), Mode.STEPS_UP_TO: ("<", "<=")}
_KEY_DIGITS = 8


class Key(NamedTuple):
    """A key as the formula writes it, and its value."""

    node: Node
    value: Any


def written_out(table: LookupTable, keys: Sequence[Key]) -> Node:
    """The entry or, between two points, y1 + (y2 - y1) * (x - x1) / (x2 - x1) in numbers."""
    key, *further = keys
    rows = table.rows_used(key.value)
    values = [
        written_out(row.value, further) if isinstance(row.value, LookupTable) else _constant(row.value) for row in rows
    ]
    if len(rows) == 1:
        return values[0]
    (start, end), (below, above) = values, (_constant(row.point) for row in rows)
    share = Node("/", None, (_minus(_constant(float(key.value)), below), _minus(above, below)))
    return Node("+", None, (start, Node("*", None, (_minus(end, start), share))))


def places(table: LookupTable, keys: Sequence[Key]) -> Iterator[Node]:
    """Where each key falls in the table, as a condition: kind = static, or 40 ≤ T = 55 < 80."""
    key, *further = keys
    mode, around = table.axes[0].mode, table.rows_around(key.value)
    if len(around) == 1:
        (row,) = around
        yield Node("compare", ("==",), (key.node, _constant(row.label if mode is Mode.TEXT else row.point)))
    else:
        (below, above), (lower, upper) = around, _BETWEEN[mode]
        value = _constant(float(f"{key.value:.{_KEY_DIGITS}g}"))
        yield Node("compare", (lower, "==", upper), (_constant(below.point), key.node, value, _constant(above.point)))
    for row in table.rows_used(key.value):
        if isinstance(row.value, LookupTable):
            yield from places(row.value, further)


def _constant(value: float | str) -> Node:
    return Node("constant", value)


def _minus(left: Node, right: Node) -> Node:
    return Node("-", None, (left, right))


# The working of a joint: each derived quantity as formula, numbers and result, for a person to redo.

_TYPED_DIGITS = 8
_MOST_DIGITS = 15
_GATHERED_AS = {"sum": "+", "any": "or", "all": "and"}
PartNames = Mapping[str, Sequence[str]]
"""The names of a joint's parts, by kind."""


class Case(NamedTuple):
    """A condition that chose between two forms of a formula."""

    condition: Node
    held: bool


class Reason(NamedTuple):
    """A condition with no `and`, `or` or `not` in it, and how it came out."""

    condition: Node
    held: bool
    kind: str = ""
    """If the condition gathers, the kind of part that it asks about."""
    parts: tuple[str, ...] = ()
    """The parts of that kind for which what it asks holds."""


class Step(NamedTuple):
    """One line of a calculation. Of a formula with cases, only the case that applies is left."""

    quantity: Quantity
    symbolic: Node
    substituted: Node
    value: float | bool | str
    cases: tuple[Case, ...]
    keys: tuple[Node, ...]
    """Where each key of a table fell, as a condition that held."""
    reasons: tuple[Reason, ...] = ()
    """What decided the `cases`."""
    grounds: tuple[Reason, ...] = ()
    """If the quantity is itself a condition, what decided it."""


class Passage(NamedTuple):
    """Steps for the joint (`part` is None) or for one part. `row` has the values of the row worked through."""

    kind: str
    part: Inputs | None
    row: Values | None
    steps: tuple[Step, ...]


class _Stage(NamedTuple):
    """Stages take turns: an even `number` is for the joint, and an odd one for its parts of one `kind`."""

    number: int
    kind: str


def working(result: JointResult) -> list[Passage]:
    """The steps, grouped so that none uses a value that comes later."""
    program, joint, inputs = result.program, result.scope, result.joint.inputs
    has_companions = any(part.companions for parts in inputs.parts.values() for part in parts)
    stages = _stages(program, has_companions)
    part_names = {kind: [part.name for part in parts] for kind, parts in inputs.parts.items()}
    passages = []
    for stage in sorted(stages, key=lambda stage: stage.number):
        if stage.kind:
            subjects = list(zip(inputs.parts.get(stage.kind, ()), joint[PARTS].get(stage.kind, ()), strict=True))
        else:
            subjects = [(inputs, joint)]
        for subject, values in subjects:
            row = None
            if ROWS in values:
                from cvcheck.engine.rows import example_row

                row = example_row(subject, values)
            scope = row or values
            derived = [each for each in stages[stage] if each.name in scope and each.name not in subject.values]
            if derived:
                steps = tuple(step(each, program, joint, scope, part_names) for each in derived)
                passages.append(Passage(stage.kind, subject if stage.kind else None, row, steps))
    return passages


def _stages(program: Program, has_companions: bool) -> dict[_Stage, list[Quantity]]:
    """Each derived quantity, in the first stage of its own kind by which all that it needs is known."""
    known_at = {name: 1 if quantity.per else 0 for name, quantity in program.quantities.items()}
    stages: dict[_Stage, list[Quantity]] = {}
    for quantity in program.derived:
        needed = [name for formula in (quantity.formula, quantity.when) if formula for name in formula.node.names()]
        number = max((known_at[name] for name in needed), default=0)
        if has_companions and quantity.formula:  # a companion may come later in its stage
            gatherings = filter(program.namespace.together, quantity.formula.node.walk())
            number = max([number, *(known_at[name] + 1 for each in gatherings for name in each.names())])
        is_for_parts = number % 2 == 1
        if is_for_parts != bool(quantity.per):
            number += 1
        known_at[quantity.name] = number
        stages.setdefault(_Stage(number, quantity.per), []).append(quantity)
    return stages


def step(
    quantity: Quantity, program: Program, joint: Values, part: Values, part_names: PartNames | None = None
) -> Step:
    """The working of a quantity that has been derived."""
    assert quantity.formula is not None
    value = part[quantity.name] if quantity.per else joint[quantity.name]
    rewriter = _Rewriter(program, joint, part, part_names or {})
    symbolic = rewriter.choose(quantity.formula.node)
    substituted = rewriter.shorten(rewriter.substitute(symbolic), value)
    reasons = tuple(reason for case in rewriter.cases for reason in rewriter.deciding(case.condition))
    grounds = tuple(rewriter.deciding(symbolic)) if isinstance(value, bool) else ()
    keys = tuple(dict.fromkeys(rewriter.lookups))
    return Step(quantity, symbolic, substituted, value, tuple(rewriter.cases), keys, reasons, grounds)


class _Rewriter:
    """Rewrites a formula for the values of one joint or part, and keeps the choices that it made."""

    def __init__(self, program: Program, joint: Values, part: Values, part_names: PartNames) -> None:
        self._part_names = part_names
        self._namespace, self._joint, self._part = program.namespace, joint, part
        self.cases: list[Case] = []
        self.lookups: list[Node] = []

    def _run(self, node: Node) -> Any:
        return Formula(node, self._namespace).run(self._joint, self._part)

    def _keys(self, lookup: Node) -> list[Key]:
        return [Key(key, self._run(key)) for key in lookup.arguments]

    def choose(self, node: Node) -> Node:
        """The formula without what was not evaluated."""
        match node.kind:
            case "if":
                condition, then, otherwise = node.arguments
                held = self._run(condition)
                self.cases.append(Case(condition, held))
                return self.choose(then if held else otherwise)
            case "lookup":
                self.lookups.extend(places(self._namespace.table(node.value), self._keys(node)))
                return node
            case "over":
                return node
            case "call" if self._namespace.together(node):
                return node
            case "and" | "or":
                deciding = node.kind == "or"
                operands = []
                for operand in node.arguments:
                    operands.append(self.choose(operand))
                    if self._run(operand) == deciding:
                        break  # what follows was not evaluated, and may not exist
                return node._replace(arguments=tuple(operands))
        return node._replace(arguments=tuple(map(self.choose, node.arguments)))

    def deciding(self, condition: Node) -> list[Reason]:
        """The least that explains how a condition came out."""
        held = bool(self._run(condition))
        match condition.kind:
            case "constant":
                return []
            case "not":
                return self.deciding(condition.arguments[0])
            case "if":
                choice, then, otherwise = condition.arguments
                return [*self.deciding(choice), *self.deciding(then if self._run(choice) else otherwise)]
            case "and" | "or" if held == (condition.kind == "or"):
                return self.deciding(next(each for each in condition.arguments if bool(self._run(each)) == held))
            case "and" | "or":
                return [reason for each in condition.arguments for reason in self.deciding(each)]
            case "compare" if not held and len(condition.value) > 1:
                pairs = zip(condition.value, pairwise(condition.arguments), strict=True)
                return self.deciding(Node("and", None, tuple(Node("compare", (sign,), pair) for sign, pair in pairs)))
            case "over":
                (asked,) = condition.arguments
                kind = self._namespace.per(asked)
                return [Reason(condition, held, kind, self._parts_where(asked, kind))]
        return [Reason(condition, held)]

    def _parts_where(self, asked: Node, kind: str) -> tuple[str, ...]:
        formula = Formula(asked, self._namespace)
        found = []
        for name, part in zip(self._part_names.get(kind, ()), self._joint[PARTS].get(kind, ()), strict=False):
            alone = {**self._joint, PARTS: {**self._joint[PARTS], kind: [part]}}
            with suppress(*FAILURES):  # any() and all() may have stopped before a part that lacks the value
                if any(gather("any", formula, kind, alone)):
                    found.append(name)
        return tuple(found)

    def substitute(self, node: Node) -> Node:
        """The formula with values in place of names."""
        if node.kind == "over" or self._namespace.together(node):
            return self._written_out(node)
        if node.kind == "lookup":
            return written_out(self._namespace.table(node.value), self._keys(node))
        if node.kind != "if" and self._namespace.is_date(node):
            return Node("constant", Day(self._run(node)))
        if node.kind in ("name", "given"):
            return Node("constant", self._run(node))
        return node._replace(arguments=tuple(map(self.substitute, node.arguments)))

    def _written_out(self, gathering: Node) -> Node:
        """sum(x) as x1 + x2, min(x) as min(x1, x2), and so on."""
        (each,) = gathering.arguments
        formula, per = Formula(each, self._namespace), self._namespace.per(each)
        if how := self._namespace.together(gathering):
            terms = terms_together(formula.run, per, self._joint, self._part)
        else:
            how = gathering.value
            terms = gather(how, formula, per, self._joint)
        if not terms:
            return Node("constant", self._run(gathering))
        operands = tuple(Node("constant", term) for term in terms)
        if len(operands) == 1:
            return operands[0]
        if how in _GATHERED_AS:
            return Node(_GATHERED_AS[how], None, operands)
        return Node("call", how, operands)

    def shorten(self, exact: Node, value: float | bool | str) -> Node:
        """Use as few digits as still give the printed result, so that a calculator agrees with the page."""
        for digits in range(DIGITS, _MOST_DIGITS):
            rounded = _rounded(exact, digits)
            try:
                again = self._run(rounded)
            except (*FAILURES, RecursionError):
                continue
            agrees = show(again) == show(value) if type(value) is float else again == value
            if agrees:
                return rounded
        return _rounded(exact, _MOST_DIGITS)


def _rounded(node: Node, digits: int) -> Node:
    if node.kind == "constant" and type(node.value) is float:
        short = float(f"{node.value:.{_TYPED_DIGITS}g}") == node.value
        return node if short else Node("constant", float(f"{node.value:.{digits}g}"))
    return node._replace(arguments=tuple(_rounded(argument, digits) for argument in node.arguments))


# A joint's working as a report prints it: each part once, and without steps that tell a reader nothing.


def abridged(result: JointResult) -> list[Passage]:
    """The joint, each of its parts, then what the joint gathers from them. A passage may have no steps.

    A step that gathers from other parts, such as the stress of a load case, may quote a value from a later part.
    """
    passages = working(result)
    steps = [step for passage in passages for step in passage.steps]
    wanted, late = _wanted(steps, result), _after_the_parts(steps)
    opening: list[Step] = []
    closing: list[Step] = []
    parts: dict[int, Passage] = {}
    for passage in passages:
        kept = tuple(_simplified(step) for step in passage.steps if step.quantity.name in wanted)
        if passage.part is None:
            opening += [step for step in kept if step.quantity.name not in late]
            closing += [step for step in kept if step.quantity.name in late]
        else:
            so_far = parts.get(id(passage.part), passage._replace(steps=()))
            parts[id(passage.part)] = so_far._replace(steps=so_far.steps + kept)
    kinds = list(dict.fromkeys(passage.kind for passage in parts.values()))
    in_order = [parts[id(part)] for kind in kinds for part in result.joint.inputs.parts[kind] if id(part) in parts]
    return [Passage("", None, None, tuple(opening)), *in_order, Passage("", None, None, tuple(closing))]


def values_named(node: Node) -> set[str]:
    """The names whose values a formula reads. Asking whether a value is given does not read it."""
    return {each.value for each in node.walk() if each.kind in ("name", "lookup")}


def names_read(step: Step) -> set[str]:
    """The names in a step as it is printed."""
    nodes = [step.symbolic, *step.keys, *(reason.condition for reason in step.reasons)]
    return {name for node in nodes for name in values_named(node)}


def names_checked(checks: Iterable[Check]) -> set[str]:
    """The names in the requirements of some checks."""
    requirements = {check.rule: check.definition.require for check in checks}
    return {name for formula in requirements.values() if formula for name in values_named(formula.node)}


def _wanted(steps: list[Step], result: JointResult) -> set[str]:
    """What is checked, what is a result in its own right, and all that those rest on."""
    reads: dict[str, set[str]] = {}
    for step in steps:
        reads.setdefault(step.quantity.name, set()).update(names_read(step))
    if any(check.definition.python for check in result.checks):
        return set(reads)  # there is no telling what such a check reads
    intermediate = {name for names in reads.values() for name in names}
    telling = {step.quantity.name for step in steps if not _is_trivial(step)}
    results = telling - intermediate - _needless_sizing(result)
    compared = [names_checked([check]) for check in result.checks if check.definition.capacity]
    # A margin, such as a utilisation, sets two values of one capacity check against each other.
    margins = {name for name in telling if len(reads[name]) == 2 and any(reads[name] <= each for each in compared)}
    waiting = list(names_checked(result.checks) | margins | results | _quoted(result))
    wanted = set()
    while waiting:
        if (name := waiting.pop()) not in wanted:
            wanted.add(name)
            waiting += reads.get(name, ())
    return wanted


def _quoted(result: JointResult) -> set[str]:
    """What the table of inputs says is derived, and what the remedies of unmet checks may quote."""
    inputs = result.joint.inputs
    measured = {name for each in (inputs, *chain(*inputs.parts.values())) for name in each.measured}
    return measured | _in_remedies(check for check in result.checks if check.status != "pass")


def _in_remedies(checks: Iterable[Check]) -> set[str]:
    gaps = [gap for check in checks for remedy in check.definition.remedies for gap in remedy.gaps.values()]
    return {name for gap in gaps for name in values_named(gap.node)}


def _is_trivial(step: Step) -> bool:
    """Whether the step only repeats one other value."""
    return step.substituted.kind == "constant" and _simplified(step).symbolic.kind == "name"


def _needless_sizing(result: JointResult) -> set[str]:
    """If the joint carries its loads, the figures that would tell how to make it do so."""
    capacities = [check for check in result.checks if check.definition.capacity]
    if result.verdict != "pass" or any(check.status != "pass" for check in capacities):
        return set()
    return _in_remedies(capacities)


def _simplified(step: Step) -> Step:
    """The sum or the least of one load's value, with no companions, is that value."""
    gathering = step.symbolic
    is_together = gathering.kind == "call" and gathering.value in TOGETHER_GATHERERS
    if is_together and step.substituted.kind == "constant" and gathering.arguments[0].kind == "name":
        return step._replace(symbolic=gathering.arguments[0])
    return step


def _after_the_parts(steps: list[Step]) -> set[str]:
    """The quantities that are derived for a part, or from one that is."""
    late: set[str] = set()
    for step in steps:
        if step.quantity.per or not late.isdisjoint(names_read(step)):
            late.add(step.quantity.name)
    return late
