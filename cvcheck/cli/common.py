"""What the commands share."""

import datetime
import os
import sys
from argparse import Namespace
from collections.abc import Iterable, Sequence
from contextlib import redirect_stdout, suppress
from itertools import pairwise, takewhile
from typing import Any

from cvcheck.api import Workspace, check
from cvcheck.base.language import LANGUAGES, coded, say
from cvcheck.base.output import emit, replace_file, speak, system_language, terminal_language
from cvcheck.base.problems import InputError, Problem
from cvcheck.model.runs import Result
from cvcheck.rendering import print_json as print_json
from cvcheck.rendering import print_lines as print_lines
from cvcheck.rendering.text import problem_lines

# Which language each kind of output is in.
#
# `--lang` decides for all. Without it the terminal follows the project and then the system, a document follows the
# project, and a format for programs is English.

FLAG = "--lang"


def flagged_language(words: Sequence[str]) -> str | None:
    """The last `--lang`. It is needed before the parser is built, whose help is in that language."""
    options = takewhile(lambda word: word != "--", words)
    parts = [part for word in options for part in (word.split("=", 1) if word.startswith(f"{FLAG}=") else [word])]
    named = [value for flag, value in pairwise(parts) if flag == FLAG and value in LANGUAGES]
    return named[-1] if named else None


def command_name(words: Sequence[str]) -> str:
    """The first word after any `--lang`."""
    rest = iter(words)
    for word in rest:
        if word == FLAG:
            next(rest, None)
        elif not word.startswith(f"{FLAG}="):
            return word
    return ""


def project_language(paths: Iterable[str]) -> str | None:
    """What the project files of these files or folders ask for. A fault in one is left for the command to report."""
    from cvcheck.base.files import Files
    from cvcheck.specifications.projects import Projects, read_settings

    projects, asked = Projects(Files()), []
    for folder in {path if os.path.isdir(path) else os.path.dirname(path) for path in map(os.path.abspath, paths)}:
        with suppress(InputError):
            asked.append(read_settings(projects, projects.of(folder).configuration).language)
    return _agreed(asked)


def follow_projects(options: Namespace) -> None:
    """Speak the language of the project that is to be checked, which need not be the current folder's."""
    if not options.lang:
        speak(project_language(options.paths) or system_language())


def follow_specifications(asked: Iterable[str | None], options: Namespace) -> None:
    """Speak the language of what was checked. A folder may have held projects of its own."""
    if not options.lang:
        speak(_agreed(asked) or terminal_language())


def _agreed(asked: Iterable[str | None]) -> str | None:
    languages = set(filter(None, asked))
    return languages.pop() if len(languages) == 1 else None


def machine_language(options: Namespace) -> str:
    """The language of the human texts in a format for programs."""
    return getattr(options, "lang", None) or "en"


# What the commands share.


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
        fault = coded("output.looks-like-input", "{path} looks like an input, and will not be overwritten.", path=path)
        raise InputError.at(None, fault, say("Choose another output file."))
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
