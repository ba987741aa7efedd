"""How `fit` reads and judges a table of tests. The data are made up, but for the paper's Table 2.4."""

import json
import math
import random

import pytest
import yaml

from tests.helpers import EXAMPLES, constant, welded, write

STRESSES = (200, 180, 160, 140, 120, 105)
# log N = 15 − 4 log Δσ, so the slope is 4 and log c is 15.
ON_LINE = [(stress, round(1e15 / stress**4)) for stress in STRESSES]
HEAD = "range (MPa),cycles"


def table(header, rows):
    return write("t.csv", "\n".join([header, *(",".join(map(str, row)) for row in rows), ""]))


@pytest.fixture
def fit(cli):
    return lambda header, rows, *flags: cli("fit", table(header, rows), *flags, "--format=json")


def assert_on_line(run, n=6):
    assert run.status == 0, run.json
    assert [run.json[key] for key in ("n", "m", "log_c")] == pytest.approx([n, 4, 15], rel=1e-3)
    assert run.json["warnings"] == []


def refusal(run):
    assert run.status == 2, run.json
    return run.json["problems"][0]["message"]


def warnings(run):
    assert run.status == 0, run.json
    return " ".join(warning["message"] for warning in run.json["warnings"])


@pytest.mark.parametrize(
    ("header", "cells", "flags"),
    [
        ("最大応力 (MPa),繰返し数,応力比", lambda s, n: (s / 2, n, -1), []),
        ("Stress (MPa),cycles", lambda s, n: (s / 0.8, n), ["--stress-is=maximum", "--stress-ratio=0.2"]),
        ("σmax (MPa),cycles,R (%)", lambda s, n: (s * 2, n, 50), ["--stress-is=maximum"]),
        ("Smax (MPa),Smin (MPa),cycles", lambda s, n: (s * 2, s, n), []),
        ("Smax (MPa),mean stress (MPa),cycles", lambda s, n: (s * 2, s * 1.5, n), []),
        ("Sampled stress (MPa),cycles", lambda s, n: (s, n), ["--stress-column=1", "--stress-is=range"]),
        ("N,range (MPa),cycles", lambda s, n: (STRESSES.index(s) + 1, s, n), []),
        ("range (MPa),log N", lambda s, n: (s, f"{math.log10(n):.5f}"), []),
        ("range (MPa),cycles (×10^6)", lambda s, n: (s, f"{n / 1e6:.6f}"), []),
    ],
)
def test_the_same_tests_written_in_other_ways(fit, header, cells, flags):
    assert_on_line(fit(header, [cells(*test) for test in ON_LINE], *flags))


@pytest.mark.parametrize("heading", ["最大応力", "Peak stress", "σ_max", "Max. stress", "Upper stress"])
@pytest.mark.parametrize("said", ["range", "amplitude"])
def test_a_maximum_is_not_a_range_or_an_amplitude(fit, heading, said):
    run = fit(f"{heading} (MPa),cycles", ON_LINE, f"--stress-column={heading}", f"--stress-is={said}")
    assert "headed as the maximum" in refusal(run)


@pytest.mark.parametrize(
    ("header", "rows", "flags", "said"),
    [
        (HEAD, ON_LINE, ["--stress-is=maximum", "--stress-ratio=0"], "headed as the stress range"),
        ("Smax (MPa),cycles", ON_LINE, [], "--stress-ratio"),
        ("Smax (MPa),cycles", ON_LINE, ["--stress-ratio=1"], "more than zero"),
        ("Smax (MPa),cycles,R", [(*test, 0.5) for test in ON_LINE], ["--stress-ratio=0"], "disagrees"),
        ("Smin (MPa),cycles", ON_LINE, ["--stress-column=Smin", "--stress-is=range"], "minimum"),
        ("range (MPa),N", [(s, 1001 + i) for i, s in enumerate(STRESSES)], [], "numbers the rows"),
        ("range (MPa),No", zip(STRESSES, (2, 1, 4, 3, 6, 5), strict=True), ["--cycles-column=No"], "numbers the rows"),
        (HEAD, [(s, f"{math.log10(n):.2f}") for s, n in ON_LINE], [], "logarithms"),
        (HEAD, [(200, 0.62), (150, 1.98), (50, 160)], [], "millions"),
        ("range (MPa),ln N", [(200, 13.3), (150, 14.5), (100, 16.1)], ["--cycles-column=ln N"], "logarithms"),
        ("range (MPa),log N", [(200, 13.3), (150, 14.5), (100, 16.1)], [], "too large"),
        (HEAD, [(200, 91000), (150, 104000), (100, 112000)], [], "not that of an S-N curve"),
        (
            HEAD + ",life",
            [(s, n, n * 2) for s, n in ON_LINE],
            [],
            "2 'cycles', 3 'life'. Choose one with --cycles-column",
        ),
        ("amplitude (MPa)," + HEAD, [(s / 2, s, n) for s, n in ON_LINE], [], "--stress-column"),
    ],
)
def test_refusals(fit, header, rows, flags, said):
    assert said in refusal(fit(header, rows, *flags))


