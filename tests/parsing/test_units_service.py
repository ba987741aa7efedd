"""Masses, accelerations, temperatures and durations."""

import pytest

from cvcheck.base.files import Files
from cvcheck.base.problems import UnreadableError
from cvcheck.parsing.fields import Fields, Map
from cvcheck.parsing.keywords import READERS
from cvcheck.parsing.units import doubtful_points, identify


@pytest.mark.parametrize(
    ("kind", "text", "value"),
    [
        ("mass", "１２㎏", 12),
        ("mass", "500 g", 0.5),
        ("mass", "1.5 t", 1500),
        ("mass", "10 lb", 4.5359237),
        ("acceleration", "-2 G", -19.6133),
        ("acceleration", "3 m/s²", 3),
        ("acceleration", "3000 mm/s^2", 3),
        ("acceleration", "300 Gal", 3),
        ("temperature", "25℃", 25),
        ("temperature", "-20 deg C", -20),
        ("temperature", "323.15 K", 50),
        ("temperature", "212 °F", 100),
        ("duration", "90 min", 1.5),
        ("duration", "2 weeks", 336),
        ("duration", "6ヶ月", 4383),
        ("duration", "20年", 175_320),
        ("duration", "10万時間", 100_000),
    ],
)
def test_a_value_is_converted(kind, text, value):
    assert READERS[kind](text) == pytest.approx(value, rel=1e-12)


@pytest.mark.parametrize(
    ("kind", "text"),
    [
        ("mass", "12 kgf"),
        ("mass", "1 ton"),
        ("mass", "12"),
        ("acceleration", "2"),
        ("acceleration", "2 m/s"),
        ("temperature", "-274 °C"),
        ("temperature", "0 K"),
        ("temperature", "20/40 °C"),
        ("duration", "6 m"),
        ("duration", "1e308 years"),
        ("force", "12 kg"),
        ("constant", "20 years"),
    ],
)
def test_a_doubtful_value_is_refused(kind, text):
    with pytest.raises(UnreadableError):
        READERS[kind](text)


def test_the_units_mean_nothing_elsewhere():
    assert [identify(unit) for unit in ("kg", "g", "h", "years", "K")] == [None] * 5


@pytest.mark.parametrize(
    ("kind", "text", "doubts"),
    [("mass", "12.500 kg", 1), ("mass", "1.250 g", 1), ("mass", "1.250 t", 0), ("acceleration", "1.250 g", 0)],
)
def test_a_point_may_group_thousands(kind, text, doubts):
    fields = Fields({kind: READERS[kind](text)}, Map.of({kind: text}), Files().source("a.yaml"))
    assert len(list(doubtful_points(fields))) == doubts
