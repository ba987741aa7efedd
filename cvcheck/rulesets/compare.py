"""Where the rules in force are looser than a baseline: the built-in rules, a company's standard, or what a file locks.

`loosenings` is the one comparison. Whether a changed formula is stricter cannot be decided in general, so it lists
any such change. A standard's `departures` add to it, and a lock is a standard cut down to what one rule rests on.
"""

from collections.abc import Callable, Iterator
from typing import NamedTuple

from cvcheck.base.display import show
from cvcheck.base.language import Phrase, Text, say
from cvcheck.base.problems import Problem, fault
from cvcheck.formulas.syntax import INTERNAL, Node, parse
from cvcheck.model.rules import (
    BlindSpot,
    CompanyField,
    Definition,
    Definitions,
    Described,
    Loosening,
    Parameter,
    Program,
    QuantityDefinition,
    RuleDefinition,
    reached,
)
from cvcheck.rulesets.names import Moves, is_foreign, is_shipped, released_inputs, resolved, was_released


def loosenings(baseline: Definitions, in_force: Definitions) -> list[Loosening]:
    return [
        *_rules(baseline, in_force),
        *_parameters(baseline, in_force),
        *_quantities(baseline, in_force),
        *_changed_kinds(baseline, in_force),
        *_review_items(baseline, in_force),
    ]


def _rules(baseline: Definitions, in_force: Definitions) -> Iterator[Loosening]:
    for name, old in baseline.rules.items():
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


def _parameters(baseline: Definitions, in_force: Definitions) -> Iterator[Loosening]:
    for name, old in baseline.parameters.items():
        if name not in in_force.parameters:
            continue
        new = in_force.parameters[name]
        for label, before in old.entries.items():
            after = new.entries.get(label, before)
            if after != before and not _is_stricter(old, before, after):
                yield _value_changed(new, label, before, after)


def _value_changed(parameter: Parameter, label: str, before: float, after: float) -> Loosening:
    change = say("{name} is {new} in place of {old}", name=label, new=show(after, 12), old=show(before, 12))
    return _at(parameter, parameter.value_key, change)


def _is_stricter(parameter: Parameter, before: float, after: float) -> bool:
    # A change of sign can turn a formula round, whichever way the value moved.
    keeps_sign = before * after > 0
    direction = "lower" if after < before else "higher"
    return keeps_sign and direction == parameter.stricter


def _quantities(baseline: Definitions, in_force: Definitions) -> Iterator[Loosening]:
    for old in baseline.quantities:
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


def _changed_kinds(baseline: Definitions, in_force: Definitions) -> Iterator[Loosening]:
    """A set that stands alone could turn a limit into a quantity of the same name, or the reverse."""
    quantities = {(each.name, material) for each in in_force.quantities for material in each.classes}
    for limit in baseline.parameters.values():
        if shadowed := tuple(material for material in limit.classes if (limit.name, material) in quantities):
            yield Loosening(limit.name, _formula_changed(limit), "", shadowed, None)
    for quantity in baseline.quantities:
        parameter = in_force.parameters.get(quantity.name)
        if parameter is not None and _shared_classes(parameter, quantity):
            yield _at(parameter, "value", _formula_changed(quantity))


def _review_items(baseline: Definitions, in_force: Definitions) -> Iterator[Loosening]:
    for name, old in baseline.checklist.items():
        new = in_force.checklist.get(name)
        if lost := _lost_classes(old, new if new and new.when in (None, old.when) else None):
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


# What a rule rests on: the parameters and quantities that it names, and those that they name.


def _formulas_of(definition: Described) -> dict[str, str]:
    """The formulas that decide its result, by key."""
    texts: dict[str, str | None] = {}
    if isinstance(definition, RuleDefinition):
        texts = {"require": definition.require, "when": definition.when}
    elif isinstance(definition, QuantityDefinition):
        texts = {"formula": definition.formula, "when": definition.when}
    return {key: text for key, text in texts.items() if text}


def behind(definition: Described, definitions: Definitions) -> list[Described]:
    """Each parameter and quantity that it uses, nearest first."""
    candidates = _declared_for(definition, definitions)

    def uses(user: Described) -> list[Described]:
        names = {name for formula in _formulas_of(user).values() for name in parse(formula).names()}
        return [each for each in candidates if each.name in names]

    return reached([definition], uses)[1:]


def _declared_for(definition: Described, definitions: Definitions) -> list[Described]:
    """Each parameter and quantity of the classes that it applies to."""
    return [each for each in definitions.declared() if _shared_classes(each, definition)]


# Where other rule files depart from a standard: the `--rules` files, or a file that locks a rule.
#
# The standard is loaded by itself and compared with the rules in force, so the order of the files makes no difference.


class Standard(NamedTuple):
    """`moves` has the built-in names that give way in the rules in force, but not in the standard alone."""

    definitions: Definitions
    moves: Moves


