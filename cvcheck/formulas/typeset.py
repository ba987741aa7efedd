"""A formula tree as a person reads it: plain text, or HTML with real fractions and subscripts."""

import math
import re
from collections.abc import Callable, Mapping
from html import escape

from cvcheck.base.display import show
from cvcheck.base.language import Text, localise, say, word_in
from cvcheck.formulas.functions import HYPOT, PI, RUN_DAY, Day, Function
from cvcheck.formulas.syntax import TOGETHER_GATHERERS, Node

SIGNS = {"<=": "≤", ">=": "≥", "<": "<", ">": ">", "==": "=", "!=": "≠"}
_SUBSCRIPTED = re.compile(r"(?<![\w.])(Δ?[A-Za-zα-ω])_([A-Za-z0-9]+(?:\.\d)?)(?!_)")
_OPPOSITES = {"<=": ">", ">=": "<", "<": ">=", ">": "<=", "==": "!=", "!=": "=="}

# How tightly each form binds. An operand that binds less tightly than its place needs gets brackets.
_CASES, _OR, _AND, _NOT, _COMPARISON, _SUM, _SIGNED, _PRODUCT, _POWER, _ATOM = range(10)
Piece = tuple[str, int]
CHOICE, CLAUSE = _CASES, _COMPARISON
"""How tightly a choice, and a condition, bind when they are said in words."""


def negation(node: Node) -> Node:
    """The opposite of a condition, written as simply as it can be."""
    if node.kind == "compare" and len(node.value) == 1:
        return node._replace(value=(_OPPOSITES[node.value[0]],))
    if node.kind in ("and", "or"):
        return Node("or" if node.kind == "and" else "and", None, tuple(map(negation, node.arguments)))
    return node.arguments[0] if node.kind == "not" else Node("not", None, (node,))


class PlainTypesetter:
    """`name` gives the finished text of a name's symbol. `words` are the material class's, for its choices.

    They can also say a flag as a condition (`NAME=true`, `NAME=false`), and name a function (`NAME()`).
    """

    def __init__(
        self,
        name: Callable[[str], str],
        functions: Mapping[str, Function],
        language: str = "en",
        words: Mapping[str, Text] | None = None,
    ) -> None:
        self._name, self._functions, self._language = name, functions, language
        self._choices = words or {}

    def __call__(self, node: Node) -> str:
        return self._piece(node)[0]

    def text(self, text: str) -> str:
        return text

    def number(self, digits: str) -> Piece:
        return digits, _ATOM

    def fraction(self, numerator: Node, denominator: Node) -> Piece:
        return f"{self._operand(numerator, _SIGNED)} / {self._operand(denominator, _POWER)}", _PRODUCT

    def power(self, base: str, exponent: Node) -> str:
        return f"{base}^{self._operand(exponent, _ATOM)}"

    def square(self, base: str) -> str:
        return f"{base}²"

    def root(self, inside: str) -> Piece:
        return f"√({inside})", _ATOM

    def _words(self, phrase: object) -> str:
        return self.text(localise(phrase, self._language))

    def _optional_word(self, key: str) -> str:
        return self.text(word_in(self._choices, key, self._language))

    def _negated(self, condition: Node) -> Piece:
        if condition.kind == "name" and (form := self._optional_word(f"{condition.value}=false")):
            return form, _ATOM
        if self._language != "en" and condition.kind == "compare" and len(condition.value) == 1:
            return self._piece(negation(condition))
        if self._language != "en" and condition.kind == "given":
            absent = self._words(say("{name} is absent", name="\0"))
            return absent.replace("\0", self._name(condition.value)), _COMPARISON
        negated = self._words(say("not {condition}", condition="\0"))
        return negated.replace("\0", self._operand(condition, _ATOM)), _NOT

    def _operand(self, node: Node, needed: int) -> str:
        text, binding = self._piece(node)
        return text if binding >= needed else f"({text})"

    def _constant(self, value: object) -> Piece:
        if isinstance(value, Day):  # the brackets keep its hyphens apart from a minus sign
            return f"[{self._words(say('day of the run') if value is RUN_DAY else str(value))}]", _ATOM
        if isinstance(value, str):
            return self._words(self._choices.get(value, value)), _ATOM
        if isinstance(value, bool):
            return self._words(say("yes") if value else say("no")), _ATOM
        assert isinstance(value, float | int)
        text, binding = self.number(show(abs(value), 15)) if math.isfinite(value) else ("∞", _ATOM)
        return (f"−{text}", _SIGNED) if value < 0 else (text, binding)

    def _piece(self, node: Node) -> Piece:
        kind, value, arguments = node
        match kind:
            case "constant":
                return self._constant(value)
            case "lookup" if len(arguments) > 1 or arguments[0].kind not in ("name", "constant"):
                return f"{self._name(value)}({', '.join(map(self, arguments))})", _ATOM
            case "name" if form := self._optional_word(f"{value}=true"):
                return form, _ATOM
            case "name" | "lookup":
                return self._name(value), _ATOM
            case "given":
                return self._words(say("{name} exists", name="\0")).replace("\0", self._name(value)), _COMPARISON
            case "negate":
                return f"−{self._operand(arguments[0], _PRODUCT)}", _SIGNED
            case "not":
                return self._negated(arguments[0])
            case "+" | "-":
                later = [self._operand(each, _PRODUCT) for each in arguments[1:]]
                return (" + " if kind == "+" else " − ").join([self._operand(arguments[0], _SUM), *later]), _SUM
            case "*":
                first, binding = self._piece(arguments[0])
                first = first if binding >= _SIGNED else f"({first})"
                numbers = all(each.kind not in ("name", "lookup") for each in node.walk())
                product = f"{first} {'×' if numbers else '·'} {self._operand(arguments[1], _PRODUCT)}"
                return product, _SIGNED if binding == _SIGNED else _PRODUCT
            case "/":
                return self.fraction(*arguments)
            case "**":
                return self.power(self._operand(arguments[0], _ATOM), arguments[1]), _POWER
            case "and" | "or":
                binding, word = (_AND, say("and")) if kind == "and" else (_OR, say("or"))
                return f" {self._words(word)} ".join(self._operand(each, _NOT) for each in arguments), binding
            case "compare":
                signs = ["", *(f" {self.text(SIGNS[relation])} " for relation in value)]
                return "".join(
                    sign + self._operand(each, _SUM) for sign, each in zip(signs, arguments, strict=True)
                ), _COMPARISON
            case "if":
                condition, then, otherwise = (self._operand(each, _OR) for each in arguments)
                return (
                    f"{then} {self._words(say('if'))} {condition}, {self._words(say('otherwise'))} {otherwise}",
                    _CASES,
                )
        inside = ", ".join(map(self, arguments))
        if kind == "over":
            label = {"sum": "Σ", "any": say("any"), "all": say("all")}.get(value, value)
            return f"{self._words(label)}({inside})", _ATOM
        if value not in self._functions:
            label = "Σ" if TOGETHER_GATHERERS[value] == "sum" else "min"
            return f"{label}({inside})", _ATOM
        if self._functions[value] is HYPOT:
            return self.root(" + ".join(self.square(self._operand(each, _ATOM)) for each in arguments))
        if value == "sqrt":
            return self.root(inside)
        if self._functions[value] is PI:
            return PI.symbol, _ATOM
        if value == "abs":
            return f"|{inside}|", _ATOM
        symbol = self.text(self._functions[value].symbol or value)
        return f"{self._optional_word(f'{value}()') or symbol}({inside})", _ATOM


