"""The title, drawing, location and loads' origins of scheduled joints, and where each is specified."""

from collections.abc import Sequence
from typing import NamedTuple

from cvcheck.base.language import Text, join, say
from cvcheck.model.results import JointResult


class Whereabouts(NamedTuple):
    """`status` is '' for a joint that passes."""

    id: str
    place: str
    description: Text
    status: str


class Register(NamedTuple):
    """`common` is what every joint states alike, as labels and values."""

    common: list[tuple[Text, str]]
    files: dict[str, list[Whereabouts]]


def register_of(joints: Sequence[JointResult]) -> Register:
    common = [
        stated for stated in joints[0].joint.provenance if all(stated in each.joint.provenance for each in joints)
    ]
    files: dict[str, list[Whereabouts]] = {}
    for result in joints:
        joint, location = result.joint, result.joint.location
        texts: list[Text] = [joint.title] if joint.title else []
        texts += [
            say("{kind}: {name}", kind=label, name=value)
            for label, value in joint.provenance
            if (label, value) not in common
        ]
        file = f"{location.file}#{location.sheet}" if location.sheet else location.file
        status = "" if result.verdict == "pass" else result.verdict
        entry = Whereabouts(joint.id, location.cell or str(location.line), join("; ", texts) if texts else "", status)
        files.setdefault(file, []).append(entry)
    return Register(common, files)
