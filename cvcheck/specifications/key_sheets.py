"""A sheet with keys in column A and values in column B, as the tree that a YAML file would give."""

import re
from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

from cvcheck.base import limits
from cvcheck.base.files import Files, Source
from cvcheck.base.language import coded, say
from cvcheck.base.problems import CellLocation, InputError, Problem, UnreadableError, quote
from cvcheck.parsing.fields import Map
from cvcheck.parsing.numbers import is_number, normalise, split_number
from cvcheck.specifications.dotted_keys import Entry, tree_of
from cvcheck.specifications.keys import Key, KeyIndex, keys_of
from cvcheck.specifications.schedules.cells import refuse_placeholder, split_list
from cvcheck.specifications.schedules.units import is_same_unit
from cvcheck.tables.grids import Cell, Grid, Row, read_grids
from cvcheck.tables.headings import BRACKETED, is_numeric, text_of_cell

_KEY_COLUMN, _VALUE_COLUMN, _FIRST_HELP_COLUMN = 0, 1, 2
_COMMENT = re.compile(r"#(?!N/A$|[A-Z][A-Z/_0]+[!?]$)")  # and not an error such as #REF!
_ENDS_IN_HEADING = re.compile(r"(?P<holder>columns|(?:.+?\.)??where)\.(?P<heading>.+)")
_NUMBERED = re.compile(r"(?P<holder>.+)\.(?P<number>\d{1,5})")
_NO_UNIT = ("", "-")
_KINDS_WITHOUT_UNIT = ("", "date", "flag")


class _Name(NamedTuple):
    """What column A says. `key` is None if the schema does not list it, which validation then judges."""

    parts: tuple[str, ...]
    key: Key | None = None
    unit: str = ""
    may_repeat: bool = False


def read_key_sheet(files: Files, source: Source, schema: Mapping[str, Any]) -> Map:
    """Raises `InputError` with every cell that cannot be read."""
    (grid,) = _grid_of(files, source)
    index = KeyIndex(keys_of(schema))
    entries: list[Entry] = []
    problems: list[Problem] = []
    for row in _rows_with_values(grid):
        try:
            entries.append(_entry(row, index, source))
        except InputError as error:
            problems.extend(error.problems)
    tree = tree_of(entries, problems)
    if problems:
        raise InputError(*problems[: limits.PROBLEMS_PER_FILE])
    return tree


def has_further_columns(grid: Grid) -> bool:
    """Whether there is anything to the right of the values, other than a merged cell running on."""
    return any(
        cell not in ("", row.cell(_VALUE_COLUMN)) for row in grid.rows() for cell in row.cells[_FIRST_HELP_COLUMN:]
    )


def _grid_of(files: Files, source: Source) -> list[Grid]:
    if grids := read_grids(files, source):
        return grids
    fault = coded("workbook.chart-sheet", "The sheet {sheet} has no cells.", sheet=quote(source.sheet))
    raise InputError.at(source.cited_at or _at(source, 1, _KEY_COLUMN), fault, say("Name a sheet of keys and values."))


def _at(source: Source, row: int, column: int) -> CellLocation:
    return CellLocation(source.name, row, column + 1, sheet=source.sheet)


def _rows_with_values(grid: Grid) -> Iterator[Row]:
    """Titles, comments and keys that are left empty have none."""
    titles = [merge for merge in grid.merged if merge.first_column == _KEY_COLUMN < merge.last_column]
    for row in grid.rows():
        is_title = any(merge.first_row <= row.number <= merge.last_row for merge in titles)
        is_comment = _COMMENT.match(normalise(text_of_cell(row.cell(_KEY_COLUMN))))
        if row.cell(_VALUE_COLUMN) != "" and not is_title and not is_comment:
            yield row


def _entry(row: Row, index: KeyIndex, source: Source) -> Entry:
    at_key, at_value = _at(source, row.number, _KEY_COLUMN), _at(source, row.number, _VALUE_COLUMN)
    typed, cell = text_of_cell(row.cell(_KEY_COLUMN)), row.cell(_VALUE_COLUMN)
    if not typed:
        fault = coded("workbook.no-key", "The value {value} has no key.", value=quote(text_of_cell(cell)))
        raise InputError.at(at_key, fault, say("Write its key in column A. For a list, repeat the key on each row."))
    name = _name(typed[: limits.VALUE_CHARACTERS], index)
    beside = row.cell(_FIRST_HELP_COLUMN)
    if name.may_repeat and is_numeric(cell) and is_numeric(beside):
        fault = coded("workbook.list-across", "The values of {key} seem to go on beyond column B.", key=quote(typed))
        remedy = say("Give each value a row of its own, and repeat the key. Only column B is read.")
        raise InputError.at(_at(source, row.number, _FIRST_HELP_COLUMN), fault, remedy)
    is_list = name.key.is_list if name.key else name.parts[-1] == "ignore"
    try:
        values = _values(cell, name, is_list=is_list)
    except UnreadableError as error:
        raise InputError(error.at(at_value)) from None
    # A key that may be misspelt is itself the place to look.
    is_known = name.key is not None or name.parts[0] in ("defaults", "columns", "ignore")
    return Entry(name.parts, values, at_key, at_value if is_known else at_key, is_list, name.may_repeat)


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
    if is_list and isinstance(cell, str):
        return tuple(_with_unit(item, name) for item in split_list(cell, name.key.kind if name.key else ""))
    return (_with_unit(cell, name),)


def _with_unit(cell: Cell, name: _Name) -> str:
    """A bare number takes the key's unit, and any other unit must be the same one."""
    text = text_of_cell(cell)
    if name.unit in _NO_UNIT or (name.key and name.key.kind in _KINDS_WITHOUT_UNIT):
        return text
    if not is_number(text) or normalise(text).endswith("%"):
        if name.key and any(map(str.isdigit, text)):
            own_unit = split_number(text)[1]
            if not is_same_unit(own_unit, name.unit, name.key.kind):
                fault = coded(
                    "workbook.units-disagree",
                    "The unit {unit} disagrees with the key's {other}.",
                    unit=quote(own_unit),
                    other=quote(name.unit),
                )
                raise UnreadableError(fault, say("Give the unit in the key or in the value, and not in both."))
        return text
    if isinstance(cell, float) and re.fullmatch(r"-?\d+\.\d{3}", text):
        text += "0"  # the point of a cell's own number cannot be taken to group thousands
    return f"{text} {name.unit}"
