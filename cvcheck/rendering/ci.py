"""A result for CI services: GitHub, GitLab, SARIF, JUnit and Markdown."""

import hashlib
import json
import math
import os
import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping
from functools import cache
from html import escape
from itertools import chain
from pathlib import Path
from typing import Any, NamedTuple
from urllib.parse import quote

from cvcheck.base.display import log_line, markdown, markdown_table, visible
from cvcheck.base.language import Joined, Phrase, Text, join, localise, say, sentences
from cvcheck.base.problems import Location, Problem
from cvcheck.model.results import Check, JointResult
from cvcheck.model.runs import Result
from cvcheck.rendering.text import (
    LABELS,
    describe_loosening,
    group_checks,
    group_notes,
    looser_line,
    message_of,
    name_joints,
    ranked_utilisation_of,
    source_of,
    summary,
    utilisation_of,
    with_part,
)
from cvcheck.specifications.projects import repository_root
from cvcheck.tables.account import omission
from cvcheck.version import __version__

_PLACE_IN_TEXT = re.compile(r"(?i)(line |row |:)\d+")
_PLACE_ARGUMENT = re.compile(r"(^|_)(line|row)s?(_|$)")
_GITHUB_LEVELS = {"error": "error", "fail": "error", "warn": "warning", "note": "notice"}
_GITLAB_LEVELS = {"error": "blocker", "fail": "critical", "warn": "minor", "note": "info"}
_SARIF_LEVELS = {"error": "error", "fail": "error", "warn": "warning", "note": "note"}
_JUNIT_TAGS = {"fail": "failure", "error": "error", "waived": "skipped", "warn": "system-out"}
_MOST_ANNOTATIONS = 10  # of each level, from one step of a GitHub job
_MOST_FINDINGS = 25_000  # GitHub refuses SARIF with more; as many make about 10 MB for GitLab
_MOST_JUNIT_BYTES = 29_000_000  # GitLab takes 30 MB, which cannot hold more cases than it allows
_MOST_ROWS = 100
_MOST_CHARACTERS = 64_000  # a comment on a pull request holds 65,536, and a workflow may add a few lines
_LONGEST_CELL = 2_000
_WORST_FIRST = ("error", "fail", "warn", "note", "pass")


# What the CI formats share: each thing to report, at its place in the repository.


class Finding(NamedTuple):
    """`status` is error, fail, warn or note. With the rule, `identity` tells it from others in every run."""

    rule: str
    title: Text
    help: Text
    status: str
    location: Location
    message: str
    identity: tuple[str, ...]
    """A file, and what stays the same as that file is edited: no line, and no value."""
    fingerprint: str = ""
    utilisation: float = 0


def findings(result: Result, language: str = "en") -> list[Finding]:
    """Input errors, failures, warnings, looser rules and data left out, worst first."""
    checks = (_of_check(joint, check, language) for joint, check in result.findings("error", "fail", "warn"))
    found = _published([*_of_problems(result, language), *checks, *_of_remarks(result, language)], result, language)
    return sorted(found, key=lambda each: (_WORST_FIRST.index(each.status), -each.utilisation))


def _worst_findings(result: Result, language: str) -> list[Finding]:
    """As many as a service takes. The last says what was cut, and is as grave as the worst of that."""
    found = findings(result, language)
    if len(found) <= _MOST_FINDINGS:
        return found
    kept, cut = found[: _MOST_FINDINGS - 1], found[_MOST_FINDINGS - 1 :]
    place, message = _anywhere(result), _what_was_cut((each.status for each in cut), language)
    notice = Finding("cvcheck.cut", say("Findings left out"), message, cut[0].status, place, message, (place.file,))
    return [*kept, *_published([notice], result, language)]


def _what_was_cut(statuses: Iterable[str], language: str) -> str:
    counts = join(
        say(", "), [join(": ", [LABELS[status], f"{count:,}"]) for status, count in Counter(statuses).items()]
    )
    said = say(
        "Left out to stay within the service's limit ({counts}). The formats text and json have all.", counts=counts
    )
    return localise(said, language)


