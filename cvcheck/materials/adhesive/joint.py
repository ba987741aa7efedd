"""The inputs of an adhesive joint: declared, measured, or taken from a bonding-system file."""

import math
from functools import cache
from typing import NamedTuple

from cvcheck.plugin import (
    Fields,
    Files,
    InputError,
    Inputs,
    Problem,
    Schema,
    doubtful_points,
    held_file,
    quote,
    shipped_schema,
    show,
)

from .holders import BONDING_SYSTEM, ENVIRONMENT, check_environment
from .item import MOTION, WEIGHT, has_item, read_item
from .weights import offer_mends
from .words import fault

_SERVICE_KEYS = {"service_life": ("service_life",), "service_temperature": ("ageing_temperature", "max_temperature")}
"""The keys of `ageing` for the oven model, each with the keys of an environment, of which the first given serves."""
_PLAIN_LOAD = frozenset({"name", "type", "force"})
_ROUNDING = 0.02
"""How far an overlap may differ from a side of the bond and still be that side, as 1 in is 25 mm."""


class BondingSystem(NamedTuple):
    """The evidence of a joint that names a bonding-system file: how that file describes the system."""

    file: str
    name: str | None
    adhesive: str | None
    adherends: str | None
    surface_treatment: str | None


def read_joint(joint: Fields, inputs: Inputs, files: Files) -> None:
    if "bond" not in joint:
        inputs.take(joint, "bond_area")
    elif "bond_area" in joint:
        _compare_area(joint)
    inputs.take(joint, "reliability_index", "allowable_defect_rate", "safety_factor")
    if "bond" in joint:
        bond = joint.child("bond")
        inputs.take(bond, bond_width="width", bond_length="length", bond_diameter="diameter")
        inputs.take(bond, "foot_thickness", "foot_modulus", foot_is_stiff="stiff_foot")
    if "environment" in joint and (environment := held_file(joint, ENVIRONMENT.key)):
        check_environment(environment)
    _read_loads(joint, inputs)
    system = _bonding_system(joint, files) if "bonding_system" in joint else None
    if system is not None:
        inputs.evidence = BondingSystem(
            file=system.source.label,
            name=system.get("name"),
            adhesive=system.get("adhesive"),
            adherends=system.get("adherends"),
            surface_treatment=system.get("surface_treatment"),
        )
        for doubt in files.once(("doubts", system.source.path, system.at()), lambda: list(doubtful_points(system))):
            inputs.warn(doubt)
    problems: list[Problem] = []
    for key, read in (("strength", _read_strength), ("ageing", _read_ageing), ("temperature", _read_temperature)):
        try:
            read(_block(key, joint, system), inputs, files)
        except InputError as error:
            problems.extend(error.problems)
    if problems:
        raise InputError(*problems)
    _read_laps(joint, _block("strength", joint, system), inputs)
    if holder := _holder_of("adhesive_layer", joint, system):
        _read_layer(holder.child("adhesive_layer"), joint, inputs)
    elif "foot_thickness" in joint.get("bond", ()):
        raise joint.child("bond").error("foot_thickness", fault("adhesive.no-layer"))
    if "part_tests" in joint:
        from .foot import read_part_tests

        read_part_tests(joint, _area(joint), inputs, files)
    if holder := _holder_of("creep_strength", joint, system):
        inputs.take(holder, "creep_strength")
    if holder := _holder_of("production", joint, system):
        from .production import read_production

        read_production(holder, inputs, files)


def _holder_of(key: str, joint: Fields, system: Fields | None) -> Fields | None:
    """Of a key that may be on either. Where both have it, the joint's stands."""
    return next((each for each in (joint, system) if each is not None and key in each), None)


@cache
def _system_schema() -> Schema:
    return Schema(shipped_schema("bonding-system"))


def _bonding_system(joint: Fields, files: Files) -> Fields:
    if (system := held_file(joint, BONDING_SYSTEM.key)) is not None:
        if "cvcheck_system" in system:  # a file or a sheet has no rows in the job's table
            return system
        from .coupon_table import with_coupon_rows

        return with_coupon_rows(system, joint, files)
    # A plugin's class may use this reader without offering the holder.
    source = files.refer(joint.source, joint["bonding_system"], joint.at("bonding_system"))
    return files.once(("system", source.path, source.root), lambda: _system_schema().read_file(files, source, "data"))


def _area(joint: Fields) -> float:
    if (bond := joint.get("bond")) is None:
        return float(joint["bond_area"])
    return float(
        math.pi * bond["diameter"] * bond["diameter"] / 4 if "diameter" in bond else bond["width"] * bond["length"]
    )


