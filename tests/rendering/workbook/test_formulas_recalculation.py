"""LibreOffice recalculates the workbook, and must find what the engine finds."""

import io
import math
import os
import shutil
import subprocess
from contextlib import chdir
from pathlib import Path
from types import SimpleNamespace

import openpyxl
import pytest

import cvcheck
from cvcheck.rendering.workbook import calculation_workbook
from tests.helpers import EXAMPLES, OLD_JOB, bonded, check
from tests.rendering.workbook.designs import (
    FIRST,
    NAMES_ROW,
    SECOND,
    assert_within_excels_limits,
    checked_project,
    columns,
    long_rules,
    many_loads,
)

SOFFICE = shutil.which("soffice")
pytestmark = pytest.mark.skipif(not SOFFICE and not os.environ.get("CVCHECK_NEEDS_SOFFICE"), reason="needs LibreOffice")
INPUT_COLOUR = "FF0000C0"
JOINTS, LOADS, SEAMS = "Joints - Adhesive joint", "Loads - Adhesive joint", "Loads - A6N01-T5 friction stir"
STALE = "Recalculate with cvcheck"
SPOILT = {  # joint: sheet, column, what is typed there, and the verdict that it must give
    "AREA": (JOINTS, "bond_area", -400, "ERROR"),
    "ALONE": (LOADS, "force", None, "ERROR"),
    "ARM": (JOINTS, "foot_is_stiff", None, "ERROR"),
    "LAP": (LOADS, "force", "100", "ERROR"),
    "OVEN": (LOADS, "force", "=1/0", "ERROR"),
    "ROUND": (LOADS, "load_type", "dynamic", "ERROR"),
    "TABLES": (JOINTS, "heat", 81, "ERROR"),
    "CASES": (LOADS, "load_is_permanent", "no", STALE),
    "COUPONS": (JOINTS, "mean_strength", 99, STALE),
    "WELD": (SEAMS, "fatigue.sn-curve", "fine", "ERROR"),
    "SPECTRUM": ("Joints - A6N01-T5 base metal", "corrosion", "yes", STALE),
}


def opened(data, **options):
    return openpyxl.load_workbook(io.BytesIO(data), **options)


def cell_of(book, sheet, joint, name):
    return columns(book[sheet], next(cell.row for cell in book[sheet]["A"] if cell.value == joint))[name]


def with_inputs_of(data, other):
    book = opened(data)
    for sheet in opened(other).worksheets[1:]:
        for cell in (cell for row in sheet.iter_rows() for cell in row):
            if cell.font.color and cell.font.color.rgb == INPUT_COLOUR:
                book[sheet.title][cell.coordinate] = cell.value
    return book


@pytest.fixture(scope="module")
def run(tmp_path_factory):
    folder = tmp_path_factory.mktemp("workbooks")
    with chdir(folder):
        results = {"first": checked_project(FIRST), "second": checked_project(SECOND)}
    data = {
        (name, language): calculation_workbook(results[name], language) for name in results for language in ("en", "ja")
    }
    books = {
        "same": opened(data["first", "en"]),
        "forward": with_inputs_of(data["first", "en"], data["second", "en"]),
        "back": with_inputs_of(data["second", "ja"], data["first", "ja"]),
        "spoilt": opened(data["first", "en"]),
        "no-limit": opened(data["first", "en"]),
    }
    for joint, (sheet, name, typed, _) in SPOILT.items():
        cell_of(books["spoilt"], sheet, joint, name).value = typed
    books["no-limit"]["Limits - Adhesive joint"]["D4"] = None
    return SimpleNamespace(results=results, data=data, books=books, found=recalculated(books, folder))


def recalculated(books, folder):
    """openpyxl saves no value with a formula, so every value that comes back is LibreOffice's own."""
    for name, book in books.items():
        book.save(folder / f"{name}.xlsx")
    command = [SOFFICE, f"-env:UserInstallation={(folder / 'profile').as_uri()}", "--headless", "--convert-to", "xlsx"]
    files = [f"{name}.xlsx" for name in books]
    subprocess.run([*command, "--outdir", "out", *files], cwd=folder, check=True, capture_output=True, timeout=600)
    return {name: openpyxl.load_workbook(folder / "out" / f"{name}.xlsx", data_only=True) for name in books}


def agree(found, expected):
    if isinstance(found, int | float) and isinstance(expected, int | float):
        return math.isclose(found, expected, rel_tol=1e-9, abs_tol=1e-13)
    return found == expected


def verdicts(book):
    sheets = [sheet for sheet in book if sheet.title.startswith("Joints")]
    return {row[0]: row[2] for sheet in sheets for row in sheet.iter_rows(NAMES_ROW + 1, values_only=True)}


def overall(book):
    return next(row[1] for row in book.worksheets[0].values if row[0] == "Verdict" and row[1])


@pytest.mark.parametrize(
    ("name", "design", "language"), [("same", "first", "en"), ("forward", "second", "en"), ("back", "first", "ja")]
)
def test_every_formula_gives_what_the_engine_gives(run, name, design, language):
    expected = opened(run.data[design, language], data_only=True)
    compared = [
        (sheet.title, sheet.cell(cell.row, 1).value, sheet.cell(2, cell.column).value, found, wanted)
        for sheet in run.books[name].worksheets[1:]
        for row in sheet.iter_rows()
        for cell in row
        if cell.data_type == "f"
        for found, wanted in [[book[sheet.title][cell.coordinate].value for book in (run.found[name], expected)]]
    ]
    assert len(compared) > 800
    differing = [each for each in compared if not agree(*each[3:])]
    # A margin is found by trial, so a weld whose inputs have changed shows no greatest utilisation.
    assert {each[3] for each in differing} == (set() if name == "same" else {"–", 0})
    assert len({each[2] for each in differing}) in (0, 2)  # that, and whether the inputs are as saved
    assert not [each for each in differing if each[0] in expected.sheetnames[1:5]]


