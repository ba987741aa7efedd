"""A rule can compare a date with the day of the run."""

from datetime import date

import pytest

from tests.helpers import bonded, checked, rule_file

RULES = """\
applies_to: [adhesive]
fields: [{name: certified_until, type: date, title: Certificate}]
rules: [{id: yard.certified, title: Certified, source: S, require: 'certified_until >= date("today")'}]
"""


@pytest.mark.parametrize(("day", "verdict"), [(date(2027, 3, 31), "pass"), (date(2027, 4, 1), "fail")])
def test_a_certificate_holds_through_its_last_day(day, verdict):
    assert checked(bonded(certified_until="2027-03-31"), rules=[rule_file(RULES)], date=day).verdict == verdict
