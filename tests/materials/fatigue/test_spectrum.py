"""Tables of made-up loads. Each expected damage is Miner's sum on N = 10¹² / Δσ³, worked from the blocks by hand."""

import openpyxl
import pytest

from tests.helpers import check, checked, joint, refused, write

CURVE = (
    "{name: T, source: made up, slope: 3, log_c_design: 12, fatigue_limit: 0 MPa, validity: "
    "{stress_range_max: 5000 MPa, stress_ratio_min: -1e9, stress_ratio_max: 1e9, cycles_max: 1e14}}"
)
RATIO = ", stress_ratio: 0"


def loaded(load):
    return joint({"id": "J", "material_class": "sn-curve", "curve": CURVE, "loads": f"[{{name: L, {load}}}]"})


def spectrum(table, keys="", more=RATIO):
    write("s.csv", table.replace(" | ", "\n") + "\n")
    return loaded(f"spectrum: {{file: s.csv{', ' if keys else ''}{keys}}}{more}")


def miner(blocks):
    return pytest.approx(sum(size**3 * count for size, count in blocks.items()) / 1e12)


def warnings(result):
    return [each.code for each in result.joint.inputs.warnings]


def reading(result):
    (only,) = result.joint.inputs.readings
    return only


TWO = {80: 3000, 40: 50000}


@pytest.mark.parametrize(
    ("table", "keys", "more", "blocks"),
    [
        ("n,Range (MPa),発生回数 | 1,80,3000 | 2,40,50000", "", RATIO, TWO),
        (",Range (MPa),Cycles | 0,80,3000 | 1,40,50000", "", RATIO, TWO),
        ("Range (MPa),Cycles | 90,1 | 80,2 | 70,3", "cycles_column: Cycles", RATIO, {90: 1, 80: 2, 70: 3}),
        (
            "Batch,Date,Width (mm),Range (MPa),Cycles,Remark | 7,20240105,25,80,3000,deck 2 | 7,20240105,25,40,50000,",
            "",
            RATIO,
            TWO,
        ),
        ("Range (MPa),Cycles,SCF | 80,3000,1.3 | 40,50000,1.3", "ignore: [SCF]", RATIO, TWO),
        ("Range (MPa),Amplitude (MPa),n | 80,40,3000 | 40,20,50000", "column: Range", RATIO, TWO),
        ("Range (MPa),Cycles,Cumulative cycles | 80,3000,3000 | 40,50000,53000", "", RATIO, TWO),
        ("max (MPa),min (MPa),R,n | 100,20,0.2,3000 | 80,40,0.5,50000", "", "", TWO),
        ("Sample stress (MPa),n | 80,3000 | 40,50000", "column: Sample stress, stress_is: range", RATIO, TWO),
        ("Range (MPa),Cycles per year | 80,300 | 40,5000", "", RATIO + ", repeats: 10", TWO),
        ("Range (MPa),n (cycles/year) | 80,300 | 40,5000", "", RATIO + ", repeats: 10", TWO),
        ("Range (MPa),kilocycles | 80,3 | 40,50", "", RATIO, TWO),
        ("Counts in thousands | range (MPa) \\ mean (MPa),0,20 | 40,20,30 | 80,3,0", "", "", TWO),
        ("80,3000 | 40,50000", "column: 1, cycles_column: 2, unit: MPa, stress_is: range", RATIO, TWO),
        ("Range (MPa),Share | 80,0.25 | 40,0.75", "total_cycles: 4e4", RATIO, {80: 1e4, 40: 3e4}),
        ("Range (MPa),n (%) | 80,25 | 40,75", "total_cycles: 4e4", RATIO + ", repeats: 2", {80: 2e4, 40: 6e4}),
        ("Range (MPa),n | 80,33% | 60,33% | 40,33%", "total_cycles: 3e4", RATIO, {80: 1e4, 60: 1e4, 40: 1e4}),
        ("Range (MPa),Exceedances | 40,1e6 | 80,1e4 | 120,100", "cumulative: true", RATIO, {80: 99e4, 120: 1e4}),
        ("応力範囲 (MPa),累積回数 | 120,0 | 80,1e4 | 0,1e6", "cumulative: true", RATIO, {80: 99e4, 120: 1e4}),
        ("Range (MPa),n | 0,1 | 40,0.25 | 80,0", "cumulative: true, total_cycles: 4e4", RATIO, {80: 1e4, 40: 3e4}),
        ("Range (MPa),n | 0-40,53000 | 40-80,3000", "cumulative: true", RATIO, TWO),
        ("応力範囲 (MPa),回数 | 60～80,3000 | 20～40,50000", "", RATIO, TWO),
        ("From (MPa),To (MPa),Count | -30,50,3000 | 30,-10,50000", "", "", TWO),
        ("From (MPa),To (MPa) | -30,50 | 30,-10", "", ", repeats: 1e4", {80: 1e4, 40: 1e4}),
        ("From (MPa),To (MPa),n | 0,40,50000 | 40,80,3000", "pairs_are: bin_edges, stress_is: range", RATIO, TWO),
        ("From (MPa),To (MPa),n | 0,40,50000 | 40,80,3000", "pairs_are: cycles", "", {40: 53000}),
        ("mean (MPa) \\ range (MPa),40,80 | -10,20000,3000 | 10,30000,", "", "", TWO),
        ("応力振幅＼平均応力,0,50 | 20,20000,30000 | 40,-,3000", "unit: MPa", "", TWO),
        ("range (MPa) \\ mean,-20-0,0-20,Total | 0-40,2e4,3e4,5e4 | 40-80,,3e3,3e3 | Total,2e4,33e3,53e3", "", "", TWO),
        ("range (GPa) \\ mean (MPa),0 MPa,20 MPa | 0.04,20000,30000 | 0.08,3000,0", "", "", TWO),
        ("From/To (MPa),-40,0,40 | -40,9,20000,1000 | 0,30000,,0 | 40,2000,0,0", "", "", TWO),
    ],
)
def test_tables_that_are_read_without_a_warning(table, keys, more, blocks):
    result = checked(spectrum(table, keys, more))
    assert (result.values["damage"], warnings(result)) == (miner(blocks), [])


