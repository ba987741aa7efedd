"""The outcome of a joint, as frozen records that every renderer shares."""

import math
from collections.abc import Mapping, Sequence
from typing import Any, Literal, NamedTuple

from cvcheck.base.display import digits_to_tell, percent, with_unit
from cvcheck.base.language import Text, join, localise, say, sentences
from cvcheck.base.problems import Location
from cvcheck.formulas.runtime import PARTS
from cvcheck.model.definitions import ReviewItem
from cvcheck.model.joints import Answer, Inputs, Joint, Waiver
from cvcheck.model.rules import Program, Rule

Status = Literal["pass", "fail", "warn", "waived", "error"]
Verdict = Literal["pass", "fail", "error"]
EXIT_STATUS = {"pass": 0, "fail": 1, "error": 2}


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
            return say("{title} is {value}, and should be {limit}.", title=title, value=value, limit=limit)
        return say("{title} is {value}, and must be {limit}.", title=title, value=value, limit=limit)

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
        return check.load or self.program.word(check.part)

    @property
    def governing(self) -> Check | None:
        """The check that decides the joint: the worst that fails or, if none does, the most used capacity."""
        binding = [check for check in self.checks if check.definition.can_fail]
        errors = [check for check in self.checks if check.status == "error"]
        failures = [check for check in self.checks if check.status == "fail"]
        waived = [check for check in binding if check.status == "waived"]
        if unmet := errors or failures or waived:
            # One that is unmet and has no measure counts as worse than any that has.
            return max(unmet, key=lambda check: (check.definition.capacity, check.utilisation or math.inf))
        measured = [check for check in binding if check.utilisation is not None]
        return max(measured, key=lambda check: (check.definition.capacity, check.utilisation), default=None)

    @property
    def review(self) -> list[tuple[ReviewItem, Answer | None]]:
        """Each manual checklist item, with its answer if it has one."""
        answers = {answer.item: answer for answer in self.joint.answers}
        return [(item, answers.get(name)) for name, item in self.program.checklist.items()]


def worst(outcomes: Sequence[str]) -> Verdict:
    """The verdict that follows from some statuses or verdicts."""
    if "error" in outcomes:
        return "error"
    return "fail" if "fail" in outcomes else "pass"


def public(scope: Mapping[str, Any]) -> dict[str, Any]:
    """The values without the engine's own keys."""
    return {name: value for name, value in scope.items() if name[0] != "@"}
