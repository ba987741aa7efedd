"""Building a submission package.

The design is checked twice more here: once with every name taken from the inputs' common folder, which gives the
documents, and once from the finished zip alone, as a reviewer will verify it.
"""

import hashlib
import io
import json
import os
import posixpath
import re
import stat
import zipfile
from collections.abc import Iterator, Mapping
from datetime import date
from typing import Any, NamedTuple

from cvcheck.api import check
from cvcheck.base import limits
from cvcheck.base.files import Files, Source, read_bytes
from cvcheck.base.language import Text, say
from cvcheck.base.output import expect_suffix, replace_file
from cvcheck.base.problems import InputError, Location, Problem, expect_catalogues, fault
from cvcheck.hooks.registry import BUILT_IN, Registry, blame
from cvcheck.model.extension import ValidationCase
from cvcheck.model.results import JointResult
from cvcheck.model.rules import RuleSet
from cvcheck.model.runs import Plugin, Result, Specification, named_from_job
from cvcheck.rendering import render
from cvcheck.rendering.json import problem_data
from cvcheck.rendering.report import Detail
from cvcheck.rendering.report.content import report_page, rule_sets_used
from cvcheck.rendering.report.page import Page, render_page
from cvcheck.rendering.report.pdf import choose_engine, to_pdf
from cvcheck.rendering.workbook import calculation_workbook
from cvcheck.rulesets.explain import resolved_rule_file
from cvcheck.rulesets.load import load_rule_set
from cvcheck.specifications.discovery import MISNAMED_CODES
from cvcheck.submission.checklist import checklist_page, checklist_workbook
from cvcheck.submission.verify import AUTHORSHIP, FORMAT, INPUTS, MANIFEST, RESULT, SEAL, examine, seal, stays_inside
from cvcheck.version import __version__

_MOST_ROWS = 500_000
_ROLES = {
    "specification": say("Specification"),
    "data": say("Data"),
    "rules": say("Rule file"),
    "attachment": say("Attachment"),
}
_FORBIDDEN_ON_WINDOWS = re.compile(
    r"""
    ["?*<>|]
    | [.\ ]$
    | ^(con|prn|aux|nul|conin\$|conout\$|(com|lpt)[1-9¹²³])\ *(\.|$)  # a device, whatever its extension
    """,
    re.IGNORECASE | re.VERBOSE,
)


def write_package(
    first: Result,
    arguments: Mapping[str, Any],
    path: str,
    language: str,
    *,
    detail: Detail = "summary",
    engine: str | None = None,
) -> list[str]:
    """Package what `check(..., **arguments)` gave as `first`, and return any warnings."""
    expect_suffix(path, ".zip")
    expect_catalogues(language)
    chosen = choose_engine(engine)
    _expect_room({file.name: os.path.getsize(file.path) for file in first.files})
    result = _from_common_root(first, arguments)
    assert result.registry is not None
    members, about = _inputs(result)
    rule_files = {}
    for number, (rule_set, classes) in enumerate(rule_sets_used(result), 1):
        name = rule_files[id(rule_set)] = f"rules/resolved-{number}.yaml"
        members[name], about[name] = resolved_rule_file(rule_set, classes).encode(), say("The rules in force, resolved")
    for name, data, title in _row_tables(result):
        members[name], about[name] = data, title
        _expect_room({name: len(data) for name, data in members.items()})
    specifications = [each.file.name for each in result.specifications]
    attached = [(name.replace("/", "_"), members[INPUTS + name]) for name in specifications]
    with named_from_job(result, result.base):  # as they are laid out in the package
        report, checklist = (
            report_page(result, language, detail=detail),
            checklist_page(result, language, detail=detail),
        )
        calculation, answers = calculation_workbook(result, language), checklist_workbook(result, language)
    validation = validation_page(result, language)
    documents = {
        "report.pdf": (to_pdf(report, result.date, attached, chosen), say("Calculation report")),
        "calculation.xlsx": (calculation, say("Calculation workbook")),
        "validation.pdf": (to_pdf(validation, result.date, (), chosen), say("Validation of the program")),
        "checklist.pdf": (to_pdf(checklist, result.date, (), chosen), say("Design-review checklist")),
        "checklist.xlsx": (answers, say("Design-review checklist")),
        RESULT: (render(result, "json").encode(), say("Every value and check, for programs")),
    }
    members = {**{name: data for name, (data, _) in documents.items()}, **members}
    about |= {name: title for name, (_, title) in documents.items()}
    with named_from_job(result, result.base):
        listed = [(name, about[name]) for name in members]
        index = render_page("index.html", result, language, files=listed, authorship=AUTHORSHIP)
    members = {"index.html": index.self_contained().encode(), **members}
    manifest = {
        "cvcheck_package": FORMAT,
        "version": __version__,
        "plugins": [plugin._asdict() for plugin in result.registry.plugins],
        "engine": chosen._asdict(),
        "date": result.date.isoformat(),
        "verdict": result.verdict,
        "policy": {
            **{key: arguments[key] for key in ("waivers", "fail_on_warning", "fail_on_open")},
            **({"fail_on_looser": True} if arguments.get("fail_on_looser") else {}),
        },
        "specifications": [
            {"file": INPUTS + each.file.name, "rules": rule_files[id(each.rule_set)], **_stricter(each, arguments)}
            for each in result.specifications
        ],
        **({"warnings": problem_data(result.warnings)} if result.warnings else {}),
        **({"failures": problem_data(result.failures)} if result.failures else {}),
        "files": {name: hashlib.sha256(data).hexdigest() for name, data in members.items()},
    }
    members[MANIFEST] = (json.dumps(manifest, indent=2, ensure_ascii=False) + "\n").encode()
    members[SEAL] = seal(members[MANIFEST])
    _expect_room({name: len(data) for name, data in members.items()})
    package = write_zip(members, result.date)
    try:
        examine(package, path, arguments["plugins"])
    except InputError as error:
        raise InputError(Problem(None, fault("package.not-portable")), *error.problems) from None
    replace_file(path, package, [file.path for file in result.files])
    return list(dict.fromkeys([*report.warnings, *checklist.warnings]))


