"""A result as text, for people and for CI services."""

from collections.abc import Iterable
from importlib import import_module
from typing import TYPE_CHECKING

from cvcheck.base.problems import expect_catalogues

if TYPE_CHECKING:
    from cvcheck.model.runs import Result

FORMATS = ("text", "json", "sarif", "junit", "github", "gitlab", "markdown")
FOR_PEOPLE = ("text", "markdown")


def render(result: "Result", format: str = "text", *, language: str = "en") -> str:
    """The result in one of `FORMATS`. `language` is that of its human texts, and never changes a key or a code."""
    return "".join(pieces(result, format, language=language))


def pieces(result: "Result", format: str, *, language: str = "en") -> Iterable[str]:
    """The same text in pieces, so that a large one need not be held whole."""
    if format not in FORMATS:
        raise ValueError(f"format must be one of {', '.join(FORMATS)}, not {format!r}")
    renderer = import_module(f"cvcheck.rendering.formats.{format}")
    expect_catalogues(language)
    rendered: Iterable[str] = renderer.render(result, language=language)
    return [rendered] if isinstance(rendered, str) else rendered
