"""What people have signed: waivers, and answers to the review checklist."""

import hashlib
import json
import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from datetime import date, timedelta
from functools import lru_cache

from cvcheck.base.display import TOLERANCE, percent
from cvcheck.base.language import Text, localise, say, sentences
from cvcheck.base.problems import Problem, fault, quote
from cvcheck.model.joints import Answer, Inputs, Joint, JointWithFiles, Lapse, Waiver
from cvcheck.model.results import (
    JOINT,
    SCOPES,
    SYSTEM,
    Check,
    Entry,
    JointResult,
    JointState,
    ReviewBook,
    Snapshot,
    as_declared,
    system_of,
)
from cvcheck.model.rules import Program, QuantityDefinition, ReviewItem, Rule, WaiverPolicy
from cvcheck.parsing.numbers import fold
from cvcheck.parsing.units import conversion

_EXPIRED = Rule("waiver.expired", say("The waiver is in date"), "cvcheck", "warning")
UNUSED = Rule("waiver.unused", say("The waiver is needed"), "cvcheck", "warning")
_UNBOUNDED = Rule("waiver.unbounded", say("The waiver has a ceiling"), "cvcheck", "warning")
_NEEDS_CEILING_ABOVE = 1.5
_NOISE = 1e-14
"""A smaller value is zero in a digest."""


def apply_waivers(
    checks: list[Check],
    waivers: Sequence[Waiver],
    today: date,
    policies: Sequence[WaiverPolicy] = (),
    *,
    warn_if_unbounded: bool = True,
) -> list[Check]:
    """Waive each failure or warning that a waiver in date covers. An error or a locked rule is never waived."""
    current = [waiver for waiver in waivers if waiver.expires >= today.isoformat()]
    judged = [_judged(check, [each for each in current if _is_for(each, check)], policies, today) for check in checks]
    used = {check.waiver for check in judged}
    refused = {each for each in current for check in judged if _is_for(each, check)}  # the check itself says why
    if warn_if_unbounded:
        judged.extend([warning for check in judged if (warning := _unbounded(check))])
    for waiver in waivers:
        if waiver not in current:
            remedy = fault("waiver.expired", rule=waiver.rule, date=waiver.expires)
            judged.append(Check(_EXPIRED, "warn", waiver.location, remedy=remedy))
        elif waiver not in used | refused:
            judged.append(Check(UNUSED, "warn", waiver.location, remedy=fault("waiver.unused", rule=waiver.rule)))
    return judged


def _is_for(waiver: Waiver, check: Check) -> bool:
    if check.status not in ("fail", "warn") or waiver.rule != check.rule:
        return False
    return waiver.load is None or waiver.load == check.load


def _judged(check: Check, waivers: list[Waiver], policies: Sequence[WaiverPolicy], today: date) -> Check:
    """The check under the waivers that are for it: waived, or else saying why it is not."""
    if not waivers:
        return check
    definition = check.definition.definition
    if definition is not None and definition.locked:
        why = say(
            "The waiver does not apply, because the rule is locked at {place}.", place=str(definition.at("locked"))
        )
        return check._replace(remedy=sentences(check.remedy, why))
    breaches = {each: [why for policy in policies for why in _breaches(each, check, policy, today)] for each in waivers}
    if all(breaches.values()):
        return check._replace(remedy=sentences(check.remedy, *breaches[waivers[0]]))
    waivers = [each for each in waivers if not breaches[each]]
    within = [each for each in waivers if each.up_to is not None and _is_within(check, each.up_to)]
    unbounded = [each for each in waivers if each.up_to is None]
    if covering := within or unbounded:
        return check._replace(status="waived", waiver=covering[0])
    ceiling = max(waivers, key=lambda each: each.up_to or 0).ceiling
    if check.utilisation is None:
        why = say("The waiver covers up to {ceiling}, and this check has no utilisation.", ceiling=ceiling)
    else:
        found = percent(check.utilisation)
        why = say("The waiver covers up to {ceiling}, and this is {utilisation}.", ceiling=ceiling, utilisation=found)
    return check._replace(remedy=sentences(check.remedy, why))


