"""The one way in for files: what may be read, how much of it, and a record of what was."""

import hashlib
import io
import os
import re
import stat
from collections.abc import Callable, Hashable, Iterable, Mapping
from contextlib import suppress
from typing import Any, NamedTuple, TypeVar

from cvcheck.base import limits
from cvcheck.base.decoding import decode
from cvcheck.base.language import coded, say
from cvcheck.base.problems import InputError, Location, UnreadableError, quote, suggest
from cvcheck.base.sheet_names import sheet_names, sheets_named

Value = TypeVar("Value")
_NEARBY = 3  # folders upward; from further away an absolute path is easier to read
_SHEET_OF_FILE = re.compile(r"(?P<file>.+?\.xls[xm])#(?P<sheet>[^/\\]+)", re.IGNORECASE)


class Source(NamedTuple):
    """A file, or one sheet of a workbook, that may be read.

    `name` is how the file is shown; `root` is its project's root folder. A sheet's `path` is not for opening: it
    tells the sheet from every other source, and `file` is the workbook's path.
    """

    path: str
    name: str
    root: str
    cited_at: Location | None = None
    sheet: str = ""

    def with_sheet(self, sheet: str) -> "Source":
        """One sheet of this workbook.

        What is read is remembered by its path, or by its folder and the names in it. Two workbooks in one folder may
        each have a sheet 'Coupons', so the path goes through the workbook and back: its folder, too, is then spelt
        differently for each workbook, and still means the workbook's folder.
        """
        path = os.path.join(self.file, os.pardir, f"{os.path.basename(self.file)}#{sheet}")
        return self._replace(path=path, sheet=sheet)

    @property
    def file(self) -> str:
        """The path of the file on disk."""
        return os.path.dirname(os.path.dirname(self.path)) if self.sheet else self.path

    @property
    def whole(self) -> "Source":
        """The file that this sheet is in."""
        return self._replace(path=self.file, sheet="")

    @property
    def label(self) -> str:
        """How it is shown, with its sheet."""
        return f"{self.name}#{self.sheet}" if self.sheet else self.name


class InputFile(NamedTuple):
    """A file that went into a result. `role` is 'specification', 'rules', 'data' or 'attachment'."""

    name: str
    path: str
    role: str
    sha256: str


