"""From rule files, with all that they extend, to the rules in force.

Each file is parsed once in a run. Its entries are folded into definitions, and so are those of each baseline that the
rules in force are compared with: the built-in rules, the `--rules` files, and a file that locks a rule.
"""

import os
from collections.abc import Callable, Iterator, Sequence
from functools import cache
from typing import Self, TypeVarTuple

from cvcheck.base import limits, resources
from cvcheck.base.files import Files, Source
from cvcheck.base.language import join, say, sentences
from cvcheck.base.problems import InputError, Location, Problem, fault, quote, suggest
from cvcheck.hooks.registry import Registry
from cvcheck.model.rules import Definitions, Loosening, RuleSet, WaiverPolicy
from cvcheck.parsing.fields import Fields
from cvcheck.parsing.schema import Schema
from cvcheck.rulesets.compare import Standard, broken_locks, departures, loosenings
from cvcheck.rulesets.compile import Programs
from cvcheck.rulesets.entries import LISTED_SECTIONS, Entries, add_python_check
from cvcheck.rulesets.names import (
    Moves,
    function_moves,
    id_moves,
    is_exported,
    is_foreign,
    is_shipped,
    merged,
    moves_made,
    name_moves,
    released_definitions,
    without,
)

DEFAULT = "default"
Reference = Source | str
"""A rule file, or the name of a set that a plugin brings."""
_Arguments = TypeVarTuple("_Arguments")


def load_rule_set(
    references: Sequence[Reference],
    registry: Registry,
    files: Files,
    enforced: Sequence[Reference] = (),
    required: Sequence[Fields] = (),
) -> RuleSet:
    """Load rule files, or the built-in set if there are none. Raises `InputError`.

    The `enforced` ones load last. One that the others have already extended must not have been loosened by them.
    No file may loosen what another has locked. `required` has lists of the names of files that must be in force.
    """
    given = [*references, *enforced]
    loaded = _fold(given or [DEFAULT], registry, files, {}).expecting(required).or_raise()
    in_force, programs = loaded.definitions, Programs(loaded.definitions, registry)

    @cache
    def standard(*some: Reference) -> Standard:
        """Some of the files in force, without the others. An entry that needs one of the others is passed over."""
        alone = _fold([DEFAULT, *some] if loaded.has_default else some, registry, files, {})
        return Standard(alone.definitions, without(loaded.all_moves(), alone.all_moves()))

    problems = list(_faults_of_other_rules(programs, in_force, registry))
    if not problems:
        for reference in _locking(loaded, given, registry):
            problems.extend(broken_locks(standard(reference), in_force))
    if not problems:
        for reference in enforced:
            if reference in loaded.reached_twice:
                problems.extend(_loosened(reference, loaded, registry, files))
    if problems:
        raise InputError(*dict.fromkeys(problems))
    looser = []
    if given:  # files that are read only to compare with are no input of the run
        built_in = loaded.default or _fold([DEFAULT], registry, Files(), loaded.all_moves()).or_raise().definitions
        looser = loosenings(built_in, in_force)
    if not references:
        looser_than_enforced = []
    elif not enforced:
        looser_than_enforced = looser
    else:
        looser_than_enforced = departures(standard(*enforced), in_force)
    return RuleSet(
        name=" + ".join(loaded.names),
        definitions=in_force,
        programs=programs,
        looser=tuple(looser),
        stages=tuple(loaded.stages),
        paths=tuple(file.source.path for file in loaded.files_read),
        looser_than_enforced=tuple(looser_than_enforced),
    )


def resolve(name: str, origin: Source, cited_at: Location, registry: Registry, files: Files) -> Reference:
    """What a file means by `name`: a rule set of that name, or else a path."""
    if name == DEFAULT or name in registry.rule_sets:
        return name
    source = files.refer(origin, name, cited_at)
    if not name.lower().endswith((".yaml", ".yml")) and not os.path.exists(source.path):
        remedy = sentences(
            suggest(name, [DEFAULT, *registry.rule_sets]), say("If a plugin brings it, install the plugin.")
        )
        raise InputError.at(cited_at, fault("rules.unknown-set", name=quote(name)), remedy)
    return source


