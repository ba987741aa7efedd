"""The entries of one rule file, added to the definitions or changing them. Their units are checked here."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import cached_property
from typing import TypeVar

from cvcheck.base.files import Source
from cvcheck.base.language import LANGUAGES, Joined, Phrase, Text, localise, say, sentences
from cvcheck.base.problems import InputError, Location, Problem, UnreadableError, fault, quote, suggest
from cvcheck.formulas.syntax import with_internal_names
from cvcheck.hooks.registry import blame
from cvcheck.model.extension import PythonCheck
from cvcheck.model.rules import (
    BasisParagraph,
    CitedWork,
    CompanyField,
    Definition,
    Definitions,
    Described,
    Note,
    Parameter,
    QuantityDefinition,
    ReviewItem,
    RuleDefinition,
)
from cvcheck.parsing.fields import Fields
from cvcheck.parsing.numbers import fold, split_number
from cvcheck.parsing.units import UNITS, identify, read_quantity
from cvcheck.rulesets.names import (
    Classes,
    Moves,
    classes_of,
    giving_way,
    is_exported,
    is_shipped,
    resolved,
    resolved_values,
    with_free_id,
)

LISTED_SECTIONS = ("fields", "quantities", "rules", "checklist", "notes", "basis", "references")
_DIMENSIONS = {unit: dimension for dimension, unit in UNITS.items()}
_Identified = TypeVar("_Identified", bound=Definition)
_WithUnit = TypeVar("_WithUnit", bound=Described)


class Entries:
    """Takes the entries of a validated file into the definitions. Each method raises `InputError`."""

    def __init__(self, file: Fields, definitions: Definitions, known: Classes, moves: Moves) -> None:
        self._file, self._definitions, self._known = file, definitions, known
        self._moves = moves if is_shipped(file.source) else {}

    def add(self, section: str, entry: Fields) -> None:
        """Add one entry of one of the `LISTED_SECTIONS`."""
        definitions, moves = self._definitions, self._moves
        is_stated = "applies_to" in self._file.data or "applies_to" in entry.data
        if not is_stated and section in ("fields", "quantities", "rules"):
            raise entry.error(None, fault("rules.applies-to-missing"))
        classes = self._classes(entry)
        match section:
            case "fields":
                definitions.quantities.append(resolved(CompanyField.read(entry, classes), moves))
            case "quantities":
                definitions.quantities.append(
                    resolved(_with_usual_unit(QuantityDefinition.read(entry, classes)), moves)
                )
            case "rules":
                rule = with_free_id(resolved(_with_usual_unit(RuleDefinition.read(entry, classes)), moves), moves)
                _add_once(definitions.rules, rule, say("Choose another id. To change that rule, use 'overrides'."))
            case "checklist":
                item = with_free_id(resolved(ReviewItem.read(entry, classes), moves), moves)
                _add_once(definitions.checklist, item, say("Choose another id."))
            case "notes":
                definitions.notes.append(resolved(Note.read(entry, classes), moves))
            case "basis":
                definitions.basis.append(BasisParagraph.read(entry, classes))
            case "references":
                definitions.references.append(CitedWork.read(entry, classes))

    def set_parameter(self, key: str) -> None:
        """Add the parameter under this key of `parameters`, or change it if there is one of that name."""
        section, parameters = self._file.child("parameters"), self._definitions.parameters
        entry = section.child(key)
        is_bare = not isinstance(entry.data, dict)
        name = with_internal_names(key, self._giving_way(self._file if is_bare else entry))
        if name in parameters:
            parameters[name] = _changed_parameter(parameters[name], key, section, self._file["name"])
        elif is_bare or "title" not in entry:
            remedy = sentences(suggest(name, parameters), say("A new parameter needs a 'value' and a 'title'."))
            raise section.error(key, fault("rules.unknown-parameter", name=quote(name)), remedy)
        else:
            parameters[name] = _with_usual_unit(Parameter.read(entry, self._classes(entry), name))
        _check_values(parameters[name], section.at(key))

    def override(self, key: str, set_name: str) -> None:
        """Apply one entry of `overrides`, to the rule of that id or else to the quantities of that name."""
        entry = self._file.child("overrides").child(key)
        rules, quantities = self._definitions.rules, self._definitions.quantities
        moved = self._giving_way(entry)
        name = key if key in rules else with_internal_names(key, moved)
        wanted = set(classes_of(entry, entry, self._known))
        matches = [each for each in quantities if each.name == name and wanted.intersection(each.classes)]
        if name not in rules and not matches:
            cause = fault("rules.nothing-to-override", name=quote(name))
            raise entry.error(None, cause, suggest(name, [*rules, *(each.name for each in quantities)]))
        allowed = RuleDefinition.OVERRIDABLE if name in rules else QuantityDefinition.OVERRIDABLE
        _check_override(name, entry, allowed, is_input=any(each.is_input for each in matches))

        changes = {each: value for each, value in entry.data.items() if each != "applies_to"}
        changes |= resolved_values(changes, moved)
        if ("formula" in changes or "require" in changes) and "source" not in changes:
            changes["source"] = set_name  # the paper no longer backs it
        if name in rules:
            rules[name] = rules[name].overridden(changes, entry)
            return
        for old in matches:
            index = quantities.index(old)
            changed_for = tuple(each for each in old.classes if each in wanted)
            quantities[index] = replace(old.overridden(changes, entry), classes=changed_for)
            if kept_for := tuple(each for each in old.classes if each not in wanted):
                quantities.insert(index + 1, replace(old, classes=kept_for))

    def _classes(self, entry: Fields) -> tuple[str, ...]:
        return classes_of(entry, self._file, self._known) if "applies_to" in entry.data else self._file_classes

    @cached_property
    def _file_classes(self) -> tuple[str, ...]:
        return classes_of(self._file, self._file, self._known)

    def _giving_way(self, entry: Fields) -> set[str]:
        return giving_way(self._moves, self._classes(entry)) if self._moves else set()


def _add_once(defined: dict[str, _Identified], new: _Identified, remedy: Text) -> None:
    if new.name in defined:
        place = str(defined[new.name].at("id"))
        raise new.error("id", fault("rules.id-taken", id=quote(new.name), place=place), remedy)
    defined[new.name] = new


def _changed_parameter(old: Parameter, key: str, section: Fields, set_name: str) -> Parameter:
    """With another value. Unless the file cites a source, the source is then its own rule set."""
    entry = section.child(key)
    changes = entry.data if isinstance(entry.data, dict) else {"value": entry.data}
    if not changes.keys() <= {old.value_key, "source", "reason"}:
        cause = fault("rules.parameter-defined", name=quote(key), place=str(old.at("title")), key=old.value_key)
        raise section.error(key, cause)
    return old.overridden({"source": set_name, "reason": "", **changes}, entry)


def _check_override(name: str, entry: Fields, allowed: frozenset[str], *, is_input: bool) -> None:
    for key in entry.data:
        if key not in allowed:
            cause = fault("rules.not-overridable", key=quote(key), name=name)
            raise entry.error(key, cause, suggest(key, sorted(allowed)))
    if is_input and ("formula" in entry or "when" in entry):
        raise entry.error(None, fault("rules.input-overridden", name=name))
    if entry.get("enabled") is False and "reason" not in entry:
        raise entry.error("enabled", fault("rules.off-without-reason", name=name))


def add_python_check(definitions: Definitions, check: PythonCheck, owner: str, known: Classes) -> None:
    """Add a plugin's check, as a rule file would state it."""
    with blame(owner, say("declaring the check {name}", name=check.id)):
        is_complete = check.id and check.title and check.applies_to and check.source
        if not is_complete or check.level not in ("error", "warning"):
            raise ValueError("it needs an id, a title, applies_to, a source, and a level of 'error' or 'warning'")
        declared = {key: value for key, value in check._asdict().items() if value and key not in ("run", "rule_set")}
        data = {key: _plain(value) for key, value in declared.items()}
        entry = Fields({**data, "check": check.id}, None, Source("", f"{owner}:{check.id}", ""))
        Entries(entry, definitions, known, {}).add("rules", entry)


