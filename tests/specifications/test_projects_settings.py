"""Inheriting, settings, misnamed files, and the warnings and failures of a run."""

import json
import os
import zipfile
from pathlib import Path
from xml.etree import ElementTree

import pytest

import cvcheck
from cvcheck.base.resources import schema
from cvcheck.rendering import FORMATS
from cvcheck.submission import package
from tests.helpers import bonded, constant, rule_file, welded, with_status, write

SWITCHED_OFF = "overrides: {adhesive.strength: {enabled: false, reason: Made up}}"


def project(folder, *lines):
    write(f"{folder}/cvcheck-project.yaml", "\n".join(["cvcheck_project: 1", *lines, ""]))


def codes(result):
    assert result.problems == ()
    return [each.code for each in result.warnings]


@pytest.fixture(autouse=True)
def ship():
    os.mkdir(".git")
    write("deck/a.yaml", bonded())


@pytest.mark.parametrize(
    ("line", "failed", "warned"),
    [("inherit: true", ["adhesive.cv"], []), ("inherit: false", [], []), ("", [], ["project.inherit-unsaid"])],
)
def test_a_project_under_another(line, failed, warned):
    project(".", f"rules: [{rule_file('parameters: {cv_max: 0.05}')}]")
    project("deck", line)
    result = cvcheck.check("deck/a.yaml")
    assert (with_status(result.joints[0], "fail"), codes(result)) == (failed, warned)


def test_a_chain_gives_its_root_and_settings():
    project(".", "project: {name: Ferry, client: Outer, revision: A}", "language: ja", "fail_on_open: true")
    project("deck", "inherit: true", "project: {client: Inner}", "fail_on_open: false")
    project("deck/aft", "inherit: true", f"rules: [../../{rule_file('')}]")
    result = cvcheck.check(write("deck/aft/b.yaml", bonded() + "project: {revision: B}\n"))
    assert result.specifications[0].project == {"name": "Ferry", "client": "Inner", "revision": "B"}
    assert (codes(result), result.verdict, result.language) == ([], "fail", "ja")


def test_the_title_block_is_that_of_a_specification():
    assert schema("project")["properties"]["project"] == schema("specification")["properties"]["project"]


def test_a_fault_in_the_rules_of_an_unused_class_warns_once():
    body = "rules:\n  - {id: yard.a, title: A, applies_to: [adhesive], source: S, require: bond_area > mean_strength}"
    for name in ("a", "b"):
        write(f"hold/{name}.yaml", welded(constant(20, 0.1, 1000)))
    assert [each.location.file for each in cvcheck.check("hold", rules=[rule_file(body)]).warnings] == ["yard.yaml"]


def test_nothing_to_inherit():
    project("deck", "inherit: true")
    assert codes(cvcheck.check(".")) == ["project.nothing-to-inherit"]


def test_a_silent_inner_file_does_not_escape_the_outer_strictness():
    project(".", "fail_on_warning: true")
    project("deck")
    assert cvcheck.check("deck").verdict == "fail"


def test_a_setting_holds_for_its_own_project_and_cannot_undo_a_flag():
    project("deck", "fail_on_open: true")
    project("hold", "fail_on_open: false")
    write("hold/a.yaml", bonded())
    assert [each.verdict for each in cvcheck.check(".").joints] == ["fail", "pass"]
    assert cvcheck.check("hold", fail_on_open=True).verdict == "fail"


@pytest.mark.parametrize("path", [".", "deck/a.yaml"])
@pytest.mark.parametrize(
    "name", ["cvcheck_project.yaml", "cvcheck-project.yaml.txt", ".cvcheck-project.yaml", "deck/settings.yml"]
)
def test_a_misnamed_project_file(name, path):
    write(name, "cvcheck_project: 1\n")
    assert [(each.code, each.location.file) for each in cvcheck.check(path).warnings] == [("project.misnamed", name)]


def test_a_misnamed_project_file_in_a_large_folder():
    for number in range(101):
        write(f"{number}.txt", "")
    write("a.yaml", bonded())
    for name in ("cvcheck_project.yaml", "other.yaml"):
        write(name, "cvcheck_project: 1\n")
    assert [each.location.file for each in cvcheck.check("a.yaml").warnings] == ["cvcheck_project.yaml"]
    assert len(cvcheck.check(".").warnings) == 2


