"""A made-up curve whose knee is at 50 MPa and 8e6 cycles, and whose cut-off is at 30.17 MPa."""

import json

import jsonschema
import pytest
import yaml
from hypothesis import given, settings
from hypothesis import strategies as st

from cvcheck.materials.fatigue.exhibits import exhibits
from tests.helpers import check, checked, constant, find, joint, refused, with_status, write

CUT_OFF = 50 * 0.08**0.2
CURVE = {
    "name": "T",
    "source": "made up",
    "slope": 3,
    "log_c_design": 12,
    "fatigue_limit": "50 MPa",
    "knee": "{cycles: 8e6, slope: 5}",
    "cut_off_cycles": "1e8",
    "validity": "{stress_range_max: 300 MPa, stress_ratio_min: -1, stress_ratio_max: 0.5, cycles_max: unlimited}",
}


def on_curve(*loads, **changes):
    curve = ", ".join(f"{key}: {value}" for key, value in {**CURVE, **changes}.items() if value is not None)
    listed = ", ".join(f"{{name: L{number}, {load}}}" for number, load in enumerate(loads))
    return joint({"id": "W", "material_class": "sn-curve", "curve": f"{{{curve}}}", "loads": f"[{listed}]"})


def spectrum(*blocks):
    listed = ", ".join(f"{{stress_range: {stress} MPa, cycles: {cycles}}}" for stress, cycles in blocks)
    return f"stress_ratio: 0, spectrum: [{listed}]"


@pytest.mark.parametrize(
    ("changes", "damage"),
    [
        ({}, 0.1 + 0.8**5 / 8),
        ({"cut_off_cycles": None}, 0.1 + 0.8**5 / 8 + 0.4**5 / 8),
        ({"knee": None}, 0.1 + 0.064),
    ],
)
def test_damage(changes, damage):
    blocks = [(100, 1e5), (40, 1e6), (20, 1e6)]
    for loads in ([spectrum(*blocks)], [constant(stress, 0, cycles) for stress, cycles in blocks]):
        result = checked(on_curve(*loads, **changes))
        assert (result.values["damage"], result.verdict) == (pytest.approx(damage), "pass")


@pytest.mark.parametrize(
    ("cycles", "allowed"),
    [(1e6, 100), (8e6, 50), (8.0001e6, 50), (2e7, 50 * 0.4**0.2), (1e9, CUT_OFF), ("unlimited", CUT_OFF)],
)
def test_design_range(cycles, allowed):
    for limit in (0, 50):
        result = checked(on_curve(constant(20, 0, cycles), fatigue_limit=f"{limit} MPa"))
        assert find(result, "fatigue.sn-curve").limit == pytest.approx(max(allowed, limit), rel=1e-5)
        assert (result.values["damage"], result.verdict) == (0, "pass")


def test_unlimited_cycles_under_the_cut_off_are_not_blamed():
    result = checked(on_curve(constant(20, 0, "unlimited"), constant(100, 0, 2e6)))
    assert "0.5 times" in find(result, "fatigue.damage").remedy["en"]


def test_a_cut_off_before_the_knee_is_refused():
    assert refused(on_curve(constant(20, 0, 1e6), cut_off_cycles="5e6")).code == "curve.cut-off-before-knee"


@pytest.mark.parametrize("changes", [{"cut_off_cycles": "unlimited"}, {"knee": "{cycles: 0, slope: 5}"}])
def test_a_bend_needs_a_number_of_cycles(changes):
    assert refused(on_curve(constant(20, 0, 1e6), **changes)).code.startswith(("schema.", "value.", "number."))


@pytest.mark.parametrize(
    ("changes", "rule"),
    [
        ({"fatigue_limit": "60 MPa"}, "limit-above-knee"),
        ({"fatigue_limit": "20 MPa"}, "limit-under-cut-off"),
        ({"knee": "{cycles: 8e6, slope: 2}"}, "knee-slope"),
        ({"log_c_design": 15.5, "knee": None, "cut_off_cycles": None}, "strong-curve"),
    ],
)
def test_doubtful_curves(changes, rule):
    assert with_status(checked(on_curve(constant(20, 0, 1e6), **changes)), "warn") == [f"plausibility.{rule}"]


def test_the_figure_shows_the_second_slope_and_the_cut_off():
    design, damage, _ = next(exhibits(checked(on_curve(constant(60, 0, 1e6))))).traces
    assert design.y[-1] == 50
    assert damage.y[damage.x.index(8e6)] == pytest.approx(50)
    assert damage.y[-1] == pytest.approx(CUT_OFF)


BLOCKS = st.tuples(st.integers(10, 120), st.sampled_from([1e5, 5e6, 3e7, 1e9]))
LOADS = st.one_of(BLOCKS.map(spectrum), BLOCKS.map(lambda block: constant(block[0], 0, block[1])))


