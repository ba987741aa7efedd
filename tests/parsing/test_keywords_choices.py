"""A choice can be typed as the report prints it."""

import pytest

from cvcheck.base import language
from cvcheck.base.language import localise
from cvcheck.parsing.keywords import read_flag, scalar_reader
from tests.helpers import bonded, checked, constant, force, refused, welded


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        ("静的", "static"),
        ("高サイクル疲労", "high_cycle"),
        ("高ｻｲｸﾙ疲労", "high_cycle"),
        ("high-cycle", "high_cycle"),
        ("Thermal cycling", "thermal_cycle"),
        ("冷熱サイクル", "thermal_cycle"),
    ],
)
def test_a_load_type(typed, meant):
    assert checked(bonded(loads=force("200 N", typed))).parts()[0].values["load_type"] == meant


@pytest.mark.parametrize(("typed", "verdict"), [("直角", "pass"), ("直角方向", "pass"), ("接合線方向", "fail")])
def test_a_direction(typed, verdict):
    assert checked(welded(constant(20, 0.1, 1000), zone="fsw", stress_direction=typed)).verdict == verdict


def test_a_review_result():
    read = scalar_reader({"enum": ["ok", "not_ok", "not_applicable"]})
    assert [read(each) for each in ("良", "不可", "対象外", "N/A")] == ["ok", "not_ok", *["not_applicable"] * 2]


def test_a_flag():
    assert [read_flag(each) for each in ("あり", "○", "〇", "なし", "×")] == [True, True, True, False, False]


def test_a_word_that_two_choices_share_is_neither():
    language.add_words({"m6": {"ja": "小"}, "m8": {"ja": "小"}, "m20": {"ja": "大"}})
    read = scalar_reader({"enum": ["m6", "m8", "m20"]})
    assert (read("小"), read("大")) == ("小", "m20")


def test_the_suggestion_is_in_the_users_language():
    near = refused(bonded(loads=force("200 N", "高サイクル")))
    assert near.remedy == "Did you mean 'high_cycle'?"
    assert "高サイクル疲労" in localise(near.advice, "ja")
    assert "static (静的)" in localise(refused(bonded(loads=force("200 N", "zzz"))).advice, "ja")
