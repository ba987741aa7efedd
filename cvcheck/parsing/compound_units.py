"""The closed set of forces, lengths and stresses, and the units that are made of them, such as kgf/cm2.

Only the shapes in `_KINDS`, and a moment, are units.
So an angle, a count or a pair that cancels can never scale a value.
"""

import re
from typing import NamedTuple

_KGF, _INCH = 9.80665, 25.4
_LBF = 0.45359237 * _KGF
_PSI = _LBF / _INCH**2


class _Shape(NamedTuple):
    """How many factors of each sort a unit has."""

    forces: int = 0
    stresses: int = 0
    lengths: int = 0
    lengths_below: int = 0


_FORCE, _STRESS, _LENGTH = _Shape(forces=1), _Shape(stresses=1), _Shape(lengths=1)
_KINDS = {
    _FORCE: "force",
    _STRESS: "stress",
    _LENGTH: "length",
    _Shape(lengths=2): "area",
    _Shape(forces=1, lengths_below=2): "stress",
    _Shape(stresses=1, lengths=2): "force",
    _Shape(lengths=1, lengths_below=1): "strain",
}

# In N, MPa and mm. A name may be typed in any letter case, and a word may have a plural.
_NAMES = {
    _FORCE: {
        1e-6: "μn un micronewton",
        1e-5: "dyn dyne",
        1e-3: "millinewton",
        1e-2: "cn centinewton",
        1.0: "n newton",
        10.0: "dan decanewton dekanewton",
        1e2: "hn hectonewton",
        1e3: "kn kilonewton",
        1e6: "meganewton",
        1e9: "gn giganewton",
        _KGF / 1000: "gf gram_force force_gram",
        _KGF: "kgf kilogram_force force_kilogram",
        _KGF * 1000: "tf t_force force_t metric_ton_force force_metric_ton",
        _LBF / 16: "ozf ounce_force force_ounce",
        _LBF: "lbf pound_force force_pound",
        _LBF * 1000: "kip klbf",
        _LBF * 2000: "short_ton_force force_short_ton us_ton_force us_force_ton",
        _LBF * 2240: "long_ton_force force_long_ton uk_ton_force uk_force_ton",
        0.45359237 * 0.3048: "pdl poundal",
    },
    _STRESS: {
        1e-6: "pa pascal",
        1e-4: "hpa hectopascal mbar millibar",
        1e-3: "kpa kilopascal",
        1.0: "mpa megapascal",
        1e3: "gpa gigapascal",
        1e6: "tpa terapascal",
        0.1: "bar",
        10.0: "hbar hectobar",
        100.0: "kbar kilobar",
        0.101325: "atm atmosphere",
        0.101325 / 760: "torr",
        133.322387415e-6: "mmhg",
        _KGF / 100: "at",
        _PSI: "psi pound_force_per_square_inch",
        _PSI * 1000: "ksi kpsi kip_per_square_inch",
    },
    _LENGTH: {
        1e-6: "nanometre nanometer",
        1e-3: "μm um micrometre micrometer micron",
        1.0: "mm millimetre millimeter",
        10.0: "cm centimetre centimeter",
        100.0: "dm decimetre decimeter",
        1e3: "m metre meter",
        1e6: "km kilometre kilometer",
        _INCH / 1e6: "μin uin microinch microinches",
        _INCH / 1000: "thou",
        _INCH: "in inch inches",
        _INCH * 12: "ft foot feet",
        _INCH * 36: "yd yard",
    },
}
_ANY_CASE = {
    name: (shape, size) for shape, sizes in _NAMES.items() for size, names in sizes.items() for name in names.split()
}
# In another letter case each of these is another unit, or might be.
_AS_SPELT = {
    "MN": (_FORCE, 1e6),
    "mN": (_FORCE, 1e-3),
    "nm": (_LENGTH, 1e-6),
    "Mpsi": (_STRESS, _PSI * 1e6),
    "Msi": (_STRESS, _PSI * 1e6),
}
_NEWTON_IN_FULL = re.compile(r"kg[*· ]m(?:/s2|[*· ]s\^?-2)")
_FACTOR = re.compile(r"(?P<sign>^|[/*· ])(?P<name>[A-Za-zμ_]{1,30})(?:\^?(?P<power>-?[12]))?")
_PAIR = re.compile(r"([A-Za-zμ_]{1,30})(?: ?[*·・･⋅∙•×.‐−-] ?| )([A-Za-zμ_]{1,30})")


def size_of(spelt: str) -> tuple[str, float] | None:
    """The kind of a unit and its size in N, mm and MPa, or None if it is not in the set."""
    factors = list(_FACTOR.finditer(spelt := _NEWTON_IN_FULL.sub("N", spelt)))
    if not 0 < len(factors) <= 3 or "".join(each[0] for each in factors) != spelt or factors[0]["sign"]:
        return None
    counts, size = dict.fromkeys(_Shape._fields, 0), 1.0
    for factor in factors:
        power = int(factor["power"] or 1) * (-1 if factor["sign"] == "/" else 1)
        shape, step = _named(factor["name"]) or (None, 0.0)
        if shape is None or (power < 0 and shape != _LENGTH):
            return None
        sort = "lengths_below" if power < 0 else _Shape._fields[shape.index(1)]
        counts[sort] += abs(power)
        size *= step**power
    kind = _KINDS.get(_Shape(**counts))
    return (kind, size) if kind else None


def size_of_moment(spelt: str) -> float | None:
    """The size in N·mm of a force times a length, or None. With no sign between them, the force comes first."""
    if _named(spelt) or re.match(r"(?i)in (?!lbf|ozf)", spelt):  # nm is a length, and 'in kN' is English
        return None
    if parted := _PAIR.fullmatch(spelt):
        pairs = [(parted[1], parted[2]), (parted[2], parted[1])]
    else:
        pairs = [(spelt[:cut], spelt[cut:]) for cut in range(1, min(len(spelt), 30))]
    for first, second in pairs:
        if (force := _named(first)) and (length := _named(second)) and (force[0], length[0]) == (_FORCE, _LENGTH):
            return force[1] * length[1]
    return None


def _named(name: str) -> tuple[_Shape, float] | None:
    word = name.lower()
    singular = word.removesuffix("s") if len(word) > 3 else word
    return _AS_SPELT.get(name) or _ANY_CASE.get(word) or _ANY_CASE.get(singular)
