"""The margin of Miner's sum, against closed forms and against a bisection that only asks whether the rule passes."""

import json
import math
import random
import re
from pathlib import Path

import numpy as np
import pytest

import cvcheck
from tests.helpers import check, checked, constant, find, joint, refused, rule_file, text_of_page, welded, write

CURVE = (
    "{name: Made up, source: Made up, slope: 3, log_c_design: 12, fatigue_limit: 50 MPa%s, "
    "validity: {stress_range_max: 900 MPa, stress_ratio_min: -1, stress_ratio_max: 0.9, cycles_max: 1e12}}"
)
"""N = 10¹² / Δσ³."""
BENT = ", knee: {cycles: 8e6, slope: 5}, cut_off_cycles: 1e8"
A6N01 = {"corrosion": "true", "extrapolate": "true"}
CLASSES = {
    "base": lambda *loads: welded(*loads, **A6N01),
    "base, not extrapolated": welded,
    "fsw": lambda *loads: welded(*loads, zone="fsw", **A6N01),
    "one slope": lambda *loads: supplied(*loads),
    "two slopes": lambda *loads: supplied(*loads, curve=CURVE % BENT),
}


def supplied(*loads, curve=CURVE % "", **more):
    listed = ", ".join(f"{{name: L{number}, {load}}}" for number, load in enumerate(loads, 1))
    return joint({"id": "W", "material_class": "sn-curve", "curve": curve, "loads": f"[{listed}]", **more})


def used(text, **options):
    return checked(text, **options).values["stress_utilisation"]


def random_loads(seed):
    """A function of the factor on the ranges."""
    draw = random.Random(seed)
    kinds = [
        "stress_range: {} MPa, stress_ratio: {}, cycles: {}",
        "spectrum: [{{stress_range: {0} MPa, stress_ratio: {1}, cycles: {2}}}]",
        "weibull: {{shape: 1, reference_range: {} MPa, reference_cycles: 1e8}}, stress_ratio: {}, cycles: {}",
    ]
    loads = [
        (draw.choice(kinds), draw.uniform(10, 130), draw.choice([-1, 0, 0.3, 0.7]), round(10 ** draw.uniform(3, 9)))
        for _ in range(draw.randint(1, 3))
    ]
    return lambda factor: [kind.format(size * factor, ratio, cycles) for kind, size, ratio, cycles in loads]


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("name", CLASSES)
def test_it_agrees_with_a_bisection(name, seed):
    loads, low, high = random_loads(f"{name} {seed}"), 1 / 16, 16
    while high / low > 1.002:
        middle = math.sqrt(low * high)
        passes = find(checked(CLASSES[name](*loads(middle))), "fatigue.damage").status == "pass"
        low, high = (middle, high) if passes else (low, middle)
    assert 1 / high <= used(CLASSES[name](*loads(1))) <= 1.0001 / low


@pytest.mark.parametrize(
    ("loads", "expected"),
    [
        ([(49.75, 1e9)], 0.995),  # no damage, and the fatigue limit is near
        ([(50, 1e9)], 1),
        ([(50.001, 1e9)], 1.00002),
        ([(100, 1e3)], 0.1),  # (1e3 · 100³ / 1e12)^(1/3)
        ([(100, 7e6), (50, 8e6)], 2),
        ([(10, 1e3)], 0.01),
        ([(30, "unlimited"), (40, 10)], 0.8),
    ],
)
def test_one_slope(loads, expected):
    result = checked(supplied(*(constant(size, 0, cycles) for size, cycles in loads)))
    found = result.values["stress_utilisation"]
    assert expected * (1 - 1e-9) <= found <= expected * 1.00003
    assert (found > 1) == (find(result, "fatigue.damage").status == "fail")


def test_no_factor_helps_or_none_harms():
    hopeless = checked(supplied(constant(10, 0, "unlimited"), curve=(CURVE % "").replace("50 MPa", "0 MPa")))
    assert hopeless.values["stress_utilisation"] == math.inf
    assert find(hopeless, "fatigue.damage").ranked_utilisation is None
    assert used(supplied("history: [5 MPa, 5 MPa, 5 MPa], repeats: 1")) == 0


