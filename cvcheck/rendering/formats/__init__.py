"""A result as text, for people and for CI services."""

from collections.abc import Iterable
from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from cvcheck.model.runs import Result

FORMATS = ("text", "json", "sarif", "junit", "github", "gitlab", "markdown")


def render(result: "Result", format: str = "text") -> str:
    """The result in one of `FORMATS`."""
    return "".join(pieces(result, format))


def pieces(result: "Result", format: str) -> Iterable[str]:
    """The same text in pieces, so that a large one need not be held whole."""
    if format not in FORMATS:
        raise ValueError(f"format must be one of {', '.join(FORMATS)}, not {format!r}")
    rendered: Iterable[str] = import_module(f"cvcheck.rendering.formats.{format}").render(result)
    return [rendered] if isinstance(rendered, str) else rendered
