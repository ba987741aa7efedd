"""A comparison as text, Markdown or JSON."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from cvcheck.base.digits import percent, with_unit
from cvcheck.base.escaping import log_line, markdown, markdown_table
from cvcheck.base.language import Joined, Phrase, Text, join, localise, say, say_count, sentences
from cvcheck.diffing.comparing import Change, Difference, JointChange, Margin, Value
from cvcheck.model.results import Check
from cvcheck.rendering.formats.json import document, loosening_data, problem_data
from cvcheck.rendering.formats.text import describe_loosening, problem_lines

_HEADLINES = {
    "pass": say("Nothing newly fails."),
    "fail": say("Something newly fails."),
    "error": say("The comparison is incomplete."),
}
_KINDS = {"changed": say("changed"), "added": say("added"), "removed": say("removed")}
_NONE, _RULES_CHANGED = say("none"), say("Rules changed")


class _Row(NamedTuple):
    what: Text
    old: Text
    new: Text


def render(comparison: Difference, format: str) -> str:
    return {"text": _text, "markdown": _markdown, "json": _json}[format](comparison)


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


def _verdicts(joint: JointChange) -> str:
    verdicts = dict.fromkeys(side.verdict for side in (joint.old, joint.new) if side)
    return localise(join(say(", "), [_KINDS[joint.kind], " → ".join(verdicts)]))


def _row(change: Change) -> _Row:
    return _Row(change.name, _value(change.old, change.unit), _value(change.new, change.unit))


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


def _summary(comparison: Difference) -> str:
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
    return localise(sentences(*headlines, joints))


def _looser(comparison: Difference) -> list[str]:
    return [
        localise(say("Looser than the built-in rules: {change}", change=describe_loosening(each)))
        for each in comparison.looser
    ]


def _text(comparison: Difference) -> str:
    def block(title: str, rows: Iterable[_Row]) -> list[str]:
        return [title, *(f"    {localise(row.what)}: {localise(row.old)} → {localise(row.new)}" for row in rows), ""]

    lines = []
    for joint in comparison.joints:
        lines += block(f"{joint.id} ({joint.file}): {_verdicts(joint)}", _rows(joint))
    if comparison.rules:
        lines += block(localise(_RULES_CHANGED), map(_row, comparison.rules))
    lines += _looser(comparison)
    return "\n".join([*problem_lines(comparison.problems), *map(log_line, lines), _summary(comparison)]) + "\n"


def _markdown(comparison: Difference) -> str:
    def table(rows: Iterable[_Row]) -> list[str]:
        headings = [localise(text) for text in (say("What"), say("Old"), say("New"))]
        cells = [[localise(cell) for cell in row] for row in rows]
        return markdown_table(headings, cells) if cells else []

    lines = ["## cvcheck diff", "", f"**{_summary(comparison)}**", ""]
    errors = [localise(say("Error: {problem}", problem=str(problem))) for problem in comparison.problems]
    if remarks := errors + _looser(comparison):
        lines += [*(f"- {markdown(remark)}" for remark in remarks), ""]
    for joint in comparison.joints:
        lines += [f"### {markdown(f'{joint.id} ({joint.file})')}: {_verdicts(joint)}", "", *table(_rows(joint))]
    if comparison.rules:
        lines += [f"### {localise(_RULES_CHANGED)}", "", *table(map(_row, comparison.rules))]
    return "\n".join(lines)


def _change_data(change: Change) -> dict[str, object]:
    return {
        key: localise(value) if isinstance(value, Phrase | Joined) else value for key, value in change._asdict().items()
    }


def _new_values(joint: JointChange) -> dict[str, float | str]:
    """The joint's inputs and derived quantities after the change, as `check` gives them."""
    values = joint.new.values if joint.new else {}
    return {name: value for name, value in values.items() if isinstance(value, float | int | str)}


def _json(comparison: Difference) -> str:
    def state(check: Check | None) -> dict[str, object] | None:
        return check and {key: getattr(check, key) for key in ("status", "value", "limit", "utilisation")}

    joints = [
        {
            "id": joint.id,
            "file": joint.file,
            "change": joint.kind,
            "old_verdict": joint.old and joint.old.verdict,
            "new_verdict": joint.new and joint.new.verdict,
            "inputs": [_change_data(change) for change in joint.inputs],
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
        rules=[_change_data(change) for change in comparison.rules],
        looser=loosening_data(comparison.looser),
        problems=problem_data(comparison.problems),
    )
