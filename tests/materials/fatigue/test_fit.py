"""Hagisawa and Okura's Tables 2.6 and 3.1, and eq. 3.1, from their 145 tests."""

import math
import shutil
import statistics

import pytest

from tests.helpers import EXAMPLES, checked, constant, welded, with_status, write

TESTS = EXAMPLES / "fitted-curve" / "a6n01-fatigue-tests.csv"
SLOPES = {-1: 9.41, 0.1: 7.03, 0.5: 6.17}
# Table 2.6 (m, log c, ξ, limit), then Table 3.1 (log c, ξ, log c_a).
TABLES = {
    ("deck", "base", -1): (7.59, 23.721, 0.076, 160, 27.961, 0.184, 27.593),
    ("deck", "base", 0.1): (6.58, 20.264, 0.214, 130, 21.265, 0.217, 20.831),
    ("deck", "base", 0.5): (7.31, 20.496, 0.366, 100, 18.156, 0.371, 17.414),  # printed: 20.494
    ("deck", "fsw", -1): (8.27, 24.815, 0.156, 150, 27.470, 0.191, 27.088),
    ("deck", "fsw", 0.1): (6.84, 20.073, 0.133, 100, 20.470, 0.134, 20.202),
    ("deck", "fsw", 0.5): (6.60, 18.611, 0.643, 70, 17.760, 0.644, 16.472),  # printed: 6.59 and 18.594
    ("flat", "base", -1): (9.73, 29.302, 0.204, 200, 28.529, 0.205, 28.119),
    ("flat", "base", 0.1): (7.71, 23.321, 0.150, 183, 21.724, 0.154, 21.416),
    ("flat", "base", 0.5): (5.83, 18.067, 0.232, 120, 18.788, 0.233, 18.322),
    ("flat", "fsw", -1): (12.41, 34.284, 0.172, 150, 27.359, 0.245, 26.869),
    ("flat", "fsw", 0.1): (5.55, 17.136, 0.132, 90, 20.239, 0.196, 19.847),
    ("flat", "fsw", 0.5): (5.99, 17.230, 0.225, 70, 17.579, 0.225, 17.129),
}


def series(extrusion, zone, ratio):
    return [
        "fit",
        TESTS,
        f"--where=extrusion={extrusion}",
        f"--where=zone={zone}",
        f"--where=stress_ratio={ratio}",
        "--format=json",
    ]


@pytest.mark.parametrize("key", TABLES)
def test_tables_2_6_and_3_1(cli, key):
    m, log_c, sd, limit, *fixed_slope = TABLES[key]
    free, fixed = cli(*series(*key)).json, cli(*series(*key), "--slope", SLOPES[key[2]]).json
    assert free["m"] == pytest.approx(m, abs=0.01)
    assert [free["log_c"], free["sd"], free["fatigue_limit"]] == pytest.approx([log_c, sd, limit], abs=0.0015)
    assert [fixed["log_c"], fixed["sd"]] == pytest.approx(fixed_slope[:2], abs=0.001)
    assert fixed["log_c_design"] == pytest.approx(fixed_slope[2], abs=0.002)  # the paper subtracts rounded values


def test_equation_3_1(cli):
    fits = [cli(*series(*key)).json for key in TABLES]
    line = statistics.linear_regression([key[2] for key in TABLES], [each["m"] for each in fits])
    assert (line.intercept, line.slope) == pytest.approx((7.25, -2.16), abs=0.006)
    assert (sum(each["n"] for each in fits), sum(each["n"] + len(each["left_out"]) for each in fits)) == (109, 145)


def test_the_design_limit_is_the_papers(cli):
    assert round(cli(*series("deck", "base", -1), "--slope=9.41").json["fatigue_limit_design"]) == 146  # Table 5.2


