"""The schemas of a joint and of the files that it names, under one rule set, and the one schema for editors."""

import re
from collections.abc import Iterable
from typing import Any, NamedTuple

from cvcheck.base import resources
from cvcheck.base.files import Files, Source
from cvcheck.base.language import localise, say, word_for
from cvcheck.base.problems import CellLocation, fault, quote
from cvcheck.hooks.registry import Registry, blame
from cvcheck.model.extension import MaterialClass
from cvcheck.model.joints import Holder
from cvcheck.model.rules import CompanyField, Program, RuleSet
from cvcheck.parsing.fields import Fields
from cvcheck.parsing.keywords import FLAGS, types_of
from cvcheck.parsing.schema import Schema, closed, field_schema, inline
from cvcheck.parsing.units import HELD_UNITS
from cvcheck.specifications.provenance import JOINT_LABELS, CoreKeys

_FIRM_COMMON_KEYS = frozenset({"id", "title", "material_class", "waivers", "review"})
_FIRM_CLASS_KEYS = {
    "adhesive": frozenset(
        {
            *("bond_area", "bonding_system", "strength", "ageing", "temperature"),
            *("reliability_index", "allowable_defect_rate", "safety_factor", "loads"),
        }
    ),
    "a6n01-t5-base": frozenset({"corrosion", "extrapolate", "loads"}),
    "a6n01-t5-fsw": frozenset({"corrosion", "extrapolate", "loads", "stress_direction", "kissing_bond_free"}),
    "sn-curve": frozenset({"curve", "loads"}),
}
"""The keys of the first release. These lists never grow."""

_FIRM_LOAD_KEYS = {"adhesive": frozenset({"name", "type", "force", "mass", "acceleration", "at", "permanent", "with"})}
"""The keys that a load had when a company could first add its own. A class that is not listed has gained none since."""

_YIELDING_FAMILY_KEYS = {"fatigue": frozenset({"static_stress", "stress_concentration", "range_factor"})}
"""Keys that a plugin's class gets from its family."""

_USUAL_RANGES = {
    "length": {"minimum": 0},
    "area": {"minimum": 0},
    "mass": {"minimum": 0},
    "duration": {"minimum": 0},
    "ratio": {"minimum": 0, "maximum": 1},
}
_HAS_DIGIT = "[0-9０-９]"
_HAS_UNIT = f"{_HAS_DIGIT}.*[^0-9.\\s]"
_SCALARS = ["string", "number", "boolean"]


class JointSchema(NamedTuple):
    schema: dict[str, Any]
    core_keys: CoreKeys


class DataSchema(Schema):
    """A schema whose `read_file` takes a sheet of keys and values as it takes a YAML file, in the role 'data'."""

    def _read_file(self, files: Files, source: Source, role: str, limit: int) -> Fields:
        if not (source.sheet and role == "data"):
            return super()._read_file(files, source, role, limit)
        from cvcheck.specifications.workbook import read_key_sheet

        tree = read_key_sheet(files, source, self.schema)
        return self.read(tree, source, CellLocation(source.name, sheet=source.sheet))


def joint_schema(material: MaterialClass, program: Program) -> dict[str, Any]:
    """The schema of a whole joint: the common keys, the class's own, and the company's fields."""
    return compose(material, program).schema


def compose(material: MaterialClass, program: Program) -> JointSchema:
    """The schema of a whole joint, and which of its keys are not for the class's reader."""
    specification = resources.schema("specification")
    common, own = inline(specification["$defs"]["joint"], specification), inline(material.schema)
    fields, load_fields = program.fields_per(""), program.fields_per("load")
    displaced = [key for key in own.get("properties", {}) if key in fields and _gives_way(key, material)]
    for key in displaced:
        own = without_key(own, key)
    common_properties = {
        key: schema
        for key, schema in common["properties"].items()
        if key in _FIRM_COMMON_KEYS or not (key in fields or _declares(own, key))
    }
    properties = {**own.get("properties", {}), **common_properties}
    required = [*common["required"], *own.get("required", [])]
    for name, field in fields.items():
        if name in properties:
            raise field.error("name", fault("rules.field-taken", name=quote(name), material_class=material.name))
        properties[name] = inline(_schema_of(field))
        if field.required:
            required.append(name)
    own = {key: value for key, value in own.items() if not key.startswith("$")}
    whole = closed(
        {**own, "type": "object", "properties": properties, "required": required, "additionalProperties": False}
    )
    load = _load_schema(whole)
    has_origins = load.get("additionalProperties") is False and not _declares(load, "origin")
    if has_origins:
        origin = inline(specification["$defs"]["origin"], specification)
        load["properties"] = {**load.get("properties", {}), "origin": origin}
    for field in load_fields.values():
        if not load:
            raise field.error("per", fault("rules.field-without-loads", material_class=material.name))
        if material.name in _FIRM_LOAD_KEYS and field.name not in {"origin", *_FIRM_LOAD_KEYS[material.name]}:
            load.update(without_key(load, field.name))
        _add_field(load, field)
    provenance = tuple(key for key in JOINT_LABELS if key in common_properties)
    return JointSchema(
        whole, CoreKeys(provenance, has_origins, frozenset({*provenance, *displaced}), frozenset(load_fields))
    )


