"""A workbook that is a whole specification, as the tree that a YAML file with a schedule would give."""

from typing import NamedTuple

from cvcheck.base import limits, resources
from cvcheck.base.files import JOINT_SHEETS, MAIN_SHEET, Files, Source, sheets_named
from cvcheck.base.language import coded, say
from cvcheck.base.problems import CellLocation, InputError, Location, Problem, quote, suggest
from cvcheck.parsing.fields import Map, locate
from cvcheck.parsing.schema import inline
from cvcheck.specifications.key_sheets import read_key_sheet

_KEYS_OF_SCHEDULE = ("defaults", "columns", "ignore", "where", "decimal")
_KEYS_OF_YAML_ALONE = ("schedule", "joints")


class WorkbookTree(NamedTuple):
    tree: Map
    main_sheet: Source
    joint_sheet: str


def read_workbook(files: Files, workbook: Source) -> WorkbookTree:
    """Raises `InputError`."""
    files.read(workbook, "specification", limits.TABLE_BYTES)
    names = files.sheet_names(workbook)
    main = workbook.with_sheet(_main_sheet(names, workbook))
    start = CellLocation(workbook.name, sheet=main.sheet)
    schema = inline(resources.schema("specification"))
    own_keys = [key for key in schema["properties"] if key not in _KEYS_OF_YAML_ALONE]
    given = read_key_sheet(files, main, schema)
    if problems := _unknown_keys(given, [*own_keys, *_KEYS_OF_SCHEDULE], workbook):
        raise InputError(*problems)
    if "cvcheck" not in given:
        fault = coded("schema.missing-key", "{key} is missing.", key=quote("cvcheck"))
        raise InputError.at(start, fault, say("Start the sheet with 'cvcheck' in column A and 1 in column B."))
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
            coded("schema.unknown-key", "Unknown key {key}.", key=quote(key)),
            suggest(key, known),
        )
        for key in given
        if key not in known and not key.startswith("x-")
    ]


def _main_sheet(names: list[str], workbook: Source) -> str:
    found = sheets_named(names, MAIN_SHEET)
    if not found:
        fault = coded(
            "workbook.no-main-sheet", "This workbook is not a specification: it has no sheet named 'cvcheck'."
        )
        remedy = say(
            "Add that sheet, with 'cvcheck' in A1 and 1 in B1, or name the workbook under a YAML file's 'schedule'."
        )
        raise InputError.at(Location(workbook.name), fault, remedy)
    return _only(found, workbook.name)


def _joint_sheet(names: list[str], start: CellLocation) -> str:
    found = sheets_named(names, *JOINT_SHEETS)
    if not found:
        fault = coded("workbook.no-joint-sheet", "The workbook has no sheet named 'Joints' or '継手'.")
        remedy = say("Give the sheet of joints one of those names. The sheets are: {sheets}.", sheets=", ".join(names))
        raise InputError.at(start, fault, remedy)
    return _only(found, start.file)


def _only(sheets: list[str], file: str) -> str:
    first, *others = sheets
    if others:
        fault = coded(
            "workbook.two-sheets",
            "The sheets {first} and {second} have the same purpose, and only one can be read.",
            first=quote(first),
            second=quote(others[0]),
        )
        raise InputError.at(CellLocation(file, sheet=others[0]), fault, say("Move the rows of both onto one sheet."))
    return first
