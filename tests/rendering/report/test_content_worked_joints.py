"""Which joints a summary works, how they are headed, and what is said once. All the data is made up."""

import re
from datetime import date

import pytest

import cvcheck
from cvcheck.rendering.report.content import report_content, report_page
from tests.helpers import EXAMPLES, OLD_JOB, bonded, check, constant, force, welded, write
from tests.rendering.report.test_schedule import formulas, words, worked


@pytest.fixture(scope="module")
def example():
    return cvcheck.check(OLD_JOB, date=date(2027, 1, 1))


@pytest.fixture(scope="module")
def page(example):
    return report_page(example, "en").html


def test_a_waived_check_does_not_hide_the_most_loaded_joint_of_its_group(example, page):
    brackets = [joint for joint in example.joints if joint.id.startswith("BR-")]
    most_used = max(brackets, key=lambda joint: joint.governing.utilisation).id
    assert {most_used, "PD-01"} <= set(worked(example))
    assert re.search(
        rf"PD-01.*WAIVED\s*The most loaded of this group\s*{most_used}", words(page.partition("</head>")[2])
    )


def test_a_waived_joint_is_headed_as_waived(page):
    assert words(re.search(r'data-joint="PD-01".*?</h2>(.*?)</p>', page, re.DOTALL)[1]).startswith("WAIVED")


def test_a_register_states_an_origin_once(page):
    register = page.partition("What and where")[2]
    (number,) = re.findall(r"(\(\d+\)) Origin of the load: Ship motion", register)
    row = re.search("<tr><td>BR-101.*?</tr>", register)[0]
    assert "<td>OF-101</td>" in row
    assert number in row


def test_a_table_that_two_classes_read_has_one_row(page):
    (row,) = [each for each in map(words, re.findall("<tr>.*?</tr>", page)) if "base metal: 146" in each]
    assert "friction stir weld: 133" in row


def test_a_worked_joint_does_not_repeat_the_notes_of_its_system(example):
    def noted(specification):
        joints = tuple(each._replace(notes=(*each.notes, "Shared")) for each in specification.joints)
        return specification._replace(joints=joints)

    content = report_content(example._replace(specifications=tuple(map(noted, example.specifications))), "en")
    of_systems = [note for each in content.groups if each.system for note in each.system.notes]
    view = next(each.view for each in content.joints if each.view.result.id == "PD-01")
    assert any(note in of_systems for note in view.result.notes)
    assert not any(note in of_systems for note in view.notes)


def test_a_schedule_gives_its_conditions_in_words(outfitting):
    forms = formulas(report_page(outfitting, "en").html)
    assert "Py = −mitem · g (where: weight, wall)" in forms
    assert not any(sign in forms for sign in ("any(", "not (", "< ∞", "known", "xG"))


def test_a_limit_that_is_not_met_is_worded_as_in_the_terminal():
    result = check(welded(constant(20, 0.6, 1e6)))
    assert "推奨上限 0.5 を超えています" in words(report_page(result, "ja").html)


def section(page, anchor):
    return re.search(rf' id="{anchor}".*?<h[12]', page, re.DOTALL)[0]


@pytest.fixture(scope="module")
def outfitting():
    return cvcheck.check(EXAMPLES / "outfitting", date=date(2027, 1, 1))


def test_the_sections_are_in_the_readers_order_and_a_system_is_printed_once(outfitting):
    page = report_page(outfitting, "en").html
    order = ["summary", "conditions", "systems", "schedules", "joints", "tests", "basis", "symbols", "record"]
    assert re.findall('<h1 id="([a-z]+)"', page) == order
    first_coupon = "U1 "  # of the epoxy, which BR-117 shares although it has part tests of its own
    assert page.count(first_coupon) == section(page, "tests-1").count(first_coupon) == 1
    assert "BR-117" in section(page, "system-2")
    assert "part 1" in section(page, "tests-2")
    assert report_page(outfitting, "en", detail="full").html.count(first_coupon) == 2


def test_a_system_has_each_rule_once_at_its_worst_and_links_it_to_the_tests(outfitting):
    system = section(report_page(outfitting, "en").html, "system-1")
    (count,) = re.findall('<a href="#tests-1">(Number of coupons.*?)</tr>', system, re.DOTALL)
    assert re.search(r"\(worst of 4\)\s*6\s*≥ 5", words(count))  # the series have 20, 10, 6 and 6
    # The retention differs with the environment: it is least where the service is warmest.
    least = min(joint.values["retention"] for joint in outfitting.joints if joint.id == "PD-01")
    assert re.search(rf"Strength retained after ageing \(worst of 2\)\s*{least:.5g}\s*≥ 0.5", words(system))


def test_two_joints_with_one_id_are_told_apart_and_each_finding_links_to_its_own():
    result = cvcheck.check([write("a.yaml", bonded()), write("b.yaml", bonded(loads=force("20 kN")))])
    page = report_page(result, "en").html
    assert re.findall(r'href="#joint-(\d)">(?:<b>)?(BR-01 \(.*?\))', page) == [
        ("2", "BR-01 (b.yaml)"),
        ("1", "BR-01 (a.yaml)"),
        ("2", "BR-01 (b.yaml)"),
    ]


def test_the_cover_names_only_the_classes_of_the_job():
    cover = words(report_page(check(bonded()), "en").html.partition('class="cover"')[2].partition("</section>")[0])
    assert "Adhesive joint" in cover
    assert "weld" not in cover
