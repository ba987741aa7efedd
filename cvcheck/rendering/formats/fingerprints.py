"""What a CI service knows a finding by, from one run to the next.

An input error is known by its code and arguments. Services already hold fingerprints that were made from the
wording of version 0.1.0, so `released_faults.json` keeps that wording for those faults. It is never shown or edited.
A null there marks a code that a schema gives to several wordings, which therefore stand for themselves.
"""

import hashlib
import json
import re
from collections.abc import Mapping
from functools import cache
from pathlib import Path

from cvcheck.base.language import Joined, Phrase, Text, localise
from cvcheck.base.problems import Location

_PLACE_IN_TEXT = re.compile(r"(?i)(line |row |:)\d+")
_PLACE_ARGUMENT = re.compile(r"(^|_)(line|row)s?(_|$)")


def fingerprint(key: tuple[str, ...], occurrence: int) -> str:
    return hashlib.sha256(ascii((key, occurrence)).encode()).hexdigest()[:32]


def identity_of(fault: Text) -> str:
    """What tells a fault from others in its file, wherever in the file it is. A plain text has only its words."""
    if isinstance(fault, Phrase) and fault.code and not _is_released(fault):
        return _as_data(fault)
    return _PLACE_IN_TEXT.sub("", _as_released(fault))


@cache
def released_faults() -> Mapping[str, str | None]:
    wording: dict[str, str | None] = json.loads(Path(__file__).with_name("released_faults.json").read_bytes())
    return wording


def signature(phrase: Phrase) -> str:
    """The key of a phrase in `released_faults.json`: its code, and the names of its arguments."""
    return f"{phrase.code}({', '.join(sorted(phrase.arguments))})"


def _has_subject(phrase: Phrase) -> bool:
    """Whether `Problem.about` made the phrase."""
    return phrase.arguments.keys() == {"subject", "fault"}


def _is_released(fault: Phrase) -> bool:
    if not _has_subject(fault):
        return signature(fault) in released_faults()
    inner = fault.arguments["fault"]
    return _is_released(inner) if isinstance(inner, Phrase) and inner.code else True


def _as_released(text: object) -> str:
    if isinstance(text, Joined):
        return _as_released(text.separator).join(map(_as_released, text.texts))
    if not isinstance(text, Phrase):
        return localise(text)
    if _has_subject(text):
        return f"{_released_subject(text.arguments['subject'])}: {_as_released(text.arguments['fault'])}"
    frozen = released_faults().get(signature(text)) if text.code else None
    return _fill(frozen or text.english_pattern, text)


def _released_subject(subject: object) -> str:
    """A subject has no code, and is known by the names of its arguments."""
    if isinstance(subject, Phrase) and (frozen := released_faults().get(signature(subject))):
        return _fill(frozen, subject)
    return _as_released(subject)


def _fill(pattern: str, phrase: Phrase) -> str:
    return pattern.format_map({name: _as_released(value) for name, value in phrase.arguments.items()})


def _as_data(value: object) -> str:
    """Codes and arguments, without wording, rows or lines."""
    if isinstance(value, Phrase):
        names = sorted(name for name in value.arguments if not _PLACE_ARGUMENT.search(name))
        arguments = ", ".join(f"{name}={_as_data(value.arguments[name])}" for name in names)
        return f"{value.code}({arguments})"
    if isinstance(value, Joined):
        return ", ".join(map(_as_data, value.texts))
    if isinstance(value, Location):
        return value.file
    if isinstance(value, Mapping):  # one text in several languages
        return ""
    return _PLACE_IN_TEXT.sub("", str(value))
