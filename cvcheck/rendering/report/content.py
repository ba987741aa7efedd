"""What the report's templates are given, for print and for a browser. Every number here comes from the engine."""

import base64
import hashlib
import os
import re
from collections import Counter
from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from itertools import count
from typing import NamedTuple, TypeVar
from urllib.parse import quote

from markupsafe import Markup

from cvcheck.base import resources
from cvcheck.base.language import Text, join, localise, say
from cvcheck.base.output import track
from cvcheck.hooks.registry import blame
from cvcheck.model.exhibits import Chart, Exhibit, Section, Table
from cvcheck.model.joints import Image
from cvcheck.model.results import Check, JointResult, questions
from cvcheck.model.rules import RuleSet
from cvcheck.model.runs import Extensions, Result
from cvcheck.rendering.report import DETAILS, Detail
from cvcheck.rendering.report.basis import BasisView, without_unused_symbols
from cvcheck.rendering.report.conditions import Named, marked_values, named_holders
from cvcheck.rendering.report.findings import Findings, findings_of
from cvcheck.rendering.report.groups import (
    MILDEST_FIRST,
    Group,
    Sharing,
    check_key,
    like_joints,
    notes_of,
    severity,
    sharing,
    worst_of_each_rule,
)
from cvcheck.rendering.report.joint import (
    Elsewhere,
    Fact,
    InputRow,
    JointView,
    PassageView,
    checked_exhibits,
    exhibits_of,
    facts_of,
    input_rows,
    joint_view,
    worked_passages,
)
from cvcheck.rendering.report.notation import Writer
from cvcheck.rendering.report.page import Page, render_page
from cvcheck.rendering.report.schedule import (
    Register,
    Schedule,
    Tabulation,
    allowables_table,
    allowed_values,
    register_of,
    schedule_of,
)
from cvcheck.rendering.report.svg import utilisation_chart
from cvcheck.rendering.text import name_joints
from cvcheck.tables.account import account

FEW_JOINTS = 8
"""A design of no more joints than this is all worked in full."""
MOST_UNMET = 10
"""How many joints that fail or are waived are worked, besides those that govern a group.

As many again are worked for their spectrum or history.
"""
_EMPTY_PICTURE = '<svg xmlns="http://www.w3.org/2000/svg" id="drawing-{number}"/>'

# Users' text has its < escaped, so these match only the templates' own tags.
_NUMBERED_ANCHOR = re.compile(r'(<\w+ [^<>]*?(?<=[ ])(?:id="|href="#))joint-(\d+)(?=")')
_HEADING = re.compile(r"<h2\b.*?</h2>", re.DOTALL)
_Item = TypeVar("_Item")


class SystemView(NamedTuple):
    """Sections 3.`number` and A.`number`. `sample` is a joint of the group, whose values stand for those of all."""

    number: int
    title: Text
    sample: JointResult
    exhibits: list[Exhibit]
    inputs: list[InputRow]
    notes: list[Text]
    passages: list[PassageView]
    checks: list[Check]
    allowables: Tabulation | None
    identity: Sequence[InputRow] = ()
    """The words in its files that say what it is."""
    base: int = 0
    """The number of the system with the same files, if this one prints only what that does not."""

    @property
    def folded(self) -> list[list[Check]]:
        return worst_of_each_rule(self.checks)

    def beside(self, base: "SystemView") -> "SystemView":
        """Without what `base` prints, but for its working. A table keeps its new rows, and a like chart is left out."""
        rows = {repr(each.title): each.rows if isinstance(each, Table) else () for each in base.exhibits}
        exhibits = [each for each in self.exhibits if repr(each.title) not in rows or isinstance(each, Table)]
        exhibits = [
            each._replace(rows=_new(each.rows, rows.get(repr(each.title), ()))) if isinstance(each, Table) else each
            for each in exhibits
        ]
        checked = set(map(check_key, base.checks))
        return self._replace(
            exhibits=[each for each in exhibits if not isinstance(each, Table) or each.rows],
            inputs=_new(self.inputs, base.inputs),
            notes=_new(self.notes, base.notes),
            checks=[check for check in self.checks if check_key(check) not in checked],
            identity=(),
            base=base.number,
        )


