"""A drawing to scale, as data. Lengths are in mm; in each view x points right and y points up."""

from collections.abc import Sequence
from typing import Literal, NamedTuple

from cvcheck.base.language import Text

Point = tuple[float, float]


class Rectangle(NamedTuple):
    centre: Point
    width: float
    height: float
    shaded: bool = False


class Circle(NamedTuple):
    centre: Point
    diameter: float
    shaded: bool = False


class Line(NamedTuple):
    start: Point
    end: Point
    dashed: bool = False


class Arrow(NamedTuple):
    """The head is at `end`, and the label beyond it."""

    start: Point
    end: Point
    label: Text = ""


class Dimension(NamedTuple):
    """The distance between two points, drawn clear of the view's shapes on one `side`.

    Above or below, it spans their distance in x; left or right, in y. One of no length is left out.
    """

    start: Point
    end: Point
    label: Text
    side: Literal["below", "above", "left", "right"] = "below"


class Label(NamedTuple):
    """Text, centred on a point or as near to it as other labels allow."""

    at: Point
    text: Text


Shape = Rectangle | Circle | Line | Arrow | Dimension | Label


class View(NamedTuple):
    title: Text
    shapes: Sequence[Shape]


class Drawing(NamedTuple):
    """Views side by side, all to one scale. Text keeps its size whatever the scale."""

    title: Text
    views: Sequence[View]
