"""What the commands share as they run: the rules in force, the language of each output, and where it goes.

`--lang` decides the language of everything. Without it the terminal follows the project and then the system, a
document follows the project, and a format for programs is English.
"""

import os
import sys
from argparse import Namespace
from collections.abc import Iterable, Sequence
from contextlib import suppress

from cvcheck.api import Workspace
from cvcheck.base.files import Files
from cvcheck.base.output import emit, replace_file, terminal_language
from cvcheck.base.problems import InputError, Problem, fault
from cvcheck.model.runs import Result
from cvcheck.rendering import FOR_PEOPLE
from cvcheck.rendering.text import problem_lines
from cvcheck.specifications.projects import Projects, read_settings


def workspace(options: Namespace) -> Workspace:
    return Workspace(rules=options.rules, plugins=options.plugin, allow_paths=options.allow_path)


def project_language(paths: Iterable[str]) -> str | None:
    """What the project files of these files or folders ask for. A fault in one is left for the command to report."""
    projects, asked = Projects(Files()), []
    for folder in {path if os.path.isdir(path) else os.path.dirname(path) for path in map(os.path.abspath, paths)}:
        with suppress(InputError):
            asked.append(read_settings(projects, projects.of(folder).configuration).language)
    return agreed_language(asked)


def agreed_language(asked: Iterable[str | None]) -> str | None:
    languages = set(filter(None, asked))
    return languages.pop() if len(languages) == 1 else None


def machine_language(options: Namespace) -> str:
    """The language of the human texts in a format for programs."""
    return getattr(options, "lang", None) or "en"


def output_language(format: str, options: Namespace, result: Result, *, to_file: bool) -> str:
    if format not in FOR_PEOPLE:
        return machine_language(options)
    return terminal_language() if format == "text" and not to_file else options.lang or result.language


def write_output(path: str, content: Iterable[str], inputs: Iterable[str] = ()) -> None:
    """Write a result to a file, unless that is of a kind that is only ever an input."""
    if path.lower().endswith((".yaml", ".yml", ".py", ".csv", ".tsv")) and os.path.exists(path):
        raise InputError.at(None, fault("output.looks-like-input", path=path))
    replace_file(path, content, inputs)


def inputs_at_risk(output: str, paths: Sequence[str], *results: Result) -> list[str]:
    """The files that an output must not replace. After an input error, some that are named were never opened."""
    inputs = [*paths, *(file.path for result in results for file in result.files)]
    if os.path.isfile(output) and any(result.problems for result in results):
        from cvcheck.specifications.mentions import is_mentioned

        inputs += [output] * is_mentioned(output, inputs)
    return inputs


def report_problems(problems: Sequence[Problem], options: Namespace) -> None:
    with suppress(InputError):  # there is nowhere left to say that the output is broken
        if options.format == "json":
            from cvcheck.rendering.json import print_json, problem_data

            print_json(verdict="error", problems=problem_data(problems, machine_language(options)))
        else:
            emit("\n".join(problem_lines(problems, language=terminal_language())) + "\n", sys.stderr)
