"""The outcome of a run over specifications."""

import os
from collections.abc import Collection, Iterator, Mapping
from contextlib import contextmanager, suppress
from datetime import date
from pathlib import Path
from typing import Any, NamedTuple, Protocol, TypeVar

from cvcheck.base.files import InputFile, name_from
from cvcheck.base.language import RENAME_FILE, Text, say
from cvcheck.base.problems import InputError, Location, Problem, fault
from cvcheck.model.extension import MaterialClass
from cvcheck.model.results import EXIT_STATUS, Check, JointResult, ReviewBook, Status, Verdict, questions, worst
from cvcheck.model.rules import Loosening, RuleSet
from cvcheck.tables.account import Reading, among, omission

Brought = TypeVar("Brought")


class Plugin(NamedTuple):
    name: str
    version: str


class Extensions(Protocol):
    """What the plugins of a run bring, as far as a renderer needs to know."""

    plugins: list[Plugin]
    classes: dict[str, MaterialClass]

    def owner_of_class(self, name: str) -> str: ...

    def template_folders(self) -> list[tuple[str, Path]]: ...

    def gather(self, hook: str, kind: type[Brought], **arguments: object) -> list[tuple[str, Brought]]: ...


class Attachment(NamedTuple):
    file: InputFile
    title: str


class Strictness(NamedTuple):
    """What fails a run besides a failing check, from flags and project files."""

    fail_on_warning: bool = False
    fail_on_open: bool = False
    fail_on_looser: bool = False

    def plus(self, other: "Strictness") -> "Strictness":
        """Whatever either asks for: neither can switch the other off."""
        return Strictness(*(mine or theirs for mine, theirs in zip(self, other, strict=True)))


class Specification(NamedTuple):
    """One specification file, and the rules under which it was checked."""

    file: InputFile
    project: Mapping[str, Any]
    attachments: tuple[Attachment, ...]
    rule_set: RuleSet
    joints: tuple[JointResult, ...]
    strictness: Strictness = Strictness()
    language: str | None = None
    """The language that its project file asks for."""
    review_books: tuple[ReviewBook, ...] = ()
    """The checklist workbooks that it and its project files name."""


class Result(NamedTuple):
    """The outcome of a run."""

    specifications: tuple[Specification, ...]
    problems: tuple[Problem, ...]
    date: date
    files: tuple[InputFile, ...] = ()
    passed_over: int = 0
    """How many YAML files in the folders were not specifications."""
    registry: Extensions | None = None
    base: str = "."
    """The folder from which the names of files start."""
    warnings: tuple[Problem, ...] = ()
    """The warnings that belong to no joint: about rule files, project files and files that were missed."""
    failures: tuple[Problem, ...] = ()
    """What fails the run whatever its joints do: such a warning, or a looser rule, where that was asked to fail."""

    @property
    def language(self) -> str:
        """The language that the project files ask for. It is English if none does, or if they disagree."""
        asked = {each.language for each in self.specifications if each.language}
        return asked.pop() if len(asked) == 1 else "en"

    @property
    def tolerated_warnings(self) -> list[Problem]:
        """The `warnings` that do not fail the run."""
        return [each for each in self.warnings if each not in self.failures]

    @property
    def reasons_to_fail(self) -> list[Text]:
        """The `failures` in a few words."""
        reasons: list[Text] = []
        if any(each in self.warnings for each in self.failures):
            reasons.append(say("the run fails on a warning that belongs to no joint (fail_on_warning)"))
        if any(each not in self.warnings for each in self.failures):
            reasons.append(say("the run fails on looser rules (fail_on_looser)"))
        return reasons

    @property
    def joints(self) -> list[JointResult]:
        return [joint for specification in self.specifications for joint in specification.joints]

    @property
    def verdict(self) -> Verdict:
        verdicts = [joint.verdict for joint in self.joints]
        if self.problems or not verdicts:
            return "error"
        return worst([*verdicts, "fail"] if self.failures else verdicts)

    @property
    def exit_status(self) -> int:
        return EXIT_STATUS[self.verdict]

    def findings(self, *statuses: Status) -> Iterator[tuple[JointResult, Check]]:
        """The checks that have one of these statuses, each with its joint."""
        return ((joint, check) for joint in self.joints for check in joint.checks if check.status in statuses)

    @property
    def readings(self) -> list[tuple[JointResult, Reading]]:
        """Each reading of a table, once, with the first joint that rests on it."""
        found: dict[int, tuple[JointResult, Reading]] = {}
        for joint in self.joints:
            for reading in joint.joint.inputs.readings:
                found.setdefault(id(reading), (joint, reading))
        return list(found.values())

    @property
    def omissions(self) -> list[tuple[JointResult, Reading]]:
        """The readings that left data out."""
        return [(joint, reading) for joint, reading in self.readings if omission(reading)]

    @property
    def waivers_used(self) -> int:
        return len({(joint.joint.location, check.waiver) for joint, check in self.findings("waived")})

    @property
    def review_books(self) -> list[ReviewBook]:
        return list({book.source.path: book for each in self.specifications for book in each.review_books}.values())

    @property
    def open_questions(self) -> int:
        """How many of the checklist's questions are open for any of their joints."""
        return sum(question.is_open for question in questions(self.joints))

    @property
    def open_items(self) -> int:
        """How many items are open, counted for each joint."""
        return sum(answer is None for joint in self.joints for _, answer in joint.review)

    @property
    def looser(self) -> list[Loosening]:
        """Where the rules applied to these joints are looser than the built-in ones."""
        found: dict[tuple[str, Location | None], Loosening] = {}
        for specification in self.specifications:
            for each in specification.rule_set.looser:
                if any(joint.joint.material_class in each.classes for joint in specification.joints):
                    found[repr(each.change), each.location] = each
        return list(found.values())

    @property
    def headline(self) -> Text:
        """PASS, FAIL or ERROR, with the number of waivers that a pass rests on."""
        if self.verdict != "pass":
            return say("FAIL") if self.verdict == "fail" else say("ERROR")
        if not (count := self.waivers_used):
            return say("PASS")
        return say("PASS with 1 waiver") if count == 1 else say("PASS with {count} waivers", count=count)


