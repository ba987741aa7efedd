"""Drawings and simple charts as SVG. They need no plotting library."""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from html import escape
from typing import NamedTuple

from markupsafe import Markup

from cvcheck.base.display import digits_to_tell, percent, show, visible
from cvcheck.base.language import Text, localise, say, status_word
from cvcheck.model.exhibits import Arrow, Bars, Circle, Dimension, Drawing, Label, Line, Point, Rectangle, Shape, View
from cvcheck.model.results import JointResult
from cvcheck.rendering.report import fonts
from cvcheck.rendering.report.groups import severity, standing

# Strokes and labels on paper, written as SVG. Lengths are mm on the page, and y points down.

TEXT_HEIGHT = 3.1
_HEAD_LENGTH, _HEAD_HALF_WIDTH = 2.0, 0.55
_FIRST_WIDE = 0x2E80
_SHIFTS = (0, -1, 1, -2, 2, -3, 3, -4, 4)  # in lines, for a label whose place is taken


class Box(NamedTuple):
    left: float
    top: float
    right: float
    bottom: float

    @classmethod
    def around(cls, points: list[Point]) -> "Box":
        xs, ys = zip(*points or [(0.0, 0.0)], strict=True)
        return cls(min(xs), min(ys), max(xs), max(ys))

    @property
    def width(self) -> float:
        return self.right - self.left

    @property
    def height(self) -> float:
        return self.bottom - self.top

    @property
    def corners(self) -> list[Point]:
        return [(self.left, self.top), (self.right, self.bottom)]

    def overlaps(self, other: "Box") -> bool:
        return (
            self.left < other.right and other.left < self.right and self.top < other.bottom and other.top < self.bottom
        )


def text_width(text: str) -> float:
    """A generous estimate, which needs no font."""
    return TEXT_HEIGHT * sum(1 if ord(each) >= _FIRST_WIDE else 0.72 if each.isupper() else 0.5 for each in text)


class Canvas:
    def __init__(self) -> None:
        self._strokes: list[str] = []
        self._texts: list[str] = []
        self._labels: list[Box] = []
        self._points: list[Point] = []

    @property
    def bounds(self) -> Box:
        return Box.around(self._points)

    def svg(self) -> str:
        strokes = f'<g fill="none" stroke="black" stroke-width="0.35">{"".join(self._strokes)}</g>'
        return strokes + "".join(self._texts)

    def rectangle(self, box: Box, shaded: bool) -> None:
        self._points += box.corners
        self._strokes.append(f"<rect {_text_extent(box)}{_fill(shaded)}/>")

    def circle(self, centre: Point, radius: float, shaded: bool) -> None:
        x, y = centre
        self._points += [(x - radius, y - radius), (x + radius, y + radius)]
        self._strokes.append(f'<circle cx="{x:.2f}" cy="{y:.2f}" r="{radius:.2f}"{_fill(shaded)}/>')

    def line(self, start: Point, end: Point, width: float = 0.35, dashed: bool = False) -> None:
        self._points += [start, end]
        dashes = ' stroke-dasharray="1.6 0.9"' if dashed else ""
        self._strokes.append(f'<path d="M{_pair(start)}L{_pair(end)}" stroke-width="{width}"{dashes}/>')

    def head(self, tip: Point, angle: float, size: float = 1) -> None:
        """An arrowhead that points along `angle`."""
        along, across = _HEAD_LENGTH * size, _HEAD_HALF_WIDTH * size
        cos, sin = math.cos(angle), math.sin(angle)
        x, y = tip[0] - along * cos, tip[1] - along * sin
        one, other = (x - across * sin, y + across * cos), (x + across * sin, y - across * cos)
        self._strokes.append(f'<path d="M{_pair(tip)}L{_pair(one)}L{_pair(other)}Z" fill="black" stroke="none"/>')

    def label(self, centre: Point, text: str) -> None:
        """Text on a white ground, moved up or down if another label is there."""
        if not text:
            return
        x, half_width, half_height = centre[0], text_width(text) / 2, 0.55 * TEXT_HEIGHT
        for shift in _SHIFTS:
            y = centre[1] + shift * 1.2 * TEXT_HEIGHT
            box = Box(x - half_width, y - half_height, x + half_width, y + half_height)
            if not any(box.overlaps(other) for other in self._labels):
                break
        self._labels.append(box)
        self._points += box.corners
        self._texts.append(f'<rect {_text_extent(box)} fill="white"/>')
        self._texts.append(
            f'<text x="{x:.2f}" y="{y + 0.33 * TEXT_HEIGHT:.2f}" text-anchor="middle">{escape(text)}</text>'
        )


