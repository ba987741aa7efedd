"""Putting the rules in force together."""

from collections.abc import Iterator, Sequence
from contextlib import suppress

from cvcheck.base.files import Files
from cvcheck.base.language import coded, say
from cvcheck.base.problems import InputError, Problem
from cvcheck.hooks.registry import Registry
from cvcheck.model.rules import Definition, Definitions, Loosening, RuleSet
from cvcheck.rulesets.exchanging import Moves
from cvcheck.rulesets.giving_way import function_moves, is_foreign, merged, moves_made, name_moves, without
from cvcheck.rulesets.loading import DEFAULT, Loader, Reference
from cvcheck.rulesets.locks import broken_locks
from cvcheck.rulesets.looseness import loosenings
from cvcheck.rulesets.programs import Programs
from cvcheck.rulesets.released import released_definitions
from cvcheck.rulesets.standards import departures


def load_rule_set(
    references: Sequence[Reference], registry: Registry, files: Files, enforced: Sequence[Reference] = ()
) -> RuleSet:
    """Load rule files, or the built-in set if there are none. Raises `InputError`.

    The `enforced` ones load last. One that the others have already extended must not have been loosened by them.
    No file may loosen what another has locked.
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
        problems.extend(_broken_locks(loader, [*references, *enforced], registry, files))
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
    if not references:
        looser_than_enforced = []
    elif not enforced:
        looser_than_enforced = looser
    else:
        standard = _standard(enforced, loader, registry, files)
        looser_than_enforced = departures(
            standard.definitions, loader.definitions, _further_moves(loader, standard, registry)
        )
    return RuleSet(
        name=" + ".join(loader.names),
        definitions=loader.definitions,
        programs=programs,
        looser=tuple(looser),
        stages=tuple(loader.stages),
        paths=tuple(loader.paths),
        looser_than_enforced=tuple(looser_than_enforced),
    )


def looser_than_released(rule_set: RuleSet, registry: Registry) -> tuple[Loosening, ...]:
    """Where a set departs from the built-in rules of version 0.1.0, and from the default rules of the plugins."""
    today = _load([DEFAULT], registry, Files(), {}).definitions
    then = released_definitions(registry.classes)
    then.parameters.update({name: each for name, each in today.parameters.items() if is_foreign(each)})
    then.quantities.extend(filter(is_foreign, today.quantities))
    then.rules.update({name: each for name, each in today.rules.items() if is_foreign(each)})
    then.checklist.update({name: each for name, each in today.checklist.items() if is_foreign(each)})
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


def _standard(references: Sequence[Reference], in_force: Loader, registry: Registry, files: Files) -> Loader:
    """Some of the files in force, loaded without the others. An entry that needs one of the others is passed over."""
    references = [DEFAULT, *references] if in_force.has_default else references
    loader = Loader(registry, files, function_moves(registry))
    with suppress(InputError):
        loader.load(references)
    needed = merged([loader.moves, name_moves(loader.files_read, registry.classes)])
    if needed != loader.moves:
        loader = Loader(registry, files, needed)
        with suppress(InputError):
            loader.load(references)
    return loader


def _further_moves(in_force: Loader, standard: Loader, registry: Registry) -> Moves:
    def moves(loader: Loader) -> Moves:
        return merged([loader.moves, moves_made(loader.definitions, registry.classes)])

    return without(moves(in_force), moves(standard))


def _broken_locks(loader: Loader, given: Sequence[Reference], registry: Registry, files: Files) -> Iterator[Problem]:
    locking = [each for each in loader.locking if [each] != given] if given else []
    if not loader.has_default and not all(map(registry.is_built_in, registry.classes)):
        locking.append(DEFAULT)  # a plugin may lock the rules of its own class
    for reference in locking:
        standard = _standard([reference], loader, registry, files)
        yield from broken_locks(standard.definitions, loader.definitions, _further_moves(loader, standard, registry))


def _classes_with_other_rules(definitions: Definitions, registry: Registry) -> list[str]:
    """These are compiled at once, so that a fault is reported whichever joints are checked."""
    everything: list[Definition] = [
        *definitions.parameters.values(),
        *definitions.quantities,
        *definitions.rules.values(),
        *definitions.notes,
    ]
    touched = {name for each in everything if is_foreign(each) for name in each.classes}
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
