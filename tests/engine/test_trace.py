"""What evaluating a formula touches."""

import pytest

from cvcheck.engine.trace import Tracer
from cvcheck.formulas.runtime import PARTS
from cvcheck.formulas.syntax import parse
from tests.helpers import bonded, checked, welded


def traced(formula, result):
    """For the joint's first load."""
    return Tracer(result.program.namespace).trace(parse(formula), result.scope, result.scope[PARTS]["load"][0])


def names(trace):
    return [piece.node.value for piece in trace.pieces() if piece.node.kind == "name"]


@pytest.mark.parametrize(
    ("formula", "applied", "touched"),
    [
        ("2 * (force if cv < 1 else bond_area)", "2 * force", ["cv", "force"]),
        ("force if cv > 1 else bond_area", "bond_area", ["cv", "bond_area"]),
        ("cv > 1 or force > 0 or bond_area > 0", "cv > 1 or force > 0", ["cv", "force"]),
        ("cv < 1 and force < 0 and bond_area > 0", "cv < 1 and force < 0", ["cv", "force"]),
        ("cv * sum_together(force)", "cv * sum_together(force)", ["cv"]),
    ],
)
def test_only_what_was_evaluated_is_touched(formula, applied, touched):
    trace = traced(formula, checked(bonded()))
    assert (trace.applied, names(trace)) == (parse(applied), touched)


def test_each_condition_says_how_it_came_out():
    trace = traced("1 if cv > 1 else 2 if cv < 1 else 3", checked(bonded()))
    conditions = [(piece.node, piece.held) for piece in trace.pieces() if piece.held is not None]
    assert conditions == [(parse("cv > 1"), False), (parse("cv < 1"), True)]


def test_a_choice_is_made_anew_for_each_part():
    result = checked(bonded(loads="[{name: A, type: static, force: 200 N}, {name: B, type: static, force: 100 N}]"))
    tracer, formula = Tracer(result.program.namespace), parse("1 + (2 if force > 150 else 3)")
    applied = [tracer.trace(formula, result.scope, load).applied for load in result.scope[PARTS]["load"]]
    assert applied == [parse("1 + 2"), parse("1 + 3")]


def test_the_rows_of_a_history_may_take_both_cases():
    result = checked(welded("history: [0 MPa, 50 MPa, 10 MPa, 40 MPa, 0 MPa], repeats: 1"))
    assert names(traced("cycles if stress_range > 0 else damage", result)) == ["stress_range", "cycles", "damage"]