def _pair(point: Point) -> str:
    return f"{point[0]:.2f} {point[1]:.2f}"


def _text_extent(box: Box) -> str:
    return f'x="{box.left:.2f}" y="{box.top:.2f}" width="{box.width:.2f}" height="{box.height:.2f}"'


def _fill(shaded: bool) -> str:
    return ' fill="#d9d9d9"' if shaded else ""


# Boxes, lines and text for the simple charts, written as SVG. Lengths are in points.

WIDTH = 480
"""That of the text on the page."""
_WIDE_FROM = 0x2E80


def svg(title: str, height: float, shapes: Iterable[Markup]) -> Markup:
    families = fonts.FAMILIES.replace('"', "'").replace(", ", ",")  # WeasyPrint takes a space for part of a name
    return Markup(
        '<svg xmlns="http://www.w3.org/2000/svg" role="img" aria-label="{}" width="{}pt" height="{}pt" '
        'viewBox="0 0 {} {}" font-family="{}" font-size="8">{}</svg>'
    ).format(title, WIDTH, height, WIDTH, height, Markup(families), Markup().join(shapes))


def box(x: float, y: float, width: float, height: float, fill: str) -> Markup:
    return Markup(
        '<rect x="{:.1f}" y="{:.1f}" width="{:.1f}" height="{:.1f}" fill="{}" stroke="black" stroke-width="0.4"/>'
    ).format(x, y, width, height, fill)


def dashed_upright(x: float, top: float, bottom: float) -> Markup:
    return Markup('<path d="M{:.1f} {:.1f}V{:.1f}" stroke="black" stroke-dasharray="5 2"/>').format(x, top, bottom)


def text(x: float, y: float, words: str, anchor: str = "middle") -> Markup:
    return Markup('<text x="{:.1f}" y="{:.1f}" text-anchor="{}">{}</text>').format(x, y, anchor, words)


def label(words: object, language: str, longest: int = 60) -> str:
    """Cut to fit; a wide character counts twice."""
    whole = visible(localise(words, language))
    widths = [1 + (ord(character) >= _WIDE_FROM) for character in whole]
    while sum(widths) > longest:
        widths.pop()
    return whole if len(widths) == len(whole) else whole[: len(widths) - 1] + "…"


# Bars of capacity against a demand, for a page. They need no matplotlib, which is slow to load.

# Lengths are in points.
_LEFT = 165
_LONGEST = WIDTH - _LEFT - 45
_BARS_TOP = 14
_BAR_ROW = 13
_FIGURE_WIDTH = 36


def bars_svg(bars: Bars, language: str) -> Markup:
    """Each bar has its figure beside it. The last is darker: it is the one that the demand must not pass."""
    demand_name, demand = bars.demand
    values = [value for _, value in bars.bars]
    greatest = max((each for each in (*values, demand) if 0 < each < math.inf), default=1.0)
    digits = digits_to_tell(demand, values[-1] if values else demand)
    line, bottom = _LEFT + _length(demand, greatest), _BARS_TOP + _BAR_ROW * len(values) + 2
    shapes = []
    for index, (name, value) in enumerate(bars.bars):
        top, length = _BARS_TOP + index * _BAR_ROW, _length(value, greatest)
        end = _LEFT + length
        is_crossed = end <= line < end + _FIGURE_WIDTH
        shapes += [
            text(_LEFT - 4, top + 9.5, label(name, language, 40), "end"),
            box(_LEFT, top + 2, length, _BAR_ROW - 4, "#777" if index == len(values) - 1 else "#d9d9d9"),
            text((line if is_crossed else end) + 3, top + 9.5, show(value, digits), "start"),
        ]
    side = "start" if line < _LEFT + _LONGEST / 2 else "end"
    shapes += [
        dashed_upright(line, _BARS_TOP - 2, bottom),
        text(line, _BARS_TOP - 5, f"{label(demand_name, language, 40)} {show(demand, digits)}", side),
        box(_LEFT, bottom, _LONGEST, 0.2, "black"),
        text(_LEFT, bottom + 10, "0"),
        text(_LEFT + _LONGEST / 2, bottom + 10, label(bars.axis_label, language)),
    ]
    return svg(label(bars.title, language, 200), bottom + 14, shapes)


