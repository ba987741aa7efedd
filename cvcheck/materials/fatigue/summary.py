"""The damage of a fatigue joint: how much, what life that gives, and what contributes most."""

import math
from typing import Any

from cvcheck.plugin import JointResult, PartResult, Summary, say, show, show_rounded


def summarise(result: JointResult) -> Summary:
    loads, values = result.parts(), result.values
    if "damage" not in values:  # a rule set that stands alone need not define it
        return Summary()
    damage = values["damage"]
    contributions = sorted((_contribution(load, damage) for load in loads), key=lambda each: -each["damage"])
    notes = []
    if any(load.inputs.rows for load in loads) and damage == 0 and values.get("damage_counts"):
        notes.append(say("Damage 0: every cycle is under the cut-off."))
    elif any(load.inputs.rows for load in loads) and damage == 0:
        notes.append(say("Damage 0: every cycle is at or below its fatigue limit."))
    elif any(load.inputs.rows for load in loads) and math.isfinite(damage):
        most = contributions[0]
        notes.append(
            say(
                "Damage {damage}; the life is {life} times the stated service. The load {load} contributes most, "
                "{share} %, and half of that comes from ranges of {range} MPa or more.",
                damage=show(damage, 4),
                life=show_rounded(values["life_multiple"], up=False),
                load=most["load"],
                share=show(most["share"] * 100, 3),
                range=show(most["median_damaging_range"], 4),
            )
        )
    return Summary(notes, {"contributions": contributions})


def _contribution(load: PartResult, total: float) -> dict[str, Any]:
    damage, cycles, median = (load.values[name] for name in ("load_damage", "cycles", "stress_range"))
    if load.inputs.rows:
        order = median.argsort()[::-1]
        running = damage[order].cumsum()
        median = float(median[order[running.searchsorted(running[-1] / 2)]])
        damage, cycles = float(damage.sum()), float(cycles.sum())
    share = damage / total if 0 < total < math.inf else None
    return {"load": load.name, "cycles": cycles, "damage": damage, "share": share, "median_damaging_range": median}
