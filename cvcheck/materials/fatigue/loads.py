"""The loads of a fatigue joint."""

import math
from collections.abc import Collection

from cvcheck.joints import Inputs
from cvcheck.problems import InputError, Problem, quote
from cvcheck.reading.fields import Fields
from cvcheck.reading.files import Files

STRESSES = ("stress_range", "stress_amplitude", "stress_ratio", "mean_stress", "stress_max", "stress_min")
LEVELS = ("stress_ratio", "mean_stress")
_FORMS = [{size, level} for size in STRESSES[:2] for level in LEVELS] + [{"stress_max", "stress_min"}]
_COMPANIONS = {
    "history": {"repeats"},
    "spectrum": {"repeats", *LEVELS},
    "weibull": {"cycles", *LEVELS},
    "": {"cycles", *STRESSES},
}


def read_loads(joint: Fields, inputs: Inputs, files: Files) -> None:
    problems: list[Problem] = []
    for load in joint.children("loads"):
        try:
            _read_load(load, inputs, files)
        except InputError as error:
            problems.extend(error.problems)
    if problems:
        raise InputError(*problems)


def _read_load(load: Fields, joint: Inputs, files: Files) -> None:
    kind = next(key for key in _COMPANIONS if key in load or not key)
    for key in load.data:
        if key not in ("name", kind, *_COMPANIONS[kind]):
            raise load.error(
                key, f"{quote(key)} does not go with {quote(kind) if kind else 'a constant range'}.", "Remove it."
            )
    for key, example in (("cycles", "2e6"), ("repeats", "1")):
        if key in _COMPANIONS[kind] and key not in load and kind != "spectrum":
            raise load.error(None, f"{quote(key)} is missing.", f"Add it, as in '{key}: {example}'.")
    part = joint.add_part("load", load["name"], load)
    part.take(load, *STRESSES, "cycles", "repeats")
    part.values.update({key: math.inf for key in ("cycles", "repeats") if load.get(key) == "unlimited"})
    part.values.update(variable=bool(kind), in_tail=False)
    if kind:
        from cvcheck.materials.fatigue.variable import read_variable_load  # it needs NumPy

        read_variable_load(kind, load, part, joint, files)
    else:
        check_form(load, load.data)
        check_order(load)


def check_form(fields: Fields, keys: Collection[str]) -> None:
    """A cycle's size and level must each be given once."""
    given = [key for key in STRESSES if key in keys]
    if set(given) not in _FORMS:
        remedy = (
            "Give stress_range (or stress_amplitude) with stress_ratio (or mean_stress); or stress_max with stress_min."
        )
        raise fields.error(None, f"The cycle is not defined once by: {', '.join(given) or 'nothing'}.", remedy)


def check_order(fields: Fields) -> None:
    if "stress_max" in fields and fields["stress_max"] <= fields["stress_min"]:
        remedy = "Tension is positive, so of -10 MPa and -150 MPa the greater is -10 MPa."
        raise fields.error("stress_max", "stress_max must be greater than stress_min.", remedy)
