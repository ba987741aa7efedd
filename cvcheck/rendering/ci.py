"""A result for CI services: GitHub, GitLab, SARIF, JUnit and Markdown."""

import hashlib
import json
import os
import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping
from functools import cache
from html import escape
from pathlib import Path
from typing import Any, NamedTuple
from urllib.parse import quote

from cvcheck.base.display import log_line, markdown, markdown_table, visible
from cvcheck.base.language import Joined, Phrase, Text, join, localise, say, sentences
from cvcheck.base.problems import Location
from cvcheck.model.results import Check, JointResult
from cvcheck.model.runs import Result, Specification
from cvcheck.rendering.text import (
    SharedCheck,
    describe_loosening,
    group_checks,
    group_notes,
    label,
    name_joints,
    source_of,
    subject,
    summary,
    utilisation_of,
)
from cvcheck.specifications.projects import repository_root
from cvcheck.tables.account import omission
from cvcheck.version import __version__

# What a CI service knows a finding by, from one run to the next.
#
# An input error is known by its code and arguments. Services already hold fingerprints that were made from the
# wording of version 0.1.0, so `released_faults.json` keeps that wording for those faults. It is never shown or edited.
# A null there marks a code that a schema gives to several wordings, which therefore stand for themselves.

_PLACE_IN_TEXT = re.compile(r"(?i)(line |row |:)\d+")
_PLACE_ARGUMENT = re.compile(r"(^|_)(line|row)s?(_|$)")


def fingerprint(key: tuple[str, ...], occurrence: int) -> str:
    return hashlib.sha256(ascii((key, occurrence)).encode()).hexdigest()[:32]


def identity_of(fault: Text) -> str:
    """What tells a fault from others in its file, wherever in the file it is. A plain text has only its words."""
    if isinstance(fault, Phrase) and fault.code and not _is_released(fault):
        return _as_data(fault)
    return _PLACE_IN_TEXT.sub("", _as_released(fault))


@cache
def released_faults() -> Mapping[str, str | None]:
    wording: dict[str, str | None] = json.loads(Path(__file__).with_name("released_faults.json").read_bytes())
    return wording


def signature(phrase: Phrase) -> str:
    """The key of a phrase in `released_faults.json`: its code, and the names of its arguments."""
    return f"{phrase.code}({', '.join(sorted(phrase.arguments))})"


def _has_subject(phrase: Phrase) -> bool:
    """Whether `Problem.about` made the phrase."""
    return phrase.arguments.keys() == {"subject", "fault"}


def _is_released(fault: Phrase) -> bool:
    if not _has_subject(fault):
        return signature(fault) in released_faults()
    inner = fault.arguments["fault"]
    return _is_released(inner) if isinstance(inner, Phrase) and inner.code else True


def _as_released(text: object) -> str:
    if isinstance(text, Joined):
        return _as_released(text.separator).join(map(_as_released, text.texts))
    if not isinstance(text, Phrase):
        return localise(text)
    if _has_subject(text):
        return f"{_released_subject(text.arguments['subject'])}: {_as_released(text.arguments['fault'])}"
    frozen = released_faults().get(signature(text)) if text.code else None
    return _fill(frozen or text.english_pattern, text)


def _released_subject(subject: object) -> str:
    """A subject has no code, and is known by the names of its arguments."""
    if isinstance(subject, Phrase) and (frozen := released_faults().get(signature(subject))):
        return _fill(frozen, subject)
    return _as_released(subject)


def _fill(pattern: str, phrase: Phrase) -> str:
    return pattern.format_map({name: _as_released(value) for name, value in phrase.arguments.items()})


def _as_data(value: object) -> str:
    """Codes and arguments, without wording, rows or lines."""
    if isinstance(value, Phrase):
        names = sorted(name for name in value.arguments if not _PLACE_ARGUMENT.search(name))
        arguments = ", ".join(f"{name}={_as_data(value.arguments[name])}" for name in names)
        return f"{value.code}({arguments})"
    if isinstance(value, Joined):
        return ", ".join(map(_as_data, value.texts))
    if isinstance(value, Location):
        return value.file
    if isinstance(value, Mapping):  # one text in several languages
        return ""
    return _PLACE_IN_TEXT.sub("", str(value))


