"""cvcheck's own keywords in a schema: how a value is read, and the words that describe it."""

import re
from collections.abc import Callable, Mapping, Sequence
from datetime import date
from functools import lru_cache, partial
from typing import Any, NamedTuple

from cvcheck.base.language import Phrase, Text, localise, spellings
from cvcheck.base.problems import UnreadableError, fault, quote
from cvcheck.parsing.numbers import Numeral, fold, normalise, read_number, split_number
from cvcheck.parsing.units import HELD_UNITS, UNITS, read_either, read_quantity

Reader = Callable[[str], Any]
"""From a leaf of a tree to a number, a flag or text, as the reader's name says."""
JsonSchema = Mapping[str, Any]

FLAGS = {
    **dict.fromkeys(["true", "yes", "y", "on", "はい", "あり", "有り", "有"], True),
    **dict.fromkeys(["false", "no", "n", "off", "いいえ", "なし", "無し", "無"], False),
}
# Not for tables of tests, where a circle may mark a failure or a survivor.
_FLAGS_AND_MARKS = {**FLAGS, **dict.fromkeys("○〇◯", True), **dict.fromkeys("×✕✖", False)}
_YEAR_BEFORE_ERA = {"令和": 2018, "R": 2018, "平成": 1988, "H": 1988, "昭和": 1925, "S": 1925}
_DATE = re.compile(
    rf"(?:(\d{{4}})|({'|'.join(_YEAR_BEFORE_ERA)})[ .]?(元|0?[1-9]|[1-9]\d)) ?[-/.年] ?(\d\d?) ?[-/.月] ?(\d\d?) ?日?",
    re.ASCII,
)


# The readers that a schema can name in `x-read`. The field decides how its text is read.


def read_flag(text: str) -> bool:
    try:
        return _FLAGS_AND_MARKS[fold(text)]
    except KeyError:
        raise UnreadableError(fault("flag.invalid", text=quote(text))) from None


def read_ratio(text: str) -> float:
    value, rest = split_number(text)
    if rest not in ("", "%", "ppm"):
        raise UnreadableError(fault("ratio.invalid", text=quote(text)))
    return value / {"": 1, "%": 100, "ppm": 1e6}[rest]


def _read_count(text: str) -> float | str:
    """A number of cycles, or 'unlimited'. Counts are whole, so a comma in 200,000 groups thousands."""
    if fold(text) in ("unlimited", "無制限", "無限"):
        return "unlimited"
    value, rest = split_number(text, "point")
    if rest.lower() not in ("", "cycles", "回"):
        raise UnreadableError(fault("count.invalid", text=quote(text)))
    plain = normalise(text).removesuffix(rest).strip()
    if re.fullmatch(r"[1-9]\d{0,2}\.\d{3}", plain) and not isinstance(text, Numeral):
        raise UnreadableError(
            fault("number.ambiguous-point", text=quote(text), first=plain.replace(".", ""), second=f"{value:g}")
        )
    return value


def read_date(text: str) -> str:
    """A date with the year first, which may be of a Japanese era, as in R9.1.15. It is returned as YYYY-MM-DD."""
    found = _DATE.fullmatch(normalise(text).upper())
    year, era, of_era, month, day = found.groups() if found else "00000"
    try:
        number = int(year) if year else _YEAR_BEFORE_ERA[era] + int(of_era.replace("元", "1"))
        return date(number, int(month), int(day)).isoformat()
    except ValueError:
        raise UnreadableError(fault("date.invalid", text=quote(text))) from None


def _read_coupon(text: str) -> str:
    """A strength or a force. It stays text, since what it means depends on which it is."""
    if read_either(text, ("stress", "force"))[0] <= 0:
        raise UnreadableError(fault("quantity.not-positive", text=quote(text)))
    return text


def _read_constant(text: str) -> float:
    """A parameter's value: a plain number, a percentage, or a quantity in any known unit."""
    if split_number(text)[1] in ("", "%", "ppm"):
        return read_ratio(text)
    return read_either(text, tuple(UNITS))[0]


_READERS: dict[str, Reader] = {
    "number": read_number,
    "ratio": read_ratio,
    "count": _read_count,
    "flag": read_flag,
    "date": read_date,
    "coupon": _read_coupon,
    "constant": _read_constant,
    **{dimension: partial(read_quantity, dimension=dimension) for dimension in HELD_UNITS},
}
# The same few values recur from joint to joint.
READERS: dict[str, Reader] = {name: lru_cache(maxsize=4096, typed=True)(read) for name, read in _READERS.items()}


def scalar_reader(schema: JsonSchema) -> Reader | None:
    """How this schema reads text, or None if text stays text."""
    if "x-words" in schema:
        return partial(_read_word_or, READERS[schema["x-read"]], schema["x-words"])
    if "x-read" in schema:
        return READERS[schema["x-read"]]
    if "enum" in schema:
        return partial(read_choice, [choice for choice in schema["enum"] if isinstance(choice, str)])
    return None


def _read_word_or(read: Reader, words: Sequence[str], text: str) -> Any:
    return word if (word := read_choice(words, text)) in words else read(text)


def read_choice(choices: Sequence[str], text: str) -> str:
    """The choice that the text is, in any case or width, or as a document prints it.

    Other text, and a word that two choices share, is left for validation to refuse.
    """
    if text in choices:
        return text
    if named := [choice for choice in choices if fold(choice) == fold(text)]:
        return named[0]
    meant = [choice for choice in choices if _stem(text) in map(_stem, (choice, *spellings(choice, text)))]
    return meant[0] if len(meant) == 1 else text


def _stem(word: str) -> str:
    """A direction is the same with or without 方向, and outdoor is outdoors."""
    return re.sub("方向$|(?<=door)s$", "", fold(word)) or word


# The words that a schema carries, as phrases that a catalogue can translate.


class Message(NamedTuple):
    fault: Phrase
    remedy: Phrase


def types_of(schema: Mapping[str, Any]) -> list[str]:
    """The types that a schema names, whether it gives one or a list."""
    types = schema.get("type", [])
    return [types] if isinstance(types, str) else list(types)


def required_by(schema: Mapping[str, Any]) -> list[str]:
    """The keys that an object must have, whatever its other keys."""
    parts = [part for part in (schema, *schema.get("allOf", [])) if isinstance(part, Mapping)]
    return [key for part in parts for key in part.get("required", [])]


def description_of(schema: JsonSchema) -> Text:
    """What a field is for; '' if its schema does not say."""
    return _phrase(schema.get("description", ""))


def title_of(schema: JsonSchema) -> Text:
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
