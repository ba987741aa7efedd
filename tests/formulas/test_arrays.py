"""Formulas on many rows at once."""

import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from cvcheck.formulas.arrays import evaluate_rows
from cvcheck.formulas.evaluate import Formula
from cvcheck.formulas.runtime import FAILURES, ROWS
from cvcheck.formulas.syntax import parse
from tests.formulas.namespaces import ARITHMETIC, NAMES

FORMS = [
    *ARITHMETIC,
    "min({}, {})",
    "max(-{}, sqrt({}))",
    "abs({}) * log10({})",
]


FORMS += ["({} if a > b else {})", "({} if a == 0 or 1 / a <= b else {})", "({} if not 0 < a < 2 and b != 1 else {})"]


FORMULAS = st.recursive(
    st.sampled_from("ab012"), lambda inner: st.builds(str.format, st.sampled_from(FORMS), inner, inner), max_leaves=6
)


@given(FORMULAS, st.lists(st.sampled_from([-2.0, 0.0, 0.5, 1.0, 3.0]), min_size=2, max_size=4))
def test_rows_evaluate_as_they_would_alone(text, numbers):
    formula, joint = Formula(parse(text), NAMES), {"b": numbers[0]}

    def attempt(evaluate):
        try:
            return list(evaluate())
        except FAILURES:
            return [math.nan]

    alone = attempt(lambda: (formula.run(joint, {"a": number}) for number in numbers))
    together = attempt(lambda: evaluate_rows(formula, joint, {"a": np.array(numbers), ROWS: len(numbers)}))
    assert together == pytest.approx(alone, nan_ok=True)