def _new(items: Iterable[_Item], printed: Sequence[_Item]) -> list[_Item]:
    return [each for each in items if each not in printed]


class GroupView(NamedTuple):
    title: Text
    group: Group
    shared: Sharing
    system: SystemView | None
    brief: bool
    """Whether its working leaves out what does not bear on the job."""
    in_annex: frozenset[str] = frozenset()
    """The `repr` of each exhibit that its system stands for."""

    @property
    def named(self) -> Text:
        return name_joints(self.group.joints)

    @property
    def failing(self) -> int:
        return sum(joint.verdict != "pass" for joint in self.group.joints)

    def leading(self, worked: Mapping[int, int]) -> list[tuple[JointResult, Check | None, int]]:
        """Each with the number of its working."""
        return [(joint, check, worked[id(joint)]) for joint, check in self.group.leading]

    def joint_view(self, joint: JointResult, registry: Extensions, language: str) -> JointView:
        """The working of one of its joints, without what the system's section has."""
        if self.system is None:
            return joint_view(joint, registry, language, brief=self.brief)
        own_rules = {check.rule for check in joint.checks if check_key(check) not in self.shared.checks}
        number, omit = self.system.number, self.shared.common | ({check.rule for check in joint.checks} - own_rules)
        elsewhere = [Elsewhere(omit, say("sections 3.{number} and A.{number}", number=number), f"tests-{number}")]
        if self.brief and not any(check.doubt or check.status == "error" for check in joint.checks if check.part):
            allowed = {name for name, _ in allowed_values(self.group, self.shared, [joint])}
            elsewhere.append(Elsewhere(allowed - omit, say("section 3.{number}", number=number), f"system-{number}"))
        view = joint_view(joint, registry, language, elsewhere, brief=self.brief)
        exhibits = [each for each in view.exhibits if repr(each) not in self.in_annex]
        return view._replace(exhibits=exhibits, noted_elsewhere=_common_notes(self.group))


class WorkedJoint(NamedTuple):
    """A joint that is worked in full, as section 5.`number`. Its anchor is `joint-NUMBER`."""

    number: int
    view: JointView


class ReportContent(NamedTuple):
    """Each field is a variable of report.html, and of any template that extends it."""

    joints: list[WorkedJoint]
    groups: list[GroupView]
    findings: Findings
    chart: Markup
    is_few: bool
    most_unmet: int
    unmet_left_out: int
    """How many joints fail or are waived, and are not worked in full."""
    bases: list[BasisView]
    sections: list[Section]
    materials: Mapping[str, Text]
    accounts: list[Sequence[Text]]
    worked: Mapping[int, int]
    """The number in the anchor `joint-NUMBER` of each joint that has its working, by the identity of its result."""
    results: list[JointResult]
    """Every joint. One whose id another has too is named with its file."""
    named: dict[str, list[Named]]
    conditions: dict[str, dict[Markup, list[JointResult]]]
    asked: list[tuple[str, int]]
    """Each review item that is open, with the number of its open questions, the commonest first."""
    is_full: bool
    schedule: Schedule
    register: Register
    most_examples: int = 0
    """No joint is worked only as an example now. A template may still ask."""


def report_page(result: Result, language: str, *, detail: Detail = "summary") -> Page:
    """The report for print. With the detail 'full', every joint is worked."""
    page = render_page("report.html", result, language, **report_content(result, language, detail=detail)._asdict())
    return page if detail == "full" else page._replace(html=without_unused_symbols(page.html))


