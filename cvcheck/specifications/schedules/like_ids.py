"""One id typed in two ways makes two joints, and the loads of each would be checked without those of the other."""

import re
from collections.abc import Iterable

from cvcheck.base.language import coded, say
from cvcheck.base.problems import Problem, quote
from cvcheck.model.joints import Joint
from cvcheck.parsing.numbers import normalise

_PARTS = re.compile(r"\d+|[^\d\s_\-‐—―ー─]")


def warn_of_like_ids(joints: Iterable[Joint]) -> None:
    """Ids are alike if they differ only in case, spaces and dashes. 1-11 and 11-1 have other numbers, and are not."""
    first: dict[tuple[str, ...], Joint] = {}
    for joint in joints:
        earlier = first.setdefault(tuple(_PARTS.findall(normalise(joint.id).casefold())), joint)
        if earlier is not joint:
            fault = coded(
                "schedule.like-ids",
                "{id} looks like {earlier}, but they are checked as two joints, each with its own loads.",
                id=quote(joint.id),
                earlier=quote(earlier.id),
            )
            remedy = say("If they are one joint, type the id in one way. If not, give them ids that differ more.")
            joint.inputs.warn(Problem(joint.location, fault, remedy))
