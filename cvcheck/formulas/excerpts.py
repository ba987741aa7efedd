"""Finding a part of a formula in the text that its author wrote."""

import ast
import warnings
from typing import NamedTuple

from cvcheck.base.problems import UnreadableError
from cvcheck.formulas.syntax import Node, parse


class Excerpt(NamedTuple):
    """`position` counts characters from 1, with each run of spaces and line breaks as one."""

    text: str
    position: int


def excerpt(formula: str, part: Node) -> Excerpt:
    """Where `part` is first written in a formula that parses, or else the whole formula."""
    line = " ".join(formula.split())
    encoded = line.encode()  # the tree's offsets count bytes
    with warnings.catch_warnings(action="ignore"):
        written = [each for each in ast.walk(ast.parse(line, mode="eval")) if isinstance(each, ast.expr)]
    for each in sorted(written, key=lambda each: each.col_offset):
        text = encoded[each.col_offset : each.end_col_offset].decode()
        if _parses_as(text, part):
            return Excerpt(text, len(encoded[: each.col_offset].decode()) + 1)
    return Excerpt(line, 1)


def _parses_as(text: str, part: Node) -> bool:
    try:
        return parse(text) == part
    except UnreadableError:  # a list, say, is no formula by itself
        return False