@pytest.mark.parametrize("heading", ["kilocycles", "Life in thousands", "寿命 千回", "kcycles"])
def test_thousands_are_applied_or_refused(fit, heading):
    run = fit(f"range (MPa),{heading}", [(s, round(n / 1000)) for s, n in ON_LINE], f"--cycles-column={heading}")
    assert run.status == 2 or run.json["log_c"] == pytest.approx(15, abs=0.01)


@pytest.mark.parametrize(
    "stops", [(2e7, 2e7), (2e7, 2e7, 2e7), (20_000_310, 20_041_000, 20_000_007), (30_000_000,) * 4]
)
def test_equal_longest_lives_are_runouts(fit, stops):
    rows = [*ON_LINE, *((90, int(life)) for life in stops)]
    assert f"--runout-at {int(min(stops))}" in refusal(fit(HEAD, rows))
    assert_on_line(run := fit(HEAD, rows, "--runout-at=2e7"))
    assert run.json["fatigue_limit"] == 90
    assert fit(HEAD, rows, "--runout-at=1e9").json["n"] == len(rows)


def test_runouts_that_the_marks_or_the_limit_miss(fit):
    rows = [*((*test, "") for test in ON_LINE), *[(90, 19_999_000, "")] * 3]
    assert "--runout-at" in refusal(fit(HEAD + ",runout", [*rows, (80, 19_999_000, "yes")]))
    assert "--runout-at" in refusal(fit(HEAD + ",runout", rows, "--runout-at=2e7"))


@pytest.mark.parametrize("stops", [[(90, 20_000_000)], [(95, 11_500_000), (90, 13_200_000)]])
def test_lives_at_a_usual_limit_are_a_doubt(fit, stops):
    assert "--runout-at" in warnings(fit(HEAD, [*ON_LINE[:5], *stops]))


@pytest.mark.parametrize(("heading", "broke", "stopped"), [("runout", "yes", "no"), ("打切り", "○", "×")])
def test_inverted_marks(fit, heading, broke, stopped):
    rows = [*((*test, broke) for test in ON_LINE), *((s, n, stopped) for s, n in [(95, 8e6), (90, 12e6), (80, 15e6)])]
    assert "--failed-column" in refusal(fit(f"{HEAD},{heading}", rows))
    assert_on_line(fit(f"{HEAD},{heading}", rows, f"--failed-column={heading}"))


def test_tests_that_were_stopped_early_are_not_inverted_marks(fit):
    rows = [*((*test, "") for test in ON_LINE), (150, 4000, "Suspended"), (150, 9000, "Suspended")]
    assert_on_line(fit(HEAD + ",runout", rows))


@pytest.mark.parametrize(("heading", "usual", "odd"), [("備考", "", "未破断"), ("failed", "yes", "no")])
def test_a_second_column_that_calls_a_failure_a_runout(fit, heading, usual, odd):
    rows = [*((*test, "no", usual) for test in ON_LINE), (90, 17e6, "no", odd)]
    assert "Row 8 is fitted as a failure" in warnings(fit(f"{HEAD},runout,{heading}", rows))


def test_a_range_chooses_the_cells_and_goes_with_the_curve(fit, folder):
    rows = [*ON_LINE, ("",), ("second series",), (200, 1000), (150, 2000)]
    assert_on_line(fit(HEAD, rows, "--range=A1:B7", "--stress-ratio=0", "--curve=c.yaml"))
    assert "t.csv (A1:B7)" in yaml.safe_load((folder / "c.yaml").read_text("utf-8"))["source"]
    assert "A1-B7" in refusal(fit(HEAD, rows, "--range=A1-B7"))


def ended(broke, stopped):
    return [*((*test, broke) for test in ON_LINE), (110, 3e6, stopped)]


@pytest.mark.parametrize(
    ("heading", "broke", "stopped"),
    [("event", "Failure", "Right"), ("Status", "F", "S"), ("Censoring", "exact", "right"), ("結果", "破断", "未破断")],
)
def test_known_outcomes_are_read(fit, heading, broke, stopped):
    assert_on_line(fit(f"{HEAD},{heading}", ended(broke, stopped)))


@pytest.mark.parametrize("heading", ["event", "censor", "Test result", "状態", "Censored?"])
@pytest.mark.parametrize("marks", [(1, 0), ("Failure", "halted"), ("Failure", ""), ("Left", "Right")])
def test_other_outcomes_are_asked_about(fit, heading, marks):
    said = refusal(fit(f"{HEAD},{heading}", ended(*marks)))
    assert all(flag in said for flag in ("--failed-column", "--runout-column", "--ignore"))


