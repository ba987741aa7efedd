"""One made-up rule at a time, on a joint and on the rows of a history."""

import pytest

import cvcheck
from tests.helpers import bonded, checked, find, rule_file, welded, write

ROWS = welded("history: [0 MPa, 40 MPa, 0 MPa, 30 MPa, 0 MPa, 20 MPa, 0 MPa, 10 MPa, 0 MPa], repeats: 1")
"""Four rows, with ranges of 40, 30, 20 and 10 MPa."""


def judged(joint, *rules):
    """The check of each rule, or None where it does not apply."""
    family = "a6n01-t5" if joint is ROWS else "adhesive"
    listed = "".join(f"\n  - {{id: yard.r{n}, title: T, source: S, {rule}}}" for n, rule in enumerate(rules))
    result = checked(joint, rules=[rule_file(f"applies_to: [{family}]\nrules:{listed}")])
    found = {check.rule: check for check in result.checks}
    return [found.get(f"yard.r{n}") for n in range(len(rules))]


def expect(joint, cases):
    found = [each and (each.status, each.value, each.relation, each.limit) for each in judged(joint, *cases)]
    assert dict(zip(cases, found, strict=True)) == cases


def test_a_joint():
    expect(
        bonded(),
        {
            "require: bond_area <= 400": ("pass", 400, "<=", 400),
            "require: bond_area < 400": ("fail", 400, "<", 400),
            "require: bond_area < 400, level: warning": ("warn", 400, "<", 400),
            "require: 390 <= bond_area <= 500": ("pass", 400, ">=", 390),
            "require: 100 <= bond_area <= 410": ("pass", 400, "<=", 410),
            "require: 399 <= bond_area <= 300": ("fail", 400, "<=", 300),
            "require: bond_area < inf": ("pass", 400, "<", float("inf")),
            "require: bond_area > 1 and cv < 1": ("pass", None, "", None),
            "require: bond_area > 1 and cv > 1": ("fail", None, "", None),
            "require: bond_area < 1, when: cv > 1": None,
            "require: force < bond_area, when: force < bond_area": ("pass", 200, "<", 400),
            "require: 1 / (bond_area - 400) < 1": ("error", None, "", None),
            "require: cv < bond_area ** 118 * 1e9": ("error", None, "", None),
            "require: bond_area ** 118 * 1e9 > cv": ("error", None, "", None),
        },
    )


def test_rows_are_judged_on_the_worst():
    expect(
        ROWS,
        {
            "require: stress_range <= 50": ("pass", 40, "<=", 50),
            "require: stress_range >= 5": ("pass", 10, ">=", 5),
            "require: stress_range >= 25": ("fail", 10, ">=", 25),
            "require: stress_range >= 0": ("pass", 10, ">=", 0),
            "require: stress_range >= -5": ("pass", 10, ">=", -5),
            "require: 9 <= stress_range <= 100": ("pass", 10, ">=", 9),
            "require: 1 <= stress_range <= 41": ("pass", 40, "<=", 41),
            "require: stress_range <= 2 * stress_range - 5": ("pass", 10, "<=", 15),
            "require: stress_range <= 1.1 * stress_range + 5": ("pass", 40, "<=", 49),
        },
    )


def test_one_failing_row_fails_the_load_though_it_is_not_the_most_severe():
    expect(
        ROWS,
        {
            "require: stress_range != 20": ("fail", 20, "!=", 20),
            "require: stress_range > 25 or stress_range < 15": ("fail", None, "", None),
        },
    )


def test_only_the_rows_that_meet_the_condition_are_judged():
    expect(
        ROWS,
        {
            "when: stress_range < 25, require: stress_range <= 15": ("fail", 20, "<=", 15),
            "when: stress_range < 25, require: stress_range >= 15": ("fail", 10, ">=", 15),
            "when: stress_range < 25, require: stress_range <= 25": ("pass", 20, "<=", 25),
            "when: stress_range < 35, require: 9 <= stress_range <= 41": ("pass", 10, ">=", 9),
            "when: stress_range < 25, require: 9 <= stress_range <= 41": ("pass", 10, ">=", 9),
            "when: stress_range < 25 and not corrosion, require: stress_range < 25": ("pass", 20, "<", 25),
            "when: stress_range > 99, require: stress_range <= 1": None,
        },
    )