@pytest.mark.parametrize(
    ("table", "keys", "code"),
    [
        ("Count,Range (MPa),Lukumäärä | 1,90,700 | 2,80,3000 | 3,70,9000", "", "counts-number-the-rows"),
        ("Case,n,Range (MPa) | a,1,90 | b,2,80 | a,3,70", "where: {Case: a}", "counts-number-the-rows"),
        ("Range (MPa),Cycles,回数 | 80,10,3000", "", "rival-columns"),
        ("Range (MPa),Cycles,Kt | 80,3000,1.3 | 40,50000,1.1", "", "unused-factor"),
        ("Range (MPa),Cycles,Toistot | 80,3000,25 | 40,50000,12", "", "unused-factor"),
        ("Range (MPa),Cycles,Kerroin | 80,3000,1.35 | 40,50000,1.2", "", "unused-factor"),
        ("Range (MPa),Cycles,Block | 80,3000,25 | 40,50000,25", "", "unused-factor"),
        ("Range (MPa),Cycles,備考 | 80,3000,×25 | 40,50000,×25", "", "unused-factor"),
        ("Range (MPa),Cycles,Repeats | 80,3000,1 | 40,50000,2", "", "unused-factor"),
        ("From (MPa),To (MPa),Osuus | -30,50,0.03 | 30,-10,0.2", "", "unused-factor"),
        ("Range (MPa),Cycles per year | 80,3000", "", "counts-per-period"),
        ("応力範囲 (MPa),繰返し数 (回/年) | 80,3000", "", "counts-per-period"),
        ("単位：万回 | range (MPa) \\ mean (MPa),0 MPa,20 MPa | 100,1,2", "", "multiplier-above"),
        ("Stresses x 10 | range (MPa) \\ mean (MPa),0,20 | 100,1,2", "", "multiplier-above"),
        ("Range (MPa),n | 80,0.333 | 60,0.333 | 40,0.333", "", "shares"),
        ("Range (MPa),n (%) | 80,25 | 40,75", "", "shares"),
        ("Range (MPa),n | 80,25 | 40,700", "total_cycles: 1e6", "not-shares"),
        ("Range (MPa),超過回数 | 80,25 | 40,700", "", "may-be-cumulative"),
        ("Range (MPa),n | 80,25 | 60,900 | 40,700", "cumulative: true", "not-cumulative"),
        ("Range (MPa),R,n | 80,0,25 | 40,0.5,700", "cumulative: true", "cumulative-levels"),
        ("min (MPa),max (MPa),n | 40,60,10 | 0,20,900 | 20,40,70", "", "cycles-or-bins"),
        ("from (MPa),to (MPa),n | 0,19,900 | 20,39,70", "", "cycles-or-bins"),
        ("Range from (MPa),Range to (MPa),n | 60,80,900", "", "cycles-or-bins"),
        ("range (MPa) \\ mean (MPa),40,80 | -10,5,5 | 10,5,5", "", "no-range"),
        ("range (MPa) \\ mean (MPa),0,20 | 40,5,-5", "", "negative-count"),
        ("range (MPa) \\ mean (MPa),0,20,Repeats | 40,5,5,25", "", "class-unreadable"),
        ("range (MPa) \\ mean (MPa),0,20,Total | 40,5,5,250", "", "total-disagrees"),
        ("range (MPa) \\ mean (MPa),0,20 | 40,5,5", "cumulative: true", "key-does-not-apply"),
        ("range (MPa) \\ mean (MPa),0,20 | 40,5,5", "unit: ksi", "units-disagree"),
    ],
)
def test_tables_that_are_asked_about(table, keys, code):
    assert refused(spectrum(table, keys)).code.partition(".")[2] == code


