"""Joint schedules: a table with one row for each load, read into the same trees as YAML."""

import os
from collections.abc import Callable
from typing import NamedTuple

from cvcheck.base import limits
from cvcheck.base.files import Files, Source
from cvcheck.base.language import Phrase, Text, localise, say, sentences
from cvcheck.base.problems import InputError, Location, Problem, UnreadableError, fault, quote
from cvcheck.model.joints import Joint
from cvcheck.parsing.fields import Fields, Items, Map, MissingKey, Place, locate
from cvcheck.specifications.keys import LOAD, Branch, ClassKeys, JointKeys
from cvcheck.specifications.schedule_cells import (
    CellReader,
    Default,
    Defaults,
    Value,
    in_column,
    refuse_placeholder,
    rows_as_seen,
)
from cvcheck.specifications.schedule_columns import Columns, Naming, UsedColumn, open_schedule
from cvcheck.specifications.schedule_rows import Grouping, JointOnly, warn_of_like_ids
from cvcheck.tables.cells import Row, filled_texts, text_of_cell
from cvcheck.tables.header import Request

# From the rows of one joint to its tree, in which each value has its cell.

ClassNamed = Callable[[str], str | None]
"""Gives the name of the material class that a text stands for."""


class _Given(NamedTuple):
    value: Value
    row: Row


class _Plan(NamedTuple):
    """How the joints of one class are read."""

    keys: ClassKeys
    readers: dict[int, CellReader]
    joint_defaults: list[Default]
    load_defaults: list[Default]


class Builder:
    """`origin` is the specification: the paths in the trees start from it."""

    def __init__(
        self, columns: Columns, defaults: Defaults, vocabulary: JointKeys, origin: Source, class_named: ClassNamed
    ) -> None:
        self._columns, self._table, self._defaults = columns, columns.table, defaults
        self._vocabulary, self._class_named = vocabulary, class_named
        self._class_column, self._default_class = columns.named("material_class"), defaults.named("material_class")
        self._load_columns = [column for column in columns.used if column.is_of_load]
        self._joint_columns = [each for each in columns.used if not each.is_of_load and each is not self._class_column]
        self._folder = _folder(origin, columns.table.request.source)
        self._plans: dict[str, _Plan] = {}
        self.units: dict[int, str] = {}
        """The unit in which each column has been read."""

    def tree(self, rows: list[Row]) -> Map:
        """Raises `InputError` with the faults of the cells. A joint of no known class has only that and its id."""
        joint, problems = Branch(), list[Problem]()
        name = self._add_class(joint, rows)
        if name is None or name not in self._vocabulary.classes:
            number = self._columns.id.number
            joint.add(("id",), text_of_cell(rows[0].cell(number)), self._table.at(rows[0].number, number))
            return joint.as_map()
        plan = self._plan(name)
        for column in self._joint_columns:
            self._add(joint, rows, column, plan, problems)
        _fill(joint, plan.joint_defaults)
        loads = self._loads(rows, plan, problems)
        if problems:
            raise InputError(*problems)
        tree = joint.as_map()
        if loads:
            tree.put("loads", loads, loads.marks[0])
        return tree

    def _add_class(self, joint: Branch, rows: list[Row]) -> str | None:
        column = self._class_column
        filled = [row for row in rows if row.cell(column.number) != ""] if column else []
        if column and filled:
            typed = [text_of_cell(row.cell(column.number)) for row in filled]
            names = [self._class_named(text) for text in typed]
            for row, name in zip(filled, names, strict=True):
                try:
                    refuse_placeholder(row.cell(column.number))
                except UnreadableError as error:
                    raise InputError(in_column(error.at(self._table.at(row.number, column.number)), column)) from None
                if name != names[0]:
                    raise InputError(self._disagreement(column, filled[0], row))
            joint.add(("material_class",), typed[0], self._table.at(filled[0].number, column.number))
            return names[0]
        if default := self._default_class:
            joint.add(("material_class",), default.value, default.place)
            return self._class_named(default.value) if isinstance(default.value, str) else None
        return None

    def _plan(self, name: str) -> _Plan:
        if name not in self._plans:
            defaults = self._defaults.of_class[name]
            of_joint = [each for each in defaults if not each.target.key.is_of_load]
            of_load = [each for each in defaults if each.target.key.is_of_load]
            self._plans[name] = _Plan(self._vocabulary.classes[name], {}, of_joint, of_load)
        return self._plans[name]

    def _loads(self, rows: list[Row], plan: _Plan, problems: list[Problem]) -> Items:
        loads = Items.of([])
        has_default_load = any(each.target.steps == ("name",) for each in plan.load_defaults)
        for row in rows:
            first = next((column for column in self._load_columns if row.cell(column.number) != ""), None)
            is_first_of_joint = row is rows[0] and not isinstance(row, JointOnly)
            if first or (has_default_load and is_first_of_joint):
                loads.add(self._load(row, plan, problems), self._load_place(row, first))
        if not loads and plan.keys.has_loads and self._defaults.loads is not None:
            return self._defaults.loads
        if not loads and plan.keys.needs_loads and (self._load_columns or plan.load_defaults):
            loads.add(self._load(rows[0], plan, problems), self._load_place(rows[0], None))  # its empty cells are named
        return loads

    def _load_place(self, row: Row, first: UsedColumn | None) -> Location:
        return self._table.at(row.number, (first or self._columns.id).number)

    def _load(self, row: Row, plan: _Plan, problems: list[Problem]) -> Map:
        load = Branch()
        for column in self._load_columns:
            self._add(load, [row], column, plan, problems)
        _fill(load, plan.load_defaults)
        return load.as_map()

    def _add(self, branch: Branch, rows: list[Row], column: UsedColumn, plan: _Plan, problems: list[Problem]) -> None:
        """Add the value that the rows have in this column, if they have one."""
        given: _Given | None = None
        try:
            for row in rows:
                if row.cell(column.number) == "":
                    continue
                reader = self._reader(column, plan, row)
                value = reader.read(row)
                if given is None:
                    given = _Given(value, row)
                elif value.meaning != given.value.meaning:
                    problems.append(self._disagreement(column, given.row, row))
        except InputError as error:
            problems.extend(error.problems)
            return
        if given is None:
            return
        place: Place = self._table.at(given.row.number, column.number)
        texts = given.value.texts
        if not branch.add(
            reader.target.steps, Items.of(texts, place) if reader.target.key.is_list else texts[0], place
        ):
            cause = fault("schedule.whole-and-part")
            problems.append(in_column(Problem(self._table.at(given.row.number, column.number), cause), column))

    def _reader(self, column: UsedColumn, plan: _Plan, row: Row) -> CellReader:
        if (reader := plan.readers.get(id(column))) is not None:
            return reader
        target = column.targets.get(plan.keys.name)
        if target is None:
            cause = fault("schedule.not-of-class", material_class=plan.keys.name, key=quote(column.path))
            raise InputError(in_column(Problem(self._table.at(row.number, column.number), cause), column))
        reader = plan.readers[id(column)] = CellReader(self._columns, column, target, self._folder)
        self.units[column.number] = reader.unit
        return reader

    def _disagreement(self, column: UsedColumn, first: Row, later: Row) -> Problem:
        cause = fault(
            "schedule.rows-disagree",
            value=quote(text_of_cell(later.cell(column.number))),
            earlier=quote(text_of_cell(first.cell(column.number))),
            row=first.number,
        )
        return in_column(Problem(self._table.at(later.number, column.number), cause), column)


