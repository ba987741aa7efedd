"""Locks on a company's fields, on Python checks and on a plugin's own rules."""

from pathlib import Path

import pytest

import cvcheck
from cvcheck import MaterialClass, Outcome, PythonCheck, hookimpl
from tests.helpers import bonded, write

HEAD = "cvcheck_rules: 1\napplies_to: [adhesive]\n"


def faults(specification, **options):
    return [each.code for each in cvcheck.check(write("j.yaml", specification), **options).problems]


def local(body, extends="yard.yaml"):
    return write("local.yaml", f"{HEAD}name: local\nextends: [{extends}]\n{body}\n")


class Checks:
    @hookimpl
    def cvcheck_checks(self):
        return [PythonCheck("yard.python", "Python", ["adhesive"], "S", lambda _: Outcome(True))]


@pytest.mark.parametrize(
    ("change", "found"),
    [
        ("overrides: {yard.python: {enabled: false, reason: R}}", ["rules.locked"]),
        ("overrides: {yard.python: {level: warning}}", ["rules.locked"]),
        ("overrides: {yard.python: {when: bond_area > 1000}}", ["rules.locked"]),
        ("overrides: {basis_strength: {formula: '1000'}}", ["rules.locked"]),
        ("overrides: {yard.python: {title: Another title}}", []),
    ],
)
def test_a_locked_python_check_guards_itself_and_all_that_it_can_read(change, found):
    write("yard.yaml", HEAD + "name: yard\noverrides: {yard.python: {locked: true}}\n")
    assert faults(bonded(), rules=[local(change)], plugins=[Checks()]) == found


STUD = """cvcheck_rules: 1
name: {name}
extends: []
applies_to: [stud]
rules: [{rule}]
"""


class Stud:
    @hookimpl
    def cvcheck_material_classes(self):
        return [MaterialClass("stud", "Stud", {"properties": {}}, lambda *_: None, ["stud"])]

    @hookimpl
    def cvcheck_rule_sets(self):
        return {"stud": Path("stud.yaml").resolve()}


@pytest.mark.parametrize(
    ("rule", "found"),
    [
        ("{id: own.a, title: A, source: S, require: 1 < 2}", {"rules.locked"}),
        ("{id: stud.a, title: A, source: S, require: 1 < 2, locked: true}", {"rules.locked"}),
        ("{id: stud.a, title: A, source: S, require: 2 < 1, locked: true}", set()),
    ],
)
def test_standing_alone_does_not_drop_a_plugins_lock(rule, found):
    write("stud.yaml", STUD.format(name="stud", rule="{id: stud.a, title: A, source: S, require: 2 < 1, locked: true}"))
    alone = write("alone.yaml", STUD.format(name="alone", rule=rule))
    joint = "cvcheck: 1\njoints: [{id: S, material_class: stud}]\n"
    assert set(faults(joint, rules=[alone], plugins=[Stud()])) == found


GAP = "{id: stud.a, title: A, source: S, require: gap < 9, locked: true}"


def with_field(name, bounds):
    field = f"fields: [{{name: gap, type: number, title: Gap, {bounds}}}]\n"
    return write(f"{name}.yaml", STUD.format(name=name, rule=GAP) + field)


@pytest.mark.parametrize(
    ("bounds", "found"),
    [
        ("minimum: 0, maximum: 5, required: true", ["rules.locked"]),
        ("minimum: 1, maximum: 6, required: true", ["rules.locked"]),
        ("minimum: 1, required: true", ["rules.locked"]),
        ("minimum: 1, maximum: 5, required: false", ["rules.locked"]),
        ("minimum: 2, maximum: 4, required: true", []),
    ],
)
def test_a_field_that_a_locked_rule_reads_cannot_be_declared_with_wider_bounds(bounds, found):
    with_field("stud", "minimum: 1, maximum: 5, required: true")
    joint = "cvcheck: 1\njoints: [{id: S, material_class: stud, gap: 3}]\n"
    assert faults(joint, rules=[with_field("alone", bounds)], plugins=[Stud()]) == found