def _published(drafts: Iterable[Finding], result: Result, language: str) -> list[Finding]:
    """The findings as a service takes them: in plain words, at paths of the repository, and with fingerprints."""
    in_repository = _path_in_repository(result)
    seen: Counter[tuple[str, ...]] = Counter()
    published = []
    for draft in drafts:
        file, *identity = draft.identity
        key = (draft.rule, in_repository(file), *identity)
        seen[key] += 1
        published.append(
            draft._replace(
                title=visible(localise(draft.title, language)),
                help=visible(localise(draft.help, language)),
                location=draft.location._replace(file=in_repository(draft.location.file)),
                message=_with_cell(draft.location, visible(draft.message)),
                fingerprint=hashlib.sha256(ascii((key, seen[key])).encode()).hexdigest()[:32],
            )
        )
    return published


def _of_problems(result: Result, language: str) -> Iterator[Finding]:
    def finding(problem: Problem, rule: str, title: Text, help: Text, status: str) -> Finding:
        location = problem.location or _anywhere(result)
        identity = location.file, identity_of(problem.what)
        return Finding(rule, title, help, status, location, problem.message_in(language), identity)

    about = say("The input must be corrected before there can be a verdict.")
    for problem in result.problems:
        yield finding(problem, "cvcheck.input", say("Input error"), about, "error")
    about = say("This concerns the rule files or the project, and no one joint.")
    for problem, status in _of_the_run(result):
        yield finding(problem, problem.code, say("Set-up of the run"), about, status)


def _of_the_run(result: Result) -> list[tuple[Problem, str]]:
    return [*((each, "fail") for each in result.failures), *((each, "warn") for each in result.tolerated_warnings)]


def _of_check(joint: JointResult, check: Check, language: str) -> Finding:
    rule = check.definition
    requirement = say("Requires {condition}.", condition=rule.requirement) if rule.requirement else ""
    return Finding(
        rule=rule.id,
        title=rule.title,
        help=sentences(requirement, say("Source: {source}.", source=source_of(check))),
        status=check.status,
        location=check.location,
        message=_with_source(with_part(joint.id, check.part), check, language),
        identity=(joint.joint.location.file, joint.id, check.part or ""),
        utilisation=math.inf if check.ranked_utilisation is None and rule.capacity else check.ranked_utilisation or 0,
    )


def _of_remarks(result: Result, language: str) -> Iterator[Finding]:
    for each in result.looser:
        location = each.location or _anywhere(result)
        yield Finding(
            rule="cvcheck.looser-rules",
            title=say("Looser rules"),
            help=say("A rule file weakens or changes a built-in rule, limit or formula."),
            status="warn",
            location=location,
            message=looser_line(each._replace(location=None), language),
            identity=(location.file, each.name),
        )
    for joint, reading in result.omissions:
        yield Finding(
            rule="cvcheck.left-out",
            title=say("Data left out"),
            help=say("Rows or columns of a table are not in the calculation."),
            status="note",
            location=joint.joint.location,
            message=f"{joint.id}: {localise(omission(reading), language)}",
            identity=(joint.joint.location.file, joint.id, reading.file, reading.sheet),
        )


def _anywhere(result: Result) -> Location:
    """The services need a file even for a fault that has none."""
    return Location(result.specifications[0].file.name if result.specifications else ".")


def _with_source(subject: Text, check: Check, language: str) -> str:
    message = f"{localise(subject, language)}: {message_of(check, language)}"
    source = localise(check.definition.source, language)
    return f"{message} ({source})" if source else message


def _with_cell(location: Location | None, message: str) -> str:
    """The message with its sheet and cell first, if it has any: CI services know only lines."""
    return f"{visible(location.sheet)}!{location.cell}: {message}" if location and location.sheet else message


def _path_in_repository(result: Result) -> Callable[[str], str]:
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


# GitHub Actions annotations.


