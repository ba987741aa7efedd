"""What is said about a used column is applied, noted or refused. Every table here is made up."""

import pytest

from cvcheck.base.language import localise
from tests.tables.opened import opened, refusal, values


def counts(title, above=""):
    table, column = opened(f"{above}range (MPa);{title}\n60;5\n", title)
    table.unit(0, None, ("stress",))
    return table.counts(list(table.rows(column, loads=True)), column), table.reading().notes


@pytest.mark.parametrize(
    ("title", "above", "factor"),
    [
        ("Mcycles", "", 1e6),
        ("kcycles", "", 1e3),
        ("cycles in thousands", "", 1e3),
        ("cycles (millions)", "", 1e6),
        ("cycles (k)", "", 1e3),
        ("cycles ('000)", "", 1e3),
        ("cycles (1000)", "", 1e3),
        ("N ×10³", "", 1e3),
        ("N (cycles) (x100)", "", 100),
        ("回数(百万回)", "", 1e6),
        ("回数 千回", "", 1e3),
        ("回数 (10万回)", "", 1e5),
        ("cycles", "all counts x1000\n", 1e3),
        ("cycles", "# cycles in millions\n", 1e6),
        ("回数", "(単位:千回)\n", 1e3),
        ("回数", "単位;10^4回\n", 1e4),
        ("回数", "繰返し数は万回単位\n", 1e4),
        ("回数 (万回)", "単位：万回\n", 1e4),
    ],
)
def test_a_multiplier_of_counts_is_applied_and_noted(title, above, factor):
    found, (note,) = counts(title, above)
    assert found == [5 * factor]
    assert f"{factor:,.0f}" in localise(note)


@pytest.mark.parametrize(
    "above",
    [
        "Design life 2 million cycles",
        "設計寿命 200万回",
        "Run-out: 10^7 cycles",
        "Cycles per block;1000",
        "Total cycles: 1000000",
        "Plate 25 x 100 mm",
        "Lens x100",
        "Unit: mm",
        "Units: SI",
        "千葉工場",
        "Data;1e6",
        "Test unit: AG-X 100 kN",
        "Units;N;mm;MPa",
    ],
)
def test_titles_and_metadata_scale_nothing(above):
    assert counts("cycles", above + "\n") == ([5], ())


@pytest.mark.parametrize(
    ("title", "above"),
    [
        ("N/1000", ""),
        ("N (×10^-3)", ""),
        ("kcycles", "単位：万回\n"),
        ("N", "all values x10\n"),
        ("N", "stress x10\n"),
        ("N", "Multiplier;1000\n"),
    ],
)
def test_a_doubtful_multiplier_is_refused(title, above):
    assert refusal(lambda: counts(title, above)).code == "table.multiplier"


def unit(text, given, dimensions=("stress", "force")):
    table, column = opened(text + "\n1,5\n", "x")
    return table.unit(column, given, dimensions)[1], table.reading().notes


@pytest.mark.parametrize(
    ("text", "named"),
    [
        ("n,x (kilonewtons)", "kilonewtons"),
        ("n,x (tonnes)", "tonnes"),
        ("n,x (volts)", "volts"),
        ("n,x (in kN)", "kN"),
        ("n,x (thousands)", "thousands"),
        ("n,x (1000)", "1000"),
        ("Unit: kN\nn,x", "kN"),
        ("単位: kg\nn,x", "kg"),
        ("単位：kN\nn,x (N)", "kN"),
        ("n,x (N)\nNo.,kN", "kN"),
        ("Y_Unit_Label,Pounds\nX0,0\nn,x", "Pounds"),
    ],
)
def test_a_unit_that_disagrees_is_named(text, named):
    assert named in refusal(lambda: unit(text, "N")).fault


@pytest.mark.parametrize("remark", ["aged", "2", "CH3", "lot 3", "初期", "wet", "23 °C"])
def test_a_remark_is_accepted_and_recorded(remark):
    size, (note,) = unit(f"n,x ({remark})", "kN")
    assert size == 1000
    assert remark in localise(note)


@pytest.mark.parametrize("remark", ["RT", "A", "n=5", "25 mm overlap"])
def test_a_short_remark_beside_a_unit(remark):
    assert unit(f"n,x ({remark})\n,kN", None)[0] == 1000


def test_every_bracket_of_a_heading_counts():
    table, column = opened("n,x (kN) (N)\n1,5\n", "x (kN) (N)")
    assert refusal(lambda: table.unit(column, None, ("force",))).code == "table.units-disagree"


def test_a_line_of_units_applies_where_it_fits():
    assert unit("Unit: kN\nn,x", None) == (1000, ())
    assert unit("Unit: kN\nn,x (MPa)", None) == (1, ())
    assert unit("Units: mm, kN, MPa\nn,x", "kN") == (1000, ())
    assert "%" in refusal(lambda: unit("Unit: %\nn,x", "µε", ("strain",))).fault
    table, column = opened("x,unit\n5,kN\n", "x")
    assert refusal(lambda: table.unit(column, "N", ("force",))).code == "table.units-disagree"


@pytest.mark.parametrize("text", ["n,R (%)\n1,50", "n,R\n-,%\n1,50", "n,R\n1,50%", "n,R (-)\n1,0.5"])
def test_ratios(text):
    table, column = opened(text, "R")
    assert table.ratios(list(table.rows(column)), column) == [0.5]


def test_a_heading_over_two_columns_is_refused_but_a_group_title_is_not():
    assert refusal(lambda: opened([["x", None, "n"], [1, 2, 3]], "x", ["A1:B1"])).code == "table.spanning-heading"
    table, column = opened("x,,,n\n60,～,70,5\n", "x")
    assert refusal(lambda: table.use(column, "range")).code == "table.spanning-heading"
    rows = [["id", "Force (kN)", None], [None, "dry", "wet"], [1, 6, 5]]
    table, column = opened(rows, "wet", ["A1:A2", "B1:C1"])
    assert (values(table, column), table.unit(column, None, ("force",))) == ([5], ("force", 1000))


def test_ignore():
    text = "x (N),x (mm),width,day\n1,2,3,4\n"
    assert "'x (N)', 'x (mm)'" in refusal(lambda: opened(text, "x")).fault
    table, column = opened(text, "x", ignore=("x (mm)", "Width"))
    table.use(column, "force")
    assert [each.use for each in table.reading().columns] == ["used", "ignored", "ignored", "unused"]
    assert table.unused() == [3]
    assert refusal(lambda: table.use(2, "width")).code == "table.ignore-used"
    assert refusal(lambda: opened(text, "day", ignore=("widht",))).code == "table.ignore-unknown"
