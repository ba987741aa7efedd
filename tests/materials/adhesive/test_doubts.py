"""Coupon files that would flatter a joint if they were taken at face value. All the data are made up."""

import random

import openpyxl
import pytest

from cvcheck.base.language import localise
from cvcheck.materials.adhesive.doubts import split_by_labels
from cvcheck.materials.adhesive.exhibits import exhibits
from tests.helpers import bonded, check, checked, refused, write

UNAGED = [20.4, 19.1, 21.3, 20.8, 19.6, 20.1]
WEAK = [12.2, 11.6, 12.5, 11.9, 12.1, 11.7]
TABLE = "file: t.csv, column: s"


def listed(values):
    return "[" + ", ".join(f"{value} MPa" for value in values) + "]"


def table(head, *columns, name="t.csv"):
    write(name, head + "\n" + "".join(",".join(map(str, row)) + "\n" for row in zip(*columns, strict=True)))


def unaged(tests, declared="85 %", **changes):
    return bonded(strength=f"{{tests: {tests}, cohesive_failure: {declared}}}", **changes)


def doubts(text):
    return [problem.code for problem in checked(text).joint.inputs.warnings]


def notes(result):
    return " ".join(map(localise, result.joint.inputs.notes))


POOLED = {
    "words": ["乾燥"] * 6 + ["湿潤"] * 6,
    "numbers": [0, "0.0"] * 3 + [1000] * 6,
    "id prefixes": [f"{stem}-{n}" for stem in ("23C", "80C") for n in range(6)],
    "id suffixes": [f"{n}{stem}" for n, stem in enumerate(["dry"] * 6 + ["wet"] * 6)],
    "written once": ["dry", *[""] * 5, "wet", *[""] * 5],
}


@pytest.mark.parametrize("block", ["ageing", "temperature"])
@pytest.mark.parametrize("form", POOLED)
def test_pooled_conditions_are_refused_until_ignored(form, block):
    table("s (MPa),Zustand", UNAGED + WEAK, POOLED[form])
    problem = refused(bonded(**{block: f"{{tests: {{{TABLE}}}}}"}))
    assert problem.code == "coupons.pooled"
    assert "ignore: [Zustand]" in problem.remedy
    assert doubts(bonded(**{block: f"{{tests: {{{TABLE}, ignore: [Zustand]}}}}"})) == []


def test_ignoring_one_column_does_not_settle_another():
    table("id,Date,State,s (MPa)", POOLED["id prefixes"], ["May"] * 6 + ["June"] * 6, POOLED["words"], UNAGED + WEAK)
    assert "by: State" in refused(bonded(ageing=f"{{tests: {{{TABLE}, ignore: [Date]}}}}")).remedy
    assert doubts(bonded(ageing=f"{{tests: {{{TABLE}, ignore: [Date, State]}}}}")) == []


def test_conditions_pooled_by_where_or_within_by_are_refused():
    table("T,h,s (MPa)", [60] * 12, [10] * 6 + [500] * 6, UNAGED + WEAK)
    for more in ("where: {h: [10, 500]}", "by: T"):
        assert "ignore: [h]" in refused(bonded(ageing=f"{{tests: {{{TABLE}, {more}}}}}")).remedy
        assert doubts(bonded(ageing=f"{{tests: {{{TABLE}, {more}, ignore: [h]}}}}")) == []


@pytest.mark.parametrize("values", [UNAGED + WEAK, [*UNAGED, *WEAK, 6.1, 6.3, 5.9, 6.0]])
def test_separate_groups_need_no_column(values):
    assert refused(bonded(temperature=f"{{tests: {listed(values)}}}")).code == "coupons.separate-groups"
    assert doubts(unaged(listed(values))) == ["coupons.separate-groups"]


def test_unaged_groups_warn_on_every_joint_that_uses_them():
    table("Lot,s (MPa)", "AAAAAABBBBBB", UNAGED + WEAK)
    text = unaged(f"{{{TABLE}}}")
    joints = check(text + text.partition("joints:\n")[2].replace("BR-01", "BR-02")).joints
    assert [[each.code for each in result.joint.inputs.warnings] for result in joints] == [["coupons.pooled"]] * 2
    assert [len(result.joint.inputs.readings) for result in joints] == [1, 1]


