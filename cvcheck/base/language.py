"""Text in more than one language.

The program's own phrases are written in English, and `locales/` has a gettext catalogue for each other language.
Rule files and plugins give their text as one string, or as a mapping of language to string.
"""

import io
import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping
from contextvars import ContextVar
from functools import cache
from pathlib import Path
from string import Formatter
from typing import NamedTuple, cast

from cvcheck.base import resources

LANGUAGES = ("en", "ja")
DOMAIN = "cvcheck"
_STOPS = tuple(".。?？!！")
_FOREIGN_GAPS = ("reason", "context")
"""The gaps of a fault that hold another program's words."""


class Phrase(NamedTuple):
    """An English sentence with named gaps, to be translated once the language is known.

    `code` is the stable name of a fault, and '' for any other text. A fault may bring its usual `remedy`.
    With a `plural`, the argument `count` chooses between that and `english`.
    `reword` changes the translated pattern, and those of the phrases in its gaps, before the gaps are filled.
    """

    english: str
    arguments: Mapping[str, object]
    code: str = ""
    plural: str = ""
    remedy: "Text" = ""
    reword: "Reword | None" = None

    @property
    def english_pattern(self) -> str:
        return self.plural if self.plural and self.arguments["count"] != 1 else self.english


class Joined(NamedTuple):
    """Several texts with a separator between them."""

    separator: "Text"
    texts: tuple["Text", ...]


class FileName(str):
    """A file's name as a run shows it, perhaps with a place in the file. No text that a user wrote is one."""


RENAME_FILE: ContextVar[Callable[[str], str]] = ContextVar("rename_file", default=str)
"""What `localise` does with a `FileName`. Documents set it, with `named_from_job`."""

Text = str | Mapping[str, str] | Phrase | Joined
Reword = Callable[[Phrase, str, str], str]
"""Takes a phrase, its pattern and the language, and gives another pattern."""


def say(english: str, /, **arguments: object) -> Phrase:
    """Mark a phrase for translation. An argument may itself be `Text`."""
    return Phrase(english, arguments)


def say_count(singular: str, plural: str, count: int, /, **arguments: object) -> Phrase:
    """A phrase whose wording depends on a number, which fills the gap `{count}`."""
    return Phrase(singular, {**arguments, "count": count}, plural=plural)


def coded(code: str, english: str, /, **arguments: object) -> Phrase:
    """A fault that is worded in place, for a plugin with no `faults.yaml`.

    Programs rely on a fault's code and the names of its arguments, never on its words.
    """
    return Phrase(english, arguments, code)


def join(separator: Text, texts: Iterable[Text]) -> Text:
    return Joined(separator, tuple(texts))


def in_each_language(texts: Mapping[str, Text]) -> Text:
    """A text that is built differently for each language. No catalogue is read until that language is used."""
    return cast(Mapping[str, str], texts)


def sentences(*texts: Text) -> Text:
    """Texts one after the other, without those that are empty."""
    return join(" ", filter(None, texts))


def localise(text: object, language: str = "en", reword: Reword | None = None) -> str:
    """Return the text in `language`, or in English if there is no translation."""
    if isinstance(text, str):
        return RENAME_FILE.get()(text) if isinstance(text, FileName) else text
    if isinstance(text, Phrase):
        reword, pattern = text.reword or reword, pattern_of(text, language)
        arguments = {name: localise(value, language, reword) for name, value in text.arguments.items()}
        if language == "ja" and text.code:
            arguments |= {name: _in_japanese(arguments[name]) for name in _FOREIGN_GAPS if name in arguments}
        return _filled(reword(text, pattern, language) if reword else pattern, arguments)
    if isinstance(text, Joined):
        return localise(text.separator, language).join([localise(each, language, reword) for each in text.texts])
    if isinstance(text, Mapping):
        return localise(text.get(language) or text.get("en") or next(iter(text.values()), ""), language, reword)
    return localise(str(text))


def place_in(file: str, place: str) -> str:
    """The name of a file with a sheet or a line after it, which is still a `FileName` if that was."""
    return type(file)(file + place)


def _filled(pattern: str, arguments: dict[str, str]) -> str:
    """A gap that holds a sentence ends with its own stop, and a title that is one loses it before a colon."""
    for name, value in arguments.items():
        if value.endswith(_STOPS):
            pattern = re.sub(rf"(?<=\{{{name}\}})[.。]", "", pattern)
            if name == "title" and re.search(r"\{title\}[:：]", pattern):
                arguments[name] = value.rstrip(".。")
    return pattern.format_map(arguments)


def pattern_of(phrase: Phrase, language: str) -> str:
    """The phrase in `language`, with its gaps still open."""
    if language != "en" and (translated := translation(phrase.english, phrase.plural, language)):
        return translated
    return phrase.english_pattern


