"""Units in rule files. Formulas compute in N, mm and MPa, so no definition may claim another."""

from cvcheck.base.problems import InputError, Location, UnreadableError, quote
from cvcheck.model.definitions import Definition
from cvcheck.parsing.numbers import split_number
from cvcheck.parsing.units import UNITS, identify, read_quantity

_DIMENSIONS = {unit: dimension for dimension, unit in UNITS.items()}


def settle_unit(definition: Definition) -> None:
    """Give a definition's unit its usual spelling. One of a dimension that cvcheck does not know is only a label."""
    unit = definition.data.get("unit")
    if unit is None or unit in _DIMENSIONS:
        return
    try:
        dimension, size = identify(unit) or ("", 1)
    except UnreadableError as error:
        raise InputError(error.at(definition.at("unit"))) from None
    if dimension in UNITS:
        if abs(size - 1) > 1e-12:
            fault = f"Formulas compute in N, mm and MPa, so the unit cannot be {quote(unit)}."
            remedy = f"Write 'unit: {UNITS[dimension]}'. A parameter's value can carry its own unit, as in '5 {unit}'."
            raise definition.error("unit", fault, remedy)
        definition.data["unit"] = UNITS[dimension]


def check_dimension(typed: str, parameter: Definition, location: Location) -> None:
    """A value that is typed with a unit must be of the parameter's dimension."""
    if split_number(typed)[1] in ("", "%", "ppm"):
        return
    try:
        if dimension := _DIMENSIONS.get(parameter.data.get("unit", "")):
            read_quantity(typed, dimension)
        elif len(parameter.layers) > 1:
            raise UnreadableError("The parameter is declared with no unit.", "Give a plain number.")
    except UnreadableError as error:
        raise InputError(error.at(location, parameter.name)) from None
