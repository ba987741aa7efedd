"""Input errors: what is wrong, where, and what to do about it."""

from collections.abc import Iterable
from typing import NamedTuple


class Location(NamedTuple):
    """A place in a file. Lines and columns count from 1; `width` is the length of what is there."""

    file: str
    line: int = 1
    column: int = 1
    width: int = 1

    def __str__(self) -> str:
        return f"{self.file}:{self.line}:{self.column}"


class Problem(NamedTuple):
    """Something that prevents a verdict. `location` is None if no file is to blame."""

    location: Location | None
    fault: str
    remedy: str = ""

    @property
    def message(self) -> str:
        return f"{self.fault} {self.remedy}".strip()

    def __str__(self) -> str:
        return f"{self.location}: {self.message}" if self.location else self.message


class InputError(Exception):
    """Carries one or more problems to the caller that reports them."""

    def __init__(self, *problems: Problem) -> None:
        super().__init__("\n".join(map(str, problems)))
        self.problems = problems

    @classmethod
    def at(cls, location: Location | None, fault: str, remedy: str = "") -> "InputError":
        return cls(Problem(location, fault, remedy))


class UnreadableError(ValueError):
    """A piece of text cannot be read. The caller knows where the text came from."""

    def __init__(self, fault: str, remedy: str = "") -> None:
        super().__init__(f"{fault} {remedy}".strip())
        self.fault = fault
        self.remedy = remedy

    def at(self, location: Location | None, subject: str = "") -> Problem:
        return Problem(location, f"{subject}: {self.fault}" if subject else self.fault, self.remedy)


def quote(text: object) -> str:
    """Quote users' text for a message, cut to a readable length."""
    shown = str(text)
    return f"'{shown}'" if len(shown) <= 60 else f"'{shown[:57]}...'"


def suggest(word: str, known: Iterable[str]) -> str:
    """Name the nearest known word or, if none is near, list them."""
    import difflib
    import unicodedata

    names = {name.casefold(): name for name in known}
    nearest = difflib.get_close_matches(unicodedata.normalize("NFKC", word[:100]).casefold(), names, n=1)
    if nearest:
        return f"Did you mean {quote(names[nearest[0]])}?"
    listed = list(names.values())
    return f"Use one of: {', '.join(listed[:30])}{', ...' if len(listed) > 30 else ''}." if listed else "Remove it."
