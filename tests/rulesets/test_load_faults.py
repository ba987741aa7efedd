"""Faults in rule files."""

import pytest

from tests.helpers import bonded, refused, rule_file, write


@pytest.mark.parametrize(
    ("body", "said"),
    [
        ("parameters: {cv_maks: 0.05}", "Did you mean 'cv_max'"),
        ("parameters: {cv_max: 5 MPa}", "plain number"),
        ("parameters: {internal_fracture: {table: {statik: 1}}}", "Did you mean 'static'"),
        ("rules: [{id: adhesive.cv, title: a, source: a, require: cv < 1, applies_to: [adhesive]}]", "already used"),
        ("rules: [{id: a, title: a, source: a, require: cv < 1, applies_to: [glue]}]", "Unknown material class"),
        (
            "quantities: [{name: a, formula: b}, {name: b, formula: a}]\napplies_to: [adhesive]",
            "cycle",
        ),
        ("overrides: {d: {formula: d + 1}}", "cycle"),
        ("overrides: {adhesive.cv: {enabled: false}}", "no reason"),
        ("overrides: {adhesive.vc: {level: warning}}", "Did you mean 'adhesive.cv'"),
        ("fields: [{name: allowable_strength, title: a, type: stress, applies_to: [adhesive]}]", "already used"),
        ("fields: [{name: loads, title: a, type: stress, applies_to: [adhesive]}]", "already a key"),
        ("plugins: [evil.py]", "Unknown key"),
    ],
)
def test_errors_in_rule_files(body, said):
    problem = refused(bonded(), rules=[rule_file(body)])
    assert problem.location[:2] == ("yard.yaml", 4)
    assert said in problem.message


def test_a_cycle_of_extends():
    for name, other in ("ab", "ba"):
        write(f"{name}.yaml", f"cvcheck_rules: 1\nname: {name}\nextends: [{other}.yaml]\n")
    assert "a.yaml extends b.yaml extends a.yaml" in refused(bonded(), rules=["a.yaml"]).message


@pytest.mark.parametrize(
    ("body", "said"),
    [
        ("parameters: {least: {value: 5, unit: cm2, title: A}}", "cannot be 'cm2'"),
        ("parameters: {proof_stress: {table: {base: 150 N}}}", "not a unit of stress"),
        ("overrides: {retention: {formula: '0.3'}}", "is an input"),
    ],
)
def test_what_would_be_silently_ignored_is_refused(body, said):
    assert said in refused(bonded(), rules=[rule_file(body)]).message
