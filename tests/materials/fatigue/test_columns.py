"""Which column has which role, in a spectrum and in a table of tests."""

import pytest

from tests.helpers import welded, write

DUTCH = """
from cvcheck import hookimpl

@hookimpl
def cvcheck_vocabulary():
    return {"fatigue.cycles": ["aantal wisselingen"]}
"""
# log N = 15 − 4 log Δσ
ON_LINE = [f"{stress},{round(1e15 / stress**4)}" for stress in (200, 180, 160, 140, 120, 105)]


def test_a_plugins_word_for_a_heading_is_used_by_check_and_by_fit(cli):
    plugin, head = write("dutch.py", DUTCH), "stress range (MPa),Aantal wisselingen"
    write("blocks.csv", f"{head}\n30,1000\n")
    joint = write("j.yaml", welded("spectrum: {file: blocks.csv}, stress_ratio: 0"))
    tests = write("tests.csv", "\n".join([head, *ON_LINE]))
    assert cli("check", joint, "--plugin", plugin).status == 0
    assert cli("fit", tests, "--plugin", plugin, "--format=json").json["m"] == pytest.approx(4, rel=1e-3)
    for later in (cli("check", joint, "--format=json"), cli("fit", tests, "--format=json")):
        assert [each["code"] for each in later.json["problems"]] == ["table.unrecognised"]


def test_fit_ignores_every_column_that_has_the_heading(cli):
    write("tests.csv", "\n".join(["range (MPa),cycles,rig,rig", *(f"{row},A,B" for row in ON_LINE)]))
    (table,) = cli("fit", "tests.csv", "--ignore=rig", "--format=json").json["tables"]
    assert [column["use"] for column in table["columns"]] == ["used", "used", "ignored", "ignored"]
