"""Loading only the rules that a verdict needs changes no verdict."""

import pytest

import cvcheck
from tests.helpers import EXAMPLES, bonded, check, rule, write

WAIVER = "[{rule: adhesive.strength, reason: R, approved_by: Office, expires: 2999-01-01}]"


@pytest.mark.parametrize("format", ["json", "gitlab"])
def test_every_class_gives_the_same_result(format):
    paths = [EXAMPLES / name for name in ("fitted-curve", "failing.yaml", "worked-examples.yaml")]
    paths.append(write("waived.yaml", bonded(bond_area="80 mm2", waivers=WAIVER)))
    whole, lean = (cvcheck.check(paths, verdict_only=choice) for choice in (False, True))
    assert len({joint.joint.material_class for joint in lean.joints}) == 4
    assert cvcheck.render(lean, format) == cvcheck.render(whole, format)


def test_only_the_rule_files_of_the_classes_in_use_are_read():
    names = [file.name for file in check(bonded(), verdict_only=True).files]
    assert "cvcheck:adhesive.yaml" in names
    assert "cvcheck:fatigue.yaml" not in names


def test_other_rule_files_still_apply():
    assert check(bonded(), rules=[rule("cv < 0.01")], verdict_only=True).verdict == "fail"
