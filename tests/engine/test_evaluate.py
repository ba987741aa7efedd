"""From the checks of a made-up joint to its verdict."""

import pytest

from cvcheck.api import Workspace
from cvcheck.base.language import localise
from cvcheck.base.problems import InputError
from cvcheck.engine.examples import run_examples
from tests.engine.test_evaluate_judging import ROWS
from tests.helpers import LINE, bonded, checked, find, force, rule, rule_file, strength, with_status


def test_a_warning_fails_only_on_request():
    text = bonded(strength=strength(cv=0.08), loads=force("200.000 N"))
    lenient, strict = checked(text), checked(text, fail_on_warning=True)
    assert (lenient.verdict, strict.verdict) == ("pass", "fail")
    warned = ["adhesive.dispersion-preferred", "plausibility.thousands-point"]
    assert with_status(lenient, "warn") == with_status(strict, "fail") == warned
    doubt = find(lenient, "plausibility.thousands-point")
    assert doubt.location.line == LINE["loads"]
    assert "200.000" in localise(doubt.doubt)
    assert "200000 N" in localise(doubt.remedy)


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
    notes = [("stress_range < 25", "A {stress_range}"), ("stress_range > 99", "B"), ("cycles > 0", "C {zone}")]
    assert [localise(each) for each in noted(ROWS, "a6n01-t5", *notes).statements] == ["A 20", "C base"]


def test_a_note_on_rows_with_no_condition_tells_of_the_first():
    rules = [rule_file('notes: [{applies_to: [a6n01-t5], text: "A {stress_range}"}]')]
    assert [localise(each) for each in checked(ROWS, rules=rules).statements] == ["A 40"]


def test_a_note_with_no_result_is_an_error():
    assert with_status(noted(bonded(), "adhesive", ("1 / (cv - cv) > 0", "A")), "error") == ["cvcheck.note"]


def trials(*examples):
    """The examples of a made-up rule for each load."""
    listed = ", ".join(f"{{{example}}}" for example in examples)
    when = "load_type == 'static' and force > 0"
    workspace = Workspace(rules=[rule("applied_stress <= 1 / bond_area", when=f'"{when}"', examples=f"[{listed}]")])
    return [trial for trial in run_examples(workspace.rule_set(), workspace.registry) if trial.rule == "yard.a"]


def test_examples_report_what_the_rule_gave():
    found = trials(
        "given: {load_type: static, force: 1, bond_area: 2}, expect: pass",
        "given: {load_type: static, force: 2, bond_area: 2}, expect: pass",
        "given: {load_type: static, force: 1, bond_area: 0}, expect: fail",
        "given: {load_type: high_cycle, force: inf}, expect: not_applicable",
    )
    assert [(trial.expected, trial.found, trial.ok, bool(trial.detail)) for trial in found] == [
        ("pass", "pass", True, True),
        ("pass", "fail", False, True),
        ("fail", "error", False, True),
        ("not_applicable", "not_applicable", True, False),
    ]
    assert {(trial.material_class, trial.location.line) for trial in found} == {("adhesive", 11)}


@pytest.mark.parametrize(
    ("example", "named"),
    [
        ("given: {forse: 1}", "forse"),
        ("given: {cv_max: 1}", "cv_max"),
        ("given: {load_type: statik}", "statik"),
        ("given: {force: 1}, material_class: sn-curve", "sn-curve"),
    ],
)
def test_a_faulty_example_is_refused(example, named):
    with pytest.raises(InputError, match=named) as raised:
        trials(f"{example}, expect: pass")
    assert raised.value.problems[0].location.line == 11
