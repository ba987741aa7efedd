"""Text in formulas, where letter case, width and surrounding spaces make no difference."""

from collections.abc import Collection
from functools import lru_cache

from cvcheck.parsing.numbers import normalise


@lru_cache(maxsize=4096)
def comparable(text: str) -> str:
    """The form in which text is compared. A hyphen still counts: EP-1-10 and EP-11-0 are two products."""
    return normalise(text).casefold()


def same_text(left: str, right: str) -> bool:
    return comparable(left) == comparable(right)


def matching(text: str, known: Collection[str]) -> str | None:
    """The one of `known` that the text is. Where several differ only in case, it must be spelt exactly."""
    if text in known:
        return text
    alike = [each for each in known if same_text(each, text)]
    return alike[0] if len(alike) == 1 else None