class Files:
    """The files of one run."""

    def __init__(self, base: str = ".", allowed: Iterable[str | os.PathLike[str]] = ()) -> None:
        self.base = os.path.realpath(base)
        self._prefix = os.path.join(self.base, "")
        self.absolute_names = False
        """Whether a file outside the base folder is shown by its absolute path."""
        self._allowed = [os.path.realpath(folder) for folder in allowed]
        self._results: dict[Hashable, Any] = {}
        self.used: dict[str, InputFile] = {}
        self.used_sheets: set[tuple[str, str]] = set()
        """The path of the workbook, and the name, of each sheet that something has asked for."""
        self.read_key_sheet: Callable[[Source, Mapping[str, Any]], Any] | None = None
        """From a sheet of keys and values, and its schema, to a tree. The reader of specifications provides it."""

    def source(self, path: str | os.PathLike[str], root: str | None = None) -> Source:
        """A file that the user named, which therefore needs no permission."""
        full = os.path.abspath(path)
        return Source(full, self.name(full), root or os.path.dirname(full))

    def name(self, path: str) -> str:
        """How an absolute path is shown."""
        if not (path.startswith(self._prefix) or self.absolute_names):
            with suppress(ValueError):  # on Windows, another drive has no relative path
                relative = os.path.relpath(path, self.base)
                path = relative if relative.split(os.sep).count("..") <= _NEARBY else path
        return path.removeprefix(self._prefix).replace(os.sep, "/")

    def refer(self, origin: Source, reference: str, cited_at: Location) -> Source:
        """A file that another file names. It must lie under that file's folder or the project root.

        'book.xlsx#Name' is a sheet of a workbook. From a sheet, 'Name' alone is another sheet of the same workbook.
        """
        if origin.sheet and (sibling := self._sibling_sheet(origin, reference, cited_at)):
            return sibling
        source = self._refer_to_file(origin, reference, cited_at)
        if (parts := _SHEET_OF_FILE.fullmatch(reference)) and not os.path.lexists(source.path):
            return self._sheet_of(self._refer_to_file(origin, parts["file"], cited_at), parts["sheet"])
        return source

    def sheet_names(self, source: Source) -> list[str]:
        """The names of a workbook's sheets."""
        return self.once(("sheet names", source.file), lambda: self._read_sheet_names(source.whole))

    def _read_sheet_names(self, workbook: Source) -> list[str]:
        try:
            return sheet_names(io.BytesIO(self.read(workbook, "data", limits.TABLE_BYTES)))
        except UnreadableError as error:
            raise InputError(error.at(Location(workbook.name))) from None

    def _sibling_sheet(self, origin: Source, reference: str, cited_at: Location) -> Source | None:
        names = self.sheet_names(origin)
        is_sheet = bool(sheets_named(names, reference))
        is_bare = not re.search(r"[/\\*?\0]|\.[A-Za-z]\w*$|\.xls[xm]#", reference, re.IGNORECASE)
        if not (is_sheet or is_bare):
            return None
        is_file = os.path.isfile(os.path.join(os.path.dirname(origin.file), reference))
        if is_sheet and is_file:
            fault = coded("workbook.sheet-or-file", "{name} is both a sheet and a file.", name=quote(reference))
            raise InputError.at(cited_at, fault, say("Rename one of them."))
        return None if is_file else self._sheet_of(origin._replace(cited_at=cited_at), reference)

    def _sheet_of(self, workbook: Source, wanted: str) -> Source:
        names = self.sheet_names(workbook)
        found = [wanted] if wanted in names else sheets_named(names, wanted)
        if len(found) != 1:
            fault = coded("table.no-sheet", "{file} has no sheet {sheet}.", file=workbook.name, sheet=quote(wanted))
            raise InputError.at(workbook.cited_at, fault, suggest(wanted, names))
        self.used_sheets.add((workbook.file, found[0]))
        return workbook.with_sheet(found[0])

    def _refer_to_file(self, origin: Source, reference: str, cited_at: Location) -> Source:
        if "\0" in reference or reference.startswith(("//", "\\\\")):
            fault = coded("file.not-local", "{name} is not a local file name.", name=quote(reference))
            raise InputError.at(cited_at, fault, say("Give a relative path."))
        folder = os.path.dirname(origin.file)
        path = os.path.normpath(os.path.join(folder, reference.replace("\\", "/")))
        if not self.permits(path, folder, origin.root):
            raise InputError.at(
                cited_at,
                coded(
                    "file.outside-project",
                    "{name} is outside this file's folder and the project.",
                    name=quote(reference),
                ),
                say("Move it into the project, or allow its folder with --allow-path."),
            )
        return Source(path, self.name(path), origin.root, cited_at)

    def permits(self, path: str, *folders: str) -> bool:
        """Whether `path`, with links resolved, is under one of the folders or an allowed one."""
        real = os.path.join(os.path.realpath(path), "")
        for folder in (*map(os.path.realpath, folders), *self._allowed):
            prefix = os.path.join(folder, "")
            # A repository's .git folder can hold credentials.
            if real.startswith(prefix) and ".git" not in real[len(prefix) :].lower().split(os.sep):
                return True
        return False

    def read(self, source: Source, role: str, limit: int) -> bytes:
        """Read a regular file of at most `limit` bytes, and record it as an input."""
        try:
            data = read_bytes(source, limit)
        except InputError:
            if not source.sheet and os.path.isfile(source.path):  # still an input, which no output may replace
                self.used.setdefault(source.path, InputFile(source.name, source.path, role, ""))
            raise
        if source.path not in self.used or not self.used[source.path].sha256:
            self.used[source.path] = InputFile(source.name, source.path, role, hashlib.sha256(data).hexdigest())
        return data

    def once(self, key: Hashable, work: Callable[[], Value]) -> Value:
        """Do the work once in this run, however many joints ask for it. An input error is remembered too."""
        if key not in self._results:
            try:
                self._results[key] = work()
            except InputError as error:
                self._results[key] = error
        result: Value = self._results[key]
        if isinstance(result, InputError):
            raise result.with_traceback(None)
        return result


def read_bytes(source: Source, limit: int) -> bytes:
    """Read a regular file of at most `limit` bytes."""
    if source.sheet:
        fault = coded("workbook.sheet-for-file", "{name} is a sheet, but a file is needed.", name=quote(source.sheet))
        raise InputError.at(source.cited_at or Location(source.name), fault, say("Name a file."))
    try:
        status = os.stat(source.path)
        if not stat.S_ISREG(status.st_mode):
            fault = coded("file.not-regular", "{file} is not a regular file.", file=source.name)
            remedy = say("Name a file, not a folder, pipe or device.")
        elif status.st_size > limit:
            fault = coded(
                "file.too-large",
                "{file} is larger than the limit of {megabytes} MB.",
                file=source.name,
                megabytes=limit // limits.MEGABYTE,
            )
            remedy = say("Split it.")
        else:
            with open(source.path, "rb", buffering=0) as stream:
                return stream.read()
    except FileNotFoundError:
        fault = coded("file.missing", "{file} does not exist.", file=source.name)
        remedy = say("Check the path.")
        if source.cited_at:
            remedy = say("Check the path; it starts from the folder of this file.")
    except OSError as error:
        fault = coded("file.unreadable", "{file} cannot be read: {reason}.", file=source.name, reason=error.strerror)
        remedy = say("Check its permissions, and close it in other programs.")
    raise InputError.at(source.cited_at or Location(source.name), fault, remedy)


def text_of(source: Source, data: bytes) -> str:
    """Decode a file's bytes."""
    try:
        return decode(data)
    except UnreadableError as error:
        raise InputError(error.at(Location(source.name))) from None
