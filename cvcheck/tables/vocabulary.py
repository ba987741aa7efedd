"""The words by which tables say things, held as data.

A `vocabulary.yaml` lists, under the name of each term, the words that mean it. The core has one, and so has each
material that reads tables. An entry between slashes is a regular expression:

    row.mean: [mean, average, 平均, '/avg\\.?/']

A plugin adds words to any term through the hook `cvcheck_vocabulary`. They count for the runs that load the plugin.
"""

import re
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cached_property, lru_cache
from pathlib import Path
from typing import ClassVar, NamedTuple

from cvcheck.base.resources import shipped_yaml
from cvcheck.parsing.numbers import fold

AddedWords = Mapping[str, tuple[str, ...]]
_added: ContextVar[AddedWords] = ContextVar("added words")


class Vocabulary:
    """The terms of the `vocabulary.yaml` in a folder. The file is read when a text is first compared with one."""

    _all: ClassVar[list["Vocabulary"]] = []

    def __init__(self, folder: Path) -> None:
        self._file = folder / "vocabulary.yaml"
        self._all.append(self)

    @cached_property
    def entries(self) -> dict[str, tuple[str, ...]]:
        return {term: tuple(words) for term, words in shipped_yaml(self._file).items()}

    def __getitem__(self, term: str) -> "Term":
        return Term(self, term)

    @classmethod
    def all_terms(cls) -> list[str]:
        """The terms of the core, and of every material and plugin that is loaded."""
        return [term for vocabulary in cls._all for term in vocabulary.entries]


class Term(NamedTuple):
    """One thing that a table can say. Texts are compared whatever their case, width and spacing."""

    vocabulary: Vocabulary
    name: str

    def matches(self, text: str) -> bool:
        """Whether the whole text is one of the words."""
        return _compiled(self._words(), folded=True).fullmatch(fold(text)) is not None

    def occurs_in(self, text: str) -> bool:
        """Whether one of the words stands anywhere in the text, even within another word."""
        return _compiled(self._words(), folded=True).search(fold(text)) is not None

    @property
    def pattern(self) -> re.Pattern[str]:
        """Any of the words, with its spaces and in any case, for a reader that looks at the words around it."""
        return _compiled(self._words(), folded=False)

    def _words(self) -> tuple[str, ...]:
        return self.vocabulary.entries[self.name] + _added.get({}).get(self.name, ())


@lru_cache(maxsize=1024)
def _compiled(words: tuple[str, ...], *, folded: bool) -> re.Pattern[str]:
    choices = [word[1:-1] if _is_pattern(word) else re.escape(fold(word) if folded else word) for word in words]
    return re.compile(f"(?:{'|'.join(choices)})", re.IGNORECASE)


def _is_pattern(word: str) -> bool:
    return len(word) > 2 and word[0] == word[-1] == "/"


def checked_words(listed: Iterable[str]) -> tuple[str, ...]:
    """A plugin's words for one term. Raises an error if a pattern is broken, or if they would match any text."""
    words = tuple(listed)
    if isinstance(listed, str) or _compiled(words, folded=True).match(""):
        raise ValueError("each term needs a list of words, and no word may be empty")
    return words


@contextmanager
def with_words(added: AddedWords) -> Iterator[None]:
    """Let the words that plugins bring count while a run reads its tables."""
    token = _added.set(added)
    try:
        yield
    finally:
        _added.reset(token)


VOCABULARY = Vocabulary(Path(__file__).parent)
"""The words that any table may have."""
