"""Which joints a summary works, how they are headed, and what is said once. All the data is made up."""

import re
from datetime import date

import pytest

import cvcheck
from cvcheck.rendering.report.content import report_content, report_page
from tests.helpers import OLD_JOB, check, constant, welded
from tests.rendering.report.test_schedule import words, worked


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
    register = next(each for each in re.findall("What and where.*?<h2", page, re.DOTALL) if "BR-101" in each)
    (number,) = re.findall(r"(\(\d+\)) Origin of the load: Ship motion", register)
    row = re.search("<tr><td><b>BR-101.*?</tr>", register)[0]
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


def test_a_schedule_gives_its_conditions_in_words(page):
    forms = words(" ".join(re.findall(r'<p class="forms">.*?</p>', page)))
    assert "for some load" in forms
    assert not any(sign in forms for sign in ("any(", "not (", "< ∞"))


def test_a_limit_that_is_not_met_is_worded_as_in_the_terminal():
    result = check(welded(constant(20, 0.6, 1e6)))
    assert "推奨上限 0.5 を超えています" in words(report_page(result, "ja").html)
