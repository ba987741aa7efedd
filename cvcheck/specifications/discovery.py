"""Finding specifications, and naming the files that a run would overlook.

One walk of the folders gives each entry a `Kind`. What it does not take as a specification, it keeps for
`find_misnamed`, which judges it after the check: a file that a specification has named is not overlooked.
"""

import glob
import os
import re
import unicodedata
from collections.abc import Container, Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from enum import Enum, auto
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
    read_bytes,
    sheet_names,
    sheets_named,
)
from cvcheck.base.language import Text, say, sentences
from cvcheck.base.problems import CellLocation, InputError, Location, Problem, UnreadableError, fault, nearest, quote
from cvcheck.parsing.numbers import fold, normalise
from cvcheck.specifications.projects import CONFIGURATION, Projects, parent_in_repository

MISNAMED_CODES = (
    "project.misnamed",
    "project.name-case",
    "project.two-files",
    "review.stray-rejection",
    "review.unread",
    "specification.misnamed",
    "workbook.misnamed-sheet",
)
"""The warnings that rest on a search of folders."""
_HEAD_BYTES = 16_384
_MANY_ENTRIES = 100
"""In a larger folder that was not asked for, only the files whose names hint at a project file are opened."""
_HINT_OF_PROJECT = re.compile("cvcheck|project|config|ｃｖ|プロジェクト|設定", re.IGNORECASE)
_PROJECT_NAME = re.compile(r"[._]?cvcheck[-_. ]?projects?(\.ya?ml|\.txt)+")
_PROJECT_KEY = re.compile(r"""^(?:\{\s*)?["']?cvcheck_project["']?[ \t]*:""", re.MULTILINE | re.IGNORECASE)
# Backups and templates (.bak, .orig, .j2) are meant to be left out, so they are in none of these.
_NEARLY_YAML = re.compile(r"[.,_]ya?ml(\.txt|\.text|[. ]*)$|\.(yam|yal|ymal|yaml?l|yalm|yamel)$")
_TEXT = re.compile(r"\.(txt|text)$|^\.?cvcheck[-_. ]?project(\.json)?$")
_OPENS_AS_OURS = re.compile(r"(?:[ \t]*(?:#.*|---)?\n)*[{\s\"]*cvcheck(?:_project)?\"?[ \t]*:[ \t]*1\b")
_KEY = r"""["']?(?:cvcheck|joints)["']?[ \t\u3000]*[:：]"""
_PROPERTIES = r"(?:[!&]\S+ +)*"
"""A key's tag and anchor."""
_EXPLICIT_KEY = rf"""^[ \t]*\? +{_PROPERTIES}["']?(?:cvcheck|joints)["']?[ \t]*$"""
"""As canonical YAML writes every key."""
_SUBMODULE_PATH = r"""(?m)^\s*path\s*=\s*"?(.+?)"?\s*$"""
_FIRST_INDENT = r"^([ \t\u3000\xa0]*)[^\s#%-]"


class Kind(Enum):
    """What an entry of a folder is, by its name and, for a workbook, the names of its sheets."""

    FOLDER = auto()
    YAML = auto()
    """Its keys decide whether it is a specification."""
    TEXT = auto()
    """It is never read under this name, but may be a specification or a project file."""
    SPECIFICATION_WORKBOOK = auto()
    OTHER_WORKBOOK = auto()
    UNREADABLE_WORKBOOK = auto()
    IRRELEVANT = auto()


class Listed(NamedTuple):
    """An entry of a folder. `sheets` are a workbook's, and `damage` is why they cannot be read."""

    path: str
    kind: Kind
    sheets: Sequence[str] = ()
    damage: Text = ""


class Misnamed(NamedTuple):
    folder: str
    warning: Problem


