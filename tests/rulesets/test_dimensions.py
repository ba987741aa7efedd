"""Dimensions and percentages in rule files. The rules here are made up."""

import pytest

from cvcheck.api import Workspace
from cvcheck.base.problems import InputError
from cvcheck.engine.examples import run_examples
from cvcheck.rulesets.dimensions import check_program
from cvcheck.rulesets.explain import resolved_rule_file
from tests.helpers import rule, rule_file, write

DECLARED = """applies_to: [adhesive]
parameters:
  gap: {value: 5 mm, title: T}
  plain: {value: 40, title: T}
  much: {value: 150 %, title: T}
  odd: {value: 3, unit: widgets, title: T}
  compliance: {value: 10, unit: mm4/N, title: T}
fields: [{name: anything, title: T, type: number}]
quantities: [{name: per_width, formula: force / bond_width}]
"""


def load(path):
    return Workspace(rules=[path]).rule_set()


def warnings(path):
    return load(path).programs["adhesive"].warnings


def requiring(formula):
    return warnings(rule_file(f"{DECLARED}rules: [{{id: a, title: T, source: S, require: '{formula}'}}]"))


def test_the_built_in_rules_are_sound():
    rule_set = Workspace().rule_set()
    for name, program in rule_set.programs.items():
        notes = [note for note in rule_set.definitions.notes if name in note.classes]
        assert [each.fault for each in check_program(program, notes, lambda _: True)] == []


@pytest.mark.parametrize(
    "formula",
    [
        "force / bond_area <= 0.5 * mean_strength and bond_area >= 200",
        "bond_area / 25 >= gap and force <= 5 * bond_area and bond_area >= plain * safety_factor",
        "sqrt(bond_area) >= gap and (bond_area * gap) ** (1 / 3) >= gap and gap ** -2 <= 1 / bond_area",
        "log10(mean_strength) <= bond_area and 10 ** cv <= force and gap ** cv <= force",
        "gap >= 0.3 * sqrt(force) and load_mass * load_acceleration <= force",
        "odd <= bond_area and anything <= force and bond_area >= compliance * mean_strength",
        "per_width <= mean_strength * gap and moment_x <= force * gap",
        "0.4 <= cohesive_failure <= much and cohesive_failure * 100 >= 40",
    ],
)
def test_sound_formulas_are_silent(formula):
    assert requiring(formula) == ()


@pytest.mark.parametrize(
    ("formula", "part", "position", "left", "right"),
    [
        ("bond_area >= applied_stress", "bond_area >= applied_stress", 1, "mm²", "MPa"),
        ("cv < 1 and (force+gap) > 3", "force+gap", 13, "(N)", "(mm)"),
        ("bond_area >= 10 * mean_strength", "bond_area >= 10 * mean_strength", 1, "mm²", "MPa"),
        ("1 < max(0, gap, bond_area)", "max(0, gap, bond_area)", 5, "(mm)", "mm²"),
        ("hypot(force, moment_x) < 1", "hypot(force, moment_x)", 1, "(N)", "N·mm"),
        ("(gap if cv > 0 else cv) < 1", "gap if cv > 0 else cv", 2, "(mm)", "no unit"),
        ("sum(per_width) < gap ** 3", "sum(per_width) < gap ** 3", 1, "N/mm", "mm³"),
        ("load_mass < service_life", "load_mass < service_life", 1, "kg", "in h"),
    ],
)
def test_unlike_dimensions_warn_with_the_place(formula, part, position, left, right):
    (warning,) = requiring(formula)
    assert warning.location[:2] == ("yard.yaml", 13)
    place, _, mixed = warning.fault.partition(" mixes ")
    assert place == f"'{part}', at character {position} of the formula,"
    first, second = mixed.split(" with ", 1)
    assert left in first
    assert right in second


