"""What a workbook's cell means, on every sort of sheet. All the data are made up."""

import io
import unicodedata
import zipfile
from pathlib import Path

import openpyxl
import pytest
import xlsxwriter
from openpyxl.styles import Font

import cvcheck
from cvcheck.base import limits
from cvcheck.base.files import Files, Source
from cvcheck.base.problems import InputError
from cvcheck.tables.body import Request
from cvcheck.tables.cells import Untrusted
from cvcheck.tables.table import open_table
from cvcheck.tables.xlsx import read_sheets
from tests.helpers import bonded, check
from tests.workbooks import EPOXY, JOINTS, MAIN, changed, workbook

LINKS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"


def packed(rows, index="", styles="", strings="", after="", prologue=""):
    """A workbook of one sheet, from its XML. Style 1 has the first of `styles`' own formats."""
    space = f'xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main" xmlns:r="{LINKS}"'
    kinds = {"worksheet": "sheet.xml", "styles": "styles.xml", "sharedStrings": "/xl/sharedStrings.xml"}
    links = "".join(f'<Relationship Id="{kind}" Type="{LINKS}/{kind}" Target="{to}"/>' for kind, to in kinds.items())
    parts = {
        "workbook.xml": f'<workbook {space}><sheets><sheet name="S" r:id="worksheet"/></sheets>{index}</workbook>',
        "_rels/workbook.xml.rels": f"<Relationships>{links}</Relationships>",
        "sheet.xml": f"{prologue}<worksheet {space}><sheetData>{rows}</sheetData>{after}</worksheet>",
        "styles.xml": f"<styleSheet {space}><fills><fill/></fills>{styles}</styleSheet>",
        "SharedStrings.xml": f"<sst {space}>{strings}</sst>",
    }
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w") as archive:
        for name, text in parts.items():
            archive.writestr(f"xl/{name}", text)
    return data.getvalue()


def read(rows, **parts):
    return [row.cells for row in read_sheets(Source("t", "t", "."), packed(rows, **parts))[0].rows]


def one(cell, **parts):
    """The cell, or the code of its fault."""
    ((found,),) = read(f"<row>{cell}</row>", **parts)
    return found.error.code if isinstance(found, Untrusted) else found


def refusal(work):
    with pytest.raises(InputError) as raised:
        work()
    return raised.value.problems[0]


@pytest.mark.parametrize(
    ("saved", "parts", "expected"),
    [
        ("", {}, "table.unsaved-formula"),
        ("0", {}, 0),
        ("0", {"index": '<calcPr fullCalcOnLoad="1"/>'}, "table.unsaved-formula"),
        ("6", {"index": '<calcPr calcMode="manual" forceFullCalc="1"/>'}, 6),
    ],
)
def test_a_formula_needs_a_result_that_is_up_to_date(saved, parts, expected):
    assert one(f"<c><f>B1*2</f><v>{saved}</v></c>", **parts) == expected


@pytest.mark.parametrize(
    ("mark", "is_stale"),
    [('fullCalcOnLoad="true"', True), ('calcMode="manual" calcCompleted="0"', True), ('calcMode="manual"', False)],
)
def test_a_result_that_is_marked_as_stale_warns(mark, is_stale):
    with xlsxwriter.Workbook("made.xlsx") as book:
        sheet = book.add_worksheet()
        sheet.write_column(0, 0, ["Strength (MPa)", 19, 20])
        sheet.write_formula(3, 0, "=3*7", None, 21)
    with zipfile.ZipFile("made.xlsx") as made, zipfile.ZipFile("c.xlsx", "w") as marked:
        for name in made.namelist():
            marked.writestr(name, made.read(name).replace(b'fullCalcOnLoad="1"', mark.encode()))
    result = check(bonded(strength="{tests: {file: c.xlsx, column: Strength}, cohesive_failure: 90 %}"))
    assert result.joints[0].values["mean_strength"] == 20
    assert [(each.code, each.location.cell) for each in result.warnings] == [("table.stale-formula", "A4")] * is_stale


def test_a_formula_that_gave_empty_text_is_empty():
    assert one('<c t="str"><f>""</f><v></v></c>') == ""


def run(text, font=""):
    return f"<r><rPr>{font}</rPr><t>{text}</t></r>"


