import pytest

from tests.helpers import EXAMPLES, bonded, check, rule_file


def test_leaving_quantities_and_rules_out_changes_no_result(cli, monkeypatch):
    arguments = (
        "check",
        EXAMPLES / "worked-examples.yaml",
        EXAMPLES / "outfitting",
        "--date=2027-01-01",
        "--format=json",
    )
    pruned = cli(*arguments).json
    monkeypatch.setattr("cvcheck.formulas.evaluate.Formula.is_false_without", lambda *_: False)
    assert cli(*arguments).json == pruned


@pytest.mark.parametrize(
    ("when", "verdict"),
    [
        ("given(bond_width) and 1 / (safety_factor - 1.5) > 0", "pass"),
        ("1 / (safety_factor - 1.5) > 0 and given(bond_width)", "error"),
        ("given(safety_factor) and 1 / (safety_factor - 1.5) > 0 and given(bond_width)", "error"),
        ("given(bond_width) or 1 / (safety_factor - 1.5) > 0", "error"),
    ],
)
def test_a_condition_that_has_no_result_is_not_left_out(when, verdict):
    entry = f"name: extra, title: A, symbol: x, source: S, applies_to: [adhesive], formula: '1', when: '{when}'"
    rules = rule_file(f"quantities: [{{{entry}}}]")
    result = check(bonded(), rules=[rules])
    assert [joint.verdict for joint in result.joints] == [verdict], result.problems
