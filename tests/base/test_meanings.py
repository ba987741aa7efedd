"""A program can rely on a fault's code."""

import ast
import re
from collections import defaultdict
from itertools import pairwise

from cvcheck.base.language import gaps
from tests.catalogues import PACKAGE, called


def wordings():
    found = defaultdict(set)
    for path in PACKAGE.rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_bytes())):
            if isinstance(node, ast.Call) and called(node) == "coded":
                code, english = map(ast.literal_eval, node.args)
                found[code].add(english)
    return found


def test_a_code_has_one_meaning():
    """A second wording of a code may add arguments, or give a place in another way. Its arguments tell it apart."""
    found = wordings()
    assert "file.missing" in found
    assert [code for code in found if not re.fullmatch(r"[a-z0-9-]+(\.[a-z0-9-]+)+", code)] == []
    confusing = {}
    for code, texts in found.items():
        arguments = {frozenset(name for name, _, _ in gaps(text)) for text in texts}
        facts = sorted((names - {"line", "place"} for names in arguments), key=len)
        if len(arguments) < len(texts) or not all(fewer <= more for fewer, more in pairwise(facts)):
            confusing[code] = texts
    assert confusing == {}
