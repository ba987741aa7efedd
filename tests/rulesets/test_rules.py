"""Rule files, the formula language, and waivers."""

import math
import os
import shutil
from datetime import date

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import cvcheck
from cvcheck.base import resources
from cvcheck.base.problems import UnreadableError
from cvcheck.formulas.arrays import evaluate_rows
from cvcheck.formulas.compiled import Formula
from cvcheck.formulas.functions import STANDARD
from cvcheck.formulas.namespace import Meaning, Namespace
from cvcheck.formulas.runtime import FAILURES, ROWS
from cvcheck.formulas.syntax import parse
from tests.helpers import bonded, check, checked, find, refused, rule, rule_file, strength, with_status, write


def test_every_built_in_rule_has_an_example_on_each_side(cli):
    run = cli("rules", "test", "--format=json")
    assert run.status == 0
    for each in cli("rules", "list", "--format=json").json["rules"]:
        found = {trial["found"] for trial in run.json["examples"] if trial["rule"] == each["id"]}
        met = "not_applicable" if each["id"].startswith("plausibility.") else "pass"
        assert found == {met, "fail" if each["level"] == "error" else "warn"}


def test_a_formula_changed_in_the_built_in_file_changes_verdict_and_report_together(folder, monkeypatch):
    shutil.copytree(resources.RULES, folder / "rules")
    monkeypatch.setattr(resources, "RULES", folder / "rules")
    text = (folder / "rules/adhesive.yaml").read_text("utf-8")
    write(
        "rules/adhesive.yaml", text.replace("basis_strength / safety_factor", "basis_strength / (safety_factor + 97)")
    )
    cvcheck.write_report(result := check(bonded()), "r.html")
    assert result.verdict == "fail"
    assert "1.5 + 97" in (folder / "r.html").read_text("utf-8")


@pytest.mark.parametrize(
    ("require", "status", "value", "limit"),
    [
        ("bond_area >= 500", "fail", 400, 500),
        ("500 <= bond_area", "fail", 400, 500),
        ("bond_area > 400", "fail", 400, 400),
        ("100 <= bond_area <= 450", "pass", 400, 450),
        ("sum(force) <= 2 * max(force)", "pass", 200, 400),
        ("load_type in ['static', 'thermal_cycle'] and not force > 300", "pass", None, None),
        ("1 / (bond_area - 400) <= 5", "error", None, None),
        ("sqrt(-cv) <= 5", "error", None, None),
        ("(-cv) ** 0.5 <= 5", "error", None, None),
        ("not (inf - inf > 1)", "error", None, None),
        ("min(1, inf * 0) <= 5", "error", None, None),
        ("cv <= 1e300 * 1e300", "error", None, None),
        ("cv <= 9 ** 9 ** 9", "error", None, None),
        ("aged_mean > 0", "error", None, None),
    ],
)
def test_requirements(require, status, value, limit):
    result = checked(bonded(), rules=[rule(f'"{require}"')])
    found = find(result, "yard.a")
    assert (found.status, found.value, found.limit, result.verdict) == (status, value, limit, status)


@pytest.mark.parametrize(
    ("require", "said"),
    [
        ("bond_aera >= 1", "Did you mean 'bond_area'"),
        ("bond_area - 500", "not a condition"),
        ("bond_area and cv", "needs a condition"),
        ("load_type == 'statik'", "Did you mean 'static'"),
        ("cv ^ 2 < 1", "**"),
        ("cv < 1e999", "too large"),
        ("sqr(cv) < 1", "Did you mean 'sqrt'"),
        ("force < sum(force)", "quantity of its own"),
        ("cv < 1 # or more", "'#'"),
        ("bond_area.__class__ != 0", "cannot contain"),
        ("__import__('os') == 1", "Unknown function"),
        ("(lambda: 1)() == 1", "cannot contain"),
        ("[x for x in 'a'] == 1", "cannot contain"),
        ("cv <" + " -" * 100 + "1", "nested deeper"),
        ("cv < " + "(" * 500 + "1" + ")" * 500, "not a formula"),
        ("cv < 1" + " + 1" * 600, "longer than"),
    ],
)
def test_bad_requirements_are_refused_when_they_load(require, said):
    problem = refused(bonded(), rules=[rule(f'"{require}"')])
    assert problem.location[:2] == ("yard.yaml", 9)
    assert said in problem.message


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