def looser_than_released(rule_set: RuleSet, registry: Registry, version: str = "0.1.0") -> tuple[Loosening, ...]:
    """Where a set departs from the built-in rules of an earlier version, and from the default rules of the plugins."""
    today = _fold([DEFAULT], registry, Files(), {}).or_raise().definitions
    then = released_definitions(registry.classes, version)
    then.parameters.update({name: each for name, each in today.parameters.items() if is_foreign(each)})
    then.quantities.extend(filter(is_foreign, today.quantities))
    then.rules.update({name: each for name, each in today.rules.items() if is_foreign(each)})
    then.checklist.update({name: each for name, each in today.checklist.items() if is_foreign(each)})
    return tuple(loosenings(then, rule_set.definitions))


def _faults_of_other_rules(programs: Programs, definitions: Definitions, registry: Registry) -> Iterator[Problem]:
    """Classes with rules that are not built in are compiled at once, whichever joints are checked."""
    foreign = filter(is_foreign, (*definitions.described(), *definitions.notes))
    touched = {name for each in foreign for name in each.classes}
    for name in registry.classes:
        if name in touched or not registry.is_built_in(name):
            try:
                programs[name]
            except InputError as error:
                yield from error.problems


def _locking(loaded: "_Fold", given: Sequence[Reference], registry: Registry) -> list[Reference]:
    """The files whose locks another file could have broken."""
    locking = [each for each in loaded.locking if [each] != given] if given else []
    if not loaded.has_default and not all(map(registry.is_built_in, registry.classes)):
        locking.append(DEFAULT)  # a plugin may lock the rules of its own class
    return locking


def _loosened(enforced: Reference, loaded: "_Fold", registry: Registry, files: Files) -> Iterator[Problem]:
    alone = _fold([enforced], registry, files, loaded.moves).or_raise()
    name = enforced if isinstance(enforced, str) else enforced.name
    for each in loosenings(alone.definitions, loaded.definitions):
        yield Problem(each.location, fault("rules.enforced-loosened", name=name, change=each.change))


# Folding rule files into one set of definitions.


def _fold(references: Sequence[Reference], registry: Registry, files: Files, moves: Moves) -> "_Fold":
    """Fold the files, and again if they turn out to define names that built-in ones must give way to."""
    first = _Fold(references, registry, files, merged([moves, function_moves(registry)]))
    needed = merged([first.moves, name_moves(first.files_read, registry.classes), id_moves(first.files_read, registry)])
    return first if needed == first.moves else _Fold(references, registry, files, needed)


