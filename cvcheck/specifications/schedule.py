"""Schedules: a table with one row for each load, or for each record, read into the same trees as YAML."""

import os
import posixpath
import re
from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple, TypeVar

from cvcheck.base import limits
from cvcheck.base.files import Files, Source
from cvcheck.base.language import Phrase, Text, localise, say, sentences
from cvcheck.base.problems import InputError, Location, Problem, UnreadableError, fault, quote
from cvcheck.model.joints import Joint
from cvcheck.parsing.fields import Fields, Items, Map, MissingKey, Place, locate
from cvcheck.parsing.numbers import normalise
from cvcheck.parsing.schema import Schema
from cvcheck.specifications.glossary import keys_quoted
from cvcheck.specifications.keys import LOAD, Branch, ClassKeys, JointKeys
from cvcheck.specifications.schedule_columns import (
    CellReader,
    Columns,
    Default,
    Defaults,
    Naming,
    UsedColumn,
    Value,
    refuse_placeholder,
)
from cvcheck.tables.account import Column, LeftOut, Reading
from cvcheck.tables.cells import DASHES, Row, Untrusted, filled_texts, is_dash, text_of_cell
from cvcheck.tables.grids import letter_of
from cvcheck.tables.rows import Classifier, Filter, Records, RowKind

ClassNamed = Callable[[str], str | None]
"""Gives the name of the material class that a text stands for."""
_Read = TypeVar("_Read")

_ONCE_FOR_A_COLUMN = frozenset({"unit.missing", "schedule.no-column"})
_ABOUT_ONE_VALUE = frozenset(
    {
        *("schema.not-a-choice", "schema.too-few", "schema.empty", "joint.unknown-class"),
        *("schema.below-minimum", "schema.not-above", "schema.above-maximum", "schema.not-below"),
    }
)
_PARTS_OF_ID = re.compile(r"\d+|[^\d\s_\-‐—―ー─]")
_REASONS = {
    RowKind.EMPTY: say("empty"),
    RowKind.TITLE: say("title"),
    RowKind.ABOVE: say("above the headings"),
    RowKind.UNITS: say("units"),
    RowKind.HEADINGS: say("repeated headings"),
    RowKind.MERGED: say("merged with the row above"),
    RowKind.UNUSED: say("filled only in columns that are not used"),
    RowKind.MARGIN: say("only a row number or a remark"),
    RowKind.SECTION: say("name of a section"),
    RowKind.CLOSING_WORDS: say("end of the list"),
    RowKind.NOTE: say("note"),
    RowKind.SUMMARY: say("total"),
    RowKind.NOT_CHOSEN: say("not chosen by 'where'"),
}
_MAY_BE_DATA = (RowKind.ABOVE, RowKind.UNUSED, RowKind.NOTE, RowKind.SUMMARY, RowKind.NOT_CHOSEN)
"""Every output names the rows that are left out for these reasons."""


class Classes(NamedTuple):
    """What a schedule needs of the rules in force. `read_joint` is what reads a joint of any specification."""

    keys: JointKeys
    named: ClassNamed
    read_joint: Callable[[Fields], Joint]
    is_defined: Callable[[str], bool] = lambda _: False
    """Whether a name is one that the job defines, and so is no path."""


def read_schedule(schedule: Fields, files: Files, classes: Classes, problems: list[Problem]) -> list[Joint]:
    """The joints that can be read. Raises `InputError` if the table as a whole cannot be."""
    table = _Table(schedule, files, classes.keys, classes.named, classes.is_defined)
    if table.is_empty:
        raise _no_joints(table.columns)
    joints: list[Joint] = []
    said: list[Problem] = []
    for rows, tree, joint in table.read(classes.read_joint, problems):
        joints.append(joint)
        if doubt := table.defaults.unused_permanent(tree, joint.location):
            joint.inputs.warn(doubt)
        for doubt in table.columns.ignored_moments(rows, classes.keys.classes[joint.material_class]):
            if doubt not in said:  # once for each column
                said.append(doubt)
                joint.inputs.warn(doubt)
    _warn_of_like_ids(joints)
    if joints:  # one record of the table, and not one for each of its joints
        joints[0].inputs.record(table.reading())
    return joints


