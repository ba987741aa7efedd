"""The hooks, through tiny plugins. The two packages in plugins/ have tests of their own."""

import subprocess
import sys

import pytest

from tests.helpers import bonded, check, checked, find, joint, rule, rule_file, write


def plugin(hook, body, arguments=""):
    return write(
        "extra.py", f"import sys, pathlib\nfrom cvcheck import *\n@hookimpl\ndef {hook}({arguments}):\n    {body}\n"
    )


def python_check(run, name="extra.check"):
    return plugin("cvcheck_checks", f"return [PythonCheck({name!r}, 'Extra', ['adhesive'], 'S', lambda joint: {run})]")


def test_a_function_for_formulas():
    extra = plugin("cvcheck_functions", "return [Function('twice', lambda x: 2 * x)]")
    assert find(checked(bonded(), plugins=[extra], rules=[rule("twice(bond_area) <= 1")]), "yard.a").value == 800


@pytest.mark.parametrize("body", ["float('nan')", "1 / 0", "None", "sys.exit(0)"])
def test_a_broken_function_is_an_error(body):
    extra = plugin("cvcheck_functions", f"return [Function('twice', lambda x: {body})]")
    found = find(checked(bonded(), plugins=[extra], rules=[rule("twice(cv) <= 1")]), "yard.a")
    assert found.status == "error"
    assert "extra.py" in found.message


def test_a_python_check_is_a_rule_like_any_other():
    extra = python_check("Outcome(False, joint.loads[0]['force'], 100)")
    assert find(checked(bonded(), plugins=[extra]), "extra.check").utilisation == 2
    assert (
        check(bonded(), plugins=[extra], rules=[rule_file("overrides: {extra.check: {level: warning}}")]).verdict
        == "pass"
    )


@pytest.mark.parametrize(
    "make",
    [
        lambda: plugin("cvcheck_check", "return []"),
        lambda: plugin("cvcheck_checks", "raise RuntimeError('no')"),
        lambda: python_check("exec('import asyncio; raise asyncio.CancelledError')"),
        lambda: plugin("cvcheck_checks", "return ['text']"),
        lambda: plugin("cvcheck_checks", "return []", "unknown"),
        lambda: plugin("cvcheck_functions", "return [Function('min', min)]"),
        lambda: plugin("cvcheck_rule_sets", "return {'adhesive': 'x.yaml'}"),
        lambda: plugin("cvcheck_material_classes", "return [MaterialClass('adhesive', '', {}, None, [])]"),
        lambda: python_check("Outcome(True)", "adhesive.cv"),
        lambda: python_check("None"),
        lambda: python_check("Outcome('no')"),
        lambda: python_check("Outcome(True, float('nan'), 1)"),
        lambda: python_check("sys.exit(0)"),
        lambda: write("extra.py", "def cvcheck_checks(): return []"),
        lambda: write("extra.py", "import sys; sys.exit(0)"),
        lambda: write("extra.py", "def ("),
        lambda: "extra.py",
    ],
)
def test_a_broken_plugin_is_named_and_gives_no_verdict(cli, make):
    run = cli("check", write("j.yaml", bonded()), "--plugin", make())
    assert run.status == 2
    assert "extra.py" in run.out


BOLT = """
import pathlib, cvcheck
@cvcheck.hookimpl
def cvcheck_material_classes():
    schema = {"properties": {"pull": cvcheck.field_schema("force", "The pull.")}, "required": ["pull"]}
    read = lambda joint, inputs, files: inputs.take(joint, "pull")
    return [cvcheck.MaterialClass("bolt", "Bolt", schema, read, ["bolt"])]
@cvcheck.hookimpl
def cvcheck_rule_sets():
    return {"bolt": pathlib.Path(__file__).with_name("bolt.rules")}
@cvcheck.hookimpl
def cvcheck_report_sections(result):
    return [cvcheck.Section("Torque <b>", ["Tighten twice."], [cvcheck.Table("Sizes", ["M"], [[8.0]])])]
"""
BOLT_RULES = """
cvcheck_rules: 1
name: bolt
applies_to: [bolt]
quantities: [{name: pull, unit: N}]
rules: [{id: bolt.pull, title: Pull, source: S, require: pull <= 1000}]
"""


@pytest.mark.usefixtures("no_typesetting")
def test_a_material_class_from_check_to_verified_package(cli, folder):
    write("bolt.rules", BOLT_RULES)
    options = [
        write("j.yaml", joint({"id": "B", "material_class": "bolt", "pull": "0.9 kN"})),
        "--plugin",
        write("bolt.py", BOLT),
    ]
    assert cli("report", *options, "-o", "r.html").status == 0
    page = (folder / "r.html").read_text("utf-8")
    assert all(text in page for text in ("90.0 %", "Torque &lt;b&gt;", "plugin bolt.py sha256:"))
    assert "material class bolt" in cli("plugins", *options[1:]).out
    assert '"pull"' in cli("schema", *options[1:]).out
    assert cli("package", *options, "-o", "p.zip").status == 0
    assert cli("verify", "p.zip", *options[1:]).status == 0
    absent = cli("verify", "p.zip")
    assert absent.status == 2
    assert "needs the plugin 'bolt.py'" in absent.err


