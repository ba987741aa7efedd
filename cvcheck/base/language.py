"""Text in more than one language.

The program's own phrases are written in English, and `locales/` has a gettext catalogue for each other language.
Rule files and plugins give their text as one string, or as a mapping of language to string.
"""

from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import NamedTuple, cast

from cvcheck.base import catalogues, reasons

LANGUAGES = ("en", "ja")
_FOREIGN_GAPS = ("reason", "context")
"""The gaps of a fault that hold another program's words."""


class Phrase(NamedTuple):
    """An English sentence with named gaps, to be translated once the language is known.

    `code` is the stable name of a fault, and '' for any other text.
    With a `plural`, the argument `count` chooses between that and `english`.
    """

    english: str
    arguments: Mapping[str, object]
    code: str = ""
    plural: str = ""

    @property
    def english_pattern(self) -> str:
        return self.plural if self.plural and self.arguments["count"] != 1 else self.english


class Joined(NamedTuple):
    """Several texts with a separator between them."""

    separator: "Text"
    texts: tuple["Text", ...]


Text = str | Mapping[str, str] | Phrase | Joined


def say(english: str, /, **arguments: object) -> Phrase:
    """Mark a phrase for translation. An argument may itself be `Text`."""
    return Phrase(english, arguments)


def say_count(singular: str, plural: str, count: int, /, **arguments: object) -> Phrase:
    """A phrase whose wording depends on a number, which fills the gap `{count}`."""
    return Phrase(singular, {**arguments, "count": count}, plural=plural)


def coded(code: str, english: str, /, **arguments: object) -> Phrase:
    """A phrase that states a fault. Programs rely on its code and the names of its arguments, never on its words."""
    return Phrase(english, arguments, code)


def join(separator: Text, texts: Iterable[Text]) -> Text:
    return Joined(separator, tuple(texts))


def in_each_language(texts: Mapping[str, Text]) -> Text:
    """A text that is built differently for each language. No catalogue is read until that language is used."""
    return cast(Mapping[str, str], texts)


def sentences(*texts: Text) -> Text:
    """Texts one after the other, without those that are empty."""
    return join(" ", filter(None, texts))


def localise(text: object, language: str = "en") -> str:
    """Return the text in `language`, or in English if there is no translation."""
    if isinstance(text, str):
        return text
    if isinstance(text, Phrase):
        arguments = {name: localise(value, language) for name, value in text.arguments.items()}
        if language == "ja" and text.code:
            arguments |= {name: reasons.in_japanese(arguments[name]) for name in _FOREIGN_GAPS if name in arguments}
        return pattern_of(text, language).format_map(arguments)
    if isinstance(text, Joined):
        return localise(text.separator, language).join([localise(each, language) for each in text.texts])
    if isinstance(text, Mapping):
        return localise(text.get(language) or text.get("en") or next(iter(text.values()), ""), language)
    return str(text)


def pattern_of(phrase: Phrase, language: str) -> str:
    """The phrase in `language`, with its gaps still open."""
    if language != "en" and (translated := catalogues.translation(phrase.english, phrase.plural, language)):
        return translated
    return phrase.english_pattern


def word_in(words: Mapping[str, Text], key: str, language: str) -> str:
    """One of a class's optional words, or '' if it is not given for this language."""
    word = words.get(key, "")
    return "" if isinstance(word, Mapping) and language not in word else localise(word, language)


def add_catalogues(folder: Path) -> None:
    """Use the translations in `folder/LANGUAGE/LC_MESSAGES/cvcheck.po`, or `.mo`, from now on.

    They are read when that language is first used. A broken one is passed over, and `expect_catalogues` reports it.
    """
    catalogues.add_folder(Path(folder).resolve())


def catalogue(language: str) -> dict[str, str]:
    """The translation of each English phrase."""
    return catalogues.translations(language).phrases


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
