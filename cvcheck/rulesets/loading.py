"""Reading rule files, with all that they extend, into one set of definitions."""

import os
from collections.abc import Callable, Iterable, Mapping
from functools import cache
from typing import Any

from cvcheck.base import limits, resources
from cvcheck.base.files import Files, Source
from cvcheck.base.language import say, sentences
from cvcheck.base.problems import InputError, Location, Problem, quote, suggest
from cvcheck.hooks.blaming import blame
from cvcheck.hooks.registry import Registry
from cvcheck.model.definitions import Definition, Definitions
from cvcheck.model.extension import PythonCheck
from cvcheck.parsing.fields import Fields
from cvcheck.parsing.schema import Schema
from cvcheck.rulesets.dimensions import check_dimension, settle_unit

DEFAULT = "default"
Reference = Source | str
"""A rule file, or the name of a set that a plugin brings."""

_QUANTITY_CHANGES = {"formula", "when", "source", "note", "title", "reason"}
_RULE_CHANGES = {"require", "when", "level", "enabled", "source", "title", "remedy", "examples", "reason"}


@cache
def _schema() -> Schema:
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
        raise InputError.at(cited_at, f"Unknown rule set {quote(name)}.", remedy)
    return source


def _key(reference: Reference) -> str:
    return reference if isinstance(reference, str) else os.path.realpath(reference.path)


