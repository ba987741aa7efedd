"""Figures as files of their own."""

import io

import pytest
from matplotlib.image import imread

from cvcheck import Bars
from cvcheck.plugin.commands import figure_file

BARS = Bars("T", "MPa", [("平均 $x$", 20.0), ("Allowed", 5.0)], ("Demand", 10.0))


@pytest.mark.parametrize(("path", "start"), [("b.svg", b"<?xml"), ("b.png", b"\x89PNG"), ("b.pdf", b"%PDF")])
def test_bars_are_written_in_the_format_of_the_suffix(path, start):
    assert figure_file(BARS, path, "en").startswith(start)


def test_bars_in_a_file_are_to_scale():
    greys = (imread(io.BytesIO(figure_file(BARS, "b.png", "en")))[:, :, 0] * 255).round()
    whole, quarter = ((greys == shade).sum(axis=1).max() for shade in (0xD9, 0x77))
    assert quarter == pytest.approx(whole / 4, rel=0.03)