def _breaches(waiver: Waiver, check: Check, policy: WaiverPolicy, today: date) -> Iterator[Text]:
    """Each reason for which a company's policy does not let the waiver cover the check."""
    place = str(policy.written.at())
    if policy.approvers is not None and fold(waiver.approved_by) not in map(fold, policy.approvers):
        yield fault(
            "waiver.other-approver",
            place=place,
            by=quote(waiver.approved_by),
            approvers=", ".join(map(quote, policy.approvers)) or say("none"),
        )
    if policy.longest is not None and waiver.expires > (latest := _day_after(today, policy.longest).isoformat()):
        yield fault("waiver.too-long", place=place, longest=policy.written.typed("longest"), date=latest)
    if policy.up_to is not None and not _is_within(check, policy.up_to):
        found = say("none") if check.utilisation is None else percent(check.utilisation)
        yield fault("waiver.too-far-over", place=place, ceiling=policy.written.typed("up_to"), utilisation=found)


def _day_after(day: date, hours: float) -> date:
    """Whole months and years follow the calendar, so that a year after 1 June is 1 June."""
    months = hours / conversion("month", "duration").size
    try:
        if not months.is_integer():
            return day + timedelta(hours=hours)
        year, month = divmod(day.year * 12 + day.month + int(months), 12)  # the month after the one that is wanted
        end_of_month = date(year, month + 1, 1) - timedelta(days=1)
        return end_of_month.replace(day=min(day.day, end_of_month.day))
    except (OverflowError, ValueError):
        return date.max


def _is_within(check: Check, ceiling: float) -> bool:
    utilisation = check.utilisation
    return utilisation is not None and (utilisation <= ceiling or math.isclose(utilisation, ceiling, rel_tol=TOLERANCE))


def _unbounded(check: Check) -> Check | None:
    """A warning if a waiver with no ceiling covers a check that is far beyond its limit."""
    if check.waiver is None or check.waiver.up_to is not None or _is_within(check, _NEEDS_CEILING_ABOVE):
        return None
    name = check.rule if check.load is None else f"{check.rule} / {check.load}"
    if check.utilisation is not None:
        remedy = fault("waiver.unbounded", check=name, utilisation=percent(check.utilisation))
    elif check.definition.capacity:
        remedy = fault("waiver.beyond-measure", check=name)
    else:
        return None
    return Check(_UNBOUNDED, "warn", check.waiver.location, remedy=remedy)


# The review checklist in a joint's result.


def lapse_notes(joint: Joint) -> list[Text]:
    """Each reason for which an earlier answer does not count."""
    reasons = {repr(lapse.why): lapse.why for lapse in joint.lapses}
    return [say("A review item is open. {why}", why=why) for why in reasons.values()]


def review_checks(joint: Joint, items: Iterable[ReviewItem], *, fail_on_open: bool) -> Iterator[Check]:
    """A failure for each item that a reviewer rejected and, on request, for each that is still open."""
    answers = {answer.item: answer for answer in joint.answers}
    for item in items:
        name = item.name
        rule = Rule(f"review.{name}", item.title, item.source, is_review_item=True)
        if name not in answers:
            if fail_on_open:
                yield Check(rule, "fail", joint.location, remedy=_how_to_close(joint.lapse_of(name)))
        elif (answer := answers[name]).result == "not_ok":
            remedy = fault("review.rejected", by=answer.by, date=answer.date, comment=answer.comment)
            yield Check(rule, "fail", answer.location, remedy=remedy)


def _how_to_close(lapse: Lapse | None) -> Text:
    if lapse is None:
        return fault("review.open")
    return fault("review.open-again", why=lapse.why)


# Which answers of a checklist workbook count for a joint.


