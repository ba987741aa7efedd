"""The values, formulas and conditions of one material class, as a reader sees them."""

import math
import re
from collections.abc import Callable, Iterable
from typing import NamedTuple

from markupsafe import Markup, escape

from cvcheck.base.display import DIGITS, visible, with_unit
from cvcheck.base.language import LANGUAGES, Text, join, localise, say, word_in
from cvcheck.engine.trace import Value
from cvcheck.engine.working import NEUTRAL, Reason, Step
from cvcheck.formulas.functions import LookupTable, Mode
from cvcheck.formulas.namespace import Meaning
from cvcheck.formulas.syntax import GAP, Node
from cvcheck.formulas.typeset import (
    CHOICE,
    CLAUSE,
    HtmlTypesetter,
    Piece,
    html_number,
    html_prose,
    html_symbol,
    negation,
)
from cvcheck.model.rules import Program, Quantity, Rule

_FIRST, _SECOND, _THIRD = "\0", "\1", "\2"  # stand for markup while a phrase is translated and escaped
_INFINITY = Node("constant", math.inf)
_KINDS = {"load": say("load"), "series": say("series")}
_NOTHING = {Node("constant", 0.0): 0.0, _INFINITY: math.inf, Node("negate", None, (_INFINITY,)): -math.inf}
_NUMBER = re.compile(r"(?P<markup><su[bp]>[^<]*|<[^>]*>|&#?\w+;)|−?\d+(?:[.,]\d+)*(?:×10<sup>−?\d+</sup>)?")
_PARAMETER_DIGITS = 12
_TABLE_READINGS = {
    Mode.LINEAR: say("linear between the keys"),
    Mode.STEPS_FROM: say("between two keys, the lower key's value"),
    Mode.STEPS_UP_TO: say("between two keys, the higher key's value"),
}


class StepRow(NamedTuple):
    """`forms` are the symbolic and the substituted formula, without any that only repeats its neighbour."""

    quantity: Quantity
    symbol: Markup
    forms: list[Markup]
    value: Markup
    cases: list[Markup]
    is_condition: bool
    sentence: Markup = Markup()
    """For a condition, how it came out and why."""
    aliases: tuple[str, ...] = ()
    """The quantities that only rename this one. `symbol` has theirs too."""

    @property
    def printed_forms(self) -> list[Markup]:
        return list(map(unbroken, self.forms))

    @property
    def printed_cases(self) -> list[Markup]:
        return list(map(unbroken, self.cases))


class RuleRow(NamedTuple):
    rule: Rule
    require: Markup
    when: Markup


class ParameterRow(NamedTuple):
    quantity: Quantity
    value: Markup


