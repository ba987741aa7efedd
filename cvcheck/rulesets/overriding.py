"""Changing what an earlier rule file defined."""

from dataclasses import replace

from cvcheck.base.language import coded, say
from cvcheck.base.problems import quote, suggest
from cvcheck.model.rules import Definitions, Parameter, QuantityDefinition, RuleDefinition
from cvcheck.parsing.fields import Fields
from cvcheck.rulesets.applicability import Classes, classes_of
from cvcheck.rulesets.dimensions import check_dimensions


def change_parameter(definitions: Definitions, name: str, section: Fields, set_name: str) -> None:
    """Give a parameter another value. Unless the file cites a source, the source is then its own rule set."""
    old, entry = definitions.parameters[name], section.child(name)
    changes = dict(entry.data) if isinstance(entry.data, dict) else {"value": entry.data}
    if not changes.keys() <= {old.value_key, "source", "reason"}:
        fault = coded(
            "rules.parameter-defined",
            "The parameter {name} is already defined at {place}.",
            name=quote(name),
            place=str(old.at("title")),
        )
        remedy = say("To change it, give only its '{key}', and a 'source' or 'reason'.", key=old.value_key)
        raise section.error(name, fault, remedy)
    if "table" in changes:
        changes["table"] = _changed_table(old, entry.child("table"))
    definitions.parameters[name] = old.overridden({"source": set_name, "reason": "", **changes}, entry)
    check_dimensions(definitions.parameters[name], section.at(name))


def _changed_table(old: Parameter, changes: Fields) -> dict[str, float]:
    assert old.table is not None
    for key in changes.data:
        if key not in old.table:
            fault = coded("rules.unknown-table-entry", "{name} has no entry {key}.", name=old.name, key=quote(key))
            raise changes.error(key, fault, suggest(key, old.table))
    return {**old.table, **changes.data}


def override(definitions: Definitions, name: str, entry: Fields, set_name: str, known: Classes) -> None:
    """Apply one entry of `overrides`, to the rule of that id or else to the quantities of that name."""
    rules, quantities = definitions.rules, definitions.quantities
    wanted = set(classes_of(entry, entry, known))
    matches = [each for each in quantities if each.name == name and wanted.intersection(each.classes)]
    if name not in rules and not matches:
        fault = coded("rules.nothing-to-override", "There is no rule or quantity {name} to override.", name=quote(name))
        raise entry.error(None, fault, suggest(name, [*rules, *(each.name for each in quantities)]))
    allowed = RuleDefinition.OVERRIDABLE if name in rules else QuantityDefinition.OVERRIDABLE
    _check_override(name, entry, allowed, is_input=any(each.is_input for each in matches))

    changes = {key: value for key, value in entry.data.items() if key != "applies_to"}
    if ("formula" in changes or "require" in changes) and "source" not in changes:
        changes["source"] = set_name  # the paper no longer backs it
    if name in rules:
        rules[name] = rules[name].overridden(changes, entry)
        return
    for old in matches:
        index = quantities.index(old)
        changed_for = tuple(each for each in old.classes if each in wanted)
        quantities[index] = replace(old.overridden(changes, entry), classes=changed_for)
        if kept_for := tuple(each for each in old.classes if each not in wanted):
            quantities.insert(index + 1, replace(old, classes=kept_for))


def _check_override(name: str, entry: Fields, allowed: frozenset[str], *, is_input: bool) -> None:
    for key in entry.data:
        if key not in allowed:
            fault = coded("rules.not-overridable", "{key} cannot be overridden on {name}.", key=quote(key), name=name)
            raise entry.error(key, fault, suggest(key, sorted(allowed)))
    if is_input and ("formula" in entry or "when" in entry):
        fault = coded(
            "rules.input-overridden", "{name} is an input, so a formula would not replace its value.", name=name
        )
        raise entry.error(None, fault, say("Override a quantity that uses it."))
    if entry.get("enabled") is False and "reason" not in entry:
        fault = coded("rules.off-without-reason", "{name} is switched off with no reason.", name=name)
        raise entry.error("enabled", fault, say("Add 'reason:' beside it."))
