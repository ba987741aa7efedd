import json
from xml.etree import ElementTree

import pytest

import cvcheck
from cvcheck.rendering import ci
from tests.helpers import bonded, check, write


@pytest.fixture
def result():
    """Twelve failures, of which the last in the file is the worst."""
    joints = [bonded(id=f"J{area}", bond_area=f"{area} mm2").partition("joints:\n")[2] for area in range(22, 10, -1)]
    return check("cvcheck: 1\njoints:\n" + "".join(joints))


def test_github_gets_the_ten_worst_as_annotations(result):
    lines = cvcheck.render(result, "github").splitlines()
    assert [line.startswith("::error") for line in lines[:12]] == [True] * 10 + [False] * 2
    assert ("J11 " in lines[0], "J22 " in lines[11], "2 more" in lines[12]) == (True, True, True)


def test_sarif_and_gitlab_say_what_was_cut(result, monkeypatch):
    monkeypatch.setattr(ci, "_MOST_FINDINGS", 5)
    found = json.loads(cvcheck.render(result, "sarif"))["runs"][0]["results"]
    assert (len(found), found[0]["message"]["text"][:3], found[-1]["level"]) == (5, "J11", "error")
    assert "fail: 8" in found[-1]["message"]["text"]
    assert "fail: 8" in json.loads(cvcheck.render(result, "gitlab"))[4]["description"]


def test_junit_keeps_a_failure_for_what_was_cut(result, monkeypatch):
    monkeypatch.setattr(ci, "_MOST_JUNIT_BYTES", 5000)
    suites = ElementTree.fromstring(cvcheck.render(result, "junit"))
    assert suites[0].get("name").endswith("J11")
    assert f"fail: {13 - len(suites)}" in suites[-1].find("testcase/failure").get("message")
    assert int(suites.get("tests")) == len(suites.findall("*/testcase"))


def test_junit_repeats_no_name():
    waiver = "{rule: adhesive.cv, reason: R, approved_by: Office, expires: 2001-01-01}"
    suites = ElementTree.fromstring(cvcheck.render(check(bonded(waivers=f"[{waiver}, {waiver}]")), "junit"))
    names = [case.get("name") for case in suites.iter("testcase")]
    assert names[-2:] == ["waiver.expired", "waiver.expired (2)"]


def test_only_the_rows_that_no_series_uses_draw_a_note():
    rows = [
        f"{series},{14 + len(series) + each / 3:.2f}\n" for series in ("unaged", "aged", "spare") for each in range(5)
    ]
    write("c.csv", "Series,Strength (MPa)\n" + "".join(rows))
    tests = "tests: {{file: c.csv, column: Strength, where: {{Series: {}}}}}".format
    keys = {"strength": f"{{{tests('unaged')}, cohesive_failure: 85 %}}", "ageing": f"{{{tests('aged')}}}"}
    result = check(bonded(**keys))
    notes = [each.message for each in ci.findings(result) if each.status == "note"]
    assert [note.partition("left out: ")[2][:6] for note in notes] == ["12–16 "] * 2
    write("c.csv", "Series,Strength (MPa)\n" + "".join(rows[:10]))
    result = check(bonded(**keys))
    assert (result.omissions, result.joints[0].notes) == ([], ())
