"""The working of a joint: each derived quantity as formula, numbers and result, for a person to redo."""

import math
from collections import ChainMap, defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from itertools import chain, pairwise
from typing import NamedTuple

from cvcheck.base.display import DIGITS, show
from cvcheck.base.language import Text
from cvcheck.engine.margin import Trial
from cvcheck.engine.trace import MOST_DIGITS, TYPED_DIGITS, Trace, Tracer, Value, gathered_kind, subjects
from cvcheck.formulas.evaluate import gather
from cvcheck.formulas.functions import HYPOT, Day, LookupTable, Mode
from cvcheck.formulas.runtime import FAILURES, PARTS, ROWS, TRIALS, Values, terms_together
from cvcheck.formulas.syntax import TOGETHER_GATHERERS, Node
from cvcheck.model.joints import Inputs
from cvcheck.model.results import Check, JointResult
from cvcheck.model.rules import Program, Quantity

_BETWEEN = {Mode.LINEAR: ("<", "<"), Mode.STEPS_FROM: ("<=", "<"), Mode.STEPS_UP_TO: ("<", "<=")}
_GATHERED_AS = {"sum": "+", "any": "or", "all": "and"}
NEUTRAL = {"sum": 0.0, "min": math.inf, "max": -math.inf}


class Reason(NamedTuple):
    """A condition with no `and`, `or` or `not` in it, and how it came out."""

    condition: Node
    held: bool
    kind: str = ""
    """If the condition gathers, the kind of part that it asks about."""
    parts: tuple[Text, ...] = ()
    """The parts of that kind for which what it asks holds."""


class Step(NamedTuple):
    """One line of a calculation. Of a formula with cases, only the case that applies is left."""

    quantity: Quantity
    symbolic: Node
    substituted: Node
    value: Value
    keys: tuple[Node, ...]
    """Where each key of a table fell, as a condition that held."""
    reasons: tuple[Reason, ...]
    """What decided which case applies."""
    grounds: tuple[Reason, ...]
    """If the quantity is itself a condition, what decided it."""
    trials: tuple[Trial, ...] = ()
    """If it is a margin, its rule at that factor and just above."""


class Passage(NamedTuple):
    """Steps for the joint (`part` is None) or for one part. `row` has the values of the row worked through."""

    kind: str
    part: Inputs | None
    row: Values | None
    steps: tuple[Step, ...]
    stage: int = 0
    """In an abridged working, no passage needs another of its own stage."""


class _Stage(NamedTuple):
    """Stages take turns: an even `number` is for the joint, and an odd one for its parts of one `kind`."""

    number: int
    kind: str


def working(result: JointResult, *, brief: bool = False) -> list[Passage]:
    """The steps, grouped so that none uses a value that comes later. `brief` prunes their formulas."""
    program, joint, inputs = result.program, result.scope, result.joint.inputs
    has_companions = any(part.companions for parts in inputs.parts.values() for part in parts)
    stages = _stages(program, has_companions)
    tracer, passages = Tracer(program.namespace), []
    plain: dict[int, dict[str, Node]] = defaultdict(dict)
    checked = names_checked(result.checks)
    for stage in sorted(stages, key=lambda stage: stage.number):
        for subject, values in subjects(result, stage.kind):
            row = None
            if ROWS in values:
                from cvcheck.engine.rows import example_row  # it loads NumPy

                row = example_row(subject, values)
            scope = row or values
            derived = [each for each in stages[stage] if each.name in scope and each.name not in subject.values]
            if derived:
                rewriter = _Rewriter(tracer, joint, scope, inputs.parts)
                if brief:
                    rewriter = _Pruner(
                        rewriter, program, ChainMap(plain[id(subject)], plain[id(inputs)]), checked, bool(row)
                    )
                steps = tuple(map(rewriter.step, derived))
                passages.append(Passage(stage.kind, subject if stage.kind else None, row, steps))
    return passages


