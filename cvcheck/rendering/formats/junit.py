"""JUnit XML: a suite for each joint, and a case for each check."""

from collections import Counter
from collections.abc import Iterable, Iterator
from html import escape
from typing import NamedTuple

from cvcheck.base.display import visible
from cvcheck.base.language import Text, localise, say, sentences
from cvcheck.base.problems import Location
from cvcheck.model.results import Check
from cvcheck.model.runs import Result
from cvcheck.rendering.formats.findings import path_in_repository, with_cell
from cvcheck.rendering.formats.text import describe_loosening
from cvcheck.tables.account import omission

_TAGS = {"fail": "failure", "error": "error", "waived": "skipped", "warn": "system-out"}


class _Case(NamedTuple):
    name: str
    status: str
    message: str = ""
    location: Location | None = None


def render(result: Result, language: str = "en") -> Iterator[str]:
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
