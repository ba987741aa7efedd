"""Results as text, CI formats and documents. A renderer never calculates."""

from collections.abc import Iterable
from importlib import import_module
from typing import TYPE_CHECKING

from cvcheck.base.problems import expect_catalogues

if TYPE_CHECKING:
    from cvcheck.model.runs import Result

_RENDERERS = {
    "text": ("text", "render"),
    "json": ("json", "render"),
    "sarif": ("ci", "render_sarif"),
    "junit": ("ci", "render_junit"),
    "github": ("ci", "render_github"),
    "gitlab": ("ci", "render_gitlab"),
    "markdown": ("ci", "render_markdown"),
}
"""The module and the function of each format. A module loads only when its format is asked for."""
FORMATS = tuple(_RENDERERS)
FOR_PEOPLE = ("text", "markdown")


def render(result: "Result", format: str = "text", *, language: str = "en") -> str:
    """The result in one of `FORMATS`. `language` is that of its human texts, and never changes a key or a code."""
    return "".join(pieces(result, format, language=language))


def pieces(result: "Result", format: str, *, language: str = "en") -> Iterable[str]:
    """The same text in pieces, so that a large one need not be held whole."""
    if format not in FORMATS:
        raise ValueError(f"format must be one of {', '.join(FORMATS)}, not {format!r}")
    module, function = _RENDERERS[format]
    renderer = getattr(import_module(f"cvcheck.rendering.{module}"), function)
    expect_catalogues(language)
    rendered: Iterable[str] = renderer(result, language=language)
    return [rendered] if isinstance(rendered, str) else rendered
