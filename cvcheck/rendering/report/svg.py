"""Charts, bars and drawings: laid out as marks on paper, and written as SVG without any library."""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from markupsafe import Markup, escape

from cvcheck.base.display import digits_to_tell, percent, show, visible, width_of
from cvcheck.base.language import Text, localise, say, status_word
from cvcheck.model.exhibits import (
    Arrow,
    Bars,
    Chart,
    Circle,
    Dimension,
    Drawing,
    Label,
    Line,
    Point,
    Rectangle,
    Shape,
    Trace,
    View,
)
from cvcheck.model.results import JointResult
from cvcheck.rendering.report import fonts
from cvcheck.rendering.report.groups import severity

FONT_FAMILY = fonts.FAMILIES.replace('"', "'").replace(", ", ",")  # WeasyPrint takes a space for part of a name
_SHADE = "#d9d9d9"

# Charts and bars, in points.
PAGE_WIDTH = 480
TYPE_SIZE = 8
_TOP = 14
_FILLS = {"pass": "#ccc", "waived": "#777", "fail": "black", "error": "black"}
_NAMED_JOINTS = 10
_JOINT_ROW = 11
_BINS = 10
_CHART_WIDTH = 232  # two stand abreast
_DASHES = ((), (5, 2), (1, 1.5), (6, 2, 1, 2))
_MARKERS = ((12, 0), (4, 45), (4, 0), (3, -90), (3, 90), (5, -90), (3, 180))  # corners, and the first one's angle
_MARKER_FILLS = ("black", "white", "#999")
_RAISED = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")

# Drawings, in mm on the page.
_DRAWING_WIDTH = 170
_TALLEST_VIEW = 22
_VIEW_GAP = 5
_TEXT_HEIGHT = 2.8
_LONGEST_LABEL = 48
_CLEARANCE = 2.5
_HEAD_LENGTH, _HEAD_HALF_WIDTH = 2.0, 0.55
_THIN, _MEDIUM = 0.15, 0.35
_SHIFTS = (0, -1, 1, -2, 2, -3, 3, -4, 4)  # in lines, for a label whose place is taken
_SCALES_TRIED = 9


def chart_svg(chart: Chart, language: str) -> Markup:
    marks, height = marks_of_chart(chart, language, _CHART_WIDTH)
    return _svg(_elements(marks), label(chart.title, language, 200), _CHART_WIDTH, height)


def bars_svg(bars: Bars, language: str) -> Markup:
    marks, height = marks_of_bars(bars, language)
    return _svg(_elements(marks), label(bars.title, language, 200), PAGE_WIDTH, height)


def drawing_svg(drawing: Drawing, language: str) -> Markup:
    """The views side by side, as wide as the text of the page."""
    if not drawing.views:
        return Markup()
    views = _fitted(drawing, language)
    boxes = [view.bounds for view in views]
    width = max(_DRAWING_WIDTH, _row_width(views))
    tallest = max(box.height for box in boxes)
    spacing = (width - sum(box.width for box in boxes)) / len(boxes)
    groups, left = [], spacing / 2
    for view, box in zip(views, boxes, strict=True):  # their titles share a line
        shift = f"{left - box.left:.2f} {1 + tallest - box.bottom:.2f}"
        groups.append(f'<g transform="translate({shift})">{_elements(view.marks)}</g>')
        left += box.width + spacing
    return _svg("".join(groups), label(drawing.title, language, 200), width, tallest + 2, "mm", _TEXT_HEIGHT)


def utilisation_chart(joints: Sequence[JointResult], language: str) -> Markup:
    """The most used joints by name and, if there are more, how all of them are spread."""
    named = sorted(joints, key=severity, reverse=True)[:_NAMED_JOINTS]
    if len(joints) > _NAMED_JOINTS:
        marks = [*_most_used(named, 265, language), *_histogram(joints, 280, language)]
    else:
        marks = list(_most_used(named, PAGE_WIDTH, language))
    height = _TOP + _JOINT_ROW * len(named) + 14
    return _svg(_elements(marks), localise(say("Utilisation"), language), PAGE_WIDTH, height)


