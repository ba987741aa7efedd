"""The S-N fits that Hagisawa and Okura (2007) publish."""

from collections.abc import Iterator

from cvcheck.plugin import ValidationCase, say

from .fitting import Test, fit

# Hagisawa and Okura (2007), Table 2.4: deck extrusion, base metal, R = −1. The range in MPa, and the cycles.
_FAILURES = (
    (300, 75400), (280, 113000), (260, 303000), (240, 587000), (220, 713000), (220, 861000),
    (200, 1650000), (180, 4430000), (180, 3920000), (170, 5030000), (170, 6680000),
)  # fmt: skip


def validation_cases() -> Iterator[ValidationCase]:
    tests = [Test(0, *each) for each in _FAILURES]
    free, fixed = fit(tests), fit(tests, 9.41)
    case = say("Deck extrusion, base metal, R = −1: 11 failures")
    yield ValidationCase("[HO] Table 2.6", case, "m", "7.59", free.m)
    yield ValidationCase("[HO] Table 2.6", case, "log c", "23.721", free.log_c)
    yield ValidationCase("[HO] Table 2.6", case, "ξ_N", "0.076", free.sd)
    yield ValidationCase("[HO] Table 3.1", say("The same, with m = 9.41"), "log c", "27.961", fixed.log_c)
    yield ValidationCase("[HO] Table 3.1", say("The same, with m = 9.41"), "ξ_N", "0.184", fixed.sd)
