"""The plugin surface is enough for a material class, and is all that the plugins use."""

import ast
import importlib
import json
import os
import shutil
import subprocess
import sys

import pytest

import cvcheck
from cvcheck.plugin import evidence_of
from tests.helpers import ROOT, bonded, checked, write

SURFACE = ("cvcheck", "cvcheck.plugin", "cvcheck.plugin.tables", "cvcheck.plugin.commands", "cvcheck.plugin.starters")
PACKAGES = [*ROOT.glob("plugins/*/cvcheck_*"), *(each.parent for each in ROOT.glob("cvcheck/materials/*/__init__.py"))]


@pytest.mark.parametrize("package", PACKAGES, ids=lambda package: package.name)
def test_only_public_names_are_imported(package):
    for file in package.rglob("*.py"):
        for node in ast.walk(ast.parse(file.read_bytes())):
            if isinstance(node, ast.Import):
                assert all(each.name in SURFACE for each in node.names if each.name.startswith("cvcheck.")), file
            elif isinstance(node, ast.ImportFrom) and node.level:
                assert node.level == 1, file
            elif isinstance(node, ast.ImportFrom) and node.module.partition(".")[0] == "cvcheck":
                assert node.module in SURFACE, file
                assert {each.name for each in node.names} <= set(importlib.import_module(node.module).__all__), file


def test_a_released_name_is_the_same_thing_on_the_surface():
    shared = set(cvcheck.__all__) & set(cvcheck.plugin.__all__)
    assert "MaterialClass" in shared
    assert all(getattr(cvcheck, name) is getattr(cvcheck.plugin, name) for name in shared)


WITHOUT_THE_MATERIALS = """
import json, sys
sys.modules["cvcheck.materials"] = None
from cvcheck.api import Workspace
from cvcheck.cli import main
from cvcheck.submission.package import validations
if sys.argv[1:]:
    sys.exit(main())
workspace = Workspace()
found = validations(workspace.registry, workspace.rule_set())
print(json.dumps({each.owner.name: [case.agrees or case.explained for case in each.cases] for each in found}))
"""


def test_the_adhesive_folder_works_as_a_separate_package(tmp_path):
    site = tmp_path / "site"
    shutil.copytree(ROOT / "cvcheck/materials/adhesive", site / "glue", ignore=shutil.ignore_patterns("__pycache__"))
    write(site / "glue-1.dist-info/METADATA", "Name: glue\nVersion: 1\n")
    write(site / "glue-1.dist-info/entry_points.txt", "[cvcheck]\nglue = glue\n")
    write(site / "cvcheck-0.dist-info/METADATA", "Name: cvcheck\nVersion: 0\n")  # hides the built-in entry points
    environment = {**os.environ, "PYTHONPATH": os.pathsep.join([str(site), str(ROOT)])}

    def run(*arguments):
        command = [sys.executable, "-c", WITHOUT_THE_MATERIALS, *arguments]
        done = subprocess.run(command, env=environment, capture_output=True, text=True, check=False)
        assert done.returncode == 0, done.stdout + done.stderr
        return json.loads(done.stdout)

    result = run("check", write("j.yaml", bonded()), "--format=json")
    assert (result["verdict"], result["plugins"]) == ("pass", [{"name": "glue", "version": "1"}])
    flags = "--force=200N --strength=20MPa --cv=0.1 --reliability-index=1.5 --retention=0.7 --cv-growth=1.2"
    flags += " --temperature-retention=0.7 --type=static --safety-factor=1.5 --format=json"
    assert run("size", *flags.split())["required_strength"] == pytest.approx(2662, abs=0.5)  # the paper's example
    cases = run()
    assert cases["cvcheck"] == []
    assert len(cases["glue"]) >= 14  # the papers' examples alone
    assert all(cases["glue"])


def test_evidence_of_another_kind_is_refused():
    with pytest.raises(TypeError, match="NoneType, not str"):
        evidence_of(checked(bonded()).joint.inputs, str)


def test_a_check_of_declared_joints_loads_only_their_reader():
    code = "import sys, cvcheck; assert cvcheck.check(['j.yaml']).verdict == 'pass'; print(*sys.modules)"
    write("j.yaml", bonded())
    loaded = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout.split()
    parts = {name.removeprefix("cvcheck.materials.") for name in loaded if name.startswith("cvcheck.materials.")}
    assert {name for name in parts if "." in name} == {
        "adhesive.holders",
        "adhesive.item",
        "adhesive.joint",
        "adhesive.starter",
        "adhesive.weights",
        "adhesive.words",
        "fatigue.words",
    }
