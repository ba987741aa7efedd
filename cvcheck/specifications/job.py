"""What joints share, such as a bonding system: in a file of its own, or under a name in one of the job's tables."""

import os
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from functools import cache, partial
from typing import Any, NamedTuple

from cvcheck.base import resources
from cvcheck.base.files import Files, Source, sheets_named
from cvcheck.base.problems import InputError, Location, Problem, fault, quote, suggest
from cvcheck.model.extension import MaterialClass
from cvcheck.model.joints import Holder, JobTable
from cvcheck.model.rules import CompanyField, Program, RuleSet
from cvcheck.parsing.fields import Fields, Items, Map, Tree
from cvcheck.parsing.numbers import normalise
from cvcheck.parsing.schema import Schema, closed, inline
from cvcheck.parsing.units import doubtful_points
from cvcheck.specifications.joint_schemas import DataSchema, holder_schema
from cvcheck.tables.account import Reading


class Held(NamedTuple):
    """A holder as read: whole, and as the class knows it. `doubts` are about the company's fields."""

    holder: Holder
    whole: Fields
    for_class: Fields
    doubts: tuple[Problem, ...]
    rows: tuple[Fields, ...] = ()


def _held(holder: Holder, own: Iterable[CompanyField], whole: Fields) -> Held:
    for_class = whole.without({field.name for field in own})
    return Held(holder, whole, for_class, tuple(doubtful_points(whole.without(for_class.data))))


def _comparable(name: str) -> str:
    return normalise(name).casefold()


