"""The one way in for files: what may be read, how much of it, and a record of what was."""

import codecs
import hashlib
import io
import os
import re
import stat
import unicodedata
from collections.abc import Callable, Hashable, Iterable
from contextlib import suppress
from pathlib import PurePath
from typing import IO, Any, NamedTuple, TypeVar

from cvcheck.base import limits
from cvcheck.base.language import FileName, Text, place_in, say
from cvcheck.base.problems import InputError, Location, Problem, UnreadableError, fault, quote, suggest

MAIN_SHEET = "cvcheck"
JOINT_SHEETS = ("Joints", "継手")
OLD_OR_LOCKED = b"\xd0\xcf\x11\xe0"
"""How an .xls file starts, and so does any workbook with a password."""
_POINTER = b"version https://git-lfs.github.com/spec/"
"""How the few lines start that git leaves in place of a large file."""

_SHEET_NAME = re.compile(r"""<(?:\w+:)?sheet\s(?:[^<]{0,500}?\s)?name\s*=\s*(?:"([^"]*)"|'([^']*)')""")
_NEARBY = 3  # folders upward; from further away an absolute path is easier to read
_SHEET_OF_FILE = re.compile(r"(?P<file>.+?\.xls[xm])#(?P<sheet>[^/\\]+)", re.IGNORECASE)

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_SAMPLE = 200_000

# What each legacy code page looks like when it is read as the other one.
_ODD_IN_WESTERN = (
    r"[^\x00-\x7fÀ-ž²³µ°±€–—“”„‘’…§·½¼¾«»®©™‰•šœžŠŒŽ\xa0]"
    r"|[–—“”„‘’…™‰•šœžŠŒŽ](?=[^\x00-\x7f])"
    r"|[^\x00-\x7f]{3}"
)
_ODD_IN_JAPANESE = (
    r"[\x80-\x9f\ue000-\uf8ff]"
    r"|(?<![^\x00-\x7f])[\uff61-\uff9f](?![^\x00-\x7f])"
    r"|(?<=[A-Za-z])[\u4e00-\u9fff\uff61-\uff9f](?![^\x00-\x7f])"
    r"|(?<![^\x00-\x7f])[\u4e00-\u9fff\uff61-\uff9f](?=[a-z])"
)
# Polish and Czech letters, as Windows-1252 shows them: in places where no western language has these characters.
_CENTRAL_IN_WESTERN = (
    r"[A-Za-zÀ-ÿ][¹¿¾¥£¯¼][A-Za-zÀ-ÿ]"
    r"|[aeiouyó]³[a-z]|[A-Za-z]³[aeouyó]"
    r"|[a-z]œ[a-zæ]?æ"
    r"|[a-z][ìù][a-z]|ø[íá]"
)

Value = TypeVar("Value")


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
        return place_in(self.name, f"#{self.sheet}") if self.sheet else self.name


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
        self.sheet_doubts: dict[Problem, tuple[str, str]] = {}

    def doubts(self) -> list[Problem]:
        """The warnings about sheets, for those that were used."""
        return [doubt for doubt, sheet in self.sheet_doubts.items() if sheet in self.used_sheets]

    def source(self, path: str | os.PathLike[str], root: str | None = None) -> Source:
        """A file that the user named, which therefore needs no permission."""
        full = _as_stored(os.path.abspath(path))
        return Source(full, self.name(full), root or os.path.dirname(full))

    def name(self, path: str) -> str:
        """How an absolute path is shown."""
        if not (path.startswith(self._prefix) or self.absolute_names):
            with suppress(ValueError):  # on Windows, another drive has no relative path
                relative = os.path.relpath(path, self.base)
                path = relative if relative.split(os.sep).count("..") <= _NEARBY else path
        return FileName(path.removeprefix(self._prefix).replace(os.sep, "/"))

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
        is_file = os.path.isfile(_as_stored(os.path.join(os.path.dirname(origin.file), reference)))
        if is_sheet and is_file:
            raise InputError.at(cited_at, fault("workbook.sheet-or-file", name=quote(reference)))
        return None if is_file else self._sheet_of(origin._replace(cited_at=cited_at), reference)

    def _sheet_of(self, workbook: Source, wanted: str) -> Source:
        names = self.sheet_names(workbook)
        found = [wanted] if wanted in names else sheets_named(names, wanted)
        if len(found) != 1:
            cause = fault("table.no-sheet", file=workbook.name, sheet=quote(wanted))
            raise InputError.at(workbook.cited_at, cause, suggest(wanted, names))
        self.used_sheets.add((workbook.file, found[0]))
        return workbook.with_sheet(found[0])

    def _refer_to_file(self, origin: Source, reference: str, cited_at: Location) -> Source:
        if "\0" in reference or reference.startswith(("//", "\\\\")):
            raise InputError.at(cited_at, fault("file.not-local", name=quote(reference)))
        folder = os.path.dirname(origin.file)
        path = _as_stored(os.path.normpath(os.path.join(folder, reference.replace("\\", "/"))))
        if not self.permits(path, folder, origin.root):
            raise InputError.at(cited_at, fault("file.outside-project", name=quote(reference)))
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


