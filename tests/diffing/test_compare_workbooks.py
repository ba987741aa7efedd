"""The difference between two workbooks."""

import subprocess

from cvcheck import check
from cvcheck.diffing.compare import compare
from cvcheck.diffing.render import render_difference
from tests.workbooks import EPOXY, JOINTS, MAIN, changed, workbook


def test_a_moved_row_is_no_change(cli):
    moved = workbook("new.xlsx", Joints=[JOINTS[0], JOINTS[2], JOINTS[1]], Epoxy=[EPOXY[0], *reversed(EPOXY[1:])])
    run = cli("diff", workbook("old.xlsx"), moved, "--format", "json").json
    assert (run["joints"], run["unchanged"]) == ([], 2)


def test_a_changed_input_has_its_cell_against_a_revision(cli):
    workbook()
    identity = ["-c", "user.name=Designer", "-c", "user.email=designer@example.invalid"]
    for command in (["init"], ["add", "."], [*identity, "commit", "-m", "First"]):
        subprocess.run(["git", *command], check=True, capture_output=True)
    workbook(Joints=changed(JOINTS, 3, 3, 50))
    run = cli("diff", "HEAD", ".", "--format", "json")
    (joint,) = run.json["joints"]
    assert [(each["old"], each["new"], each["sheet"], each["cell"]) for each in joint["inputs"]] == [
        (500, 50, "Joints", "C3")
    ]
    assert run.status == 1
    assert "bond_area (Joints!C3): 500" in cli("diff", "HEAD", "design.xlsx").out


def test_cells_that_no_rule_reads_are_shown_too(cli):
    def titled(name, title):
        joints = [[*JOINTS[0], "title"], [*JOINTS[1], title]]
        return workbook(name, cvcheck=[*MAIN, ["project.revision", title]], Joints=joints)

    out = cli("diff", titled("old.xlsx", "A"), titled("new.xlsx", "B")).out
    assert "title (Joints!J2): A → B" in out
    assert "project.revision: A → B" in out


def test_a_comparison_can_be_in_japanese():
    result = check(workbook())
    assert render_difference(compare(result, result), "text").isascii()
    assert "継手" in render_difference(compare(result, result), "text", "ja")
