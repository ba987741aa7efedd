"""Which joints a summary works, how they are headed, and what is said once. All the data is made up."""

import io
import re
from datetime import date

import pytest
from pypdf import PdfReader

import cvcheck
from cvcheck.rendering.report.content import report_content, report_page
from cvcheck.rendering.report.notation import typeset_note
from cvcheck.rendering.report.pdf import choose_engine, to_pdf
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


@pytest.fixture(scope="module")
def printed(outfitting):
    """The words of each worked joint, by its id, and those of each part of Annex A, by its anchor."""
    page = report_page(outfitting, "en").html
    joints = re.findall(r'id="(joint-\d+)" data-joint="([^"]*)"', page)
    return {name: words(section(page, anchor)) for anchor, name in (*joints, *((f"tests-{n}",) * 2 for n in (1, 2)))}


def test_what_the_table_of_allowables_gives_is_not_worked_again(printed):
    assert re.search(r"From section 3.1\s*ηy = 0.70055", printed["PD-01"])
    assert [name for name, text in printed.items() if "Arrhenius shift" in text] == []
    assert "Design allowable strength" not in printed["BR-101"]


def test_the_statistics_of_part_tests_are_in_the_annex_without_what_the_coupons_gave(printed):
    for title in ("Significance level", "Normal stress at the break", "Critical normed residual"):
        assert title in printed["tests-2"]
        assert title not in printed["BR-117"]
    assert "A = 6300 mm²" in printed["tests-2"]  # 70 × 90
    assert "production coupon" not in printed["tests-2"]


def test_a_working_has_no_zero_force_and_no_case_that_was_not_taken(printed, outfitting):
    for name in ("BR-117", "BR-101", "tests-1", "tests-2"):
        assert not re.findall(r"= 0 N|otherwise|\[Evidence|Load of the item is|Mounted on is", printed[name])
    assert "Σ(1 for each series where s > 0)" in printed["tests-1"]
    assert "|1" not in formulas(report_page(outfitting, "en").html).replace("|1 − R|", "")


def test_a_joint_with_a_spectrum_is_worked_by_formulas_that_hold_for_every_row(printed):
    assert "DK-04" in printed
    assert "m = m0 − mR · R" in printed["DK-03"]  # R is 0 in the row that is worked, and not in the others


def test_a_note_has_its_subscripts_and_the_users_words_stay_as_typed(outfitting):
    joint = next(each for each in outfitting.joints if each.id == "PD-01")
    (note,) = [each["en"].replace("Open deck", "<η_T>") for each in joint.statements]
    assert typeset_note(note, joint.program)["en"].startswith("For &lt;η_T&gt; (-15 to 55 °C), <i>η</i><sub>T</sub> is")
    assert "η_T" not in report_page(outfitting, "ja").html


@pytest.mark.parametrize(("job", "most"), [("outfitting", 32), ("worked-examples.yaml", 10)])
def test_an_example_stays_short_in_japanese(job, most):
    pytest.importorskip("weasyprint")
    day = date(2027, 1, 15)
    page = report_page(cvcheck.check(EXAMPLES / job, date=day), "ja")
    assert len(PdfReader(io.BytesIO(to_pdf(page, day, (), choose_engine("weasyprint")))).pages) <= most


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


def test_joints_that_fail_only_by_their_systems_lot_are_left_to_the_schedule():
    blocks = "strength: {mean: 20 MPa, cv: 0.05, cohesive_failure: 85 %}\nproduction: {tests: [20 MPa, 9 MPa]}"
    write("epoxy.yaml", f"cvcheck_system: 1\nname: Epoxy\n{blocks}\n")
    joints = (
        bonded(id=f"B{n}", bonding_system="epoxy.yaml", strength=None, loads=force(f"{100 + n} N")) for n in range(10)
    )
    result = check("cvcheck: 1\njoints:\n" + "".join(each.partition("joints:\n")[2] for each in joints))
    assert {joint.verdict for joint in result.joints} == {"fail"}
    assert worked(result) == ["B9"]
