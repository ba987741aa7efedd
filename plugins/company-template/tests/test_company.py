"""Run against the installed plugin."""

import pytest

import cvcheck
from cvcheck.cli import main

JOINT = """\
cvcheck: 1
joints:
  - id: BR-01
    material_class: adhesive
    bond_area: {area} mm2
    strength: {{mean: 20 MPa, cv: {cv}, cohesive_failure: 85 %}}
    ageing: {{retention: 0.7, cv_growth: 1.2}}
    temperature: {{retention: 0.7}}
    reliability_index: 1.5
    safety_factor: 1.5
    loads: [{{name: Weight, type: static, force: 100 N}}]
    {more}
"""


def check(folder, *, area=400, cv=0.06, more="", rules=("example-yard",)):
    (folder / "j.yaml").write_text(JOINT.format(area=area, cv=cv, more=more))
    return cvcheck.check(folder / "j.yaml", rules=rules)


@pytest.mark.parametrize(
    ("changes", "failed"),
    [
        ({}, []),
        ({"cv": 0.09}, ["adhesive.cv"]),
        ({"area": 150}, ["yard.min-bond-area"]),
        ({"more": "overlap: 25 mm"}, []),
        ({"more": "overlap: 2 cm"}, ["yard.stocked-width"]),
        ({"more": "exposure: indoors"}, []),
        ({"more": "exposure: Outdoors"}, ["yard.safety-factor"]),
        ({"cv": 0.09, "area": 150, "rules": ()}, []),
    ],
)
def test_rules(tmp_path, changes, failed):
    result = check(tmp_path, **changes)
    assert result.verdict == ("fail" if failed else "pass")
    assert [each.rule for _, each in result.findings("fail")] == failed


@pytest.mark.parametrize(
    ("adhesive", "verdict"),
    [("adhesive: Made-up epoxy EP-1", "pass"), ("adhesive: Made-up epoxy EP-2", "fail"), ("", "error")],
)
def test_approved_list(tmp_path, adhesive, verdict):
    (tmp_path / "system.yaml").write_text(f"cvcheck_system: 1\nname: Made up\n{adhesive}\n")
    assert check(tmp_path, more="bonding_system: system.yaml").verdict == verdict


def test_a_joint_with_no_bonding_system_is_pointed_out(tmp_path):
    assert "yard.system-named" in [each.rule for _, each in check(tmp_path).findings("warn")]


def test_the_locked_rule_cannot_be_waived(tmp_path):
    waiver = "waivers: [{rule: yard.min-bond-area, reason: Made up, approved_by: Design office, expires: 2999-01-01}]"
    assert check(tmp_path, area=150, more=waiver).verdict != "pass"


def test_title_block(tmp_path):
    cvcheck.write_report(check(tmp_path), tmp_path / "r.html")
    page = (tmp_path / "r.html").read_text("utf-8")
    assert "Example Yard" in page
    assert "data:image/svg+xml" in page


def test_examples():
    assert main(["rules", "test", "example-yard"]) == 0
