"""Every number in the built-in rules, against the papers' equations written out again in Python.

The limits of the safeguards are those of the manual. tests/mutation/coefficients.py runs this file for each
changed coefficient, so it reads no specification and loads the rules as few times as it can.
"""

import math
from functools import cache
from itertools import product
from statistics import NormalDist

import pytest
from scipy import stats

from cvcheck.api import Workspace
from cvcheck.base.language import localise
from cvcheck.base.problems import Location
from cvcheck.engine.evaluate import derive, flatten, judge, solve
from cvcheck.engine.examples import run_examples
from cvcheck.formulas.runtime import PARTS, TOGETHER
from tests.helpers import rule_file

ABOVE, BELOW, TINY = 1.0001, 0.9999, 1e-4
GLUE, BASE, CURVE = "adhesive", "a6n01-t5-base", "sn-curve"


@cache
def built_in():
    return Workspace().rule_set()


def derived(kind, **given):
    given = {name: value if isinstance(value, bool | str) else float(value) for name, value in given.items()}
    return flatten(solve(built_in().programs[kind], given))


def assert_values(found, **expected):
    assert {name: found.get(name) for name in expected} == pytest.approx(expected, rel=1e-7, abs=0)


def judged(kind, name, **given):
    values = derived(kind, **given)
    rule = next(each for each in built_in().programs[kind].rules if each.id == name)
    return judge(rule, values, values, Location("test"), None)


def status(kind, name, **given):
    check = judged(kind, name, **given)
    return check and check.status


def noted(kind, **given):
    """How many of the rule files' notes apply."""
    values, count = derived(kind, **given), 0
    for note in built_in().programs[kind].notes:
        if note.when and set(note.when.node.names()) <= set(given):
            count += note.when.run(values, values)
    return count


@pytest.mark.parametrize("size", [99.5, 100.5, 20_000])
def test_the_margin_of_a_weld_and_the_advice_from_it(size):
    """On N = 10¹² / Δσ³, 100 MPa lasts 10⁶ cycles. The other load does next to no damage."""
    load = {"stress_range": float(size), "stress_ratio": 0.0, "cycles": 1e6, "variable": False, "in_tail": False}
    curve = {"slope": 3.0, "log_c": 12.0, "fatigue_limit": 0.0}
    found = {**curve, PARTS: {"load": [dict(load), {**load, "stress_range": 0.001}]}}
    derive(built_in().programs[CURVE], found)
    expected = {"stress_utilisation": size / 100, "loads_over": 1, "passing_multiple": 100 / size}
    if size < 100:
        expected |= {"loads_over": -1, "passing_multiple": -1}  # neither exists
    assert {name: found.get(name, -1) for name in expected} == pytest.approx(expected, rel=1e-4)
    if size > 100:
        assert found[PARTS]["load"][0]["load_range_multiple"] == pytest.approx(100 / size, rel=1e-4)
        assert "other" not in localise(judged(CURVE, "fatigue.sn-curve", **curve, **load).remedy)
        variable = derived(CURVE, **curve, **{**load, "variable": True})
        assert variable["passing_multiple"] == pytest.approx(100 / size, rel=1e-4)


def test_a_weld_that_no_factor_saves_gets_no_factor_as_advice():
    load = {"stress_range": 9, "stress_ratio": 0, "cycles": math.inf, "variable": False, "in_tail": False}
    given = {"slope": 3, "log_c": 12, "fatigue_limit": 0, **load}
    found = derived(CURVE, **given)
    assert (found["stress_utilisation"], found.get("passing_multiple")) == (math.inf, None)
    remedy = localise(judged(CURVE, "fatigue.sn-curve", **given, design_range=5).remedy)
    assert remedy == "The load needs a stress range of 5 MPa or less."


# [HO] chapter 5: log c_a up to R = 0.1 and above it, as (constant, per ratio); Δσ_w0a; σ_0.2; α.
ALLOY = {
    "base": ((21.447, 6.15), (21.685, 8.54), 146, 175, 0.716),
    "fsw": ((20.486, 6.38), (20.692, 8.44), 133, 98, 0.872),
}