def read_records(
    settings: Fields, files: Files, schema: Schema, id_path: str, problems: list[Problem]
) -> tuple[list[Fields], Reading]:
    """The rows that can be read of a table with one record in each, such as the job's environments."""
    table = _Table(settings, files, JointKeys.of_records(schema.schema, id_path), lambda _: "", lambda _: False)
    rows = table.read(lambda unread: schema.read(unread.raw, unread.source, unread.at()), problems)
    return [record for _, _, record in rows], table.reading()


class _Table:
    """Raises `InputError` if the table as a whole cannot be read."""

    def __init__(
        self, settings: Fields, files: Files, keys: JointKeys, named: ClassNamed, is_defined: Callable[[str], bool]
    ) -> None:
        naming, self.defaults = Naming(settings, files, keys), Defaults(settings, keys)
        self.columns, self._origin = Columns(files, naming), settings.source
        self._found: list[Problem] = []
        self._grouping = _Grouping(self.columns, self._found)
        self.is_empty = not self._grouping.joints and not self._found
        folder = _folder(settings.source, self.columns.table.request.source)

        def path_of(text: str) -> str:
            is_relative = folder and not text.startswith(("/", "\\")) and not is_defined(text)
            return posixpath.join(folder, text) if is_relative else text

        self._builder = _Builder(self.columns, self.defaults, keys, path_of, named)

    def read(self, read: Callable[[Fields], _Read], problems: list[Problem]) -> Iterator[tuple[list[Row], Map, _Read]]:
        """The rows of each joint or record, their tree, and what `read` makes of that."""
        columns, faults = self.columns, _Faults(self._found, self.columns)
        for rows in self._grouping.joints:
            here = columns.table.at(rows[0].number, columns.id.number)
            if len(faults.kept) >= limits.PROBLEMS_PER_FILE:
                faults.add(Problem(here, fault("specification.too-many-errors")))
                break
            try:
                tree = self._builder.tree(rows)
            except InputError as error:
                faults.add(*error.problems)
                continue
            try:
                yield rows, tree, read(Fields(tree, tree, self._origin, here))
            except InputError as error:
                worded = [_for_sheet(problem, tree, here, columns) for problem in error.problems]
                faults.add(*_lone_id(rows, worded, columns) or worded)
        problems.extend(sorted(faults.kept.values(), key=lambda problem: problem.location or ()))

    def reading(self) -> Reading:
        return self._grouping.reading(self._builder.units)


class _Faults:
    """A fault of a heading, a default or a whole column is met by every joint, and is said once."""

    def __init__(self, first: list[Problem], columns: Columns) -> None:
        self._columns = columns
        self.kept: dict[object, Problem] = {}
        self.add(*first)

    def add(self, *problems: Problem) -> None:
        for problem in problems:
            is_general = problem.code in _ONCE_FOR_A_COLUMN
            subject = problem.arguments.get("subject") or problem.what
            cause = localise(subject) if is_general else self._absent_columns(problem)
            self.kept.setdefault((problem.code, cause) if cause else problem, problem)

    def _absent_columns(self, problem: Problem) -> str:
        """The keys that a fault of one of the table's rows names, and that have no column."""
        table, place = self._columns.table.at(), problem.location
        if place is None or (place.file, place.sheet) != (table.file, table.sheet) or place.line <= table.line:
            return ""
        paths = [f".{column.path}." for column in self._columns.used]
        return " ".join(key for key in keys_quoted(problem.what) if not any(f".{key}." in path for path in paths))


def _no_joints(columns: Columns) -> InputError:
    table = columns.table
    if table.request.where:
        return table.none_selected()
    cause = fault("schedule.empty", file=table.name)
    return InputError.at(table.at(None, columns.id.number), cause, say("Add a row for each load under the headings."))


def _warn_of_like_ids(joints: Iterable[Joint]) -> None:
    """One id typed in two ways makes two joints, and the loads of each would be checked without those of the other.

    Ids are alike if they differ only in case, spaces and dashes. 1-11 and 11-1 have other numbers, and are not.
    """
    first: dict[tuple[str, ...], Joint] = {}
    for joint in joints:
        earlier = first.setdefault(tuple(_PARTS_OF_ID.findall(normalise(joint.id).casefold())), joint)
        if earlier is not joint:
            cause = fault("schedule.like-ids", id=quote(joint.id), earlier=quote(earlier.id))
            joint.inputs.warn(Problem(joint.location, cause))


# Which rows make each joint, and the account of all the rest.


class _JointOnly(Row):
    """A row that gives a joint's cells, and no load."""

    __slots__ = ()


class _Head(NamedTuple):
    """The latest row that has an id."""

    name: str
    row: Row


