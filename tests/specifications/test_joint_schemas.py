"""What a plugin's schema gives: errors for unknown keys, a starter and a schema for editors."""

import re
from pathlib import Path

import pytest
import yaml
from jsonschema import Draft202012Validator

from tests.helpers import check, joint, refused, write

PLUGIN = """
from pathlib import Path
import cvcheck
F = cvcheck.field_schema
LOAD = {"properties": {"note": F("text", "A remark."), "name": F("text", "Its name."), "shear": F("force", "Shear")},
        "required": ["name", "shear"]}
SCHEMA = {"properties": {"size": F("text", "The thread.", enum=["M8", "M10"]),
                         "washer": {"properties": {"thickness": F("length", "How thick.")}},
                         "loads": {"type": "array", "items": LOAD}},
          "required": ["size", "loads"]}
def read(joint, inputs, files):
    for load in joint.children("loads"):
        inputs.add_part("load", load["name"], load).take(load, "shear")
@cvcheck.hookimpl
def cvcheck_material_classes():
    return [cvcheck.MaterialClass("pin", "Pin", SCHEMA, read, rule_sets=["pin"])]
@cvcheck.hookimpl
def cvcheck_rule_sets():
    return {"pin": Path(__file__).with_name("pin.yaml")}
"""
RULES = """cvcheck_rules: 1
name: pin
applies_to: [pin]
quantities: [{name: shear, per: load, unit: N, title: Shear}]
rules: [{id: pin.shear, title: Shear, require: shear <= 1000, capacity: true, source: Made up}]
"""


@pytest.fixture(autouse=True)
def plugin(folder):
    write("pin.py", PLUGIN)
    write("pin.yaml", RULES)


def pinned(key):
    return joint({"id": "P", "material_class": "pin", "size": "M8", "loads": f"[{{name: A, shear: 1 N, {key}: x}}]"})


def test_a_nested_unknown_key_is_an_error():
    problem = refused(pinned("noet"), plugins=["pin.py"])
    assert (problem.location.line, problem.message) == (6, "Unknown key 'noet'. Did you mean 'note'?")


def test_editors_refuse_it_too(cli):
    accepts = Draft202012Validator(cli("schema", "--plugin", "pin.py").json).is_valid
    assert [accepts(yaml.safe_load(pinned(key))) for key in ("note", "noet")] == [True, False]


def test_a_starter_passes_only_once_it_is_filled_in(cli):
    assert cli("init", "pin", "--plugin", "pin.py").status == 0
    text = Path("joints.yaml").read_text("utf-8")
    assert re.search(r"size: +# The thread\. Use one of: M8, M10\.", text)
    assert [each.code for each in checked_with(text).problems].count("schema.no-value") == 3
    for key, value in (("size", "M8"), ("- name", "A"), ("shear", "1 N")):
        text = text.replace(f" {key}:", f" {key}: {value}")
    assert checked_with(text).verdict == "pass"
    text = text.replace("# washer:", "washer:").replace("#   thickness:", "  thickness: 2 mm")
    assert checked_with(text).verdict == "pass"
    assert yaml.safe_load(text)["joints"][0]["washer"] == {"thickness": "2 mm"}


def checked_with(text):
    return check(text, plugins=["pin.py"])
