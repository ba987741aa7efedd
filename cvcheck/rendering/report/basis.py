"""The design basis: the method, rules and coefficients that the report's joints use, and no others."""

import re
from collections.abc import Iterable, Iterator, Mapping
from typing import NamedTuple

from cvcheck.base.language import Text, join, localise, say
from cvcheck.engine.trace import Usage
from cvcheck.model.rules import BasisParagraph, CitedWork, Quantity, Rule, RuleSet
from cvcheck.model.runs import Extensions, Result
from cvcheck.rendering.report.notation import ParameterRow, RuleRow, Writer

# The report's table of symbols.


class SymbolRow(NamedTuple):
    symbol: str
    meaning: Text
    unit: str
    classes: list[Text]
    """Where the meaning holds, if the symbol has another elsewhere in the report."""


def symbol_rows(usages: Iterable[Usage], class_titles: Mapping[str, Text]) -> list[SymbolRow]:
    """The symbols in use, Latin before Greek. Parameters have their own table, and come here only if they clash."""
    meanings: dict[str, dict[str, SymbolRow]] = {}
    variables = set()
    for usage in usages:
        program = usage.program
        for name, quantity in program.quantities.items():
            if name in usage.names and quantity.symbol:
                row = SymbolRow(quantity.symbol, quantity.title, quantity.unit, [])
                row = meanings.setdefault(quantity.symbol, {}).setdefault(localise(quantity.title), row)
                if class_titles[program.material_class] not in row.classes:
                    row.classes.append(class_titles[program.material_class])
                if program.namespace.names[name].constant is None:
                    variables.add(quantity.symbol)
    rows: list[SymbolRow] = []
    for symbol in sorted(meanings, key=lambda symbol: (symbol.casefold(), symbol)):
        if len(meanings[symbol]) > 1:
            rows += meanings[symbol].values()
        elif symbol in variables:
            rows += [row._replace(classes=[]) for row in meanings[symbol].values()]
    return rows


# The design basis: the method, rules and coefficients that the report's joints use, and no others.

_SUBJECT = re.compile(r"\((?P<symbol>[^()]+)\)$")


class Topic(NamedTuple):
    """The paragraphs of the design basis that some material classes share."""

    title: Text
    paragraphs: list[BasisParagraph]


class UsedBasis(NamedTuple):
    name: Text
    topics: list[Topic]
    rules: list[RuleRow]
    has_quiet_safeguards: bool
    """Whether there are plausibility safeguards that found nothing."""
    parameters: list[ParameterRow]
    symbols: list[SymbolRow]
    references: list[CitedWork]


class BasisView(NamedTuple):
    """One rule set, and the material classes that the report checks under it."""

    rule_set: RuleSet
    classes: list[str]
    registry: Extensions
    language: str

    def used_in(self, result: Result) -> UsedBasis:
        """The part of the rule set that this result rests on."""
        joints = [joint for each in result.specifications if each.rule_set is self.rule_set for joint in each.joints]
        usages = [
            Usage(self.rule_set.programs[name], (each for each in joints if each.joint.material_class == name))
            for name in self.classes
        ]
        titles = {name: self.registry.classes[name].title for name in self.classes}
        topics = self._topics(usages)
        return UsedBasis(
            join(" + ", [say("default") if each == "default" else each for each in self.rule_set.name.split(" + ")]),
            [Topic(join(say(", "), [titles[name] for name in shared]), found) for shared, found in topics.items()],
            self._rules(usages),
            any(_is_quiet_safeguard(rule, usage) for usage in usages for rule in usage.program.rules),
            self._parameters(usages),
            symbol_rows(usages, titles),
            self._references(usages, [paragraph for found in topics.values() for paragraph in found]),
        )

    def _topics(self, usages: list[Usage]) -> dict[tuple[str, ...], list[BasisParagraph]]:
        topics: dict[tuple[str, ...], list[BasisParagraph]] = {}
        for paragraph in self.rule_set.definitions.basis:
            if shared := tuple(usage.program.material_class for usage in usages if _concerns(paragraph, usage)):
                topics.setdefault(shared, []).append(paragraph)
        return topics

    def _rules(self, usages: list[Usage]) -> list[RuleRow]:
        rows = {}
        for usage in usages:
            writer = Writer(usage.program, self.language)
            rows.update({(rule.id, localise(rule.source)): writer.rule(rule, usage) for rule in _rules_used(usage)})
        return list(rows.values())

    def _parameters(self, usages: list[Usage]) -> list[ParameterRow]:
        """A table that classes share has one row, with the entries that any of them reads."""
        rows: dict[tuple[str, str], ParameterRow] = {}
        labels_read: dict[tuple[str, str], set[str]] = {}
        for usage in usages:
            writer = Writer(usage.program, self.language)
            for quantity in _quantities_used(usage):
                meaning = usage.program.namespace.names[quantity.name]
                if meaning.constant is None:
                    continue
                key = quantity.name, writer.parameter(quantity, meaning).value
                if (table := meaning.table) is not None:
                    read = labels_read.setdefault(key, set())
                    read.update(row.label for row in usage.rows_read(table).rows)
                    table = table._replace(rows=tuple(row for row in table.rows if row.label in read))
                rows[key] = writer.parameter(quantity, meaning._replace(table=table))
        order = {name: place for place, name in enumerate(self.rule_set.definitions.parameters)}
        return sorted(rows.values(), key=lambda row: order.get(row.quantity.name, len(order)))

    def _references(self, usages: list[Usage], printed: list[BasisParagraph]) -> list[CitedWork]:
        """Those that are cited, and any that the rule set lists without citing it anywhere."""
        definitions = self.rule_set.definitions
        cited = " ".join(_citing(_quantities_used(each), _rules_used(each), printed) for each in usages)
        citable = " ".join(
            _citing(each.program.quantities.values(), each.program.rules, definitions.basis) for each in usages
        )
        return [
            work
            for work in definitions.references
            if any(name in work.classes for name in self.classes)
            and (f"[{work.name}]" in cited or f"[{work.name}]" not in citable)
        ]


def basis_view(rule_set: RuleSet, classes: list[str], registry: Extensions, language: str) -> BasisView:
    return BasisView(rule_set, classes, registry, language)


def _concerns(paragraph: BasisParagraph, usage: Usage) -> bool:
    """A paragraph whose title ends with a symbol in brackets is for the joints that use that symbol."""
    if usage.program.material_class not in paragraph.classes:
        return False
    subject = _SUBJECT.search(localise(paragraph.title))
    if subject is None:
        return True
    names = {each.name for each in usage.program.quantities.values() if each.symbol == subject["symbol"]}
    return not names or not names.isdisjoint(usage.names)


def _is_quiet_safeguard(rule: Rule, usage: Usage) -> bool:
    return rule.judges_input and rule.id not in usage.rules


def _rules_used(usage: Usage) -> Iterator[Rule]:
    return (rule for rule in usage.program.rules if rule.id in usage.rules)


def _quantities_used(usage: Usage) -> Iterator[Quantity]:
    return (quantity for quantity in usage.program.quantities.values() if quantity.name in usage.names)


def _citing(quantities: Iterable[Quantity], rules: Iterable[Rule], paragraphs: Iterable[BasisParagraph]) -> str:
    """All the text in which these could cite a work."""
    texts = [text for quantity in quantities for text in (quantity.source, quantity.note)]
    texts += [rule.source for rule in rules]
    texts += [paragraph.text for paragraph in paragraphs]
    return " ".join(map(localise, texts))
