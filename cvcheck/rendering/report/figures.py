"""Vector figures, in black and white."""

import io
import math
import re
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from typing import Any

import matplotlib
from matplotlib import font_manager, ticker
from matplotlib.figure import Figure

from cvcheck.base.display import digits_to_tell, show
from cvcheck.base.output import expect_suffix
from cvcheck.model.exhibits import Bars, Chart
from cvcheck.rendering.report import fonts
from cvcheck.rendering.report.svg import label

_DASHES = ("-", (0, (5, 2)), (0, (1, 1.5)), (0, (6, 2, 1, 2)))
_MARKERS = "osD^vP*X"
_FILLS = ("black", "white", "0.6")
_WIDTH = 6.7  # inches: the width of the text on the page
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


def inline_svg(exhibit: Chart, language: str, name: str) -> str:
    """The figure as an <svg> element. `name` keeps its ids apart from those of other figures."""
    with _styled(svg_hashsalt=name):
        _draw(exhibit, language).savefig(
            stream := io.StringIO(), format="svg", metadata=dict.fromkeys(("Date", "Creator", "Format", "Type"))
        )
    svg = stream.getvalue()
    svg = re.sub(r"<style.*?</style>|<!--.*?-->", "", svg[svg.index("<svg") :], flags=re.DOTALL)
    families = fonts.FAMILIES.replace('"', "'").replace(", ", ",")  # WeasyPrint takes a space for part of a name
    svg = re.sub(r"""(<text [^>]*?)'STIXGeneral', 'IPAexGothic'""", rf"\1{families}", svg)
    return re.sub(r'<g id="\w+"', "<g", svg)


def figure_file(exhibit: Chart | Bars, path: str, language: str) -> bytes:
    """The figure as a file of its own, in the format that the path's suffix names."""
    kind = expect_suffix(path, ".svg", ".png", ".pdf")[1:]
    with _styled(svg_fonttype="path"):
        _draw(exhibit, language).savefig(stream := io.BytesIO(), format=kind, dpi=200)
    return stream.getvalue()


def _draw(exhibit: Chart | Bars, language: str) -> Figure:
    return _bars(exhibit, language) if isinstance(exhibit, Bars) else _chart(exhibit, language)


def _bars(bars: Bars, language: str) -> Figure:
    figure = Figure((_WIDTH, height := 0.75 + 0.25 * len(bars.bars)))
    axes = figure.add_axes((0.34, 0.45 / height, 0.64, 1 - 0.68 / height))
    values, demand = [value for _, value in bars.bars], bars.demand[1]
    greatest = max(*values, demand)
    axes.barh(
        range(len(values)),
        values,
        0.62,
        color=["0.85"] * (len(values) - 1) + ["0.45"],
        edgecolor="black",
        linewidth=0.5,
    )
    axes.set_yticks(range(len(values)), [label(name, language, 40) for name, _ in bars.bars])
    digits = digits_to_tell(demand, values[-1])
    for index, value in enumerate(values):
        crossed = value <= demand < value + 0.11 * greatest  # by the dashed line
        axes.text((demand if crossed else value) + 0.01 * greatest, index, show(value, digits), va="center")
    axes.axvline(demand, color="black", linestyle=_DASHES[1], linewidth=1.1)
    side = "left" if demand < 0.6 * greatest else "right"
    axes.text(demand, -0.75, f"{label(bars.demand[0], language)} {show(demand, digits)}", ha=side, va="bottom")
    axes.set(xlim=(0, greatest * 1.12), ylim=(len(values) - 0.4, -0.65), xlabel=label(bars.axis_label, language))
    axes.tick_params(axis="y", length=0)
    return figure


def _chart(chart: Chart, language: str) -> Figure:
    figure = Figure((_WIDTH, height := 3.0 if chart.log else 2.3))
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
                markerfacecolor=_FILLS[trace.style % 3],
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