# What the CI formats share: each thing to report, at its place in the repository.


class Finding(NamedTuple):
    """`status` is error, fail, warn or note. The fingerprint holds no line or value, so it survives edits."""

    rule: str
    title: str
    help: str
    status: str
    location: Location
    message: str
    fingerprint: str


def path_in_repository(result: Result) -> Callable[[str], str]:
    """A function from a file's name to its path from the top of the repository being checked.

    That is the one that the run started in or, for a file outside it, the outermost that holds the file.
    """
    started_in = repository_root(os.path.realpath(result.base))

    @cache
    def convert(name: str) -> str:
        path = os.path.abspath(os.path.join(result.base, name))
        root = repository_root(os.path.dirname(path))
        while root and root != started_in and (outer := repository_root(os.path.dirname(root))) not in (None, root):
            root = outer
        return os.path.relpath(path, root).replace(os.sep, "/") if root else name

    return convert


def findings(result: Result, language: str = "en") -> list[Finding]:
    """Input errors, failures, warnings, looser rules and data left out. Passed and waived checks are left out."""
    in_repository = path_in_repository(result)
    seen: Counter[tuple[str, ...]] = Counter()
    found = []
    for draft in _drafts(result, language):
        key = (draft.rule, in_repository(draft.file), *draft.identity)
        seen[key] += 1
        title, about, message = (visible(localise(text, language)) for text in (draft.title, draft.help, draft.message))
        message = with_cell(draft.location, message)
        location = draft.location._replace(file=in_repository(draft.location.file))
        found.append(Finding(draft.rule, title, about, draft.status, location, message, fingerprint(key, seen[key])))
    return found


def with_cell(location: Location | None, message: str) -> str:
    """The message with its sheet and cell first, if it has any: CI services know only lines."""
    return f"{visible(location.sheet)}!{location.cell}: {message}" if location and location.sheet else message


class _Draft(NamedTuple):
    """A finding not yet put into words. With its rule, `file` and `identity` tell it from others."""

    rule: str
    title: Text
    help: Text
    status: str
    location: Location
    message: Text
    file: str
    identity: tuple[str, ...]


def _drafts(result: Result, language: str) -> Iterator[_Draft]:
    # The services need a file even for a fault that has none.
    anywhere = Location(result.specifications[0].file.name if result.specifications else ".")
    for problem in result.problems:
        location = problem.location or anywhere
        yield _Draft(
            rule="cvcheck.input",
            title=say("Input error"),
            help=say("The input must be corrected before there can be a verdict."),
            status="error",
            location=location,
            message=_message(problem.what, problem.advice, language),
            file=location.file,
            identity=(identity_of(problem.what),),
        )
    for problem in (*result.failures, *result.tolerated_warnings):
        location = problem.location or anywhere
        yield _Draft(
            rule=problem.code,
            title=say("Set-up of the run"),
            help=say("This concerns the rule files or the project, and no one joint."),
            status="fail" if problem in result.failures else "warn",
            location=location,
            message=_message(problem.what, problem.advice, language),
            file=location.file,
            identity=(identity_of(problem.what),),
        )
    for joint, check in result.findings("error", "fail", "warn"):
        yield _of_check(joint, check, language)
    for each in result.looser:
        location, change = each.location or anywhere, describe_loosening(each._replace(location=None), language)
        yield _Draft(
            rule="cvcheck.looser-rules",
            title=say("Looser rules"),
            help=say("A rule file weakens or changes a built-in rule, limit or formula."),
            status="warn",
            location=location,
            message=say("Looser than the built-in rules: {change}", change=change),
            file=location.file,
            identity=(each.name,),
        )
    for joint, reading in result.omissions:
        yield _Draft(
            rule="cvcheck.left-out",
            title=say("Data left out"),
            help=say("Rows or columns of a table are not in the calculation."),
            status="note",
            location=joint.joint.location,
            message=join(": ", [joint.id, omission(reading)]),
            file=joint.joint.location.file,
            identity=(joint.id, reading.file, reading.sheet),
        )