def render_github(result: Result, language: str = "en") -> str:
    """GitHub drops all but the first few annotations, so the rest are plain lines of the log."""
    lines, seen = [], Counter[str]()
    for finding in findings(result, language):
        file, line, column, width = finding.location
        level = _GITHUB_LEVELS[finding.status]
        seen[level] += 1
        if seen[level] > _MOST_ANNOTATIONS:
            lines.append(log_line(f"{level}: {file}:{line}:{column}: {finding.message} [{finding.rule}]"))
            continue
        place = f"file={_github_property(file)},line={line},col={column},endColumn={column + width}"
        lines.append(f"::{level} {place},title={_github_property(finding.rule)}::{_github_message(finding.message)}")
    if more := sum(max(count - _MOST_ANNOTATIONS, 0) for count in seen.values()):
        said = say(
            "GitHub shows {most} annotations of each level, so {count} more are only in this log.",
            most=_MOST_ANNOTATIONS,
            count=more,
        )
        lines.append(localise(said, language))
    return "\n".join([*lines, f"{localise(result.headline, language)}: {summary(result, language)}"]) + "\n"


def _github_message(text: str) -> str:
    return log_line(text.replace("%", "%25").replace("\r", "%0D").replace("\n", "%0A"))


def _github_property(text: str) -> str:
    return _github_message(text).replace(":", "%3A").replace(",", "%2C")


# GitLab Code Quality.


def render_gitlab(result: Result, language: str = "en") -> str:
    items = [
        {
            "description": each.message,
            "check_name": each.rule,
            "fingerprint": each.fingerprint,
            "severity": _GITLAB_LEVELS[each.status],
            "location": {"path": each.location.file, "lines": {"begin": each.location.line}},
        }
        for each in _worst_findings(result, language)
    ]
    return json.dumps(items, indent=2) + "\n"


# SARIF 2.1.0, with what GitHub code scanning requires.


def render_sarif(result: Result, language: str = "en") -> str:
    found = _worst_findings(result, language)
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
        "results": [_sarif_result(each) for each in found],
    }
    schema = "https://json.schemastore.org/sarif-2.1.0.json"
    return json.dumps({"$schema": schema, "version": "2.1.0", "runs": [run]}, indent=2) + "\n"


def _sarif_result(finding: Finding) -> dict[str, Any]:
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


class _Case(NamedTuple):
    name: str
    status: str
    message: str = ""
    location: Location | None = None


def render_junit(result: Result, language: str = "en") -> Iterator[str]:
    in_repository = _path_in_repository(result)

    def place(location: Location | None) -> Location | None:
        return location._replace(file=in_repository(location.file)) if location else None

    def case(check: Check) -> _Case:
        name = check.rule if check.part is None else f"{check.rule} [{check.part}]"
        if check.status == "pass":
            return _Case(name, "pass")
        waived = say("Waived: {reason}", reason=check.waiver.reason) if check.waiver else ""
        message = localise(sentences(message_of(check, language), waived), language)
        return _Case(name, check.status, message, place(check.location))

    errors = [
        _Case(f"input error {number}", "error", problem.message_in(language), place(problem.location))
        for number, problem in enumerate(result.problems, 1)
    ]
    looser = [_Case(each.name, "warn", describe_loosening(each, language)) for each in result.looser]
    left_out = [
        _Case(f"{joint.id}: {reading.file}", "warn", localise(omission(reading), language), place(joint.joint.location))
        for joint, reading in result.omissions
    ]
    of_the_run = [
        _Case(f"{problem.code} {number}", status, problem.message_in(language), place(problem.location))
        for number, (problem, status) in enumerate(_of_the_run(result), 1)
    ]
    general = {"input": errors, "run": of_the_run, "looser rules": looser, "data left out": left_out}
    of_joints = (
        (f"{in_repository(joint.joint.location.file)}: {joint.id}", [case(each) for each in joint.checks])
        for joint in _worst_joints_first(result)
    )
    suites, size, kept, cut = [], 0, list[str](), list[str]()
    for name, cases in chain(((name, cases) for name, cases in general.items() if cases), of_joints):
        if not cut and (size := size + len(suite := _junit_suite(name, cases))) <= _MOST_JUNIT_BYTES:
            suites.append(suite)
            kept += (each.status for each in cases)
        else:
            cut += (each.status for each in cases)
    if cut:
        kept.append(min(*cut, "warn", key=(*_WORST_FIRST, "waived").index))
        suites.append(_junit_suite("left out", [_Case("checks left out", kept[-1], _what_was_cut(cut, language))]))
    yield f'<?xml version="1.0" encoding="UTF-8"?>\n<testsuites name="cvcheck" {_junit_counts(kept)}>\n'
    yield from suites
    yield "</testsuites>\n"


