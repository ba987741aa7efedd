"""A comparison as text, Markdown or JSON."""

from collections.abc import Iterator
from typing import Any

from cvcheck.base.digits import percent, with_unit
from cvcheck.base.escaping import log_line, markdown, markdown_table
from cvcheck.diffing.comparing import Change, Difference, JointChange, Margin
from cvcheck.model.results import Check
from cvcheck.rendering.formats.json import document, loosening_data, problem_data
from cvcheck.rendering.formats.text import counted, describe_loosening, problem_lines

_HEADLINES = {"pass": "Nothing newly fails", "fail": "Something newly fails", "error": "The comparison is incomplete"}


def render(comparison: Difference, format: str) -> str:
    return {"text": _text, "markdown": _markdown, "json": _json}[format](comparison)


def _value(value: Any, unit: str) -> str:
    return "none" if value is None else with_unit(value, unit, 8) if isinstance(value, float) else str(value)


def _state(check: Check | None) -> str:
    if check is None:
        return "none"
    return check.status if check.utilisation is None else f"{percent(check.utilisation)} ({check.status})"


def _name(margin: Margin) -> str:
    return margin.rule if margin.part is None else f"{margin.rule} / {margin.part}"


def _verdicts(joint: JointChange) -> str:
    verdicts = dict.fromkeys(side.verdict for side in (joint.old, joint.new) if side)
    return f"{joint.kind}, {' → '.join(verdicts)}"


def _row(change: Change) -> list[str]:
    return [change.name, _value(change.old, change.unit), _value(change.new, change.unit)]


def _rows(joint: JointChange) -> Iterator[list[str]]:
    yield from ([_name(margin), _state(margin.old), _state(margin.new)] for margin in joint.margins)
    yield from map(_row, joint.inputs)
    for waiver in joint.waivers:
        yield [
            f"new waiver of {waiver.rule}",
            "none",
            f"through {waiver.expires}, by {waiver.approved_by}: {waiver.reason}",
        ]


def _summary(comparison: Difference) -> str:
    kinds = [joint.kind for joint in comparison.joints]
    counts = [f"{kinds.count(kind)} {kind}" for kind in ("changed", "added", "removed")]
    failing = (
        f"; {counted(comparison.still_failing, 'joint')} failed before and still fail(s)"
        if comparison.still_failing
        else ""
    )
    return f"{_HEADLINES[comparison.verdict]}. Joints: {', '.join(counts)}, {comparison.unchanged} unchanged{failing}."


def _text(comparison: Difference) -> str:
    blocks = [(f"{joint.id} ({joint.file}): {_verdicts(joint)}", list(_rows(joint))) for joint in comparison.joints]
    blocks += [("Rules changed", list(map(_row, comparison.rules)))] if comparison.rules else []
    lines = []
    for title, rows in blocks:
        lines += [title, *(f"    {name}: {old} → {new}" for name, old, new in rows), ""]
    lines += [f"Looser than the built-in rules: {describe_loosening(each)}" for each in comparison.looser]
    return "\n".join([*problem_lines(comparison.problems), *map(log_line, lines), _summary(comparison)]) + "\n"


def _markdown(comparison: Difference) -> str:
    lines = ["## cvcheck diff", "", f"**{_summary(comparison)}**", ""]
    remarks = [f"Error: {problem}" for problem in comparison.problems]
    remarks += [f"Looser than the built-in rules: {describe_loosening(each)}" for each in comparison.looser]
    lines += [*(f"- {markdown(remark)}" for remark in remarks), ""] if remarks else []
    for joint in comparison.joints:
        lines += [f"### {markdown(f'{joint.id} ({joint.file})')}: {_verdicts(joint)}", ""]
        lines += markdown_table(["What", "Old", "New"], rows) if (rows := list(_rows(joint))) else []
    if comparison.rules:
        lines += ["### Rules changed", "", *markdown_table(["What", "Old", "New"], list(map(_row, comparison.rules)))]
    return "\n".join(lines)


def _json(comparison: Difference) -> str:
    def state(check: Check | None) -> dict[str, Any] | None:
        return check and {key: getattr(check, key) for key in ("status", "value", "limit", "utilisation")}

    joints = [
        {
            "id": joint.id,
            "file": joint.file,
            "change": joint.kind,
            "old_verdict": joint.old and joint.old.verdict,
            "new_verdict": joint.new and joint.new.verdict,
            "inputs": [change._asdict() for change in joint.inputs],
            "checks": [
                {
                    "rule": each.rule,
                    "part": each.part,
                    "old": state(each.old),
                    "new": state(each.new),
                    "newly_fails": each.newly_fails,
                }
                for each in joint.margins
            ],
            "new_waivers": [dict(zip(waiver._fields, waiver[:-1], strict=False)) for waiver in joint.waivers],
        }
        for joint in comparison.joints
    ]
    return document(
        verdict=comparison.verdict,
        joints=joints,
        unchanged=comparison.unchanged,
        still_failing=comparison.still_failing,
        rules=[change._asdict() for change in comparison.rules],
        looser=loosening_data(comparison.looser),
        problems=problem_data(comparison.problems),
    )
