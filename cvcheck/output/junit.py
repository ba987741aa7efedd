"""JUnit XML: a suite for each joint, and a case for each check."""

from xml.etree.ElementTree import Element, SubElement, indent, tostring

from cvcheck.output.escaping import visible
from cvcheck.output.findings import path_in_repository
from cvcheck.output.text import describe_loosening
from cvcheck.problems import Location
from cvcheck.results import Result

_TAGS = {"fail": "failure", "error": "error", "waived": "skipped", "warn": "system-out"}


def render(result: Result) -> str:
    root, in_repository = Element("testsuites", name="cvcheck"), path_in_repository(result)

    def add(suite: Element, name: str, status: str, location: Location | None, message: str) -> None:
        case = SubElement(suite, "testcase", classname=suite.attrib["name"], name=visible(name))
        if tag := _TAGS.get(status):
            detail = SubElement(case, tag, {} if status == "warn" else {"message": visible(message)})
            place = f"{location._replace(file=in_repository(location.file))}: " if location else ""
            # CI services attach the file that [[ATTACHMENT|path]] names.
            detail.text = visible(place + message).replace("[[", "[ [")

    if result.problems:
        suite = SubElement(root, "testsuite", name="input")
        for number, problem in enumerate(result.problems, 1):
            add(suite, f"input error {number}", "error", problem.location, problem.message)
    if looser := result.looser:
        suite = SubElement(root, "testsuite", name="looser rules")
        for each in looser:
            add(suite, each.name, "warn", None, describe_loosening(each))
    for joint in result.joints:
        suite = SubElement(root, "testsuite", name=visible(f"{in_repository(joint.joint.location.file)}: {joint.id}"))
        for check in joint.checks:
            name = check.rule if check.part is None else f"{check.rule} [{check.part}]"
            waived = f" Waived: {check.waiver.reason}" if check.waiver else ""
            add(suite, name, check.status, check.location, check.message + waived)
    for element in (root, *root):
        counts = {"tests": "testcase", "failures": "failure", "errors": "error"}
        for attribute, tag in (counts if element is root else {**counts, "skipped": "skipped"}).items():
            element.set(attribute, str(sum(1 for _ in element.iter(tag))))
    indent(root)
    return f'<?xml version="1.0" encoding="UTF-8"?>\n{tostring(root, "us-ascii").decode()}\n'
