"""Adding a rule file's own entries, or a plugin's Python check, to the definitions."""

from collections.abc import Mapping
from typing import TypeVar

from cvcheck.base.files import Source
from cvcheck.base.language import LANGUAGES, Joined, Phrase, Text, coded, localise, say, sentences
from cvcheck.base.problems import quote, suggest
from cvcheck.hooks.registry import blame
from cvcheck.model.extension import PythonCheck
from cvcheck.model.rules import (
    BasisParagraph,
    CitedWork,
    CompanyField,
    Definition,
    Definitions,
    Note,
    Parameter,
    QuantityDefinition,
    ReviewItem,
    RuleDefinition,
)
from cvcheck.parsing.fields import Fields
from cvcheck.rulesets.applicability import Classes, classes_of, stated_classes
from cvcheck.rulesets.dimensions import check_dimensions, with_usual_unit

LISTED_SECTIONS = ("fields", "quantities", "rules", "checklist", "notes", "basis", "references")
Identified = TypeVar("Identified", bound=Definition)


def add_entry(definitions: Definitions, section: str, entry: Fields, file: Fields, known: Classes) -> None:
    """Add one entry of one of the `LISTED_SECTIONS`."""
    must_state = section in ("fields", "quantities", "rules")
    classes = stated_classes(entry, file, known) if must_state else classes_of(entry, file, known)
    match section:
        case "fields":
            definitions.quantities.append(CompanyField.read(entry, classes))
        case "quantities":
            definitions.quantities.append(with_usual_unit(QuantityDefinition.read(entry, classes)))
        case "rules":
            rule = with_usual_unit(RuleDefinition.read(entry, classes))
            _add_once(definitions.rules, rule, say("Choose another id. To change that rule, use 'overrides'."))
        case "checklist":
            _add_once(definitions.checklist, ReviewItem.read(entry, classes), say("Choose another id."))
        case "notes":
            definitions.notes.append(Note.read(entry, classes))
        case "basis":
            definitions.basis.append(BasisParagraph.read(entry, classes))
        case "references":
            definitions.references.append(CitedWork.read(entry, classes))


def _add_once(defined: dict[str, Identified], new: Identified, remedy: Text) -> None:
    if new.name in defined:
        place = str(defined[new.name].at("id"))
        fault = coded("rules.id-taken", "The id {id} is already used at {place}.", id=quote(new.name), place=place)
        raise new.error("id", fault, remedy)
    defined[new.name] = new


def add_parameter(definitions: Definitions, name: str, section: Fields, file: Fields, known: Classes) -> None:
    """Add a parameter whose name is not yet in use."""
    entry = section.child(name)
    if not isinstance(entry.data, dict) or "title" not in entry:
        fault = coded("rules.unknown-parameter", "Unknown parameter {name}.", name=quote(name))
        remedy = sentences(suggest(name, definitions.parameters), say("A new parameter needs a 'value' and a 'title'."))
        raise section.error(name, fault, remedy)
    parameter = with_usual_unit(Parameter.read(entry, classes_of(entry, file, known), name))
    definitions.parameters[name] = parameter
    check_dimensions(parameter, section.at(name))


def add_python_check(definitions: Definitions, check: PythonCheck, owner: str, known: Classes) -> None:
    with blame(owner, say("declaring the check {name}", name=check.id)):
        is_complete = check.id and check.title and check.applies_to and check.source
        if not is_complete or check.level not in ("error", "warning"):
            raise ValueError("it needs an id, a title, applies_to, a source, and a level of 'error' or 'warning'")
        declared = {key: value for key, value in check._asdict().items() if value and key not in ("run", "rule_set")}
        data = {key: _plain(value) for key, value in declared.items()}
        entry = Fields({**data, "check": check.id}, None, Source("", f"{owner}:{check.id}", ""))
        add_entry(definitions, "rules", entry, entry, known)


def _plain(value: object) -> object:
    """A Python check's declaration, in the types that a rule file would give."""
    if isinstance(value, Phrase | Joined):
        return {language: localise(value, language) for language in LANGUAGES}
    if isinstance(value, Mapping):
        return {key: _plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_plain(item) for item in value]
    return str(value)
