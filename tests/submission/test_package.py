"""Checklists, packages, and their verification."""

import hashlib
import io
import json
import os
import shutil
import subprocess
import sys
import zipfile

import openpyxl
import pytest
import yaml
from pypdf import PdfReader

from cvcheck.base import limits
from cvcheck.cli import main
from tests.helpers import EXAMPLES, ROOT, bonded, check, refused, rule_file, without_typesetting, write

ITEMS = ["surface-treatment", "representative-coupons", "peel-and-creep", "service-temperature"]
ITEMS += ["creep", "thermal-expansion", "plating-bends"]
IN_JAPANESE = ["--date=2027-01-15", "--lang=ja"]


def reviewed(items, result="ok", **changes):
    return bonded(
        review="["
        + ", ".join(f"{{item: {item}, result: {result}, by: Office, date: 2027-01-05}}" for item in items)
        + "]",
        **changes,
    )


def test_open_and_rejected_items():
    assert (check(reviewed(ITEMS[:1])).open_items, check(reviewed(ITEMS[:1])).verdict) == (6, "pass")
    assert check(reviewed(ITEMS[:3]), fail_on_open=True).verdict == "fail"
    assert check(reviewed(ITEMS), fail_on_open=True).verdict == "pass"
    assert check(reviewed(ITEMS[:1], "not_ok")).verdict == "fail"
    assert "Did you mean 'peel-and-creep'" in refused(reviewed(["peel-and-crepe"])).message


def test_checklists(cli, folder):
    options = [
        write("j.yaml", reviewed(ITEMS[:1], id="'=1+1'")),
        "--rules",
        rule_file("checklist: [{id: paint, title: Painted}]"),
    ]
    for suffix in ("md", "xlsx", "pdf"):
        assert cli("checklist", *options, "-o", f"c.{suffix}").status == 0
    text = (folder / "c.md").read_text("utf-8")
    assert all(
        each in text
        for each in (
            "Open items: 7",
            "| paint | Painted | OPEN |",
            "| 0.5 MPa | ≤ 2.2083 MPa | PASS |",
            "| OK | Office | 2027-01-05 |",
        )
    )
    cells = [cell for sheet in openpyxl.load_workbook("c.xlsx") for row in sheet for cell in row]
    assert {cell.data_type for cell in cells if cell.value == "=1+1"} == {"s"}
    assert 0.5 in [cell.value for cell in cells]
    assert "Painted" in "".join(page.extract_text() for page in PdfReader("c.pdf").pages)


@pytest.fixture(scope="module")
def package(tmp_path_factory):
    """The whole example, with empty PDFs."""
    folder = tmp_path_factory.mktemp("package")
    shutil.copytree(EXAMPLES / "outfitting", folder / "ship")
    with without_typesetting():
        assert main(["package", str(folder / "ship"), "-o", str(folder / "p.zip"), "--date=2027-01-15"]) == 0
    return (folder / "p.zip").read_bytes()


def write_small_job(folder):
    """The example's project, rules and data, with one bonded joint and one weld."""
    shutil.copytree(EXAMPLES / "outfitting", folder)
    for name, kept in (("bonded.yaml", "LP-01"), ("welded.yaml", "DK-03")):
        whole = yaml.safe_load((folder / name).read_bytes())
        whole.pop("schedule", None)
        whole["joints"] = [joint for joint in whole["joints"] if joint["id"] == kept]
        write(folder / name, yaml.safe_dump(whole, allow_unicode=True, sort_keys=False))


@pytest.fixture(scope="module")
def typeset_package(tmp_path_factory):
    folder = tmp_path_factory.mktemp("typeset")
    write_small_job(folder / "ship")
    assert main(["package", str(folder / "ship"), "-o", str(folder / "p.zip"), *IN_JAPANESE]) == 0
    return (folder / "p.zip").read_bytes()


