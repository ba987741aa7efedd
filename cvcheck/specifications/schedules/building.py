"""From the rows of one joint to its tree, in which each value has its cell."""

import os
from collections.abc import Callable
from typing import NamedTuple

from cvcheck.base.files import Source
from cvcheck.base.language import coded, say
from cvcheck.base.problems import InputError, Location, Problem, UnreadableError, quote
from cvcheck.parsing.fields import Items, Map, Place
from cvcheck.specifications.schedules.branches import Branch
from cvcheck.specifications.schedules.cells import CellReader, Value, in_column, refuse_placeholder
from cvcheck.specifications.schedules.columns import Columns, UsedColumn
from cvcheck.specifications.schedules.defaults import Default, Defaults
from cvcheck.specifications.schedules.grouping import JointOnly
from cvcheck.specifications.schedules.vocabulary import ClassKeys, Vocabulary
from cvcheck.tables.cells import Row
from cvcheck.tables.headings import text_of_cell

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
        self, columns: Columns, defaults: Defaults, vocabulary: Vocabulary, origin: Source, class_named: ClassNamed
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
            fault = coded("schedule.whole-and-part", "Another cell of the row gives this value in another form.")
            remedy = say("Give either the whole or its parts, such as a force or its components.")
            problems.append(in_column(Problem(self._table.at(given.row.number, column.number), fault, remedy), column))

    def _reader(self, column: UsedColumn, plan: _Plan, row: Row) -> CellReader:
        if (reader := plan.readers.get(id(column))) is not None:
            return reader
        target = column.targets.get(plan.keys.name)
        if target is None:
            fault = coded(
                "schedule.not-of-class",
                "{material_class} joints have no key {key}.",
                material_class=plan.keys.name,
                key=quote(column.path),
            )
            remedy = say("Leave the cell empty, or correct the joint's material class.")
            raise InputError(in_column(Problem(self._table.at(row.number, column.number), fault, remedy), column))
        reader = plan.readers[id(column)] = CellReader(self._columns, column, target, self._folder)
        self.units[column.number] = reader.unit
        return reader

    def _disagreement(self, column: UsedColumn, first: Row, later: Row) -> Problem:
        fault = coded(
            "schedule.rows-disagree",
            "{value} disagrees with {earlier} in row {row}, which is the same joint.",
            value=quote(text_of_cell(later.cell(column.number))),
            earlier=quote(text_of_cell(first.cell(column.number))),
            row=first.number,
        )
        remedy = say("Make them the same or, if these are two joints, give each its own id.")
        return in_column(Problem(self._table.at(later.number, column.number), fault, remedy), column)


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
