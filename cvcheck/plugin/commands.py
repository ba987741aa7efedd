"""What a command needs as it runs: its flags, the rules in force, and its output."""

import sys
from argparse import Namespace
from collections.abc import Mapping
from contextlib import redirect_stdout
from typing import Any

from cvcheck.api import Workspace
from cvcheck.base.files import read_bytes
from cvcheck.base.writing import replace_file
from cvcheck.model.exhibits import Bars, Chart
from cvcheck.model.rule_sets import RuleSet
from cvcheck.parsing import flags
from cvcheck.rendering.formats.json import loosening_data, problem_data
from cvcheck.rendering.formats.text import describe_loosening
from cvcheck.rendering.printing import print_json, print_lines

__all__ = [
    "describe_loosening", "figure_file", "loosening_data", "print_json", "print_lines", "problem_data", "read_bytes",
    "read_flags", "replace_file", "rules_in_force",
]  # fmt: skip


def rules_in_force(options: Namespace) -> RuleSet:
    """The rules that `check` would apply in the current folder. The command must have `uses_rules`."""
    with redirect_stdout(sys.stderr):
        return Workspace(rules=options.rules, plugins=options.plugin, allow_paths=options.allow_path).rule_set()


def read_flags(options: Namespace, schemas: Mapping[str, Mapping[str, Any]]) -> dict[str, Any]:
    """Read flags such as '--force' as a specification's fields are read, each by its schema, if it was given."""
    typed = {flag: getattr(options, flag.removeprefix("--").replace("-", "_")) for flag in schemas}
    return flags.read_flags(schemas, typed)


def figure_file(exhibit: Chart | Bars, path: str, language: str) -> bytes:
    """The figure as SVG, PNG or PDF, whichever the path's suffix names."""
    from cvcheck.rendering.report import figures  # it needs matplotlib

    return figures.figure_file(exhibit, path, language)
