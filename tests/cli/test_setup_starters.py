import json
import re
import zipfile
from math import hypot
from pathlib import Path
from statistics import mean, stdev

import openpyxl
import pytest

import cvcheck
from cvcheck.hooks.registry import Registry
from tests.helpers import ROOT, rule_file, write

CLASSES = list(Registry().classes)
JAPANESE = re.compile("[ぁ-んァ-ン一-龥]")
FIELDS = """\
applies_to: [adhesive]
fields:
  - {name: overlap, type: length, title: {en: Overlap length, ja: 重ね長さ}}
  - {name: area_class, type: text, choices: ["wet, salty", dry], required: false, title: Bond area}
  - {name: lot, type: text, per: bonding_system, required: false, title: "=Lot"}
"""
PLUGIN = """
from cvcheck.materials.adhesive import ADHESIVE
from cvcheck.plugin import hookimpl

@hookimpl
def cvcheck_material_classes():
    starter = ADHESIVE.starter + "drawing: D-010\\n"
    return [ADHESIVE._replace(name="tape", families=["adhesive"], starter=starter, example=None)]
"""
SHEETS = """
from cvcheck.plugin.starters import ExampleWorkbook, KeySheet, TableSheet

JOINT = {"bonding_system": "Tape", "bond_area": "600 mm2", "reliability_index": "1.5", "safety_factor": "1.5"}
JOINT |= {"load.name": "Pull", "load.type": "static", "load.force": "200 N"}
SYSTEM = {"cvcheck_system": "1", "name": "Made up", "strength.tests.file": "Tests", "strength.tests.column": "Strength"}
SYSTEM |= {"strength.cohesive_failure": "85 %", "ageing.retention": "0.7", "ageing.cv_growth": "1.2"}
SYSTEM |= {"temperature.retention": "0.7"}
TESTS = TableSheet("Tests", ["Strength (MPa)"], [[20.3], [19.1], [21.0], [20.6], [19.9]])
EXAMPLE = ExampleWorkbook(list(JOINT), [{"id": "T", **JOINT}], [KeySheet("Tape", "bonding_system", SYSTEM), TESTS])
"""


def columns(sheet):
    return {column[0].value: column for column in sheet.iter_cols()}


def validation_of(sheet, heading):
    cell = columns(sheet)[heading][1]
    return next(each for each in sheet.data_validations.dataValidation if cell.coordinate in each.sqref)


def with_company_fields():
    write("yard/cvcheck-project.yaml", "cvcheck_project: 1\nrules: [own.yaml]\n")
    rule_file(FIELDS, "yard/own.yaml")


@pytest.mark.parametrize("suffix", ["yaml", "xlsx"])
@pytest.mark.parametrize("language", ["en", "ja"])
@pytest.mark.parametrize("name", CLASSES)
def test_each_starter_passes_without_a_warning(cli, name, language, suffix):
    assert cli("init", f"j.{suffix}", name, "--lang", language).status == 0
    run = cli("check", f"j.{suffix}", "--fail-on-warning")
    assert run.status == 0, run.out + run.err
    assert "not read" not in run.out
    assert "Only columns" not in run.out


@pytest.mark.parametrize("language", ["en", "ja"])
def test_the_job_has_no_note_and_the_same_bytes_each_time(cli, language):
    for file in ("a.xlsx", "b.xlsx"):
        cli("init", file, "--lang", language)
    assert Path("a.xlsx").read_bytes() == Path("b.xlsx").read_bytes()
    assert "xl/media/image1.png" in zipfile.ZipFile("a.xlsx").namelist()
    assert cli("check", "a.xlsx").out.startswith("PASS: 3 joints in 1 file, 3 pass")


