"""Following dimensions through the formulas of a program, to warn of an area compared with a stress and the like.

A bare number takes the dimension that it needs. Alone it can be anything. As a factor it can be any quantity that an
engineer would write as a number, such as the width in `bond_area / 25`, but not the mm⁴/N that would make
`10 * mean_strength` an area.
"""

import math
import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import pairwise
from typing import NamedTuple

from cvcheck.base.language import Text, say
from cvcheck.base.problems import Location, Problem, fault, quote
from cvcheck.formulas.functions import STANDARD
from cvcheck.formulas.namespace import Namespace
from cvcheck.formulas.syntax import GAP, INTERNAL, Node, excerpt, parse
from cvcheck.model.rules import (
    CompanyField,
    Definition,
    Note,
    Parameter,
    Program,
    Quantity,
    QuantityDefinition,
    Remedy,
    Rule,
)
from cvcheck.parsing.numbers import normalise, split_number
from cvcheck.parsing.units import UNITS, identify
from cvcheck.rulesets.entries import is_percent, typed_values
from cvcheck.rulesets.names import is_shipped

_DOUBTS_PER_FORMULA = 3
_HIGHEST_POWER = 12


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


# Dimensions, as powers of force, length, time and temperature, and the units that name them.

Power = Fraction | int


@dataclass(frozen=True)
class Dimension:
    """The power of each base dimension. A mass is a force over an acceleration."""

    force: Power = 0
    length: Power = 0
    time: Power = 0
    temperature: Power = 0

    def __mul__(self, other: "Dimension") -> "Dimension":
        return Dimension(
            self.force + other.force,
            self.length + other.length,
            self.time + other.time,
            self.temperature + other.temperature,
        )

    def __pow__(self, power: Power) -> "Dimension":
        return Dimension(self.force * power, self.length * power, self.time * power, self.temperature * power)

    def __truediv__(self, other: "Dimension") -> "Dimension":
        return self * other**-1

    def unit(self) -> str:
        """A unit of this dimension, such as 'N/mm³'."""
        if self in _USUAL_UNITS:
            return _USUAL_UNITS[self]
        powers = {"N": self.force, "mm": self.length, "s": self.time, "°C": self.temperature}
        above = [_raised(symbol, power) for symbol, power in powers.items() if power > 0]
        below = [_raised(symbol, -power) for symbol, power in powers.items() if power < 0]
        return "/".join(["·".join(above) or "1", *below])


NONE = Dimension()
FORCE = Dimension(force=1)
LENGTH = Dimension(length=1)
TIME = Dimension(time=1)
TEMPERATURE = Dimension(temperature=1)
AREA = LENGTH**2
STRESS = FORCE / AREA
ACCELERATION = LENGTH / TIME**2
MASS = FORCE / ACCELERATION

_USUAL_UNITS = {STRESS: "MPa", MASS: "kg", ACCELERATION: "m/s²", TIME: "h"}
# 'g' and 't' are left out, since each has two meanings.
_SYMBOLS = {
    **dict.fromkeys(["-", "1", "%", "ppm"], NONE),
    **dict.fromkeys(["N", "kN", "MN", "kgf", "tf", "lbf"], FORCE),
    **dict.fromkeys(["mm", "cm", "m", "μm", "um"], LENGTH),
    **dict.fromkeys(["Pa", "kPa", "MPa", "GPa"], STRESS),
    **dict.fromkeys(["s", "min", "h", "hour", "hours", "day", "days", "year", "years"], TIME),
    **dict.fromkeys(["°C", "K"], TEMPERATURE),
    **dict.fromkeys(["Nmm", "Nm", "kNm", "J"], FORCE * LENGTH),
    "kg": MASS,
}
_FACTOR = re.compile(r"(?P<symbol>[^\d^]+?|1)(?:\^?(?P<power>-?\d))?")


def _raised(symbol: str, power: Power) -> str:
    return symbol + {"1": "", "2": "²", "3": "³", "4": "⁴"}.get(str(power), f"^({power})")