def test_the_first_remedy_that_applies_is_filled_in():
    remedy = '[{when: force > 999, text: "No"}, {when: force < bond_area, text: "%s"}, {text: "Nor"}]'
    gaps = "{bond_area / 3:up} {bond_area / 6:down} {cv:%} {force} {load_type}"
    failed, passed = judged(bonded(), f"require: force < 1, remedy: {remedy % gaps}", "require: cv < 1, remedy: R")
    up, down, rest = failed.message.split(". ")[-1].split(" ", 2)
    assert 400 / 3 < float(up) <= 134
    assert 66 <= float(down) < 400 / 6
    assert rest == "6 % 200 static"
    assert (failed.load, failed.location.line, passed.remedy) == ("Weight", 11, "")


def python_checks(**runs):
    class Plugin:
        @cvcheck.hookimpl
        def cvcheck_checks(self):
            return [cvcheck.PythonCheck(f"yard.{name}", "T", ["adhesive"], "S", run) for name, run in runs.items()]

    found = checked(bonded(), plugins=[Plugin()]).checks
    return {check.rule.removeprefix("yard."): check for check in found if check.rule.startswith("yard.")}


def test_a_python_check_sees_the_joint_and_its_outcome_is_kept():
    found = python_checks(
        met=lambda joint: cvcheck.Outcome(True, joint.values["bond_area"], joint.loads[0]["force"], ">", "R"),
        unmet=lambda joint: cvcheck.Outcome(False, 1, 2, ">=", "R"),
        bare=lambda joint: cvcheck.Outcome(True),
    )
    assert {name: (c.status, c.value, c.relation, c.limit, c.remedy, c.location.line) for name, c in found.items()} == {
        "met": ("pass", 400, ">", 200, "", 3),
        "unmet": ("fail", 1, ">=", 2, "R", 3),
        "bare": ("pass", None, "<=", None, "", 3),
    }
    assert type(found["unmet"].value) is type(found["unmet"].limit) is float


def test_a_broken_python_check_is_an_error():
    found = python_checks(
        raises=lambda joint: 1 / 0,
        plain=lambda joint: True,
        truthy=lambda joint: cvcheck.Outcome("no"),
        value=lambda joint: cvcheck.Outcome(True, float("nan"), 1),
        limit=lambda joint: cvcheck.Outcome(True, 1, float("nan")),
        relation=lambda joint: cvcheck.Outcome(True, 1, 2, "~"),
    )
    assert [(check.status, check.location.line) for check in found.values()] == [("error", 3)] * 6
    assert all(f"yard.{name}" in check.message for name, check in found.items())


@pytest.mark.parametrize("require", ["most[system_adhesive] / 9 <= gap <= most[system_adhesive]", "widest >= gap"])
def test_a_failure_points_at_the_joints_own_value(require):
    rules = rule_file(f"""applies_to: [adhesive]
parameters: {{most: {{title: Most, unit: mm, table: {{EP: 1 mm}}}}}}
fields: [{{name: gap, type: length, title: Gap}}, {{name: widest, type: length, title: W, per: bonding_system}}]
rules: [{{id: yard.gap, title: Gap, source: S, require: "{require}"}}]""")
    system = write("system.yaml", "cvcheck_system: 1\nname: Epoxy\nadhesive: EP\nwidest: 1 mm\n")
    found = find(checked(bonded(bonding_system=system, gap="2 mm"), rules=[rules]), "yard.gap")
    assert (found.status, found.location.file, found.location.line) == ("fail", "joint.yaml", 13)
