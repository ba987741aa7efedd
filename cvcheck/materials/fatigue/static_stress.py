"""A stress that is always there, under every cycle of a joint."""

from cvcheck.plugin import Fields, Inputs

_OWN_NAMES = {
    "stress_max": "own_stress_max",
    "stress_min": "own_stress_min",
    "stress_ratio": "own_stress_ratio",
    "mean_stress": "own_mean_stress",
}


def read_static_stress(joint: Fields, inputs: Inputs) -> None:
    """Rename the level of each load, so that the rules derive the usual names with the static stress in them.

    No rule can then take the level of the load alone for the whole stress.
    """
    if "static_stress" not in joint:
        return
    inputs.take(joint, "static_stress")
    for load in inputs.parts["load"]:
        for name, own_name in _OWN_NAMES.items():
            if name in load.values:
                load.values[own_name] = load.values.pop(name)
            if name in load.origins:
                load.origins[own_name] = load.origins.pop(name)