def test_what_a_plugin_prints_does_not_spoil_the_output(cli):
    extra = python_check("print('hello') or Outcome(True)")
    assert cli("check", write("j.yaml", bonded()), "--plugin", extra, "--plugin", extra, "--format=gitlab").json == []
    assert cli("check", "j.yaml", "--plugin", extra, "-o", extra).status == 2


@pytest.mark.usefixtures("no_typesetting")
def test_a_broken_template_names_its_plugin(cli, folder):
    write("templates/title_block.html", "{{ nothing }}")
    extra = plugin("cvcheck_template_folders", "return [pathlib.Path('templates')]")
    run = cli("report", write("j.yaml", bonded()), "--plugin", extra, "-o", "r.html")
    assert (run.status, "extra.py" in run.out, (folder / "r.html").exists()) == (2, True, False)


def test_the_checked_folder_cannot_bring_code(folder):
    for name in ("evil.py", "yaml.py"):
        write(name, "open('ran', 'w')")
    write("evil-1.dist-info/METADATA", "Name: evil\nVersion: 1\n")
    write("evil-1.dist-info/entry_points.txt", "[cvcheck]\nevil = evil\n")
    write("j.yaml", bonded())
    assert (
        subprocess.run(
            [sys.executable, "-m", "cvcheck", "check", "j.yaml"], capture_output=True, check=False
        ).returncode
        == 0
    )
    assert not (folder / "ran").exists()


def test_a_hook_may_answer_none_and_an_optional_one_may_be_unknown():
    later = "\n@hookimpl(optionalhook=True)\ndef cvcheck_later(): return []"
    assert check(bonded(), plugins=[plugin("cvcheck_checks", "return None" + later)]).verdict == "pass"


def marked(name, option="", hook="cvcheck_checks", answer=None):
    answer = answer or f"PythonCheck({name.replace('/', '.')!r}, 'T', ['adhesive'], 'S', lambda joint: Outcome(True))"
    return write(
        f"{name}.py", f"import pathlib\nfrom cvcheck import *\n@hookimpl({option})\ndef {hook}(): return [{answer}]"
    )


def test_tryfirst_and_trylast_decide_the_order():
    plugins = [marked("x/last", "trylast=True"), marked("x/plain"), marked("x/first", "tryfirst=True")]
    ran = [each.rule for each in checked(bonded(), plugins=plugins).checks if each.rule.startswith("x.")]
    assert ran == ["x.first", "x.plain", "x.last"]


def test_the_templates_of_tryfirst_are_searched_first_and_then_those_of_later_plugins():
    options = {"first": "tryfirst=True", "early": "", "late": "", "last": "trylast=True"}
    plugins = [
        marked(name, each, "cvcheck_template_folders", f"pathlib.Path({name!r})") for name, each in options.items()
    ]
    folders = check(bonded(), plugins=plugins).registry.template_folders()
    assert [folder.name for _, folder in folders] == ["first", "late", "early", "last"]


def test_two_plugins_may_have_one_file_name():
    result = check(bonded(), plugins=[marked("yard/plugin"), marked("owner/plugin")])
    assert [each.name for each in result.registry.plugins] == ["yard/plugin.py", "owner/plugin.py"]
    assert {"yard.plugin", "owner.plugin"} <= {each.rule for each in result.joints[0].checks}


@pytest.mark.usefixtures("no_typesetting")
def test_without_a_plugin_verify_still_reproduces_the_other_joints(cli):
    write("bolt.rules", BOLT_RULES)
    write("job/j.yaml", bonded() + "  - {id: B, material_class: bolt, pull: 0.9 kN}\n")
    assert cli("package", "job", "--plugin", write("bolt.py", BOLT), "-o", "p.zip").status == 0
    run = cli("verify", "p.zip", "--format=json")
    assert (run.status, run.json["verified"], [each["id"] for each in run.json["joints"]]) == (2, False, ["BR-01"])
    assert [each["code"] for each in run.json["problems"]] == ["package.needs-plugin", "package.joints-unchecked"]
    assert "resolved-1" not in run.out


@pytest.mark.parametrize("taken", [0, 1])
def test_a_class_with_rules_for_each_load_must_take_them_all(taken):
    take = "inputs.add_part('load', each['name'], each).take(each, 'pull')"
    reader = f"[{take} for each in joint.children('loads')[:{taken}]]"
    load = "{'type': 'object', 'properties': {'name': {'type': 'string'}, 'pull': cvcheck.field_schema('force', 'P')}}"
    code = BOLT.replace('inputs.take(joint, "pull")', reader).replace(', "required": ["pull"]', "")
    code = code.replace('{"pull": cvcheck.field_schema("force", "The pull.")}', f"{{'loads': {{'items': {load}}}}}")
    write("bolt.rules", BOLT_RULES.replace("unit: N", "unit: N, per: load"))
    loads = "[{name: Light, pull: 1 N}, {name: Heavy, pull: 4000 kN}]"
    result = check(joint({"id": "B", "material_class": "bolt", "loads": loads}), plugins=[write("bolt.py", code)])
    assert [each.code for each in result.problems] == ["joint.load-not-taken"]
