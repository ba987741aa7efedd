"""Bars of capacity against a demand, for a page. They need no matplotlib, which is slow to load."""

import math

from markupsafe import Markup

from cvcheck.base.display import digits_to_tell, show
from cvcheck.model.exhibits import Bars
from cvcheck.rendering.report.shapes import WIDTH, box, dashed_upright, label, svg, text

# Lengths are in points.
_LEFT = 165
_LONGEST = WIDTH - _LEFT - 45
_TOP = 14
_ROW = 13
_FIGURE_WIDTH = 36


def bars_svg(bars: Bars, language: str) -> Markup:
    """Each bar has its figure beside it. The last is darker: it is the one that the demand must not pass."""
    demand_name, demand = bars.demand
    values = [value for _, value in bars.bars]
    greatest = max((each for each in (*values, demand) if 0 < each < math.inf), default=1.0)
    digits = digits_to_tell(demand, values[-1] if values else demand)
    line, bottom = _LEFT + _length(demand, greatest), _TOP + _ROW * len(values) + 2
    shapes = []
    for index, (name, value) in enumerate(bars.bars):
        top, length = _TOP + index * _ROW, _length(value, greatest)
        end = _LEFT + length
        is_crossed = end <= line < end + _FIGURE_WIDTH
        shapes += [
            text(_LEFT - 4, top + 9.5, label(name, language, 40), "end"),
            box(_LEFT, top + 2, length, _ROW - 4, "#777" if index == len(values) - 1 else "#d9d9d9"),
            text((line if is_crossed else end) + 3, top + 9.5, show(value, digits), "start"),
        ]
    side = "start" if line < _LEFT + _LONGEST / 2 else "end"
    shapes += [
        dashed_upright(line, _TOP - 2, bottom),
        text(line, _TOP - 5, f"{label(demand_name, language, 40)} {show(demand, digits)}", side),
        box(_LEFT, bottom, _LONGEST, 0.2, "black"),
        text(_LEFT, bottom + 10, "0"),
        text(_LEFT + _LONGEST / 2, bottom + 10, label(bars.axis_label, language)),
    ]
    return svg(label(bars.title, language, 200), bottom + 14, shapes)


def _length(value: float, greatest: float) -> float:
    return min(value / greatest, 1) * _LONGEST if value > 0 else 0
