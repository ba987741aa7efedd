"""Coupon tests, and the table reader behind them."""

import math

import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st

import cvcheck
from cvcheck.base import files
from cvcheck.base.problems import InputError
from cvcheck.materials.adhesive.series import coupons_to_show, cv_upper_bound, mnr_critical, tolerance_factor
from cvcheck.tables.signals import read_signal
from cvcheck.tables.table import Request, open_table
from tests.helpers import bonded, checked, find, refused, with_status, write

VALUES = [20.4, 19.1, 21.3, 20.8, 19.6, 20.1]
MEAN = 121.3 / 6
CV = math.sqrt(sum((value - MEAN) ** 2 for value in VALUES) / 5) / MEAN


def listed(values):
    return "[" + ", ".join(f"{value} MPa" for value in values) + "]"


def by_tests(tests="{file: t.csv, column: strength}", **changes):
    return bonded(strength=f"{{tests: {tests}, cohesive_failure: 85 %}}", **changes)


def rows(pattern, decimal="."):
    return "".join(pattern.format(n=n, v=str(value).replace(".", decimal)) + "\n" for n, value in enumerate(VALUES, 1))


FORMS = {
    "plain": "id,strength (MPa)\n" + rows("{n},{v}"),
    "one column": "strength [N/mm²]\n" + rows("{v}", ","),
    "tabs and CRLF": ("id\t Strength \nNo.\tMPa\n" + rows("{n}\t{v}")).replace("No.", "").replace("\n", "\r\n"),
    "sep line": "sep=|\nid|strength (MPa)\n" + rows("{n}|{v}"),
    "quoted decimal commas": "id,strength (MPa)\n" + rows('{n},"{v}"', ","),
    "titles and gaps": "Strength\n,\nid,STRENGTH (Mpa)\n\n" + rows("{n},{v}\n,"),
    "unit as a suffix": "id,strength_MPa,operator\n" + rows("{n},{v},Max"),
    "Instron": "Ergebnistabelle 1\n;Strength \n;(N/mm^2)\n"
    + rows('{n};"{v}"', ",")
    + "Mittelwert;20,22\nStandardabweichung;0,8\n",
    "Zwick": "Prüfer ; A\nStrength ; lap shear\n\nNr  ; strength  \n    ; N/mm²\n"
    + rows("{n}  ; {v} ", ",")
    + "x ; 20,2\ns ; 0,8\n",
    "Shimadzu": "試験名,せん断\n\n名前,ｓｔｒｅｎｇｔｈ\nﾊﾟﾗﾒｰﾀ,全ｴﾘｱ\n単位,N/mm2\n"
    + rows("1 _ {n},{v}")
    + "平均,20.2\n標準偏差,0.8\n最大,21.3\n",
    "a place called centre": "id,place,strength (MPa)\n" + rows("{n},Median,{v}").replace("Median", "edge", 3),
    "lettered": "id,strength (MPa)\n"
    + "".join(f"{a},{v}\n" for a, v in zip("NSXVAB", VALUES, strict=True))
    + "Max,21.3\nMW,20.2\n",
    "worded summaries": "id,strength (MPa)\n"
    + rows("{n},{v}")
    + "\nStatistics,\nMean of 6,20.2\nV [%],3.9\nRange,2.2\n",
    "units above": ",MPa\nid,strength\n" + rows("{n},{v}"),
    "summary first": "lot,id,strength (MPa)\nA,Std. Dev.,0.8\n"
    + rows("A,{n},{v}")
    + "A,Mean value,20.2\n,CV (%),3.9\n",
}


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "legacy"])
@pytest.mark.parametrize("form", FORMS)
def test_the_same_table_in_every_form(form, encoding):
    write("t.csv", FORMS[form], encoding.replace("legacy", "cp932" if form == "Shimadzu" else "cp1252"))
    values = checked(by_tests()).values
    assert (values["mean_strength"], values["cv"]) == pytest.approx((MEAN, CV))


def test_workbooks():
    book = openpyxl.Workbook()
    for name, scale in (("Lot 1", 2), ("Lot 2", 1)):
        sheet = book.create_sheet(name)
        for row in [
            ["Title"],
            [],
            ["id", "strength (MPa)", "CF"],
            *([1, v * scale, 0.85] for v in VALUES),
            ["平均", "=AVERAGE(B4:B9)"],
        ]:
            sheet.append(row)
        sheet["C5"].value, sheet["C5"].number_format = 0.7, "0%"
    book.save("t.xlsx")
    values = checked(
        bonded(strength="{tests: {file: t.xlsx, sheet: lot 2, column: strength, cohesive_column: CF}}")
    ).values
    assert (values["mean_strength"], values["cv"], values["cohesive_failure"]) == pytest.approx((MEAN, CV, 0.7))
    assert "Lot 1, Lot 2" in refused(by_tests("{file: t.xlsx, column: strength}")).message


