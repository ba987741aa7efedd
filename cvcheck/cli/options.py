"""The options that several commands share."""

from argparse import SUPPRESS, ArgumentParser, ArgumentTypeError
from datetime import date

from cvcheck.base.language import LANGUAGES, say
from cvcheck.base.output import spoken
from cvcheck.rendering import add_argument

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
