"""A submodule does not drop the enclosing project's rules in silence."""

import os

import pytest

import cvcheck
from tests.helpers import bonded, write

WARNING = "project.nested-repository"


def project(folder, line=""):
    write(f"{folder}/cvcheck-project.yaml", f"cvcheck_project: 1\n{line}\n")


def outcome(path="ship", **options):
    result = cvcheck.check(path, **options)
    return result.verdict, [each.code for each in result.warnings]


@pytest.fixture(autouse=True)
def submodule():
    os.makedirs("ship/.git")
    write("ship/deck/.git", "gitdir: ../.git/modules/deck\n")
    write("ship/deck/aft/a.yaml", bonded())
    write("ship/deck/b.yaml", bonded().replace("id: ", "id: B"))


def test_it_warns_once_and_fails_where_the_enclosing_project_asks():
    project("ship")
    assert outcome() == ("pass", [WARNING])
    project("ship", "fail_on_warning: true")
    assert outcome("ship/deck/aft/a.yaml") == ("fail", [WARNING])


@pytest.mark.parametrize(
    ("line", "warned"), [("", [WARNING]), ("inherit: false", []), ("inherit: true", ["project.nothing-to-inherit"])]
)
def test_the_outermost_project_file_of_the_submodule_settles_it(line, warned):
    project("ship")
    project("ship/deck", line)
    project("ship/deck/aft", "inherit: true")
    assert outcome("ship/deck/aft") == ("pass", warned)


def test_a_submodule_of_a_submodule():
    project("ship")
    os.mkdir("ship/deck/aft/.git")
    assert outcome("ship/deck/aft") == ("pass", [WARNING])


def test_a_project_file_outside_every_repository_is_not_sought():
    project(".")
    assert outcome() == ("pass", [])
