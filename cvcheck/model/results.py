"""The outcome of a joint, and of its design review, as frozen records that every renderer shares."""

import math
import os
from collections.abc import Iterable, Iterator, Mapping, Sequence
from copy import copy
from typing import Any, Literal, NamedTuple, TypeVar

from cvcheck.base.display import digits_to_tell, percent, with_unit
from cvcheck.base.files import Source
from cvcheck.base.language import Text, in_each_language, join, localise, say, sentences
from cvcheck.base.problems import Location, Problem, fault
from cvcheck.formulas.runtime import FAILURES, PARTS
from cvcheck.model.joints import Answer, Inputs, Joint, JointWithFiles, Waiver
from cvcheck.model.rules import CompanyField, Program, ReviewItem, Rule

Status = Literal["pass", "fail", "warn", "waived", "error"]
Verdict = Literal["pass", "fail", "error"]
EXIT_STATUS = {"pass": 0, "fail": 1, "error": 2}
_Value = TypeVar("_Value")
_BEYOND = {
    ("<=", "error"): say("{title} is {value}, above the allowable {limit}."),
    (">=", "error"): say("{title} is {value}, below the required {limit}."),
    ("<=", "warning"): say("{title} is {value}, above the advised {limit}."),
    (">=", "warning"): say("{title} is {value}, below the advised {limit}."),
}
"""Japanese says in words what English says with a sign."""


class Check(NamedTuple):
    """One rule applied to one joint, or to one of its parts."""

    definition: Rule
    status: Status
    location: Location
    part: str | None = None
    value: float | None = None
    limit: float | None = None
    relation: str = ""
    """What the value must be to the limit. Of a range, this is the nearer or the broken end."""
    remedy: Text = ""
    waiver: Waiver | None = None
    doubt: Text = ""
    """For a warning about the input, and not from a rule: what is doubtful."""
    margin: float | None = None
    """The greatest factor on the loads at which the rule is met, where the rules ask for that."""

    @property
    def rule(self) -> str:
        return self.definition.id

    @property
    def load(self) -> str | None:
        return self.part if self.definition.per == "load" else None

    @property
    def utilisation(self) -> float | None:
        """Above 1 is beyond the limit. None where a ratio would mislead, as with a limit of zero or less."""
        if self.value is None or self.limit is None or self.relation in ("==", "!="):
            return None
        if self.relation in ("<", "<="):
            demand, capacity = self.value, self.limit
        else:
            demand, capacity = self.limit, self.value
        if capacity <= 0:
            return None
        ratio = demand / capacity
        return ratio if math.isfinite(ratio) and ratio >= 0 else None

    @property
    def ranked_utilisation(self) -> float | None:
        """What ranks, draws and summarises the check: 1 / `margin` if it has one. A waiver limits `utilisation`."""
        if self.margin is None:
            return self.utilisation
        return 1 / self.margin if self.margin else None

    def shown(self) -> tuple[str, str]:
        """The value, and the limit with its sign, in enough digits to tell them apart."""
        if self.value is None or self.limit is None:
            return "", ""
        from cvcheck.formulas.typeset import SIGNS  # a check that passes shows none

        digits, unit = digits_to_tell(self.value, self.limit), self.definition.unit
        return with_unit(self.value, unit, digits), f"{SIGNS[self.relation]} {with_unit(self.limit, unit, digits)}"

    @property
    def finding(self) -> Text:
        """What was found, without the remedy."""
        if self.doubt:
            return self.doubt
        title, (value, limit) = self.definition.title, self.shown()
        if self.status == "error":
            return say("{title}: cannot be evaluated.", title=title)
        if self.status == "pass":
            return join(": ", [title, f"{value} {limit}"]) if value else say("{title}: met", title=title)
        if not value:
            return say("{title}: not met.", title=title)
        if self.definition.level == "warning":
            signed = say("{title} is {value}, and should be {limit}.", title=title, value=value, limit=limit)
        else:
            signed = say("{title} is {value}, and must be {limit}.", title=title, value=value, limit=limit)
        if worded := _BEYOND.get((self.relation, self.definition.level)):
            gaps = {**signed.arguments, "limit": limit.partition(" ")[2]}
            return in_each_language({"en": signed, "ja": worded._replace(arguments=gaps)})
        return signed

    @property
    def explanation(self) -> Text:
        """What a table of checks prints under this one: the remedy, after the doubt if there is one."""
        return sentences(self.doubt, self.remedy) if self.doubt else self.remedy

    @property
    def waiver_remark(self) -> Text:
        """Who waived it and why, and how much of the waiver it uses. '' if it is not waived."""
        if self.waiver is None:
            return ""
        waiver = self.waiver
        signed = say(
            "Waived through {date} by {by}: {reason}", date=waiver.expires, by=waiver.approved_by, reason=waiver.reason
        )
        if self.utilisation is None:
            return signed
        extent = say(
            "Utilisation {utilisation}; ceiling {ceiling}.",
            utilisation=percent(self.utilisation),
            ceiling=waiver.ceiling or say("none"),
        )
        return sentences(extent, signed)

    @property
    def message(self) -> str:
        return f"{localise(self.finding)} {localise(self.remedy)}".strip()