def alloy_curve(zone, corrosion, ratio):
    """The fatigue limit, the slope and log c. Above R = 0.5, that line is scaled by the fatigue limits."""
    low, high, reversed_limit, proof, corroded = ALLOY[zone]
    alpha = corroded if corrosion else 1
    ratio = ratio if -1 <= ratio < 1 else -1

    def limit(r):
        return alpha * (1 - r) * proof * reversed_limit / ((1 - r) * proof + (1 + r) / 2 * reversed_limit)

    tested = min(ratio, 0.5)
    slope = 7.25 - 2.16 * tested
    constant, per_ratio = low if tested <= 0.1 else high
    return limit(ratio), slope, constant - per_ratio * tested + slope * math.log10(alpha * limit(ratio) / limit(tested))


def test_the_alloy_curves():
    ratios = [-3, -1, -0.4, 0.1, 0.1 * ABOVE, 0.2, 0.5, 0.5 * ABOVE, 0.8, BELOW, ABOVE, 4]
    for zone, corrosion, ratio in product(ALLOY, (False, True), ratios):
        limit, slope, log_c = alloy_curve(zone, corrosion, ratio)
        load = {"variable": False, "stress_ratio": ratio, "stress_range": 150, "cycles": 1e5}
        found = derived(f"a6n01-t5-{zone}", zone=zone, corrosion=corrosion, extrapolate=True, **load)
        life = 10**log_c / 150**slope
        assert_values(found, fatigue_limit=limit, life=life, damage=1e5 / life, life_multiple=life / 1e5)
        assert_values(found, design_range=max(limit, (10**log_c / 1e5) ** (1 / slope)))
        assert_values(found, extrapolated_cycles=1e5 if 0.5 < ratio < 1 else 0)


@pytest.mark.parametrize(
    ("greatest", "least"), [(90, 30), (30, -90), (-30, -90), (50, -50), (0, -80), (0.01, -80), (-0.01, -80)]
)
def test_each_way_to_state_a_cycle_gives_the_same_range_ratio_and_peak(greatest, least):
    span, mean, ratio = greatest - least, (greatest + least) / 2, least / greatest if greatest else -math.inf
    ways = [
        {"stress_max": greatest, "stress_min": least},
        {"stress_range": span, "mean_stress": mean},
        {"stress_amplitude": span / 2, "mean_stress": mean},
        *([{"stress_range": span, "stress_ratio": ratio}] if greatest else []),
    ]
    for way in ways:
        assert_values(derived(BASE, **way), stress_range=span, stress_ratio=ratio, peak_stress=max(greatest, -least))


LINE = {"slope": 3, "log_c": 12, "fatigue_limit": 50, "in_tail": False}
PLAIN = {"zone": "base", "corrosion": False, "in_tail": False, "stress_ratio": 0}


def test_a_supplied_curve():
    found = derived(CURVE, **LINE, variable=False, stress_range=200, cycles=1e6)
    assert_values(found, design_range=100, life=125_000, damage=8, cycles_above_limit=1e6)
    found = derived(CURVE, **LINE, variable=False, stress_range=50, cycles=1e9)
    assert_values(found, design_range=50, damage=0, life_multiple=math.inf, cycles_above_limit=0)
    assert_values(derived(CURVE, **LINE, damage_counts=True, stress_range=1e-200, cycles=1), life=1e300)


def test_the_least_count_does_damage_and_none_does_not():
    for kind, given in ((CURVE, LINE), (BASE, {**PLAIN, "extrapolate": False})):
        row = {**given, "variable": True, "stress_range": 200}
        assert 0 < derived(kind, **row, cycles=TINY)["damage"] < TINY
        assert_values(derived(kind, **row, cycles=0), damage=0, damage_counts=False)
        assert "life" not in derived(kind, **row, cycles=0, damage_counts=True)
    assert_values(derived(BASE, cycles=5, life=math.inf), damage=0)
    assert_values(derived(BASE, cycles=TINY, damage_counts=True), damage=math.inf)
    assert_values(derived(BASE, cycles=0, damage_counts=True), damage=0)


def test_the_least_range_is_extrapolated_and_none_is_not():
    high = {**PLAIN, "stress_ratio": 0.8, "extrapolate": True}
    assert "slope" in derived(BASE, **high, stress_range=TINY)
    assert "slope" not in derived(BASE, **high, stress_range=0)


