"""The loads of a joint add up, and each is read in its own way though they share a file."""

import pytest

from tests.helpers import checked, constant, find, joint, welded, write


def test_the_cycles_of_all_damaging_loads_count_against_a_curves_validity():
    validity = "{stress_range_max: 150 MPa, stress_ratio_min: -1, stress_ratio_max: 0.1, cycles_max: 1e6}"
    curve = f"{{name: A, source: S, slope: 3, log_c_design: 13, fatigue_limit: 30 MPa, validity: {validity}}}"
    blocks = ", ".join(f"{{stress_range: {stress} MPa, cycles: 2e5}}" for stress in (20, 40, 50))
    loads = [constant(40, 0, 4e5), constant(20, 0, 9e6), constant(50, 0, 3e5), f"spectrum: [{blocks}], stress_ratio: 0"]
    listed = ", ".join(f"{{name: L{number}, {load}}}" for number, load in enumerate(loads))
    result = checked(joint({"id": "A", "material_class": "sn-curve", "curve": curve, "loads": f"[{listed}]"}))
    cycles = find(result, "curve.cycles")
    assert (cycles.status, cycles.value) == ("fail", 4e5 + 3e5 + 2e5 + 2e5)


@pytest.mark.parametrize(
    "dead",
    [
        "stress_max: 10 MPa, stress_min: -90 MPa",
        "stress_max: 90 MPa, stress_min: -10 MPa",
        "stress_range: 100 MPa, mean_stress: -40 MPa",
        "stress_range: 100 MPa, stress_ratio: -9",
    ],
)
@pytest.mark.parametrize("static", [None, 20, -20])
def test_a_dead_load_counts_by_its_greatest_stress_of_either_sign(dead, static):
    text = welded(f"{dead}, cycles: 1", constant(60, -1, 1e5), static_stress=static and f"{static} MPa")
    assert checked(text).values["combined_peak"] == pytest.approx(90 + 30 + abs(static or 0))


def largest_ranges(*loads):
    return [max(load.values["stress_range"]) for load in checked(welded(*loads)).parts()]


def test_each_history_of_one_file_has_its_own_column_unit_modulus_and_rows():
    write("h.csv", "Run,Port,Starboard\n" + "A,0,0\nA,10,30\nA,0,0\nB,0,0\nB,70,5\nB,0,0\n")
    readings = {
        "column: Port, unit: MPa": 70,
        "column: Starboard, unit: MPa": 30,
        "column: Port, unit: kPa": 0.07,
        "column: Port, unit: MPa, where: {Run: A}": 10,
        "column: Port, unit: µε, modulus: 70 GPa": 4.9,
        "column: Port, unit: µε, modulus: 200 GPa": 14,
    }
    loads = [f"history: {{file: h.csv, {keys}}}, repeats: 10" for keys in readings]
    assert largest_ranges(*loads) == pytest.approx(list(readings.values()))


def test_each_spectrum_of_one_file_has_its_own_unit_and_meaning():
    write("s.csv", "Deck,stress,cycles\nUpper,20,5000\nLower,35,300\n")
    readings = {
        "unit: MPa, stress_is: range": 35,
        "unit: MPa, stress_is: amplitude": 70,
        "unit: kPa, stress_is: range": 0.035,
        "unit: MPa, stress_is: range, where: {Deck: Upper}": 20,
    }
    loads = [f"spectrum: {{file: s.csv, {keys}}}, stress_ratio: 0" for keys in readings]
    assert largest_ranges(*loads) == pytest.approx(list(readings.values()))
