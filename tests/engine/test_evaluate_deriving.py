"""Made-up derived quantities, of a joint, of its loads and of the rows of a history."""

import math

import numpy as np

from cvcheck.engine.evaluate import flatten, solve
from tests.engine.test_evaluate_judging import ROWS
from tests.helpers import bonded, checked, rule_file, with_status

TWO_LOADS = bonded(loads="[{name: A, type: static, force: 200 N}, {name: B, type: static, force: 100 N}]")


def derived(joint, **quantities):
    family = "a6n01-t5" if joint is ROWS else "adhesive"
    listed = "".join(f"\n  - {{name: {name}, title: T, source: S, {rest}}}" for name, rest in quantities.items())
    return checked(joint, rules=[rule_file(f"applies_to: [{family}]\nquantities:{listed}")])


def test_a_quantity_exists_where_its_condition_holds():
    result = derived(
        TWO_LOADS, big="formula: bond_area + force, when: force > bond_area / 3", total="formula: sum(force)"
    )
    assert [load.values.get("big") for load in result.parts()] == [600, None]
    assert (result.values["total"], result.verdict) == (300, "pass")


def test_only_an_unbounded_quantity_may_be_infinite_and_none_may_be_nan():
    result = derived(
        bonded(),
        meant="formula: inf * cv, unbounded: true",
        overflow="formula: bond_area ** 118 * 1e9",
        lost="formula: meant - meant, unbounded: true",
    )
    assert result.values["meant"] == math.inf
    assert with_status(result, "error") == ["quantity.lost", "quantity.overflow"]


def test_a_failure_names_its_load_and_is_not_repeated_by_what_needed_it():
    result = derived(TWO_LOADS, broken="formula: 1 / (force - 100)", later="formula: 2 * broken")
    errors = [(each.rule, each.load, each.location.line) for each in result.checks if each.status == "error"]
    assert (errors, result.verdict) == ([("quantity.broken", "B", 11)], "error")


def test_rows():
    result = derived(
        ROWS,
        small="formula: 2 * stress_range, when: stress_range < 25",
        none="formula: stress_range, when: stress_range > 99",
        meant="formula: inf * stress_range, unbounded: true",
        overflow="formula: inf if stress_range < 15 else 1",
        lost="formula: meant - meant, unbounded: true",
    )
    (load,) = result.parts()
    np.testing.assert_equal(load.values["small"], [np.nan, np.nan, 40, 20])
    assert "none" not in load.values
    assert with_status(result, "error") == ["quantity.lost", "quantity.overflow"]


def test_a_flag_on_some_rows_stays_a_flag():
    result = derived(ROWS, low="formula: stress_range < 15, when: stress_range < 25")
    assert [repr(each) for each in result.parts()[0].values["low"][2:]] == ["False", "True"]


def test_solving_from_values_of_the_joint_and_of_a_load():
    program = checked(bonded()).program
    found = flatten(solve(program, {"force": 200.0, "bond_area": 400.0}))
    assert (found["bond_area"], found["applied_stress"], "d" in found) == (400, 0.5, False)
