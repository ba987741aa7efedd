"""Verifying the folder that the released version's package was unpacked to."""

import os
import unicodedata
import zipfile
from pathlib import Path

import pytest

from cvcheck.base import limits
from cvcheck.submission.verify import sort_out
from tests.helpers import ROOT, write

PACKAGE = ROOT / "tests/released/package-1.zip"


@pytest.fixture(autouse=True)
def _unpacked(folder):
    with zipfile.ZipFile(PACKAGE) as archive:
        archive.extractall("outer/p")


def refusal(cli, path="outer/p"):
    run = cli("verify", path)
    assert run.status == 2
    return run.out + run.err


def test_a_folder_gives_what_its_zip_gives(cli):
    from_folder = cli("verify", "outer/p", "--format", "json").json
    assert from_folder["verified"]
    assert from_folder == cli("verify", PACKAGE, "--format", "json").json


def test_litter_is_named_and_is_no_tampering(cli):
    litter = [
        ".DS_Store",
        "__MACOSX/inputs/._joint.yaml",
        "inputs/._joint.yaml",
        "inputs/Thumbs.db",
        "~$checklist.xlsx",
    ]
    for name in litter:
        write(f"outer/p/{name}", "x")
    assert sorted(cli("verify", "outer/p", "--format", "json").json["ignored"]) == litter
    run = cli("verify", "outer/p")
    assert (run.status, "Thumbs.db" in run.out) == (0, True)


def test_changed_missing_and_extra_files_are_named(cli):
    write("outer/p/report.pdf", "other")
    write("outer/p/inputs/Thumbs.db.yaml", "x")
    os.remove("outer/p/inputs/curve.yaml")
    said = refusal(cli)
    for fault in ("report.pdf is changed", "inputs/curve.yaml is missing", "inputs/Thumbs.db.yaml is extra"):
        assert fault in said


@pytest.mark.parametrize("name", ["report.pdf", "inputs"])
def test_a_link_is_refused_though_it_leads_to_the_right_bytes(cli, name):
    os.rename(f"outer/p/{name}", name)
    try:
        os.symlink(Path(name).resolve(), f"outer/p/{name}")
    except OSError:
        pytest.skip("links cannot be made here")
    assert f"'{name}' is a link" in refusal(cli)


@pytest.mark.skipif(not hasattr(os, "mkfifo"), reason="there are no pipes in folders here")
def test_a_pipe_is_not_read(cli):
    os.mkfifo("outer/p/pipe")
    assert "'pipe' is not a regular file" in refusal(cli)


def test_the_limits_hold(cli, monkeypatch):
    monkeypatch.setattr(limits, "PACKAGE_MEMBER_BYTES", limits.MEGABYTE)
    write("outer/p/big", bytes(limits.MEGABYTE + 1))
    assert "'big' is larger than the limit" in refusal(cli)
    monkeypatch.setattr(limits, "PACKAGE_MEMBERS", 3)
    assert "larger than the limit of 3 files" in refusal(cli)


def test_the_wrong_folder(cli):
    assert f"Verify {os.path.join('outer', 'p')}." in refusal(cli, "outer")
    assert "manifest.json is missing" in refusal(cli, "outer/p/inputs")


def test_a_decomposed_name_is_the_listed_one_unless_both_are_there():
    listed = "inputs/データ.csv"
    decomposed = unicodedata.normalize("NFD", listed)
    assert sort_out({decomposed: b"a"}, [listed]) == ({listed: b"a"}, [])
    assert sort_out({decomposed: b"a", listed: b"b"}, [listed]) == ({decomposed: b"a", listed: b"b"}, [])


def test_a_listed_file_is_never_litter():
    assert sort_out({"inputs/._a.csv": b"a"}, ["inputs/._a.csv"]) == ({"inputs/._a.csv": b"a"}, [])
