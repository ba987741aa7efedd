"""A check newly fails if it fails now and did not before, whatever else it was and whichever load it is for."""

from itertools import product

import pytest

from tests.helpers import bonded, rule_file, write

WAIVER = "[{rule: adhesive.strength, reason: Trial, approved_by: Office, expires: 2999-01-01}]"
LIGHT, HEAVY = 200, 1000
"""Forces in N. The joint carries 883 N."""


def design(*forces, **changes):
    loads = [f"{{name: L{number}, type: static, force: {each} N, with: []}}" for number, each in enumerate(forces)]
    return bonded(loads=f"[{', '.join(loads)}]", **changes)


def diff(cli, old, new):
    return cli("diff", write("old/j.yaml", old), write("new/j.yaml", new)).status


@pytest.mark.parametrize(
    ("old", "status"),
    [
        (design(LIGHT, LIGHT), 1),
        (design(LIGHT), 1),
        (design(LIGHT, HEAVY, waivers=WAIVER), 1),
        (design(LIGHT, LIGHT, id="Another"), 1),
        (design(LIGHT, HEAVY), 0),
    ],
    ids=["passed", "no such load", "was waived", "no such joint", "failed"],
)
def test_a_failure_is_new_unless_it_was_one(cli, old, status):
    assert diff(cli, old, design(LIGHT, HEAVY)) == status


def test_a_warning_that_becomes_a_failure_is_new(cli):
    rule_file("overrides: {adhesive.retention-preferred: {level: error}}", "new/yard.yaml")
    write("new/cvcheck-project.yaml", "cvcheck_project: 1\nrules: [yard.yaml]\n")
    text = bonded(ageing="{retention: 0.6, cv_growth: 1.2}")
    assert diff(cli, text, text) == 1


@pytest.mark.parametrize(("before", "after"), list(product(range(3), repeat=2)))
def test_a_failure_of_one_load_does_not_excuse_another(cli, before, after):
    old, new = (design(*(HEAVY if load == failing else LIGHT for load in range(3))) for failing in (before, after))
    assert diff(cli, old, new) == (before != after)
