"""The bond to scale, with its dimensions, a load and its lever arm."""

import math
from collections.abc import Iterator, Mapping
from typing import NamedTuple

from cvcheck.plugin import (
    Arrow,
    Circle,
    Dimension,
    Drawing,
    JointResult,
    Label,
    Line,
    PartResult,
    Point,
    Rectangle,
    Shape,
    View,
    say,
    show,
)

_CENTRE = (0.0, 0.0)
_ARROW_SHARE = 0.4
"""The length of the whole force's arrow, as a share of the drawing's largest dimension."""


class _Scene(NamedTuple):
    """What the views show. Each mapping is by axis; `force` is all zero for a load that has no direction."""

    extent: Mapping[str, float]
    is_round: bool
    arm: Mapping[str, float]
    force: Mapping[str, float]


def bond_drawings(result: JointResult, governing: PartResult) -> Iterator[Drawing]:
    """One for each load on a lever arm or, if there is none, one for the governing load."""
    values = result.values
    if "bond_width" not in values and "bond_diameter" not in values:
        return
    is_round = "bond_diameter" in values
    sides = ("bond_diameter", "bond_diameter") if is_round else ("bond_width", "bond_length")
    extent = {axis: values[side] for axis, side in zip("xy", sides, strict=True)}
    for load in [each for each in result.parts() if "arm_x" in each.values] or [governing]:
        arm = {axis: load.values.get(f"arm_{axis}", 0.0) for axis in "xyz"}
        force = {axis: load.values.get(f"force_{axis}", 0.0) for axis in "xyz"}
        scene = _Scene(extent, is_round, arm, force)
        plan = [*_outline(scene), *_load(scene, "x", "y")]
        if not any(force.values()) and "force" in load.values:
            plan.append(Label(_CENTRE, say("{force} N through the centre", force=show(load.values["force"]))))
        views = [View(say("Plan: x to the right, y up"), plan), *_elevations(scene)]
        yield Drawing(say("The bond to scale, with the load {load}", load=load.name), views)


def _outline(scene: _Scene) -> Iterator[Shape]:
    width, length = scene.extent["x"], scene.extent["y"]
    left, right, bottom, top = -width / 2, width / 2, -length / 2, length / 2
    if scene.is_round:
        yield Circle(_CENTRE, width, shaded=True)
        yield Dimension((left, 0.0), (right, 0.0), f"Ø {show(width)} mm", "below")
    else:
        yield Rectangle(_CENTRE, width, length, shaded=True)
        yield Dimension((left, bottom), (right, bottom), f"b = {show(width)} mm", "below")
        yield Dimension((left, bottom), (left, top), f"l = {show(length)} mm", "left")


def _elevations(scene: _Scene) -> Iterator[View]:
    """The side views in which the load does something that the plan cannot show."""
    if not (scene.arm["z"] or scene.force["z"]):
        return
    for axis in [each for each in "xy" if scene.arm[each] or scene.force[each]] or ["x"]:
        bond = Rectangle(_CENTRE, scene.extent[axis], 0.02 * scene.extent[axis], shaded=True)
        yield View(say("Side: {axis} to the right, z up", axis=axis), [bond, *_load(scene, axis, "z")])


def _load(scene: _Scene, across: str, up: str) -> Iterator[Shape]:
    """The arm, and an arrow for each component of the force that lies in the view."""
    right, height = scene.arm[across], scene.arm[up]
    point: Point = (right, height)
    if point != _CENTRE:
        yield Line(_CENTRE, point, dashed=True)
    if right:
        yield Dimension(_CENTRE, point, f"{across} = {show(right)} mm", "above")
    if height:
        yield Dimension(_CENTRE, point, f"{up} = {show(height)} mm", "right")
    longest = _ARROW_SHARE * max(*scene.extent.values(), *map(abs, scene.arm.values()))
    for axis in (across, up):
        if force := scene.force[axis]:
            share = max(abs(force) / math.hypot(*scene.force.values()), 0.5)  # a small component still shows
            reach = math.copysign(longest * share, force)
            head = (right + reach, height) if axis == across else (right, height + reach)
            yield Arrow(point, head, f"{show(abs(force))} N")
