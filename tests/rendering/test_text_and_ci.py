"""The command line, and what it prints for people and CI services."""

import json
import os
import subprocess
import sys
from xml.etree import ElementTree

import pytest
import yaml
from jsonschema import Draft202012Validator

import cvcheck
from cvcheck.base import resources
from cvcheck.base.files import decode
from cvcheck.rendering import FORMATS
from tests.helpers import EXAMPLES, LINE, bonded, check, constant, git, welded, write

FAILING = bonded(bond_area="50 mm2")
COMMAND = [sys.executable, "-m", "cvcheck"]


def test_a_pass_is_one_line(cli):
    assert cli("check", write("j.yaml", bonded())) == (
        0,
        "PASS: 1 joint in 1 file, 1 passes; 7 open review items.\n",
        "",
    )


def test_a_failure_says_where_what_and_how(cli):
    run = cli("check", write("j.yaml", FAILING))
    assert run.status == 1
    # 20 × 0.7 × (1 − 4.5 × 1.2 × 0.06) × 0.7 × 0.5 / 1.5 = 2.20827, and 200 / 2.20827 = 90.569
    for expected in ("j.yaml:11:13", "is 4 MPa", "≤ 2.2083 MPa", "[HR] §1.5", "90.57 mm² or more", "FAIL"):
        assert expected in run.out
    assert "\x1b" not in run.out
    assert "\x1b[1;31mfail" in cli("check", "j.yaml", "--color=always").out


def test_json(cli):
    result = cli(
        "check", write("j.yaml", FAILING), write("k.yaml", welded(constant(33, 0.8, 1))), "absent.yaml", "--format=json"
    ).json
    first, second = result["joints"]
    assert (result["cvcheck"], result["verdict"], first["verdict"], first["line"]) == (1, "error", "fail", 3)
    assert (len(first["checks"]), second["values"]["damage"]) == (9, None)
    assert result["problems"][0].keys() == {"file", "line", "column", "code", "message"}


@pytest.mark.parametrize("format", FORMATS)
def test_input_errors_appear_in_every_format(cli, format):
    run = cli("check", write("j.yaml", bonded(bond_area=400)), "--format", format)
    assert run.status == 2
    assert "has no unit" in run.out


def test_one_run_writes_several_outputs_with_paths_from_the_repository(cli, folder, monkeypatch):
    git("init", "-q")
    write("my deck/j.yaml", FAILING)
    monkeypatch.chdir(folder / "my deck")
    run = cli("check", ".", "--format=github", *(f"--also={name}=../{name}" for name in ("sarif", "gitlab", "junit")))
    assert run.out.startswith(f"::error file=my deck/j.yaml,line={LINE['loads']},col=13,")
    (sarif,) = json.loads((folder / "sarif").read_text())["runs"]
    assert sarif["tool"]["driver"]["rules"][0].keys() == {"id", "shortDescription", "fullDescription", "help"}
    place = sarif["results"][0]["locations"][0]["physicalLocation"]
    assert place == {
        "artifactLocation": {"uri": "my%20deck/j.yaml"},
        "region": {"startLine": 11, "startColumn": 13, "endLine": 11, "endColumn": 14},
    }
    (item,) = json.loads((folder / "gitlab").read_text())
    assert (item["severity"], item["location"]) == ("critical", {"path": "my deck/j.yaml", "lines": {"begin": 11}})
    assert ElementTree.parse(folder / "junit").getroot().attrib == {
        "name": "cvcheck",
        "tests": "9",
        "failures": "1",
        "errors": "0",
    }


def test_fingerprints_are_unique_and_survive_moved_lines_and_new_values():
    def fingerprints(text):
        return [item["fingerprint"] for item in json.loads(cvcheck.render(check(text), "gitlab"))]

    text = FAILING + "  - 1\n  - 2\n"
    assert fingerprints(text) == fingerprints("\n\n" + text.replace("50 mm2", "60 mm2"))
    assert len(set(fingerprints(text))) == 3


@pytest.mark.parametrize("format", FORMATS)
def test_users_text_stays_text(format):
    hostile = r'"A\n::error::x ##[error]y \e[31m <img src=x> [a](b) | @team \u202e"'
    text = cvcheck.render(check(bonded(id=hostile, bond_area="50 mm2")), format)
    assert not {"\x1b", "\u202e"} & set(text)
    assert "\n::error::" not in text
    if format in ("text", "github"):
        assert "##[" not in text
    if format == "markdown":
        assert not any(markup in text for markup in ("<img", "[a](b)", ") | @", "@team"))
    if format == "junit":
        assert "<img src=x>" in ElementTree.fromstring(text)[0].attrib["name"]


def test_a_shift_jis_console():
    write("j.yaml", bonded(id="取付台", bond_area="50 mm2"))
    done = subprocess.run(
        [*COMMAND, "check", "j.yaml"], capture_output=True, env={**os.environ, "PYTHONIOENCODING": "cp932"}, check=False
    )
    assert (done.returncode, done.stderr) == (1, b"")
    assert all(text in done.stdout.decode("cp932") for text in ("取付台", "<= 2.2083", "mm2"))


def test_a_closed_pipe_keeps_the_verdict():
    reading, writing = os.pipe()
    os.close(reading)
    done = subprocess.run(
        [*COMMAND, "check", write("j.yaml", FAILING)], stdout=writing, stderr=subprocess.PIPE, check=False
    )
    os.close(writing)
    assert (done.returncode, done.stderr) == (1, b"")


