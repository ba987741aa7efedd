"""What a command needs as it runs: its flags, the rules in force, and its output."""

import os
import sys
from argparse import Namespace
from collections.abc import Mapping
from contextlib import redirect_stdout
from typing import Any, NamedTuple

from cvcheck.api import Workspace
from cvcheck.base.files import read_bytes
from cvcheck.base.output import print_lines, replace_file, terminal_language
from cvcheck.base.problems import Problem
from cvcheck.model.exhibits import Bars, Chart
from cvcheck.model.rules import RuleSet
from cvcheck.model.runs import RunFindings, Strictness
from cvcheck.parsing import schema
from cvcheck.rendering.json import loosening_data, print_json, problem_data
from cvcheck.rendering.text import describe_loosening

__all__ = [
    "describe_loosening", "figure_file", "loosening_data", "print_json", "print_lines", "problem_data", "read_bytes",
    "read_flags", "replace_file", "rules_in_force", "set_up_in_force", "terminal_language",
]  # fmt: skip


def rules_in_force(options: Namespace) -> RuleSet:
    """The rules that `check` would apply in the current folder. The command must have `uses_rules`."""
    with redirect_stdout(sys.stderr):
        return Workspace(rules=options.rules, plugins=options.plugin, allow_paths=options.allow_path).rule_set()


class SetUp(NamedTuple):
    """The rules and settings of the current folder. `warnings` and `failures` are as in a `Result`."""

    rules: RuleSet
    strictness: Strictness
    warnings: tuple[Problem, ...]
    failures: tuple[Problem, ...]


def set_up_in_force(options: Namespace, material_class: str) -> SetUp:
    """What `check` would apply to a class in the current folder. With any `failures`, a command should exit with 1."""
    flags = Strictness(options.fail_on_warning, options.fail_on_open, options.fail_on_looser)
    folder, findings = os.getcwd(), RunFindings()
    with redirect_stdout(sys.stderr):
        workspace = Workspace(rules=options.rules, plugins=options.plugin, allow_paths=options.allow_path)
        rules = workspace.rule_set()
        workspace.judge_set_up(folder, rules, [material_class], flags, findings)
    workspace.seek_misnamed({}, [folder], flags, findings)
    return SetUp(rules, flags.plus(workspace.settings(folder).strictness), findings.warnings, findings.failures)


def read_flags(options: Namespace, schemas: Mapping[str, Mapping[str, Any]]) -> dict[str, Any]:
    """Read flags such as '--force' as a specification's fields are read, each by its schema, if it was given."""
    typed = {flag: getattr(options, flag.removeprefix("--").replace("-", "_")) for flag in schemas}
    return schema.read_flags(schemas, typed)


def figure_file(exhibit: Chart | Bars, path: str, language: str) -> bytes:
    """The figure as SVG, PNG or PDF, whichever the path's suffix names."""
    from cvcheck.rendering.report import figures  # it needs matplotlib

    return figures.figure_file(exhibit, path, language)