def _stages(program: Program, has_companions: bool) -> dict[_Stage, list[Quantity]]:
    """Each derived quantity, in the first stage of its own kind by which all that it needs is known."""
    known_at = {name: 1 if quantity.per else 0 for name, quantity in program.quantities.items()}
    stages: dict[_Stage, list[Quantity]] = {}
    for quantity in program.steps:
        source = quantity.search.rule.require if quantity.search else quantity.formula
        needed = [name for formula in (source, quantity.when) if formula for name in formula.node.names()]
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


def step(quantity: Quantity, program: Program, joint: Values, part: Values) -> Step:
    """The working of one quantity that has been derived."""
    return _Rewriter(Tracer(program.namespace), joint, part, {}).step(quantity)


class _Rewriter:
    """Rewrites formulas for the values of one joint or part. `parts` are the joint's, for a reason to name them."""

    def __init__(self, tracer: Tracer, joint: Values, part: Values, parts: Mapping[str, list[Inputs]]) -> None:
        self._tracer, self._namespace = tracer, tracer.namespace
        self._joint, self._part, self._parts = joint, part, parts

    def step(self, quantity: Quantity) -> Step:
        values = self._part if quantity.per else self._joint
        value = values[quantity.name]
        if quantity.formula is None:
            trials = tuple(each for each in values[TRIALS + quantity.name] if each.check)
            return Step(quantity, _constant(value), _constant(value), value, (), (), (), trials)
        reasons: list[Reason] = []
        keys: list[Node] = []
        symbolic = self._chosen(self._trace(quantity.formula.node), reasons, keys)
        symbolic, reasons, keys = self._pruned(quantity, symbolic, reasons, keys)
        substituted = self._shortened(self._substituted(symbolic), value)
        grounds = self._deciding(self._trace(symbolic)) if isinstance(value, bool) else []
        return Step(quantity, symbolic, substituted, value, tuple(dict.fromkeys(keys)), tuple(reasons), tuple(grounds))

    def _pruned(
        self, quantity: Quantity, symbolic: Node, reasons: list[Reason], keys: list[Node]
    ) -> tuple[Node, list[Reason], list[Node]]:
        return symbolic, reasons, keys

    def _telling(self, how: str, terms: list[float], *, together: bool) -> list[float]:
        return terms

    def _trace(self, node: Node) -> Trace:
        return self._tracer.trace(node, self._joint, self._part)

    def _run(self, node: Node) -> Value:
        value: Value = self._tracer.formula(node).run(self._joint, self._part)
        return value

    def _keys_of(self, lookup: Node) -> list["_Key"]:
        return [_Key(key, self._run(key)) for key in lookup.arguments]

    def _chosen(self, trace: Trace, reasons: list[Reason], keys: list[Node]) -> Node:
        """The case that applied. Adds to `reasons` what chose it, and to `keys` where each fell in its table."""
        node = trace.node
        if node.kind == "if":
            condition, case = trace.operands
            reasons += self._deciding(condition)
            return self._chosen(case, reasons, keys)
        if node.kind == "lookup":
            keys += _places(self._namespace.table(node.value), self._keys_of(node))
            return node
        if not trace.operands:
            return node
        return node._replace(arguments=tuple(self._chosen(each, reasons, keys) for each in trace.operands))

    def _deciding(self, trace: Trace) -> list[Reason]:
        """The least that explains how a condition came out."""
        condition, held = trace.node, bool(self._run(trace.node))
        match condition.kind:
            case "and" | "or" if held == (condition.kind == "or"):
                return self._deciding(trace.operands[-1])
            case "and" | "or" | "not" | "if" | "constant":
                return [reason for operand in trace.operands for reason in self._deciding(operand)]
            case "compare" if not held and len(condition.value) > 1:
                pairs = zip(condition.value, pairwise(condition.arguments), strict=True)
                links = tuple(Node("compare", (sign,), pair) for sign, pair in pairs)
                return self._deciding(self._trace(Node("and", None, links)))
            case "over":
                return [Reason(condition, held, trace.gathers, tuple(self._parts_concerned(trace)))]
        return [Reason(condition, held)]

    def _parts_concerned(self, gathering: Trace) -> Iterator[Text]:
        kind = gathering.gathers
        for part, values in zip(self._parts.get(kind, ()), self._joint[PARTS].get(kind, ()), strict=False):
            with suppress(*FAILURES):  # any() and all() may have stopped before a part that lacks the value
                if self._tracer.term(gathering, "any", self._joint, values):
                    yield part.title or part.name

    def _substituted(self, node: Node) -> Node:
        """The formula with values in place of names."""
        if kind := gathered_kind(node, self._namespace):
            return self._gathered(node, kind)
        if node.kind == "lookup":
            return _looked_up(self._namespace.table(node.value), self._keys_of(node))
        if self._namespace.is_date(node):
            return _constant(Day(self._run(node)))
        if node.kind in ("name", "given"):
            return _constant(self._run(node))
        return node._replace(arguments=tuple(map(self._substituted, node.arguments)))

    def _gathered(self, gathering: Node, kind: str) -> Node:
        """sum(x) as x1 + x2, min(x) as min(x1, x2), and so on."""
        formula = self._tracer.formula(gathering.arguments[0])
        if how := self._namespace.together(gathering):
            terms = terms_together(formula.run, kind, self._joint, self._part)
        else:
            how = gathering.value
            terms = gather(how, formula, kind, self._joint)
        terms = self._telling(how, terms, together=gathering.kind != "over")
        if len(terms) < 2:
            return _constant(terms[0] if terms else self._run(gathering))
        operands = tuple(map(_constant, terms))
        return Node(_GATHERED_AS[how], None, operands) if how in _GATHERED_AS else Node("call", how, operands)

    def _shortened(self, exact: Node, value: Value) -> Node:
        """Use as few digits as still give the printed result, so that a calculator agrees with the page."""
        for digits in range(DIGITS, MOST_DIGITS):
            rounded = _rounded(exact, digits)
            try:
                again = self._run(rounded)
            except (*FAILURES, RecursionError):
                continue
            agrees = show(float(again)) == show(value) if type(value) is float else again == value
            if agrees:
                return rounded
        return _rounded(exact, MOST_DIGITS)