def _plain(value: object) -> object:
    """A Python check's declaration, in the types that a rule file would give."""
    if isinstance(value, Phrase | Joined):
        return {language: localise(value, language) for language in LANGUAGES}
    if isinstance(value, Mapping):
        return {key: _plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_plain(item) for item in value]
    return str(value)


# Units. Formulas compute in N, mm and MPa, so no definition may claim another.


def _with_usual_unit(definition: _WithUnit) -> _WithUnit:
    """Give a definition's unit its usual spelling. One of a dimension that cvcheck does not know is only a label."""
    unit = definition.unit
    if not unit or unit in _DIMENSIONS:
        return definition
    try:
        dimension, size = identify(unit) or ("", 1)
    except UnreadableError as error:
        raise InputError(error.at(definition.at("unit"))) from None
    if dimension not in UNITS:
        return definition
    if abs(size - 1) > 1e-12:
        raise definition.error("unit", fault("rules.other-unit", unit=quote(unit), typed=unit, usual=UNITS[dimension]))
    return replace(definition, unit=UNITS[dimension])


def _check_values(parameter: Parameter, location: Location) -> None:
    """The values in the parameter's latest entry must be of its dimension, and a percentage must have one reading."""
    dimension = _DIMENSIONS.get(parameter.unit)
    needs_sign = _is_percentage(parameter) and not is_exported(parameter.layers[-1].source)
    is_change = len(parameter.layers) > 1
    try:
        for typed in typed_values(parameter.layers[-1]):
            if needs_sign:
                check_percentage(typed)
            _, unit = split_number(typed)
            if unit in ("", "%", "ppm"):
                continue
            if dimension:
                read_quantity(typed, dimension)
            elif is_change:
                raise UnreadableError(fault("rules.parameter-has-no-unit"))
    except UnreadableError as error:
        raise InputError(error.at(location, parameter.name)) from None