def _compare_area(joint: Fields) -> None:
    """An area beside the shape only repeats it: to 1 mm², with π as 3.14, or rounded to two or three figures."""
    stated, area = joint["bond_area"], _area(joint)
    is_rounded = any(math.isclose(stated, float(f"{area:.{figures}g}")) for figures in (2, 3))
    if not (is_rounded or math.isclose(stated, area, rel_tol=1e-3, abs_tol=1)):
        raise joint.error("bond_area", fault("adhesive.one-bond", stated=show(stated), area=show(area)))


def _block(key: str, joint: Fields, system: Fields | None) -> Fields:
    """A block of the joint or of its bonding system. The joint may add its service to the system's ageing."""
    if system is None:
        return joint.child(key)
    if key in joint and key in system:
        if key == "ageing" and all(each in _SERVICE_KEYS for each in joint[key]):
            return system.child(key)
        raise joint.error(key, fault("adhesive.given-twice", key=quote(key), file=system.source.label))
    if key not in joint and key not in system:
        raise joint.error(None, fault("adhesive.block-missing", key=quote(key), file=system.source.label))
    return (joint if key in joint else system).child(key)


# The strength, ageing and temperature, each declared or measured. Only tests load the readers of tables.


def _read_strength(block: Fields, inputs: Inputs, files: Files) -> None:
    inputs.take(block, "cv", "cohesive_failure", mean_strength="mean")
    if "tests" in block:
        from .coupons import measure_strength

        measure_strength(block, inputs, files)
    if "cohesive_failure" not in inputs.values:
        raise block.error(None, fault("adhesive.no-cohesive-failure"))


def _read_ageing(block: Fields, inputs: Inputs, files: Files) -> None:
    inputs.take(block, "retention", "cv_growth")
    _read_service(block, inputs)
    if "accelerated" in block:
        from .oven import read_oven

        read_oven(block, inputs, files)
    if "tests" in block:
        from .coupons import measure_ageing

        measure_ageing(block, inputs, files)


def _read_service(ageing: Fields, inputs: Inputs) -> None:
    """Take the service life and temperature if there are oven tests. Without any, both would be left unchecked.

    `ageing` may be the block of a bonding system, while the joint's own block has only these two.
    Where the environment states one too, the harsher governs.
    """
    joint, blocks = inputs.fields, [ageing]
    if "ageing" in joint and joint["ageing"] is not ageing.data:
        blocks.insert(0, joint.child("ageing"))
    environment = held_file(joint, ENVIRONMENT.key)
    for key, its_keys in _SERVICE_KEYS.items():
        holders = [block for block in blocks if key in block]
        stated = [(block, key) for block in holders]
        stated += [(environment, each) for each in its_keys if environment and each in environment][:1]
        if "accelerated" not in ageing:
            if holders:
                raise holders[0].error(key, fault("oven.service-without-tests", key=quote(key)))
        elif not stated:
            raise joint.error("ageing" if "ageing" in joint else None, fault("oven.service-missing", key=quote(key)))
        elif len(holders) > 1:
            raise holders[0].error(key, fault("adhesive.given-twice", key=quote(key), file=holders[1].source.label))
        else:
            holder, its_key = max(stated, key=lambda each: each[0][each[1]])
            inputs.take(holder, **{key: its_key})


def _read_temperature(block: Fields, inputs: Inputs, files: Files) -> None:
    inputs.take(block, temperature_retention="retention")
    if "tests" in block:
        from .coupons import measure_temperature

        measure_temperature(block, inputs, files)


# The loads: what each is, where it acts, and which act together


class _Vector(NamedTuple):
    """x is along the width of the bond, y along its length, and z away from the base."""

    x: float = 0.0
    y: float = 0.0
    z: float = 0.0


def _read_loads(joint: Fields, inputs: Inputs) -> None:
    """A joint gains only the inputs of the keys that it uses, so rules that predate a key refuse it and no more."""
    states_cases = has_item(joint)
    if states_cases:
        read_item(joint, inputs)
        if _lacks_foot(joint, {"x", "y"}):
            raise joint.error("bond", fault("adhesive.foot-not-stated/item"))
    for load in joint.children("loads"):
        part = inputs.add_part("load", load["name"], load)
        if load.data.keys() == _PLAIN_LOAD and not isinstance(load["force"], dict):
            part.take(load, "force", load_type="type")
            continue
        part.take(load, load_type="type", load_mass="mass", load_is_permanent="permanent")
        if isinstance(load.get("at_sea"), bool) and has_item(joint):
            part.take(load, load_acts_at_sea="at_sea")
        force = _read_force(load, part)
        if "at" in load or _has_moment(load):
            _read_moments(joint, load, force, part)
        states_cases = states_cases or "permanent" in load or _states_companions(load)
    if states_cases:
        inputs.values["cases_stated"] = True
        _form_cases(inputs.parts["load"])
    offer_mends(inputs)


