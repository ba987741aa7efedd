"""Specifications in workbooks: sheets of keys and values, as the trees that YAML files would give."""

import re
from collections.abc import Iterator, Mapping
from contextlib import suppress
from itertools import islice
from typing import Any, NamedTuple

from cvcheck.base import limits
from cvcheck.base.files import JOINT_SHEETS, MAIN_SHEET, Files, Source, sheets_named
from cvcheck.base.language import localise, say
from cvcheck.base.problems import CellLocation, InputError, Location, Problem, UnreadableError, fault, quote, suggest
from cvcheck.model.extension import CHOICES_SHEET, KEY_LIST_SHEET
from cvcheck.model.joints import Inputs
from cvcheck.parsing.fields import Map, locate
from cvcheck.parsing.keywords import FLAGS, READERS
from cvcheck.parsing.numbers import Numeral, fold, is_number, normalise, split_number
from cvcheck.specifications.glossary import Glossary, Label
from cvcheck.specifications.keys import Key, KeyIndex, KeyRow, keys_of, tree_of
from cvcheck.specifications.schedule_columns import (
    WORDED_KINDS,
    choice_of,
    is_same_unit,
    refuse_placeholder,
    split_list,
    with_unit_shown,
)
from cvcheck.tables.cells import (
    BRACKETED,
    ERROR_VALUE,
    Cell,
    Row,
    Untrusted,
    heading,
    is_blank,
    is_numeric,
    is_worded,
    text_of_cell,
)
from cvcheck.tables.grids import Grid, read_grids
from cvcheck.tables.units import is_any_unit
from cvcheck.tables.vocabulary import VOCABULARY

_KEYS_OF_SCHEDULE = ("defaults", "columns", "ignore", "where", "decimal", "range")
_KEYS_OF_YAML_ALONE = ("schedule", "joints")
_KEY_COLUMN, _VALUE_COLUMN, _FIRST_HELP_COLUMN = 0, 1, 2
_ENDS_IN_HEADING = re.compile(r"(?P<holder>columns|(?:.+?\.)??where)\.(?P<heading>.+)")
_NUMBERED = re.compile(r"(?P<holder>.+)\.(?P<number>\d{1,5})")
_HEAD_ROWS = 30
_LEAST_SHARED_HEADINGS = 3
_SET_ASIDE = "#"
_NUMBER = re.compile(r"[-+]?\d[\d.,]*\s*\S{0,6}")
_TITLE = re.compile(r"[^\W\da-z]")
"""How a key's title starts, in either language, and its path does not."""
_FIRST_KEYS = ("cvcheck", "cvchecksystem", "cvcheckcurve")


class WorkbookTree(NamedTuple):
    tree: Map
    main_sheet: Source
    joint_sheet: str


def read_workbook(files: Files, workbook: Source, schema: Mapping[str, Any]) -> WorkbookTree:
    """`schema` is that of a specification. Raises `InputError`."""
    files.read(workbook, "specification", limits.TABLE_BYTES)
    names = files.sheet_names(workbook)
    main = workbook.with_sheet(_main_sheet(names, workbook))
    files.used_sheets.add((workbook.path, main.sheet))
    start = CellLocation(workbook.name, sheet=main.sheet)
    own_keys = [key for key in schema["properties"] if key not in _KEYS_OF_YAML_ALONE]
    given = read_key_sheet(files, main, schema)
    if problems := _unknown_keys(given, [*own_keys, *_KEYS_OF_SCHEDULE], workbook):
        raise InputError(*problems)
    if "cvcheck" not in given:
        cause = fault("schema.missing-key", key=quote("cvcheck"))
        raise InputError.at(start, cause, say("Start the sheet with 'cvcheck' in column A and 1 in column B."))
    joint_sheet = _joint_sheet(names, start)
    tree, schedule = Map.of({}), Map.of({"file": joint_sheet, "sheet": joint_sheet}, start)
    for key, value in given.items():
        (schedule if key in _KEYS_OF_SCHEDULE else tree).put(key, value, given.marks[key])
    tree.put("schedule", schedule, start)
    return WorkbookTree(tree, main, joint_sheet)


