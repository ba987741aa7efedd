"""The usual English and Japanese names of the columns in spectra and fatigue tests."""

import re
from collections.abc import Callable

from cvcheck.language import Text, say
from cvcheck.problems import InputError, quote
from cvcheck.reading.numbers import fold
from cvcheck.tables.layout import Heading
from cvcheck.tables.table import Table

_RANGE = "range|範囲|schwingbreite|δ[σs]|delta(sigma|s)"
_AMPLITUDE = r"ampl|振幅|^(stress)?(σ|s|sigma)a$|半範囲|(half|semi)range|/2"


def _folded(text: str) -> str:
    """A heading's comparable form, with the look-alikes of Δ made one."""
    return fold(text).replace("∆", "δ").replace("⊿", "δ")


def _matching(pattern: str) -> Callable[[Heading], bool]:
    return lambda each: re.fullmatch(pattern, _folded(each.name)) is not None


is_stress = _matching(
    r"(nominal|公称)?(stress|応力)?(range|amplitude|amp|範囲|振幅|全振幅)?(δσ|δs|σa|sa|σ|s)?(?<=.)|delta(sigma|s)|sigmaa"
    r"|δσ/2|(spannungs)?(schwingbreite|amplitude)"
)
is_cycles = _matching(
    r"(numberof|no\.?of|num)?(cycles?|counts?)(tofailure|count)?(nf?)?|nf?|ni|(fatigue)?life(nf?)?"
    r"|(破断)?繰り?返し?(回)?数(nf?)?|回数|サイクル数|頻度|(疲労|破断)?寿命|lastspiel(e|zahl)"
)
is_ratio = _matching(r".*(stressratio|loadratio|応力比|spannungsverh).*|ratio|r(値|value|ratio|wert)?")
is_mean = _matching(r".*(meanstress|stressmean|平均応力|mittelspannung).*|(mean|平均)?([σs]m(ean)?)?(?<=.)")
is_greatest = _matching(r".*(max(imum)?\.?stress|stressmax|最大応力|oberspannung).*|[σs]?max(imum)?")
is_least = _matching(r".*(min(imum)?\.?stress|stressmin|最小応力|unterspannung).*|[σs]?min(imum)?")


def pick(table: Table, name: str | None, usual: Callable[[Heading], bool]) -> int | None:
    """The column that the user named, or else the one with a usual name."""
    return table.column(name) if name else table.find(usual)


def is_amplitude(table: Table, column: int, stated: str | None, how_to_state: str) -> bool:
    """Whether a stress column holds amplitudes. A heading that could mean either gets a question, not a guess."""
    title = table.headings[column].text
    folded = _folded(title)
    whole_range = re.search("全振幅|両振幅|doubleampl|peaktopeak", folded)
    amplitude = not whole_range and bool(
        re.search(_AMPLITUDE, folded) or re.search(_AMPLITUDE, fold(table.headings[column].name))
    )
    ranged = bool(whole_range or re.search(_RANGE, folded)) and not re.search("/2|half|semi|半範囲", folded)
    says = None if amplitude == ranged else "amplitude" if amplitude else "range"
    if says and stated and says != stated:
        fault = f"The column {quote(title)} is headed as the {says}, but is said to be the {stated}."
        raise InputError.at(table.at(None, column), fault, "Correct one of them.")
    if not says and not stated:
        fault = f"Does the column {quote(title)} hold the stress range or the amplitude, which is half of it?"
        raise InputError.at(table.at(None, column), fault, f"Say so in its heading, or with {how_to_state}.")
    return (says or stated) == "amplitude"


def doubling_note(table: Table, column: int) -> Text:
    title = table.headings[column].text
    return say(
        "{file}: the column '{column}' is an amplitude, and is doubled to give the range.",
        file=table.name,
        column=title,
    )