def departures(standard: Standard, in_force: Definitions) -> list[Loosening]:
    """The `loosenings`, and what only a company's own formulas can suffer from."""
    shadowed = list(_shadowed(standard, in_force))
    baseline = _under_names_in_force(standard)
    changes = [*loosenings(baseline, in_force), *_unproven(baseline, in_force)]
    taken = {INTERNAL + each.name for each in shadowed}
    changes = [each for each in changes if not _follows_from(taken, each, baseline)]
    found = [*shadowed, *(_as_the_standard_names(each) if each.name in taken else each for each in changes)]
    return list({repr(each): each for each in found}.values())


def _under_names_in_force(standard: Standard) -> Definitions:
    """In the standard, each name that has given way since has its built-in meaning."""
    definitions, moves = standard
    parameters = [resolved(each, moves) for each in definitions.parameters.values()]
    return definitions._replace(
        parameters={each.name: each for each in parameters},
        quantities=[resolved(each, moves) for each in definitions.quantities],
        rules={name: resolved(each, moves) for name, each in definitions.rules.items()},
        checklist={name: resolved(each, moves) for name, each in definitions.checklist.items()},
    )


def _as_the_standard_names(each: Loosening) -> Loosening:
    assert isinstance(each.change, Phrase)
    arguments = {**each.change.arguments, "name": str(each.change.arguments["name"]).removeprefix(INTERNAL)}
    return each._replace(name=each.name.removeprefix(INTERNAL), change=each.change._replace(arguments=arguments))


def _names_in(definition: Described) -> set[str]:
    """The names in those of its formulas that are not built in."""
    formulas = _formulas_of(definition)
    own = [text for key, text in formulas.items() if not is_shipped(definition.layer_of(key).source)]
    return {name for formula in own for name in parse(formula).names()}


def _follows_from(taken: set[str], change: Loosening, standard: Definitions) -> bool:
    """Whether a change is only the effect of a name that was taken, which is listed already."""
    changed = [each for each in standard.described() if each.name == change.name and is_foreign(each)]
    return any(each.name in taken or taken & _names_in(each) for each in changed)


def _shadowed(standard: Standard, in_force: Definitions) -> Iterator[Loosening]:
    """A built-in name that the standard itself uses or changes, and that another file has taken."""
    own = [each for each in standard.definitions.described() if is_foreign(each)]
    for name, classes in standard.moves.items():
        if not any(classes.intersection(each.classes) and name in {each.name, *_names_in(each)} for each in own):
            continue
        for new in in_force.described():
            if new.name == name and classes.intersection(new.classes):
                change = say("{name} is given another meaning", name=name)
                yield Loosening(name, change, new.reason, new.classes, new.layers[0].at())


def _unproven(standard: Definitions, in_force: Definitions) -> Iterator[Loosening]:
    """`stricter` speaks for the formulas of the parameter's own file. Another file may use it the other way round."""
    for name, old in standard.parameters.items():
        new = in_force.parameters.get(name)
        if new is None or new.entries == old.entries:
            continue
        if all(_follows_stricter(user, old) for user in standard.described()):
            continue
        for label, before in old.entries.items():
            if (after := new.entries.get(label, before)) != before:
                yield _value_changed(new, label, before, after)


def _follows_stricter(user: Described, parameter: Parameter) -> bool:
    home = parameter.layers[0].source
    for key, formula in _formulas_of(user).items():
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


# Locked rules: no file but the one that locks a rule may loosen it, or anything that it rests on.


def broken_locks(standard: Standard, in_force: Definitions) -> Iterator[Problem]:
    """An error for each change to what the standard has locked."""
    for rule in standard.definitions.rules.values():
        if not rule.locked or not rule.enabled:
            continue
        guarded = standard._replace(definitions=_guarded(rule, standard.definitions))
        for each in (*departures(guarded, in_force), *_unlocked(rule, in_force)):
            if _is_checked(each.classes, rule, in_force):
                yield _problem(rule, each, in_force)


def _guarded(rule: RuleDefinition, standard: Definitions) -> Definitions:
    """The rule and what it rests on. A Python check can read every value."""
    used = behind(rule, standard) if rule.require else _declared_for(rule, standard)
    return Definitions.empty()._replace(
        rules={rule.name: rule},
        parameters={each.name: each for each in used if isinstance(each, Parameter)},
        quantities=[each for each in used if isinstance(each, QuantityDefinition)],
    )


def _unlocked(old: RuleDefinition, in_force: Definitions) -> Iterator[Loosening]:
    new = in_force.rules.get(old.name)
    if new is not None and not new.locked:
        yield Loosening(new.name, say("{name} is unlocked", name=new.name), new.reason, new.classes, new.at("locked"))


def _is_checked(classes: tuple[str, ...], rule: RuleDefinition, in_force: Definitions) -> bool:
    """A joint of a class with no rules at all gets no verdict, so a set may leave a whole class out."""
    with_rules = {name for each in in_force.rules.values() for name in each.classes}
    return bool(with_rules.intersection(classes, rule.classes))