def _expect_room(sizes: Mapping[str, int]) -> None:
    """Refuse, as early as it can be known, a package that `verify` would refuse for its size."""
    if len(sizes) > limits.PACKAGE_MEMBERS or sum(sizes.values()) > limits.PACKAGE_BYTES:
        largest = sorted(sizes, key=sizes.__getitem__, reverse=True)[:3]
        cause = fault(
            "package.too-much-input",
            count=f"{len(sizes):,}",
            megabytes=f"{sum(sizes.values()) // limits.MEGABYTE:,}",
            most_files=f"{limits.PACKAGE_MEMBERS:,}",
            most=f"{limits.PACKAGE_BYTES // limits.MEGABYTE:,}",
            files=", ".join(f"{name} ({sizes[name] // limits.MEGABYTE} MB)" for name in largest),
        )
        raise InputError.at(None, cause)


def _stricter(specification: Specification, arguments: Mapping[str, Any]) -> dict[str, bool]:
    """What its project files add to the flags, as far as that bears on its joints."""
    asked = specification.strictness._asdict()
    return {key: True for key in ("fail_on_warning", "fail_on_open") if asked[key] and not arguments[key]}


def _from_common_root(first: Result, arguments: Mapping[str, Any]) -> Result:
    """Check again with every name taken from the inputs' common folder, so that no machine's path is in the package."""
    folders = [
        os.path.dirname(file.path)
        for file in first.files
        if file.role != "rules" or os.path.basename(file.path).startswith("cvcheck-project.")
    ]
    paths = [_relative(path) for path in sorted(each.file.path for each in first.specifications)]
    result = check(paths, base=_common_folder(folders), **arguments)
    if result.problems:
        raise InputError(*result.problems)
    if _contents(result) != _contents(first):
        raise InputError.at(None, fault("package.input-changed"))
    return result._replace(
        warnings=_with_misnamed(result.warnings, first.warnings, first.base, result.base),
        failures=_with_misnamed(result.failures, first.failures, first.base, result.base),
    )


def _with_misnamed(
    again: tuple[Problem, ...], first: tuple[Problem, ...], first_base: str, base: str
) -> tuple[Problem, ...]:
    """The second check searches no folders, so what is known of misnamed files comes from the first."""
    found = [each for each in again if each.code not in MISNAMED_CODES]
    for each in first:
        if each.code in MISNAMED_CODES and each.location:
            name = _relative(os.path.join(first_base, each.location.file), base)
            found.append(each.at(each.location._replace(file=name.replace(os.sep, "/"))))
    return tuple(found)


def _relative(path: str, start: str = ".") -> str:
    try:
        return os.path.relpath(path, start)
    except ValueError:  # on Windows, another drive has no relative path
        return path


def _common_folder(folders: list[str]) -> str:
    try:
        return os.path.commonpath(folders)
    except ValueError:
        raise InputError.at(None, fault("package.several-drives")) from None


def _contents(result: Result) -> set[tuple[str, str, str]]:
    return {(file.path, file.role, file.sha256) for file in result.files}


class _Rows(NamedTuple):
    """A load of many rows. Joints and loads are numbered from 1."""

    joint_number: int
    load_number: int
    joint: JointResult


