"""Haraga's method. The expected values are the papers', or are worked here from their equations."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.helpers import LINE, bonded, check, checked, find, force, strength, with_status


def test_revised_paper_allowable_and_area():
    result = checked(bonded(strength=strength(0.10), bond_area="134 mm2"))
    load = result.parts()[0].values
    assert load["allowable_strength"] == pytest.approx(20 * 0.7 * 0.46 * 0.7 * 0.5 / 1.5, rel=1e-12)
    assert (
        round(load["allowable_strength"], 4),
        round(load["required_strength"]),
        round(load["required_area"], 1),
    ) == (1.5027, 2662, 133.1)
    assert result.verdict == "pass"


def test_the_papers_rounded_area_fails_and_says_what_would_pass():
    failure = checked(bonded(strength=strength(0.10), bond_area="133 mm2")).governing
    assert (failure.rule, failure.status, failure.location.line) == ("adhesive.strength", "fail", LINE["loads"])
    assert "needs a bond area of 133.1 mm² or more" in failure.message
    assert checked(bonded(strength=strength(0.10), bond_area="133.1 mm2")).verdict == "pass"


@pytest.mark.parametrize(("kind", "ratio"), [("static", 10.91), ("high_cycle", 21.82), ("thermal_cycle", 12.12)])
def test_2015_paper_strength_ratios(kind, ratio):
    text = bonded(
        ageing="{retention: 0.5, cv_growth: 1.5}",
        temperature="{retention: 1}",
        reliability_index="5/3",
        loads=force("200 N", kind),
    )
    assert round(checked(text).parts()[0].values["strength_ratio"], 2) == ratio


@pytest.mark.parametrize(
    ("index", "rate"), [("1", 1.35e-3), ("4/3", 3.17e-5), ("1.5", 3.40e-6), ("5/3", 2.87e-7), ("2", 9.87e-10)]
)
def test_defect_rates(index, rate):
    forward = checked(bonded(reliability_index=index)).values
    backward = checked(bonded(reliability_index=None, allowable_defect_rate=rate)).values
    assert forward["defect_rate"] == pytest.approx(rate, rel=2e-3, abs=0)
    assert backward["reliability_index"] == pytest.approx(forward["reliability_index"], rel=2e-4)


@pytest.mark.parametrize(
    ("changes", "failed"),
    [
        ({"strength": strength(0.10, cohesive="40 %"), "reliability_index": "5/3", "safety_factor": 2}, []),
        ({"ageing": "{retention: 0.5, cv_growth: 1.5}"}, []),
        ({"safety_factor": "2.000000001"}, []),
        ({"safety_factor": "2.00000001"}, ["safety-factor"]),
        ({"safety_factor": 1.49}, ["safety-factor"]),
        ({"strength": strength(cohesive="39.9 %")}, ["cohesive-failure"]),
        ({"strength": strength(0.101)}, ["cv"]),
        ({"ageing": "{retention: 0.49, cv_growth: 1.2}"}, ["retention"]),
        ({"ageing": "{retention: 0.7, cv_growth: 1.51}"}, ["cv-growth"]),
    ],
)
def test_limits(changes, failed):
    assert with_status(checked(bonded(**changes)), "fail") == [f"adhesive.{name}" for name in failed]


def test_a_near_miss_is_shown_in_enough_digits():
    assert (
        "is 2.00000001, and must be ≤ 2."
        in find(checked(bonded(safety_factor="2.00000001")), "adhesive.safety-factor").message
    )


def test_1_67_fails_and_points_to_five_thirds():
    failure = find(checked(bonded(strength=strength(0.10), reliability_index=1.67)), "adhesive.dispersion")
    assert (failure.status, failure.value) == ("fail", pytest.approx(0.499))
    assert "5/3" in failure.message


@pytest.mark.parametrize("cv", [0.25, "1/6.75"])
def test_with_no_allowable_left_strength_fails(cv):
    failure = find(
        checked(bonded(strength=strength(cv), ageing="{retention: 0.7, cv_growth: 1.5}")), "adhesive.strength"
    )
    assert failure.status == "fail"
    assert failure.utilisation is None or failure.utilisation > 1


def test_no_credit_for_improvement():
    result = checked(bonded(ageing="{retention: 1.1, cv_growth: 0.8}", temperature="{retention: 1.05}"))
    assert find(result, "adhesive.strength").limit == pytest.approx(20 * (1 - 4.5 * 0.06) * 0.5 / 1.5)


def test_warnings_do_not_fail_unless_asked():
    text = bonded(strength=strength(0.09))
    assert with_status(checked(text), "warn") == ["adhesive.dispersion-preferred"]
    assert (check(text).exit_status, check(text, fail_on_warning=True).exit_status) == (0, 1)


@given(
    st.floats(100, 900),
    st.floats(50, 600),
    st.floats(0.01, 0.3),
    st.floats(0.5, 1.5),
    st.tuples(*[st.floats(1, 3)] * 4),
)
def test_a_worse_input_never_turns_a_fail_into_a_pass(load, area, cv, growth, worse):
    def failed(load, area, cv, growth):
        ageing = f"{{retention: 0.7, cv_growth: {growth:.6f}}}"
        text = bonded(loads=force(f"{load} N"), bond_area=f"{area} mm2", strength=strength(cv), ageing=ageing)
        return set(with_status(checked(text), "fail"))

    assert failed(load, area, cv, growth) <= failed(load * worse[0], area / worse[1], cv * worse[2], growth * worse[3])