def test_the_lamp_bracket_by_hand(cli):
    cli("init", "j.xlsx")
    book = openpyxl.load_workbook("j.xlsx")
    strengths = [cell.value for cell in columns(book["Coupon results"])["Strength (MPa)"][1:]]
    unaged, aged, hot = strengths[:10], strengths[10:20], strengths[25:]
    scatter = max(stdev(series) / mean(series) for series in (unaged, aged))
    allowable = mean(aged) * (1 - 4.5 * scatter) * mean(hot) / mean(unaged) * 0.25 / 1.5
    per_g = 3 * 9.80665 / (60 * 40)  # 3 kg, 60 mm off a wall, on a bond 60 mm wide and 40 mm long
    stress = per_g * (1.7 * hypot(1, 6 * 60 / 40) + 0.6 * hypot(1, 6 * 60 / 60) + 0.6)
    checks = cvcheck.check("j.xlsx").joints[0].checks
    found = max(check.utilisation for check in checks if check.rule == "adhesive.strength")
    assert found == pytest.approx(stress / allowable)


def test_an_empty_stand_off_is_blamed_on_its_own_cell(cli):
    cli("init", "j.xlsx")
    book = openpyxl.load_workbook("j.xlsx")
    cell = columns(book["Joints"])["Centre of gravity z (mm)"][1]
    cell.value = None
    book.save("j.xlsx")
    assert f"Joints!{cell.coordinate}: error" in cli("check", "j.xlsx").out


def test_the_project_has_its_labels_to_the_left(cli):
    cli("init", "j.xlsx", "--lang", "ja")
    book = openpyxl.load_workbook("j.xlsx")
    cells = {row[0].value: row[1] for row in book["cvcheck"].rows}
    cells["船番"].value, cells["添付資料：ファイル"].value, cells["添付資料：名称"].value = "S-1", "plan.txt", "図面"
    book.save("j.xlsx")
    assert cli("package", "j.xlsx", "-o", "j.zip").status == 2  # the attachment is looked for
    write("plan.txt", "Made up")
    assert cli("report", "j.xlsx", "-o", "j.html").status == 0
    assert "S-1" in Path("j.html").read_text("utf-8")


@pytest.mark.parametrize("name", CLASSES)
def test_a_japanese_yaml_starter_has_the_numbers_of_the_english(cli, name):
    def values(language):
        cli("init", f"{language}.yaml", name, "--lang", language)
        text = Path(f"{language}.yaml").read_text("utf-8")
        assert bool(JAPANESE.search(text)) == (language == "ja")
        return re.findall(r"(\w+): (-?\d[^,}\n]*?) *(?:[,}\n])", re.sub("#.*", "", text))

    assert values("ja") == values("en") != []


@pytest.mark.parametrize("name", CLASSES)
def test_an_english_workbook_has_no_japanese_and_a_japanese_one_has_japanese_headings(cli, name):
    cli("init", "en.xlsx", name)
    cli("init", "ja.xlsx", name, "--lang", "ja")
    assert not JAPANESE.search(str([list(sheet.values) for sheet in openpyxl.load_workbook("en.xlsx")]))
    assert all(map(JAPANESE.search, columns(openpyxl.load_workbook("ja.xlsx")["継手"])))


def test_the_schedule_helps_with_typing(cli):
    cli("init", "j.xlsx", "--lang", "ja")
    book = openpyxl.load_workbook("j.xlsx")
    items = book["継手"]
    assert items.max_column <= 18
    assert columns(items)["接着部の幅 (mm)"][1].value == 60
    assert validation_of(items, "取付面").formula1 == '"壁,床,天井"'
    assert validation_of(items, "取付脚の十分な剛性").formula1 == '"はい,いいえ"'
    for name, heading in (("継手", "使用環境"), ("継手", "接着系"), ("試験結果", "接着系")):
        assert validation_of(book[name], heading).formula1.startswith(f"OFFSET('{heading}'!$A$1,")
    for sheet in (book[name] for name in ("継手", "使用環境", "接着系", "試験結果")):
        assert (sheet.freeze_panes, sheet.column_dimensions["A"].number_format) == ("B2", "@")
        assert all(JAPANESE.search(validation_of(sheet, heading).prompt) for heading in columns(sheet))
    assert validation_of(book["試験結果"], "系列").formula1 == '"初期,劣化後,使用温度,製造"'
    assert "1.5 から 2.0" in validation_of(items, "安全率").prompt