def test_conditions_at_zero():
    outside = {"in_tail": False, "stress_ratio": -2, "extrapolate": False}
    assert [status(BASE, "fatigue.stress-ratio", **outside, cycles=n) for n in (0, TINY)] == [None, "warn"]
    found = [status(BASE, "fatigue.extrapolation", extrapolate=True, extrapolated_cycles=n) for n in (0, TINY)]
    assert found == ["pass", "warn"]
    assert [status(BASE, "fatigue.has-cycles", variable=True, stress_range=s) for s in (0, TINY)] == ["warn", "pass"]
    remedies = [localise(judged(BASE, "fatigue.damage", damage=2, cycles=n).remedy) for n in (0, TINY)]
    assert ["extrapolate: true" in each for each in remedies] == [False, True]
    series = {"coupons": 5, "series_mean": 20, "farthest_strength": 20, "normality_p": 0.5}
    for name in ("adhesive.normality", "adhesive.outlier"):
        assert [status(GLUE, name, **series, series_sd=sd) for sd in (0, TINY)] == [None, "pass"]
    assert not {"normed_residual", "normed_residual_limit"} & set(derived(GLUE, **series, series_sd=0))
    assert "normed_residual" not in derived(GLUE, **{**series, "farthest_strength": 21}, series_sd=-TINY)


def test_what_is_counted_over_the_series():
    series = [("unaged", 11, 1.0), ("aged", 5, 1.6), ("temperature", 7, TINY), ("temperature", 3, 0.0)]
    parts = [{"series_kind": kind, "coupons": n, "series_mean": 20.0, "series_sd": sd} for kind, n, sd in series]
    found = {"mean_strength": 20.0, "unaged_sd": 1.0, "aged_mean": 20.0, "aged_sd": 1.6, PARTS: {"series": parts}}
    derive(built_in().programs[GLUE], found)
    assert_values(found, series_significance=0.05 / 3, cv_growth_by_chance=stats.f.ppf(0.95, 4, 10) ** 0.5)
    assert ["series_significance" in derived(GLUE, tested_series=n) for n in (-TINY, TINY)] == [False, True]


BOND = {"mean_strength": 20, "reliability_index": 1.5, "safety_factor": 1.5, "force": 200, "bond_area": 400}


@pytest.mark.parametrize(
    ("mounting", "force"), [("wall", (0, -19.6133, 0)), ("floor", (0, 0, -19.6133)), ("ceiling", (0, 0, 19.6133))]
)
def test_an_items_weight_acts_along_the_vertical_alone(mounting, force):
    found = derived(GLUE, item_mass=2, item_mounting=mounting, item_load="item_weight")
    assert_values(found, **dict(zip(("force_x", "force_y", "force_z"), force, strict=True)))


def test_a_load_that_does_not_last_adds_nothing_to_the_lasting_stress():
    assert_values(derived(GLUE, creep_strength=1, load_type="high_cycle", applied_stress=9), lasting_stress=0)


def test_a_series_with_no_scatter_has_no_test_for_outliers():
    assert "normed_residual_limit" not in derived(GLUE, series_sd=0, coupons=5, series_significance=0.05)


def test_an_item_whose_stress_is_all_counted_passes():
    assert status(GLUE, "adhesive.item-stress", omitted_item_stress=0) == "pass"


def test_the_allowable_strength():
    """[HR] eq. 2 and 5 to 8, with no credit for improvement."""
    fractures = {"static": 0.5, "high_cycle": 0.25, "thermal_cycle": 0.45}
    for (kind, h), (aged, growth, hot) in product(fractures.items(), [(0.7, 1.2, 0.6), (1.1, 0.8, 1.2)]):
        found = derived(
            GLUE, **BOND, load_type=kind, cv=0.1, retention=aged, cv_growth=growth, temperature_retention=hot
        )
        allowable = 20 * min(aged, 1) * (1 - 0.45 * max(growth, 1)) * min(hot, 1) * h / 1.5
        assert_values(found, d=0.55, allowable_strength=allowable, required_area=200 / allowable)
        assert_values(found, defect_rate=NormalDist().cdf(-4.5))
    assert_values(derived(GLUE, allowable_defect_rate=NormalDist().cdf(-4)), reliability_index=4 / 3)
    assert_values(derived(GLUE, target_dispersion=0.6, reliability_index=1.5), cv=0.4 / 4.5)


