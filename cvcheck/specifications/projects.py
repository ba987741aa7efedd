"""Finding specifications, and the project that each belongs to."""

import os
import re
from collections.abc import Iterable
from functools import cache
from typing import NamedTuple

from cvcheck.base import limits, resources
from cvcheck.base.decoding import decode
from cvcheck.base.files import Files, Source, read_bytes
from cvcheck.base.language import Text, coded, say
from cvcheck.base.problems import InputError, Location, Problem, UnreadableError
from cvcheck.parsing.fields import Fields
from cvcheck.parsing.numbers import normalise
from cvcheck.parsing.schema import Schema

CONFIGURATION = "cvcheck-project.yaml"
_KEY = r"""["']?(?:cvcheck|joints)["']?[ \t\u3000]*[:：]"""
_FIRST_INDENT = r"^([ \t\u3000\xa0]*)[^\s#%-]"


class Project(NamedTuple):
    """`root` is the folder of the configuration file, or else of the git repository, or else None."""

    root: str | None
    configuration: str | None


class Projects:
    """Looks upward from a folder for its project, and never past the top of a git repository."""

    def __init__(self, files: Files) -> None:
        self._files = files
        self._found: dict[str, Project] = {}

    def of(self, folder: str) -> Project:
        if folder not in self._found:
            self._found[folder] = self._search(folder)
        return self._found[folder]

    def _search(self, folder: str) -> Project:
        for name in (CONFIGURATION, CONFIGURATION.replace(".yaml", ".yml")):
            if os.path.lexists(path := os.path.join(folder, name)):
                return Project(folder, path)
        if os.path.exists(os.path.join(folder, ".git")):
            return Project(folder, None)
        parent = os.path.dirname(folder)
        return Project(None, None) if parent == folder else self.of(parent)

    def source(self, path: str | os.PathLike[str]) -> Source:
        """A file that the user named, where it really is: a link must not take it out of its project's rules."""
        real = os.path.realpath(path) if os.path.isfile(path) else os.path.abspath(path)
        return self._files.source(real, self.of(os.path.dirname(real)).root)

    def configuration(self, path: str) -> Fields:
        source = self._files.source(path)
        self._files.refer(source, os.path.basename(path), Location(source.name))  # it may be a link
        return _schema().read_file(self._files, source, "rules", limits.RULE_FILE_BYTES)


@cache
def _schema() -> Schema:
    return Schema(resources.schema("project"))


class Discovery:
    """The specifications that some files and folders stand for, each once, in a fixed order."""

    def __init__(self, paths: Iterable[str | os.PathLike[str]], files: Files, projects: Projects) -> None:
        self._files, self._projects = files, projects
        self._seen: set[str] = set()
        self.sources: list[Source] = []
        self.problems: list[Problem] = []
        self.passed_over = 0
        for path in paths:
            full = os.path.abspath(path)
            if os.path.isdir(full) and os.fspath(path):
                self._walk(full)
            elif self._is_new(os.path.realpath(full)):
                self._add(full, projects.source(full))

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
                self._complain(
                    folder,
                    coded("folder.unreadable", "The folder cannot be read: {reason}.", reason=error.strerror),
                    say("Check its permissions."),
                )
                continue
            folders = []
            for entry in entries:
                is_folder = os.path.isdir(entry.path) if entry.is_symlink() else entry.is_dir()
                if entry.name == ".git" or not (is_folder or entry.name.lower().endswith((".yaml", ".yml"))):
                    continue
                if entry.is_symlink() and not self._files.permits(entry.path, top, root):
                    self._complain(
                        entry.path,
                        coded("folder.link-outside", "This link leads outside the project."),
                        say("Remove it, or use --allow-path."),
                    )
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
            wanted = is_specification(read_bytes(source, limits.YAML_BYTES))
        except InputError:
            wanted = True  # it might be one; reading it again will say what is wrong
        if wanted:
            self._seen.add(real)
            self._add(path, source)
        else:
            self.passed_over += 1

    def _add(self, path: str, source: Source) -> None:
        if path != source.path and self._changes_rules(path, source.path):
            fault = coded("folder.link-other-rules", "A link brings this file from a project with other rules.")
            self._complain(path, fault, say("Move or copy it instead."))
        self.sources.append(source)

    def _changes_rules(self, link: str, target: str) -> bool:
        """Whether the link is in a configured project, and its target is not in that one."""
        apparent = self._projects.of(os.path.dirname(link)).configuration
        real = self._projects.of(os.path.dirname(target)).configuration
        if apparent is None:
            return False
        return real is None or os.path.realpath(apparent) != os.path.realpath(real)

    def _complain(self, path: str, fault: Text, remedy: Text) -> None:
        self.problems.append(Problem(Location(self._files.name(path)), fault, remedy))


def is_specification(data: bytes) -> bool:
    """Whether the file has a top-level `cvcheck:` or `joints:`, whether or not it parses."""
    if data.startswith(b"cvcheck:"):
        return True
    try:
        text = decode(data)
    except UnreadableError:
        text = data.replace(b"\0", b"").decode("ascii", "ignore")
    text = re.sub("[\r\x85\u2028\u2029]", "\n", text)
    text = re.sub("[！-～]+", lambda wide: normalise(wide[0]), text)
    first = re.search(_FIRST_INDENT, text, re.MULTILINE)
    indent = re.escape(first[1]) if first else ""
    if re.search(rf"^(?:{indent})?{_KEY}", text, re.MULTILINE | re.IGNORECASE):
        return True
    # A whole document in braces, as JSON has it.
    in_braces = re.search(r"^(?:--- +)?\{", text, re.MULTILINE) or (first and first[0].endswith("{"))
    return bool(in_braces and re.search(_KEY, text))


def repository_root(folder: str) -> str | None:
    """The top of the git repository that holds a folder, if one does."""
    while not os.path.exists(os.path.join(folder, ".git")):
        folder, last = os.path.dirname(folder), folder
        if folder == last:
            return None
    return folder
