"""Files from anyone's pull request. How fast each refusal comes is in the benchmark."""

import os
import zipfile

import openpyxl
import pytest

import cvcheck
from cvcheck.base import limits
from tests.helpers import bonded, check, git, needs_posix, refused, rule_file, welded, write

BOMB = "x-0: &a0 [x]\n" + "".join(f"x-{n + 1}: &a{n + 1} [{', '.join([f'*a{n}'] * 9)}]\n" for n in range(12))
TABLE = "stress (MPa)\n0\n50\n0\n"


def history(file):
    return welded(f"history: {{file: '{file}', column: stress}}, repeats: 1")


@pytest.mark.parametrize(
    ("make", "said"),
    [
        (lambda: "#" * (limits.YAML_BYTES + 1), "larger than the limit"),
        (lambda: "joints: " + "[" * 100_000, "Nesting"),
        (lambda: "- " * 100_000, "Nesting"),
        (lambda: "joints: [" + "1," * limits.YAML_ENTRIES + "]", "entries"),
        (lambda: bonded() + BOMB, "Aliases expand"),
        (lambda: "cvcheck: 1\njoints: &a [*a]", "refers to itself"),
        (lambda: "x-a: &a 1\nx-b: &a {<<: *a}", "refers to itself"),
        (lambda: bonded(title="x" * 10_001), "longer than"),
    ],
)
def test_yaml_limits(make, said):
    assert said in refused(make()).message


def test_errors_are_capped():
    assert len(check("cvcheck: 1\njoints: [" + "1," * 5000 + "]").problems) == limits.PROBLEMS_PER_FILE + 1


@pytest.mark.parametrize(
    ("name", "file"),
    [("HISTORY_ROWS", "h.csv"), ("TABLE_BYTES", "h.csv"), ("WORKBOOK_BYTES", "h.xlsx"), ("WORKBOOK_CELLS", "h.xlsx")],
)
def test_table_limits(monkeypatch, name, file):
    write("h.csv", TABLE)
    book = openpyxl.Workbook()
    for cell in ("stress (MPa)", 0, 50, 0):
        book.active.append([cell])
    book.save("h.xlsx")
    assert check(history(file)).verdict == "pass"
    monkeypatch.setattr(limits, name, 2)
    assert "limit" in refused(history(file)).message


def test_wide_tables_and_damaged_workbooks():
    assert "limit" in refused(history(write("h.csv", "a," * 2000 + TABLE))).message
    with zipfile.ZipFile("h.xlsx", "w") as archive:
        archive.writestr("a.txt", "a")
    assert "cannot be read" in refused(history("h.xlsx")).message


def test_formula_cost():
    rules = "".join(
        f"- {{id: r{n}, title: t, source: s, require: {' and '.join(['cv < 1'] * 100)}}}\n" for n in range(200)
    )
    assert "operations" in refused(bonded(), rules=[rule_file(f"applies_to: [adhesive]\nrules:\n{rules}")]).message


@needs_posix
def test_files_outside_the_project(folder):
    outside = write(folder.parent / "outside.csv", TABLE)
    os.symlink(outside, "link.csv")
    write("../work-2/h.csv", TABLE)
    for name in ("../outside.csv", outside, "link.csv", "../work-2/h.csv"):
        assert "--allow-path" in refused(history(name)).message
        assert check(history(name), allow_paths=[".."]).verdict == "pass"
    rule_file("", "../outside.yaml")
    assert (
        "outside"
        in refused(bonded(), rules=[write("r.yaml", "cvcheck_rules: 1\nname: r\nextends: [../outside.yaml]")]).message
    )


def test_the_project_root_is_open_but_not_its_git_folder():
    git("init", "-q")
    write("data/h.csv", TABLE)
    write(".git/h.csv", TABLE)
    assert cvcheck.check(write("deck/j.yaml", history("../data/h.csv"))).verdict == "pass"
    assert cvcheck.check(write("deck/j.yaml", history("../.git/h.csv"))).verdict == "error"


@needs_posix
def test_only_regular_files():
    os.mkfifo("pipe.yaml")
    assert "not a regular file" in refused(history("pipe.yaml")).message
    assert "not a regular file" in cvcheck.check("pipe.yaml").problems[0].message


@needs_posix
def test_links_in_a_folder_are_followed_only_inside_it():
    write("d/j.yaml", bonded())
    os.symlink(".", "d/loop")
    assert len(cvcheck.check("d").joints) == 1
    os.symlink("..", "d/up")
    assert "outside" in cvcheck.check("d").problems[0].message