def test_a_bond_with_little_or_no_allowable_strength():
    for dispersion, strength in ((TINY, 10 * TINY), (-TINY, 0)):
        assert_values(derived(GLUE, aged_strength=10, aged_dispersion=dispersion), lower_strength=strength)
    assert_values(derived(GLUE, **BOND, allowable_strength=TINY), required_area=200 / TINY)
    assert "strength_ratio" not in derived(GLUE, **BOND, allowable_strength=-TINY)
    assert "required_strength" not in derived(GLUE, **BOND, allowable_strength=0, strength_ratio=1)
    assert "required_area" not in derived(GLUE, **BOND, allowable_strength=0, required_strength=1)
    checks = [
        judged(
            GLUE, "adhesive.strength", **BOND, allowable_strength=each, aged_dispersion=each, d=0.5, cv=0.1, cv_growth=1
        )
        for each in (0, TINY)
    ]
    assert [(each.status, "mm²" in localise(each.remedy)) for each in checks] == [("fail", False), ("fail", True)]


def test_a_force_on_a_lever_arm():
    load = {"force_x": 30, "force_y": -40, "force_z": 120, "arm_x": 5, "arm_y": 7, "arm_z": 11}
    mx, my, mz = 1280, 270, 410
    found = derived(GLUE, **load, bond_width=6, bond_length=4)
    normal, shear = 120 / 24 + mx / 16 + my / 24, math.hypot(30 / 24 + mz * 2 / 104, 40 / 24 + mz * 3 / 104)
    assert_values(found, force=130, applied_stress=math.hypot(normal, shear))
    area, modulus = 9 * math.pi, 6.75 * math.pi
    normal, shear = 120 / area + math.hypot(mx, my) / modulus, 50 / area + mz / modulus / 2
    assert_values(derived(GLUE, **load, bond_diameter=6), applied_stress=math.hypot(normal, shear))


def test_the_flexibility_of_a_foot():
    foot = {"foot_thickness": 6, "foot_modulus": 70000, "layer_thickness": 0.5, "layer_shear_modulus": 350}
    x = 60 * (13 / 3 * 350 / 0.5 / (4 * 70000 * 6**3 / (12 * 0.91))) ** 0.25
    found = derived(GLUE, bond_diameter=60, **foot)
    assert_values(found, foot_flexibility=x, stiff_foot_thickness=6 * (x / 2) ** (4 / 3))
    for force, expected in ((TINY, "fail"), (0, None)):
        assert status(GLUE, "adhesive.stiff-foot", bond_diameter=60, force_z=force, **foot) == expected


@pytest.mark.parametrize("along", "xyz")
def test_the_stress_at_which_a_part_breaks(along):
    part = {"part_along": along, "part_force": 7, "part_force_sd": TINY, "part_x": 2, "part_y": -3, "part_z": 5}
    fx, fy, fz = (7 * (axis == along) for axis in "xyz")
    mx, my, mz = abs(-3 * fz - 5 * fy), abs(5 * fx - 2 * fz), abs(2 * fy + 3 * fx)
    normal, shear = fz / 24 + mx / 16 + my / 24, math.hypot(fx / 24 + mz * 2 / 104, fy / 24 + mz * 3 / 104)
    found = derived(GLUE, bond_width=6, bond_length=4, **part)
    assert_values(found, part_normal_stress=normal, part_shear_stress=shear, part_moment_z=mz, part_cv=TINY / 7)
    found = derived(GLUE, bond_diameter=2, **part)
    assert_values(found, part_mean=math.hypot(fz + 4 * math.hypot(mx, my), fx + fy + 2 * mz) / math.pi)


@pytest.mark.parametrize("shape", [{"bond_width": 1, "bond_length": 1}, {"bond_diameter": 1}])
def test_the_least_bending_must_be_tested_and_the_least_test_bends(shape):
    at = dict.fromkeys(("arm_x", "arm_y", "part_x", "part_y", "force_x", "force_y", "force_z"), 0)
    for axis, along, height, item in product("xyz", "xyz", (0, TINY), ({}, {"item_load": "item_motion"})):
        given = {**shape, **at, **item, f"force_{axis}": TINY, "arm_z": 1, "part_z": height}
        found = derived(GLUE, part_along=along, part_force=TINY, **given)
        bends = height > 0 and along != "z"
        covers = bends or along == "z" if axis == "z" else bends and (along == axis or "bond_diameter" in shape)
        assert found["parts_cover_loads"] == covers


