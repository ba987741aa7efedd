"""The A6N01-T5 curves. The expected values come from the paper's equations, typed again here."""

import math

import numpy as np
import pytest
import rainflow
from hypothesis import given
from hypothesis import strategies as st

from cvcheck.materials.fatigue.cycles import count_history
from tests.helpers import checked, constant, find, refused, welded, with_status, write

CONSTANTS = {"base": (21.447, 6.15, 21.685, 8.54, 146, 175, 0.716), "fsw": (20.486, 6.38, 20.692, 8.44, 133, 98, 0.872)}


def limit(ratio, zone="base"):
    reversed_limit, proof = CONSTANTS[zone][4:6]
    return (1 - ratio) * proof * reversed_limit / ((1 - ratio) * proof + (1 + ratio) / 2 * reversed_limit)


def life(stress, ratio, zone="base", alpha=1):
    a1, b1, a2, b2 = CONSTANTS[zone][:4]
    return 10 ** (a1 - b1 * ratio if ratio <= 0.1 else a2 - b2 * ratio) * (alpha / stress) ** (7.25 - 2.16 * ratio)


@pytest.mark.parametrize(
    ("zone", "corrosion", "limits"),
    [
        ("base", "no", (146.0, 96.7, 64.85)),
        ("base", "yes", (104.5, 69.2, 46.4)),
        ("fsw", "no", (133, 72.7, 43.8)),
        ("fsw", "yes", (116.0, 63.4, 38.2)),
    ],
)
def test_fatigue_limits(zone, corrosion, limits):
    result = checked(
        welded(*(constant(30, ratio, "unlimited") for ratio in (-1, 0.1, 0.5)), zone=zone, corrosion=corrosion)
    )
    assert [each.limit for each in result.checks if each.rule == "fatigue.sn-curve"] == pytest.approx(limits, abs=0.05)
    assert (result.values["damage"], result.verdict) == (0, "pass")


@pytest.mark.parametrize("zone", ["base", "fsw"])
@pytest.mark.parametrize("ratio", [-1, -0.3, 0.1, 0.3, 0.5])
def test_the_sloped_line(zone, ratio):
    alpha = CONSTANTS[zone][6]
    result = checked(welded(constant(150, ratio, 1e4), zone=zone, corrosion="true"))
    assert result.values["damage"] == pytest.approx(1e4 / life(150, ratio, zone, alpha))
    assert life(find(result, "fatigue.sn-curve").limit, ratio, zone, alpha) == pytest.approx(1e4)


@pytest.mark.parametrize(
    ("loads", "failed"),
    [
        ([constant(110, 0.1, 2e6), constant(175, -1, 2e6)], ["damage"]),
        ([constant(300, 0.1, 1e3)], ["proof-stress"]),
        (["stress_max: -60 MPa, stress_min: -180 MPa, cycles: 10"], ["proof-stress"]),
        ([constant(25, 0.8, 1e5)], []),
        ([constant(33, 0.8, 1e3)], ["damage", "sn-curve"]),
        ([constant(25, 0.8, 1e3), constant(110, 0.1, 10)], ["damage"]),
        ([constant(5, 0.1, "unlimited"), constant(110, 0.1, 10)], ["damage"]),
    ],
)
def test_verdicts(loads, failed):
    assert with_status(checked(welded(*loads)), "fail") == [f"fatigue.{name}" for name in failed]


def test_once_one_load_is_above_its_limit_all_count():
    result = checked(welded(constant(110, 0.1, 1e5), constant(60, 0.1, 1e7)))
    assert result.values["damage"] == pytest.approx(1e5 / life(110, 0.1) + 1e7 / life(60, 0.1))


@pytest.mark.parametrize(("greatest", "least"), [(-10, -150), (0, -140), (20, -120)])
def test_compression_uses_the_reversed_curve(greatest, least):
    result = checked(welded(f"stress_max: {greatest} MPa, stress_min: {least} MPa, cycles: 1e8"))
    assert (find(result, "fatigue.sn-curve").value, find(result, "fatigue.sn-curve").limit) == (140, 146)
    assert with_status(result, "warn") == ["fatigue.stress-ratio"]


def test_weld_conditions():
    result = checked(welded(constant(30, 0, 1), zone="fsw", stress_direction="Longitudinal", kissing_bond_free="no"))
    assert with_status(result, "fail") == ["fatigue.fsw-direction", "fatigue.kissing-bond"]


