"""The commands that plugins bring, those of the built-in materials among them."""

import sys
from argparse import ArgumentError, ArgumentParser, Namespace
from collections.abc import Sequence
from contextlib import redirect_stdout, suppress
from functools import partial

from cvcheck.base.language import say
from cvcheck.base.problems import InputError
from cvcheck.cli.arguments import add_command, build_parser
from cvcheck.cli.options import add_evaluation_options, add_format_option, add_language_option, add_plugin_option
from cvcheck.hooks.registry import BUILT_IN, Registry, blame
from cvcheck.model.extension import Command


def early_options(arguments: Sequence[str]) -> Namespace:
    """`--plugin` and `--format`, which are needed before the command is known."""
    parser = ArgumentParser(add_help=False, allow_abbrev=False, exit_on_error=False)
    add_plugin_option(parser)
    parser.add_argument("--format")
    options = Namespace(plugin=[], format="text")
    with suppress(ArgumentError):  # the command's own parser reports it
        parser.parse_known_args(arguments, options)
    return options


def parse(arguments: Sequence[str], chosen: str, plugins: Sequence[str]) -> Namespace:
    """Parse a command line that does not start with a command of the core."""
    parser, commands = build_parser(chosen)
    try:
        with redirect_stdout(sys.stderr):
            registry = Registry(plugins)
    except InputError:
        if chosen in ("-h", "--help"):
            parser.print_help()
        raise
    for name, command in registry.commands.items():
        subparser, owner = add_command(commands, name, command.about), registry.owners["command", name]
        if name == chosen:
            with blame(owner, say("declaring the command {name}", name=name)):
                _add_arguments(subparser, command)
            subparser.set_defaults(run=command.run if owner == BUILT_IN else partial(_run, owner, command))
    try:
        return parser.parse_args(arguments)
    except Exception:  # from an argument's own type or action; argparse itself only exits
        with blame(registry.owners.get(("command", chosen), BUILT_IN), say("running the command {name}", name=chosen)):
            raise


def _add_arguments(parser: ArgumentParser, command: Command) -> None:
    add_format_option(parser)
    command.add_arguments(parser)
    if command.uses_rules:
        add_evaluation_options(parser)
    else:
        add_plugin_option(parser)
    add_language_option(parser)


def _run(owner: str, command: Command, options: Namespace) -> int:
    with blame(owner, say("running the command {name}", name=command.name)):
        status = command.run(options)
        if type(status) is not int or status not in (0, 1, 2):
            raise TypeError(f"it returned {status!r}, not the exit status 0, 1 or 2")
    return status
