"""Formula text to a tree. Only what is listed here gets through, so a formula cannot run code."""

import ast
import math
import re
import warnings
from collections.abc import Collection, Iterator, Mapping
from functools import lru_cache
from typing import Any, NamedTuple

from cvcheck.base import limits
from cvcheck.base.problems import UnreadableError, fault, quote
from cvcheck.formulas.functions import day_constant


class Node(NamedTuple):
    """One operation.

    | kind | value | arguments |
    |---|---|---|
    | constant | a float, text, flag or `Day` | |
    | name, given | the name | |
    | lookup | the table's name | the key, or two |
    | negate, not | | the operand |
    | + - * / **, and, or | | the operands |
    | compare | the relations | the operands |
    | if | | condition, then, else |
    | call | the function's name | its arguments |
    | over | sum, min, max, any or all | what is gathered from each part |
    """

    kind: str
    value: Any = None
    arguments: tuple["Node", ...] = ()

    def walk(self) -> Iterator["Node"]:
        """This node and all below it, in the order of writing."""
        waiting = [self]
        while waiting:
            node = waiting.pop()
            yield node
            if node.arguments:
                waiting += node.arguments[::-1]

    def names(self) -> list[str]:
        """The names that the formula reads, in order."""
        return list(dict.fromkeys(node.value for node in self.walk() if node.kind in ("name", "given", "lookup")))

    def values_read(self) -> list[str]:
        """Those of its names whose values it uses. To ask whether a value is given is not to use it."""
        return list(dict.fromkeys(node.value for node in self.walk() if node.kind in ("name", "lookup")))

    def renamed(self, names: Mapping[str, str]) -> "Node":
        """The same formula, with other names in place of some."""
        value = names.get(self.value, self.value) if self.kind in ("name", "given", "lookup") else self.value
        return Node(self.kind, value, tuple(argument.renamed(names) for argument in self.arguments))


GATHERERS = ("sum", "min", "max", "any", "all")
GAP = re.compile(r"\{([^{}:]+)(?::(up|down|%))?\}")
"""A formula inside a message, and how to round it."""
INTERNAL = "cvcheck_"
"""What comes before a built-in name that has given way to a company's or plugin's."""
TOGETHER_GATHERERS = {f"{prefix}{how}_together": how for prefix in ("", INTERNAL) for how in ("sum", "min")}
"""They are parsed as calls, since a plugin may bring a function of the same name."""
CONSTANTS = {"inf": math.inf, "true": True, "false": False}
_ARITHMETIC = {ast.Add: "+", ast.Sub: "-", ast.Mult: "*", ast.Div: "/", ast.Pow: "**"}
_RELATIONS = {ast.Lt: "<", ast.LtE: "<=", ast.Gt: ">", ast.GtE: ">=", ast.Eq: "==", ast.NotEq: "!="}
_NOT_PYTHON = (SyntaxError, ValueError, RecursionError, MemoryError)


@lru_cache(maxsize=4096)
def parse(text: str) -> Node:
    """Parse a formula. Raises `UnreadableError`."""
    if len(text) > limits.FORMULA_CHARACTERS:
        raise UnreadableError(fault("formula.too-long", limit=f"{limits.FORMULA_CHARACTERS:,}"))
    if "#" in text:  # Python would drop the rest of a folded formula as a comment
        raise UnreadableError(fault("formula.comment"))
    try:
        tree = _python_tree(" ".join(text.split()))
    except _NOT_PYTHON:
        raise UnreadableError(fault("formula.syntax", text=quote(text))) from None
    return _convert(tree, 1)


def _python_tree(line: str) -> ast.expr:
    """Its offsets count bytes."""
    with warnings.catch_warnings(action="ignore"):
        return ast.parse(line, mode="eval").body


