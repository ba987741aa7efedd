"""From the checks of a made-up joint to its verdict."""

from cvcheck.base.language import localise
from tests.engine.test_judging import ROWS
from tests.helpers import LINE, bonded, checked, find, force, rule_file, strength, with_status


def test_a_warning_fails_only_on_request():
    text = bonded(strength=strength(cv=0.08), loads=force("200.000 N"))
    lenient, strict = checked(text), checked(text, fail_on_warning=True)
    assert (lenient.verdict, strict.verdict) == ("pass", "fail")
    warned = ["adhesive.dispersion-preferred", "plausibility.thousands-point"]
    assert with_status(lenient, "warn") == with_status(strict, "fail") == warned
    assert find(lenient, "plausibility.thousands-point").location.line == LINE["loads"]


def test_open_items_fail_on_request_though_none_is_answered():
    assert checked(bonded(), fail_on_open=True).verdict == "fail"


def test_a_check_points_at_its_input():
    result = checked(bonded())
    assert find(result, "adhesive.safety-factor").location.line == LINE["safety_factor"]
    assert find(result, "adhesive.strength", "Weight").location.line == LINE["loads"]


def test_warnings_and_plausibility_rules_alone_give_no_verdict():
    text = bonded(strength=strength(mean="200 MPa"))
    binding = {each.rule for each in checked(text).checks if each.rule.startswith("adhesive.")}
    rules = rule_file("overrides:\n" + "".join(f"  {name}: {{level: warning}}\n" for name in sorted(binding)))
    assert with_status(checked(text, rules=[rules]), "error") == ["cvcheck.no-rules"]


def noted(joint, family, *notes):
    listed = "".join(f'\n  - {{when: {when}, text: "{text}"}}' for when, text in notes)
    return checked(joint, rules=[rule_file(f"applies_to: [{family}]\nnotes:{listed}")])


def test_a_note_is_stated_once_where_it_applies():
    notes = [("cv < 1", "A {bond_area}"), ("cv < 2", "A 400"), ("cv > 1", "B"), ("force < bond_area", "C {force}")]
    assert [localise(each) for each in noted(bonded(), "adhesive", *notes).statements] == ["A 400", "C 200"]


def test_a_note_on_rows_tells_of_the_first_that_it_applies_to():
    notes = [("stress_range < 25", "A {stress_range}"), ("stress_range > 99", "B")]
    assert [localise(each) for each in noted(ROWS, "a6n01-t5", *notes).statements] == ["A 20"]


def test_a_note_with_no_result_is_an_error():
    assert with_status(noted(bonded(), "adhesive", ("1 / (cv - cv) > 0", "A")), "error") == ["cvcheck.note"]
