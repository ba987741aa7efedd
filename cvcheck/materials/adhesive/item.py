"""An item on a ship, which stands for two loads. Their forces and stresses are for the rules to work out."""

from cvcheck.plugin import Fields, Inputs, held_file, quote

from .holders import ENVIRONMENT
from .words import fault

WEIGHT, MOTION = "Weight", "Motion"
_TITLES = {WEIGHT: {"en": WEIGHT, "ja": "自重"}, MOTION: {"en": MOTION, "ja": "船体動揺"}}
_LOADS: dict[str, dict[str, object]] = {
    WEIGHT: {"item_load": "item_weight", "load_type": "static", "load_is_permanent": True},
    MOTION: {"item_load": "item_motion", "load_type": "high_cycle"},
}


def has_item(joint: Fields) -> bool:
    """A plugin's class that uses this reader may have an `item` of its own."""
    return isinstance(item := joint.get("item"), dict) and {"mass", "mounted_on", "at"} <= item.keys()


def read_item(joint: Fields, inputs: Inputs) -> None:
    _expect_accelerations(joint)
    for load in joint.children("loads"):
        if any(load["name"] in title.values() for title in _TITLES.values()):
            raise load.error("name", fault("item.load-name-taken", name=quote(load["name"])))
    item = joint.child("item")
    inputs.take(item, item_mass="mass", item_mounting="mounted_on")
    inputs.values.update(item_x=0.0, item_y=0.0)
    inputs.take(item.child("at"), item_x="x", item_y="y", item_z="z")
    for name, values in _LOADS.items():
        part = inputs.add_part("load", name, item)
        part.title = _TITLES[name]
        part.values.update(values)


def _expect_accelerations(joint: Fields) -> None:
    environment = held_file(joint, ENVIRONMENT.key)
    if environment is None:
        raise joint.error("item", fault("item.no-environment"))
    for key in ("vertical_acceleration", "horizontal_acceleration"):
        if key not in environment:
            raise environment.error(
                None, fault("item.no-acceleration", name=quote(environment["name"]), key=quote(key))
            )
