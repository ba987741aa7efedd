"""What the CI formats share: each thing to report, at its place in the repository."""

import os
from collections import Counter
from collections.abc import Callable, Iterator
from functools import cache
from typing import NamedTuple

from cvcheck.base.display import visible
from cvcheck.base.language import Text, join, localise, say, sentences
from cvcheck.base.problems import Location
from cvcheck.model.results import Check, JointResult
from cvcheck.model.runs import Result
from cvcheck.rendering.formats.fingerprints import fingerprint, identity_of
from cvcheck.rendering.formats.text import describe_loosening, source_of, subject
from cvcheck.specifications.projects import repository_root
from cvcheck.tables.account import omission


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