def report_content(result: Result, language: str, *, detail: Detail = "summary") -> ReportContent:
    if detail not in DETAILS:
        raise ValueError(f"detail must be 'summary' or 'full', not {detail!r}")
    registry = result.registry
    assert registry is not None
    shown = _told_apart(result)
    results = shown.joints
    asked = Counter(localise(each.item.title, language) for each in questions(result.joints) if each.is_open)
    findings = findings_of(shown, language)
    groups = _group_views(like_joints(results), registry, language, is_full=detail == "full")
    worked = results if detail == "full" else _joints_to_work(results, groups)
    titled = [(each.title, each.group, each.shared) for each in groups]
    return ReportContent(
        joints=list(_numbered(_joint_views(worked, groups, registry, language), detail)),
        groups=groups,
        findings=findings,
        chart=utilisation_chart(results, language),
        is_few=len(results) <= FEW_JOINTS,
        most_unmet=MOST_UNMET,
        unmet_left_out=sum(map(_is_unmet, results)) - sum(map(_is_unmet, worked)),
        bases=[BasisView(rule_set, classes, registry, language) for rule_set, classes in rule_sets_used(result)],
        sections=list(_plugin_sections(result, registry)),
        materials={name: material.title for name, material in registry.classes.items()},
        accounts=[account(reading) for _, reading in result.readings],
        worked={id(joint): number for number, joint in enumerate(worked, 1)},
        results=results,
        named=named_holders(results, registry, language),
        conditions=marked_values(results, language),
        asked=asked.most_common(),
        is_full=detail == "full",
        schedule=schedule_of(titled, set(map(id, worked)), findings, registry, language, every_case=detail == "full"),
        register=register_of(results),
    )


def _told_apart(result: Result) -> Result:
    """Each id that several specifications use is followed by as much of the file's path as tells it from theirs."""
    uses = Counter(joint.id for joint in result.joints)
    files = Counter(os.path.basename(each.file.name) for each in result.specifications)
    specifications = []
    for each in result.specifications:
        name = os.path.basename(each.file.name)
        name = name if files[name] == 1 else each.file.name
        joints = tuple(
            one._replace(joint=one.joint._replace(id=f"{one.id} ({name})")) if uses[one.id] > 1 else one
            for one in each.joints
        )
        specifications.append(each._replace(joints=joints))
    return result._replace(specifications=tuple(specifications))


def rule_sets_used(result: Result) -> list[tuple[RuleSet, list[str]]]:
    """Each rule set of a result, with the material classes that were checked under it."""
    used: dict[int, tuple[RuleSet, dict[str, None]]] = {}
    for specification in result.specifications:
        classes = used.setdefault(id(specification.rule_set), (specification.rule_set, {}))[1]
        classes.update(dict.fromkeys(joint.joint.material_class for joint in specification.joints))
    return [(rule_set, list(classes)) for rule_set, classes in used.values()]


def _plugin_sections(result: Result, registry: Extensions) -> Iterator[Section]:
    for owner, (title, paragraphs, exhibits) in registry.gather("report_sections", Section, result=result):
        with blame(owner, say("adding a section")):
            listed = [paragraphs] if isinstance(paragraphs, str) else list(paragraphs)
            section = Section(title, listed, checked_exhibits(exhibits))
        yield section


# The sections that each group of like joints gets.


def _group_views(groups: Sequence[Group], registry: Extensions, language: str, *, is_full: bool) -> list[GroupView]:
    """Groups that name the same files stand together. The largest leads, and the others print what differs from it."""
    families: dict[Hashable, list[Group]] = {}
    for group in groups:
        families.setdefault(group.files, []).append(group)
    system_numbers, views = count(1), list[GroupView]()
    for family in families.values():
        base: GroupView | None = None
        for group in sorted(family, key=lambda group: -len(group.joints)):
            shared, title = sharing(group), _group_title(group, registry)
            if base:
                title = say("{group}, as tested for {joints}", group=title, joints=name_joints(group.joints))
            view = GroupView(title, group, shared, None, not is_full)
            if group.has_system:
                system = _system_view(next(system_numbers), view, None if is_full else base, registry, language)
                printed = system.beside(base.system) if base and base.system and not is_full else system
                view = view._replace(system=printed, in_annex=frozenset(map(repr, system.exhibits)))
                base = base or view
            views.append(view)
    return views


def _group_title(group: Group, registry: Extensions) -> Text:
    """By the files that the joints name, or else by their class."""
    material = registry.classes[group.program.material_class]
    holders = {holder.key: holder for holder in material.holders}
    named = [
        say("{kind}: {name}", kind=holders[key].title or material.title, name=held.get("name") or held.source.label)
        for key, held in group.holders.items()
    ]
    if named:
        return join("; ", named)
    if group.tested:
        return say("{material}, tested as for {joint}", material=material.title, joint=group.joints[0].id)
    return material.title


