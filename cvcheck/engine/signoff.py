"""What people have signed: waivers, and answers to the review checklist."""

from collections.abc import Iterator, Sequence
from datetime import date

from cvcheck.base.language import coded, say
from cvcheck.model.joints import Joint, Waiver
from cvcheck.model.results import Check
from cvcheck.model.rules import Program, Rule

EXPIRED = Rule("waiver.expired", say("The waiver is in date"), "cvcheck", "warning")
UNUSED = Rule("waiver.unused", say("The waiver is needed"), "cvcheck", "warning")


def apply_waivers(checks: list[Check], waivers: Sequence[Waiver], today: date) -> list[Check]:
    """Waive each failure or warning that a waiver in date covers. An error is never waived."""
    current = [waiver for waiver in waivers if waiver.expires >= today.isoformat()]
    judged = []
    for check in checks:
        waiver = next((each for each in current if _covers(each, check)), None)
        judged.append(check._replace(status="waived", waiver=waiver) if waiver else check)
    used = {check.waiver for check in judged}
    for waiver in waivers:
        if waiver not in current:
            remedy = coded(
                "waiver.expired",
                "The waiver of {rule} expired on {date}. Renew or remove it.",
                rule=waiver.rule,
                date=waiver.expires,
            )
            judged.append(Check(EXPIRED, "warn", waiver.location, remedy=remedy))
        elif waiver not in used:
            remedy = coded("waiver.unused", "The waiver of {rule} covers no failure. Remove it.", rule=waiver.rule)
            judged.append(Check(UNUSED, "warn", waiver.location, remedy=remedy))
    return judged


def _covers(waiver: Waiver, check: Check) -> bool:
    if check.status not in ("fail", "warn") or waiver.rule != check.rule:
        return False
    return waiver.load is None or waiver.load == check.load


def review_checks(joint: Joint, program: Program, *, fail_on_open: bool) -> Iterator[Check]:
    """A failure for each item that a reviewer rejected and, on request, for each that is still open."""
    answers = {answer.item: answer for answer in joint.answers}
    for name, item in program.checklist.items():
        rule = Rule(f"review.{name}", item.title, item.source, is_review_item=True)
        if name not in answers:
            if fail_on_open:
                remedy = coded("review.open", "The item is open. Answer it under 'review'.")
                yield Check(rule, "fail", joint.location, remedy=remedy)
        elif (answer := answers[name]).result == "not_ok":
            remedy = coded(
                "review.rejected",
                "Rejected by {by} on {date}. {comment}",
                by=answer.by,
                date=answer.date,
                comment=answer.comment,
            )
            yield Check(rule, "fail", answer.location, remedy=remedy)
