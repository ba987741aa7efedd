"""From rule files, with all that they extend, to the rules in force."""

import os
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from dataclasses import replace
from functools import cache
from typing import TypeVar

from cvcheck.base import limits, resources
from cvcheck.base.files import Files, Source, text_of
from cvcheck.base.language import LANGUAGES, Joined, Phrase, Text, join, localise, say, sentences
from cvcheck.base.problems import InputError, Location, Problem, fault, quote, suggest
from cvcheck.hooks.registry import Registry, blame
from cvcheck.model.extension import PythonCheck
from cvcheck.model.rules import (
    BasisParagraph,
    CitedWork,
    CompanyField,
    Definition,
    Definitions,
    Loosening,
    Note,
    Parameter,
    Program,
    QuantityDefinition,
    ReviewItem,
    RuleDefinition,
    RuleSet,
)
from cvcheck.parsing import yaml_tree
from cvcheck.parsing.fields import Fields
from cvcheck.parsing.schema import Schema
from cvcheck.rulesets.compare import broken_locks, departures, loosenings
from cvcheck.rulesets.compile import Programs
from cvcheck.rulesets.dimensions import check_dimensions, with_usual_unit
from cvcheck.rulesets.names import (
    Classes,
    Moves,
    classes_of,
    exchanged,
    function_moves,
    is_foreign,
    is_shipped,
    merged,
    moves_made,
    name_moves,
    released_definitions,
    stated_classes,
    without,
)

# Adding a rule file's own entries, or a plugin's Python check, to the definitions.

LISTED_SECTIONS = ("fields", "quantities", "rules", "checklist", "notes", "basis", "references")
Identified = TypeVar("Identified", bound=Definition)


def add_entry(definitions: Definitions, section: str, entry: Fields, file: Fields, known: Classes) -> None:
    """Add one entry of one of the `LISTED_SECTIONS`."""
    must_state = section in ("fields", "quantities", "rules")
    classes = stated_classes(entry, file, known) if must_state else classes_of(entry, file, known)
    match section:
        case "fields":
            definitions.quantities.append(CompanyField.read(entry, classes))
        case "quantities":
            definitions.quantities.append(with_usual_unit(QuantityDefinition.read(entry, classes)))
        case "rules":
            rule = with_usual_unit(RuleDefinition.read(entry, classes))
            _add_once(definitions.rules, rule, say("Choose another id. To change that rule, use 'overrides'."))
        case "checklist":
            _add_once(definitions.checklist, ReviewItem.read(entry, classes), say("Choose another id."))
        case "notes":
            definitions.notes.append(Note.read(entry, classes))
        case "basis":
            definitions.basis.append(BasisParagraph.read(entry, classes))
        case "references":
            definitions.references.append(CitedWork.read(entry, classes))


def _add_once(defined: dict[str, Identified], new: Identified, remedy: Text) -> None:
    if new.name in defined:
        place = str(defined[new.name].at("id"))
        raise new.error("id", fault("rules.id-taken", id=quote(new.name), place=place), remedy)
    defined[new.name] = new


def add_parameter(definitions: Definitions, name: str, section: Fields, file: Fields, known: Classes) -> None:
    """Add a parameter whose name is not yet in use."""
    entry = section.child(name)
    if not isinstance(entry.data, dict) or "title" not in entry:
        remedy = sentences(suggest(name, definitions.parameters), say("A new parameter needs a 'value' and a 'title'."))
        raise section.error(name, fault("rules.unknown-parameter", name=quote(name)), remedy)
    parameter = with_usual_unit(Parameter.read(entry, classes_of(entry, file, known), name))
    definitions.parameters[name] = parameter
    check_dimensions(parameter, section.at(name))


def add_python_check(definitions: Definitions, check: PythonCheck, owner: str, known: Classes) -> None:
    with blame(owner, say("declaring the check {name}", name=check.id)):
        is_complete = check.id and check.title and check.applies_to and check.source
        if not is_complete or check.level not in ("error", "warning"):
            raise ValueError("it needs an id, a title, applies_to, a source, and a level of 'error' or 'warning'")
        declared = {key: value for key, value in check._asdict().items() if value and key not in ("run", "rule_set")}
        data = {key: _plain(value) for key, value in declared.items()}
        entry = Fields({**data, "check": check.id}, None, Source("", f"{owner}:{check.id}", ""))
        add_entry(definitions, "rules", entry, entry, known)