def test_the_other_keys_are_listed(cli):
    cli("init", "j.xlsx")
    listed = {row[1]: row[0] for row in openpyxl.load_workbook("j.xlsx")["Other keys"].values}
    assert listed["strength.mean"] == "Initial mean strength (MPa)"
    assert listed["waivers.N.rule"] == "waivers.1.rule"
    assert "bond.width" not in listed


def test_a_workbook_has_the_fields_of_its_folders_rules(cli):
    with_company_fields()
    assert "must be filled in: Overlap length (mm)." in cli("init", "yard/j.xlsx").out
    book = openpyxl.load_workbook("yard/j.xlsx")
    assert validation_of(book["Joints"], "area_class").formula1 == "Lists!$A$1:$B$1"
    assert list(book["Lists"].values) == [("wet, salty", "dry")]
    assert validation_of(book["Bonding systems"], "lot").prompt == "=Lot"


def test_a_required_field_is_not_made_up(cli):
    with_company_fields()
    cli("init", "yard/j.xlsx")
    assert cli("check", "yard/j.xlsx").status == 2
    book = openpyxl.load_workbook("yard/j.xlsx")
    for row in (1, 2, 3):
        columns(book["Joints"])["Overlap length (mm)"][row].value = 20
    book.save("yard/j.xlsx")
    assert cli("check", "yard/j.xlsx").status == 0


@pytest.mark.parametrize("file", ["j.yaml", "j.xlsx"])
def test_a_plugin_can_add_to_a_built_in_starter(cli, file):
    write("tape.py", PLUGIN)
    assert cli("init", file, "tape", "--plugin", "tape.py", "--lang", "ja").status == 0
    run = cli("check", file, "--plugin", "tape.py", "--format", "json")
    assert (run.status, "D-010" in run.out) == (0, True)


def test_a_plugins_example_can_have_a_sheet_of_keys_and_a_table(cli):
    write("tape.py", PLUGIN.replace("example=None", "example=EXAMPLE") + SHEETS)
    cli("init", "j.xlsx", "tape", "--plugin", "tape.py")
    assert ("strength.tests.file", "Tests") in [row[:2] for row in openpyxl.load_workbook("j.xlsx")["Tape"].values]
    assert cli("check", "j.xlsx", "--plugin", "tape.py").status == 0


@pytest.mark.parametrize(
    "field",
    [
        "{name: item, type: text, title: Fitting, required: false}",
        "{name: environment, type: text, title: Place, required: false}",
        "{name: exposure, type: text, choices: [indoors, outdoors], title: Exposure}",
    ],
)
def test_a_companys_field_can_have_the_name_of_a_key(cli, field):
    rule_file(f"applies_to: [adhesive]\nfields: [{field}]\n", "own.yaml")
    assert "must be filled in" not in cli("init", "j.xlsx", "--rules", "own.yaml").out
    assert cli("check", "j.xlsx", "--rules", "own.yaml").status == 0


def test_a_field_that_each_load_needs_gets_rows_of_loads(cli):
    rule_file("applies_to: [adhesive]\nfields: [{name: basis, type: text, per: load, title: Basis}]\n", "own.yaml")
    assert "must be filled in: Basis." in cli("init", "j.xlsx", "--rules", "own.yaml").out


def test_a_workbook_is_not_overwritten(cli):
    write("j.xlsx", "mine")
    assert cli("init", "j.xlsx").status == 2
    assert Path("j.xlsx").read_text("utf-8") == "mine"


