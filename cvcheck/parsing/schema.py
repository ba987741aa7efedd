"""Reading a tree of text under a JSON Schema.

A schema does two jobs. Its `x-read` annotations say how each field's text becomes a value, and the values
are then validated against it. jsonschema-rs accepts good input quickly; jsonschema explains bad input.
"""

import json
import os
from collections.abc import Callable, Iterator, Mapping
from typing import Any, NamedTuple

import jsonschema_rs

from cvcheck.base import limits, resources
from cvcheck.base.files import Files, Source, has_workbook_name
from cvcheck.base.problems import InputError, Location, Problem, UnreadableError, fault, quote
from cvcheck.parsing.fields import Fields, Items, Map, Place, Tree
from cvcheck.parsing.keywords import JsonSchema, scalar_reader
from cvcheck.parsing.numbers import Numeral

_Convert = Callable[[Tree], object]
_COMMON = "common.schema.json#/$defs/"
_SCALARS = frozenset({str, bool, int, float})
_CONVERTING = frozenset({"x-read", "enum", "properties", "items", "additionalProperties"})
_COMBINING = frozenset({"allOf", "anyOf", "oneOf", "if", "then", "else", "not", "dependentSchemas"})
_NESTING = _COMBINING | {"properties", "patternProperties", "additionalProperties", "items", "prefixItems"}


class Schema:
    """A schema, ready to read trees. `is_inlined` saves copying one that has come from `inline`."""

    def __init__(self, schema: JsonSchema, *, is_inlined: bool = False) -> None:
        self.schema: dict[str, Any] = dict(schema) if is_inlined else inline(schema)
        self._convert = _converter(self.schema)
        self._is_valid = jsonschema_rs.Draft202012Validator(self.schema).is_valid

    def read(self, raw: Tree, source: Source, mark: Place = None) -> Fields:
        """Convert and validate a tree. Raises `InputError` with every fault in it."""
        try:
            data = self._convert(raw)
            if self._accepts(data):
                return Fields(data, raw, source, mark)
        except UnreadableError:
            pass
        from cvcheck.parsing.schema_errors import explain  # jsonschema is slow to load

        raise InputError(*explain(self.schema, Fields(raw, raw, source, mark)))

    def _accepts(self, data: object) -> bool:
        try:
            return self._is_valid(data)
        except ValueError:  # jsonschema-rs takes no subclass of str, such as a `Numeral` that stays text
            return self._is_valid(json.loads(json.dumps(data)))

    def read_file(self, files: Files, source: Source, role: str, limit: int = limits.YAML_BYTES) -> Fields:
        """Read a whole file. Raises `InputError` with every fault in it."""
        try:
            return self._read_file(files, source, role, limit)
        except InputError as error:
            # As plain problems: a key that this file lacks is not one that the joint which names it lacks.
            raise InputError(*(problem.at(problem.location) for problem in error.problems)) from None

    def _read_file(self, files: Files, source: Source, role: str, limit: int) -> Fields:
        if role == "data" and has_workbook_name(source.path):
            example = quote(f"{os.path.basename(source.path)}#Sheet1")
            files.read(source, role, limits.TABLE_BYTES)
            raise InputError.at(
                source.cited_at or Location(source.name),
                fault("workbook.which-sheet", file=source.name, example=example),
            )
        from cvcheck.parsing.yaml_tree import read_tree  # trees of other origins need no YAML parser

        problems: list[Problem] = []
        raw = read_tree(files, source, role, limit, problems)
        try:
            fields = self.read(raw, source)
        except InputError as error:
            raise InputError(*problems, *error.problems) from None
        if problems:
            raise InputError(*problems)
        return fields


class _Converters(dict[str, _Convert]):
    """The converter of each key of an object, compiled when a file first has that key."""

    def __init__(self, schema: JsonSchema) -> None:
        self._properties = schema.get("properties", {})
        self._other = _converter(schema.get("additionalProperties"))

    def __missing__(self, key: str) -> _Convert:
        if key not in self._properties:
            return self._other
        self[key] = _converter(self._properties[key])
        return self[key]


def _unchanged(raw: Tree) -> Tree:
    return raw


def _converter(schema: object) -> _Convert:
    """Compile a schema into a function from tree to values. What does not fit is left for validation."""
    if not isinstance(schema, dict) or _CONVERTING.isdisjoint(schema):
        return _unchanged
    read = scalar_reader(schema)
    properties = _Converters(schema)
    item = _converter(schema.get("items"))

    def convert(raw: Any) -> object:
        kind = type(raw)
        if kind is str or kind is Numeral:
            return read(raw) if read else raw
        if kind is Map:
            return {key: properties[key](value) for key, value in raw.items()}
        return [item(value) for value in raw] if kind is Items else raw

    return convert


# Writing schemas.


def inline(schema: Any, root: JsonSchema | None = None) -> Any:
    """Copy a schema with each `$ref` replaced by what it names. Keywords beside a `$ref` win."""
    if isinstance(schema, list):
        return [item if type(item) is str else inline(item, root) for item in schema]
    if not isinstance(schema, (dict, Mapping)):
        return schema
    root = root or schema
    copy = dict(schema)
    copy.pop("$defs", None)
    for key, value in copy.items():
        if type(value) not in _SCALARS:  # most are, and every run copies thousands
            copy[key] = inline(value, root)
    if "$ref" not in schema:
        return copy
    file, _, name = copy.pop("$ref").partition("#/$defs/")
    home = resources.schema(file.removesuffix(".schema.json")) if file else root
    return {**inline(home["$defs"][name], home), **copy}


def field_schema(kind: str, description: str, **keywords: Any) -> dict[str, Any]:
    """The schema of one field. `kind` names a definition in `common.schema.json`, such as 'stress' or 'flag'."""
    return {"$ref": _COMMON + kind, "description": description, **keywords}


# Making an unknown key an error at every depth of a schema, since a misspelt key would be left unchecked.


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


# Command-line flags, read and checked as the fields of a specification are.


def read_flags(schemas: Mapping[str, JsonSchema], typed: Mapping[str, str | None]) -> dict[str, Any]:
    """The value of each flag that was given, in N, mm and MPa. Both mappings are by flag, such as '--force'.

    Raises `InputError` with every fault. Each names its flag, and has no location.
    """
    given = Map.of({flag: text for flag, text in typed.items() if text is not None})
    schema = Schema({"properties": schemas, "additionalProperties": False})
    try:
        return dict(schema.read(given, Source("", "", "")).data)
    except InputError as error:
        raise InputError(*(problem.at(None) for problem in error.problems)) from None