class Answers:
    """The entries of some workbooks, ready to be looked up for each joint."""

    def __init__(self, entries: Iterable[Entry]) -> None:
        self._for_one: dict[tuple[str, str], list[Entry]] = {}
        self._for_many: dict[str, list[Entry]] = {}
        for entry in sorted(entries, key=lambda entry: entry.answer.date, reverse=True):
            if entry.subject.scope == JOINT:
                self._for_one.setdefault((entry.answer.item, entry.subject.name), []).append(entry)
            else:
                self._for_many.setdefault(entry.answer.item, []).append(entry)
        for wide in self._for_many.values():
            wide.sort(key=lambda entry: SCOPES.index(entry.subject.scope))

    def added_to(self, joint: Joint, program: Program) -> Joint:
        """The joint with one answer to each item that has any.

        A rejection wins. Next comes the joint's own `review`, then the narrowest scope, then the latest date.
        """
        if not (self._for_one or self._for_many):
            return joint

        declared = joint._replace(inputs=as_declared(joint.inputs, program)) if program.renamed else joint
        state = joint_state(declared, program)
        answers: list[Answer] = []
        lapses: list[Lapse] = []
        for item in program.checklist:
            entries = [*self._for_one.get((item, joint.id), ()), *self._for_many.get(item, ())]
            standing = [each for each in joint.answers if each.item == item]
            standing += [entry.answer for entry in entries if counts_for(entry, state)]
            if standing:
                answers.append(next((each for each in standing if each.result == "not_ok"), standing[0]))
            elif lapse := latest_lapse(entries, state):
                lapses.append(lapse)
        return joint._replace(answers=tuple(answers), lapses=tuple(lapses))


def counts_for(entry: Entry, state: JointState) -> bool:
    """An approval counts for the joints that were reviewed, while they are unchanged. A rejection does not lapse."""
    item = entry.answer.item
    if item not in state.items:
        return False
    if entry.answer.result == "not_ok":
        return entry.subject.includes(state.id, state.system) or _may_be_renamed(entry, state)
    return any(
        (then.loads, then.design, then.items[item]) == (state.loads, state.design, state.items[item])
        for then in _as_reviewed(entry, state)
    )


def stray_rejections(book: ReviewBook, joints: Sequence[JointResult], *, are_all: bool) -> Iterator[Problem]:
    """A warning for each rejection that covers none of the joints that read the workbook.

    If these may not be all, it may be for another file's joint, and is doubtful only beside one that may be renamed.
    """
    rejections = [entry for entry in book.entries if entry.answer.result == "not_ok"]
    states = [joint_state(each.joint, each.program) for each in joints] if rejections else []
    for entry in rejections:
        if any(counts_for(entry, state) for state in states):
            continue
        if are_all or any(state.id not in entry.reviewed.joints or _as_reviewed(entry, state) for state in states):
            yield Problem(entry.answer.location, fault("review.stray-rejection", subject=entry.subject.label))


def _as_reviewed(entry: Entry, state: JointState) -> list[JointState]:
    """The joint as it was when the answer was given, if the answer was for it."""
    return [
        then
        for then in entry.reviewed.joints.get(state.id, ())
        if entry.subject.includes(then.id, then.system) and entry.answer.item in then.items
    ]


def _may_be_renamed(entry: Entry, state: JointState) -> bool:
    """Whether the joint has left a rejected system for one that the reviewer never saw, and which may be the same."""
    if entry.subject.scope != SYSTEM or not _as_reviewed(entry, state):
        return False
    seen = (then.system for same_id in entry.reviewed.joints.values() for then in same_id)
    return not state.system or state.system not in seen


def latest_lapse(entries: Iterable[Entry], state: JointState) -> Lapse | None:
    """Of entries that do not count for the joint, the latest that seems to, and why it does not."""
    meant = [each for each in entries if each.subject.includes(state.id, state.system) or _as_reviewed(each, state)]
    if not meant:
        return None
    entry = max(meant, key=lambda each: each.answer.date)
    return Lapse(entry.answer, _why(entry, state))


def _why(entry: Entry, state: JointState) -> Text:
    if not entry.reviewed.joints:
        return say("There is no record of what the earlier answer was given for.")
    reviewed = _as_reviewed(entry, state)
    if not reviewed:
        return say("The joint was not among those that the earlier answer was given for.")
    if all(then.design != state.design for then in reviewed):
        return say("The joint's design or material data changed after the answer was given.")
    if all(then.loads != state.loads for then in reviewed):
        return say("The joint's loads changed after the answer was given.")
    return say("The item's wording changed after the answer was given.")


# Digests of a joint's inputs, which tell whether it is still the joint that was reviewed.
#
# They rest on values in N, mm and MPa to about seven digits. Loads' names, order, typed units and paths play no part.


