"""The words in which documents print a choice, so that it can be typed in those words too."""

from collections import defaultdict
from collections.abc import Mapping

from cvcheck.base.language import LANGUAGES, Text, localise, status_word

_words: dict[str, list[Text]] = defaultdict(list)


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