class HtmlTypesetter(PlainTypesetter):
    def text(self, text: str) -> str:
        return escape(text).replace("⁻¹", "<sup>−1</sup>")

    def number(self, digits: str) -> Piece:
        return html_number(digits), _PRODUCT if "e" in digits else _ATOM

    def fraction(self, numerator: Node, denominator: Node) -> Piece:
        parts = f'<span class="over">{self(numerator)}</span><span class="under">{self(denominator)}</span>'
        return f'<span class="fraction">{parts}</span>', _POWER

    def power(self, base: str, exponent: Node) -> str:
        inline = _Inline(self._name, self._functions, self._language, self._choices)
        return f"{base}<sup>{inline(exponent)}</sup>"

    def square(self, base: str) -> str:
        return f"{base}<sup>2</sup>"

    def root(self, inside: str) -> Piece:
        height = " tall" if 'class="fraction"' in inside else ""
        return (
            f'<span class="root{height}"><span class="radical">√</span><span class="radicand">{inside}</span></span>',
            _POWER,
        )


class _Inline(HtmlTypesetter):
    """Inside an exponent a stacked fraction would be too small to read."""

    fraction = PlainTypesetter.fraction
    root = PlainTypesetter.root


def html_number(digits: str) -> str:
    """What `show` wrote, with a true minus sign, and 2e6 as a power of ten."""
    return re.sub(r"(?<=\d)e(−?\d+)", r"×10<sup>\1</sup>", escape(digits).replace("-", "−"))


def html_symbol(symbol: str) -> str:
    """A symbol such as p_yThS or log c_a, in italics with its subscript."""
    base, _, subscript = symbol.partition("_")
    prefix, space, letters = base.rpartition(" ")
    lowered = f"<sub>{escape(subscript)}</sub>" if subscript else ""
    return f"{escape(prefix)}{space and '&nbsp;'}<i>{escape(letters)}</i>{lowered}"


def html_prose(escaped: str) -> str:
    """A text with each symbol in it, such as η_T, set as one."""
    return _SUBSCRIPTED.sub(r"<i>\1</i><sub>\2</sub>", escaped)
