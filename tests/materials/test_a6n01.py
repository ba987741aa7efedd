"""The warnings of A6N01-T5 about the base metal beside a weld, and about cycles at untested ratios."""

import pytest

from tests.helpers import checked, constant, find, rule_file, welded, with_status
from tests.materials.fatigue.test_fatigue import life, limit

BASE_CORRODING = 0.716


@pytest.mark.parametrize("ratio", [-1, -0.3, 0.1, 0.3, 0.5])
@pytest.mark.parametrize("alpha", [1, BASE_CORRODING])
def test_the_base_metal_has_its_own_limit_and_line(ratio, alpha):
    corrosion, stress = str(alpha < 1).lower(), alpha * limit(ratio)
    under, over = (
        checked(welded(constant(stress * each, ratio, 1e9), zone="fsw", corrosion=corrosion)) for each in (1, 1.001)
    )
    assert "fatigue.parent-metal" not in with_status(under, "warn")
    assert find(over, "fatigue.parent-metal").value == pytest.approx(1e9 / life(stress * 1.001, ratio, alpha=alpha))


@pytest.mark.parametrize("extrapolate", ["true", "false"])
@pytest.mark.parametrize(
    "other",
    [
        constant(20, 0.7, 1e9),
        constant(1, 0, "unlimited"),
        f"spectrum: [{{{constant(9, 0.7, 0)}}}, {{{constant(9, 0, 1e5)}}}]",
        f"spectrum: [{{{constant(9, 0.7, 0.005)}}}]",
        "history: [5 MPa, 5 MPa], repeats: 1",
        "weibull: {shape: 1, reference_range: 90 MPa, reference_cycles: 1e8}, cycles: 1e8, mean_stress: 9 MPa",
    ],
)
def test_it_is_the_damage_of_a_joint_of_base_metal(other, extrapolate):
    keys = {"corrosion": "true", "extrapolate": extrapolate, "range_factor": 1.1}
    weld, base = (checked(welded(constant(100, -1, 1e5), other, zone=zone, **keys)) for zone in ("fsw", "base"))
    assert weld.values["parent_damage"] == pytest.approx(base.values["damage"], rel=1e-9)
    assert ("fatigue.parent-metal" in with_status(weld, "warn")) == ("fatigue.damage" in with_status(base, "fail"))


@pytest.mark.parametrize(("cycles", "warns"), [(0, False), (0.005, True)])
def test_only_cycles_that_occur_are_above_the_base_metals_limit(cycles, warns):
    blocks = f"[{{stress_range: 110 MPa, cycles: {cycles}}}, {{stress_range: 100 MPa, cycles: 1e9}}]"
    result = checked(welded(f"spectrum: {blocks}, stress_ratio: -1", zone="fsw", corrosion="true"))
    assert (result.verdict, with_status(result, "warn")) == ("pass", ["fatigue.parent-metal"] * warns)


def test_it_follows_the_parameters_in_force():
    weld = welded(constant(100, -1, 1e9), zone="fsw", corrosion="true")
    rules = rule_file("parameters: {corroded_factor: {table: {base: 0.6, fsw: 0.872}}}")
    assert with_status(checked(weld), "warn") == []
    assert find(checked(weld, rules=[rules]), "fatigue.parent-metal").value == pytest.approx(
        1e9 / life(100, -1, alpha=0.6)
    )


def blocks(*rows):
    return "spectrum: [" + ", ".join(f"{{{constant(*row)}}}" for row in rows) + "]"


@pytest.mark.parametrize("damage", [0.005, 0.5, 50])
@pytest.mark.parametrize(("share", "warns"), [(0.000999, False), (0.001001, True)])
@pytest.mark.parametrize(
    ("ratio", "cycles", "rules"),
    [
        (-2, life(20, -1), ["fatigue.stress-ratio"]),
        (0.7, life(20, 0.5, alpha=limit(0.7) / limit(0.5)), ["fatigue.extrapolation", "fatigue.stress-ratio"]),
    ],
)
def test_untested_cycles_warn_unless_all_together_do_a_negligible_damage(damage, share, warns, ratio, cycles, rules):
    untested = share * min(damage, 1)
    half = (20, ratio, untested * cycles / 2)
    result = checked(welded(blocks((150, 0, (damage - untested) * life(150, 0)), half, half), extrapolate="true"))
    assert with_status(result, "warn") == rules * warns
    assert result.verdict == ("pass" if damage < 1 else "fail")


@pytest.mark.parametrize(
    ("loads", "verdict"),
    [
        ([blocks((150, 0, 1e4), (1, 0.7, 1))], "fail"),
        ([blocks((50, 0, 1e4), (1, 0.7, 1), (1, -2, 1))], "pass"),
        ([blocks((150, 0, 1e4), (1, -2, 1)), constant(1, -2, 1)], "pass"),
    ],
    ids=["no life", "no damage", "a constant load"],
)
def test_what_is_never_negligible(loads, verdict):
    result = checked(welded(*loads))
    assert (result.verdict, with_status(result, "warn")) == (verdict, ["fatigue.stress-ratio"])
