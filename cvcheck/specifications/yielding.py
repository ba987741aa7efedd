"""Keys that give way to a company's field or a plugin's key of the same name.

Rule files and plugins were free to use any name that the first release did not, and must keep their meaning.
"""

from typing import Any

from cvcheck.model.extension import MaterialClass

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

_YIELDING_FAMILY_KEYS = {"fatigue": frozenset({"static_stress"})}
"""Keys that a plugin's class gets from its family."""


def common_key_yields(key: str) -> bool:
    return key not in _FIRM_COMMON_KEYS


def class_key_yields(key: str, material: MaterialClass) -> bool:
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
