"""A company's or plugin's name wins over a built-in one that version 0.1.0 did not have."""

import re
from functools import cache

import pytest

import cvcheck
from cvcheck.api import Workspace
from cvcheck.formulas.functions import Function
from cvcheck.model.results import as_built_in
from cvcheck.rulesets.explain import resolved_rule_file
from cvcheck.rulesets.names import released_classes
from tests.helpers import bonded, check, checked, constant, find, refused, rule_file, strength, welded, write

JOINTS = {"adhesive": bonded, "a6n01-t5-base": lambda **more: welded(constant(60, 0.1, 1e6), **more)}
SECTIONS = {
    "field": ("fields:", "  - {{name: {name}, type: number, title: Ours}}"),
    "quantity": ("quantities:", "  - {{name: {name}, formula: '7', title: Ours, source: S}}"),
    "parameter": ("parameters:", "  {name}: {{value: 7, title: Ours}}"),
}


@cache
def later_names(material):
    workspace = Workspace()
    names = workspace.rule_set().programs[material].quantities
    return [name for name in names if material not in released_classes(name, workspace.registry.classes)]


def company(material, kind, names, more=""):
    """A rule file that defines each name as 7, and requires it to be so."""
    heading, line = SECTIONS[kind]
    rules = [f"  - {{id: yard.{name}, title: T, source: S, require: {name} == 7}}" for name in names]
    lines = [f"applies_to: [{material}]", heading, *(line.format(name=name) for name in names), "rules:", *rules]
    return [rule_file("\n".join([*lines, more]))]


def outcomes(joint):
    return [(each.rule, each.status, each.value, each.limit, each.message) for each in joint.checks]


@pytest.mark.parametrize("kind", SECTIONS)
@pytest.mark.parametrize("material", JOINTS)
def test_every_later_name_can_be_a_companys_and_no_built_in_result_changes(material, kind):
    names = later_names(material)
    plain = checked(JOINTS[material]())
    text = JOINTS[material](**dict.fromkeys(names if kind == "field" else (), 7))
    rules = company(material, kind, names)
    write("resolved.yaml", resolved_rule_file(Workspace(rules=rules).rule_set(), [material]))
    for each in (rules, ["resolved.yaml"]):
        result = check(text, rules=each)
        assert (result.problems, result.looser) == ((), [])
        (joint,) = result.joints
        assert [found for found in outcomes(joint) if not found[0].startswith("yard.")] == outcomes(plain)
        assert {find(joint, f"yard.{name}").status for name in names} == {"pass"}
        assert plain.values.items() <= as_built_in(joint).values.items()


def test_a_companys_limit_does_not_become_the_built_in_one():
    rules = company("adhesive", "parameter", ["plausible_strength_usual", "plausible_strength_max"])
    implausible = bonded(strength=strength(mean="900 MPa"))
    check_of = find(checked(implausible, rules=rules), "plausibility.strength")
    assert (check_of.status, check_of.limit) == ("fail", find(checked(implausible), "plausibility.strength").limit)
    assert check_of.limit != 7


def test_a_parameter_of_one_class_leaves_the_built_in_one_to_its_relatives():
    rules = company("sn-curve", "parameter", ["plausible_range_min"])
    text = JOINTS["a6n01-t5-base"]()
    assert outcomes(checked(text, rules=rules)) == outcomes(checked(text))


def test_a_lock_holds_a_built_in_name_that_has_given_way():
    name = "plausible_strength_max"
    write(
        "own.yaml", f"cvcheck_rules: 1\nname: own\nparameters: {{{name}: {{value: 7, title: T}}, cvcheck_{name}: 900}}"
    )
    write("cvcheck-project.yaml", "cvcheck_project: 1\nrules: [own.yaml]\n")
    locked = f"id: yard.a, title: T, source: S, applies_to: [adhesive], locked: true, require: mean_strength < {name}"
    problems = check(bonded(), rules=[rule_file(f"rules: [{{{locked}}}]")]).problems
    assert [each.fault.partition(", but ")[2] for each in problems] == [
        f"{name} is given another meaning.",
        f"{name} is 900 in place of 150.",
    ]