def _of_check(joint: JointResult, check: Check, language: str) -> _Draft:
    rule = check.definition
    required = rule.requirement
    requirement = say("Requires {condition}.", condition=required) if required else ""
    message = f"{subject(joint, check)}: {_message(check.finding, check.remedy, language)}"
    if source := localise(rule.source, language):
        message += f" ({source})"
    return _Draft(
        rule=rule.id,
        title=rule.title,
        help=sentences(requirement, say("Source: {source}.", source=source_of(check))),
        status=check.status,
        location=check.location,
        message=message,
        file=joint.joint.location.file,
        identity=(joint.id, check.part or ""),
    )


def _message(fault: Text, remedy: Text, language: str) -> str:
    return localise(sentences(fault, remedy), language).strip()


# GitHub Actions annotations.

_GITHUB_LEVELS = {"error": "error", "fail": "error", "warn": "warning", "note": "notice"}


def render_github(result: Result, language: str = "en") -> str:
    lines = []
    # GitHub shows only the first few annotations of a step, so errors go first.
    for finding in sorted(findings(result, language), key=lambda each: (each.status == "note", each.status == "warn")):
        file, line, column, width = finding.location
        place = f"file={_property(file)},line={line},col={column},endColumn={column + width}"
        level = _GITHUB_LEVELS[finding.status]
        lines.append(f"::{level} {place},title={_property(finding.rule)}::{_github_message(finding.message)}")
    return "\n".join([*lines, f"{localise(result.headline, language)}: {summary(result, language)}"]) + "\n"


def _github_message(text: str) -> str:
    return log_line(text.replace("%", "%25").replace("\r", "%0D").replace("\n", "%0A"))


def _property(text: str) -> str:
    return _github_message(text).replace(":", "%3A").replace(",", "%2C")


# GitLab Code Quality.

_SEVERITY = {"error": "blocker", "fail": "critical", "warn": "minor", "note": "info"}


def render_gitlab(result: Result, language: str = "en") -> str:
    items = [
        {
            "description": each.message,
            "check_name": each.rule,
            "fingerprint": each.fingerprint,
            "severity": _SEVERITY[each.status],
            "location": {"path": each.location.file, "lines": {"begin": each.location.line}},
        }
        for each in findings(result, language)
    ]
    return json.dumps(items, indent=2) + "\n"


# SARIF 2.1.0, with what GitHub code scanning requires.

_SARIF_LEVELS = {"error": "error", "fail": "error", "warn": "warning", "note": "note"}


def render_sarif(result: Result, language: str = "en") -> str:
    found = findings(result, language)
    rules = {
        each.rule: {
            "id": each.rule,
            "shortDescription": {"text": each.title},
            "fullDescription": {"text": f"{each.title}. {each.help}"},
            "help": {"text": each.help},
        }
        for each in found
    }
    run = {
        "tool": {"driver": {"name": "cvcheck", "version": __version__, "rules": list(rules.values())}},
        "invocations": [{"executionSuccessful": result.verdict != "error", "exitCode": result.exit_status}],
        "columnKind": "unicodeCodePoints",
        "results": [_result(each) for each in found],
    }
    schema = "https://json.schemastore.org/sarif-2.1.0.json"
    return json.dumps({"$schema": schema, "version": "2.1.0", "runs": [run]}, indent=2) + "\n"


def _result(finding: Finding) -> dict[str, Any]:
    file, line, column, width = finding.location
    region = {"startLine": line, "startColumn": column, "endLine": line, "endColumn": column + max(width, 1)}
    uri = quote(file, errors="surrogateescape")
    return {
        "ruleId": finding.rule,
        "level": _SARIF_LEVELS[finding.status],
        # In SARIF, [text](target) is a link and {0} is a placeholder.
        "message": {"text": finding.message.replace("](", "] (").replace("{", "{{").replace("}", "}}")},
        "locations": [{"physicalLocation": {"artifactLocation": {"uri": uri}, "region": region}}],
        # GitHub knows an alert by primaryLocationLineHash alone, and would otherwise make it from the line's text.
        "partialFingerprints": {
            "cvcheck/v1": finding.fingerprint,
            "primaryLocationLineHash": f"{finding.fingerprint}:1",
        },
    }