class Job:
    """The tables of one specification. Their faults are added to `problems`, and are not said again for each joint."""

    def __init__(self, files: Files, problems: list[Problem]) -> None:
        self._files, self._problems = files, problems
        self._named: dict[str, dict[str, Held]] = {}
        self._faulty: set[str] = set()
        self.readings: list[Reading] = []

    def read_tables(self, top: Fields, classes: Iterable[MaterialClass], rule_set: RuleSet) -> None:
        for material in classes:
            for holder in material.holders:
                keys = [table.key for table in (holder.table, holder.rows) if table]
                if keys and keys[0] not in self._named and any(key in top.raw for key in keys):
                    known = len(self._problems)
                    self._named[keys[0]] = self._read_named(top, holder, rule_set.programs[material.name])
                    if len(self._problems) > known:
                        self._faulty.add(keys[0])

    def _read_named(self, top: Fields, holder: Holder, program: Program) -> dict[str, Held]:
        assert holder.table is not None
        own, known = tuple(program.fields_per(holder.key).values()), len(self._problems)
        schema = holder_schema(holder, own)
        schema["required"] = [key for key in schema["required"] if not key.startswith("cvcheck_")]  # a file's version
        named: dict[str, Held] = {}
        for record in self._records(top, holder.table, schema, "name"):
            if earlier := named.get(name := _comparable(record["name"])):
                cause = fault("job.defined-twice", name=quote(record["name"]), place=str(earlier.whole.at("name")))
                self._problems.append(Problem(record.at("name"), cause))
            elif holder.is_file and self._is_file_or_sheet(top.source, record["name"]):
                self._problems.append(Problem(record.at("name"), fault("job.name-is-file", name=quote(record["name"]))))
            named.setdefault(name, _held(holder, own, record))
        if not holder.rows or not holder.rows.schema:
            return named
        by, is_complete = holder.rows.by, len(self._problems) == known
        rows: dict[str, list[Fields]] = {}
        for row in self._records(top, holder.rows, closed(inline(holder.rows.schema())), by):
            if (name := _comparable(row[by])) not in named and name not in rows and is_complete:
                self._problems.append(_undefined(row, by, holder.table, named))
            rows.setdefault(name, []).append(row)
        return {name: held._replace(rows=tuple(rows.get(name, ()))) for name, held in named.items()}

    def _records(self, top: Fields, table: JobTable, schema: dict[str, Any], id_key: str) -> Iterator[Fields]:
        """The key holds a table, or a list in which each entry is a table or one record."""
        if table.key not in top.raw:
            return
        if not isinstance(top.raw[table.key], Items) and not _is_table(top.raw[table.key]):
            self._faulty.add(table.key)  # the schema of the specification says why
            return
        given, of_record = top.child(table.key), Schema(schema, is_inlined=True)
        for entry in top.children(table.key) if isinstance(given.raw, Items) else [given]:
            try:
                if not _is_table(entry.raw):
                    yield of_record.read(entry.raw, entry.source, entry.at())
                    continue
                from cvcheck.specifications.schedule import read_records  # it loads the readers of tables

                settings = _table_schema().read(entry.raw, entry.source, entry.at())
                records, reading = read_records(settings, self._files, of_record, id_key, self._problems)
                self.readings.append(reading)
                yield from records
            except InputError as error:
                self._problems.extend(error.problems)

    def _is_file_or_sheet(self, origin: Source, name: str) -> bool:
        if origin.sheet and sheets_named(self._files.sheet_names(origin), name):
            return True
        with suppress(InputError):
            return os.path.isfile(self._files.refer(origin, name, origin.cited_at or Location(origin.name)).file)
        return False

    def defines(self, name: str) -> bool:
        return any(_comparable(name) in named for named in self._named.values())

    def holders_of(self, joint: Fields, holders: Sequence[Holder], program: Program) -> list[Held]:
        """What the joint names. An `InputError` has no problems if the fault is a table's own."""
        found = []
        for holder in holders:
            if holder.key in joint:
                found.append(self._find(joint, holder, program))
            elif program.fields and (needed := [f.name for f in program.fields_per(holder.key).values() if f.required]):
                raise joint.error(None, fault("joint.holder-missing", key=quote(holder.key), name=quote(needed[0])))
        return found

    def _find(self, joint: Fields, holder: Holder, program: Program) -> Held:
        name, table = joint[holder.key], holder.table
        if table and (table.key in self._named or not holder.is_file):
            named = self._named.get(table.key, {})
            if _comparable(name) in named and not (holder.rows and table.key in self._faulty):  # some rows may be lost
                return named[_comparable(name)]
            if not (holder.is_file and self._is_file_or_sheet(joint.source, name)):
                raise InputError(*([] if table.key in self._faulty else [_undefined(joint, holder.key, table, named)]))
        own = tuple(program.fields_per(holder.key).values()) if program.fields else ()
        source = self._files.refer(joint.source, name, joint.at(holder.key))
        read = partial(_read_file, holder, own, source, self._files)
        return self._files.once(("holder", holder.schema, source.path, source.root, own), read)

    def with_lent_values(self, joint: Fields, holders: Sequence[Holder], program: Program) -> Map:
        """The joint's tree, in which a company's field that is left unset has the value that a holder lends."""
        tree: Map = joint.raw
        fields = program.fields
        for holder in holders:
            wanted = [
                key
                for key in holder.lends
                if key in fields and (fields[key].type, fields[key].per) == ("text", "") and key not in tree
            ]
            if wanted and isinstance(tree.get(holder.key), str) and holder.key not in fields:
                lender = self._find(joint, holder, program).whole
                tree, marks = Map(tree), tree.marks
                tree.marks = dict(marks)
                for key in wanted:
                    if key in lender:
                        tree.put(key, lender[key], lender.at(key))
        return tree


def _is_table(entry: Tree) -> bool:
    return isinstance(entry, Map) and "file" in entry


def _read_file(holder: Holder, own: Sequence[CompanyField], source: Source, files: Files) -> Held:
    return _held(holder, own, DataSchema(holder_schema(holder, own)).read_file(files, source, "data"))


def _undefined(user: Fields, key: str, table: JobTable, named: Mapping[str, Held]) -> Problem:
    cause = fault("job.undefined", name=quote(user[key]), table=table.title, key=quote(table.key))
    names = [held.whole["name"] for held in named.values()]
    return Problem(user.at(key), cause, suggest(user[key], names) if names else "")


@cache
def _table_schema() -> Schema:
    specification = resources.schema("specification")
    return Schema(inline(specification["$defs"]["schedule"], specification), is_inlined=True)