@pytest.mark.parametrize(
    ("header", "failed", "survived"),
    [
        ("stress range (MPa),cycles,runout", "no", "yes"),
        ("Δσ [MPa],N,Run-out", "0", "1"),
        ("Range (MPa),Cycles to failure,Comment", "Failure", "RunOut"),
        ("応力範囲(MPa),繰返し数,備考", "", "未破断"),
        ("応力範囲(MPa),破断繰返し数(回),結果", "破断", "未破断"),
        ("range (MPa),life,failed", "yes", "no"),
        ("Schwingbreite (MPa),Lastspiele,Ergebnis", "Bruch", "kein Bruch"),
        ("応力範囲(MPa),繰返し数,結果", "破断", "破断しない"),
    ],
)
def test_usual_names_and_marks(cli, header, failed, survived):
    write("t.csv", f"{header}\n400,1e4,{failed}\n200,8e4,{failed}\n100,64e4,{failed}\n80,1e7,{survived}\n")
    found = cli("fit", "t.csv", "--format=json").json
    assert [found[key] for key in ("n", "m", "log_c", "fatigue_limit")] == pytest.approx([3, 3, math.log10(64e10), 80])


def test_amplitudes_are_doubled_and_a_short_runout_gives_no_design_limit(cli):
    write("t.csv", "amplitude (MPa),cycles\n200,1e4\n100,8e4\n50,64e4\n40,>1e6\n")
    found = cli("fit", "t.csv", "--format=json").json
    assert (found["log_c"], found["fatigue_limit"], found["fatigue_limit_design"]) == (
        pytest.approx(math.log10(64e10)),
        80,
        None,
    )


@pytest.mark.parametrize(
    ("table", "said"),
    [
        ("range (MPa),cycles\n100,1e6\n200,1e5\n", "only 2 failure"),
        ("range (MPa),cycles\n100,1e6\n100,2e6\n100,3e6\n", "one stress level"),
        ("range (MPa),cycles\n100,1e4\n200,2e5\n300,3e6\n", "not that of an S-N curve"),
        ("range (MPa),cycles,R\n100,1e6,0\n200,2e5,0\n300,3e4,-1\n", "different stress ratios"),
        ("stress (MPa),cycles\n100,1e6\n200,2e5\n300,3e4\n", "range or the amplitude"),
        ("range (MPa),cycles,mean stress (MPa)\n100,1e6,0\n200,2e5,0\n300,3e4,50\n", "different stress ratios"),
        ("range (MPa),cycles,runout\n100,1e6,maybe\n", "not understood"),
    ],
)
def test_refusals(cli, table, said):
    run = cli("fit", write("t.csv", table), "--format=json")
    assert run.status == 2
    assert said in run.json["problems"][0]["message"]


def test_pooling_on_request(cli):
    assert cli("fit", TESTS, "--where=zone=base", "--pool", "--format=json").json["n"] == 63


@pytest.mark.parametrize(
    ("load", "failed"),
    [
        (constant(95, 0.1, 1e6), []),
        (constant(95, 0.3, 1e6), ["curve.stress-ratio"]),
        (constant(181, 0.1, 10), ["curve.stress-range"]),
        (constant(92, 0.1, 2e7), ["curve.cycles", "fatigue.damage", "fatigue.sn-curve"]),
    ],
)
def test_a_fitted_curve_checks_a_joint_within_its_validity(cli, load, failed):
    shutil.copy(TESTS, "t.csv")
    assert cli("fit", "t.csv", *series("deck", "fsw", 0.1)[2:], "--curve=curve.yaml").status == 0
    result = checked(welded(load, material_class="sn-curve", corrosion=None, curve="curve.yaml"))
    assert with_status(result, "fail") == failed
    stress, cycles = (result.parts()[0].values[name] for name in ("stress_range", "cycles"))
    assert result.values["damage"] == pytest.approx(
        cycles / 10 ** (20.073 - 2 * 0.133 - 6.844 * math.log10(stress)), rel=3e-3
    )


def test_plot(cli, folder):
    assert cli(*series("deck", "fsw", 0.5), "--plot=fit.png", "--lang=ja").status == 0
    assert (folder / "fit.png").read_bytes().startswith(b"\x89PNG")
