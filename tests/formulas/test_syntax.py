"""What the formula language refuses."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from cvcheck.base.problems import UnreadableError
from cvcheck.formulas.evaluate import Formula
from cvcheck.formulas.syntax import parse, with_internal_names
from tests.formulas.namespaces import NAMES
from tests.helpers import bonded, refused, rule


@pytest.mark.parametrize(
    ("require", "said"),
    [
        ("bond_aera >= 1", "Did you mean 'bond_area'"),
        ("bond_area - 500", "not a condition"),
        ("bond_area and cv", "needs a condition"),
        ("load_type == 'statik'", "Did you mean 'static'"),
        ("cv ^ 2 < 1", "**"),
        ("cv < 1e999", "too large"),
        ("sqr(cv) < 1", "Did you mean 'sqrt'"),
        ("force < sum(force)", "quantity of its own"),
        ("cv < 1 # or more", "'#'"),
        ("bond_area.__class__ != 0", "cannot contain"),
        ("__import__('os') == 1", "Unknown function"),
        ("(lambda: 1)() == 1", "cannot contain"),
        ("[x for x in 'a'] == 1", "cannot contain"),
        ("cv <" + " -" * 100 + "1", "nested deeper"),
        ("cv < " + "(" * 500 + "1" + ")" * 500, "not a formula"),
        ("cv < 1" + " + 1" * 600, "longer than"),
    ],
)
def test_bad_requirements_are_refused_when_they_load(require, said):
    problem = refused(bonded(), rules=[rule(f'"{require}"')])
    assert problem.location[:2] == ("yard.yaml", 9)
    assert said in problem.message


TOKENS = [
    *"ab()[],.+-*/<>'\\",
    "**",
    "==",
    "1",
    "1e999",
    " if ",
    " else ",
    " and ",
    "not ",
    " in ",
    "min",
    "sum",
    "given",
    "inf",
    "'x'",
    "\0",
]


@given(st.lists(st.sampled_from(TOKENS), max_size=9).map("".join) | st.text(max_size=20))
def test_any_formula_gives_a_value_or_a_stated_error(text):
    try:
        NAMES.check(tree := parse(text))
    except UnreadableError as error:
        outcome = error.at(None).remedy
    else:
        try:
            outcome = Formula(tree, NAMES).run({"b": 2.0, "@parts": {"load": [{"a": 1.0}]}}, {"a": 1.0})
        except (ArithmeticError, ValueError) as error:
            outcome = str(error)
    assert isinstance(outcome, float | bool | str)


@pytest.mark.parametrize(
    ("written", "resolved"),
    [
        ("x  +\n x2 * (x)", "cvcheck_x  +\n x2 * (cvcheck_x)"),
        ('kind == "é x" and given(x)', 'kind == "é x" and given(cvcheck_x)'),
        ("x[pi] * pi () * x(1)", "cvcheck_x[pi] * cvcheck_pi () * x(1)"),
        ("x +", "x +"),
    ],
)
def test_only_whole_names_take_their_internal_form(written, resolved):
    assert with_internal_names(written, {"x", "pi("}) == resolved
