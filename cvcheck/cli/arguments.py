"""The parser. Only the command that was asked for is given its arguments, so only its module loads."""

from argparse import ArgumentParser
from importlib import import_module
from typing import TYPE_CHECKING, NamedTuple

from cvcheck.base.language import Text, say
from cvcheck.base.output import spoken
from cvcheck.cli.options import (
    STATUSES,
    add_evaluation_options,
    add_format_option,
    add_language_option,
    add_plugin_option,
    add_rule_options,
)
from cvcheck.cli.usage import Parser
from cvcheck.rendering import add_argument
from cvcheck.version import __version__

if TYPE_CHECKING:
    from argparse import _SubParsersAction

    Subparsers = _SubParsersAction[ArgumentParser]


class CoreCommand(NamedTuple):
    """`cli/MODULE.py` has `run_NAME` and, unless it is below, `add_NAME_arguments`."""

    module: str
    about: Text


CORE = {
    "check": CoreCommand("checking", say("give the verdict on specifications")),
    "report": CoreCommand("documents", say("write the calculation report")),
    "checklist": CoreCommand("documents", say("write the design-review checklist")),
    "package": CoreCommand("documents", say("write a submission package")),
    "verify": CoreCommand("verifying", say("check a package's hashes, and recompute its verdicts")),
    "diff": CoreCommand("diffing", say("show what changed between two revisions")),
    "rules": CoreCommand("rules", say("list, explain and test the rules in force")),
    "init": CoreCommand("setting_up", say("write a commented starter specification")),
    "schema": CoreCommand("setting_up", say("print the JSON Schema of specifications, for an editor")),
    "plugins": CoreCommand("setting_up", say("list the plugins that are loaded")),
}


def build_parser(chosen: str) -> tuple[ArgumentParser, "Subparsers"]:
    """The parser of the core's commands, and the place for those of plugins."""
    epilog = say("Start with 'cvcheck init', then 'cvcheck check joints.yaml'. {statuses}", statuses=STATUSES)
    about = say("Check bonded and welded joints against design rules, and write the calculation report.")
    parser: ArgumentParser = Parser(prog="cvcheck", description=spoken(about), epilog=spoken(epilog))
    about_version = say("show program's version number and exit")
    add_argument(parser, "--version", action="version", version=f"cvcheck {__version__}", help=about_version)
    add_language_option(parser)
    parser.set_defaults(lang=None)
    commands = parser.add_subparsers(dest="command", metavar="COMMAND", required=True)
    listed = {chosen: CORE[chosen]} if chosen in CORE else CORE  # the others show only in the general help
    for name, command in listed.items():
        subparser = add_command(commands, name, command.about)
        if name == chosen:
            module = import_module(f"cvcheck.cli.{command.module}")
            add_arguments = _ARGUMENTS.get(name) or getattr(module, f"add_{name}_arguments")
            add_arguments(subparser)
            add_language_option(subparser)
            subparser.set_defaults(run=getattr(module, f"run_{name}", None))
    return parser, commands


def add_command(commands: "Subparsers", name: str, about: Text) -> ArgumentParser:
    line = spoken(about)
    sentence = spoken(say("{sentence}.", sentence=line[:1].upper() + line[1:]))
    return commands.add_parser(name, help=line.replace("%", "%%"), description=sentence, allow_abbrev=False)


def _add_diff_arguments(parser: ArgumentParser) -> None:
    add_format_option(parser, ("text", "markdown", "json"))
    for side in ("old", "new"):
        add_argument(parser, side, metavar=side.upper(), help=say("a file, a folder, a git revision, or REVISION:PATH"))
    add_argument(parser, "-o", "--output", metavar="FILE", help=say("write to a file"))
    add_evaluation_options(parser)


def _add_rules_arguments(parser: ArgumentParser) -> None:
    from cvcheck.cli.rules import run_explain, run_list, run_test

    actions = parser.add_subparsers(metavar="ACTION", required=True)
    listing = add_command(actions, "list", say("list the rules and parameters"))
    explain = add_command(actions, "explain", say("show a rule, quantity or parameter, and where it comes from"))
    explain.add_argument("id", metavar="ID")
    test = add_command(actions, "test", say("run each rule's examples"))
    add_argument(test, "file", nargs="?", metavar="FILE", help=say("a rule file; by default, all that are loaded"))
    for action, run in ((listing, run_list), (explain, run_explain), (test, run_test)):
        action.set_defaults(run=run)
        add_format_option(action)
        add_evaluation_options(action)
        add_language_option(action)


def _add_init_arguments(parser: ArgumentParser) -> None:
    add_format_option(parser)
    add_argument(
        parser,
        "words",
        nargs="*",
        metavar="CLASS|FILE",
        help=say("a material class (default: adhesive), a file, or both"),
    )
    add_argument(
        parser, "-o", "--output", metavar="FILE", help=say("the .yaml or .xlsx file to create (default: joints.yaml)")
    )
    add_argument(parser, "--material-class", metavar="CLASS", help=say("the material class"))
    about_rules = say("a rule file or set, whose fields a workbook gets as columns")
    add_argument(parser, "--rules", action="append", default=[], metavar="FILE", help=about_rules)
    add_plugin_option(parser)


def _add_schema_arguments(parser: ArgumentParser) -> None:
    add_format_option(parser)
    add_argument(parser, "-o", "--output", metavar="FILE", help=say("write to a file"))
    add_rule_options(parser)


def _add_plugins_arguments(parser: ArgumentParser) -> None:
    add_format_option(parser)
    add_plugin_option(parser)


_ARGUMENTS = {
    "diff": _add_diff_arguments,
    "rules": _add_rules_arguments,
    "init": _add_init_arguments,
    "schema": _add_schema_arguments,
    "plugins": _add_plugins_arguments,
}