def top_schema(classes: Iterable[MaterialClass]) -> dict[str, Any]:
    """The schema of a specification, with the tables that the classes offer. Their records are validated later."""
    schema: dict[str, Any] = inline(resources.schema("specification"))
    table = schema["properties"]["schedule"]["items"]
    properties = {
        **table["properties"],
        "file": {**table["properties"]["file"], "title": localise(say("sheet or file"))},
    }
    about = localise(say("A table with one row for each, or a list of entries or of such tables."))
    for holder in (holder for material in classes for holder in material.holders):
        for each in filter(None, (holder.table, holder.rows)):
            own = {"title": localise(each.title), "description": about, "type": ["object", "array"]}
            schema["properties"].setdefault(each.key, {**table, "properties": properties, **own})
    return schema


def holder_schema(holder: Holder, fields: Iterable[CompanyField]) -> dict[str, Any]:
    """The schema of a file that a joint names, with the company's fields."""
    schema: dict[str, Any] = closed(inline(holder.schema()))
    for field in fields:
        _add_field(schema, field)
    return schema


def _add_field(schema: dict[str, Any], field: CompanyField) -> None:
    if _declares(schema, field.name):
        raise field.error("name", fault("rules.field-taken-in", name=quote(field.name), place=field.per))
    schema["properties"] = {**schema.get("properties", {}), field.name: inline(_schema_of(field))}
    if field.required:
        schema["required"] = [*schema.get("required", []), field.name]


def _declares(schema: dict[str, Any], key: str) -> bool:
    patterns = schema.get("patternProperties", {})
    return key in schema.get("properties", {}) or any(re.search(pattern, key) for pattern in patterns)


def _load_schema(joint: dict[str, Any]) -> dict[str, Any]:
    """The schema of one of the joint's loads; empty if the class has none."""
    loads = joint["properties"].get("loads")
    load = loads.get("items") if isinstance(loads, dict) else None
    return load if isinstance(load, dict) else {}


def _schema_of(field: CompanyField) -> dict[str, Any]:
    keywords: dict[str, object] = {**_USUAL_RANGES.get(field.type, {})}
    if field.minimum is not None:
        keywords["minimum"] = field.minimum
    if field.maximum is not None:
        keywords["maximum"] = field.maximum
    if field.choices:
        keywords["enum"] = list(field.choices)
    return field_schema(field.type, localise(field.title).rstrip(".") + ".", **keywords)


# Keys that give way to a company's field or a plugin's key of the same name.
#
# Rule files and plugins were free to use any name that the first release did not, and must keep their meaning.


def _gives_way(key: str, material: MaterialClass) -> bool:
    if material.name in _FIRM_CLASS_KEYS:
        return key not in _FIRM_CLASS_KEYS[material.name]
    return any(key in _YIELDING_FAMILY_KEYS.get(family, ()) for family in material.families)


