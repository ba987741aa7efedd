"""What GitHub needs of the formats."""

import json
import os
import re

import cvcheck
from tests.helpers import bonded, check, write


def test_an_alert_keeps_its_identity_when_its_line_changes():
    def identities(area):
        (run,) = json.loads(cvcheck.render(check(bonded(bond_area=area)), "sarif"))["runs"]
        return [each["partialFingerprints"]["primaryLocationLineHash"] for each in run["results"]]

    assert identities("50 mm2") == identities("60 mm2") != []


def test_markdown_fits_in_a_comment_and_says_what_is_cut():
    for number in range(40):
        write(f"{number}.yaml", bonded(id="x_" * 1500, bond_area="50 mm2"))
    text = cvcheck.render(cvcheck.check("."), "markdown")
    assert len(text) < 65_536
    joints = text.partition("### Joints")[2].partition("###")[0]
    assert joints.count("| fail |") + int(re.search(r"(\d+) more are not shown", joints)[1]) == 40
    assert "1000 more characters are not shown" in joints


def test_a_file_in_a_submodule_has_its_path_from_the_repository_being_checked(cli):
    os.makedirs("ship/.git")
    write("ship/deck/.git", "gitdir: ../.git/modules/deck\n")
    write("ship/deck/a.yaml", bonded(bond_area="50 mm2"))
    for folder, expected in ((".", "deck/a.yaml"), ("ship", "deck/a.yaml"), ("deck", "a.yaml")):
        os.chdir(folder)
        assert f"file={expected}," in cli("check", ".", "--format", "github").out
