"""The page of design conditions. All the data is made up."""

import re
from datetime import date

import cvcheck
from cvcheck.rendering.report.content import report_page
from tests.helpers import EXAMPLES, bonded, check, rule_file


def rows(result):
    """The cells of each row of section 2."""
    section = re.search(r'<h1 id="conditions".*?<h1', report_page(result, "en").html, re.DOTALL)[0]
    cells = [re.findall(r"<t[dh]\b[^>]*>(.*?)</t[dh]>", row, re.DOTALL) for row in section.split("<tr")[1:]]
    return [[" ".join(re.sub(r"<[^>]*>", "", cell).replace("&nbsp;", " ").split()) for cell in row] for row in cells]


def test_the_example_has_its_environments_and_the_basis_of_each_foot():
    found = rows(cvcheck.check(EXAMPLES / "outfitting", date=date(2027, 1, 1)))
    assert found[0] == ["Environment", "Under the awning", "Open deck", "Inside"]
    assert ["Highest temperature Tmax", "45 °C", "55 °C", "45 °C"] in found
    assert ["Vertical acceleration av", "–", "0.7 g (6.864655 m/s²)", "0.5 g (4.903325 m/s²)"] in found
    assert ["Evidence on the foot", "tests of the part", "BR-117"] in found
    assert [row[0] for row in found if "25 years (219150 h)" in row] == ["Service life in the environment tenv"]
    assert ["Partial factor on stress ranges", "1.1", "DK-06"] in found


def test_a_company_marks_its_own_field():
    field = "fields: [{name: fire_zone, title: Fire zone, type: text, applies_to: [adhesive], design_condition: true}]"
    assert ["Fire zone", "A-60", "BR-01"] in rows(check(bonded(fire_zone="A-60"), rules=[rule_file(field)]))


def test_many_joints_are_named_by_those_that_they_leave_out():
    found = rows(cvcheck.check(EXAMPLES / "outfitting", date=date(2027, 1, 1)))
    assert ["Safety factor", "2", "All 31 joints (Adhesive joint)"] in found
    assert next(row for row in found if row[0] == "Joints")[-1] == "The other 24 joints (Adhesive joint)"
    assert [
        "",
        "the designer&#x27;s word",
        "All 31 joints (Adhesive joint), except BR-117, LP-01, LP-02, PD-01",
    ] in found
