"""A drawing as SVG, to scale and in black and white. It needs no plotting library."""

import math
from collections import defaultdict

from cvcheck.base.display import visible
from cvcheck.base.language import Text, localise
from cvcheck.model.exhibits import Arrow, Circle, Dimension, Drawing, Label, Line, Point, Rectangle, Shape, View
from cvcheck.rendering.report import fonts
from cvcheck.rendering.report.canvas import TEXT_HEIGHT, Box, Canvas, text_width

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
