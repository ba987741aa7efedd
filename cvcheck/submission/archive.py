"""A package's files, in a zip or unpacked in a folder."""

import io
import os
import re
import stat
import unicodedata
import zipfile
from collections.abc import Iterable, Iterator, Mapping
from datetime import date
from pathlib import Path
from typing import NamedTuple

from cvcheck.base import limits
from cvcheck.base.language import Text, say
from cvcheck.base.problems import InputError, Location, Problem, fault, quote

# Zip files: written to the same bytes every time, and read without trust.

LARGEST = limits.PACKAGE_BYTES
ASK_AGAIN = say("Ask for the package again.")
_FORBIDDEN_ON_WINDOWS = re.compile(
    r"""
    ["?*<>|]
    | [.\ ]$
    | ^(con|prn|aux|nul|conin\$|conout\$|(com|lpt)[1-9¹²³])\ *(\.|$)  # a device, whatever its extension
    """,
    re.IGNORECASE | re.VERBOSE,
)


def write_zip(members: Mapping[str, bytes], day: date) -> bytes:
    with zipfile.ZipFile(stream := io.BytesIO(), "w") as archive:
        for name, data in members.items():
            info = zipfile.ZipInfo(name, (min(max(day.year, 1980), 2107), day.month, day.day, 0, 0, 0))
            info.create_system, info.external_attr = 3, (stat.S_IFREG | 0o644) << 16
            archive.writestr(info, data, zipfile.ZIP_DEFLATED)
    return stream.getvalue()


def is_safe(name: str) -> bool:
    """Whether a member may be written under this name: it stays inside its folder, and Windows can unpack it."""
    return _stays_inside(name) and not any(_FORBIDDEN_ON_WINDOWS.search(part) for part in name.split("/"))


def _stays_inside(name: str) -> bool:
    """Whether a member's path stays inside the folder that it is unpacked to, on any system."""
    return not re.search(r"[\\:\x00-\x1f]", name) and all(part.strip(". ") for part in name.split("/"))


def read_zip(data: bytes, file: str) -> dict[str, bytes]:
    """Every member, once none is found to escape, repeat, link or be oversized."""
    here = Location(file)
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            members = [each for each in archive.infolist() if not (each.is_dir() and _stays_inside(each.filename[:-1]))]
            if len(members) > limits.PACKAGE_MEMBERS or sum(each.file_size for each in members) > limits.PACKAGE_BYTES:
                raise InputError.at(here, too_large(), say("Ask for it again."))
            seen: set[str] = set()
            if faults := [found for each in members if (found := _member_fault(each, seen))]:
                raise InputError(*(Problem(here, cause, ASK_AGAIN) for cause in faults[:50]))
            return {each.filename: _read(archive, each, here) for each in members}
    except (zipfile.BadZipFile, ValueError, OSError, NotImplementedError, EOFError):
        raise InputError.at(here, fault("package.not-zip"), ASK_AGAIN) from None


def too_large() -> Text:
    return fault(
        "package.too-large", files=f"{limits.PACKAGE_MEMBERS:,}", megabytes=limits.PACKAGE_BYTES // limits.MEGABYTE
    )


def missing(name: str) -> Text:
    return fault("package.missing-file", file=name)


def link(name: str) -> Text:
    return fault("package.link", file=quote(name))


def name_or_size_fault(name: str, size: int) -> Text | None:
    if not _stays_inside(name):
        return fault("package.unsafe-path", file=quote(name))
    if size > limits.PACKAGE_MEMBER_BYTES:
        most = limits.PACKAGE_MEMBER_BYTES // limits.MEGABYTE
        return fault("file.too-large", file=quote(name), megabytes=most)
    return None


def _member_fault(member: zipfile.ZipInfo, seen: set[str]) -> Text | None:
    if cause := name_or_size_fault(member.filename, member.file_size):
        return cause
    name = quote(member.filename)
    if member.filename.casefold() in seen:
        return fault("package.repeated-file", file=name)
    seen.add(member.filename.casefold())
    if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):  # only these unpack in bounded steps
        return fault("package.compression", file=name)
    if stat.S_ISLNK(member.external_attr >> 16):
        return link(member.filename)
    return None