def word_in(words: Mapping[str, Text], key: str, language: str) -> str:
    """One of a class's optional words, or '' if it is not given for this language."""
    word = words.get(key, "")
    return "" if isinstance(word, Mapping) and language not in word else localise(word, language)


# gettext catalogues: the program's own, and those that plugins bring. None is read until its language is used.

_folders = [resources.LOCALES]


class BrokenCatalogue(NamedTuple):
    path: Path
    line: int
    reason: str


class Translations(NamedTuple):
    """`phrases` is keyed by the English, which for a plural is its singular."""

    phrases: dict[str, str]
    broken: tuple[BrokenCatalogue, ...]


def add_catalogues(folder: Path) -> None:
    """Use the translations in `folder/LANGUAGE/LC_MESSAGES/cvcheck.po`, or `.mo`, from now on.

    They are read when that language is first used. A broken one is passed over, and `expect_catalogues` reports it.
    """
    folder = Path(folder).resolve()
    if folder not in _folders:
        _folders.append(folder)
        translations.cache_clear()
        translation.cache_clear()


def path_in(folder: Path, language: str) -> Path:
    return folder / language / "LC_MESSAGES" / f"{DOMAIN}.po"


@cache
def translations(language: str) -> Translations:
    """All that the catalogues hold. The program's own words come first, so no plugin can reword a verdict."""
    phrases: dict[str, str] = {}
    broken = []
    for folder in sorted(_folders, key=lambda each: not each.is_relative_to(resources.LOCALES.parent)):
        source = path_in(folder, language)
        path = source if source.exists() else source.with_suffix(".mo")
        if not folder.is_dir():
            broken.append(BrokenCatalogue(folder, 1, "no such folder"))
        elif path.exists():
            try:
                phrases = {**read_catalogue(path), **phrases}
            except Exception as error:  # Babel's readers let through whatever a damaged file makes them trip on
                broken.append(BrokenCatalogue(path, getattr(error, "lineno", 0) + 1, str(error)))
    return Translations(phrases, tuple(broken))


def read_catalogue(path: Path) -> dict[str, str]:
    """The finished translations of one file. Japanese has a single plural form, so the first is taken."""
    from babel.messages.mofile import read_mo
    from babel.messages.pofile import read_po

    stream = io.BytesIO(path.read_bytes().removeprefix(b"\xef\xbb\xbf"))
    messages = read_po(stream, abort_invalid=True) if path.suffix == ".po" else read_mo(stream)
    phrases = {}
    for message in messages:
        english = message.id if isinstance(message.id, str) else message.id[0]
        translated = message.string[0] if isinstance(message.string, list | tuple) else message.string
        if english and translated and not message.fuzzy and not message.context:
            phrases[english] = translated
    return phrases


@cache
def translation(english: str, plural: str, language: str) -> str | None:
    """The phrase in `language`, or None if it has no translation with the same gaps."""
    translated = translations(language).phrases.get(english)
    if translated is None or gaps(translated) != gaps(plural or english):
        return None
    return translated


def gaps(pattern: str) -> set[tuple[str, str | None, str | None]] | None:
    """Each gap with its format and conversion, or None if the braces do not pair."""
    try:
        fields = list(Formatter().parse(pattern))
    except ValueError:
        return None
    return {(name, layout, conversion) for _, name, layout, conversion in fields if name is not None}


def _in_japanese(reason: str) -> str:
    """Another program's reason for a fault. One that is not known stays as it is."""
    for pattern, translated in _japanese_reasons().items():
        if found := re.fullmatch(pattern, reason):
            return found.expand(translated)
    return reason


@cache
def _japanese_reasons() -> dict[str, str]:
    return resources.shipped_yaml(resources.LOCALES / "ja" / "reasons.yaml")


# The words in which documents print a choice, so that it can be typed in those words too.

_words: dict[str, list[Text]] = defaultdict(list)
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


def status_word(status: str) -> Text:
    """A status, verdict or review result, as a document prints it."""
    return _STATUSES[status]


def add_words(words: Mapping[str, Text]) -> None:
    for choice, word in words.items():
        if word not in _words[choice]:
            _words[choice].append(word)


def word_for(choice: str) -> Text | None:
    return next(iter(_words.get(choice, ())), None)


def spellings(choice: str, typed: str) -> list[str]:
    """The words for a choice that `typed` could be. Text in ASCII is English, and needs no catalogue."""
    languages = ("en",) if typed.isascii() else LANGUAGES
    return [localise(word, language) for word in _words.get(choice, ()) for language in languages]


add_words({result: status_word(result) for result in ("ok", "not_ok", "not_applicable")})
