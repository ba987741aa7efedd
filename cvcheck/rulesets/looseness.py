"""Where the rules in force are looser than the built-in ones.

Whether a changed formula is stricter cannot be decided in general, so any such change is listed.
"""

from collections.abc import Iterator
from typing import Any

from cvcheck.base.digits import show
from cvcheck.base.language import Text, say
from cvcheck.formulas.syntax import Node, parse
from cvcheck.model.definitions import Definition, Definitions
from cvcheck.model.rule_sets import Loosening


def loosenings(built_in: Definitions, in_force: Definitions) -> list[Loosening]:
    found = [each for old in built_in.rules.values() for each in _rule(old, in_force.rules.get(old.name))]
    for old in built_in.parameters.values():
        if new := in_force.parameters.get(old.name):
            found.extend(_parameter(old, new))
    for old in built_in.quantities:
        for new in in_force.quantities:
            if new.name == old.name and (shared := tuple(name for name in new.classes if name in old.classes)):
                recast = [key for key in ("per", "type", "input", "field") if old.data.get(key) != new.data.get(key)]
                for key in (_changed(old, new, "formula", "when") + recast)[:1]:
                    change = say("the formula of {name} is changed", name=old.name)
                    found.append(_at(new, key, change)._replace(classes=shared))
    defined = {(each.name, name) for each in in_force.quantities for name in each.classes}
    for old in built_in.parameters.values():
        # A set that stands alone could turn a built-in limit into a quantity of the same name.
        if shadowed := tuple(name for name in old.classes if (old.name, name) in defined):
            found.append(
                Loosening(old.name, say("the formula of {name} is changed", name=old.name), "", shadowed, None)
            )
    for old in built_in.quantities:
        if (new := in_force.parameters.get(old.name)) and set(new.classes) & set(old.classes):
            found.append(_at(new, "value", say("the formula of {name} is changed", name=old.name)))
    for old in built_in.checklist.values():
        kept = in_force.checklist[old.name].classes if old.name in in_force.checklist else ()
        if lost := tuple(name for name in old.classes if name not in kept):
            found.append(Loosening(old.name, say("the review item {name} is left out", name=old.name), "", lost, None))
    return found


def _at(definition: Definition, key: str, change: Text) -> Loosening:
    return Loosening(definition.name, change, definition.data.get("reason", ""), definition.classes, definition.at(key))


def _tree(definition: Definition, key: str) -> Node | None:
    return parse(definition.data[key]) if key in definition.data else None


def _changed(old: Definition, new: Definition, *keys: str) -> list[str]:
    return [key for key in keys if _tree(old, key) != _tree(new, key)]


def _rule(old: Definition, new: Definition | None) -> Iterator[Loosening]:
    name = old.name
    if lost := tuple(each for each in old.classes if new is None or each not in new.classes):
        yield Loosening(name, say("{name} is left out", name=name), "", lost, None)
    if new is None or not old.data.get("enabled", True):
        return
    if not new.data.get("enabled", True):
        yield _at(new, "enabled", say("{name} is switched off", name=name))
        return
    if new.data.get("level") == "warning" != old.data.get("level", "error"):
        yield _at(new, "level", say("{name} only warns", name=name))
    if _changed(old, new, "require") or old.data.get("check") != new.data.get("check"):
        yield _at(new, "require", say("the requirement of {name} is changed", name=name))
    if _changed(old, new, "when"):
        yield _at(new, "when", say("{name} applies under another condition", name=name))


def entries(parameter: Definition) -> dict[str, Any]:
    """A parameter's values by label: one value, or each entry of its table."""
    if "table" in parameter.data:
        return {f"{parameter.name}[{key}]": value for key, value in parameter.data["table"].items()}
    return {parameter.name: parameter.data["value"]}


def _parameter(old: Definition, new: Definition) -> Iterator[Loosening]:
    stricter, after = old.data.get("stricter"), entries(new)
    for label, before in entries(old).items():
        value = after.get(label, before)
        # A sign change can turn a formula round, whichever way the value moved.
        tightened = stricter == ("lower" if value < before else "higher") and value * before > 0
        if value != before and not tightened:
            change = say("{name} is {new} in place of {old}", name=label, new=show(value, 12), old=show(before, 12))
            yield _at(new, "table" if "table" in new.data else "value", change)
