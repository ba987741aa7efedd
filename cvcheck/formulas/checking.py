"""What a formula means, found when its rule loads: its type, and whether it is for the joint or for each part."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from cvcheck.base.problems import UnreadableError, quote, suggest
from cvcheck.formulas.functions import Function
from cvcheck.formulas.syntax import GATHERERS, Node

_WORDS = {"number": "a number", "flag": "a condition", "text": "text", "table": "a table"}


class Meaning(NamedTuple):
    """`type` is number, flag, text or table. `per` is '' for the joint, or a kind of part such as 'load'.

    `constant` is a parameter's value. `choices` are the values that a text can have, if they are known.
    """

    type: str
    per: str = ""
    choices: tuple[str, ...] = ()
    constant: Any = None


class Namespace(NamedTuple):
    """What the formulas of one material class can name."""

    names: Mapping[str, Meaning]
    functions: Mapping[str, Function]

    def per(self, node: Node) -> str:
        """The kind of part for which the formula is evaluated, or '' for the joint."""
        kinds = self._parts(node)
        if len(kinds) > 1:
            fault = f"The formula mixes values of each {' and each '.join(sorted(kinds))}."
            raise UnreadableError(fault, "Gather one of them first, with min(), max() or sum(), as a quantity.")
        return kinds.pop() if kinds else ""

    def _parts(self, node: Node) -> set[str]:
        if node.kind in ("name", "given"):
            return {self.names[node.value].per} - {""}
        return set() if node.kind == "over" else set().union(*map(self._parts, node.arguments))

    def check(self, node: Node, wanted: str | None = None) -> Meaning:
        """Check names and types throughout a formula. Raises `UnreadableError`."""
        found = self._type(node)
        if found != wanted and (wanted or found == "table"):
            remedy = "Compare it with a limit, as in 'bond_area >= 200'." if wanted == "flag" else "Correct it."
            raise UnreadableError(f"The formula gives {_WORDS[found]}, not {_WORDS[wanted or 'number']}.", remedy)
        per = self.per(node)
        if per:
            self._refuse_gathering(node)
        return Meaning(found, per)

    def _refuse_gathering(self, node: Node) -> None:
        # Gathering again for each part would cost the square of their number.
        if inner := next((child for child in node.walk() if child.kind == "over"), None):
            fault = f"{inner.value}() gathers over all the parts, inside a formula for each part."
            raise UnreadableError(fault, "Give it a name as a quantity of its own.")

    def _meaning(self, name: str) -> Meaning:
        if name not in self.names:
            raise UnreadableError(f"Unknown name {quote(name)}.", suggest(name, self.names))
        return self.names[name]

    def _expect(self, wanted: str, nodes: tuple[Node, ...], user: str) -> None:
        for node in nodes:
            if (found := self._type(node)) != wanted:
                raise UnreadableError(
                    f"{user} needs {_WORDS[wanted]}, but has {_WORDS[found]}.", "Correct the formula."
                )

    def _type(self, node: Node) -> str:
        kind, value, arguments = node
        match kind:
            case "constant":
                return {bool: "flag", str: "text", float: "number"}[type(value)]
            case "name":
                return self._meaning(value).type
            case "given":
                self._meaning(value)
                return "flag"
            case "lookup":
                self._expect("table", (Node("name", value),), f"{value}[...]")
                self._expect("text", arguments, f"{value}[...]")
                return "number"
            case "not" | "and" | "or":
                self._expect("flag", arguments, f"'{kind}'")
                return "flag"
            case "compare":
                return self._comparison(node)
            case "if":
                self._expect("flag", arguments[:1], "'if'")
                self._expect(result := self._type(arguments[1]), arguments[2:], "'else'")
                if result == "table":
                    raise UnreadableError("'if' cannot choose between tables.", "Look a value up in each.")
                return result
            case "over":
                self._expect(result := "flag" if value in ("any", "all") else "number", arguments, f"{value}()")
                self._refuse_gathering(arguments[0])
                if not self.per(arguments[0]):
                    raise UnreadableError(f"{value}() of one value needs a value of each load.", "Correct the formula.")
                return result
            case "call":
                self._call(value, len(arguments))
        self._expect("number", arguments, f"{value}()" if kind == "call" else "Arithmetic")
        return "number"

    def _call(self, name: str, count: int) -> None:
        if name not in self.functions:
            known = sorted({*self.functions, *GATHERERS, "given"})
            fault = f"{name}() takes one value." if name in known else f"Unknown function {quote(name)}."
            raise UnreadableError(fault, "Correct the call." if name in known else suggest(name, known))
        wanted = self.functions[name].arguments
        if count != wanted and (wanted is not None or count < 2):
            raise UnreadableError(f"{name}() takes {wanted or '2 or more'} value(s), not {count}.", "Correct the call.")

    def _comparison(self, node: Node) -> str:
        compared = self._type(node.arguments[0])
        if compared == "table" or (compared != "number" and not set(node.value) <= {"==", "!="}):
            raise UnreadableError(f"The comparison needs a number, but has {_WORDS[compared]}.", "Correct the formula.")
        self._expect(compared, node.arguments[1:], "The comparison")
        # A misspelt choice would never match, and the rule would never apply.
        literals = [side.value for side in node.arguments if side.kind == "constant"]
        for side in node.arguments:
            choices = self.names[side.value].choices if side.kind == "name" else ()
            for literal in literals:
                if choices and literal not in choices:
                    raise UnreadableError(f"{side.value} is never {quote(literal)}.", suggest(literal, choices))
        return "flag"

    def is_numeric(self, node: Node) -> bool:
        """Whether an already checked formula gives a number."""
        return self._type(node) == "number"