def _dimension_of(unit: str) -> Dimension | None:
    """The dimension of a unit such as 'N·mm' or 'kg/m^3', or None for any other label."""
    above, *below = unit.replace("**", "^").split("/")
    factors = [(factor, 1) for factor in re.split("[·⋅・* ]", above.strip())]
    factors += [(factor.strip(), -1) for factor in below]  # 'W/m·K' has two readings, and so is not known
    dimension = NONE
    for factor, sign in factors:
        found = _FACTOR.fullmatch(factor)
        if not found or found["symbol"] not in _SYMBOLS:
            return None
        dimension *= _SYMBOLS[found["symbol"]] ** (sign * int(found["power"] or 1))
    return dimension


# What is known of a value's dimension, and what arithmetic makes of that.

_ORDINARY = {
    *(LENGTH**power for power in (1, 2, 3, 4)),
    *(FORCE * LENGTH**power for power in (1, 0, -1, -2, -3)),
}
"""What a bare number can stand for, as a factor."""


class Measure(NamedTuple):
    """`dimension` is None if it could be any. It leaves out the bare number, if the value has one as a factor."""

    dimension: Dimension | None
    has_bare_factor: bool = False
    is_bare: bool = False
    """Whether it is made of bare numbers only."""
    number: float | None = None
    """A bare number's value, if that is known."""
    is_percentage: bool = False


FREE = Measure(None)


def _bare(number: float | None = None) -> Measure:
    return Measure(NONE, has_bare_factor=True, is_bare=True, number=number)


def _product(left: Measure, right: Measure) -> Measure:
    if left.is_bare and right.is_bare:
        return _bare()
    if left.dimension is None or right.dimension is None or (left.has_bare_factor and right.has_bare_factor):
        return FREE
    return Measure(left.dimension * right.dimension, left.has_bare_factor or right.has_bare_factor)


def _quotient(left: Measure, right: Measure) -> Measure:
    if left.number is not None and right.number:
        return _bare(left.number / right.number)
    return _product(left, right if right.dimension is None else right._replace(dimension=right.dimension**-1))


def _power(base: Measure, exponent: float | None) -> Measure:
    """`exponent` is None if it is not a constant."""
    if base.dimension is None or base.has_bare_factor:
        return FREE
    if base.dimension == NONE:
        return Measure(NONE)
    if exponent is None or not abs(exponent) <= _HIGHEST_POWER:
        return FREE
    fraction = Fraction(exponent).limit_denominator(_HIGHEST_POWER)  # 0.333 is a cube root
    return Measure(base.dimension**fraction) if abs(fraction - exponent) < 0.005 else FREE


def _agree(left: Measure, right: Measure) -> bool:
    """Whether the two can have the same dimension."""
    if left.dimension is None or right.dimension is None or left.dimension == right.dimension:
        return True
    with_factor = [each for each in (left, right) if each.has_bare_factor]
    if len(with_factor) != 1:
        return len(with_factor) == 2
    return with_factor[0].dimension == NONE or _could_be_a_number(left.dimension / right.dimension)


def _could_be_a_number(needed: Dimension) -> bool:
    is_rate = bool(needed.time or needed.temperature)
    is_empirical = needed.force.denominator != 1 or needed.length.denominator != 1
    return is_rate or is_empirical or needed in _ORDINARY or needed**-1 in _ORDINARY


def _common(left: Measure, right: Measure) -> Measure:
    """The measure of a sum of, or a choice between, two that agree."""
    if left.is_bare and right.is_bare:
        return _bare()
    for each in (left, right):
        if each.dimension is not None and not each.has_bare_factor:
            return each
    if left.is_bare or right.is_bare:
        return right if left.is_bare else left
    return left if left.dimension == right.dimension else FREE


# Following dimensions through a checked formula, and noting where they clash.