def _plain(value: object) -> object:
    """A Python check's declaration, in the types that a rule file would give."""
    if isinstance(value, Phrase | Joined):
        return {language: localise(value, language) for language in LANGUAGES}
    if isinstance(value, Mapping):
        return {key: _plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_plain(item) for item in value]
    return str(value)


# Changing what an earlier rule file defined.


def change_parameter(definitions: Definitions, name: str, section: Fields, set_name: str) -> None:
    """Give a parameter another value. Unless the file cites a source, the source is then its own rule set."""
    old, entry = definitions.parameters[name], section.child(name)
    changes = dict(entry.data) if isinstance(entry.data, dict) else {"value": entry.data}
    if not changes.keys() <= {old.value_key, "source", "reason"}:
        cause = fault("rules.parameter-defined", name=quote(name), place=str(old.at("title")), key=old.value_key)
        raise section.error(name, cause)
    if "table" in changes:
        changes["table"] = _changed_table(old, entry.child("table"))
    definitions.parameters[name] = old.overridden({"source": set_name, "reason": "", **changes}, entry)
    check_dimensions(definitions.parameters[name], section.at(name))


def _changed_table(old: Parameter, changes: Fields) -> dict[str, float]:
    assert old.table is not None
    for key in changes.data:
        if key not in old.table:
            cause = fault("rules.unknown-table-entry", name=old.name, key=quote(key))
            raise changes.error(key, cause, suggest(key, old.table))
    return {**old.table, **changes.data}


def override(definitions: Definitions, name: str, entry: Fields, set_name: str, known: Classes) -> None:
    """Apply one entry of `overrides`, to the rule of that id or else to the quantities of that name."""
    rules, quantities = definitions.rules, definitions.quantities
    wanted = set(classes_of(entry, entry, known))
    matches = [each for each in quantities if each.name == name and wanted.intersection(each.classes)]
    if name not in rules and not matches:
        cause = fault("rules.nothing-to-override", name=quote(name))
        raise entry.error(None, cause, suggest(name, [*rules, *(each.name for each in quantities)]))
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
            cause = fault("rules.not-overridable", key=quote(key), name=name)
            raise entry.error(key, cause, suggest(key, sorted(allowed)))
    if is_input and ("formula" in entry or "when" in entry):
        raise entry.error(None, fault("rules.input-overridden", name=name))
    if entry.get("enabled") is False and "reason" not in entry:
        raise entry.error("enabled", fault("rules.off-without-reason", name=name))


# Reading rule files, with all that they extend, into one set of definitions.

DEFAULT = "default"
Reference = Source | str
"""A rule file, or the name of a set that a plugin brings."""


@cache
def rules_schema() -> Schema:
    return Schema(resources.schema("rules"))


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


def _key(reference: Reference) -> str:
    return reference if isinstance(reference, str) else os.path.realpath(reference.path)


def _locks_a_rule(file: Fields) -> bool:
    return any(entry.get("locked") for entry in (*file.get("rules", ()), *file.get("overrides", {}).values()))


