"""Values as people type them."""

import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

from cvcheck.base.problems import UnreadableError
from cvcheck.parsing.keywords import READERS


@pytest.mark.parametrize(
    ("kind", "typed", "value"),
    [
        *(
            ("count", text, 2e6)
            for text in ("2e6", "2×10⁶", "2x10^6", "2 × 10^6", "2,000,000", "2 000 000", "２００万", "2.0E+06")
        ),
        ("count", "10⁷", 1e7),
        ("count", "200,000", 2e5),
        ("number", "5/3", 5 / 3),
        ("number", "−1", -1),
        ("number", "1.200,5", 1200.5),
        *(("ratio", text, 0.06) for text in ("0.06", "0,06", "0,060", "6 %", "６％", "6e-2", "6×10⁻²")),
        *(("force", text, 1200) for text in ("1200N", "1.2 kN", "1,2 KN", "1,200.0 N", "１２００　Ｎ", "120 daN")),
        ("force", "20 kgf", 196.133),
        ("force", "1 tf", 9806.65),
        ("force", "1 lbf", 4.4482216),
        *(
            ("stress", text, 20)
            for text in ("20 N/mm²", "20 N / mm^2", "20 Mpa", "２０ＭＰａ", "20㎫", "2e7 Pa", "20 N·mm⁻²")
        ),
        ("stress", "100 kgf/cm²", 9.80665),
        ("stress", "1000 psi", 6.894757),
        ("area", "400 ㎟", 400),
        ("area", "1 in²", 645.16),
        ("flag", "YES", True),
        ("flag", "いいえ", False),
    ],
)
def test_values(kind, typed, value):
    assert READERS[kind](typed) == pytest.approx(value, rel=1e-7)


@pytest.mark.parametrize(
    ("kind", "typed"),
    [
        *(
            ("number", text)
            for text in (".nan", "inf", "1e999", "1e-999", "9**9**9", "1/0", "0x10", "1,2,3", "1 2", "1,500")
        ),
        *(
            ("force", text)
            for text in ("1,200 N", "200", "200 kg", "200 MPa", "200 N 5", "2 ton_force", "1 N**9**9**9", "1e308 kN")
        ),
        ("count", "2×106"),
        ("count", "200.000"),
        ("count", "900.000 cycles"),
        ("force", "200/300 N"),
        ("stress", "20 mPa"),
        ("date", "03/04/2027"),
        ("date", "2027-02-30"),
    ],
)
def test_unreadable_values(kind, typed):
    with pytest.raises(UnreadableError):
        READERS[kind](typed)


PIECES = [*"0123456789.,-+eE/^ %×⁶²１万", "10", "N", "kN", "MPa", "mm", "in", "psi", "degC", "**", "(", ")", "nan"]


@given(
    st.sampled_from(["number", "ratio", "force", "stress", "area"]),
    st.lists(st.sampled_from(PIECES), max_size=8).map("".join) | st.text(),
)
def test_any_text_gives_a_finite_number_or_an_error(kind, text):
    try:
        readable = math.isfinite(READERS[kind](text))
    except UnreadableError as error:
        readable = bool(error.remedy)
    assert readable


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        ("令和8年10月1日", "2026-10-01"),
        ("令和 元 年 ５ 月 １ 日", "2019-05-01"),
        ("R9.1.15", "2027-01-15"),
        ("r09/01/15", "2027-01-15"),
        ("平成31年4月30日", "2019-04-30"),
        ("H1.1.8", "1989-01-08"),
        ("昭和64年1月7日", "1989-01-07"),
    ],
)
def test_a_date_of_an_era(typed, meant):
    assert READERS["date"](typed) == meant


@pytest.mark.parametrize("typed", ["9.1.15", "R0.1.15", "R9.2.29", "R2027.1.15", "令和9年1月", "元年5月1日"])
def test_a_date_with_no_certain_year_or_day_is_refused(typed):
    with pytest.raises(UnreadableError):
        READERS["date"](typed)
