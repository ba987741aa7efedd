"""Markdown for a pull request or a job summary."""

from typing import NamedTuple

from cvcheck.base.digits import percent
from cvcheck.base.escaping import markdown, markdown_table
from cvcheck.base.language import Text, localise, say
from cvcheck.base.problems import Location
from cvcheck.model.results import JointResult
from cvcheck.model.runs import Result
from cvcheck.rendering.formats.findings import findings, path_in_repository
from cvcheck.rendering.formats.text import label, subject, summary

_MOST_ROWS = 100  # a comment on a pull request holds 65,536 characters
_ORDER = ("error", "fail", "warn", "note", "pass")


def render(result: Result, *, language: str = "en") -> str:
    lines = [f"## cvcheck: {localise(result.headline, language)}", "", markdown(summary(result, language)), ""]
    if result.looser:
        warning = say("The rules in force are looser than the built-in ones.")
        lines += [f"**{localise(warning, language)}**", ""]
    for section in (_findings(result, language), _waivers(result), _joints(result), _notes(result)):
        lines += _lines(section, language)
    return "\n".join(lines)


class _Section(NamedTuple):
    title: Text
    headings: list[Text]
    rows: list[list[Text]]


def _lines(section: _Section, language: str) -> list[str]:
    if not section.rows:
        return []
    headings = [localise(each, language) for each in section.headings]
    rows = [[localise(cell, language) for cell in row] for row in section.rows[:_MOST_ROWS]]
    lines = [f"### {localise(section.title, language)}", "", *markdown_table(headings, rows)]
    if more := len(section.rows) - len(rows):
        lines += [localise(say("{count} more are not shown.", count=more), language), ""]
    return lines


def _findings(result: Result, language: str) -> _Section:
    found = sorted(findings(result, language), key=lambda each: _ORDER.index(each.status))
    return _Section(
        say("Findings"),
        [say("Status"), say("Where"), say("Rule"), say("Message")],
        [[label(each.status), _place(each.location), each.rule, each.message] for each in found],
    )


def _waivers(result: Result) -> _Section:
    return _Section(
        say("Waivers"),
        [say("Joint"), say("Rule"), say("Reason"), say("Approved by"), say("Expires")],
        [
            [subject(joint, check), check.rule, check.waiver.reason, check.waiver.approved_by, check.waiver.expires]
            for joint, check in result.findings("waived")
            if check.waiver
        ],
    )


def _joints(result: Result) -> _Section:
    in_repository = path_in_repository(result)
    worst_first = sorted(result.joints, key=lambda joint: (_ORDER.index(joint.verdict), -_utilisation(joint)))
    return _Section(
        say("Joints"),
        [say("Joint"), say("File"), say("Verdict"), say("Governing check"), say("Utilisation")],
        [
            [joint.id, in_repository(joint.joint.location.file), label(joint.verdict), *_governing(joint)]
            for joint in worst_first
        ],
    )


def _notes(result: Result) -> _Section:
    rows: list[list[Text]] = [[joint.id, note] for joint in result.joints for note in joint.notes]
    return _Section(say("Notes"), [say("Joint"), say("Note")], rows)


def _utilisation(joint: JointResult) -> float:
    return (check.utilisation or 0) if (check := joint.governing) else 0


def _governing(joint: JointResult) -> list[str]:
    if (check := joint.governing) is None:
        return ["", ""]
    name = check.rule if check.part is None else f"{check.rule} ({check.part})"
    return [name, "" if check.utilisation is None else percent(check.utilisation)]


def _place(location: Location) -> str:
    return str(location) if location.sheet else f"{location.file}:{location.line}"