def _system_view(
    number: int, view: GroupView, base: GroupView | None, registry: Extensions, language: str
) -> SystemView:
    group, shared, sample = view.group, view.shared, view.group.joints[0]
    holders = [each for each in registry.classes[group.program.material_class].holders if each.key in group.holders]
    words = [name for each in holders for name, key in each.inputs.items() if key != "name"]
    words = [name for name in words if name in shared.common and isinstance(sample.scope.get(name), str)]
    checks = {check_key(each): each for joint in group.joints for each in joint.checks if each.rule in shared.rules}
    checks |= {key: each for each in sample.checks if (key := check_key(each)) in shared.checks}
    return SystemView(
        number=number,
        title=view.title,
        sample=sample,
        exhibits=_common_exhibits(group, registry),
        inputs=input_rows(sample, language, shared.common.difference(words), brief=view.brief),
        identity=input_rows(sample, language, words),
        notes=_common_notes(group),
        passages=_coefficients(view, base, language),
        checks=list(checks.values()),
        allowables=allowables_table(group, shared, Writer(group.program, language)),
    )


def _coefficients(view: GroupView, base: GroupView | None, language: str) -> list[PassageView]:
    """The working of what a group has in common, without the values that `base` prints."""
    sample, common, printed = view.group.joints[0], view.shared.common, set[Fact]()
    elsewhere = [Elsewhere(sample.program.quantities.keys() - common, view.named)]
    if base and base.system:
        allowed, number = allowed_values(base.group, base.shared, base.group.joints), base.system.number
        same = {name for name, value in allowed if sample.scope.get(name) == value}
        printed.update(facts_of(base.system.sample, base.shared.common))
        same.update(name for part, name, value in printed if part is None and sample.scope.get(name) == value)
        place = say("sections 3.{number} and A.{number}", number=number)
        elsewhere, common = [Elsewhere(same & common, place, f"tests-{number}"), *elsewhere], common - same
    return worked_passages(sample, language, common, say("Coefficients"), elsewhere, printed, brief=view.brief)


def _common_notes(group: Group) -> list[Text]:
    return [each.note for each in notes_of(group) if len(each.joints) == len(group.joints)]


def _common_exhibits(group: Group, registry: Extensions) -> list[Exhibit]:
    """The tables and charts that every joint has. A drawing, or bars against a load, stay with their joint."""
    first, *others = group.joints
    drawn = exhibits_of(first, registry)[0 if others else 1 :]  # a joint that is alone keeps its first, main exhibit
    common: list[Exhibit] = [each for each in drawn if isinstance(each, Table | Chart)]
    for joint in others:
        if not common:
            break
        written = set(map(repr, exhibits_of(joint, registry)))
        common = [each for each in common if repr(each) in written]
    return common


def _group_of(groups: Iterable[GroupView]) -> dict[int, GroupView]:
    """By the identity of each joint."""
    return {id(joint): each for each in groups for joint in each.group.joints}


# The joints that are worked in full.


def _joints_to_work(joints: Sequence[JointResult], groups: Sequence[GroupView]) -> list[JointResult]:
    """For a summary: those that govern each group, the worst that are unmet, and the worst with a spectrum.

    A joint that fails only as its whole system does has nothing of its own to show.
    """
    if len(joints) <= FEW_JOINTS:
        return list(joints)
    chosen = {id(joint) for each in groups for joint, _ in each.group.leading}
    group_of = _group_of(groups)

    def has_own_unmet(joint: JointResult) -> bool:
        unmet = (check for check in joint.checks if check.status not in ("pass", "warn"))
        return any(check_key(check) not in group_of[id(joint)].shared.checks for check in unmet)

    for is_wanted in (has_own_unmet, _has_rows):
        wanted = [joint for joint in joints if id(joint) not in chosen and is_wanted(joint)]
        chosen.update(map(id, sorted(wanted, key=severity, reverse=True)[:MOST_UNMET]))
    return [joint for joint in joints if id(joint) in chosen]


def _is_unmet(joint: JointResult) -> bool:
    return joint.standing != "pass"