def _length(value: float, greatest: float) -> float:
    return min(value / greatest, 1) * _LONGEST if value > 0 else 0


# A drawing as SVG, to scale and in black and white. It needs no plotting library.

# On the page, in mm
_WIDTH = 170
_TALLEST_VIEW = 42
_GAP = 5
_CLEARANCE = 2.5
_LONGEST_LABEL = 48
_THIN = 0.15
_SCALES_TRIED = 9


def drawing_svg(drawing: Drawing, language: str) -> str:
    """The drawing as an <svg> element, as wide as the text of the page."""
    if not drawing.views:
        return ""
    canvases = _fitted(drawing, language)
    boxes = [canvas.bounds for canvas in canvases]
    width = max(_WIDTH, _row_width(canvases))
    tallest = max(box.height for box in boxes)
    spacing = (width - sum(box.width for box in boxes)) / len(boxes)
    groups, left = [], spacing / 2
    for canvas, box in zip(canvases, boxes, strict=True):  # their titles share a line
        shift = f"{left - box.left:.2f} {1 + tallest - box.bottom:.2f}"
        groups.append(f'<g transform="translate({shift})">{canvas.svg()}</g>')
        left += box.width + spacing
    families = fonts.FAMILIES.replace('"', "'").replace(", ", ",")  # WeasyPrint takes a space for part of a name
    height = tallest + 2
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width:.2f}mm" height="{height:.2f}mm" '
        f'viewBox="0 0 {width:.2f} {height:.2f}" font-family="{families}" font-size="{TEXT_HEIGHT}">'
        f"{''.join(groups)}</svg>"
    )


def _fitted(drawing: Drawing, language: str) -> list[Canvas]:
    """The views, at a scale that leaves room for their labels."""
    extents = [_extent(view) for view in drawing.views]
    span = max(sum(box.width for box in extents) / _WIDTH, max(box.height for box in extents) / _TALLEST_VIEW)
    scale = 1 / span if span else 1
    for _ in range(_SCALES_TRIED):
        canvases = [_Draughting(view, scale, language).canvas for view in drawing.views]
        if _row_width(canvases) <= _WIDTH:
            break
        scale *= 0.85
    return canvases


def _row_width(canvases: list[Canvas]) -> float:
    return sum(canvas.bounds.width + _GAP for canvas in canvases)


def _extent(view: View) -> Box:
    points = [point for shape in view.shapes for point in _reach(shape)]
    if not all(math.isfinite(x) and math.isfinite(y) for x, y in points):
        raise ValueError("a drawing has a length that is not finite")
    return Box.around(points)


def _reach(shape: Shape) -> list[Point]:
    """Two points, or one, whose box holds the shape."""
    match shape:
        case Rectangle((x, y), width, height):
            return [(x - width / 2, y - height / 2), (x + width / 2, y + height / 2)]
        case Circle((x, y), diameter):
            return [(x - diameter / 2, y - diameter / 2), (x + diameter / 2, y + diameter / 2)]
        case Label(at):
            return [at]
        case Line(start, end) | Arrow(start, end) | Dimension(start, end):
            return [start, end]
    raise TypeError(f"{type(shape).__name__} is not a shape")


