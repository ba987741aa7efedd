"""Which joints are worked in full, and the sections that each group of like joints gets."""

from collections.abc import Sequence
from itertools import count
from typing import NamedTuple

from cvcheck.base.language import Text, say
from cvcheck.model.results import JointResult
from cvcheck.model.runs import Extensions
from cvcheck.rendering.report.findings import Findings
from cvcheck.rendering.report.groups import Group, Sharing, check_key, like_joints, severity, sharing
from cvcheck.rendering.report.joint_view import JointView, joint_view
from cvcheck.rendering.report.schedule import Schedule, schedule, trace
from cvcheck.rendering.report.systems import SystemView, group_title, system_view
from cvcheck.rendering.report.writer import Writer
from cvcheck.rendering.text import name_joints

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
