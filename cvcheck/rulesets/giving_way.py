"""Which built-in names give way.

A rule file may define a name that the built-in rules did not have in version 0.1.0. Its own definition then has the
name, and the built-in one carries on as `cvcheck_NAME`, in every built-in formula. So no built-in rule changes.
"""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Sequence
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple

from cvcheck.base import resources
from cvcheck.base.files import Source
from cvcheck.base.problems import InputError
from cvcheck.formulas.syntax import INTERNAL
from cvcheck.hooks.registry import Registry
from cvcheck.model.rules import CompanyField, Definition, Definitions
from cvcheck.parsing.fields import Fields
from cvcheck.rulesets.applicability import Classes, classes_of
from cvcheck.rulesets.exchanging import Moves
from cvcheck.rulesets.released import released_classes


class _Declaration(NamedTuple):
    name: str
    entry: Fields
    file: Fields
    is_parameter: bool

    def classes(self, known: Classes) -> set[str]:
        try:
            return set(classes_of(self.entry, self.file, known))
        except InputError:  # loading reports it
            return set()


@lru_cache(maxsize=64)  # it is asked for every definition
def is_shipped(source: Source) -> bool:
    """Whether a rule file is one of cvcheck's own."""
    return source.name.startswith("cvcheck:") and Path(source.path).parent == resources.RULES


def is_foreign(definition: Definition) -> bool:
    """Whether a company or plugin wrote any of it."""
    return not all(is_shipped(layer.source) for layer in definition.layers)


def function_moves(registry: Registry) -> Moves:
    return {f"{name}(": frozenset(registry.classes) for name in registry.replaced_functions}


def name_moves(files: Sequence[Fields], known: Classes) -> Moves:
    """The built-in names that the other files define too."""
    others = [each for file in files if not is_shipped(file.source) for each in _declarations(file)]
    if not others:
        return {}
    built_in = defaultdict(list)
    for file in files:
        for each in _declarations(file) if is_shipped(file.source) else ():
            built_in[each.name].append(each)
    moves: dict[str, frozenset[str]] = {}
    for other in others:
        for ours in built_in.get(other.name.removeprefix(INTERNAL), ()):
            if classes := _contested(ours, other, known):
                moves[ours.name] = moves.get(ours.name, frozenset()) | _with_relatives(classes, known)
    return moves


def _contested(ours: _Declaration, other: _Declaration, known: Classes) -> set[str]:
    """The classes in which our definition must make room."""
    if ours.is_parameter and other.is_parameter:  # no two parameters share a name, whatever their classes
        classes = ours.classes(known) | other.classes(known)
    else:
        classes = ours.classes(known) & other.classes(known)
    if other.name != ours.name:  # it would get the built-in input; moving ours there has it refused as taken
        return classes
    return set() if classes & released_classes(ours.name, known) else classes


def moves_made(definitions: Definitions, known: Classes) -> Moves:
    """The names that have given way already, as in an exported set."""
    moves: dict[str, frozenset[str]] = {}
    for each in (*definitions.parameters.values(), *definitions.quantities):
        if each.name.startswith(INTERNAL) and not isinstance(each, CompanyField):
            name = each.name.removeprefix(INTERNAL)
            moves[name] = moves.get(name, frozenset()) | _with_relatives(each.classes, known)
    return moves


def merged(several: Iterable[Moves]) -> Moves:
    together: dict[str, frozenset[str]] = {}
    for moves in several:
        for name, classes in moves.items():
            together[name] = together.get(name, frozenset()) | classes
    return together


def without(moves: Moves, others: Moves) -> Moves:
    left = {name: classes - others.get(name, frozenset()) for name, classes in moves.items()}
    return {name: classes for name, classes in left.items() if classes}


def _with_relatives(classes: Collection[str], known: Classes) -> frozenset[str]:
    """The classes of one family share formulas, so a name gives way in all of them."""
    families = {family for name in classes for family in known[name].families}
    return frozenset(name for name, each in known.items() if name in classes or families.intersection(each.families))


def _declarations(file: Fields) -> Iterator[_Declaration]:
    for name, data in file.get("parameters", {}).items():
        if isinstance(data, dict) and "title" in data:  # without one, it changes a value
            yield _Declaration(name, file.child("parameters").child(name), file, is_parameter=True)
    for entry in (*file.children("fields"), *file.children("quantities")):
        yield _Declaration(entry["name"], entry, file, is_parameter=False)
