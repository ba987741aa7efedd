"""All that decides a joint's formulas. Joints of the same shape differ only in their values."""

import math
from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

from cvcheck.base.language import Joined, Phrase
from cvcheck.engine.signoff import UNUSED
from cvcheck.formulas.excel_code import INFINITY, UntranslatableError, day_serial
from cvcheck.formulas.runtime import PARTS, TODAY, TOGETHER, Values
from cvcheck.model.extension import MaterialClass
from cvcheck.model.joints import Inputs, Waiver
from cvcheck.model.results import Check, JointResult
from cvcheck.model.rules import Program
from cvcheck.model.runs import Strictness
from cvcheck.rendering.workbook.cells import JOINT, Place

_LONGEST_GUARDED_TEXT = 60


class Range(NamedTuple):
    """The numbers that an input may be."""

    least: float = -math.inf
    greatest: float = math.inf
    above_least: bool = False
    below_greatest: bool = False

    def has(self, value: float) -> bool:
        at_an_open_end = (self.above_least and value == self.least) or (self.below_greatest and value == self.greatest)
        return self.least <= value <= self.greatest and not at_an_open_end


class Given(NamedTuple):
    """An input. Only one that `can_change` is followed by the formulas.

    One that is not `in_a_cell`, such as the column of a spectrum, exists but cannot be read.
    `text` is the value of a fixed text that some formula reads. `is_opaque` means that a plugin computed it.
    """

    name: str
    can_change: bool = False
    in_a_cell: bool = True
    is_infinite: bool = False
    is_guarded: bool = True
    is_opaque: bool = False
    text: str | None = None
    range: Range = Range()


class RowShape(NamedTuple):
    """`members` are the parts that act together in this one, if it has companions."""

    place: Place
    inputs: tuple[Given, ...]
    has_rows: bool
    members: tuple[int, ...]


class Waived(NamedTuple):
    """`load` is the number of the only load that it is for."""

    rule: str
    load: int | None
    ceiling: float | None


class Shape(NamedTuple):
    """`signoff_decides` means that a change could fail the joint through a waiver or a reviewer's answer."""

    rows: tuple[RowShape, ...]
    waivers: tuple[Waived, ...]
    has_other_findings: bool
    fail_on_warning: bool
    signoff_decides: bool


def rows_of(result: JointResult) -> Iterator[tuple[Place, Inputs, Values]]:
    yield JOINT, result.joint.inputs, result.scope
    for kind, parts in result.joint.inputs.parts.items():
        for number, (part, values) in enumerate(zip(parts, result.scope[PARTS][kind], strict=True)):
            yield Place(kind, number), part, values


