"""Making an unknown key an error at every depth of a schema, since a misspelt key would be left unchecked."""

from collections.abc import Iterator
from typing import Any, NamedTuple

_COMBINING = frozenset({"allOf", "anyOf", "oneOf", "if", "then", "else", "not", "dependentSchemas"})
_NESTING = _COMBINING | {"properties", "patternProperties", "additionalProperties", "items", "prefixItems"}


class _View(NamedTuple):
    """One of the schemas that speak of the same value. Under `if` or `not`, it only tests the value."""

    schema: dict[str, Any]
    only_tests: bool = False


def closed(schema: dict[str, Any]) -> dict[str, Any]:
    """A copy in which each object that lists its keys, and is silent on others, takes no others.

    The schema has no `$ref`. Fragments under `allOf`, `if` and the like are left as they are: each lists only
    some of the keys, so theirs are added to those of the object that they belong to.
    """
    result: dict[str, Any] = _closed(schema, [])
    return result


def _closed(schema: Any, others: list[_View]) -> Any:
    if schema is True and others:
        schema = {}
    if not isinstance(schema, dict):
        return schema
    if not others and _NESTING.isdisjoint(schema):
        return dict(schema)
    fragments = list(_fragments(_View(schema)))
    for other in others:
        fragments += [other, *_fragments(other)]
    views = [_View(schema), *fragments]
    copy = dict(schema)
    if _lists_its_keys(views):
        copy["properties"] = {**{key: {} for key in _named_keys(views)}, **schema.get("properties", {})}
        if patterns := [pattern for view in fragments for pattern in view.schema.get("patternProperties", {})]:
            copy["patternProperties"] = {**{each: {} for each in patterns}, **schema.get("patternProperties", {})}
        copy["additionalProperties"] = False
    for keyword in ("properties", "patternProperties"):
        if keyword in copy:
            tables = _inside(fragments, keyword)
            copy[keyword] = {key: _closed(inner, _inside(tables, key)) for key, inner in copy[keyword].items()}
    if "prefixItems" in copy:
        copy["prefixItems"] = [_closed(inner, []) for inner in copy["prefixItems"]]
    elif "items" in copy or _inside(fragments, "items"):
        copy["items"] = _closed(copy.get("items", {}), _inside(fragments, "items"))
    if "additionalProperties" in copy:
        copy["additionalProperties"] = _closed(copy["additionalProperties"], _inside(fragments, "additionalProperties"))
    return copy


def _fragments(view: _View) -> Iterator[_View]:
    """The schemas within this one that speak of the same value, at any depth."""
    schema = view.schema
    if _COMBINING.isdisjoint(schema):
        return
    declaring = [schema.get("then"), schema.get("else"), *schema.get("dependentSchemas", {}).values()]
    declaring += [each for keyword in ("allOf", "anyOf", "oneOf") for each in schema.get(keyword, [])]
    found = [_View(each, view.only_tests) for each in declaring if isinstance(each, dict)]
    found += [_View(schema[word], only_tests=True) for word in ("if", "not") if isinstance(schema.get(word), dict)]
    for fragment in found:
        yield fragment
        yield from _fragments(fragment)


def _inside(views: list[_View], key: str) -> list[_View]:
    return [_View(view.schema[key], view.only_tests) for view in views if isinstance(view.schema.get(key), dict)]


def _lists_its_keys(views: list[_View]) -> bool:
    """Whether keys are declared, and nothing is said of the rest."""
    declaring = [view.schema for view in views if not view.only_tests]
    if any("additionalProperties" in schema or "unevaluatedProperties" in schema for schema in declaring):
        return False
    return any(schema.get("properties") for schema in declaring)


def _named_keys(views: list[_View]) -> Iterator[str]:
    for view in views:
        yield from view.schema.get("properties", {})
        yield from view.schema.get("required", [])
