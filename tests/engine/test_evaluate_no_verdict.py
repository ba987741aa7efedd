"""Rules that cannot give a verdict."""

from tests.helpers import bonded, check, checked, rule_file, with_status, write


def test_a_quantity_with_no_result_is_an_error_even_if_no_rule_uses_it():
    body = "quantities: [{name: a, formula: 1 / (cv - cv), applies_to: [adhesive]}]"
    assert with_status(checked(bonded(), rules=[rule_file(body)]), "error") == ["quantity.a"]


def test_nothing_passes_under_no_rules():
    assert check(bonded(), rules=[write("r.yaml", "cvcheck_rules: 1\nname: none\nextends: []\n")]).exit_status == 2
    names = ["cohesive-failure", "cv", "dispersion", "retention", "cv-growth", "safety-factor", "strength"]
    off = "overrides: {" + ", ".join(f"adhesive.{name}: {{level: warning}}" for name in names) + "}"
    assert check(bonded(), rules=[rule_file(off)]).exit_status == 2
