"""Neither a condition that cannot be evaluated nor a second doubt goes unreported."""

import pytest

from tests.helpers import bonded, checked, rule_file, welded, write

SPECTRUM = "spectrum: [{stress_range: 20 MPa, cycles: 100}, {stress_range: 30 MPa, cycles: 10}], stress_ratio: 0"
SERIES = "{tests: [20 MPa, 21 MPa, 19.5 MPa], cohesive_failure: 85 %}"


@pytest.mark.parametrize(
    ("text", "kind", "name", "value"),
    [
        (bonded(), "adhesive", "bond_area", 400),
        (bonded(), "adhesive", "force", 200),
        (bonded(strength=SERIES), "adhesive", "coupons", 3),
        (welded(SPECTRUM), "fatigue", "stress_range", 30),
    ],
    ids=["joint", "load", "series", "row of a spectrum"],
)
def test_a_condition_with_no_result_leaves_no_verdict(text, kind, name, value):
    rule = (
        f"id: yard.a, title: A, source: S, applies_to: [{kind}], when: 1 / ({name} - {value}) > 0, require: {name} > 0"
    )
    result = checked(text, rules=[rule_file(f"rules: [{{{rule}}}]")])
    assert [each.status for each in result.checks if each.rule == "yard.a"] == ["error"]
    assert result.verdict == "error"


@pytest.mark.parametrize(("strict", "status"), [(False, "warn"), (True, "fail")])
def test_each_doubtful_input_is_reported(strict, status):
    """Each history only rises, as a column of times does."""
    files = [write(f"{name}.csv", "Stress (MPa)\n1\n2\n3\n4\n") for name in "abc"]
    text = welded(*(f"history: {{file: {file}, column: Stress}}, repeats: 10" for file in files))
    doubts = [each for each in checked(text, fail_on_warning=strict).checks if each.rule == "history.never-turns"]
    assert [(each.location.file, each.status) for each in doubts] == [(file, status) for file in files]


def test_a_load_that_every_rule_passes_by_is_an_error():
    narrowed = rule_file("""overrides: {adhesive.strength: {when: 'load_type == "static"', reason: R}}""")
    loads = "[{name: Weight, type: static, force: 1 N}, {name: Shock, type: high_cycle, force: 90 kN}]"
    joint = checked(bonded(loads=loads), rules=[narrowed])
    assert [(each.rule, each.load) for each in joint.checks if each.status == "error"] == [
        ("cvcheck.unexamined", "Shock")
    ]