@pytest.mark.parametrize(
    ("table", "more", "code"),
    [
        ("Range (MPa),Cycles,Temperature (°C) | 80,3000,20 | 40,50000,20", RATIO, "spectrum.unused-column"),
        ("Range (MPa),Cycles,Xi | 80,3000,0.013 | 40,50000,0.27", RATIO, "spectrum.unused-column"),
        ("Range (MPa),頻度 | 80,25 | 40,75", RATIO + ", repeats: 25", "spectrum.shares"),
        ("Range (MPa),n | 80,0.25 | 40,0.75", RATIO + ", repeats: 1e6", "spectrum.shares"),
        ("Deck loads per voyage | Range (MPa),n | 80,3000", RATIO, "spectrum.period-above"),
        ("Exceedance spectrum | Range (MPa),n | 80,3000 | 40,50000", RATIO, "spectrum.cumulative-above"),
        ("Range/Mean (MPa),10,20 | 40,5000,5000", "", "matrix.axes-in-doubt"),
    ],
)
def test_tables_that_warn(table, more, code):
    assert warnings(checked(spectrum(table, more=more))) == [code]


def test_a_question_names_the_candidates_and_the_key():
    problem = refused(spectrum("N,Range (MPa),Lukumäärä | 1,90,700 | 2,80,3000"))
    assert "Lukumäärä" in problem.message
    assert "cycles_column" in problem.message


def test_a_row_with_no_cycles_is_accounted_for():
    account = reading(checked(spectrum("No.,Range (MPa),Cycles | 1,80,3000 | 2,60,0 | 3,40,50000")))
    assert [(each.rows, each.is_data) for each in account.left_out] == [((3,), False)]
    assert (account.rows_used, [each.use for each in account.columns]) == (2, ["unused", "used", "used"])


def test_a_shared_table_warns_on_every_joint():
    text = spectrum("Range (MPa),Cycles,Speed (m/s) | 80,3000,7")
    joints = check(text + text.partition("joints:\n")[2].replace("id: J", "id: K")).joints
    assert [warnings(each) for each in joints] == [["spectrum.unused-column"]] * 2


@pytest.mark.parametrize(("means", "peak"), [("10-30", 50), ("-30--10", 50)])
def test_a_bin_of_means_is_taken_where_the_peak_is_greatest(means, peak):
    (load,) = checked(spectrum(f"range (MPa) \\ mean (MPa),{means} | 20-40,5000", more="")).parts()
    assert load.values["peak_stress"] == pytest.approx([peak])


def test_a_matrix_in_a_workbook():
    book = openpyxl.Workbook()
    for row in (["Made-up gauge"], [], [None, "Range (MPa) ¥ Mean (MPa)", -10, 12.5], [None, 40, 2e4, 3e4]):
        book.active.append(row)
    book.active.append([None, 80, None, 3000])
    book.save("s.xlsx")
    assert checked(loaded("spectrum: {file: s.xlsx}")).values["damage"] == miner(TWO)


def test_a_multiplier_above_yearly_counts_is_not_lost():
    text = spectrum("Counts in thousands | Range (MPa),n (cycles/year) | 80,3", more=RATIO + ", repeats: 25")
    assert refused(text).code == "spectrum.multiplier-above"


def test_listed_shares_are_refused():
    blocks = "[{stress_range: 80 MPa, cycles: 0.3}, {stress_range: 40 MPa, cycles: 0.7}]"
    assert refused(loaded(f"spectrum: {blocks}{RATIO}")).code == "spectrum.listed-shares"


@pytest.mark.parametrize(("column", "warned"), [("Aika", ["history.never-turns"]), ("CH1", [])])
def test_time_is_no_history(column, warned):
    write("h.csv", "Aika,CH1\n10,0\n20,90\n30,-20\n40,0\n")
    result = checked(loaded(f"history: {{file: h.csv, column: {column}, unit: MPa}}, repeats: 1e4"))
    assert warnings(result) == warned
    assert [each.heading for each in reading(result).columns if each.use == "used"] == [column]
