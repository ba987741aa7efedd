"""What a name in a rule file means, which depends on whose file it is.

A company's file may define a name that the built-in rules did not have in version 0.1.0. The built-in one then gives
way: it carries on as `cvcheck_NAME`. In cvcheck's own files the name still means that one, so each of their entries is
resolved as it loads, and no built-in rule changes. In any other file a name means what it says.

A new built-in name needs nothing here: `released.json` lists the only names that do not give way.
"""

import json
import os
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
from cvcheck.formulas.syntax import GAP, INTERNAL, with_internal_names
from cvcheck.hooks.registry import Registry
from cvcheck.model.extension import MaterialClass
from cvcheck.model.rules import (
    CompanyField,
    Definition,
    Definitions,
    Parameter,
    QuantityDefinition,
    ReviewItem,
    RuleDefinition,
    Wording,
)
from cvcheck.parsing.fields import Fields

RELEASED = {
    "0.1.0": Path(__file__).with_name("released.json"),
    "0.2.0": Path(__file__).with_name("released-0.2.0.json"),
}
"""The built-in rules of each earlier version: their names and all that decides a result, without texts."""
_MOVED_ID = "cvcheck."
"""Comes before the id of a rule or review item that has given way."""
_FORMULA_KEYS = ("name", "formula", "when", "require", "at", "source_of")
"""The keys of an entry that hold a formula or a single name."""

Classes = Mapping[str, MaterialClass]
Moves = Mapping[str, frozenset[str]]
"""Each built-in name that gives way, and the material classes in which it does. A function is written `name(`,
and the id of a rule or review item `#id`."""
_Defined = TypeVar("_Defined", bound=Definition)

# Whose file it is, and which material classes an entry is for.


@lru_cache(maxsize=64)  # it is asked for every definition
def is_shipped(source: Source) -> bool:
    """Whether a rule file is one of cvcheck's own."""
    return source.name.startswith("cvcheck:") and Path(source.path).parent == resources.RULES


def is_exported(source: Source) -> bool:
    """Whether this is the rule set of an unpacked package. cvcheck wrote its values, and wrote 150 % as 1.5."""
    folder, name = os.path.split(source.path)
    if not re.fullmatch(r"resolved-\d+\.yaml", name) or os.path.basename(folder) != "rules":
        return False
    return os.path.isfile(os.path.join(os.path.dirname(folder), "manifest.json"))


def is_foreign(definition: Definition) -> bool:
    """Whether a company or plugin wrote any of it."""
    return not all(is_shipped(layer.source) for layer in definition.layers)


def is_authored(definition: Definition) -> bool:
    """Whether it is foreign, and did not come from a package."""
    return not all(is_shipped(layer.source) or is_exported(layer.source) for layer in definition.layers)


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


# Resolving the names of an entry.


def giving_way(moves: Moves, classes: Collection[str]) -> set[str]:
    """The names that give way in an entry for these classes."""
    return {name for name, moved_in in moves.items() if not moved_in.isdisjoint(classes)}


def resolved(definition: _Defined, moves: Moves) -> _Defined:
    """A parameter, quantity, rule or note that was written with the built-in meanings, under the names in force."""
    if not moves or not (names := giving_way(moves, definition.classes)):
        return definition
    written = {"name": definition.name} if isinstance(definition, Parameter) else definition.as_written()
    return definition.respelled(resolved_values(written, names))


def with_free_id(definition: _Defined, moves: Moves) -> _Defined:
    """A built-in rule or review item, under another id if its own gives way."""
    return replace(definition, name=_MOVED_ID + definition.name) if f"#{definition.name}" in moves else definition


def resolved_values(entry: Mapping[str, Any], names: Collection[str]) -> dict[str, object]:
    """Those keys of an entry that can hold names, with each of `names` in its internal form."""
    values: dict[str, object] = {}
    for key, value in entry.items():
        if key in _FORMULA_KEYS:
            values[key] = with_internal_names(value, names)
        elif key in ("scale", "hold"):
            values[key] = [with_internal_names(name, names) for name in value]
        elif key == "given":
            values[key] = {with_internal_names(name, names): typed for name, typed in value.items()}
        elif key in ("remedy", "examples") and isinstance(value, list):
            values[key] = [{**each, **resolved_values(each, names)} for each in value]
        elif key in ("remedy", "text"):
            values[key] = _resolved_gaps(value, names)
    return values


def _resolved_gaps(wording: Wording, names: Collection[str]) -> Wording:
    def in_text(text: str) -> str:
        return GAP.sub(lambda gap: gap[0].replace(gap[1], with_internal_names(gap[1], names), 1), text)

    if isinstance(wording, str):
        return in_text(wording)
    return {language: in_text(text) for language, text in wording.items()}


# Which built-in names give way.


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


def function_moves(registry: Registry) -> Moves:
    """The built-in functions that a plugin brings too."""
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


def id_moves(files: Sequence[Fields], registry: Registry) -> Moves:
    """The ids of rules and review items, new since version 0.2.0, that the other files or a plugin use too."""
    ours, others = set[str](), set(registry.checks)
    for file in files:
        ids = (entry["id"] for section in ("rules", "checklist") for entry in file.get(section, ()))
        (ours if is_shipped(file.source) else others).update(ids)
    if contested := ours & others:
        contested -= {each["name"] for section in ("rules", "checklist") for each in _sections("0.2.0")[section]}
    return {f"#{name}": frozenset(registry.classes) for name in contested}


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
    moved = (name for name in (*definitions.rules, *definitions.checklist) if name.startswith(_MOVED_ID))
    moves = {f"#{name.removeprefix(_MOVED_ID)}": frozenset(known) for name in moved}
    for each in definitions.declared():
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


# The built-in rules of earlier versions. Names are those of the first.


def released_classes(name: str, known: Classes) -> set[str]:
    """The classes in which a parameter or quantity had this name."""
    entries = [each for each in (*_sections()["parameters"], *_sections()["quantities"]) if each["name"] == name]
    return {material for each in entries for material in _classes(each["applies_to"], known)}


@cache
def released_inputs() -> frozenset[str]:
    """The names that a joint of any class could supply."""
    return frozenset(each["name"] for each in _sections()["quantities"] if each.get("input") or not each.get("formula"))


def was_released(name: str) -> bool:
    """Whether any earlier version had a quantity of this name."""
    return any(each["name"] == name for version in RELEASED for each in _sections(version)["quantities"])


def released_definitions(known: Classes, version: str) -> Definitions:
    """They are for comparing with: none has a place in a file."""

    def arguments(section: str) -> list[dict[str, Any]]:
        return [
            {key: value for key, value in entry.items() if key != "applies_to"}
            | {"classes": _classes(entry["applies_to"], known), "layers": (), "title": ""}
            for entry in _sections(version)[section]
        ]

    return Definitions.empty()._replace(
        parameters={each["name"]: Parameter(**each) for each in arguments("parameters")},
        quantities=[QuantityDefinition(**each) for each in arguments("quantities")],
        rules={each["name"]: RuleDefinition(**each) for each in arguments("rules")},
        checklist={each["name"]: ReviewItem(**each) for each in arguments("checklist")},
    )


@cache
def _sections(version: str = "0.1.0") -> dict[str, list[dict[str, Any]]]:
    sections: dict[str, list[dict[str, Any]]] = json.loads(RELEASED[version].read_bytes())
    return sections


def _classes(applies_to: list[str], known: Classes) -> tuple[str, ...]:
    """An entry that names no class is for all."""
    return tuple(name for name, each in known.items() if not applies_to or {name, *each.families} & set(applies_to))