def test_shear_lag():
    def given(lap, overlap):
        values = {"thickness_1": 2, "modulus_1": 500, "thickness_2": 3, "modulus_2": 1000, "bond_line": 4}
        return {f"{lap}_{name}": value for name, value in {**values, "shear_modulus": 30, "overlap": overlap}.items()}

    short, long = (u * (1 / math.tanh(u) + math.tanh(u) / 2) for u in (0.5, 2))
    assert_values(derived(GLUE, **given("joint_lap", 40), **given("coupon_lap", 10)), overlap_factor=short / long)
    assert_values(derived(GLUE, **given("joint_lap", 10), **given("coupon_lap", 40)), overlap_factor=1)


def test_a_sufficient_area():
    for used, by_arm, ratio in ((4, 0, 4), (4, 3, 5 ** (2 / 3)), (0.125, 0.1, 0.25)):
        assert_values(derived(GLUE, case_utilisation=used, arm_utilisation=by_arm), case_area_ratio=ratio)
    lap = {"overlap_factor": 1, "bond_width": 20, "bond_length": 40, "arm_utilisation": 0.5}
    assert_values(derived(GLUE, **lap, case_utilisation=4), case_area_ratio=5, bond_enlargement=5)
    assert_values(derived(GLUE, **lap, case_utilisation=BELOW), case_area_ratio=1)


def test_coupon_statistics():
    found = derived(GLUE, series_kind="unaged", coupons=10, series_mean=20, series_sd=1, cv=0.05)
    for name, share in (("b_factor", 0.90), ("a_factor", 0.99)):
        assert_values(found, **{name: stats.nct.ppf(0.95, 9, NormalDist().inv_cdf(share) * 10**0.5) / 10**0.5})
    assert stats.nct.cdf(10**0.5 / 0.05, 9, 10**0.5 / found["cv_bound"]) == pytest.approx(0.95, abs=1e-5)
    t = stats.t.ppf(1 - 0.05 / 20, 8)
    assert_values(found, normed_residual_limit=9 / 10**0.5 * math.sqrt(t * t / (8 + t * t)))


def test_only_a_rounded_five_thirds_is_told_to_write_the_fraction():
    def told(index, cv):
        return "5/3" in localise(judged(GLUE, "adhesive.dispersion", reliability_index=index, cv=cv, d=0).remedy)

    assert [told(index, 0.1) for index in (5 / 3, 1.667, 1.67, 1.671)] == [False, True, True, False]
    assert not told(1.67, 0.1 * ABOVE)


def test_any_improvement_is_noted():
    same = {"retention": 1, "temperature_retention": 1, "cv_growth": 1}
    assert noted(GLUE, **same) == 0
    for name, value in (("retention", ABOVE), ("temperature_retention", ABOVE), ("cv_growth", BELOW)):
        assert noted(GLUE, **{**same, name: value}) == 1


