"""A comparison as text, Markdown or JSON."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from cvcheck.base.display import log_line, markdown, markdown_table, percent, with_unit
from cvcheck.base.language import Joined, Phrase, Text, in_each_language, join, localise, say, say_count, sentences
from cvcheck.diffing.compare import Change, Difference, JointChange, Value
from cvcheck.model.results import Check
from cvcheck.rendering.json import document, loosening_data, problem_data
from cvcheck.rendering.text import LABELS, looser_line, problem_lines, with_part

_HEADLINES = {
    "pass": say("Nothing newly fails."),
    "fail": say("Something newly fails."),
    "error": say("The comparison is incomplete."),
}
_KINDS = {"changed": say("changed"), "added": say("added"), "removed": say("removed")}
_NONE = say("none")


class _Row(NamedTuple):
    what: Text
    old: Text
    new: Text


class _Block(NamedTuple):
    """The changes to one joint, to the project or to the rules, in words. `remark` follows the title."""

    title: str
    remark: str
    rows: list[list[str]]


def render_difference(comparison: Difference, format: str, language: str = "en") -> str:
    return {"text": _text, "markdown": _markdown, "json": _json}[format](comparison, language)


def _text(comparison: Difference, language: str) -> str:
    lines = []
    for title, remark, rows in _blocks(comparison, language):
        lines += [title + remark, *(f"    {what}: {old} → {new}" for what, old, new in rows), ""]
    lines += (looser_line(each, language) for each in comparison.looser)
    problems = problem_lines(comparison.problems, language=language)
    return "\n".join([*problems, *map(log_line, lines), _summary(comparison, language)]) + "\n"


def _markdown(comparison: Difference, language: str) -> str:
    lines = ["## cvcheck diff", "", f"**{_summary(comparison, language)}**", ""]
    errors = [localise(say("Error: {problem}", problem=problem.text), language) for problem in comparison.problems]
    if remarks := errors + [looser_line(each, language) for each in comparison.looser]:
        lines += [*(f"- {markdown(remark)}" for remark in remarks), ""]
    headings = [localise(text, language) for text in (say("What"), say("Old"), say("New"))]
    for title, remark, rows in _blocks(comparison, language):
        lines += [f"### {markdown(title)}{remark}", "", *(markdown_table(headings, rows) if rows else [])]
    return "\n".join(lines)


def _blocks(comparison: Difference, language: str) -> Iterator[_Block]:
    def worded(rows: Iterable[_Row]) -> list[list[str]]:
        return [[localise(text, language) for text in row] for row in rows]

    for joint in comparison.joints:
        yield _Block(f"{joint.id} ({joint.file})", f": {_verdicts(joint, language)}", worded(_rows(joint)))
    for title, changes in ((say("Project changed"), comparison.project), (say("Rules changed"), comparison.rules)):
        if changes:
            yield _Block(localise(title, language), "", worded(map(_row, changes)))


def _value(value: Value, unit: str) -> Text:
    if value is None:
        return _NONE
    if isinstance(value, float):
        return with_unit(value, unit, 8)
    if isinstance(value, bool):
        return in_each_language({"en": str(value), "ja": say("yes") if value else say("no")})
    return value if isinstance(value, Phrase | Joined) else str(value)


def _titled(name: Text, title: Text | None) -> Text:
    """A name is English already. In Japanese it follows its title."""
    return in_each_language({"en": name, "ja": join("", [title, " (", name, ")"])}) if title else name


def _state(check: Check | None) -> Text:
    if check is None:
        return _NONE
    status, used = LABELS[check.status], check.ranked_utilisation
    return status if used is None else join("", [percent(used), " (", status, ")"])


def _verdicts(joint: JointChange, language: str) -> str:
    verdicts = dict.fromkeys(side.standing for side in (joint.old, joint.new) if side)
    return localise(join(say(", "), [_KINDS[joint.kind], join(" → ", [LABELS[each] for each in verdicts])]), language)


def _row(change: Change, title: Text | None = None) -> _Row:
    cell, name = change.cell, _titled(change.name, title)
    name = join(" ", [name, f"({cell.sheet}!{cell.cell})"]) if cell else name
    return _Row(name, _value(change.old, change.unit), _value(change.new, change.unit))


def _rows(joint: JointChange) -> Iterator[_Row]:
    for margin in joint.margins:
        check = margin.new or margin.old
        name = _titled(with_part(margin.rule, margin.part), check.definition.title if check else None)
        yield _Row(name, _state(margin.old), _state(margin.new))
    quantities = joint.new.program.quantities if joint.new else {}
    for change in joint.inputs:
        quantity = quantities.get(localise(change.name).rpartition(" / ")[2])
        yield _row(change, quantity.title if quantity else None)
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
    if count := comparison.newly_waived:
        headlines.append(say_count("{count} check is newly waived.", "{count} checks are newly waived.", count))
    return localise(sentences(*headlines, joints), language)


def _json(comparison: Difference, language: str) -> str:
    def state(check: Check | None) -> dict[str, object] | None:
        return check and {
            key: getattr(check, key) for key in ("status", "value", "limit", "utilisation", "ranked_utilisation")
        }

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
                    "newly_waived": each.newly_waived,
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
        newly_waived=comparison.newly_waived,
        rules=[_change_data(change, language) for change in comparison.rules],
        project=[_change_data(change, language) for change in comparison.project],
        failures=problem_data(comparison.failures, language),
        looser=loosening_data(comparison.looser, language),
        problems=problem_data(comparison.problems, language),
    )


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
