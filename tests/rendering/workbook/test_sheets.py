import io
import re
import zipfile

import openpyxl
import pytest

import cvcheck
from cvcheck.rendering.workbook import calculation_workbook
from tests.helpers import EXAMPLES, bonded, check, write
from tests.rendering.workbook.designs import (
    FIRST,
    NAMES_ROW,
    assert_within_excels_limits,
    checked_project,
    columns,
    many_loads,
)


def test_the_command_writes_formulas_with_their_values(cli):
    cli("report", write("joint.yaml", bonded()), "-o", "out.xlsx")
    formulas, values = (openpyxl.load_workbook("out.xlsx", data_only=each) for each in (False, True))
    assert formulas.sheetnames == [
        "Summary",
        "Joints - Adhesive joint",
        "Loads - Adhesive joint",
        "Limits - Adhesive joint",
    ]
    joint, load = columns(formulas["Joints - Adhesive joint"]), columns(formulas["Loads - Adhesive joint"])
    stress = f"={load['force'].coordinate}/'Joints - Adhesive joint'!{joint['bond_area'].coordinate}"
    assert load["applied_stress"].value == stress
    assert columns(values["Loads - Adhesive joint"])["applied_stress"].value == pytest.approx(200 / 400)
    assert "arm_x" not in load


def test_the_bytes_are_reproducible_and_text_stays_text():
    data = calculation_workbook(checked_project(FIRST), "ja")
    assert data == calculation_workbook(checked_project(FIRST), "ja")
    cells = [cell for sheet in openpyxl.load_workbook(io.BytesIO(data)) for row in sheet.iter_rows() for cell in row]
    typed = [cell for cell in cells if cell.value in ('=HYPERLINK("https://example.com")', "{=1+1}")]
    assert [cell.data_type for cell in typed] == ["s", "s"]
    assert not any(cell.hyperlink for cell in cells)
    assert b"2027-01-01T00:00:00Z" in zipfile.ZipFile(io.BytesIO(data)).read("docProps/core.xml")


def opened(result, **options):
    return openpyxl.load_workbook(io.BytesIO(calculation_workbook(result, "en")), **options)


def test_the_summary_does_not_grow_with_the_folders():
    for number in range(40):
        write(
            f"job/{number}/yard.yaml",
            f"cvcheck_rules: 1\nname: y\nextends: [default]\nparameters: {{cv_max: 0.09{number}}}",
        )
        write(f"job/{number}/cvcheck-project.yaml", "cvcheck_project: 1\nrules: [yard.yaml]")
        write(f"job/{number}/joint.yaml", bonded())
    book = opened(cvcheck.check("job"))
    assert book.sheetnames[-1] == "Limits - Adhesive joint (40)"
    assert max(len(str(value)) for row in book["Summary"].values for value in row) < 400
    assert_within_excels_limits(book)


def test_the_formulas_grow_in_proportion_to_the_loads_that_act_together():
    def size(count):
        cells = (cell for sheet in opened(check(many_loads(count))) for row in sheet.iter_rows() for cell in row)
        return sum(len(cell.value) for cell in cells if cell.data_type == "f")

    assert size(200) < 4.4 * size(50)


def test_the_example_reads_in_words():
    book = opened(cvcheck.check(EXAMPLES / "outfitting"), data_only=True)
    assert book.sheetnames[1:4] == ["Joints - Adhesive joint", "Loads - Adhesive joint", "Series - Adhesive joint"]
    for sheet in book.worksheets[1:]:
        values = [value for row in sheet.iter_rows(NAMES_ROW + 1, values_only=True) for value in row]
        assert not any(isinstance(value, bool) for value in values)
        assert not any(str(value).startswith("@") for row in sheet.values for value in row)
        assert "Limits" in sheet.title or not any(re.fullmatch("[a-z]+_[a-z_]+", str(value)) for value in values)
    joints = book["Joints - Adhesive joint"]
    assert next(row[2] for row in joints.values if row[0] == "PD-01") == "WAIVED"
    folded = {
        number for each in joints.column_dimensions.values() if each.hidden for number in range(each.min, each.max + 1)
    }
    shown = {name for name, cell in columns(joints).items() if cell.column not in folded}
    assert {"Result", "bond_width", "d", "yard.outdoor-area"} <= shown
    assert not {"oven_shift", "plausibility.cv"} & shown
    source = next(row[5] for row in book["Limits - Adhesive joint"].values if row[7] == "cv_max")
    assert "yard" in source


@pytest.mark.parametrize(
    ("expires", "waivers", "is_offered"),
    [("2099-01-01", True, True), ("2099-01-01", False, False), ("2001-01-01", True, False)],
)
def test_only_a_waiver_in_force_reaches_the_formula(expires, waivers, is_offered):
    waiver = f"[{{rule: adhesive.strength, reason: R, approved_by: Design, expires: {expires}, up_to: 110 %}}]"
    cvcheck.write_report(check(bonded(bond_area="50 mm2", waivers=waiver), waivers=waivers), "out.xlsx")
    status = columns(openpyxl.load_workbook("out.xlsx")["Loads - Adhesive joint"])["adhesive.strength"]
    assert ("WAIVED" in status.value) is is_offered


def test_a_waiver_that_could_become_a_failing_warning_guards_the_verdict():
    waiver = "[{rule: adhesive.strength, reason: R, approved_by: Design, expires: 2099-01-01}]"
    cvcheck.write_report(check(bonded(bond_area="80 mm2", waivers=waiver), fail_on_warning=True), "out.xlsx")
    findings = columns(openpyxl.load_workbook("out.xlsx")["Joints - Adhesive joint"])[
        "Findings on input, waivers and review"
    ]
    assert "Recalculate with cvcheck" in findings.value
