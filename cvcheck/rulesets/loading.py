"""Reading rule files, with all that they extend, into one set of definitions."""

import os
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from functools import cache

from cvcheck.base import limits, resources
from cvcheck.base.files import Files, Source
from cvcheck.base.language import coded, join, say, sentences
from cvcheck.base.problems import InputError, Location, Problem, quote, suggest
from cvcheck.hooks.registry import Registry
from cvcheck.model.rules import Definitions
from cvcheck.parsing.fields import Fields
from cvcheck.parsing.schema import Schema
from cvcheck.rulesets.adding import LISTED_SECTIONS, add_entry, add_parameter, add_python_check
from cvcheck.rulesets.exchanging import Moves, exchanged
from cvcheck.rulesets.giving_way import is_shipped
from cvcheck.rulesets.overriding import change_parameter, override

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
        raise InputError.at(cited_at, coded("rules.unknown-set", "Unknown rule set {name}.", name=quote(name)), remedy)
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
            fault = coded(
                "rules.extends-cycle",
                "There is a cycle: {chain}.",
                chain=join(say(" extends "), map(os.path.basename, cycle)),
            )
            raise InputError.at(cited_at, fault, say("Remove one of these from 'extends'."))
        if key in self._done:
            return
        if len(self._done) >= limits.RULE_FILES:
            fault = coded("rules.too-many-files", "More than the limit of {limit} rule files.", limit=limits.RULE_FILES)
            raise InputError.at(cited_at, fault, say("Combine some."))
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
            fault = coded(
                "rules.too-many-entries",
                "The rule files have more than the limit of {limit} entries.",
                limit=f"{limits.RULE_ENTRIES:,}",
            )
            raise file.error(None, fault, say("Use fewer."))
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
