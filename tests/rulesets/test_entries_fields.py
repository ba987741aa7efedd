"""The keys that a rule file adds to a joint."""

import pytest

from tests.helpers import bonded, checked, find, refused, rule_file


def test_company_fields_are_checked_by_the_schema():
    body = """
applies_to: [adhesive]
fields: [{name: overlap, title: Overlap, type: length}, {name: site, title: Site, type: text, choices: [dry, wet]}]
quantities: [{name: width, formula: bond_area / overlap, unit: mm}]
rules: [{id: yard.width, title: Width, source: S, when: site == 'wet', require: width >= 25}]"""
    rules = [rule_file(body)]
    assert find(checked(bonded(overlap="2 cm", site="Wet"), rules=rules), "yard.width").value == 20
    assert checked(bonded(overlap="2 cm", site="dry"), rules=rules).verdict == "pass"
    assert "'overlap' is missing" in refused(bonded(site="dry"), rules=rules).message
    assert "Did you mean 'wet'" in refused(bonded(overlap="2 cm", site="wett"), rules=rules).message


@pytest.mark.parametrize(("kind", "typed"), [("length", "-5 mm"), ("ratio", "85")])
def test_company_fields_have_the_usual_ranges(kind, typed):
    rules = [rule_file(f"fields: [{{name: gap, title: Gap, type: {kind}, applies_to: [adhesive]}}]")]
    assert "must be at" in refused(bonded(gap=typed), rules=rules).message