def members_of(package):
    with zipfile.ZipFile(io.BytesIO(package)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def zipped(members):
    with zipfile.ZipFile("p.zip", "w") as archive:
        for name, data in members.items():
            archive.writestr(name, data)
    return "p.zip"


def resealed(members):
    """What a careful forger would do."""
    manifest = json.loads(members["manifest.json"])
    manifest["files"] = {name: hashlib.sha256(members[name]).hexdigest() for name in manifest["files"]}
    data = json.dumps(manifest).encode()
    return {
        **members,
        "manifest.json": data,
        "manifest.sha256": f"{hashlib.sha256(data).hexdigest()}  manifest.json\n".encode(),
    }


def test_the_same_inputs_give_the_same_bytes_elsewhere(typeset_package, folder):
    write_small_job(folder / "moved")
    command = [sys.executable, "-m", "cvcheck", "package", "..", "-o", folder / "again.zip", *IN_JAPANESE]
    subprocess.run(command, cwd="moved/data", env={**os.environ, "TZ": "Asia/Tokyo"}, capture_output=True, check=True)
    assert members_of((folder / "again.zip").read_bytes()) == members_of(typeset_package)
    assert (folder / "again.zip").read_bytes() == typeset_package


def test_the_report_is_archival_and_holds_the_inputs(typeset_package):
    members = members_of(typeset_package)
    report = PdfReader(io.BytesIO(members["report.pdf"]))
    assert report.attachments["bonded.yaml"] == [members["inputs/bonded.yaml"]]
    assert (report.xmp_metadata.pdfaid_part, report.xmp_metadata.pdfaid_conformance) == ("3", "B")


def test_contents(package):
    members = members_of(package)
    inputs = {
        f"inputs/{path.relative_to(EXAMPLES / 'outfitting').as_posix()}"
        for path in (EXAMPLES / "outfitting").rglob("*.*")
    }
    documents = {
        "index.html",
        "report.pdf",
        "calculation.xlsx",
        "validation.pdf",
        "checklist.pdf",
        "checklist.xlsx",
        "result.json",
        "rules/resolved-1.yaml",
    }
    assert inputs | documents <= members.keys()


def test_verify(cli, package):
    run = cli("verify", write("p.zip", package))
    assert run.status == 0
    assert "integrity, not authorship" in run.out
    assert "looser" not in run.out.lower()


def test_any_one_changed_missing_or_extra_file_is_named(cli, package):
    members = members_of(package)
    for name in members:
        changed = cli("verify", zipped({**members, name: members[name] + b"\n"}))
        missing = cli("verify", zipped({key: data for key, data in members.items() if key != name}))
        assert (changed.status, name in changed.err, missing.status, f"{name} is missing" in missing.err) == (
            2,
            True,
            2,
            True,
        )
    assert "extra.py is extra" in cli("verify", zipped({**members, "extra.py": b""})).err


def test_verdicts_are_recomputed_not_trusted(cli, package):
    members = members_of(package)
    members["inputs/bonded.yaml"] = members["inputs/bonded.yaml"].replace(b"750 mm2", b"75 mm2")
    run = cli("verify", zipped(resealed(members)))
    assert (run.status, "recomputed verdict is 'fail'" in run.err) == (2, True)


def test_a_specification_cannot_be_left_out_of_the_recomputation(cli, package):
    members = members_of(package)
    manifest = json.loads(members["manifest.json"])
    manifest["specifications"].pop()
    run = cli("verify", zipped(resealed({**members, "manifest.json": json.dumps(manifest).encode()})))
    assert (run.status, "inputs/welded.yaml is a specification" in run.err) == (2, True)


@pytest.mark.parametrize("name", ["../escape", "/absolute", "inputs/../../escape", "C:/escape", "inputs\\..\\escape"])
def test_escaping_paths_are_refused(cli, name):
    assert "could escape" in cli("verify", zipped({name: b""})).err


def test_oversized_and_broken_packages_are_refused(cli, package, monkeypatch):
    assert "not a zip" in cli("verify", write("p.zip", package[:1000])).err
    monkeypatch.setattr(limits, "PACKAGE_MEMBER_BYTES", 1000)
    assert "larger than the limit" in cli("verify", write("p.zip", package)).err


@pytest.mark.usefixtures("no_typesetting")
def test_a_failing_design_needs_a_flag_and_is_marked(cli, folder):
    options = [
        "package",
        write("j.yaml", bonded(bond_area="5 mm2")),
        "--rules",
        rule_file("parameters: {cv_max: 0.2}"),
        "-o",
        "p.zip",
    ]
    assert (cli(*options).status, (folder / "p.zip").exists()) == (1, False)
    assert cli(*options, "--allow-failing").status == 1
    members = members_of((folder / "p.zip").read_bytes())
    assert (json.loads(members["manifest.json"])["verdict"], b"<b>FAIL</b>" in members["index.html"]) == ("fail", True)
    run = cli("verify", "p.zip")
    assert (run.status, "Verified" in run.out, "cv_max is 0.2" in run.out) == (1, True, True)


def test_a_package_of_format_1_still_verifies(cli):
    assert cli("verify", ROOT / "tests/released/package-1.zip").status == 0