def test_the_output_names_the_rows_left_out(cli):
    write("t.csv", FORMS["Instron"])
    said = cli("check", write("j.yaml", by_tests())).out
    assert "left out: 10 (summary: Mittelwert); 11 (summary: Standardabweichung)" in said


@pytest.mark.parametrize("line", [2, 4, 7])
@pytest.mark.parametrize("cell", ["slipped", "", "-", "NaN", "0", "-20", "20,4", "N/A"])
def test_no_coupon_is_dropped_silently(cell, line):
    lines = ("id,strength (MPa)\n" + rows("S{n},{v}")).splitlines()
    lines[line - 1] = f"S,{cell}"
    write("t.csv", "\n".join(lines))
    assert refused(by_tests()).location[:2] == ("t.csv", line)


@pytest.mark.parametrize(
    ("table", "more", "said"),
    [
        (FORMS["plain"] + "Gemiddelde,20.2\n", "", "looks like a summary"),
        ("strength (MPa)\n" + rows("{v}") + "\n20.2\n", "", "looks like a summary"),
        (FORMS["plain"] + "Mean,20.2\n規格値,15\n", "", "follows a summary"),
        ("lot,id,strength (MPa)\nL1" + rows(",{n},{v}") + ",,20.2\n", "", "looks like a summary"),
        (FORMS["plain"] + "Min,9\n", "", "summary or data"),
        (FORMS["plain"] + "aged,strength (MPa)\n1,15\n", "", "another table"),
        ("id\tstrength (MPa)\n1.1\t20,400\n1.2\t19,100\n1.3\t21,300\n", "", "ambiguous"),
        ("T,strength (MPa)\n-20,20\n-20,21\n-20,22\n-20℃,9\n", ", where: {T: -20}", "not a number"),
        ("h,strength (MPa)\n0,20\n0,21\n0,22\n〃,9\n", ", where: {h: 0}", "no value"),
        (FORMS["plain"], ", unit: kPa", "also said to be in kPa"),
        ("id,strength\n" + rows("{n},{v}"), "", "no unit"),
        ("id,strength (kN)\n" + rows("{n},{v}"), "", "'area'"),
        ("id,strength (kg)\n" + rows("{n},{v}"), ", unit: N, area: 1 mm2", "kgf"),
        ("strength (MPa),strength (N)\n" + rows("{v},{v}"), "", "both fit"),
        ('id,strength (MPa)\n1,"20,400"\n2,"19,100"\n3,"21,300"\n', "", "ambiguous"),
        ('strength (MPa),note\n20,a\n21,b\n22,c\n19,"\n9,"\n', "", "quotation"),
        ("h,strength (MPa)\n0,20\n0,21\n0,22\n,9\n", ", where: {h: 0}", "merged"),
        ("h,strength (MPa)\n0,20\n0,21\n0,22\n0 h,9\n", ", where: {h: 0}", "not a number"),
        (FORMS["plain"], ", where: {id: 99}", "no data rows"),
        ("h;strength (MPa)\n1,000;20\n1,000;21\n1,000;22\n1000;9\n", ", where: {h: '1,000'}", "ambiguous"),
        ("strength (MPa)\n20\n20\n20\n", "", "same strength"),
        ("strength (MPa)\n20\n21\n", "", "at least 3"),
    ],
)
def test_doubtful_tables_are_refused(table, more, said):
    write("t.csv", table)
    assert said in refused(by_tests(f"{{file: t.csv, column: strength{more}}}")).message


def test_where_compares_numbers_and_forces_become_stresses():
    write("t.csv", "Hours,Lot,F (kN)\n" + rows("0.0,ａ,{v}") + "72,A,9\n0,B,9\n")
    result = checked(by_tests("{file: t.csv, column: F, area: 10 cm2, where: {hours: 0, lot: A}}"))
    assert result.values["mean_strength"] == pytest.approx(MEAN)


def test_load_curves():
    for number, peak in enumerate(VALUES):
        write(f"curves/{number}.txt", f"\ufeffTest: lap shear\n\nTime \tLoad \nsec\tN\n0\t0\n1\t{peak * 100}\n2\t3\n")
    result = checked(by_tests("{curves: [curves/*.txt], column: Load, area: 100 mm2}"))
    assert (result.values["mean_strength"], result.values["cv"]) == pytest.approx((MEAN, CV))