RAISED = '<vertAlign val="superscript"/>'


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (run("10") + run("6", RAISED), "10⁶"),
        (run("×10") + run("-6", RAISED), "×10⁻⁶"),
        (run("N/mm") + run("2", RAISED), "N/mm²"),
        (run("20", "<strike/>") + run("21"), "table.struck-through"),
        (run("21", '<strike val="0"/>'), "21"),
        ("<t>Load_x000D_\n(N)_x000D_</t>", "Load\n(N)"),
        ("<t>a_x005F_x000D_</t>", "a_x000D_"),
        ("<t>荷重</t><rPh><t>カジュウ</t></rPh>", "荷重"),
    ],
)
def test_text_is_read_as_it_is_shown(text, expected):
    assert one('<c t="s"><v>0</v></c>', strings=f"<si>{text}</si>") == expected
    assert one(f'<c t="inlineStr"><is>{text}</is></c>') == expected


@pytest.mark.parametrize(
    ("format_id", "index", "expected"),
    [(27, "", "2000-01-01"), (58, "", "2000-01-01"), (14, '<workbookPr date1904="1"/>', "2004-01-02"), (37, "", 36526)],
)
def test_dates(format_id, index, expected):
    styles = f'<cellXfs><xf/><xf numFmtId="{format_id}"/></cellXfs>'
    assert one('<c s="1"><v>36526</v></c>', styles=styles, index=index) == expected


def under(code, number, kind="n"):
    styles = f"<numFmts><numFmt numFmtId='200' formatCode='{code}'/></numFmts><cellXfs><xf numFmtId='200'/></cellXfs>"
    return one(f"<c t='{kind}'><v>{number}</v></c>", styles=styles)


@pytest.mark.parametrize(
    "code", ["0.0,", '#,##0,,"M"', '0"."0000"万"', '0"000"', ";;;", '"-"0', '"≧"0', "[>=1000]0.0,;0", "0%%", '"none"']
)
def test_a_format_that_shows_another_number_is_not_believed(code):
    assert under(code, 2400) == "table.misleading-format"


@pytest.mark.parametrize(
    "code",
    ["#,##0", "#,###.0_ ", "0.00E+00", "#,##0;[Red]#,##0", '0;"▲ "0;"-"', "@", "[>=9999]0.0,;0", "0;;;@", "# ?/?"],
)
def test_ordinary_formats_leave_the_number(code):
    assert under(code, 2400) == 2400


@pytest.mark.parametrize(
    ("code", "shown"), [('@"kN"', "2.4kN"), ("@", "2.4"), ('0"kN"', "2.4"), ("0;0;0;_(@_)", "2.4")]
)
def test_text_shows_only_the_unit_of_a_format_for_text(code, shown):
    assert under(code, "2.4", "str") == shown


def test_empty_cells_count_towards_no_limit(monkeypatch):
    monkeypatch.setattr(limits, "WORKBOOK_CELLS", 50)
    monkeypatch.setattr(limits, "WORKBOOK_BYTES", 5000)
    empty = "".join(f'<row r="{row}"><c r="XFD{row}" s="1"/></row>' for row in (*range(2, 312), 1048576))
    assert read(f'<row r="1"><c r="A1" s="1"/><c><v>5</v></c><c r="XFD1" s="1"/></row>{empty}') == [["", 5]]


def test_entities_are_refused():
    assert refusal(lambda: read("", prologue='<!DOCTYPE a [<!ENTITY b "c">]>')).code == "workbook.damaged"


def table_of(heading, *cells):
    workbook("t.xlsx", cvcheck=None, Joints=None, Epoxy=[[heading], *([cell] for cell in cells)])
    files = Files()
    table = open_table(files, Request(files.source("t.xlsx")), heading)
    return table, list(table.rows(0))


def test_a_format_gives_the_unit_if_every_number_has_it():
    assert table_of("load", (5, '0"kN"'), (6, "0.0\\ \\k\\N"))[0].unit(0, None, ("force",)) == ("force", 1000)
    assert refusal(lambda: table_of("load", (5, '0"kN"'), 6)[0].unit(0, None, ("force",))).code == "table.no-unit"
    table, rows = table_of("strain", (0.2, '0.0"%"'), (0.003, "0.0%"))
    assert (table.unit(0, None, ("strain",)), table.numbers(rows, 0)) == (("strain", 0.01), [0.2, 0.3])


