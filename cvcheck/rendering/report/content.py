"""What the report's templates are given. Every number here comes from the engine."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import count
from typing import NamedTuple

from markupsafe import Markup

from cvcheck.base.language import Text, join, say
from cvcheck.base.output import track
from cvcheck.hooks.registry import blame
from cvcheck.model.exhibits import Chart, Exhibit, Section, Table
from cvcheck.model.results import Check, JointResult
from cvcheck.model.rules import RuleSet
from cvcheck.model.runs import Extensions, Result
from cvcheck.rendering.report import DETAILS, Detail
from cvcheck.rendering.report.basis import BasisView
from cvcheck.rendering.report.findings import Findings, findings_of
from cvcheck.rendering.report.groups import Group, Sharing, check_key, like_joints, notes_of, severity, sharing
from cvcheck.rendering.report.joint import (
    InputRow,
    JointView,
    PassageView,
    checked_exhibits,
    input_rows,
    joint_view,
    worked_passages,
)
from cvcheck.rendering.report.notation import Writer
from cvcheck.rendering.report.page import Page, render_page
from cvcheck.rendering.report.schedule import Schedule, Tabulation, Traced, allowables_table, schedule, trace
from cvcheck.rendering.report.svg import utilisation_chart
from cvcheck.rendering.text import name_joints
from cvcheck.tables.account import account

# The section that qualifies once what a group of joints rests on, such as a bonding system.


class SystemView(NamedTuple):
    """Section 3.`number`. `sample` is a joint of the group, whose values stand for those of all."""

    number: int
    title: Text
    sample: JointResult
    exhibits: list[Exhibit]
    inputs: list[InputRow]
    notes: list[Text]
    passages: list[PassageView]
    checks: list[Check]
    allowables: Tabulation | None


def group_title(group: Group, registry: Extensions) -> Text:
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


def system_view(
    number: int, group: Group, shared: Sharing, traced: Sequence[Traced], registry: Extensions, language: str
) -> SystemView:
    sample = group.joints[0]
    return SystemView(
        number=number,
        title=group_title(group, registry),
        sample=sample,
        exhibits=_common_exhibits(group, registry),
        inputs=input_rows(sample, language, shared.common),
        notes=[each.note for each in notes_of(group) if len(each.joints) == len(group.joints)],
        passages=worked_passages(sample, language, shared.common, say("Coefficients")),
        checks=[check for check in sample.checks if check_key(check) in shared.checks],
        allowables=allowables_table(traced, Writer(group.program, language)),
    )


def _common_exhibits(group: Group, registry: Extensions) -> list[Exhibit]:
    """The tables and charts that every joint has. A drawing, or bars against a load, stay with their joint."""
    material = registry.classes[group.program.material_class]
    if material.exhibits is None:
        return []
    common: list[Exhibit] = []
    for joint in group.joints:
        with blame(registry.owner_of_class(material.name), say("drawing its exhibits"), joint.joint.location):
            own = [each for each in checked_exhibits(material.exhibits(joint)) if isinstance(each, Table | Chart)]
        if joint is group.joints[0]:
            common = list(own)
        else:
            written = set(map(repr, own))
            common = [each for each in common if repr(each) in written]
        if not common:
            break
    return common


# Which joints are worked in full, and the sections that each group of like joints gets.

FEW_JOINTS = 8
"""A design of no more joints than this is all worked in full, and has no schedule."""
MOST_UNMET = 10
"""How many joints that fail, are waived or have a spectrum are worked, besides each group's governing joint."""
MOST_EXAMPLES = 6
"""How many more are worked so that each table of a schedule has an example."""


class GroupView(NamedTuple):
    title: Text
    group: Group
    shared: Sharing
    system: SystemView | None
    schedule: Schedule | None
    schedule_number: int = 0
    """The schedule is section 3.`schedule_number`."""

    @property
    def named(self) -> Text:
        return name_joints(self.group.joints)

    @property
    def failing(self) -> int:
        return sum(joint.verdict != "pass" for joint in self.group.joints)

    def joint_view(self, joint: JointResult, registry: Extensions, language: str) -> JointView:
        """The working of one of its joints, without what the system's section has."""
        if self.system is None:
            return joint_view(joint, registry, language)
        own_rules = {check.rule for check in joint.checks if check_key(check) not in self.shared.checks}
        omit = self.shared.common | ({check.rule for check in joint.checks} - own_rules)
        pointer = say("section 3.{number}", number=self.system.number)
        view = joint_view(joint, registry, language, omit=omit, pointer=pointer)
        shown = set(map(repr, self.system.exhibits))
        exhibits = [each for each in view.exhibits if repr(each) not in shown]
        return view._replace(exhibits=exhibits, noted_elsewhere=self.system.notes)


def group_views(
    joints: Sequence[JointResult], findings: Findings, registry: Extensions, language: str
) -> list[GroupView]:
    """The systems take the first section numbers, and the schedules the next."""
    groups = like_joints(joints)
    system_numbers, schedule_numbers = count(1), count(1 + sum(group.has_system for group in groups))
    views = []
    for group in groups:
        shared, is_scheduled = sharing(group), len(joints) > FEW_JOINTS and len(group.joints) > 1
        traced = trace(group, shared) if group.has_system or is_scheduled else []
        view = GroupView(group_title(group, registry), group, shared, None, None)
        if group.has_system:
            view = view._replace(system=system_view(next(system_numbers), group, shared, traced, registry, language))
        if is_scheduled:
            rows = schedule(group, shared, traced, findings, Writer(group.program, language))
            view = view._replace(schedule=rows, schedule_number=next(schedule_numbers))
        views.append(view)
    return views


