"""The working of a joint: each derived quantity as formula, numbers and result, for a person to redo."""

from collections.abc import Iterator
from typing import Any, NamedTuple

from cvcheck.base.digits import DIGITS, show
from cvcheck.formulas.compiled import Formula, gather
from cvcheck.formulas.runtime import FAILURES, PARTS, ROWS, Values
from cvcheck.formulas.syntax import Node
from cvcheck.model.joints import Inputs
from cvcheck.model.results import JointResult
from cvcheck.model.rules import Program, Quantity

_TYPED_DIGITS = 8


class Step(NamedTuple):
    """One line of a calculation. Of a formula with cases, only the case that applies is left.

    `cases` has each condition that chose it, with whether it held, and `keys` each key of a table looked up.
    """

    quantity: Quantity
    symbolic: Node
    substituted: Node
    value: Any
    cases: tuple[tuple[Node, bool], ...]
    keys: tuple[tuple[Node, str], ...]


class Passage(NamedTuple):
    """Steps for the joint (`part` is None) or for one part. `row` has the values of the row worked through."""

    kind: str
    part: Inputs | None
    row: Values | None
    steps: tuple[Step, ...]


def working(result: JointResult) -> list[Passage]:
    """The steps, grouped so that none uses a value that comes later."""
    program, joint, inputs = result.program, result.scope, result.joint.inputs
    passages = []
    for (_, kind), quantities in sorted(_stages(program).items(), key=lambda item: item[0][0]):
        pairs = zip(inputs.parts.get(kind, ()), joint[PARTS].get(kind, ()), strict=True) if kind else [(inputs, joint)]
        for part, values in pairs:
            row = _focus(part, values) if ROWS in values else None
            scope = row or values
            derived = [each for each in quantities if each.name in scope and each.name not in part.values]
            if steps := tuple(step(each, program, joint, scope) for each in derived):
                passages.append(Passage(kind, part if kind else None, row, steps))
    return passages


def _stages(program: Program) -> dict[tuple[int, str], list[Quantity]]:
    """Even stages are for the joint, and odd ones for its parts."""
    stage: dict[str, int] = {}
    stages: dict[tuple[int, str], list[Quantity]] = {}
    for quantity in program.derived:
        needed = [name for formula in (quantity.formula, quantity.when) if formula for name in formula.node.names()]
        latest = max((stage.get(name, int(bool(program.quantities[name].per))) for name in needed), default=0)
        stage[quantity.name] = latest + (latest % 2 != bool(quantity.per))
        stages.setdefault((stage[quantity.name], quantity.per), []).append(quantity)
    return stages


def _focus(part: Inputs, values: Values) -> Values:
    import numpy as np

    from cvcheck.formulas.arrays import one_row

    columns = (np.nan_to_num(values[name]) for name in part.focus if name in values)
    return one_row(values, next((int(np.argmax(column)) for column in columns if column.any()), 0))


def step(quantity: Quantity, program: Program, joint: Values, part: Values) -> Step:
    """The working of a quantity that has been derived."""
    assert quantity.formula is not None
    namespace = program.namespace
    cases: list[tuple[Node, bool]] = []
    keys: list[tuple[Node, str]] = []

    def run(node: Node) -> Any:
        return Formula(node, namespace).run(joint, part)

    def choose(node: Node) -> Node:
        if node.kind == "if":
            cases.append((node.arguments[0], holds := run(node.arguments[0])))
            return choose(node.arguments[1 if holds else 2])
        if node.kind == "lookup":
            keys.append((node.arguments[0], run(node.arguments[0])))
        if node.kind in ("over", "lookup"):
            return node
        if node.kind in ("and", "or"):  # what follows the deciding operand was not evaluated, and may not exist
            return node._replace(arguments=tuple(map(choose, evaluated(node))))
        return node._replace(arguments=tuple(map(choose, node.arguments)))

    def evaluated(node: Node) -> Iterator[Node]:
        for operand in node.arguments:
            yield operand
            if run(operand) == (node.kind == "or"):
                return

    def substitute(node: Node) -> Node:
        if node.kind == "over":
            each = node.arguments[0]
            terms = gather(node.value, Formula(each, namespace), namespace.per(each), joint) or [run(node)]
            operands = tuple(Node("constant", term) for term in terms)
            if len(operands) == 1:
                return operands[0]
            joined = {"sum": "+", "any": "or", "all": "and"}.get(node.value)
            return Node(joined, None, operands) if joined else Node("call", node.value, operands)
        if node.kind in ("name", "lookup", "given"):
            return Node("constant", run(node))
        return node._replace(arguments=tuple(map(substitute, node.arguments)))

    symbolic = choose(quantity.formula.node)
    value, exact = (part if quantity.per else joint)[quantity.name], substitute(symbolic)
    # Use as few digits as still give the printed result, so that a calculator agrees with the page.
    for digits in range(DIGITS, 16):
        rounded = _rounded(exact, digits)
        try:
            again = run(rounded)
        except (*FAILURES, RecursionError):
            continue
        if show(again) == show(value) if type(value) is float else again == value:
            break
    return Step(quantity, symbolic, rounded, value, tuple(cases), tuple(dict.fromkeys(keys)))


def _rounded(node: Node, digits: int) -> Node:
    if node.kind == "constant" and type(node.value) is float:
        short = float(f"{node.value:.{_TYPED_DIGITS}g}") == node.value
        return node if short else Node("constant", float(f"{node.value:.{digits}g}"))
    return node._replace(arguments=tuple(_rounded(argument, digits) for argument in node.arguments))