@pytest.mark.parametrize("code", ['0"kN"', '0"kg"', '0"MPa"', '0"千"', '0;0"kN"'])
def test_a_format_may_not_contradict_the_heading(code):
    refusal(lambda: table_of("load (N)", (5, code), (-6, code))[0].unit(0, None, ("force",)))


@pytest.mark.parametrize(
    ("heading", "second", "expected"),
    [
        ("cycles", '0"万回"', [800_000, 20_000]),
        ("cycles (×10^4)", "0", [800_000, 20_000]),
        ("cycles (×10^3)", '0"万回"', None),
        ("cycles", "0", None),
        ("cycles", '0"回"', None),
    ],
)
def test_a_multiplier_in_a_format_scales_counts_once(heading, second, expected):
    table, rows = table_of(heading, (80, '0"万回"'), (2, second))
    assert refusal(lambda: table.numbers(rows, 0)).code == "table.multiplier"
    if expected:
        assert table.counts(rows, 0) == expected
    else:
        assert refusal(lambda: table.counts(rows, 0)).code == "table.multiplier"


def utilisations(name):
    result = cvcheck.check(name)
    assert result.verdict == "pass"
    return [check.utilisation for joint in result.joints for check in joint.checks if check.utilisation]


def test_a_sheet_of_keys_takes_units_from_formats():
    shown = [*EPOXY[:2], ["strength.mean", (20000, '0"kPa"')], *changed(EPOXY, 6, 2, (70, '0"%"'))[3:]]
    assert utilisations(workbook("shown.xlsx", Epoxy=shown)) == pytest.approx(utilisations(workbook()))
    result = cvcheck.check(workbook(Epoxy=changed(EPOXY, 3, 2, (20, '0"kPa"'))))
    assert [problem.code for problem in result.problems] == ["workbook.units-disagree"]


TESTED = [
    *EPOXY[:2],
    ["strength.tests.file", "Coupons"],
    ["strength.tests.column", "Strength"],
    ["strength.tests.cohesive_column", "Failure mode"],
    *EPOXY[5:],
]
COUPONS = [
    ["No", "Strength (MPa)", "Failure mode", "Remarks"],
    *([number, 20 + number / 10, "cohesive", "as made"] for number in range(1, 7)),
]


def struck(sheet, cells, **sheets):
    book = openpyxl.load_workbook(workbook(Epoxy=TESTED, Coupons=COUPONS, **sheets))
    for cell in cells:
        book[sheet][cell].font = Font(strike=True)
    book.save("design.xlsx")
    return cvcheck.check("design.xlsx")


@pytest.mark.parametrize(
    "place",
    [
        "Joints!A2",
        "Joints!I3",
        "Joints!I1",
        "Joints!H2",
        "Epoxy!B5",
        "Epoxy!A5",
        "Coupons!B3",
        "Coupons!C3",
        "Coupons!B1",
    ],
)
def test_a_used_cell_that_is_struck_through_is_refused(place):
    sheet, cell = place.split("!")
    problem = struck(sheet, [cell]).problems[0]
    assert (problem.code, problem.location.sheet, problem.location.cell) == ("table.struck-through", sheet, cell)


def test_an_unused_cell_that_is_struck_through_changes_nothing():
    assert struck("Coupons", ["D3"]).verdict == "pass"
    joints = [[*row, revision] for row, revision in zip(JOINTS, ["Rev", "A", "B"], strict=True)]
    result = struck(
        "Joints", [f"{letter}2" for letter in "ABCDEFGHIJ"], Joints=joints, cvcheck=[*MAIN, ["where.Rev", "B"]]
    )
    assert (result.verdict, [joint.id for joint in result.joints]) == ("pass", ["BR-02"])


@pytest.mark.parametrize(("stored", "typed"), [("NFD", "NFC"), ("NFC", "NFD")])
def test_a_name_is_found_however_it_is_composed(stored, typed):
    name = "データ/ボンド.xlsx"
    workbook(unicodedata.normalize(stored, name), cvcheck=None, Joints=None)
    assert utilisations(workbook(Joints=changed(JOINTS, 2, 4, unicodedata.normalize(typed, name) + "#Epoxy")))


def test_a_binary_file_is_not_told_to_change_its_encoding():
    Path("log.tdms").write_bytes(b"TDSm\x0e\0\0\0i\x12\0\0" + bytes(range(256)))
    files = Files()
    assert "Export it as CSV" in refusal(lambda: open_table(files, Request(files.source("log.tdms")), "a")).remedy
