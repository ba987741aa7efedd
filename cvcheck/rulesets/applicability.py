"""The material classes to which an entry of a rule file applies."""

from collections.abc import Mapping

from cvcheck.base.language import coded, say
from cvcheck.base.problems import InputError, quote, suggest
from cvcheck.model.extension import MaterialClass
from cvcheck.model.rules import CompanyField
from cvcheck.parsing.fields import Fields

Classes = Mapping[str, MaterialClass]


def stated_classes(entry: Fields, file: Fields, known: Classes) -> tuple[str, ...]:
    """The classes of an entry for which it, or else its file, must state them."""
    if "applies_to" not in entry and "applies_to" not in file:
        fault = coded("rules.applies-to-missing", "'applies_to' is missing.")
        raise entry.error(None, fault, say("Add it, as in 'applies_to: [adhesive]'."))
    return classes_of(entry, file, known)


def check_place(field: CompanyField, material: MaterialClass) -> None:
    """A field sits on the joint, on its loads, or on a holder that the class offers."""
    places = ["load", *(holder.key for holder in material.holders)]
    if field.per and field.per not in places:
        fault = coded(
            "rules.field-place",
            "A field of {material_class} joints cannot be per {place}.",
            material_class=material.name,
            place=quote(field.per),
        )
        raise field.error("per", fault, suggest(field.per, places))


def classes_of(entry: Fields, file: Fields, known: Classes) -> tuple[str, ...]:
    """The classes that the entry, or else its file, names directly or by family. If neither names any, all."""
    holder = entry if "applies_to" in entry else file
    if "applies_to" not in holder:
        return tuple(known)
    reached: set[str] = set()
    for name in holder["applies_to"]:
        members = [each for each, material in known.items() if name == each or name in material.families]
        if not members:
            valid = [word for each, material in known.items() for word in (each, *material.families)]
            location = holder.at() if holder.raw is None else holder.at("applies_to")  # a Python check has no lines
            fault = coded("rules.unknown-class", "Unknown material class {name}.", name=quote(name))
            raise InputError.at(location, fault, suggest(name, valid))
        reached.update(members)
    return tuple(each for each in known if each in reached)