def label(words: object, language: str, longest: int = 60) -> str:
    """Cut to fit; a wide character counts twice."""
    whole = visible(localise(words, language))
    if width_of(whole) <= longest:
        return whole
    kept = whole[:longest]
    while width_of(kept) > longest:
        kept = kept[:-1]
    return kept[:-1] + "…"


# Marks on paper, and their SVG. Here y points down.


class _Box(NamedTuple):
    left: float
    top: float
    right: float
    bottom: float

    @classmethod
    def around(cls, points: list[Point]) -> "_Box":
        xs, ys = zip(*points or [(0.0, 0.0)], strict=True)
        return cls(min(xs), min(ys), max(xs), max(ys))

    @property
    def width(self) -> float:
        return self.right - self.left

    @property
    def height(self) -> float:
        return self.bottom - self.top

    @property
    def outline(self) -> list[Point]:
        return [(self.left, self.top), (self.right, self.top), (self.right, self.bottom), (self.left, self.bottom)]

    def overlaps(self, other: "_Box") -> bool:
        return (
            self.left < other.right and other.left < self.right and self.top < other.bottom and other.top < self.bottom
        )


class Stroke(NamedTuple):
    """A line between two points, or a closed figure of more unless it `is_curve`. A `weight` of 0 draws no line."""

    points: Sequence[Point]
    weight: float
    fill: str = "none"
    dashes: tuple[float, ...] = ()
    is_curve: bool = False

    @property
    def is_closed(self) -> bool:
        return len(self.points) > 2 and not self.is_curve


class Disc(NamedTuple):
    centre: Point
    radius: float
    fill: str


class Words(NamedTuple):
    """`y` is the baseline. `anchor` says whether `x` is the text's start, middle or end."""

    x: float
    y: float
    text: str
    anchor: str = "middle"


Mark = Stroke | Disc | Words


def _svg(body: str, title: str, width: float, height: float, unit: str = "pt", type_size: float = TYPE_SIZE) -> Markup:
    return Markup(
        f'<svg xmlns="http://www.w3.org/2000/svg" role="img" aria-label="{escape(title)}" '
        f'width="{width:.2f}{unit}" height="{height:.2f}{unit}" viewBox="0 0 {width:.2f} {height:.2f}" '
        f'font-family="{FONT_FAMILY}" font-size="{type_size}">{body}</svg>'
    )


def _elements(marks: Iterable[Mark]) -> str:
    return "".join(map(_element, marks))


def _element(mark: Mark) -> str:
    match mark:
        case Words(x, y, text, anchor):
            return f'<text x="{x:.2f}" y="{y:.2f}" text-anchor="{anchor}">{escape(text)}</text>'
        case Disc((x, y), radius, fill):
            return f'<circle cx="{x:.2f}" cy="{y:.2f}" r="{radius:.2f}" {_paint(_MEDIUM, fill)}/>'
        case Stroke(points, weight, fill, dashes):
            route = "L".join(f"{x:.2f} {y:.2f}" for x, y in points) + ("Z" if mark.is_closed else "")
            dashed = f' stroke-dasharray="{" ".join(map(str, dashes))}"' if dashes else ""
            return f'<path d="M{route}" {_paint(weight, fill)}{dashed}/>'


def _paint(weight: float, fill: str) -> str:
    return f'fill="{fill}" stroke="black" stroke-width="{weight}"' if weight else f'fill="{fill}"'


# An x-y chart.


class _Axis(NamedTuple):
    """Its ends and its ticks are logarithms, if the chart is logarithmic."""

    low: float
    high: float
    ticks: dict[float, str]

    def share(self, value: float) -> float:
        return (value - self.low) / (self.high - self.low)