def _problem(rule: RuleDefinition, change: Loosening, in_force: Definitions) -> Problem:
    cause = fault("rules.locked", rule=rule.name, place=str(rule.at("locked")), change=change.change)
    if change.location is None:  # it is left out: point at the rules that stand in its place
        instead = next(each for each in in_force.rules.values() if set(each.classes) & set(change.classes))
        return Problem(instead.at("id"), cause, say("Give the rule file 'extends: [default]'."))
    remedy = say("Undo the change, or have it made in the file that locks the rule. To ask for more, add a rule.")
    return Problem(change.location, cause, remedy)


# Blind spots. An override that is written for plain joints can drop the part of a formula that adds up loads, or that
# reads an optional input. A joint that needs that part must not pass.


class _Reach(NamedTuple):
    """What decides a result: the values that are read, and how parts are gathered with their companions."""

    names: set[str]
    gathers: set[str]
    asked: set[str]
    """The names under `given`."""


def blind_spots(program: Program) -> Iterator[BlindSpot]:
    """A rule that is switched off or only warns is listed as a loosening, and is not among these."""
    yield from _lost_values(program)
    capacities = [rule.definition for rule in program.rules if rule.can_fail and rule.capacity and rule.definition]
    declared = [each.definition for each in program.derived]
    if not any(map(_is_overridden, (*capacities, *declared))):
        return
    now = [_reach(each, program, _as_in_force) for each in capacities]
    read = {name for reach in now for name in reach.names}
    gathered = {how for reach in now for how in reach.gathers}
    for rule, reach in zip(capacities, now, strict=True):
        used = [rule, *(each for each in declared if each.name in reach.names)]
        overridden = [each for each in used if _is_overridden(each)]
        for each in overridden:
            before = _reach(each, program, _as_first_written)
            lost = [name for name in program.quantities if name in before.names - read and _is_optional(name, program)]
            if lost or before.gathers - gathered:
                formula = " ".join(_as_first_written(each).split())
                yield BlindSpot(rule.name, each.at(_key(each)), formula, bool(before.gathers - gathered), tuple(lost))


def _lost_values(program: Program) -> Iterator[BlindSpot]:
    """Overrides that drop a newer value which only some joints have, such as the lower mean of a tested part."""
    rules = [rule for rule in program.rules if rule.can_fail and rule.require]
    definitions = [*(rule.definition for rule in rules), *(quantity.definition for quantity in program.derived)]
    for each in (each for each in definitions if each and _is_overridden(each) and is_shipped(each.layers[0].source)):
        dropped = _reach(each, program, _as_first_written).asked - _reach(each, program, _as_in_force).names
        newer = [kept for kept in program.derived if kept.name in dropped and not was_released(kept.name)]
        beneath = program.needs(name for kept in newer for name in kept.values_read())  # these serve only the others
        lost = tuple(kept.name for kept in newer if kept.name not in beneath)
        for rule in rules if lost else ():
            if rule.definition is each or (
                rule.require and each.name in program.needs(rule.require.node.values_read())
            ):
                yield BlindSpot(
                    rule.id, each.at(_key(each)), " ".join(_as_first_written(each).split()), False, (), lost
                )
                break


def _is_optional(name: str, program: Program) -> bool:
    """Whether it is a built-in input that a rule file for version 0.1.0 could not have known."""
    quantity = program.quantities[name]
    return quantity.is_input and is_shipped(quantity.definition.layers[0].source) and name not in released_inputs()


def _reach(start: Described, program: Program, formula_of: Callable[[Described], str]) -> _Reach:
    def nodes(definition: Described) -> list[Node]:
        formula = formula_of(definition)
        return list(parse(formula).walk()) if formula else []

    def reads(definition: Described, kind: str = "name") -> list[str]:
        was_renamed = formula_of(definition) != _as_in_force(definition) and is_shipped(definition.layers[0].source)
        names = [node.value for node in nodes(definition) if node.kind == kind]
        names = [program.renamed.get(name, name) for name in names] if was_renamed else names
        return [name for name in names if name in program.quantities]

    names = program.needs(reads(start), lambda quantity: reads(quantity.definition))
    used = [start, *(program.quantities[name].definition for name in names)]
    gathers = {program.namespace.together(node) for each in used for node in nodes(each)} - {""}
    return _Reach(names, gathers, {name for each in used for name in reads(each, "given")})


def _key(definition: Described) -> str:
    return "require" if isinstance(definition, RuleDefinition) else "formula"


def _is_overridden(definition: Described) -> bool:
    return definition.layer_of(_key(definition)) is not definition.layers[0]


def _as_in_force(definition: Described) -> str:
    return _formulas_of(definition).get(_key(definition), "")


def _as_first_written(definition: Described) -> str:
    if not _is_overridden(definition):
        return _as_in_force(definition)
    return str(definition.layers[0].get(_key(definition), ""))
