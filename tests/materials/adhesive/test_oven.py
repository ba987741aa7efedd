"""Retention over the service life, from made-up oven tests, and the provenance of test series."""

import math
import random
import statistics

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import optimize, stats

from cvcheck.materials.adhesive.exhibits import oven_exhibits, provenance_table
from cvcheck.materials.adhesive.validation import validation_cases
from cvcheck.plugin import Calculator
from tests.helpers import bonded, checked, refused, with_status, write

OVEN = "accelerated: {file: oven.csv, column: Strength, time_column: Time, temperature_column: Oven}"
SERVICE = "service_life: 20 years, service_temperature: 25 °C"
HEADER = "Oven (°C),Time (h),Strength (N)"


def coupons(energy=0.7, rate=0.002, ovens=(50, 60, 70), times=(300, 1000, 2500), each=5, seed=1, power=0.5):
    noise = random.Random(seed)
    conditions = [(50, 0)] * 2 + [(oven, time) for oven in ovens for time in times]
    rows = []
    for oven, time in conditions:
        loss = rate * math.exp(energy * (11605 / 323.15 - 11605 / (oven + 273.15))) * 50 * (time / 2500) ** power
        rows += [(oven, time, round(900 * math.exp(noise.gauss(-loss, 0.04)), 1)) for _ in range(each if time else 4)]
    return rows


ROWS = coupons()
UNAGED, AGED = ROWS[:8], ROWS[8:]


def specification(rows=ROWS, service=SERVICE, header=HEADER, more=""):
    write("oven.csv", "\n".join([header, *(",".join(map(str, row)) for row in rows)]) + "\n")
    return bonded(ageing="{" + ", ".join(filter(None, [OVEN, service, more])) + "}")


def test_agrees_with_a_direct_fit_at_the_service_conditions():
    oven, time, strength = np.array(ROWS).T

    def model(_, intercept, log_loss, energy):
        shift = 11605 / 298.15 - 11605 / (oven + 273.15)
        return intercept - np.exp(log_loss + energy * shift) * np.sqrt(time / (20 * 8766))

    fitted, covariance = optimize.curve_fit(model, time, np.log(strength), [7, -2, 0.5], xtol=1e-13, ftol=1e-13)
    bound = fitted[1] + stats.t.ppf(0.95, 50) * math.sqrt(covariance[1, 1])
    cells = [strength[(oven == a) & (time == b)] for a, b in sorted({row[:2] for row in ROWS}, key=lambda c: c[1])]
    cvs = [statistics.stdev(cell) / cell.mean() for cell in cells]
    pure = sum(np.var(np.log(cell)) * len(cell) for cell in cells)
    lack = np.sum((model(0, *fitted) - np.log(strength)) ** 2) - pure
    expected = {
        "retention_estimate": math.exp(-math.exp(fitted[1])),
        "retention": math.exp(-math.exp(bound)),
        "activation_energy": fitted[2],
        "cv_growth": math.sqrt(np.mean(np.square(cvs[1:]))) / cvs[0],
        "oven_fit_ratio": (lack / 7) / (pure / 43),
        "oven_critical_ratio": stats.f.isf(0.01, 7, 43),
    }
    result = checked(specification())
    assert {name: result.values[name] for name in expected} == pytest.approx(expected, rel=1e-5)
    assert with_status(result, "fail") == with_status(result, "error") == []


def test_a_repeated_unaged_list_counts_once():
    again = [(oven, 0, strength) for oven in (60, 70) for _, _, strength in UNAGED]
    assert checked(specification(ROWS + again)).values["oven_coupons"] == len(ROWS)
    assert checked(specification([*ROWS, ("RT", 0, 905)])).values["oven_coupons"] == len(ROWS) + 1


def test_units_are_converted_and_never_guessed():
    plain = checked(specification()).values["retention"]
    rows = [(oven * 1.8 + 32, time / 24, strength) for oven, time, strength in ROWS]
    other = checked(specification(rows, header="Oven (°F),Time (days),Strength (N)"))
    assert other.values["retention"] == pytest.approx(plain)
    for header in ("Oven,Time (h),Strength (N)", "Oven (°C),Time,Strength (N)"):
        assert refused(specification(header=header)).code == "table.no-unit"


@pytest.mark.parametrize("rows", [coupons(power=2, rate=0.004), coupons(energy=-0.4, rate=0.008)])
def test_data_that_does_not_follow_the_model_fails(rows):
    assert "adhesive.ageing-fit" in with_status(checked(specification(rows)), "fail")


@pytest.mark.parametrize(
    ("rows", "code"),
    [
        (coupons(ovens=[60]), "oven.one-temperature"),
        (UNAGED, "oven.one-temperature"),
        (AGED, "oven.no-unaged"),
        ([(50, 0, 900)] * 3 + AGED, "oven.no-scatter"),
        (coupons(ovens=[50, 70], times=[1000]), "oven.too-few-cells"),
        (coupons(each=1), "oven.no-replicates"),
        (coupons(rate=-0.002), "oven.no-loss"),
        (coupons(ovens=[50], rate=-0.002) + coupons(ovens=[70])[8:], "oven.no-convergence"),
        ([*ROWS, (60, -5, 800)], "oven.impossible-time"),
        ([*ROWS, (60, 5, 0)], "coupons.not-positive"),
    ],
)
def test_data_that_cannot_support_the_model_is_refused(rows, code):
    assert refused(specification(rows)).code == code


