"""Which rows are data, and the account of those that are not. Every table here is made up."""

import pytest

from tests.tables.opened import left_out, opened, refusal, values

COUPONS = "id,primer,s\nP1,none,20\nP2,none,22\nP3,none,21\n"


def test_every_row_is_used_or_has_a_reason():
    text = "id,lot,s\n,,MPa\n1,A,20\n2,B,9\n# new day\nid,lot,s\n3,A,22\n4,B,8\n5,A,21\nMean,,16\n"
    table, column = opened(text, "s", where=(("lot", ("A",)),))
    assert values(table, column) == [20, 22, 21]
    table.leave_out(9, "flawed")
    assert table.reading().rows_used == 2
    assert left_out(table) == {
        ("units", False): (2,),
        ("not selected by 'where'", True): (4, 8),
        ("comment", False): (5,),
        ("repeated header", False): (6,),
        ("summary", True): (10,),
        ("flawed", True): (9,),
    }


@pytest.mark.parametrize("code", ["STD", "SD", "CV", "MW", "Max"])
def test_a_row_that_is_numbered_like_a_coupon_is_data(code):
    assert values(*opened(COUPONS + f"P4,{code},12\nP5,{code},11\n", "s")) == [20, 22, 21, 12, 11]
    assert values(*opened(f"primer,id,s\nnone,1,20\nnone,2,22\n{code},3,12\n", "s")) == [20, 22, 12]


def test_summaries_among_words():
    assert values(*opened(COUPONS + ",Mean,21\n,STD,1\n", "s")) == [20, 22, 21]
    assert values(*opened(COUPONS + "P4,Mean,21\nP5,STD,1\n", "s")) == [20, 22, 21]
    assert values(*opened("id,primer,s\n1,STD,20\n2,STD,21\n", "s")) == [20, 21]


@pytest.mark.parametrize("text", [COUPONS + "P4,Average,12\n", "primer,s\nnone,20\nnone,21\nSTD,12\n"])
def test_a_row_that_could_be_either_is_refused(text):
    assert refusal(lambda: values(*opened(text, "s"))).code == "table.summary-or-data"


def warnings_of(other, *wanted):
    table, column = opened(f"c,s\n{wanted[0]},20\n{other},9\n", "s", where=(("c", wanted),))
    return values(table, column), table.reading().warnings


@pytest.mark.parametrize(
    ("wanted", "other"),
    [
        ("unaged", "unaged*"),
        ("unaged", "unagde"),
        ("unaged", "un-aged"),
        ("ambient", "ambiant"),
        ("RT", "RT (retest)"),
        ("Lot 1", "Lot 1 retest"),
        ("常温", "常温※1"),
    ],
)
def test_a_near_miss_warns_until_it_is_settled(wanted, other):
    kept, (warning,) = warnings_of(other, wanted)
    assert (kept, warning.location.line) == ([20], 3)
    assert other in warning.fault
    assert warnings_of(other, wanted, other) == ([20, 9], ())
    assert warnings_of(other, wanted, f"not {other}") == ([20], ())


@pytest.mark.parametrize(
    "pair",
    [
        ("aged", "unaged"),
        ("Lot 1", "Lot 10"),
        ("Lot A", "Lot B"),
        ("typeA", "typeB"),
        ("RTD", "ETD"),
        ("0", "1000"),
        ("t1.5", "t15"),
        ("cohesive", "adhesive"),
        ("aged (500 h)", "aged (1000 h)"),
        ("初期", "劣化後"),
    ],
)
def test_another_condition_is_no_near_miss(pair):
    assert warnings_of(*pair) == warnings_of(*reversed(pair)) == ([20], ())


def test_merged_conditions_are_read_and_merged_results_are_not():
    rows = [["c", "s"], ["dry", 20], [None, 21], ["wet", 9], [None, None]]
    assert values(*opened(rows, "s", ["A2:A3", "A4:A5"], where=(("c", ("dry",)),))) == [20, 21]
    assert refusal(lambda: values(*opened(rows, "s", ["B4:B5"]))).code == "table.merged-value"


def test_a_multiplier_in_a_late_comment_is_not_passed_over():
    assert refusal(lambda: values(*opened("s,n\n60,5\n# counts in thousands\n", "n"))).code == "table.late-unit"


@pytest.mark.parametrize(
    ("row", "where"), [(["a", "=B2*2"], ()), (["=A2", "=B2*2"], ()), (["=A2", 9], (("c", ("a",)),))]
)
def test_a_formula_with_no_saved_value(row, where):
    problem = refusal(lambda: values(*opened([["c", "s"], ["a", 20], row], "s", where=where)))
    assert (problem.code, problem.location.line) == ("table.unsaved-formula", 3)


@pytest.mark.parametrize(
    "text",
    [
        "F,remarks\n980,\n6,380\n",
        "F,mode\n980,cohesive\n6,380\n970,cohesive\n",
        "F,R,note\n980,0.1,\n6,050,0.1\n",
    ],
)
def test_a_number_split_by_its_thousands_comma(text):
    problem = refusal(lambda: values(*opened(text, "F")))
    assert (problem.code, problem.location.line) == ("table.split-number", 3)


@pytest.mark.parametrize("text", ["F,area\n20,312\n21,313\n", "F,oven\n20,100\n21,RT\n", "F,serial\n20,001\n21,002\n"])
def test_two_short_numbers_are_not_one(text):
    assert values(*opened(text, "F")) == [20, 21]


@pytest.mark.parametrize(
    ("tail", "reason"),
    [
        ("\nThe run ended normally.\n", "words after the last number"),
        ("Tested by,Quality office\n", "words after the last number"),
        ("End of data,,2027\n", "after the end of the column"),
        ("3,,7\n4,,8\n", "after the end of the column"),
    ],
)
def test_a_column_ends_with_its_last_number(tail, reason):
    table, column = opened(f"No,x,y\n1,20,5\n2,21,6\n{tail}", "x")
    assert values(table, column) == [20, 21]
    assert list(left_out(table)) == [(reason, True)]


@pytest.mark.parametrize(
    "tail", ["3,,7\n4,22,8\n", "3,slipped,7\n", ",#N/A,\n", ",2O.5,\n", ",<5,\n", "End\n4,22,8\n", "Unit: kN\n"]
)
def test_a_gap_or_a_stand_in_is_no_end(tail):
    table, column = opened(f"No,x,y\n1,20,5\n2,21,6\n{tail}", "x")
    assert refusal(lambda: values(table, column)).location.line == 4


def test_a_last_row_that_only_some_used_columns_fill_is_refused():
    table, column = opened("range,cycles\n50,100\n,900\n", "range")
    table.use(column, "range"), table.use(column + 1, "cycles")
    values(table, column, loads=True)
    assert refusal(table.reading).code == "table.empty-cell"


@pytest.mark.parametrize(("later", "expected"), [(2, [5, 6, 7]), (0, None)])
def test_titles_may_be_repeated_while_the_clock_runs_on(later, expected):
    block = "Data Acquisition,,Time:,{}\nTime,Force\ns,N\n".format
    table, column = opened(f"{block(7)}0,5\n1,6\n\n{block(14)}{later},7\n", "Force")
    if expected:
        assert values(table, column) == expected
        assert left_out(table)["repeated header", False] == (7, 8, 9)
    else:
        assert "range: A2:B5" in refusal(lambda: values(table, column)).remedy
