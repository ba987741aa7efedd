"""Waivers and review answers on made-up joints."""

from datetime import date

import pytest

from cvcheck.base.language import localise
from tests.helpers import bonded, checked, find, refused, rule, rule_file, strength, with_status

HEAVY = "[{name: A, type: static, force: 9 kN}, {name: B, type: static, force: 9 kN}]"
LAST_DAY = date(2030, 3, 31)


def waiver(name, more=""):
    return f"[{{rule: {name}, reason: R, approved_by: Design office, expires: 2030-03-31{more}}}]"


def strengths(result):
    return {each.load: each.status for each in result.checks if each.rule == "adhesive.strength"}


def test_a_waiver_for_one_load_leaves_the_others_failing():
    result = checked(bonded(loads=HEAVY, waivers=waiver("adhesive.strength", ", load: B")), date=LAST_DAY)
    assert (strengths(result), result.verdict) == ({"A": "fail", "B": "waived"}, "fail")


def test_a_waiver_covers_every_load_through_its_last_day():
    result = checked(bonded(loads=HEAVY, waivers=waiver("adhesive.strength")), date=LAST_DAY)
    assert (strengths(result), result.verdict) == ({"A": "waived", "B": "waived"}, "pass")
    assert {each.waiver.reason for each in result.checks if each.status == "waived"} == {"R"}
    assert with_status(result, "warn") == ["waiver.unbounded"]


def test_an_expired_waiver_covers_nothing():
    result = checked(bonded(loads=HEAVY, waivers=waiver("adhesive.strength")), date=date(2030, 4, 1))
    assert (with_status(result, "warn"), result.verdict) == (["waiver.expired"], "fail")


def test_waivers_can_be_left_out():
    text = bonded(loads=HEAVY, waivers=waiver("adhesive.strength"))
    assert checked(text, date=LAST_DAY, waivers=False).verdict == "fail"


def test_a_waiver_of_another_rule_is_unused():
    result = checked(bonded(loads=HEAVY, waivers=waiver("adhesive.cv")), date=LAST_DAY)
    assert (with_status(result, "warn"), result.verdict) == (["waiver.unused"], "fail")


def test_a_warning_can_be_waived_and_an_error_cannot():
    warned = bonded(strength=strength(cv=0.08), waivers=waiver("adhesive.dispersion-preferred"))
    assert with_status(checked(warned, date=LAST_DAY), "waived") == ["adhesive.dispersion-preferred"]
    broken = checked(bonded(waivers=waiver("yard.a")), rules=[rule("1 / (cv - cv) < 1")], date=LAST_DAY)
    assert broken.verdict == "error"


def test_a_rejected_item_fails_and_an_open_one_only_on_request():
    signed = "by: Inspector, date: 2026-01-05, comment: C"
    review = f"[{{item: surface-treatment, result: ok, {signed}}}, {{item: peel-and-creep, result: not_ok, {signed}}}]"
    assert with_status(checked(bonded(review=review)), "fail") == ["review.peel-and-creep"]
    rules = [rule_file("checklist: [{id: cure, title: Cure, source: S, applies_to: [adhesive]}]")]
    failed = with_status(checked(bonded(review=review), rules=rules, fail_on_open=True), "fail")
    assert {"review.cure", "review.peel-and-creep"} <= set(failed)
    assert "review.surface-treatment" not in failed


def test_each_finding_says_what_was_signed_and_where():
    review = "[{item: cure, result: not_ok, by: Inspector, date: 2026-01-05, comment: Too cold}]"
    rules = [rule_file("checklist: [{id: cure, title: Oven cure, source: Yard standard, applies_to: [adhesive]}]")]
    text = bonded(waivers=waiver("adhesive.cv"), review=review)
    current = checked(text, rules=rules, date=LAST_DAY, fail_on_open=True)
    expired = find(checked(text, rules=rules, date=date(2031, 1, 1)), "waiver.expired")
    unused, rejected, unanswered = (
        find(current, name) for name in ("waiver.unused", "review.cure", "review.peel-and-creep")
    )
    assert [each.location.line for each in (expired, unused, rejected, unanswered)] == [12, 12, 13, 3]
    assert all(word in expired.message for word in ("adhesive.cv", "2030-03-31"))
    assert all(word in rejected.message for word in ("Oven cure", "Inspector", "2026-01-05", "Too cold"))
    assert "adhesive.cv" in unused.message
    assert "'review'" in unanswered.message
    assert localise(rejected.definition.source) == "Yard standard"


def item_when(condition):
    return [rule_file(f"checklist: [{{id: cure, title: Cure, applies_to: [adhesive], when: '{condition}'}}]")]


@pytest.mark.parametrize(("condition", "is_asked"), [("d < 1", True), ("d > 1", False), ("1 / (d - d) > 1", True)])
def test_an_item_is_asked_unless_its_condition_is_false(condition, is_asked):
    result = checked(bonded(), rules=item_when(condition), fail_on_open=True)
    assert ("review.cure" in with_status(result, "fail")) == is_asked
    assert ("cure" in [item.name for item, _ in result.review]) == is_asked


def test_a_rejection_stands_where_the_item_is_no_longer_asked():
    review = "[{item: cure, result: not_ok, by: Inspector, date: 2026-01-05, comment: C}]"
    assert with_status(checked(bonded(review=review), rules=item_when("d > 1")), "fail") == ["review.cure"]


def test_the_condition_of_an_item_is_on_the_whole_joint():
    assert "asked for a whole joint" in str(refused(bonded(), rules=item_when("given(arm_x)")))
