"""What people have signed: waivers, and answers to the review checklist."""

from collections.abc import Iterator, Sequence
from datetime import date

from cvcheck.base.language import say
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
        covering = (waiver for waiver in current if waiver.rule == check.rule and waiver.load in (None, check.load))
        waiver = next(covering, None) if check.status in ("fail", "warn") else None
        judged.append(check._replace(status="waived", waiver=waiver) if waiver else check)
    used = {check.waiver for check in judged}
    for waiver in waivers:
        if waiver not in current:
            remedy = say(
                "The waiver of {rule} expired on {date}. Renew or remove it.", rule=waiver.rule, date=waiver.expires
            )
            judged.append(Check(EXPIRED, "warn", waiver.location, remedy=remedy))
        elif waiver not in used:
            remedy = say("The waiver of {rule} covers no failure. Remove it.", rule=waiver.rule)
            judged.append(Check(UNUSED, "warn", waiver.location, remedy=remedy))
    return judged


def review_checks(joint: Joint, program: Program, *, fail_on_open: bool) -> Iterator[Check]:
    """A failure for each item that a reviewer rejected and, on request, for each that is still open."""
    answers = {answer.item: answer for answer in joint.answers}
    for name, item in program.checklist.items():
        rule = Rule(f"review.{name}", item.data["title"], item.data.get("source", "cvcheck"))
        if name not in answers:
            if fail_on_open:
                yield Check(rule, "fail", joint.location, remedy=say("The item is open. Answer it under 'review'."))
        elif (answer := answers[name]).result == "not_ok":
            remedy = say(
                "Rejected by {by} on {date}. {comment}", by=answer.by, date=answer.date, comment=answer.comment
            )
            yield Check(rule, "fail", answer.location, remedy=remedy)
