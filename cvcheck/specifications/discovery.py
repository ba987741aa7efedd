"""Finding the specifications that files, folders and patterns stand for."""

import glob
import os
import re
from collections.abc import Iterable

from cvcheck.base import limits
from cvcheck.base.files import (
    Files,
    Source,
    decode,
    has_workbook_name,
    is_lock_file,
    is_specification_workbook,
    read_bytes,
)
from cvcheck.base.language import Text, coded, say
from cvcheck.base.problems import InputError, Location, Problem, UnreadableError, quote
from cvcheck.parsing.numbers import normalise
from cvcheck.specifications.projects import Projects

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
            fault = coded("file.no-match", "No file matches {pattern}.", pattern=quote(path))
            self._complain(os.path.abspath(path), fault, say("Check the path."))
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
                self._complain(
                    folder,
                    coded("folder.unreadable", "The folder cannot be read: {reason}.", reason=error.strerror),
                    say("Check its permissions."),
                )
                continue
            self.folders.append(real)
            folders = []
            for entry in entries:
                is_folder = os.path.isdir(entry.path) if entry.is_symlink() else entry.is_dir()
                if entry.name == ".git" or not (is_folder or _may_be_specification(entry)):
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
