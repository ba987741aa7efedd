"""Why a tree does not fit its schema, in words for someone who is not a programmer."""

import re
from collections.abc import Iterator
from itertools import islice
from typing import Any

from jsonschema import Draft202012Validator, ValidationError, validators

from cvcheck.base import limits
from cvcheck.base.display import show
from cvcheck.base.language import Text, join, say, sentences
from cvcheck.base.problems import Problem, UnreadableError, fault, nearest, quote, suggest
from cvcheck.parsing.fields import Fields, Items, Map, MissingKey, Steps, Tree, descend
from cvcheck.parsing.keywords import JsonSchema, description_of, message_of, read_ratio, scalar_reader, types_of
from cvcheck.parsing.units import HELD_UNITS

_BOUNDS = ("minimum", "exclusiveMinimum", "maximum", "exclusiveMaximum")
_COMMA = say("Inside {{ }}, a comma starts a new key: put quotes around a value that has one.")
_SHAPES = {"object": say("a set of 'key: value' lines"), "array": say("a list")}


def _pattern(_validator: object, pattern: str, text: object, _schema: object) -> Iterator[ValidationError]:
    """As JSON Schema and the quick validator mean it. Python's own $ also matches before a final line break."""
    if isinstance(text, str) and not re.search(re.sub(r"(?<!\\)\$(?=[|)]|$)", r"\\Z", pattern), text):
        yield ValidationError(f"{text!r} does not match {pattern!r}")


_Validator = validators.extend(Draft202012Validator, {"pattern": _pattern})  # type: ignore[no-untyped-call]


def explain(schema: JsonSchema, top: Fields) -> list[Problem]:
    """Every fault in a tree, in the order of the file."""
    unreadable: dict[Steps, UnreadableError] = {}
    data = _convert(schema, top.raw, (), unreadable)
    problems = [error.at(descend(top, path).at(), _label(path)) for path, error in unreadable.items()]
    for error in islice(_Validator(schema).iter_errors(data), limits.PROBLEMS_PER_FILE):
        path = tuple(error.absolute_path)
        if path not in unreadable:
            described = _describe(error, _schema_at(schema, path), descend(top, path), path)
            problems.extend(islice(described, limits.PROBLEMS_PER_FILE))
    fallback = Problem(top.at(), fault("schema.mismatch"))
    return sorted(dict.fromkeys(problems), key=lambda problem: problem.location or ()) or [fallback]


def _convert(schema: object, raw: Tree, path: Steps, unreadable: dict[Steps, UnreadableError]) -> Any:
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


def _schema_at(schema: JsonSchema, path: Steps) -> JsonSchema:
    """The whole schema of a field; an error may come from a fragment of it under `if` or `allOf`."""
    for key in path:
        inner = schema.get("items") if isinstance(key, int) else schema.get("properties", {}).get(key)
        inner = inner or schema.get("additionalProperties")
        schema = inner if isinstance(inner, dict) else {}
    return schema


def _label(path: Steps) -> str:
    return next((key for key in reversed(path) if isinstance(key, str)), "")


def _describe(error: ValidationError, whole: JsonSchema, fields: Fields, path: Steps) -> Iterator[Problem]:
    keyword, here, label = str(error.validator), fields.at(), _label(path)
    schema: Any = error.schema
    subject: Text = label or say("This entry")
    about = description_of(schema) if isinstance(schema, dict) else ""
    if keyword == "additionalProperties":
        for key in _unknown_keys(schema, fields.raw):
            cause = fault("schema.unknown-key", key=quote(key))
            yield Problem(fields.at(key), cause, _key_remedy(key, fields.raw, schema))
    elif keyword == "required":
        yield from _missing(schema["required"], whole, fields, path)
    elif fields.raw is None and keyword != "oneOf":
        remedy = _COMMA if label[:1].isdigit() else sentences(say("Give one."), about)
        yield Problem(here, fault("schema.no-value", subject=subject), remedy)
    elif keyword in ("pattern", "not", "oneOf", "const") and "x-message" in schema:
        # What is not a mapping fails every `oneOf` of keys, and its type is reported instead.
        if isinstance(fields.raw, Map) or keyword != "oneOf":
            message = message_of(schema["x-message"], quote(fields.raw))
            yield Problem(here, message.fault, message.remedy)
    elif keyword == "type" and here.sheet is not None:
        cause = fault("schema.wrong-shape", subject=subject)
        yield Problem(here, cause, sentences(say("Give each value a key of its own, with dots for nesting."), about))
    elif keyword == "type":
        cause = fault("schema.wrong-shape/shapes", subject=subject, shapes=_shapes(schema))
        yield Problem(here, cause, sentences(say("Check the indentation."), about))
    elif keyword == "enum":
        cause = fault("schema.not-a-choice", subject=subject, value=quote(fields.raw))
        yield Problem(here, cause, suggest(str(fields.raw), map(str, schema["enum"])))
    elif keyword in _BOUNDS:
        yield _out_of_range(keyword, schema, fields, subject)
    elif keyword in ("minItems", "minProperties"):
        yield _too_few(schema[keyword], fields, subject)
    elif keyword == "dependentRequired":
        yield from _missing_companions(schema[keyword], fields, path)
    else:
        cause = fault("schema.invalid", subject=subject, reason=error.message[:200])
        yield Problem(here, cause, about or say("Correct it."))


