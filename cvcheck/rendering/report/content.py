"""What the report's templates are given. Every number here comes from the engine."""

from collections.abc import Iterable, Iterator

from cvcheck.base import progress
from cvcheck.base.language import Text, say
from cvcheck.hooks.blaming import blame
from cvcheck.model.exhibits import Section
from cvcheck.model.rule_sets import RuleSet
from cvcheck.model.runs import Result
from cvcheck.rendering.report.basis import basis_view
from cvcheck.rendering.report.joint_view import JointView, checked_exhibits, joint_view
from cvcheck.rendering.report.pages import Page, render_page
from cvcheck.tables.account import account


def report_page(result: Result, language: str) -> Page:
    registry = result.registry
    assert registry is not None
    results = result.joints
    views = (
        joint_view(joint, registry, language)
        for joint in progress.track(results, say("Working"), len(results), say("joints"))
    )
    sections = []
    for owner, (title, paragraphs, exhibits) in registry.gather("report_sections", Section, result=result):
        with blame(owner, say("adding a section")):
            sections.append(
                Section(
                    title, [paragraphs] if isinstance(paragraphs, str) else list(paragraphs), checked_exhibits(exhibits)
                )
            )
    bases = [basis_view(rule_set, classes, registry, language) for rule_set, classes in rule_sets_used(result)]
    titles = {name: material.title for name, material in registry.classes.items()}
    return render_page(
        "report.html",
        result,
        language,
        joints=_without_repeats(views),
        bases=bases,
        sections=sections,
        materials=titles,
        accounts=[account(reading) for _, reading in result.readings],
    )


def _without_repeats(views: Iterable[JointView]) -> Iterator[JointView]:
    """Joints that share a bonding system would each list its coupons. A joint keeps its first, main exhibit."""
    first_shown: dict[str, int] = {}
    for number, view in enumerate(views, 1):
        own, shared = view.exhibits[:1], dict[int, list[Text]]()
        for exhibit in view.exhibits[1:]:
            if (earlier := first_shown.setdefault(repr(exhibit), number)) == number:
                own.append(exhibit)
            else:
                shared.setdefault(earlier, []).append(exhibit.title)
        yield view._replace(exhibits=own, shared=shared)


def rule_sets_used(result: Result) -> list[tuple[RuleSet, list[str]]]:
    """Each rule set of a result, with the material classes that were checked under it."""
    used: dict[int, tuple[RuleSet, dict[str, None]]] = {}
    for specification in result.specifications:
        classes = used.setdefault(id(specification.rule_set), (specification.rule_set, {}))[1]
        classes.update(dict.fromkeys(joint.joint.material_class for joint in specification.joints))
    return [(rule_set, list(classes)) for rule_set, classes in used.values()]
