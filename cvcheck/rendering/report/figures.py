"""A figure as a file of its own. It needs matplotlib, which is slow to load."""

import io
import warnings
from collections.abc import Iterable
from functools import cache
from typing import Any

import matplotlib
from matplotlib import font_manager
from matplotlib.figure import Figure
from matplotlib.patches import Polygon

from cvcheck.base.output import expect_suffix
from cvcheck.model.exhibits import Bars, Chart
from cvcheck.rendering.report import fonts
from cvcheck.rendering.report.svg import PAGE_WIDTH, TYPE_SIZE, Mark, Stroke, Words, marks_of_bars, marks_of_chart

_STYLE: Any = {
    "font.family": ["STIXGeneral", "IPAexGothic", "DejaVu Sans"],  # the last has raised digits
    "text.parse_math": False,  # a $ in a load's name is text
    "lines.scale_dashes": False,
    "pdf.fonttype": 42,
}


def figure_file(exhibit: Chart | Bars, path: str, language: str) -> bytes:
    """The figure as a file of its own, in the format that the path's suffix names."""
    kind = expect_suffix(path, ".svg", ".png", ".pdf")[1:]
    marks = (
        marks_of_bars(exhibit, language) if isinstance(exhibit, Bars) else marks_of_chart(exhibit, language, PAGE_WIDTH)
    )
    _register_fonts()
    with matplotlib.rc_context(), warnings.catch_warnings():
        matplotlib.rcdefaults()  # a matplotlibrc in the checked folder has no say
        matplotlib.rcParams.update(_STYLE)
        warnings.filterwarnings("ignore", "Glyph .* missing")
        _plotted(*marks).savefig(stream := io.BytesIO(), format=kind, dpi=200)
    return stream.getvalue()


@cache
def _register_fonts() -> None:
    font_manager.fontManager.addfont(fonts.JAPANESE.path)


def _plotted(marks: Iterable[Mark], height: float) -> Figure:
    """The marks, for matplotlib to write in any of its formats."""
    figure = Figure((PAGE_WIDTH / 72, height / 72))
    axes = figure.add_axes((0, 0, 1, 1), xlim=(0, PAGE_WIDTH), ylim=(height, 0))
    axes.set_axis_off()
    sides = {"start": "left", "middle": "center", "end": "right"}
    for mark in marks:
        match mark:
            case Words(x, y, text, anchor):
                axes.text(x, y, text, ha=sides[anchor], size=TYPE_SIZE)
            case Stroke(points, weight, fill, dashes):
                path = Polygon(points, closed=mark.is_closed, facecolor=fill, edgecolor="black", linewidth=weight)
                path.set_linestyle((0, dashes) if dashes else "-")
                axes.add_patch(path)
    return figure