def _unknown_keys(given: Map, known: list[str], workbook: Source) -> list[Problem]:
    return [
        Problem(
            locate(given.marks[key], workbook.name)._replace(column=1),
            fault("schema.unknown-key", key=quote(key)),
            suggest(key, known),
        )
        for key in given
        if key not in known and not key.startswith("x-")
    ]


def _main_sheet(names: list[str], workbook: Source) -> str:
    found = sheets_named(names, MAIN_SHEET)
    if not found:
        raise InputError.at(Location(workbook.name), fault("workbook.no-main-sheet"))
    return _only(found, workbook.name)


def _joint_sheet(names: list[str], start: CellLocation) -> str:
    found = sheets_named(names, *JOINT_SHEETS)
    if not found:
        raise InputError.at(start, fault("workbook.no-joint-sheet", sheets=", ".join(names)))
    return _only(found, start.file)


def _only(sheets: list[str], file: str) -> str:
    first, *others = sheets
    if others:
        cause = fault("workbook.two-sheets", first=quote(first), second=quote(others[0]))
        raise InputError.at(CellLocation(file, sheet=others[0]), cause)
    return first


# A sheet with keys in column A and values in column B.


class _Name(NamedTuple):
    """What column A says. `key` is None if the schema does not list it, which validation then judges."""

    parts: tuple[str, ...]
    key: Key | None = None
    unit: str = ""
    may_repeat: bool = False


def read_key_sheet(files: Files, source: Source, schema: Mapping[str, Any]) -> Map:
    """Raises `InputError` with every cell that cannot be read."""
    if not (grids := read_grids(files, source)):
        cause = fault("workbook.chart-sheet", sheet=quote(source.sheet))
        raise InputError.at(source.cited_at or _at(source, 1, _KEY_COLUMN), cause)
    index = KeyIndex(keys_of(schema))
    entries: list[KeyRow] = []
    problems: list[Problem] = []
    for row in _rows_with_keys(grids[0]):
        if doubt := _value_beside(row, index, source):
            files.sheet_doubts[doubt] = source.whole.path, grids[0].name
        try:
            if row.cell(_VALUE_COLUMN) != "":
                entries.append(_entry(row, index, source))
        except InputError as error:
            problems.extend(error.problems)
    Glossary(_at(source, 1, _KEY_COLUMN), [index], dict(_labels(grids[0], index)), is_table=False).register(files)
    tree = tree_of(entries, problems)
    if problems:
        raise InputError(*problems[: limits.PROBLEMS_PER_FILE])
    return tree


def _labels(grid: Grid, index: KeyIndex) -> Iterator[tuple[int, Label]]:
    """Each row that names a key, whether or not it is filled in."""
    for row in grid.rows():
        typed, value = (text_of_cell(row.cell(column)) for column in (_KEY_COLUMN, _VALUE_COLUMN))
        if typed and ((name := _name(typed[: limits.VALUE_CHARACTERS], index)).key or value):
            yield row.number, Label(".".join(name.parts), typed, value)


def _at(source: Source, row: int, column: int) -> CellLocation:
    return CellLocation(source.name, row, column + 1, sheet=source.sheet)


def _rows_with_keys(grid: Grid) -> Iterator[Row]:
    """Every row but the titles and the comments."""
    titles = [merge for merge in grid.merged if merge.first_column == _KEY_COLUMN < merge.last_column]
    for row in grid.rows():
        is_title = any(merge.first_row <= row.number <= merge.last_row for merge in titles)
        key = normalise(text_of_cell(row.cell(_KEY_COLUMN)))
        is_comment = key.startswith("#") and not ERROR_VALUE.fullmatch(key)
        if not is_title and not is_comment:
            yield row


