"""Keeping users' text as text."""

import re

_CONTROLS = re.compile("[\x00-\x1f\x7f-\x9f\u2028\u2029\u202a-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]")


def visible(text: str, *, keep: str = "") -> str:
    """Spell out line breaks, terminal escapes and direction overrides, except those in `keep`."""
    return _CONTROLS.sub(
        lambda found: found[0] if found[0] in keep else found[0].encode("unicode_escape").decode(), text
    )


def log_line(text: str) -> str:
    """One line for a terminal or a CI log, where '::' at the start, or '##[' anywhere, would be a command."""
    line = text if text.isprintable() else visible(text)
    if "::" in line or "##" in line:
        line = re.sub(r"##(?=(?:vso|teamcity)?\[)", "# #", re.sub(r"^(\s*):(?=:)", r"\1: ", line))
    return line


def markdown(text: str) -> str:
    """Text for a Markdown paragraph or table cell: no markup, link, mention or formula survives."""
    escaped = visible(text).replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")
    escaped = re.sub(r"([\\`*_\[\]|~$#!])", r"\\\1", escaped)
    return re.sub(r"(@|:(?=//)|(?<=www)\.)", "\\1&#8203;", escaped)


def markdown_table(headings: list[str], rows: list[list[str]]) -> list[str]:
    """The lines of a table, with every cell escaped."""
    lines = ["| " + " | ".join(map(markdown, row)) + " |" for row in (headings, *rows)]
    return [lines[0], "|" + "---|" * len(headings), *lines[1:], ""]