STEADY, COUNTED = {"variable": False}, {"in_tail": False}
LIMITS = [
    # class, rule, quantity, its last good value, the factor that breaks it, the status then, other values
    (GLUE, "adhesive.cohesive-failure", "cohesive_failure", 0.4, BELOW, "fail", {}),
    (GLUE, "adhesive.cv", "cv", 0.1, ABOVE, "fail", {}),
    (GLUE, "adhesive.dispersion", "d", 0.5, BELOW, "fail", {"reliability_index": 2, "cv": 0.1}),
    (GLUE, "adhesive.dispersion-preferred", "d", 0.7, BELOW, "warn", {"reliability_index": 2, "cv": 0.1}),
    (GLUE, "adhesive.retention", "retention", 0.5, BELOW, "fail", {}),
    (GLUE, "adhesive.retention-preferred", "retention", 0.7, BELOW, "warn", {}),
    (GLUE, "adhesive.cv-growth", "cv_growth", 1.5, ABOVE, "fail", {}),
    (GLUE, "adhesive.safety-factor", "safety_factor", 1.5, BELOW, "fail", {}),
    (GLUE, "adhesive.safety-factor", "safety_factor", 2, ABOVE, "fail", {}),
    (GLUE, "adhesive.sample-size", "coupons", 5, BELOW, "warn", {}),
    (GLUE, "adhesive.normality", "normality_p", 0.05, BELOW, "warn", {"series_sd": 1}),
    (BASE, "fatigue.damage", "damage", 1, ABOVE, "fail", {"cycles": 1, "life": 1}),
    (BASE, "fatigue.proof-stress", "peak_stress", 175, ABOVE, "fail", {**COUNTED, "zone": "base"}),
    (GLUE, "plausibility.strength", "mean_strength", 150, ABOVE, "fail", {}),
    (GLUE, "plausibility.high-strength", "mean_strength", 80, ABOVE, "warn", {}),
    (
        GLUE,
        "plausibility.series-ratio",
        "series_mean",
        50,
        ABOVE,
        "warn",
        {"series_kind": "temperature", "mean_strength": 10},
    ),
    (GLUE, "plausibility.cv", "cv", 0.005, BELOW, "warn", {}),
    (GLUE, "plausibility.cv-growth", "cv_growth", 0.05, BELOW, "warn", {}),
    (GLUE, "plausibility.retention", "retention", 0.02, BELOW, "warn", {}),
    (GLUE, "plausibility.retention", "retention", 2, ABOVE, "warn", {}),
    (GLUE, "plausibility.reliability-index", "reliability_index", 1, BELOW, "warn", {}),
    (GLUE, "plausibility.utilisation", "applied_stress", 0.01, BELOW, "warn", {"allowable_strength": 2}),
    (BASE, "plausibility.largest-range", "stress_range", 1, BELOW, "warn", COUNTED),
    (BASE, "plausibility.stress-range", "stress_range", 0.01, BELOW, "warn", STEADY),
    (BASE, "plausibility.stress-ratio", "stress_ratio", 1, ABOVE, "warn", {}),
    (BASE, "plausibility.small-stress-ratio", "stress_ratio", -0.01, BELOW, "warn", STEADY),
    (BASE, "plausibility.cycles", "cycles", 0.5, BELOW, "warn", STEADY),
    (CURVE, "plausibility.fatigue-limit", "fatigue_limit", 2000, ABOVE, "fail", {}),
    (CURVE, "plausibility.curve", "log_c", math.log10(1e6 * 2000**3), ABOVE, "fail", {"slope": 3}),
    (CURVE, "plausibility.valid-range", "stress_range_max", 10_000, ABOVE, "warn", {}),
    (CURVE, "plausibility.valid-ratio", "stress_ratio_max", 100, BELOW, "warn", {"stress_ratio_min": -1}),
]


def test_each_side_of_each_limit():
    for kind, name, quantity, limit, beyond, broken, others in LIMITS:
        sound = None if name.startswith("plausibility.") else "pass"
        found = [status(kind, name, **others, **{quantity: value}) for value in (limit, limit * beyond)]
        assert found == [sound, broken], name


def test_an_impossible_curve_is_shown_its_limit():
    assert judged(CURVE, "plausibility.curve", slope=3, log_c=20).limit == pytest.approx(math.log10(1e6 * 2000**3))


def test_safeguards_near_zero():
    largest = "plausibility.largest-range"
    assert [status(BASE, largest, **COUNTED, stress_range=each) for each in (0, TINY)] == [None, "warn"]
    assert status(BASE, largest, in_tail=True, stress_range=0.5) is None
    rule = next(each for each in built_in().programs[BASE].rules if each.id == largest)
    joint = {PARTS: {"load": [{"in_tail": True, "stress_range": 5.0}, {"in_tail": False, "stress_range": TINY}]}}
    assert judge(rule, joint, joint, Location("test"), None).value == TINY
    small = "plausibility.small-stress-ratio"
    assert [status(BASE, small, **STEADY, stress_ratio=each) for each in (0, TINY)] == [None, "warn"]


