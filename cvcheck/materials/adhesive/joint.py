"""The inputs of an adhesive joint: declared, measured, or taken from a bonding-system file."""

from functools import cache, partial
from typing import NamedTuple

from cvcheck.plugin import (
    Fields,
    Files,
    Holder,
    InputError,
    Inputs,
    Problem,
    Schema,
    coded,
    doubtful_points,
    held_file,
    quote,
    say,
    shipped_schema,
)

from .coefficients import read_ageing, read_strength, read_temperature
from .geometry import read_bond, read_laps
from .loads import read_loads
from .service import gives_only_service

BONDING_SYSTEM = Holder(
    key="bonding_system",
    schema=partial(shipped_schema, "bonding-system"),
    inputs={
        "system_name": "name",
        "system_adhesive": "adhesive",
        "system_adherends": "adherends",
        "surface_treatment": "surface_treatment",
    },
)


class BondingSystem(NamedTuple):
    """The evidence of a joint that names a bonding-system file: how that file describes the system."""

    file: str
    name: str | None
    adhesive: str | None
    adherends: str | None
    surface_treatment: str | None


def read_joint(joint: Fields, inputs: Inputs, files: Files) -> None:
    inputs.take(joint, "bond_area", "reliability_index", "allowable_defect_rate", "safety_factor")
    if "bond" in joint:
        read_bond(joint.child("bond"), inputs)
    read_loads(joint, inputs)
    system = _bonding_system(joint, files) if "bonding_system" in joint else None
    if system is not None:
        inputs.evidence = BondingSystem(
            file=system.source.label,
            name=system.get("name"),
            adhesive=system.get("adhesive"),
            adherends=system.get("adherends"),
            surface_treatment=system.get("surface_treatment"),
        )
        for doubt in files.once(("doubts", system.source.path), lambda: list(doubtful_points(system))):
            inputs.warn(doubt)
    problems: list[Problem] = []
    for key, read in (("strength", read_strength), ("ageing", read_ageing), ("temperature", read_temperature)):
        try:
            read(joint.child(key) if system is None else _either(key, joint, system), inputs, files)
        except InputError as error:
            problems.extend(error.problems)
    if problems:
        raise InputError(*problems)
    read_laps(joint, joint.child("strength") if system is None else _either("strength", joint, system), inputs)


@cache
def _system_schema() -> Schema:
    return Schema(shipped_schema("bonding-system"))


def _bonding_system(joint: Fields, files: Files) -> Fields:
    if (system := held_file(joint, BONDING_SYSTEM.key)) is not None:
        return system
    # A plugin's class may use this reader without offering the holder.
    source = files.refer(joint.source, joint["bonding_system"], joint.at("bonding_system"))
    return files.once(("system", source.path, source.root), lambda: _system_schema().read_file(files, source, "data"))


def _either(key: str, joint: Fields, system: Fields) -> Fields:
    if key in joint and key in system:
        if key == "ageing" and gives_only_service(joint.child(key)):
            return system.child(key)
        fault = coded(
            "adhesive.given-twice", "{key} is also given by {file}.", key=quote(key), file=system.source.label
        )
        raise joint.error(key, fault, say("Remove one of them."))
    if key not in joint and key not in system:
        fault = coded("adhesive.block-missing", "{key} is missing.", key=quote(key))
        raise joint.error(None, fault, say("Add it here or in {file}.", file=system.source.label))
    return (joint if key in joint else system).child(key)
