"""What the CI formats share: each thing to report, at its place in the repository."""

import hashlib
import os
import re
from collections import Counter
from collections.abc import Callable, Iterator
from functools import cache
from typing import NamedTuple

from cvcheck.base.escaping import visible
from cvcheck.base.language import localise
from cvcheck.base.problems import Location
from cvcheck.model.runs import Result
from cvcheck.rendering.formats.text import describe_loosening, subject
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
    """A function from a file's name to its path from the top of its repository."""

    @cache
    def convert(name: str) -> str:
        path = os.path.abspath(os.path.join(result.base, name))
        root = repository_root(os.path.dirname(path))
        return os.path.relpath(path, root).replace(os.sep, "/") if root else name

    return convert


def findings(result: Result) -> list[Finding]:
    """Input errors, failures, warnings, looser rules and data left out. Passed and waived checks are left out."""
    in_repository = path_in_repository(result)
    seen: Counter[tuple[str, ...]] = Counter()
    found = []
    for finding, file, identity in _each(result):
        key = (finding.rule, in_repository(file), *identity)
        seen[key] += 1
        fingerprint = hashlib.sha256(ascii((key, seen[key])).encode()).hexdigest()[:32]
        location = finding.location._replace(file=in_repository(finding.location.file))
        texts = {name: visible(getattr(finding, name)) for name in ("title", "help", "message")}
        found.append(finding._replace(location=location, fingerprint=fingerprint, **texts))
    return found


def _each(result: Result) -> Iterator[tuple[Finding, str, tuple[str, ...]]]:
    # The services need a file even for a fault that has none.
    anywhere = Location(result.specifications[0].file.name if result.specifications else ".")
    for problem in result.problems:
        location = problem.location or anywhere
        about = "The input must be corrected before there can be a verdict."
        finding = Finding("cvcheck.input", "Input error", about, "error", location, problem.message, "")
        yield finding, location.file, (re.sub(r"(?i)(line |row |:)\d+", "", problem.fault),)
    for joint, check in result.findings("error", "fail", "warn"):
        rule, source = check.definition, localise(check.definition.source)
        required = rule.definition.data.get("require") if rule.definition else None
        about = f"{f'Requires {required}. ' if required else ''}Source: {source or 'a rule file'}."
        message = f"{subject(joint, check)}: {check.message}{f' ({source})' if source else ''}"
        finding = Finding(rule.id, localise(rule.title), about, check.status, check.location, message, "")
        yield finding, joint.joint.location.file, (joint.id, check.part or "")
    for each in result.looser:
        message = f"Looser than the built-in rules: {describe_loosening(each._replace(location=None))}"
        about = "A rule file weakens or changes a built-in rule, limit or formula."
        location = each.location or anywhere
        yield (
            Finding("cvcheck.looser-rules", "Looser rules", about, "warn", location, message, ""),
            location.file,
            (each.name,),
        )
    for joint, reading in result.omissions:
        location, about = joint.joint.location, "Rows or columns of a table are not in the calculation."
        message = f"{joint.id}: {localise(omission(reading))}"
        finding = Finding("cvcheck.left-out", "Data left out", about, "note", location, message, "")
        yield finding, location.file, (joint.id, reading.file, reading.sheet)
