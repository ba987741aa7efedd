"""Lots of witness coupons from production. All the data are made up."""

from statistics import fmean, stdev

import pytest

from cvcheck.materials.adhesive.exhibits import exhibits
from cvcheck.plugin import Chart
from tests.helpers import bonded, check, checked, find, refused, with_status, write
from tests.materials.adhesive.test_coupon_table import AGED, FRESH, UNAGED, WARM, job, rows
from tests.materials.adhesive.test_coupons import listed

MEASURED = f"{{tests: {listed(UNAGED)}, cohesive_failure: 85 %}}"
TABLE = "{tests: {file: lots.csv, column: strength%s}}"


def lots(*values, **changes):
    named = ", ".join(f"L{number}: {listed(each)}" for number, each in enumerate(values, 1))
    return bonded(production=f"{{tests: {{{named}}}}}", **changes)


def from_table(lines, keys=", by: Lot"):
    write("lots.csv", "\n".join(["Lot,strength (MPa),CF (%)", *lines]) + "\n")
    return bonded(production=TABLE % keys)


def unmet(result):
    return [(each.rule, each.part, each.status) for each in result.checks if each.status != "pass"]


def allowable(result):
    return result.parts()[0].values["allowable_strength"]


def test_the_limits_rest_on_the_unaged_coupons():
    result = checked(lots([20], [20, 19, 21], strength=MEASURED))
    mean, sd = fmean(UNAGED), stdev(UNAGED)
    limits = [mean - 4.0321 * (1 / m + 1 / 6) ** 0.5 * sd for m in (1, 3)]  # t(0.995, 5), from a table
    assert [lot.values["lot_limit"] for lot in result.parts("lot")] == pytest.approx(limits, rel=1e-5)
    assert result.values["production_floor"] == pytest.approx(mean - 4.5 * sd)
    assert unmet(result) == unmet(checked(bonded(strength=MEASURED)))  # no warning on a series applies to a lot
    assert "lot_mean" not in result.values


def test_the_least_mean_of_the_lots_that_drifted_lowers_the_allowable():
    """With 20 MPa and a Cv of 0.06 declared, the limit is 16.91 MPa for one coupon, and 18.45 MPa for four."""
    result = checked(lots([17], [18.4] * 4, [18, 18.2, 17.8, 18]))
    assert unmet(result) == [("adhesive.production-drift", name, "warn") for name in ("L2", "L3")]
    assert result.parts("lot")[0].values["lot_limit"] == pytest.approx(20 - 2.5758 * 1.2, rel=1e-5)
    assert result.values["lot_mean"] == pytest.approx(18)
    assert allowable(result) == pytest.approx(0.9 * allowable(checked(bonded())))


def test_scatter_warns_from_five_coupons_and_leaves_the_allowable():
    result = checked(lots([17, 24, 17, 24], [17, 24, 17, 24, 20]))
    assert unmet(result) == [("adhesive.production-drift", "L2", "warn")]
    assert allowable(result) == allowable(checked(bonded()))


def test_a_weak_coupon_fails_and_is_named():
    result = checked(bonded(production=f"{{tests: {listed([22, 22, 14.5, 22])}}}"))
    assert with_status(result, "fail") == ["adhesive.production"]
    assert (
        "Coupon 3 broke at 14.5 MPa. Each coupon needs d·μ_R0 = 14.6 MPa"
        in find(result, "adhesive.production").remedy["en"]
    )


def test_a_table_is_parted_into_lots_as_they_are_written():
    names = ["20270111", "20270112", "1.1", "1.10"]
    lines = [f"{name},20,{share}" for name, share in zip(names, (90, 39, 90, 90), strict=True)]
    result = checked(from_table(lines, ", by: Lot, cohesive_column: CF"))
    assert [lot.name for lot in result.parts("lot")] == names
    assert unmet(result) == [("adhesive.production", "20270112", "fail")]
    assert with_status(checked(from_table(lines)), "warn") == ["coupons.fracture-not-judged"]
    assert not unmet(checked(from_table(lines, ", by: Lot, ignore: [CF]")))


def test_lots_are_not_pooled_unasked():
    lines = ["A,20,100", "B,21,100"]
    assert refused(from_table(lines, "")).code == "coupons.several-lots"
    assert len(checked(from_table(lines, ", ignore: [Lot]")).parts("lot")) == 1


def test_cohesive_failure_may_be_declared_but_not_twice():
    result = checked(bonded(production="{tests: [20 MPa], cohesive_failure: 30 %}"))
    assert with_status(result, "fail") == ["adhesive.production"]
    twice = from_table(["A,20,90"], ", cohesive_column: CF}, cohesive_failure: 90 %").replace("%}}", "%}")
    assert refused(twice).code == "adhesive.cohesive-failure-twice"


@pytest.mark.parametrize("typed", ["{tests: []}", "{tests: {}}", "{}", "{tests: [0 MPa]}", "{tests: [5 kN]}"])
def test_a_lot_with_no_result_is_refused(typed):
    assert refused(bonded(production=typed))


def test_the_jobs_table_has_a_lot_for_each_condition():
    made = [*rows("production", [20, 21], "May"), *rows("production", [20], "June", share=10)]
    result = checked(job([*FRESH, *AGED, *WARM, *made]))
    assert [(lot.name, lot.values["lot_coupons"]) for lot in result.parts("lot")] == [("May", 2), ("June", 1)]
    assert ("adhesive.production", "June", "fail") in unmet(result)
    both = job([*FRESH, *AGED, *WARM, *made], "{name: Epoxy, production: {tests: [20 MPa]}}")
    assert refused(both).code == "coupons.declared-too"


def test_an_override_cannot_leave_the_lots_out():
    override = "overrides:\n  aged_strength: {formula: 0.99 * mean_strength * retention, reason: Our own}\n"
    write("own.yaml", f"cvcheck_rules: 1\nname: Own\n{override}")
    assert check(bonded(), rules=["own.yaml"]).exit_status == 0
    (result,) = check(lots([18] * 4), rules=["own.yaml"]).joints
    assert with_status(result, "error") == ["cvcheck.overridden"]


@pytest.mark.parametrize(("count", "sizes"), [(1, [1]), (90, [40, 40, 10])])
def test_every_lot_is_charted_against_its_limits(count, sizes):
    charts = [each for each in exhibits(checked(lots(*[[19, 21]] * count))) if isinstance(each, Chart)]
    assert [len(chart.traces[0].x) for chart in charts] == sizes
    heights = [trace.y[-1] for trace in charts[-1].traces]
    assert heights == pytest.approx([19, 20, 20 - 2.5758 * 1.2 / 2**0.5, 14.6], rel=1e-5)
