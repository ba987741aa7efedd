"""The design basis: the method, rules and coefficients that the joints were checked by."""

from typing import NamedTuple

from cvcheck.base.language import Text, join, localise, say
from cvcheck.model.definitions import BasisParagraph, CitedWork
from cvcheck.model.rule_sets import RuleSet
from cvcheck.model.runs import Extensions
from cvcheck.rendering.report.writer import ParameterRow, RuleRow, Writer


class Topic(NamedTuple):
    """The paragraphs of the design basis that some material classes share."""

    title: Text
    paragraphs: list[BasisParagraph]


class BasisView(NamedTuple):
    """One rule set, cut down to the material classes that the report uses."""

    name: Text
    topics: list[Topic]
    rules: list[RuleRow]
    parameters: list[ParameterRow]
    references: list[CitedWork]


def basis_view(rule_set: RuleSet, classes: list[str], registry: Extensions, language: str) -> BasisView:
    definitions = rule_set.definitions
    topics: dict[tuple[str, ...], list[BasisParagraph]] = {}
    for paragraph in definitions.basis:
        if shared := tuple(name for name in classes if name in paragraph.classes):
            topics.setdefault(shared, []).append(paragraph)
    rules: dict[tuple[str, str], RuleRow] = {}
    parameters: dict[str, ParameterRow] = {}
    for name in classes:
        writer = Writer(rule_set.programs[name], language)
        for rule in writer.program.rules:
            rules[rule.id, localise(rule.source)] = writer.rule(rule)
        for quantity in writer.program.quantities.values():
            meaning = writer.program.namespace.names[quantity.name]
            if meaning.constant is not None:
                parameters[quantity.name] = writer.parameter(quantity, meaning)
    return BasisView(
        join(" + ", [say("default") if each == "default" else each for each in rule_set.name.split(" + ")]),
        [
            Topic(join(say(", "), [registry.classes[name].title for name in shared]), found)
            for shared, found in topics.items()
        ],
        list(rules.values()),
        list(parameters.values()),
        [each for each in definitions.references if any(name in each.classes for name in classes)],
    )
