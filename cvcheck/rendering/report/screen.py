"""The report for a browser: the printed report, a table of all the joints, and the working of each."""

import base64
import hashlib
import re
from collections import Counter
from collections.abc import Mapping, Sequence
from itertools import count
from typing import NamedTuple
from urllib.parse import quote

from markupsafe import Markup

from cvcheck.base import resources
from cvcheck.base.language import Text, say
from cvcheck.base.output import track
from cvcheck.model.exhibits import Table
from cvcheck.model.joints import Image
from cvcheck.model.results import JointResult
from cvcheck.model.runs import Result
from cvcheck.rendering.report import Detail
from cvcheck.rendering.report.content import GroupView, WorkedJoint, report_content
from cvcheck.rendering.report.joint import JointView
from cvcheck.rendering.report.page import Page, render_page

_MILDEST_FIRST = ("pass", "warn", "waived", "fail", "error")
_EMPTY_PICTURE = '<svg xmlns="http://www.w3.org/2000/svg" id="drawing-{number}"/>'
# Users' text has its < escaped, so these match only the templates' own tags.
_NUMBERED_ANCHOR = re.compile(r'(<\w+ [^<>]*?(?<=[ ])(?:id="|href="#))joint-(\d+)(?=")')
_HEADING = re.compile(r"<h2\b.*?</h2>", re.DOTALL)


class Script(NamedTuple):
    """The page's one script, and the hash by which its content policy allows that and no other."""

    text: Markup
    hash: str


class JointRow(NamedTuple):
    """A line of the table of joints. `number` is that of the joint's working."""

    result: JointResult
    number: int
    group: Text

    @property
    def statuses(self) -> list[str]:
        """The verdict, then any waiver and any warning. A joint that needs a waiver is not listed as passing."""
        remarks = [each for each in ("waived", "warn") if any(check.status == each for check in self.result.checks)]
        if self.result.verdict == "pass" and "waived" in remarks:
            return remarks
        return [self.result.verdict, *remarks]

    @property
    def severity(self) -> int:
        return max(_MILDEST_FIRST.index(status) for status in self.statuses)


def screen_page(result: Result, language: str, *, detail: Detail = "summary") -> Page:
    """Every joint's working can be opened, whatever the detail. The detail decides what is printed."""
    content = report_content(result, language, detail=detail)
    group_of = {id(joint): each for each in content.groups for joint in each.group.joints}
    others = _other_joints(result, content.joints, group_of, language)
    numbers = {id(each.view.result): each.number for each in (*content.joints, *others)}
    rows = [JointRow(joint, numbers[id(joint)], group_of[id(joint)].title) for joint in result.joints]
    counts = Counter(status for row in rows for status in row.statuses)
    stand_ins = _stand_ins(result.joints)
    page = render_page(
        "screen.html",
        result,
        language,
        **content._replace(joints=[_with_stand_in(each, stand_ins) for each in content.joints])._asdict(),
        others=[_with_stand_in(each, stand_ins) for each in others],
        stand_ins=stand_ins,
        rows=rows,
        status_counts={status: counts[status] for status in reversed(_MILDEST_FIRST) if counts[status]},
        without_heading=_without_heading,
        script=_script(),
    )
    return page._replace(html=_with_stable_anchors(page.html, rows))


def _other_joints(
    result: Result, printed: Sequence[WorkedJoint], group_of: Mapping[int, GroupView], language: str
) -> list[WorkedJoint]:
    """The joints that the printed report does not work, numbered after those that it does."""
    assert result.registry is not None
    worked = {id(each.view.result) for each in printed}
    rest = [joint for joint in result.joints if id(joint) not in worked]
    numbers = count(max((each.number for each in printed), default=0) + 1)
    return [
        WorkedJoint(next(numbers), _without_figures(group_of[id(joint)].joint_view(joint, result.registry, language)))
        for joint in track(rest, say("Working"), len(rest), say("joints"))
    ]


def _stand_ins(joints: Sequence[JointResult]) -> dict[Image, Image]:
    """An empty picture for each drawing that joints share. The style sheet has the drawing once, and swaps it in."""
    uses = Counter(each.joint.drawing_image for each in joints if each.joint.drawing_image)
    return {
        image: Image(image.name, "image/svg+xml", _EMPTY_PICTURE.format(number=number).encode())
        for number, image in enumerate(uses)
        if uses[image] > 1
    }


def _with_stand_in(worked: WorkedJoint, stand_ins: Mapping[Image, Image]) -> WorkedJoint:
    result = worked.view.result
    image = result.joint.drawing_image
    if image is None or image not in stand_ins:
        return worked
    joint = result.joint._replace(drawing_image=stand_ins[image])
    return worked._replace(view=worked.view._replace(result=result._replace(joint=joint)))


def _without_figures(view: JointView) -> JointView:
    return view._replace(exhibits=[each for each in view.exhibits if isinstance(each, Table)])


def _without_heading(working: Markup) -> Markup:
    """The heading has a section number, which a joint that is not printed lacks."""
    return Markup(_HEADING.sub("", working, count=1))


def _with_stable_anchors(html: str, rows: Sequence[JointRow]) -> str:
    """Name each joint's anchor by its id. A number would point at another joint once the design grows."""
    uses = Counter(row.result.id for row in rows)
    anchors = {}
    for row in rows:
        joint = row.result.joint
        names = [joint.id] if uses[joint.id] == 1 else [joint.id, joint.location.file]
        anchors[row.number] = "joint-" + "@".join(quote(name, safe="", errors="replace") for name in names)
    return _NUMBERED_ANCHOR.sub(lambda found: found[1] + anchors[int(found[2])], html)


def _script() -> Script:
    text = (resources.TEMPLATES / "screen.js").read_text("utf-8")
    return Script(Markup(text), "sha256-" + base64.b64encode(hashlib.sha256(text.encode()).digest()).decode())
