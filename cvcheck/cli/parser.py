"""The parser. Only the command that was asked for is given its arguments, so only its module loads."""

import argparse
import re
from argparse import SUPPRESS, ArgumentParser, ArgumentTypeError
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import date
from importlib import import_module
from typing import TYPE_CHECKING, NamedTuple, TextIO, cast

from cvcheck.base.language import LANGUAGES, Text, say
from cvcheck.base.output import emit, spoken
from cvcheck.rendering import add_argument, width_of
from cvcheck.version import __version__

# argparse's own words, and its layout of help, in the terminal's language.

_PHRASES = (
    say("usage: "),
    say("options"),
    say("positional arguments"),
    say("show this help message and exit"),
    say("show program's version number and exit"),
    say("%(prog)s: error: %(message)s\n"),
    say("argument %(argument_name)s: %(message)s"),
    say("the following arguments are required: %s"),
    say("one of the arguments %s is required"),
    say("unrecognized arguments: %s"),
    say("not allowed with argument %s"),
    say("ignored explicit argument %r"),
    say("expected one argument"),
    say("expected at most one argument"),
    say("expected at least one argument"),
    say("invalid choice: %(value)r (choose from %(choices)s)"),
    say("invalid %(type)s value: %(value)r"),
)
_BY_ENGLISH = {phrase.english: phrase for phrase in _PHRASES}
# A line may break after a Latin word or a Japanese character, but not before closing punctuation.
_UNBROKEN = re.compile(r"(?:[!-~]+|.)[、。）」]* *")


@contextmanager
def argparse_translated() -> Iterator[None]:
    """argparse asks gettext's one global domain for its words, so its own name for gettext is replaced meanwhile."""
    names = vars(argparse)
    original = names["_"]
    names["_"] = lambda english: spoken(_BY_ENGLISH[english]) if english in _BY_ENGLISH else original(english)
    try:
        yield
    finally:
        names["_"] = original


class _Formatter(argparse.HelpFormatter):
    """Wraps Japanese, which has wide characters and no spaces."""

    def _split_lines(self, text: str, width: int) -> list[str]:
        if width_of(text) == len(text):
            return super()._split_lines(text, width)
        lines = [""]
        for piece in _UNBROKEN.findall(" ".join(text.split())):
            if lines[-1] and width_of(lines[-1] + piece.rstrip()) > width:
                lines.append("")
            lines[-1] += piece
        return [line.rstrip() for line in lines]

    def _fill_text(self, text: str, width: int, indent: str) -> str:
        return "\n".join(indent + line for line in self._split_lines(text, width - len(indent)))


class Parser(argparse.ArgumentParser):
    """A parser whose help is legible on any console. Its commands' parsers are of this class too."""

    def _get_formatter(self) -> argparse.HelpFormatter:
        if self.formatter_class is argparse.HelpFormatter:
            self.formatter_class = _Formatter
        return super()._get_formatter()

    def _print_message(self, message: str, file: object = None) -> None:
        emit(message, cast(TextIO | None, file))


# The options that several commands share.

STATUSES = say("Exit status: 0 every joint passes, 1 a joint fails, 2 something prevents a verdict.")


def add_format_option(parser: ArgumentParser, formats: tuple[str, ...] = ("text", "json")) -> None:
    add_argument(parser, "--format", choices=formats, default="text", help=say("how to print (default: text)"))


def add_language_option(parser: ArgumentParser) -> None:
    """It has no default, so that a command does not undo a `--lang` before its name. A plugin's own one stands."""
    if "--lang" not in parser._option_string_actions:
        about = say("the language (default: the project file's; or else the system's here, and en in documents)")
        add_argument(parser, "--lang", choices=LANGUAGES, default=SUPPRESS, help=about)


def add_plugin_option(parser: ArgumentParser) -> None:
    add_argument(
        parser, "--plugin", action="append", default=[], metavar="FILE.py", help=say("load and run a Python plugin")
    )


def add_rule_options(parser: ArgumentParser) -> None:
    add_argument(
        parser,
        "--rules",
        action="append",
        default=[],
        metavar="FILE",
        help=say("a rule file or set, after the project's own"),
    )
    add_plugin_option(parser)
    add_argument(
        parser,
        "--allow-path",
        action="append",
        default=[],
        metavar="FOLDER",
        help=say("let files refer to a folder outside the project"),
    )


def add_evaluation_options(parser: ArgumentParser) -> None:
    add_rule_options(parser)
    add_argument(
        parser, "--date", type=_date, metavar="YYYY-MM-DD", help=say("the day for waivers and reports (default: today)")
    )
    add_argument(parser, "--no-waivers", action="store_true", help=say("ignore waivers: the audit view"))
    add_argument(parser, "--fail-on-warning", action="store_true", help=say("make warnings fail"))
    add_argument(parser, "--fail-on-open", action="store_true", help=say("make unanswered review items fail"))
    add_argument(
        parser,
        "--fail-on-looser",
        action="store_true",
        help=say("fail if the rules are looser than the built-in ones with the --rules files"),
    )


def _date(text: str) -> date:
    try:
        return date.fromisoformat(text)
    except ValueError:
        raise ArgumentTypeError(spoken(say("{text} is not a date; write it as YYYY-MM-DD", text=repr(text)))) from None


def add_specifications(parser: ArgumentParser) -> None:
    """The arguments of a command that checks specifications."""
    add_argument(parser, "paths", nargs="+", metavar="PATH", help=say("specification files, or folders of them"))
    parser.epilog = spoken(STATUSES)
    add_evaluation_options(parser)


# The parser. Only the command that was asked for is given its arguments, so only its module loads.

if TYPE_CHECKING:
    from argparse import _SubParsersAction

    Subparsers = _SubParsersAction[ArgumentParser]


class CoreCommand(NamedTuple):
    """`cli/MODULE.py` has `run_NAME` and, unless it is below, `add_NAME_arguments`."""

    module: str
    about: Text


CORE = {
    "check": CoreCommand("check", say("give the verdict on specifications")),
    "report": CoreCommand("commands", say("write the calculation report")),
    "checklist": CoreCommand("commands", say("write the design-review checklist")),
    "package": CoreCommand("commands", say("write a submission package")),
    "verify": CoreCommand("commands", say("check a package's hashes, and recompute its verdicts")),
    "diff": CoreCommand("commands", say("show what changed between two revisions")),
    "rules": CoreCommand("rules", say("list, explain and test the rules in force")),
    "init": CoreCommand("setup", say("write a commented starter specification")),
    "schema": CoreCommand("setup", say("print the JSON Schema of specifications, for an editor")),
    "plugins": CoreCommand("setup", say("list the plugins that are loaded")),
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
