"""Reading a tree of text under a JSON Schema.

A schema does two jobs. Its `x-read` annotations say how each field's text becomes a value, and the values
are then validated against it. jsonschema-rs accepts good input quickly; jsonschema explains bad input.
"""

from collections.abc import Callable, Mapping
from typing import Any

import jsonschema_rs

from cvcheck.base import limits, resources
from cvcheck.base.files import Files, Source
from cvcheck.base.problems import InputError, Problem, UnreadableError
from cvcheck.parsing.fields import Fields
from cvcheck.parsing.scalars import scalar_reader
from cvcheck.parsing.tree import Items, Map, Place

Convert = Callable[[Any], Any]
_COMMON = "common.schema.json#/$defs/"
_SCALARS = frozenset({str, bool, int, float})
_CONVERTING = frozenset({"x-read", "enum", "properties", "items", "additionalProperties"})


def inline(schema: Any, root: Mapping[str, Any] | None = None) -> Any:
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


class Schema:
    """A schema, ready to read trees."""

    def __init__(self, schema: Mapping[str, Any]) -> None:
        self.schema: dict[str, Any] = inline(schema)
        self._convert = _converter(self.schema)
        self._accepts = jsonschema_rs.Draft202012Validator(self.schema).is_valid

    def read(self, raw: Any, source: Source, mark: Place = None) -> Fields:
        """Convert and validate a tree. Raises `InputError` with every fault in it."""
        try:
            data = self._convert(raw)
            if self._accepts(data):
                return Fields(data, raw, source, mark)
        except UnreadableError:
            pass
        from cvcheck.parsing.schema_errors import explain  # jsonschema is slow to load

        raise InputError(*explain(self.schema, Fields(raw, raw, source, mark)))

    def read_file(self, files: Files, source: Source, role: str, limit: int = limits.YAML_BYTES) -> Fields:
        """Read a whole YAML file."""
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


class _Converters(dict[str, Convert]):
    """The converter of each key of an object, compiled when a file first has that key."""

    def __init__(self, schema: dict[str, Any]) -> None:
        self._properties = schema.get("properties", {})
        self._other = _converter(schema.get("additionalProperties"))

    def __missing__(self, key: str) -> Convert:
        if key not in self._properties:
            return self._other
        self[key] = _converter(self._properties[key])
        return self[key]


def _converter(schema: Any) -> Convert:
    """Compile a schema into a function from tree to values. What does not fit is left for validation."""
    if not isinstance(schema, dict) or _CONVERTING.isdisjoint(schema):
        return lambda raw: raw
    read = scalar_reader(schema)
    properties = _Converters(schema)
    item = _converter(schema.get("items"))

    def convert(raw: Any) -> Any:
        kind = type(raw)
        if kind is str:
            return read(raw) if read else raw
        if kind is Map:
            return {key: properties[key](value) for key, value in raw.items()}
        return [item(value) for value in raw] if kind is Items else raw

    return convert