def _value_beside(row: Row, index: KeyIndex, source: Source) -> Problem | None:
    """The warning that a value stands where its label or its help would."""
    typed, used, beside = (text_of_cell(row.cell(each))[: limits.VALUE_CHARACTERS] for each in range(3))
    if not typed or fold(beside) in ("", fold(used)) or not _is_value(beside, _name(typed, index).key):
        return None
    here, value, key = _at(source, row.number, _FIRST_HELP_COLUMN), quote(beside), quote(typed)
    if used:
        return Problem(here, fault("workbook.value-beside", value=value, key=key, used=quote(used)))
    return Problem(here, fault("workbook.value-beside/empty", value=value, key=key))


def _is_value(text: str, key: Key | None) -> bool:
    """Whether it is a number, with or without a unit, or else a choice, a flag or a date that the key takes."""
    with suppress(UnreadableError):
        if key and key.choices:
            return choice_of(text, key.choices) in key.choices
        if key and key.kind in ("flag", "date"):
            READERS[key.kind](text)
            return True
        if key is None and fold(text) in FLAGS:  # as under `defaults`
            return True
        unit = split_number(text, "point")[1]
        return unit in ("", "%") or is_any_unit(unit)
    return False


def _entry(row: Row, index: KeyIndex, source: Source) -> KeyRow:
    at_key, at_value = _at(source, row.number, _KEY_COLUMN), _at(source, row.number, _VALUE_COLUMN)
    typed, cell = text_of_cell(row.cell(_KEY_COLUMN)), row.cell(_VALUE_COLUMN)
    if not typed:
        raise InputError.at(at_key, fault("workbook.no-key", value=quote(text_of_cell(cell))))
    if isinstance(typed, Untrusted):
        raise InputError.at(at_key, typed.fault)
    name = _name(typed[: limits.VALUE_CHARACTERS], index)
    beside = row.cell(_FIRST_HELP_COLUMN)
    if name.may_repeat and is_numeric(cell) and is_numeric(beside):
        cause = fault("workbook.list-across", key=quote(typed))
        raise InputError.at(_at(source, row.number, _FIRST_HELP_COLUMN), cause)
    is_list = name.key.is_list if name.key else name.parts[-1] == "ignore"
    try:
        values = _values(cell, name, is_list=is_list)
    except UnreadableError as error:
        raise InputError(error.at(at_value)) from None
    # A key that may be misspelt is itself the place to look.
    is_known = name.key is not None or name.parts[0] in ("defaults", "columns", "ignore")
    return KeyRow(name.parts, values, at_key, at_value if is_known else at_key, is_list, name.may_repeat)


def _name(typed: str, index: KeyIndex) -> _Name:
    # A heading is the user's own text, with any dots and brackets.
    if found := _ENDS_IN_HEADING.fullmatch(typed):
        holder = tuple(normalise(found["holder"]).split("."))
        return _Name((*holder, found["heading"].strip()), index.find(typed), may_repeat=holder[-1] == "where")
    plain, unit = normalise(typed), ""
    brackets = list(BRACKETED.finditer(plain))
    if brackets and brackets[-1].end() == len(plain) and index.find(plain) is None:
        plain, unit = plain[: brackets[-1].start()].strip(), brackets[-1][1].strip()
    if key := index.find(plain):
        return _Name(tuple(key.parts), key, unit, key.is_list)
    if (item := _NUMBERED.fullmatch(plain)) and (key := index.find(item["holder"])) and key.is_list:
        return _Name((*key.parts, item["number"]), key._replace(is_list=False), unit)
    parts = tuple(part.strip() for part in plain.split("."))
    return _Name(parts, None, unit, may_repeat=parts[-1] == "ignore")


def _values(cell: Cell, name: _Name, *, is_list: bool) -> tuple[str, ...]:
    """The cell as it would be typed in YAML: one text, or one for each item of a list."""
    refuse_placeholder(cell)
    if not (name.key and name.key.kind in WORDED_KINDS) and {"columns", "ignore", "where"}.isdisjoint(name.parts):
        cell = with_unit_shown(cell)
    if is_list and isinstance(cell, str):
        return tuple(_with_unit(item, name) for item in split_list(cell, name.key.kind if name.key else ""))
    return (_with_unit(cell, name),)