class PartResult(NamedTuple):
    """A load or other part, with its inputs and derived quantities. For a spectrum they are NumPy arrays."""

    name: str
    inputs: Inputs
    values: Mapping[str, Any]


class JointResult(NamedTuple):
    joint: Joint
    verdict: Verdict
    checks: tuple[Check, ...]
    notes: tuple[Text, ...]
    program: Program
    scope: dict[str, Any]
    """The values as the formulas saw them. Use `values` and `parts`."""
    statements: tuple[Text, ...] = ()
    """The rule files' notes that apply to this joint."""
    details: Mapping[str, Any] = {}

    @property
    def id(self) -> str:
        return self.joint.id

    @property
    def standing(self) -> str:
        """The verdict, but 'waived' for a joint that passes only by a waiver."""
        is_waived = self.verdict == "pass" and any(check.status == "waived" for check in self.checks)
        return "waived" if is_waived else self.verdict

    @property
    def values(self) -> dict[str, Any]:
        """The joint's inputs and derived quantities, in N, mm and MPa."""
        return public(self.scope)

    def parts(self, kind: str = "load") -> list[PartResult]:
        pairs = zip(self.joint.inputs.parts.get(kind, ()), self.scope[PARTS].get(kind, ()), strict=True)
        return [PartResult(inputs.name, inputs, public(values)) for inputs, values in pairs]

    def part_name(self, check: Check) -> Text:
        """The part that a check is for, or ''. The user names a load, and the class names any other part."""
        if check.part is None:
            return ""
        return self.joint.inputs.load_title(check.load) if check.load else self.program.word(check.part)

    @property
    def governing(self) -> Check | None:
        """The check that decides the joint: the worst that fails or, if none does, the most used capacity."""
        binding = [check for check in self.checks if check.definition.can_fail]
        errors = [check for check in self.checks if check.status == "error"]
        failures = [check for check in self.checks if check.status == "fail"]
        waived = [check for check in binding if check.status == "waived"]
        if unmet := errors or failures or waived:
            return max(unmet, key=_weight)
        return max((check for check in binding if check.ranked_utilisation is not None), key=_weight, default=None)

    @property
    def review(self) -> list[tuple[ReviewItem, Answer | None]]:
        """Each manual checklist item that is asked for the joint, with its answer if it has one."""
        return [(item, self.joint.answer_to(item.name)) for item in asked(self.joint, self.program, self.scope)]


def asked(joint: Joint, program: Program, scope: dict[str, Any]) -> Iterator[ReviewItem]:
    """The review items for a joint. One is left out only if its condition is false, and nobody has rejected it."""
    rejected = [answer.item for answer in joint.answers if answer.result == "not_ok"]
    for name, item in program.checklist.items():
        try:
            if (when := program.asked_when.get(name)) and name not in rejected and not when.run(scope, scope):
                continue
        except FAILURES:
            pass
        yield item


