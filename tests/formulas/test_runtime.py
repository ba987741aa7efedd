"""Why a formula has no result."""

import numpy as np
import pytest

from cvcheck.formulas.arrays import evaluate_rows
from cvcheck.formulas.evaluate import Formula
from cvcheck.formulas.runtime import FAILURES, ROWS, reason
from cvcheck.formulas.syntax import parse
from tests.formulas.namespaces import NAMES


@pytest.mark.parametrize(
    ("text", "code"),
    [
        ("1 / (a - 2)", "formula.division-by-zero"),
        ("exp(a * 1000)", "formula.overflow"),
        ("sqrt(-a)", "formula.out-of-range"),
        ("a + b", "formula.no-value"),
    ],
)
def test_one_value_and_many_rows_give_the_same_reason(text, code):
    formula = Formula(parse(text), NAMES)
    with pytest.raises(FAILURES) as alone:
        formula.run({}, {"a": 2.0})
    with pytest.raises(FAILURES) as together:
        evaluate_rows(formula, {}, {"a": np.array([2.0, 2.0]), ROWS: 2})
    assert reason(alone.value).code == reason(together.value).code == code


def test_the_logarithm_of_zero_in_a_row_is_named():
    with pytest.raises(FAILURES) as caught:
        evaluate_rows(Formula(parse("log10(a)"), NAMES), {}, {"a": np.array([1.0, 0.0]), ROWS: 2})
    assert reason(caught.value).code == "formula.division-by-zero"