class _Grouping:
    """`joints` has the rows of each joint, in order. A row that cannot be placed adds to `problems`."""

    def __init__(self, columns: Columns, problems: list[Problem]) -> None:
        self._columns, self._table, self._problems = columns, columns.table, problems
        self._roles = columns.roles()
        self._records, self._filter = Records(columns.table, self._roles), Filter(columns.table)
        self._classifier = Classifier(columns.table.layout, self._records)
        self._joint_columns = [column for column in columns.used if not column.is_of_load]
        self._accounted = {*self._roles.used, *self._roles.passed_over}
        self._chosen: dict[str, list[Row]] = {}
        self._not_chosen: dict[str, list[Row]] = {}
        self._current: _Head | None = None
        self._first_rows: dict[str, Row] = {}
        for row in columns.rows_as_seen():
            if len(problems) >= limits.PROBLEMS_PER_FILE:
                break
            try:
                if (kind := self._classifier.sort(row)) is RowKind.DATA:
                    self._place(row)
                elif kind is RowKind.MISPLACED:
                    raise self._error_at_id(row, fault("schedule.above-headings", row=row.number))
            except InputError as error:
                problems.extend(error.problems)
                self._current = None
        self.joints = [self._completed(own, self._not_chosen.get(name, [])) for name, own in self._chosen.items()]

    def _place(self, row: Row) -> None:
        """Add the row to its joint."""
        self._refuse_merges_across(row)
        if row.cell(self._roles.id) != "":
            name = self._id(row)
            self._current = _Head(name if self._columns.keys.of_joints else str(row.number), row)
            self._first_rows.setdefault(self._current.name, row)
        else:
            self._refuse_joint_cells(row)
        if self._current is None:
            if not self._problems:  # or else its joint's own row has been refused
                raise self._error_at_id(row, fault("schedule.no-id", row=row.number))
        elif self._columns.filters and not self._filter.selects(self._as_filtered(row, self._current)):
            self._not_chosen.setdefault(self._current.name, []).append(row)
            self._classifier.leave_out(row, RowKind.NOT_CHOSEN)
        else:
            self._chosen.setdefault(self._current.name, []).append(row)
            self._problems.extend(self._unheaded(row))

    def _error_at_id(self, row: Row, cause: Text) -> InputError:
        return InputError.at(self._table.at(row.number, self._roles.id), cause)

    def _id(self, row: Row) -> str:
        column = self._columns.id
        cell = row.cell(column.number)
        try:
            refuse_placeholder(
                str(cell) if isinstance(cell, Untrusted) and cell.is_deleted else cell
            )  # 'where' may drop it
            if (name := normalise(text_of_cell(cell))) in DASHES or not name:
                raise UnreadableError(fault("schedule.not-an-id", text=quote(cell)))
        except UnreadableError as error:
            raise self._columns.error_at(row, column, error.fault, error.remedy) from None
        return name

    def _refuse_joint_cells(self, row: Row) -> None:
        for column in self._joint_columns:
            if row.cell(column.number) != "" and (row.number, column.number) not in self._records.from_above:
                raise self._error_at_id(row, fault("schedule.lost-id", row=row.number, column=quote(column.heading)))

    def _refuse_merges_across(self, row: Row) -> None:
        for column in self._columns.used if self._records.from_left else ():
            if (row.number, column.number) in self._records.from_left and row.cell(column.number) != "":
                raise self._columns.error_at(row, column, fault("schedule.merged-across"))

    def _as_filtered(self, row: Row, head: _Head) -> Row:
        """The row, with its joint's value where `where` looks at a cell that it leaves empty."""
        cells = [row.cell(number) for number in range(len(self._table.headings))]
        for number in self._columns.filters:
            if cells[number] == "" and number not in self._roles.of_parts:
                cells[number] = head.row.cell(number)
            if cells[number] == "" and self._is_of_joint(number):
                cells[number] = self._first_rows[head.name].cell(number)
        return Row(row.number, cells)

    def _completed(self, chosen: list[Row], not_chosen: list[Row]) -> list[Row]:
        """A row whose load is left out still describes its joint. One of another revision, say, does not."""
        if not not_chosen:
            return chosen
        describing = [column.number for column in self._joint_columns if column is not self._columns.id]
        has_id = chosen[0].cell(self._columns.id.number) != ""
        is_described = has_id and any(chosen[0].cell(number) != "" for number in describing)
        if is_described and not set(self._columns.filters).issubset(self._roles.of_parts):
            return chosen
        return sorted([*chosen, *map(self._without_load, not_chosen)], key=lambda row: row.number)

    def _is_of_joint(self, number: int) -> bool:
        return any(column.number == number for column in self._joint_columns)

    def _without_load(self, row: Row) -> Row:
        return _JointOnly(row.number, [cell if self._is_of_joint(at) else "" for at, cell in enumerate(row.cells)])

    def _unheaded(self, row: Row) -> Iterator[Problem]:
        for number, cell in enumerate(row.cells):
            if number not in self._accounted and cell != "" and (row.number, number) not in self._records.from_left:
                self._accounted.add(number)
                letter = letter_of(self._table.left + number)
                cause = fault("schedule.no-heading", letter=letter, text=quote(text_of_cell(cell)))
                yield Problem(self._table.at(row.number, number), cause)

    def reading(self, units: dict[int, str]) -> Reading:
        """The account of the table. `units` has the unit in which each column was read."""
        table, columns = self._table, self._columns
        headings = {number: each.text for number, each in enumerate(table.headings)}
        listed = [
            *(
                Column(table.left + each.number + 1, each.heading, "used", each.path, units.get(each.number, ""))
                for each in columns.used
            ),
            *(Column(table.left + number + 1, headings[number], "filter") for number in columns.filters),
            *(Column(table.left + number + 1, headings.get(number, ""), "ignored") for number in columns.ignored),
            *(Column(table.left + number + 1, headings[number], "unused") for number in columns.margins),
        ]
        left_out = [
            LeftOut(tuple(rows), _REASONS[kind], is_data=kind in _MAY_BE_DATA, by_filter=kind is RowKind.NOT_CHOSEN)
            for kind, rows in self._classifier.left_out.items()
            if kind in _REASONS
        ]
        if table.layout.beyond:
            left_out.append(LeftOut(table.layout.beyond, say("below the range"), by_filter=True))
        return Reading(
            table.name,
            table.grid.name,
            table.layout.header,
            tuple(sorted(listed, key=lambda each: each.number)),
            table.request.where,
            sum(not isinstance(row, _JointOnly) for rows in self.joints for row in rows),
            tuple(left_out),
            warnings=tuple(self._filter.warnings()),
            cells=table.request.range or "",
            span=range(table.layout.last + 1, table.grid.size() + 1),
        )