def test_extrapolation():
    loads = constant(33, 0.8, 1e3), constant(110, 0.1, 1e6)
    message = find(checked(welded(*loads)), "fatigue.damage").message
    assert "1000 cycles are outside the curve" in message
    assert "extrapolate: true" in message
    result = checked(welded(*loads, extrapolate="true"))
    assert result.values["damage"] == pytest.approx(
        1e3 / life(33, 0.5, alpha=limit(0.8) / limit(0.5)) + 1e6 / life(110, 0.1)
    )
    assert (result.verdict, with_status(result, "warn")) == ("pass", ["fatigue.extrapolation", "fatigue.stress-ratio"])


@given(st.floats(5, 250), st.floats(-3, 0.95), st.floats(1, 1e9), st.floats(1, 3), st.floats(1, 100), st.booleans())
def test_more_stress_or_cycles_never_turns_a_fail_into_a_pass(stress, ratio, cycles, higher, longer, extrapolate):
    def failed(stress, cycles, corrosion):
        loads = constant(stress, f"{ratio:.6f}", f"{cycles:.6e}"), constant(50, 0, 1e7)
        return set(with_status(checked(welded(*loads, extrapolate=extrapolate, corrosion=corrosion)), "fail"))

    assert failed(stress, cycles, False) <= failed(stress * higher, cycles * longer, higher > 2)


@given(
    st.lists(st.tuples(st.integers(1, 200), st.integers(-150, 150), st.integers(1, 10**7)), min_size=1, max_size=5),
    st.booleans(),
)
def test_a_spectrum_gives_what_its_blocks_give_as_separate_loads(blocks, extrapolate):
    loads = [f"stress_range: {size} MPa, mean_stress: {mean} MPa, cycles: {count}" for size, mean, count in blocks]
    apart = checked(welded(*loads, extrapolate=extrapolate))
    together = checked(
        welded("spectrum: [" + ", ".join(f"{{{load}}}" for load in loads) + "]", extrapolate=extrapolate)
    )
    assert together.values["damage"] == pytest.approx(apart.values["damage"], rel=1e-9, abs=0)
    assert set(with_status(together, "fail")) == set(with_status(apart, "fail")) - {"fatigue.sn-curve"}
    excused = {"fatigue.dead-load"}
    if any(together.values.get(f"{side}_ratio_share", 1) <= 0.001 for side in ("low", "high")):
        excused |= {"fatigue.stress-ratio", "fatigue.extrapolation"} - set(with_status(together, "warn"))
    assert set(with_status(together, "warn")) == set(with_status(apart, "warn")) - excused


def counted(series, repeats=1):
    cycles, totals = count_history(np.array(series, float)), {}
    for least, greatest, count in zip(cycles.least, cycles.greatest, cycles.counts(repeats), strict=True):
        if count:
            totals[least, greatest] = totals.get((least, greatest), 0) + count
    return totals


def test_the_example_of_astm_e1049():
    by_range = {}
    for (least, greatest), count in counted([-2, 1, -3, 5, -1, 3, -4, 4, -2]).items():
        by_range[greatest - least] = by_range.get(greatest - least, 0) + count
    assert by_range == {3: 0.5, 4: 1.5, 6: 0.5, 8: 1, 9: 0.5}


@pytest.mark.parametrize(
    ("series", "repeats", "expected"),
    [
        ([5, 5, 5], 9, {}),
        ([0, 7], 1, {(0, 7): 0.5}),
        ([0, 7], 10, {(0, 7): 9.5}),
        ([0, 9, 9, 9, 0, 0, 4, 4, 0], 3, {(0, 9): 3, (0, 4): 3}),
    ],
)
def test_constant_short_and_flat_series(series, repeats, expected):
    assert counted(series, repeats) == expected


@given(st.lists(st.integers(-6, 6), min_size=2, max_size=25), st.integers(1, 4))
def test_repeats_count_as_the_history_laid_end_to_end(series, repeats):
    expected = {}
    for size, mean, count, _, _ in rainflow.extract_cycles(series * repeats):
        if size:
            key = mean - size / 2, mean + size / 2
            expected[key] = expected.get(key, 0) + count
    assert counted(series, repeats) == expected


