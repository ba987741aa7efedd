"""The command line: a thin layer over the API."""

import gc
import os
import signal
import sys
from argparse import Namespace
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager, suppress

from cvcheck.base.output import show_progress, speak, speaking, system_language, terminal_language
from cvcheck.base.problems import InputError, Problem, fault
from cvcheck.cli.parser import (
    CORE,
    NEWER,
    argparse_translated,
    build_parser,
    command_name,
    core_commands,
    early_options,
    flagged_language,
)


def main(arguments: Sequence[str] | None = None) -> int:
    """Run a command, and return its exit status: 0 passes, 1 fails, 2 has no verdict."""
    words = list(sys.argv[1:] if arguments is None else arguments)
    with speaking(flagged_language(words) or system_language()), argparse_translated(), _ending_tidily():
        return _run(words, ends_process=arguments is None)


class _Terminated(KeyboardInterrupt):
    """SIGTERM, which CI services send when a job is cancelled."""


@contextmanager
def _ending_tidily() -> Iterator[None]:
    """Let SIGTERM unwind the command as Ctrl-C does, so that scratch files are removed."""

    def terminate(*_: object) -> None:
        raise _Terminated

    with ExitStack() as stack:
        with suppress(ValueError):  # only the main thread has signals
            stack.callback(signal.signal, signal.SIGTERM, signal.signal(signal.SIGTERM, terminate))
        yield


def _run(words: list[str], *, ends_process: bool) -> int:
    chosen, flagged = command_name(words), flagged_language(words)
    options = Namespace(format="text", lang=flagged)
    # A run builds many small records that last to its end, so frequent collecting would only cost time.
    thresholds = gc.get_threshold()
    gc.set_threshold(0 if chosen == "check" else 100_000)
    try:
        if chosen == "--version":  # it ends here, having loaded no command
            build_parser([], chosen).parse_args(words)
        from cvcheck.cli.common import project_language

        speak(flagged or project_language([os.getcwd()]) or terminal_language())
        if chosen in CORE and chosen not in NEWER:
            options = build_parser(core_commands([chosen]), chosen).parse_args(words)
        else:
            from cvcheck.cli.setup import parse_with_plugins

            options = early_options(words)
            options.lang = flagged
            options = parse_with_plugins(words, chosen, options.plugin)
        show_progress()
        status: int = options.run(options)
        return status
    except InputError as error:
        problems = error.problems
    except KeyboardInterrupt as interruption:
        return 143 if isinstance(interruption, _Terminated) else 130
    except OSError as error:  # most often from a library that keeps scratch files
        problems = (Problem(None, fault("cvcheck.system-refused", reason=str(error))),)
    except Exception as error:  # Python's own status for a crash is 1, which would read as a verdict
        if os.environ.get("CVCHECK_DEBUG"):
            raise
        problems = (Problem(None, fault("cvcheck.internal-fault", kind=type(error).__name__, error=str(error))),)
    finally:
        if ends_process:
            _leave_to_the_system(options)
        gc.freeze()  # nor is there any need to sweep them at exit
        gc.set_threshold(*thresholds)
    from cvcheck.cli.common import report_problems

    report_problems(problems, options)
    return 2


def _leave_to_the_system(options: Namespace) -> None:
    """Keep the options, and the result in them, from being freed piece by piece: that is 6 % of a large check.

    Only the collector frees what refers to itself, and it passes over what is frozen.
    """
    options.itself = options
