"""What all fatigue classes share: loads of any kind, the damage summary and the S-N figures."""

import math
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import Any

from cvcheck.plugin import (
    Command,
    Fields,
    Files,
    InputError,
    Inputs,
    JointResult,
    MaterialClass,
    PartResult,
    Problem,
    Summary,
    Text,
    ValidationCase,
    deferred,
    hookimpl,
    quote,
    say,
    shipped_rules,
    show,
    show_rounded,
)
from cvcheck.plugin.starters import Starter, starter_in

from .words import LEVELS, STRESSES, check_form, check_order, fault

_LOADS = {"$ref": "fatigue.schema.json#/$defs/loads"}
_FACTORS = ("stress_concentration", "range_factor")
_SHARED = {key: {"$ref": f"fatigue.schema.json#/$defs/{key}"} for key in ("static_stress", *_FACTORS)}
_WORDS: dict[str, Text] = {
    "variable=true": {"en": "the amplitude varies", "ja": "変動振幅の場合"},
    "variable=false": {"en": "the amplitude is constant", "ja": "一定振幅の場合"},
    "above_limit=true": {"en": "the range is above the fatigue limit", "ja": "疲労限度を超える"},
    "above_limit=false": {"en": "the range is not above the fatigue limit", "ja": "疲労限度を超えない"},
    "damage_counts=true": {"en": "some load is above its fatigue limit", "ja": "疲労限度を超える荷重がある"},
    "damage_counts=false": {"en": "no load is above its fatigue limit", "ja": "疲労限度を超える荷重はない"},
    "carries_loads=true": {"en": "other loads ride on this one", "ja": "他の荷重がこの荷重に重なる"},
    "carries_loads=false": {"en": "this load rides on others", "ja": "この荷重が他の荷重に重なる"},
    "variable:subject": {"ja": "振幅"},
    "variable:true": {"ja": "変動"},
    "variable:false": {"ja": "一定"},
}
_KEYS_OF_KINDS = {
    "history": {"repeats"},
    "spectrum": {"repeats", *LEVELS},
    "weibull": {"cycles", *LEVELS},
    "": {"cycles", *STRESSES},
}
"""The keys that go with each kind of load. A constant range has no key of its own."""
_ROW_READERS = {
    "history": deferred(f"{__name__}.cycles", "read_history"),
    "spectrum": deferred(f"{__name__}.spectrum", "read_spectrum"),
    "weibull": deferred(f"{__name__}.cycles", "read_weibull"),
}
_OWN_NAMES = {
    "stress_max": "own_stress_max",
    "stress_min": "own_stress_min",
    "stress_ratio": "own_stress_ratio",
    "mean_stress": "own_mean_stress",
}
_NOMINAL_NAMES = {**{name: f"nominal_{name}" for name in STRESSES}, "stress_ratio": "own_stress_ratio"}

# The made-up loads that `cvcheck init` writes for every fatigue class.
_STARTER_STATIC_STRESS = {
    "en": "static_stress: 10 MPa         # always there, as from dead weight; added to every cycle\n",
    "ja": "static_stress: 10 MPa         # 静的応力。自重などで常に生じ、すべてのサイクルに加算します\n",
}
_STARTER_LOADS = {
    "en": """\
loads:                        # the whole service life; cycles is a number, or unlimited
  - {name: Wheel, stress_range: 45 MPa, stress_ratio: 0.1, cycles: 2e6}
  - {name: Engine, stress_range: 12 MPa, stress_ratio: 0.1, cycles: 1e6}
  # - {name: Wave, stress_max: 30 MPa, stress_min: -30 MPa, cycles: 1e7}
  # - {name: Crossing, history: {file: gauge.csv, column: stress, unit: MPa}, repeats: 1e5}
""",
    "ja": """\
loads:                        # 供用期間中のすべての荷重。cycles (繰返し数) は数値または「無制限」
  - {name: 輪荷重, stress_range: 45 MPa, stress_ratio: 0.1, cycles: 2e6}   # 応力範囲と応力比
  - {name: 機関振動, stress_range: 12 MPa, stress_ratio: 0.1, cycles: 1e6}
  # - {name: 波浪, stress_max: 30 MPa, stress_min: -30 MPa, cycles: 1e7}
  # - {name: 航海, history: {file: 計測.csv, column: 応力, unit: MPa}, repeats: 1e5}
""",
}


def fatigue_class(
    name: str,
    title: Text,
    schema: Mapping[str, Any],
    read: Callable[[Fields, Inputs, Files], None],
    rule_set: str,
    *,
    families: Sequence[str] = (),
    starter: Text = "",
    words: Mapping[str, Text] | None = None,
) -> MaterialClass:
    """A class of the family `fatigue`, which gets `loads`, `static_stress`, the factors, Miner's sum and the figures.

    `schema`, `read` and `starter` cover only the class's other keys. Its rule set defines `fatigue_limit`,
    `design_range` and `life`, as the head of `rules/fatigue.yaml` describes.
    """
    properties = {**_SHARED, "loads": _LOADS, **schema.get("properties", {})}
    # A class that defines a key of such a name itself keeps its own meaning for it.
    added = [key for key, shared in _SHARED.items() if properties[key].get("$ref") == shared["$ref"]]

    def read_all(joint: Fields, inputs: Inputs, files: Files) -> None:
        read(joint, inputs, files)
        _read_loads(joint, inputs, files)
        _read_additions(joint, inputs, [key for key in added if key in joint])

    whole = {
        **schema,
        "properties": properties,
        "required": list(dict.fromkeys([*schema.get("required", ()), "loads"])),
    }
    return MaterialClass(
        name,
        title,
        whole,
        read_all,
        ["fatigue", rule_set, "plausibility-fatigue"],
        ["fatigue", *families],
        deferred(f"{__name__}.exhibits", "exhibits"),
        _summarise,
        _with_loads(starter, adds_static_stress="static_stress" in added),
        {**_WORDS, **(words or {})},
    )


