"""A starter for a material class that brings none, made from its schema.

Each value is left empty, which fits no type of field, so the file is refused until the user has filled it in.
"""

from collections.abc import Collection, Iterator, Mapping
from typing import Any

from cvcheck.base.language import Text, localise, say, sentences
from cvcheck.parsing.keywords import description_of
from cvcheck.parsing.schema import inline
from cvcheck.parsing.units import HELD_UNITS

_COMMON_KEYS = ("id", "title", "material_class")
_COMMENT_COLUMN = 28


def starter_from(schema: Mapping[str, Any], language: str = "en") -> str:
    """A class's own keys as YAML. Those that are optional are commented out."""
    return "".join(f"{line}\n" for line in _keys(inline(schema), language, _COMMON_KEYS))


def _keys(
    schema: Mapping[str, Any], language: str, omitted: Collection[str] = (), *, at_least_one: bool = False
) -> Iterator[str]:
    """With `at_least_one`, the first key stands in where none is required: a list's dash needs a key beside it."""
    properties = {key: inner for key, inner in _declared(schema).items() if key not in omitted}
    required = [key for part in (schema, *schema.get("allOf", [])) for key in part.get("required", [])]
    wanted = [key for key in properties if key in required]
    if at_least_one and not wanted:
        wanted = list(properties)[:1]
    for key in wanted:
        yield from _entry(key, properties[key], language)
    for key in properties:
        if key not in wanted:
            yield from (f"# {line}" for line in _entry(key, properties[key], language))


def _declared(schema: Mapping[str, Any]) -> dict[str, Mapping[str, Any]]:
    properties: dict[str, Mapping[str, Any]] = {}
    for part in (schema, *schema.get("allOf", [])):
        for key, inner in part.get("properties", {}).items():
            if inner is not False:
                properties.setdefault(key, inner if isinstance(inner, Mapping) else {})
    return properties


def _entry(key: str, schema: Mapping[str, Any], language: str) -> Iterator[str]:
    yield _with_help(f"{key}:", schema, language)
    if not _may_be_text(schema):
        items = schema.get("items")
        inner = _item(items, language) if isinstance(items, Mapping) else _keys(schema, language, at_least_one=True)
        yield from (f"  {line}" for line in inner)


def _item(schema: Mapping[str, Any], language: str) -> Iterator[str]:
    lines = [] if _may_be_text(schema) else list(_keys(schema, language, at_least_one=True))
    if not lines:
        yield _with_help("-", schema, language)
    for index, line in enumerate(lines):
        yield f"  {line}" if index else f"- {line}"


def _may_be_text(schema: Mapping[str, Any]) -> bool:
    types = schema.get("type", [])
    return "string" in ([types] if isinstance(types, str) else types)


def _with_help(start: str, schema: Mapping[str, Any], language: str) -> str:
    about = localise(description_of(schema), language).strip()
    hint = _hint(schema)
    if about and hint and not about.endswith((".", "。")):
        about += "."
    words = " ".join(localise(sentences(about, hint), language).split())
    return f"{start:<{_COMMENT_COLUMN}}  # {words}" if words else start


def _hint(schema: Mapping[str, Any]) -> Text:
    kind = schema.get("x-read")
    if "enum" in schema:
        return say("Use one of: {words}.", words=", ".join(map(str, schema["enum"])))
    if kind in HELD_UNITS:
        return say("Use a unit such as {units}.", units=HELD_UNITS[kind])
    if kind == "flag":
        return say("Write true or false.")
    return ""