def _axis(values: list[float], is_log: bool, is_across: bool) -> _Axis:
    """A little wider than the values, with at most eight round ticks."""
    low, high = min(values, default=0), max(values, default=1)
    margin = 0.05 * (high - low) if high - low > 1e-9 * abs(high) else 0.1 * abs(high) or 1
    low, high = low - margin, high + margin
    if not is_log or high - low < 0.7:
        start, end = (10**low, 10**high) if is_log else (low, high)
        unit = 10.0 ** math.floor(math.log10((end - start) / 7))
        step = next(unit * each for each in (1, 2, 5, 10, 20) if (end - start) / (unit * each) < 7)
        ticks = [step * each for each in range(math.ceil(start / step), math.floor(end / step) + 1)]
        return _Axis(
            low, high, {math.log10(each) if is_log else each: show(each, 8).replace("-", "−") for each in ticks}
        )
    powers = range(math.floor(low), math.ceil(high), math.ceil((high - low) / 8))
    if is_across and high - low > 2:
        return _Axis(low, high, {power: "10" + str(power).translate(_RAISED) for power in powers if power >= low})
    steps = (1, 1.5, 2, 3, 5, 7) if high - low < 1.2 else (1, 2, 5) if high - low < 2.7 else (1,)
    ticks = [each * 10.0**power for power in powers for each in steps]
    return _Axis(low, high, {math.log10(each): show(each) for each in ticks if low <= math.log10(each) <= high})


def _trace(trace: Trace, points: list[Point]) -> Iterator[Stroke]:
    if trace.kind in ("points", "runouts") or len(trace.x) == 1:
        corners, turn = (3, 0) if trace.kind == "runouts" else _MARKERS[trace.style % len(_MARKERS)]
        angles, radius = [math.radians(turn + 360 * each / corners) for each in range(corners)], 1.4 + 3 / corners
        for x, y in points:
            outline = [(x + radius * math.cos(angle), y + radius * math.sin(angle)) for angle in angles]
            yield Stroke(outline, 0.5, _MARKER_FILLS[trace.style % len(_MARKER_FILLS)])
    elif points:
        if trace.kind == "steps":
            points = [points[0], *(each for (x, _), end in pairwise(points) for each in ((x, end[1]), end))]
        weight = 1.5 if trace.kind == "steps" else 0.7
        yield Stroke(points, weight, dashes=_DASHES[trace.style % len(_DASHES)], is_curve=True)


def marks_of_chart(chart: Chart, language: str, width: float) -> tuple[list[Mark], float]:
    """The marks and their height, with the legend below. A point that the axes cannot hold is left out."""
    least, scaled = (0, math.log10) if chart.log else (-math.inf, float)
    pairs = [zip(trace.x, trace.y, strict=True) for trace in chart.traces]
    data = [
        [(scaled(x), scaled(y)) for x, y in each if least < x < math.inf and least < y < math.inf] for each in pairs
    ]
    across, up = (_axis([point[side] for each in data for point in each], chart.log, not side) for side in (0, 1))
    if count := len(chart.x_ticks):
        names = [label(name, language, max(int(width / 4.8 / count), 3)) for name in chart.x_ticks]
        across = _Axis(-0.5, count - 0.5, dict(enumerate(names)))
    box = _Box(5 + 4.2 * max(map(len, up.ticks.values()), default=0), _TOP, width - 8, _TOP + 0.38 * width)

    def on_paper(x: float, y: float) -> Point:
        return box.left + across.share(x) * box.width, box.bottom - up.share(y) * box.height

    marks: list[Mark] = [Words(0, 9, label(chart.y_label, language, 50), "start")]
    for value, name in across.ticks.items():
        x, _ = on_paper(value, 0)
        marks += [Stroke(_Box(x, box.top, x + 0.4, box.bottom).outline, 0, _SHADE), Words(x, box.bottom + 9, name)]
    for value, name in up.ticks.items():
        _, y = on_paper(0, value)
        marks += [
            Stroke(_Box(box.left, y, box.right, y + 0.4).outline, 0, _SHADE),
            Words(box.left - 3, y + 3, name, "end"),
        ]
    marks.append(Stroke(box.outline, 0.5))
    x, y = box.left, box.bottom + (19 if chart.x_label else 10)
    marks.append(Words(x + box.width / 2, y, label(chart.x_label, language, 50)))
    legend = 0
    for trace, points in zip(chart.traces, data, strict=True):
        marks += _trace(trace, [on_paper(*point) for point in points])
        if name := label(trace.label, language, 48):
            sample = 5 if trace.kind in ("points", "runouts") or len(trace.x) == 1 else 16
            room = sample + 9 + _text_width(name) * TYPE_SIZE / _TEXT_HEIGHT
            x, y = (4, y + 10) if not legend or x + room > width else (x, y)
            marks += _trace(trace, [(x + 2, y - 2.5)] if sample == 5 else [(x, y - 2.5), (x + sample, y - 2.5)])
            marks.append(Words(x + sample + 2, y, name, "start"))
            x, legend = x + room, legend + 1
    return marks, y + 4


