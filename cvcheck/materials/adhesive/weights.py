"""Which weight belongs to which shaken mass. Where they disagree, `rules/adhesive-weights.yaml` tries the mend."""

import math
from typing import NamedTuple

from cvcheck.plugin import Inputs

_G = 9.80665
_ROUNDING = 0.02
"""How far two masses or points may differ and still be one, as where g is taken as 10 m/s²."""


class _Mass(NamedTuple):
    """One load, or several as one. `point` is None where a moment may stand for the arm."""

    loads: list[Inputs]
    kg: float
    point: tuple[float, ...] | None

    def is_as_heavy(self, other: "_Mass") -> bool:
        return math.isclose(self.kg, other.kg, rel_tol=_ROUNDING)

    def is_at(self, other: "_Mass") -> bool:
        return not (self.point and other.point) or math.dist(self.point, other.point) <= _ROUNDING * math.hypot(
            *self.point
        )

    @property
    def is_force(self) -> bool:
        return any("load_mass" not in load.values for load in self.loads)

    @property
    def weighs(self) -> float:
        """The mass whose weight is the force of these loads."""
        return sum(map(_force, self.loads)) / _G


def offer_mends(joint: Inputs) -> None:
    """Call it once the cases are formed. A joint in which nothing is left open gains no value."""
    loads = joint.parts.get("load", [])
    if "cases_stated" in joint.values:
        _mark_occasional(loads)
    if any("load_mass" in load.values for load in loads) and "item_load" not in loads[0].values:
        _pair_weights(joint, loads)


def _mark_occasional(loads: list[Inputs]) -> None:
    """The static loads that say in another way than `permanent` that they are not in every case."""
    for load in loads:
        if _is_static(load) and "load_is_permanent" not in load.values:
            cases = sum(load.name in other.companions for other in loads)
            is_placed = cases or load.fields.get("with") == [] or load.values.get("load_acts_at_sea") is False
            if is_placed and cases < len(loads) - 1:
                load.offered["load_is_occasional"] = True


def _pair_weights(joint: Inputs, loads: list[Inputs]) -> None:
    shaken = [_mass(load) for load in loads if "load_mass" in load.values and not _is_static(load) and _force(load)]
    distinct = {(each.kg, each.point): each for each in shaken}
    for mass in shaken:
        (load,) = mass.loads
        weights = _weights_with(mass, loads)
        pooled = [_as_one(weights)] if weights else []
        together = _as_one([*distinct.values()])
        is_shared = not any(together.is_as_heavy(each) for each in shaken) and _is_borne(together, pooled)
        if is_shared or _is_borne(mass, weights):
            continue
        near = [each for each in weights + pooled if each.is_at(mass) or mass.kg / 2 < each.kg < mass.kg * 2]
        if near:
            _match(
                mass,
                min(near, key=lambda each: (not each.is_as_heavy(mass), not each.is_at(mass), abs(each.kg - mass.kg))),
            )
        elif distinct[mass.kg, mass.point] is mass:  # one weight, however many ways the mass is shaken
            load.offered |= {"unweighed_mass": mass.kg, **_arm(mass if "arm_x" in load.values else None)}
        named = joint.offered.get("unmatched_loads")
        joint.offered["unmatched_loads"] = f"{named}, {load.name}" if named else load.name
        joint.origins.setdefault("unmatched_loads", (load.fields, "mass"))
        joint.offered |= _vertical(weights)


def _weights_with(mass: _Mass, loads: list[Inputs]) -> list[_Mass]:
    """The static loads that are or may be in its case, and any permanent load with a weight folded into it."""
    case = {mass.loads[0].name, *mass.loads[0].companions}
    static = [
        _mass(load)
        for load in filter(_is_static, loads)
        if _force(load)
        and (load.name in case or not ("permanent" in load.fields or load.offered.get("load_is_occasional")))
    ]
    if any(each.is_as_heavy(mass) for each in static):
        return static
    cyclic = [_mass(load) for load in loads if load.fields.get("permanent") and not _is_static(load)]
    return static + [each for each in cyclic if not each.is_force and each.weighs > each.kg * (1 + _ROUNDING)]


def _is_borne(mass: _Mass, weights: list[_Mass]) -> bool:
    """A force may hold more than the weight. A greater mass may not, since all of it would be shaken."""
    there = [each for each in weights if each.is_at(mass)]
    if there and _as_one(there).is_as_heavy(mass):
        there = [_as_one(there)]
    return sum(each.weighs for each in there if each.is_force or each.is_as_heavy(mass)) >= mass.kg * (1 - _ROUNDING)


def _match(mass: _Mass, weight: _Mass) -> None:
    """Offer each the other's mass and point."""
    is_moved = not weight.is_at(mass)
    ratio = 1.0 if weight.is_force else weight.kg / mass.kg
    mass.loads[0].offered |= {"mended_mass_ratio": ratio, **_arm(weight if is_moved else None)}
    for load in weight.loads:
        ratio = max(mass.kg / min(weight.kg, weight.weighs), load.offered.get("mended_mass_ratio", 0.0))
        load.offered |= {"mended_mass_ratio": ratio, **_arm(mass if is_moved else None)}


def _mass(load: Inputs) -> _Mass:
    point = None if "load_moment_x" in load.values else tuple(load.values.get(f"arm_{axis}", 0.0) for axis in "xyz")
    return _Mass([load], load.values.get("load_mass") or _force(load) / _G, point)


def _as_one(masses: list[_Mass]) -> _Mass:
    kg = sum(each.kg for each in masses)
    moments = [[each.kg * arm for arm in each.point] for each in masses if each.point]
    centre = tuple(sum(arms) / kg for arms in zip(*moments, strict=True)) if len(moments) == len(masses) else None
    return _Mass([load for each in masses for load in each.loads], kg, centre)


def _force(load: Inputs) -> float:
    name, mass = ("load_acceleration", load.values["load_mass"]) if "load_mass" in load.values else ("force", 1.0)
    return float(mass * math.hypot(*(load.values.get(name + axis, 0.0) for axis in ("", "_x", "_y", "_z"))))


def _is_static(load: Inputs) -> bool:
    return load.values.get("load_type") == "static"


def _arm(mass: _Mass | None) -> dict[str, float]:
    return (
        dict(zip(("mended_arm_x", "mended_arm_y", "mended_arm_z"), mass.point, strict=True))
        if mass and mass.point
        else {}
    )


def _vertical(weights: list[_Mass]) -> dict[str, str]:
    """The axis of gravity, if the masses that hang at 1 g agree on one."""
    given = [each.loads[0].values for each in weights]
    axes = {
        axis
        for each in given
        for axis in "xyz"
        if math.isclose(abs(each.get(f"load_acceleration_{axis}", 0)), _G, rel_tol=_ROUNDING)
    }
    return {"weight_axis": axes.pop()} if len(axes) == 1 else {}
