"""Unaged coupons that are given again as aged ones, or as those of a service temperature."""

from collections.abc import Sequence
from difflib import SequenceMatcher

from .series import Series

_SHORTEST_RUN = 4
_LONG_RUN = 6


def repeated(series: Series, unaged: Series) -> int:
    """How many coupons of a series are the unaged ones: the same cells or files, or a copy of their values."""
    places = {coupon.place for coupon in unaged.coupons if coupon.place}
    if shared := sum(coupon.place in places for coupon in series.coupons):
        return shared
    by_strength = _copied([each.strength for each in series.coupons], [each.strength for each in unaged.coupons])
    return by_strength or _copied(_forces(series), _forces(unaged))


def _forces(series: Series) -> list[float]:
    return [coupon.force for coupon in series.coupons if coupon.force is not None]


def _copied(values: Sequence[float], originals: Sequence[float]) -> int:
    """A few equal values are chance. All of them in any order are a copy, and so is a run of them in order."""
    ours, theirs = [float(f"{each:.9g}") for each in values], [float(f"{each:.9g}") for each in originals]
    if sorted(ours) == sorted(theirs) or _is_rounded(ours, theirs) or _is_rounded(theirs, ours):
        return len(ours)
    match = SequenceMatcher(None, ours, theirs, autojunk=False).find_longest_match()
    distinct = len(set(ours[match.a : match.a + match.size]))
    is_whole_series = match.size == min(len(ours), len(theirs))
    return match.size if distinct >= (_SHORTEST_RUN if is_whole_series else _LONG_RUN) else 0


def _is_rounded(values: Sequence[float], originals: Sequence[float]) -> bool:
    if len(values) != len(originals) or len(set(values)) < _SHORTEST_RUN:
        return False
    return any(sorted(values) == sorted(round(each, decimals) for each in originals) for decimals in (1, 2, 3, 4))
