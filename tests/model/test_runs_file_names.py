"""Documents name files from the job's folder, however it was checked."""

import re
import zipfile
from pathlib import Path

import pytest

import cvcheck
from cvcheck.base.files import name_from
from cvcheck.submission.checklist import write_checklist
from tests.helpers import ROOT, bonded, rule, write


def text_in(path):
    if not path.endswith(".xlsx"):
        return Path(path).read_text("utf-8")
    with zipfile.ZipFile(path) as book:
        return "".join(book.read(name).decode() for name in book.namelist() if name.endswith(".xml"))


def test_no_document_of_the_example_tells_where_it_lies():
    result = cvcheck.check(ROOT / "examples" / "outfitting")
    cvcheck.write_report(result, "r.html")
    cvcheck.write_report(result, "r.xlsx")
    write_checklist(result, "c.md", detail="full")
    write_checklist(result, "c.xlsx")
    for name in ("r.html", "r.xlsx", "c.md", "c.xlsx"):
        assert not re.findall(".{30}examples/outfitting.{30}", text_in(name)), name
    assert "data/hatch-spectrum.csv: " in text_in("r.html")
    assert (ROOT / "examples" / "outfitting" / "bonded.yaml").as_posix() in cvcheck.render(result, "json")


@pytest.mark.parametrize("given", ["../job/j.yaml", "{folder}/job", "../job/../job"])
def test_only_the_names_of_files_change(folder, monkeypatch, given):
    write("job/j.yaml", bonded(title="../job/j.yaml"))
    rules = Path(rule("bond_area <= 500")).resolve()
    (folder / "elsewhere").mkdir()
    monkeypatch.chdir("elsewhere")
    cvcheck.write_report(cvcheck.check(given.format(folder=folder), rules=[rules]), "r.html")
    page = text_in("r.html")
    assert "../job/j.yaml" in page  # the title
    assert ("j.yaml:" in page, "job/j.yaml:" in page, folder.as_posix() in page) == (True, False, False)


@pytest.mark.parametrize(
    ("path", "name"),
    [
        ("/home/me/job/data/a.csv", "data/a.csv"),
        ("/home/me/rules/a.yaml", "../rules/a.yaml"),
        ("/mnt/share/rules/a.yaml", "…/rules/a.yaml"),
    ],
)
def test_a_far_file_is_named_by_the_end_of_its_path(path, name):
    assert name_from("/home/me/job", path) == name