def test_two_project_files_and_another_letter_case():
    project(".")
    write("cvcheck-project.yml", "cvcheck_project: 1\n")
    write("hold/CVCheck-Project.yaml", "cvcheck_project: 1\n")
    assert [each.location.file for each in cvcheck.check(".").warnings] == [
        "cvcheck-project.yml",
        "hold/CVCheck-Project.yaml",
    ]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
@pytest.mark.parametrize("name", ["b.yaml.txt", "B.YML.TXT", "b.txt", "b.ymal"])
def test_a_misnamed_specification(name, encoding):
    write(name, bonded(), encoding)
    assert codes(cvcheck.check(".")) == ["specification.misnamed"]
    assert codes(cvcheck.check([".", name])) == []


def test_ordinary_files_draw_nothing():
    project(".")
    write("deck/a.yaml.bak", bonded())
    write("README.txt", f"For example:\n\n{bonded()}\ncvcheck_project: 1\n")
    write(".github/workflows/cvcheck.yml", "on: push\n")
    write("cvcheck-project.md", "About the project file\n")
    assert codes(cvcheck.check(".")) == []


@pytest.mark.parametrize("strict", [False, True])
@pytest.mark.usefixtures("no_typesetting")
def test_every_format_shows_a_warning_and_agrees_on_the_verdict(strict):
    write("b.yaml.txt", bonded())
    result = cvcheck.check(".", fail_on_warning=strict)
    shown = {format: cvcheck.render(result, format) for format in FORMATS}
    cvcheck.write_report(result, "report.html")
    assert all("b.yaml.txt" in text for text in (*shown.values(), Path("report.html").read_text("utf-8")))
    assert (result.exit_status, json.loads(shown["json"])["verdict"]) == ((1, "fail") if strict else (0, "pass"))
    assert ElementTree.fromstring(shown["junit"]).get("failures") == ("1" if strict else "0")
    assert "1 warning" in shown["text"]
    assert ("the run fails" in shown["text"]) == strict


def test_looser_rules_fail_unless_they_were_asked_for(cli):
    project(".", f"rules: [{rule_file(SWITCHED_OFF)}]")
    assert cli("check", ".").status == 0
    assert cli("check", ".", "--fail-on-looser").status == 1
    compared = cli("diff", ".", ".", "--fail-on-looser", "--format", "json")
    assert (compared.status, compared.json["verdict"]) == (1, "fail")
    assert cli("check", ".", "--fail-on-looser", "--rules", "yard.yaml").status == 0


def test_size_follows_the_project_file(cli):
    size = "size --force 200N --strength 20MPa --cv 0.06 --reliability-index 1.5 --retention 0.7 --cv-growth 1.2"
    size += " --temperature-retention 0.7 --type static --safety-factor 1.5"
    for setting, status in (("false", 0), ("true", 1)):
        project(".", f"rules: [{rule_file(SWITCHED_OFF)}]", f"fail_on_looser: {setting}")
        assert cli(*size.split()).status == status


@pytest.mark.parametrize("setting", ["fail_on_warning", "fail_on_open", "fail_on_looser"])
@pytest.mark.usefixtures("no_typesetting")
def test_a_package_holds_the_chain_and_verifies_to_the_same_verdict(cli, monkeypatch, folder, setting):
    monkeypatch.setattr(package, "to_pdf", lambda *_: b"")
    project(".", f"{setting}: true", f"rules: [{rule_file(SWITCHED_OFF)}]")
    project("deck", "inherit: true")
    write("b.yaml.txt", bonded())
    assert cli("package", folder, "-o", "p.zip", "--allow-failing").status == 1
    with zipfile.ZipFile("p.zip") as archive:
        assert {"inputs/cvcheck-project.yaml", "inputs/deck/cvcheck-project.yaml"} <= set(archive.namelist())
    run = cli("verify", "p.zip", "--format", "json")
    assert (run.status, [each["file"] for each in run.json["warnings"]]) == (1, ["b.yaml.txt"])


@pytest.mark.parametrize(("flags", "language"), [([], "ja"), (["--lang", "en"], "en")])
@pytest.mark.usefixtures("no_typesetting")
def test_the_language_of_documents(cli, flags, language):
    project(".", "language: ja")
    cli("report", ".", "-o", "report.html", *flags)
    assert f'<html lang="{language}"' in Path("report.html").read_text("utf-8")


def test_a_pattern_that_the_shell_left():
    write("[aft]/b.yaml", bonded())
    assert len(cvcheck.check(["deck/*.yaml", "[aft]/?.yaml"]).joints) == 2
    assert [each.code for each in cvcheck.check(["deck", "*.yml"]).problems] == ["file.no-match"]
