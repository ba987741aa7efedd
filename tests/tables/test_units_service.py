"""Columns of durations, temperatures, masses and accelerations."""

import pytest

from tests.tables.opened import opened, refusal


def column(heading, cell=50):
    return opened(f"Strength,{heading}\n10,{cell}\n11,{cell}\n", heading)


@pytest.mark.parametrize(
    ("heading", "given", "kind", "size"),
    [
        ("Hours", None, "duration", 1),
        ("Weeks", "week", "duration", 168),
        ("Days aged", None, "duration", 24),
        ("time_h", None, "duration", 1),
        ("時間 (日)", None, "duration", 24),
        ("暴露週数", None, "duration", 168),
        ("Time", "years", "duration", 8766),
        ("Mass (g)", None, "mass", 0.001),
        ("Peak (g)", None, "acceleration", 9.80665),
        ("Peak m/s2", None, "acceleration", 1),
    ],
)
def test_the_unit_is_found(heading, given, kind, size):
    table, index = column(heading)
    assert table.unit(index, given, (kind,)) == (kind, size)


@pytest.mark.parametrize(
    ("heading", "given", "code"),
    [
        ("Hours", "days", "table.units-disagree"),
        ("Time", None, "table.no-unit"),
        ("時間", None, "table.no-unit"),
        ("Time (1000 h)", "h", "unit.wrong-dimension"),
        ("Time (kh)", "h", "unit.wrong-dimension"),
        ("Hours ×1000", None, "table.multiplier"),
    ],
)
def test_a_doubtful_duration_is_refused(heading, given, code):
    table, index = column(heading)
    assert refusal(lambda: table.unit(index, given, ("duration",))).code == code


@pytest.mark.parametrize(
    ("heading", "cell", "given"),
    [("温度（℃）", 50, None), ("temperature_c", 50, "°C"), ("Oven (K)", 323.15, None), ("Oven", 122, "°F")],
)
def test_temperatures_are_in_celsius(heading, cell, given):
    table, index = column(heading, cell)
    assert table.temperatures(list(table.rows(index)), index, given) == [50, 50]


@pytest.mark.parametrize(
    ("heading", "cell", "given", "code"),
    [
        ("Oven F", 50, None, "table.no-unit"),
        ("Oven (K)", 50, "°C", "table.units-disagree"),
        ("Oven (K)", -5, None, "temperature.below-absolute-zero"),
    ],
)
def test_a_doubtful_temperature_is_refused(heading, cell, given, code):
    table, index = column(heading, cell)
    assert refusal(lambda: table.temperatures(list(table.rows(index)), index, given)).code == code
