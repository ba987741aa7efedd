"""The parser of the command line, in the terminal's language, and the options that several commands share."""

import argparse
import re
from argparse import SUPPRESS, ArgumentError, ArgumentParser, ArgumentTypeError, Namespace
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from datetime import date
from importlib import import_module
from itertools import pairwise, takewhile
from typing import TYPE_CHECKING, TextIO, cast

from cvcheck.base.display import width_of
from cvcheck.base.language import LANGUAGES, Text, say
from cvcheck.base.output import add_argument, emit, spoken
from cvcheck.version import __version__

if TYPE_CHECKING:
    from argparse import _SubParsersAction

    from cvcheck.model.extension import Command

CORE = {
    **dict.fromkeys(["check", "report", "checklist", "package", "verify", "diff"], "cvcheck.cli.commands"),
    "open": "cvcheck.cli.live",
    "rules": "cvcheck.cli.rules",
    **dict.fromkeys(["init", "schema", "plugins"], "cvcheck.cli.setup"),
}
"""The module whose `COMMANDS` have each command of the core. It loads only when that command is wanted."""
NEWER = ("open",)
"""The commands of the core that are newer than plugins' commands. A plugin that has such a name keeps it."""

STATUSES = say("Exit status: 0 every joint passes, 1 a joint fails, 2 something prevents a verdict.")
_ARGPARSE_PHRASES = (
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
_BY_ENGLISH = {phrase.english: phrase for phrase in _ARGPARSE_PHRASES}
# A line may break after a Latin word or a Japanese character, but not before closing punctuation.
_UNBROKEN = r"(?:[!-~]+|.)[、。）」]* *"


def core_commands(names: Iterable[str]) -> list["Command"]:
    return [next(each for each in import_module(CORE[name]).COMMANDS if each.name == name) for name in names]


def build_parser(commands: Iterable["Command"], chosen: str) -> ArgumentParser:
    """A parser that lists the commands. Only the one that was asked for is given its arguments."""
    epilog = say("Start with 'cvcheck init', then 'cvcheck check joints.yaml'. {statuses}", statuses=STATUSES)
    about = say("Check bonded and welded joints against design rules, and write the calculation report.")
    parser: ArgumentParser = _Parser(prog="cvcheck", description=spoken(about), epilog=spoken(epilog))
    about_version = say("show program's version number and exit")
    add_argument(parser, "--version", action="version", version=f"cvcheck {__version__}", help=about_version)
    add_language_option(parser)
    parser.set_defaults(lang=None)
    subparsers = parser.add_subparsers(dest="command", metavar="COMMAND", required=True)
    for command in commands:
        subparser = add_command(subparsers, command.name, command.about)
        if command.name == chosen:
            command.add_arguments(subparser)
            add_language_option(subparser)
            subparser.set_defaults(run=command.run)
    return parser


def add_command(commands: "_SubParsersAction[ArgumentParser]", name: str, about: Text) -> ArgumentParser:
    line = spoken(about)
    sentence = spoken(say("{sentence}.", sentence=line[:1].upper() + line[1:]))
    return commands.add_parser(name, help=line.replace("%", "%%"), description=sentence, allow_abbrev=False)


# What must be known of a command line before its parser can be built.


def flagged_language(words: Sequence[str]) -> str | None:
    """The last `--lang`. It is needed before the parser is built, whose help is in that language."""
    options = takewhile(lambda word: word != "--", words)
    parts = [part for word in options for part in (word.split("=", 1) if word.startswith("--lang=") else [word])]
    named = [value for flag, value in pairwise(parts) if flag == "--lang" and value in LANGUAGES]
    return named[-1] if named else None


def command_name(words: Sequence[str]) -> str:
    """The first word after any `--lang`."""
    rest = iter(words)
    for word in rest:
        if word == "--lang":
            next(rest, None)
        elif not word.startswith("--lang="):
            return word
    return ""


def early_options(words: Sequence[str]) -> Namespace:
    """`--plugin` and `--format`, which are needed before the command is known."""
    parser = ArgumentParser(add_help=False, allow_abbrev=False, exit_on_error=False)
    add_plugin_option(parser)
    parser.add_argument("--format")
    options = Namespace(plugin=[], format="text")
    with suppress(ArgumentError):  # the command's own parser reports it
        parser.parse_known_args(words, options)
    return options


# The options that several commands share.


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


# argparse's own words, and its layout of help, in the terminal's language.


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
        for piece in re.findall(_UNBROKEN, " ".join(text.split())):
            if lines[-1] and width_of(lines[-1] + piece.rstrip()) > width:
                lines.append("")
            lines[-1] += piece
        return [line.rstrip() for line in lines]

    def _fill_text(self, text: str, width: int, indent: str) -> str:
        return "\n".join(indent + line for line in self._split_lines(text, width - len(indent)))


class _Parser(argparse.ArgumentParser):
    """A parser whose help is legible on any console. Its commands' parsers are of this class too."""

    def _get_formatter(self) -> argparse.HelpFormatter:
        if self.formatter_class is argparse.HelpFormatter:
            self.formatter_class = _Formatter
        return super()._get_formatter()

    def _print_message(self, message: str, file: object = None) -> None:
        emit(message, cast(TextIO | None, file))
