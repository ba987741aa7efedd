"""Where the rules in force are looser than the built-in ones.

Whether a changed formula is stricter cannot be decided in general, so any such change is listed.
"""

from collections.abc import Iterator

from cvcheck.base.display import show
from cvcheck.base.language import Text, say
from cvcheck.formulas.syntax import parse
from cvcheck.model.rules import (
    CompanyField,
    Definition,
    Definitions,
    Described,
    Loosening,
    Parameter,
    QuantityDefinition,
    RuleDefinition,
)


def loosenings(built_in: Definitions, in_force: Definitions) -> list[Loosening]:
    return [
        *_rules(built_in, in_force),
        *_parameters(built_in, in_force),
        *_quantities(built_in, in_force),
        *_changed_kinds(built_in, in_force),
        *_review_items(built_in, in_force),
    ]


def _rules(built_in: Definitions, in_force: Definitions) -> Iterator[Loosening]:
    for name, old in built_in.rules.items():
        new = in_force.rules.get(name)
        if lost := _lost_classes(old, new):
            yield Loosening(name, say("{name} is left out", name=name), "", lost, None)
        if new is not None and old.enabled:
            yield from _changes_of_rule(old, new)


def _changes_of_rule(old: RuleDefinition, new: RuleDefinition) -> Iterator[Loosening]:
    name = old.name
    if not new.enabled:
        yield _at(new, "enabled", say("{name} is switched off", name=name))
        return
    if old.level == "error" and new.level == "warning":
        yield _at(new, "level", say("{name} only warns", name=name))
    if _formulas_differ(old.require, new.require) or old.check != new.check:
        yield _at(new, "require", say("the requirement of {name} is changed", name=name))
    if _formulas_differ(old.when, new.when) and not _always_holds(new.when):
        yield _at(new, "when", say("{name} applies under another condition", name=name))


def _parameters(built_in: Definitions, in_force: Definitions) -> Iterator[Loosening]:
    for name, old in built_in.parameters.items():
        if name not in in_force.parameters:
            continue
        new = in_force.parameters[name]
        for label, before in old.entries.items():
            after = new.entries.get(label, before)
            if after != before and not _is_stricter(old, before, after):
                yield value_changed(new, label, before, after)


def value_changed(parameter: Parameter, label: str, before: float, after: float) -> Loosening:
    change = say("{name} is {new} in place of {old}", name=label, new=show(after, 12), old=show(before, 12))
    return _at(parameter, parameter.value_key, change)


def _is_stricter(parameter: Parameter, before: float, after: float) -> bool:
    # A change of sign can turn a formula round, whichever way the value moved.
    keeps_sign = before * after > 0
    direction = "lower" if after < before else "higher"
    return keeps_sign and direction == parameter.stricter


def _quantities(built_in: Definitions, in_force: Definitions) -> Iterator[Loosening]:
    for old in built_in.quantities:
        for new in in_force.quantities:
            if new.name != old.name:
                continue
            shared, key = _shared_classes(new, old), _first_changed_key(old, new)
            if shared and key:
                yield _at(new, key, _formula_changed(old))._replace(classes=shared)


def _first_changed_key(old: QuantityDefinition, new: QuantityDefinition) -> str | None:
    """Of the keys that decide a quantity's value."""
    changed = {
        "formula": _formulas_differ(old.formula, new.formula),
        "when": _formulas_differ(old.when, new.when),
        "per": old.per != new.per,
        "type": old.type != new.type,
        "input": old.input != new.input,
        "field": isinstance(old, CompanyField) != isinstance(new, CompanyField),
    }
    if isinstance(old, CompanyField) and isinstance(new, CompanyField):
        changed |= {
            "minimum": old.minimum is not None and (new.minimum is None or new.minimum < old.minimum),
            "maximum": old.maximum is not None and (new.maximum is None or new.maximum > old.maximum),
            "required": old.required and not new.required,
            "choices": old.choices != new.choices,
            "unit": old.unit != new.unit,
        }
    return next((key for key, differs in changed.items() if differs), None)


def _changed_kinds(built_in: Definitions, in_force: Definitions) -> Iterator[Loosening]:
    """A set that stands alone could turn a built-in limit into a quantity of the same name, or the reverse."""
    quantities = {(each.name, material) for each in in_force.quantities for material in each.classes}
    for limit in built_in.parameters.values():
        if shadowed := tuple(material for material in limit.classes if (limit.name, material) in quantities):
            yield Loosening(limit.name, _formula_changed(limit), "", shadowed, None)
    for quantity in built_in.quantities:
        parameter = in_force.parameters.get(quantity.name)
        if parameter is not None and _shared_classes(parameter, quantity):
            yield _at(parameter, "value", _formula_changed(quantity))


def _review_items(built_in: Definitions, in_force: Definitions) -> Iterator[Loosening]:
    for name, old in built_in.checklist.items():
        if lost := _lost_classes(old, in_force.checklist.get(name)):
            yield Loosening(name, say("the review item {name} is left out", name=name), "", lost, None)


def _at(definition: Described, key: str, change: Text) -> Loosening:
    return Loosening(definition.name, change, definition.reason, definition.classes, definition.at(key))


def _formula_changed(definition: Definition) -> Text:
    return say("the formula of {name} is changed", name=definition.name)


def _formulas_differ(old: str | None, new: str | None) -> bool:
    """Spacing and spare brackets make no difference."""
    if old is None or new is None:
        return old != new
    return parse(old) != parse(new)


def _always_holds(condition: str | None) -> bool:
    return condition is None or parse(condition) == parse("true")


def _shared_classes(one: Definition, other: Definition) -> tuple[str, ...]:
    return tuple(material for material in one.classes if material in other.classes)


def _lost_classes(old: Definition, new: Definition | None) -> tuple[str, ...]:
    kept = () if new is None else new.classes
    return tuple(material for material in old.classes if material not in kept)