def test_two_adhesives_are_not_averaged():
    rows = [(*row, "A") for row in ROWS] + [(oven, time, round(y * 0.7, 1), "B") for oven, time, y in AGED]
    assert refused(specification(rows, header=HEADER + ",Glue")).code == "oven.pooled"


def test_a_small_difference_between_adhesives_warns():
    rows = [(*row, "A") for row in ROWS] + [(oven, time, round(y * 0.91, 1), "B") for oven, time, y in AGED]
    warnings = checked(specification(rows, header=HEADER + ",Glue")).joint.inputs.warnings
    assert [each.code for each in warnings] == ["oven.pooled"]


def test_service_keys_go_with_oven_tests_and_declared_values_do_not():
    assert refused(specification(service="service_life: 20 years")).code == "oven.service-missing"
    assert refused(specification(more="retention: 0.9")).code == "schema.given-twice.retention"
    for ageing in (SERVICE, f"retention: 0.7, cv_growth: 1.2, {SERVICE}"):
        assert refused(bonded(ageing=f"{{{ageing}}}")).code == "oven.service-without-tests"
    assert "service_life" not in checked(bonded()).values


def test_the_worse_of_oven_and_other_tests_governs():
    alone = checked(specification()).values
    both = checked(specification(more="tests: [11.9 MPa, 12 MPa, 12.1 MPa]")).values
    assert (both["retention"], both["cv_growth"]) == pytest.approx((0.6, alone["cv_growth"]))


def test_a_bonding_system_has_the_tests_and_the_joint_its_life():
    expected = checked(specification()).values["retention"]
    write("system.yaml", f"cvcheck_system: 1\nname: Epoxy\nageing: {{{OVEN}}}\n")
    assert checked(bonded(bonding_system="system.yaml", ageing=f"{{{SERVICE}}}")).values["retention"] == expected
    assert refused(bonded(bonding_system="system.yaml", ageing=None)).code == "oven.service-missing"
    write("system.yaml", "cvcheck_system: 1\nname: Epoxy\nageing: {retention: 0.7, cv_growth: 1.2}\n")
    assert refused(bonded(bonding_system="system.yaml", ageing=f"{{{SERVICE}}}")).code == "oven.service-without-tests"


@pytest.mark.parametrize(
    ("life", "temperature", "rule"),
    [
        ("20 h", "25 °C", "service-life-likely"),
        ("20 years", "298 °C", "service-temperature-likely"),
        ("20 years", "25 K", "service-temperature-likely"),
        ("2 years", "75 °C", "service-above-oven"),
    ],
)
def test_doubtful_service_conditions_warn(life, temperature, rule):
    result = checked(specification(service=f"service_life: {life}, service_temperature: {temperature}"))
    assert f"adhesive.{rule}" in with_status(result, "warn")
    assert with_status(result, "error") == []


@settings(max_examples=25)
@given(st.integers(0, 99), st.integers(1, 60), st.integers(0, 200), st.integers(0, 50), st.integers(0, 20))
def test_a_longer_or_hotter_service_never_turns_a_fail_into_a_pass(seed, years, longer, celsius, hotter):
    rows = coupons(seed=seed)
    mild, harsh = (
        checked(specification(rows, f"service_life: {life} years, service_temperature: {heat} °C"))
        for life, heat in ((years, celsius), (years + longer, celsius + hotter))
    )
    assert harsh.values["retention"] <= mild.values["retention"]
    assert set(with_status(mild, "fail")) <= set(with_status(harsh, "fail"))


def test_exhibits_show_every_coupon_and_end_at_the_design_value():
    result = checked(specification())
    cells, paths, service = oven_exhibits(result)
    assert [row[2] for row in cells.rows] == [8, *[5] * 9]
    assert sorted(y for trace in paths.traces if trace.kind == "points" for y in trace.y) == sorted(r[2] for r in ROWS)
    estimate, bound, _ = service.traces
    assert (bound.x[-1], bound.y[-1]) == pytest.approx((20, result.values["retention"]))
    assert estimate.y[-1] == pytest.approx(result.values["retention_estimate"])
    assert oven_exhibits(checked(bonded())) == []


def test_validation_cases_agree():
    cases = validation_cases(Calculator(checked(bonded()).program))
    assert [case.agrees for case in cases if case.source == "[EMKK]"] == [True] * 5


def test_provenance_is_tabled_and_a_series_may_be_named_standard():
    hot = "[15 MPa, 14 MPa, 16 MPa]"
    tests = f"{{laboratory: Lab A, standard: {hot}, hot: {{values: {hot}, laboratory: Lab B, report_number: 014}}}}"
    (table,) = provenance_table(checked(bonded(temperature=f"{{tests: {tests}}}")))
    assert table.rows == [["standard", None, "Lab A", None, None], ["hot", None, "Lab B", "014", None]]
    (table,) = provenance_table(checked(specification().replace("Oven}", "Oven, standard: S-1, conditions: Dry}")))
    assert [row[1:] for row in table.rows] == [["S-1", None, None, "Dry"]]
    assert provenance_table(checked(bonded(temperature=f"{{tests: {hot}}}"))) == []
