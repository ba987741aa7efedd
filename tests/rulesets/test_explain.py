"""The rules in force, written out as one file."""

import pytest
import yaml

from cvcheck.api import Workspace
from cvcheck.base import resources
from cvcheck.model import rules
from cvcheck.parsing.fields import Fields
from cvcheck.rulesets.explain import resolved_rule_file
from tests.helpers import rule_file, write

RECORDS = {
    "parameters": rules.Parameter,
    "fields": rules.CompanyField,
    "quantities": rules.QuantityDefinition,
    "rules": rules.RuleDefinition,
    "checklist": rules.ReviewItem,
    "notes": rules.Note,
    "basis": rules.BasisParagraph,
    "references": rules.CitedWork,
}
SECTIONS = resources.schema("rules")["properties"]


@pytest.mark.parametrize("section", RECORDS)
def test_each_key_of_the_schema_is_held_and_written_back(section):
    entry = SECTIONS[section].get("items") or SECTIONS[section]["additionalProperties"]
    data = {key: f"the {key}" for key in entry["properties"]} | {"applies_to": ["adhesive"]}
    record = RECORDS[section].read(Fields(data, None, None), ("adhesive",))
    assert list(record.as_written().items()) == list(data.items())


def test_each_key_of_an_override_changes_a_rule_or_a_quantity():
    keys = SECTIONS["overrides"]["additionalProperties"]["properties"].keys()
    assert keys == rules.RuleDefinition.OVERRIDABLE | rules.QuantityDefinition.OVERRIDABLE


def test_overrides_are_worked_in():
    body = """applies_to: [adhesive]
parameters: {cv_max: 5 %}
fields: [{name: gap, title: Gap, type: length, required: false}]
rules:
  - {id: yard.a, title: A, source: S, require: gap < 2, at: gap, unit: N/mm2, remedy: [{when: gap > 9, text: Refit.}]}
overrides: {yard.a: {require: gap < 3, enabled: true}}"""
    written = yaml.safe_load(resolved_rule_file(Workspace(rules=[rule_file(body)]).rule_set(), ["adhesive"]))
    assert (written["parameters"]["cv_max"]["value"], written["parameters"]["cv_max"]["source"]) == (0.05, "yard")
    assert written["fields"] == [
        {"name": "gap", "title": "Gap", "type": "length", "required": False, "applies_to": ["adhesive"]}
    ]
    assert written["rules"][-1] == {
        "id": "yard.a",
        "title": "A",
        "source": "yard",
        "require": "gap < 3",
        "at": "gap",
        "unit": "MPa",
        "remedy": [{"when": "gap > 9", "text": "Refit."}],
        "applies_to": ["adhesive"],
    }


def test_the_built_in_units_would_pass_in_a_companys_file():
    built_in = Workspace().rule_set()
    copied = Workspace(rules=[write("copy.yaml", resolved_rule_file(built_in, built_in.programs))]).rule_set()
    for name, program in built_in.programs.items():
        units = {each.name: each.unit for each in program.quantities.values()}
        assert {each.name: each.unit for each in copied.programs[name].quantities.values()} == units


def test_every_name_is_listed_with_its_key(cli):
    rules = rule_file("applies_to: [adhesive]\nfields: [{name: bond_line, type: length, title: Bond line}]")
    keys = {
        each["name"]: each["keys"] for each in cli("rules", "list", "--rules", rules, "--format=json").json["names"]
    }
    assert (keys["bond_line"], keys["joint_lap_bond_line"]) == (["bond_line"], ["lap.bond_line"])
    assert (keys["mean_strength"], keys["system_adhesive"]) == (["strength.mean"], ["bonding_system: adhesive"])
    assert (keys["curve_name"], keys["allowable_strength"]) == (["curve.name"], [])
    assert "load.at.z" in cli("rules", "explain", "arm_z").out