def test_the_question_about_outcomes_is_settled(fit):
    assert_on_line(fit(HEAD + ",event", ended(1, 0), "--failed-column=event"))
    assert_on_line(fit(HEAD + ",event", ended(0, 1), "--runout-column=event"))
    assert fit(HEAD + ",event", ended(1, 0), "--ignore=event").json["n"] == 7
    assert fit(HEAD + ",side", ended("Left", "Right")).json["n"] == 7
    assert_on_line(run := fit(HEAD + ",status", [(*test, "done") for test in ON_LINE]))
    assert "The column 'status' says the same of every failure." in run.json["notes"]


def test_outcomes_beside_other_marks_only_warn(fit):
    assert "under 'event' is not understood" in warnings(fit(HEAD + ",event", ended(1, 0), "--runout-at=1e7"))
    assert "Row 9: ''" in warnings(fit(HEAD + ",event", [*ended("F", "S"), (100, 9e6, "")]))


@pytest.mark.parametrize(
    ("header", "flags", "named"),
    [
        ("a,b,c", [], "--stress-column --cycles-column --stress-is --unit"),
        ("a,cycles,event", [], "--stress-column --stress-is --unit --failed-column"),
        ("stress,cycles,event", ["--curve=c.yaml"], "--stress-is --unit --failed-column --stress-ratio"),
        ("Smax,cycles,c", [], "--unit --stress-ratio"),
    ],
)
def test_one_run_names_every_option_that_is_needed(fit, header, flags, named):
    said = " ".join(problem["message"] for problem in fit(header, ended(1, 0), *flags).json["problems"])
    assert [flag for flag in named.split() if flag not in said] == []


def test_lives_that_differ_by_half_are_a_doubt_if_they_scatter_little(fit):
    rows = [(s, round(n * factor * (1.1 if s % 40 else 0.9)), factor) for factor in (1, 1.5) for s, n in ON_LINE]
    assert "'rig' parts the failures" in warnings(fit(HEAD + ",rig", rows, "--runout-at=1e10"))


def scattered(seed, factor=1.0, slope=4):
    generator = random.Random(seed)
    return [(s, round(factor * 1e6 * (150 / s) ** slope * 10 ** generator.gauss(0, 0.1))) for s in STRESSES]


@pytest.mark.parametrize(
    ("labels", "second"),
    [(("air", "seawater"), scattered(2, 0.25)), ((20, 150), scattered(3, 4)), (("", "腐食"), scattered(4, slope=9))],
)
def test_a_column_that_parts_the_tests_is_a_doubt(fit, labels, second):
    rows = [*((*test, labels[0]) for test in scattered(1)), *((*test, labels[1]) for test in second)]
    flags = ["--runout-at=1e10"]
    assert "'Umgebung' parts the failures" in warnings(fit(HEAD + ",Umgebung", rows, *flags))
    assert warnings(fit(HEAD + ",Umgebung", rows, *flags, "--ignore=Umgebung")) == ""


def test_where_takes_any_of_several_values_and_still_sees_groups(cli):
    tests = EXAMPLES / "fitted-curve" / "a6n01-fatigue-tests.csv"
    flags = ["--where=extrusion=deck", "--where=stress_ratio=0.1", "--where=zone=base", "--where=Zone=fsw"]
    run = cli("fit", tests, *flags, "--format=json")
    assert run.json["n"] == 9 + 9  # Table 2.4 (b)
    assert "'zone' parts the failures" in warnings(run)


