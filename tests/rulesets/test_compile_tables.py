import re
from pathlib import Path

import pytest

import cvcheck
from tests.helpers import bonded, check, checked, refused, rule_file, welded, write

POINTS = "{0 °C: 1, 40 °C: 0.9, 353.15 K: 0.5}"
GRID = "{100 mm2: {0 °C: 1, 100 °C: 2}, 5 cm2: {0 °C: 3, 100 °C: 8}}"


def rules(table=POINTS, lookup="[linear]", key="heat"):
    return [
        rule_file(
            f"""applies_to: [adhesive]
parameters:
  k: {{title: K, symbol: k, source: S, lookup: {lookup}, table: {table}}}
fields:
  - {{name: heat, type: temperature, symbol: T, title: Heat}}
  - {{name: place, type: text, required: false, title: Place}}
quantities:
  - {{name: found, title: Found, source: S, formula: "k[{key}]"}}"""
        )
    ]


@pytest.mark.parametrize(
    ("mode", "expected"),
    [
        ("linear", [1, 0.975, 0.9, 0.75, 0.5]),
        ("steps_from", [1, 1, 0.9, 0.9, 0.5]),
        ("steps_up_to", [1, 0.9, 0.9, 0.5, 0.5]),
    ],
)
def test_on_between_and_outside_the_keys(mode, expected):
    files = rules(lookup=f"[{mode}]")
    found = [checked(bonded(heat=f"{heat} °C"), rules=files).values["found"] for heat in (0, 10, 40, 55, 80)]
    assert found == pytest.approx(expected)
    for heat in (-0.01, 80.01):
        assert checked(bonded(heat=f"{heat} °C"), rules=files).verdict == "error"


def test_steps_can_be_open_ended():
    files = rules("{0 °C: 1, 40 °C: 2, inf: 3}", "[steps_up_to]")
    assert checked(bonded(heat="900 °C"), rules=files).values["found"] == 3


def test_two_keys_of_text():
    files = rules("{Deck: {a: 1, b: 2}, Hull: {a: 3}}", "[text, text]", "place, 'B'")
    assert checked(bonded(heat="1 °C", place="ＤＥＣＫ"), rules=files).values["found"] == 2
    assert checked(bonded(heat="1 °C", place="hull"), rules=files).verdict == "error"


@pytest.mark.usefixtures("no_typesetting")
def test_two_numbers_through_an_override_and_a_package(cli):
    files = rules(GRID, "[linear, linear]", "bond_area, heat")
    assert checked(bonded(heat="50 °C"), rules=files).values["found"] == pytest.approx(1.5 + 0.75 * (5.5 - 1.5))
    write("b.yaml", "cvcheck_rules: 1\nname: b\nextends: [yard.yaml]\nparameters: {k: {table: {5 cm2: {100 °C: 4}}}}")
    assert checked(bonded(heat="50 °C"), rules=["b.yaml"]).values["found"] == pytest.approx(1.5 + 0.75 * (3.5 - 1.5))
    assert cli("rules", "list", "--rules", "b.yaml", "--format", "json").json["parameters"]["k"]["5 cm2"]["100 °C"] == 4
    assert cli("package", "joint.yaml", "--rules", "b.yaml", "-o", "p.zip").status == 0
    assert cli("verify", "p.zip").status == 0


@pytest.mark.parametrize(
    ("change", "code"), [("{5 cm2: {50 °C: 4}}", "rules.unknown-table-entry"), ("{5 cm2: 4}", "rules.table-shape")]
)
def test_an_override_cannot_change_the_keys(change, code):
    rules(GRID, "[linear, linear]", "bond_area, heat")
    write("b.yaml", f"cvcheck_rules: 1\nname: b\nextends: [yard.yaml]\nparameters: {{k: {{table: {change}}}}}")
    assert refused(bonded(heat="50 °C"), rules=["b.yaml"]).code == code


@pytest.mark.parametrize(
    ("changes", "code"),
    [
        ({"table": "{40 °C: 1, 0 °C: 2}"}, "rules.table-order"),
        ({"table": "{0 °C: 1, 273.15 K: 2}"}, "rules.table-order"),
        ({"table": "{1 °C: 1, 2 mm: 2}"}, "rules.table-key-units"),
        ({"table": "{1 g: 1, 2 g: 2}"}, "rules.table-key-g"),
        ({"table": "{1: 1, 2: {3: 4}}"}, "rules.table-shape"),
        ({"key": "heat, heat"}, "formula.key-count"),
        ({"key": "bond_area"}, "formula.key-unit"),
        ({"lookup": "[text]"}, "formula.wrong-type"),
    ],
)
def test_refused(changes, code):
    assert refused(bonded(heat="1 °C"), rules=rules(**changes)).code == code


@pytest.mark.usefixtures("no_typesetting")
def test_the_report_shows_the_key_the_points_and_the_table():
    cvcheck.write_report(check(bonded(heat="55 °C"), rules=rules()), "r.html")
    page = re.sub(r"<[^>]+>|\s|&nbsp;", "", Path("r.html").read_text("utf-8"))
    assert "0.9+(0.5−0.9)×55−4080−40=0.75" in page
    assert "40&lt;T=55&lt;80" in page
    assert "40°C:0.9;353.15K:0.5;linearbetweenthekeys" in page


@pytest.mark.parametrize(("highest", "verdict"), [(25, "pass"), (28, "fail"), (31, "error")])
def test_each_row_of_a_spectrum(highest, verdict):
    write("s.csv", f"stress_range (MPa),stress_ratio,cycles\n10,0.1,100\n{highest},0.1,100\n")
    file = rule_file(
        """applies_to: [fatigue]
parameters:
  k: {title: K, lookup: [linear], table: {10 MPa: 0, 30 MPa: 20}}
rules:
  - {id: yard.a, title: A, source: S, require: "k[stress_range] <= 16"}"""
    )
    assert checked(welded("spectrum: {file: s.csv}"), rules=[file]).verdict == verdict
