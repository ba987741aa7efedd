"""Factors, and loads that ride on others. The expected values are worked here from the paper's equations."""

import math
import re

import pytest

from cvcheck.base.language import localise
from cvcheck.materials.fatigue import cycles
from tests.helpers import check, checked, constant, find, refused, rule_file, welded, with_status, write
from tests.materials.fatigue.test_fatigue import life
from tests.materials.fatigue.test_fatigue_static_stress import between


def stresses(result):
    return [(load.values["stress_min"], load.values["stress_max"]) for load in result.parts()]


@pytest.mark.parametrize(
    "load",
    [
        between(-20, 80, 1e5),
        constant(100, -0.25, 1e5),
        "stress_amplitude: 50 MPa, mean_stress: 30 MPa, cycles: 1e5",
        "spectrum: [{stress_amplitude: 50 MPa, cycles: 1e5}], stress_ratio: -0.25",
        "spectrum: [{stress_range: 100 MPa, cycles: 1e4}], mean_stress: 30 MPa, repeats: 10",
        "history: [-20 MPa, 80 MPa, -20 MPa], repeats: 1e5",
    ],
)
@pytest.mark.parametrize("static", [None, 30])
@pytest.mark.parametrize(("concentration", "factor"), [(1.25, 1.1), (1.25, None), (None, 1.2)])
def test_every_form_of_a_cycle_takes_the_factors(load, static, concentration, factor):
    keys = {"static_stress": static and f"{static} MPa", "stress_concentration": concentration, "range_factor": factor}
    result = checked(welded(load, **keys))
    least, greatest = ((concentration or 1) * (each + (static or 0)) for each in (-20, 80))
    assert result.values["damage"] == pytest.approx(1e5 / life((factor or 1) * (greatest - least), least / greatest))
    assert find(result, "fatigue.proof-stress").value == pytest.approx(greatest)
    assert find(result, "fatigue.stress-ratio").value == pytest.approx(least / greatest)
    assert with_status(result, "warn") == []


@pytest.mark.parametrize("keys", [{"mean_stress": 0}, {"stress_ratio": -1}, {"mean_stress": -20, "static_stress": 20}])
def test_a_weibull_load_takes_the_factors(keys):
    level = "stress_ratio: -1" if "stress_ratio" in keys else f"mean_stress: {keys['mean_stress']} MPa"
    load = f"weibull: {{shape: 1, reference_range: 120 MPa, reference_cycles: 1e8}}, cycles: 1e8, {level}"
    static = "20 MPa" if "static_stress" in keys else None
    result = checked(welded(load, stress_concentration=1.25, range_factor=1.1, static_stress=static))
    scale = 120 * 1.25 * 1.1 / math.log(1e8)
    assert result.values["damage"] == pytest.approx(1e8 * math.gamma(1 + 9.41) / life(scale, -1), rel=1e-4)
    assert find(result, "fatigue.proof-stress").value == pytest.approx(75)


@pytest.mark.parametrize("key", ["stress_concentration", "range_factor"])
def test_no_factor_is_under_one(key):
    assert refused(welded(constant(80, 0, 1e6), **{key: 0.99})).code == "schema.below-minimum"


def test_a_history_is_counted_once_whatever_the_factors(monkeypatch):
    counted, count = [], cycles.count_history
    monkeypatch.setattr(cycles, "count_history", lambda samples: counted.append(1) or count(samples))
    write("h.csv", "stress (MPa)\n0\n110\n0\n")
    load = "history: {file: h.csv, column: stress}, repeats: 1e5"
    factors = (1.2, None, 1.4)
    joints = [welded(load, id=f"W{each}", stress_concentration=each).partition("joints:\n")[2] for each in factors]
    damages = [each.values["damage"] for each in check("cvcheck: 1\njoints:\n" + "".join(joints)).joints]
    assert (damages, counted) == (pytest.approx([1e5 / life(110 * (each or 1), 0) for each in factors]), [1])


def test_a_companys_field_keeps_its_meaning():
    rules = rule_file("applies_to: [fatigue]\nfields: [{name: stress_concentration, type: number, title: K}]")
    result = checked(welded(constant(80, 0, 1e6), stress_concentration=2, range_factor=1.1), rules=[rules])
    assert (find(result, "fatigue.sn-curve").value, result.values["stress_concentration"]) == (pytest.approx(88), 2)


PLUGIN = """
from pathlib import Path
from cvcheck import fatigue_class
from cvcheck.plugin import field_schema, hookimpl

@hookimpl
def cvcheck_material_classes():
    schema = {"properties": {"KEY": field_schema("number", "Its own factor.")}}
    read = lambda joint, inputs, files: inputs.take(joint, stress_concentration="KEY")
    return [fatigue_class("own", "Own", schema, read, "own")]

@hookimpl
def cvcheck_rule_sets():
    return {"own": Path(__file__).with_name("own.yaml")}
"""
RULES = """
cvcheck_rules: 1
name: own
applies_to: [own]
quantities:
  - {name: stress_concentration, title: K}
  - {name: fatigue_limit, title: L, source: S, formula: 0 * cycles}
  - {name: design_range, title: D, source: S, formula: (1e12 / cycles) ** (1 / 3) / stress_concentration}
  - {name: life, title: N, source: S, formula: 1e12 / (stress_concentration * stress_range) ** 3}
"""