def test_an_override_that_comes_to_mean_the_companys_name_is_announced():
    built_in = Workspace().rule_set().definitions.rules["plausibility.strength"].require
    more = f"overrides:\n  plausibility.strength: {{require: '{built_in}'}}"
    rules = company("adhesive", "parameter", re.findall(r"plausible_\w+", built_in), more)
    write("resolved.yaml", resolved_rule_file(Workspace(rules=rules).rule_set(), ["adhesive"]))
    for each in (rules, ["resolved.yaml"]):
        assert [loosening.name for loosening in check(bonded(), rules=each).looser] == ["plausibility.strength"]


@pytest.mark.parametrize("name", ["cv", "cvcheck_cv", "cvcheck_oven_retention"])
def test_a_released_or_internal_name_is_refused(name):
    assert refused(bonded(), rules=company("adhesive", "quantity", [name])).code == "rules.name-taken"


@pytest.mark.parametrize("name", ["hypot", "tanh", "pi", "sum_together", "min_together"])
def test_a_plugins_function_wins_but_not_in_built_in_formulas(name):
    class Plugin:
        @cvcheck.hookimpl
        def cvcheck_functions(self):
            return [Function(name, lambda a, b, c: a + b + c, 3)]

    rules = [
        rule_file(
            f"rules: [{{id: yard.a, title: T, source: S, applies_to: [adhesive], require: '{name}(1, 2, 4) == 7'}}]"
        )
    ]
    joint = checked(bonded(), rules=rules, plugins=[Plugin()])
    assert find(joint, "yard.a").status == "pass"
    assert [each for each in outcomes(joint) if each[0] != "yard.a"] == outcomes(checked(bonded()))


def test_a_broken_rule_is_reported_though_no_joint_is_of_its_class():
    rules = [rule_file("rules: [{id: yard.a, title: T, source: S, applies_to: [sn-curve], require: nothing > 1}]")]
    assert refused(bonded(), rules=rules).code == "formula.unknown-name"


@pytest.fixture
def nothing_released(monkeypatch):
    """Every built-in name gives way, so that inputs of all sorts are tried."""
    monkeypatch.setattr("cvcheck.rulesets.names.released_classes", lambda name, known: set())


@pytest.mark.usefixtures("nothing_released")
@pytest.mark.parametrize("typed", [{}, {"cv": 7, "force": 7}])
def test_a_field_and_a_built_in_input_of_one_name_keep_apart(typed):
    fields = [f"  - {{name: {name}, type: number, title: Ours, required: false}}" for name in ("cv", "force")]
    joint = checked(bonded(**typed), rules=[rule_file("\n".join(["applies_to: [adhesive]", "fields:", *fields]))])
    assert {name: joint.values[name] for name in ("cv", "force") if name in joint.values} == typed
    assert (joint.values["cvcheck_cv"], joint.parts()[0].values["cvcheck_force"]) == (0.06, 200)
    assert outcomes(joint) == outcomes(checked(bonded()))


@pytest.mark.usefixtures("nothing_released")
@pytest.mark.parametrize("material", JOINTS)
def test_summaries_exhibits_and_examples_see_the_built_in_values(material, cli):
    plain = check(JOINTS[material]())
    rules = company(material, "quantity", plain.joints[0].program.quantities)
    result = check(JOINTS[material](), rules=rules)
    (before,), (after,) = plain.joints, result.joints
    exhibits = result.registry.classes[material].exhibits
    assert (after.verdict, after.details) == (before.verdict, before.details)
    assert repr(list(exhibits(after))) == repr(list(exhibits(before)))
    assert cli("rules", "test", *rules).status == 0


def own_rule(name):
    return rule_file(f"applies_to: [adhesive]\nrules: [{{id: {name}, title: T, source: S, require: bond_area >= 7}}]")


@pytest.mark.usefixtures("no_typesetting")
def test_a_companys_rule_keeps_an_id_that_a_later_built_in_rule_has(cli):
    rules = own_rule("adhesive.item-stress")
    result = check(bonded(), rules=[rules])
    assert (find(result.joints[0], "adhesive.item-stress").limit, result.looser) == (7, [])
    assert "cvcheck.adhesive.item-stress" in [rule.id for rule in result.joints[0].program.rules]
    cli("package", write("j.yaml", bonded()), "--rules", rules, "-o", "p.zip")
    assert (cli("verify", "p.zip").status, "looser" in cli("verify", "p.zip").out.lower()) == (0, False)


def test_the_id_of_a_released_rule_stays_taken():
    assert check(bonded(), rules=[own_rule("adhesive.cv")]).problems[0].code == "rules.id-taken"