class _Fold:
    """Rule files, merged in order. A file that is reached twice counts once. Faults are gathered, and not raised."""

    def __init__(self, references: Sequence[Reference], registry: Registry, files: Files, moves: Moves) -> None:
        self.moves = moves
        self.definitions = Definitions.empty()
        self.names: list[str] = []
        self.files_read: list[Fields] = []
        self.reached_twice: list[Reference] = []
        """Those of the `references` that an earlier one had already brought."""
        self.locking: list[Reference] = []
        """The files that lock a rule."""
        self.stages: list[Definitions] = []
        """The definitions as they stood after the built-in set, and after each further file."""
        self.default: Definitions | None = None
        """The built-in set as loaded, if nothing came before it."""
        self._registry, self._files = registry, files
        self._open: list[str] = []
        self._done: set[str] = set()
        self._problems: list[Problem] = []
        self._entries = 0
        for reference in references:
            if _key(reference) in self._done:
                self.reached_twice.append(reference)
            self._attempt(self._include, reference)

    def or_raise(self) -> Self:
        if self._problems:
            raise InputError(*self._problems[: limits.PROBLEMS_PER_FILE])
        return self

    def expecting(self, required: Sequence[Fields]) -> Self:
        """Raise for each name that no file has. The faults of the files that were read may only follow from that."""
        present = {DEFAULT, *(file["name"] for file in self.files_read)}
        absent = {name: names.at(at) for names in required for at, name in enumerate(names.data) if name not in present}
        if not absent:
            return self
        read = {file.source.name for file in self.files_read} | {names.source.name for names in required}
        unreadable = [each for each in self._problems if not (each.location and each.location.file in read)]
        lacking = [Problem(place, fault("rules.required", name=quote(name))) for name, place in absent.items()]
        raise InputError(*lacking, *unreadable)

    @property
    def has_default(self) -> bool:
        return DEFAULT in self._done

    def all_moves(self) -> Moves:
        """With those of an exported set, in which names have given way already."""
        return merged([self.moves, moves_made(self.definitions, self._registry.classes)])

    def _attempt(self, step: Callable[[*_Arguments], None], *arguments: *_Arguments) -> None:
        """Carry on after a fault, so that all are reported together."""
        try:
            step(*arguments)
        except InputError as error:
            self._problems.extend(error.problems)

    def _include(self, reference: Reference, cited_at: Location | None = None) -> None:
        key = _key(reference)
        if key in self._open:
            cycle = [*self._open[self._open.index(key) :], key]
            cause = fault("rules.extends-cycle", chain=join(say(" extends "), map(os.path.basename, cycle)))
            raise InputError.at(cited_at, cause)
        if key in self._done:
            return
        if len(self._done) >= limits.RULE_FILES:
            raise InputError.at(cited_at, fault("rules.too-many-files", limit=limits.RULE_FILES))
        first = not self.names
        self._done.add(key)
        self._open.append(key)
        try:
            self._read(reference)
        finally:
            self._open.pop()
        if DEFAULT not in self._open:
            self.stages.append(self.definitions.copy())
            if key == DEFAULT and first:
                self.default = self.stages[-1]

    def _read(self, reference: Reference) -> None:
        registry = self._registry
        defining = [name for each in registry.classes.values() for name in each.rule_sets]
        if isinstance(reference, Source):
            self._merge(reference, reference, [DEFAULT])
            return
        if reference == DEFAULT:
            for name in defining:
                self._attempt(self._include, name)
            self.names.append(DEFAULT)
        else:
            path = registry.rule_sets[reference]
            shown = f"{registry.owners['rule set', reference]}:{path.name}"
            source = Source(str(path), shown, str(path.parent))
            self._merge(reference, source, [] if reference in defining else [DEFAULT])
        for check in registry.checks.values():
            if check.rule_set == reference:
                owner = registry.owners["check", check.id]
                self._attempt(add_python_check, self.definitions, check, owner, registry.classes)

    def _merge(self, reference: Reference, source: Source, implied: list[str]) -> None:
        """`implied` is what the file extends if it does not say."""
        file = _parsed(source, self._files)
        self.files_read.append(file)
        if _locks_a_rule(file):
            self.locking.append(reference)
        if not is_shipped(source):
            self._entries += sum(len(section) for section in file.data.values() if isinstance(section, list | dict))
        # A package's rule set has the built-in entries too.
        if self._entries > limits.RULE_ENTRIES * (2 if is_exported(source) else 1):
            raise file.error(None, fault("rules.too-many-entries", limit=f"{limits.RULE_ENTRIES:,}"))
        before = len(self._problems)
        for index, name in enumerate(file.get("extends", implied)):
            cited_at = file.child("extends").at(index) if "extends" in file else file.at()
            self._attempt(self._extend, name, source, cited_at)
        if len(self._problems) > before:
            return  # what follows would only report the names that the broken file should have brought
        if DEFAULT not in self._open:
            self.names.append(file["name"])
        self._take_entries(file)

    def _extend(self, name: str, origin: Source, cited_at: Location) -> None:
        self._include(resolve(name, origin, cited_at, self._registry, self._files), cited_at)

    def _take_entries(self, file: Fields) -> None:
        entries = Entries(file, self.definitions, self._registry.classes, self.moves)
        for name in file.get("parameters", {}):
            self._attempt(entries.set_parameter, name)
        for section in LISTED_SECTIONS:
            for entry in file.children(section):
                if len(self._problems) < limits.PROBLEMS_PER_FILE:
                    self._attempt(entries.add, section, entry)
        if "waiver_policy" in file:
            is_list = isinstance(file["waiver_policy"], list)
            for entry in file.children("waiver_policy") if is_list else [file.child("waiver_policy")]:
                self._attempt(self._add_policy, entry)
        set_name = self.names[-1] if self.names else file.source.name
        for name in file.get("overrides", {}):
            if len(self._problems) < limits.PROBLEMS_PER_FILE:
                self._attempt(entries.override, name, set_name)

    def _add_policy(self, entry: Fields) -> None:
        self.definitions.waiver_policies.append(WaiverPolicy.read(entry))


def _parsed(source: Source, files: Files) -> Fields:
    return files.once(
        ("rule file", source), lambda: _schema().read_file(files, source, "rules", limits.RULE_FILE_BYTES)
    )


@cache
def _schema() -> Schema:
    return Schema(resources.schema("rules"))


def _key(reference: Reference) -> str:
    return reference if isinstance(reference, str) else os.path.realpath(reference.path)


def _locks_a_rule(file: Fields) -> bool:
    return any(entry.get("locked") for entry in (*file.get("rules", ()), *file.get("overrides", {}).values()))
