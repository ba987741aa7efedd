"""The example job as version 0.2.0 had it: a row for each load of a bracket, and no environments."""

from datetime import date

import pytest

import cvcheck
from tests.helpers import OLD_JOB

UTILISATIONS = {
    "BR-101": 0.8496816947602942,
    "BR-105": 0.5670496528478824,
    "BR-113": 0.523294125705081,
    "BR-205": 0.6575714306251341,
    "LP-01": 0.8816607076148886,
    "PD-01": 0.41239635707024463,
    "DK-01": 0.3026849681099831,
    "DK-02": 0.7753192232562198,
}
"""Of each joint's last check of strength or damage, as that version gave them."""


def test_it_passes_with_the_same_utilisations():
    result = cvcheck.check(OLD_JOB, date=date(2027, 1, 1))
    assert (result.verdict, len(result.joints)) == ("pass", 37)
    found = {
        joint.id: check.utilisation
        for joint in result.joints
        for check in joint.checks
        if joint.id in UTILISATIONS and check.rule in ("adhesive.strength", "fatigue.damage")
    }
    assert found == pytest.approx(UTILISATIONS, rel=1e-12)
