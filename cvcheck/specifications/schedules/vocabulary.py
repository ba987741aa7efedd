"""What a heading or a default can name: the keys of every material class in force."""

from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

from cvcheck.base.language import LANGUAGES, localise
from cvcheck.base.problems import InputError, Problem
from cvcheck.model.extension import MaterialClass
from cvcheck.model.rules import Program
from cvcheck.specifications.keys import ANY_NAME, Key, KeyIndex, keys_of

Steps = tuple[str | int, ...]
"""The way to a value within a joint or a load. A number is a position in a list, from 1."""

LITERAL_DOT = "\0"
"""Stands for a dot that is part of a name, as in a column called 'No.' under `where`."""

_FILE_KEYS = frozenset({"file", "curve", "curves", "bonding_system"})


class Target(NamedTuple):
    """Where a value goes in the joints of one class."""

    key: Key
    steps: Steps
    names_file: bool


class ClassKeys:
    """The keys of one material class."""

    def __init__(self, material: MaterialClass, schema: Mapping[str, Any], program: Program) -> None:
        self.name = material.name
        self.index = KeyIndex(keys_of(schema, program))
        self.has_loads = any(key.is_of_load for key in self.index.keys)
        self.needs_loads = "loads" in schema.get("required", ())
        self._holders = {holder.key for holder in material.holders}
        self._free_names = {key.path.partition(f".{ANY_NAME}")[0] for key in self.index.keys if ANY_NAME in key.parts}

    def target(self, name: str) -> Target | None:
        key = self.index.find(name)
        if key is None:
            return None
        parts, steps = key.parts, list[str | int]()
        for position, part in enumerate(parts):
            is_inner = 0 < position < len(parts) - 1
            is_position = is_inner and part.isdecimal() and ".".join(parts[:position]) not in self._free_names
            steps.append(int(part) if is_position else part.replace(LITERAL_DOT, "."))
        names_file = (parts[-1] in _FILE_KEYS and "where" not in parts) or key.path in self._holders
        return Target(key, tuple(steps[1:] if key.is_of_load else steps), names_file)


class Vocabulary:
    """The keys of every class. `failures` are the faults of those whose schema cannot be made."""

    def __init__(self, classes: Mapping[str, MaterialClass], keys: Callable[[MaterialClass], ClassKeys]) -> None:
        self.classes: dict[str, ClassKeys] = {}
        self.failures: list[Problem] = []
        self._targets: dict[str, dict[str, Target]] = {}
        for name, material in classes.items():
            try:
                self.classes[name] = keys(material)
            except InputError as error:
                self.failures.extend(error.problems)

    def targets(self, name: str) -> dict[str, Target]:
        """What a path or title means in each class that has it."""
        if name not in self._targets:
            found = {each.name: each.target(name) for each in self.classes.values()}
            self._targets[name] = {material: target for material, target in found.items() if target}
        return self._targets[name]

    def meanings(self, name: str) -> list[str]:
        """The paths of the keys that a title could stand for."""
        return sorted({key.path for each in self.classes.values() for key in each.index.meanings(name)})

    def names(self) -> list[str]:
        """Every path, then every title, to suggest in place of a misspelt one."""
        keys = [key for each in self.classes.values() for key in each.index.keys if ANY_NAME not in key.parts]
        paths = [key.path.replace(".N.", ".1.") for key in keys]
        titles = [localise(key.title, language) for key in keys for language in LANGUAGES if key.title]
        return list(dict.fromkeys([*paths, *titles]))
