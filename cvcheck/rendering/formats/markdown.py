"""Markdown for a pull request or a job summary."""

from cvcheck.base.digits import percent
from cvcheck.base.escaping import markdown, markdown_table
from cvcheck.base.language import localise
from cvcheck.model.results import JointResult
from cvcheck.model.runs import Result
from cvcheck.rendering.formats.findings import findings, path_in_repository
from cvcheck.rendering.formats.text import subject, summary

_MOST_ROWS = 100  # a comment on a pull request holds 65,536 characters
_ORDER = ("error", "fail", "warn", "note", "pass")


def render(result: Result) -> str:
    lines = [f"## cvcheck: {localise(result.headline)}", "", markdown(summary(result)), ""]
    if result.looser:
        lines += ["**The rules in force are looser than the built-in ones.**", ""]
    found = sorted(findings(result), key=lambda each: _ORDER.index(each.status))
    rows = [[each.status, f"{each.location.file}:{each.location.line}", each.rule, each.message] for each in found]
    lines += _section("Findings", ["Status", "Where", "Rule", "Message"], rows)
    rows = [
        [subject(joint, check), check.rule, check.waiver.reason, check.waiver.approved_by, check.waiver.expires]
        for joint, check in result.findings("waived")
        if check.waiver
    ]
    lines += _section("Waivers", ["Joint", "Rule", "Reason", "Approved by", "Expires"], rows)
    in_repository = path_in_repository(result)
    rows = [
        [joint.id, in_repository(joint.joint.location.file), joint.verdict, *_governing(joint)]
        for joint in sorted(result.joints, key=lambda joint: (_ORDER.index(joint.verdict), -_utilisation(joint)))
    ]
    lines += _section("Joints", ["Joint", "File", "Verdict", "Governing check", "Utilisation"], rows)
    lines += _section(
        "Notes", ["Joint", "Note"], [[joint.id, localise(note)] for joint in result.joints for note in joint.notes]
    )
    return "\n".join(lines)


def _section(title: str, headings: list[str], rows: list[list[str]]) -> list[str]:
    more = [f"{len(rows) - _MOST_ROWS} more are not shown.", ""] if len(rows) > _MOST_ROWS else []
    return [f"### {title}", "", *markdown_table(headings, rows[:_MOST_ROWS]), *more] if rows else []


def _utilisation(joint: JointResult) -> float:
    return (check.utilisation or 0) if (check := joint.governing) else 0


def _governing(joint: JointResult) -> list[str]:
    if (check := joint.governing) is None:
        return ["", ""]
    name = check.rule if check.part is None else f"{check.rule} ({check.part})"
    return [name, "" if check.utilisation is None else percent(check.utilisation)]
