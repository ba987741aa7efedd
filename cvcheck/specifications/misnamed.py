"""Project files and specifications that a run would miss because of their names."""

import os
import re
import unicodedata
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from cvcheck.base.files import Files, has_workbook_name
from cvcheck.base.language import coded, say
from cvcheck.base.problems import Location, Problem
from cvcheck.specifications.discovery import is_specification, rough_text
from cvcheck.specifications.projects import CONFIGURATION, Projects, parent_in_repository

CODES = (
    "project.misnamed",
    "project.name-case",
    "project.two-files",
    "specification.misnamed",
    "workbook.unopened",
    "workbook.misnamed-sheet",
)
_HEAD_BYTES = 16_384
_MANY_ENTRIES = 100
"""In a larger folder that was not asked for, only the files whose names hint at a project file are opened."""
_HINT_OF_PROJECT = re.compile("cvcheck|project|config|ｃｖ|プロジェクト|設定", re.IGNORECASE)
_PROJECT_NAME = re.compile(r"[._]?cvcheck[-_. ]?projects?(\.ya?ml|\.txt)+")
_PROJECT_KEY = re.compile(r"""^(?:\{\s*)?["']?cvcheck_project["']?[ \t]*:""", re.MULTILINE | re.IGNORECASE)
# Backups and templates (.bak, .orig, .j2) are meant to be left out, so they are in none of these.
_YAML = re.compile(r"\.ya?ml$")
_NEARLY_YAML = re.compile(r"[.,_]ya?ml(\.txt|\.text|[. ]*)$|\.(yam|yal|ymal|yaml?l|yalm|yamel)$")
_TEXT = re.compile(r"\.(txt|text)$|^\.?cvcheck[-_. ]?project(\.json)?$")
_OPENS_AS_OURS = re.compile(r"(?:[ \t]*(?:#.*|---)?\n)*[{\s\"]*cvcheck(?:_project)?\"?[ \t]*:[ \t]*1\b")


class Misnamed(NamedTuple):
    folder: str
    warning: Problem


def find_misnamed(
    searched: Iterable[str], with_specifications: Iterable[str], files: Files, projects: Projects
) -> Iterator[Misnamed]:
    """Both kinds in the `searched` folders; project files also beside and above the specifications."""
    is_searched = dict.fromkeys(searched, True)
    for start in dict.fromkeys(with_specifications):
        for folder in _upward(start, projects):
            is_searched.setdefault(folder, False)
    for folder, specifications_too in is_searched.items():
        try:
            entries = list(os.scandir(folder))
        except OSError:  # a folder above need not be ours to list
            continue
        if not specifications_too and len(entries) > _MANY_ENTRIES:
            entries = [entry for entry in entries if _HINT_OF_PROJECT.search(entry.name)]
        for entry in sorted(entries, key=lambda entry: entry.name):
            if has_workbook_name(entry.name):
                warning = _judge_workbook(entry, files) if specifications_too else None
            else:
                warning = _judge(entry, files, projects, specifications_too=specifications_too)
            if warning:
                yield Misnamed(folder, warning)


def _upward(start: str, projects: Projects) -> Iterator[str]:
    """The folders in which a project file would bear on this one."""
    folder: str | None = start
    while folder:
        yield folder
        file = projects.of(folder).configuration
        if file and os.path.dirname(file) == folder and projects.says(file, "inherit") is False:
            return
        folder = parent_in_repository(folder)


def _judge_workbook(entry: os.DirEntry[str], files: Files) -> Problem | None:
    from cvcheck.specifications.missed_workbooks import missed_workbook  # it loads the table readers

    return missed_workbook(entry, files)


def _judge(entry: os.DirEntry[str], files: Files, projects: Projects, *, specifications_too: bool) -> Problem | None:
    name = unicodedata.normalize("NFKC", entry.name).casefold()
    is_yaml, is_nearly_yaml = bool(_YAML.search(name)), bool(_NEARLY_YAML.search(name))
    if entry.path in files.used or not (is_nearly_yaml or _TEXT.search(name)) or not os.path.isfile(entry.path):
        return None
    in_force = projects.of(os.path.dirname(entry.path)).configuration
    if entry.path == in_force:
        return None
    head = _head(entry)
    text = rough_text(head)
    # Notes in a text file may quote a specification, so such a file must open as one.
    may_be_ours = is_nearly_yaml or bool(_OPENS_AS_OURS.match(text))
    here = Location(files.name(entry.path))
    if (is_nearly_yaml and _PROJECT_NAME.fullmatch(name)) or (may_be_ours and _PROJECT_KEY.search(text)):
        return _about_project_file(entry, in_force, here)
    is_found_anyway = is_yaml and entry.name.lower().endswith((".yaml", ".yml"))
    if specifications_too and may_be_ours and not is_found_anyway and is_specification(head):
        fault = coded(
            "specification.misnamed",
            "{file} looks like a specification, but is not checked because of its name.",
            file=entry.name,
        )
        return Problem(here, fault, say("End its name with .yaml, or move it out of the folder."))
    return None


def _head(entry: os.DirEntry[str]) -> bytes:
    """The start of a file. A link is not followed, since it may lead outside the project."""
    if entry.is_symlink():
        return b""
    try:
        with open(entry.path, "rb") as stream:
            return stream.read(_HEAD_BYTES)
    except OSError:
        return b""


def _about_project_file(entry: os.DirEntry[str], in_force: str | None, here: Location) -> Problem:
    rename = say("Rename it to {name}.", name=CONFIGURATION)
    if in_force is None or os.path.dirname(in_force) != os.path.dirname(entry.path):
        fault = coded(
            "project.misnamed",
            "{file} looks like a project file, but is not in force under this name.",
            file=entry.name,
        )
        return Problem(here, fault, rename)
    if entry.name.lower() == os.path.basename(in_force) and os.path.basename(in_force) not in _names_beside(entry):
        fault = coded(
            "project.name-case",
            "{file} is in force here, but not where letter case counts, as on Linux.",
            file=entry.name,
        )
        return Problem(here, fault, rename)
    fault = coded(
        "project.two-files",
        "{file} looks like a project file, but only {other} beside it is in force.",
        file=entry.name,
        other=os.path.basename(in_force),
    )
    return Problem(here, fault, say("Merge the two, or move this one out of the project."))


def _names_beside(entry: os.DirEntry[str]) -> list[str]:
    return os.listdir(os.path.dirname(entry.path))
