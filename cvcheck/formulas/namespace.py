"""What a formula means, found when its rule loads: its type, and whether it is for the joint or for each part."""

from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple

from cvcheck.base.language import Text, join, say
from cvcheck.base.problems import UnreadableError, fault, quote, suggest
from cvcheck.formulas.functions import DAYS, Day, Function, LookupTable, Mode, comparable, matching
from cvcheck.formulas.syntax import GATHERERS, TOGETHER_GATHERERS, Node
from cvcheck.parsing.units import HELD_UNITS

_ARITHMETIC, _COMPARISON = say("Arithmetic"), say("The comparison")
_TYPES = {
    "number": say("a number"),
    "flag": say("a condition"),
    "text": say("text"),
    "table": say("a table"),
    "date": say("a date"),
}
_HOURS = HELD_UNITS["duration"]
_KNOWN_UNITS = frozenset({DAYS, *HELD_UNITS.values()})


class Meaning(NamedTuple):
    """`type` is number, flag, text, date or table. `per` is '' for the joint, or a kind of part such as 'load'.

    `constant` is a parameter's value. `choices` are the values that a text can have, if they are known.
    `table` is a table's constant, ready for looking up.
    """

    type: str
    per: str = ""
    choices: tuple[str, ...] = ()
    constant: Any = None
    table: LookupTable | None = None
    unit: str = ""


