"""GitHub Actions annotations."""

from cvcheck.base.display import log_line
from cvcheck.base.language import localise
from cvcheck.model.runs import Result
from cvcheck.rendering.formats.findings import findings
from cvcheck.rendering.formats.text import summary

_LEVELS = {"error": "error", "fail": "error", "warn": "warning", "note": "notice"}


def render(result: Result, language: str = "en") -> str:
    lines = []
    # GitHub shows only the first few annotations of a step, so errors go first.
    for finding in sorted(findings(result, language), key=lambda each: (each.status == "note", each.status == "warn")):
        file, line, column, width = finding.location
        place = f"file={_property(file)},line={line},col={column},endColumn={column + width}"
        level = _LEVELS[finding.status]
        lines.append(f"::{level} {place},title={_property(finding.rule)}::{_message(finding.message)}")
    return "\n".join([*lines, f"{localise(result.headline, language)}: {summary(result, language)}"]) + "\n"


def _message(text: str) -> str:
    return log_line(text.replace("%", "%25").replace("\r", "%0D").replace("\n", "%0A"))


def _property(text: str) -> str:
    return _message(text).replace(":", "%3A").replace(",", "%2C")
