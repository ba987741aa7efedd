import pytest

from tests.helpers import bonded, check, rule_file, write

STANDARD = """cvcheck_rules: 1
name: yard-standard
applies_to: [adhesive]
parameters: {gap_max: {value: 2 mm, unit: mm, title: Gap}}
fields: [{name: gap, type: length, title: Gap}]
"""


@pytest.fixture(autouse=True)
def project(folder):
    write("cvcheck-project.yaml", "cvcheck_project: 1\nrequires_rules: [yard-standard]\nrules: [own.yaml]\n")
    rule_file("overrides: {}", "own.yaml")


@pytest.mark.parametrize("own", ["", "parameters: {gap_max: 1 mm}", "overrides: {yard.gap: {level: warning}}"])
def test_the_absence_of_a_standard_is_one_error(own):
    rule_file(own, "own.yaml")
    (problem,) = check(bonded(gap="1 mm")).problems
    assert (problem.code, problem.location.line, "yard-standard" in problem.message) == ("rules.required", 2, True)


def test_with_the_standard_the_joint_passes():
    assert check(bonded(gap="1 mm"), rules=[write("standard.yaml", STANDARD)]).verdict == "pass"


def test_a_standard_that_cannot_be_read_says_why():
    problems = check(bonded(), rules=[write("standard.yaml", STANDARD + "[")]).problems
    assert [each.code for each in problems] == ["rules.required", "yaml.syntax"]