@pytest.mark.parametrize("key", ["stress_concentration", "scf"])
def test_a_plugins_own_factor_counts_once(key):
    write("own.yaml", RULES)
    plugins = [write(f"own_{key}.py", PLUGIN.replace("KEY", key))]
    load, keys = constant(40, 0, 1e5), {"material_class": "own", "corrosion": None, key: 2, "range_factor": 1.25}
    assert checked(welded(load, **keys), plugins=plugins).values["damage"] == pytest.approx(0.1)
    built_in = checked(welded(load, stress_concentration=1.5), plugins=plugins)
    assert find(built_in, "fatigue.sn-curve").value == 60
    if key == "scf":
        assert (
            refused(welded(load, **keys, stress_concentration=2), plugins=plugins).code == "fatigue.key-does-not-apply"
        )


def test_the_remedy_speaks_of_the_typed_stresses():
    def at(scale):
        keys = {"static_stress": f"{10 * scale} MPa", "stress_concentration": 1.2, "range_factor": 1.3}
        return checked(
            welded(f"{between(0, 60 * scale, 1e7)}, with: [L2]", between(-20 * scale, 20 * scale, 1e7), **keys)
        )

    scale = float(re.search(r"to ([\d.]+) times", localise(find(at(1), "fatigue.sn-curve").remedy))[1])
    assert (at(scale).verdict, at(scale * 1.01).verdict) == ("pass", "fail")


def test_a_dead_load_in_disguise_is_concentrated_too():
    loads = between(0, 40, 1), between(-30, 30, 1e5)
    result = checked(welded(*loads, zone="fsw", stress_concentration=1.25, range_factor=1.1, static_stress="10 MPa"))
    assert find(result, "fatigue.dead-load").value == pytest.approx(1.25 * (40 + 30 + 10))


@pytest.mark.parametrize(
    ("loads", "expected"),
    [
        ([(0, 60, "L2"), (-30, 30, "")], [(-30, 90), (30, 90)]),
        ([(0, 60, "L2, L2"), (10, 30, ""), (1, 2, "")], [(0, 90), (70, 90), (1, 2)]),
        ([(-60, -10, "L2, L3"), (-30, -5, ""), (-4, 8, "")], [(-94, -2), (-30, -5), (-4, 8)]),
        ([(-9, 9, ""), (0, 40, "L1"), (5, 20, "L1")], [(51, 69), (-9, 49), (-4, 29)]),
    ],
)
def test_riders(loads, expected):
    typed = [f"{between(least, greatest, 1e3)}, with: [{riders}]" for least, greatest, riders in loads]
    assert stresses(checked(welded(*typed))) == expected
    result = checked(welded(*typed, static_stress="10 MPa", stress_concentration=1.5, range_factor=1.2))
    assert stresses(result) == [(1.5 * (least + 10), 1.5 * (greatest + 10)) for least, greatest in expected]
    ranges = [each.value for each in result.checks if each.rule == "fatigue.sn-curve"]
    assert ranges == pytest.approx([1.2 * 1.5 * (greatest - least) for least, greatest in expected])


def test_riders_keep_their_cycles_in_any_form():
    wave = "stress_amplitude: 30 MPa, mean_stress: 0 MPa, cycles: 1e5"
    result = checked(welded(f"{constant(60, 0, 5)}, with: [L2]", wave, zone="fsw"))
    assert result.values["damage"] == pytest.approx(5 / life(120, -1 / 3, "fsw") + 1e5 / life(60, 1 / 3, "fsw"))
    assert any(localise(each).startswith("L1 + L2 act together") for each in result.statements)
    assert with_status(result, "warn") == []


@pytest.mark.parametrize(
    "loads",
    [
        [f"{constant(60, 0, 5)}, with: [L1]"],
        [f"{constant(60, 0, 5)}, with: [Wave]"],
        [f"{constant(60, 0, 5)}, with: [L2]", "history: [0 MPa, 9 MPa], repeats: 1"],
        [constant(60, 0, 5), "history: [0 MPa, 9 MPa], repeats: 1, with: [L1]"],
        [f"{constant(60, 0, 5)}, with: [L2]", f"{constant(9, 0, 5)}, with: [L3]", constant(9, 0, 5)],
    ],
)
def test_any_other_use_of_with_points_to_the_static_stress(loads):
    assert "static_stress" in refused(welded(*loads)).remedy
