"""Boxes, lines and text for the simple charts, written as SVG. Lengths are in points."""

from collections.abc import Iterable

from markupsafe import Markup

from cvcheck.base.display import visible
from cvcheck.base.language import localise
from cvcheck.rendering.report import fonts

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
