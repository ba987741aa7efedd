"""The loads of an adhesive joint: what each is, where it acts, and which act together."""

import math
from typing import NamedTuple

from cvcheck.plugin import Fields, Inputs, coded, quote, say

_PLAIN_KEYS = frozenset({"name", "type", "force"})


class Vector(NamedTuple):
    """x is along the width of the bond, y along its length, and z away from the base."""

    x: float = 0.0
    y: float = 0.0
    z: float = 0.0


def read_loads(joint: Fields, inputs: Inputs) -> None:
    """A joint gains only the inputs of the keys that it uses, so rules that predate a key refuse it and no more."""
    states_cases = False
    for load in joint.children("loads"):
        part = inputs.add_part("load", load["name"], load)
        if load.data.keys() == _PLAIN_KEYS and not isinstance(load["force"], dict):
            part.take(load, "force", load_type="type")
            continue
        part.take(load, load_type="type", load_mass="mass", load_is_permanent="permanent")
        if "force" in load:
            direction = _read_size(load, "force", "force", part)
        else:
            direction = _read_size(load, "acceleration", "load_acceleration", part)
        if "at" in load:
            _read_arm(joint, load, direction, part)
        states_cases = states_cases or "permanent" in load or _states_companions(load)
    if states_cases:
        inputs.values["cases_stated"] = True
        _form_cases(inputs.parts["load"])


def _states_companions(load: Fields) -> bool:
    """An empty `with` says that the load acts alone. One that names only the load itself says nothing."""
    return "with" in load and set(load["with"]) != {load["name"]}


def _read_size(load: Fields, key: str, name: str, part: Inputs) -> Vector | None:
    """Take a force or an acceleration, and return its components if it has them."""
    if not isinstance(load[key], dict):
        part.take(load, **{name: key})
        return None
    vector = _read_components(load.child(key), name, part)
    if not any(vector):
        fault = coded("adhesive.zero-load", "Every component of {key} is zero.", key=quote(key))
        raise load.error(key, fault, say("Give the peak value along 'x', 'y' or 'z'."))
    return vector


def _read_components(fields: Fields, name: str, part: Inputs) -> Vector:
    names = {f"{name}_{axis}": axis for axis in Vector._fields}
    part.values.update(dict.fromkeys(names, 0.0))
    part.take(fields, **names)
    return Vector(**fields.data)


def _read_arm(joint: Fields, load: Fields, direction: Vector | None, part: Inputs) -> None:
    if direction is None:
        fault = coded("adhesive.arm-without-direction", "'at' needs the direction of the load.")
        remedy = say("Give components, as in 'force: {{y: -500 N}}' or 'acceleration: {{y: -1 g}}'.")
        raise load.error("at", fault, remedy)
    if "bond" not in joint:
        fault = coded("adhesive.arm-without-shape", "'at' needs the shape of the bond.")
        remedy = say("Replace 'bond_area' with 'bond', and give its 'width' and 'length', or its 'diameter'.")
        raise load.error("at", fault, remedy)
    arm = _read_components(load.child("at"), "arm", part)
    if "stiff_foot" not in joint["bond"] and _bends(arm, direction):
        fault = coded(
            "adhesive.foot-not-stated",
            "'stiff_foot' is missing, and the load {load} bends the bond.",
            load=quote(part.name),
        )
        remedy = say(
            "Add 'stiff_foot: true' if the foot is thick or ribbed enough not to bend. "
            "The calculation does not hold for a foot that bends."
        )
        raise joint.error("bond", fault, remedy)


def _bends(arm: Vector, direction: Vector) -> bool:
    """Whether there is any moment about x or y. How large it is, is for the rules to say."""
    none_about_x = math.isclose(arm.y * direction.z, arm.z * direction.y)
    none_about_y = math.isclose(arm.z * direction.x, arm.x * direction.z)
    return not (none_about_x and none_about_y)


def _form_cases(loads: list[Inputs]) -> None:
    """A load's companions are every permanent load and those in its own `with`, each once."""
    names = dict.fromkeys(load.name for load in loads)
    permanent = [load.name for load in loads if load.fields.get("permanent")]
    for load in loads:
        named = load.fields.get("with", [])
        for index, name in enumerate(named):
            if name not in names:
                fault = coded("adhesive.unknown-load", "The joint has no load named {name}.", name=quote(name))
                remedy = say("Its loads are {names}.", names=", ".join(map(quote, names)))
                raise load.fields.child("with").error(index, fault, remedy)
        load.companions = tuple(name for name in dict.fromkeys([*permanent, *named]) if name != load.name)
        if load.companions:
            load.values["load_companions"] = ", ".join(load.companions)