@pytest.mark.parametrize(("spread", "repeats"), [(20, 1), (60, 100), (5, 1e9)])
def test_a_long_history_is_within_half_a_percent_on_the_safe_side(spread, repeats):
    peaks = np.random.default_rng(1).uniform(0.1, 1, 110_000) ** 3 * spread
    write("h.csv", "stress (MPa)\n0\n" + "".join(f"{peak}\n0\n" for peak in peaks))
    exact = min(peaks.max() / 50, (repeats * (peaks**3).sum() / 1e12) ** (1 / 3))
    found = used(supplied(f"history: {{file: h.csv, column: stress}}, repeats: {repeats}"))
    assert exact * (1 - 1e-9) <= found <= exact * 1.005


def test_a_company_s_life_and_limit_are_followed_with_the_ratio_held():
    life = "{formula: 1e12 / peak_stress ** 3, reason: Made up}"
    rules = rule_file(f"parameters: {{damage_max: 0.125}}\noverrides:\n  life: {life}")
    assert used(supplied(constant(100, 0.5, 1e3)), rules=[rules]) == pytest.approx(0.4, rel=1e-4)


def test_a_rule_that_is_switched_off_has_no_margin():
    rules = rule_file("overrides:\n  fatigue.damage: {enabled: false, reason: Made up}")
    assert "stress_utilisation" not in checked(supplied(constant(60, 0, 1e3)), rules=[rules]).values


@pytest.mark.parametrize(
    "keys", ["margin_of: fatigue.damag, scale: [cycles]", "margin_of: fatigue.damage, scale: [cycle]"]
)
def test_an_unknown_name_is_refused(keys):
    rules = rule_file(f"applies_to: [fatigue]\nquantities:\n  - {{name: mine, {keys}}}")
    assert refused(supplied(constant(60, 0, 1e3)), rules=[rules]).code == "formula.unknown-name"


def advised(check):
    return [float(each) for each in re.findall(r"(?:range of|to) ([\d.]+) (?:MPa|times)", check.message)]


def test_the_range_that_is_advised_passes_the_sum_too():
    result = checked(supplied(constant(110, 0, 1e6), constant(40, 0, 4e6)))
    assert advised(find(result, "fatigue.sn-curve", "L1")) == [90.61]  # (1e6 − 4 · 40³)^(1/3) = 90.613
    assert advised(find(result, "fatigue.damage")) == [0.8573]  # (1.331 + 0.256)^(−1/3) = 0.85732


def test_where_one_load_cannot_mend_the_sum_all_are_lowered():
    result = checked(supplied(constant(110, 0, 1e6), constant(120, 0, 1e6)))
    assert advised(find(result, "fatigue.sn-curve", "L1")) == [75.77, 0.6888]  # (1.331 + 1.728)^(−1/3) = 0.68887


def test_a_tie_goes_to_the_load():
    assert checked(supplied(constant(70, 0, 1e6))).governing.rule == "fatigue.sn-curve"


def blocks(size, cycles=1e9):
    return supplied(f"spectrum: [{{stress_range: {size} MPa, stress_ratio: 0, cycles: {cycles}}}]")


def test_it_governs_and_the_check_keeps_its_own_utilisation():
    result = check(blocks(49.75))
    (data,) = json.loads(cvcheck.render(result, "json"))["joints"]
    assert data["governing"] == {"rule": "fatigue.damage", "load": None, "utilisation": pytest.approx(0.995, rel=1e-4)}
    assert find(result.joints[0], "fatigue.damage").utilisation == 0
    assert "99.5 %" in cvcheck.render(result, "markdown")
    assert "utilisation 102.0 % in terms of the loads" in cvcheck.render(check(blocks(51)), "text")


def test_a_diff_sees_the_margin_shrink_under_the_fatigue_limit(cli):
    assert re.search(r"60\.0 %.*99\.5 %", cli("diff", write("a.yaml", blocks(30)), write("b.yaml", blocks(49.75))).out)


def test_the_report_shows_the_sum_on_each_side(cli):
    cli("report", write("j.yaml", blocks(40)), "-o", "r.html")
    page = " ".join(text_of_page(Path("r.html")).split())
    assert "80.0 %" in page
    assert re.search(r"λ = 1\.2(5|4999) → Miner's sum: 0 ≤ 1; λ = 1\.2500\d → Miner's sum is 125", page)