def _weight(check: Check) -> tuple[bool, float]:
    """One that is unmet and has no measure is worse than any that has. In a tie, an exact one beats a margin."""
    used = check.ranked_utilisation if check.status == "pass" else check.ranked_utilisation or None
    return check.definition.capacity, math.inf if used is None else used / (1.0001 if check.margin else 1)


def worst(outcomes: Sequence[str]) -> Verdict:
    """The verdict that follows from some statuses or verdicts."""
    if "error" in outcomes:
        return "error"
    return "fail" if "fail" in outcomes else "pass"


def public(scope: Mapping[str, Any]) -> dict[str, Any]:
    """The values without the engine's own keys."""
    return {name: value for name, value in scope.items() if name[0] != "@"}


# Values whose names have given way.
#
# A built-in name gives way to another file's definition of it, and carries on as `cvcheck_NAME`.
# The built-in Python code knows nothing of that: its values are renamed on their way in, and back on their way out.


def as_declared(inputs: Inputs, program: Program, kind: str = "") -> Inputs:
    """What a class supplied, under the names that the rules in force have for it."""
    own_fields = {name for name, field in program.fields.items() if field.part == kind and _was_given(field, inputs)}
    names = {
        name: internal
        for name, internal in program.renamed.items()
        if name not in own_fields and not _is_a_plugins_input(name, program, kind)
    }
    declared = _renamed(inputs, names)
    for name in own_fields & program.renamed.keys() & inputs.replaced.keys():
        internal, earlier = program.renamed[name], inputs.replaced[name]
        declared.values[internal] = earlier.value
        if earlier.origin is not None:
            declared.origins[internal] = earlier.origin
        declared.measured = tuple(internal if each == name else each for each in declared.measured)
    declared.parts = {
        each: [as_declared(part, program, each) for part in parts] for each, parts in inputs.parts.items()
    }
    return declared


def _was_given(field: CompanyField, inputs: Inputs) -> bool:
    """Whether the value came from the field's own key, and not from a block inside the joint."""
    fields, key = inputs.origins.get(field.name, (None, ""))
    if fields is None or key != field.name:
        return False
    if field.per == "load":
        return True
    return fields.source != inputs.fields.source if field.per else fields.get("id") == inputs.name


def _is_a_plugins_input(name: str, program: Program, kind: str) -> bool:
    if program.is_built_in or name in program.fields or name not in program.quantities:
        return False
    quantity = program.quantities[name]
    return quantity.is_input and quantity.per == kind


def as_built_in(result: JointResult) -> JointResult:
    """The result as built-in code expects it, where each built-in name has its built-in meaning."""
    program = result.program
    if program.built_in_view is None:
        return result
    names = {**program.renamed, **{internal: name for name, internal in program.renamed.items()}}
    scope = _with_keys(result.scope, names)
    scope[PARTS] = {kind: [_with_keys(part, names) for part in parts] for kind, parts in scope[PARTS].items()}
    inputs = _renamed(result.joint.inputs, names)
    inputs.parts = {kind: [_renamed(part, names) for part in parts] for kind, parts in inputs.parts.items()}
    return result._replace(joint=result.joint._replace(inputs=inputs), program=program.built_in_view, scope=scope)


def _renamed(inputs: Inputs, names: Mapping[str, str]) -> Inputs:
    renamed = copy(inputs)
    renamed.values = _with_keys(inputs.values, names)
    renamed.origins = _with_keys(inputs.origins, names)
    renamed.measured = tuple(names.get(name, name) for name in inputs.measured)
    renamed.focus = tuple(names.get(name, name) for name in inputs.focus)
    return renamed


def _with_keys(values: Mapping[str, _Value], names: Mapping[str, str]) -> dict[str, _Value]:
    return {names.get(name, name): value for name, value in values.items()}


# The design review: its questions, the answers from a checklist workbook, and what those were given for.