def with_shared_tables(result: Result) -> Result:
    """The result with no note on the rows that one series of a table passes by, and another uses."""
    tables: dict[tuple[str, str], list[Reading]] = {}
    for _, reading in result.readings:
        tables.setdefault((reading.file, reading.sheet), []).append(reading)
    changed = {id(each): among(each, all_of) for all_of in tables.values() if len(all_of) > 1 for each in all_of}
    if not changed:
        return result

    def settled(joint: JointResult) -> JointResult:
        inputs, notes = joint.joint.inputs, list(joint.notes)
        before, inputs.readings = inputs.readings, tuple(changed.get(id(each), each) for each in inputs.readings)
        for old, new in zip(map(omission, before), map(omission, inputs.readings), strict=True):
            notes = [new if note == old else note for note in notes]
        return joint._replace(notes=tuple(filter(None, notes)))

    specifications = (each._replace(joints=tuple(map(settled, each.joints))) for each in result.specifications)
    return result._replace(specifications=tuple(specifications))


@contextmanager
def named_from_job(result: Result, folder: str = "") -> Iterator[None]:
    """While a document is written, files are named from the job's folder, however and from where it was checked.

    That is by default the folder that holds the specifications and their project files.
    """
    projects = [each for each in result.files if os.path.basename(each.path).startswith("cvcheck-project.")]
    folders = [os.path.dirname(file.path) for file in (*(each.file for each in result.specifications), *projects)]
    with suppress(ValueError):  # on Windows, two drives have nothing in common
        common = os.path.commonpath(folders)
        folder = folder or (common if common != os.path.dirname(common) else "")
    start = folder or next(iter(folders), result.base)
    token = RENAME_FILE.set(lambda name: name_from(start, os.path.abspath(os.path.join(result.base, name))))
    try:
        yield
    finally:
        RENAME_FILE.reset(token)


def title_block(result: Result) -> dict[str, str]:
    """What the specifications say of their project, or '' for a key. Where they disagree, every value is shown."""
    projects = [specification.project for specification in result.specifications]
    keys = ("name", "hull_number", "client", "company", "document", "revision")
    return {key: " / ".join(dict.fromkeys(each[key] for each in projects if key in each)) for key in keys}


def expect_verdict(result: Result) -> None:
    if result.verdict == "error":
        raise InputError.at(None, fault("document.no-verdict"))


class RunFindings:
    """What is found about a run as a whole, and belongs to no joint.

    Each finding is there once, in the order found. A warning that fails is in both `warnings` and `failures`.
    """

    def __init__(self) -> None:
        self._warnings: list[Problem] = []
        self._failures: list[Problem] = []

    @property
    def warnings(self) -> tuple[Problem, ...]:
        return tuple(dict.fromkeys(self._warnings))

    @property
    def failures(self) -> tuple[Problem, ...]:
        return tuple(dict.fromkeys(self._failures))

    def warn(self, warning: Problem, *, fails: bool) -> None:
        self._warnings.append(warning)
        if fails:
            self._failures.append(warning)

    def refuse_looser(self, rule_set: RuleSet, classes: Collection[str]) -> None:
        """Fail on each place where the rules of these classes are looser than the built-in and enforced ones."""
        for each in rule_set.looser_than_enforced:
            if any(name in classes for name in each.classes):
                self._failures.append(Problem(each.location, fault("rules.looser", change=each.change)))
