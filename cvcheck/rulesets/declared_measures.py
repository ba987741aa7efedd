"""The dimension that a definition gives its name, by its unit or by how its value is typed."""

from cvcheck.formulas.dimensions import FREE, NONE, Measure, bare, dimension_of
from cvcheck.model.rules import CompanyField, Parameter, Quantity
from cvcheck.parsing.numbers import normalise, split_number
from cvcheck.parsing.units import UNITS, identify
from cvcheck.rulesets.dimensions import typed_values
from cvcheck.rulesets.giving_way import is_shipped
from cvcheck.rulesets.percentages import is_percent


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
