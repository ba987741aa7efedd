"""The design conditions: what the joints name that is no file, and the quantities that the rules mark.

What most joints have comes last, so that the page can call them the others.
"""

from collections.abc import Hashable, Sequence
from typing import NamedTuple

from markupsafe import Markup

from cvcheck.base.display import visible
from cvcheck.base.language import localise
from cvcheck.engine.trace import TYPED_DIGITS
from cvcheck.model.joints import JointWithFiles
from cvcheck.model.results import JointResult
from cvcheck.model.rules import Quantity, QuantityDefinition
from cvcheck.model.runs import Extensions
from cvcheck.rendering.report.joint import InputRow, input_rows
from cvcheck.rendering.report.notation import Writer


class Named(NamedTuple):
    """A holder that is no file, such as an environment. `given` has its values, by the name of each quantity."""

    name: str
    given: dict[str, InputRow]
    joints: list[JointResult]


def named_holders(joints: Sequence[JointResult], registry: Extensions, language: str) -> dict[str, list[Named]]:
    """By the title of their kind. Those of several files are one only if all their values are the same."""
    found: dict[str, dict[Hashable, Named]] = {}
    for joint in joints:
        inputs = joint.joint.inputs
        named = inputs.fields.named if isinstance(inputs.fields, JointWithFiles) else {}
        for holder in (each for each in registry.classes[joint.joint.material_class].holders if each.key in named):
            of_kind, held = found.setdefault(localise(holder.title or holder.key, language), {}), named[holder.key]
            if (key := repr(held.data)) not in of_kind:
                rows = input_rows(joint, language, [name for name, key in holder.inputs.items() if key != "name"])
                of_kind[key] = Named(held.get("name", ""), {row.quantity.name: row for row in rows}, [])
            of_kind[key].joints.append(joint)
    return {title: sorted(of_kind.values(), key=lambda each: len(each.joints)) for title, of_kind in found.items()}


def marked_values(joints: Sequence[JointResult], language: str) -> dict[str, dict[Markup, list[JointResult]]]:
    """By the title of each quantity with `design_condition`, and then by each value that it or any part has.

    What a joint takes from a holder that is no file is left to that holder's table.
    """
    found: dict[str, dict[Markup, list[JointResult]]] = {}
    for program in {id(joint.program): joint.program for joint in joints}.values():
        writer, own = Writer(program, language), [joint for joint in joints if joint.program is program]
        for name, quantity in program.quantities.items():
            if not (isinstance(quantity.definition, QuantityDefinition) and quantity.definition.design_condition):
                continue
            title = localise(writer.word(f"{name}:subject") or quantity.title, language)
            for joint in (joint for joint in own if not _is_from_holder(name, joint)):
                scopes = [part.values for part in joint.parts(quantity.per)] if quantity.per else [joint.scope]
                values = [each[name] for each in scopes if isinstance(each.get(name), float | int | str)]
                typed = joint.joint.inputs.typed(name) if name in joint.joint.inputs.origins else ""
                for value in dict.fromkeys(_shown(each, typed, quantity, writer) for each in values):
                    found.setdefault(title, {}).setdefault(value, []).append(joint)
    return {title: dict(sorted(values.items(), key=lambda pair: len(pair[1]))) for title, values in found.items()}


def _is_from_holder(name: str, joint: JointResult) -> bool:
    fields, origin = joint.joint.inputs.fields, joint.joint.inputs.origins.get(name)
    return bool(origin and isinstance(fields, JointWithFiles) and any(origin[0] is e for e in fields.named.values()))


def _shown(value: float | str, typed: str, quantity: Quantity, writer: Writer) -> Markup:
    """A value that was typed in another unit is shown in both."""
    used = writer.value(value, quantity, TYPED_DIGITS if typed else 6)
    is_converted = typed and quantity.unit and not typed.endswith(quantity.unit)
    return Markup("{} ({})").format(visible(typed), used) if is_converted else used
