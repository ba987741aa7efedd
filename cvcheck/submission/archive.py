"""Zip files: written to the same bytes every time, and read without trust."""

import io
import re
import stat
import zipfile
from collections.abc import Mapping
from datetime import date

from cvcheck.base import limits
from cvcheck.base.problems import InputError, Location, Problem, quote

LARGEST = limits.PACKAGE_BYTES


def write_zip(members: Mapping[str, bytes], day: date) -> bytes:
    with zipfile.ZipFile(stream := io.BytesIO(), "w") as archive:
        for name, data in members.items():
            info = zipfile.ZipInfo(name, (min(max(day.year, 1980), 2107), day.month, day.day, 0, 0, 0))
            info.create_system, info.external_attr = 3, (stat.S_IFREG | 0o644) << 16
            archive.writestr(info, data, zipfile.ZIP_DEFLATED)
    return stream.getvalue()


def is_safe(name: str) -> bool:
    """Whether a member's path stays inside the folder that it is unpacked to, on any system."""
    return not re.search(r"[\\:\x00-\x1f]", name) and all(part.strip(". ") for part in name.split("/"))


def read_zip(data: bytes, file: str) -> dict[str, bytes]:
    """Every member, once none is found to escape, repeat, link or be oversized."""
    here = Location(file)
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            members = [each for each in archive.infolist() if not (each.is_dir() and is_safe(each.filename[:-1]))]
            if len(members) > limits.PACKAGE_MEMBERS or sum(each.file_size for each in members) > limits.PACKAGE_BYTES:
                size = f"{limits.PACKAGE_MEMBERS:,} files or {limits.PACKAGE_BYTES // limits.MEGABYTE} MB"
                raise InputError.at(
                    here, f"The package is larger than the limit of {size} when unpacked.", "Ask for it again."
                )
            seen: set[str] = set()
            faults = [(each, fault) for each in members if (fault := _fault(each, seen))]
            if faults:
                raise InputError(
                    *(
                        Problem(here, f"{quote(each.filename)} {fault}.", "Ask for the package again.")
                        for each, fault in faults[:50]
                    )
                )
            return {each.filename: _read(archive, each, here) for each in members}
    except (zipfile.BadZipFile, ValueError, OSError, NotImplementedError, EOFError):
        raise InputError.at(here, "This is not a zip file, or it is damaged.", "Ask for the package again.") from None


def _fault(member: zipfile.ZipInfo, seen: set[str]) -> str:
    if not is_safe(member.filename):
        return "has a path that could escape the package"
    if member.filename.casefold() in seen:
        return "is in the package twice"
    seen.add(member.filename.casefold())
    if member.file_size > limits.PACKAGE_MEMBER_BYTES:
        return f"is larger than the limit of {limits.PACKAGE_MEMBER_BYTES // limits.MEGABYTE} MB"
    if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):  # only these unpack in bounded steps
        return "is compressed in a way that cvcheck does not use"
    return "is a link" if stat.S_ISLNK(member.external_attr >> 16) else ""


def _read(archive: zipfile.ZipFile, member: zipfile.ZipInfo, here: Location) -> bytes:
    try:
        with archive.open(member) as stream:
            return stream.read(member.file_size + 1)
    except Exception:  # a bad checksum, bad compressed data, or a password
        raise InputError.at(here, f"{member.filename} is changed or damaged.", "Ask for the package again.") from None