def _states_companions(load: Fields) -> bool:
    """An empty `with` says that the load acts alone. One that names only the load itself says nothing."""
    return "with" in load and set(load["with"]) != {load["name"]}


def _has_moment(load: Fields) -> bool:
    """A plugin's class that uses this reader may have a `moment` of its own, which is not in components."""
    return isinstance(load.get("moment"), dict)


def _read_force(load: Fields, part: Inputs) -> _Vector | None:
    """Take a force or an acceleration, and return the components of the force if it has them."""
    is_of_mass = "acceleration" in load and "force" not in load
    key, name, mass = ("acceleration", "load_acceleration", load["mass"]) if is_of_mass else ("force", "force", 1.0)
    if key in load and not isinstance(load[key], dict):
        part.take(load, **{name: key})
        return None
    return _Vector(*(mass * each for each in _read_components(load, key, name, part)))


def _read_components(load: Fields, key: str, name: str, part: Inputs) -> _Vector:
    """What is left out is zero, whether that is one component or the whole key."""
    names = {f"{name}_{axis}": axis for axis in _Vector._fields}
    part.values.update(dict.fromkeys(names, 0.0))
    if key in load:
        part.take(load.child(key), **names)
    return _Vector(**load.get(key, {}))


def _read_moments(joint: Fields, load: Fields, force: _Vector | None, part: Inputs) -> None:
    """Take the lever arm and the load's own moment. An arm with no force on it suggests that one was forgotten."""
    if "at" in load and (force is None or not ("force" in load or "acceleration" in load)):
        raise load.error("at", fault("adhesive.arm-without-direction"))
    if force is None:
        raise load.error("moment", fault("adhesive.moment-without-direction"))
    if "bond" not in joint and "at" in load:
        raise load.error("at", fault("adhesive.arm-without-shape"))
    if "bond" not in joint:
        raise load.error("moment", fault("adhesive.moment-without-shape"))
    arm = _read_components(load, "at", "arm", part)
    moment = _read_components(load, "moment", "load_moment", part) if _has_moment(load) else _Vector()
    if _lacks_foot(joint, _bends(arm, force, moment)):
        raise joint.error("bond", fault("adhesive.foot-not-stated", load=quote(part.name)))


def _lacks_foot(joint: Fields, axes: set[str]) -> bool:
    """Whether the joint says nothing of a foot that is bent about these axes."""
    bond, tests = joint["bond"], joint.get("part_tests", [])
    if not axes or "stiff_foot" in bond or "foot_thickness" in bond:
        return False
    tested: set[str] = set()
    for each in tests if isinstance(tests, list) else [tests]:
        tested |= _bends(_Vector(**each.get("at", {})), _Vector(**{each["along"]: 1.0}), _Vector())
    return not (tested if "diameter" in bond else axes <= tested)


def _bends(arm: _Vector, force: _Vector, moment: _Vector) -> set[str]:
    """Those of x and y about which there is any moment. How large it is, is for the rules to say."""
    none_about_x = math.isclose(arm.y * force.z + moment.x, arm.z * force.y)
    none_about_y = math.isclose(arm.z * force.x + moment.y, arm.x * force.z)
    return {axis for axis, has_none in (("x", none_about_x), ("y", none_about_y)) if not has_none}


def _form_cases(loads: list[Inputs]) -> None:
    """A load's companions are every permanent load and those in its own `with`, and at sea an item's motion."""
    names = dict.fromkeys(load.name for load in loads)
    permanent = [load.name for load in loads if load.values.get("load_is_permanent")]
    motion = [MOTION] if "item_load" in loads[0].values else []
    for load in loads:
        named = load.fields.get("with", [])
        for index, name in enumerate(named):
            if name not in names:
                cause = fault("adhesive.unknown-load", name=quote(name), names=", ".join(map(quote, names)))
                raise load.fields.child("with").error(index, cause)
        at_sea = motion if "item_load" not in load.values and load.values.get("load_acts_at_sea", True) else []
        load.companions = tuple(name for name in dict.fromkeys([*permanent, *at_sea, *named]) if name != load.name)
        if load.companions:
            load.values["load_companions"] = ", ".join(load.companions)


