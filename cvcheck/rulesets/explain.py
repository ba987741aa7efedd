"""The rules in force, set out for a reader or as one rule file."""

from collections.abc import Collection, Iterable, Iterator
from typing import NamedTuple

import yaml

from cvcheck.base.display import show
from cvcheck.base.language import Text, join, localise, say
from cvcheck.base.problems import InputError, Location, fault, quote, suggest
from cvcheck.model.rules import (
    CompanyField,
    Definition,
    Described,
    Parameter,
    QuantityDefinition,
    RuleDefinition,
    RuleSet,
)
from cvcheck.rulesets.compare import behind


class Explanation(NamedTuple):
    """What a rule, parameter or quantity says, and where. A field that does not suit its kind is empty."""

    id: str
    title: Text
    applies_to: tuple[str, ...]
    level: str = ""
    enabled: bool = True
    locked: bool = False
    value: str = ""
    when: str = ""
    require: str = ""
    check: str = ""
    formula: str = ""
    reason: str = ""
    source: Text = ""
    remedy: tuple[Text, ...] = ()
    defined_at: Location | None = None
    overridden_at: tuple[Location, ...] = ()
    keys: tuple[str, ...] = ()
    """Those of a specification that give an input."""


def named(name: str, rule_set: RuleSet) -> list[Described]:
    """The definitions of a name. A quantity may have one for each material class."""
    everything = rule_set.definitions.described()
    found = [each for each in everything if each.name == name]
    if not found:
        cause = fault("rules.unknown-rule", name=quote(name))
        raise InputError.at(None, cause, suggest(name, [each.name for each in everything]))
    return found


def explain(definition: Described, rule_set: RuleSet) -> Explanation:
    first, *overrides = definition.layers
    common = Explanation(
        id=definition.name,
        title=definition.title,
        applies_to=definition.classes,
        reason=_one_line(definition.reason),
        source=definition.source,
        defined_at=first.at(),
        overridden_at=tuple(layer.at() for layer in overrides),
    )
    if isinstance(definition, Parameter):
        return common._replace(value=assignment(definition))
    if isinstance(definition, QuantityDefinition):
        return common._replace(when=_one_line(definition.when), formula=_one_line(definition.formula))
    assert isinstance(definition, RuleDefinition)
    return common._replace(
        level=definition.level,
        enabled=definition.enabled,
        locked=definition.locked,
        when=_one_line(definition.when),
        require=_one_line(definition.require),
        check=_one_line(definition.check),
        source=_sources(definition, rule_set),
        remedy=tuple(remedy.text for remedy in definition.remedies),
    )


def assignment(parameter: Parameter) -> str:
    unit = parameter.unit.replace("%", "")  # the value is shown as the fraction that formulas see
    return ", ".join(f"{label} = {show(value, 12)} {unit}".strip() for label, value in parameter.entries.items())


def uses(definition: Described, rule_set: RuleSet) -> Iterator[Text]:
    """Each parameter and derived quantity behind a definition, nearest first."""
    for each in behind(definition, rule_set.definitions):
        if isinstance(each, Parameter):
            yield _with_origin(assignment(each), each)
        elif isinstance(each, QuantityDefinition) and each.formula:
            yield _with_origin(f"{each.name} = {_one_line(each.formula)}", each)


def _with_origin(statement: str, definition: Described) -> Text:
    first, *overrides = definition.layers
    origin: Text = definition.source or str(first.at())
    if overrides:
        origin = say("{source}, overridden at {place}", source=origin, place=str(overrides[-1].at()))
    return join("", [statement, "  (", origin, ")"])


def _sources(definition: RuleDefinition, rule_set: RuleSet) -> Text:
    """A rule that shares a quantity's source can have another in each class."""
    rules = [rule for name in definition.classes for rule in rule_set.programs[name].rules]
    distinct = {localise(rule.source): rule.source for rule in rules if rule.definition is definition}
    return join("; ", distinct.values()) if distinct else definition.source


def _one_line(text: str | None) -> str:
    return " ".join(text.split()) if text else ""


def resolved_rule_file(rule_set: RuleSet, classes: Collection[str]) -> str:
    """One file that stands alone: each definition for these material classes, with its overrides worked in."""

    def entry(definition: Definition) -> dict[str, object]:
        data = {key: value for key, value in definition.as_written().items() if value != ""}
        if data.get("enabled"):
            del data["enabled"]  # it is the default, and the key would call for a reason
        return {**data, "applies_to": [name for name in definition.classes if name in classes]}

    def used(definitions: Iterable[Definition]) -> list[Definition]:
        return [each for each in definitions if any(name in classes for name in each.classes)]

    definitions = rule_set.definitions
    sections: dict[str, Iterable[Definition]] = {
        "fields": [each for each in definitions.quantities if isinstance(each, CompanyField)],
        "quantities": [each for each in definitions.quantities if not isinstance(each, CompanyField)],
        "rules": list(definitions.rules.values()),
        "checklist": list(definitions.checklist.values()),
        "notes": definitions.notes,
        "basis": definitions.basis,
        "references": definitions.references,
    }
    file = {
        "cvcheck_rules": 1,
        "name": rule_set.name,
        "extends": [],
        "parameters": {each.name: entry(each) for each in used(definitions.parameters.values())},
        **{name: [entry(each) for each in used(section)] for name, section in sections.items()},
    }
    if definitions.waiver_policies:
        file["waiver_policy"] = [each.as_written() for each in definitions.waiver_policies]
    return yaml.safe_dump(file, allow_unicode=True, sort_keys=False, width=120)
