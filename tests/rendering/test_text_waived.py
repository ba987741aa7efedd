"""A waived check shows how far over it is, and how far its waiver goes."""

import json

import pytest

import cvcheck
from tests.helpers import bonded, check, rule


def test_the_waived_value_and_the_ceiling_are_shown():
    waiver = "[{rule: yard.a, reason: Made up, approved_by: Surveyor, expires: 2099-01-01, up_to: 130 %}]"
    result = check(bonded(waivers=waiver), rules=[rule("bond_area <= 320")])  # 400 / 320 = 1.25
    assert "Waived at a utilisation of 125.0 %, up to 130 %" in cvcheck.render(result, "text")
    assert "| 125.0 % | 130 % |" in cvcheck.render(result, "markdown")
    (waived,) = [each for each in json.loads(cvcheck.render(result, "json"))["joints"][0]["checks"] if "waiver" in each]
    assert (waived["utilisation"], waived["waiver"]["up_to"]) == pytest.approx((1.25, 1.3))