# From the rows of one joint to its tree, in which each value has its cell.


class _Given(NamedTuple):
    value: Value
    row: Row


class _Plan(NamedTuple):
    """How the joints of one class are read."""

    keys: ClassKeys
    readers: dict[int, CellReader]
    joint_defaults: list[Default]
    load_defaults: list[Default]


class _Builder:
    """The paths in the trees start from the specification."""

    def __init__(
        self,
        columns: Columns,
        defaults: Defaults,
        keys: JointKeys,
        path_of: Callable[[str], str],
        class_named: ClassNamed,
    ) -> None:
        self._columns, self._table, self._defaults = columns, columns.table, defaults
        self._keys, self._class_named = keys, class_named
        self._class_column, self._default_class = columns.named("material_class"), defaults.named("material_class")
        self._load_columns = [column for column in columns.used if column.is_of_load]
        self._joint_columns = [each for each in columns.used if not each.is_of_load and each is not self._class_column]
        self._path_of = path_of
        self._plans: dict[str, _Plan] = {}
        self.units: dict[int, str] = {}
        """The unit in which each column has been read."""

    def tree(self, rows: list[Row]) -> Map:
        """Raises `InputError` with the faults of the cells. A joint of no known class has only that and its id."""
        joint, problems = Branch(), list[Problem]()
        name = self._add_class(joint, rows) if self._keys.of_joints else ""
        if name is None or name not in self._keys.classes:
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
                    raise self._columns.error_at(row, column, error.fault, error.remedy) from None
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
            self._plans[name] = _Plan(self._keys.classes[name], {}, of_joint, of_load)
        return self._plans[name]

    def _loads(self, rows: list[Row], plan: _Plan, problems: list[Problem]) -> Items:
        loads = Items.of([])
        has_default_load = any(each.target.steps == ("name",) for each in plan.load_defaults)
        for row in rows:
            first = next((column for column in self._load_columns if row.cell(column.number) != ""), None)
            is_first_of_joint = row is rows[0] and not isinstance(row, _JointOnly)
            if first or (has_default_load and is_first_of_joint):
                loads.add(self._load(row, plan, problems), self._load_place(row, first))
        if not loads and plan.keys.has_loads and self._defaults.loads is not None:
            return self._defaults.loads
        if (
            not loads
            and plan.keys.needs_loads
            and (self._load_columns or plan.load_defaults)
            and not self._may_lack_loads(plan)
        ):
            loads.add(self._load(rows[0], plan, problems), self._load_place(rows[0], None))  # its empty cells are named
        return loads

    def _may_lack_loads(self, plan: _Plan) -> bool:
        paths = [*(each.path for each in self._columns.used), *(each.target.key.path for each in plan.joint_defaults)]
        return any(path.startswith(plan.keys.instead_of_loads) for path in paths)

    def _load_place(self, row: Row, first: UsedColumn | None) -> Location:
        return self._table.at(row.number, (first or self._columns.id).number)

    def _load(self, row: Row, plan: _Plan, problems: list[Problem]) -> Map:
        load = Branch()
        for column in self._load_columns:
            self._add(load, [row], column, plan, problems)
        _fill(load, plan.load_defaults)
        problems += self._columns.cancelling_signs(row, plan.load_defaults, plan.keys)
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
        leaf = Items.of(texts, place) if reader.target.key.is_list else texts[0]
        if not branch.add(reader.target.steps, leaf, place):
            problems += self._columns.error_at(given.row, column, fault("schedule.whole-and-part")).problems

    def _reader(self, column: UsedColumn, plan: _Plan, row: Row) -> CellReader:
        if (reader := plan.readers.get(id(column))) is not None:
            return reader
        target = column.targets.get(plan.keys.name)
        if target is None:
            cause = fault("schedule.not-of-class", material_class=plan.keys.name, key=quote(column.path))
            raise self._columns.error_at(row, column, cause)
        reader = plan.readers[id(column)] = CellReader(self._columns, column, target, self._path_of)
        self.units[column.number] = reader.unit
        return reader

    def _disagreement(self, column: UsedColumn, first: Row, later: Row) -> Problem:
        cause = fault(
            "schedule.rows-disagree",
            value=quote(text_of_cell(later.cell(column.number))),
            earlier=quote(text_of_cell(first.cell(column.number))),
            row=first.number,
        )
        return column.about(Problem(self._table.at(later.number, column.number), cause))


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