def typed_values(entry: Fields) -> list[str]:
    """The value, or each value of the table, as one entry for a parameter typed it."""
    if not isinstance(entry.data, dict):
        return [entry.raw]
    if "value" in entry:
        return [entry.typed("value")]
    return _cells(entry.raw.get("table", {}))


def _cells(table: Mapping[str, object]) -> list[str]:
    cells: list[str] = []
    for cell in table.values():
        cells += _cells(cell) if isinstance(cell, Mapping) else [str(cell)]
    return cells


# A percentage has one reading. Formulas hold it as a fraction, so a bare 5 would be 500 %, and is refused.


def is_percent(unit: str) -> bool:
    return fold(unit) in ("%", "percent", "パーセント")


def _is_percentage(parameter: Parameter) -> bool:
    """Whether it is declared as one, or has no unit and was first typed as percentages up to 100 %."""
    if parameter.unit or len(parameter.layers) == 1:
        return is_percent(parameter.unit)
    first = [split_number(typed) for typed in typed_values(parameter.layers[0])]
    return all(unit == "%" and abs(number) <= 100 for number, unit in first)


def check_percentage(typed: str) -> None:
    """Raises `UnreadableError` for a number over 1 with no sign of its own."""
    number, unit = split_number(typed)
    if unit or abs(number) <= 1:
        return
    cause = fault(
        "rules.percentage-ambiguous",
        text=quote(typed),
        small=f"{number:g}",
        large=f"{number * 100:g}",
        fraction=f"{number / 100:g}",
    )
    raise UnreadableError(cause)


def doubtful_bounds(field: CompanyField) -> Iterator[Problem]:
    """A warning for a ratio's bare minimum or maximum over 1. It may be meant, as for a growth of 3 times."""
    entry = field.layers[0]
    if field.type != "ratio" or is_exported(entry.source):
        return
    for key in ("minimum", "maximum"):
        try:
            if key in entry:
                check_percentage(entry.typed(key))
        except UnreadableError as error:
            yield error.at(field.at(key), field.name)
