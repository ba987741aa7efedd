"""The command line: a thin layer over the API."""

import gc
import os
from collections.abc import Sequence
from importlib import import_module

from cvcheck.base import progress
from cvcheck.base.problems import InputError, Problem
from cvcheck.cli.arguments import build_parser


def main(arguments: Sequence[str] | None = None) -> int:
    """Run a command, and return its exit status: 0 passes, 1 fails, 2 has no verdict."""
    options = build_parser().parse_args(arguments)
    progress.enable()
    # A run builds many small records that last to its end, so frequent collecting would only cost time.
    thresholds = gc.get_threshold()
    gc.set_threshold(0 if options.command == "check" else 100_000)
    try:
        module, function = options.run
        status: int = getattr(import_module(f"cvcheck.cli.{module}"), function)(options)
        return status
    except InputError as error:
        problems = error.problems
    except KeyboardInterrupt:
        return 130
    except Exception as error:  # Python's own status for a crash is 1, which would read as a verdict
        if os.environ.get("CVCHECK_DEBUG"):
            raise
        remedy = "Please report it, with the output of the same command under CVCHECK_DEBUG=1."
        problems = (Problem(None, f"cvcheck has an internal fault: {type(error).__name__}: {error}.", remedy),)
    finally:
        gc.freeze()  # nor is there any need to sweep them at exit
        gc.set_threshold(*thresholds)
    from cvcheck.cli.common import report_problems

    report_problems(problems, options)
    return 2
