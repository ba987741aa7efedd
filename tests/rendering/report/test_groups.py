"""Which joints are alike."""

import cvcheck
from cvcheck.rendering.report.groups import like_joints
from tests.helpers import EXAMPLES


def test_coupons_and_lots_are_evidence_though_the_allowable_can_rest_on_them():
    groups = like_joints(cvcheck.check(EXAMPLES / "outfitting").joints)
    (brackets,) = [group for group in groups if "BR-101" in [joint.id for joint in group.joints]]
    assert brackets.tested == {"series", "oven", "lot"}
