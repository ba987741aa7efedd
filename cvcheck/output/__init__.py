"""A result as text, for people and for CI services."""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from cvcheck.results import Result

FORMATS = ("text", "json", "sarif", "junit", "github", "gitlab", "markdown")


def render(result: "Result", format: str = "text") -> str:
    """The result in one of `FORMATS`."""
    if format not in FORMATS:
        raise ValueError(f"format must be one of {', '.join(FORMATS)}, not {format!r}")
    rendered: str = import_module(f"cvcheck.output.{format}").render(result)
    return rendered