@pytest.mark.parametrize("seed", range(10))
def test_an_ordinary_table_draws_no_warning(fit, seed):
    tests = scattered(seed) + scattered(seed + 100)
    rows = [(i + 1, "AB"[i // 6], f"2024-05-0{i // 3 + 1}", 25, s // 10, s, n, "") for i, (s, n) in enumerate(tests)]
    assert warnings(fit(f"No.,Batch,Date,Width (mm),Force (kN),{HEAD},Remarks", rows)) == ""


TABLE_2_4_C = """\
\t母材\t\t\tFSW 部\t
応力範囲 (MPa)\t繰返し数\t破断の有無\t応力範囲 (MPa)\t繰返し数\t破断の有無
135\t5.20E+04\t\t112.5\t8.40E+04\t
125\t6.36E+04\t\t112.5\t1.02E+05\t
130\t1.43E+05\t\t85\t1.03E+05\t
105\t2.51E+05\t\t90\t1.37E+05\t
110\t3.10E+05\t\t100\t2.82E+05\tKB
100\t3.99E+05\t\t90\t2.87E+05\tKB
120\t4.23E+05\t\t90\t3.21E+05\tKB
100\t5.29E+05\t\t110\t4.06E+05\t
105\t1.02E+06\t\t75\t5.46E+05\tKB
110\t1.86E+06\t\t80\t3.25E+06\t
100\t1.34E+07\t未破断\t85\t4.01E+06\t
\t\t\t80\t6.71E+06\tKB
\t\t\t75\t2.10E+06\tKB
\t\t\t70\t1.12E+07\t未破断
\t\t\t70\t1.29E+07\t未破断
"""


def test_the_papers_own_table(cli):
    path = write("t.tsv", TABLE_2_4_C)
    (problem,) = cli("fit", path, "--format=json").json["problems"]
    assert "--stress-column" in problem["message"]
    base, weld = (cli("fit", path, f"--stress-column={number}", "--format=json").json for number in (1, 4))
    for found, printed in ((base, [7.31, 0.366, 100]), (weld, [6.60, 0.643, 70])):  # Table 2.6
        assert [found["m"], found["sd"], found["fatigue_limit"]] == pytest.approx(printed, abs=0.01)
    assert [each["reason"] for each in weld["left_out"]] == ["kissing bond"] * 6 + ["run-out"] * 2
    assert weld["tables"][0]["rows_used"] == 7
    assert "kissing bond, not in the regression" in cli("fit", path, "--stress-column=4").out


def test_a_blank_among_marked_failures_is_not_a_failure(fit):
    rows = [*((*test, "有") for test in ON_LINE), (90, 12e6, "")]
    assert "Row 8" in refusal(fit(HEAD + ",破断の有無", rows))


@pytest.mark.parametrize(
    ("header", "rows", "flags", "codes"),
    [
        (HEAD, ON_LINE, [], []),
        (HEAD, ON_LINE[::2], [], ["fit.few-failures"]),
        (HEAD, [(s, round(1e15 / s**4)) for s in range(150, 165, 3)], [], ["fit.narrow-span"]),
        (HEAD, [(s, round(1e15 / s**4)) for s in range(150, 165, 3)], ["--slope=4"], []),
        (HEAD, zip(STRESSES, (9e4, 31e5, 6e4, 42e5, 11e4, 25e5), strict=True), [], ["fit.uncertain-slope"]),
        (HEAD, [(s, round(1e8 / s)) for s in STRESSES], [], ["fit.small-slope"]),
        (HEAD, [(s, round(n / 1000)) for s, n in ON_LINE], [], ["fit.short-lives"]),
        (HEAD + ",R", [(s, n, 0.1 if s > 150 else 0) for s, n in ON_LINE], ["--pool"], ["fit.pooled-ratios"]),
    ],
)
def test_doubts_go_with_the_curve(cli, fit, folder, header, rows, flags, codes):
    ratio = [] if "--pool" in flags else ["--stress-ratio=0.1"]
    assert fit(header, rows, *flags, *ratio, "--curve=curve.yaml").status == 0
    curve = yaml.safe_load((folder / "curve.yaml").read_text("utf-8"))
    assert [doubt["code"] for doubt in curve.get("doubts", [])] == codes
    joint = welded(constant(50, 0.1, 100), material_class="sn-curve", corrosion=None, curve="curve.yaml")
    run = cli("check", write("spec.yaml", joint), "--fail-on-warning")
    assert run.status == (1 if codes else 0)
    assert all(code in run.out for code in codes)


@pytest.mark.parametrize(
    ("changes", "load", "status"),
    [
        ({}, constant(50, 0, "unlimited"), 1),
        ({}, constant(40, 0, "unlimited"), 0),
        ({"fatigue_limit": "0 MPa"}, constant(1, 0, "unlimited"), 1),
        ({}, "stress_max: 0 MPa, stress_min: -30 MPa, cycles: 10", 1),
        ({"slope": 50, "log_c_design": 90, "fatigue_limit": "0 MPa"}, constant(1e-6, 0, 10), 0),
        (
            {},
            "stress_ratio: 0, spectrum: [{stress_range: 200 MPa, cycles: 5}, {stress_range: 1e-70 MPa, cycles: 5}]",
            1,
        ),
    ],
)
def test_valid_input_passes_or_fails_and_is_no_error(cli, changes, load, status):
    validity = {"stress_range_max": "150 MPa", "stress_ratio_min": -1, "stress_ratio_max": 0, "cycles_max": "unlimited"}
    curve = {"name": "a", "source": "b", "slope": 5, "log_c_design": 15.5, "fatigue_limit": "40 MPa", **changes}
    joint = welded(load, material_class="sn-curve", corrosion=None, curve=json.dumps({**curve, "validity": validity}))
    run = cli("check", write("spec.yaml", joint))
    assert run.status == status, run.out