class _Pruner(_Rewriter):
    """Leaves out terms of zero and idle factors of 1, and looks through a part's quantities that only rename others.

    `plain` gathers the steps that came to a bare constant or name. A name in `checked` is never looked through.
    """

    def __init__(
        self, whole: _Rewriter, program: Program, plain: ChainMap[str, Node], checked: set[str], is_row: bool
    ) -> None:
        super().__init__(whole._tracer, whole._joint, whole._part, whole._parts)
        self._quantities, self._plain, self._checked, self._is_row = program.quantities, plain, checked, is_row

    def _pruned(
        self, quantity: Quantity, symbolic: Node, reasons: list[Reason], keys: list[Node]
    ) -> tuple[Node, list[Reason], list[Node]]:
        symbolic = self._lean(symbolic)
        if symbolic.kind == "constant" or (symbolic.kind == "name" and quantity.per):
            self._plain[quantity.name] = symbolic
        reasons = [each for each in reasons if not self._restates_a_choice(each.condition)]
        keys = [each for each in keys if self._namespace.per(each) or not self._restates_a_choice(each)]
        return symbolic, [each._replace(condition=self._lean(each.condition)) for each in reasons], keys

    def _restates_a_choice(self, condition: Node) -> bool:
        """Such as which load this is. The heading or the inputs have said so."""
        if condition.kind != "compare" or condition.arguments[0].kind != "name":
            return False
        subject, choice, *_ = condition.arguments
        return (
            choice.kind == "constant" and isinstance(choice.value, str) and not self._quantities[subject.value].formula
        )

    def _substituted(self, node: Node) -> Node:
        numbers = super()._substituted(node)
        is_idle = (node.kind, node.value) == ("call", "abs") and float(self._run(node.arguments[0])) >= 0
        return numbers.arguments[0] if is_idle else numbers

    def _telling(self, how: str, terms: list[float], *, together: bool) -> list[float]:
        telling = [term for term in terms if term != NEUTRAL.get(how)]
        return telling if len(telling) > together else terms  # a lone term would read as the part's own

    def _is_nil(self, term: Node) -> bool:
        """Zero because of something that is absent, and not because two values happen to cancel."""
        leaves = [each for each in term.walk() if each.kind in ("name", "constant")]
        if self._is_row:  # its formulas must serve for the other rows
            leaves = [each for each in leaves if not self._namespace.per(each)]
        return self._run(term) == 0 and any(
            self._plain.get(each.value) == _constant(1.0) or self._tracer.value(each, self._joint, self._part) == 0
            for each in leaves
        )

    def _lean(self, node: Node) -> Node:
        kind, value, arguments = node
        if kind == "name":
            meant = self._plain.get(value, node)
            return meant if meant.kind == "name" and value not in self._checked else node
        if gathered_kind(node, self._namespace):
            return node
        operands = [self._lean(each) for each in arguments]
        is_hypot = kind == "call" and self._namespace.functions.get(value) is HYPOT
        if kind in ("+", "-") or is_hypot:
            telling = [each for each in operands if not self._is_nil(each)]
            if len(telling) == 1 and is_hypot:
                return telling[0] if float(self._run(telling[0])) > 0 else Node("call", "abs", (telling[0],))
            if len(telling) == 1:
                is_subtracted = kind == "-" and telling[0] is not operands[0]
                return Node("negate", None, (telling[0],)) if is_subtracted else telling[0]
            operands = telling or operands
            if len(operands) == 2 and not is_hypot and operands[1] == _constant(0.0):
                return operands[0]
        elif kind == "*":
            for one, other in (operands, operands[::-1]):
                if (self._plain.get(one.value) if one.kind == "name" else one) == _constant(1.0):
                    return other
        elif kind == "call" and value == "sqrt" and operands[0].kind == "**":
            base, exponent = operands[0].arguments
            if exponent == _constant(2.0) and float(self._run(base)) >= 0:
                return base
        return tidied(Node(kind, value, tuple(operands)))