def name_from(folder: str, path: str) -> str:
    """How a document names a file. Of one that is far from the folder, it tells nothing but the end of its path."""
    with suppress(ValueError):  # on Windows, another drive has no relative path
        relative, common = os.path.relpath(path, folder), os.path.commonpath([folder, path])
        steps_up = relative.split(os.sep).count("..")
        if not steps_up or (steps_up <= _NEARBY and common != os.path.dirname(common)):
            return relative.replace(os.sep, "/")
    return "/".join(["…", *PurePath(path).parts[1:][-2:]])


def _as_stored(path: str) -> str:
    """The path as the disk spells it. A Mac stores デ as テ and a separate mark, and other systems as one character."""
    if path.isascii() or os.path.lexists(path):
        return path
    found = ""
    for part in PurePath(path).parts:
        alike = []
        if not os.path.lexists(os.path.join(found, part)):
            with suppress(OSError, ValueError):
                wanted = unicodedata.normalize("NFC", part)
                alike = [name for name in os.listdir(found) if unicodedata.normalize("NFC", name) == wanted]
        found = os.path.join(found, alike[0] if len(alike) == 1 else part)
    return found


def read_bytes(source: Source, limit: int) -> bytes:
    """Read a regular file of at most `limit` bytes."""
    if source.sheet:
        cause = fault("workbook.sheet-for-file", name=quote(source.sheet))
        raise InputError.at(source.cited_at or Location(source.name), cause)
    try:
        status = os.stat(source.path)
        if not stat.S_ISREG(status.st_mode):
            cause = fault("file.not-regular", file=source.name)
        elif status.st_size > limit:
            cause = fault("file.too-large", file=source.name, megabytes=limit // limits.MEGABYTE)
        else:
            with open(source.path, "rb", buffering=0) as stream:
                if not (data := stream.read()).startswith(_POINTER):
                    return data
            cause = fault("file.lfs-pointer", file=source.name)
    except FileNotFoundError:
        cause = fault("file.missing", file=source.name)
        if source.cited_at:
            remedy = say("Check the path; it starts from the folder of this file.")
            raise InputError.at(source.cited_at, cause, remedy) from None
    except OSError as error:
        cause = fault("file.unreadable", file=source.name, reason=error.strerror)
    raise InputError.at(source.cited_at or Location(source.name), cause)


# What kind of workbook a file is, told from the names of its sheets without loading a spreadsheet library.


def has_workbook_name(path: str) -> bool:
    return path.lower().endswith((".xlsx", ".xlsm"))


def is_lock_file(path: str) -> bool:
    """Whether this is what Excel or Emacs leaves beside an open file, or macOS beside a copied workbook."""
    name = os.path.basename(path)
    if name.startswith(".#"):
        return os.path.islink(path) and not os.path.exists(path)
    return name.startswith(("~$", "._")) and has_workbook_name(name)


def sheet_names(stream: IO[bytes]) -> list[str]:
    """Raises `UnreadableError` if the workbook is damaged or has a password."""
    import html
    import zipfile  # most runs meet no workbook

    start = stream.read(len(_POINTER))
    if start.startswith(OLD_OR_LOCKED):
        raise UnreadableError(fault("workbook.old-or-locked"))
    if start == _POINTER:
        raise UnreadableError(fault("file.lfs-pointer", file=say("The file")))
    try:
        with zipfile.ZipFile(stream) as archive:
            parts = [name for name in archive.namelist() if re.fullmatch(r"xl/workbook\d*\.xml", name, re.IGNORECASE)]
            with archive.open(parts[0] if parts else "xl/workbook.xml") as part:
                index = part.read(limits.YAML_BYTES)
        text = index.decode("utf-16" if index.startswith((b"\xff\xfe", b"\xfe\xff")) else "utf-8")
    except Exception as error:  # a damaged archive can fail anywhere in zipfile or zlib
        raise UnreadableError(fault("workbook.damaged", reason=quote(error))) from None
    return [html.unescape(double or single) for double, single in _SHEET_NAME.findall(text)]


def sheets_named(names: Iterable[str], *wanted: str) -> list[str]:
    """The names that are one of those wanted, whatever their case, width and outer spaces."""
    folded = set(map(_fold, wanted))
    return [name for name in names if _fold(name) in folded]


def is_specification_workbook(path: str) -> bool:
    """Whether the file is a readable workbook that has the main sheet."""
    if not os.path.isfile(path):
        return False
    try:
        with open(path, "rb") as stream:
            return bool(sheets_named(sheet_names(stream), MAIN_SHEET))
    except (OSError, UnreadableError):
        return False


def _fold(name: str) -> str:
    return unicodedata.normalize("NFKC", name).strip().casefold()


# Bytes to text, for files saved as UTF-8, UTF-16, Shift-JIS, Windows-1252 or Windows-1250.


def text_of(source: Source, data: bytes) -> str:
    """Decode a file's bytes."""
    try:
        return decode(data)
    except UnreadableError as error:
        raise InputError(error.at(Location(source.name))) from None


def decode(data: bytes) -> str:
    """Decode a text file. Raises `UnreadableError` if it is not text or its code page is in doubt."""
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), None) or _unmarked_utf16(data)
    if encoding:
        text = _attempt(data, encoding)
    elif (text := _attempt(data, "utf-8")) is None:
        text = _legacy(data)
    if text is None or "\0" in text:
        remedy: Text = ""
        if re.search(rb"[\x00-\x08]", data) and not data.startswith(tuple(mark for mark, _ in _MARKS)):
            remedy = say(
                "It is a binary file, as a logger's own format is. Export it as CSV from the program that made it."
            )
        raise UnreadableError(fault("encoding.unknown"), remedy)
    return text.lstrip("\ufeff").removesuffix("\x1a")