class _Clash(NamedTuple):
    """An operation on two values that cannot have the same dimension."""

    node: Node
    left: Measure
    right: Measure


class _LargePercentage(NamedTuple):
    """An operation that sets a percentage against a bare number over 1."""

    node: Node
    number: float


class _Measurer:
    """Measures formulas. `doubts` gathers what it finds wrong with them."""

    def __init__(self, namespace: Namespace, names: Mapping[str, Measure]) -> None:
        self._namespace, self._names = namespace, names
        self.doubts: list[_Clash | _LargePercentage] = []

    def measure(self, node: Node) -> Measure:
        operands = [self.measure(argument) for argument in node.arguments]
        match node.kind:
            case "constant" if isinstance(node.value, float):
                return _bare(node.value)
            case "name":
                return self._names.get(node.value, FREE)
            case "lookup":
                for axis, key in zip(self._namespace.table(node.value).axes, operands, strict=True):
                    self._alike(node, [Measure(_dimension_of(axis.unit)), key])
                return self._names.get(node.value, FREE)
            case "negate":
                (operand,) = operands
                return operand if operand.number is None else _bare(-operand.number)
            case "+" | "-":
                return self._alike(node, operands)
            case "*":
                return _product(*operands)
            case "/":
                return _quotient(*operands)
            case "**":
                base, exponent = operands
                is_constant = not node.arguments[1].names()
                return _power(base, exponent.number if is_constant else None)
            case "compare":
                for pair in pairwise(operands):
                    self._alike(node, pair)
            case "if":
                _condition, then, otherwise = operands
                return self._alike(node, [then, otherwise])
            case "over":
                return operands[0]
            case "call":
                return self._call(node, operands)
        return FREE

    def _call(self, node: Node, operands: Sequence[Measure]) -> Measure:
        if self._namespace.together(node):
            return operands[0]
        function = self._namespace.functions.get(node.value)
        if function is None or function.call not in [each.call for each in STANDARD]:
            return FREE
        match function.name.removeprefix(INTERNAL):
            case "min" | "max" | "hypot" | "abs":
                return self._alike(node, operands)
            case "sqrt":
                return _power(operands[0], 0.5)
            case "pi":
                return Measure(NONE)
        return FREE  # a logarithm, say, belongs to an empirical formula

    def _alike(self, node: Node, operands: Sequence[Measure]) -> Measure:
        """The one measure that the operands must share. After a clash it is free, so that a fault is told once."""
        if any(each.is_percentage for each in operands):
            numbers = [each.number for each in operands if each.number is not None]
            self.doubts += [_LargePercentage(node, number) for number in numbers if 1 < abs(number) < math.inf]
        shared, *others = operands
        for other in others:
            if not _agree(shared, other):
                self.doubts.append(_Clash(node, shared, other))
                return FREE
            shared = _common(shared, other)
        return shared


# The dimension that a definition gives its name, by its unit or by how its value is typed.


def _measure_of_unit(unit: str) -> Measure:
    """A label that is not a known unit is free."""
    if is_percent(unit):
        return Measure(NONE, is_percentage=True)
    return Measure(_dimension_of(normalise(unit)))


def _declared_measure(quantity: Quantity) -> Measure | None:
    """None for a quantity that takes its formula's dimension."""
    definition = quantity.definition
    if quantity.unit:
        return _measure_of_unit(quantity.unit)
    if quantity.formula and not quantity.is_input:
        return None
    if is_shipped(definition.layers[0].source):  # the built-in files leave out no unit
        is_number = isinstance(definition, Parameter) or definition.type == "number"
        return Measure(NONE) if is_number else FREE
    if isinstance(definition, Parameter):
        return _typed_measure(definition)
    if isinstance(definition, CompanyField) and definition.type == "ratio":
        return Measure(NONE, is_percentage=definition.maximum is not None and definition.maximum <= 1)
    return FREE