def tidied(node: Node) -> Node:
    """What is left when terms have gone: x for x / 1, x / y for x · (1 / y), and |x| for |−x|."""
    match node:
        case Node("/", _, (top, Node("constant", 1.0, _))):
            return top
        case Node("*", _, (top, Node("/", _, (Node("constant", 1.0, _), bottom)))):
            return Node("/", None, (top, bottom))
        case Node("call", "abs", (Node("constant", 1.0, _) as one,)):
            return one
        case Node("call", "abs", (Node("negate", _, inside),)):
            return node._replace(arguments=inside)
    return node


def _rounded(node: Node, digits: int) -> Node:
    if node.kind == "constant" and type(node.value) is float:
        short = float(f"{node.value:.{TYPED_DIGITS}g}") == node.value
        return node if short else Node("constant", float(f"{node.value:.{digits}g}"))
    return node._replace(arguments=tuple(_rounded(argument, digits) for argument in node.arguments))


# A value from a table, written out so that a person can find it again.


class _Key(NamedTuple):
    """A key as the formula writes it, and its value."""

    node: Node
    value: Value


def _looked_up(table: LookupTable, keys: Sequence[_Key]) -> Node:
    """The entry or, between two points, y1 + (y2 - y1) * (x - x1) / (x2 - x1) in numbers."""
    key, *further = keys
    rows = table.rows_used(key.value)
    values = [
        _looked_up(row.value, further) if isinstance(row.value, LookupTable) else _constant(row.value) for row in rows
    ]
    if len(rows) == 1:
        return values[0]
    (start, end), (below, above) = values, (_constant(row.point) for row in rows)
    share = Node("/", None, (_minus(_constant(float(key.value)), below), _minus(above, below)))
    return Node("+", None, (start, Node("*", None, (_minus(end, start), share))))


