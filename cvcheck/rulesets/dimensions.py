"""Units and dimensions in rule files."""

import os
import re
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import replace
from typing import TypeVar

from cvcheck.base.files import Source
from cvcheck.base.language import Text, say
from cvcheck.base.problems import InputError, Location, Problem, UnreadableError, fault, quote
from cvcheck.formulas import dimensions
from cvcheck.formulas.dimensions import FREE, NONE, Clash, LargePercentage, Measure, Measurer, agree, bare, dimension_of
from cvcheck.formulas.syntax import GAP, excerpt, parse
from cvcheck.model.rules import (
    CompanyField,
    Definition,
    Described,
    Note,
    Parameter,
    Program,
    Quantity,
    QuantityDefinition,
    Remedy,
    Rule,
)
from cvcheck.parsing.fields import Fields
from cvcheck.parsing.numbers import fold, normalise, split_number
from cvcheck.parsing.units import UNITS, identify, read_quantity
from cvcheck.rulesets.names import is_shipped

# A percentage has one reading. Formulas hold it as a fraction, so a bare 5 would be 500 %, and is refused.


def is_percent(unit: str) -> bool:
    return fold(unit) in ("%", "percent", "パーセント")


def is_exported(source: Source) -> bool:
    """Whether this is the rule set of an unpacked package. cvcheck wrote its values, and wrote 150 % as 1.5."""
    folder, name = os.path.split(source.path)
    if not re.fullmatch(r"resolved-\d+\.yaml", name) or os.path.basename(folder) != "rules":
        return False
    return os.path.isfile(os.path.join(os.path.dirname(folder), "manifest.json"))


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


# Units in rule files. Formulas compute in N, mm and MPa, so no definition may claim another.

_DIMENSIONS = {unit: dimension for dimension, unit in UNITS.items()}
WithUnit = TypeVar("WithUnit", bound=Described)


def with_usual_unit(definition: WithUnit) -> WithUnit:
    """Give a definition's unit its usual spelling. One of a dimension that cvcheck does not know is only a label."""
    unit = definition.unit
    if not unit or unit in _DIMENSIONS:
        return definition
    if is_shipped(definition.layers[0].source):  # identifying a label such as N·mm would load Pint in every run
        return definition
    try:
        dimension, size = identify(unit) or ("", 1)
    except UnreadableError as error:
        raise InputError(error.at(definition.at("unit"))) from None
    if dimension not in UNITS:
        return definition
    if abs(size - 1) > 1e-12:
        remedy = say(
            "Write 'unit: {usual}'. A parameter's value can carry its own unit, as in '5 {unit}'.",
            usual=UNITS[dimension],
            unit=unit,
        )
        raise definition.error("unit", fault("rules.other-unit", unit=quote(unit)), remedy)
    return replace(definition, unit=UNITS[dimension])


def check_dimensions(parameter: Parameter, location: Location) -> None:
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


def _is_percentage(parameter: Parameter) -> bool:
    """Whether it is declared as one, or has no unit and was first typed as percentages up to 100 %."""
    if parameter.unit or len(parameter.layers) == 1:
        return is_percent(parameter.unit)
    first = [split_number(typed) for typed in typed_values(parameter.layers[0])]
    return all(unit == "%" and abs(number) <= 100 for number, unit in first)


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


# The dimension that a definition gives its name, by its unit or by how its value is typed.


def measure_of_unit(unit: str) -> Measure:
    """A label that is not a known unit is free."""
    if is_percent(unit):
        return Measure(NONE, is_percentage=True)
    return Measure(dimension_of(normalise(unit)))


def declared_measure(quantity: Quantity) -> Measure | None:
    """None for a quantity that takes its formula's dimension."""
    definition = quantity.definition
    if quantity.unit:
        return measure_of_unit(quantity.unit)
    if quantity.formula and not quantity.is_input:
        return None
    if is_shipped(definition.layers[0].source):  # the built-in files leave out no unit
        is_number = isinstance(definition, Parameter) or definition.type == "number"
        return Measure(NONE) if is_number else FREE
    if isinstance(definition, Parameter):
        return typed_measure(definition)
    if isinstance(definition, CompanyField) and definition.type == "ratio":
        return Measure(NONE, is_percentage=definition.maximum is not None and definition.maximum <= 1)
    return FREE


