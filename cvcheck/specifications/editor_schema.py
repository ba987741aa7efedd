"""One JSON Schema for editors, which see the text as typed and not the values that cvcheck makes of it."""

import re
from typing import Any

from cvcheck.base import resources
from cvcheck.base.language import localise, say, word_for
from cvcheck.hooks.registry import Registry, blame
from cvcheck.model.rules import RuleSet
from cvcheck.parsing.keywords import FLAGS
from cvcheck.parsing.schema import inline
from cvcheck.parsing.units import HELD_UNITS
from cvcheck.specifications.joint_schemas import joint_schema

_HAS_DIGIT = "[0-9０-９]"
_HAS_UNIT = f"{_HAS_DIGIT}.*[^0-9.\\s]"
_SCALARS = ["string", "number", "boolean"]


def editor_schema(rule_set: RuleSet, registry: Registry) -> dict[str, Any]:
    """The specification's schema, with every loaded material class and the company's fields."""
    schema: dict[str, Any] = _as_typed(inline(resources.schema("specification")))
    branches = []
    for name, material in registry.classes.items():
        condition = {"properties": {"material_class": {"pattern": _any_case([name])}}, "required": ["material_class"]}
        with blame(registry.owner_of_class(name), say("giving the schema of {name}", name=name)):
            branches.append({"if": condition, "then": _as_typed(joint_schema(material, rule_set.programs[name]))})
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
    kind, types = schema.get("x-read"), schema.get("type", [])
    types = [types] if isinstance(types, str) else types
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