def _xml(text: str) -> str:
    # CI services attach the file that [[ATTACHMENT|path]] names.
    return escape(visible(text).replace("[[", "[ [")).encode("ascii", "xmlcharrefreplace").decode()


def _junit_counts(statuses: Iterable[str]) -> str:
    counts = Counter(statuses)
    return f'tests="{counts.total()}" failures="{counts["fail"]}" errors="{counts["error"]}"'


def _junit_suite(name: str, cases: list[_Case]) -> str:
    name, statuses = _xml(name), [case.status for case in cases]
    lines = [f'  <testsuite name="{name}" {_junit_counts(statuses)} skipped="{statuses.count("waived")}">']
    seen: Counter[str] = Counter()
    for case in cases:
        seen[case.name] += 1  # GitLab keeps only the first case of a name
        label = case.name if seen[case.name] == 1 else f"{case.name} ({seen[case.name]})"
        detail = ""
        if tag := _JUNIT_TAGS.get(case.status):
            message = "" if case.status == "warn" else f' message="{_xml(_with_cell(case.location, case.message))}"'
            text = f"{case.location}: {case.message}" if case.location else case.message
            detail = f"<{tag}{message}>{_xml(text)}</{tag}>"
        lines.append(f'    <testcase classname="{name}" name="{_xml(label)}">{detail}</testcase>')
    return "\n".join([*lines, "  </testsuite>", ""])


# Markdown for a pull request or a job summary.


def render_markdown(result: Result, *, language: str = "en") -> str:
    heading, counts = localise(result.headline, language), _cut(summary(result, language), language)
    lines = [f"## cvcheck: {heading}", "", markdown(counts), ""]
    if result.looser:
        warning = say("The rules in force are looser than the built-in ones.")
        lines += [f"**{localise(warning, language)}**", ""]
    sections = [
        _findings_section(result, language),
        _waivers_section(result),
        _joints_section(result),
        _notes_section(result),
    ]
    shown = [min(len(section.rows), _MOST_ROWS) for section in sections]
    tables = [_section_lines(section, count, language) for section, count in zip(sections, shown, strict=True)]
    while _length(lines) + sum(map(_length, tables)) > _MOST_CHARACTERS:
        longest = tables.index(max(tables, key=_length))
        shown[longest] = shown[longest] * 9 // 10
        tables[longest] = _section_lines(sections[longest], shown[longest], language)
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


def _section_lines(section: _Section, shown: int, language: str) -> list[str]:
    if not section.rows:
        return []
    headings = [localise(each, language) for each in section.headings]
    rows = [[_cut(localise(cell, language), language) for cell in row] for row in section.rows[:shown]]
    lines = [f"### {localise(section.title, language)}", "", *markdown_table(headings, rows)]
    if more := len(section.rows) - len(rows):
        lines += [localise(say("{count} more are not shown.", count=more), language), ""]
    return lines


def _findings_section(result: Result, language: str) -> _Section:
    """Unlike `findings`, it says once what several joints share."""
    in_repository = _path_in_repository(result)
    others = _published([*_of_problems(result, language), *_of_remarks(result, language)], result, language)
    found = [(each.status, each.location, each.rule, each.message) for each in others]
    for shared in group_checks(result.findings("error", "fail", "warn")):
        check = shared.check
        location = check.location._replace(file=in_repository(check.location.file))
        found.append((check.status, location, check.rule, _with_source(shared.subject, check, language)))
    rows: list[list[Text]] = [
        [LABELS[status], str(place) if place.sheet else f"{place.file}:{place.line}", rule, message]
        for status, place, rule, message in sorted(found, key=lambda each: _WORST_FIRST.index(each[0]))
    ]
    return _Section(say("Findings"), [say("Status"), say("Where"), say("Rule"), say("Message")], rows)