class Namespace(NamedTuple):
    """What the formulas of one material class can name."""

    names: Mapping[str, Meaning]
    functions: Mapping[str, Function]

    def per(self, node: Node) -> str:
        """The kind of part for which the formula is evaluated, or '' for the joint."""
        kinds = self._parts(node)
        if len(kinds) > 1:
            raise UnreadableError(fault("formula.mixed-parts", kinds=each_kind(kinds)))
        return kinds.pop() if kinds else ""

    def together(self, node: Node) -> str:
        """'sum' or 'min' if the node gathers over a part and its companions, and otherwise ''."""
        if node.kind != "call" or node.value in self.functions:
            return ""
        return TOGETHER_GATHERERS.get(node.value, "")

    def check(self, node: Node, wanted: str | None = None) -> Meaning:
        """Check names and types throughout a formula. Raises `UnreadableError`."""
        found = self._type(node)
        if wanted is None:  # any single value will do
            wanted = "number" if found == "table" else found
        if found != wanted:
            cause = fault("formula.wrong-result", found=_TYPES[found], wanted=_TYPES[wanted])
            if wanted == "flag":
                raise UnreadableError(cause, say("Compare it with a limit, as in 'bond_area >= 200'."))
            raise UnreadableError(cause, say("Correct it."))
        per = self.per(node)
        if per:
            self._refuse_gathering(node)
        return Meaning(found, per)

    def is_numeric(self, node: Node) -> bool:
        """Whether an already checked formula gives a number."""
        return self._type(node) == "number"

    def is_date(self, node: Node) -> bool:
        match node.kind:
            case "constant":
                return isinstance(node.value, Day)
            case "name":
                return self._meaning(node.value).type == "date"
            case "if":
                _, then, _ = node.arguments
                return self.is_date(then)
        return False

    def spelling_counts(self, comparison: Node) -> bool:
        """Whether a side has choices, such as M and m, that only their exact spelling tells apart."""
        listed = [set(self.names[side.value].choices) for side in comparison.arguments if side.kind == "name"]
        return any(len(set(map(comparable, choices))) < len(choices) for choices in listed)

    def is_text(self, node: Node) -> bool:
        """Whether an already checked formula gives text."""
        return self._type(node) == "text"

    def table(self, name: str) -> LookupTable:
        """The table that an already checked formula looks in."""
        table = self.names[name].table
        assert table is not None
        return table

    def unit(self, node: Node) -> str:
        """The unit of a name, or of a difference of dates. That of anything else is ''."""
        if node.kind in ("name", "lookup"):
            return self.names[node.value].unit
        return DAYS if node.kind == "-" and self.is_date(node.arguments[0]) else ""

    def _parts(self, node: Node) -> set[str]:
        kinds, waiting = set(), [node]
        while waiting:
            kind, value, arguments = waiting.pop()
            if kind in ("name", "given"):
                kinds.add(self.names[value].per)
            elif kind != "over":
                waiting += arguments
        return kinds - {""}

    def _refuse_gathering(self, node: Node) -> None:
        # Gathering again for each part would cost the square of their number.
        if inner := next((child for child in node.walk() if child.kind == "over"), None):
            raise UnreadableError(fault("formula.nested-gathering", function=inner.value))

    def _refuse_nesting(self, each: Node) -> None:
        # A companion's own companions would count again.
        if inner := next((child for child in each.walk() if self.together(child)), None):
            raise UnreadableError(fault("formula.nested-together", function=inner.value))

    def _meaning(self, name: str) -> Meaning:
        if name not in self.names:
            raise UnreadableError(fault("formula.unknown-name", name=quote(name)), suggest(name, self.names))
        return self.names[name]

    def _expect(self, wanted: str, nodes: tuple[Node, ...], user: Text) -> None:
        for node in nodes:
            if (found := self._type(node)) != wanted:
                raise _wrong_type(user, wanted, found)

    def _type(self, node: Node) -> str:
        kind, value, arguments = node
        match kind:
            case "constant":
                return {bool: "flag", str: "text", float: "number", Day: "date"}[type(value)]
            case "name":
                return self._meaning(value).type
            case "given":
                self._meaning(value)
                return "flag"
            case "lookup":
                self._lookup(value, arguments)
                return "number"
            case "-" if self.is_date(arguments[0]):
                self._expect("date", arguments, _ARITHMETIC)
                return "number"
            case "not" | "and" | "or":
                self._expect("flag", arguments, f"'{kind}'")
                return "flag"
            case "compare":
                return self._comparison(node)
            case "if":
                return self._choice(*arguments)
            case "over":
                return self._gathering(value, *arguments)
            case "call" if self.together(node) and len(arguments) == 1:
                self._refuse_nesting(*arguments)
                return self._gathering(value, *arguments)
            case "call":
                self._call(value, len(arguments))
                self._expect("number", arguments, f"{value}()")
                return "number"
        self._expect("number", arguments, _ARITHMETIC)
        if kind in ("+", "-"):
            _refuse_days_with_hours(map(self.unit, arguments))
        return "number"

    def _lookup(self, name: str, keys: tuple[Node, ...]) -> None:
        self._expect("table", (Node("name", name),), f"{name}[...]")
        axes = self.table(name).axes
        if len(keys) != len(axes):
            raise UnreadableError(fault("formula.key-count", name=name, wanted=len(axes), found=len(keys)))
        for axis, key in zip(axes, keys, strict=True):
            if axis.mode is Mode.TEXT and self._type(key) == "number":
                remedy = say(
                    "If the key is text, declare it with 'type: text'. "
                    "For keys that are numbers, give the table a 'lookup', such as [linear]."
                )
                raise _wrong_type(f"{name}[...]", "text", "number", remedy)
            self._expect("text" if axis.mode is Mode.TEXT else "number", (key,), f"{name}[...]")
            unit = self.unit(key)
            if axis.unit and unit in _KNOWN_UNITS and unit != axis.unit:
                raise UnreadableError(fault("formula.key-unit", name=name, wanted=axis.unit, found=unit))

    def _choice(self, condition: Node, then: Node, otherwise: Node) -> str:
        self._expect("flag", (condition,), "'if'")
        result = self._type(then)
        self._expect(result, (otherwise,), "'else'")
        if result == "table":
            raise UnreadableError(fault("formula.choice-of-tables"))
        return result

    def _gathering(self, how: str, each: Node) -> str:
        result = "flag" if how in ("any", "all") else "number"
        self._expect(result, (each,), f"{how}()")
        self._refuse_gathering(each)
        if not self.per(each):
            raise UnreadableError(fault("formula.nothing-to-gather", function=how))
        return result

    def _call(self, name: str, count: int) -> None:
        others = (*GATHERERS, *TOGETHER_GATHERERS, "given")
        if name in self.functions:
            wanted = self.functions[name].arguments
            if count != wanted and not (wanted is None and count >= 2):
                how_many = say("2 or more") if wanted is None else wanted
                raise UnreadableError(fault("formula.argument-count", function=name, wanted=how_many, found=count))
        elif name in others:
            raise UnreadableError(fault("formula.takes-one-value", function=name))
        else:
            known = sorted({*self.functions, *others})
            raise UnreadableError(fault("formula.unknown-function", name=quote(name)), suggest(name, known))

    def _comparison(self, node: Node) -> str:
        compared = self._type(node.arguments[0])
        only_equality = all(relation in ("==", "!=") for relation in node.value)
        if compared == "table" or (compared not in ("number", "date") and not only_equality):
            raise _wrong_type(_COMPARISON, "number", compared)
        self._expect(compared, node.arguments[1:], _COMPARISON)
        _refuse_days_with_hours(map(self.unit, node.arguments))
        # A misspelt choice would never match, and the rule would never apply.
        literals = [side.value for side in node.arguments if side.kind == "constant"]
        for side in node.arguments:
            choices = self.names[side.value].choices if side.kind == "name" else ()
            for literal in literals:
                if choices and matching(literal, choices) is None:
                    raise not_a_choice(side.value, literal, choices)
        return "flag"


def each_kind(kinds: Iterable[str]) -> Text:
    """Kinds of part, listed for a message."""
    return join(say(" and each "), sorted(kinds))


def not_a_choice(name: str, text: str, choices: Iterable[str]) -> UnreadableError:
    return UnreadableError(fault("formula.not-a-choice", name=name, text=quote(text)), suggest(text, choices))


def _wrong_type(user: Text, wanted: str, found: str, remedy: Text = "") -> UnreadableError:
    return UnreadableError(fault("formula.wrong-type", user=user, wanted=_TYPES[wanted], found=_TYPES[found]), remedy)


def _refuse_days_with_hours(units: Iterable[str]) -> None:
    if {DAYS, _HOURS} <= set(units):
        raise UnreadableError(fault("formula.days-and-hours"))
