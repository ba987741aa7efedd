"""Doubts that only the whole job shows: a starter's made-up data that are still in use, and unread results."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from cvcheck.base.problems import Location, Problem, fault
from cvcheck.model.joints import Joint, JointWithFiles
from cvcheck.parsing.fields import Fields
from cvcheck.tables.vocabulary import VOCABULARY

_MADE_UP = VOCABULARY["cell.made_up"]


class _Labelled(NamedTuple):
    """The made-up entries of one table or file. `joint` gets the warning."""

    joint: Joint
    places: set[Location]


def warn_of_leftovers(joints: Sequence[Joint], job: str) -> None:
    """Warn once for each table. Made-up data suit a job with no name or a made-up one, unless among real results."""
    joints = sorted(joints, key=lambda joint: joint.id)  # so that sorting the rows moves no warning to another joint
    readings = {id(each): (each, joint) for joint in reversed(joints) for each in joint.inputs.readings}.values()
    used = {(each.file, each.sheet, at.number) for each, _ in readings for at in each.columns if at.use == "used"}
    for reading, joint in readings:
        for column, doubt in reading.if_unread:
            if (reading.file, reading.sheet, column) not in used:
                used.add((reading.file, reading.sheet, column))
                joint.inputs.warn(doubt)
    is_named = bool(job) and not _MADE_UP.pattern.search(job)
    tables: dict[tuple[str, str | None], _Labelled] = {}
    mixed: set[Location] = set()
    for joint, places, among in _made_up(joints, is_named):
        if among > len(places):
            mixed.update(places)
        if places and (is_named or among > len(places)):
            tables.setdefault((places[0].file, places[0].sheet), _Labelled(joint, set())).places.update(places)
    for joint, found in tables.values():
        if mixed.isdisjoint(found):
            joint.inputs.warn(Problem(min(found), fault("job.made-up", count=len(found))))
        else:
            joint.inputs.warn(Problem(min(found), fault("job.made-up-among-others", count=len(found))))


def _made_up(joints: Sequence[Joint], is_named: bool) -> Iterator[tuple[Joint, Sequence[Location], int]]:
    """The places in what each joint is the first to use and, for results, how many they stand among."""
    seen: set[int] = set()

    def is_new(shared: object) -> bool:
        was_seen = id(shared) in seen
        seen.add(id(shared))
        return not was_seen

    for joint in joints:
        fields = joint.inputs.fields
        if is_named and "title" in fields and _MADE_UP.pattern.search(joint.title):
            yield joint, [fields.at("title")], 0
        for reading in filter(is_new, joint.inputs.readings):
            yield joint, reading.made_up, reading.rows_used
        if isinstance(fields, JointWithFiles):
            for key, record in (*fields.held.items(), *fields.named.items()):
                if is_new(record):
                    rows, name = fields.rows[key], record.get("name", "")
                    yield joint, _label(record), 0
                    yield joint, [place for row in rows for place in _label(row, name)], len(rows)


def _label(record: Fields, holder: str = "") -> list[Location]:
    """The first place at which a record says that it is made up, other than by naming its holder."""
    texts = ((key, value) for key, value in record.data.items() if isinstance(value, str) and value != holder)
    return [record.at(key) for key, text in texts if _MADE_UP.pattern.search(text)][:1]