class Loader:
    """Merges rule files in order. A file that is reached twice counts once."""

    def __init__(self, registry: Registry, files: Files, moves: Moves) -> None:
        self.moves = moves
        self.files_read: list[Fields] = []
        self.reached_twice: list[Reference] = []
        """Those given to `load` that an earlier one had already brought."""
        self.locking: list[Reference] = []
        """The files that lock a rule."""
        self._registry, self._files = registry, files
        self._open: list[str] = []
        self._done: set[str] = set()
        self._problems: list[Problem] = []
        self._entries = 0
        self.definitions = Definitions.empty()
        self.names: list[str] = []
        self.paths: list[str] = []
        self.stages: list[Definitions] = []
        """The definitions as they stood after the built-in set, and after each further file."""
        self.default: Definitions | None = None
        """The built-in set as loaded, if nothing came before it."""

    def load(self, references: Iterable[Reference]) -> "Loader":
        for reference in references:
            if _key(reference) in self._done:
                self.reached_twice.append(reference)
            with self._noting_problems():
                self._include(reference)
        if self._problems:
            raise InputError(*self._problems[: limits.PROBLEMS_PER_FILE])
        return self

    @property
    def has_default(self) -> bool:
        return DEFAULT in self._done

    @contextmanager
    def _noting_problems(self) -> Iterator[None]:
        """Carry on after a fault, so that all are reported together."""
        try:
            yield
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
                with self._noting_problems():
                    self._include(name)
            self.names.append(DEFAULT)
        else:
            path = registry.rule_sets[reference]
            shown = f"{registry.owners['rule set', reference]}:{path.name}"
            source = Source(str(path), shown, str(path.parent))
            self._merge(reference, source, [] if reference in defining else [DEFAULT])
        for check in registry.checks.values():
            if check.rule_set == reference:
                with self._noting_problems():
                    add_python_check(self.definitions, check, registry.owners["check", check.id], registry.classes)

    def _file(self, source: Source) -> Fields:
        return rules_schema().read_file(self._files, source, "rules", limits.RULE_FILE_BYTES)

    def _merge(self, reference: Reference, source: Source, implied: list[str]) -> None:
        file = self._file(source)
        self.paths.append(source.path)
        self.files_read.append(file)
        if _locks_a_rule(file):
            self.locking.append(reference)
        self._entries += sum(len(section) for section in file.data.values() if isinstance(section, list | dict))
        if self._entries > limits.RULE_ENTRIES:
            raise file.error(None, fault("rules.too-many-entries", limit=f"{limits.RULE_ENTRIES:,}"))
        before = len(self._problems)
        for index, name in enumerate(file.get("extends", implied)):
            cited_at = file.child("extends").at(index) if "extends" in file else file.at()
            with self._noting_problems():
                self._include(resolve(name, source, cited_at, self._registry, self._files), cited_at)
        if len(self._problems) > before:
            return  # what follows would only report the names that the broken file should have brought
        if DEFAULT not in self._open:
            self.names.append(file["name"])
        if self.moves and is_shipped(source):  # while it loads, built-in names have their built-in meanings
            self.definitions = exchanged(self.definitions, self.moves)
            self._take_entries(file)
            self.definitions = exchanged(self.definitions, self.moves)
        else:
            self._take_entries(file)

    def _take_entries(self, file: Fields) -> None:
        definitions, known = self.definitions, self._registry.classes
        for name in file.get("parameters", {}):
            with self._noting_problems():
                if name in definitions.parameters:
                    change_parameter(definitions, name, file.child("parameters"), file["name"])
                else:
                    add_parameter(definitions, name, file.child("parameters"), file, known)
        for section in LISTED_SECTIONS:
            for entry in file.children(section):
                if len(self._problems) < limits.PROBLEMS_PER_FILE:
                    with self._noting_problems():
                        add_entry(definitions, section, entry, file, known)
        set_name = self.names[-1] if self.names else file.source.name
        for name in file.get("overrides", {}):
            if len(self._problems) < limits.PROBLEMS_PER_FILE:
                with self._noting_problems():
                    override(definitions, name, file.child("overrides").child(name), set_name, known)


# Putting the rules in force together.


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
        cause = fault(
            "rules.enforced-loosened", name=enforced if isinstance(enforced, str) else enforced.name, change=each.change
        )
        yield Problem(each.location, cause)


# The built-in rules for a run that gives only a verdict. Loading all of them would be a tenth of a small run.

_EXAMPLES = re.compile(r"^    examples:\r?\n(?:      .*\n)+", re.MULTILINE)


def built_in_on_demand(registry: Registry, files: Files) -> RuleSet:
    """Its definitions are those of the classes asked for so far, without the rules' examples."""
    loader = _LoaderWithoutExamples(registry, files, {})
    return RuleSet(DEFAULT, loader.definitions, _ProgramsOnDemand(loader, registry), (), (), ())


class _LoaderWithoutExamples(Loader):
    def _file(self, source: Source) -> Fields:
        text = text_of(source, self._files.read(source, "rules", limits.RULE_FILE_BYTES))
        same_lines = _EXAMPLES.sub(lambda examples: "\n" * examples[0].count("\n"), text)
        problems: list[Problem] = []
        tree = yaml_tree.parse(same_lines, source.name, problems)
        if problems:
            raise InputError(*problems)
        return rules_schema().read(tree, source)


class _ProgramsOnDemand(Programs):
    def __init__(self, loader: Loader, registry: Registry) -> None:
        super().__init__(loader.definitions, registry)
        self._loader = loader

    def _checked(self, material_class: str) -> Program:
        self._loader.load(self._registry.classes[material_class].rule_sets)
        return super()._checked(material_class)
