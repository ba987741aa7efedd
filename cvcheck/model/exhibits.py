"""Tables and figures that a material class or plugin adds to the report. They hold data, not markup.

One that `is_detail` is printed only with `--detail full`.
"""

from collections.abc import Sequence
from typing import Literal, NamedTuple

from cvcheck.base.language import Text

Cell = Text | float | None
Point = tuple[float, float]


class Table(NamedTuple):
    """A table. With `symbols`, headings may write a subscript as in σ_max."""

    title: Text
    headings: Sequence[Text]
    rows: Sequence[Sequence[Cell]]
    note: Text = ""
    symbols: bool = False
    is_detail: bool = False


class Trace(NamedTuple):
    """One line or set of points. Traces with the same `style` number share a dash pattern or marker."""

    label: Text
    x: Sequence[float]
    y: Sequence[float]
    kind: Literal["line", "points", "steps", "runouts"] = "line"
    style: int = 0


class Chart(NamedTuple):
    """An x-y figure. `x_ticks` puts names at x = 0, 1, 2 and so on."""

    title: Text
    x_label: Text
    y_label: Text
    traces: Sequence[Trace]
    log: bool = False
    x_ticks: Sequence[Text] = ()
    is_detail: bool = False


class Bars(NamedTuple):
    """Horizontal bars of capacity, against a dashed line for the demand."""

    title: Text
    axis_label: Text
    bars: Sequence[tuple[Text, float]]
    demand: tuple[Text, float]
    is_detail: bool = False


# A drawing to scale. Lengths are in mm; in each view x points right and y points up.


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
    is_detail: bool = False


# What a plugin gives the report.


Exhibit = Table | Chart | Bars | Drawing


class Section(NamedTuple):
    """A chapter that a plugin adds to the report."""

    title: Text
    paragraphs: Sequence[Text] = ()
    exhibits: Sequence[Exhibit] = ()