@settings(max_examples=40, derandomize=True, deadline=None)
@given(st.lists(LOADS, min_size=1, max_size=2), LOADS)
def test_adding_a_load_never_mends_a_failure(loads, another):
    before, after = checked(on_curve(*loads)), checked(on_curve(another, *loads))
    assert set(with_status(before, "fail")) <= set(with_status(after, "fail"))
    assert after.values["damage"] >= before.values["damage"] * (1 - 1e-12)


PRINTED = {
    "log_c_design": None,
    "category": "80 MPa",
    "fatigue_limit": "knee",
    "validity": "{stress_range_max: 300 MPa, stress_ratio: any, cycles_max: unlimited}",
}


@pytest.mark.parametrize(("knee", "limit"), [(8e6, 80 / 4 ** (1 / 3)), (1e6, 80 * 2 ** (1 / 5))])
def test_a_category_is_the_design_range_at_two_million_cycles(knee, limit):
    keys = {**PRINTED, "knee": f"{{cycles: {knee}, slope: 5}}"}
    at_knee = checked(on_curve(constant(20, 0, "unlimited"), **keys))
    assert at_knee.values["fatigue_limit"] == pytest.approx(limit)
    assert "Curve for the damage sum" in repr(next(exhibits(at_knee)))
    no_limit = checked(on_curve(constant(20, 0, 2e6), **{**keys, "fatigue_limit": "0 MPa"}))
    assert find(no_limit, "fatigue.sn-curve").limit == pytest.approx(80)


@pytest.mark.parametrize(
    "cycle", ["stress_max: 0 MPa, stress_min: -80 MPa", "stress_range: 80 MPa, mean_stress: -90 MPa"]
)
def test_any_stress_ratio(cycle):
    result = checked(on_curve(f"{cycle}, cycles: 1e6", **PRINTED))
    assert (result.values["damage"], result.verdict, with_status(result, "warn")) == (pytest.approx(0.5), "pass", [])
    assert with_status(checked(on_curve(f"{cycle}, cycles: 1e5")), "fail") == ["curve.stress-ratio"]


@pytest.mark.parametrize(
    ("changes", "code"),
    [
        ({"log_c_design": 12}, "curve.one-constant"),
        ({"category": None}, "schema.missing-key"),
        ({"category": 80}, "unit.missing"),
        ({"knee": None}, "curve.no-knee"),
        (
            {"validity": "{stress_range_max: 9 MPa, stress_ratio: any, stress_ratio_max: 0, cycles_max: 9}"},
            "curve.one-ratio-range",
        ),
        ({"validity": "{stress_range_max: 9 MPa, stress_ratio: 0.1, cycles_max: 9}"}, "schema.not-a-choice"),
        ({"validity": "{stress_range_max: 9 MPa, cycles_max: 9}"}, "schema.missing-key"),
    ],
)
def test_a_printed_curve_that_lacks_or_repeats_a_figure(changes, code):
    assert refused(on_curve(constant(20, 0, 1e6), **{**PRINTED, **changes})).code == code


@pytest.mark.parametrize(("knee", "ratio"), [("Knee", "any"), ("折れ点", "任意")])
def test_a_printed_curve_in_a_file_and_in_a_schedule(knee, ratio):
    keys = {**CURVE, **PRINTED, "fatigue_limit": knee}
    write("c.yaml", "cvcheck_curve: 1\n" + "".join(f"{key}: {value}\n" for key, value in keys.items() if value))
    write(
        "s.csv",
        "id,material_class,curve,curve.name,curve.source,curve.category (MPa),curve.slope,curve.knee.cycles,"
        "curve.knee.slope,curve.fatigue_limit (MPa),curve.validity.stress_range_max (MPa),curve.validity.stress_ratio,"
        "curve.validity.cycles_max,range_factor,load.name,load.stress_range (MPa),load.stress_ratio,load.cycles\n"
        "A,sn-curve,c.yaml,,,,,,,,,,,2,L,40,0.6,1000000\n"
        f"B,sn-curve,,T,made up,80,3,8000000,5,{knee},300,{ratio},unlimited,2,L,40,0.6,1000000\n",
    )
    result = check("cvcheck: 1\nschedule: {file: s.csv}\n")
    assert result.problems == ()
    found = [(each.values["fatigue_limit"], each.values["damage"]) for each in result.joints]
    assert found == [pytest.approx((80 / 4 ** (1 / 3), 0.5))] * 2


def test_an_editor_takes_a_printed_curve(cli):
    validator = jsonschema.Draft202012Validator(json.loads(cli("schema").out))
    for limit, is_valid in (("knee", True), ("50 MPa", True), ("elbow", False)):
        text = on_curve(constant(20, 0, 1e6), **{**PRINTED, "fatigue_limit": limit})
        assert validator.is_valid(yaml.safe_load(text)) is is_valid
