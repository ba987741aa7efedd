"""What kind of workbook a file is, told from the names of its sheets without loading a spreadsheet library."""

import os
import re
import unicodedata
from collections.abc import Iterable
from typing import IO

from cvcheck.base import limits
from cvcheck.base.language import coded, say
from cvcheck.base.problems import UnreadableError, quote

SUFFIXES = (".xlsx", ".xlsm")
MAIN_SHEET = "cvcheck"
JOINT_SHEETS = ("Joints", "継手")
OLD_OR_LOCKED = b"\xd0\xcf\x11\xe0"
"""How an .xls file starts, and so does any workbook with a password."""

_SHEET_NAME = re.compile(r"""<(?:\w+:)?sheet\s(?:[^<]{0,500}?\s)?name\s*=\s*(?:"([^"]*)"|'([^']*)')""")


def has_workbook_name(path: str) -> bool:
    return path.lower().endswith(SUFFIXES)


def is_lock_file(path: str) -> bool:
    """Whether this is what Excel leaves beside an open workbook, or macOS beside a copied one."""
    return has_workbook_name(path) and os.path.basename(path).startswith(("~$", "._"))


def sheet_names(stream: IO[bytes]) -> list[str]:
    """Raises `UnreadableError` if the workbook is damaged or has a password."""
    import html
    import zipfile  # most runs meet no workbook

    if stream.read(len(OLD_OR_LOCKED)) == OLD_OR_LOCKED:
        fault = coded("workbook.old-or-locked", "This is an old .xls workbook, or one with a password.")
        raise UnreadableError(fault, say("Save it as .xlsx, with no password."))
    try:
        with zipfile.ZipFile(stream) as archive:
            parts = [name for name in archive.namelist() if re.fullmatch(r"xl/workbook\d*\.xml", name, re.IGNORECASE)]
            with archive.open(parts[0] if parts else "xl/workbook.xml") as part:
                index = part.read(limits.YAML_BYTES)
        text = index.decode("utf-16" if index.startswith((b"\xff\xfe", b"\xfe\xff")) else "utf-8")
    except Exception as error:  # a damaged archive can fail anywhere in zipfile or zlib
        fault = coded("workbook.damaged", "The workbook cannot be read: {reason}.", reason=quote(error))
        raise UnreadableError(fault, say("Open it in Excel, and save it again as .xlsx.")) from None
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
