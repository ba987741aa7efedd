"""A checked formula as a Python function of the joint's values and one part's values."""

import math
import operator
from collections.abc import Callable, Iterable, Iterator, Mapping
from functools import partial
from typing import Any

from cvcheck.base.problems import fault
from cvcheck.formulas.functions import RELATIONS, RUN_DAY, STANDARD, FormulaError, day_number, number, same_text
from cvcheck.formulas.namespace import Namespace
from cvcheck.formulas.runtime import PARTS, ROWS, Values, call_plugin, combine_together, run_day
from cvcheck.formulas.syntax import Node

Run = Callable[[Values, Values], Any]
_OF_NUMBERS: dict[str, Callable[[Iterable[float]], float]] = {"sum": math.fsum, "min": min, "max": max}


class Formula:
    """A formula that is compiled when it is first used."""

    __slots__ = ("namespace", "node", "run")

    def __init__(self, node: Node, namespace: Namespace) -> None:
        self.node = node
        self.namespace = namespace
        self.run: Run = self._compile_and_run

    def _compile_and_run(self, joint: Values, part: Values) -> Any:
        self.run = _compile(self.node, self.namespace)
        return self.run(joint, part)

    def is_false_without(self, absent: Callable[[str], bool]) -> bool:
        """Whether this condition is false, with no error on the way, because the names that it asks for are absent."""

        def is_false(node: Node) -> bool:
            match node.kind:
                case "given":
                    return self.namespace.names[node.value].constant is None and absent(node.value)
                case "or":
                    return all(map(is_false, node.arguments))
                case "and":  # any other operand might have no result, and that must be reported
                    return any(map(is_false, _through_first(node.arguments, lambda each: each.kind != "given")))
            return node.kind == "over" and node.value == "any" and is_false(node.arguments[0])

        return is_false(self.node)


def _through_first(nodes: Iterable[Node], is_last: Callable[[Node], bool]) -> Iterator[Node]:
    for node in nodes:
        yield node
        if is_last(node):
            return


def gather(how: str, formula: Formula, per: str, joint: Values) -> list[Any]:
    """One value for each part: the formula's, or the sum (least, and so on) over the part's rows."""
    values = []
    for part in joint[PARTS].get(per, ()):
        if ROWS in part:
            from cvcheck.formulas.arrays import evaluate_rows

            values.append(getattr(evaluate_rows(formula, joint, part), how)().item())
        else:
            values.append(formula.run(joint, part))
    return values


def _combine(how: str, formula: Formula, per: str, joint: Values) -> Any:
    values = gather(how, formula, per, joint)
    if how in ("any", "all"):
        return any(values) if how == "any" else all(values)
    if not values and how != "sum":
        raise FormulaError(fault("formula.no-parts", function=how, part=per))
    return _OF_NUMBERS[how](map(number, values))


def _as_one_test(tests: list[Callable[[Any, Any], bool]]) -> Callable[..., bool]:
    """A test of all the operands of a comparison, such as `a < b <= c`."""
    match tests:
        case [only]:
            return only
        case [first, second]:
            return lambda low, middle, high: first(low, middle) and second(middle, high)
    return partial(_chain, tests)


def _chain(tests: list[Callable[[Any, Any], bool]], *operands: Any) -> bool:
    return all(test(left, right) for test, left, right in zip(tests, operands, operands[1:], strict=False))


def _tests(comparison: Node, namespace: Namespace) -> Mapping[str, Callable[[Any, Any], bool]]:
    first = comparison.arguments[0]
    if namespace.is_numeric(first) or namespace.is_date(first):
        return RELATIONS
    if namespace.is_text(first) and not namespace.spelling_counts(comparison):
        return {"==": same_text, "!=": lambda left, right: not same_text(left, right)}
    return {"==": operator.eq, "!=": operator.ne}


def _compile(node: Node, namespace: Namespace) -> Run:
    # The source below holds only operators from the checked tree, quoted names, and references to `bound`.
    bound: dict[str, Any] = {"__builtins__": {}}

    def bind(value: Any) -> str:
        bound[name := f"_{len(bound)}"] = value
        return name

    def write(node: Node) -> str:
        kind, value, arguments = node
        if kind == "constant":
            return f"{bind(run_day)}(joint)" if value is RUN_DAY else bind(value)
        if kind in ("name", "given"):
            meaning = namespace.names[value]
            if meaning.constant is not None:
                return bind(meaning.constant if kind == "name" else True)
            holder = "part" if meaning.per else "joint"
            return f"{holder}[{value!r}]" if kind == "name" else f"({value!r} in {holder})"
        if kind == "over":
            each = Formula(arguments[0], namespace)
            return f"{bind(partial(_combine, value, each, namespace.per(each.node)))}(joint)"
        if how := namespace.together(node):
            term, per = _compile(arguments[0], namespace), namespace.per(node)
            return f"{bind(partial(combine_together, how, term, per))}(joint, part)"
        written = [write(argument) for argument in arguments]
        if kind in ("-", "compare") and namespace.is_date(arguments[0]):
            written = [f"{bind(day_number)}({each})" for each in written]
        match kind:
            case "lookup":
                return f"{bind(namespace.table(value).look_up)}({', '.join(written)})"
            case "negate" | "not":
                return f"({'-' if kind == 'negate' else 'not '}{written[0]})"
            case "**":  # math.pow refuses what ** would make complex
                return f"{bind(math.pow)}({written[0]}, {written[1]})"
            case "if":
                return f"({written[1]} if {written[0]} else {written[2]})"
            case "call":
                function = namespace.functions[value]
                call = function.call if function in STANDARD else partial(call_plugin, function)
                return f"{bind(call)}({', '.join(written)})"
            case "compare":
                tests = _tests(node, namespace)
                return f"{bind(_as_one_test([tests[each] for each in value]))}({', '.join(written)})"
        return f"({f' {kind} '.join(written)})"

    run: Run = eval(f"lambda joint, part: {write(node)}", bound)
    return run
