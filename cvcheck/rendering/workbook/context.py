"""What the joints of one material class share, under one rule set."""

from typing import NamedTuple

from cvcheck.base.language import Text
from cvcheck.formulas.evaluate import Formula
from cvcheck.formulas.syntax import Node
from cvcheck.model.rules import Program
from cvcheck.rendering.workbook.cells import Column, Section, Words
from cvcheck.rendering.workbook.limits import Limits


class Term(NamedTuple):
    """What a gathering takes from each part. `owner` is the title of the quantity or rule that first needed it."""

    how: str
    formula: Formula
    owner: Text


class Context:
    def __init__(self, program: Program, limits: Limits, words: Words, today: str) -> None:
        self.program, self.limits, self.words, self.today = program, limits, words, today
        self.rules = {rule.id: rule for rule in program.rules}
        self.terms: dict[Column, Term] = {}
        self._columns: dict[str, Column] = {}
        choices = {choice for meaning in program.namespace.names.values() for choice in meaning.choices}
        spelt = {choice: words.text(program.word(choice)) for choice in choices}
        is_clear = len({*spelt.values(), *choices}) == len(choices) + sum(key != word for key, word in spelt.items())
        self._spelt = spelt if words.language != "en" and is_clear else {}

    def spell(self, text: str) -> str:
        """A choice as a cell shows it: in English its key, and otherwise the report's word."""
        return self._spelt.get(text, text)

    def term(self, how: str, node: Node, owner: Text) -> Column:
        column = self._columns.setdefault(f"{how} {node!r}", Column(Section.TERM, f"{len(self._columns):06}"))
        self.terms.setdefault(column, Term(how, Formula(node, self.program.namespace), owner))
        return column
