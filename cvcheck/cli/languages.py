"""Which language each kind of output is in.

`--lang` decides for all. Without it the terminal follows the project and then the system, a document follows the
project, and a format for programs is English.
"""

import os
from argparse import Namespace
from collections.abc import Iterable, Sequence
from contextlib import suppress
from itertools import pairwise, takewhile

from cvcheck.base.language import LANGUAGES
from cvcheck.base.output import speak, system_language, terminal_language
from cvcheck.base.problems import InputError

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
