"""A long-term Weibull distribution of stress ranges, as thin slices."""

import math

from cvcheck.plugin import Fields, coded, say, show

from .counting import slice_weibull
from .forms import check_form
from .load_rows import LoadRows


def read_weibull(load: Fields, cycles: float) -> LoadRows:
    weibull = load.child("weibull")
    check_form(load, ["stress_range", *load.data])
    if math.isinf(cycles):
        fault = coded("weibull.unlimited", "A distribution needs a finite number of cycles.")
        raise load.error("cycles", fault, say("Give the cycles of the service life."))
    slices = slice_weibull(weibull["shape"], weibull["reference_range"], weibull["reference_cycles"], cycles)
    about = say(
        "{cycles} cycles of a Weibull distribution, P(range > s) = exp(−(s / q)^h), with shape h = {shape}. The range "
        "{range} MPa is exceeded once in n₀ = {reference} cycles, so q = {range} / (ln n₀)^(1/h) = {scale} MPa. "
        "The damage is summed over thin slices, tail included; on one slope it equals n · q^m · Γ(1 + m / h) / c. "
        "The limits on stress are checked at the largest expected range, {largest} MPa.",
        cycles=show(cycles, 8),
        shape=show(weibull["shape"], 8),
        range=show(weibull["reference_range"], 8),
        reference=show(weibull["reference_cycles"], 8),
        scale=show(slices.scale, 6),
        largest=show(slices.largest),
    )
    return LoadRows({"stress_range": slices.ranges, "cycles": slices.shares * cycles}, about, in_tail=slices.in_tail)
