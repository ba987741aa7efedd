"""The Windows zip, from a stand-in for Python and for the wheels. docs/development.md says how to try a real one."""

import zipfile
from pathlib import Path

import pytest

from scripts import build_windows_zip as script
from tests.helpers import write

KEPT = ["python.exe", "python313.dll", "msvcp140.dll", "LICENSE.txt", "Lib/os.py", "Library/bin/ffi-8.dll"]
DROPPED = ["Lib/site-packages/other.py", "Lib/__pycache__/os.pyc", "Scripts/pip.exe", "bin/pip", "python.pdb"]


@pytest.fixture
def python(monkeypatch):
    def install(target, version, scratch):
        write(target / "lib-1.0.dist-info/METADATA", f"Name: lib\nVersion: {version}\nLicense-Expression: MIT\n")

    monkeypatch.setattr(script, "install_wheels", install)
    for name in (*KEPT, *DROPPED, "python3.dll", "python313._pth"):
        write(f"windows/{name}", "theirs")
    return Path("windows")


def test_the_zip_holds_a_python_that_is_cut_off_from_others_and_the_launchers(python):
    script.build(Path("out/c.zip"), python)
    with zipfile.ZipFile("out/c.zip") as archive:
        members = {name: archive.read(name) for name in archive.namelist()}
    assert [name for name in (*KEPT, *DROPPED) if f"python/{name}" in members] == KEPT
    paths = members["python/python313._pth"].decode().splitlines()
    assert ("Lib\\site-packages" in paths, "..\\plugins" in paths, "import site" in paths) == (True, True, False)
    assert "lib 3.13 (MIT)" in members["licences/index.txt"].decode("utf-8-sig")
    for name in ("cvcheck.cmd", "Start cvcheck.cmd", "README-en.txt", "README-ja.txt"):
        assert members[name].count(b"\n") == members[name].count(b"\r\n") > 0
    assert b'"%~dp0python\\python.exe" -I -m cvcheck %*' in members["cvcheck.cmd"]
    assert "すべて展開" in members["README-ja.txt"].decode("utf-8-sig")


@pytest.mark.parametrize(
    ("spoil", "said"),
    [
        (lambda: Path("windows/python.exe").unlink(), "not a Windows Python"),
        (lambda: write("windows/Lib/" + "x" * 140, ""), "longest path"),
    ],
)
def test_a_build_that_fails_leaves_the_old_zip(python, spoil, said):
    write("c.zip", "old")
    spoil()
    with pytest.raises(script.BuildError, match=said):
        script.build(Path("c.zip"), python)
    assert Path("c.zip").read_text() == "old"
