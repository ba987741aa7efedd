"""A static stress must give what the same cycles give when they are typed with it already added."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.helpers import check, checked, constant, find, welded, with_status, write
from tests.materials.fatigue.test_fatigue import life

WAVE = "stress_max: 45 MPa, stress_min: -45 MPa, cycles: 1e5"
WEIBULL = "weibull: {shape: 1, reference_range: 120 MPa, reference_cycles: 1e6}, cycles: 1e6"


def between(least, greatest, cycles):
    return f"stress_max: {greatest} MPa, stress_min: {least} MPa, cycles: {cycles}"


@pytest.mark.parametrize(
    "load",
    [
        WAVE,
        constant(90, -1, 1e5),
        "stress_amplitude: 45 MPa, mean_stress: 0 MPa, cycles: 1e5",
        "spectrum: [{stress_range: 90 MPa, cycles: 1e5}], stress_ratio: -1",
        f"spectrum: [{{{WAVE}}}]",
        "history: [-45 MPa, 45 MPa, -45 MPa], repeats: 1e5",
    ],
)
def test_every_form_of_a_cycle_is_moved(load):
    result = checked(welded(load, zone="fsw", static_stress="60 MPa"))
    assert result.values["damage"] == pytest.approx(1e5 / life(90, 15 / 105, "fsw"))
    assert find(result, "fatigue.proof-stress").value == pytest.approx(105)
    assert with_status(result, "fail") == ["fatigue.proof-stress"]


@pytest.mark.parametrize(
    ("alone", "static", "together"),
    [
        (constant(90, 0.1, 1e6), 20, between(30, 120, 1e6)),
        (constant(90, 10, 1e6), 130, between(30, 120, 1e6)),
        (constant(150, 0, 1e6), -150, between(-150, 0, 1e6)),
        (f"{WEIBULL}, mean_stress: 5 MPa", 20, f"{WEIBULL}, mean_stress: 25 MPa"),
        (f"{WEIBULL}, stress_ratio: -1", 20, f"{WEIBULL}, mean_stress: 20 MPa"),
    ],
)
def test_it_equals_the_sum_typed_out(alone, static, together):
    moved = checked(welded(alone, static_stress=f"{static} MPa", extrapolate="true"))
    typed = checked(welded(together, extrapolate="true"))
    assert moved.values["damage"] == pytest.approx(typed.values["damage"])
    for rule in ("fatigue.proof-stress", "fatigue.stress-ratio"):
        assert find(moved, rule).value == pytest.approx(find(typed, rule).value)


def test_the_typed_ratio_is_kept():
    (load,) = checked(welded(constant(90, "10 %", 1e5), static_stress="20 MPa")).parts()
    assert load.inputs.typed("own_stress_ratio") == "10 %"
    assert load.values["stress_ratio"] == pytest.approx(0.25)


def test_rules_that_do_not_know_it_cannot_ignore_it():
    names = ["stress_max", "stress_min", "cycles"]
    declared = "".join(f"- {{name: {name}, per: load, title: t}}\n" for name in names)
    declared += "".join(f"- {{name: {name}, per: load, type: flag, title: t}}\n" for name in ("variable", "in_tail"))
    declared += "".join(f"- {{name: {name}, type: flag, title: t}}\n" for name in ("corrosion", "extrapolate"))
    rules = write(
        "alone.yaml",
        f"cvcheck_rules: 1\nname: alone\nextends: []\napplies_to: [a6n01-t5-base]\nquantities:\n{declared}"
        "- {name: zone, type: text, title: t}\nrules:\n- {id: n, title: t, source: s, require: cycles <= 1e6}\n",
    )
    assert check(welded(WAVE), rules=[rules]).exit_status == 0
    assert check(welded(WAVE, static_stress="60 MPa"), rules=[rules]).exit_status == 2


@pytest.mark.parametrize(
    ("loads", "static", "together"),
    [
        ([between(0, 60, 1), WAVE], None, 105),
        ([between(0, 30, 1), between(0, 30, 10), WAVE], None, 105),
        ([between(0, 60, 1), "history: [-45 MPa, 45 MPa], repeats: 1e4"], None, 105),
        ([constant(40, 0, 1), WAVE], 20, 105),
        ([between(0, 30, 1), WAVE], 20, None),
        ([between(0, 53, 1), WAVE], None, None),
        ([between(0, 60, 11), WAVE], None, None),
        ([between(0, 60, 1), between(0, 60, 1)], None, None),
    ],
)
def test_a_dead_load_in_disguise(loads, static, together):
    result = checked(welded(*loads, zone="fsw", **({"static_stress": f"{static} MPa"} if static else {})))
    warned = [each.value for each in result.checks if each.rule == "fatigue.dead-load" and each.status == "warn"]
    assert warned == ([pytest.approx(together)] if together else [])


LOADS = st.one_of(
    st.builds(constant, st.integers(5, 170), st.sampled_from([-2, -1, 0, 0.4]), st.sampled_from([1, 1e5, 1e7])),
    st.builds("history: [0 MPa, {} MPa, -9 MPa, 7 MPa], repeats: 1e6".format, st.integers(5, 170)),
)


@settings(max_examples=40, derandomize=True, deadline=None)
@given(st.lists(LOADS, min_size=1, max_size=2), LOADS, st.integers(-60, 90), st.sampled_from(["true", "false"]))
def test_adding_a_load_never_mends_a_failure(loads, another, static, extrapolate):
    keys = {"static_stress": f"{static} MPa", "extrapolate": extrapolate}
    before, after = checked(welded(*loads, **keys)), checked(welded(another, *loads, **keys))
    assert set(with_status(before, "fail")) <= set(with_status(after, "fail"))
    assert after.values["damage"] >= before.values["damage"] * (1 - 1e-12)