def _places(table: LookupTable, keys: Sequence[_Key]) -> Iterator[Node]:
    """Where each key falls in the table, as a condition: kind = static, or 40 ≤ T = 55 < 80."""
    key, *further = keys
    mode, around = table.axes[0].mode, table.rows_around(key.value)
    if len(around) == 1:
        (row,) = around
        yield Node("compare", ("==",), (key.node, _constant(row.label if mode is Mode.TEXT else row.point)))
    else:
        (below, above), (lower, upper) = around, _BETWEEN[mode]
        value = _constant(float(f"{float(key.value):.{TYPED_DIGITS}g}"))
        yield Node("compare", (lower, "==", upper), (_constant(below.point), key.node, value, _constant(above.point)))
    for row in table.rows_used(key.value):
        if isinstance(row.value, LookupTable):
            yield from _places(row.value, further)


def _constant(value: Value) -> Node:
    return Node("constant", value)


def _minus(left: Node, right: Node) -> Node:
    return Node("-", None, (left, right))


# A joint's working as a report prints it, without steps that tell a reader nothing.


def abridged(result: JointResult, *, brief: bool = False, known: Collection[str] = ()) -> list[Passage]:
    """The steps of all but the `known` quantities, in as few passages as let each value come before its first use.

    The joint and each of its parts have a first passage, which may have no steps.
    `brief` also leaves out zeros, renamings, and what only the cases that were not taken would need.
    """
    passages = working(result, brief=brief)
    wanted = _wanted([step for passage in passages for step in passage.steps], result, known, brief=brief)
    steps = [(each, _simplified(step)) for each in passages for step in each.steps if step.quantity.name in wanted]
    if brief:
        steps = _without_idle_steps(steps, result)
    return _in_order(passages, [(each, step) for each, step in steps if step.quantity.name not in known], result)


def _in_order(passages: list[Passage], steps: list[tuple[Passage, Step]], result: JointResult) -> list[Passage]:
    """As `_stages`, by what the printed steps read. What no part waits for comes before the parts, or last of all."""
    program, inputs = result.program, result.joint.inputs
    awaited: set[str] = set()
    for passage, step in reversed(steps):
        if passage.part or step.quantity.name in awaited:
            awaited |= names_read(step)
    subjects_of = {id(each.part): each for each in (Passage("", None, None, ()), *passages)}
    staged = {(int(bool(each.part)), key): list[Step]() for key, each in subjects_of.items()}
    known_at: dict[str, dict[int, int]] = defaultdict(dict)
    for passage, step in steps:
        own, name = id(passage.part), step.quantity.name
        gathered = {
            name
            for node in _gatherings(step, program)
            if node.kind == "over" or (passage.part and passage.part.companions)
            for name in node.names()
        }
        numbers = [known_at[each].get(own, known_at[each].get(id(None), 0)) for each in names_read(step)]
        numbers += [number + bool(passage.part) for each in gathered for number in known_at[each].values()]
        number = max([2 if gathered and passage.part else 0, *numbers])
        if not passage.part and (number or step.trials) and name not in awaited:
            number = 2 * len(steps)
        elif step.trials:
            number = max(each for each, _ in staged)
        known_at[name][own] = number = number + (number % 2 != bool(passage.part))
        staged.setdefault((number, own), []).append(step)
    kinds = sorted(inputs.parts, key=lambda kind: kind == "load")  # the evidence comes before what is asked of it
    places = {id(part): place for place, part in enumerate(chain([None], *(inputs.parts[kind] for kind in kinds)))}
    keys = sorted(staged, key=lambda key: (key[0], places[key[1]]))
    return [subjects_of[own]._replace(steps=tuple(staged[number, own]), stage=number) for number, own in keys]


def _gatherings(step: Step, program: Program) -> list[Node]:
    nodes = (node for each in (step.symbolic, *(reason.condition for reason in step.reasons)) for node in each.walk())
    return [node for node in nodes if gathered_kind(node, program.namespace)]


