"""A comparison as text, Markdown or JSON."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from cvcheck.base.display import log_line, markdown, markdown_table, percent, with_unit
from cvcheck.base.language import Joined, Phrase, Text, join, localise, say, say_count, sentences
from cvcheck.base.problems import Problem
from cvcheck.diffing.compare import Change, Difference, JointChange, Margin, Value
from cvcheck.model.results import Check
from cvcheck.rendering.json import document, loosening_data, problem_data
from cvcheck.rendering.text import describe_loosening, problem_lines

_HEADLINES = {
    "pass": say("Nothing newly fails."),
    "fail": say("Something newly fails."),
    "error": say("The comparison is incomplete."),
}
_KINDS = {"changed": say("changed"), "added": say("added"), "removed": say("removed")}
_NONE, _RULES_CHANGED = say("none"), say("Rules changed")
_PROJECT_CHANGED = say("Project changed")


class _Row(NamedTuple):
    what: Text
    old: Text
    new: Text


def render_difference(comparison: Difference, format: str, language: str = "en") -> str:
    return {"text": _text, "markdown": _markdown, "json": _json}[format](comparison, language)


def _value(value: Value, unit: str) -> Text:
    if value is None:
        return _NONE
    if isinstance(value, float):
        return with_unit(value, unit, 8)
    return value if isinstance(value, Phrase | Joined) else str(value)


def _state(check: Check | None) -> Text:
    if check is None:
        return _NONE
    return check.status if check.utilisation is None else f"{percent(check.utilisation)} ({check.status})"


def _name(margin: Margin) -> str:
    return margin.rule if margin.part is None else f"{margin.rule} / {margin.part}"


def _verdicts(joint: JointChange, language: str) -> str:
    verdicts = dict.fromkeys(side.verdict for side in (joint.old, joint.new) if side)
    return localise(join(say(", "), [_KINDS[joint.kind], " → ".join(verdicts)]), language)


def _row(change: Change) -> _Row:
    cell = change.cell
    name = join(" ", [change.name, f"({cell.sheet}!{cell.cell})"]) if cell else change.name
    return _Row(name, _value(change.old, change.unit), _value(change.new, change.unit))


def _rows(joint: JointChange) -> Iterator[_Row]:
    for margin in joint.margins:
        yield _Row(_name(margin), _state(margin.old), _state(margin.new))
    yield from map(_row, joint.inputs)
    for waiver in joint.waivers:
        terms = say(
            "through {date}, by {by}: {reason}", date=waiver.expires, by=waiver.approved_by, reason=waiver.reason
        )
        yield _Row(say("new waiver of {rule}", rule=waiver.rule), _NONE, terms)
        earlier = joint.earlier_form(waiver)
        before = earlier.ceiling if earlier else ""
        if before != waiver.ceiling:
            yield _Row(
                say("ceiling of the waiver of {rule}", rule=waiver.rule), before or _NONE, waiver.ceiling or _NONE
            )


def _summary(comparison: Difference, language: str) -> str:
    kinds = [joint.kind for joint in comparison.joints]
    counts = say(
        "{changed} changed, {added} added, {removed} removed, {unchanged} unchanged",
        changed=kinds.count("changed"),
        added=kinds.count("added"),
        removed=kinds.count("removed"),
        unchanged=comparison.unchanged,
    )
    if comparison.still_failing:
        joints = say_count(
            "Joints: {counts}; {count} joint failed before and still fail(s).",
            "Joints: {counts}; {count} joints failed before and still fail(s).",
            comparison.still_failing,
            counts=counts,
        )
    else:
        joints = say("Joints: {counts}.", counts=counts)
    headlines: list[Text] = [_HEADLINES[comparison.verdict]]
    if comparison.verdict == "fail" and comparison.waived_and_worse:
        headlines = [_HEADLINES["fail" if comparison.newly_fails else "pass"], say("A waived check is worse.")]
    return localise(sentences(*headlines, joints), language)


def _looser(comparison: Difference, language: str) -> list[str]:
    return [
        localise(say("Looser than the built-in rules: {change}", change=describe_loosening(each, language)), language)
        for each in comparison.looser
    ]


def _text(comparison: Difference, language: str) -> str:
    def block(title: str, rows: Iterable[_Row]) -> list[str]:
        worded = ([localise(text, language) for text in row] for row in rows)
        return [title, *(f"    {what}: {old} → {new}" for what, old, new in worded), ""]

    lines = []
    for joint in comparison.joints:
        lines += block(f"{joint.id} ({joint.file}): {_verdicts(joint, language)}", _rows(joint))
    for title, changes in ((_PROJECT_CHANGED, comparison.project), (_RULES_CHANGED, comparison.rules)):
        if changes:
            lines += block(localise(title, language), map(_row, changes))
    lines += _looser(comparison, language)
    problems = problem_lines(comparison.problems, language=language)
    return "\n".join([*problems, *map(log_line, lines), _summary(comparison, language)]) + "\n"


def _markdown(comparison: Difference, language: str) -> str:
    def table(rows: Iterable[_Row]) -> list[str]:
        headings = [localise(text, language) for text in (say("What"), say("Old"), say("New"))]
        cells = [[localise(cell, language) for cell in row] for row in rows]
        return markdown_table(headings, cells) if cells else []

    lines = ["## cvcheck diff", "", f"**{_summary(comparison, language)}**", ""]
    errors = [
        localise(say("Error: {problem}", problem=_with_place(problem)), language) for problem in comparison.problems
    ]
    if remarks := errors + _looser(comparison, language):
        lines += [*(f"- {markdown(remark)}" for remark in remarks), ""]
    for joint in comparison.joints:
        lines += [
            f"### {markdown(f'{joint.id} ({joint.file})')}: {_verdicts(joint, language)}",
            "",
            *table(_rows(joint)),
        ]
    for title, changes in ((_PROJECT_CHANGED, comparison.project), (_RULES_CHANGED, comparison.rules)):
        if changes:
            lines += [f"### {localise(title, language)}", "", *table(map(_row, changes))]
    return "\n".join(lines)


def _with_place(problem: Problem) -> Text:
    message = sentences(problem.what, problem.advice)
    return join(": ", [str(problem.location), message]) if problem.location else message


def _change_data(change: Change, language: str) -> dict[str, object]:
    said = {"name": change.name, "old": change.old, "new": change.new, "unit": change.unit}
    data: dict[str, object] = {
        key: localise(value, language) if isinstance(value, Phrase | Joined) else value for key, value in said.items()
    }
    if change.cell:
        data.update(file=change.cell.file, sheet=change.cell.sheet, cell=change.cell.cell)
    return data


def _new_values(joint: JointChange) -> dict[str, float | str]:
    """The joint's inputs and derived quantities after the change, as `check` gives them."""
    values = joint.new.values if joint.new else {}
    return {name: value for name, value in values.items() if isinstance(value, float | int | str)}


