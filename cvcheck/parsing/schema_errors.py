"""Why a tree does not fit its schema, in words for someone who is not a programmer."""

from collections.abc import Iterator
from itertools import islice
from typing import Any

from jsonschema import Draft202012Validator, ValidationError

from cvcheck.base import limits
from cvcheck.base.digits import show
from cvcheck.base.language import Text
from cvcheck.base.problems import Problem, UnreadableError, nearest, quote, suggest
from cvcheck.parsing.fields import Fields
from cvcheck.parsing.schema import scalar_reader
from cvcheck.parsing.units import UNITS
from cvcheck.parsing.yaml_tree import Items, Map

Path = tuple[str | int, ...]
_BOUNDS = {
    "minimum": "at least",
    "exclusiveMinimum": "more than",
    "maximum": "at most",
    "exclusiveMaximum": "less than",
}
_COMMA = "Inside { }, a comma starts a new key: put quotes around a value that has one."
_SHAPES = {"object": "a set of 'key: value' lines", "array": "a list"}


def explain(schema: dict[str, Any], top: Fields) -> list[Problem]:
    """Every fault in a tree, in the order of the file."""
    unreadable: dict[Path, UnreadableError] = {}
    data = _convert(schema, top.raw, (), unreadable)
    problems = [error.at(_descend(top, path).at(), _label(path)) for path, error in unreadable.items()]
    for error in islice(Draft202012Validator(schema).iter_errors(data), limits.PROBLEMS_PER_FILE):
        path = tuple(error.absolute_path)
        if path not in unreadable:
            described = _describe(error, _schema_at(schema, path), _descend(top, path), _label(path))
            problems.extend(islice(described, limits.PROBLEMS_PER_FILE))
    fallback = Problem(top.at(), "This does not fit the schema.", "Compare it with the output of 'cvcheck schema'.")
    return sorted(dict.fromkeys(problems), key=lambda problem: problem.location or ()) or [fallback]


def _convert(schema: Any, raw: Any, path: Path, unreadable: dict[Path, UnreadableError]) -> Any:
    """Convert as `Schema` does, but go on past each fault and note where it was."""
    if not isinstance(schema, dict):
        return raw
    if isinstance(raw, Map):
        known, other = schema.get("properties", {}), schema.get("additionalProperties")
        return {key: _convert(known.get(key, other), value, (*path, key), unreadable) for key, value in raw.items()}
    if isinstance(raw, Items):
        return [_convert(schema.get("items"), value, (*path, index), unreadable) for index, value in enumerate(raw)]
    if isinstance(raw, str) and (read := scalar_reader(schema)) and len(unreadable) < limits.PROBLEMS_PER_FILE:
        try:
            return read(raw)
        except UnreadableError as error:
            unreadable[path] = error
    return raw


def _descend(fields: Fields, path: Path) -> Fields:
    for key in path:
        fields = fields.child(key)
    return fields


def _schema_at(schema: dict[str, Any], path: Path) -> dict[str, Any]:
    """The whole schema of a field; an error may come from a fragment of it under `if` or `allOf`."""
    for key in path:
        inner = schema.get("items") if isinstance(key, int) else schema.get("properties", {}).get(key)
        inner = inner or schema.get("additionalProperties")
        schema = inner if isinstance(inner, dict) else {}
    return schema


def _label(path: Path) -> str:
    return next((key for key in reversed(path) if isinstance(key, str)), "")


def _describe(error: ValidationError, whole: dict[str, Any], fields: Fields, label: str) -> Iterator[Problem]:
    keyword, wanted, here = error.validator, error.validator_value, fields.at()
    schema: Any = error.schema
    subject = label or "This entry"
    if keyword == "additionalProperties":
        for key in _unknown_keys(schema, fields.raw):
            yield Problem(fields.at(key), f"Unknown key {quote(key)}.", _key_remedy(key, fields.raw, schema))
    elif keyword == "required":
        properties = whole.get("properties", {})
        misspelt = {nearest(key, properties) for key in _unknown_keys(whole, fields.raw)[:20]}
        for key in schema["required"]:
            if key not in fields.raw and key not in misspelt:
                about = properties.get(key, {}).get("description", "")
                yield Problem(here, f"{quote(key)} is missing.", f"Add it: {about}" if about else "Add it.")
    elif fields.raw is None and keyword != "oneOf":
        yield Problem(
            here,
            f"{subject} has no value.",
            _COMMA if label[:1].isdigit() else f"Give one. {schema.get('description', '')}".strip(),
        )
    elif "x-message" in schema and keyword in ("pattern", "not", "oneOf", "const"):
        fault, remedy = schema["x-message"]
        if isinstance(fields.raw, Map) or keyword != "oneOf":
            yield Problem(here, fault.replace("{}", quote(fields.raw)), remedy)
    elif keyword == "type":
        shapes = [
            _SHAPES.get(name, "a single value") for name in ([wanted] if isinstance(wanted, str) else schema["type"])
        ]
        fault = f"{subject} must be {' or '.join(dict.fromkeys(shapes))}."
        yield Problem(here, fault, f"Check the indentation. {schema.get('description', '')}".strip())
    elif keyword == "enum":
        fault = f"{subject} cannot be {quote(fields.raw)}."
        yield Problem(here, fault, suggest(str(fields.raw), map(str, schema["enum"])))
    elif keyword in _BOUNDS:
        yield _out_of_range(str(keyword), schema, fields, subject)
    elif keyword in ("minItems", "minProperties"):
        fault = f"{subject} is empty." if wanted == 1 else f"{subject} has only {len(fields.raw)} entries."
        yield Problem(here, fault, f"Give at least {wanted}.")
    elif keyword == "dependentRequired":
        for key, companions in schema["dependentRequired"].items():
            for companion in companions:
                if key in fields.raw and companion not in fields.raw:
                    yield Problem(fields.at(key), f"{quote(key)} needs {quote(companion)} beside it.", "Add it.")
    else:
        yield Problem(here, f"{subject}: {error.message[:200]}.", schema.get("description", "Correct it."))


def _unknown_keys(schema: dict[str, Any], raw: Any) -> list[str]:
    if schema.get("additionalProperties") is not False:
        return []
    free = "patternProperties" in schema
    return [key for key in raw if key not in schema.get("properties", {}) and not (free and key.startswith("x-"))]


def _key_remedy(key: str, raw: Map, schema: dict[str, Any]) -> Text:
    if key[:1] in ("\u3000", "\xa0") or "：" in key:
        return "Replace the full-width or no-break spaces and colons with ordinary ones."
    if raw[key] is None and key[:1].isdigit():
        return _COMMA
    return suggest(key, schema.get("properties", {}))


def _out_of_range(keyword: str, schema: dict[str, Any], fields: Fields, subject: str) -> Problem:
    kind, typed = schema.get("x-read", ""), fields.raw
    bound = f"{_BOUNDS[keyword]} {show(schema[keyword])} {UNITS.get(kind, '')}".strip()
    remedy = f"Check the value. {schema.get('description', '')}".strip()
    if kind == "ratio" and "aximum" in keyword and not any(sign in typed for sign in "%％"):
        fraction = scalar_reader(schema)(typed) / 100  # type: ignore[misc]
        remedy = f"Write a fraction ({show(fraction)}) or a percentage ({typed} %)."
    return Problem(fields.at(), f"{subject} is {quote(typed)}, but must be {bound}.", remedy)
