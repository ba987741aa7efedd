"""A command that a plugin adds to the command line."""

from argparse import ArgumentParser, Namespace, _ActionsContainer
from collections.abc import Callable
from typing import Any, NamedTuple

from cvcheck.base.language import Text, localise

RESERVED = ("check", "report", "checklist", "package", "verify", "diff", "rules", "init", "schema", "plugins")
"""The names of the core's own commands."""


class Command(NamedTuple):
    """`cvcheck NAME`. Every command also gets `--format` (text or json) and `--plugin`."""

    name: str
    about: Text
    """One line for `cvcheck --help`, with no capital and no full stop."""
    add_arguments: Callable[[ArgumentParser], object]
    run: Callable[[Namespace], int]
    """Returns the exit status: 0 passes, 1 fails, 2 has no verdict. Raises `InputError` for bad input."""
    uses_rules: bool = False
    """Whether it also gets `--rules` and the other options of `check`, for `rules_in_force`."""


def add_argument(parser: _ActionsContainer, *names: str, help: Text, **settings: Any) -> None:
    """As argparse's `add_argument`, with help that can be translated."""
    parser.add_argument(*names, help=localise(help).replace("%", "%%"), **settings)
