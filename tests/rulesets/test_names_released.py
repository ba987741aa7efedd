"""A package of an earlier version is judged by the built-in rules of that version."""

import json
import zipfile

import pytest

from cvcheck.api import Workspace
from cvcheck.rulesets.load import looser_than_released
from cvcheck.rulesets.names import RELEASED
from tests.helpers import ROOT, write
from tests.rulesets.released_data import released_data

PACKAGE = ROOT / "tests/released/package-1.zip"
# The package was made shortly before the release, which summed this rule's cycles over the loads.
CHANGED_SINCE = "curve.cycles"


def test_the_data_agree_with_the_rule_files_in_the_package():
    with zipfile.ZipFile(PACKAGE) as archive:
        sources = released_data(archive.read(name) for name in archive.namelist() if name.startswith("rules/sources/"))
    data = json.loads(RELEASED["0.1.0"].read_bytes())
    assert {each["name"] for name in data for each in data[name] if each not in sources[name]} == {
        CHANGED_SINCE,
        "reversed_limit",
    }


def test_a_package_of_the_second_release_verifies_with_nothing_called_looser(cli):
    """Its joints draw warnings today that they did not then."""
    package = PACKAGE.with_name("package-0.2.0.zip")
    with zipfile.ZipFile(package) as archive:
        sources = released_data(archive.read(name) for name in archive.namelist() if name.startswith("rules/sources/"))
    data = json.loads(RELEASED["0.2.0"].read_bytes())
    assert [each for name in data for each in data[name] if each not in sources[name]] == []
    run = cli("verify", package)
    assert (run.status, "Looser" in run.out, "cvcheck 0.2.0 made it" in run.out) == (0, False, True)


def test_later_safeguards_take_one_line(cli):
    assert cli("verify", PACKAGE).out.count("predates later safeguards") == 1
    assert {each["name"] for each in cli("verify", PACKAGE, "--format", "json").json["looser"]} == {CHANGED_SINCE}


@pytest.mark.parametrize(
    ("old", "new", "announced"),
    [
        ("require: cv <= cv_max", "require: cv <= 2 * cv_max", "adhesive.cv"),
        ("id: adhesive.cv\n", "id: yard.cv\n", "adhesive.cv"),
        ("value: 0.4\n", "value: 0.3\n", "cohesive_failure_min"),
    ],
)
def test_a_real_loosening_is_still_announced(old, new, announced):
    with zipfile.ZipFile(PACKAGE) as archive:
        resolved = archive.read("rules/resolved-1.yaml").decode()
    workspace = Workspace(rules=[write("old.yaml", resolved.replace(old, new, 1))])
    looser = looser_than_released(workspace.rule_set(), workspace.registry)
    assert announced in {each.name for each in looser if "adhesive" in each.classes}
