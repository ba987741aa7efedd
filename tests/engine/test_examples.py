"""The examples that rules carry."""

import pytest

from tests.helpers import rule, rule_file


def test_every_built_in_rule_has_an_example_on_each_side(cli):
    run = cli("rules", "test", "--format=json")
    assert run.status == 0
    for each in cli("rules", "list", "--format=json").json["rules"]:
        found = {trial["found"] for trial in run.json["examples"] if trial["rule"] == each["id"]}
        broken = "fail" if each["level"] == "error" else "warn"
        # A safeguard may apply only where its limit is broken, so that a sound joint gains no check.
        met = ["pass", "not_applicable"] if each["source"] == "cvcheck safeguard" else ["pass"]
        assert found - {"not_applicable"} <= {broken, "pass"}, each["id"]
        assert any({broken, status} <= found for status in met), each["id"]


@pytest.mark.parametrize(
    ("require", "expect", "status"),
    [("cv < 0.5", "fail", 0), ("cv < 0.5", "pass", 1), ("1 / (cv - 1) < 0", "fail", 2), ("bond_area > 1", "fail", 2)],
)
def test_rules_test_and_an_error_satisfies_nothing(cli, require, expect, status):
    assert cli("rules", "test", rule(require, examples=f"[{{given: {{cv: 1}}, expect: {expect}}}]")).status == status


def test_a_tighter_limit_does_not_break_the_built_in_examples(cli):
    assert cli("rules", "test", rule_file("parameters: {cv_max: 0.05}")).status == 0
