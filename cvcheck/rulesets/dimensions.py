"""Units in rule files. Formulas compute in N, mm and MPa, so no definition may claim another."""

from collections.abc import Mapping
from dataclasses import replace
from typing import TypeVar

from cvcheck.base.language import coded, say
from cvcheck.base.problems import InputError, Location, UnreadableError, quote
from cvcheck.model.rules import Described, Parameter
from cvcheck.parsing.fields import Fields
from cvcheck.parsing.numbers import split_number
from cvcheck.parsing.units import UNITS, identify, read_quantity
from cvcheck.rulesets.giving_way import is_shipped
from cvcheck.rulesets.percentages import check_percentage, is_exported, is_percent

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
        fault = coded(
            "rules.other-unit", "Formulas compute in N, mm and MPa, so the unit cannot be {unit}.", unit=quote(unit)
        )
        remedy = say(
            "Write 'unit: {usual}'. A parameter's value can carry its own unit, as in '5 {unit}'.",
            usual=UNITS[dimension],
            unit=unit,
        )
        raise definition.error("unit", fault, remedy)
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
                fault = coded("rules.parameter-has-no-unit", "The parameter is declared with no unit.")
                raise UnreadableError(fault, say("Give a plain number."))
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
