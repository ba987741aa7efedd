"""Drawings, locations and origins, and keys that give way to a company's or a plugin's."""

import json

import pytest
from jsonschema import Draft202012Validator

from cvcheck.rendering.report.content import report_page
from cvcheck.specifications.joint_schemas import without_key
from tests.helpers import bonded, check, checked, constant, joint, refused, rule_file, welded, write
from tests.specifications.test_joint_schemas import PLUGIN, RULES

PLACED = {"drawing": "0120", "location": "Deck <b>2</b>"}
BONDED = bonded(loads="[{name: L1, type: static, force: 200 N, origin: Sheet 7}]", **PLACED)
WELDED = welded(constant(30, 0.1, 1e6) + ", origin: Sheet 7", **PLACED)
PINNED = joint(
    {"id": "P", "material_class": "pin", "size": "M8", **PLACED, "loads": "[{name: L1, shear: 1 N, origin: Sheet 7}]"}
)


def company_field(name):
    return rule_file(f"fields: [{{name: {name}, type: text, title: Ours, applies_to: [adhesive, fatigue]}}]")


@pytest.mark.parametrize("text", [BONDED, WELDED, PINNED], ids=["bonded", "welded", "plugin"])
def test_json_has_it_for_any_class(cli, text):
    write("pin.yaml", RULES)
    run = cli("check", write("a.yaml", text), "--format", "json", "--plugin", write("pin.py", PLUGIN))
    (data,) = json.loads(run.out)["joints"]
    assert (data["drawing"], data["location"]) == ("0120", "Deck <b>2</b>")
    assert data["parts"]["load"][0]["origin"] == "Sheet 7"


def test_json_has_none_that_was_not_given(cli):
    (data,) = json.loads(cli("check", write("a.yaml", bonded()), "--format", "json").out)["joints"]
    assert {"drawing", "location", "origin"}.isdisjoint([*data, *data["parts"]["load"][0]])


def test_the_report_prints_it_as_text():
    page = report_page(check(BONDED), "en").html
    assert all(text in page for text in ("0120", "Deck &lt;b&gt;2", "Origin of the load: L1", "Sheet 7"))


def test_diff_shows_a_change(cli):
    run = cli("diff", write("a.yaml", BONDED), write("b.yaml", BONDED.replace("Sheet 7", "Sheet 8")))
    assert all(text in run.out for text in ("Origin of the load: L1", "Sheet 7", "Sheet 8"))
    assert "0120" not in run.out


@pytest.mark.parametrize("name", ["drawing", "location", "origin", "bond", "lap", "static_stress"])
@pytest.mark.parametrize("make", [bonded, lambda **keys: welded(constant(30, 0.1, 1e6), **keys)])
def test_a_companys_field_keeps_its_meaning(name, make):
    result = checked(make(**{name: "ours"}), rules=[company_field(name)])
    assert result.joint.inputs.values[name] == "ours"
    assert result.joint.provenance == ()
    assert result.governing.utilisation == checked(make()).governing.utilisation


def test_a_companys_bond_does_not_stand_in_for_the_area():
    assert "bond_area" in refused(bonded(bond="ours", bond_area=None), rules=[company_field("bond")]).message


def test_a_field_cannot_take_a_firm_key():
    assert refused(bonded(), rules=[company_field("bonding_system")]).code == "rules.field-taken"


def test_a_plugins_keys_keep_their_meaning():
    write("pin.yaml", RULES)
    own = PLUGIN.replace('"note"', '"origin"').replace('"size"', '"drawing"')
    result = checked(PINNED.replace("    size: M8\n", "").replace("0120", "M10"), plugins=[write("own.py", own)])
    assert [value for _, value in result.joint.provenance] == ["Deck <b>2</b>"]
    assert result.joint.inputs.fields["drawing"] == "M10"
    assert result.joint.inputs.fields["loads"][0]["origin"] == "Sheet 7"


@pytest.mark.parametrize(("keys", "valid"), [("a", False), ("b", True), ("ab", True), ("bc", False), ("abc", False)])
def test_conditions_take_a_displaced_key_to_be_absent(keys, valid):
    schema = {"oneOf": [{"required": ["a"]}, {"required": ["b"]}], "dependentRequired": {"a": ["d"], "c": ["a"]}}
    assert Draft202012Validator(without_key(schema, "a")).is_valid(dict.fromkeys(keys)) is valid


SVG = '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 4 2"><script>alert(1)</script></svg>'


def test_a_drawing_is_an_input_and_is_shown_as_an_image():
    write("d.svg", SVG)
    result = check(bonded(drawing="{number: H-1, file: d.svg}"))
    page = report_page(result, "en").html
    assert '<img src="data:image/svg+xml;base64,' in page
    assert "alert(1)" not in page
    assert [value for _, value in result.joints[0].joint.provenance] == ["H-1"]
    assert "d.svg" in [file.name for file in result.files]


def test_a_damaged_drawing_is_an_error_on_its_line():
    write("d.svg", SVG[:-3])
    problem = refused(bonded(drawing="{file: d.svg}"))
    assert (problem.code, problem.location.line) == ("drawing.not-an-image", 12)
