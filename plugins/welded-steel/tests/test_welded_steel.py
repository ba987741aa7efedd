"""Run against the installed plugin. The expected values are worked here from the standards' figures."""

import math
import random

import pytest
from cvcheck_welded_steel import cvcheck_validation_cases

import cvcheck
from cvcheck.cli import main

EN = "material_class: en1993-1-9, detail_category: 71, yield_strength: 355 MPa"
EN_PLAIN = f"{EN}, assessment: damage_tolerant, consequence: low, size_factor: 1"
CURVES = ["B1", "B2", "C", "C1", "C2", "D", "E", "F", "F1", "F3", "G", "W1", "W2", "W3"]


def dnv(curve="D", environment="air", thickness=20, factor=1):
    return (
        f"material_class: dnv-rp-c203, curve: {curve}, environment: {environment}, thickness: {thickness} mm, "
        f"design_fatigue_factor: {factor}, yield_strength: 355 MPa"
    )


def constant(stress, cycles):
    return f"stress_range: {stress} MPa, stress_ratio: 0, cycles: {cycles}"


@pytest.fixture
def run(tmp_path):
    def check(keys, *loads):
        listed = ", ".join(f"{{name: L{number}, {load}}}" for number, load in enumerate(loads))
        (tmp_path / "j.yaml").write_text(f"cvcheck: 1\njoints:\n  - {{id: J, {keys}, loads: [{listed}]}}\n")
        result = cvcheck.check(tmp_path / "j.yaml")
        assert not result.problems
        return result

    return check


def values(result):
    (joint,) = result.joints
    return {**joint.values, **joint.parts()[0].values}


def failed(result):
    return {check.rule for _, check in result.findings("fail", "error")}


def test_a_static_stress_counts_towards_yield_and_not_damage(run):
    result = run(f"{EN_PLAIN}, static_stress: 300 MPa", constant(71, 1e6))
    assert failed(result) == {"steel.yield"}
    assert (values(result)["peak_stress"], values(result)["damage"]) == pytest.approx((371, 0.5))


def test_eurocode_limits(run):
    found = values(run(EN_PLAIN, constant(60, "2e6")))
    assert found["design_range"] == pytest.approx(71)
    assert found["fatigue_limit"] / 71 == pytest.approx(0.737, abs=5e-4)
    assert found["cutoff"] / 71 == pytest.approx(0.405, abs=5e-4)


@pytest.mark.parametrize(
    ("assessment", "consequence", "factor"),
    [
        ("damage_tolerant", "low", 1),
        ("damage_tolerant", "high", 1.15),
        ("safe_life", "low", 1.15),
        ("safe_life", "high", 1.35),
    ],
)
def test_eurocode_partial_and_size_factors(run, assessment, consequence, factor):
    keys = f"{EN}, assessment: {assessment}, consequence: {consequence}, size_factor: 0.9"
    assert values(run(keys, constant(30, "2e6")))["design_range"] == pytest.approx(0.9 * 71 / factor)


def test_eurocode_damage_uses_both_slopes_and_the_cutoff(run):
    result = run(EN_PLAIN, constant(100, "1e5"), constant(40, "1e6"), constant(20, "unlimited"))
    knee = 71 * 0.4 ** (1 / 3)
    assert values(result)["damage"] == pytest.approx(1e5 / (2e6 * 0.71**3) + 1e6 / (5e6 * (knee / 40) ** 5))
    assert result.verdict == "pass"


def test_eurocode_has_no_damage_while_every_load_is_under_the_limit(run):
    assert values(run(EN_PLAIN, constant(52, "1e9")))["damage"] == 0
    assert failed(run(EN_PLAIN, constant(53, "1e9"))) == {"fatigue.sn-curve", "fatigue.damage"}


@pytest.mark.parametrize(("environment", "knee"), [("air", 1e7), ("cathodic_protection", 1e6)])
@pytest.mark.parametrize("curve", CURVES)
def test_both_branches_of_every_dnv_curve_meet_at_the_knee(run, curve, environment, knee):
    (joint,) = run(dnv(curve, environment), constant(1, knee * 0.999999), constant(1, knee * 1.000001)).joints
    upper, lower = (load.values["design_range"] for load in joint.parts())
    assert upper == pytest.approx(lower, rel=1e-3)


@pytest.mark.parametrize("curve", CURVES[2:])
def test_free_corrosion_gives_a_third_of_the_life_in_air(run, curve):
    air, free = (values(run(dnv(curve, each), constant(200, 1)))["life"] for each in ("air", "free_corrosion"))
    assert math.log10(air / free) == pytest.approx(math.log10(3), abs=0.001)  # the table has three decimals


