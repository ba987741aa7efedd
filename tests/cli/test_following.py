"""Following files through the ways in which they are saved."""

import os
import threading
from pathlib import Path

import pytest

import cvcheck
from cvcheck.cli import following
from cvcheck.cli.following import Follower
from tests.helpers import bonded, write

PASSING, FAILING = bonded(), bonded(bond_area="10 mm2")


def follow(path):
    return Follower(path, lambda: cvcheck.check(path))


@pytest.mark.parametrize(
    "change",
    [
        lambda: write("job/j.yaml", FAILING),
        lambda: write("job/deck/new.yaml", FAILING),
        lambda: write("cvcheck-project.yaml", "cvcheck_project: 1"),
        lambda: os.remove("job/j.yaml"),
    ],
)
def test_a_change_to_a_folder_is_seen(change):
    write("job/j.yaml", PASSING)
    follower = follow("job")
    stamp = follower.now().stamp
    assert not follower.has_changed(stamp, 0.01)
    change()
    assert follower.has_changed(stamp, 0.01)


def test_a_file_that_a_specification_reads_is_followed():
    write("t.csv", "Strength (MPa)\n20\n21\n19\n")
    follower = follow(
        write("j.yaml", bonded(strength="{tests: {file: t.csv, column: Strength}, cohesive_failure: 85 %}"))
    )
    stamp = follower.now().stamp
    write("t.csv", "Strength (MPa)\n20\n21\n2\n")
    assert follower.has_changed(stamp, 0.01)


def test_excels_lock_file_and_a_download_leave_the_report_as_it_is():
    write("j.yaml", PASSING)
    follower = follow(".")
    before = follower.now()
    write("~$design.xlsx", "lock")
    assert not follower.has_changed(before.stamp, 0.01)
    write("report.pdf", "%PDF")
    assert follower.now().version == before.version


def test_a_file_that_is_absent_during_a_save_is_waited_for():
    """Without it, the other file would pass."""
    write("a.yaml", PASSING), write("b.yaml", FAILING)
    follower = follow(".")
    follower.now()
    os.rename("b.yaml", "8F3A21C0")
    threading.Timer(0.2, os.rename, [os.path.abspath("8F3A21C0"), os.path.abspath("b.yaml")]).start()
    assert follower.now().result.verdict == "fail"


def test_a_file_that_stays_away_is_an_error(monkeypatch):
    monkeypatch.setattr(following, "PATIENCE", 0.01)
    follower = follow(write("j.yaml", PASSING))
    follower.now()
    os.remove("j.yaml")
    assert follower.now().result.verdict == "error"


def test_a_save_during_the_check_is_not_missed():
    saves = [FAILING]

    def check_then_save():
        result = cvcheck.check("j.yaml")
        if saves:
            Path("j.yaml").write_text(saves.pop(), "utf-8")
        return result

    assert Follower(write("j.yaml", PASSING), check_then_save).now().result.verdict == "fail"