def without_key(schema: Any, key: str) -> Any:
    """A copy of an object's schema whose conditions take `key` to be absent, whether or not it is."""
    if not isinstance(schema, dict):
        return schema
    if key in schema.get("required", ()):
        return {"not": {}, **{word: value for word, value in schema.items() if word == "x-message"}}
    copy = dict(schema)
    for word in ("properties", "dependentRequired", "dependentSchemas"):
        if word in copy:
            copy[word] = {name: value for name, value in copy[word].items() if name != key}
    for word in ("if", "then", "else", "not"):
        if word in copy:
            copy[word] = without_key(copy[word], key)
    for word in ("allOf", "anyOf", "oneOf"):
        if word in copy:
            copy[word] = [without_key(each, key) for each in copy[word]]
    if "dependentSchemas" in copy:
        copy["dependentSchemas"] = {name: without_key(each, key) for name, each in copy["dependentSchemas"].items()}
    for name, needed in copy.get("dependentRequired", {}).items():
        if key in needed:
            copy["allOf"] = [*copy.get("allOf", ()), {"not": {"required": [name]}}]
    return copy


# One JSON Schema for editors, which see the text as typed and not the values that cvcheck makes of it.


def editor_schema(rule_set: RuleSet, registry: Registry) -> dict[str, Any]:
    """The specification's schema, with every loaded material class and the company's fields."""
    schema: dict[str, Any] = _as_typed(top_schema(registry.classes.values()))
    branches = []
    for name, material in registry.classes.items():
        condition = {"properties": {"material_class": {"pattern": _any_case([name])}}, "required": ["material_class"]}
        with blame(registry.owner_of_class(name), say("giving the schema of {name}", name=name)):
            whole = joint_schema(material, rule_set.programs[name])
        lent = {key for holder in material.holders for key in holder.lends}  # an editor cannot follow the holder
        required = [key for key in whole["required"] if key not in lent]
        branches.append({"if": condition, "then": _as_typed({**whole, "required": required})})
    about = "; ".join(f"{name}: {localise(material.title)}" for name, material in registry.classes.items())
    choice = _as_typed({"description": about, "enum": list(registry.classes)})
    joint = {"type": "object", "required": ["id", "material_class"], "properties": {"material_class": choice}}
    schema["properties"]["joints"]["items"] = {**joint, "allOf": branches}
    return schema


def _any_case(words: list[str]) -> str:
    def letter(character: str) -> str:
        if character in "_- ":
            return "[-_ ]?"
        if character.lower() != character.upper():
            return f"[{character.lower()}{character.upper()}]"
        return f"\\{character}" if character in ".+*?()[]{}|^$\\" else character

    return "^(" + "|".join("".join(map(letter, word)) for word in words) + ")$"


def _as_typed(schema: Any) -> Any:
    if isinstance(schema, list):
        return [_as_typed(item) for item in schema]
    if not isinstance(schema, dict):
        return schema
    typed = {key: _as_typed(value) for key, value in schema.items() if not key.startswith("x-")}
    if "properties" in schema:  # its keys are field names, whatever they look like
        typed["properties"] = {key: _as_typed(value) for key, value in schema["properties"].items()}
    kind, types = schema.get("x-read"), types_of(schema)
    if words := schema.get("x-words"):
        alternatives = [_as_typed({"x-read": kind}), _as_typed({"enum": words})]
        return {"description": schema.get("description", ""), "anyOf": alternatives}
    if kind in HELD_UNITS and "object" in types:  # a quantity, or its components
        return {**typed, "type": ["string", "object"], "pattern": _HAS_UNIT}
    if kind in HELD_UNITS or kind == "coupon":
        return {"description": schema.get("description", ""), "type": "string", "pattern": _HAS_UNIT}
    if kind == "flag":
        return {**typed, "type": ["boolean", "string"], "pattern": _any_case(list(FLAGS))}
    if kind == "count":
        return {**typed, "type": ["number", "string"], "examples": ["2e6", "unlimited"]}
    if kind:
        return {**typed, "type": ["number", "string"], "pattern": _HAS_DIGIT}
    if "enum" in schema:
        choices = typed.pop("enum")
        numbers = [float(choice) for choice in choices if re.fullmatch(r"\d+(\.\d+)?", choice)]
        printed = [localise(word, "ja") for choice in choices if (word := word_for(choice))]
        alternatives = [{"enum": [*choices, *numbers]}, {"type": "string", "pattern": _any_case(choices + printed)}]
        return {"description": schema.get("description", ""), "anyOf": alternatives}
    if "string" in types:  # an editor reads id: 010 as a number, and id: true as a flag
        return {**typed, "type": list(dict.fromkeys([*types, *_SCALARS]))}
    return typed
