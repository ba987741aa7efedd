"""The working of made-up quantities: what a person redoing the sum is shown."""

from cvcheck.engine.working import working
from tests.engine.test_evaluate_deriving import TWO_LOADS, derived
from tests.engine.test_evaluate_judging import ROWS
from tests.helpers import bonded, checked, welded


def steps(result):
    return {step.quantity.name: step for passage in working(result) for step in passage.steps}


def written(node):
    """A formula as nested lists, with the operator first."""
    if not node.arguments:
        return node.value
    return [node.value if node.kind == "call" else node.kind, *map(written, node.arguments)]


def test_numbers_replace_names_and_only_the_case_that_applies_is_left():
    found = steps(
        derived(
            TWO_LOADS,
            first="formula: bond_area * 2 if cv < 1 else 7",
            second="formula: 7 if cv > 1 else bond_area * 3",
            total="formula: sum(force)",
            most="formula: max(force)",
            some="formula: any(force > 150)",
            every="formula: all(force > 150)",
            either="formula: cv > 1 or cv < 2 or cv < 3",
            both="formula: cv < 1 and cv > 2 and cv < 3",
        )
    )
    first, second = found["first"], found["second"]
    assert (written(first.symbolic), written(first.substituted)) == (["*", "bond_area", 2], ["*", 400, 2])
    assert (first.value, second.value, written(second.substituted)) == (800, 1200, ["*", 400, 3])
    assert [reason.held for step in (first, second) for reason in step.reasons] == [True, False]
    assert written(found["total"].substituted) == ["+", 200, 100]
    assert written(found["most"].substituted) == ["max", 200, 100]
    assert written(found["some"].substituted) == ["or", True, False]
    assert written(found["every"].substituted) == ["and", True, False]
    assert len(found["either"].symbolic.arguments) == len(found["both"].symbolic.arguments) == 2
    assert [written(place) for place in found["basis_strength"].keys] == [["compare", "load_type", "static"]]
    assert "cv" not in found


def test_numbers_have_as_many_digits_as_the_result_needs():
    found = steps(
        derived(TWO_LOADS, third="formula: bond_area / 3", twice="formula: third * 3", rest="formula: third - 133.333")
    )
    assert written(found["twice"].substituted)[1] != 400 / 3
    assert abs(written(found["rest"].substituted)[1] - 400 / 3) < 1e-6


def test_no_step_uses_a_value_that_comes_later():
    result = derived(TWO_LOADS, total="formula: sum(force)", share="formula: force / total", top="formula: max(share)")
    order = [
        (step.quantity.name, passage.part and passage.part.name, step.value)
        for passage in working(result)
        for step in passage.steps
        if step.quantity.name in ("total", "share", "top")
    ]
    assert order == [("total", None, 300), ("share", "A", 2 / 3), ("share", "B", 1 / 3), ("top", None, 2 / 3)]


def test_the_row_worked_through_is_the_one_that_does_most_damage():
    history = "[0 MPa, 121 MPa" + ", 0 MPa, 120 MPa" * 3 + ", 0 MPa]"
    passages = working(checked(welded(f"history: {history}, repeats: 10")))
    assert {passage.row["stress_range"] for passage in passages if passage.kind == "load"} == {120}


def test_without_damage_the_largest_row_is_worked_through():
    assert {passage.row["stress_range"] for passage in working(checked(ROWS)) if passage.kind == "load"} == {40}


def test_a_typed_number_is_not_rounded():
    found = steps(derived(bonded(bond_area="400.12345 mm2"), twice="formula: bond_area * 2"))
    assert written(found["twice"].substituted) == ["*", 400.12345, 2]


def test_a_history_that_never_varies_has_its_one_row_worked_through():
    passages = working(checked(welded("history: [7 MPa, 7 MPa, 7 MPa], repeats: 1")))
    assert {passage.row["peak_stress"] for passage in passages if passage.kind == "load"} == {7}
