"""A checked formula as a spreadsheet formula, in English with commas, as a workbook file holds it.

Whatever depends only on which inputs exist is settled here. Whatever depends on a value stays in the formula.
"""

from collections.abc import Callable, Iterable, Sequence
from itertools import pairwise
from typing import Protocol

from cvcheck.base.display import TOLERANCE
from cvcheck.formulas.excel_code import (
    FALSE,
    INFINITY,
    NO_VALUE,
    TRUE,
    Binding,
    Code,
    UntranslatableError,
    arithmetic,
    choose,
    compare,
    day_serial,
    finite,
    is_infinite,
    made_of,
    negation,
    number_code,
    number_text,
    quoted,
)
from cvcheck.formulas.functions import RUN_DAY, STANDARD, Day, LookupTable, Mode, matching, same_text
from cvcheck.formulas.namespace import Namespace
from cvcheck.formulas.syntax import Node

MOST_ARGUMENTS = 250
_LONGEST_CHAIN = 8
_FUNCTIONS = {  # all are in Excel 2007, so none needs the prefix _xlfn
    "min": "MIN({})",
    "max": "MAX({})",
    "abs": "ABS({})",
    "sqrt": "SQRT({})",
    "log10": "LOG10({})",
    "ln": "LN({})",
    "exp": "EXP({})",
    "normal_cdf": "NORMSDIST({})",
    "normal_quantile": "NORMSINV({})",
    "hypot": "SQRT(SUMSQ({}))",
    "tanh": "TANH({})",
    "pi": "PI({})",
}
_CARRY_INFINITY = ("min", "max", "abs")
_GROW_WITHOUT_END = ("sqrt", "log10", "ln")


class Cells(Protocol):
    """Where the values of one row's formulas are. Any method may raise `UntranslatableError`."""

    today: str

    def read(self, name: str) -> Code: ...

    def given(self, name: str) -> Code: ...

    def entry(self, table: str, labels: tuple[str, ...]) -> Code: ...

    def gather(self, how: str, term: Node, *, together: bool) -> Code: ...

    def spell(self, text: str) -> str:
        """A choice as a cell shows it."""


class Translator:
    """Call it with a tree. Raises `UntranslatableError`."""

    def __init__(self, namespace: Namespace, cells: Cells) -> None:
        self._namespace, self._cells = namespace, cells

    def __call__(self, node: Node) -> Code:
        kind, value, arguments = node
        if how := self._namespace.together(node):
            return self._cells.gather(how, arguments[0], together=True)
        match kind:
            case "constant":
                return self._constant(value)
            case "name":
                return self._cells.read(value)
            case "given":
                return self._cells.given(value)
            case "over":
                return self._cells.gather(value, arguments[0], together=False)
            case "lookup":
                return self._look_up(self._namespace.table(value), value, (), [self(each) for each in arguments])
            case "negate":
                operand = self(arguments[0])
                return operand._replace(text=f"-{operand.within(Binding.ATOM)}", binding=Binding.LOOSE)
            case "not":
                return negation(self(arguments[0]))
            case "and" | "or":
                return _connect(map(self, arguments), decisive=kind == "or")
            case "if":
                condition, then, otherwise = arguments
                test = self(condition)
                if test.known is not None:  # the other branch may name what does not exist
                    return self(then if test.known else otherwise)
                return choose(test, self(then), self(otherwise))
            case "compare":
                return self._compare(node)
            case "call":
                return self._call(value, [self(each) for each in arguments])
        left, right = arguments
        return arithmetic(self(left), kind, self(right))

    def _constant(self, value: float | bool | str) -> Code:
        if isinstance(value, bool):
            return TRUE if value else FALSE
        if isinstance(value, Day):
            return number_code(day_serial(self._cells.today if value is RUN_DAY else value))
        if isinstance(value, str):
            return Code(quoted(self._cells.spell(value)), known=value, options=(value,))
        return number_code(value)

    def _call(self, name: str, arguments: list[Code]) -> Code:
        if self._namespace.functions[name] not in STANDARD or len(arguments) > MOST_ARGUMENTS:
            raise UntranslatableError
        can_be_infinite = any(each.can_be_infinite for each in arguments)
        text = _FUNCTIONS[name].format(",".join(each.text for each in arguments))
        if name in _CARRY_INFINITY:
            return made_of(text, arguments)._replace(can_be_infinite=can_be_infinite)
        if can_be_infinite and name in _GROW_WITHOUT_END:
            limit = number_text(INFINITY)
            text = f"IF(AND({is_infinite(arguments[0])},{arguments[0].within(Binding.SUM)}>0),{limit},{text})"
            return Code(text, can_fail=True, can_be_infinite=True)
        return Code(_FUNCTIONS[name].format(",".join(finite(each).text for each in arguments)), can_fail=True)

    def _compare(self, node: Node) -> Code:
        namespace, first = self._namespace, node.arguments[0]
        tests = []
        for relation, (left, right) in zip(node.value, pairwise(map(self, node.arguments)), strict=True):
            if namespace.is_numeric(first) or namespace.is_date(first):
                tests.append(compare(left, relation, right))
                continue
            if namespace.is_text(first):
                same = self._same_text(left, right, str.__eq__ if namespace.spelling_counts(node) else same_text)
            else:
                same = choose(left, right, negation(right))
            tests.append(same if relation == "==" else negation(same))
        if len(tests) == 1:
            return tests[0]
        return made_of(f"AND({','.join(each.text for each in tests)})", tests)  # the engine reads every side too

    def _same_text(self, left: Code, right: Code, alike: Callable[[str, str], bool]) -> Code:
        """Which texts are alike is settled here, so a spreadsheet's own view of case and width plays no part."""
        pairs = [(one, other) for one in left.options for other in right.options if alike(one, other)]
        if len(pairs) > MOST_ARGUMENTS:
            raise UntranslatableError
        tests = [choose(self._is(left, one), self._is(right, other), FALSE) for one, other in pairs]
        same = _connect(tests, decisive=True)
        for side in (left, right):
            if side.can_fail:
                same = Code(f"IF(ISERROR({side.text}),NA(),{same.text})", can_fail=True)
        return same

    def _is(self, text: Code, option: str) -> Code:
        if text.known is not None:
            return TRUE if text.known == option else FALSE
        return made_of(f"EXACT({text.text},{quoted(self._cells.spell(option))})", [text])

    def _look_up(self, table: LookupTable, name: str, labels: tuple[str, ...], keys: Sequence[Code]) -> Code:
        key, *further = keys
        values = {
            row.label: self._look_up(row.value, name, (*labels, row.label), further)
            if isinstance(row.value, LookupTable)
            else self._cells.entry(name, (*labels, row.label))
            for row in table.rows
        }
        if table.axes[0].mode is Mode.TEXT:
            return self._by_text(key, values)
        return _by_number(table, key, list(values.values()))

    def _by_text(self, key: Code, values: dict[str, Code]) -> Code:
        found = {option: values[label] for option in key.options if (label := matching(option, values)) is not None}
        if len(found) > MOST_ARGUMENTS:
            raise UntranslatableError
        if len(found) > _LONGEST_CHAIN:
            position = "+".join(f"{place}*{self._is(key, option).text}" for place, option in enumerate(found, 1))
            return Code(f"CHOOSE({position},{','.join(each.text for each in found.values())})", can_fail=True)
        result = NO_VALUE
        for option, value in reversed(found.items()):
            result = choose(self._is(key, option), value, result)
        return result