SLIGHTLY_WEAK = [round(0.9 * value, 1) for value in UNAGED]  # t = 4.6 on 10 degrees of freedom, so p = 0.001
HOT = [19.4, 17.0, 20.9, 18.1, 19.9, 18.9, 16.4, 20.2, 17.6, 19.3, 16.8, 14.9, 18.3, 15.6, 17.1]  # by fives, p = 0.04


def series_under(block, more=""):
    tests = f"{{{TABLE}{more}}}"
    return unaged(tests) if block == "strength" else bonded(**{block: f"{{tests: {tests}}}"})


@pytest.mark.parametrize("block", ["strength", "ageing", "temperature"])
def test_a_small_difference_beyond_chance_warns_until_it_is_settled(block):
    table("s (MPa),Zustand", UNAGED + SLIGHTLY_WEAK, "AAAAAABBBBBB")
    assert doubts(series_under(block)) == ["coupons.pooled"]
    for more in (", ignore: [Zustand]", ", where: {Zustand: B}", ", by: Zustand")[: 2 if block == "strength" else 3]:
        assert doubts(series_under(block, more)) == []


@pytest.mark.parametrize("name", ["判定", "Extension at break (mm)"])
def test_a_column_that_follows_from_the_result_is_no_condition(name):
    table(f"s (MPa),{name}", UNAGED + SLIGHTLY_WEAK, [2] * 6 + [1] * 6)
    assert doubts(series_under("ageing")) == []


def test_less_will_do_for_numbers_that_may_be_the_temperatures():
    table("s (MPa),Kammer", HOT, [-20] * 5 + [40] * 5 + [80] * 5)
    assert (doubts(series_under("temperature")), doubts(series_under("ageing"))) == (["coupons.pooled"], [])
    table("s (MPa),Kammer", HOT, [1] * 5 + [2] * 5 + [3] * 5)
    assert doubts(series_under("temperature")) == []


@pytest.mark.parametrize(
    ("head", "cells", "is_several"),
    [
        ("celsius", (-20, 20), True),
        ("T (℃)", (23, 80), True),
        ("degC", ("RT", 80), True),
        ("条件", ("23℃", "80℃"), True),
        ("条件", ("室温", "高温"), True),
        ("celsius", (79.6, 80.3), False),
        ("angle", ("0°", "45°"), False),
    ],
)
def test_several_temperatures_warn_though_the_strengths_are_alike(head, cells, is_several):
    table(f"s (MPa),{head}", UNAGED, cells * 3)
    assert doubts(series_under("temperature")) == ["coupons.several-temperatures"] * is_several
    assert doubts(series_under("temperature", f", ignore: [{head}]")) == []


def test_the_chance_is_that_of_the_analysis_of_variance():
    from numpy import log
    from scipy.stats import f_oneway

    first, second = [20, 22, 19, 23], [17, 16, 19]
    expected = 2 * f_oneway(log(first), log(second)).pvalue
    assert split_by_labels(first + second, "aaaabbb", 2).chance == pytest.approx(expected)