def is_unmet(joint: JointResult) -> bool:
    return joint.verdict != "pass" or any(check.status == "waived" for check in joint.checks)


def _has_spectrum(joint: JointResult) -> bool:
    """One row of a schedule cannot show how a spectrum was summed."""
    return any(part.rows for parts in joint.joint.inputs.parts.values() for part in parts)


def joints_to_work(joints: Sequence[JointResult], groups: Sequence[GroupView]) -> list[JointResult]:
    """For a summary: each group's governing joint, the worst that are unmet or have a spectrum, and examples."""
    if len(joints) <= FEW_JOINTS:
        return list(joints)
    chosen = {id(each.group.governing) for each in groups}
    wanted = [joint for joint in joints if id(joint) not in chosen and (is_unmet(joint) or _has_spectrum(joint))]
    chosen.update(map(id, sorted(wanted, key=severity, reverse=True)[:MOST_UNMET]))
    tables = [alike for each in groups if each.schedule for alike in each.schedule.alike]
    examples = [max(alike, key=severity) for alike in tables if chosen.isdisjoint(map(id, alike))]
    chosen.update(map(id, sorted(examples, key=severity, reverse=True)[:MOST_EXAMPLES]))
    return [joint for joint in joints if id(joint) in chosen]


# What the report's templates are given. Every number here comes from the engine.


class WorkedJoint(NamedTuple):
    """A joint that is worked in full, as section 3.`number`. Its anchor is `joint-NUMBER`."""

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
    most_examples: int
    unmet_left_out: int
    """How many joints fail or are waived, and are not worked in full."""
    bases: list[BasisView]
    sections: list[Section]
    materials: Mapping[str, Text]
    accounts: list[Sequence[Text]]


def report_page(result: Result, language: str, *, detail: Detail = "summary") -> Page:
    """The report for print. With the detail 'full', every joint is worked."""
    return render_page("report.html", result, language, **report_content(result, language, detail=detail)._asdict())


def report_content(result: Result, language: str, *, detail: Detail = "summary") -> ReportContent:
    if detail not in DETAILS:
        raise ValueError(f"detail must be 'summary' or 'full', not {detail!r}")
    registry = result.registry
    assert registry is not None
    results, findings = result.joints, findings_of(result, language)
    groups = group_views(results, findings, registry, language)
    group_of = {id(joint): each for each in groups for joint in each.group.joints}
    worked = results if detail == "full" else joints_to_work(results, groups)
    views = (
        group_of[id(joint)].joint_view(joint, registry, language)
        for joint in track(worked, say("Working"), len(worked), say("joints"))
    )
    first_number = 1 + sum(bool(each.system) + bool(each.schedule) for each in groups)
    return ReportContent(
        joints=list(_numbered(views, first_number)),
        groups=groups,
        findings=findings,
        chart=utilisation_chart(results, language),
        is_few=len(results) <= FEW_JOINTS,
        most_unmet=MOST_UNMET,
        most_examples=MOST_EXAMPLES,
        unmet_left_out=sum(map(is_unmet, results)) - sum(map(is_unmet, worked)),
        bases=[BasisView(rule_set, classes, registry, language) for rule_set, classes in rule_sets_used(result)],
        sections=list(_plugin_sections(result, registry)),
        materials={name: material.title for name, material in registry.classes.items()},
        accounts=[account(reading) for _, reading in result.readings],
    )


def _plugin_sections(result: Result, registry: Extensions) -> Iterator[Section]:
    for owner, (title, paragraphs, exhibits) in registry.gather("report_sections", Section, result=result):
        with blame(owner, say("adding a section")):
            listed = [paragraphs] if isinstance(paragraphs, str) else list(paragraphs)
            section = Section(title, listed, checked_exhibits(exhibits))
        yield section


def _numbered(views: Iterable[JointView], first_number: int) -> Iterator[WorkedJoint]:
    """An exhibit that several joints have is shown once. Even so, a joint keeps its first, main exhibit."""
    first_shown: dict[str, int] = {}
    for number, view in enumerate(views, first_number):
        own, shared = view.exhibits[:1], dict[int, list[Text]]()
        for exhibit in view.exhibits[1:]:
            if (earlier := first_shown.setdefault(repr(exhibit), number)) == number:
                own.append(exhibit)
            else:
                shared.setdefault(earlier, []).append(exhibit.title)
        yield WorkedJoint(number, view._replace(exhibits=own, shared=shared))


def rule_sets_used(result: Result) -> list[tuple[RuleSet, list[str]]]:
    """Each rule set of a result, with the material classes that were checked under it."""
    used: dict[int, tuple[RuleSet, dict[str, None]]] = {}
    for specification in result.specifications:
        classes = used.setdefault(id(specification.rule_set), (specification.rule_set, {}))[1]
        classes.update(dict.fromkeys(joint.joint.material_class for joint in specification.joints))
    return [(rule_set, list(classes)) for rule_set, classes in used.values()]