class Loader:
    """Merges rule files in order. A file that is reached twice counts once."""

    def __init__(self, registry: Registry, files: Files) -> None:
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
            self._attempt(self._include, reference)
        if self._problems:
            raise InputError(*self._problems[: limits.PROBLEMS_PER_FILE])
        return self

    def has(self, reference: Reference) -> bool:
        return _key(reference) in self._done

    def _attempt(self, step: Callable[..., None], *arguments: Any) -> None:
        try:
            step(*arguments)
        except InputError as error:
            self._problems.extend(error.problems)

    def _include(self, reference: Reference, cited_at: Location | None = None) -> None:
        key = _key(reference)
        if key in self._open:
            chain = " extends ".join(map(os.path.basename, [*self._open[self._open.index(key) :], key]))
            raise InputError.at(cited_at, f"There is a cycle: {chain}.", "Remove one of these from 'extends'.")
        if key in self._done:
            return
        if len(self._done) >= limits.RULE_FILES:
            raise InputError.at(cited_at, f"More than the limit of {limits.RULE_FILES} rule files.", "Combine some.")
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
            self._merge(reference, [DEFAULT])
            return
        if reference == DEFAULT:
            for name in defining:
                self._attempt(self._include, name)
            self.names.append(DEFAULT)
        else:
            path = registry.rule_sets[reference]
            shown = f"{registry.owners['rule set', reference]}:{path.name}"
            self._merge(Source(str(path), shown, str(path.parent)), [] if reference in defining else [DEFAULT])
        for check in registry.checks.values():
            if check.rule_set == reference:
                self._attempt(self._add_python_check, check)

    def _merge(self, source: Source, implied: list[str]) -> None:
        file = _schema().read_file(self._files, source, "rules", limits.RULE_FILE_BYTES)
        self.paths.append(source.path)
        self._entries += sum(len(section) for section in file.data.values() if isinstance(section, list | dict))
        if self._entries > limits.RULE_ENTRIES:
            raise file.error(
                None, f"The rule files have more than the limit of {limits.RULE_ENTRIES:,} entries.", "Use fewer."
            )
        before = len(self._problems)
        for index, name in enumerate(file.get("extends", implied)):
            cited_at = file.child("extends").at(index) if "extends" in file else file.at()
            self._attempt(self._extend, name, source, cited_at)
        if len(self._problems) > before:
            return  # what follows would only report the names that the broken file should have brought
        if DEFAULT not in self._open:
            self.names.append(file["name"])
        for name in file.get("parameters", {}):
            self._attempt(self._set_parameter, name, file.child("parameters"), file)
        for section in ("fields", "quantities", "rules", "checklist", "notes", "basis", "references"):
            for entry in file.children(section):
                if len(self._problems) < limits.PROBLEMS_PER_FILE:
                    self._attempt(self._add, section, entry, file)
        for name in file.get("overrides", {}):
            if len(self._problems) < limits.PROBLEMS_PER_FILE:
                self._attempt(self._override, name, file.child("overrides").child(name))

    def _extend(self, name: str, origin: Source, cited_at: Location) -> None:
        self._include(resolve(name, origin, cited_at, self._registry, self._files), cited_at)

    def _classes(self, entry: Fields, file: Fields, *, required: bool = True) -> tuple[str, ...]:
        known = self._registry.classes
        holder = entry if "applies_to" in entry else file
        if "applies_to" not in holder:
            if required:
                raise entry.error(None, "'applies_to' is missing.", "Add it, as in 'applies_to: [adhesive]'.")
            return tuple(known)
        reach = {name: (name, *each.families) for name, each in known.items()}
        for name in holder["applies_to"]:
            if not any(name in names for names in reach.values()):
                remedy = suggest(name, [each for names in reach.values() for each in names])
                location = holder.at("applies_to" if hasattr(holder.raw, "marks") else None)
                raise InputError.at(location, f"Unknown material class {quote(name)}.", remedy)
        return tuple(name for name, names in reach.items() if not set(names).isdisjoint(holder["applies_to"]))

    def _add(self, section: str, entry: Fields, file: Fields) -> None:
        classes = self._classes(entry, file, required=section in ("fields", "quantities", "rules"))
        name = entry.get("id") or entry.get("name") or ""
        definition = Definition(name, classes, dict(entry.data), (entry,))
        settle_unit(definition)
        if section in ("fields", "quantities"):
            definition.data["field"] = section == "fields"
            self.definitions.quantities.append(definition)
        elif section in ("rules", "checklist"):
            defined = getattr(self.definitions, section)
            if name in defined:
                change = " To change that rule, use 'overrides'." if section == "rules" else ""
                fault = f"The id {quote(name)} is already used at {defined[name].at('id')}."
                raise definition.error("id", fault, f"Choose another id.{change}")
            defined[name] = definition
        else:
            getattr(self.definitions, section).append(definition)

    def _add_python_check(self, check: PythonCheck) -> None:
        owner = self._registry.owners["check", check.id]
        with blame(owner, f"declaring the check {check.id}"):
            if check.level not in ("error", "warning") or not all(
                (check.id, check.title, check.applies_to, check.source)
            ):
                raise ValueError("it needs an id, a title, applies_to, a source, and a level of 'error' or 'warning'")
            data = {
                key: _plain(value) for key, value in check._asdict().items() if value and key not in ("run", "rule_set")
            }
            entry = Fields({**data, "check": check.id}, None, Source("", f"{owner}:{check.id}", ""))
            self._add("rules", entry, entry)

    def _set_parameter(self, name: str, section: Fields, file: Fields) -> None:
        parameters, entry = self.definitions.parameters, section.child(name)
        written = isinstance(entry.data, dict)
        data: dict[str, Any] = dict(entry.data) if written else {"value": entry.data}
        layer = entry if written else Fields(data, entry.raw, entry.source, section.raw.marks[name])
        if name not in parameters:
            if "title" not in data:
                remedy = sentences(suggest(name, parameters), say("A new parameter needs a 'value' and a 'title'."))
                raise section.error(name, f"Unknown parameter {quote(name)}.", remedy)
            parameters[name] = Definition(name, self._classes(layer, file, required=False), data, (layer,))
            settle_unit(parameters[name])
        else:
            old = parameters[name].data
            if not data.keys() <= {"table" if "table" in old else "value", "source", "reason"}:
                form = "its 'table'" if "table" in old else "its 'value'"
                fault = f"The parameter {quote(name)} is already defined at {parameters[name].at('title')}."
                raise section.error(name, fault, f"To change it, give only {form}, and a 'source' or 'reason'.")
            for key in data.get("table", ()):
                if key not in old["table"]:
                    raise entry.child("table").error(
                        key, f"{name} has no entry {quote(key)}.", suggest(key, old["table"])
                    )
            if "table" in data:
                data["table"] = {**old["table"], **data["table"]}
            parameters[name] = parameters[name].overridden({"source": file["name"], "reason": "", **data}, layer)
        typed = entry.raw if not written else entry.raw.get("value") or entry.raw["table"]
        for text in typed.values() if isinstance(typed, dict) else [typed]:
            check_dimension(text, parameters[name], section.at(name))

    def _override(self, name: str, entry: Fields) -> None:
        rules, quantities = self.definitions.rules, self.definitions.quantities
        wanted = self._classes(entry, entry, required=False)
        matches = [i for i, each in enumerate(quantities) if each.name == name and set(each.classes) & set(wanted)]
        if name not in rules and not matches:
            known = [*rules, *(each.name for each in quantities)]
            raise entry.error(None, f"There is no rule or quantity {quote(name)} to override.", suggest(name, known))
        allowed = _RULE_CHANGES if name in rules else _QUANTITY_CHANGES | {"applies_to"}
        for key in entry.data:
            if key not in allowed:
                raise entry.error(key, f"{quote(key)} cannot be overridden on {name}.", suggest(key, sorted(allowed)))
        if entry.data.keys() & {"formula", "when"} and any(quantities[index].is_input for index in matches):
            raise entry.error(
                None,
                f"{name} is an input, so a formula would not replace its value.",
                "Override a quantity that uses it.",
            )
        if entry.get("enabled") is False and "reason" not in entry:
            raise entry.error("enabled", f"{name} is switched off with no reason.", "Add 'reason:' beside it.")
        changes = {key: value for key, value in entry.data.items() if key != "applies_to"}
        if changes.keys() & {"formula", "require"} and "source" not in changes:
            changes["source"] = self.names[-1] if self.names else entry.source.name  # the paper no longer backs it
        if name in rules:
            rules[name] = rules[name].overridden(changes, entry)
            return
        for index in reversed(matches):
            old = quantities[index]
            changed = old.overridden(changes, entry)._replace(classes=tuple(c for c in old.classes if c in wanted))
            rest = old._replace(classes=tuple(c for c in old.classes if c not in wanted))
            quantities[index : index + 1] = [changed, rest] if rest.classes else [changed]


def _plain(value: Any) -> Any:
    """A Python check's declaration, in the types that a rule file would give."""
    if isinstance(value, Mapping):
        return {key: _plain(item) for key, item in value.items()}
    return [_plain(item) for item in value] if isinstance(value, list | tuple) else str(value)