# Bars of capacity against a demand, and the chart of utilisations.


def _bar(x: float, y: float, width: float, height: float, fill: str) -> Stroke:
    return Stroke(_Box(x, y, x + width, y + height).outline, 0.4, fill)


def marks_of_bars(bars: Bars, language: str) -> tuple[list[Mark], float]:
    """The marks and their height. The last bar is darker: it is the one that the demand must not pass."""
    left, longest, row, figure_width = 165, 270, 13, 40
    demand_name, demand = bars.demand
    values = [value for _, value in bars.bars]
    greatest = max((each for each in (*values, demand) if 0 < each < math.inf), default=1.0)
    digits = digits_to_tell(demand, values[-1] if values else demand)

    def length(value: float) -> float:
        return min(value / greatest, 1) * longest if value > 0 else 0

    line, bottom = left + length(demand), _TOP + row * len(values) + 2
    marks: list[Mark] = []
    for index, (name, value) in enumerate(bars.bars):
        top, end = _TOP + index * row, left + length(value)
        is_crossed = end <= line < end + figure_width
        marks += [
            Words(left - 4, top + 9.5, label(name, language, 40), "end"),
            _bar(left, top + 2, length(value), row - 4, "#777" if index == len(values) - 1 else _SHADE),
            Words((line if is_crossed else end) + 3, top + 9.5, show(value, digits), "start"),
        ]
    side = "start" if line < left + longest / 2 else "end"
    marks += [
        Stroke([(line, _TOP - 2), (line, bottom)], 1, dashes=(5, 2)),
        Words(line, _TOP - 5, f"{label(demand_name, language, 40)} {show(demand, digits)}", side),
        _bar(left, bottom, longest, 0.2, "black"),
        Words(left, bottom + 10, "0"),
        Words(left + longest / 2, bottom + 10, label(bars.axis_label, language)),
    ]
    return marks, bottom + 14


def _utilisation(joint: JointResult) -> float | None:
    return check.ranked_utilisation if (check := joint.governing) else None


def _most_used(joints: Sequence[JointResult], width: float, language: str) -> Iterator[Mark]:
    """A bar is cut short at 150 %. Its figure stands beside it."""
    left = 84
    longest = min(max([1.0, *(_utilisation(joint) or 0 for joint in joints)]), 1.5)
    scale = (width - left - 78) / longest
    for index, joint in enumerate(joints):
        used, status, top = _utilisation(joint), joint.standing, _TOP + index * _JOINT_ROW
        yield Words(left - 4, top + 8, _short_id(visible(joint.id)), "end")
        yield _bar(left, top + 1.5, min(used or 0, longest) * scale, _JOINT_ROW - 3, _FILLS[status])
        word = "" if status == "pass" else localise(status_word(status), language)
        figure = "–" if used is None else percent(used)
        yield Words(left + longest * scale + 4, top + 8, f"{figure} {word}", "start")
    bottom = _TOP + len(joints) * _JOINT_ROW + 1
    for share in (0, 1):
        across = left + share * scale
        yield _bar(across, _TOP - 1, 0.2, bottom - _TOP + 2, "black")
        yield Words(across, bottom + 10, f"{share * 100} %")
    yield Words(left, 8, localise(say("The most used joints"), language), "start")


def _histogram(joints: Sequence[JointResult], left: float, language: str) -> Iterator[Mark]:
    """Tenths up to 100 %, and one bar for all that are beyond it."""
    counts = [0] * (_BINS + 1)
    for used in map(_utilisation, joints):
        if used is not None:
            counts[min(max(math.ceil(round(used * _BINS, 8)) - 1, 0), _BINS)] += 1
    step, bottom = (PAGE_WIDTH - left - 6) / len(counts), _TOP + _NAMED_JOINTS * _JOINT_ROW + 1
    for index, count in enumerate(counts):
        height = count / max(*counts, 1) * (_NAMED_JOINTS * _JOINT_ROW - 10)
        if count:
            yield _bar(left + index * step, bottom - height, step, height, _FILLS["fail" if index == _BINS else "pass"])
            yield Words(left + (index + 0.5) * step, bottom - height - 2, str(count))
    yield _bar(left, bottom, step * len(counts), 0.2, "black")
    for index in range(0, _BINS + 1, 2):
        yield Words(left + index * step, bottom + 10, f"{index * 100 // _BINS} %")
    yield Words(left, 8, localise(say("Number of joints, by utilisation"), language), "start")
    if unrated := len(joints) - sum(counts):
        yield Words(PAGE_WIDTH - 2, 8, localise(say("without one: {count}", count=unrated), language), "end")


