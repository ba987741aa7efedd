"""The words with which a row may say that it holds a mean, a deviation or the like."""

import re
from collections.abc import Sequence
from functools import lru_cache
from typing import Literal, NamedTuple

from cvcheck.parsing.numbers import fold, normalise
from cvcheck.tables.grids import Row, UnsavedFormula
from cvcheck.tables.headings import BRACKETED, Heading

Kind = Literal["statistic", "extreme", "other"]

_STATISTIC = r"""
    mean|average|avg|ave|sd|std|stdd?ev[ps]?|stddeviation|standarddev(?:iation)?|standarderror|variance|sigma|σ
  | cv|cov|rsd|coeff?(?:icient)?(?:of)?var(?:iation)?|x̄|xbar|μ|ν|3σ|3sigma
  | (?:相加|算術|総)?平均|(?:標本|不偏)?標準偏差|標準誤差|分散|変動係数
  | mw|mittelwert|durchschnitt|standardabw(?:eichung)?|stdabw|variationskoeff(?:izient)?|varianz
  | moyenne|[ée]carttype|promedio|desviaci[oó]nest[aá]ndar|deviazionestandard"""
_KINDS: dict[Kind, str] = {
    "statistic": _STATISTIC,
    "extreme": "min(?:imum)?|max(?:imum)?|最大|最小",
    "other": """median|range|sum|(?:sub)?total|count|中央|範囲|[合小総]?計|個数|n数|データ数|メジアン
              | mittel|spannweite|summe|anzahl|médiane|media""",
}
_AFFIXED = r"(?:sample|arithmetic|batch|lot|grand|overall)?(?:{})(?:value|値|strength|[+±]?\d(?:sd|σ|s))?"
_WITHIN = (
    r"(?i)\b(?:mean|average|avg|mittelwert|std\.? ?dev|standard deviation|standardabweichung)\b|平均|標準偏差|変動係数"
)
_BLOCK_TITLE = r"(?i)(?:statisti[ck]s?|統計\w*|results? table|ergebnistabelle) ?\d*:?"
_PEOPLE = "operator|tester|testedby|technician|inspector|prüfer|bediener|試験者|担当"


class Label(NamedTuple):
    column: int
    text: str
    kind: Kind


def find_label(row: Row, column: int, headings: Sequence[Heading]) -> Label | None:
    """The cell that names a statistic, if there is one: left of the value, or anywhere if nothing is."""
    first = next((index for index, cell in enumerate(row.cells) if cell != ""), 0)
    for index, cell in enumerate(row.cells[:column] if first < column else row.cells):
        if not isinstance(cell, str) or not cell or (cell[0].isdigit() and cell[-1].isdigit()):
            continue
        if isinstance(cell, UnsavedFormula):
            continue
        kind = _kind(cell[:100], leading=index == first and index < column)
        if kind and not (index < len(headings) and re.search(_PEOPLE, fold(headings[index].text))):  # an operator, Max
            return Label(index, cell, kind)
    return None


@lru_cache(maxsize=4096)
def _kind(cell: str, *, leading: bool) -> Kind | None:
    plain = normalise(cell)
    bare = BRACKETED.sub("", plain).strip()
    for kind, words in _KINDS.items():
        if re.fullmatch(_AFFIXED.format(words), re.sub(r"[.:%]", "", fold(bare)), re.VERBOSE):
            return kind
    # Zwick's symbols, in lower case only, since coupons are often lettered.
    symbol = re.fullmatch(r"[nsxv]:?|n ?= ?\d*", bare) or re.fullmatch(r"V ?[\[(]%[)\]]", plain)
    return (
        "statistic" if leading and (symbol or re.search(_WITHIN, plain) or re.fullmatch(_BLOCK_TITLE, plain)) else None
    )
