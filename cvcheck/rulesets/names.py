"""Which classes a definition applies to, and which built-in names give way to a company's."""

import json
import re
from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cache, lru_cache
from pathlib import Path
from typing import Any, NamedTuple, TypeVar

from cvcheck.base import resources
from cvcheck.base.files import Source
from cvcheck.base.problems import InputError, fault, quote, suggest
from cvcheck.formulas.syntax import GAP, INTERNAL
from cvcheck.hooks.registry import Registry
from cvcheck.model.extension import MaterialClass
from cvcheck.model.rules import (
    CompanyField,
    Definition,
    Definitions,
    Note,
    Parameter,
    QuantityDefinition,
    ReviewItem,
    RuleDefinition,
    Wording,
)
from cvcheck.parsing.fields import Fields

# The material classes to which an entry of a rule file applies.

Classes = Mapping[str, MaterialClass]


def stated_classes(entry: Fields, file: Fields, known: Classes) -> tuple[str, ...]:
    """The classes of an entry for which it, or else its file, must state them."""
    if "applies_to" not in entry and "applies_to" not in file:
        raise entry.error(None, fault("rules.applies-to-missing"))
    return classes_of(entry, file, known)


def check_place(field: CompanyField, material: MaterialClass) -> None:
    """A field sits on the joint, on its loads, or on a holder that the class offers."""
    places = ["load", *(holder.key for holder in material.holders)]
    if field.per and field.per not in places:
        cause = fault("rules.field-place", material_class=material.name, place=quote(field.per))
        raise field.error("per", cause, suggest(field.per, places))


def classes_of(entry: Fields, file: Fields, known: Classes) -> tuple[str, ...]:
    """The classes that the entry, or else its file, names directly or by family. If neither names any, all."""
    holder = entry if "applies_to" in entry else file
    if "applies_to" not in holder:
        return tuple(known)
    reached: set[str] = set()
    for name in holder["applies_to"]:
        members = [each for each, material in known.items() if name == each or name in material.families]
        if not members:
            valid = [word for each, material in known.items() for word in (each, *material.families)]
            location = holder.at() if holder.raw is None else holder.at("applies_to")  # a Python check has no lines
            raise InputError.at(location, fault("rules.unknown-class", name=quote(name)), suggest(name, valid))
        reached.update(members)
    return tuple(each for each in known if each in reached)


# Exchanging names with their internal forms, throughout the definitions. Doing it twice changes nothing.

Moves = Mapping[str, frozenset[str]]
"""Each built-in name that gives way, and the material classes in which it does. A function is written `name(`."""

_QUOTED_OR_NAME = re.compile(r""""[^"]*"|'[^']*'|\b([A-Za-z_]\w*)(\s*\()?""")
Defined = TypeVar("Defined", bound=Definition)


def exchanged(definitions: Definitions, moves: Moves) -> Definitions:
    def each(definition: Defined) -> Defined:
        names = [name for name, classes in moves.items() if not classes.isdisjoint(definition.classes)]
        return _Exchange(names).definition(definition) if names else definition

    return definitions._replace(
        parameters={parameter.name: parameter for parameter in map(each, definitions.parameters.values())},
        quantities=[each(quantity) for quantity in definitions.quantities],
        rules={name: each(rule) for name, rule in definitions.rules.items()},
        notes=[each(note) for note in definitions.notes],
    )


class _Exchange:
    def __init__(self, names: Collection[str]) -> None:
        self._other = {name: INTERNAL + name for name in names} | {INTERNAL + name: name for name in names}

    def definition(self, old: Defined) -> Defined:
        if isinstance(old, Parameter):
            return replace(old, name=self._name(old.name))
        if isinstance(old, QuantityDefinition):
            return replace(
                old, name=self._name(old.name), formula=self._optional(old.formula), when=self._optional(old.when)
            )
        if isinstance(old, Note):
            return replace(old, text=self._message(old.text), when=self._optional(old.when))
        assert isinstance(old, RuleDefinition)
        remedies = tuple(
            replace(each, text=self._message(each.text), when=self._optional(each.when)) for each in old.remedies
        )
        examples = tuple(
            replace(each, given={self._name(name): value for name, value in each.given.items()})
            for each in old.examples
        )
        return replace(
            old,
            require=self._optional(old.require),
            when=self._optional(old.when),
            remedy=remedies if isinstance(old.remedy, tuple) else remedies[0].text,
            shown_at=self._optional(old.shown_at),
            source_of=self._optional(old.source_of),
            examples=examples,
        )

    def _name(self, name: str) -> str:
        return self._other.get(name, name)

    def _formula(self, formula: str) -> str:
        def written(found: re.Match[str]) -> str:
            name, bracket = found.groups()
            if name is None:
                return found[0]
            return self._name(f"{name}(").removesuffix("(") + bracket if bracket else self._name(name)

        return _QUOTED_OR_NAME.sub(written, formula)

    def _optional(self, formula: str | None) -> str | None:
        return None if formula is None else self._formula(formula)

    def _message(self, wording: Wording) -> Wording:
        def with_gaps(text: str) -> str:
            return GAP.sub(lambda gap: gap[0].replace(gap[1], self._formula(gap[1]), 1), text)

        if isinstance(wording, str):
            return with_gaps(wording)
        return {language: with_gaps(text) for language, text in wording.items()}


# The built-in rules of version 0.1.0: their names and all that decides a result, without texts.

VERSION = "0.1.0"
DATA = Path(__file__).with_name("released.json")


@cache
def _sections() -> dict[str, list[dict[str, Any]]]:
    sections: dict[str, list[dict[str, Any]]] = json.loads(DATA.read_bytes())
    return sections


def _classes(applies_to: list[str], known: Classes) -> tuple[str, ...]:
    """An entry that names no class is for all."""
    return tuple(name for name, each in known.items() if not applies_to or {name, *each.families} & set(applies_to))


def released_classes(name: str, known: Classes) -> set[str]:
    """The classes in which a parameter or quantity had this name."""
    entries = [each for each in (*_sections()["parameters"], *_sections()["quantities"]) if each["name"] == name]
    return {material for each in entries for material in _classes(each["applies_to"], known)}


@cache
def released_inputs() -> frozenset[str]:
    """The names that a joint of any class could supply."""
    return frozenset(each["name"] for each in _sections()["quantities"] if each.get("input") or not each.get("formula"))


def released_definitions(known: Classes) -> Definitions:
    """They are for comparing with: none has a place in a file."""

    def arguments(section: str) -> list[dict[str, Any]]:
        return [
            {key: value for key, value in entry.items() if key != "applies_to"}
            | {"classes": _classes(entry["applies_to"], known), "layers": (), "title": ""}
            for entry in _sections()[section]
        ]

    return Definitions.empty()._replace(
        parameters={each["name"]: Parameter(**each) for each in arguments("parameters")},
        quantities=[QuantityDefinition(**each) for each in arguments("quantities")],
        rules={each["name"]: RuleDefinition(**each) for each in arguments("rules")},
        checklist={each["name"]: ReviewItem(**each) for each in arguments("checklist")},
    )


# Which built-in names give way.
#
# A rule file may define a name that the built-in rules did not have in version 0.1.0. Its own definition then has the
# name, and the built-in one carries on as `cvcheck_NAME`, in every built-in formula. So no built-in rule changes.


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