# The laps of a joint and of its coupons


def _read_laps(joint: Fields, strength: Fields, inputs: Inputs) -> None:
    """`strength` is the joint's own block, or that of its bonding system."""
    if "lap" not in joint and "lap" not in strength:
        return
    if "lap" not in strength:
        raise joint.error("lap", fault("adhesive.no-coupon-lap", file=strength.source.label))
    if "lap" not in joint:
        raise joint.error(None, fault("adhesive.no-joint-lap"))
    _read_lap(joint.child("lap"), "joint_lap", inputs)
    _read_lap(strength.child("lap"), "coupon_lap", inputs)
    for key, in_lap in joint["lap"].items():  # a company may have a field of the same name
        if isinstance(own := joint.get(key), float) and not math.isclose(own, in_lap, rel_tol=_ROUNDING):
            inputs.warn(Problem(joint.at(key), fault("adhesive.field-differs-from-lap", key=key)))
    if "bond" in joint:
        _compare_with_bond(joint.child("lap"), joint.child("bond"), inputs)
        _compare_with_loads(joint, inputs)
    elif joint["bond_area"] < joint["lap"]["overlap"] * joint["lap"]["bond_line"]:
        raise joint.child("lap").error("overlap", fault("adhesive.overlap-beyond-area"))


def _read_layer(layer: Fields, joint: Fields, inputs: Inputs) -> None:
    """The joint's lap has the same layer. That of the coupons need not."""
    inputs.take(layer, layer_thickness="thickness", layer_shear_modulus="shear_modulus")
    for key, in_layer in (("bond_line", "thickness"), ("shear_modulus", "shear_modulus")):
        if "lap" in joint and not math.isclose(joint["lap"][key], layer[in_layer], rel_tol=_ROUNDING):
            cause = fault("adhesive.lap-differs-from-layer", key=key, other=in_layer, place=str(layer.at(in_layer)))
            raise joint.child("lap").error(key, cause)


def _read_lap(lap: Fields, prefix: str, inputs: Inputs) -> None:
    inputs.take(lap, **{f"{prefix}_{key}": key for key in ("overlap", "bond_line", "shear_modulus")})
    for number, adherend in enumerate(lap.children("adherends"), 1):
        inputs.take(adherend, **{f"{prefix}_{key}_{number}": key for key in ("thickness", "modulus")})


def _compare_with_bond(lap: Fields, bond: Fields, inputs: Inputs) -> None:
    """The overlap is one side of the bond. One that is stated too short would overstate the allowable."""
    if "diameter" in bond:
        raise lap.error(None, fault("adhesive.round-lap"))
    overlap, width, length = lap["overlap"], bond["width"], bond["length"]
    if any(math.isclose(overlap, side, rel_tol=_ROUNDING) for side in (width, length)):
        return
    if overlap > max(width, length):
        cause = fault("adhesive.overlap-beyond-bond", overlap=show(overlap), width=show(width), length=show(length))
        raise lap.error("overlap", cause)
    cause = fault("adhesive.overlap-not-a-side", overlap=show(overlap), width=show(width), length=show(length))
    inputs.warn(Problem(lap.at("overlap"), cause))


def _compare_with_loads(joint: Fields, inputs: Inputs) -> None:
    """An overlap that is the short side would overstate the allowable of a load along the long one."""
    short, long = sorted((joint["bond"]["width"], joint["bond"]["length"]))
    overlap = joint["lap"]["overlap"]
    if not math.isclose(overlap, short, rel_tol=_ROUNDING) or math.isclose(overlap, long, rel_tol=_ROUNDING):
        return
    along, across = ("x", "y") if joint["bond"]["width"] == long else ("y", "x")
    loads = joint.children("loads")
    worst = max(loads, key=lambda load: _force_along(load, along), default=None)
    if has_item(joint) and joint["item"]["mounted_on"] == "wall" and along == "y":
        name = WEIGHT
    elif worst and _force_along(worst, along) > max(_force_along(load, across) for load in loads):
        name = worst["name"]
    else:
        return
    cause = fault("adhesive.overlap-across-load", overlap=show(overlap), load=quote(name), axis=along, side=show(long))
    inputs.warn(Problem(joint.child("lap").at("overlap"), cause))


def _force_along(load: Fields, axis: str) -> float:
    """In N. A load that is not in components may lie along either side."""
    given, mass = (load["force"], 1.0) if "force" in load else (load.get("acceleration", 0.0), load.get("mass", 0.0))
    return float(mass * abs(given.get(axis, 0.0) if isinstance(given, dict) else given))
