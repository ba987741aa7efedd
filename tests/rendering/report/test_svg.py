"""Drawings, bars and the chart of utilisations."""

import math
import re
from itertools import combinations
from xml.etree import ElementTree

import pytest

from cvcheck.plugin import Arrow, Bars, Circle, Dimension, Drawing, Label, Rectangle, View
from cvcheck.rendering.report.svg import bars_svg, drawing_svg, label, utilisation_chart


def drawn(*views):
    return ElementTree.fromstring(drawing_svg(Drawing("D", [View("V", shapes) for shapes in views]), "en"))


@pytest.mark.parametrize("size", [0.01, 1, 1000])
def test_all_views_have_one_scale(size):
    svg = drawn([Rectangle((0, 0), 60 * size, 40 * size)], [Circle((0, 0), 30 * size)])
    rectangle, circle = svg.find(".//{*}path"), svg.find(".//{*}circle")
    left, top, right, _, _, bottom, _, _ = map(float, re.findall(r"-?[\d.]+", rectangle.get("d")))
    width = right - left
    assert 30 < width < 170
    assert [bottom - top, float(circle.get("r"))] == pytest.approx([width / 1.5, width / 4], abs=0.02)


def test_text_stays_text_and_labels_keep_apart():
    shapes = [Arrow((0, 0), (0, 9), "<b>&"), Label((0, 9), "x"), Label((0, 9), "y"), Dimension((0, 0), (0, 0), "none")]
    texts = drawn(shapes).findall(".//{*}text")
    assert [each.text for each in texts] == ["<b>&", "x", "y", "V"]
    assert all(abs(float(one.get("y")) - float(other.get("y"))) > 3 for one, other in combinations(texts, 2))


def test_a_length_that_is_not_a_number_is_refused():
    with pytest.raises(ValueError, match="not finite"):
        drawn([Circle((0, 0), math.nan)])


def test_bars_are_to_scale_and_their_names_stay_text():
    drawn = bars_svg(Bars("T", "MPa", [("<b>", 20.0), ("Allowed", 5.0)], ("Demand", 10.0)), "en")
    spans = [tuple(map(float, each)) for each in re.findall(r'd="M([\d.]+) [\d.]+L([\d.]+)', drawn)]
    (left, whole), (_, quarter), (demand, _), _ = spans
    assert quarter - left == pytest.approx((whole - left) / 4)
    assert demand == pytest.approx((left + whole) / 2)
    assert "&lt;b&gt;" in drawn


def test_the_chart_of_no_joints_has_only_its_scale():
    assert "100 %" in utilisation_chart([], "en")


@pytest.mark.parametrize(
    ("words", "cut"), [("abcdef", "abcdef"), ("abcdefg", "abcde…"), ("接着継手", "接着…"), ("ﾌﾞﾗｹｯﾄ", "ﾌﾞﾗｹｯﾄ")]
)
def test_a_label_is_cut_by_its_width(words, cut):
    assert label(words, "en", 6) == cut
