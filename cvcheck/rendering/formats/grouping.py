"""What several joints share, such as a finding about their bonding system, gathered so that it is said once."""

from collections.abc import Hashable, Iterable, Sequence
from typing import NamedTuple

from cvcheck.base.language import Text, in_each_language, join, localise, say
from cvcheck.model.results import Check, JointResult

_IDS_SHOWN = 3


class SharedCheck(NamedTuple):
    """`check` is the first joint's. The others have the same rule, place and words."""

    check: Check
    joints: Sequence[JointResult]

    @property
    def subject(self) -> Text:
        """The joints, and the load or series if the check is for one."""
        joints = name_joints(self.joints)
        if self.check.part is None:
            return joints
        part = {"en": self.check.part, "ja": self.joints[0].part_name(self.check)}  # in English, as it is typed
        return join(" / ", [joints, in_each_language(part)])


class SharedNote(NamedTuple):
    note: Text
    joints: Sequence[JointResult]


def name_joints(joints: Sequence[JointResult]) -> Text:
    """One joint's id, or how many there are and the first few ids."""
    if len(joints) == 1:
        return joints[0].id
    ids = [joint.id for joint in joints[:_IDS_SHOWN]] + ["..."] * (len(joints) > _IDS_SHOWN)
    return say("{count} joints ({ids})", count=len(joints), ids=", ".join(ids))


def group_checks(found: Iterable[tuple[JointResult, Check]]) -> list[SharedCheck]:
    """Each distinct finding with the joints that it touches, in the order of first appearance.

    What a joint's own load fails stays separate, even if several joints take that load from one line.
    """
    groups: dict[Hashable, tuple[Check, list[JointResult]]] = {}
    for number, (joint, check) in enumerate(found):
        stands_alone = check.load is not None and check.status != "warn"
        joints = groups.setdefault(number if stands_alone else _sameness(check), (check, []))[1]
        if not joints or joints[-1] is not joint:
            joints.append(joint)
    return [SharedCheck(check, tuple(joints)) for check, joints in groups.values()]


def _sameness(check: Check) -> Hashable:
    words = localise(check.finding), localise(check.remedy), localise(check.waiver_remark)
    return check.rule, check.status, check.location, check.part, words


def group_notes(noted: Iterable[tuple[JointResult, Text]]) -> list[SharedNote]:
    """Each distinct note of a file, with the joints that have it."""
    groups: dict[tuple[str, str], tuple[Text, list[JointResult]]] = {}
    for joint, note in noted:
        joints = groups.setdefault((joint.joint.location.file, localise(note)), (note, []))[1]
        if not joints or joints[-1] is not joint:
            joints.append(joint)
    return [SharedNote(note, tuple(joints)) for note, joints in groups.values()]
