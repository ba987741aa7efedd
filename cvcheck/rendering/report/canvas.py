"""Strokes and labels on paper, written as SVG. Lengths are mm on the page, and y points down."""

import math
from html import escape
from typing import NamedTuple

from cvcheck.model.exhibits import Point

TEXT_HEIGHT = 3.1
_HEAD_LENGTH, _HEAD_HALF_WIDTH = 2.0, 0.55
_WIDE_FROM = 0x2E80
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
    return TEXT_HEIGHT * sum(1 if ord(each) >= _WIDE_FROM else 0.72 if each.isupper() else 0.5 for each in text)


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
        self._strokes.append(f"<rect {_extent(box)}{_fill(shaded)}/>")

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
        self._texts.append(f'<rect {_extent(box)} fill="white"/>')
        self._texts.append(
            f'<text x="{x:.2f}" y="{y + 0.33 * TEXT_HEIGHT:.2f}" text-anchor="middle">{escape(text)}</text>'
        )


def _pair(point: Point) -> str:
    return f"{point[0]:.2f} {point[1]:.2f}"


def _extent(box: Box) -> str:
    return f'x="{box.left:.2f}" y="{box.top:.2f}" width="{box.width:.2f}" height="{box.height:.2f}"'


def _fill(shaded: bool) -> str:
    return ' fill="#d9d9d9"' if shaded else ""