def _for_sheet(problem: Problem, tree: Map, joint_at: Location, columns: Columns) -> Problem:
    if isinstance(problem, MissingKey):
        return _missing(problem, tree, joint_at, columns)
    where = problem.location
    if where is None or (where.file, where.sheet) != (joint_at.file, joint_at.sheet) or where == joint_at:
        return problem
    column = next((each for each in columns.used if each.number == where.column - 1 - columns.table.left), None)
    return column.about(_without_key(problem)) if column and problem.code in _ABOUT_ONE_VALUE else problem


def _without_key(problem: Problem) -> Problem:
    """The heading names the cell. Its key is a word that the sheet may not have."""
    if not isinstance(problem.what, Phrase) or "subject" not in problem.arguments:
        return problem
    fault = problem.what._replace(arguments={**problem.arguments, "subject": say("The value")})
    return Problem(problem.location, fault, problem.advice)


def _lone_id(rows: list[Row], problems: list[Problem], columns: Columns) -> list[Problem]:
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
    if column is None and (holder := _empty_holder(path, line, columns)):  # one cause, however many keys it would give
        cause = fault("schedule.empty-cell", column=quote(holder.heading))
        return Problem(columns.table.at(line, holder.number), cause, say("Fill it in."))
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
    key = quote(path)
    cause = fault("schedule.no-column/key", key=key) if columns.keys.of_joints else fault("job.no-column", key=key)
    return Problem(columns.table.at(line, columns.id.number), cause, remedy)


def _empty_holder(path: str, line: int, columns: Columns) -> UsedColumn | None:
    """The empty column that would name a bonding system or the like, if what is missing is a whole group of keys."""
    if path == LOAD or "." in path or columns.keys.targets(path):
        return None
    holders = [each for each in columns.used if any(target.names_file for target in each.targets.values())]
    return next((each for each in holders if "." not in each.path and not _is_filled(each.number, line, columns)), None)


def _as_default(path: str, columns: Columns) -> Text:
    cited_at = columns.table.cited_at
    if not columns.keys.of_joints:
        return ""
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
    return row.cell(number) != "" and not is_dash(row.cell(number))