@pytest.mark.parametrize("file", ["j.csv", "j.xls", "j.xlsm"])
def test_yaml_is_not_written_under_a_tables_name(cli, file):
    assert cli("init", "-o", file).status == 2
    assert not Path(file).exists()


def test_the_schema_and_the_list_of_plugins_follow_the_language(cli):
    def area(*flags):
        branch = json.loads(cli("schema", *flags).out)["properties"]["joints"]["items"]["allOf"][0]
        return branch["then"]["properties"]["bond_area"]["description"]

    assert area() == "The bonded area, such as 400 mm2."
    assert JAPANESE.search(area("--lang", "ja"))
    assert "材料クラス adhesive" in cli("plugins", "--lang", "ja").out


def test_the_japanese_walk_shows_the_error_that_is_printed(cli):
    cli("init", "金物.xlsx", "--lang", "ja")
    book = openpyxl.load_workbook("金物.xlsx")
    columns(book["継手"])["艤装品の質量 (kg)"][2].value = "未定"
    book.save("金物.xlsx")
    shown = re.search(r"```text\n(.*?)```", (ROOT / "README.ja.md").read_text("utf-8"), re.DOTALL)[1]
    run = cli("check", "金物.xlsx", "--lang", "ja")
    assert shown in run.out + run.err


def test_the_bonding_system_can_state_a_mean_in_place_of_its_coupons(cli):
    cli("init", "j.xlsx")
    book = openpyxl.load_workbook("j.xlsx")
    stated = {"Initial mean strength (MPa)": 2, "Coefficient of variation": 0.06, "Cohesive failure (%)": 85}
    stated |= {"Strength retained after ageing": 0.7, "Growth of Cv with ageing": 1.2}
    for heading, value in {**stated, "Strength retained at service temperature": 0.7}.items():
        columns(book["Bonding systems"])[heading][1].value = value
    book["Coupon results"].delete_rows(2, 30)
    book.save("j.xlsx")
    run = cli("check", "j.xlsx")
    assert (run.status, "Rule adhesive.strength" in run.out) == (1, True)


@pytest.mark.parametrize(("typed", "warns"), [("あり", True), ("無し", True), ("はい", False), ("いいえ", False)])
def test_a_kissing_bond_answer_that_reads_both_ways_warns(cli, typed, warns):
    cli("init", "j.yaml", "a6n01-t5-fsw")
    with open("j.yaml", encoding="utf-8") as starter:
        write("k.yaml", starter.read().replace("kissing_bond_free: true", f"kissing_bond_free: {typed}"))
    assert ("the other way round" in cli("check", "k.yaml").out) == warns


def test_a_damaged_specification_in_a_folder_is_an_error(cli):
    cli("init", "good.yaml")
    cli("init", "whole.xlsx")
    with zipfile.ZipFile("whole.xlsx") as whole, zipfile.ZipFile("damaged.xlsx", "w") as damaged:
        for name in whole.namelist():
            damaged.writestr(name, b"<broken" if name.startswith("xl/worksheets/sheet") else whole.read(name))
    assert cli("check", ".").status == 2


def test_init_takes_a_rule_file(cli):
    rule_file(FIELDS, "own.yaml")
    assert "must be filled in" in cli("init", "j.xlsx", "--rules", "own.yaml").out


def test_an_extra_column_says_where_to_ignore_it(cli):
    cli("init", "j.xlsx")
    book = openpyxl.load_workbook("j.xlsx")
    book["Joints"].cell(1, book["Joints"].max_column + 1, "Drawn by")
    book["Joints"].cell(2, book["Joints"].max_column, "Design")
    book.save("j.xlsx")
    assert re.search("ignore.* in column A", cli("check", "j.xlsx").out)
    book = openpyxl.load_workbook("j.xlsx")  # openpyxl can save an image only once
    book["cvcheck"].append(["ignore", "Drawn by"])
    book.save("j.xlsx")
    assert cli("check", "j.xlsx").status == 0
