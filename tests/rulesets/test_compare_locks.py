"""Locked rules and enforced standards, against the ways in which a repository could get round them."""

import pytest

from cvcheck.api import Workspace
from cvcheck.rulesets.explain import resolved_rule_file
from tests.helpers import bonded, checked, refused, write

HEAD = "cvcheck_rules: 1\napplies_to: [adhesive]\n"
STANDARD = """name: yard
parameters:
  cv_max: 0.08
  area_min: {value: 100, unit: mm2, title: Least area, stricter: higher}
  share: {table: {deck: 1, hull: 2}, title: Share}
quantities: [{name: needed, formula: "area_min * share['deck']", title: Needed, source: S, unit: mm2}]
rules: [{id: yard.area, title: Area, source: S, require: bond_area >= needed, when: safety_factor > 0, locked: true}]
overrides: {adhesive.strength: {locked: true}, adhesive.cv: {locked: true}}
"""
BUILT_IN_SLIPS = [
    "overrides: {adhesive.strength: {enabled: false, reason: R}}",
    "overrides: {adhesive.strength: {enabled: false, reason: R, locked: true}}",
    "overrides: {adhesive.strength: {level: warning}}",
    "overrides: {adhesive.strength: {when: bond_area > 1000}}",
    "overrides: {adhesive.strength: {require: applied_stress > 0}}",
    "overrides: {allowable_strength: {formula: 100 * basis_strength}}",
    "overrides: {basis_strength: {formula: '1000'}}",
    "overrides: {applied_stress: {when: bond_area > 1000}}",
]
LATER_SLIPS = [
    "overrides: {adhesive.strength: {locked: false}}",
    "overrides: {yard.area: {when: safety_factor > 9}}",
    "overrides: {needed: {formula: area_min / 2}}",
    "parameters: {cv_max: 0.09}",
    "parameters: {area_min: 99}",
    "parameters: {share: {table: {deck: 0.5}}}",
]


def files(local, standard=STANDARD, extends="default"):
    write("yard.yaml", HEAD + standard)
    write("local.yaml", f"{HEAD}name: local\nextends: [{extends}]\n{local}\n")


def project(*names):
    write("cvcheck-project.yaml", f"cvcheck_project: 1\nrules: [{', '.join(names)}]\n")


def assert_locked(rules):
    problem = refused(bonded(), rules=rules)
    assert (problem.code, problem.location.file, problem.location.line) == ("rules.locked", "local.yaml", 5)


@pytest.mark.parametrize("slip", BUILT_IN_SLIPS)
def test_a_project_that_loads_before_the_lock_cannot_loosen_it(slip):
    files(slip)
    project("local.yaml")
    assert_locked(["yard.yaml"])


@pytest.mark.parametrize("slip", BUILT_IN_SLIPS + LATER_SLIPS)
def test_a_file_that_extends_the_lock_cannot_loosen_it(slip):
    files(slip, extends="yard.yaml")
    assert_locked(["local.yaml"])


@pytest.mark.parametrize("order", [["local.yaml", "yard.yaml"], ["yard.yaml", "local.yaml", "yard.yaml"]])
def test_a_sibling_cannot_loosen_it_in_any_order(order):
    files(BUILT_IN_SLIPS[0])
    assert_locked(order)
    write("both.yaml", f"{HEAD}name: both\nextends: [{', '.join(order)}]\n")
    assert_locked(["both.yaml"])


@pytest.mark.parametrize(
    "change",
    [
        "parameters: {cv_max: 0.07, area_min: 200}",
        "overrides: {yard.area: {when: 'true', title: Another title}}",
        "overrides: {adhesive.dispersion: {enabled: false, reason: R}}",
        "quantities: [{name: case_stress, formula: '0', title: Own, source: S}]",
    ],
)
def test_tightening_and_unrelated_changes_are_allowed(change):
    files(change, extends="yard.yaml")
    assert checked(bonded(), rules=["local.yaml"]).verdict == "pass"


def test_the_locking_file_may_loosen_its_own_rule():
    files("", "name: yard\nparameters: {cv_max: 0.2}\noverrides: {adhesive.cv: {locked: true}}")
    assert checked(bonded(), rules=["local.yaml", "yard.yaml"]).verdict == "pass"


def own_rule(require):
    return f"name: yard\nrules: [{{id: yard.a, title: A, source: S, require: {require}, locked: true}}]"


def test_a_stricter_value_is_refused_where_the_locked_rule_uses_it_the_other_way():
    files("parameters: {cv_max: 0.09}", own_rule("cv <= 0.9 * cv_max"))
    assert checked(bonded(), rules=["local.yaml", "yard.yaml"]).verdict == "pass"
    files("parameters: {cv_max: 0.09}", own_rule("bond_area >= 1000 * cv_max"))
    assert_locked(["local.yaml", "yard.yaml"])


def test_a_name_in_a_locked_rule_cannot_be_taken():
    files("quantities: [{name: case_stress, formula: '0', title: Own, source: S}]", own_rule("case_stress <= 1"))
    assert_locked(["local.yaml", "yard.yaml"])


def test_standing_alone_does_not_drop_a_lock():
    files("rules: [{id: adhesive.strength, title: A, source: S, require: 1 < 2}]", extends="")
    project("local.yaml")
    assert refused(bonded(), rules=["yard.yaml"]).code == "rules.id-taken"


def test_a_lock_survives_export_and_is_shown(cli):
    files("parameters: {cv_max: 0.09}", extends="exported.yaml")
    write("exported.yaml", resolved_rule_file(Workspace(rules=["yard.yaml"]).rule_set(), ["adhesive"]))
    assert_locked(["local.yaml"])
    assert cli("rules", "list", "--rules=exported.yaml").out.count("(locked)") == 3
    assert '"locked": true' in cli("rules", "explain", "yard.area", "--rules=yard.yaml", "--format=json").out


@pytest.mark.parametrize(
    ("local", "names"),
    [
        ("parameters: {cv_max: 0.05}", []),
        (BUILT_IN_SLIPS[0], ["adhesive.strength"]),
        (BUILT_IN_SLIPS[5], ["allowable_strength"]),
    ],
)
def test_only_the_projects_loosenings_count_against_the_enforced_rules(local, names):
    files(local, "name: yard\noverrides: {adhesive.cv: {level: warning}}")
    project("local.yaml")
    rule_set = Workspace(rules=["yard.yaml"]).rule_set()
    assert [each.name for each in rule_set.looser_than_enforced] == names
    assert "adhesive.cv" in [each.name for each in rule_set.looser]