@pytest.mark.parametrize(
    ("keys", "stress", "log_life"),
    [
        (dnv(), 100, 12.164 - 6),
        (dnv(), 10, 15.606 - 5),
        (dnv(thickness=50), 100, 12.164 - 3 * math.log10(100 * 2**0.2)),
        (dnv("B1", "cathodic_protection", 50), 200, 14.917 - 4 * math.log10(200)),
        (dnv("C", "free_corrosion", 50), 10, 12.115 - 3 * math.log10(10 * 2**0.15)),
    ],
)
def test_dnv_life(run, keys, stress, log_life):
    assert values(run(keys, constant(stress, 1000)))["life"] == pytest.approx(10**log_life)


def test_design_fatigue_factor(run):
    spectrum = "stress_ratio: 0, spectrum: [{stress_range: 100 MPa, cycles: 1e6}]"  # damage 0.686
    assert failed(run(dnv(), spectrum)) == set()
    assert failed(run(dnv(factor=2), spectrum)) == {"dnv.factored-damage"}


def test_dnv_has_no_endurance(run):
    assert run(dnv(), constant(1, "unlimited")).verdict == "fail"


def test_yield(run):
    assert failed(run(dnv(), constant(356, 1))) == {"steel.yield"}


@pytest.mark.parametrize(
    ("keys", "expected"),
    [
        (dnv(), set()),
        (dnv(thickness=0.08), {("plausibility.steel-thickness", "warn")}),
        (EN_PLAIN.replace("355 MPa", "355 GPa"), {("plausibility.steel-yield", "fail")}),
        (dnv().replace("355 MPa", "355 Pa"), {("plausibility.steel-low-yield", "warn"), ("steel.yield", "fail")}),
    ],
)
def test_slips_of_units(run, keys, expected):
    result = run(keys, constant(50, "1e6"))
    assert {(check.rule, check.status) for _, check in result.findings("warn", "fail", "error")} == expected


def test_the_fatigue_safeguards_reach_these_classes(run):
    result = run(EN_PLAIN, constant(0.088, "1e6"))
    assert [check.rule for _, check in result.findings("warn")] == ["plausibility.largest-range"]


def test_weibull_and_history(run):
    weibull = "stress_ratio: -1, cycles: 1e8, weibull: {shape: 1, reference_range: 150 MPa, reference_cycles: 1e8}"
    closed_form = 1e8 * (150 / math.log(1e8)) ** 3 * math.gamma(4) / 10**11.687
    assert values(run(dnv(environment="free_corrosion"), weibull))["damage"] == pytest.approx(closed_form, rel=1e-6)
    history = "history: [0 MPa, 100 MPa, 0 MPa], repeats: 1e5"
    assert values(run(EN_PLAIN, history))["damage"] == pytest.approx(1e5 / (2e6 * 0.71**3))


@pytest.mark.parametrize(("keys", "edition"), [(EN_PLAIN, "EN 1993-1-9:2005"), (dnv(), "April 2016")])
def test_the_report_names_the_edition_and_draws_the_curve(run, tmp_path, keys, edition):
    cvcheck.write_report(run(keys, constant(60, "1e6")), tmp_path / "r.html")
    page = (tmp_path / "r.html").read_text("utf-8")
    for expected in (edition, "Confirm them against your own copy", "Design curve", "plugin welded-steel 0.1.0"):
        assert expected in page


@pytest.mark.parametrize("name", ["en1993-1-9", "dnv-rp-c203"])
def test_the_starter_passes_and_its_package_verifies(tmp_path, monkeypatch, name):
    monkeypatch.chdir(tmp_path)
    assert main(["init", name]) == 0
    assert main(["package", "joints.yaml", "-o", "p.zip"]) == 0
    assert main(["verify", "p.zip"]) == 0


def test_the_validation_cases_agree(run):
    cases = cvcheck_validation_cases(run(dnv(), constant(50, "1e6")).specifications[0].rule_set)
    assert {case.source for case in cases} == {"[EN]", "[DNV]"}
    assert [case for case in cases if not case.agrees] == []


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize(
    ("keys", "rule", "name"),
    [
        (EN_PLAIN, "fatigue.damage", "range_multiple"),
        (dnv(), "fatigue.damage", "range_multiple"),
        (dnv(factor=3), "dnv.factored-damage", "factored_range_multiple"),
    ],
)
def test_the_margin_agrees_with_a_bisection(run, keys, rule, name, seed):
    draw = random.Random(seed)
    loads = [(draw.uniform(15, 120), round(10 ** draw.uniform(4, 9))) for _ in range(3)]

    def at(factor):
        return run(keys, *(constant(stress * factor, cycles) for stress, cycles in loads)).joints[0]

    low, high = 1 / 16, 16
    while high / low > 1.002:
        middle = math.sqrt(low * high)
        passes = any(check.rule == rule and check.status == "pass" for check in at(middle).checks)
        low, high = (middle, high) if passes else (low, middle)
    assert low / 1.0001 <= at(1).values[name] <= high
