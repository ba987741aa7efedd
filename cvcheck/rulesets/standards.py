"""Where other rule files depart from a standard: the `--rules` files, or a file that locks a rule.

The standard is loaded by itself and compared with the rules in force, so the order of the files makes no difference.
"""

from collections.abc import Iterator

from cvcheck.base.language import say
from cvcheck.formulas.syntax import Node, parse
from cvcheck.model.rules import Definitions, Described, Loosening, Parameter, RuleDefinition
from cvcheck.rulesets.dependencies import formulas_of
from cvcheck.rulesets.exchanging import Moves, exchanged
from cvcheck.rulesets.giving_way import is_foreign, is_shipped
from cvcheck.rulesets.looseness import loosenings, value_changed


def departures(standard: Definitions, in_force: Definitions, moves: Moves) -> list[Loosening]:
    """`moves` has the built-in names that give way in the rules in force, and not in the standard."""
    shadowed = list(_shadowed(standard, in_force, moves))
    harmless = {name: classes for name, classes in moves.items() if all(each.name != name for each in shadowed)}
    standard = exchanged(standard, harmless)
    if shadowed:  # the built-in definitions take their names back, so that only true changes remain
        in_force = exchanged(in_force, {each.name: moves[each.name] for each in shadowed})
    found = [*shadowed, *loosenings(standard, in_force), *_unproven(standard, in_force)]
    if shadowed:
        found = [each for each in found if each in shadowed or not _is_mentioned(each, shadowed, standard)]
    return list({repr(each): each for each in found}.values())


def _everything(definitions: Definitions) -> list[Described]:
    return [*definitions.rules.values(), *definitions.parameters.values(), *definitions.quantities]


def _names_in(definition: Described) -> set[str]:
    """The names in those of its formulas that are not built in."""
    formulas = formulas_of(definition)
    own = [text for key, text in formulas.items() if not is_shipped(definition.layer_of(key).source)]
    return {name for formula in own for name in parse(formula).names()}


def _is_mentioned(change: Loosening, shadowed: list[Loosening], standard: Definitions) -> bool:
    """Whether a change is only the effect of a name that was taken, which is listed already."""
    taken = {each.name for each in shadowed}
    changed = [each for each in _everything(standard) if each.name == change.name and is_foreign(each)]
    return any(each.name in taken or taken & _names_in(each) for each in changed)


def _shadowed(standard: Definitions, in_force: Definitions, moves: Moves) -> Iterator[Loosening]:
    """A built-in name that the standard itself uses or changes, and that another file has taken."""
    own = [each for each in _everything(standard) if is_foreign(each)]
    for name, classes in moves.items():
        if not any(classes.intersection(each.classes) and name in {each.name, *_names_in(each)} for each in own):
            continue
        for new in _everything(in_force):
            if new.name == name and classes.intersection(new.classes):
                change = say("{name} is given another meaning", name=name)
                yield Loosening(name, change, new.reason, new.classes, new.layers[0].at())


def _unproven(standard: Definitions, in_force: Definitions) -> Iterator[Loosening]:
    """`stricter` speaks for the formulas of the parameter's own file. Another file may use it the other way round."""
    for name, old in standard.parameters.items():
        new = in_force.parameters.get(name)
        if new is None or new.entries == old.entries:
            continue
        if all(_follows_stricter(user, old) for user in _everything(standard)):
            continue
        for label, before in old.entries.items():
            if (after := new.entries.get(label, before)) != before:
                yield value_changed(new, label, before, after)


def _follows_stricter(user: Described, parameter: Parameter) -> bool:
    home = parameter.layers[0].source
    for key, formula in formulas_of(user).items():
        node, source = parse(formula), user.layer_of(key).source
        if parameter.name not in node.names() or source == home or (is_shipped(source) and is_shipped(home)):
            continue
        if not (isinstance(user, RuleDefinition) and key == "require" and _is_plain_limit(node, parameter)):
            return False
    return True


def _is_plain_limit(node: Node, parameter: Parameter) -> bool:
    """Whether a requirement uses the parameter only as a limit, on the side that `stricter` implies."""
    if parameter.name not in node.names():
        return True
    if node.kind == "and":
        return all(_is_plain_limit(each, parameter) for each in node.arguments)
    if node.kind != "compare":
        return False
    for relation, left, right in zip(node.value, node.arguments, node.arguments[1:], strict=False):
        smaller, greater = (left, right) if relation in ("<", "<=") else (right, left)
        limit, value = (greater, smaller) if parameter.stricter == "lower" else (smaller, greater)
        if parameter.name in value.names():
            return False
        if parameter.name in limit.names() and (relation in ("==", "!=") or not _grows_with(limit, parameter.name)):
            return False
    return True


def _grows_with(node: Node, name: str) -> bool:
    """Whether it is the parameter, or a positive number times the parameter."""
    if node.kind == "*":
        others = [each for each in node.arguments if not (each.kind == "constant" and each.value > 0)]
        return len(others) == 1 and _grows_with(others[0], name)
    return node.kind in ("name", "lookup") and node.value == name
