"""The words of fatigue data: its faults, its vocabulary, and the keys by which a cycle may be given."""

from collections.abc import Collection
from pathlib import Path

from cvcheck.plugin import Faults, Fields, Vocabulary, say

fault = Faults(Path(__file__).parent)
VOCABULARY = Vocabulary(Path(__file__).parent)

_SIZES = ("stress_range", "stress_amplitude")
LEVELS = ("stress_ratio", "mean_stress")
STRESSES = (*_SIZES, *LEVELS, "stress_max", "stress_min")
_FORMS = [{size, level} for size in _SIZES for level in LEVELS] + [{"stress_max", "stress_min"}]


def check_form(fields: Fields, keys: Collection[str]) -> None:
    """A cycle's size and level must each be given once."""
    given = [key for key in STRESSES if key in keys]
    if set(given) not in _FORMS:
        raise fields.error(None, fault("fatigue.cycle-undefined", keys=", ".join(given) or say("nothing")))


def check_order(fields: Fields) -> None:
    if "stress_max" in fields and fields["stress_max"] <= fields["stress_min"]:
        raise fields.error("stress_max", fault("fatigue.max-below-min"))