def test_a_strain_history():
    write("h.csv", "t (s),strain (µε)\n0,0\n1,2000\n2,0\n")
    result = checked(welded("history: {file: h.csv, column: strain, modulus: 70 GPa}, repeats: 1e5"))
    assert result.values["damage"] == pytest.approx(1e5 / life(140, 0))
    assert result.values["life_multiple"] == pytest.approx(life(140, 0) / 1e5)
    assert result.details["contributions"][0]["share"] == pytest.approx(1)
    assert "modulus" in refused(welded("history: {file: h.csv, column: strain}, repeats: 1")).message


def test_a_constant_history_warns_and_its_peak_is_checked():
    result = checked(welded("history: [180 MPa, 180 MPa], repeats: 5", constant(110, 0.1, 10), extrapolate="true"))
    assert (with_status(result, "warn"), with_status(result, "fail")) == (
        ["fatigue.has-cycles"],
        ["fatigue.proof-stress"],
    )


@pytest.mark.parametrize("cell", ["NaN", "", "inf", "1e999", "#N/A", "1-2"])
@pytest.mark.parametrize("table", ["stress (MPa)\n0\n100\n{}\n50\n", "t,stress (MPa)\n0,0\n1,100\n2,{}\n3,50\n"])
def test_a_gap_in_a_history_names_its_row(table, cell):
    write("h.csv", table.format(cell))
    assert refused(welded("history: {file: h.csv, column: stress}, repeats: 1")).location[:2] == ("h.csv", 4)


@pytest.mark.parametrize(
    "table",
    [
        "stress (MPa)\n0\n150,5\n0\n",
        "t;stress (MPa)\r\n0,0;0\r\n0,5;150,5\r\n1,0;0\r\n",
        't,stress\ns,MPa\n"0","0"\n"1","150.5"\n"2","0"\n',
        "t,stress (MPa)\n0,0\n1,150.5\n2,0\nMax,150.5\n",
        "t,stress (MPa)\n0,0\n  \n1,150.5\n\n2,0\n",
    ],
)
def test_forms_of_a_history(table):
    write("h.csv", table)
    result = checked(welded("history: {file: h.csv, column: stress}, repeats: 1000"))
    assert result.values["damage"] == pytest.approx(1000 / life(150.5, 0))


@pytest.mark.parametrize("table", ["t,stress (MPa)\n0,0\n,\n2,9\n", "t;stress (MPa)\n0;0\n1;2.200\n2;950\n"])
def test_a_cleared_row_or_a_doubtful_number_in_a_history(table):
    write("h.csv", table)
    assert refused(welded("history: {file: h.csv, column: stress}, repeats: 1")).location.line == 3


def test_an_unquoted_decimal_comma_is_not_cut_short():
    write("h.csv", "t,stress (MPa)\n0,0\n1,150,5\n2,0\n")
    assert refused(welded("history: {file: h.csv, column: stress}, repeats: 1")).location.line == 3


@pytest.mark.parametrize(
    ("table", "more"),
    [
        ("Stress range (MPa),R,Cycles\n120,0,1000\n", ""),
        ("応力振幅 (MPa),平均応力 (MPa),回数\n60,60,1000\n", ""),
        ("σa [N/mm²];ratio;n (×10³)\n60;0;1\n", ""),
        ("stress (MPa),R,count\n60,0,1000\n0,0,0\n", ", stress_is: amplitude"),
        ("max (MPa),min (MPa),cycles\n120,0,1000\n", ""),
        ("応力範囲 (MPa),最大応力 σmax (MPa),最小応力 σmin (MPa),繰返し数 (千回)\n120,120,0,1\n", ""),
        ("Δσ/2 (MPa),平均応力 σm (MPa),cycles\n60,60,1000\n", ""),
        ('case,range (MPa),R,cycles\nMaximum,120,0,"1,000"\nTotal,,,1000\n', ""),
    ],
)
def test_forms_of_a_spectrum(cli, table, more):
    write("s.csv", table)
    result = checked(welded(f"spectrum: {{file: s.csv{more}}}, repeats: 20"))
    assert result.values["damage"] == pytest.approx(2e4 / life(120, 0))
    assert ("doubled" in cli("check", "joint.yaml").out) == ("60" in table)