# Each value, or one entry of each table, by the way in which it is safe to move.
def test_the_oven_model():
    fit = {"oven_coolest": 50, "oven_log_rate": -4.8, "activation_energy": 0.6, "oven_student_t": 1.7}
    variances = {"oven_rate_variance": 0.017, "oven_covariance": -0.007, "oven_energy_variance": 0.003}
    squares = {"oven_residual_squares": 2.0, "oven_pure_squares": 1.7, "oven_cells": 13, "oven_coupons": 82}
    found = derived(GLUE, **fit, **variances, **squares, service_temperature=25, service_life=40_000)
    shift = 11605 * (1 / 323.15 - 1 / 298.15)
    loss = math.exp(-4.8 + 0.6 * shift) * math.sqrt(40_000)
    error = math.sqrt(0.017 - 2 * 0.007 * shift + 0.003 * shift * shift)
    assert_values(
        found,
        retention_estimate=math.exp(-loss),
        oven_retention=math.exp(-loss * math.exp(1.7 * error)),
        oven_fit_ratio=(0.3 / 10) / (1.7 / 69),
    )


def test_a_curve_of_two_slopes():
    curve = {"log_c": 12, "slope": 3, "fatigue_limit": 0, "cut_off_cycles": 1e8, "variable": False, "in_tail": False}
    knee = (1e12 / 5e6) ** (1 / 3)
    found = derived(CURVE, **curve, knee_cycles=5e6, knee_slope=5, stress_range=40, stress_ratio=0, cycles=2e7)
    assert_values(
        found,
        knee_range=knee,
        cut_off_range=knee * 0.05**0.2,
        design_range=knee * 0.25**0.2,
        life=5e6 * (knee / 40) ** 5,
    )
    assert_values(derived(CURVE, **curve), cut_off_range=1e4 ** (1 / 3))


SAFER_LOWER = {
    **{"cv_max": 0.1, "cv_growth_max": 1.5, "safety_factor_max": 2, "internal_fracture.static": 0.5, "damage_max": 1},
    **{"log_ca_low.base": 21.447, "log_ca_high.base": 21.685, "proof_stress.base": 175, "corroded_factor.base": 0.716},
    **{"plausible_strength_max": 150, "plausible_strength_usual": 80, "plausible_series_ratio_max": 5},
    **{
        "plausible_shear_strain_max": 10,
        "plausible_retention_max": 2,
        "plausible_ratio_max": 1,
        "plausible_fatigue_strength_max": 2000,
    },
    "plausible_curve_range_max": 10_000,
    **{"plausible_length_max": 5000, "plausible_coupon_overlap_max": 100, "plausible_adherend_max": 200},
    **{"plausible_modulus_max": 700_000, "plausible_bond_line_max": 20, "plausible_shear_modulus_max": 10_000},
    **{"plausible_shear_modulus_ratio_max": 2, "foot_flexibility_max": 2},
    **{"plausible_curve_strength_max": 500, "plausible_limit_rounding": 0.03, "plausible_life_max": 876_600},
    **{"plausible_service_temperature_max": 200, "plausible_oven_temperature_max": 300},
}
SAFER_HIGHER = {
    **{"cohesive_failure_min": 0.4, "dispersion_min": 0.5, "dispersion_preferred": 0.7, "retention_min": 0.5},
    **{"retention_preferred": 0.7, "safety_factor_min": 1.5, "coupons_min": 5, "confidence": 0.95},
    **{"significance": 0.05, "log_ca_high_per_ratio.base": 8.54, "plausible_cv_min": 0.005},
    **{"plausible_cv_growth_min": 0.05, "plausible_retention_min": 0.02, "plausible_reliability_min": 1},
    **{"plausible_utilisation_min": 0.005, "plausible_largest_range_min": 1, "plausible_range_min": 0.01},
    **{"plausible_ratio_size_min": 0.01, "plausible_cycles_min": 0.5},
    **{"plausible_acceleration_min": 0.1, "plausible_length_min": 2},
    **{"plausible_adherend_min": 0.1, "plausible_modulus_min": 500, "plausible_bond_line_min": 0.02},
    **{"plausible_shear_modulus_min": 0.2, "plausible_bend_cycles_min": 1e6, "plausible_life_min": 8766},
    **{"few_cycles": 10, "standard_gravity": 9.80665, "cold_test_below": 5, "plausible_ship_motion_min": 0.98},
}
SAFE_NEITHER_WAY = {
    **{"slope_at_zero": 7.25, "slope_per_ratio": 2.16, "log_ca_low_per_ratio.base": 6.15, "reversed_limit.base": 146},
    **{"ratio_lowest": -1, "ratio_branch": 0.1, "ratio_highest": 0.5},
}


