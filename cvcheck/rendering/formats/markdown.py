"""Markdown for a pull request or a job summary."""

from typing import NamedTuple

from cvcheck.base.display import markdown, markdown_table
from cvcheck.base.language import Text, join, localise, say, sentences
from cvcheck.base.problems import Location
from cvcheck.model.results import JointResult
from cvcheck.model.runs import Result, Specification
from cvcheck.rendering.formats.findings import findings, path_in_repository
from cvcheck.rendering.formats.grouping import SharedCheck, group_checks, group_notes, name_joints
from cvcheck.rendering.formats.text import label, subject, summary, utilisation_of

_MOST_ROWS = 100
_MOST_CHARACTERS = 64_000  # a comment on a pull request holds 65,536, and a workflow may add a few lines
_LONGEST_CELL = 2_000
_ORDER = ("error", "fail", "warn", "note", "pass")


def render(result: Result, *, language: str = "en") -> str:
    lines = [
        f"## cvcheck: {localise(result.headline, language)}",
        "",
        markdown(_cut(summary(result, language), language)),
        "",
    ]
    if result.looser:
        warning = say("The rules in force are looser than the built-in ones.")
        lines += [f"**{localise(warning, language)}**", ""]
    sections = [_findings(result, language), _waivers(result), _joints(result), _notes(result)]
    shown = [min(len(section.rows), _MOST_ROWS) for section in sections]
    tables = [_lines(section, count, language) for section, count in zip(sections, shown, strict=True)]
    while _length(lines) + sum(map(_length, tables)) > _MOST_CHARACTERS:
        longest = tables.index(max(tables, key=_length))
        shown[longest] = shown[longest] * 9 // 10
        tables[longest] = _lines(sections[longest], shown[longest], language)
    return "\n".join([*lines, *(line for table in tables for line in table)])


def _length(lines: list[str]) -> int:
    """In UTF-16 units, which is the larger of the ways in which a service may count."""
    return sum(len(line.encode("utf-16-le")) // 2 + 1 for line in lines)


def _cut(text: str, language: str) -> str:
    if len(text) <= _LONGEST_CELL:
        return text
    rest = len(text) - _LONGEST_CELL
    return localise(
        say("{text}... ({count} more characters are not shown)", text=text[:_LONGEST_CELL], count=rest), language
    )


class _Section(NamedTuple):
    title: Text
    headings: list[Text]
    rows: list[list[Text]]


def _lines(section: _Section, shown: int, language: str) -> list[str]:
    if not section.rows:
        return []
    headings = [localise(each, language) for each in section.headings]
    rows = [[_cut(localise(cell, language), language) for cell in row] for row in section.rows[:shown]]
    lines = [f"### {localise(section.title, language)}", "", *markdown_table(headings, rows)]
    if more := len(section.rows) - len(rows):
        lines += [localise(say("{count} more are not shown.", count=more), language), ""]
    return lines


class _Row(NamedTuple):
    status: str
    location: Location
    rule: str
    message: str


def _without_checks(specification: Specification) -> Specification:
    return specification._replace(joints=tuple(joint._replace(checks=()) for joint in specification.joints))


def _message(shared: SharedCheck, language: str) -> str:
    check = shared.check
    message = localise(join(": ", [shared.subject, sentences(check.finding, check.remedy)]), language).strip()
    source = localise(check.definition.source, language)
    return f"{message} ({source})" if source else message


def _findings(result: Result, language: str) -> _Section:
    in_repository = path_in_repository(result)
    without_checks = result._replace(specifications=tuple(map(_without_checks, result.specifications)))
    rows = [_Row(each.status, each.location, each.rule, each.message) for each in findings(without_checks, language)]
    for shared in group_checks(result.findings("error", "fail", "warn")):
        check = shared.check
        location = check.location._replace(file=in_repository(check.location.file))
        rows.append(_Row(check.status, location, check.rule, _message(shared, language)))
    found = sorted(rows, key=lambda each: _ORDER.index(each.status))
    return _Section(
        say("Findings"),
        [say("Status"), say("Where"), say("Rule"), say("Message")],
        [[label(each.status), _place(each.location), each.rule, each.message] for each in found],
    )


def _waivers(result: Result) -> _Section:
    return _Section(
        say("Waivers"),
        [
            say("Joint"),
            say("Rule"),
            say("Reason"),
            say("Approved by"),
            say("Expires"),
            say("Utilisation"),
            say("Up to"),
        ],
        [
            [
                subject(joint, check),
                check.rule,
                check.waiver.reason,
                check.waiver.approved_by,
                check.waiver.expires,
                utilisation_of(check),
                check.waiver.ceiling,
            ]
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
    notes = group_notes((joint, note) for joint in result.joints for note in joint.notes)
    rows: list[list[Text]] = [[name_joints(joints), note] for note, joints in notes]
    return _Section(say("Notes"), [say("Joint"), say("Note")], rows)


def _utilisation(joint: JointResult) -> float:
    return (check.utilisation or 0) if (check := joint.governing) else 0


def _governing(joint: JointResult) -> list[str]:
    if (check := joint.governing) is None:
        return ["", ""]
    name = check.rule if check.part is None else f"{check.rule} ({check.part})"
    return [name, utilisation_of(check)]


def _place(location: Location) -> str:
    return str(location) if location.sheet else f"{location.file}:{location.line}"
