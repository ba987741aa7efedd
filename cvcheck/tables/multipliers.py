"""Words and signs that scale a column, such as kilocycles, ×10³ and 万回."""

import re
from typing import NamedTuple

from cvcheck.parsing.numbers import normalise

_WORDS = {"hundred": 1e2, "thousand": 1e3, "million": 1e6, "billion": 1e9, "tausend": 1e3, "mio": 1e6}
_PREFIXES = {"k": 1e3, "kilo": 1e3, "m": 1e6, "mega": 1e6, "giga": 1e9}
_KANJI = {"十": 1e1, "百": 1e2, "千": 1e3, "万": 1e4, "億": 1e8}
_POWER = r"(?:10 ?(?:\^|\*\*) ?[-+]?\d{1,2}|1e[-+]?\d{1,2}|10-\d|1(?:[, ]000)+|10+)(?![\d.]|,\d)"
_MULTIPLIER = re.compile(
    rf"""(?P<divided>/\ ?{_POWER.replace(" ", "[ ]")})
       | (?:[×*]|(?<![a-z-])x)\ ?(?P<times>{_POWER.replace(" ", "[ ]")})(?P<of>[万億])?
       | (?:[×*]|(?<![a-z-])x)\ ?(?P<fraction>0[.,]0*1)(?!\d)
       | (?<![\w.,^-])(?P<power>10\ ?\^\ ?[-+]?\d{{1,2}}|1e[-+]?\d{{1,2}})
       | (?:(?<=[(\[:=])\ ?|\bin\ )(?P<plain>1(?:,000)+|10{{2,}})(?:'?s)?(?=\ ?(?:[)\]]|$|回|サイクル|cycles))
       | (?<![a-z])(?P<apostrophe>'000s?|000s)
       | (?P<count>(?<![\d.,])10*)?(?P<kanji>[十百千]?[万億]|[百千])(?=\ ?(?:回|サイクル|単位|cycles|[)\]]|$))
       | (?<![a-z])(?:(?P<tens>ten|hundred)s?[ ](?:of[ ])?)?
         (?P<word>hundred|thousand|million|billion|tausend|mio)(?:s|en)?(?![a-z])
       | (?<![a-z])(?P<prefix>kilo|mega|giga|k|m)[-_\ ]?(?=cyc|counts?|zyklen|回)
       | (?P<kana>キロ|メガ)(?=サイクル)""",
    re.VERBOSE | re.IGNORECASE,
)


class Multiplier(NamedTuple):
    """`factor` is None where it could mean multiplying or dividing, as in N/1000.

    `before` and `after` are the text on each side of it.
    """

    factor: float | None
    before: str
    after: str


def find_multipliers(text: str) -> list[Multiplier]:
    plain = normalise(text[:300])
    return [
        Multiplier(_factor(found), plain[: found.start()], plain[found.end() :])
        for found in _MULTIPLIER.finditer(plain)
    ]


def _factor(found: re.Match[str]) -> float | None:
    if found["divided"]:
        return None
    if digits := found["times"] or found["power"] or found["plain"]:
        return _power(digits) * _KANJI.get(found["of"], 1)
    if found["fraction"]:
        return float(found["fraction"].replace(",", "."))
    if found["kanji"]:
        factor = float(found["count"] or 1)
        for sign in found["kanji"]:
            factor *= _KANJI[sign]
        return factor
    if found["word"]:
        return _WORDS[found["word"].lower()] * {"ten": 10, "hundred": 100}.get((found["tens"] or "").lower(), 1)
    if found["prefix"]:
        return _PREFIXES[found["prefix"].lower()]
    return 1e6 if found["kana"] == "メガ" else 1e3


def _power(digits: str) -> float:
    compact = re.sub("[ ,]", "", digits)
    return float(re.sub(r"^10(?:\^|\*\*|(?=-))", "1e", compact))
