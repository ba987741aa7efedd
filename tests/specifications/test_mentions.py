"""No output replaces a file that a specification names, whatever else is wrong with the run."""

from pathlib import Path

import openpyxl
import pytest

from tests.helpers import bonded, write

SYSTEM = "cvcheck_system: 1\nstrength: {tests: {file: ../lab/gauge record.dat}}\n"


@pytest.fixture(autouse=True)
def data(folder):
    write("job/lab/gauge record.dat", "precious")
    write("job/systems/my epoxy.yaml", SYSTEM)


def survives(cli, *arguments):
    run = cli(*arguments, "-o", "job/lab/gauge record.dat")
    return run.status == 2 and Path("job/lab/gauge record.dat").read_text("utf-8") == "precious"


@pytest.mark.parametrize("slip", ["    typo: 1\n", "[ broken"])
@pytest.mark.parametrize("command", [("check", "job"), ("check", "job", "--rules=absent.yaml"), ("diff", "job", "job")])
def test_a_file_that_is_named_through_another(cli, slip, command):
    write("job/j.yaml", bonded(bonding_system="systems/my epoxy.yaml") + slip)
    assert survives(cli, *command)


def test_a_file_that_a_workbook_names(cli):
    book = openpyxl.Workbook()
    book.active.title = "cvcheck"
    book.active.append(["typo", "systems/my epoxy.yaml"])
    book.save("job/j.xlsx")
    assert survives(cli, "check", "job")


def test_an_earlier_result_is_still_replaced(cli):
    assert cli("check", write("j.yaml", bonded(typo=1)), "-o", write("result.txt", "PASS")).status == 2
    assert "ERROR" in Path("result.txt").read_text("utf-8")


def test_no_result_replaces_a_csv_file(cli):
    assert cli("check", write("j.yaml", bonded()), "-o", write("other.csv", "precious")).status == 2
    assert Path("other.csv").read_text("utf-8") == "precious"