def _connect(conditions: Iterable[Code], *, decisive: bool) -> Code:
    """'or' if true is decisive, and else 'and'. AND and OR evaluate all their arguments, so IF stands in for them."""
    decided, undecided = (TRUE, FALSE) if decisive else (FALSE, TRUE)
    open_ones, result = [], undecided
    for condition in conditions:
        if condition.known is decisive:
            result = decided
            break
        if condition.known is None:
            open_ones.append(condition)
    if result is undecided and 1 < len(open_ones) <= MOST_ARGUMENTS and not any(each.can_fail for each in open_ones):
        return Code(f"{'OR' if decisive else 'AND'}({','.join(each.text for each in open_ones)})")
    for condition in reversed(open_ones):
        result = choose(condition, TRUE, result) if decisive else choose(condition, result, FALSE)
    return result


def _by_number(table: LookupTable, key: Code, values: list[Code]) -> Code:
    """Position 1 is at the first key, 2 is between it and the next, and so on. Outside them CHOOSE is an error."""
    if 2 * len(values) > MOST_ARGUMENTS:
        raise UntranslatableError
    points = [number_code(row.point) for row in table.rows]
    listed = Code("{" + ",".join(point.text for point in points) + "}")
    slack = f"{number_text(TOLERANCE)}*ABS({listed.text})"
    beyond = f"{key.within(Binding.SUM)}-{listed.text}"
    position = f"SUMPRODUCT(({beyond}>=-{slack})+({beyond}>{slack}))"
    choices = [values[0]]
    for (below, above), (start, end) in zip(pairwise(points), pairwise(values), strict=True):
        match table.axes[0].mode:
            case Mode.STEPS_FROM:
                between = start
            case Mode.STEPS_UP_TO:
                between = end
            case _:
                rise = arithmetic(arithmetic(end, "-", start), "*", arithmetic(key, "-", below))
                between = arithmetic(start, "+", arithmetic(rise, "/", arithmetic(above, "-", below)))
        choices += [between, end]
    text = f"CHOOSE({position},{','.join(each.text for each in choices)})"
    return Code(text, can_fail=True, can_be_infinite=any(each.can_be_infinite for each in values))
