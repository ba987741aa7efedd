"""A lock holds every table entry, formula and condition that its rule rests on, however remotely."""

import pytest

from tests.helpers import bonded, check, write

HEAD = "cvcheck_rules: 1\napplies_to: [adhesive]\n"
STANDARD = """name: yard
parameters:
  in_require: {value: 1, title: A, stricter: higher}
  in_when: {value: 1, title: B, stricter: lower}
  in_formula: {value: 1, title: C, stricter: higher}
  in_condition: {value: 1, title: D, stricter: lower}
  in_remote_formula: {value: 1, title: E, stricter: lower}
  in_remote_condition: {value: 1, title: F, stricter: lower}
  unused: {value: 1, title: G, stricter: lower}
  share: {table: {deck: 2, hull: 2, mast: 2}, title: H, stricter: higher}
  grid:
    title: I
    stricter: higher
    lookup: [text, linear]
    table: {deck: {1: 2, 2: 2}, hull: {1: 2, 2: 2}}
quantities:
  - {name: onset, formula: in_remote_formula, when: safety_factor > in_remote_condition, title: J, source: S}
  - name: needed
    formula: in_formula * share['hull'] * grid['hull', safety_factor]
    when: given(onset) and safety_factor > in_condition * onset
    title: K
    source: S
rules:
  - id: yard.area
    title: L
    source: S
    when: given(needed) and safety_factor > in_when
    require: bond_area >= in_require * needed
    locked: true
"""
LOOSER = [
    *(f"parameters: {{{name}: 0.5}}" for name in ("in_require", "in_formula")),
    *(f"parameters: {{in_{name}: 9}}" for name in ("when", "condition", "remote_formula", "remote_condition")),
    *(f"parameters: {{share: {{table: {{{key}: 1}}}}}}" for key in ("deck", "hull", "mast")),
    *(f"parameters: {{grid: {{table: {{{key}: {{{at}: 1}}}}}}}}" for key in ("deck", "hull") for at in (1, 2)),
    "parameters: {share: {table: {deck: 3, hull: 1}}}",
    *(f"overrides: {{{name}: {{when: safety_factor > 9}}}}" for name in ("needed", "onset")),
    "overrides: {onset: {formula: '9'}}",
]


def under(change, standard=STANDARD):
    write("yard.yaml", HEAD + standard)
    write("local.yaml", f"{HEAD}name: local\nextends: [yard.yaml]\n{change}\n")
    return check(bonded(), rules=["local.yaml"])


@pytest.mark.parametrize("change", LOOSER)
def test_loosening_anything_behind_a_locked_rule_is_refused(change):
    assert [(each.code, each.location.file) for each in under(change).problems] == [("rules.locked", "local.yaml")]


def test_what_is_stricter_or_not_behind_the_rule_may_change():
    change = "parameters: {unused: 9, in_condition: 0.5, share: {table: {mast: 3}}, grid: {table: {hull: {2: 3}}}}"
    assert under(change).verdict == "pass"


@pytest.mark.parametrize("key", ["static", "high_cycle", "thermal_cycle"])
def test_each_entry_of_a_built_in_table_is_held(key):
    standard = "name: yard\noverrides: {adhesive.strength: {locked: true}}"
    result = under(f"parameters: {{internal_fracture: {{table: {{{key}: 0.6}}}}}}", standard)
    assert [each.code for each in result.problems] == ["rules.locked"]


@pytest.mark.parametrize("key", ["deck", "hull", "mast"])
def test_a_stricter_entry_is_refused_where_another_file_uses_the_table_the_other_way(key):
    write(
        "table.yaml",
        f"{HEAD}name: table\nparameters:\n  share: {{table: {{deck: 2, hull: 2, mast: 2}}, title: H, stricter: lower}}",
    )
    standard = f"""name: yard
extends: [table.yaml]
rules:
  - {{id: yard.area, title: L, source: S, require: "bond_area >= share['{key}']", locked: true}}
"""
    result = under(f"parameters: {{share: {{table: {{{key}: 1}}}}}}", standard)
    assert [each.code for each in result.problems] == ["rules.locked"]
