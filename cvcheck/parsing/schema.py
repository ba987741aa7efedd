"""Reading a YAML tree under a JSON Schema.

A schema does two jobs. Its `x-read` annotations say how each field's text becomes a value, and the values
are then validated against it. jsonschema-rs accepts good input quickly; jsonschema explains bad input.
"""

from collections.abc import Callable, Mapping
from typing import Any

import jsonschema_rs

from cvcheck.base import limits, resources
from cvcheck.base.files import Files, Source, text_of
from cvcheck.base.language import coded, say
from cvcheck.base.problems import InputError, Location, Problem, UnreadableError
from cvcheck.parsing import yaml_tree
from cvcheck.parsing.fields import Fields
from cvcheck.parsing.scalars import scalar_reader
from cvcheck.parsing.yaml_tree import Items, Map

Convert = Callable[[Any], Any]
_COMMON = "common.schema.json#/$defs/"


def inline(schema: Any, root: Mapping[str, Any] | None = None) -> Any:
    """Copy a schema with each `$ref` replaced by what it names. Keywords beside a `$ref` win."""
    if isinstance(schema, list):
        return [inline(item, root) for item in schema]
    if not isinstance(schema, Mapping):
        return schema
    root = root or schema
    copy = {key: inline(value, root) for key, value in schema.items() if key not in ("$ref", "$defs")}
    if "$ref" not in schema:
        return copy
    file, _, name = schema["$ref"].partition("#/$defs/")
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

    def read(self, raw: Any, source: Source, mark: Any = None) -> Fields:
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
        problems: list[Problem] = []
        raw = read_tree(files, source, role, limit, problems)
        try:
            fields = self.read(raw, source)
        except InputError as error:
            raise InputError(*problems, *error.problems) from None
        if problems:
            raise InputError(*problems)
        return fields


def read_tree(files: Files, source: Source, role: str, limit: int, problems: list[Problem]) -> Map:
    """Read a YAML file whose top level is a mapping."""
    raw = yaml_tree.parse(text_of(source, files.read(source, role, limit)), source.name, problems)
    if not isinstance(raw, Map):
        if raw is None:
            fault = coded("file.empty", "The file is empty.")
        else:
            fault = coded("file.not-a-mapping", "The file does not consist of 'key: value' lines.")
        if role == "specification":
            remedy = say("Run 'cvcheck init' for a starter.")
        else:
            remedy = say("Check that it is the right file.")
        raise InputError.at(Location(source.name), fault, remedy)
    return raw


def _converter(schema: Any) -> Convert:
    """Compile a schema into a function from tree to values. What does not fit is left for validation."""
    if not isinstance(schema, dict) or not schema.keys() & {
        "x-read",
        "enum",
        "properties",
        "items",
        "additionalProperties",
    }:
        return lambda raw: raw
    read = scalar_reader(schema)
    properties = {key: _converter(value) for key, value in schema.get("properties", {}).items()}
    other, item = _converter(schema.get("additionalProperties")), _converter(schema.get("items"))

    def convert(raw: Any) -> Any:
        kind = type(raw)
        if kind is str:
            return read(raw) if read else raw
        if kind is Map:
            return {key: properties.get(key, other)(value) for key, value in raw.items()}
        return [item(value) for value in raw] if kind is Items else raw

    return convert
