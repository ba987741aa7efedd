"""LibreOffice recalculates the workbook, and must find what the engine finds."""

import io
import math
import os
import shutil
import subprocess
from contextlib import chdir
from types import SimpleNamespace

import openpyxl
import pytest

from cvcheck.rendering.workbook import calculation_workbook
from tests.rendering.workbook.designs import FIRST, SECOND, checked_project

SOFFICE = shutil.which("soffice")
pytestmark = pytest.mark.skipif(not SOFFICE and not os.environ.get("CVCHECK_NEEDS_SOFFICE"), reason="needs LibreOffice")
NAMES_ROW, INPUT_COLOUR = 6, "FF0000C0"
STALE = "Recalculate with cvcheck"
SPOILT = {  # joint: sheet, column, what is typed there, and the verdict that it must give
    "AREA": ("1 Joints adhesive", "bond_area", -400, "ERROR"),
    "ALONE": ("1 Loads adhesive", "force", None, "ERROR"),
    "ARM": ("1 Joints adhesive", "foot_is_stiff", None, "ERROR"),
    "LAP": ("1 Loads adhesive", "force", "100", "ERROR"),
    "OVEN": ("1 Loads adhesive", "force", "=1/0", "ERROR"),
    "ROUND": ("1 Loads adhesive", "load_type", "dynamic", "ERROR"),
    "TABLES": ("1 Joints adhesive", "heat", 81, "ERROR"),
    "CASES": ("1 Loads adhesive", "load_is_permanent", False, STALE),
    "COUPONS": ("1 Joints adhesive", "mean_strength", 99, STALE),
    "WELD": ("2 Loads a6n01-t5-fsw", "fatigue.sn-curve", "fine", "ERROR"),
    "SPECTRUM": ("3 Joints a6n01-t5-base", "corrosion", True, STALE),
}


def opened(data, **options):
    return openpyxl.load_workbook(io.BytesIO(data), **options)


def cell_of(book, sheet, joint, name):
    column = next(cell.column for cell in book[sheet][NAMES_ROW] if cell.value == name)
    return book[sheet].cell(next(cell.row for cell in book[sheet]["A"] if cell.value == joint), column)


def with_inputs_of(data, other):
    book = opened(data)
    for sheet in opened(other).worksheets[1:]:
        for cell in (cell for row in sheet.iter_rows() for cell in row):
            if cell.font.color and cell.font.color.rgb == INPUT_COLOUR:
                book[sheet.title][cell.coordinate] = cell.value
    return book


@pytest.fixture(scope="module")
def run(tmp_path_factory):
    """openpyxl saves no value with a formula, so every value that comes back is LibreOffice's own."""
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
    books["no-limit"]["1 Limits adhesive"]["D4"] = None
    for name, book in books.items():
        book.save(folder / f"{name}.xlsx")
    command = [SOFFICE, f"-env:UserInstallation={(folder / 'profile').as_uri()}", "--headless", "--convert-to", "xlsx"]
    files = [f"{name}.xlsx" for name in books]
    subprocess.run([*command, "--outdir", "out", *files], cwd=folder, check=True, capture_output=True, timeout=600)
    found = {name: openpyxl.load_workbook(folder / "out" / f"{name}.xlsx", data_only=True) for name in books}
    return SimpleNamespace(results=results, data=data, books=books, found=found)


def agree(found, expected):
    if isinstance(found, int | float) and isinstance(expected, int | float):
        return math.isclose(found, expected, rel_tol=1e-9, abs_tol=1e-13)
    return found == expected


def verdicts(book):
    sheets = [sheet for sheet in book if " Joints " in sheet.title]
    return {row[0]: row[2] for sheet in sheets for row in sheet.iter_rows(NAMES_ROW + 1, values_only=True)}


def overall(book):
    return next(row[1] for row in book.worksheets[0].values if row[0] == "Verdict" and row[1])


@pytest.mark.parametrize(
    ("name", "design", "language"), [("same", "first", "en"), ("forward", "second", "en"), ("back", "first", "ja")]
)
def test_every_formula_gives_what_the_engine_gives(run, name, design, language):
    expected = opened(run.data[design, language], data_only=True)
    compared = [
        (sheet.title, sheet.cell(cell.row, 1).value, sheet.cell(NAMES_ROW, cell.column).value, found, wanted)
        for sheet in run.books[name].worksheets[1:]
        for row in sheet.iter_rows()
        for cell in row
        if cell.data_type == "f"
        for found, wanted in [[book[sheet.title][cell.coordinate].value for book in (run.found[name], expected)]]
    ]
    assert len(compared) > 800
    differing = [each for each in compared if not agree(*each[3:])]
    # A margin is found by trial, so a weld whose inputs have changed shows no greatest utilisation.
    assert {each[2:4] for each in differing} == (
        set() if name == "same" else {("@utilisation", "–"), ("@unchanged", 0)}
    )
    assert not [each for each in differing if "adhesive" in each[0]]


@pytest.mark.parametrize(("name", "design"), [("same", "first"), ("forward", "second")])
def test_verdicts_and_quantities_are_those_of_the_result(run, name, design):
    book, result = run.found[name], run.results[design]
    assert verdicts(book) == {joint.id: joint.verdict.upper() for joint in result.joints}
    assert overall(book) == result.verdict.upper()
    for joint in result.joints:
        if joint.joint.material_class == "adhesive":
            found = cell_of(book, "1 Loads adhesive", joint.id, "allowable_strength").value
            assert found == pytest.approx(joint.parts()[0].values["allowable_strength"])


def test_the_changes_flip_verdicts_both_ways(run):
    before, after = verdicts(run.found["same"]), verdicts(run.found["forward"])
    flips = {joint: (before[joint], after[joint]) for joint in before}
    assert {flips[joint] for joint in ("AREA", "CASES", "ARM", "WAIVED", "WELD", "ENDLESS", "CURVE")} == {
        ("PASS", "FAIL")
    }
    assert {flips[joint] for joint in ("TYPE", "SCATTER", "TABLES")} == {("FAIL", "PASS")}


def test_bad_input_and_stale_values_never_pass(run):
    found = verdicts(run.found["spoilt"])
    assert {joint: found[joint] for joint in SPOILT} == {joint: each[-1] for joint, each in SPOILT.items()}
    assert overall(run.found["spoilt"]) == overall(run.found["no-limit"]) == "ERROR"
    assert verdicts(run.found["no-limit"])["AREA"] == "ERROR"