def _short_id(name: str) -> str:
    """Ids often differ only at their ends, so the middle gives way."""
    room = 16 if name.isascii() else 10
    return name if len(name) <= room else f"{name[: room // 2 - 1]}…{name[-room // 2 :]}"


# A drawing to scale.


def _fitted(drawing: Drawing, language: str) -> list["_Draughting"]:
    """The views, at a scale that leaves room for their labels."""
    extents = [_extent(view) for view in drawing.views]
    span = max(sum(box.width for box in extents) / _DRAWING_WIDTH, max(box.height for box in extents) / _TALLEST_VIEW)
    scale = 1 / span if span else 1
    for _ in range(_SCALES_TRIED):
        views = [_Draughting(view, scale, language) for view in drawing.views]
        if _row_width(views) <= _DRAWING_WIDTH:
            break
        scale *= 0.85
    return views


def _row_width(views: list["_Draughting"]) -> float:
    return sum(view.bounds.width + _VIEW_GAP for view in views)


def _extent(view: View) -> _Box:
    points = [point for shape in view.shapes for point in _reach(shape)]
    if not all(math.isfinite(x) and math.isfinite(y) for x, y in points):
        raise ValueError("a drawing has a length that is not finite")
    return _Box.around(points)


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
        self._strokes: list[Mark] = []
        self._lettering: list[Mark] = []
        self._taken: list[_Box] = []
        self._covered: list[Point] = []
        self._scale, self._language = scale, language
        sides: dict[str, list[Dimension]] = defaultdict(list)
        for shape in view.shapes:
            if isinstance(shape, Dimension):
                sides[shape.side].append(shape)
            else:
                self._shape(shape)
        body = self.bounds
        self._horizontal(sides["below"], body.bottom, 1)
        self._horizontal(sides["above"], body.top, -1)
        self._vertical(sides["right"], body.right, 1)
        self._vertical(sides["left"], body.left, -1)
        middle = (body.left + body.right) / 2
        self._label((middle, self.bounds.bottom + 1.2 * _TEXT_HEIGHT), self._words(view.title))

    @property
    def marks(self) -> list[Mark]:
        return [*self._strokes, *self._lettering]

    @property
    def bounds(self) -> _Box:
        return _Box.around(self._covered)

    def _on_paper(self, point: Point) -> Point:
        return point[0] * self._scale, -point[1] * self._scale

    def _words(self, text: Text) -> str:
        words = visible(localise(text, self._language))
        if _text_width(words) <= _LONGEST_LABEL:
            return words
        words = words[:_LONGEST_LABEL]
        while _text_width(words + "…") > _LONGEST_LABEL:
            words = words[:-1]
        return words + "…"

    def _shape(self, shape: Shape) -> None:
        points = [self._on_paper(point) for point in _reach(shape)]
        match shape:
            case Rectangle():
                self._covered += points
                outline = _Box.around(points).outline
                self._taken += [_Box.around(list(edge)) for edge in pairwise([*outline, outline[0]])]
                self._strokes.append(Stroke(outline, _MEDIUM, _SHADE if shape.shaded else "none"))
            case Circle():
                self._covered += points
                self._taken.append(_Box.around(points))
                radius = shape.diameter / 2 * self._scale
                self._strokes.append(Disc(self._on_paper(shape.centre), radius, _SHADE if shape.shaded else "none"))
            case Line() if shape.dashed:
                self._line(points, 0.25, dashes=(1.6, 0.9))
            case Line():
                self._line(points, _MEDIUM)
            case Arrow():
                start, end = points
                self._arrow(start, end, self._words(shape.label))
            case Label():
                self._label(self._on_paper(shape.at), self._words(shape.text))

    def _arrow(self, start: Point, end: Point, label: str) -> None:
        angle = math.atan2(end[1] - start[1], end[0] - start[0])
        cos, sin = math.cos(angle), math.sin(angle)
        if start != end:
            under_head = min(1.5, math.dist(start, end))
            self._line([start, (end[0] - under_head * cos, end[1] - under_head * sin)], 0.5)
            self._head(end, angle, 1.4)
        onward = [(step * cos, step * sin) for step in range(_TALLEST_VIEW)]
        if abs(cos) > abs(sin):
            self._label((end[0] + math.copysign(_text_width(label) / 2 + 1, cos), end[1]), label, onward)
        else:
            self._label((end[0], end[1] + math.copysign(0.8 * _TEXT_HEIGHT, sin)), label, onward)

    def _horizontal(self, dimensions: list[Dimension], edge: float, outward: int) -> None:
        for dimension in dimensions:
            start, end = self._on_paper(dimension.start), self._on_paper(dimension.end)
            if start[0] != end[0]:
                y = edge + outward * _CLEARANCE
                self._dimension_line(start, (start[0], y), (end[0], y), end)
                self._label(((start[0] + end[0]) / 2, y + outward * 0.8 * _TEXT_HEIGHT), self._words(dimension.label))
                edge = y + outward * _TEXT_HEIGHT

    def _vertical(self, dimensions: list[Dimension], edge: float, outward: int) -> None:
        for dimension in dimensions:
            start, end = self._on_paper(dimension.start), self._on_paper(dimension.end)
            if start[1] != end[1]:
                x, label = edge + outward * _CLEARANCE, self._words(dimension.label)
                self._dimension_line(start, (x, start[1]), (x, end[1]), end)
                self._label((x + outward * (_text_width(label) / 2 + 0.8), (start[1] + end[1]) / 2), label)
                edge = x + outward * _text_width(label)

    def _dimension_line(self, start: Point, first: Point, second: Point, end: Point) -> None:
        """From `first` to `second`, with an extension line to each from what is measured."""
        for ends in ((start, first), (first, second), (second, end)):
            self._line(ends, _THIN)
        angle = math.atan2(second[1] - first[1], second[0] - first[0])
        if math.dist(first, second) < 5:  # no room between them, so the heads point inward
            angle += math.pi
        self._head(second, angle)
        self._head(first, angle + math.pi)

    def _line(self, ends: Sequence[Point], weight: float, dashes: tuple[float, ...] = ()) -> None:
        self._covered += ends
        self._strokes.append(Stroke(ends, weight, dashes=dashes))

    def _head(self, tip: Point, angle: float, size: float = 1) -> None:
        """An arrowhead that points along `angle`."""
        along, across = _HEAD_LENGTH * size, _HEAD_HALF_WIDTH * size
        cos, sin = math.cos(angle), math.sin(angle)
        x, y = tip[0] - along * cos, tip[1] - along * sin
        one, other = (x - across * sin, y + across * cos), (x + across * sin, y - across * cos)
        self._strokes.append(Stroke([tip, one, other], 0, "black"))

    def _label(self, centre: Point, text: str, moves: Sequence[Point] = ()) -> None:
        """Text on a white ground, clear of other labels and of outlines: by one of `moves`, or else up or down."""
        if not text:
            return
        half_width, half_height = _text_width(text) / 2, 0.55 * _TEXT_HEIGHT
        for right, down in (*moves, *((0, shift * 1.2 * _TEXT_HEIGHT) for shift in _SHIFTS)):
            x, y = centre[0] + right, centre[1] + down
            box = _Box(x - half_width, y - half_height, x + half_width, y + half_height)
            if not any(box.overlaps(other) for other in self._taken):
                break
        self._taken.append(box)
        self._covered += box.outline
        self._lettering += [Stroke(box.outline, 0, "white"), Words(x, y + 0.33 * _TEXT_HEIGHT, text)]


def _text_width(text: str) -> float:
    """A generous estimate, which needs no font."""
    return _TEXT_HEIGHT * sum(1 if width_of(each) > 1 else 0.72 if each.isupper() else 0.5 for each in text)