def _with_loads(own: Text, *, adds_static_stress: bool) -> Starter:
    """A class's own keys, and then those that all fatigue classes share."""
    parts = (own, _STARTER_STATIC_STRESS if adds_static_stress else "", _STARTER_LOADS)
    english, japanese = ("".join(starter_in(part, language) for part in parts) for language in ("en", "ja"))
    return Starter(english, ja=japanese)


def _read_loads(joint: Fields, inputs: Inputs, files: Files) -> None:
    problems: list[Problem] = []
    for load in joint.children("loads"):
        try:
            _read_load(load, inputs, files)
        except InputError as error:
            problems.extend(error.problems)
    if problems:
        raise InputError(*problems)


def _read_load(load: Fields, joint: Inputs, files: Files) -> None:
    kind = next(key for key in _KEYS_OF_KINDS if key in load or not key)
    if kind and load.get("with"):
        raise load.error("with", fault("fatigue.cannot-carry", kind=quote(kind)))
    for key in load.data:
        if key not in ("name", "with", kind, *_KEYS_OF_KINDS[kind]):
            cause = fault(
                "fatigue.key-does-not-apply", key=quote(key), kind=quote(kind) if kind else say("a constant range")
            )
            raise load.error(key, cause)
    for key, example in (("cycles", "2e6"), ("repeats", "1")):
        if key in _KEYS_OF_KINDS[kind] and key not in load and kind != "spectrum":
            raise load.error(None, fault("fatigue.key-missing", key=quote(key), name=key, example=example))
    part = joint.add_part("load", load["name"], load)
    part.take(load, *STRESSES, "cycles", "repeats")
    part.values.update({key: math.inf for key in ("cycles", "repeats") if load.get(key) == "unlimited"})
    part.values.update(variable=bool(kind), in_tail=False)
    if kind:
        from .cycles import read_variable_load  # it needs NumPy

        read_variable_load(kind, _ROW_READERS[kind], load, part, joint, files)
    else:
        check_form(load, load.data)
        check_order(load)


def _read_additions(joint: Fields, inputs: Inputs, keys: Sequence[str]) -> None:
    """Take what raises the stresses, and rename those of each load, so that the rules derive the usual names.

    No rule can then take the stress of the load alone for the whole stress.
    """
    loads = inputs.parts["load"]
    factors = [key for key in keys if key in _FACTORS]
    for key in factors:
        if key in inputs.values:  # the class has an input of this name, from a key of its own
            raise joint.error(
                key, fault("fatigue.key-does-not-apply", key=quote(key), kind=quote(joint["material_class"]))
            )
    inputs.take(joint, *keys)
    names = _NOMINAL_NAMES if _link_riders(loads) or factors else _OWN_NAMES if keys else {}
    for name, new_name in names.items():
        for load in loads:
            if name in load.values:
                load.values[new_name] = load.values.pop(name)
            if name in load.origins:
                load.origins[new_name] = load.origins.pop(name)


def _link_riders(loads: Sequence[Inputs]) -> bool:
    """A load and each that it names in `with` are companions of one another. Returns whether there are any."""
    carriers = [load for load in loads if load.fields.get("with")]
    for carrier in carriers:
        free = {load.name: load for load in loads if not (load.values["variable"] or load.fields.get("with"))}
        for index, name in enumerate(carrier.fields["with"]):
            if name not in free:
                cause = fault("fatigue.cannot-ride", name=quote(name), names=", ".join(map(quote, free)) or say("none"))
                raise carrier.fields.child("with").error(index, cause)
            if name not in carrier.companions:
                carrier.companions += (name,)
                free[name].companions += (carrier.name,)
                carrier.values["carries_loads"], free[name].values["carries_loads"] = True, False
        carrier.values["joined_loads"] = " + ".join([carrier.name, *carrier.companions])
    return bool(carriers)


def _summarise(result: JointResult) -> Summary:
    """The damage of a joint: how much, what life that gives, and which load contributes most."""
    loads, values = result.parts(), result.values
    if "damage" not in values:  # a rule set that stands alone need not define it
        return Summary()
    damage = values["damage"]
    contributions = sorted((_contribution(load, damage) for load in loads), key=lambda each: -each["damage"])
    notes, is_variable = [], any(load.inputs.rows for load in loads)
    if is_variable and damage == 0 and values.get("damage_counts"):
        notes.append(say("Damage 0: every cycle is under the cut-off."))
    elif is_variable and damage == 0:
        notes.append(say("Damage 0: every cycle is at or below its fatigue limit."))
    elif is_variable and math.isfinite(damage):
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


@hookimpl
def cvcheck_rule_sets() -> dict[str, Path]:
    return shipped_rules("fatigue", "plausibility-fatigue")


@hookimpl
def cvcheck_validation_cases() -> list[ValidationCase]:
    from .fitting import validation_cases

    return list(validation_cases())


@hookimpl
def cvcheck_catalogues() -> list[Path]:
    return list(Path(__file__).parent.glob("locales"))


@hookimpl
def cvcheck_commands() -> list[Command]:
    about, module = say("fit a design S-N curve to fatigue tests"), f"{__name__}.fit"
    return [Command("fit", about, deferred(module, "add_arguments"), deferred(module, "run"))]
