import importlib.metadata
import zipfile

import pytest

from cvcheck.hooks.installed import entry_points
from tests.helpers import write

METADATA = "Name: yard-tools\nVersion: 2.5\n"
DECLARED = """\
[console_scripts]
yard = yard:main

[cvcheck]
# A remark
yard = os.path:join.__name__ [extra]
[other]
x = y
"""


def others():
    return [point for point in entry_points() if not point.is_built_in]


def test_they_are_those_that_the_standard_library_finds():
    expected = {(each.name, each.value) for each in importlib.metadata.entry_points(group="cvcheck")}
    assert {(point.name, point.target) for point in entry_points()} == expected
    assert len(expected) >= 4


@pytest.mark.parametrize("info", ["yard_tools-2.5.dist-info/METADATA", "yard_tools.egg-info/PKG-INFO"])
def test_a_package_in_a_folder(monkeypatch, folder, info):
    write(f"site/{info}", METADATA)
    write(f"site/{info.partition('/')[0]}/entry_points.txt", DECLARED)
    monkeypatch.syspath_prepend(folder / "site")
    assert [(point.name, point.version(), point.load()) for point in others()] == [("yard", "2.5", "join")]


def test_a_package_in_a_zip_file(monkeypatch, folder):
    with zipfile.ZipFile("site.zip", "w") as archive:
        archive.writestr("yard_tools-2.5.dist-info/METADATA", METADATA)
        archive.writestr("yard_tools-2.5.dist-info/entry_points.txt", DECLARED)
    monkeypatch.syspath_prepend(folder / "site.zip")
    assert [(point.name, point.version()) for point in others()] == [("yard", "2.5")]


def test_only_the_first_copy_of_a_package_counts(monkeypatch, folder):
    write("later/yard_tools-1.dist-info/entry_points.txt", DECLARED)
    write("first/Yard.Tools-2.dist-info/entry_points.txt", "[cvcheck]\nnewer = os\n")
    monkeypatch.syspath_prepend(folder / "later")
    monkeypatch.syspath_prepend(folder / "first")
    assert [point.name for point in others()] == ["newer"]


@pytest.mark.parametrize(("group", "status"), [("console_scripts", 0), ("cvcheck", 2)])
def test_a_malformed_entry_point_matters_only_in_our_group(cli, monkeypatch, folder, group, status):
    write("site/odd-1.dist-info/entry_points.txt", f"[{group}]\nno equals sign\n")
    monkeypatch.syspath_prepend(folder / "site")
    assert cli("rules", "list").status == status