class Discovery:
    """The specifications that some files and folders stand for, each once, in a fixed order.

    The search of a folder passes over the absolute paths in `leave_out`.
    """

    def __init__(
        self, paths: Iterable[str | os.PathLike[str]], files: Files, projects: Projects, leave_out: Container[str] = ()
    ) -> None:
        self._files, self._projects, self._leave_out = files, projects, leave_out
        self._seen: set[str] = set()
        self.sources: list[Source] = []
        self.problems: list[Problem] = []
        self.unreadable: dict[str, Problem] = {}
        """What may hold joints but cannot be opened, by its path: a workbook, or a submodule that is not fetched."""
        self.passed_over = 0
        self.folders: dict[str, list[Listed]] = {}
        """Each that was searched, where it really is, with those of its files that may be overlooked."""
        for path in (match for named in paths for match in self._expanded(os.fspath(named))):
            full = os.path.abspath(path)
            if os.path.isdir(full) and path:
                self._walk(full)
            elif not is_lock_file(full) and self._is_new(real := os.path.realpath(full)):
                self._add(full, projects.source_at(real if os.path.isfile(full) else full))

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
            self.folders[real], inner = [], []
            if not entries and _is_submodule(real):
                name = self._files.name(folder)
                self.unreadable[real] = Problem(Location(name), fault("folder.not-fetched", folder=name))
            for entry in entries:
                if (path := os.path.join(real, entry.name)) in self._leave_out:
                    continue
                listed = _classify(entry, path)
                is_to_open = listed.kind in (Kind.FOLDER, Kind.YAML, Kind.SPECIFICATION_WORKBOOK)
                if is_to_open and entry.is_symlink() and not self._files.permits(entry.path, top, root):
                    self._complain(entry.path, fault("folder.link-outside"))
                elif listed.kind is Kind.FOLDER:
                    inner.append(entry.path)
                elif listed.kind is Kind.UNREADABLE_WORKBOOK:
                    self.unreadable[path] = _unopened(listed, self._files.name(entry.path))
                    continue
                elif is_to_open and self._take(entry, listed):
                    continue
                if listed.kind not in (Kind.FOLDER, Kind.IRRELEVANT):
                    self.folders[real].append(listed)
            pending.extend(reversed(inner))

    def _take(self, entry: os.DirEntry[str], listed: Listed) -> bool:
        """Add the file if it is a specification, and say whether it is."""
        real = os.path.realpath(entry.path) if entry.is_symlink() else listed.path
        if real in self._seen:
            return True
        is_file = os.path.isfile(entry.path) if entry.is_symlink() else entry.is_file()
        source = self._projects.source_at(real if is_file else entry.path)
        with suppress(InputError):  # then it might be one; reading it again will say what is wrong
            if listed.kind is Kind.YAML and not is_specification(read_bytes(source, limits.YAML_BYTES)):
                self.passed_over += 1
                return False
        self._seen.add(real)
        self._add(entry.path, source)
        return True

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

    def _complain(self, path: str, cause: Text) -> None:
        self.problems.append(Problem(Location(self._files.name(path)), cause))


def _classify(entry: os.DirEntry[str], path: str) -> Listed:
    """`path` is the entry's, from where its folder really is."""
    if entry.name == ".git" or is_lock_file(path):
        return Listed(path, Kind.IRRELEVANT)
    if os.path.isdir(path) if entry.is_symlink() else entry.is_dir():
        return Listed(path, Kind.FOLDER)
    if not has_workbook_name(path):
        return Listed(path, _kind_of_text(entry.name))
    if not os.path.isfile(path):  # such as a link to nothing
        return Listed(path, Kind.UNREADABLE_WORKBOOK)
    try:
        with open(path, "rb") as stream:
            sheets = sheet_names(stream)
    except (OSError, UnreadableError) as error:
        return Listed(path, Kind.UNREADABLE_WORKBOOK, damage=getattr(error, "fault", ""))
    return Listed(
        path, Kind.SPECIFICATION_WORKBOOK if sheets_named(sheets, MAIN_SHEET) else Kind.OTHER_WORKBOOK, sheets
    )