def test_a_quantity_with_no_result_is_an_error_even_if_no_rule_uses_it():
    body = "quantities: [{name: a, formula: 1 / (cv - cv), applies_to: [adhesive]}]"
    assert with_status(checked(bonded(), rules=[rule_file(body)]), "error") == ["quantity.a"]


def test_nothing_passes_under_no_rules():
    assert check(bonded(), rules=[write("r.yaml", "cvcheck_rules: 1\nname: none\nextends: []\n")]).exit_status == 2
    names = ["cohesive-failure", "cv", "dispersion", "retention", "cv-growth", "safety-factor", "strength"]
    off = "overrides: {" + ", ".join(f"adhesive.{name}: {{level: warning}}" for name in names) + "}"
    assert check(bonded(), rules=[rule_file(off)]).exit_status == 2


def test_company_fields_are_checked_by_the_schema():
    body = """
applies_to: [adhesive]
fields: [{name: overlap, title: Overlap, type: length}, {name: site, title: Site, type: text, choices: [dry, wet]}]
quantities: [{name: width, formula: bond_area / overlap, unit: mm}]
rules: [{id: yard.width, title: Width, source: S, when: site == 'wet', require: width >= 25}]"""
    rules = [rule_file(body)]
    assert find(checked(bonded(overlap="2 cm", site="Wet"), rules=rules), "yard.width").value == 20
    assert checked(bonded(overlap="2 cm", site="dry"), rules=rules).verdict == "pass"
    assert "'overlap' is missing" in refused(bonded(site="dry"), rules=rules).message
    assert "Did you mean 'wet'" in refused(bonded(overlap="2 cm", site="wett"), rules=rules).message


@pytest.mark.parametrize(
    ("body", "looser"),
    [
        ("parameters: {cv_max: 0.08, safety_factor_min: 1.5, internal_fracture: {table: {static: 0.4}}}", None),
        ("overrides: {adhesive.retention-preferred: {level: error}}", None),
        ("parameters: {slope_at_zero: 7}", None),  # no joint here uses it
        ("parameters: {cv_max: 0.2}", "cv_max is 0.2 in place of 0.1"),
        ("parameters: {internal_fracture: {table: {static: 0.6}}}", "internal_fracture[static] is 0.6"),
        ("overrides: {adhesive.cv: {enabled: false, reason: Trial}}", "adhesive.cv is switched off"),
        ("overrides: {adhesive.cv: {level: warning}}", "adhesive.cv only warns"),
        ("overrides: {adhesive.cv: {when: bond_area < 1}}", "under another condition"),
        ("overrides: {adhesive.cv: {require: cv < 9}}", "requirement of adhesive.cv"),
        ("overrides: {applied_stress: {formula: 0.1}}", "formula of applied_stress"),
    ],
)
def test_looser_rules_are_announced(cli, folder, body, looser):
    run = cli("report", write("j.yaml", bonded()), "--rules", rule_file(body), "-o", "r.html")
    cover = (folder / "r.html").read_text("utf-8").split('<section class="cover">')[1].split("</section>")[0]
    for text in (run.out, cover):
        assert (looser in text) if looser else ("looser" not in text)


def test_the_project_configuration_is_found_from_the_specification(cli, folder, monkeypatch):
    rule_file("parameters: {cv_max: 0.05}", "ship/standards/yard.yaml")
    write("ship/cvcheck-project.yaml", "cvcheck_project: 1\nrules: [standards/yard.yaml]\n")
    write("ship/deck/j.yaml", bonded())
    write("other/j.yaml", bonded())
    assert [each.verdict for each in cvcheck.check(["ship", "other"]).joints] == ["fail", "pass"]
    monkeypatch.chdir(folder / "ship/deck")
    assert cli("check", "j.yaml").status == 1
    assert (
        "cv_max = 0.05  (yard, overridden at ../standards/yard.yaml:4:14)" in cli("rules", "explain", "adhesive.cv").out
    )


