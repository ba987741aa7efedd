"""What a rule rests on: the parameters and quantities that it names, and those that they name."""

from cvcheck.formulas.syntax import parse
from cvcheck.model.rules import Definitions, Described, QuantityDefinition, RuleDefinition


def formulas_of(definition: Described) -> dict[str, str]:
    """The formulas that decide its result, by key."""
    texts: dict[str, str | None] = {}
    if isinstance(definition, RuleDefinition):
        texts = {"require": definition.require, "when": definition.when}
    elif isinstance(definition, QuantityDefinition):
        texts = {"formula": definition.formula, "when": definition.when}
    return {key: text for key, text in texts.items() if text}


def behind(definition: Described, definitions: Definitions) -> list[Described]:
    """Each parameter and quantity that it uses, nearest first."""
    candidates = declared_for(definition, definitions)
    reached = [definition]
    for current in reached:  # the list grows as it is read
        names = {name for formula in formulas_of(current).values() for name in parse(formula).names()}
        reached.extend(each for each in candidates if each.name in names and each not in reached)
    return [each for each in reached if each is not definition]


def declared_for(definition: Described, definitions: Definitions) -> list[Described]:
    """Each parameter and quantity of the classes that it applies to."""
    declared: list[Described] = [*definitions.parameters.values(), *definitions.quantities]
    return [each for each in declared if set(each.classes) & set(definition.classes)]