def _fill(branch: Branch, defaults: list[Default]) -> None:
    for default in defaults:
        branch.add(default.target.steps, default.value, default.place)


def _folder(origin: Source, schedule: Source) -> str:
    """The schedule's folder, as a path from the specification's; '' if they are one."""
    folder = os.path.dirname(schedule.file)
    try:
        folder = os.path.relpath(folder, os.path.dirname(origin.file))
    except ValueError:  # on Windows, another drive has no relative path
        return folder.replace(os.sep, "/")
    return "" if folder == "." else folder.replace(os.sep, "/")


# The faults of a joint's tree, as someone who is looking at a sheet needs them: at a cell, under a heading.

_ABOUT_ONE_VALUE = frozenset(
    {
        *("schema.not-a-choice", "schema.too-few", "schema.empty", "joint.unknown-class"),
        *("schema.below-minimum", "schema.not-above", "schema.above-maximum", "schema.not-below"),
    }
)


def for_sheet(problem: Problem, tree: Map, joint_at: Location, columns: Columns) -> Problem:
    if isinstance(problem, MissingKey):
        return _missing(problem, tree, joint_at, columns)
    where = problem.location
    if where is None or (where.file, where.sheet) != (joint_at.file, joint_at.sheet) or where == joint_at:
        return problem
    column = next((each for each in columns.used if each.number == where.column - 1), None)
    return in_column(_without_key(problem), column) if column and problem.code in _ABOUT_ONE_VALUE else problem


def _without_key(problem: Problem) -> Problem:
    """The heading names the cell. Its key is a word that the sheet may not have."""
    if not isinstance(problem.what, Phrase) or "subject" not in problem.arguments:
        return problem
    fault = problem.what._replace(arguments={**problem.arguments, "subject": say("The value")})
    return Problem(problem.location, fault, problem.advice)


def lone_id(rows: list[Row], problems: list[Problem], columns: Columns) -> list[Problem]:
    """One fault for a row that has nothing but an id, in place of one for each of its empty cells."""
    texts = filled_texts(rows[0])
    if len(rows) > 1 or len(texts) > 1 or not any(problem.code == "schedule.empty-cell" for problem in problems):
        return []
    cause = fault("schedule.lone-id", row=rows[0].number, text=quote(texts[0]))
    return [Problem(columns.table.at(rows[0].number, columns.id.number), cause)]


