"""What people have signed: waivers, and answers to the review checklist."""

import math
from collections.abc import Iterator, Sequence
from datetime import date

from cvcheck.base.display import TOLERANCE, percent
from cvcheck.base.language import Text, coded, say, sentences
from cvcheck.model.joints import Joint, Lapse, Waiver
from cvcheck.model.results import Check
from cvcheck.model.rules import Program, Rule

EXPIRED = Rule("waiver.expired", say("The waiver is in date"), "cvcheck", "warning")
UNUSED = Rule("waiver.unused", say("The waiver is needed"), "cvcheck", "warning")
UNBOUNDED = Rule("waiver.unbounded", say("The waiver has a ceiling"), "cvcheck", "warning")
_NEEDS_CEILING_ABOVE = 1.5


def apply_waivers(
    checks: list[Check], waivers: Sequence[Waiver], today: date, *, warn_if_unbounded: bool = True
) -> list[Check]:
    """Waive each failure or warning that a waiver in date covers. An error or a locked rule is never waived."""
    current = [waiver for waiver in waivers if waiver.expires >= today.isoformat()]
    judged = [_judged(check, [each for each in current if _is_for(each, check)]) for check in checks]
    used = {check.waiver for check in judged}
    refused = {each for each in current for check in judged if _is_for(each, check)}  # the check itself says why
    if warn_if_unbounded:
        judged.extend([warning for check in judged if (warning := _unbounded(check))])
    for waiver in waivers:
        if waiver not in current:
            remedy = coded(
                "waiver.expired",
                "The waiver of {rule} expired on {date}. Renew or remove it.",
                rule=waiver.rule,
                date=waiver.expires,
            )
            judged.append(Check(EXPIRED, "warn", waiver.location, remedy=remedy))
        elif waiver not in used | refused:
            remedy = coded("waiver.unused", "The waiver of {rule} covers no failure. Remove it.", rule=waiver.rule)
            judged.append(Check(UNUSED, "warn", waiver.location, remedy=remedy))
    return judged


def _is_for(waiver: Waiver, check: Check) -> bool:
    if check.status not in ("fail", "warn") or waiver.rule != check.rule:
        return False
    return waiver.load is None or waiver.load == check.load


def _judged(check: Check, waivers: list[Waiver]) -> Check:
    """The check under the waivers that are for it: waived, or else saying why it is not."""
    if not waivers:
        return check
    definition = check.definition.definition
    if definition is not None and definition.locked:
        why = say(
            "The waiver does not apply, because the rule is locked at {place}.", place=str(definition.at("locked"))
        )
        return check._replace(remedy=sentences(check.remedy, why))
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


def _is_within(check: Check, ceiling: float) -> bool:
    utilisation = check.utilisation
    return utilisation is not None and (utilisation <= ceiling or math.isclose(utilisation, ceiling, rel_tol=TOLERANCE))


def _unbounded(check: Check) -> Check | None:
    """A warning if a waiver with no ceiling covers a check that is far beyond its limit."""
    if check.waiver is None or check.waiver.up_to is not None or _is_within(check, _NEEDS_CEILING_ABOVE):
        return None
    name = check.rule if check.load is None else f"{check.rule} / {check.load}"
    if check.utilisation is not None:
        remedy = coded(
            "waiver.unbounded",
            "The waiver has no ceiling, and covers {check} at {utilisation}. "
            "Add 'up_to' with the utilisation that was approved.",
            check=name,
            utilisation=percent(check.utilisation),
        )
    elif check.definition.capacity:
        remedy = coded(
            "waiver.beyond-measure",
            "The waiver has no ceiling, and covers {check}, which has no finite utilisation. "
            "Mend the joint, and add 'up_to'.",
            check=name,
        )
    else:
        return None
    return Check(UNBOUNDED, "warn", check.waiver.location, remedy=remedy)


def _how_to_close(lapse: Lapse | None) -> Text:
    if lapse is None:
        return coded("review.open", "The item is open. Answer it in the checklist workbook, or under 'review'.")
    return coded(
        "review.open-again", "The item is open. {why} Write the checklist again, and answer it there.", why=lapse.why
    )


def lapse_notes(joint: Joint) -> list[Text]:
    """Each reason for which an earlier answer does not count."""
    reasons = {repr(lapse.why): lapse.why for lapse in joint.lapses}
    return [say("A review item is open. {why}", why=why) for why in reasons.values()]


def review_checks(joint: Joint, program: Program, *, fail_on_open: bool) -> Iterator[Check]:
    """A failure for each item that a reviewer rejected and, on request, for each that is still open."""
    answers = {answer.item: answer for answer in joint.answers}
    for name, item in program.checklist.items():
        rule = Rule(f"review.{name}", item.title, item.source, is_review_item=True)
        if name not in answers:
            if fail_on_open:
                yield Check(rule, "fail", joint.location, remedy=_how_to_close(joint.lapse_of(name)))
        elif (answer := answers[name]).result == "not_ok":
            remedy = coded(
                "review.rejected",
                "Rejected by {by} on {date}. {comment}",
                by=answer.by,
                date=answer.date,
                comment=answer.comment,
            )
            yield Check(rule, "fail", answer.location, remedy=remedy)
