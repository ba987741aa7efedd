"""Whether strengths fall into groups with different means.

The test is a one-way analysis of variance on the logarithms, since scatter grows with strength. A difference counts
only if it is both beyond chance and large, so ordinary differences between batches do not.
"""

import math
from collections.abc import Sequence
from statistics import fmean
from typing import NamedTuple

_CHANCE = 0.001
_PLAIN_DIFFERENCE, _CHANCE_IF_PLAIN = 0.30, 0.01  # so that a few coupons can show a gross difference
_LEAST_SCATTER = 0.02  # results rounded to few digits may show none
_MOST_CUTS = 4


class Group(NamedTuple):
    label: str
    strengths: tuple[float, ...]

    @property
    def mean(self) -> float:
        return fmean(self.strengths)


class Split(NamedTuple):
    """`chance` is the probability of groups so distinct in one population, allowing for the groupings tried."""

    weakest: Group
    strongest: Group
    chance: float

    @property
    def difference(self) -> float:
        return 1 - self.weakest.mean / self.strongest.mean

    def is_real(self, least_difference: float) -> bool:
        allowed = _CHANCE_IF_PLAIN if self.difference >= _PLAIN_DIFFERENCE else _CHANCE
        return self.difference >= least_difference and self.chance < allowed


def split_by_labels(strengths: Sequence[float], labels: Sequence[str], tried: int) -> Split | None:
    """The split by one of `tried` sets of labels. None if most labels are not repeated, as with measured widths."""
    members: dict[str, list[float]] = {}
    for label, strength in zip(labels, strengths, strict=True):
        members.setdefault(label, []).append(strength)
    groups = [Group(label, tuple(each)) for label, each in members.items() if len(each) > 1]
    if len(groups) < 2 or sum(len(group.strengths) for group in groups) < 0.7 * len(strengths):
        return None
    return _split(groups, math.log(tried))


def splits_at_gaps(strengths: Sequence[float]) -> list[Split]:
    """The splits at the widest gap between the sorted strengths, at the two widest, and so on."""
    ordered = sorted(strengths)
    widest = sorted(range(1, len(ordered)), key=lambda index: ordered[index - 1] / ordered[index])
    splits = []
    for count in range(1, min(_MOST_CUTS, len(widest)) + 1):
        cuts = sorted(widest[:count])
        parts = [ordered[start:end] for start, end in zip([0, *cuts], [*cuts, len(ordered)], strict=True)]
        groups = [Group("", tuple(part)) for part in parts if len(part) > 2]  # fewer are outliers
        if len(groups) > 1 and any(len(set(group.strengths)) > 1 for group in groups):
            # The data chose these groups, so allow for every way of dealing the coupons into groups of these sizes.
            log_ways = math.lgamma(len(ordered) + 1) - sum(math.lgamma(len(part) + 1) for part in parts)
            splits.append(_split(groups, log_ways))
    return splits


def _split(groups: Sequence[Group], log_tried: float) -> Split:
    from scipy.special import fdtrc

    logs = [[math.log(strength) for strength in group.strengths] for group in groups]
    means = [fmean(each) for each in logs]
    overall = fmean(value for each in logs for value in each)
    between_freedom, within_freedom = len(logs) - 1, sum(map(len, logs)) - len(logs)
    between = sum(len(each) * (mean - overall) ** 2 for each, mean in zip(logs, means, strict=True)) / between_freedom
    within = sum((value - mean) ** 2 for each, mean in zip(logs, means, strict=True) for value in each) / within_freedom
    p = float(fdtrc(between_freedom, within_freedom, between / max(within, _LEAST_SCATTER**2)))
    chance = math.exp(min(0, math.log(max(p, math.ulp(0))) + log_tried))
    return Split(min(groups, key=lambda each: each.mean), max(groups, key=lambda each: each.mean), chance)