def _unopened(workbook: Listed, shown: str) -> Problem:
    cause = fault("workbook.unopened", file=os.path.basename(workbook.path))
    damage = Problem(None, workbook.damage)
    otherwise = say("If it is no specification, move it, or list it under 'skip_unreadable' in the project file.")
    return Problem(Location(shown), cause, sentences(damage.what, damage.advice, otherwise))


def _is_submodule(folder: str) -> bool:
    """Whether a .gitmodules above lists the folder."""
    above = parent_in_repository(folder)
    while above:
        listed = re.findall(_SUBMODULE_PATH, rough_text(_head(os.path.join(above, ".gitmodules"), limits.MEGABYTE)))
        if os.path.relpath(folder, above).replace(os.sep, "/") in listed:
            return True
        above = parent_in_repository(above)
    return False


def _kind_of_text(name: str) -> Kind:
    if name.lower().endswith((".yaml", ".yml")):
        return Kind.YAML
    plain = _plain(name)
    return Kind.TEXT if _NEARLY_YAML.search(plain) or _TEXT.search(plain) else Kind.IRRELEVANT


def _plain(name: str) -> str:
    return unicodedata.normalize("NFKC", name).casefold()


def is_specification(data: bytes) -> bool:
    """Whether the file has a top-level `cvcheck:` or `joints:`, whether or not it parses."""
    if data.startswith(b"cvcheck:") or b"\ncvcheck:" in data:  # the usual file need not be decoded
        return True
    text = rough_text(data)
    first = re.search(_FIRST_INDENT, text, re.MULTILINE)
    indent = re.escape(first[1]) if first else ""
    if re.search(rf"^(?:{indent})?{_PROPERTIES}{_KEY}|{_EXPLICIT_KEY}", text, re.MULTILINE | re.IGNORECASE):
        return True
    # A whole document in braces, as JSON has it.
    in_braces = re.search(r"^(?:--- +)?\{", text, re.MULTILINE) or (first and first[0].endswith("{"))
    return bool(in_braces and re.search(_KEY, text))


def rough_text(data: bytes) -> str:
    """A file's text, good enough to look for keys in, whatever its encoding."""
    try:
        text = decode(data)
    except UnreadableError:
        text = data.replace(b"\0", b"").decode("ascii", "ignore")
    text = re.sub("[\r\x85\u2028\u2029]", "\n", text)
    return re.sub("[！-～]+", lambda wide: normalise(wide[0]), text)


# Project files and specifications that a run would miss because of their names.


def find_misnamed(
    searched: Mapping[str, Sequence[Listed]], with_specifications: Iterable[str], files: Files, projects: Projects
) -> Iterator[Misnamed]:
    """Both kinds in a `Discovery`'s folders; project files also beside and above the specifications."""
    folders = dict(searched)
    for start in with_specifications:
        for folder in _upward(start, projects):
            if folder not in folders:
                folders[folder] = _text_files(folder)
    for folder, entries in folders.items():
        for listed in entries:
            if listed.path in files.used:
                continue
            if listed.kind in (Kind.YAML, Kind.TEXT):
                warning = _judge_text(listed, files, projects, specifications_too=folder in searched)
            else:
                warning = _judge_workbook(listed, files)
            if warning:
                yield Misnamed(folder, warning)


def unused_workbooks(searched: Mapping[str, Sequence[Listed]], files: Files) -> Iterator[Listed]:
    """Those that no specification names. A link may lead outside the project, and an unpacked package is a record."""
    for folder, entries in searched.items():
        for listed in entries:
            is_unused = listed.kind is Kind.OTHER_WORKBOOK and listed.path not in files.used
            if is_unused and not os.path.islink(listed.path) and not _is_in_package(folder):
                yield listed


def _is_in_package(folder: str) -> bool:
    above = parent_in_repository(folder)
    return b'"cvcheck_package"' in _head(os.path.join(folder, "manifest.json")) or bool(above and _is_in_package(above))