def typed_measure(parameter: Parameter) -> Measure:
    """By the unit that its values were first typed with. Without one, it is as a bare number in the formula."""
    units = {split_number(typed)[1] for typed in typed_values(parameter.layers[0])} - {""}
    if not units:
        latest = typed_values(parameter.layers[-1])
        has_sign = any(split_number(typed)[1] for typed in latest)
        return bare(None if has_sign else parameter.value)
    measures = {_measure_of_typed_unit(unit) for unit in units}
    return measures.pop() if len(measures) == 1 else FREE


def _measure_of_typed_unit(unit: str) -> Measure:
    measure = measure_of_unit(unit)
    if measure.dimension is None and (found := identify(unit)) and found[0] in UNITS:
        return measure_of_unit(UNITS[found[0]])
    return measure


# The words for what the check of dimensions finds.

_NAMES = {
    dimensions.NONE: say("a number with no unit"),
    dimensions.FORCE: say("a force (N)"),
    dimensions.LENGTH: say("a length (mm)"),
    dimensions.AREA: say("an area (mm²)"),
    dimensions.STRESS: say("a stress (MPa)"),
}


def _named(measure: Measure) -> Text:
    assert measure.dimension is not None, "a free measure agrees with everything"
    return _NAMES.get(measure.dimension) or say("a quantity in {unit}", unit=measure.dimension.unit())


def doubt_problem(doubt: Clash | LargePercentage, formula: str, location: Location) -> Problem:
    part = excerpt(formula, doubt.node)
    if isinstance(doubt, Clash):
        cause = fault(
            "rules.unlike-dimensions",
            part=quote(part.text),
            position=part.position,
            left=_named(doubt.left),
            right=_named(doubt.right),
        )
        remedy = say("Correct the formula. If it is empirical, make its coefficient a parameter with a 'unit'.")
    else:
        cause = fault(
            "rules.percentage-against-number",
            part=quote(part.text),
            position=part.position,
            number=f"{doubt.number:g}",
            large=f"{doubt.number * 100:g}",
        )
        remedy = say(
            "For {number} %, write {fraction}. For {large} %, use a parameter whose value has the % sign.",
            number=f"{doubt.number:g}",
            fraction=f"{doubt.number / 100:g}",
            large=f"{doubt.number * 100:g}",
        )
    return Problem(location, cause, remedy)


def unit_problem(name: str, unit: str, written: str, found: Measure, location: Location) -> Problem:
    """`written` is the formula or value that does not have the declared unit."""
    cause = fault(
        "rules.unit-not-given", name=name, unit=quote(unit), part=quote(" ".join(written.split())), found=_named(found)
    )
    return Problem(location, cause)


# Checking the dimensions in every formula of a compiled program.

_DOUBTS_PER_FORMULA = 3


def check_program(program: Program, notes: Iterable[Note], is_suspect: Callable[[Definition], bool]) -> list[Problem]:
    """Warnings about the suspect definitions, and about others whose formulas use what those define."""
    checker = _Checker(program, is_suspect)
    for quantity in program.quantities.values():
        checker.declare(quantity)
    for quantity in program.derived:
        checker.derive(quantity)
    for rule in program.rules:
        checker.rule(rule)
    for note in notes:
        checker.message(note, "text", note)
    return list(dict.fromkeys(checker.problems))


