"""Reading a company's fields from a joint, from its loads, and from the files that it names."""

from collections.abc import Sequence
from functools import partial
from typing import NamedTuple

from cvcheck.base.files import Files, Source
from cvcheck.base.language import coded, say
from cvcheck.base.problems import Problem, quote
from cvcheck.model.joints import Holder, Inputs, JointWithFiles
from cvcheck.model.rules import CompanyField, Program
from cvcheck.parsing.fields import Fields
from cvcheck.parsing.schema import Schema
from cvcheck.parsing.units import doubtful_points
from cvcheck.specifications.joint_schemas import holder_schema


class HeldFile(NamedTuple):
    """A holder as read: whole, and as the class knows it. `doubts` are about the company's fields."""

    holder: Holder
    whole: Fields
    for_class: Fields
    doubts: tuple[Problem, ...]


def read_holders(joint: Fields, holders: Sequence[Holder], program: Program, files: Files) -> list[HeldFile]:
    found = []
    for holder in holders:
        own = tuple(program.fields_per(holder.key).values()) if program.fields else ()
        if holder.key in joint:
            source = files.refer(joint.source, joint[holder.key], joint.at(holder.key))
            read = partial(_read_holder, holder, own, source, files)
            found.append(files.once(("holder", holder.schema, source.path, source.root, own), read))
        elif required := [field.name for field in own if field.required]:
            fault = coded(
                "joint.holder-missing",
                "{key} is missing, and the rules in force need its {name}.",
                key=quote(holder.key),
                name=quote(required[0]),
            )
            raise joint.error(None, fault, say("Add {key}, and name a file that gives it.", key=quote(holder.key)))
    return found


def _read_holder(holder: Holder, own: Sequence[CompanyField], source: Source, files: Files) -> HeldFile:
    whole = Schema(holder_schema(holder, own)).read_file(files, source, "data")
    for_class = whole.without({field.name for field in own})
    return HeldFile(holder, whole, for_class, tuple(doubtful_points(whole.without(for_class.data))))


def with_files(joint: Fields, held: Sequence[HeldFile]) -> Fields:
    """The joint, from which its class can get the holders with `held_file`."""
    if not held:
        return joint
    extended = JointWithFiles(joint.data, joint.raw, joint.source)
    for slot in Fields.__slots__:
        setattr(extended, slot, getattr(joint, slot))
    extended.held = {each.holder.key: each.for_class for each in held}
    return extended


def take_fields(joint: Fields, held: Sequence[HeldFile], inputs: Inputs, program: Program) -> None:
    """Add the company's fields to what the class has filled in."""
    if program.fields:
        inputs.take(joint, *program.fields_per(""))
        if names := list(program.fields_per("load")):
            _take_from_loads(joint, names, inputs)
    for each in held:
        offered = {program.renamed.get(name, name): key for name, key in each.holder.inputs.items()}
        inputs.take(each.whole, **{name: key for name, key in offered.items() if _is_wanted(name, program)})
        inputs.take(each.whole, *program.fields_per(each.holder.key))
        for doubt in each.doubts:
            inputs.warn(doubt)


def _is_wanted(name: str, program: Program) -> bool:
    """A rule set that stands alone may lack the name, or mean something of its own by it."""
    is_declared = name in program.inputs.get("", ()) and name not in program.fields
    return is_declared and program.quantities[name].formula is None


def _take_from_loads(joint: Fields, names: Sequence[str], inputs: Inputs) -> None:
    parts = inputs.parts.get("load", [])
    for load, as_read in zip(joint.children("loads"), inputs.fields.children("loads"), strict=True):
        made_from_it = [part for part in parts if part.fields.data is as_read.data]
        made_from_it = made_from_it or [part for part in parts if part.name == load.get("name")]
        if not made_from_it:  # a rule for each load would pass it by
            fault = coded("joint.load-not-a-part", "The material class does not check this load by itself.")
            raise load.error(None, fault, say("In the rule file, put the field on the joint: remove 'per'."))
        for part in made_from_it:
            part.take(load, *names)