def _waivers_section(result: Result) -> _Section:
    headings: list[Text] = [say("Joint"), say("Rule"), say("Reason"), say("Approved by"), say("Expires")]
    rows: list[list[Text]] = []
    for joint, check in result.findings("waived"):
        if waiver := check.waiver:
            terms = [waiver.reason, waiver.approved_by, waiver.expires]
            rows.append([with_part(joint.id, check.part), check.rule, *terms, utilisation_of(check), waiver.ceiling])
    return _Section(say("Waivers"), [*headings, say("Utilisation"), say("Up to")], rows)


def _joints_section(result: Result) -> _Section:
    in_repository = _path_in_repository(result)
    return _Section(
        say("Joints"),
        [say("Joint"), say("File"), say("Verdict"), say("Governing check"), say("Utilisation")],
        [
            [joint.id, in_repository(joint.joint.location.file), LABELS[joint.standing], *_governing(joint)]
            for joint in _worst_joints_first(result)
        ],
    )


def _notes_section(result: Result) -> _Section:
    notes = group_notes((joint, note) for joint in result.joints for note in joint.notes)
    rows: list[list[Text]] = [[name_joints(joints), note] for note, joints in notes]
    return _Section(say("Notes"), [say("Joint"), say("Note")], rows)


def _worst_joints_first(result: Result) -> list[JointResult]:
    return sorted(result.joints, key=lambda joint: (_WORST_FIRST.index(joint.verdict), -_utilisation(joint)))


def _utilisation(joint: JointResult) -> float:
    return (check.ranked_utilisation or 0) if (check := joint.governing) else 0


def _governing(joint: JointResult) -> list[str]:
    if (check := joint.governing) is None:
        return ["", ""]
    name = check.rule if check.part is None else f"{check.rule} ({check.part})"
    return [name, ranked_utilisation_of(check)]


# What a CI service knows a finding by, from one run to the next.
#
# An input error is known by its code and arguments. Services already hold fingerprints that were made from the
# wording of version 0.1.0, so `released_faults.json` keeps that wording for those faults. It is never shown or edited.
# A null there marks a code that a schema gives to several wordings, which therefore stand for themselves.


def identity_of(fault: Text) -> str:
    """What tells a fault from others in its file, wherever in the file it is. A plain text has only its words."""
    if isinstance(fault, Phrase) and fault.code and not _is_released(fault):
        return _as_data(fault)
    return _PLACE_IN_TEXT.sub("", _as_released(fault))


@cache
def _released_faults() -> Mapping[str, str | None]:
    wording: dict[str, str | None] = json.loads(Path(__file__).with_name("released_faults.json").read_bytes())
    return wording


def _signature(phrase: Phrase) -> str:
    """The key of a phrase in `released_faults.json`: its code, and the names of its arguments."""
    return f"{phrase.code}({', '.join(sorted(phrase.arguments))})"


def _has_subject(phrase: Phrase) -> bool:
    """Whether `Problem.about` made the phrase."""
    return phrase.arguments.keys() == {"subject", "fault"}


def _is_released(fault: Phrase) -> bool:
    if not _has_subject(fault):
        return _signature(fault) in _released_faults()
    inner = fault.arguments["fault"]
    return _is_released(inner) if isinstance(inner, Phrase) and inner.code else True


def _as_released(text: object) -> str:
    if isinstance(text, Joined):
        return _as_released(text.separator).join(map(_as_released, text.texts))
    if not isinstance(text, Phrase):
        return localise(text)
    if _has_subject(text):
        return f"{_released_subject(text.arguments['subject'])}: {_as_released(text.arguments['fault'])}"
    frozen = _released_faults().get(_signature(text)) if text.code else None
    return _fill(frozen or text.english_pattern, text)


def _released_subject(subject: object) -> str:
    """A subject has no code, and is known by the names of its arguments."""
    if isinstance(subject, Phrase) and (frozen := _released_faults().get(_signature(subject))):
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
