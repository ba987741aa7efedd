"""Saying which parts of a specification workbook were not read."""

import re
from itertools import islice

from cvcheck.base.files import Files
from cvcheck.base.language import coded, localise, say
from cvcheck.base.problems import CellLocation, Problem, quote
from cvcheck.model.extension import CHOICES_SHEET, KEY_LIST_SHEET
from cvcheck.model.joints import Inputs
from cvcheck.parsing.numbers import fold
from cvcheck.specifications.key_sheets import has_further_columns
from cvcheck.specifications.workbooks import WorkbookTree
from cvcheck.tables.grids import Grid, read_grids
from cvcheck.tables.headings import heading, is_blank, is_worded, text_of_cell

_HEAD_ROWS = 30
_LEAST_SHARED_HEADINGS = 3
_SET_ASIDE = "#"
_COPY_OF_JOINTS = re.compile(r"(?:copyof)?(?:joints?|継ぎ?手)(?:[\W\d]|copy|の?コピー)*")
_NUMBER = re.compile(r"[-+]?\d[\d.,]*\s*\S{0,6}")
_FIRST_KEYS = ("cvcheck", "cvchecksystem", "cvcheckcurve")


def account_for_sheets(book: WorkbookTree, files: Files, inputs: Inputs) -> None:
    """Give one of the workbook's joints the notes and warnings, once every joint has been read."""
    workbook = book.main_sheet.whole
    grids = {grid.name: grid for grid in read_grids(files, workbook)}
    read = {book.main_sheet.sheet, book.joint_sheet}
    read.update(sheet for path, sheet in files.used_sheets if path == workbook.path)
    unread = [grid for grid in grids.values() if grid.name not in read and not all(map(is_blank, grid.rows()))]
    if names := ", ".join(grid.name for grid in unread if not _is_starters_help(grid)):
        inputs.note(say("Sheets of {file} that are not read: {sheets}.", file=workbook.name, sheets=names))
    with_more = [
        name
        for name, grid in grids.items()
        if name in read and _has_keys(grid) and has_further_columns(grid) and not _has_only_help(grid)
    ]
    if with_more:
        inputs.note(
            say(
                "Only columns A and B are read on these sheets of {file}: {sheets}.",
                file=workbook.name,
                sheets=", ".join(with_more),
            )
        )
    for grid in unread:
        if not fold(grid.name).startswith(_SET_ASIDE) and _looks_like_joints(grid, grids[book.joint_sheet]):
            fault = coded(
                "workbook.unread-joints",
                "The sheet {sheet} looks like joints, but is not checked.",
                sheet=quote(grid.name),
            )
            remedy = say(
                "Move its rows to the sheet {sheet}. If it is not meant to be checked, start its name with '#'.",
                sheet=quote(book.joint_sheet),
            )
            inputs.warn(Problem(CellLocation(workbook.name, sheet=grid.name), fault, remedy))


def _is_starters_help(grid: Grid) -> bool:
    """Whether this is a starter's list of other keys, or the hidden sheet that feeds its drop-down lists."""
    return grid.name in (CHOICES_SHEET, *(localise(KEY_LIST_SHEET, language) for language in ("en", "ja")))


def _has_only_help(grid: Grid) -> bool:
    """Whether it is laid out as a starter is: words in columns C and D, no number there, and nothing further right."""
    beside = [[text_of_cell(cell) for cell in row.cells[2:]] for row in grid.rows()]
    is_explained = any(len(cells) > 1 and cells[1] for cells in beside)
    has_number = any(_NUMBER.fullmatch(cell) for cells in beside for cell in cells)
    return is_explained and not has_number and not any(any(cells[2:]) for cells in beside)


def _has_keys(grid: Grid) -> bool:
    return any(fold(text_of_cell(row.cell(0))) in _FIRST_KEYS for row in islice(grid.rows(), _HEAD_ROWS))


def _looks_like_joints(grid: Grid, joints: Grid) -> bool:
    """By its name, by headings that are keys, or by having most of the headings of the sheet of joints."""
    if _COPY_OF_JOINTS.fullmatch(fold(grid.name)):
        return True
    headings = max(_words_by_row(joints), key=len, default=set())
    enough = max(len(headings) / 2, _LEAST_SHARED_HEADINGS)
    return any(
        len(words & headings) >= enough or ("id" in words and any(word.startswith("load.") for word in words))
        for words in _words_by_row(grid)
    )


def _words_by_row(grid: Grid) -> list[set[str]]:
    return [
        {fold(heading(text_of_cell(cell)).name) for cell in row.cells if is_worded(cell)}
        for row in islice(grid.rows(), _HEAD_ROWS)
    ]
