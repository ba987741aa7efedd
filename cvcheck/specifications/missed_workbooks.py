"""Workbooks in a searched folder that are not checked, but may have been meant to be."""

import os

from cvcheck.base.files import JOINT_SHEETS, MAIN_SHEET, Files, is_lock_file, sheet_names, sheets_named
from cvcheck.base.language import coded, say, sentences
from cvcheck.base.problems import CellLocation, InputError, Location, Problem, UnreadableError, nearest, quote
from cvcheck.parsing.numbers import fold
from cvcheck.tables.grids import read_grids
from cvcheck.tables.headings import text_of_cell


def missed_workbook(entry: os.DirEntry[str], files: Files) -> Problem | None:
    """A warning if the workbook cannot be opened, or has joints and a main sheet under another name."""
    # A link is not followed, since it may lead outside the project.
    if is_lock_file(entry.name) or entry.path in files.used or not entry.is_file(follow_symlinks=False):
        return None
    name = files.name(entry.path)
    try:
        with open(entry.path, "rb") as stream:
            sheets = sheet_names(stream)
    except (OSError, UnreadableError) as error:
        fault = coded(
            "workbook.unopened", "{file} is not checked, since it cannot be opened to see what it is.", file=entry.name
        )
        remedy = say("If it is a specification, save it as .xlsx with no password. If not, move it out of the folder.")
        return Problem(Location(name), fault, sentences(getattr(error, "fault", ""), remedy))
    if sheets_named(sheets, MAIN_SHEET) or not sheets_named(sheets, *JOINT_SHEETS):
        return None
    meant = _by_name(sheets) or _by_content(entry.path)
    if meant is None:
        return None
    fault = coded(
        "workbook.misnamed-sheet",
        "{file} looks like a specification, but is not checked because it has no sheet named 'cvcheck'.",
        file=entry.name,
    )
    remedy = say("Rename the sheet {sheet} to 'cvcheck', or move the file out of the folder.", sheet=quote(meant))
    return Problem(CellLocation(name, sheet=meant), fault, remedy)


def _by_name(sheets: list[str]) -> str | None:
    """'cvcheck (2)' or 'cvchek', but not an office's 'Checks'."""
    starting_alike = [sheet for sheet in sheets if fold(sheet).startswith(("cv", "vc"))]
    return next((sheet for sheet in sheets if MAIN_SHEET in fold(sheet)), None) or nearest(MAIN_SHEET, starting_alike)


def _by_content(path: str) -> str | None:
    """The sheet that starts as the main sheet does."""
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
