"""A workbook as the whole specification."""

import datetime
import json
import shutil
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest

import cvcheck
from cvcheck.submission.verify import MANIFEST, SEAL, seal
from tests.helpers import bonded, write
from tests.workbooks import EPOXY, FACTORS, JOINTS, MAIN, changed, workbook

STRENGTHS = [19.5, 20.25, 21.0, 18.75, 20.5, 19.0, 20.0, 21.5, 19.25, 20.75, 20.1, 19.9]
TESTED = [
    *EPOXY[:2],
    ["strength.tests.file", "Coupons"],
    ["strength.tests.column", "Strength"],
    ["strength.cohesive_failure", (0.85, "0%")],
    *FACTORS,
]
LOCKED = b"\xd0\xcf\x11\xe0" + bytes(100)


def coupons(factor=1):
    return [["No", "Strength (MPa)"], *([number, value * factor] for number, value in enumerate(STRENGTHS, 1))]


def numbers(run):
    keys = ("rule", "status", "value", "limit")
    return [(joint["values"], [[check[key] for key in keys] for check in joint["checks"]]) for joint in run["joints"]]


def as_json(cli, *paths):
    return cli("check", *paths, "--format", "json").json


def yaml_twin():
    write("coupons.csv", "\n".join(",".join(map(str, row)) for row in coupons()))
    write(
        "epoxy.yaml",
        "cvcheck_system: 1\nname: Made-up epoxy\n"
        "strength: {tests: {file: coupons.csv, column: Strength}, cohesive_failure: 85 %}\n"
        "ageing: {retention: 0.7, cv_growth: 1.2}\ntemperature: {retention: 0.7}\n",
    )
    return write("twin.yaml", naming("epoxy.yaml"))


def naming(system):
    return bonded(bonding_system=system, strength=None, ageing=None, temperature=None)


def test_sheets_give_the_same_result_as_yaml_and_csv(cli):
    run = as_json(cli, workbook(Joints=JOINTS[:2], Epoxy=TESTED, Coupons=coupons()))
    assert run["verdict"] == "pass"
    assert numbers(run) == numbers(as_json(cli, yaml_twin()))
    assert not any("not read" in note for note in run["joints"][0]["notes"])


@pytest.mark.skipif(not shutil.which("soffice"), reason="needs LibreOffice")
def test_the_same_after_libreoffice_saves_it(cli, tmp_path):
    workbook(Joints=JOINTS[:2], Epoxy=changed(TESTED, 6, 2, "=1.4/2"), Coupons=coupons())
    profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
    command = ["soffice", profile, "--headless", "--convert-to", "xlsx", "--outdir", "saved", "design.xlsx"]
    subprocess.run(command, check=True, capture_output=True)
    assert numbers(as_json(cli, "saved")) == numbers(as_json(cli, yaml_twin())) != []


def test_sheets_of_one_name_in_two_workbooks_are_not_confused():
    workbook("a.xlsx", Joints=JOINTS[:2], Epoxy=TESTED, Coupons=coupons())
    workbook("b.xlsx", Joints=JOINTS[:2], Epoxy=TESTED, Coupons=coupons(0.1))
    assert [joint.verdict for joint in cvcheck.check(".").joints] == ["pass", "fail"]


def test_two_systems_in_one_workbook_are_not_confused():
    workbook(Joints=changed(JOINTS, 3, 4, "weak"), Weak=changed(EPOXY, 3, 2, 2))
    assert [joint.verdict for joint in cvcheck.check("design.xlsx").joints] == ["pass", "fail"]


def test_yaml_may_name_a_sheet(cli):
    workbook("systems.xlsx", cvcheck=None, Joints=None, Epoxy=TESTED, Coupons=coupons())
    run = as_json(cli, write("a.yaml", naming("systems.xlsx#Epoxy")))
    assert numbers(run) == numbers(as_json(cli, yaml_twin())) != []
    assert as_json(cli, write("a.yaml", naming("systems.xlsx")))["problems"][0]["code"] == "workbook.which-sheet"


def test_a_sheet_outside_the_project_is_refused(cli):
    workbook("systems.xlsx")
    run = as_json(cli, write("inner/a.yaml", naming("../systems.xlsx#Epoxy")))
    assert run["problems"][0]["code"] == "file.outside-project"