class _Draughting:
    """Draws one view: its shapes, then its dimensions around them, then its title."""

    def __init__(self, view: View, scale: float, language: str) -> None:
        self.canvas = Canvas()
        self._scale, self._language = scale, language
        sides: dict[str, list[Dimension]] = defaultdict(list)
        for shape in view.shapes:
            if isinstance(shape, Dimension):
                sides[shape.side].append(shape)
            else:
                self._shape(shape)
        body = self.canvas.bounds
        self._horizontal(sides["below"], body.bottom, 1)
        self._horizontal(sides["above"], body.top, -1)
        self._vertical(sides["right"], body.right, 1)
        self._vertical(sides["left"], body.left, -1)
        middle = (body.left + body.right) / 2
        self.canvas.label((middle, self.canvas.bounds.bottom + 1.2 * TEXT_HEIGHT), self._words(view.title))

    def _on_paper(self, point: Point) -> Point:
        return point[0] * self._scale, -point[1] * self._scale

    def _words(self, text: Text) -> str:
        words = visible(localise(text, self._language))
        if text_width(words) <= _LONGEST_LABEL:
            return words
        words = words[:_LONGEST_LABEL]
        while text_width(words + "…") > _LONGEST_LABEL:
            words = words[:-1]
        return words + "…"

    def _shape(self, shape: Shape) -> None:
        points = [self._on_paper(point) for point in _reach(shape)]
        match shape:
            case Rectangle():
                self.canvas.rectangle(Box.around(points), shape.shaded)
            case Circle():
                self.canvas.circle(self._on_paper(shape.centre), shape.diameter / 2 * self._scale, shape.shaded)
            case Line():
                start, end = points
                self.canvas.line(start, end, 0.25 if shape.dashed else 0.35, shape.dashed)
            case Arrow():
                start, end = points
                self._arrow(start, end, self._words(shape.label))
            case Label():
                self.canvas.label(self._on_paper(shape.at), self._words(shape.text))

    def _arrow(self, start: Point, end: Point, label: str) -> None:
        angle = math.atan2(end[1] - start[1], end[0] - start[0])
        cos, sin = math.cos(angle), math.sin(angle)
        if start != end:
            under_head = min(1.5, math.dist(start, end))
            self.canvas.line(start, (end[0] - under_head * cos, end[1] - under_head * sin), 0.5)
            self.canvas.head(end, angle, 1.4)
        if abs(cos) > abs(sin):
            self.canvas.label((end[0] + math.copysign(text_width(label) / 2 + 1, cos), end[1]), label)
        else:
            self.canvas.label((end[0], end[1] + math.copysign(0.8 * TEXT_HEIGHT, sin)), label)

    def _horizontal(self, dimensions: list[Dimension], edge: float, outward: int) -> None:
        for dimension in dimensions:
            start, end = self._on_paper(dimension.start), self._on_paper(dimension.end)
            if start[0] != end[0]:
                y = edge + outward * _CLEARANCE
                self._dimension_line(start, (start[0], y), (end[0], y), end)
                self.canvas.label(
                    ((start[0] + end[0]) / 2, y + outward * 0.8 * TEXT_HEIGHT), self._words(dimension.label)
                )
                edge = y + outward * TEXT_HEIGHT

    def _vertical(self, dimensions: list[Dimension], edge: float, outward: int) -> None:
        for dimension in dimensions:
            start, end = self._on_paper(dimension.start), self._on_paper(dimension.end)
            if start[1] != end[1]:
                x, label = edge + outward * _CLEARANCE, self._words(dimension.label)
                self._dimension_line(start, (x, start[1]), (x, end[1]), end)
                self.canvas.label((x + outward * (text_width(label) / 2 + 0.8), (start[1] + end[1]) / 2), label)
                edge = x + outward * text_width(label)

    def _dimension_line(self, start: Point, first: Point, second: Point, end: Point) -> None:
        """From `first` to `second`, with an extension line to each from what is measured."""
        for one, other in ((start, first), (first, second), (second, end)):
            self.canvas.line(one, other, _THIN)
        angle = math.atan2(second[1] - first[1], second[0] - first[0])
        if math.dist(first, second) < 5:  # no room between them, so the heads point inward
            angle += math.pi
        self.canvas.head(second, angle)
        self.canvas.head(first, angle + math.pi)


