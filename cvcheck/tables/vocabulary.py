"""The words by which tables say things, held as data.

A `vocabulary.yaml` lists, under the name of each term, the words that mean it. The core has one, and so has each
material that reads tables. An entry between slashes is a regular expression:

    row.mean: [mean, average, 平均, '/avg\\.?/']

A plugin adds words to any term through the hook `cvcheck_vocabulary`. They count for the runs that load the plugin,
so whatever depends on a term is cached with `cached_for_words` or not at all.
"""

import re
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cached_property, lru_cache, wraps
from pathlib import Path
from typing import Any, ClassVar, Literal, NamedTuple, ParamSpec, TypeVar

from cvcheck.base.resources import shipped_yaml
from cvcheck.parsing.numbers import fold

AddedWords = Mapping[str, tuple[str, ...]]
_Form = Literal["folded", "as spelt", "whole words"]
_Arguments = ParamSpec("_Arguments")
_Result = TypeVar("_Result")

_added: ContextVar[frozenset[tuple[str, tuple[str, ...]]]] = ContextVar("added words", default=frozenset())


def cached_for_words(function: Callable[_Arguments, _Result]) -> Callable[_Arguments, _Result]:
    """Cache a function that depends on terms. A run with a plugin's words has answers of its own."""
    cached: Any = lru_cache(maxsize=4096)(lambda _words, *arguments, **keywords: function(*arguments, **keywords))

    @wraps(function)
    def answer(*arguments: _Arguments.args, **keywords: _Arguments.kwargs) -> _Result:
        result: _Result = cached(_added.get(), *arguments, **keywords)
        return result

    return answer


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

    def grammar(self, template: str, form: _Form = "as spelt") -> Callable[[], re.Pattern[str]]:
        """What gives the regular expression in which each `<term.name>` stands for the term's words, in any case."""

        def words(found: re.Match[str]) -> str:
            return f"(?i-x:{_pattern_of(self[found[1]], form).pattern})"

        return cached_for_words(lambda: re.compile(re.sub(r"<(\w+\.\w+)>", words, template)))

    @classmethod
    def all_terms(cls) -> list[str]:
        """The terms of the core, and of every material and plugin that is loaded."""
        return [term for vocabulary in cls._all for term in vocabulary.entries]

    @classmethod
    def choice(cls, text: str, choices: Iterable[str]) -> str:
        """The one choice that has the text among the words of its term `choice.<name>`, or else the text."""
        terms = [(each[f"choice.{name}"], name) for name in choices for each in cls._all]
        meant = {name for term, name in terms if term.name in term.vocabulary.entries and term.matches(text)}
        return meant.pop() if len(meant) == 1 else text


class Term(NamedTuple):
    """One thing that a table can say. Texts are compared whatever their case, width and spacing."""

    vocabulary: Vocabulary
    name: str

    def matches(self, text: str) -> bool:
        """Whether the whole text is one of the words."""
        return _pattern_of(self, "folded").fullmatch(fold(text)) is not None

    def occurs_in(self, text: str) -> bool:
        """Whether one of the words stands anywhere in the text, even within another word."""
        return _pattern_of(self, "folded").search(fold(text)) is not None

    @property
    def pattern(self) -> re.Pattern[str]:
        """Any of the words, with its spaces and in any case, for a reader that looks at the words around it."""
        return _pattern_of(self, "as spelt")

    @property
    def whole_words(self) -> re.Pattern[str]:
        """The same, but a plain word in Latin letters is not found within a longer word."""
        return _pattern_of(self, "whole words")


@cached_for_words
def _pattern_of(term: Term, form: _Form) -> re.Pattern[str]:
    return _compiled(term.vocabulary.entries[term.name] + dict(_added.get()).get(term.name, ()), form)


def _compiled(words: tuple[str, ...], form: _Form) -> re.Pattern[str]:
    return re.compile(f"(?:{'|'.join(_expression(word, form) for word in words)})", re.IGNORECASE)


def _expression(word: str, form: _Form) -> str:
    if len(word) > 2 and word[0] == word[-1] == "/":
        return word[1:-1]
    if form == "whole words" and word.isascii():
        return rf"\b{re.escape(word)}\b"
    return re.escape(fold(word) if form == "folded" else word)


def checked_words(listed: Iterable[str]) -> tuple[str, ...]:
    """A plugin's words for one term. Raises an error if a pattern is broken, or if they would match any text."""
    words = tuple(listed)
    if isinstance(listed, str) or _compiled(words, "folded").match(""):
        raise ValueError("each term needs a list of words, and no word may be empty")
    return words


@contextmanager
def with_words(added: AddedWords) -> Iterator[None]:
    """Let the words that plugins bring count while a run reads its tables."""
    token = _added.set(frozenset(added.items()))
    try:
        yield
    finally:
        _added.reset(token)


VOCABULARY = Vocabulary(Path(__file__).parent)
"""The words that any table may have."""
