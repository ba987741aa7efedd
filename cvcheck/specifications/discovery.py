"""Finding specifications, and naming the files that a run would overlook."""

import glob
import os
import re
import unicodedata
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from cvcheck.base import limits
from cvcheck.base.files import (
    JOINT_SHEETS,
    MAIN_SHEET,
    Files,
    Source,
    decode,
    has_workbook_name,
    is_lock_file,
    is_specification_workbook,
    read_bytes,
    sheet_names,
    sheets_named,
)
from cvcheck.base.language import Text, say, sentences
from cvcheck.base.problems import CellLocation, InputError, Location, Problem, UnreadableError, fault, nearest, quote
from cvcheck.parsing.numbers import fold, normalise
from cvcheck.specifications.projects import CONFIGURATION, Projects, parent_in_repository, repository_root
from cvcheck.tables.grids import read_grids
from cvcheck.tables.header import text_of_cell

# Finding the specifications that files, folders and patterns stand for.

_KEY = r"""["']?(?:cvcheck|joints)["']?[ \t\u3000]*[:：]"""
_FIRST_INDENT = r"^([ \t\u3000\xa0]*)[^\s#%-]"


class Discovery:
    """The specifications that some files and folders stand for, each once, in a fixed order."""

    def __init__(self, paths: Iterable[str | os.PathLike[str]], files: Files, projects: Projects) -> None:
        self._files, self._projects = files, projects
        self._seen: set[str] = set()
        self.sources: list[Source] = []
        self.problems: list[Problem] = []
        self.passed_over = 0
        self.folders: list[str] = []
        """Those that were searched, where they really are."""
        for path in (match for named in paths for match in self._expanded(os.fspath(named))):
            full = os.path.abspath(path)
            if os.path.isdir(full) and path:
                self._walk(full)
            elif not is_lock_file(full) and self._is_new(os.path.realpath(full)):
                self._add(full, projects.source(full))

    def _expanded(self, path: str) -> list[str]:
        """What a pattern matches: the shells of Windows leave that to the program. Brackets are taken as they are."""
        if os.path.lexists(path) or not ("*" in path or "?" in path):
            return [path]
        matches = sorted(glob.glob(path.replace("[", "[[]"), recursive=True))
        if not matches:
            self._complain(os.path.abspath(path), fault("file.no-match", pattern=quote(path)))
        return matches

    def _is_new(self, real: str) -> bool:
        new = real not in self._seen
        self._seen.add(real)
        return new

    def _walk(self, top: str) -> None:
        root = self._projects.of(top).root or top
        pending = [top]
        while pending:
            folder = pending.pop()
            if not self._is_new(real := os.path.realpath(folder)):
                continue
            try:
                entries = sorted(os.scandir(folder), key=lambda entry: entry.name)
            except OSError as error:
                self._complain(folder, fault("folder.unreadable", reason=error.strerror))
                continue
            self.folders.append(real)
            folders = []
            for entry in entries:
                is_folder = os.path.isdir(entry.path) if entry.is_symlink() else entry.is_dir()
                if entry.name == ".git" or not (is_folder or _may_be_specification(entry)):
                    continue
                if entry.is_symlink() and not self._files.permits(entry.path, top, root):
                    self._complain(entry.path, fault("folder.link-outside"))
                elif is_folder:
                    folders.append(entry.path)
                else:
                    target = os.path.realpath(entry.path) if entry.is_symlink() else os.path.join(real, entry.name)
                    self._consider(entry.path, target)
            pending.extend(reversed(folders))

    def _consider(self, path: str, real: str) -> None:
        if real in self._seen:
            return
        source = self._projects.source(path)
        try:
            wanted = has_workbook_name(path) or is_specification(read_bytes(source, limits.YAML_BYTES))
        except InputError:
            wanted = True  # it might be one; reading it again will say what is wrong
        if wanted:
            self._seen.add(real)
            self._add(path, source)
        else:
            self.passed_over += 1

    def _add(self, path: str, source: Source) -> None:
        if path != source.path and self._changes_rules(path, source.path):
            self._complain(path, fault("folder.link-other-rules"))
        self.sources.append(source)

    def _changes_rules(self, link: str, target: str) -> bool:
        """Whether the link is in a configured project, and its target is not in that one."""
        apparent = self._projects.of(os.path.dirname(link)).configuration
        real = self._projects.of(os.path.dirname(target)).configuration
        if apparent is None:
            return False
        return real is None or os.path.realpath(apparent) != os.path.realpath(real)

    def _complain(self, path: str, fault: Text, remedy: Text = "") -> None:
        self.problems.append(Problem(Location(self._files.name(path)), fault, remedy))


def _may_be_specification(entry: os.DirEntry[str]) -> bool:
    """Any YAML file may be. A workbook is one or not by the names of its sheets."""
    if has_workbook_name(entry.name):
        return not is_lock_file(entry.name) and is_specification_workbook(entry.path)
    return entry.name.lower().endswith((".yaml", ".yml"))