@pytest.mark.parametrize(
    ("body", "code"),
    [
        ("quantities: [{name: a, unit: MPa, formula: force / bond_width}]", "unit-not-given"),
        ("quantities: [{name: a, formula: cv, when: force > bond_area}]", "unlike-dimensions"),
        ("parameters: {a: {value: 5 mm, unit: '%', title: T}}", "unit-not-given"),
        ("rules: [{id: a, title: T, source: S, unit: MPa, require: force < 5}]", "unit-not-given"),
        ("overrides: {allowable_strength: {formula: basis_strength * bond_area}}", "unit-not-given"),
        ("overrides: {adhesive.cv: {when: bond_area > mean_strength}}", "unlike-dimensions"),
        ("overrides: {adhesive.cv: {remedy: 'Add {bond_area - mean_strength:up}.'}}", "unlike-dimensions"),
        ("notes: [{text: '{bond_area + mean_strength}'}]", "unlike-dimensions"),
    ],
)
def test_every_place_for_a_formula_is_checked(body, code):
    (warning,) = warnings(rule_file(f"{body}\napplies_to: [adhesive]"))
    assert (warning.code, warning.location.line) == (f"rules.{code}", 4)


@pytest.mark.parametrize(("key", "count"), [("sqrt(bond_area)", 0), ("5", 0), ("force / bond_area", 1)])
def test_a_key_has_the_dimension_of_the_tables_keys(key, count):
    table = "parameters: {k: {title: T, lookup: [linear], table: {1 mm: 1, 50 mm: 2}}}"
    body = f"{table}\nquantities: [{{name: a, formula: 'k[{key}]'}}]\napplies_to: [adhesive]"
    assert len(warnings(rule_file(body))) == count


def test_a_built_in_formula_is_checked_when_what_it_uses_changes():
    assert warnings(rule_file("overrides: {aged_dispersion: {formula: mean_strength}}"))


@pytest.mark.parametrize("formula", ["cohesive_failure >= 40", "0 < cohesive_failure <= 80", "cohesive_failure<plain"])
def test_a_percentage_against_a_large_number_warns(formula):
    assert [each.code for each in requiring(formula)] == ["rules.percentage-against-number"]


@pytest.mark.parametrize(
    "body",
    [
        "parameters: {a: {value: 5, unit: '%', title: T}}",
        "parameters: {a: {table: {x: 0.1, y: 5}, unit: ％, title: T}}",
        "parameters: {cohesive_failure_min: 5}",
    ],
)
def test_a_percentage_with_two_readings_is_refused(body):
    with pytest.raises(InputError) as raised:
        load(rule_file(f"{body}\napplies_to: [adhesive]"))
    (problem,) = raised.value.problems
    assert (problem.code, problem.location.line) == ("rules.percentage-ambiguous", 4)
    assert "'5 %' or 0.05" in problem.remedy


def test_a_bare_bound_over_one_on_a_ratio_warns():
    path = rule_file("fields: [{name: a, title: T, type: ratio, maximum: 5}]\napplies_to: [adhesive]")
    (doubt,) = Workspace(rules=[path]).rule_set().programs["adhesive"].warnings
    assert (doubt.code, doubt.location.line) == ("rules.percentage-ambiguous", 4)


def test_an_example_needs_the_sign_too():
    path = rule("cohesive_failure >= 0.4", examples="[{given: {cohesive_failure: 30}, expect: pass}]")
    workspace = Workspace(rules=[path])
    with pytest.raises(InputError, match="30 % or 3000 %"):
        run_examples(workspace.rule_set(), workspace.registry)


@pytest.mark.parametrize(("typed", "value"), [("0.4", 0.4), ("40 %", 0.4), ("150 %", 1.5)])
def test_a_percentage_with_one_reading_survives_export(typed, value):
    rule_set = load(rule_file(f"parameters: {{cohesive_failure_min: {typed}}}"))
    write("manifest.json", "{}")
    exported = load(write("rules/resolved-1.yaml", resolved_rule_file(rule_set, ["adhesive"])))
    assert exported.definitions.parameters["cohesive_failure_min"].value == value