def _with_unit(cell: Cell, name: _Name) -> str:
    """A bare number takes the key's unit, and any other unit must be the same one."""
    text = text_of_cell(cell)
    if name.key and name.key.choices:
        return choice_of(text, name.key.choices)
    if name.unit in ("", "-") or (name.key and name.key.kind in WORDED_KINDS):
        return text
    if not is_number(text) or normalise(text).endswith("%"):
        if name.key and any(map(str.isdigit, text)):
            own_unit = split_number(text)[1]
            if not is_same_unit(own_unit, name.unit, name.key.kind):
                raise UnreadableError(fault("workbook.units-disagree", unit=quote(own_unit), other=quote(name.unit)))
        return text
    quantity = f"{text} {name.unit}"
    if isinstance(cell, str):
        return quantity
    return Numeral.of(quantity, float(text), name.unit)  # to the 15 digits that Excel shows


# Saying which parts of the workbook were not read.


def account_for_sheets(book: WorkbookTree, files: Files, inputs: Inputs) -> None:
    """Give one of the workbook's joints the notes and warnings, once every joint has been read."""
    workbook = book.main_sheet.whole
    grids = {grid.name: grid for grid in read_grids(files, workbook)}
    read = {book.main_sheet.sheet, book.joint_sheet}
    read.update(sheet for path, sheet in files.used_sheets if path == workbook.path)
    unread = [grid for grid in grids.values() if grid.name not in read and not all(map(is_blank, grid.rows()))]
    if names := ", ".join(grid.name for grid in unread if not _is_starters_help(grid)):
        inputs.note(say("Sheets of {file} that are not read: {sheets}.", file=workbook.name, sheets=names))
    warned = {sheet for doubt, sheet in files.sheet_doubts.items() if doubt.code == "workbook.value-beside"}
    with_more = [
        name
        for name, grid in grids.items()
        if name in read and _has_keys(grid) and _has_further_columns(grid) and not _has_only_help(grid)
        if (workbook.path, name) not in warned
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
            cause = fault("workbook.unread-joints", sheet=quote(grid.name), joints=quote(book.joint_sheet))
            inputs.warn(Problem(CellLocation(workbook.name, sheet=grid.name), cause))


def _is_starters_help(grid: Grid) -> bool:
    """Whether this is a starter's list of other keys, or the hidden sheet that feeds its drop-down lists."""
    return grid.name in (CHOICES_SHEET, *(localise(KEY_LIST_SHEET, language) for language in ("en", "ja")))


def _has_further_columns(grid: Grid) -> bool:
    """Whether there is anything to the right of the values, other than a merged cell running on."""
    return any(
        cell not in ("", row.cell(_VALUE_COLUMN)) for row in grid.rows() for cell in row.cells[_FIRST_HELP_COLUMN:]
    )


def _has_only_help(grid: Grid) -> bool:
    """Whether it is laid out as a starter is: titles in column A or help in D, no number in D, and nothing further.

    A value in column C has a warning of its own.
    """
    rows = [[text_of_cell(cell) for cell in (*row.cells, "", "", "", "")] for row in grid.rows()]
    is_explained = any(cells[3] or _TITLE.match(cells[0]) for cells in rows)
    return is_explained and not any(_NUMBER.fullmatch(cells[3]) or any(cells[4:]) for cells in rows)


def _has_keys(grid: Grid) -> bool:
    return any(fold(text_of_cell(row.cell(0))) in _FIRST_KEYS for row in islice(grid.rows(), _HEAD_ROWS))


def _looks_like_joints(grid: Grid, joints: Grid) -> bool:
    """By its name, by headings that are keys, or by having most of the headings of the sheet of joints."""
    if VOCABULARY["sheet.copy_of_joints"].matches(grid.name):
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
