"""Results as text, CI formats and documents. A renderer never calculates."""

import sys
import unicodedata
from argparse import _ActionsContainer
from collections.abc import Iterable
from importlib import import_module
from typing import TYPE_CHECKING, Any

from cvcheck.base.display import log_line
from cvcheck.base.language import Text, localise
from cvcheck.base.output import emit, spoken, terminal_language
from cvcheck.base.problems import expect_catalogues

if TYPE_CHECKING:
    from cvcheck.model.runs import Result

# A result as text, for people and for CI services.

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


# What a command prints.


def print_json(**content: Any) -> None:
    """Print one JSON document, with the keys that every command's has."""
    from cvcheck.rendering.json import document

    emit(document(**{**content, "problems": content.get("problems", [])}), sys.stdout)


# Lines and help texts in the terminal's language.


def print_lines(lines: Iterable[Text], *, to_errors: bool = False, language: str | None = None) -> None:
    """Print lines that may hold users' text."""
    shown = (log_line(localise(line, language or terminal_language())) for line in lines)
    emit("".join(f"{line}\n" for line in shown), sys.stderr if to_errors else sys.stdout)


def add_argument(parser: _ActionsContainer, *names: str, help: Text, **settings: Any) -> None:
    """As argparse's `add_argument`, with help that is translated."""
    parser.add_argument(*names, help=spoken(help).replace("%", "%%"), **settings)


def width_of(text: str) -> int:
    """The columns that the text takes. A Japanese character takes two."""
    return sum(2 if unicodedata.east_asian_width(character) in "WF" else 1 for character in text)


def padded(text: str, width: int) -> str:
    return text + " " * (width - width_of(text))
