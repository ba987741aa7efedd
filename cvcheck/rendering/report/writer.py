"""The values and formulas of one material class, as HTML."""

import re
from typing import NamedTuple

from markupsafe import Markup, escape

from cvcheck.base.display import DIGITS, with_unit
from cvcheck.base.language import localise, say, word_in
from cvcheck.engine.trace import Usage
from cvcheck.engine.working import Step
from cvcheck.formulas.functions import LookupTable, Mode
from cvcheck.formulas.namespace import Meaning
from cvcheck.formulas.syntax import Node
from cvcheck.formulas.typeset import HtmlTypesetter, html_number, html_symbol
from cvcheck.model.rules import Program, Quantity, Rule
from cvcheck.rendering.report.sentences import SentenceTypesetter, informative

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
        self._sentences = SentenceTypesetter(self.name, program, language)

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

    def value(self, value: float | bool | str, quantity: Quantity, digits: int = DIGITS) -> Markup:
        if isinstance(value, str) and not self.program.namespace.names[quantity.name].choices:
            return escape(value)
        if isinstance(value, bool) and (state := self.word(f"{quantity.name}:{str(value).lower()}")):
            return escape(state)
        if isinstance(value, bool | str):
            return self.formula(Node("constant", value))
        return Markup(html_number(with_unit(value, quantity.unit, digits)).replace(" ", "&nbsp;"))

    def equation(self, quantity: Quantity, value: float | bool | str, digits: int = DIGITS) -> Markup:
        shown = self.value(value, quantity, digits)
        return Markup(f'<span class="nowrap">{self.name(quantity.name)}&nbsp;=&nbsp;{shown}</span>')

    def step(self, step: Step) -> StepRow:
        value = self.value(step.value, step.quantity)
        is_condition, forms = isinstance(step.value, bool), []
        if step.symbolic.kind != "constant" and not is_condition:
            forms.append(Markup(self._sentences(step.symbolic)))
        if step.substituted.kind != "constant":
            forms.append(self.formula(step.substituted))
        cases = [*self._sentences.reasons(step.reasons), *(Markup(self._sentences(key)) for key in step.keys)]
        symbol = Markup(self.name(step.quantity.name))
        sentence = self._sentences.conclusion(step) if is_condition else Markup()
        forms, cases = list(dict.fromkeys(forms)), list(dict.fromkeys(cases))
        return StepRow(step.quantity, symbol, forms, value, cases, is_condition, sentence)

    def rule(self, rule: Rule, usage: Usage) -> RuleRow:
        if rule.require:
            require = Markup(self._sentences(usage.settled(rule.require.node)))
        else:
            require = escape(localise(say("checked in Python by {plugin}", plugin=rule.plugin), self.language))
        when = informative(usage.settled(rule.when.node)) if rule.when else None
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


def unbroken(formula: Markup) -> Markup:
    """A formula in which no number can break across lines."""
    return Markup(_NUMBER.sub(lambda found: found["markup"] or f'<span class="nowrap">{found[0]}</span>', formula))
