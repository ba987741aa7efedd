"""Putting the rules in force together."""

from collections.abc import Iterator, Sequence

from cvcheck.base.files import Files
from cvcheck.base.language import coded, say
from cvcheck.base.problems import InputError, Problem
from cvcheck.hooks.registry import Registry
from cvcheck.model.definitions import Definition, Definitions
from cvcheck.model.rule_sets import Loosening, RuleSet
from cvcheck.rulesets.exchanging import Moves
from cvcheck.rulesets.giving_way import function_moves, is_shipped, merged, moves_made, name_moves
from cvcheck.rulesets.loading import DEFAULT, Loader, Reference
from cvcheck.rulesets.looseness import loosenings
from cvcheck.rulesets.programs import Programs
from cvcheck.rulesets.released import released_definitions


def load_rule_set(
    references: Sequence[Reference], registry: Registry, files: Files, enforced: Sequence[Reference] = ()
) -> RuleSet:
    """Load rule files, or the built-in set if there are none. Raises `InputError`.

    The `enforced` ones load last. One that the others have already extended must not have been loosened by them.
    """
    loader = _load([*references, *enforced] or [DEFAULT], registry, files, {})
    programs = Programs(loader.definitions, registry)
    problems: list[Problem] = []
    for name in _classes_with_other_rules(loader.definitions, registry):
        try:
            programs[name]
        except InputError as error:
            problems.extend(error.problems)
    if not problems:
        for reference in enforced:
            if reference in loader.reached_twice:
                problems.extend(_loosened(reference, loader, registry, files))
    if problems:
        raise InputError(*dict.fromkeys(problems))
    looser = []
    if references or enforced:
        moves = merged([loader.moves, moves_made(loader.definitions, registry.classes)])
        built_in = loader.default or _load([DEFAULT], registry, Files(), moves).definitions
        looser = loosenings(built_in, loader.definitions)
    name = " + ".join(loader.names)
    return RuleSet(name, loader.definitions, programs, tuple(looser), tuple(loader.stages), tuple(loader.paths))


def looser_than_released(rule_set: RuleSet, registry: Registry) -> tuple[Loosening, ...]:
    """Where a set departs from the built-in rules of version 0.1.0, and from the default rules of the plugins."""
    today = _load([DEFAULT], registry, Files(), {}).definitions
    then = released_definitions(registry.classes)
    then.parameters.update({name: each for name, each in today.parameters.items() if _is_foreign(each)})
    then.quantities.extend(filter(_is_foreign, today.quantities))
    then.rules.update({name: each for name, each in today.rules.items() if _is_foreign(each)})
    then.checklist.update({name: each for name, each in today.checklist.items() if _is_foreign(each)})
    return tuple(loosenings(then, rule_set.definitions))


def _load(references: Sequence[Reference], registry: Registry, files: Files, moves: Moves) -> Loader:
    """Load the files, and again if they turn out to define built-in names that give way."""
    loader = Loader(registry, files, merged([moves, function_moves(registry)]))
    faults = None
    try:
        loader.load(references)
    except InputError as error:
        faults = error
    needed = merged([loader.moves, name_moves(loader.files_read, registry.classes)])
    if needed != loader.moves:
        return Loader(registry, files, needed).load(references)
    if faults:
        raise faults
    return loader


def _is_foreign(definition: Definition) -> bool:
    """Whether a company or plugin wrote any of it."""
    return not all(is_shipped(layer.source) for layer in definition.layers)


def _classes_with_other_rules(definitions: Definitions, registry: Registry) -> list[str]:
    """These are compiled at once, so that a fault is reported whichever joints are checked."""
    everything: list[Definition] = [
        *definitions.parameters.values(),
        *definitions.quantities,
        *definitions.rules.values(),
        *definitions.notes,
    ]
    touched = {name for each in everything if _is_foreign(each) for name in each.classes}
    return [name for name in registry.classes if name in touched or not registry.is_built_in(name)]


def _loosened(enforced: Reference, loader: Loader, registry: Registry, files: Files) -> Iterator[Problem]:
    alone = _load([enforced], registry, files, loader.moves)
    for each in loosenings(alone.definitions, loader.definitions):
        fault = coded(
            "rules.enforced-loosened",
            "Another rule file loosens {name}, which was asked for: {change}.",
            name=enforced if isinstance(enforced, str) else enforced.name,
            change=each.change,
        )
        yield Problem(each.location, fault, say("Undo the change, or leave that file out of --rules."))