@pytest.mark.parametrize(
    ("table", "more", "said"),
    [
        ("stress (MPa),R,cycles\n60,0,10\n", "", "range or the amplitude"),
        ("amplitude (MPa),R,cycles\n60,0,10\n", ", stress_is: range", "headed as the amplitude"),
        ("range (MPa),cycles\n60,10\n", "", "stress_ratio"),
        ("range (MPa);R;cycles\n60;0;500.000\n", "", "ambiguous"),
        ("range (MPa);R;cycles\n60,5;0;500,000\n", "", "ambiguous"),
        ("range,R,cycles (×10⁴)\n(MPa),(-),(回)\n60,0,5\n", "", "multiplier"),
        ("range (MPa),R,N/1000\n60,0,5\n", ", cycles_column: N/1000", "multiplier"),
        ("range (MPa),max stress (MPa),cycles\n60,240,5\n", "", "would be ignored"),
        ("min (MPa),max (MPa),range (MPa),cycles\n140,160,150,1e7\n", "", "disagrees"),
        ("case,range (MPa),R,cycles\nAverage,60,0,5\n", "", "summary or data"),
        ("range (MPa),R,cycles\n60,0,-10\n", "", "negative"),
        ("range (MPa),R,cycles\n-60,0,10\n", "", "more than zero"),
        ("range (MPa),R,cycles\n60,0,0\n", "", "no cycles"),
        ("range (MPa),R,cycles (%)\n60,0,10\n", "", "plain numbers"),
    ],
)
def test_bad_spectra(table, more, said):
    write("s.csv", table)
    assert said in refused(welded(f"spectrum: {{file: s.csv{more}}}")).message


def test_a_weibull_load_on_a_mean_stress():
    load = "weibull: {shape: 0.3, reference_range: 200 MPa, reference_cycles: 1e8}, mean_stress: 30 MPa, cycles: 1e8"
    assert (checked(welded(load)).verdict, checked(welded(load, extrapolate="true")).verdict) == ("fail", "pass")


@pytest.mark.parametrize("shape", [0.3, 0.5, 0.8, 1.0, 1.3, 2])
def test_the_weibull_sum_agrees_with_the_closed_form(shape):
    load = (
        f"weibull: {{shape: {shape}, reference_range: 250 MPa, reference_cycles: 1e8}}, stress_ratio: -1, cycles: 6e7"
    )
    result, scale = checked(welded(load)), 250 / math.log(1e8) ** (1 / shape)
    assert result.values["damage"] == pytest.approx(
        6e7 * scale**9.41 * math.gamma(1 + 9.41 / shape) / 10**27.597, rel=1e-8
    )
    assert find(result, "fatigue.proof-stress").value == pytest.approx(125)


@pytest.mark.parametrize(
    "load",
    [
        "stress_range: 60 MPa, cycles: 1",
        "stress_range: 60 MPa, stress_ratio: 0",
        "stress_range: 60 MPa, stress_ratio: 1, cycles: 1",
        "stress_range: 60 MPa, stress_amplitude: 30 MPa, stress_ratio: 0, cycles: 1",
        "stress_max: -150 MPa, stress_min: -10 MPa, cycles: 1",
        "stress_range: 60 MPa, stress_ratio: 0, cycles: 0",
        "stress_range: 60 MPa, stress_ratio: 0, cycles: 1, repeats: 9",
        "history: [0 MPa, 9 MPa]",
        "history: [0 MPa, 9 MPa], repeats: 1, cycles: 9",
        "history: h.csv, repeats: 1",
    ],
)
def test_incomplete_or_contradictory_loads(load):
    assert refused(welded(load)).location.line == 6


def test_every_row_of_a_long_history_is_counted_and_judged():
    """There are more rows than are evaluated at a time, and some have no life since they are above R = 0.5."""
    samples = np.random.default_rng(1).normal(10, 30, 150_000).round(3).tolist()
    write("gauge.csv", "stress (MPa)\n" + "\n".join(map(str, samples)))
    result = checked(welded("history: {file: gauge.csv, column: stress}, repeats: 1"))
    expected = 0
    for size, mean, count, *_ in rainflow.extract_cycles(samples):
        least, greatest = mean - size / 2, mean + size / 2
        ratio = max(least / greatest, -1) if greatest > 0 else -1
        expected += count / life(size, ratio) if ratio <= 0.5 + 1e-12 else 0
    damages = result.parts()[0].values["load_damage"]
    assert damages[np.isfinite(damages)].sum() == pytest.approx(expected, rel=1e-9)
    assert find(result, "fatigue.proof-stress").value == max(map(abs, samples))
    assert with_status(result, "fail") == ["fatigue.damage"]