# JUnit XML: a suite for each joint, and a case for each check.

_TAGS = {"fail": "failure", "error": "error", "waived": "skipped", "warn": "system-out"}


class _Case(NamedTuple):
    name: str
    status: str
    message: str = ""
    location: Location | None = None


def render_junit(result: Result, language: str = "en") -> Iterator[str]:
    in_repository = path_in_repository(result)

    def place(location: Location | None) -> Location | None:
        return location._replace(file=in_repository(location.file)) if location else None

    def worded(*texts: Text) -> str:
        return localise(sentences(*texts), language).strip()

    def case(check: Check) -> _Case:
        name = check.rule if check.part is None else f"{check.rule} [{check.part}]"
        if check.status == "pass":
            return _Case(name, "pass")
        waived = say("Waived: {reason}", reason=check.waiver.reason) if check.waiver else ""
        return _Case(name, check.status, worded(check.finding, check.remedy, waived), place(check.location))

    errors = [
        _Case(f"input error {number}", "error", worded(problem.what, problem.advice), place(problem.location))
        for number, problem in enumerate(result.problems, 1)
    ]
    looser = [_Case(each.name, "warn", describe_loosening(each, language)) for each in result.looser]
    left_out = [
        _Case(f"{joint.id}: {reading.file}", "warn", worded(omission(reading)), place(joint.joint.location))
        for joint, reading in result.omissions
    ]
    of_the_run = [
        _Case(
            f"{each.code} {number}",
            "fail" if each in result.failures else "warn",
            worded(each.what, each.advice),
            place(each.location),
        )
        for number, each in enumerate((*result.failures, *result.tolerated_warnings), 1)
    ]
    suites = {"input": errors, "run": of_the_run, "looser rules": looser, "data left out": left_out}
    statuses = [case.status for cases in suites.values() for case in cases]
    statuses += (check.status for joint in result.joints for check in joint.checks)
    yield f'<?xml version="1.0" encoding="UTF-8"?>\n<testsuites name="cvcheck" {_counts(statuses)}>\n'
    yield from (_suite(name, cases) for name, cases in suites.items() if cases)
    for joint in result.joints:
        yield _suite(f"{in_repository(joint.joint.location.file)}: {joint.id}", [case(each) for each in joint.checks])
    yield "</testsuites>\n"


def _xml(text: str) -> str:
    # CI services attach the file that [[ATTACHMENT|path]] names.
    return escape(visible(text).replace("[[", "[ [")).encode("ascii", "xmlcharrefreplace").decode()


def _counts(statuses: Iterable[str]) -> str:
    counts = Counter(statuses)
    return f'tests="{counts.total()}" failures="{counts["fail"]}" errors="{counts["error"]}"'


def _suite(name: str, cases: list[_Case]) -> str:
    name, statuses = _xml(name), [case.status for case in cases]
    lines = [f'  <testsuite name="{name}" {_counts(statuses)} skipped="{statuses.count("waived")}">']
    for case in cases:
        detail = ""
        if tag := _TAGS.get(case.status):
            message = "" if case.status == "warn" else f' message="{_xml(with_cell(case.location, case.message))}"'
            text = f"{case.location}: {case.message}" if case.location else case.message
            detail = f"<{tag}{message}>{_xml(text)}</{tag}>"
        lines.append(f'    <testcase classname="{name}" name="{_xml(case.name)}">{detail}</testcase>')
    return "\n".join([*lines, "  </testsuite>", ""])


# Markdown for a pull request or a job summary.

_MOST_ROWS = 100
_MOST_CHARACTERS = 64_000  # a comment on a pull request holds 65,536, and a workflow may add a few lines
_LONGEST_CELL = 2_000
_ORDER = ("error", "fail", "warn", "note", "pass")


def render_markdown(result: Result, *, language: str = "en") -> str:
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


def _markdown_message(shared: SharedCheck, language: str) -> str:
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
        rows.append(_Row(check.status, location, check.rule, _markdown_message(shared, language)))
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
