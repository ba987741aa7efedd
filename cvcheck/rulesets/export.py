"""The rules in force as one rule file that stands alone."""

from collections.abc import Collection, Iterable

import yaml

from cvcheck.model.rules import CompanyField, Definition, RuleSet


def resolved_rule_file(rule_set: RuleSet, classes: Collection[str]) -> str:
    """Every definition that applies to these material classes, with its overrides worked in."""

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
    return yaml.safe_dump(file, allow_unicode=True, sort_keys=False, width=120)