def _upward(start: str, projects: Projects) -> Iterator[str]:
    """The folders in which a project file would bear on this one."""
    folder: str | None = start
    while folder:
        yield folder
        file = projects.of(folder).configuration
        if file and os.path.dirname(file) == folder and projects.says(file, "inherit") is False:
            return
        folder = parent_in_repository(folder)


def _text_files(folder: str) -> list[Listed]:
    """What may be a project file, in a folder that was not searched."""
    try:
        names = sorted(os.listdir(folder))
    except OSError:  # a folder above need not be ours to list
        return []
    if len(names) > _MANY_ENTRIES:
        names = list(filter(_HINT_OF_PROJECT.search, names))
    entries = [Listed(os.path.join(folder, name), _kind_of_text(name)) for name in names]
    return [each for each in entries if each.kind is not Kind.IRRELEVANT]


def _judge_text(listed: Listed, files: Files, projects: Projects, *, specifications_too: bool) -> Problem | None:
    folder, name = os.path.split(listed.path)
    in_force = projects.of(folder).configuration
    if listed.path == in_force or not os.path.isfile(listed.path):
        return None
    head = _head(listed.path)
    text, is_nearly_yaml = rough_text(head), bool(_NEARLY_YAML.search(_plain(name)))
    # Notes in a text file may quote a specification, so such a file must open as one.
    may_be_ours = is_nearly_yaml or bool(_OPENS_AS_OURS.match(text))
    here = Location(files.name(listed.path))
    if (is_nearly_yaml and _PROJECT_NAME.fullmatch(_plain(name))) or (may_be_ours and _PROJECT_KEY.search(text)):
        return Problem(here, _project_file_fault(folder, name, in_force))
    if specifications_too and may_be_ours and listed.kind is Kind.TEXT and is_specification(head):
        return Problem(here, fault("specification.misnamed", file=name))
    return None


def _head(path: str, size: int = _HEAD_BYTES) -> bytes:
    """The start of a file. A link is not followed, since it may lead outside the project."""
    if os.path.islink(path) or not os.path.isfile(path):
        return b""
    try:
        with open(path, "rb") as stream:
            return stream.read(size)
    except OSError:
        return b""


def _project_file_fault(folder: str, name: str, in_force: str | None) -> Text:
    if in_force is None or os.path.dirname(in_force) != folder:
        return fault("project.misnamed", file=name, name=CONFIGURATION)
    other = os.path.basename(in_force)
    if name.lower() == other and other not in os.listdir(folder):
        return fault("project.name-case", file=name, name=CONFIGURATION)
    return fault("project.two-files", file=name, other=other)


def _judge_workbook(listed: Listed, files: Files) -> Problem | None:
    """A warning if the workbook has joints, and a main sheet under another name."""
    if os.path.islink(listed.path):  # it may lead outside the project
        return None
    shown, name = files.name(listed.path), os.path.basename(listed.path)
    if not sheets_named(listed.sheets, *JOINT_SHEETS):
        return None
    meant = _main_sheet_by_name(listed.sheets) or _main_sheet_by_content(listed.path)
    if meant is None:
        return None
    return Problem(CellLocation(shown, sheet=meant), fault("workbook.misnamed-sheet", file=name, sheet=quote(meant)))


def _main_sheet_by_name(sheets: Sequence[str]) -> str | None:
    """'cvcheck (2)' or 'cvchek', but not an office's 'Checks'."""
    starting_alike = [sheet for sheet in sheets if fold(sheet).startswith(("cv", "vc"))]
    return next((sheet for sheet in sheets if MAIN_SHEET in fold(sheet)), None) or nearest(MAIN_SHEET, starting_alike)


def _main_sheet_by_content(path: str) -> str | None:
    """The sheet that starts as the main sheet does."""
    from cvcheck.tables.cells import text_of_cell
    from cvcheck.tables.grids import read_grids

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