@pytest.mark.parametrize("seed", range(10))
def test_an_ordinary_file_draws_nothing(seed):
    draw = random.Random(seed)
    forces = [round(draw.gauss(6000, 480)) for _ in range(18)]
    table(
        "id,Batch,Date,Width (mm),Overlap (mm),F (N),Stress (MPa),Mode,Remark",
        [f"{'ABC'[n // 6]}-{n}" for n in range(18)],
        [n // 6 for n in range(18)],
        [f"2024-05-0{1 + n // 9}" for n in range(18)],
        [round(draw.gauss(25, 0.1), 1) for _ in forces],
        [round(draw.gauss(12.5, 0.2), 1) for _ in forces],
        forces,
        [round(force / 625) * 2 for force in forces],
        [draw.choice(["CF", "CF", "mixed"]) for _ in forces],
        [draw.choice(["", "", "retested"]) for _ in forces],
    )
    tests = "{file: t.csv, column: F, area: 312.5 mm2}"
    assert doubts(unaged(tests)) == doubts(bonded(ageing=f"{{tests: {tests}}}")) == []


@pytest.mark.parametrize("where", ["", ", where: {h: [500, 1000]}"])
def test_by_takes_the_lowest_mean_and_the_highest_cv(where):
    table("h,s (MPa)", [0] * 3 + [500] * 3 + [1000] * 3, [19, 20, 21, 16.8, 18, 19.2, 14.5, 15, 15.5])
    result = checked(unaged(f"{{{TABLE}, where: {{h: 0}}}}", ageing=f"{{tests: {{{TABLE}, by: h{where}}}}}"))
    assert (result.values["retention"], result.values["cv_growth"]) == pytest.approx((15 / 20, 1.2 / 18 / 0.05))
    assert "0.0666667 × 15 MPa = 1 MPa" in notes(result)


@pytest.mark.parametrize(
    "aged",
    [
        f"{{{TABLE}, where: {{id: [5, 6, 7, 8]}}}}",
        f"{{{TABLE}, by: oven}}",
        f"{{{TABLE}, by: h, where: {{h: 0}}}}",
        "{file: copy.csv, column: s}",
        listed(UNAGED[1:5]),
        listed([value + 0.004 for value in UNAGED]),
    ],
)
def test_aged_coupons_that_are_the_unaged_ones(aged):
    table("id,h,oven,s (MPa)", range(1, 10), [0] * 6 + [9] * 3, [60] * 9, [*UNAGED, 19.0, 19.5, 18.7])
    table("s (kPa)", [round(value * 1000) for value in sorted(UNAGED)], name="copy.csv")
    text = unaged(f"{{{TABLE}, where: {{h: 0}}}}", ageing=f"{{tests: {aged}}}")
    assert refused(text).code == "coupons.aged-are-unaged"


def test_aged_coupons_may_share_rows_in_another_column_and_some_values():
    table("s (MPa),after (MPa)", UNAGED, [20.4, 19.1, 18.8, 19.6, 19.9, 18.5])
    assert doubts(unaged(f"{{{TABLE}}}", ageing="{tests: {file: t.csv, column: after}}")) == []


def test_room_temperature_may_be_one_of_several_but_not_the_only_one():
    room = f"23 °C: {listed(UNAGED)}"
    assert doubts(unaged(listed(UNAGED), temperature=f"{{tests: {{{room}}}}}")) == ["coupons.temperature-is-unaged"]
    assert doubts(unaged(listed(UNAGED), temperature=f"{{tests: {{{room}, 80 °C: {listed(WEAK)}}}}}")) == []


@pytest.mark.parametrize(
    ("above", "heads", "cells", "name"),
    [
        ("", "Surface (cm2)", "6.25", "Surface"),
        ("", "接着面積", "625", "接着面積"),
        ("", "幅 (mm),重ね長さ (mm)", "25,25", "重ね長さ"),
        ("Bond area: 625 mm2\n", "id", "a", "Bond area"),
        ("Width,25,mm\nLength (cm),2.5\n", "id", "a", "Length"),
    ],
)
def test_the_file_contradicts_the_area(above, heads, cells, name):
    table(f"{above}s (kN),{heads}", UNAGED, [cells] * 6)
    assert doubts(unaged(f"{{{TABLE}, area: 500 mm2}}")) == ["coupons.area-contradicted"]
    assert doubts(unaged(f"{{{TABLE}, area: 620 mm2}}")) == []
    assert doubts(unaged(f"{{{TABLE}, area: 500 mm2, ignore: [{name}]}}")) == []


@pytest.mark.parametrize(
    ("name", "good", "bad"),
    [
        ("CF", 90, 30),
        ("凝集破壊率", 0.9, 0.3),
        ("AF", 5, 70),
        ("形態", "凝集破壊", "界面破壊"),
        ("Mode", "mixed", "AF"),
    ],
)
def test_the_file_contradicts_the_cohesive_failure(name, good, bad):
    table(f"s (MPa),{name}", UNAGED, [good] * 6)
    assert doubts(unaged(f"{{{TABLE}}}")) == []
    table(f"s (MPa),{name}", UNAGED, [good] * 5 + [bad])
    assert doubts(unaged(f"{{{TABLE}}}")) == ["coupons.cohesive-contradicted"]
    assert doubts(unaged(f"{{{TABLE}, ignore: [{name}]}}")) == []


MODES = bonded(strength=f"{{tests: {{{TABLE}, cohesive_column: m}}}}")


@pytest.mark.parametrize(
    ("last", "share"),
    [("ＣＦ", 1), ("凝集破壊", 1), ("Adhesive failure", 0), ("界面剥離", 0), ("70% CF / 30% AF", 0.7)],
)
def test_failure_modes_in_words(last, share):
    table("s (MPa),m", UNAGED, ["cohesive"] * 5 + [last])
    result = checked(MODES)
    assert result.values["cohesive_failure"] == pytest.approx(share)
    assert "read as 100 %" in notes(result)


@pytest.mark.parametrize("last", ["mixed", "substrate", "材料破壊", "CF/AF", "not cohesive", "SCF", "1-5% CF", ""])
def test_failure_modes_that_give_no_share(last):
    table("s (MPa),m", UNAGED, ["cohesive"] * 5 + [last])
    problem = refused(MODES)
    assert (problem.code, problem.location.line) == ("coupons.failure-mode", 7)


def test_bare_cohesive_numbers():
    table("s (MPa),m", UNAGED, [1] * 6)
    assert doubts(MODES) == ["coupons.cohesive-marks"]
    table("s (MPa),m (%)", UNAGED, [0.9] * 6)
    assert doubts(MODES) == ["coupons.cohesive-fractions"]
    table("s (MPa),m", UNAGED, [1, 90, 80, 85, 95, 100])
    assert refused(MODES).code == "coupons.cohesive-range"


CURVES = "{curves: [c/S*.csv], column: F, area: 100 mm2}"


def curves(*shape, above=""):
    for name, peak in (("s2.CSV", 2000), ("S1.csv", 1900), ("S3.Csv", 2100)):
        table(f"{above}t,F (N)", range(len(shape)), [round(share * peak) for share in shape], name=f"c/{name}")


@pytest.mark.parametrize("shape", [(0, 0.5, 1, 0), (0, 0.5, 1, -1.4, 0.1), (0.001, -0.3, -0.6, -1, 0)])
def test_the_peak_of_each_curve_whatever_the_case_of_its_name(shape):
    curves(*shape)
    result = checked(unaged(CURVES))
    assert (result.values["mean_strength"], result.values["cv"]) == pytest.approx((20, 0.05))
    assert "matches S1.csv, s2.CSV, S3.Csv." in notes(result)


@pytest.mark.parametrize("shape", [(0, -0.5, -1, 1.4, 0), (0, 0.6, 0.8, 1, -50), (0, 0.2, -0.5, -1)])
def test_a_curve_of_both_signs_is_refused(shape):
    curves(*shape)
    assert refused(unaged(CURVES)).code == "curves.both-signs"


def test_curves_that_contradict_the_area_or_serve_twice():
    curves(0, 1, 0, above="Area (mm2),200\n")
    assert set(doubts(unaged(CURVES))) == {"coupons.area-contradicted"}
    assert doubts(unaged(CURVES.replace("}", ", ignore: [Area]}"))) == []
    again = CURVES.replace("S*", "*").replace("100", "120")
    assert refused(unaged(CURVES, ageing=f"{{tests: {again}}}")).code == "coupons.aged-are-unaged"


def test_the_coupon_table_says_where_its_coupons_are():
    book = openpyxl.Workbook()
    book.active.title = "Lot 3"
    for row in [["h", "s (MPa)"], *([0, value] for value in UNAGED)]:
        book.active.append(row)
    book.save("t.xlsx")
    shown = exhibits(checked(unaged("{file: t.xlsx, column: s, where: {h: 0}}")))
    said = " ".join(localise(getattr(each, "note", "")) for each in shown)
    assert "Sheet: Lot 3. Column: s (MPa). Only the rows with h = 0." in said
