"""The figures that need matplotlib, which is slow to load: x-y charts, and any figure as a file of its own."""

import io
import math
import re
import warnings
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from functools import cache
from typing import Any

import matplotlib
from markupsafe import Markup
from matplotlib import font_manager, ticker
from matplotlib.figure import Figure
from matplotlib.patches import Polygon

from cvcheck.base.display import show
from cvcheck.base.output import expect_suffix
from cvcheck.model.exhibits import (
    Bars,
    Chart,
)
from cvcheck.rendering.report import fonts
from cvcheck.rendering.report.svg import FONT_FAMILY, PAGE_WIDTH, TYPE_SIZE, Mark, Stroke, Words, label, marks_of_bars

_CHART_INCHES = 6.7  # the width of the text on the page
_DASHES = ("-", (0, (5, 2)), (0, (1, 1.5)), (0, (6, 2, 1, 2)))
_MARKERS = "osD^vP*X"
_MARKER_FILLS = ("black", "white", "0.6")
_STYLE: Any = {
    "font.family": ["STIXGeneral", "IPAexGothic"],
    "font.size": 9,
    "text.parse_math": False,  # a $ in a load's name is text
    "svg.fonttype": "none",
    "axes.linewidth": 0.6,
    "axes.axisbelow": True,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "grid.color": "0.85",
    "grid.linewidth": 0.4,
    "pdf.fonttype": 42,
}


def chart_svg(chart: Chart, language: str, name: str) -> Markup:
    """The chart as an <svg> element. `name` keeps its ids apart from those of other figures."""
    with _styled(svg_hashsalt=name):
        _chart(chart, language).savefig(
            stream := io.StringIO(), format="svg", metadata=dict.fromkeys(("Date", "Creator", "Format", "Type"))
        )
    svg = stream.getvalue()
    svg = re.sub(r"<style.*?</style>|<!--.*?-->", "", svg[svg.index("<svg") :], flags=re.DOTALL)
    svg = re.sub(r"""(<text [^>]*?)'STIXGeneral', 'IPAexGothic'""", rf"\1{FONT_FAMILY}", svg)
    return Markup(re.sub(r'<g id="\w+"', "<g", svg))


def figure_file(exhibit: Chart | Bars, path: str, language: str) -> bytes:
    """The figure as a file of its own, in the format that the path's suffix names."""
    kind = expect_suffix(path, ".svg", ".png", ".pdf")[1:]
    with _styled(svg_fonttype="path"):
        figure = _plotted(*marks_of_bars(exhibit, language)) if isinstance(exhibit, Bars) else _chart(exhibit, language)
        figure.savefig(stream := io.BytesIO(), format=kind, dpi=200)
    return stream.getvalue()


@cache
def _register_fonts() -> None:
    font_manager.fontManager.addfont(fonts.JAPANESE.path)


@contextmanager
def _styled(**more: Any) -> Iterator[None]:
    _register_fonts()
    with matplotlib.rc_context(), warnings.catch_warnings():
        matplotlib.rcdefaults()  # a matplotlibrc in the checked folder has no say
        matplotlib.rcParams.update({**_STYLE, **{key.replace("_", "."): value for key, value in more.items()}})
        warnings.filterwarnings("ignore", "Glyph .* missing")  # the page reports these once
        yield


def _plotted(marks: Iterable[Mark], height: float) -> Figure:
    """The marks of some bars, for matplotlib to write in any of its formats."""
    figure = Figure((PAGE_WIDTH / 72, height / 72))
    axes = figure.add_axes((0, 0, 1, 1), xlim=(0, PAGE_WIDTH), ylim=(height, 0))
    axes.set_axis_off()
    sides = {"start": "left", "middle": "center", "end": "right"}
    for mark in marks:
        match mark:
            case Words(x, y, text, anchor):
                axes.text(x, y, text, ha=sides[anchor], size=TYPE_SIZE)
            case Stroke(points, weight, fill, dashes):
                path = Polygon(points, closed=len(points) > 2, facecolor=fill, edgecolor="black", linewidth=weight)
                path.set_linestyle((0, dashes) if dashes else "-")
                axes.add_patch(path)
    return figure


def _chart(chart: Chart, language: str) -> Figure:
    figure = Figure((_CHART_INCHES, height := 3.0 if chart.log else 2.3))
    axes = figure.add_axes((0.085, 0.47 / height, 0.635, 1 - 0.57 / height))
    legend = []
    for trace in chart.traces:
        look: dict[str, Any] = {"color": "black", "linewidth": 1.1, "linestyle": _DASHES[trace.style % len(_DASHES)]}
        if trace.kind == "steps":
            look.update(color="0.45", linewidth=1.6, drawstyle="steps-pre")
        if trace.kind in ("points", "runouts") or len(trace.x) == 1:
            marker = ">" if trace.kind == "runouts" else _MARKERS[trace.style % len(_MARKERS)]
            look.update(
                linestyle="none",
                marker=marker,
                markersize=5,
                markeredgewidth=0.7,
                markerfacecolor=_MARKER_FILLS[trace.style % 3],
            )
        (line,) = axes.plot(trace.x, trace.y, clip_on=trace.kind in ("line", "steps"), **look)
        if trace.label:
            legend.append((line, label(trace.label, language, 30)))
    if chart.log:
        _log_axes(axes, chart)
    if chart.x_ticks:
        axes.set_xticks(
            range(len(chart.x_ticks)), [label(name, language, 70 // len(chart.x_ticks) + 2) for name in chart.x_ticks]
        )
        axes.set_xlim(-0.5, len(chart.x_ticks) - 0.5)
    axes.set(xlabel=label(chart.x_label, language), ylabel=label(chart.y_label, language))
    axes.grid(True)
    if legend:
        axes.legend(
            *zip(*legend[:13], strict=True), loc="upper left", bbox_to_anchor=(1.01, 1), frameon=False, fontsize=8
        )
    return figure


def _log_axes(axes: Any, chart: Chart) -> None:
    axes.set(xscale="log", yscale="log")
    heights = [y for trace in chart.traces for y in trace.y if 0 < y < math.inf] or [1]
    low, high = min(heights) / 1.25, max(heights) * 1.25
    axes.set_ylim(low, high)
    steps = (1, 1.5, 2, 3, 4, 5, 7) if high / low < 20 else (1, 2, 5) if high / low < 2000 else (1,)
    axes.yaxis.set_major_locator(ticker.LogLocator(subs=steps))
    axes.yaxis.set_major_formatter(lambda value, _: show(value))
    axes.xaxis.set_major_formatter(
        lambda value, _: "10" + f"{math.log10(value):.0f}".translate(str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹"))
    )
    axes.minorticks_off()
    axes.margins(x=0.02)
