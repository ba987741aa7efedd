"""Rules that are looser than the built-in ones."""

import re

import pytest

from cvcheck.base import resources
from tests.helpers import bonded, check, rule_file, write


@pytest.mark.parametrize(
    ("body", "looser"),
    [
        ("parameters: {cv_max: 0.08, safety_factor_min: 1.5, internal_fracture: {table: {static: 0.4}}}", None),
        ("overrides: {adhesive.retention-preferred: {level: error}}", None),
        ("parameters: {slope_at_zero: 7}", None),  # no joint here uses it
        ("parameters: {cv_max: 0.2}", "cv_max is 0.2 in place of 0.1"),
        ("parameters: {internal_fracture: {table: {static: 0.6}}}", "internal_fracture[static] is 0.6"),
        ("overrides: {adhesive.cv: {enabled: false, reason: Trial}}", "adhesive.cv is switched off"),
        ("overrides: {adhesive.cv: {level: warning}}", "adhesive.cv only warns"),
        ("overrides: {adhesive.cv: {when: bond_area < 1}}", "under another condition"),
        ("overrides: {adhesive.cv: {require: cv < 9}}", "requirement of adhesive.cv"),
        ("overrides: {applied_stress: {formula: 0.1}}", "formula of applied_stress"),
    ],
)
@pytest.mark.usefixtures("no_typesetting")
def test_looser_rules_are_announced(cli, folder, body, looser):
    run = cli("report", write("j.yaml", bonded()), "--rules", rule_file(body), "-o", "r.html")
    cover = (folder / "r.html").read_text("utf-8").split('<section class="cover">')[1].split("</section>")[0]
    for text in (run.out, cover):
        assert (looser in text) if looser else ("looser" not in text)


def test_a_set_that_stands_alone_is_compared_in_full():
    text = (resources.RULES / "adhesive.yaml").read_text("utf-8")
    rules = [write("copy.yaml", text)]
    for name in ("plausibility-adhesive.yaml", "adhesive-weights.yaml"):
        safeguards = (resources.RULES / name).read_text("utf-8")
        rules.append(write(name, re.sub("extends: .*", "extends: []", safeguards)))
    assert check(bonded(), rules=rules).looser == []
    assert "plausibility.strength" in [each.name for each in check(bonded(), rules=["copy.yaml"]).looser]
    write("copy.yaml", text.replace("  - name: defect_rate\n", "  - name: defect_rate\n    per: series\n"))
    assert [each.name for each in check(bonded(), rules=rules).looser] == ["defect_rate"]


def test_the_sets_that_were_released_by_name_bring_every_later_rule():
    rules = write("all.yaml", "cvcheck_rules: 1\nname: all\nextends: [adhesive, plausibility-adhesive]")
    assert check(bonded(), rules=[rules]).looser == []