def _convert(node: ast.expr, depth: int) -> Node:
    if depth > limits.FORMULA_DEPTH:
        raise UnreadableError(fault("formula.too-deep", limit=limits.FORMULA_DEPTH))

    def each(*nodes: ast.expr) -> tuple[Node, ...]:
        return tuple([_convert(child, depth + 1) for child in nodes])

    match node:
        case ast.Name(id=name):
            return Node("constant", CONSTANTS[name]) if name in CONSTANTS else Node("name", name)
        case ast.Constant(value=bool() | str() as value):
            return Node("constant", value)
        case ast.Constant(value=int() | float() as number):
            if number > 1e300:
                raise UnreadableError(fault("formula.number-too-large"))
            return Node("constant", float(number))
        case ast.BinOp(left, operator, right) if type(operator) in _ARITHMETIC:
            return Node(_ARITHMETIC[type(operator)], None, each(left, right))
        case ast.BinOp(op=ast.BitXor()):
            raise UnreadableError(fault("formula.caret"))
        case ast.UnaryOp(ast.UAdd(), operand):
            return each(operand)[0]
        case ast.UnaryOp(ast.USub() | ast.Not() as sign, operand):
            return Node("not" if isinstance(sign, ast.Not) else "negate", None, each(operand))
        case ast.BoolOp(connective, values):
            return Node("and" if isinstance(connective, ast.And) else "or", None, each(*values))
        case ast.Compare(left, [ast.In() | ast.NotIn() as test], [ast.List(items) | ast.Tuple(items)]) if items:
            subject, *choices = each(left, *items)
            if subject.kind != "name":
                raise UnreadableError(fault("formula.in-needs-name"))
            among = Node("or", None, tuple(Node("compare", ("==",), (subject, choice)) for choice in choices))
            return among if isinstance(test, ast.In) else Node("not", None, (among,))
        case ast.Compare(left, relations, others) if all(type(relation) in _RELATIONS for relation in relations):
            return Node("compare", tuple(_RELATIONS[type(relation)] for relation in relations), each(left, *others))
        case ast.IfExp(condition, then, otherwise):
            return Node("if", None, each(condition, then, otherwise))
        case ast.Subscript(ast.Name(id=table), ast.Tuple(keys)):
            return Node("lookup", table, each(*keys))
        case ast.Subscript(ast.Name(id=table), key):
            return Node("lookup", table, each(key))
        case ast.Call(ast.Name(id="date"), [ast.Constant(value=str() as text)], []):
            return Node("constant", day_constant(text))
        case ast.Call(ast.Name(id="given"), [ast.Name(id=name)], []):
            return Node("given", name)
        case ast.Call(ast.Name(id=name), arguments, []):
            return Node("over" if name in GATHERERS and len(arguments) == 1 else "call", name, each(*arguments))
    raise UnreadableError(fault("formula.not-allowed", kind=type(node).__name__.lower()))


# From the tree back to the text that its author wrote.


def with_internal_names(formula: str, names: Collection[str]) -> str:
    """The formula as it was written, with `INTERNAL` before each of these names. A function's is given as `name(`."""
    if not any(name.removesuffix("(") in formula for name in names):
        return formula
    line = "(" + re.sub(r"\s", " ", formula) + ")"  # each character is one place later than in the formula
    try:
        nodes = list(ast.walk(_python_tree(line)))
    except _NOT_PYTHON:  # it is refused if it is ever used
        return formula
    called = {each.func for each in nodes if isinstance(each, ast.Call)}
    offsets = [
        each.col_offset
        for each in nodes
        if isinstance(each, ast.Name) and (f"{each.id}(" if each in called else each.id) in names
    ]
    for offset in sorted(offsets, reverse=True):
        start = len(line.encode()[:offset].decode()) - 1
        formula = formula[:start] + INTERNAL + formula[start:]
    return formula


class Excerpt(NamedTuple):
    """`position` counts characters from 1, with each run of spaces and line breaks as one."""

    text: str
    position: int


def excerpt(formula: str, part: Node) -> Excerpt:
    """Where `part` is first written in a formula that parses, or else the whole formula."""
    line = " ".join(formula.split())
    encoded = line.encode()
    written = [each for each in ast.walk(_python_tree(line)) if isinstance(each, ast.expr)]
    for each in sorted(written, key=lambda each: each.col_offset):
        text = encoded[each.col_offset : each.end_col_offset].decode()
        if _parses_as(text, part):
            return Excerpt(text, len(encoded[: each.col_offset].decode()) + 1)
    return Excerpt(line, 1)


def _parses_as(text: str, part: Node) -> bool:
    try:
        return parse(text) == part
    except UnreadableError:  # a list, say, is no formula by itself
        return False
