"""The loads of a fatigue joint."""

import math

from cvcheck.plugin import Fields, Files, InputError, Inputs, Problem, coded, quote, say

from .forms import LEVELS, STRESSES, check_form, check_order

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
            fault = coded(
                "fatigue.key-does-not-apply",
                "{key} does not go with {kind}.",
                key=quote(key),
                kind=quote(kind) if kind else say("a constant range"),
            )
            raise load.error(key, fault, say("Remove it."))
    for key, example in (("cycles", "2e6"), ("repeats", "1")):
        if key in _COMPANIONS[kind] and key not in load and kind != "spectrum":
            fault = coded("fatigue.key-missing", "{key} is missing.", key=quote(key))
            raise load.error(None, fault, say("Add it, as in '{key}: {example}'.", key=key, example=example))
    part = joint.add_part("load", load["name"], load)
    part.take(load, *STRESSES, "cycles", "repeats")
    part.values.update({key: math.inf for key in ("cycles", "repeats") if load.get(key) == "unlimited"})
    part.values.update(variable=bool(kind), in_tail=False)
    if kind:
        from .variable import read_variable_load  # it needs NumPy

        read_variable_load(kind, load, part, joint, files)
    else:
        check_form(load, load.data)
        check_order(load)