def test_a_plain_check_loads_no_heavy_library():
    heavy = "{'numpy', 'scipy', 'matplotlib', 'weasyprint', 'jinja2', 'jsonschema'}"
    path = str(EXAMPLES / "passing.yaml")
    code = f"import sys, cvcheck; print(cvcheck.check({path!r}).verdict, {heavy} & set(sys.modules))"
    assert (
        subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout
        == "pass set()\n"
    )


def test_a_plain_check_loads_no_reader_that_it_does_not_use():
    write("j.yaml", bonded())
    code = "import sys, cvcheck.cli; status = cvcheck.cli.main(['check', 'j.yaml']); print(status, *sys.modules)"
    status, *loaded = subprocess.check_output([sys.executable, "-c", code], text=True).splitlines()[-1].split()
    unused = ("openpyxl", "cvcheck.specifications.schedule", "cvcheck.specifications.review", "cvcheck.tables.grids")
    assert (status, [name for name in loaded if name.startswith(unused)]) == ("0", [])


def test_outputs_are_whole_or_untouched(cli, folder, monkeypatch):
    write("j.yaml", bonded())
    assert cli("check", "j.yaml", "-o", "j.yaml").status == 2
    assert (folder / "j.yaml").read_text() == bonded()

    def locked(*_):
        raise PermissionError(13, "Permission denied")

    monkeypatch.setattr(os, "replace", locked)
    assert cli("check", "j.yaml", "-o", write("out.txt", "old")).status == 2
    assert (sorted(os.listdir()), (folder / "out.txt").read_text()) == (["j.yaml", "out.txt"], "old")


def test_an_internal_fault_is_not_a_verdict(cli, monkeypatch):
    monkeypatch.delenv("CVCHECK_DEBUG")
    monkeypatch.setattr("cvcheck.api.evaluate", lambda *_: 1 / 0)
    run = cli("check", write("j.yaml", bonded()))
    assert (run.status, "Traceback" in run.err) == (2, False)


@pytest.mark.parametrize("name", ["adhesive", "a6n01-t5-base", "a6n01-t5-fsw", "sn-curve"])
def test_init_writes_a_starter_and_overwrites_nothing(cli, folder, name):
    assert cli("init", name).status == 0
    assert cli("check", "joints.yaml", "--format=json").json["joints"][0]["verdict"] == "pass"
    assert cli("init", write("mine.yaml", "mine"), name).status == 2
    assert (folder / "mine.yaml").read_text() == "mine"


def test_the_editor_schema_accepts_every_example_and_catches_mistakes(cli, monkeypatch):
    for specification in cvcheck.check(EXAMPLES).specifications:
        monkeypatch.chdir(os.path.dirname(specification.file.path))
        Draft202012Validator.check_schema(schema := cli("schema").json)
        with open(specification.file.path, "rb") as stream:
            document = json.loads(json.dumps(yaml.safe_load(decode(stream.read())), default=str))
        assert [error.message for error in Draft202012Validator(schema).iter_errors(document)] == []
    monkeypatch.chdir(EXAMPLES)
    valid = Draft202012Validator(cli("schema").json).is_valid
    assert valid(yaml.safe_load(bonded(id="010", material_class="Adhesive")))
    for mistake in ({"bond_area": 400}, {"safety_facter": 2}, {"material_class": "glue"}, {"ageing": None}):
        assert not valid(yaml.safe_load(bonded(**mistake)))


@pytest.mark.parametrize("path", sorted(resources.SCHEMAS.iterdir()), ids=lambda path: path.name)
def test_every_field_of_the_schemas_has_a_description(path):
    def described(field):
        """By itself, or by a definition that is all that it says. Those in `common` describe only a kind of value."""
        if field.keys() == {"$ref"} and not field["$ref"].startswith("common"):
            file, name = field["$ref"].split("#/$defs/")
            field = json.loads(path.with_name(file or path.name).read_bytes())["$defs"][name]
        return field.get("description")

    def undescribed(node):
        for key, value in node.items() if isinstance(node, dict) else ():
            if key == "properties":
                yield from (name for name, field in value.items() if not described(field))
            if key not in ("if", "then"):  # these add conditions to fields that are described elsewhere
                yield from undescribed(value)

    Draft202012Validator.check_schema(schema := json.loads(path.read_bytes()))
    assert list(undescribed(schema)) == []


def test_every_public_name_exists():
    assert all(getattr(cvcheck, name) for name in cvcheck.__all__)


@pytest.mark.parametrize("format", ["text", "markdown"])
def test_people_can_have_japanese(format):
    result = cvcheck.check([write("j.yaml", FAILING), "absent.yaml"])
    text = cvcheck.render(result, format, language="ja")
    for expected in ("継手 1 件", "不合格 1 件", "入力エラー 1 件", "absent.yaml が存在しません。", "パスを確認"):
        assert expected in text
    japanese, english = (json.loads(cvcheck.render(result, "gitlab", language=each)) for each in ("ja", "en"))
    assert [each["fingerprint"] for each in japanese] == [each["fingerprint"] for each in english]
    assert any("存在しません" in each["description"] for each in japanese)


def test_the_editor_schema_accepts_a_choice_as_the_report_prints_it(cli):
    valid = Draft202012Validator(cli("schema").json).is_valid
    assert valid(yaml.safe_load(bonded().replace("static", "静的")))
    assert not valid(yaml.safe_load(bonded().replace("static", "静敵")))
