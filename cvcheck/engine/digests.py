"""Digests of a joint's inputs, which tell whether it is still the joint that was reviewed.

They rest on values in N, mm and MPa to about seven digits. Loads' names, order, typed units and paths play no part.
"""

import hashlib
import json
from collections.abc import Iterable, Mapping
from functools import lru_cache

from cvcheck.base.language import localise
from cvcheck.model.joints import Inputs, Joint, JointWithFiles
from cvcheck.model.results import JointState, Snapshot, system_of
from cvcheck.model.rules import Program, QuantityDefinition

_NOISE = 1e-14


def joint_state(joint: Joint, program: Program) -> JointState:
    """`joint` has its inputs under the names that the rules declare."""
    inputs = joint.inputs
    other_parts = {kind: _parts(parts, program) for kind, parts in inputs.parts.items() if parts and kind != "load"}
    design = [joint.material_class, _values(inputs.values), other_parts, _descriptions(inputs)]
    items = {name: _wording(localise(item.title)) for name, item in program.checklist.items()}
    loads = _parts(inputs.parts.get("load", []), program)
    return JointState(joint.id, system_of(joint), _digest(loads), _digest(design), items)


def snapshot(states: Iterable[JointState]) -> Snapshot:
    joints: dict[str, tuple[JointState, ...]] = {}
    for state in states:
        joints[state.id] = (*joints.get(state.id, ()), state)
    return Snapshot("R" + _digest(joints)[:10], joints)  # a letter first, so that no spreadsheet takes it for a number


def _digest(content: object) -> str:
    return hashlib.sha256(json.dumps(content, sort_keys=True).encode()).hexdigest()[:16]


@lru_cache(maxsize=256)
def _wording(title: str) -> str:
    return _digest(title.split())[:8]


def _descriptions(inputs: Inputs) -> list[dict[str, object]]:
    """What the shared files say in words, such as the surface treatment, whether or not a rule reads it."""
    held = inputs.fields.held.values() if isinstance(inputs.fields, JointWithFiles) else ()
    return [{key: _plain(value) for key, value in each.data.items() if isinstance(value, str)} for each in held]


def _without_labels(part: Inputs, program: Program) -> dict[str, object]:
    """Free text that nobody typed is a label for messages, such as the row of a coupon."""

    def is_label(name: str) -> bool:
        definition = program.quantities[name].definition if name in program.quantities else None
        return isinstance(definition, QuantityDefinition) and definition.type == "text" and name not in part.origins

    return {name: value for name, value in part.values.items() if not is_label(name)}


def _parts(parts: list[Inputs], program: Program) -> list[str]:
    alone = {part.name: _digest(_values(_without_labels(part, program))) for part in parts}
    return sorted(
        _digest([alone[part.name], sorted(alone.get(name, "") for name in part.companions)]) for part in parts
    )


def _values(values: Mapping[str, object]) -> list[object]:
    columns = {name: value for name, value in values.items() if getattr(value, "ndim", 0)}
    single = {name: _plain(value) for name, value in values.items() if name not in columns}
    return [single, sorted(columns), _rows(columns)] if columns else [single]


def _plain(value: object) -> object:
    if isinstance(value, Mapping):
        return {str(key): _plain(each) for key, each in value.items()}
    if isinstance(value, list | tuple):
        return [_plain(each) for each in value]
    if isinstance(value, int | float) and not isinstance(value, bool):
        # Rounding twice keeps noise from deciding a tie, as in 1.2345675.
        return "0" if abs(value) < _NOISE else f"{float(f'{value:.12g}'):.7g}"
    return " ".join(str(value).split())


def _rows(columns: Mapping[str, object]) -> list[str]:
    """A digest of the rows of a spectrum, in whatever order they come."""
    import numpy as np

    arrays = [np.asarray(columns[name]).ravel() for name in sorted(columns)]
    with np.errstate(over="ignore"):
        rounded = [each.astype("<f4") + np.float32(0) if each.dtype.kind in "fiub" else each for each in arrays]
    if len({len(each) for each in rounded}) == 1:
        order = np.lexsort(rounded)
        rounded = [each[order] for each in rounded]
    return [
        hashlib.sha256(np.where(np.isnan(each), np.nan, each).astype("<f4").tobytes()).hexdigest()
        if each.dtype.kind == "f"
        else _digest(_plain(each.tolist()))
        for each in rounded
    ]
