"""What the commands share."""

import datetime
import os
import sys
from argparse import Namespace
from collections.abc import Iterable, Sequence
from contextlib import redirect_stdout, suppress
from typing import Any

from cvcheck.api import Workspace, check
from cvcheck.base.output import emit, replace_file, terminal_language
from cvcheck.base.problems import InputError, Problem, fault
from cvcheck.cli.languages import follow_projects, follow_specifications, machine_language
from cvcheck.model.runs import Result
from cvcheck.rendering import print_json as print_json
from cvcheck.rendering import print_lines as print_lines
from cvcheck.rendering.text import problem_lines


def check_arguments(options: Namespace) -> dict[str, Any]:
    """The keyword arguments of `check`."""
    return {
        "rules": options.rules,
        "plugins": options.plugin,
        "allow_paths": options.allow_path,
        "date": options.date or datetime.date.today(),
        "waivers": not options.no_waivers,
        "fail_on_warning": options.fail_on_warning,
        "fail_on_open": options.fail_on_open,
        "fail_on_looser": options.fail_on_looser,
    }


def workspace(options: Namespace) -> Workspace:
    return Workspace(rules=options.rules, plugins=options.plugin, allow_paths=options.allow_path)


def check_paths(options: Namespace, *, verdict_only: bool = False) -> Result:
    """Check the paths. What a plugin prints goes to standard error, where it cannot spoil the output."""
    follow_projects(options)
    with redirect_stdout(sys.stderr):
        result = check(options.paths, **check_arguments(options), verdict_only=verdict_only)
    follow_specifications((each.language for each in result.specifications), options)
    return result


def write_output(path: str, content: Iterable[str], inputs: Iterable[str] = ()) -> None:
    """Write a result to a file, unless that is one of the kinds that people write by hand."""
    if path.lower().endswith((".yaml", ".yml", ".py")) and os.path.exists(path):
        raise InputError.at(None, fault("output.looks-like-input", path=path))
    replace_file(path, content, inputs)


def use_colour(options: Namespace) -> bool:
    if (choice := getattr(options, "color", "auto")) != "auto":
        return choice == "always"
    # The old Windows console prints escapes as they are; Windows Terminal sets WT_SESSION.
    capable = os.environ.get("TERM") != "dumb" and (os.name != "nt" or "WT_SESSION" in os.environ)
    return capable and not os.environ.get("NO_COLOR") and sys.stdout is not None and sys.stdout.isatty()


def report_problems(problems: Sequence[Problem], options: Namespace) -> None:
    with suppress(InputError):  # there is nowhere left to say that the output is broken
        if options.format == "json":
            from cvcheck.rendering.json import problem_data

            print_json(verdict="error", problems=problem_data(problems, machine_language(options)))
        else:
            emit("\n".join(problem_lines(problems, language=terminal_language())) + "\n", sys.stderr)
