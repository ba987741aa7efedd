"""The one way in for files: what may be read, how much of it, and a record of what was."""

import hashlib
import os
import stat
from collections.abc import Callable, Hashable, Iterable
from contextlib import suppress
from typing import Any, NamedTuple, TypeVar

from cvcheck.base import limits
from cvcheck.base.decoding import decode
from cvcheck.base.language import coded, say
from cvcheck.base.problems import InputError, Location, UnreadableError, quote

Value = TypeVar("Value")
_NEARBY = 3  # folders upward; from further away an absolute path is easier to read


class Source(NamedTuple):
    """A file that may be read. `name` is how it is shown; `root` is its project's root folder."""

    path: str
    name: str
    root: str
    cited_at: Location | None = None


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
        """A file that another file names. It must lie under that file's folder or the project root."""
        if "\0" in reference or reference.startswith(("//", "\\\\")):
            fault = coded("file.not-local", "{name} is not a local file name.", name=quote(reference))
            raise InputError.at(cited_at, fault, say("Give a relative path."))
        folder = os.path.dirname(origin.path)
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
        data = read_bytes(source, limit)
        if source.path not in self.used:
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
