"""What the report's templates are given. Every number here comes from the engine."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

from markupsafe import Markup

from cvcheck.base.language import Text, say
from cvcheck.base.output import track
from cvcheck.hooks.registry import blame
from cvcheck.model.exhibits import Section
from cvcheck.model.rules import RuleSet
from cvcheck.model.runs import Extensions, Result
from cvcheck.rendering.report.basis import BasisView, basis_view
from cvcheck.rendering.report.choices import DETAILS, Detail
from cvcheck.rendering.report.findings import Findings, findings_of
from cvcheck.rendering.report.joint_view import JointView, checked_exhibits
from cvcheck.rendering.report.pages import Page, render_page
from cvcheck.rendering.report.planning import (
    FEW_JOINTS,
    MOST_EXAMPLES,
    MOST_UNMET,
    GroupView,
    group_views,
    is_unmet,
    joints_to_work,
)
from cvcheck.rendering.report.utilisations import utilisation_chart
from cvcheck.tables.account import account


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
        bases=[basis_view(rule_set, classes, registry, language) for rule_set, classes in rule_sets_used(result)],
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