def _json(comparison: Difference, language: str) -> str:
    def state(check: Check | None) -> dict[str, object] | None:
        return check and {key: getattr(check, key) for key in ("status", "value", "limit", "utilisation")}

    joints = [
        {
            "id": joint.id,
            "file": joint.file,
            "change": joint.kind,
            "old_verdict": joint.old and joint.old.verdict,
            "new_verdict": joint.new and joint.new.verdict,
            "inputs": [_change_data(change, language) for change in joint.inputs],
            "values": _new_values(joint),
            "checks": [
                {
                    "rule": each.rule,
                    "part": each.part,
                    "status": each.new and each.new.status,
                    "old": state(each.old),
                    "new": state(each.new),
                    "newly_fails": each.newly_fails,
                    "waived_and_worse": each.waived_and_worse,
                }
                for each in joint.margins
            ],
            "new_waivers": [waiver.terms for waiver in joint.waivers],
        }
        for joint in comparison.joints
    ]
    return document(
        verdict=comparison.verdict,
        joints=joints,
        unchanged=comparison.unchanged,
        still_failing=comparison.still_failing,
        rules=[_change_data(change, language) for change in comparison.rules],
        project=[_change_data(change, language) for change in comparison.project],
        failures=problem_data(comparison.failures, language),
        looser=loosening_data(comparison.looser, language),
        problems=problem_data(comparison.problems, language),
    )