def _without_idle_steps(steps: list[tuple[Passage, Step]], result: JointResult) -> list[tuple[Passage, Step]]:
    """A zero or a renaming that one part needs may tell nothing about another, nor does a condition that zeros deny."""
    checked, kept = names_checked(result.checks), []
    gatherings = [node for _, step in steps for node in _gatherings(step, result.program)]
    gathered = {name for node in gatherings for name in node.names()}
    ranked = {name for node in gatherings if "min" in node.value or node.value == "max" for name in node.names()}
    zeros = {(id(passage.part), step.quantity.name) for passage, step in steps if _is_zero(step)}
    needed: set[tuple[int, str]] = set()
    for passage, step in reversed(steps):
        name, read = step.quantity.name, {(id(passage.part), each) for each in names_read(step)}
        if _is_zero(step):
            is_idle = name not in (gathered if step.reasons else ranked)
        else:
            is_idle = (_is_trivial(step) and name not in gathered) or (step.value is False and set() < read <= zeros)
        if not (passage.part and is_idle) or name in checked or (id(passage.part), name) in needed:
            kept.append((passage, step))
            needed |= read
    return kept[::-1]


def _is_zero(step: Step) -> bool:
    return type(step.value) is float and step.value == 0


def names_read(step: Step) -> set[str]:
    """The names in a step as it is printed."""
    nodes = [step.symbolic, *step.keys, *(reason.condition for reason in step.reasons)]
    return {name for node in nodes for name in node.values_read()}


def names_checked(checks: Iterable[Check]) -> set[str]:
    """The names in the requirements of some checks."""
    requirements = {check.rule: check.definition.require for check in checks}
    return {name for formula in requirements.values() if formula for name in formula.node.values_read()}


def names_used(program: Program) -> set[str]:
    """The names that any rule or quantity reads. The other quantities are results in their own right."""
    formulas = [formula for each in program.rules for formula in (each.require, each.when)]
    formulas += [formula for each in program.derived for formula in (each.formula, each.when)]
    return {name for formula in formulas if formula for name in formula.node.values_read()}


def _wanted(steps: list[Step], result: JointResult, known: Collection[str], *, brief: bool) -> set[str]:
    """What is checked, what is a result in its own right, and all that those rest on."""
    reads: dict[str, set[str]] = {}
    for step in steps:
        reads.setdefault(step.quantity.name, set()).update(names_read(step))
    if any(check.definition.python for check in result.checks):
        return set(reads)  # there is no telling what such a check reads
    # A step that only repeats a value has passed over the other ways to it, and their terms are no results either.
    passed_over = {step.quantity.name: step.quantity.formula for step in steps if _is_trivial(step)}.values()
    intermediate = set(chain(*reads.values(), *(formula.node.values_read() for formula in passed_over if formula)))
    telling = {step.quantity.name for step in steps if not _is_trivial(step)}
    results = telling - intermediate - _needless_sizing(result)
    if brief:
        results &= {
            step.quantity.name for step in steps if not (_is_zero(step) or set() < names_read(step) <= set(known))
        }
        asked = [check.definition.when for check in result.checks]
        results -= names_used(result.program) - {
            name for formula in asked if formula for name in formula.node.values_read()
        }
    compared = [names_checked([check]) for check in result.checks if check.definition.capacity]
    # A margin, such as a utilisation, sets two values of one capacity check against each other.
    margins = {name for name in telling if len(reads[name]) == 2 and any(reads[name] <= each for each in compared)}
    if brief:  # a condition that all the parts settle together says why a step is taken at all
        gathered = {step.quantity.name for step in steps if step.symbolic.kind == "over" and step.grounds}
        for when, name in ((step.quantity.when, step.quantity.name) for step in steps):
            reads[name] |= gathered.intersection(when.node.values_read() if when else ())
    sought = (names_checked(result.checks) | margins | results | _quoted(result)) & reads.keys()
    return result.program.needs(sought, lambda quantity: reads.get(quantity.name, ()))


def _quoted(result: JointResult) -> set[str]:
    """What the table of inputs says is derived, and what the remedies of unmet checks may quote."""
    inputs = result.joint.inputs
    measured = {name for each in (inputs, *chain(*inputs.parts.values())) for name in each.measured}
    return measured | _in_remedies(check for check in result.checks if check.status != "pass")


def _in_remedies(checks: Iterable[Check]) -> set[str]:
    gaps = [gap for check in checks for remedy in check.definition.remedies for gap in remedy.gaps.values()]
    return {name for gap in gaps for name in gap.node.values_read()}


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
