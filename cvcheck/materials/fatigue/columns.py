"""The usual English and Japanese names of the columns in spectra and fatigue tests."""

import re
from collections.abc import Callable
from typing import Literal

from cvcheck.plugin import InputError, Text, fold, quote, say
from cvcheck.plugin.tables import DataTable, Heading, normalise

from .words import fault

_RANGE = "範囲|schwingbreite|δ[σs]|delta(sigma|s)"
_RANGE_WORD = r"(?<![a-z])(stress)?ranges?(?![a-z])"
_AMPLITUDE = r"amplitude|振幅|^(stress)?(σ|s|sigma)a$|半範囲|(half|semi)range|/2(?!\d)"
_AMPLITUDE_WORD = r"(?<![a-z])(stress)?ampl?(?![a-z])"
_HALF = r"/2(?!\d)|half|semi|半範囲"


def _folded(text: str) -> str:
    """A heading's comparable form, with the look-alikes of Δ made one."""
    return fold(text).replace("∆", "δ").replace("⊿", "δ")


def matching(pattern: str) -> Callable[[Heading], bool]:
    """A test for a heading whose whole name, without spaces or unit, fits the pattern."""
    return lambda each: re.fullmatch(pattern, _folded(each.name)) is not None


is_stress = matching(
    r"(nominal|公称)?(stress|応力)?(range|amplitude|amp|範囲|振幅|全振幅)?(δσ|δs|σa|sa|σ|s)?(?<=.)|delta(sigma|s)|sigmaa"
    r"|δσ/2|(spannungs)?(schwingbreite|amplitude)"
)
is_cycles = matching(
    r"(numberof|no\.?of|num)?(cycles?|counts?)(tofailure|count)?(nf?)?|nf?|ni|(fatigue)?life(nf?)?"
    r"|(破断)?繰り?返し?(回)?数(nf?)?|回数|サイクル数|頻度|(疲労|破断)?寿命|lastspiel(e|zahl)"
)
is_ratio = matching(r".*(stressratio|loadratio|応力比|spannungsverh).*|ratio|r(値|value|ratio|wert)?")
is_mean = matching(r".*(meanstress|stressmean|平均応力|mittelspannung).*|(mean|平均)?([σs]m(ean)?)?(?<=.)")
is_greatest = matching(r".*(max(imum)?\.?stress|stressmax|最大応力|oberspannung).*|[σs]?max(imum)?")
is_least = matching(r".*(min(imum)?\.?stress|stressmin|最小応力|unterspannung).*|[σs]?min(imum)?")


def pick(table: DataTable, name: str | None, usual: Callable[[Heading], bool]) -> int | None:
    """The column that the user named, or else the one with a usual name."""
    return table.column(name) if name else table.find(usual)


def words_of(text: str) -> str:
    """A heading in lower case, with its words parted by spaces, whether it was stress_range or StressRange."""
    return re.sub(r"(?<=[a-z])(?=[A-Z][a-z])|_", " ", normalise(text)).casefold()


def size_named(title: Heading) -> Literal["range", "amplitude"] | None:
    """What a heading says that its stresses are, if it says one thing."""
    folded, words = _folded(title.text), words_of(title.text)
    if re.search("全振幅|両振幅|doubleampl|peaktopeak", folded):
        return None if re.search(_HALF, folded) else "range"
    amplitude = bool(
        re.search(_AMPLITUDE, folded) or re.search(_AMPLITUDE, fold(title.name)) or re.search(_AMPLITUDE_WORD, words)
    )
    ranged = bool(re.search(_RANGE, folded) or re.search(_RANGE_WORD, words)) and not re.search(_HALF, folded)
    if amplitude == ranged:
        return None
    return "amplitude" if amplitude else "range"


def is_amplitude(table: DataTable, column: int, stated: str | None, how_to_state: Text) -> bool:
    """Whether a stress column holds amplitudes. A heading that could mean either gets a question, not a guess."""
    title, says = quote(table.headings[column].text), size_named(table.headings[column])
    if says and stated and says != stated:
        cause = fault("fatigue.range-or-amplitude-conflict", column=title, headed=says, stated=stated)
        raise InputError.at(table.at(None, column), cause)
    if not says and not stated:
        cause = fault("fatigue.range-or-amplitude", column=title, keys=how_to_state)
        raise InputError.at(table.at(None, column), cause)
    return (says or stated) == "amplitude"


def doubling_note(table: DataTable, column: int) -> Text:
    title = table.headings[column].text
    return say(
        "{file}: the column '{column}' is an amplitude, and is doubled to give the range.",
        file=table.name,
        column=title,
    )
