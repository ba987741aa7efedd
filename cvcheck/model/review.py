"""The design review: its questions, the answers from a checklist workbook, and what those were given for."""

import os
from collections.abc import Iterable, Mapping
from typing import NamedTuple

from cvcheck.base.files import Source
from cvcheck.base.language import Text, coded, say
from cvcheck.base.problems import Problem
from cvcheck.model.definitions import ReviewItem
from cvcheck.model.holders import JointWithFiles
from cvcheck.model.joints import Answer, Joint
from cvcheck.model.results import JointResult

JOINT, SYSTEM, PROJECT = "joint", "bonding_system", "project"
SCOPES = (JOINT, SYSTEM, PROJECT)
"""From the narrowest to the widest."""
RESULTS = ("ok", "not_ok", "not_applicable")


class Subject(NamedTuple):
    """What a question or an answer is about. `name` is a joint's id, `system_of` a joint, or '' for the project."""

    scope: str
    name: str = ""

    @property
    def label(self) -> Text:
        if self.scope == SYSTEM:
            return say("Bonding system: {name}", name=self.name)
        return self.name if self.scope == JOINT else say("Whole project")

    def includes(self, joint_id: str, system: str) -> bool:
        if self.scope == PROJECT:
            return True
        return self.name == (joint_id if self.scope == JOINT else system)


class JointState(NamedTuple):
    """A joint as it was put before a reviewer. `loads` and `design` are digests of its inputs."""

    id: str
    system: str
    loads: str
    design: str
    items: Mapping[str, str]
    """A digest of the wording of each item that it had."""


class Snapshot(NamedTuple):
    """The joints when a checklist was written, by id. Joints of several files can have the same id."""

    key: str
    joints: Mapping[str, tuple[JointState, ...]]


NOTHING_REVIEWED = Snapshot("unknown", {})


class Entry(NamedTuple):
    """An answered row of a checklist workbook. `wording` is its question, as the row has it."""

    subject: Subject
    answer: Answer
    wording: str
    reviewed: Snapshot


class ReviewBook(NamedTuple):
    """A checklist workbook. `own_content` names the sheets and columns that its user added."""

    source: Source
    entries: tuple[Entry, ...] = ()
    exists: bool = True
    own_content: tuple[str, ...] = ()

    @property
    def absence(self) -> Problem:
        """The fault of a workbook that is named but does not exist."""
        fault = coded("review.not-written", "The checklist {file} does not exist.", file=self.source.name)
        return Problem(self.source.cited_at, fault, say("Check the path, or write it with 'cvcheck checklist -o'."))


class Question(NamedTuple):
    """An item, asked once for all the joints of a subject."""

    item: ReviewItem
    subject: Subject
    joints: list[JointResult]

    @property
    def is_open(self) -> bool:
        return any(joint.joint.answer_to(self.item.name) is None for joint in self.joints)


def system_of(joint: Joint) -> str:
    """The file that the joint shares with others, as 'Epoxy (systems/a.yaml)', or '' if there is none.

    Its `name` alone would not do, since a copied file or sheet keeps it.
    """
    fields = joint.inputs.fields
    if not isinstance(fields, JointWithFiles):
        return ""
    held = next(iter(fields.held.values()))
    place = _place_in_project(held.source)
    return f"{held['name']} ({place})" if held.get("name") else place


def _place_in_project(source: Source) -> str:
    """The same from whichever folder the command is run."""
    try:
        path = os.path.relpath(source.file, source.root).replace(os.sep, "/")
    except ValueError:  # it is on another drive
        path = source.file
    return f"{path}#{source.sheet}" if source.sheet else path


def subject_of(joint: Joint, scope: str) -> Subject:
    """A joint that names no bonding system is a system by itself."""
    if scope == PROJECT:
        return Subject(PROJECT)
    if scope == SYSTEM and (system := system_of(joint)):
        return Subject(SYSTEM, system)
    return Subject(JOINT, joint.id)


def questions(joints: Iterable[JointResult]) -> list[Question]:
    """Those for the project, then for each bonding system, then for each joint."""
    by_subject: dict[Subject, dict[str, Question]] = {}
    for joint in joints:
        for name, item in joint.program.checklist.items():
            subject = subject_of(joint.joint, item.scope)
            asked = by_subject.setdefault(subject, {})
            if name not in asked:
                asked[name] = Question(item, subject, [])
            asked[name].joints.append(joint)
    subjects = sorted(by_subject, key=lambda subject: -SCOPES.index(subject.scope))
    return [question for subject in subjects for question in by_subject[subject].values()]