@pytest.mark.parametrize(("name", "design"), [("same", "first"), ("forward", "second")])
def test_verdicts_and_quantities_are_those_of_the_result(run, name, design):
    book, result = run.found[name], run.results[design]
    assert verdicts(book) == {joint.id: joint.standing.upper() for joint in result.joints}
    assert overall(book) == result.verdict.upper()
    for joint in result.joints:
        if joint.joint.material_class == "adhesive":
            found = cell_of(book, LOADS, joint.id, "allowable_strength").value
            assert found == pytest.approx(joint.parts()[0].values["allowable_strength"])


def test_the_changes_flip_verdicts_both_ways(run):
    before, after = verdicts(run.found["same"]), verdicts(run.found["forward"])
    flips = {joint: (before[joint], after[joint]) for joint in before}
    assert {flips[joint] for joint in ("AREA", "CASES", "ARM", "WELD", "ENDLESS", "CURVE")} == {("PASS", "FAIL")}
    assert flips["WAIVED"] == ("WAIVED", "FAIL")
    assert {flips[joint] for joint in ("TYPE", "SCATTER", "TABLES")} == {("FAIL", "PASS")}


def test_bad_input_and_stale_values_never_pass(run):
    found = verdicts(run.found["spoilt"])
    assert {joint: found[joint] for joint in SPOILT} == {joint: each[-1] for joint, each in SPOILT.items()}
    assert overall(run.found["spoilt"]) == overall(run.found["no-limit"]) == "ERROR"
    assert verdicts(run.found["no-limit"])["AREA"] == "ERROR"


def differences(found, data):
    saved = opened(data, data_only=True)
    cells = ((sheet.title, cell) for sheet in saved for row in sheet.iter_rows() for cell in row)
    pairs = ((title, cell.coordinate, cell.value, found[title][cell.coordinate].value) for title, cell in cells)
    return [each for each in pairs if not agree(*each[2:])]


def test_the_examples_give_every_saved_value_again():
    results = {"new": cvcheck.check(EXAMPLES / "outfitting"), "old": cvcheck.check(OLD_JOB)}
    data = {name + each: calculation_workbook(results[name], each) for name in results for each in ("en", "ja")}
    books = {name: opened(each) for name, each in data.items()}
    for name, found in recalculated(books, Path.cwd()).items():
        assert_within_excels_limits(books[name])
        assert differences(found, data[name]) == []


def test_a_change_to_the_example_gives_cvchecks_verdict():
    shutil.copytree(EXAMPLES / "outfitting", "job")
    book = opened(calculation_workbook(cvcheck.check("job"), "en"))
    for file, old, new, cell, value in [
        ("bonded", "mass: 12 kg", "mass: 20 kg", (JOINTS, "BR-117", "item_mass"), 20),
        ("bonded", "width: 190 mm", "width: 120 mm", (JOINTS, "LP-01", "bond_width"), 120),
        ("bonded", "width: 40 mm", "width: 45 mm", (JOINTS, "LP-02", "bond_width"), 45),
        ("welded", "stress_range: 42 MPa", "stress_range: 80 MPa", (SEAMS, "DK-01", "stress_range"), 80),
    ]:
        path = Path(f"job/{file}.yaml")
        path.write_text(path.read_text("utf-8").replace(old, new), "utf-8")
        cell_of(book, *cell).value = value
    found, result = recalculated({"changed": book}, Path.cwd())["changed"], cvcheck.check("job")
    assert verdicts(found) == {joint.id: joint.standing.upper() for joint in result.joints}
    assert {joint for joint, verdict in verdicts(found).items() if verdict == "FAIL"} == {"BR-117", "LP-01", "DK-01"}
    assert overall(found) == "FAIL"


def test_long_formulas_and_many_loads_stay_live():
    data = {
        "long": calculation_workbook(check(bonded(), rules=[long_rules()]), "en"),
        "many": calculation_workbook(check(many_loads(200)), "en"),
    }
    books = {name + more: opened(each) for name, each in data.items() for more in ("", "-heavy")}
    columns(books["long-heavy"][LOADS])["force"].value = 500
    columns(books["many-heavy"][LOADS])["force"].value = 5000
    found = recalculated(books, Path.cwd())
    for name in data:
        assert_within_excels_limits(books[name])
        assert [each for each in differences(found[name], data[name]) if each[2] is not None] == []  # but helper cells
        assert (overall(found[name]), overall(found[name + "-heavy"])) == ("PASS", "FAIL")
    statuses = columns(found["long-heavy"][LOADS])
    assert [statuses[rule].value for rule in ("yard.wide", "yard.chain")] == ["FAIL", "FAIL"]
    last_case = columns(found["many-heavy"][LOADS], NAMES_ROW + 200)["case_stress"]
    assert last_case.value == pytest.approx((5000 + 100 * 2) / 400)
