"""Values under exchanged names.

A built-in name gives way to another file's definition of it, and carries on as `cvcheck_NAME`.
The built-in Python code knows nothing of that: its values are renamed on their way in, and back on their way out.
"""

from collections.abc import Mapping
from copy import copy
from typing import TypeVar

from cvcheck.formulas.runtime import PARTS
from cvcheck.model.definitions import CompanyField
from cvcheck.model.joints import Inputs
from cvcheck.model.results import JointResult
from cvcheck.model.rules import Program

Value = TypeVar("Value")


def as_declared(inputs: Inputs, program: Program, kind: str = "") -> Inputs:
    """What a class supplied, under the names that the rules in force have for it."""
    own_fields = {name for name, field in program.fields.items() if field.part == kind and _was_given(field, inputs)}
    names = {
        name: internal
        for name, internal in program.renamed.items()
        if name not in own_fields and not _is_a_plugins_input(name, program, kind)
    }
    declared = _renamed(inputs, names)
    for name in own_fields & program.renamed.keys() & inputs.replaced.keys():
        internal, earlier = program.renamed[name], inputs.replaced[name]
        declared.values[internal] = earlier.value
        if earlier.origin is not None:
            declared.origins[internal] = earlier.origin
        declared.measured = tuple(internal if each == name else each for each in declared.measured)
    declared.parts = {
        each: [as_declared(part, program, each) for part in parts] for each, parts in inputs.parts.items()
    }
    return declared


def _was_given(field: CompanyField, inputs: Inputs) -> bool:
    """Whether the value came from the field's own key, and not from a block inside the joint."""
    fields, key = inputs.origins.get(field.name, (None, ""))
    if fields is None or key != field.name:
        return False
    if field.per == "load":
        return True
    return fields.source != inputs.fields.source if field.per else fields.get("id") == inputs.name


def _is_a_plugins_input(name: str, program: Program, kind: str) -> bool:
    if program.is_built_in or name in program.fields or name not in program.quantities:
        return False
    quantity = program.quantities[name]
    return quantity.is_input and quantity.per == kind


def as_built_in(result: JointResult) -> JointResult:
    """The result as built-in code expects it, where each built-in name has its built-in meaning."""
    program = result.program
    if program.built_in_view is None:
        return result
    names = {**program.renamed, **{internal: name for name, internal in program.renamed.items()}}
    scope = _with_keys(result.scope, names)
    scope[PARTS] = {kind: [_with_keys(part, names) for part in parts] for kind, parts in scope[PARTS].items()}
    inputs = _renamed(result.joint.inputs, names)
    inputs.parts = {kind: [_renamed(part, names) for part in parts] for kind, parts in inputs.parts.items()}
    return result._replace(joint=result.joint._replace(inputs=inputs), program=program.built_in_view, scope=scope)


def _renamed(inputs: Inputs, names: Mapping[str, str]) -> Inputs:
    renamed = copy(inputs)
    renamed.values = _with_keys(inputs.values, names)
    renamed.origins = _with_keys(inputs.origins, names)
    renamed.measured = tuple(names.get(name, name) for name in inputs.measured)
    renamed.focus = tuple(names.get(name, name) for name in inputs.focus)
    return renamed


def _with_keys(values: Mapping[str, Value], names: Mapping[str, str]) -> dict[str, Value]:
    return {names.get(name, name): value for name, value in values.items()}
