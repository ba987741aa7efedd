"""The keys by which the stresses of a cycle may be given, and the faults of fatigue data."""

from collections.abc import Collection

from cvcheck.plugin import Fields, coded, say

SIZES = ("stress_range", "stress_amplitude")
LEVELS = ("stress_ratio", "mean_stress")
STRESSES = (*SIZES, *LEVELS, "stress_max", "stress_min")
_FORMS = [{size, level} for size in SIZES for level in LEVELS] + [{"stress_max", "stress_min"}]


def check_form(fields: Fields, keys: Collection[str]) -> None:
    """A cycle's size and level must each be given once."""
    given = [key for key in STRESSES if key in keys]
    if set(given) not in _FORMS:
        fault = coded(
            "fatigue.cycle-undefined",
            "The cycle is not defined once by: {keys}.",
            keys=", ".join(given) or say("nothing"),
        )
        remedy = say(
            "Give stress_range (or stress_amplitude) with stress_ratio (or mean_stress); or stress_max with stress_min."
        )
        raise fields.error(None, fault, remedy)


def check_order(fields: Fields) -> None:
    if "stress_max" in fields and fields["stress_max"] <= fields["stress_min"]:
        fault = coded("fatigue.max-below-min", "stress_max must be greater than stress_min.")
        remedy = say("Tension is positive, so of -10 MPa and -150 MPa the greater is -10 MPa.")
        raise fields.error("stress_max", fault, remedy)
