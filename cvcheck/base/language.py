"""Text in more than one language.

The program's own phrases are written in English, and `locales/` has a catalogue for each other language.
Rule files and plugins give their text as one string, or as a mapping of language to string.
"""

from collections.abc import Iterable, Mapping
from functools import cache
from typing import NamedTuple

import yaml

from cvcheck.base import resources

LANGUAGES = ("en", "ja")


class Phrase(NamedTuple):
    """An English sentence with named gaps, to be translated once the language is known.

    `code` is the stable name of a fault, and '' for any other text.
    """

    english: str
    arguments: Mapping[str, object]
    code: str = ""


class Joined(NamedTuple):
    """Several texts with a separator between them."""

    separator: "Text"
    texts: tuple["Text", ...]


Text = str | Mapping[str, str] | Phrase | Joined


def say(english: str, /, **arguments: object) -> Phrase:
    """Mark a phrase for translation. An argument may itself be `Text`."""
    return Phrase(english, arguments)


def coded(code: str, english: str, /, **arguments: object) -> Phrase:
    """A phrase that states a fault. Programs rely on its code and the names of its arguments, never on its words."""
    return Phrase(english, arguments, code)


def join(separator: Text, texts: Iterable[Text]) -> Text:
    return Joined(separator, tuple(texts))


def sentences(*texts: Text) -> Text:
    """Texts one after the other, without those that are empty."""
    return join(" ", filter(None, texts))


def localise(text: object, language: str = "en") -> str:
    """Return the text in `language`, or in English if there is no translation."""
    if isinstance(text, str):
        return text
    if isinstance(text, Phrase):
        pattern = text.english if language == "en" else catalogue(language).get(text.english, text.english)
        return pattern.format_map({name: localise(value, language) for name, value in text.arguments.items()})
    if isinstance(text, Joined):
        return localise(text.separator, language).join([localise(each, language) for each in text.texts])
    if isinstance(text, Mapping):
        return str(text.get(language) or text.get("en") or next(iter(text.values()), ""))
    return str(text)


@cache
def catalogue(language: str) -> dict[str, str]:
    """The translation of each English phrase."""
    loader = getattr(yaml, "CBaseLoader", yaml.BaseLoader)
    return dict(yaml.load((resources.LOCALES / f"{language}.yaml").read_bytes(), loader))


def term(word: str) -> Text:
    """A fixed word of the specification format, such as `static`, in the reader's language. Others stay as they are."""
    return _TERMS.get(word, word)


_TERMS: dict[str, Text] = {
    "static": say("static"),
    "high_cycle": say("high-cycle"),
    "thermal_cycle": say("thermal cycling"),
    "unaged": say("unaged"),
    "aged": say("aged"),
    "temperature": say("at temperature"),
    "base": say("base metal"),
    "fsw": say("friction stir weld"),
    "transverse": say("transverse"),
    "longitudinal": say("longitudinal"),
}


def status_word(status: str) -> Text:
    """A status, verdict or review result, as a document prints it."""
    return _STATUSES[status]


_STATUSES: dict[str, Text] = {
    "pass": say("PASS"),
    "fail": say("FAIL"),
    "warn": say("WARNING"),
    "waived": say("WAIVED"),
    "error": say("ERROR"),
    "ok": say("OK"),
    "not_ok": say("NOT OK"),
    "not_applicable": say("N/A"),
    "open": say("OPEN"),
}