def joint_state(joint: Joint, program: Program) -> JointState:
    """`joint` has its inputs under the names that the rules declare."""
    inputs = joint.inputs
    other_parts = {kind: _parts(parts, program) for kind, parts in inputs.parts.items() if parts and kind != "load"}
    design = [joint.material_class, _values(_stated(inputs, program)), other_parts, _descriptions(inputs)]
    items = {name: _wording(localise(item.title)) for name, item in program.checklist.items()}
    loads = _parts(inputs.parts.get("load", []), program)
    return JointState(joint.id, system_of(joint), _digest(loads), _digest(design), items)


def snapshot(states: Iterable[JointState]) -> Snapshot:
    joints: dict[str, tuple[JointState, ...]] = {}
    for state in states:
        joints[state.id] = (*joints.get(state.id, ()), state)
    return Snapshot("R" + _digest(joints)[:10], joints)  # a letter first, so that no spreadsheet takes it for a number


def _digest(content: object) -> str:
    return hashlib.sha256(json.dumps(content, sort_keys=True).encode()).hexdigest()[:16]


@lru_cache(maxsize=256)
def _wording(title: str) -> str:
    return _digest(title.split())[:8]


def _descriptions(inputs: Inputs) -> list[dict[str, object]]:
    """What the shared files say in words, such as the surface treatment, whether or not a rule reads it."""
    held = inputs.fields.held.values() if isinstance(inputs.fields, JointWithFiles) else ()
    return [{key: _plain(value) for key, value in each.data.items() if isinstance(value, str)} for each in held]


def _stated(inputs: Inputs, program: Program) -> dict[str, object]:
    """Without what the class only offers, so that a release that offers more leaves earlier answers standing."""
    offered = {program.renamed.get(name, name) for name in inputs.offered} - program.fields.keys()
    return {name: value for name, value in inputs.values.items() if name not in offered}


def _without_labels(part: Inputs, program: Program) -> dict[str, object]:
    """Free text that nobody typed is a label for messages, such as the row of a coupon."""

    def is_label(name: str) -> bool:
        definition = program.quantities[name].definition if name in program.quantities else None
        return isinstance(definition, QuantityDefinition) and definition.type == "text" and name not in part.origins

    return {name: value for name, value in _stated(part, program).items() if not is_label(name)}


def _parts(parts: list[Inputs], program: Program) -> list[str]:
    alone = {part.name: _digest(_values(_without_labels(part, program))) for part in parts}
    return sorted(
        _digest([alone[part.name], sorted(alone.get(name, "") for name in part.companions)]) for part in parts
    )


def _values(values: Mapping[str, object]) -> list[object]:
    columns = {name: value for name, value in values.items() if getattr(value, "ndim", 0)}
    single = {name: _plain(value) for name, value in values.items() if name not in columns}
    return [single, sorted(columns), _rows(columns)] if columns else [single]


def _plain(value: object) -> object:
    if isinstance(value, Mapping):
        return {str(key): _plain(each) for key, each in value.items()}
    if isinstance(value, list | tuple):
        return [_plain(each) for each in value]
    if isinstance(value, int | float) and not isinstance(value, bool):
        # Rounding twice keeps noise from deciding a tie, as in 1.2345675.
        return "0" if abs(value) < _NOISE else f"{float(f'{value:.12g}'):.7g}"
    return " ".join(str(value).split())


def _rows(columns: Mapping[str, object]) -> list[str]:
    """A digest of the rows of a spectrum, in whatever order they come."""
    import numpy as np

    arrays = [np.asarray(columns[name]).ravel() for name in sorted(columns)]
    with np.errstate(over="ignore"):
        rounded = [each.astype("<f4") + np.float32(0) if each.dtype.kind in "fiub" else each for each in arrays]
    if len({len(each) for each in rounded}) == 1:
        order = np.lexsort(rounded)
        rounded = [each[order] for each in rounded]
    return [
        hashlib.sha256(np.where(np.isnan(each), np.nan, each).astype("<f4").tobytes()).hexdigest()
        if each.dtype.kind == "f"
        else _digest(_plain(each.tolist()))
        for each in rounded
    ]
