"""The shape of a bond, and the laps of a joint and its coupons."""

import math

from cvcheck.plugin import Fields, Inputs, Problem, coded, quote, say, show

_ROUNDING = 0.02
"""How far an overlap may differ from a side of the bond and still be that side, as 1 in is 25 mm."""


def read_bond(bond: Fields, inputs: Inputs) -> None:
    inputs.take(bond, bond_width="width", bond_length="length", bond_diameter="diameter", foot_is_stiff="stiff_foot")


def read_laps(joint: Fields, strength: Fields, inputs: Inputs) -> None:
    """`strength` is the joint's own block, or that of its bonding system."""
    if "lap" not in joint and "lap" not in strength:
        return
    if "lap" not in strength:
        fault = coded("adhesive.no-coupon-lap", "The joint has a 'lap', but its coupons have none to compare it with.")
        remedy = say("Add the coupons' 'lap' under 'strength' in {file}.", file=strength.source.label)
        raise joint.error("lap", fault, remedy)
    if "lap" not in joint:
        fault = coded("adhesive.no-joint-lap", "The coupons have a 'lap' under 'strength', but the joint has none.")
        raise joint.error(None, fault, say("Add the joint's own 'lap'."))
    _read_lap(joint.child("lap"), "joint_lap", inputs)
    _read_lap(strength.child("lap"), "coupon_lap", inputs)
    if "bond" in joint:
        _compare_with_bond(joint.child("lap"), joint.child("bond"), inputs)
        _compare_with_loads(joint, inputs)
    elif joint["bond_area"] < joint["lap"]["overlap"] * joint["lap"]["bond_line"]:
        fault = coded("adhesive.overlap-beyond-area", "With this overlap, the bond would be narrower than it is thick.")
        remedy = say("Check the units of 'overlap', 'bond_line' and 'bond_area'.")
        raise joint.child("lap").error("overlap", fault, remedy)


def _read_lap(lap: Fields, prefix: str, inputs: Inputs) -> None:
    inputs.take(lap, **{f"{prefix}_{key}": key for key in ("overlap", "bond_line", "shear_modulus")})
    for number, adherend in enumerate(lap.children("adherends"), 1):
        inputs.take(adherend, **{f"{prefix}_{key}_{number}": key for key in ("thickness", "modulus")})


def _compare_with_bond(lap: Fields, bond: Fields, inputs: Inputs) -> None:
    """The overlap is one side of the bond. One that is stated too short would overstate the allowable."""
    if "diameter" in bond:
        fault = coded("adhesive.round-lap", "A round bond has no single overlap.")
        raise lap.error(None, fault, say("Give a lap a 'bond' with 'width' and 'length', or 'bond_area'."))
    overlap, width, length = lap["overlap"], bond["width"], bond["length"]
    if any(math.isclose(overlap, side, rel_tol=_ROUNDING) for side in (width, length)):
        return
    if overlap > max(width, length):
        fault = coded(
            "adhesive.overlap-beyond-bond",
            "The overlap of {overlap} mm is longer than the bond, which is {width} mm × {length} mm.",
            overlap=show(overlap),
            width=show(width),
            length=show(length),
        )
        raise lap.error("overlap", fault, say("Correct the overlap or the size of the bond."))
    fault = coded(
        "adhesive.overlap-not-a-side",
        "The overlap of {overlap} mm is neither side of the bond, which is {width} mm × {length} mm.",
        overlap=show(overlap),
        width=show(width),
        length=show(length),
    )
    inputs.warn(Problem(lap.at("overlap"), fault, say("Give the side that lies along the load as the overlap.")))


def _compare_with_loads(joint: Fields, inputs: Inputs) -> None:
    """An overlap that is the short side would overstate the allowable of a load along the long one."""
    short, long = sorted((joint["bond"]["width"], joint["bond"]["length"]))
    overlap = joint["lap"]["overlap"]
    if not math.isclose(overlap, short, rel_tol=_ROUNDING) or math.isclose(overlap, long, rel_tol=_ROUNDING):
        return
    along, across = ("x", "y") if joint["bond"]["width"] == long else ("y", "x")
    loads = joint.children("loads")
    worst = max(loads, key=lambda load: _force_along(load, along))
    if _force_along(worst, along) > max(_force_along(load, across) for load in loads):
        fault = coded(
            "adhesive.overlap-across-load",
            "The overlap is {overlap} mm, but the load {load} runs along {axis}, where the bond is {side} mm long.",
            overlap=show(overlap),
            load=quote(worst["name"]),
            axis=along,
            side=show(long),
        )
        remedy = say(
            "Give the side that lies along the load as the overlap. The width is along x, and the length along y."
        )
        inputs.warn(Problem(joint.child("lap").at("overlap"), fault, remedy))


def _force_along(load: Fields, axis: str) -> float:
    """In N. A load that is not in components may lie along either side."""
    given, mass = (load["force"], 1.0) if "force" in load else (load["acceleration"], load["mass"])
    return float(mass * abs(given.get(axis, 0.0) if isinstance(given, dict) else given))