def _missing(problem: MissingKey, tree: Map, joint_at: Location, columns: Columns) -> Problem:
    steps, line = problem.steps, joint_at.line
    loads = tree.get("loads")
    if steps[0] == "loads" and len(steps) > 1 and isinstance(loads, Items) and isinstance(steps[1], int):
        load_at = locate(loads.marks[steps[1]], "")
        if (load_at.file, load_at.sheet) != (joint_at.file, joint_at.sheet):
            return problem  # a whole load under `defaults`
        steps, line = (LOAD, *steps[2:]), load_at.line
    path = LOAD if steps == ("loads",) else ".".join(step if isinstance(step, str) else str(step + 1) for step in steps)
    column = next((each for each in columns.used if f"{each.path}.".startswith(f"{path}.")), None)
    if column and not _is_filled(column.number, line, columns):
        cause = fault("schedule.empty-cell", column=quote(column.heading))
        is_own = column.is_of_load and column.holds_numbers  # a default would hide the next load that is forgotten
        remedy = sentences(say("Fill it in."), problem.about_key, "" if is_own else _as_default(column.path, columns))
        return Problem(columns.table.at(line, column.number), cause, remedy)
    if column:  # a list whose earlier positions are empty has been closed up
        return problem
    if path == LOAD:
        return Problem(columns.table.at(line, columns.id.number), fault("schedule.no-column"))
    remedy = sentences(say("Add the column."), problem.about_key, _as_default(path, columns))
    return Problem(columns.table.at(line, columns.id.number), fault("schedule.no-column/key", key=quote(path)), remedy)


def _as_default(path: str, columns: Columns) -> Text:
    cited_at = columns.table.cited_at
    if cited_at and cited_at.sheet is None:
        return say(
            "To give one value to every row, put {key} under 'defaults' in {file}.", key=quote(path), file=cited_at.file
        )
    return say(
        "To give one value to every row, add a row to the sheet 'cvcheck', with defaults.{key} in column A and the "
        "value in B.",
        key=path,
    )


def _is_filled(number: int, line: int, columns: Columns) -> bool:
    row = next(columns.table.grid.rows(line - 1))
    return row.cell(number) != ""


# Reading one schedule into joints.

_ONCE_FOR_A_COLUMN = frozenset({"unit.missing", "schedule.no-column"})


class Classes(NamedTuple):
    """What a schedule needs of the rules in force. `read_joint` is what reads a joint of any specification."""

    vocabulary: JointKeys
    named: ClassNamed
    read_joint: Callable[[Fields], Joint]


def read_schedule(schedule: Fields, files: Files, classes: Classes, problems: list[Problem]) -> list[Joint]:
    """The joints that can be read. Raises `InputError` if the table as a whole cannot be."""
    naming, defaults = Naming(schedule, classes.vocabulary), Defaults(schedule, classes.vocabulary)
    columns = Columns(open_schedule(files, Request.of(schedule, files), naming), naming)
    found: list[Problem] = []
    grouping = Grouping(columns, rows_as_seen(columns), found)
    if not grouping.joints and not found:
        raise _no_joints(columns)
    builder = Builder(columns, defaults, classes.vocabulary, schedule.source, classes.named)
    faults = _Faults(found)
    joints = []
    for rows in grouping.joints:
        here = columns.table.at(rows[0].number, columns.id.number)
        if len(faults.kept) >= limits.PROBLEMS_PER_FILE:
            faults.add(Problem(here, fault("specification.too-many-errors")))
            break
        try:
            tree = builder.tree(rows)
        except InputError as error:
            faults.add(*error.problems)
            continue
        try:
            joints.append(classes.read_joint(Fields(tree, tree, schedule.source, here)))
        except InputError as error:
            worded = [for_sheet(problem, tree, here, columns) for problem in error.problems]
            faults.add(*lone_id(rows, worded, columns) or worded)
            continue
        if doubt := defaults.unused_permanent(tree, here):
            joints[-1].inputs.warn(doubt)
    problems.extend(sorted(faults.kept.values(), key=lambda problem: problem.location or ()))
    warn_of_like_ids(joints)
    if joints:  # one record of the table, and not one for each of its joints
        joints[0].inputs.record(grouping.reading(builder.units))
    return joints


class _Faults:
    """A fault of a heading, a default or a whole column is met by every joint, and is said once."""

    def __init__(self, first: list[Problem]) -> None:
        self.kept: dict[object, Problem] = {}
        self.add(*first)

    def add(self, *problems: Problem) -> None:
        for problem in problems:
            is_general = problem.code in _ONCE_FOR_A_COLUMN
            subject = problem.arguments.get("subject") or problem.what
            self.kept.setdefault((problem.code, localise(subject)) if is_general else problem, problem)


def _no_joints(columns: Columns) -> InputError:
    table = columns.table
    if table.request.where:
        wanted = ", ".join(f"{name} = {' / '.join(values)}" for name, values in table.request.where)
        return table.error(fault("table.none-selected", file=table.name, where=wanted))
    cause = fault("schedule.empty", file=table.name)
    return InputError.at(table.at(None, columns.id.number), cause, say("Add a row for each load under the headings."))