@pytest.mark.parametrize(
    ("require", "expect", "status"),
    [("cv < 0.5", "fail", 0), ("cv < 0.5", "pass", 1), ("1 / (cv - 1) < 0", "fail", 2), ("bond_area > 1", "fail", 2)],
)
def test_rules_test_and_an_error_satisfies_nothing(cli, require, expect, status):
    assert cli("rules", "test", rule(require, examples=f"[{{given: {{cv: 1}}, expect: {expect}}}]")).status == status


def test_a_tighter_limit_does_not_break_the_built_in_examples(cli):
    assert cli("rules", "test", rule_file("parameters: {cv_max: 0.05}")).status == 0


def waived(name="adhesive.cv", cv=0.105, more=""):
    return bonded(
        strength=strength(cv),
        waivers=f"[{{rule: {name}, reason: Trial, approved_by: Office, expires: 2027-03-31{more}}}]",
    )


def test_a_waiver_holds_through_its_day(cli):
    write("j.yaml", waived())
    assert "PASS with 1 waiver" in cli("check", "j.yaml", "--date=2027-03-31").out
    expired = cli("check", "j.yaml", "--date=2027-04-01")
    assert expired.status == 1
    assert "expired on 2027-03-31" in expired.out
    assert cli("check", "j.yaml", "--date=2027-01-01", "--no-waivers").status == 1


def test_waivers_cover_only_what_they_name():
    day = date(2027, 1, 1)
    assert with_status(checked(waived(cv=0.06), date=day), "warn") == ["waiver.unused"]
    assert with_status(checked(waived(cv=0.12), date=day), "fail") == ["adhesive.dispersion"]
    assert checked(waived("yard.a", 0.06), date=day, rules=[rule("1 / (cv - cv) < 1")]).verdict == "error"
    assert "Did you mean 'adhesive.cv'" in refused(waived("adhesive.vc")).message
    assert "no load 'Wind'" in refused(waived(more=", load: Wind")).message


NAMES = Namespace({"a": Meaning("number", "load"), "b": Meaning("number")}, {each.name: each for each in STANDARD})
ARITHMETIC = ["({} + {})", "({} - {})", "({} * {})", "({} / {})", "({} ** {})"]
FORMS = [
    *ARITHMETIC,
    "min({}, {})",
    "max(-{}, sqrt({}))",
    "abs({}) * log10({})",
]
FORMS += ["({} if a > b else {})", "({} if a == 0 or 1 / a <= b else {})", "({} if not 0 < a < 2 and b != 1 else {})"]
FORMULAS = st.recursive(
    st.sampled_from("ab012"), lambda inner: st.builds(str.format, st.sampled_from(FORMS), inner, inner), max_leaves=6
)


@given(FORMULAS, st.lists(st.sampled_from([-2.0, 0.0, 0.5, 1.0, 3.0]), min_size=2, max_size=4))
def test_rows_evaluate_as_they_would_alone(text, numbers):
    formula, joint = Formula(parse(text), NAMES), {"b": numbers[0]}

    def attempt(evaluate):
        try:
            return list(evaluate())
        except FAILURES:
            return [math.nan]

    alone = attempt(lambda: (formula.run(joint, {"a": number}) for number in numbers))
    together = attempt(lambda: evaluate_rows(formula, joint, {"a": np.array(numbers), ROWS: len(numbers)}))
    assert together == pytest.approx(alone, nan_ok=True)


TOKENS = [
    *"ab()[],.+-*/<>'\\",
    "**",
    "==",
    "1",
    "1e999",
    " if ",
    " else ",
    " and ",
    "not ",
    " in ",
    "min",
    "sum",
    "given",
    "inf",
    "'x'",
    "\0",
]


