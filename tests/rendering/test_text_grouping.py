"""What joints share is said once."""

import re
from pathlib import Path

import pytest

import cvcheck
from cvcheck.rendering.report.content import report_page
from tests.helpers import write

SYSTEM = """\
cvcheck_system: 1
name: Made up
strength: {mean: 20 MPa, cv: 0.06, cohesive_failure: 85 %}
ageing: {retention: 0.6, cv_growth: 1.2}
temperature: {retention: 0.7}
"""


def brackets(force):
    write("system.yaml", SYSTEM)
    keys = "material_class: adhesive, bonding_system: system.yaml, bond_area: 400 mm2"
    keys += ", reliability_index: 1.5, safety_factor: 1.5"
    loads = [f"&loads [{{name: Weight, type: static, force: {force}}}]", *["*loads"] * 4]
    joints = [f"  - {{id: B{number}, {keys}, loads: {each}}}\n" for number, each in enumerate(loads, 1)]
    return write("j.yaml", "cvcheck: 1\njoints:\n" + "".join(joints))


@pytest.mark.parametrize("format", ["text", "markdown"])
def test_a_systems_warning_is_said_once(cli, format):
    said = cli("check", brackets("200 N"), "--format", format).out
    assert said.count("system.yaml:4") == 1
    assert "5 joints (B1, B2, B3, ...)" in said
    assert "; 1 warning; 35 open review items." in said


def test_json_and_verbose_text_keep_every_check(cli):
    joints = cli("check", brackets("200 N"), "--format", "json").json["joints"]
    assert sum(check["status"] == "warn" for joint in joints for check in joint["checks"]) == 5
    assert cli("check", "j.yaml", "-v").out.count(": warn: ") == 5


def test_each_joints_own_failure_stays_separate(cli):
    said = cli("check", brackets("20 kN")).out
    assert all(f"fail: B{number} / Weight" in said for number in range(1, 6))


def test_documents_count_a_shared_warning_as_the_terminal_does(cli):
    path = brackets("200 N")
    assert "Warnings: 1." in report_page(cvcheck.check(path), "en").html
    cli("checklist", path, "-o", "c.md")
    assert re.search(r"Warnings\W+1\b", Path("c.md").read_text("utf-8"))


def test_japanese_says_in_words_which_way_a_limit_is_broken(cli):
    said = cli("check", brackets("2000 N"), "--lang", "ja").out
    assert re.search(r"作用応力は 5 MPa で、許容値 [\d.]+ MPa を超えています。", said)
    assert "0.6 で、推奨下限 0.7 を下回っています。" in said