def test_a_curve_and_a_spectrum_on_sheets():
    curve = [
        ["cvcheck_curve", 1], ["name", "Made up"], ["source", "Made up"], ["slope", 3], ["log_c_design", 12],
        ["fatigue_limit (MPa)", 0], ["validity.stress_range_max", "150 MPa"], ["validity.stress_ratio_min", -1],
        ["validity.stress_ratio_max", 0.5], ["validity.cycles_max", "unlimited"],
    ]  # fmt: skip
    joints = [
        ["id", "material_class", "curve", "load.name", "load.stress_ratio", "load.spectrum.file"],
        ["W-1", "sn-curve", "Detail", "Seaway", 0, "Seas"],
    ]
    seas = [["stress_range (MPa)", "cycles"], [100, 100_000], [50, 800_000]]
    result = cvcheck.check(workbook(Joints=joints, Epoxy=None, Detail=curve, Seas=seas))
    assert result.problems == ()
    damage = (100**3 * 100_000 + 50**3 * 800_000) / 1e12
    assert pytest.approx(damage) in [check.value for check in result.joints[0].checks]


def test_the_main_sheet_gives_project_attachments_and_defaults():
    write("sheet.pdf", "made up")
    main = [
        ["Made-up title"],
        ["cvcheck", "１", "help"],
        ["# a comment", "passed over"],
        ["Project", "Ferry"],
        ["project.hull_number", 1234],
        ["project.client", None],
        ["project.revisions.1.revision", "A"],
        ["project.revisions.1.date", datetime.date(2027, 3, 31)],
        ["project.revisions.1.description", "First"],
        ["attachments.1.file", "sheet.pdf"],
        ["attachments.1.title", "Data sheet"],
        ["defaults.bond_area (cm2)", 4],
        ["columns.load.force", "F"],
        ["ignore", "Colour"],
    ]
    joints = changed(changed(JOINTS[:2], 1, 3, "Colour"), 1, 9, "F (N)")
    result = cvcheck.check(workbook(cvcheck=main, Joints=joints))
    assert result.problems == ()
    (specification,) = result.specifications
    revisions = [{"revision": "A", "date": "2027-03-31", "description": "First"}]
    assert specification.project == {"name": "Ferry", "hull_number": "1234", "revisions": revisions}
    assert [each.title for each in specification.attachments] == ["Data sheet"]
    assert result.joints[0].values["bond_area"] == pytest.approx(400)


@pytest.mark.parametrize(
    ("sheets", "code", "place"),
    [
        ({"cvcheck": [*MAIN, ["projet.name", "A"]]}, "schema.unknown-key", "cvcheck!A2"),
        ({"cvcheck": [*MAIN, ["project.nmae", "A"]]}, "schema.unknown-key", "cvcheck!A2"),
        ({"cvcheck": [*MAIN, ["schedule.file", "Epoxy"]]}, "schema.unknown-key", "cvcheck!A2"),
        ({"cvcheck": [*MAIN, [None, "A"]]}, "workbook.no-key", "cvcheck!A2"),
        ({"cvcheck": [["project.name", "A"]]}, "schema.missing-key", "cvcheck!A1"),
        ({"cvcheck": [["cvcheck", 2]]}, "format.newer", "cvcheck!B1"),
        (
            {"cvcheck": [*MAIN, ["attachments.1.file", "Epoxy"], ["attachments.1.title", "A"]]},
            "workbook.sheet-for-file",
            "cvcheck!B2",
        ),
        ({"Joints": None}, "workbook.no-joint-sheet", "cvcheck!A1"),
        ({"継手": JOINTS}, "workbook.two-sheets", "継手!A1"),
        ({"Epoxy": None}, "table.no-sheet", "Joints!D2"),
        ({"Epoxy": changed(EPOXY, 3, 2, "TBD")}, "number.invalid", "Epoxy!B3"),
        ({"Epoxy": changed(EPOXY, 3, 2, "=2*10")}, "table.unsaved-formula", "Epoxy!B3"),
        ({"Epoxy": changed(EPOXY, 2, 2, "#REF!")}, "schedule.error-value", "Epoxy!B2"),
        ({"Epoxy": changed(EPOXY, 3, 2, "2 GPa")}, "workbook.units-disagree", "Epoxy!B3"),
        ({"Epoxy": [*EPOXY, ["strength.cv", 0.01]]}, "workbook.repeated-key", "Epoxy!A9"),
        ({"Epoxy": [*EPOXY, ["strength", 1]]}, "workbook.repeated-key", "Epoxy!A9"),
        ({"Epoxy": [*EPOXY[:2], ["strength.tests.values (MPa)", 20, 3]]}, "workbook.list-across", "Epoxy!C3"),
        ({"Epoxy": [EPOXY[0], *EPOXY[2:]]}, "schema.missing-key", "Epoxy!A1"),
    ],
)
def test_a_fault_names_its_sheet_and_cell(cli, sheets, code, place):
    problem = as_json(cli, workbook(**sheets))["problems"][0]
    assert (problem["code"], f"{problem['sheet']}!{problem['cell']}") == (code, place)