# The chart of utilisations: the most used joints by name and, if there are more, how all of them are spread.

# Lengths are in points.
_ROW = 11
_TOP = 14
_NAMED = 10
_LABEL_WIDTH = 84
_LABEL_LENGTH = 16
_BINS = 10
_LONGEST_BAR = 1.5
_FILLS = {"pass": "#ccc", "waived": "#777", "fail": "black", "error": "black"}


def utilisation_chart(joints: Sequence[JointResult], language: str) -> Markup:
    named = sorted(joints, key=severity, reverse=True)[:_NAMED]
    if len(joints) > _NAMED:
        shapes = [*_bars(named, 265, language), *_histogram(joints, 280, language)]
    else:
        shapes = list(_bars(named, WIDTH, language))
    height = _TOP + _ROW * len(named) + 14
    return svg(localise(say("Utilisation"), language), height, shapes)


def _utilisation(joint: JointResult) -> float | None:
    return check.utilisation if (check := joint.governing) else None


def _bars(joints: Sequence[JointResult], width: float, language: str) -> Iterator[Markup]:
    """A bar that is far beyond the limit is cut short. Its figure stands beside it."""
    longest = min(max([1.0, *(_utilisation(joint) or 0 for joint in joints)]), _LONGEST_BAR)
    scale = (width - _LABEL_WIDTH - 78) / longest
    for index, joint in enumerate(joints):
        used, status, top = _utilisation(joint), standing(joint), _TOP + index * _ROW
        yield text(_LABEL_WIDTH - 4, top + 8, _cut(visible(joint.id)), "end")
        yield box(_LABEL_WIDTH, top + 1.5, min(used or 0, longest) * scale, _ROW - 3, _FILLS[status])
        word = "" if status == "pass" else localise(status_word(status), language)
        figure = "–" if used is None else percent(used)
        yield text(_LABEL_WIDTH + longest * scale + 4, top + 8, f"{figure} {word}", "start")
    bottom = _TOP + len(joints) * _ROW + 1
    for share in (0, 1):
        across = _LABEL_WIDTH + share * scale
        yield box(across, _TOP - 1, 0.2, bottom - _TOP + 2, "black")
        yield text(across, bottom + 10, f"{share * 100} %")
    yield text(_LABEL_WIDTH, 8, localise(say("The most used joints"), language), "start")


def _histogram(joints: Sequence[JointResult], left: float, language: str) -> Iterator[Markup]:
    """Tenths up to 100 %, and one bar for all that are beyond it."""
    counts = [0] * (_BINS + 1)
    for used in map(_utilisation, joints):
        if used is not None:
            counts[min(max(math.ceil(round(used * _BINS, 8)) - 1, 0), _BINS)] += 1
    step, bottom = (WIDTH - left - 6) / len(counts), _TOP + _NAMED * _ROW + 1
    for index, count in enumerate(counts):
        height = count / max(*counts, 1) * (_NAMED * _ROW - 10)
        if count:
            yield box(left + index * step, bottom - height, step, height, _FILLS["fail" if index == _BINS else "pass"])
            yield text(left + (index + 0.5) * step, bottom - height - 2, str(count))
    yield box(left, bottom, step * len(counts), 0.2, "black")
    for index in range(0, _BINS + 1, 2):
        yield text(left + index * step, bottom + 10, f"{index * 100 // _BINS} %")
    yield text(left, 8, localise(say("Number of joints, by utilisation"), language), "start")


def _cut(label: str) -> str:
    """Ids often differ only at their ends, so the middle gives way."""
    room = _LABEL_LENGTH if label.isascii() else _LABEL_LENGTH * 5 // 8
    return label if len(label) <= room else f"{label[: room // 2 - 1]}…{label[-room // 2 :]}"
