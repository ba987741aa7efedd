import io
import zipfile

import openpyxl
import pytest

import cvcheck
from cvcheck.rendering.workbook import calculation_workbook
from tests.helpers import bonded, check, rule, write
from tests.rendering.workbook.designs import FIRST, checked_project


def columns(sheet):
    """The cells of the first joint or load, by their names in the rules."""
    return {name.value: cell for name, cell in zip(sheet[6], sheet[7], strict=True)}


def test_the_command_writes_formulas_with_their_values(cli):
    cli("report", write("joint.yaml", bonded()), "-o", "out.xlsx")
    formulas, values = (openpyxl.load_workbook("out.xlsx", data_only=each) for each in (False, True))
    assert formulas.sheetnames == ["Summary", "1 Joints adhesive", "1 Loads adhesive", "1 Limits adhesive"]
    joint, load = columns(formulas["1 Joints adhesive"]), columns(formulas["1 Loads adhesive"])
    stress = f"={load['force'].coordinate}/'1 Joints adhesive'!{joint['bond_area'].coordinate}"
    assert load["applied_stress"].value == stress
    assert columns(values["1 Loads adhesive"])["applied_stress"].value == pytest.approx(200 / 400)
    assert "arm_x" not in load


def test_the_bytes_are_reproducible_and_text_stays_text():
    data = calculation_workbook(checked_project(FIRST), "ja")
    assert data == calculation_workbook(checked_project(FIRST), "ja")
    cells = [cell for sheet in openpyxl.load_workbook(io.BytesIO(data)) for row in sheet.iter_rows() for cell in row]
    typed = [cell for cell in cells if cell.value in ('=HYPERLINK("https://example.com")', "{=1+1}")]
    assert [cell.data_type for cell in typed] == ["s", "s"]
    assert not any(cell.hyperlink for cell in cells)
    assert b"2027-01-01T00:00:00Z" in zipfile.ZipFile(io.BytesIO(data)).read("docProps/core.xml")


def test_a_formula_too_long_for_a_cell_is_a_guarded_value():
    terms = ", ".join(["bond_area"] * 100)
    rules = rule(f"1 <= min({terms}) <= 2000", capacity="true")
    cvcheck.write_report(check(bonded(), rules=[rules]), "out.xlsx")
    status = columns(openpyxl.load_workbook("out.xlsx")["1 Joints adhesive"])["yard.a"]
    assert status.font.italic
    assert "Recalculate with cvcheck" in status.value


@pytest.mark.parametrize(
    ("expires", "waivers", "is_offered"),
    [("2099-01-01", True, True), ("2099-01-01", False, False), ("2001-01-01", True, False)],
)
def test_only_a_waiver_in_force_reaches_the_formula(expires, waivers, is_offered):
    waiver = f"[{{rule: adhesive.strength, reason: R, approved_by: Design, expires: {expires}, up_to: 110 %}}]"
    cvcheck.write_report(check(bonded(bond_area="50 mm2", waivers=waiver), waivers=waivers), "out.xlsx")
    status = columns(openpyxl.load_workbook("out.xlsx")["1 Loads adhesive"])["adhesive.strength"]
    assert ("WAIVED" in status.value) is is_offered


def test_a_waiver_that_could_become_a_failing_warning_guards_the_verdict():
    waiver = "[{rule: adhesive.strength, reason: R, approved_by: Design, expires: 2099-01-01}]"
    cvcheck.write_report(check(bonded(bond_area="80 mm2", waivers=waiver), fail_on_warning=True), "out.xlsx")
    findings = columns(openpyxl.load_workbook("out.xlsx")["1 Joints adhesive"])["@findings"]
    assert "Recalculate with cvcheck" in findings.value
