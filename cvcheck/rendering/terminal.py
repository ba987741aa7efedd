"""Lines and help texts in the terminal's language."""

import unicodedata
from argparse import _ActionsContainer
from collections.abc import Iterable
from typing import Any

from cvcheck.base.language import Text
from cvcheck.base.output import spoken, terminal_language
from cvcheck.rendering import printing


def print_lines(lines: Iterable[Text], *, to_errors: bool = False, language: str | None = None) -> None:
    """Print lines that may hold users' text."""
    printing.print_lines(lines, to_errors=to_errors, language=language or terminal_language())


def add_argument(parser: _ActionsContainer, *names: str, help: Text, **settings: Any) -> None:
    """As argparse's `add_argument`, with help that is translated."""
    parser.add_argument(*names, help=spoken(help).replace("%", "%%"), **settings)


def width_of(text: str) -> int:
    """The columns that the text takes. A Japanese character takes two."""
    return sum(2 if unicodedata.east_asian_width(character) in "WF" else 1 for character in text)


def padded(text: str, width: int) -> str:
    return text + " " * (width - width_of(text))
