"""Each rule file is read once, and `verdict_only` makes no difference."""

import pytest

import cvcheck
from cvcheck.parsing import yaml_tree
from tests.helpers import EXAMPLES, bonded, check, rule, rule_file, write

WAIVER = "[{rule: adhesive.strength, reason: R, approved_by: Office, expires: 2999-01-01}]"


@pytest.mark.parametrize("format", ["json", "gitlab"])
def test_every_class_gives_the_same_result(format):
    paths = [EXAMPLES / name for name in ("fitted-curve", "failing.yaml", "worked-examples.yaml")]
    paths.append(write("waived.yaml", bonded(bond_area="80 mm2", waivers=WAIVER)))
    whole, lean = (cvcheck.check(paths, verdict_only=choice) for choice in (False, True))
    assert len({joint.joint.material_class for joint in lean.joints}) == 4
    assert cvcheck.render(lean, format) == cvcheck.render(whole, format)


def test_a_file_is_parsed_once_however_many_baselines_it_is_part_of(monkeypatch):
    parsed, parse = [], yaml_tree.parse
    monkeypatch.setattr(yaml_tree, "parse", lambda text, file, *more: parsed.append(file) or parse(text, file, *more))
    write("own.yaml", "cvcheck_rules: 1\nname: own\nparameters: {cv_max: 0.09}\n")
    write("cvcheck-project.yaml", "cvcheck_project: 1\nrules: [own.yaml]\n")
    standard = rule_file("overrides: {adhesive.cv: {locked: true}}")
    assert check(bonded(), rules=[standard]).verdict == "pass"
    assert [parsed.count(name) for name in ("cvcheck:adhesive.yaml", "own.yaml", str(standard))] == [1, 1, 1]


def test_other_rule_files_still_apply():
    assert check(bonded(), rules=[rule("cv < 0.01")], verdict_only=True).verdict == "fail"