def _missing(required: list[str], whole: JsonSchema, fields: Fields, path: Steps) -> Iterator[Problem]:
    """A key that is there but misspelt is reported as unknown, and not as missing too."""
    properties = whole.get("properties", {})
    misspelt = {nearest(key, properties) for key in _unknown_keys(whole, fields.raw)[:20]}
    for key in required:
        if key not in fields.raw and key not in misspelt:
            about = description_of(properties.get(key, {}))
            remedy = say("Add it: {description}", description=about) if about else say("Add it.")
            cause = fault("schema.missing-key", key=quote(key))
            yield MissingKey(Problem(fields.at(), cause, remedy), (*path, key), about)


def _missing_companions(needs: dict[str, list[str]], fields: Fields, path: Steps) -> Iterator[Problem]:
    for key, companions in needs.items():
        for companion in companions:
            if key in fields.raw and companion not in fields.raw:
                cause = fault("schema.missing-companion", key=quote(key), companion=quote(companion))
                yield MissingKey(Problem(fields.at(key), cause), (*path, companion))


def _shapes(schema: JsonSchema) -> Text:
    names = types_of(schema)
    shapes: list[Text] = []
    for name in names:
        shape = _SHAPES.get(name, say("a single value"))
        if shape not in shapes:
            shapes.append(shape)
    return join(say(" or "), shapes)


def _too_few(least: int, fields: Fields, subject: Text) -> Problem:
    if least == 1:
        cause = fault("schema.empty", subject=subject)
    else:
        cause = fault("schema.too-few", subject=subject, count=len(fields.raw))
    return Problem(fields.at(), cause, say("Give at least {count}.", count=least))


def _unknown_keys(schema: JsonSchema, raw: Map) -> list[str]:
    if schema.get("additionalProperties") is not False:
        return []
    known, patterns = schema.get("properties", {}), schema.get("patternProperties", {})
    return [key for key in raw if key not in known and not any(re.search(pattern, key) for pattern in patterns)]


def _key_remedy(key: str, raw: Map, schema: JsonSchema) -> Text:
    if key[:1] in ("\u3000", "\xa0") or "：" in key:
        return say("Replace the full-width or no-break spaces and colons with ordinary ones.")
    if raw[key] is None and key[:1].isdigit():
        return _COMMA
    return suggest(key, schema.get("properties", {}))


def _out_of_range(keyword: str, schema: JsonSchema, fields: Fields, subject: Text) -> Problem:
    kind, typed = schema.get("x-read", ""), fields.raw
    gaps = {
        "subject": subject,
        "value": quote(typed),
        "bound": f"{show(schema[keyword])} {HELD_UNITS.get(kind, '')}".strip(),
    }
    if keyword == "minimum":
        cause = fault("schema.below-minimum", **gaps)
    elif keyword == "exclusiveMinimum":
        cause = fault("schema.not-above", **gaps)
    elif keyword == "maximum":
        cause = fault("schema.above-maximum", **gaps)
    else:
        cause = fault("schema.not-below", **gaps)
    remedy = sentences(say("Check the value."), description_of(schema))
    too_large = keyword in ("maximum", "exclusiveMaximum")
    if kind == "ratio" and too_large and "%" not in typed and "％" not in typed:
        remedy = say(
            "Write a fraction ({fraction}) or a percentage ({typed} %).",
            fraction=show(read_ratio(typed) / 100),
            typed=typed,
        )
    return Problem(fields.at(), cause, remedy)
