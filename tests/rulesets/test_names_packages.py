"""Only a package's own rule set is excused the checks on what a person writes."""

import pytest

import cvcheck
from tests.helpers import bonded, refused, write

HEAD = "cvcheck_rules: 1\nname: yard\napplies_to: [adhesive]\n"
NAMES = ["resolved-1.yaml", "rules/resolved-1.yaml"]
BARE = HEAD + "parameters: {growth_max: {value: 1.5, unit: '%', title: Growth}}\n"


@pytest.mark.parametrize("name", NAMES)
def test_the_name_alone_does_not_excuse_a_bare_percentage(name):
    assert refused(bonded(), rules=[write(name, BARE)]).code == "rules.percentage-ambiguous"


@pytest.mark.parametrize("name", NAMES)
def test_the_name_alone_does_not_excuse_mixed_dimensions(name):
    rules = write(name, HEAD + "rules: [{id: a, title: A, source: S, require: bond_area > mean_strength}]\n")
    [warning] = cvcheck.check(write("j.yaml", bonded()), rules=[rules]).warnings
    assert (warning.location.file, warning.location.line) == (name, 4)
