"""`cvcheck check`."""

import os
import sys
from argparse import Namespace

from cvcheck.base.problems import InputError
from cvcheck.base.writing import emit
from cvcheck.cli.common import check_paths, use_colour, write_output
from cvcheck.model.runs import Result
from cvcheck.rendering.formats import pieces, text


def run_check(options: Namespace) -> int:
    outputs = [*options.also, *([(options.format, options.output)] if options.output else [])]
    if len({os.path.realpath(path) for _, path in outputs}) < len(outputs):
        raise InputError.at(None, "Two outputs go to the same file.", "Give each its own.")
    result = check_paths(options)
    for format, path in outputs:
        try:
            write_output(path, pieces(result, format), [*options.paths, *(file.path for file in result.files)])
        except InputError as error:
            result = result._replace(problems=(*result.problems, *error.problems))
    print_result(result, "text" if options.output else options.format, options)
    return result.exit_status


def print_result(result: Result, format: str, options: Namespace) -> None:
    if format == "text":
        verbose, quiet = getattr(options, "verbose", False), getattr(options, "quiet", False)
        emit(text.render(result, colour=use_colour(options), verbose=verbose, quiet=quiet), sys.stdout)
    else:
        emit(pieces(result, format), sys.stdout, for_machines=True)
