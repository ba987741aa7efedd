"""Which rules are in force."""

import os
import shutil

import pytest

import cvcheck
from cvcheck.base import resources
from tests.helpers import bonded, check, refused, rule, rule_file, text_of_page, write


@pytest.mark.usefixtures("no_typesetting")
def test_a_formula_changed_in_the_built_in_file_changes_verdict_and_report_together(folder, monkeypatch):
    shutil.copytree(resources.RULES, folder / "rules")
    monkeypatch.setattr(resources, "RULES", folder / "rules")
    text = (folder / "rules/adhesive.yaml").read_text("utf-8")
    write(
        "rules/adhesive.yaml", text.replace("basis_strength / safety_factor", "basis_strength / (safety_factor + 97)")
    )
    cvcheck.write_report(result := check(bonded()), "r.html")
    assert result.verdict == "fail"
    assert "1.5 + 97" in text_of_page("r.html")


def test_the_project_configuration_is_found_from_the_specification(cli, folder, monkeypatch):
    rule_file("parameters: {cv_max: 0.05}", "ship/standards/yard.yaml")
    write("ship/cvcheck-project.yaml", "cvcheck_project: 1\nrules: [standards/yard.yaml]\n")
    write("ship/deck/j.yaml", bonded())
    write("other/j.yaml", bonded())
    assert [each.verdict for each in cvcheck.check(["ship", "other"]).joints] == ["fail", "pass"]
    monkeypatch.chdir(folder / "ship/deck")
    assert cli("check", "j.yaml").status == 1
    assert (
        "cv_max = 0.05  (yard, overridden at ../standards/yard.yaml:4:14)" in cli("rules", "explain", "adhesive.cv").out
    )


def test_a_link_does_not_take_a_file_out_of_its_project():
    rule_file("parameters: {cv_max: 0.05}", "ship/yard.yaml")
    write("ship/cvcheck-project.yaml", "cvcheck_project: 1\nrules: [yard.yaml]\n")
    write("ship/deck/j.yaml", bonded())
    os.symlink("ship/deck", "a")
    assert [cvcheck.check(path).verdict for path in ("a", "a/j.yaml", ".")] == ["fail"] * 3
    os.symlink(os.path.abspath(write("loose.yaml", bonded())), "ship/in.yaml")
    assert cvcheck.check("ship/in.yaml").verdict == "error"


def test_a_project_cannot_loosen_the_rules_that_were_asked_for():
    rule("bond_area >= 500")
    write("cvcheck-project.yaml", "cvcheck_project: 1\nrules: [local.yaml]\n")
    head = "cvcheck_rules: 1\nname: local\nextends: [yard.yaml]\n"
    write("local.yaml", head)
    assert check(bonded(), rules=["yard.yaml"]).verdict == "fail"
    write("local.yaml", head + "overrides: {yard.a: {enabled: false, reason: No}}")
    assert "loosens yard.yaml" in refused(bonded(), rules=["yard.yaml"]).message
    os.remove("cvcheck-project.yaml")
    assert "loosens yard.yaml" in refused(bonded(), rules=["local.yaml", "yard.yaml"]).message
