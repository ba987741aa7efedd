"""Text whose number is already known."""

import pytest

from cvcheck.base.files import Files
from cvcheck.base.problems import UnreadableError
from cvcheck.parsing.fields import Map
from cvcheck.parsing.keywords import READERS
from cvcheck.parsing.numbers import Numeral
from cvcheck.parsing.schema import Schema
from cvcheck.parsing.units import doubtful_points

SCHEMA = {"properties": {"force": {"x-read": "force"}, "title": {"type": "string"}}}


def test_a_numeral_is_not_doubted_and_the_same_text_still_is():
    for text, doubts in ((Numeral.of("1.125 N", 1.125, "N"), 0), ("1.125 N", 1)):
        fields = Schema(SCHEMA).read(Map.of({"force": text, "title": text}), Files().source("j.yaml"))
        assert (fields["force"], fields["title"]) == (1.125, "1.125 N")
        assert len(list(doubtful_points(fields))) == doubts


def test_a_numeral_may_be_a_fraction_of_a_cycle():
    assert READERS["count"](Numeral.of("1.125", 1.125, "")) == 1.125
    with pytest.raises(UnreadableError):
        READERS["count"]("1.125")