def _row_tables(result: Result) -> Iterator[tuple[str, bytes, Text]]:
    """Every row of each spectrum or history as CSV, since the report has room for only some.

    A long one that joints share is written once, for the most used of them.
    """
    sharing: dict[object, list[_Rows]] = {}
    for number, joint in enumerate(result.joints, 1):
        for index, given in enumerate(joint.joint.inputs.parts.get("load", ()), 1):
            if 0 < given.rows <= _MOST_ROWS:
                first_column = next(each for each in given.values.values() if getattr(each, "ndim", 0))
                key = id(first_column) if given.rows > limits.ROWS_KEPT else (number, index)
                sharing.setdefault(key, []).append(_Rows(number, index, joint))
    for loads in sharing.values():
        number, index, joint = max(loads, key=lambda each: getattr(each.joint.governing, "ranked_utilisation", 0) or 0)
        load = joint.parts()[index - 1]
        columns = {name: values for name, values in load.values.items() if getattr(values, "dtype", None) == "d"}
        lines = (
            ",".join(f"{value:.10g}" if value == value else "" for value in row)
            for row in zip(*(each.tolist() for each in columns.values()), strict=True)
        )
        title: Text = say("Every row of the load {load} of {joint}", load=load.name, joint=joint.id)
        if others := ", ".join(each.joint.id for each in loads if each.joint is not joint):
            title = say("{title}. The same counted rows serve {joints}.", title=title, joints=others)
        yield f"rows/joint-{number}-load-{index}.csv", "\n".join([",".join(columns), *lines, ""]).encode(), title


def _inputs(result: Result) -> tuple[dict[str, bytes], dict[str, Text]]:
    """The input files, laid out as they were, and what each is."""
    titles = {
        each.file.path: each.title for specification in result.specifications for each in specification.attachments
    }
    members: dict[str, bytes] = {}
    about: dict[str, Text] = {}
    taken: set[str] = set()
    for number, file in enumerate(result.files, 1):
        name = INPUTS + file.name
        if file.role == "rules" and not is_safe(name):  # built in, from a plugin, or from outside the project
            name = f"rules/sources/{number}-{posixpath.basename(file.name.replace(':', '-'))}"
        if not is_safe(name) or name.casefold() in taken:
            raise InputError.at(Location(file.name), fault("package.unportable-name"))
        taken.add(name.casefold())
        members[name] = read_bytes(Source(file.path, file.name, ""), limits.PACKAGE_MEMBER_BYTES)
        if hashlib.sha256(members[name]).hexdigest() != file.sha256:
            raise InputError.at(Location(file.name), fault("package.file-changed"))
        about[name] = titles.get(file.path) or _ROLES[file.role]
    return members, about


def write_zip(members: Mapping[str, bytes], day: date) -> bytes:
    """The same bytes every time."""
    with zipfile.ZipFile(stream := io.BytesIO(), "w") as archive:
        for name, data in members.items():
            info = zipfile.ZipInfo(name, (min(max(day.year, 1980), 2107), day.month, day.day, 0, 0, 0))
            info.create_system, info.external_attr = 3, (stat.S_IFREG | 0o644) << 16
            archive.writestr(info, data, zipfile.ZIP_DEFLATED)
    return stream.getvalue()


def is_safe(name: str) -> bool:
    """Whether a member may be written under this name: it stays inside its folder, and Windows can unpack it."""
    return stays_inside(name) and not any(_FORBIDDEN_ON_WINDOWS.search(part) for part in name.split("/"))


# The validation annex: the cases that the material classes bring, recomputed beside their published values.


class Validation(NamedTuple):
    """The cases of cvcheck itself, or of one plugin."""

    owner: Plugin
    cases: list[ValidationCase]


def validations(registry: Registry, rules: RuleSet) -> list[Validation]:
    """cvcheck's own cases, then those of each plugin, even if it has none."""
    by_owner = {each.name: Validation(each, []) for each in (Plugin(BUILT_IN, __version__), *registry.plugins)}
    for owner, case in registry.gather("validation_cases", ValidationCase, rules=rules):
        with blame(owner, say("running {hook}", hook="cvcheck_validation_cases")):
            _ = case.agrees, case.explained  # each raises if a value is not a number
        by_owner[owner].cases.append(case)
    return list(by_owner.values())


def validation_page(result: Result, language: str) -> Page:
    """Computed under the default rules, whatever rules the project adds."""
    assert isinstance(result.registry, Registry)
    rules = load_rule_set([], result.registry, Files())
    found = validations(result.registry, rules)
    sources = " ".join(case.source for each in found for case in each.cases)
    references = [each for each in rules.definitions.references if f"[{each.name}]" in sources]
    return render_page("validation.html", result, language, validations=found, references=references)