def _has_rows(joint: JointResult) -> bool:
    """Its line in the schedule cannot be redone without them."""
    return any(load.rows for load in joint.joint.inputs.parts.get("load", ()))


def _joint_views(
    joints: Sequence[JointResult], groups: Sequence[GroupView], registry: Extensions, language: str
) -> Iterator[JointView]:
    group_of = _group_of(groups)
    for joint in track(joints, say("Working"), len(joints), say("joints")):
        yield group_of[id(joint)].joint_view(joint, registry, language)


def _numbered(views: Iterable[JointView], detail: Detail) -> Iterator[WorkedJoint]:
    """An exhibit that several joints have is shown once. Even so, a joint keeps its first, main exhibit."""
    first_shown: dict[str, int] = {}
    for number, view in enumerate(views, 1):
        printed = [each for each in view.exhibits if detail == "full" or not each.is_detail]
        own, shared = printed[:1], dict[int, list[Text]]()
        for exhibit in printed[1:]:
            if (earlier := first_shown.setdefault(repr(exhibit), number)) == number:
                own.append(exhibit)
            else:
                shared.setdefault(earlier, []).append(exhibit.title)
        yield WorkedJoint(number, view._replace(exhibits=own, shared=shared))


# What the report has besides in a browser.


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
        return max(MILDEST_FIRST.index(status) for status in self.statuses)


def screen_page(result: Result, language: str, *, detail: Detail = "summary") -> Page:
    """The printed report, with a table of all the joints in which the working of each opens, whatever the detail."""
    content = report_content(result, language, detail=detail)
    group_of, others = _group_of(content.groups), _other_joints(result, content, language)
    numbers = {id(each.view.result): each.number for each in (*content.joints, *others)}
    rows = [JointRow(joint, numbers[id(joint)], group_of[id(joint)].title) for joint in content.results]
    counts = Counter(status for row in rows for status in row.statuses)
    stand_ins = _stand_ins(result.joints)
    page = render_page(
        "screen.html",
        result,
        language,
        **content._replace(
            joints=[_with_stand_in(each, stand_ins) for each in content.joints], worked=numbers
        )._asdict(),
        others=[_with_stand_in(each, stand_ins) for each in others],
        stand_ins=stand_ins,
        rows=rows,
        status_counts={status: counts[status] for status in reversed(MILDEST_FIRST) if counts[status]},
        without_heading=_without_heading,
        script=_script(),
    )
    return page._replace(html=_with_stable_anchors(page.html, rows, result.joints))


def _other_joints(result: Result, printed: ReportContent, language: str) -> list[WorkedJoint]:
    """The joints that the printed report does not work, numbered after those that it does, and without figures."""
    assert result.registry is not None
    worked = {id(each.view.result) for each in printed.joints}
    rest = [joint for joint in printed.results if id(joint) not in worked]
    first_number = max((each.number for each in printed.joints), default=0) + 1
    return [
        WorkedJoint(number, view._replace(exhibits=[each for each in view.exhibits if isinstance(each, Table)]))
        for number, view in enumerate(_joint_views(rest, printed.groups, result.registry, language), first_number)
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


def _without_heading(working: Markup) -> Markup:
    """The heading has a section number, which a joint that is not printed lacks."""
    return Markup(_HEADING.sub("", working, count=1))


def _with_stable_anchors(html: str, rows: Sequence[JointRow], joints: Sequence[JointResult]) -> str:
    """Name each joint's anchor by its id. A number would point at another joint once the design grows."""
    uses = Counter(each.id for each in joints)
    anchors = {}
    for row, (joint, *_) in zip(rows, joints, strict=True):
        names = [joint.id] if uses[joint.id] == 1 else [joint.id, localise(joint.location.file)]
        anchors[row.number] = "joint-" + "@".join(quote(name, safe="", errors="replace") for name in names)
    return _NUMBERED_ANCHOR.sub(lambda found: found[1] + anchors[int(found[2])], html)


def _script() -> Script:
    text = (resources.TEMPLATES / "screen.js").read_text("utf-8")
    return Script(Markup(text), "sha256-" + base64.b64encode(hashlib.sha256(text.encode()).digest()).decode())
