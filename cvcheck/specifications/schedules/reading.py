"""Reading one schedule into joints."""

from collections.abc import Callable
from typing import NamedTuple

from cvcheck.base import limits
from cvcheck.base.files import Files
from cvcheck.base.language import coded, localise, say
from cvcheck.base.problems import InputError, Problem
from cvcheck.model.joints import Joint
from cvcheck.parsing.fields import Fields
from cvcheck.specifications.schedules.appearance import rows_as_seen
from cvcheck.specifications.schedules.building import Builder, ClassNamed
from cvcheck.specifications.schedules.columns import Columns
from cvcheck.specifications.schedules.defaults import Defaults
from cvcheck.specifications.schedules.grouping import Grouping
from cvcheck.specifications.schedules.header import open_schedule
from cvcheck.specifications.schedules.like_ids import warn_of_like_ids
from cvcheck.specifications.schedules.naming import Naming
from cvcheck.specifications.schedules.vocabulary import Vocabulary
from cvcheck.specifications.schedules.wording import for_sheet, lone_id
from cvcheck.tables.request import Request

_ONCE_FOR_A_COLUMN = frozenset({"unit.missing", "schedule.no-column"})


class Classes(NamedTuple):
    """What a schedule needs of the rules in force. `read_joint` is what reads a joint of any specification."""

    vocabulary: Vocabulary
    named: ClassNamed
    read_joint: Callable[[Fields], Joint]


def read_schedule(schedule: Fields, files: Files, classes: Classes, problems: list[Problem]) -> list[Joint]:
    """The joints that can be read. Raises `InputError` if the table as a whole cannot be."""
    naming, defaults = Naming(schedule, classes.vocabulary), Defaults(schedule, classes.vocabulary)
    columns = Columns(open_schedule(files, Request.of(schedule, files), naming), naming)
    found: list[Problem] = []
    grouping = Grouping(columns, rows_as_seen(columns, files), found)
    if not grouping.joints and not found:
        raise _no_joints(columns)
    builder = Builder(columns, defaults, classes.vocabulary, schedule.source, classes.named)
    faults = _Faults(found)
    joints = []
    for rows in grouping.joints:
        here = columns.table.at(rows[0].number, columns.id.number)
        if len(faults.kept) >= limits.PROBLEMS_PER_FILE:
            fault = coded("specification.too-many-errors", "Too many errors to go on.")
            faults.add(Problem(here, fault, say("Mend these first.")))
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
        fault = coded("table.none-selected", "{file} has no data rows with {where}.", file=table.name, where=wanted)
        return table.error(fault, say("Check the file and 'where'."))
    fault = coded("schedule.empty", "The schedule in {file} has no joints.", file=table.name)
    return InputError.at(table.at(None, columns.id.number), fault, say("Add a row for each load under the headings."))
