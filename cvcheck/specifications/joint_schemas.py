"""The schema of a joint of one material class, under one rule set."""

import re
from collections.abc import Iterable
from typing import Any, NamedTuple

from cvcheck.base import resources
from cvcheck.base.language import coded, localise, say
from cvcheck.base.problems import quote
from cvcheck.model.extension import MaterialClass
from cvcheck.model.joints import Holder
from cvcheck.model.rules import CompanyField, Program
from cvcheck.parsing.schema import closed, field_schema, inline
from cvcheck.specifications.provenance import JOINT_LABELS, CoreKeys
from cvcheck.specifications.yielding import class_key_yields, common_key_yields, without_key

_USUAL_RANGES = {
    "length": {"minimum": 0},
    "area": {"minimum": 0},
    "mass": {"minimum": 0},
    "duration": {"minimum": 0},
    "ratio": {"minimum": 0, "maximum": 1},
}


class JointSchema(NamedTuple):
    schema: dict[str, Any]
    core_keys: CoreKeys


def joint_schema(material: MaterialClass, program: Program) -> dict[str, Any]:
    """The schema of a whole joint: the common keys, the class's own, and the company's fields."""
    return compose(material, program).schema


def compose(material: MaterialClass, program: Program) -> JointSchema:
    """The schema of a whole joint, and which of its keys are not for the class's reader."""
    specification = resources.schema("specification")
    common, own = inline(specification["$defs"]["joint"], specification), inline(material.schema)
    fields, load_fields = program.fields_per(""), program.fields_per("load")
    displaced = [key for key in own.get("properties", {}) if key in fields and class_key_yields(key, material)]
    for key in displaced:
        own = without_key(own, key)
    common_properties = {
        key: schema
        for key, schema in common["properties"].items()
        if not (common_key_yields(key) and (key in fields or _declares(own, key)))
    }
    properties = {**own.get("properties", {}), **common_properties}
    required = [*common["required"], *own.get("required", [])]
    for name, field in fields.items():
        if name in properties:
            fault = coded(
                "rules.field-taken",
                "{name} is already a key of {material_class} joints.",
                name=quote(name),
                material_class=material.name,
            )
            raise field.error("name", fault, say("Choose another name."))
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
            fault = coded(
                "rules.field-without-loads", "{material_class} joints have no loads.", material_class=material.name
            )
            raise field.error("per", fault, say("In the rule file, put the field on the joint: remove 'per'."))
        _add_field(load, field)
    provenance = tuple(key for key in JOINT_LABELS if key in common_properties)
    return JointSchema(
        whole, CoreKeys(provenance, has_origins, frozenset({*provenance, *displaced}), frozenset(load_fields))
    )


def holder_schema(holder: Holder, fields: Iterable[CompanyField]) -> dict[str, Any]:
    """The schema of a file that a joint names, with the company's fields."""
    schema: dict[str, Any] = closed(inline(holder.schema()))
    for field in fields:
        _add_field(schema, field)
    return schema


def _add_field(schema: dict[str, Any], field: CompanyField) -> None:
    if _declares(schema, field.name):
        fault = coded(
            "rules.field-taken-in", "{name} is already a key of a {place}.", name=quote(field.name), place=field.per
        )
        raise field.error("name", fault, say("Choose another name."))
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
