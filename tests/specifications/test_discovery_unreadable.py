"""What may hold joints is checked, or else is an error."""

import os

import pytest
import yaml

import cvcheck
from tests.helpers import bonded, needs_posix, write

POINTER = f"version https://git-lfs.github.com/spec/v1\noid sha256:{'0' * 64}\nsize 12345\n"


@pytest.fixture(autouse=True)
def sound_joint(folder):
    write("a.yaml", bonded())


@pytest.mark.parametrize("name", ["b.yaml", "b.xlsx"])
def test_a_pointer_in_a_folder(name):
    write(name, POINTER)
    (problem,) = cvcheck.check(".").problems
    assert "git lfs pull" in problem.message


@pytest.mark.parametrize("key", ["attachments: [{file: b.csv, title: T}]", "schedule: {file: b.csv}"])
def test_a_pointer_that_a_specification_names(key):
    write("b.csv", POINTER)
    write("a.yaml", f"{bonded()}{key}\n")
    assert [each.code for each in cvcheck.check(".").problems] == ["file.lfs-pointer"]


def test_a_submodule_that_is_not_fetched_unless_the_project_skips_it():
    write(".gitmodules", '[submodule "s"]\n\tpath = parts/the supplier\n\turl = ../s\n')
    os.makedirs("parts/the supplier")
    os.makedirs("parts/empty")
    write("office/accounts.xlsx", "cut short")
    assert [each.code for each in cvcheck.check(".").problems] == ["workbook.unopened", "folder.not-fetched"]
    write("cvcheck-project.yaml", "cvcheck_project: 1\nskip_unreadable: [parts/the supplier, office]\n")
    assert cvcheck.check(".", fail_on_warning=True).verdict == "pass"
    write("office/b.yaml", bonded(bond_area="4 mm2"))
    assert cvcheck.check(".").verdict == "fail"


@pytest.mark.parametrize("style", [{"canonical": True}, {"default_style": '"'}, {"default_flow_style": True}])
def test_any_style_of_yaml_is_found(style):
    write("b.yaml", yaml.safe_dump(yaml.safe_load(bonded(bond_area="4 mm2")), **style))
    assert cvcheck.check(".").verdict == "fail"


@needs_posix
@pytest.mark.parametrize(("name", "verdict"), [(".#a.yaml", "pass"), ("b.yaml", "error"), ("b.xlsx", "error")])
def test_only_an_editors_lock_may_lead_nowhere(name, verdict):
    os.symlink("desk.4242", name)
    assert cvcheck.check(".").verdict == verdict