@pytest.mark.parametrize(
    "tests", ["{cold: [18 MPa, 19 MPa, 20 MPa], hot: [11 MPa, 12 MPa, 13 MPa]}", "{file: t.csv, column: s, by: T}"]
)
def test_coefficients_from_tests_and_the_worst_temperature_governs(tests):
    write("t.csv", "T (°C),s (MPa)\n-20,18\n80,11\n-20,19\n80.0,12\n-20,20\n80,13\n")
    values = checked(
        by_tests(listed([19, 20, 21]), ageing=f"{{tests: {listed([14, 15, 16])}}}", temperature=f"{{tests: {tests}}}")
    ).values
    assert [values[name] for name in ("cv", "retention", "cv_growth", "temperature_retention")] == pytest.approx(
        [0.05, 0.75, 4 / 3, 0.6]
    )


def test_temperatures_are_not_pooled_unasked():
    write("t.csv", "Temperature,s (MPa)\n-20,18\n-20,19\n80,11\n")
    assert "by: Temperature" in refused(bonded(temperature="{tests: {file: t.csv, column: s}}")).message


def test_a_value_given_twice_is_an_error():
    assert (
        "both directly and by tests"
        in refused(bonded(strength=f"{{cv: 0.05, cohesive_failure: 1, tests: {listed(VALUES)}}}")).message
    )


def test_statistical_warnings():
    assert with_status(checked(by_tests(listed(VALUES))), "warn") == []
    assert with_status(checked(by_tests(listed([20, 19, 21]))), "warn") == [
        "adhesive.cv-confidence",
        "adhesive.sample-size",
    ]
    result = checked(by_tests(listed([20.1, 20, 19.9, 20.2, 19.8, 20, 20.1, 16])))
    assert {"adhesive.normality", "adhesive.outlier"} <= set(with_status(result, "warn"))
    assert "Coupon 8 (16 MPa)" in find(result, "adhesive.outlier").message
    assert result.values["mean_strength"] == pytest.approx(156.1 / 8)


@pytest.mark.parametrize(("count", "cv"), [(5, 0.042), (10, 0.061), (30, 0.078)])
def test_the_cv_that_shows_a_tenth(count, cv):
    assert cv_upper_bound(cv - 0.0005, count, 0.95) < 0.10 < cv_upper_bound(cv + 0.0005, count, 0.95)
    assert coupons_to_show(cv - 0.0005, 0.10, 0.95) <= count < coupons_to_show(cv + 0.0005, 0.10, 0.95)
    assert coupons_to_show(0.1, 0.10, 0.95) == math.inf


def test_published_factors():
    assert (tolerance_factor(10, 0.9, 0.95), tolerance_factor(10, 0.99, 0.95)) == pytest.approx(
        (2.355, 3.981), abs=1e-3
    )
    assert (mnr_critical(7, 0.05), mnr_critical(8, 0.05)) == pytest.approx((2.020, 2.127), abs=1e-3)


def test_a_bonding_system_is_shared_and_its_data_read_once(monkeypatch):
    write("system/t.csv", FORMS["plain"])
    blocks = "strength: {tests: {file: t.csv, column: strength}, cohesive_failure: 1}\n"
    blocks += "ageing: {retention: 0.8, cv_growth: 1}"
    write("system/epoxy.yaml", f"cvcheck_system: 1\nname: Epoxy\n{blocks}\n")
    paths = [
        write(f"{n}.yaml", bonded(bonding_system="system\\epoxy.yaml", strength=None, ageing=None)) for n in range(3)
    ]
    reads, read = [], files.read_bytes
    monkeypatch.setattr(files, "read_bytes", lambda source, limit: reads.append(source.name) or read(source, limit))
    assert [each.values["mean_strength"] for each in cvcheck.check(paths).joints] == pytest.approx([MEAN] * 3)
    assert (reads.count("system/t.csv"), reads.count("system/epoxy.yaml")) == (1, 1)
    assert "also given by" in refused(bonded(bonding_system="system/epoxy.yaml")).message


PIECES = [
    *',;\t\n\r" -()%',
    "\n",
    "\n",
    "s",
    "(MPa)",
    "MPa",
    "1",
    "20.5",
    "1,200",
    "Mean",
    "単位",
    "sep=",
    "1e999",
    "\0",
    "²",
]


@given(
    st.sampled_from(["", "s (MPa)\n", "id,s\n", "s;t\n"]),
    st.lists(st.sampled_from(PIECES), max_size=30),
    st.binary(max_size=2),
)
def test_any_table_gives_numbers_or_a_located_error(head, pieces, tail):
    run = files.Files()
    try:
        table = open_table(run, Request(run.source(write("t.csv", (head + "".join(pieces)).encode() + tail))), "s")
        column = table.column("s")
        fast, slow = read_signal(table, column, gaps=True), table.numbers(list(table.rows(column)), column)
        table.unit(column, None, ("stress",))
    except InputError as error:
        problems = error.problems
    else:
        assert list(fast) == slow
        assert all(map(math.isfinite, slow))
        return
    assert all(problem.location and problem.remedy for problem in problems)
