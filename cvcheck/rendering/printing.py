"""What a command prints."""

import sys
from collections.abc import Iterable
from typing import Any

from cvcheck.base.display import log_line
from cvcheck.base.language import Text, localise
from cvcheck.base.output import emit


def print_lines(lines: Iterable[Text], *, to_errors: bool = False, language: str = "en") -> None:
    """Print lines that may hold users' text."""
    emit("".join(f"{log_line(localise(line, language))}\n" for line in lines), sys.stderr if to_errors else sys.stdout)


def print_json(**content: Any) -> None:
    """Print one JSON document, with the keys that every command's has."""
    from cvcheck.rendering.formats.json import document

    emit(document(**{**content, "problems": content.get("problems", [])}), sys.stdout)
