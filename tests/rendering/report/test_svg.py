"""Drawings, bars and the chart of utilisations."""

import math
import re
from itertools import combinations
from xml.etree import ElementTree

import pytest

from cvcheck.plugin import Arrow, Bars, Chart, Circle, Dimension, Drawing, Label, Rectangle, Trace, View
from cvcheck.rendering.report.svg import bars_svg, chart_svg, drawing_svg, label, utilisation_chart
from tests.helpers import bonded, check


def drawn(*views):
    return ElementTree.fromstring(drawing_svg(Drawing("D", [View("V", shapes) for shapes in views]), "en"))


@pytest.mark.parametrize("size", [0.01, 1, 1000])
def test_all_views_have_one_scale(size):
    svg = drawn([Rectangle((0, 0), 60 * size, 40 * size)], [Circle((0, 0), 30 * size)])
    rectangle, circle = svg.find(".//{*}path"), svg.find(".//{*}circle")
    left, top, right, _, _, bottom, _, _ = map(float, re.findall(r"-?[\d.]+", rectangle.get("d")))
    width = right - left
    assert 20 < width < 170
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


def test_the_label_of_an_arrow_moves_clear_of_an_outline():
    svg = drawn([Rectangle((0, 0), 60, 60), Arrow((0, 0), (25, 0), "58.84 N")])
    outline, *_, ground, _ = (
        [float(x) for x in re.findall(r"[ML](-?[\d.]+)", each.get("d"))] for each in svg.findall(".//{*}path")
    )
    assert min(ground) >= max(outline)


@pytest.mark.parametrize(
    ("log", "x", "y", "ticks"),
    [
        (False, [0, 2, 3], [-30, -20, -10], ["0", "2", "3", "−30", "−20", "−10"]),
        (True, [1e4, 1e6, 1e7], [200, 50, 20], ["10⁴", "10⁶", "10⁷", "200", "50", "20"]),
        (True, [2000, 3000, 5000], [60, 70, 80], ["2000", "3000", "5000", "60", "70", "80"]),
    ],
)
def test_a_curve_passes_through_the_ticks_of_its_values(log, x, y, ticks):
    svg = ElementTree.fromstring(chart_svg(Chart("T", "x", "y", [Trace("", x, y)], log), "en"))
    at = {each.text: (float(each.get("x")), float(each.get("y"))) for each in svg.findall("{*}text")}
    curve = [float(each) for each in re.split("[ L]", svg.findall("{*}path")[-1].get("d")[1:])]
    assert curve[::2] == pytest.approx([at[name][0] for name in ticks[:3]], abs=0.02)
    assert curve[1::2] == pytest.approx([at[name][1] - 3 for name in ticks[3:]], abs=0.02)  # a baseline is 3 pt lower


@pytest.mark.parametrize("log", [False, True])
@pytest.mark.parametrize("values", [[], [0], [1], [5, 5], [math.nan, math.inf, -1, 2], [1e-30, 1e30], [20, 20 + 1e-12]])
def test_a_chart_of_odd_values_is_still_drawn(log, values):
    traces = [Trace("<b>", values, values, kind) for kind in ("line", "points", "steps", "runouts")]
    assert not re.search("nan|inf|<b>", chart_svg(Chart("T", "x", "y", traces, log), "en"))


def test_the_histogram_counts_the_joints_that_have_no_utilisation():
    joint = check(bonded()).joints[0]
    assert "without one: 2" in utilisation_chart([joint] * 9 + [joint._replace(checks=())] * 2, "en")
