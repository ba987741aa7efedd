"""Folders behind links, as on macOS, and several drives, as on Windows."""

import ntpath
import os
import tempfile
from types import SimpleNamespace

import pytest

from cvcheck.base.problems import InputError
from cvcheck.submission import package
from tests.helpers import bonded, git, write


@pytest.fixture
def linked(tmp_path, folder, monkeypatch):
    """The temporary folder is behind a link, and so is the project that is returned."""
    (tmp_path / "private").mkdir()
    try:
        os.symlink(tmp_path / "private", tmp_path / "temporary")
        os.symlink(folder, tmp_path / "project")
    except OSError:
        pytest.skip("links cannot be made here")
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path / "temporary"))
    write("cvcheck-project.yaml", "cvcheck_project: 1\n")
    write("deck/joint.yaml", bonded())
    return tmp_path / "project"


@pytest.mark.usefixtures("no_typesetting")
def test_a_package_is_made_and_verified_behind_links(cli, linked, monkeypatch):
    monkeypatch.setattr(package, "to_pdf", lambda *_: b"")
    assert cli("package", linked, "-o", "p.zip").status == 0
    assert [each["file"] for each in cli("verify", "p.zip", "--format", "json").json["joints"]] == ["deck/joint.yaml"]


def test_a_revision_is_compared_behind_links(cli, linked):
    git("init")
    git("add", ".")
    git("commit", "-m", "First")
    write("deck/joint.yaml", bonded(bond_area="5 mm2"))
    run = cli("diff", "HEAD", linked, "--format", "json")
    assert (run.status, [each["file"] for each in run.json["joints"]]) == (1, ["deck/joint.yaml"])


def test_two_drives(monkeypatch):
    monkeypatch.setattr(package, "os", SimpleNamespace(path=ntpath))
    assert package._relative("D:\\ship\\a.yaml", "C:\\work") == "D:\\ship\\a.yaml"
    with pytest.raises(InputError, match="more than one drive"):
        package._common_folder(["C:\\ship", "D:\\ship"])
