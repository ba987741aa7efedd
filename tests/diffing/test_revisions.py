import ntpath
import os
from types import SimpleNamespace

import pytest

from cvcheck.diffing import revisions
from tests.helpers import bonded, git, write


def test_a_rule_file_on_another_drive_is_not_looked_for_in_the_revision(monkeypatch):
    paths = SimpleNamespace(relpath=ntpath.relpath, isfile=lambda path: True)
    monkeypatch.setattr(revisions, "os", SimpleNamespace(path=paths))
    side = revisions.Side("main", "C:/scratch", "C:/ship", "C:/scratch")
    assert side.own("S:/standard.yaml") == "S:/standard.yaml"


def commit(folder="."):
    git("-C", folder, "add", ".")
    git("-C", folder, "commit", "-qm", "Change")


@pytest.fixture
def ship(folder, tmp_path):
    supplier = tmp_path / "supplier"
    git("init", "-q", supplier)
    write(supplier / "s.yaml", bonded(id="S-1"))
    commit(supplier)
    git("init", "-q")
    git("-c", "protocol.file.allow=always", "submodule", "add", "-q", supplier, "parts")
    write("deck/j.yaml", bonded())
    write(".gitignore", "drafts/\n")
    commit()


def test_a_clean_tree_has_no_change(cli, ship):
    write("drafts/j.yaml", bonded(id="D-1", bond_area="4 mm2"))
    run = cli("diff", "HEAD", ".", "--format=json")
    assert (run.status, run.json["joints"], run.json["unchanged"]) == (0, [], 2)


def test_a_joint_that_fails_after_a_submodules_update(cli, ship):
    write("parts/s.yaml", bonded(id="S-1", bond_area="4 mm2"))
    commit("parts")
    commit()
    assert cli("diff", "HEAD~1", "HEAD").status == 1
    git("submodule", "deinit", "-q", "parts")
    run = cli("diff", "HEAD~1", "HEAD")
    assert (run.status, "parts has not been fetched" in run.out) == (2, True)


def test_a_name_with_two_meanings_is_refused(cli, ship):
    git("branch", "deck")
    write("deck/j.yaml", bonded(bond_area="4 mm2"))
    assert "'./deck' for the path, or 'deck~0'" in cli("diff", "deck", ".").err
    assert cli("diff", "deck~0", ".").status == 1
    git("tag", "deck")
    assert "heads/ or tags/" in cli("diff", "deck~0", ".").err
    assert cli("diff", "tags/deck", ".").status == 1


def test_gits_own_refusal_is_passed_on(cli, ship, monkeypatch):
    monkeypatch.setenv("GIT_TEST_ASSUME_DIFFERENT_OWNER", "1")
    monkeypatch.setenv("GIT_CONFIG_GLOBAL", os.devnull)
    monkeypatch.setenv("GIT_CONFIG_NOSYSTEM", "1")
    run = cli("diff", "HEAD", ".")
    assert (run.status, "safe.directory" in run.err) == (2, True)
