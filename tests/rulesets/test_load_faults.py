"""Faults in rule files."""

import pytest

from cvcheck.base import limits
from tests.helpers import bonded, check, refused, rule_file, write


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


def test_an_id_that_ends_in_a_line_break_is_named():
    rules = rule_file("rules:\n  - id: >\n      yard.a\n    title: A\n    applies_to: [adhesive]\n    require: cv < 1")
    problem = refused(bonded(), rules=[rules])
    assert (problem.location.line, problem.code != "schema.mismatch") == (5, True)


def test_a_key_of_undeclared_text_is_advised_its_type():
    body = (
        "parameters: {most: {title: M, table: {A: 1}}}\nquantities: [{name: grade}, {name: x, formula: 'most[grade]'}]"
    )
    assert "type: text" in refused(bonded(), rules=[rule_file(f"applies_to: [adhesive]\n{body}")]).remedy


def test_the_built_in_entries_do_not_count_towards_the_limit(monkeypatch):
    monkeypatch.setattr(limits, "RULE_ENTRIES", 5)
    assert check(bonded(), rules=[rule_file("parameters: {cv_max: 0.08}")]).verdict == "pass"
    rules = rule_file("checklist: [" + ", ".join(f"{{id: item-{n}, title: T}}" for n in range(6)) + "]")
    assert refused(bonded(), rules=[rules]).location.file == "yard.yaml"
