"""The words that a schema carries, as phrases that a catalogue can translate."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from cvcheck.base.language import Phrase, Text, localise


class Message(NamedTuple):
    fault: Phrase
    remedy: Phrase


def description_of(schema: Mapping[str, Any]) -> Text:
    """What a field is for; '' if its schema does not say."""
    return _phrase(schema.get("description", ""))


def title_of(schema: Mapping[str, Any]) -> Text:
    """What a table's heading calls a field; '' if its schema does not say."""
    return _phrase(schema.get("title", ""))


def in_language(schema: object, language: str) -> object:
    """A copy of a schema with each title and description in one language."""
    if isinstance(schema, list):
        return [in_language(item, language) for item in schema]
    if not isinstance(schema, dict):
        return schema
    copy: dict[str, object] = {}
    for keyword, value in schema.items():
        if keyword in ("title", "description"):
            copy[keyword] = localise(_phrase(value), language)
        elif keyword in ("properties", "patternProperties"):  # their keys are names, whatever they look like
            copy[keyword] = {name: in_language(inner, language) for name, inner in value.items()}
        else:
            copy[keyword] = value if keyword in ("const", "default", "examples") else in_language(value, language)
    return copy


def _phrase(text: Text) -> Text:
    return Phrase(_escaped(text), {}) if isinstance(text, str) and text else text or ""


def message_of(entry: Sequence[str], value: str) -> Message:
    """An `x-message`: a fault, a remedy and, optionally, a code. `{}` in the fault stands for the value."""
    fault, remedy, *rest = entry
    pattern = "{value}".join(map(_escaped, fault.split("{}")))
    arguments = {"value": value} if "{}" in fault else {}
    return Message(Phrase(pattern, arguments, rest[0] if rest else ""), Phrase(_escaped(remedy), {}))


def _escaped(english: str) -> str:
    return english.replace("{", "{{").replace("}", "}}")