def _attempt(data: bytes, encoding: str) -> str | None:
    try:
        return data.decode(encoding)
    except UnicodeDecodeError:
        return None


def _unmarked_utf16(data: bytes) -> str | None:
    head = data[:400]
    even, odd = head[0::2].count(0), head[1::2].count(0)
    if max(even, odd) * 8 <= len(head):
        return None
    return "utf-16-be" if even > odd else "utf-16-le"


def _european(data: bytes) -> str | None:
    if re.search(_CENTRAL_IN_WESTERN, data[:_SAMPLE].decode("cp1252", "replace")):
        return _attempt(data, "cp1250") or _attempt(data, "cp1252")
    return _attempt(data, "cp1252")


def _legacy(data: bytes) -> str | None:
    japanese, western = _attempt(data, "cp932"), _european(data)
    if japanese is None or western is None:
        return japanese or western
    # Lead bytes from 0xE0 are rare kanji in Shift-JIS, and the accented letters of Windows-1252.
    rare = sum(character.encode("cp932", "replace")[0] >= 0xE0 for character in set(japanese[:_SAMPLE]))
    against_japanese = len(re.findall(_ODD_IN_JAPANESE, japanese[:_SAMPLE])) + rare
    against_western = len(re.findall(_ODD_IN_WESTERN, western[:_SAMPLE]))
    if against_japanese == against_western:
        raise UnreadableError(fault("encoding.ambiguous"))
    return japanese if against_japanese < against_western else western
