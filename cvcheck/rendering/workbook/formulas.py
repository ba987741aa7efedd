"""A checked formula as a spreadsheet formula, in English with commas, as a workbook file holds it.

Whatever depends only on which inputs exist is settled here. Whatever depends on a value stays in the formula.
"""

import re
from collections.abc import Callable, Iterable, Sequence
from datetime import date
from enum import IntEnum
from itertools import pairwise
from typing import NamedTuple, Protocol

from cvcheck.base.display import TOLERANCE, visible
from cvcheck.formulas.functions import RUN_DAY, STANDARD, Day, LookupTable, Mode, matching, same_text
from cvcheck.formulas.namespace import Namespace
from cvcheck.formulas.syntax import Node

INFINITY = 1e303
"""A spreadsheet has no infinity. This is above any constant of a formula, and many of it can still be added."""
ABSENT = "–"
"""What a cell shows for a quantity that does not exist, or a rule that does not apply."""
_LONGEST_LITERAL = 120  # Excel allows 255 UTF-16 units
_DAY_ZERO, _FIRST_TRUE_DAY = date(1899, 12, 30), date(1900, 3, 1)
LONGEST_FORMULA, _DEEPEST_FORMULA, _MOST_ARGUMENTS = 8000, 60, 250  # Excel allows 8,192, 64 and 255
_BATCH = 100  # so many ranges on another sheet fit in a formula
_TOKEN = re.compile(r"""((?:"[^"]*")+|'[^']*'![$\w:]+|[A-Z0-9]*\(|\))""")
_ONE_VALUE = re.compile(r"""(?s).+\)|".*|'[^:]*""")
_LONGEST_CHAIN = 8
_FUNCTIONS = {  # all are in Excel 2007, so none needs the prefix _xlfn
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


class UntranslatableError(Exception):
    """No cell can compute this."""


# Pieces of a spreadsheet formula, and arithmetic on them that gives what Python's does.


class Binding(IntEnum):
    """How tightly a piece holds together. A minus sign counts as loose, since Excel reads -2^2 as 4."""

    LOOSE = 0
    SUM = 1
    PRODUCT = 2
    POWER = 3
    ATOM = 4


class Code(NamedTuple):
    """A formula without its '='. `known` is its value, for a condition or text that no edit can change."""

    text: str
    binding: Binding = Binding.ATOM
    known: bool | str | None = None
    can_fail: bool = False
    can_be_infinite: bool = False
    options: tuple[str, ...] = ()
    """Each value that a text can have."""

    def within(self, binding: Binding) -> str:
        return self.text if self.binding >= binding else f"({self.text})"


TRUE, FALSE = Code("TRUE", known=True), Code("FALSE", known=False)
NO_VALUE = Code("NA()", can_fail=True)


def held(value: float) -> float:
    """A number as a cell holds it."""
    return max(-INFINITY, min(INFINITY, value))


def number_text(value: float) -> str:
    return repr(float(held(value))).upper().removesuffix(".0")


def number_code(value: float) -> Code:
    binding = Binding.LOOSE if value < 0 else Binding.ATOM
    return Code(number_text(value), binding, can_be_infinite=abs(value) >= INFINITY)


def quoted(text: str) -> str:
    shown = visible(text)
    pieces = [shown[start : start + _LONGEST_LITERAL] for start in range(0, len(shown) or 1, _LONGEST_LITERAL)]
    return "&".join('"' + piece.replace('"', '""') + '"' for piece in pieces)


def of_all(function: str, arguments: Sequence[str]) -> str:
    """A call of a function such as AND, SUM or MAX, on any number of arguments."""
    if len(arguments) <= _BATCH:
        return f"{function}({','.join(arguments)})"
    starts = range(0, len(arguments), _BATCH)
    return of_all(function, [of_all(function, arguments[start : start + _BATCH]) for start in starts])


def split(formula: str, helper: Callable[[str], str]) -> str:
    """The formula within Excel's limits. `helper` puts a piece of it in a cell of its own, and gives the address."""
    if len(formula) <= LONGEST_FORMULA and formula.count("(") <= _DEEPEST_FORMULA:
        return formula
    unclosed: list[list[str]] = [[]]
    depths = [0]
    for token in _TOKEN.split(f"({formula})"):
        if token.endswith("("):
            unclosed.append([])
            depths.append(0)
        unclosed[-1].append(token)
        if token == ")":
            text, depth = _shortened(unclosed.pop(), helper), depths.pop() + 1
            if depth >= _DEEPEST_FORMULA and len(unclosed) > 1:
                text, depth = helper(text), 0
            unclosed[-1].append(text)
            depths[-1] = max(depths[-1], depth)
    return "".join(unclosed[0])[1:-1]


def _shortened(pieces: list[str], helper: Callable[[str], str]) -> str:
    """The longest go first. A range or an operator cannot stand in a cell."""
    if (excess := sum(map(len, pieces)) - LONGEST_FORMULA) > 0:
        for index, piece in sorted(enumerate(pieces), key=lambda each: -len(each[1])):
            if excess > 0 and _ONE_VALUE.fullmatch(piece):
                pieces[index] = helper(piece)
                excess -= len(piece) - len(pieces[index])
    return "".join(pieces)


def day_serial(day: str) -> int:
    """A date as a spreadsheet counts it. Excel and LibreOffice disagree before March 1900."""
    try:
        parsed = date.fromisoformat(day)
    except ValueError:
        raise UntranslatableError from None
    if parsed < _FIRST_TRUE_DAY:
        raise UntranslatableError
    return (parsed - _DAY_ZERO).days


def _made_of(text: str, parts: Iterable[Code], binding: Binding = Binding.ATOM) -> Code:
    return Code(text, binding, can_fail=any(part.can_fail for part in parts))


def is_infinite(code: Code) -> str:
    return f"ABS({code.text})>={number_text(INFINITY)}"


def finite(code: Code) -> Code:
    """The same, but an error where it is infinite."""
    return Code(f"IF({is_infinite(code)},NA(),{code.text})", can_fail=True) if code.can_be_infinite else code


def choose(condition: Code, then: Code, otherwise: Code) -> Code:
    if condition.known is not None:
        return then if condition.known else otherwise
    if then.known is not None and then == otherwise and not condition.can_fail:
        return then
    if (then, otherwise) == (TRUE, FALSE):
        return condition
    return _made_of(f"IF({condition.text},{then.text},{otherwise.text})", (condition, then, otherwise))._replace(
        can_be_infinite=then.can_be_infinite or otherwise.can_be_infinite,
        options=tuple(dict.fromkeys(then.options + otherwise.options)),
    )


def _negation(condition: Code) -> Code:
    if condition.known is not None:
        return FALSE if condition.known else TRUE
    return _made_of(f"NOT({condition.text})", [condition])


def compare(left: Code, relation: str, right: Code) -> Code:
    """Two numbers, which count as equal within the engine's tolerance."""
    if "0" in (left.text, right.text):  # only zero is within a relative tolerance of zero
        sign = {"==": "=", "!=": "<>"}.get(relation, relation)
        text = f"{left.within(Binding.SUM)}{sign}{right.within(Binding.SUM)}"
        return _made_of(text, (left, right), Binding.LOOSE)
    gap = f"{left.within(Binding.SUM)}-{right.within(Binding.PRODUCT)}"
    slack = f"{number_text(TOLERANCE)}*MAX(ABS({left.text}),ABS({right.text}))"
    tests = {
        "<=": f"{gap}<={slack}",
        ">": f"{gap}>{slack}",
        ">=": f"{gap}>=-{slack}",
        "<": f"{gap}<-{slack}",
        "==": f"ABS({gap})<={slack}",
        "!=": f"ABS({gap})>{slack}",
    }
    return _made_of(tests[relation], (left, right), Binding.LOOSE)


def _arithmetic(left: Code, operator: str, right: Code) -> Code:
    if operator == "**":
        text = f"{finite(left).within(Binding.ATOM)}^{finite(right).within(Binding.ATOM)}"
        return Code(text, Binding.POWER, can_fail=True)
    binding = Binding.SUM if operator in "+-" else Binding.PRODUCT
    text = f"{left.within(binding)}{operator}{right.within(Binding(binding + 1))}"
    plain = Code(text, binding, can_fail=operator == "/" or left.can_fail or right.can_fail)
    if not (left.can_be_infinite or right.can_be_infinite):
        return plain
    if left.can_be_infinite and right.can_be_infinite:
        left_is_finite = f"IF({is_infinite(right)},{_by_infinity(left, operator, right)},{plain.text})"
        both = f"IF({is_infinite(right)},{_of_infinities(left, operator, right)},{_of_infinity(left, operator, right)})"
        text = f"IF({is_infinite(left)},{both},{left_is_finite})"
    elif left.can_be_infinite:
        text = f"IF({is_infinite(left)},{_of_infinity(left, operator, right)},{plain.text})"
    else:
        text = f"IF({is_infinite(right)},{_by_infinity(left, operator, right)},{plain.text})"
    return Code(text, can_fail=True, can_be_infinite=operator != "/" or left.can_be_infinite)


def _of_infinity(infinite: Code, operator: str, other: Code) -> str:
    """Dividing by the sign of zero gives an error, where Python gives NaN or an error."""
    if operator in "+-":
        return f"{infinite.within(Binding.SUM)}+0*{other.within(Binding.POWER)}"
    return f"{infinite.within(Binding.PRODUCT)}/SIGN({other.text})"


def _by_infinity(other: Code, operator: str, infinite: Code) -> str:
    if operator == "*":
        return _of_infinity(infinite, operator, other)
    nothing = f"0*{other.within(Binding.POWER)}"
    return nothing if operator == "/" else f"{nothing}{operator}{infinite.within(Binding.PRODUCT)}"


def _of_infinities(left: Code, operator: str, right: Code) -> str:
    if operator == "/":
        return "NA()"
    if operator == "*":
        return _of_infinity(left, operator, right)
    agree = "=" if operator == "+" else "<>"
    return f"IF(SIGN({left.text}){agree}SIGN({right.text}),{left.text},NA())"


# From the tree of a formula to those pieces.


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
                return _negation(self(arguments[0]))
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
        return _arithmetic(self(left), kind, self(right))

    def _constant(self, value: float | bool | str) -> Code:
        if isinstance(value, bool):
            return TRUE if value else FALSE
        if isinstance(value, Day):
            return number_code(day_serial(self._cells.today if value is RUN_DAY else value))
        if isinstance(value, str):
            return Code(quoted(self._cells.spell(value)), known=value, options=(value,))
        return number_code(value)

    def _call(self, name: str, arguments: list[Code]) -> Code:
        if self._namespace.functions[name] not in STANDARD:
            raise UntranslatableError
        can_be_infinite = any(each.can_be_infinite for each in arguments)
        if name in _CARRY_INFINITY:
            text = of_all(name.upper(), [each.text for each in arguments])
            return _made_of(text, arguments)._replace(can_be_infinite=can_be_infinite)
        if len(arguments) > _MOST_ARGUMENTS:
            raise UntranslatableError
        if can_be_infinite and name in _GROW_WITHOUT_END:
            limit, text = number_text(INFINITY), _FUNCTIONS[name].format(arguments[0].text)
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
                same = choose(left, right, _negation(right))
            tests.append(same if relation == "==" else _negation(same))
        if len(tests) == 1:
            return tests[0]
        return _made_of(of_all("AND", [each.text for each in tests]), tests)  # the engine reads every side too

    def _same_text(self, left: Code, right: Code, alike: Callable[[str, str], bool]) -> Code:
        """Which texts are alike is settled here, so a spreadsheet's own view of case and width plays no part."""
        pairs = [(one, other) for one in left.options for other in right.options if alike(one, other)]
        tests = [choose(self._is(left, one), self._is(right, other), FALSE) for one, other in pairs]
        same = _connect(tests, decisive=True)
        for side in (left, right):
            if side.can_fail:
                same = Code(f"IF(ISERROR({side.text}),NA(),{same.text})", can_fail=True)
        return same

    def _is(self, text: Code, option: str) -> Code:
        if text.known is not None:
            return TRUE if text.known == option else FALSE
        return _made_of(f"EXACT({text.text},{quoted(self._cells.spell(option))})", [text])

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
        if len(found) > _MOST_ARGUMENTS:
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
    if result is undecided and len(open_ones) > 1 and not any(each.can_fail for each in open_ones):
        return Code(of_all("OR" if decisive else "AND", [each.text for each in open_ones]))
    for condition in reversed(open_ones):
        result = choose(condition, TRUE, result) if decisive else choose(condition, result, FALSE)
    return result


def _by_number(table: LookupTable, key: Code, values: list[Code]) -> Code:
    """Position 1 is at the first key, 2 is between it and the next, and so on. Outside them CHOOSE is an error."""
    if 2 * len(values) > _MOST_ARGUMENTS:
        raise UntranslatableError
    points = [number_code(row.point) for row in table.rows]
    gaps = [
        (f"{key.within(Binding.SUM)}-({number_text(row.point)})", number_text(TOLERANCE * abs(row.point)))
        for row in table.rows
    ]
    position = "+".join(f"({gap}>=-{slack})+({gap}>{slack})" for gap, slack in gaps)
    choices = [values[0]]
    for (below, above), (start, end) in zip(pairwise(points), pairwise(values), strict=True):
        match table.axes[0].mode:
            case Mode.STEPS_FROM:
                between = start
            case Mode.STEPS_UP_TO:
                between = end
            case _:
                rise = _arithmetic(_arithmetic(end, "-", start), "*", _arithmetic(key, "-", below))
                between = _arithmetic(start, "+", _arithmetic(rise, "/", _arithmetic(above, "-", below)))
        choices += [between, end]
    text = f"CHOOSE({position},{','.join(each.text for each in choices)})"
    return Code(text, can_fail=True, can_be_infinite=any(each.can_be_infinite for each in values))
