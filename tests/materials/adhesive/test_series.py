"""The statistical tests of a system's series. All the data are made up, and the critical values are from tables."""

import pytest

from tests.helpers import bonded, checked, find
from tests.materials.adhesive.test_coupons import listed


def spread(mean, cv, count):
    """An odd number of strengths with exactly this mean and Cv."""
    return listed([mean, *[round(mean * (1 + side * cv), 6) for side in (-1, 1)] * (count // 2)])


UNAGED = f"{{tests: {spread(20, 0.02, 11)}, cohesive_failure: 85 %}}"


def test_the_significance_is_shared_among_the_series_that_are_tested():
    warm = ", ".join(f"T{cv}: {spread(18, cv / 100, 5)}" for cv in range(4))  # one has no scatter, and is not tested
    aged, lot = f"{{tests: {spread(16, 0.02, 5)}}}", f"{{tests: {spread(20, 0.02, 5)}}}"
    result = checked(bonded(strength=UNAGED, ageing=aged, temperature=f"{{tests: {{{warm}}}}}", production=lot))
    assert find(result, "adhesive.normality").limit == pytest.approx(0.05 / 5)
    assert result.parts("series")[1].values["normed_residual_limit"] == pytest.approx(1.764, abs=1e-3)  # Grubbs, 1 %


@pytest.mark.parametrize(
    ("strength", "growth", "critical", "says"),
    [
        (UNAGED, 1.86, 3.4780, "Chance could explain this"),  # F(4, 10)
        (UNAGED, 1.87, 3.4780, "Chance does not explain"),
        ("{mean: 20 MPa, cv: 0.02, cohesive_failure: 85 %}", 1.55, 2.3719, "Chance does not explain"),  # F(4, ∞)
    ],
)
def test_a_failed_growth_of_cv_says_whether_chance_could_explain_it(strength, growth, critical, says):
    result = checked(bonded(strength=strength, ageing=f"{{tests: {spread(16, 0.02 * growth, 5)}}}"))
    assert result.values["cv_growth_by_chance"] == pytest.approx(critical**0.5, rel=1e-4)
    found = find(result, "adhesive.cv-growth")
    assert found.status == "fail"
    assert found.remedy["en"].startswith(says)
    assert ("19 unaged coupons" in found.remedy["en"]) == ("could" in says)  # F(18, 18) = 2.217 < 1.5² < F(17, 17)


def test_chance_is_no_excuse_for_a_declared_growth():
    result = checked(bonded(strength=UNAGED, ageing="{retention: 0.7, cv_growth: 1.6}"))
    assert find(result, "adhesive.cv-growth").remedy["en"].startswith("Choose")
