"""The fonts of every document. They come with the installation, so a page looks the same on any machine."""

import base64
import io
import unicodedata
from functools import cache
from importlib.util import find_spec
from pathlib import Path
from typing import NamedTuple


class Face(NamedTuple):
    family: str
    package: str
    file: str
    weight: str = "normal"
    style: str = "normal"

    @property
    def path(self) -> Path:
        spec = find_spec(self.package)  # without importing it
        assert spec is not None
        assert spec.origin is not None
        return Path(spec.origin).parent / self.file

    def css(self, url: str, text: str) -> str:
        look = f"font-weight: {self.weight}; font-style: {self.style}"
        if self.family == TEXT.family:
            # A range is taken for a promise, so it may name only glyphs that the face has.
            used = sorted(set(text + _GENERATED) & _coverage(self))
            look += "; unicode-range: " + ", ".join(f"U+{ord(character):X}" for character in used)
        return f'@font-face {{ font-family: "{self.family}"; {look}; src: url("{url}") }}\n'


_LAST_IN_TEXT = 0x2FFF  # beyond this STIX has a stray の, which is blank in bold
_GENERATED = "0123456789 \xa0.•"  # by the style sheet, so not always in the text
_BUNDLED = "mpl-data/fonts/ttf/"
TEXT = Face("cvcheck text", "matplotlib", _BUNDLED + "STIXGeneral.ttf")
JAPANESE = Face("cvcheck japanese", "matplotlib_fontja", "fonts/ipaexg.ttf")
OTHER = Face("cvcheck other", "matplotlib", _BUNDLED + "DejaVuSans.ttf")
_VARIANTS = (
    Face(TEXT.family, "matplotlib", _BUNDLED + "STIXGeneralBol.ttf", weight="bold"),
    Face(TEXT.family, "matplotlib", _BUNDLED + "STIXGeneralItalic.ttf", style="italic"),
)
FAMILIES = ", ".join(f'"{face.family}"' for face in (TEXT, JAPANESE, OTHER)) + ", serif"


@cache
def _coverage(face: Face) -> frozenset[str]:
    from fontTools.ttLib import TTFont

    with TTFont(face.path, lazy=True) as font:
        font.setGlyphOrder([str(index) for index in range(font["maxp"].numGlyphs)])  # reading their names is slow
        return frozenset(
            chr(code) for code in font.getBestCmap() if face.family != TEXT.family or code <= _LAST_IN_TEXT
        )


def choose(text: str) -> tuple[list[Face], list[str]]:
    """The faces that a text needs, and the characters that none of them has."""
    faces = [TEXT, *_VARIANTS]
    wanted = {each for each in set(text) if not each.isspace() and unicodedata.category(each) != "Cf"}
    # A bold or italic face lacks some of the regular one's characters, and the next family then supplies them.
    rare = wanted - frozenset.intersection(*map(_coverage, faces))
    missing = wanted - _coverage(TEXT)
    for face in (JAPANESE, OTHER):
        if rare and (face is OTHER or missing) and rare & _coverage(face):
            faces.append(face)
            rare -= _coverage(face)
            missing -= _coverage(face)
    return faces, sorted(missing)


def stand_ins(text: str) -> dict[int, str]:
    """A table for `str.translate` that writes each character that no face has as its code, such as [U+20BB7]."""
    _, missing = choose(text)
    return {ord(character): f"[U+{ord(character):04X}]" for character in missing}


def embedded(face: Face, text: str) -> str:
    """The CSS of a face, with the glyphs of `text` inside it."""
    from fontTools import subset
    from fontTools.ttLib import TTFont

    with TTFont(face.path, recalcTimestamp=False) as font:
        subsetter = subset.Subsetter(subset.Options(drop_tables=[*subset.Options().drop_tables, "FFTM", "MATH"]))
        subsetter.populate(text="".join(set(text + _GENERATED)))
        subsetter.subset(font)
        font.flavor = "woff"
        font.save(data := io.BytesIO())
    return face.css(f"data:font/woff;base64,{base64.b64encode(data.getvalue()).decode()}", text)