class Writer:
    """Writes the values and formulas of one material class."""

    def __init__(self, program: Program, language: str) -> None:
        self.program, self.language = program, language
        self._typeset = HtmlTypesetter(self.name, program.namespace.functions, language, program.words)
        self._sentences = _SentenceTypesetter(self.name, program, language)

    def name(self, name: str) -> str:
        quantity = self.program.quantities[name]
        if quantity.symbol:
            return html_symbol(quantity.symbol)
        return f'<span class="words">[{escape(localise(quantity.title, self.language))}]</span>'

    def word(self, key: str) -> str:
        """A flag may have words for its row among the inputs: `NAME:subject`, `NAME:true` and `NAME:false`."""
        return word_in(self.program.words, key, self.language)

    def formula(self, node: Node) -> Markup:
        return Markup(self._typeset(node))

    def sentence(self, node: Node) -> Markup:
        """As `formula`, with its conditions in words."""
        return Markup(self._sentences(node))

    def value(self, value: Value, quantity: Quantity, digits: int = DIGITS) -> Markup:
        if isinstance(value, str) and not self.program.namespace.names[quantity.name].choices:
            return escape(value)
        if isinstance(value, bool) and (state := self.word(f"{quantity.name}:{str(value).lower()}")):
            return escape(state)
        if isinstance(value, bool | str):
            return self.formula(Node("constant", value))
        return Markup(html_number(with_unit(value, quantity.unit, digits)).replace(" ", "&nbsp;"))

    def bare(self, value: Value, quantity: Quantity, digits: int = DIGITS) -> Markup:
        """Without the unit, which a column's heading has."""
        shown = self.value(value, quantity, digits)
        return shown if isinstance(value, bool | str) else shown.partition(Markup("&nbsp;"))[0]

    def equation(self, quantity: Quantity, value: Value, digits: int = DIGITS) -> Markup:
        shown = self.value(value, quantity, digits)
        return Markup(f'<span class="nowrap">{self.name(quantity.name)}&nbsp;=&nbsp;{shown}</span>')

    def step(self, step: Step, aliases: tuple[str, ...] = ()) -> StepRow:
        value = self.value(step.value, step.quantity, 6 if step.trials else DIGITS)
        is_condition, forms = isinstance(step.value, bool), []
        if step.symbolic.kind != "constant" and not is_condition:
            forms.append(Markup(self._sentences(step.symbolic)))
        if step.substituted.kind != "constant":
            forms.append(self.formula(step.substituted))
        cases = [*self._sentences.reasons(step.reasons), *(Markup(self._sentences(key)) for key in step.keys)]
        named = (*aliases, step.quantity.name) if aliases or step.quantity.symbol else ()  # else its title says it
        symbol = Markup(" = ".join(map(self.name, named)))
        for factor, check in step.trials:
            found = escape(localise(check.finding if check else "", self.language))
            cases.append(Markup("{} → {}").format(self.equation(step.quantity, factor, 6), found))
        sentence = self._sentences.conclusion(step) if is_condition else Markup()
        forms, cases = list(dict.fromkeys(forms)), list(dict.fromkeys(cases))
        return StepRow(step.quantity, symbol, forms, value, cases, is_condition, sentence, aliases)

    def rule(self, rule: Rule, forms: Iterable[Node], when: Node | None) -> RuleRow:
        """`forms` are its requirement as the joints took it, and `when` is what is worth saying of its condition."""
        if rule.require:
            require = Markup("; ").join(map(self.sentence, forms))
        else:
            require = escape(localise(say("checked in Python by {plugin}", plugin=rule.plugin), self.language))
        when = _informative(when) if when else None
        return RuleRow(rule, require, Markup(self._sentences(when)) if when else Markup())

    def parameter(self, quantity: Quantity, meaning: Meaning) -> ParameterRow:
        if meaning.table is None:
            return ParameterRow(quantity, self.value(meaning.constant, quantity, _PARAMETER_DIGITS))
        return ParameterRow(quantity, self._table(meaning.table, quantity))

    def _table(self, table: LookupTable, quantity: Quantity) -> Markup:
        """One line or, with two keys, a line for each value of the first."""
        entries = []
        for row in table.rows:
            label = localise(self.program.word(row.label), self.language)
            if isinstance(row.value, LookupTable):
                entries.append(Markup("{} → {}").format(label, self._table(row.value, quantity)))
            else:
                entries.append(Markup("{}:&nbsp;{}").format(label, self.value(row.value, quantity, _PARAMETER_DIGITS)))
        if reading := _TABLE_READINGS.get(table.axes[0].mode):
            entries.append(escape(localise(reading, self.language)))
        return Markup("; " if len(table.axes) == 1 else "<br>").join(entries)


def typeset_note(note: Text, program: Program) -> Text:
    """With subscripts where the rules' own words have symbols. What fills their gaps stays as the user typed it."""
    pieces = {piece for each in program.notes for text in each.text.values() for piece in GAP.split(text)[::3]}
    written = {language: str(escape(visible(localise(note, language), keep="\n\t"))) for language in LANGUAGES}
    for piece in (str(escape(each)) for each in pieces if "_" in each):
        written = {language: text.replace(piece, html_prose(piece)) for language, text in written.items()}
    return {language: Markup(text) for language, text in written.items()}