def test_a_repeated_key_is_a_list(cli):
    listed = [*TESTED[:2], *(["strength.tests.values (MPa)", each] for each in STRENGTHS), *TESTED[4:]]
    run = as_json(cli, workbook(Joints=JOINTS[:2], Epoxy=listed))
    assert run["joints"][0]["values"] == as_json(cli, yaml_twin())["joints"][0]["values"]


def test_what_is_not_read_is_said(cli):
    run = cli("check", workbook(cvcheck=[["cvcheck", 1, "help"]], Sketch=[["x"]], Empty=[]), "--fail-on-warning")
    assert run.status == 0
    assert "that are not read: Sketch." in run.out
    assert "Only columns A and B are read on these sheets of design.xlsx: cvcheck." in run.out


@pytest.mark.parametrize(("name", "status"), [("Joints (2)", 1), ("Deck 3", 1), ("#Joints (2)", 0)])
def test_an_unread_sheet_of_joints_warns(cli, name, status):
    run = cli("check", workbook(**{name: JOINTS}), "--fail-on-warning")
    assert (run.status, "looks like joints" in run.out) == (status, bool(status))


def test_a_folder_stands_for_specification_workbooks_alone(cli):
    workbook("a.xlsx")
    workbook("deep/b.XLSM")
    workbook("office.xlsx", cvcheck=None, Checks=[["x"]])
    write("~$a.xlsx", b"owner")
    assert cli("checklist", "a.xlsx", "-o", "checklist.xlsx").status == 0
    result = cvcheck.check(".")
    assert [each.file.name for each in result.specifications] == ["a.xlsx", "deep/b.XLSM"]
    assert (result.problems, result.warnings) == ((), ())


def test_other_workbooks_are_told_apart_without_openpyxl():
    write("a.yaml", bonded())
    workbook("office.xlsx", cvcheck=None, Joints=None)
    script = "import sys, cvcheck; print(cvcheck.check('.').verdict, 'openpyxl' in sys.modules)"
    assert subprocess.check_output([sys.executable, "-c", script], text=True).split() == ["pass", "False"]


def test_a_workbook_that_may_be_missed_is_named():
    write("a.yaml", bonded())
    write("b.xlsx", LOCKED)
    write("c.xlsx", Path(workbook("c.xlsx")).read_bytes()[:500])
    workbook("d.xlsx", cvcheck=None, cvchek=[["x"]])
    workbook("e.xlsx", cvcheck=None, Project=MAIN)
    result = cvcheck.check(".")
    assert [each.code for each in result.problems] == ["workbook.unopened"] * 2
    assert [each.code for each in result.warnings] == ["workbook.misnamed-sheet"] * 2


@pytest.mark.parametrize("kind", ["sarif", "github", "gitlab", "junit"])
def test_ci_messages_name_the_cell(cli, kind):
    run = cli("check", workbook(Epoxy=changed(EPOXY, 3, 2, "TBD")), "--format", kind)
    assert ('message="' if kind == "junit" else "") + "Epoxy!B3: " in run.out