class _Checker:
    def __init__(self, program: Program, is_suspect: Callable[[Definition], bool]) -> None:
        self.namespace, self.is_suspect = program.namespace, is_suspect
        self.measures: dict[str, Measure] = {}
        self.suspect_names: set[str] = set()
        """The names whose dimension comes, in the end, from a suspect formula."""
        self.problems: list[Problem] = []

    def is_wanted(self, definition: Definition, formula: str) -> bool:
        return self.is_suspect(definition) or not self.suspect_names.isdisjoint(parse(formula).names())

    def measure(self, definition: Definition, key: str, formula: str) -> Measure:
        measurer = Measurer(self.namespace, self.measures)
        found = measurer.measure(parse(formula))
        if measurer.doubts and self.is_wanted(definition, formula):
            for doubt in measurer.doubts[:_DOUBTS_PER_FORMULA]:
                self.problems.append(doubt_problem(doubt, formula, definition.at(key)))
        return found

    def check(self, definition: Definition, key: str, formula: str | None) -> None:
        if formula is not None and self.is_wanted(definition, formula):
            self.measure(definition, key, formula)

    def declare(self, quantity: Quantity) -> None:
        declared, definition = declared_measure(quantity), quantity.definition
        if declared is None:
            return
        self.measures[quantity.name] = declared
        if isinstance(definition, Parameter) and self.is_suspect(definition):
            typed = typed_measure(definition)
            if not agree(declared, typed):
                written = ", ".join(typed_values(definition.layers[0]))
                self.problems.append(unit_problem(quantity.name, quantity.unit, written, typed, definition.at("unit")))

    def derive(self, quantity: Quantity) -> None:
        definition = quantity.definition
        assert isinstance(definition, QuantityDefinition)
        assert definition.formula is not None
        formula = definition.formula
        self.check(definition, "when", definition.when)
        if quantity.name not in self.measures:
            is_number = self.namespace.names[quantity.name].type == "number"
            found = self.measure(definition, "formula", formula)
            self.measures[quantity.name] = found if is_number else FREE
            if self.is_wanted(definition, formula):
                self.suspect_names.add(quantity.name)
        elif self.is_wanted(definition, formula):
            found = self.measure(definition, "formula", formula)
            if not agree(self.measures[quantity.name], found):
                unit = quantity.unit or "-"
                self.problems.append(unit_problem(quantity.name, unit, formula, found, definition.at("formula")))

    def rule(self, rule: Rule) -> None:
        definition = rule.definition
        if definition is None:
            return
        self.check(definition, "when", definition.when)
        self.check(definition, "require", definition.require)
        if definition.require is None:
            return
        for remedy in definition.remedies:
            self.message(definition, "remedy", remedy)
        can_mend_unit = definition.layer_of("require") is definition.layer_of("unit")  # no override can change it
        if definition.unit and rule.comparison and can_mend_unit and self.is_suspect(definition):
            value = rule.comparison.value.node
            found = Measurer(self.namespace, self.measures).measure(value)
            if not agree(measure_of_unit(definition.unit), found):
                written = excerpt(definition.require, value).text
                self.problems.append(unit_problem(rule.id, definition.unit, written, found, definition.at("unit")))

    def message(self, definition: Definition, key: str, entry: Note | Remedy) -> None:
        self.check(definition, key, entry.when)
        for version in [entry.text] if isinstance(entry.text, str) else entry.text.values():
            for gap in GAP.finditer(version):
                self.check(definition, key, gap[1])


# Which definitions have their dimensions checked when rules load.


def dimension_warnings(program: Program, all_notes: Iterable[Note]) -> list[Problem]:
    """The built-in files are checked by the tests, and a package's rules were checked when it was made."""
    notes = [note for note in all_notes if program.material_class in note.classes]
    definitions: list[Definition] = [
        *(quantity.definition for quantity in program.quantities.values()),
        *(rule.definition for rule in program.rules if rule.definition),
        *notes,
    ]
    if not any(map(_is_authored, definitions)):
        return []

    return check_program(program, notes, _is_authored)


def _is_authored(definition: Definition) -> bool:
    """Whether a company or plugin wrote any of it."""
    return not all(is_shipped(layer.source) or is_exported(layer.source) for layer in definition.layers)
