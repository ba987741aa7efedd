"""A waived check shows how far over it is, and how far its waiver goes."""

import json
from pathlib import Path

import pytest

import cvcheck
from cvcheck.submission.checklist import checklist_page, write_checklist
from tests.helpers import bonded, check, rule


def test_the_waived_value_and_the_ceiling_are_shown():
    waiver = "[{rule: yard.a, reason: Made up, approved_by: Surveyor, expires: 2099-01-01, up_to: 130 %}]"
    result = check(bonded(waivers=waiver), rules=[rule("bond_area <= 320")])  # 400 / 320 = 1.25
    assert "Waived at a utilisation of 125.0 %, up to 130 %" in cvcheck.render(result, "text")
    assert "| 125.0 % | 130 % |" in cvcheck.render(result, "markdown")
    (waived,) = [each for each in json.loads(cvcheck.render(result, "json"))["joints"][0]["checks"] if "waiver" in each]
    assert (waived["utilisation"], waived["waiver"]["up_to"]) == pytest.approx((1.25, 1.3))


def test_a_waived_joint_is_not_listed_as_passing():
    waiver = "[{rule: yard.a, reason: Made up, approved_by: Surveyor, expires: 2099-01-01, up_to: 130 %}]"
    result = check(bonded(waivers=waiver), rules=[rule("bond_area <= 320")])
    assert ".yaml | waived |" in cvcheck.render(result, "markdown")
    assert 'skipped="1"' in cvcheck.render(result, "junit")
    for detail, said in (("summary", "| WAIVED |"), ("full", "): WAIVED")):
        write_checklist(result, "c.md", detail=detail)
        assert said in next(line for line in Path("c.md").read_text().splitlines() if result.joints[0].id in line)
        before_findings = checklist_page(result, "en", detail=detail).html.split("Automatic checks")[1]
        assert before_findings.split('class="status ')[1].startswith("waived")