@pytest.mark.parametrize("command", [["checklist"], ["check", "--format", "json"]])
def test_no_output_replaces_a_workbook_of_the_user(cli, command):
    write("a.yaml", bonded())
    for name in (workbook(), write("locked.xlsx", LOCKED)):
        before = Path(name).read_bytes()
        assert cli(*command, "a.yaml", "-o", name).status == 2
        assert Path(name).read_bytes() == before


def test_no_output_replaces_a_table_that_could_not_be_read(cli, monkeypatch):
    yaml_twin()
    before = Path("coupons.csv").read_bytes()
    monkeypatch.setattr("cvcheck.base.limits.TABLE_BYTES", 10)
    assert cli("check", "twin.yaml", "-o", "coupons.csv").status == 2
    assert Path("coupons.csv").read_bytes() == before


@pytest.mark.usefixtures("no_typesetting")
def test_it_packages_and_verifies_and_none_is_left_unchecked(cli):
    workbook("a.xlsx", Epoxy=TESTED, Coupons=coupons())
    workbook("b.xlsx")
    assert cli("package", ".", "-o", "out.zip").status == 0
    assert cli("verify", "out.zip").status == 0
    with zipfile.ZipFile("out.zip") as archive:
        members = {name: archive.read(name) for name in archive.namelist()}
    manifest = json.loads(members[MANIFEST])
    manifest["specifications"].pop()
    members[MANIFEST] = json.dumps(manifest).encode()
    members[SEAL] = seal(members[MANIFEST])
    with zipfile.ZipFile("short.zip", "w") as archive:
        for name, data in members.items():
            archive.writestr(name, data)
    run = cli("verify", "short.zip")
    assert "b.xlsx is a specification that the manifest leaves unchecked" in run.out + run.err


@pytest.mark.parametrize(
    ("row", "said"),
    [
        (
            ["temperature.retention", 0.7, 0.3],
            "'0.3' is in column C, which is not read. The value of 'temperature.retention' that is used is '0.7'",
        ),
        (["temperature.retention", 0.7, (0.3, "0%")], "'30%' is in column C"),
        (["temperature.retention", 0.7, 0.7], ""),
        (["temperature.retention", 0.7, "1 at most"], ""),
        (["# temperature.retention", 0.7, 0.3], ""),
        (["strength.lap.overlap", None, "２５ mm"], "Column B is empty"),
    ],
)
def test_a_value_typed_over_its_label_warns(cli, row, said):
    kept = EPOXY[:-1] if row[0] == EPOXY[-1][0] else EPOXY
    run = cli("check", workbook(Epoxy=[*kept, row]), "--fail-on-warning")
    assert (run.status, f"Epoxy!C{len(kept) + 1}:" in run.out) == (int(bool(said)), bool(said))
    assert said in run.out


def test_a_choice_typed_over_its_label_warns(cli):
    field = "{name: cure, type: text, choices: [oven, room], per: bonding_system, title: Cure}"
    write("own.yaml", f"cvcheck_rules: 1\nname: Own\nextends: [default]\napplies_to: [adhesive]\nfields: [{field}]\n")
    main, epoxy = [*MAIN, ["defaults.load.permanent", "no", "はい"]], [*EPOXY, ["cure", "oven", "Room"]]
    run = cli("check", workbook(cvcheck=main, Epoxy=epoxy), "--rules", "own.yaml")
    assert "cvcheck!C2: warn: 'はい' is in column C" in run.out
    assert "Epoxy!C9: warn: 'Room' is in column C" in run.out
    assert "Only columns A and B" not in run.out


@pytest.mark.parametrize(
    ("project", "environments"),
    [("Project", "Environments: sheet or file"), ("工事名", "使用環境：シートまたはファイル")],
)
def test_titles_with_help_beside_their_values_draw_no_note(cli, project, environments):
    main = [["cvcheck", 1, "1 と記入します"], [project, "Made-up job", "Its name."], [environments, "Air", "A sheet."]]
    air = [["name", "min_temperature (°C)", "max_temperature (°C)"], ["Deck", 0, 40]]
    run = cli("check", workbook(cvcheck=main, Air=air))
    assert run.out.strip().startswith("PASS: 2 joints in 1 file, 2 pass")
