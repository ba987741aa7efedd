"""Reading a tree of text under a JSON Schema.

A schema does two jobs. Its `x-read` annotations say how each field's text becomes a value, and the values
are then validated against it. jsonschema-rs accepts good input quickly; jsonschema explains bad input.
"""

import os
from collections.abc import Callable, Mapping
from typing import Any

import jsonschema_rs

from cvcheck.base import limits, resources
from cvcheck.base.files import Files, Source, has_workbook_name
from cvcheck.base.language import coded, say
from cvcheck.base.problems import CellLocation, InputError, Location, Problem, UnreadableError, quote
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
    """A schema, ready to read trees. `is_inlined` saves copying one that has come from `inline`."""

    def __init__(self, schema: Mapping[str, Any], *, is_inlined: bool = False) -> None:
        self.schema: dict[str, Any] = dict(schema) if is_inlined else inline(schema)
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
        """Read a whole YAML file or, for data, a sheet of keys and values."""
        try:
            return self._read_file(files, source, role, limit)
        except InputError as error:
            # As plain problems: a key that this file lacks is not one that the joint which names it lacks.
            raise InputError(*(problem.at(problem.location) for problem in error.problems)) from None

    def _read_file(self, files: Files, source: Source, role: str, limit: int) -> Fields:
        if source.sheet and role == "data" and files.read_key_sheet:
            tree = files.read_key_sheet(source, self.schema)
            return self.read(tree, source, CellLocation(source.name, sheet=source.sheet))
        if role == "data" and has_workbook_name(source.path):
            fault = coded("workbook.which-sheet", "{file} is a workbook, and no sheet is named.", file=source.name)
            remedy = say(
                "Add the sheet's name, as in {example}.", example=quote(f"{os.path.basename(source.path)}#Sheet1")
            )
            files.read(source, role, limits.TABLE_BYTES)
            raise InputError.at(source.cited_at or Location(source.name), fault, remedy)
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


def _unchanged(raw: Any) -> Any:
    return raw


def _converter(schema: Any) -> Convert:
    """Compile a schema into a function from tree to values. What does not fit is left for validation."""
    if not isinstance(schema, dict) or _CONVERTING.isdisjoint(schema):
        return _unchanged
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