JOINT, SYSTEM, PROJECT = "joint", "bonding_system", "project"
SCOPES = (JOINT, SYSTEM, PROJECT)
"""From the narrowest to the widest."""
RESULTS = ("ok", "not_ok", "not_applicable")


class Subject(NamedTuple):
    """What a question or an answer is about. `name` is a joint's id, `system_of` a joint, or '' for the project."""

    scope: str
    name: str = ""

    @property
    def label(self) -> Text:
        if self.scope == SYSTEM:
            return say("Bonding system: {name}", name=self.name)
        return self.name if self.scope == JOINT else say("Whole project")

    def includes(self, joint_id: str, system: str) -> bool:
        if self.scope == PROJECT:
            return True
        return self.name == (joint_id if self.scope == JOINT else system)


class JointState(NamedTuple):
    """A joint as it was put before a reviewer. `loads` and `design` are digests of its inputs."""

    id: str
    system: str
    loads: str
    design: str
    items: Mapping[str, str]
    """A digest of the wording of each item that it had."""


class Snapshot(NamedTuple):
    """The joints when a checklist was written, by id. Joints of several files can have the same id."""

    key: str
    joints: Mapping[str, tuple[JointState, ...]]


NOTHING_REVIEWED = Snapshot("unknown", {})


class Entry(NamedTuple):
    """An answered row of a checklist workbook. `wording` is its question, as the row has it."""

    subject: Subject
    answer: Answer
    wording: str
    reviewed: Snapshot


class ReviewBook(NamedTuple):
    """A checklist workbook. `own_content` names the sheets and columns that its user added."""

    source: Source
    entries: tuple[Entry, ...] = ()
    exists: bool = True
    own_content: tuple[str, ...] = ()

    @property
    def absence(self) -> Problem:
        """The fault of a workbook that is named but does not exist."""
        return Problem(self.source.cited_at, fault("review.not-written", file=self.source.name))


class Question(NamedTuple):
    """An item, asked once for all the joints of a subject."""

    item: ReviewItem
    subject: Subject
    joints: list[JointResult]

    @property
    def is_open(self) -> bool:
        return any(joint.joint.answer_to(self.item.name) is None for joint in self.joints)


def system_of(joint: Joint) -> str:
    """The file that the joint shares with others, as 'Epoxy (systems/a.yaml)', or '' if there is none.

    Its `name` alone would not do, since a copied file or sheet keeps it.
    """
    fields = joint.inputs.fields
    if not (isinstance(fields, JointWithFiles) and fields.held):
        return ""
    held = next(iter(fields.held.values()))
    place = _place_in_project(held.source)
    return f"{held['name']} ({place})" if held.get("name") else place


def _place_in_project(source: Source) -> str:
    """The same from whichever folder the command is run."""
    try:
        path = os.path.relpath(source.file, source.root).replace(os.sep, "/")
    except ValueError:  # it is on another drive
        path = source.file
    return f"{path}#{source.sheet}" if source.sheet else path


def _subject_of(joint: Joint, scope: str) -> Subject:
    """A joint that names no bonding system is a system by itself."""
    if scope == PROJECT:
        return Subject(PROJECT)
    if scope == SYSTEM and (system := system_of(joint)):
        return Subject(SYSTEM, system)
    return Subject(JOINT, joint.id)


def questions(joints: Iterable[JointResult]) -> list[Question]:
    """Those for the project, then for each bonding system, then for each joint."""
    by_subject: dict[Subject, dict[str, Question]] = {}
    for joint in joints:
        for item in asked(joint.joint, joint.program, joint.scope):
            subject = _subject_of(joint.joint, item.scope)
            found = by_subject.setdefault(subject, {})
            if item.name not in found:
                found[item.name] = Question(item, subject, [])
            found[item.name].joints.append(joint)
    subjects = sorted(by_subject, key=lambda subject: -SCOPES.index(subject.scope))
    return [question for subject in subjects for question in by_subject[subject].values()]