class Shapes:
    """Finds the shapes of one program's joints."""

    def __init__(self, program: Program, material: MaterialClass) -> None:
        self._program = program
        formulas = [each for quantity in program.derived for each in (quantity.formula, quantity.when) if each]
        formulas += [each for rule in program.rules for each in (rule.require, rule.when) if each]
        self._read = {node.value for each in formulas for node in each.node.walk() if node.kind == "name"}
        self._rules = {id(rule) for rule in program.rules}
        self._ranges: dict[str, Range] = {}
        for key, found in _ranges_in(material.schema, material.schema):
            self._ranges[key] = _widest(found, self._ranges.get(key, found))

    def of(self, result: JointResult, strictness: Strictness) -> Shape:
        rows = tuple(
            RowShape(
                place,
                tuple(self._given(name, inputs, place) for name in inputs.values if name in self._program.quantities),
                bool(inputs.rows),
                tuple(values.get(TOGETHER, ())),
            )
            for place, inputs, values in rows_of(result)
        )
        loads = {load.name: number for number, load in enumerate(result.joint.inputs.parts.get("load", ()))}
        waivers = tuple(
            Waived(each.rule, None if each.load is None else loads.get(each.load, -1), each.up_to)
            for each in _waivers_in_force(result)
        )
        has_others = any(id(check.definition) not in self._rules for check in result.checks)
        waiver_can_warn = strictness.fail_on_warning and bool(waivers)
        answer_can_lapse = strictness.fail_on_open and any(each.location.sheet for each in result.joint.answers)
        return Shape(rows, waivers, has_others, strictness.fail_on_warning, waiver_can_warn or answer_can_lapse)

    def _given(self, name: str, inputs: Inputs, place: Place) -> Given:
        value, meaning = inputs.values[name], self._program.namespace.names[name]
        if not fits_a_cell(value, meaning.type):
            return Given(name, in_a_cell=False)
        is_typed = name in inputs.origins and name not in inputs.measured
        can_change = is_typed and name in self._read and not inputs.rows
        if meaning.type == "number":
            is_opaque = name not in inputs.origins and name in self._read and not self._program.is_built_in
            limits = self._range(name, inputs.origins[name][1], value) if can_change else Range()
            return Given(name, can_change, is_infinite=abs(value) >= INFINITY, is_opaque=is_opaque, range=limits)
        if meaning.type == "flag" and place.kind and name not in self._program.fields:
            return Given(name)  # such as 'permanent', from which the class has already formed the load cases
        if meaning.type == "text" and not (can_change and value in meaning.choices):
            text = value if name in self._read else None
            return Given(name, is_guarded=len(value) <= _LONGEST_GUARDED_TEXT and value.isprintable(), text=text)
        return Given(name, can_change)

    def _range(self, name: str, key: str, value: float) -> Range:
        """What the schema allows. Where that is not known, a positive number must stay positive."""
        if field := self._program.fields.get(name):
            least, greatest = field.minimum, field.maximum
            found = Range(-math.inf if least is None else least, math.inf if greatest is None else greatest)
        else:
            found = self._ranges.get(key, Range(0, above_least=True))
        return found if found.has(value) else Range()


def fits_a_cell(value: object, kind: str) -> bool:
    if kind == "date":
        try:
            day_serial(str(value))
        except UntranslatableError:
            return False
    if kind == "number":
        return isinstance(value, int | float) and not math.isnan(value)
    return isinstance(value, bool if kind == "flag" else str)


def _waivers_in_force(result: JointResult) -> list[Waiver]:
    """Those in date, if the checks show that waivers were considered. The run may have been told to ignore them."""
    if not result.joint.waivers or not any(map(_shows_a_waiver, result.checks)):
        return []
    return [each for each in result.joint.waivers if each.expires >= result.scope[TODAY]]


def _shows_a_waiver(check: Check) -> bool:
    remarks = check.remedy.texts if isinstance(check.remedy, Joined) else ()
    is_beyond_ceiling = any(isinstance(each, Phrase) and "ceiling" in each.arguments for each in remarks)
    return check.waiver is not None or check.definition is UNUSED or is_beyond_ceiling


def _ranges_in(schema: Any, root: Mapping[str, Any]) -> Iterator[tuple[str, Range]]:
    """The range of each key that a JSON Schema describes, at any depth."""
    if isinstance(schema, list):
        for each in schema:
            yield from _ranges_in(each, root)
    elif isinstance(schema, Mapping):
        for key, described in schema.get("properties", {}).items():
            if isinstance(described, Mapping) and ("$ref" in described or "type" in described):
                target = str(described.get("$ref", "")).removeprefix("#/$defs/")
                yield key, _range_of({**root.get("$defs", {}).get(target, {}), **described})
        for keyword, each in schema.items():
            yield from _ranges_in(list(each.values()) if keyword in ("properties", "$defs") else each, root)


def _range_of(schema: Mapping[str, Any]) -> Range:
    return Range(
        schema.get("exclusiveMinimum", schema.get("minimum", -math.inf)),
        schema.get("exclusiveMaximum", schema.get("maximum", math.inf)),
        "exclusiveMinimum" in schema,
        "exclusiveMaximum" in schema,
    )


def _widest(one: Range, other: Range) -> Range:
    """For a key that the schema has in two places."""
    low = min(one, other, key=lambda each: (each.least, each.above_least))
    high = max(one, other, key=lambda each: (each.greatest, not each.below_greatest))
    return Range(low.least, high.greatest, low.above_least, high.below_greatest)
