"""The section that qualifies once what a group of joints rests on, such as a bonding system."""

from collections.abc import Sequence
from typing import NamedTuple

from cvcheck.base.language import Text, join, say
from cvcheck.hooks.registry import blame
from cvcheck.model.exhibits import Chart, Exhibit, Table
from cvcheck.model.results import Check, JointResult
from cvcheck.model.runs import Extensions
from cvcheck.rendering.report.groups import Group, Sharing, check_key, notes_of
from cvcheck.rendering.report.joint_view import InputRow, PassageView, checked_exhibits, input_rows, worked_passages
from cvcheck.rendering.report.schedule import Traced, allowables_table
from cvcheck.rendering.report.tabulating import Tabulation
from cvcheck.rendering.report.writer import Writer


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