@given(st.lists(st.sampled_from(TOKENS), max_size=9).map("".join) | st.text(max_size=20))
def test_any_formula_gives_a_value_or_a_stated_error(text):
    try:
        NAMES.check(tree := parse(text))
    except UnreadableError as error:
        outcome = error.at(None).remedy
    else:
        try:
            outcome = Formula(tree, NAMES).run({"b": 2.0, "@parts": {"load": [{"a": 1.0}]}}, {"a": 1.0})
        except (ArithmeticError, ValueError) as error:
            outcome = str(error)
    assert isinstance(outcome, float | bool | str)


def test_a_link_does_not_take_a_file_out_of_its_project():
    rule_file("parameters: {cv_max: 0.05}", "ship/yard.yaml")
    write("ship/cvcheck-project.yaml", "cvcheck_project: 1\nrules: [yard.yaml]\n")
    write("ship/deck/j.yaml", bonded())
    os.symlink("ship/deck", "a")
    assert [cvcheck.check(path).verdict for path in ("a", "a/j.yaml", ".")] == ["fail"] * 3
    os.symlink(os.path.abspath(write("loose.yaml", bonded())), "ship/in.yaml")
    assert cvcheck.check("ship/in.yaml").verdict == "error"


def test_a_project_cannot_loosen_the_rules_that_were_asked_for():
    rule("bond_area >= 500")
    write("cvcheck-project.yaml", "cvcheck_project: 1\nrules: [local.yaml]\n")
    head = "cvcheck_rules: 1\nname: local\nextends: [yard.yaml]\n"
    write("local.yaml", head)
    assert check(bonded(), rules=["yard.yaml"]).verdict == "fail"
    write("local.yaml", head + "overrides: {yard.a: {enabled: false, reason: No}}")
    assert "loosens yard.yaml" in refused(bonded(), rules=["yard.yaml"]).message
    os.remove("cvcheck-project.yaml")
    assert "loosens yard.yaml" in refused(bonded(), rules=["local.yaml", "yard.yaml"]).message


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


@pytest.mark.parametrize(("kind", "typed"), [("length", "-5 mm"), ("ratio", "85")])
def test_company_fields_have_the_usual_ranges(kind, typed):
    rules = [rule_file(f"fields: [{{name: gap, title: Gap, type: {kind}, applies_to: [adhesive]}}]")]
    assert "must be at" in refused(bonded(gap=typed), rules=rules).message


def test_a_set_that_stands_alone_is_compared_in_full():
    text = (resources.RULES / "adhesive.yaml").read_text("utf-8")
    safeguards = (resources.RULES / "plausibility-adhesive.yaml").read_text("utf-8")
    rules = [write("copy.yaml", text), write("more.yaml", safeguards.replace("extends: [adhesive]", "extends: []"))]
    assert check(bonded(), rules=rules).looser == []
    assert "plausibility.strength" in [each.name for each in check(bonded(), rules=["copy.yaml"]).looser]
    write("copy.yaml", text.replace("  - name: d\n", "  - name: d\n    per: series\n"))
    assert [each.name for each in check(bonded(), rules=rules).looser] == ["d"]


def test_nested_conditions_cost_no_more_than_their_size():
    formula = "cv"
    for _ in range(19):
        formula = f"(1 if 0 < {formula} < 2 else 0)"
    assert find(checked(bonded(), rules=[rule(f"{formula} <= (inf if cv > 0 else 0)")]), "yard.a").status == "pass"


def test_a_waived_plausibility_rule_alone_gives_no_verdict():
    binding = ["cohesive-failure", "cv", "dispersion", "retention", "cv-growth", "safety-factor", "strength"]
    off = ", ".join(f"adhesive.{name}: {{enabled: false, reason: R}}" for name in binding)
    failing = checked(bonded(strength=strength(mean="20 GPa")))
    waivers = ", ".join(
        f"{{rule: {name}, reason: R, approved_by: Office, expires: 2999-01-01}}"
        for name in with_status(failing, "fail")
    )
    result = checked(
        bonded(strength=strength(mean="20 GPa"), waivers=f"[{waivers}]"), rules=[rule_file(f"overrides: {{{off}}}")]
    )
    assert with_status(result, "error") == ["cvcheck.no-rules"]