def _typed_measure(parameter: Parameter) -> Measure:
    """By the unit that its values were first typed with. Without one, it is as a bare number in the formula."""
    units = {split_number(typed)[1] for typed in typed_values(parameter.layers[0])} - {""}
    if not units:
        latest = typed_values(parameter.layers[-1])
        has_sign = any(split_number(typed)[1] for typed in latest)
        return _bare(None if has_sign else parameter.value)
    measures = {_measure_of_typed_unit(unit) for unit in units}
    return measures.pop() if len(measures) == 1 else FREE


def _measure_of_typed_unit(unit: str) -> Measure:
    measure = _measure_of_unit(unit)
    if measure.dimension is None and (found := identify(unit)) and found[0] in UNITS:
        return _measure_of_unit(UNITS[found[0]])
    return measure


# Checking every formula of a program.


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
        measurer = _Measurer(self.namespace, self.measures)
        found = measurer.measure(parse(formula))
        if measurer.doubts and self.is_wanted(definition, formula):
            for doubt in measurer.doubts[:_DOUBTS_PER_FORMULA]:
                self.problems.append(_doubt_problem(doubt, formula, definition.at(key)))
        return found

    def check(self, definition: Definition, key: str, formula: str | None) -> None:
        if formula is not None and self.is_wanted(definition, formula):
            self.measure(definition, key, formula)

    def declare(self, quantity: Quantity) -> None:
        declared, definition = _declared_measure(quantity), quantity.definition
        if declared is None:
            return
        self.measures[quantity.name] = declared
        if isinstance(definition, Parameter) and self.is_suspect(definition):
            typed = _typed_measure(definition)
            if not _agree(declared, typed):
                written = ", ".join(typed_values(definition.layers[0]))
                self.problems.append(_unit_problem(quantity.name, quantity.unit, written, typed, definition.at("unit")))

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
            if not _agree(self.measures[quantity.name], found):
                unit = quantity.unit or "-"
                self.problems.append(_unit_problem(quantity.name, unit, formula, found, definition.at("formula")))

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
            found = _Measurer(self.namespace, self.measures).measure(value)
            if not _agree(_measure_of_unit(definition.unit), found):
                written = excerpt(definition.require, value).text
                self.problems.append(_unit_problem(rule.id, definition.unit, written, found, definition.at("unit")))

    def message(self, definition: Definition, key: str, entry: Note | Remedy) -> None:
        self.check(definition, key, entry.when)
        for version in [entry.text] if isinstance(entry.text, str) else entry.text.values():
            for gap in GAP.finditer(version):
                self.check(definition, key, gap[1])


# The words for what the check of dimensions finds.

_NAMES = {
    NONE: say("a number with no unit"),
    FORCE: say("a force (N)"),
    LENGTH: say("a length (mm)"),
    AREA: say("an area (mm²)"),
    STRESS: say("a stress (MPa)"),
}


def _named(measure: Measure) -> Text:
    assert measure.dimension is not None, "a free measure agrees with everything"
    return _NAMES.get(measure.dimension) or say("a quantity in {unit}", unit=measure.dimension.unit())


def _doubt_problem(doubt: _Clash | _LargePercentage, formula: str, location: Location) -> Problem:
    part = excerpt(formula, doubt.node)
    place = {"part": quote(part.text), "position": part.position}
    if isinstance(doubt, _Clash):
        cause = fault("rules.unlike-dimensions", left=_named(doubt.left), right=_named(doubt.right), **place)
    else:
        number, large, fraction = (f"{each:g}" for each in (doubt.number, doubt.number * 100, doubt.number / 100))
        cause = fault("rules.percentage-against-number", number=number, large=large, fraction=fraction, **place)
    return Problem(location, cause)


def _unit_problem(name: str, unit: str, written: str, found: Measure, location: Location) -> Problem:
    """`written` is the formula or value that does not have the declared unit."""
    cause = fault(
        "rules.unit-not-given", name=name, unit=quote(unit), part=quote(" ".join(written.split())), found=_named(found)
    )
    return Problem(location, cause)
