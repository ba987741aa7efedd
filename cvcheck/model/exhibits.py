"""Tables and figures that a material class or plugin adds to the report. They hold data, not markup."""

from collections.abc import Sequence
from typing import Literal, NamedTuple

from cvcheck.base.language import Text
from cvcheck.model.drawings import Drawing

Cell = Text | float | None


class Table(NamedTuple):
    """A table. With `symbols`, headings may write a subscript as in σ_max."""

    title: Text
    headings: Sequence[Text]
    rows: Sequence[Sequence[Cell]]
    note: Text = ""
    symbols: bool = False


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


class Bars(NamedTuple):
    """Horizontal bars of capacity, against a dashed line for the demand."""

    title: Text
    axis_label: Text
    bars: Sequence[tuple[Text, float]]
    demand: tuple[Text, float]


Exhibit = Table | Chart | Bars | Drawing


class Section(NamedTuple):
    """A chapter that a plugin adds to the report."""

    title: Text
    paragraphs: Sequence[Text] = ()
    exhibits: Sequence[Exhibit] = ()
