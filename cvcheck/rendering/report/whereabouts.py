"""The title, drawing, location and loads' origins of scheduled joints, and where each is specified."""

from collections.abc import Sequence
from typing import NamedTuple

from cvcheck.base.language import Text
from cvcheck.model.results import JointResult
from cvcheck.rendering.report.groups import standing
from cvcheck.specifications.provenance import origin_label, stated


class Statement(NamedTuple):
    label: Text
    value: str


class Whereabouts(NamedTuple):
    """`status` is '' for a joint that passes without a waiver."""

    id: str
    title: str
    place: str
    status: str
    values: list[str]
    """One for each of the register's `labels`."""
    origins: list[int]
    """Places in the register's `origins`, from 1."""


class Register(NamedTuple):
    common: list[Statement]
    """What every joint states alike."""
    labels: list[Text]
    """What else the joints state, such as their drawing. Each is a column."""
    origins: list[Statement]
    """Each distinct origin of a load that is not common to all."""
    files: dict[str, list[Whereabouts]]


def register_of(joints: Sequence[JointResult]) -> Register:
    first = [Statement(*each) for each in joints[0].joint.provenance]
    common = [each for each in first if all(each in result.joint.provenance for result in joints)]
    register = Register(common, [], [], {})
    for result in joints:
        of_loads = [origin_label(load.name) for load in result.joint.inputs.parts.get("load", ())]
        for statement in (Statement(*each) for each in result.joint.provenance if each not in common):
            if statement.label in of_loads:
                if statement not in register.origins:
                    register.origins.append(statement)
            elif statement.label not in register.labels:
                register.labels.append(statement.label)
    for result in joints:
        location = result.joint.location
        file = f"{location.file}#{location.sheet}" if location.sheet else location.file
        register.files.setdefault(file, []).append(_whereabouts(result, register))
    return register


def _whereabouts(result: JointResult, register: Register) -> Whereabouts:
    joint, status = result.joint, standing(result)
    return Whereabouts(
        id=joint.id,
        title=joint.title,
        place=joint.location.cell or str(joint.location.line),
        status="" if status == "pass" else status,
        values=[stated(joint, label) or "" for label in register.labels],
        origins=sorted(register.origins.index(each) + 1 for each in joint.provenance if each in register.origins),
    )
