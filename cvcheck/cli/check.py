"""`cvcheck check`."""

import os
import sys
from argparse import ArgumentParser, ArgumentTypeError, Namespace
from collections.abc import Iterable

from cvcheck.base.language import say
from cvcheck.base.output import emit, spoken, terminal_language
from cvcheck.base.problems import InputError, fault
from cvcheck.cli.common import check_paths, use_colour, write_output
from cvcheck.cli.languages import machine_language
from cvcheck.cli.parser import add_format_option, add_specifications
from cvcheck.model.runs import Result
from cvcheck.rendering import FOR_PEOPLE, FORMATS, add_argument, pieces
from cvcheck.rendering.text import render


def add_check_arguments(parser: ArgumentParser) -> None:
    add_format_option(parser, FORMATS)
    add_argument(parser, "-o", "--output", metavar="FILE", help=say("write to a file, and print the text result"))
    add_argument(
        parser,
        "--also",
        action="append",
        default=[],
        type=_extra_output,
        metavar="FORMAT=FILE",
        help=say("write another format too"),
    )
    add_argument(parser, "-v", "--verbose", action="store_true", help=say("list the checks that pass too"))
    add_argument(parser, "-q", "--quiet", action="store_true", help=say("leave out warnings and notes"))
    add_argument(
        parser, "--color", choices=("auto", "always", "never"), default="auto", help=say("default: on a terminal")
    )
    add_specifications(parser)


def _extra_output(text: str) -> tuple[str, str]:
    format, _, path = text.partition("=")
    if format not in FORMATS or not path:
        raise ArgumentTypeError(spoken(say("write FORMAT=FILE, with one of {formats}", formats=", ".join(FORMATS))))
    return format, path


def run_check(options: Namespace) -> int:
    outputs = [*options.also, *([(options.format, options.output)] if options.output else [])]
    if len({os.path.realpath(path) for _, path in outputs}) < len(outputs):
        raise InputError.at(None, fault("output.same-file"))
    result = check_paths(options, verdict_only=True)
    for format, path in outputs:
        try:
            write_output(
                path, _rendered(result, format, options), [*options.paths, *(file.path for file in result.files)]
            )
        except InputError as error:
            result = result._replace(problems=(*result.problems, *error.problems))
    print_result(result, "text" if options.output else options.format, options)
    return result.exit_status


def _rendered(result: Result, format: str, options: Namespace) -> Iterable[str]:
    language = (options.lang or result.language) if format in FOR_PEOPLE else machine_language(options)
    return pieces(result, format, language=language)


def print_result(result: Result, format: str, options: Namespace) -> None:
    if format == "text":
        verbose, quiet = getattr(options, "verbose", False), getattr(options, "quiet", False)
        emit(
            render(result, colour=use_colour(options), verbose=verbose, quiet=quiet, language=terminal_language()),
            sys.stdout,
        )
    else:
        emit(_rendered(result, format, options), sys.stdout, for_machines=True)