def unbroken(formula: Markup) -> Markup:
    """A formula in which no number can break across lines."""
    return Markup(_NUMBER.sub(lambda found: found["markup"] or f'<span class="nowrap">{found[0]}</span>', formula))


class _SentenceTypesetter(HtmlTypesetter):
    """Puts conditions in words, for a reader who is no programmer."""

    def __init__(self, name: Callable[[str], str], program: Program, language: str) -> None:
        super().__init__(name, program.namespace.functions, language, program.words)
        self._program = program

    def reasons(self, reasons: Iterable[Reason]) -> list[Markup]:
        """Those that a reader needs. Which values there are, and that they are finite, is plain from the page."""
        found = []
        for reason in reasons:
            holds = reason.condition if reason.held else negation(reason.condition)
            if _informative(holds) is None:
                continue
            clause = self(holds)
            found.append(Markup(self._with_parts(clause, reason)))
        return found

    def conclusion(self, step: Step) -> Markup:
        """The step of a quantity that is a condition, as a sentence."""
        outcome = f"<b>{self._flag(step.quantity.name, bool(step.value))}</b>"
        if step.symbolic.kind == "over":
            (ground,) = step.grounds
            return Markup(self._with_parts(outcome, ground))
        grounds = self.reasons(step.grounds)
        if step.symbolic.kind == "compare" and grounds and _informative(step.symbolic):
            numbers = HtmlTypesetter._piece(self, step.substituted if step.value else negation(step.substituted))
            if len(step.symbolic.value) == 1 or step.value:
                grounds = [Markup(f'{grounds[0]} <span class="form">({numbers[0]})</span>')]
        if not grounds:
            return Markup(outcome)
        because = f" {self._words(say('and'))} ".join(grounds)
        return Markup(self._filled(say("{reason}, so {outcome}.", reason=_FIRST, outcome=_SECOND), because, outcome))

    def _with_parts(self, clause: str, reason: Reason) -> str:
        if not reason.parts:
            return clause
        names = reason.parts if reason.kind == "load" else [self._program.word(str(each)) for each in reason.parts]
        listed = self._words(join(say(", "), names))
        if reason.kind == "load":
            return self._filled(
                say("{clause} (loads concerned: {names})", clause=_FIRST, names=_SECOND), clause, listed
            )
        return self._filled(say("{clause} (this concerns: {names})", clause=_FIRST, names=_SECOND), clause, listed)

    def _filled(self, phrase: Text, first: str, second: str = "", third: str = "") -> str:
        return self._words(phrase).translate({ord(_FIRST): first, ord(_SECOND): second, ord(_THIRD): third})

    def _piece(self, node: Node) -> Piece:
        if node.kind == "if":
            condition, then, otherwise = (self._operand(each, CHOICE + 1) for each in node.arguments)
            phrase = say(
                "{then} if {condition}, otherwise {otherwise}", then=_FIRST, condition=_SECOND, otherwise=_THIRD
            )
            return self._filled(phrase, then, condition, otherwise), CHOICE
        if node.kind == "where":
            term, where = map(self, node.arguments)
            phrase = say("{term} for each {part} where {condition}", term=_FIRST, part=_SECOND, condition=_THIRD)
            return self._filled(phrase, term, self._part_word(node), where), CHOICE
        if how := node.value if node.kind == "over" else self._program.namespace.together(node):
            node = node._replace(arguments=tuple(_unguarded(term, how) for term in node.arguments))
        clause = self._clause(node, True)
        return (clause, CLAUSE) if clause else super()._piece(node)

    def _negated(self, condition: Node) -> Piece:
        if clause := self._clause(condition, False):
            return clause, CLAUSE
        if (opposite := negation(condition)).kind != "not":
            return self._piece(opposite)
        return self._filled(say("{condition} does not hold", condition=_FIRST), f"({self(condition)})"), CLAUSE

    def _clause(self, node: Node, held: bool) -> str:
        """A condition or its opposite in words, or '' if it is better written with signs."""
        match node.kind:
            case "name" if self._program.namespace.names[node.value].type == "flag":
                return self._flag(node.value, held)
            case "given":
                phrase = say("{name} is known", name=_FIRST) if held else say("{name} is not known", name=_FIRST)
                return self._filled(phrase, self._name(node.value))
            case "over" if node.value in ("any", "all"):
                return self._gathered(node, held)
            case "compare" if node.value in (("<",), (">=",), ("==",)) and node.arguments[1] == _INFINITY:
                is_finite = held == (node.value == ("<",))
                phrase = say("{name} is finite", name=_FIRST) if is_finite else say("{name} is unlimited", name=_FIRST)
                return self._filled(phrase, self(node.arguments[0]))
            case "compare" if node.value in (("==",), ("!=",)) and self._is_choice(*node.arguments):
                subject, choice = node.arguments
                title = self._words(self._program.quantities[subject.value].title)
                phrase = say("{subject} is “{choice}”", subject=_FIRST, choice=_SECOND)
                if held != (node.value == ("==",)):
                    phrase = say("{subject} is not “{choice}”", subject=_FIRST, choice=_SECOND)
                return self._filled(phrase, title, self(choice))
        return ""

    def _is_choice(self, subject: Node, choice: Node) -> bool:
        return subject.kind == "name" and choice.kind == "constant" and isinstance(choice.value, str)

    def _flag(self, name: str, held: bool) -> str:
        if words := self._optional_word(f"{name}={str(held).lower()}"):
            return words
        title = self._words(self._program.quantities[name].title)
        phrase = say("“{title}” applies", title=_FIRST) if held else say("“{title}” does not apply", title=_FIRST)
        return self._filled(phrase, title)

    def _gathered(self, gathering: Node, held: bool) -> str:
        (asked,) = gathering.arguments
        said = asked if held else negation(asked)
        if (gathering.value == "any") == held:
            phrase = say("for some {part}, {condition}", part=_FIRST, condition=_SECOND)
        else:
            phrase = say("for every {part}, {condition}", part=_FIRST, condition=_SECOND)
        return self._filled(phrase, self._part_word(asked), self(_informative(said) or said))

    def _part_word(self, term: Node) -> str:
        kind = self._program.namespace.per(term)
        return self._words(_KINDS.get(kind) or self._program.word(kind))


def _unguarded(term: Node, how: str) -> Node:
    """The term of a sum, or of a least or greatest value, without the case that adds nothing to it."""
    if term.kind != "if":
        return term
    condition, then, otherwise = term.arguments
    if _NOTHING.get(then, math.nan) == NEUTRAL.get(how):
        condition, then, otherwise = negation(condition), otherwise, then
    if condition.kind == "given" and condition.value in then.names() and otherwise in _NOTHING:
        return then  # it goes without saying that the parts have the value
    return Node("where", None, (then, condition)) if _NOTHING.get(otherwise, math.nan) == NEUTRAL.get(how) else term


def _informative(condition: Node) -> Node | None:
    """A condition without the demands that values be given or finite. None if nothing else is left."""
    if condition.kind == "and":
        parts = tuple(part for part in map(_informative, condition.arguments) if part)
        if len(parts) > 1:
            return condition._replace(arguments=parts)
        return parts[0] if parts else None
    is_about_presence = all(node.kind in ("given", "not", "and", "or", "over") for node in condition.walk())
    is_finite = condition.kind == "compare" and condition.value == ("<",) and condition.arguments[1] == _INFINITY
    return None if is_about_presence or is_finite or not condition.names() else condition
