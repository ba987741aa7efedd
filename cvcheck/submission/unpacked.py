"""A package that was unpacked into a folder, read with as little trust as a zip file."""

import os
import re
import stat
import unicodedata
from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path
from typing import NamedTuple

from cvcheck.base import limits
from cvcheck.base.language import Text, coded, say
from cvcheck.base.problems import InputError, Location, Problem, quote
from cvcheck.submission import archive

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
            if fault := _fault(name, path, status):
                faults.append(fault)
            elif stat.S_ISREG(status.st_mode):
                found[name] = path
                total += status.st_size
            if count > limits.PACKAGE_MEMBERS or total > limits.PACKAGE_BYTES:
                raise InputError.at(here, archive.too_large(), _UNPACK_AGAIN)
        if faults:
            raise InputError(*(Problem(here, fault, _UNPACK_AGAIN) for fault in faults[:50]))
        return {name: path.read_bytes() for name, path in found.items()}
    except OSError as error:
        name = os.path.relpath(error.filename or root, root)
        fault = coded("package.unreadable", "{file} cannot be read: {reason}.", file=quote(name), reason=error.strerror)
        raise InputError.at(here, fault, _UNPACK_AGAIN) from None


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
        fault = coded("package.wrapped", "This folder is not the package, but a folder inside it has a manifest.")
        raise InputError.at(Location(folder), fault, say("Verify {folder}.", folder=os.path.join(folder, inner[0])))
    raise InputError.at(Location(folder), archive.missing(manifest), say("Check that this is a cvcheck package."))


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


def _fault(name: str, path: Path, status: os.stat_result) -> Text | None:
    if _is_link(path):
        return archive.link(name)
    if not (stat.S_ISREG(status.st_mode) or stat.S_ISDIR(status.st_mode)):
        return coded("file.not-regular", "{file} is not a regular file.", file=quote(name))
    return archive.name_or_size_fault(name, status.st_size)
