"""A waiver covers a check only if its rule, its load, its ceiling and its date all do."""

from datetime import date
from itertools import product

import pytest

from tests.helpers import bonded, check

ALLOWABLE = 20 * 0.7 * (1 - 3 * 1.5 * 1.2 * 0.06) * 0.7 * 0.5 / 1.5
UTILISATIONS = {"First": 1.1, "Second": 1.3, "Third": 1.1}
TODAY = date(2027, 3, 31)


def waived_loads(*waivers):
    """For each list of waivers, the loads whose strength it waives. All the others must fail."""
    loads = ", ".join(
        f"{{name: {name}, type: static, force: {used * ALLOWABLE * 400:.3f} N}}" for name, used in UTILISATIONS.items()
    )
    joints = [
        bonded(id=f"J{number}", loads=f"[{loads}]", waivers=f"[{', '.join(listed)}]").partition("joints:\n")[2]
        for number, listed in enumerate(waivers)
    ]
    result = check("cvcheck: 1\njoints:\n" + "".join(joints), date=TODAY)
    assert result.problems == ()
    found = []
    for joint in result.joints:
        statuses = {each.load: each.status for each in joint.checks if each.rule == "adhesive.strength"}
        assert set(statuses.values()) <= {"waived", "fail"}
        assert joint.verdict == ("fail" if "fail" in statuses.values() else "pass")
        found.append({load for load, status in statuses.items() if status == "waived"})
    return found


def waiver(load=None, ceiling=None, rule="adhesive.strength", expires="2027-03-31"):
    limits = (f", load: {load}" if load else "") + (f", up_to: {ceiling}" if ceiling else "")
    return f"{{rule: {rule}, reason: Trial, approved_by: Office, expires: {expires}{limits}}}"


@pytest.mark.parametrize(
    ("rule", "expires", "is_in_force"),
    [
        ("adhesive.strength", "2027-03-31", True),
        ("adhesive.strength", "2027-03-30", False),
        ("plausibility.utilisation", "2027-03-31", False),
    ],
)
def test_each_load_with_each_ceiling(rule, expires, is_in_force):
    cases = list(product([None, *UTILISATIONS], [None, 1.05, 1.2, 1.4]))
    expected = [
        {name for name, used in UTILISATIONS.items() if is_in_force and load in (None, name) and used < (ceiling or 9)}
        for load, ceiling in cases
    ]
    assert waived_loads(*([waiver(load, ceiling, rule, expires)] for load, ceiling in cases)) == expected


def test_waivers_lend_each_other_nothing():
    assert waived_loads(
        [waiver("First", 1.4), waiver("Second", 1.2)],
        [waiver("First"), waiver(ceiling=1.05)],
        [waiver(ceiling=1.4, expires="2027-03-30"), waiver(ceiling=1.2)],
        [waiver(rule="adhesive.cv"), waiver("Third", 1.2)],
    ) == [{"First"}, {"First"}, {"First", "Third"}, {"Third"}]