@pytest.mark.parametrize(("factor", "unsafe"), [(1.03, SAFER_LOWER), (0.97, SAFER_HIGHER)], ids=["up", "down"])
def test_a_parameter_moved_the_unsafe_way_is_announced(factor, unsafe):
    lines = ["parameters:"]
    for label, value in {**SAFER_LOWER, **SAFER_HIGHER, **SAFE_NEITHER_WAY}.items():
        name, _, key = label.partition(".")
        lines.append(f"  {name}: {{table: {{{key}: {value * factor}}}}}" if key else f"  {name}: {value * factor}")
    looser = Workspace(rules=[rule_file("\n".join(lines))]).rule_set().looser
    assert {each.name for each in looser} == {label.partition(".")[0] for label in {**unsafe, **SAFE_NEITHER_WAY}}


def test_the_examples_in_the_rules():
    trials = run_examples(built_in(), Workspace().registry)
    assert trials
    assert [trial for trial in trials if not trial.ok] == []


# Factors, loads that ride on others, and the base metal beside a weld

WELD = "a6n01-t5-fsw"


def test_nominal_stresses():
    typed = {"nominal_stress_amplitude": 45, "own_stress_ratio": 0.1, "cyclic_peak": 1, "variable": False, "cycles": 1}
    plain = derived(BASE, **typed)
    assert_values(
        plain, stress_max=100, stress_min=10, mean_stress=55, stress_amplitude=45, stress_range=90, dead_peak=100
    )
    factored = derived(BASE, **typed, stress_concentration=2, range_factor=1.5, static_stress=5)
    assert_values(factored, stress_max=210, stress_min=30, stress_range=270, dead_peak=200)


def test_riders_only_widen_and_only_tension_raises():
    program = built_in().programs[BASE]
    for (least, greatest), raised in (((-9.0, -5.0), 0), ((5.0, 9.0), 9)):
        load = {"nominal_stress_min": least, "nominal_stress_max": greatest, TOGETHER: [0, 1]}
        carrier, rider = {**load, "carries_loads": True}, {**load, "carries_loads": False}
        derive(program, {PARTS: {"load": [carrier, rider]}})
        assert_values(carrier, stress_min=least + min(least, 0), stress_max=greatest + raised)
        assert_values(rider, stress_min=least + raised, stress_max=greatest + raised)


@pytest.mark.parametrize("corrosion", [False, True])
def test_the_base_metal_beside_a_weld_is_the_base_metal(corrosion):
    for ratio, cycles in product((-0.5, 0.3, 0.7), (0, TINY)):
        load = {"stress_ratio": ratio, "stress_range": 150, "cycles": cycles, "variable": True, "in_tail": False}
        for extrapolate in (False, True):
            given = {**load, "corrosion": corrosion, "extrapolate": extrapolate}
            base, weld = derived(BASE, zone="base", **given), derived(WELD, zone="fsw", **given)
            assert_values(weld, parent_limit=base["fatigue_limit"], parent_damage_counts=base["damage_counts"])
            counted = derived(WELD, zone="fsw", parent_damage_counts=True, **given)
            assert_values(counted, parent_damage=base["damage"])


def test_the_share_of_untested_cycles():
    for side, other, ratio in (("high", "low", 0.7), ("low", "high", -2)):
        load = {"stress_ratio": ratio, "variable": True, "load_damage": TINY}
        found = derived(BASE, **load, damage=2 * TINY)
        assert (found[f"{side}_ratio_share"], found.get(f"{other}_ratio_share")) == (0.5, None)
        assert f"{side}_ratio_share" not in derived(BASE, **load, damage=0)
    loads = [{"stress_ratio": ratio, "variable": True, "load_damage": 0.25} for ratio in (0.7, -2.0)]
    joint = {PARTS: {"load": loads}}
    derive(built_in().programs[BASE], joint)
    assert_values(joint, high_ratio_share=0.5, low_ratio_share=0.5)