def rough_text(data: bytes) -> str:
    """A file's text, good enough to look for keys in, whatever its encoding."""
    try:
        text = decode(data)
    except UnreadableError:
        text = data.replace(b"\0", b"").decode("ascii", "ignore")
    text = re.sub("[\r\x85\u2028\u2029]", "\n", text)
    return re.sub("[！-～]+", lambda wide: normalise(wide[0]), text)


def is_specification(data: bytes) -> bool:
    """Whether the file has a top-level `cvcheck:` or `joints:`, whether or not it parses."""
    if data.startswith(b"cvcheck:"):
        return True
    text = rough_text(data)
    first = re.search(_FIRST_INDENT, text, re.MULTILINE)
    indent = re.escape(first[1]) if first else ""
    if re.search(rf"^(?:{indent})?{_KEY}", text, re.MULTILINE | re.IGNORECASE):
        return True
    # A whole document in braces, as JSON has it.
    in_braces = re.search(r"^(?:--- +)?\{", text, re.MULTILINE) or (first and first[0].endswith("{"))
    return bool(in_braces and re.search(_KEY, text))


# Project files and specifications that a run would miss because of their names.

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
        return Problem(here, fault("specification.misnamed", file=entry.name))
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
        return Problem(here, fault("project.misnamed", file=entry.name), rename)
    if entry.name.lower() == os.path.basename(in_force) and os.path.basename(in_force) not in _names_beside(entry):
        return Problem(here, fault("project.name-case", file=entry.name), rename)
    return Problem(here, fault("project.two-files", file=entry.name, other=os.path.basename(in_force)))


def _names_beside(entry: os.DirEntry[str]) -> list[str]:
    return os.listdir(os.path.dirname(entry.path))


# Workbooks in a searched folder that are not checked, but may have been meant to be.


def missed_workbook(entry: os.DirEntry[str], files: Files) -> Problem | None:
    """A warning if the workbook cannot be opened, or has joints and a main sheet under another name."""
    # A link is not followed, since it may lead outside the project.
    if is_lock_file(entry.name) or entry.path in files.used or not entry.is_file(follow_symlinks=False):
        return None
    name = files.name(entry.path)
    try:
        with open(entry.path, "rb") as stream:
            sheets = sheet_names(stream)
    except (OSError, UnreadableError) as error:
        cause = fault("workbook.unopened", file=entry.name)
        remedy = say("If it is a specification, save it as .xlsx with no password. If not, move it out of the folder.")
        return Problem(Location(name), cause, sentences(getattr(error, "fault", ""), remedy))
    if sheets_named(sheets, MAIN_SHEET) or not sheets_named(sheets, *JOINT_SHEETS):
        return None
    meant = _by_name(sheets) or _by_content(entry.path)
    if meant is None:
        return None
    cause = fault("workbook.misnamed-sheet", file=entry.name, sheet=quote(meant))
    return Problem(CellLocation(name, sheet=meant), cause)


def _by_name(sheets: list[str]) -> str | None:
    """'cvcheck (2)' or 'cvchek', but not an office's 'Checks'."""
    starting_alike = [sheet for sheet in sheets if fold(sheet).startswith(("cv", "vc"))]
    return next((sheet for sheet in sheets if MAIN_SHEET in fold(sheet)), None) or nearest(MAIN_SHEET, starting_alike)


def _by_content(path: str) -> str | None:
    """The sheet that starts as the main sheet does."""
    unrecorded = Files()
    try:
        grids = read_grids(unrecorded, unrecorded.source(path))
    except InputError:
        return None
    for grid in grids:
        for row in grid.rows():
            if (fold(text_of_cell(row.cell(0))), fold(text_of_cell(row.cell(1)))) == (MAIN_SHEET, "1"):
                return grid.name
    return None


# A git repository inside another, such as a submodule, ends the search for a project file. That must not be silent.


class CutOff(NamedTuple):
    """`configuration` is the enclosing repository's project file, which is not applied."""

    configuration: str
    warning: Problem


def project_cut_off(folder: str, files: Files, projects: Projects) -> CutOff | None:
    """The project file that would apply to a folder, were it not for the top of its own repository."""
    top = repository_root(folder)
    outer = _enclosing_configuration(top, projects) if top else None
    if top is None or outer is None or _says_inherit(folder, projects):
        return None
    cause = fault("project.nested-repository", folder=os.path.basename(top), file=files.name(outer))
    return CutOff(outer, Problem(Location(files.name(outer)), cause))


def _enclosing_configuration(top: str, projects: Projects) -> str | None:
    """The nearest project file above a repository, within the repositories that hold it."""
    parent = os.path.dirname(top)
    enclosing = repository_root(parent) if parent != top else None
    if enclosing is None:
        return None
    return projects.of(parent).configuration or _enclosing_configuration(enclosing, projects)


def _says_inherit(folder: str, projects: Projects) -> bool:
    """Whether the outermost project file in force has spoken. A vain 'inherit: true' has a warning of its own."""
    configuration = projects.of(folder).configuration
    while configuration is not None:
        inherits, outer = projects.says(configuration, "inherit"), projects.above(configuration).configuration
        if not inherits or outer is None:
            return inherits is not None
        configuration = outer
    return False
