"""What a table reading left out shows in every format."""

import json

import pytest

import cvcheck
from cvcheck.rendering import FORMATS
from tests.helpers import bonded, write

TABLE = """\
Lot,Coupon,Fmax (kN),Width,Oven
3,1,6.38,25,A
3,2,5.97,25,A
4,3,6.66,25,A
4,4,6.50,25,A
4,5,6.13,25,A
9,6,3.00,25,A
"""
TESTS = "{file: t.csv, column: Fmax, area: 312.5 mm2, where: {Lot: [3, 4]}, ignore: [Oven]}"


@pytest.fixture
def specification():
    write("t.csv", TABLE)
    return write("j.yaml", bonded(strength=f"{{tests: {TESTS}, cohesive_failure: 85 %}}"))


@pytest.mark.parametrize("format", FORMATS)
def test_every_format_says_what_was_left_out_even_when_quiet(cli, specification, format):
    run = cli("check", specification, "--quiet", "--format", format)
    assert run.status == 0
    assert "where Lot = 3 / 4: rows left out: 7" in run.out
    assert "Oven" in run.out


def test_a_table_that_is_read_whole_draws_no_remark(cli):
    write("t.csv", "".join(TABLE.splitlines(keepends=True)[:6]))
    tests = "{file: t.csv, column: Fmax, area: 312.5 mm2}"
    run = cli("check", write("j.yaml", bonded(strength=f"{{tests: {tests}, cohesive_failure: 85 %}}")), "--quiet")
    assert run.out.startswith("PASS")


def test_the_json_accounts_for_every_row_and_column(specification):
    (table,) = json.loads(cvcheck.render(cvcheck.check(specification), "json"))["joints"][0]["tables"]
    assert (table["file"], table["header_row"], table["where"], table["rows_used"]) == (
        "t.csv",
        1,
        {"Lot": ["3", "4"]},
        5,
    )
    assert [each["rows"] for each in table["left_out"]] == [[[7, 7]]]
    uses = {column["heading"]: column["use"] for column in table["columns"]}
    assert (uses["Lot"], uses["Fmax (kN)"], uses["Width"], uses["Oven"]) == ("filter", "used", "unused", "ignored")
    assert table["columns"][2]["unit"] == "kN"


@pytest.mark.usefixtures("no_typesetting")
def test_verbose_output_and_the_report_give_the_whole_account(cli, specification, folder):
    assert cli("report", specification, "-o", "r.html").status == 0
    for text in (cli("check", specification, "-v").out, (folder / "r.html").read_text("utf-8")):
        assert "t.csv: headings in row 1; rows used: 5." in text
        assert "Columns not used:" in text