def _read(archive: zipfile.ZipFile, member: zipfile.ZipInfo, here: Location) -> bytes:
    try:
        with archive.open(member) as stream:
            return stream.read(member.file_size + 1)
    except Exception:  # a bad checksum, bad compressed data, or a password
        raise InputError.at(here, fault("package.damaged-file", file=member.filename), ASK_AGAIN) from None


# A package that was unpacked into a folder, read with as little trust as a zip file.

_LITTER = re.compile(
    r"""
    (.*/)? ( Thumbs\.db | desktop\.ini | \.DS_Store
           | \._[^/]*          # a file's attributes, where macOS cannot keep them with it
           | ~\$[^/]*\.xlsx )  # there while Excel has the workbook open
    | __MACOSX/.*
    """,
    re.IGNORECASE | re.VERBOSE,
)
_UNPACK_AGAIN = say("Unpack the package again into an empty folder, or verify the zip file.")


class Sorted(NamedTuple):
    members: dict[str, bytes]
    litter: list[str]


def read_folder(folder: str, manifest: str) -> dict[str, bytes]:
    """Every file by its name in the package, once none is found to be a link or oversized."""
    here, root = Location(folder), Path(os.path.realpath(folder))
    try:
        _expect_manifest(root, folder, manifest)
        found: dict[str, Path] = {}
        faults, total = [], 0
        for count, path in enumerate(_entries(root), 1):
            name, status = path.relative_to(root).as_posix(), path.lstat()
            if cause := _file_fault(name, path, status):
                faults.append(cause)
            elif stat.S_ISREG(status.st_mode):
                found[name] = path
                total += status.st_size
            if count > limits.PACKAGE_MEMBERS or total > limits.PACKAGE_BYTES:
                raise InputError.at(here, too_large(), _UNPACK_AGAIN)
        if faults:
            raise InputError(*(Problem(here, cause, _UNPACK_AGAIN) for cause in faults[:50]))
        return {name: path.read_bytes() for name, path in found.items()}
    except OSError as error:
        name = os.path.relpath(error.filename or root, root)
        cause = fault("package.unreadable", file=quote(name), reason=error.strerror)
        raise InputError.at(here, cause, _UNPACK_AGAIN) from None


def sort_out(files: Mapping[str, bytes], listed: Iterable[str]) -> Sorted:
    """Set aside what a file manager adds, and restore listed names whose accents macOS has stored separately."""
    as_listed = {unicodedata.normalize("NFC", name): name for name in listed}
    found = Sorted({}, [])
    for name, data in files.items():
        own = as_listed.get(unicodedata.normalize("NFC", name))
        if own is None and _LITTER.fullmatch(name):
            found.litter.append(name)
        elif own is None or own in files or own in found.members:
            found.members[name] = data
        else:
            found.members[own] = data
    return found


def _expect_manifest(root: Path, folder: str, manifest: str) -> None:
    """Before anything is read, since a wrong folder may be a very large one."""
    if os.path.lexists(root / manifest):
        return
    inner = [each.name for each in sorted(root.iterdir()) if os.path.isfile(each / manifest)]
    if inner:
        raise InputError.at(Location(folder), fault("package.wrapped", folder=os.path.join(folder, inner[0])))
    raise InputError.at(Location(folder), missing(manifest), say("Check that this is a cvcheck package."))


def _entries(root: Path) -> Iterator[Path]:
    """All that is under a folder. No link is followed."""
    waiting = [root]
    while waiting:
        for path in sorted(waiting.pop().iterdir()):
            yield path
            if not _is_link(path) and path.is_dir():
                waiting.append(path)


def _is_link(path: Path) -> bool:
    """A junction on Windows is no symbolic link, but leads elsewhere all the same."""
    return path.is_symlink() or Path(os.path.realpath(path)) != path


def _file_fault(name: str, path: Path, status: os.stat_result) -> Text | None:
    if _is_link(path):
        return link(name)
    if not (stat.S_ISREG(status.st_mode) or stat.S_ISDIR(status.st_mode)):
        return fault("file.not-regular", file=quote(name))
    return name_or_size_fault(name, status.st_size)
