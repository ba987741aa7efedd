"""The cells of one joint, before it is known where they will stand: its shape, its limits and its saved values."""

import math
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from enum import Enum, IntEnum, auto
from itertools import groupby
from typing import Any, NamedTuple

from cvcheck.base.display import visible
from cvcheck.base.language import Joined, Phrase, Text, localise, say, status_word
from cvcheck.engine.signoff import UNUSED
from cvcheck.formulas.evaluate import Formula
from cvcheck.formulas.functions import LookupTable
from cvcheck.formulas.runtime import FAILURES, PARTS, ROWS, TODAY, TOGETHER, Values
from cvcheck.formulas.syntax import Node
from cvcheck.model.extension import MaterialClass
from cvcheck.model.joints import Inputs, Waiver
from cvcheck.model.results import Check, JointResult, worst
from cvcheck.model.rules import Program, Quantity
from cvcheck.model.runs import Strictness
from cvcheck.rendering.workbook.formulas import ABSENT, INFINITY, Code, UntranslatableError, day_serial, held, quoted
from cvcheck.rendering.xlsx import CellValue

MARK = "\0"
"""In a planned formula, what stands on both sides of the number of a reference."""
RECALCULATE = say("Recalculate with cvcheck")
_LONGEST_GUARDED_TEXT = 60
FIRST_LIMIT_ROW = 4
"""As a spreadsheet counts. The row above has the headings, and the one above that the cell `usable`."""
VALUE_COLUMN, SAVED_COLUMN = "D", "G"
_FEW_CASES = 8
_MANY_ROWS = say("(many rows)")
_FROM_THE_WORST = ("error", "fail", "warn", "waived")


class Section(IntEnum):
    """The groups of columns on a sheet, from left to right."""

    RESULT = auto()
    GREATEST_UTILISATION = auto()
    QUANTITY = auto()
    TERM = auto()
    MEASURE = auto()
    STATUS = auto()
    GUARD = auto()


class Column(NamedTuple):
    """`name` is that of a quantity, rule or guard. `aspect` tells apart the columns that one name has."""

    section: Section
    name: str = ""
    aspect: str = ""


RESULT = Column(Section.RESULT)
GREATEST_UTILISATION = Column(Section.GREATEST_UTILISATION)
OTHER_FINDINGS = Column(Section.STATUS)
USABLE = Column(Section.GUARD, "usable")
READY = Column(Section.GUARD, "ready")
UNCHANGED = Column(Section.GUARD, "unchanged")
VALUE, LIMIT, UTILISATION = "1-value", "2-limit", "3-utilisation"
"""The aspects of a rule's measures."""


class Place(NamedTuple):
    """The row of the joint itself, or of one of its parts."""

    kind: str = ""
    number: int = 0


JOINT = Place()


class At(NamedTuple):
    """One cell."""

    place: Place
    column: Column


class Down(NamedTuple):
    """A column, over all the joint's parts of one kind, or over a run of them from the first to the last."""

    kind: str
    column: Column
    run: tuple[int, int] | None = None


class Across(NamedTuple):
    """A section of one row."""

    place: Place
    section: Section


class Saved(NamedTuple):
    """The value that a cell had when the workbook was written."""

    cell: At


Reference = At | Down | Across | Saved


class Look(Enum):
    INPUT = auto()
    FORMULA = auto()
    FIXED = auto()


class Cell(NamedTuple):
    """With no `formula` it is a value. `holds_if` must all be true, or a fixed value behind it is out of date."""

    look: Look
    formula: str = ""
    holds_if: frozenset[str] = frozenset()


class Plan:
    """The cells of every joint of one shape."""

    def __init__(self) -> None:
        self.cells: dict[At, Cell] = {}
        self.references: list[Reference] = []
        self._numbers: dict[tuple[type, Reference], int] = {}

    def refer(self, reference: Reference) -> str:
        number = self._numbers.setdefault((type(reference), reference), len(self.references))
        if number == len(self.references):
            self.references.append(reference)
        return f"{MARK}{number}{MARK}"

    def references_in(self, formula: str) -> list[Reference]:
        return [self.references[int(number)] for number in formula.split(MARK)[1::2]]


class Words(NamedTuple):
    """The statuses in one language."""

    language: str

    def of(self, status: str) -> str:
        """`status` is that of a check, 'ok', 'stale', or '' for a rule that does not apply."""
        if not status:
            return ABSENT
        return self.text(RECALCULATE if status == "stale" else status_word(status))

    def flag(self, value: bool) -> str:
        return self.text(say("yes") if value else say("no"))

    def code(self, status: str) -> str:
        return quoted(self.of(status))

    def text(self, text: Text) -> str:
        return localise(text, self.language)


# All that decides a joint's formulas. Joints of the same shape differ only in their values.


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
    """`members` are the runs of parts that act together in this one, if it has companions."""

    place: Place
    inputs: tuple[Given, ...]
    has_rows: bool
    members: tuple[tuple[int, int], ...]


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
    """Parts that join many cases come first, so that each case has them as one range."""
    yield JOINT, result.joint.inputs, result.scope
    judged = {each.per for each in result.program.rules} | {each.per for each in result.program.quantities.values()}
    for kind, parts in result.joint.inputs.parts.items():
        scopes = result.scope[PARTS][kind] if kind in judged else []
        cases = Counter(member for values in scopes for member in values.get(TOGETHER, ()))
        order = sorted(range(len(scopes)), key=lambda index: -max(cases[index], _FEW_CASES))
        yield from ((Place(kind, number), parts[index], scopes[index]) for number, index in enumerate(order))


def _runs(numbers: Iterable[int]) -> tuple[tuple[int, int], ...]:
    runs = (list(run) for _, run in groupby(enumerate(sorted(numbers)), lambda each: each[1] - each[0]))
    return tuple((run[0][1], run[-1][1]) for run in runs)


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
        listed, parts = list(rows_of(result)), result.scope[PARTS]
        numbers = {id(values): place.number for place, _, values in listed}
        rows = tuple(
            RowShape(
                place,
                tuple(self._given(name, inputs, place) for name in inputs.values if name in self._program.quantities),
                bool(inputs.rows),
                _runs(numbers[id(parts[place.kind][each])] for each in values.get(TOGETHER, ())),
            )
            for place, inputs, values in listed
        )
        loads = {load.name: place.number for place, load, _ in listed if place.kind == "load"}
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
        if not _fits_a_cell(value, meaning.type):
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


def _fits_a_cell(value: object, kind: str) -> bool:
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


# Where each parameter, and each entry of a table, stands on the sheet of limits.


class Limit(NamedTuple):
    """`labels` are the keys of a table's entry."""

    quantity: Quantity
    labels: tuple[str, ...]
    value: float
    row: int


class Limits:
    def __init__(self, program: Program, sheet: str) -> None:
        self.sheet = sheet
        self._by_name: dict[str, dict[tuple[str, ...], Limit]] = {}
        self.all: list[Limit] = []
        for name, quantity in program.quantities.items():
            meaning = program.namespace.names[name]
            if meaning.constant is None:
                continue
            for labels, value in _entries(meaning.table) if meaning.table else [((), meaning.constant)]:
                limit = Limit(quantity, labels, value, FIRST_LIMIT_ROW + len(self.all))
                self._by_name.setdefault(name, {})[labels] = limit
                self.all.append(limit)

    @property
    def usable(self) -> str:
        """The cell that says whether every limit is a number."""
        return f"'{self.sheet}'!${VALUE_COLUMN}${FIRST_LIMIT_ROW - 2}"

    def entry(self, name: str, labels: tuple[str, ...] = ()) -> Code:
        limit = self._by_name[name][labels]
        return Code(f"'{self.sheet}'!${VALUE_COLUMN}${limit.row}", can_be_infinite=abs(limit.value) >= INFINITY)

    def changes(self, name: str | None = None) -> str:
        """A formula for how many entries of one parameter, or of all, differ from their saved values."""
        limits = self.all if name is None else list(self._by_name[name].values())
        if not limits:
            return "0"
        now, saved = (
            f"'{self.sheet}'!${each}${limits[0].row}:${each}${limits[-1].row}" for each in (VALUE_COLUMN, SAVED_COLUMN)
        )
        return f"SUMPRODUCT(--({now}<>{saved}))"


def _entries(table: LookupTable) -> Iterator[tuple[tuple[str, ...], float]]:
    for row in table.rows:
        if isinstance(row.value, LookupTable):
            yield from (((row.label, *labels), value) for labels, value in _entries(row.value))
        else:
            yield (row.label,), row.value


# What the joints of one material class share, under one rule set.


class Term(NamedTuple):
    """What a gathering takes from each part. `owner` is the title of the quantity or rule that first needed it."""

    how: str
    formula: Formula
    owner: Text


class Context:
    def __init__(self, program: Program, limits: Limits, words: Words, today: str) -> None:
        self.program, self.limits, self.words, self.today = program, limits, words, today
        self.rules = {rule.id: rule for rule in program.rules}
        self.terms: dict[Column, Term] = {}
        self._columns: dict[str, Column] = {}
        choices = {choice for meaning in program.namespace.names.values() for choice in meaning.choices}
        spelt = {choice: words.text(program.word(choice)) for choice in choices}
        is_clear = len({*spelt.values(), *choices}) == len(choices) + sum(key != word for key, word in spelt.items())
        self._spelt = spelt if is_clear else {}

    def spell(self, text: str) -> str:
        """A choice as a cell shows it: the report's word, unless two choices would then look alike."""
        return self._spelt.get(text, text)

    def choices(self, name: str) -> list[str]:
        """The words that may be typed in a quantity's cell."""
        meaning = self.program.namespace.names[name]
        return [*map(self.words.flag, (True, False))] if meaning.type == "flag" else [*map(self.spell, meaning.choices)]

    def term(self, how: str, node: Node, owner: Text) -> Column:
        column = self._columns.setdefault(f"{how} {node!r}", Column(Section.TERM, f"{len(self._columns):06}"))
        self.terms.setdefault(column, Term(how, Formula(node, self.program.namespace), owner))
        return column


# What the engine found for each cell. It is saved beside the formula, so that a preview shows it.


class SavedValues:
    """Call it with a cell of the joint."""

    def __init__(self, context: Context, result: JointResult) -> None:
        self._context, self._result = context, result
        rows = list(rows_of(result))
        self._values = {place: values for place, _, values in rows}
        places = {(place.kind, part.name, part.fields.at()): place for place, part, _ in rows if place.kind}
        self._checks: dict[tuple[Place, str], Check] = {}
        self._others: list[str] = []
        self._statuses: dict[Place, list[str]] = {place: [] for place in self._values}
        for check in result.checks:
            rule = check.definition
            if self._context.rules.get(rule.id) is rule:
                place = places[rule.per, check.part or "", check.location] if rule.per else JOINT
                self._checks[place, rule.id] = check
                self._statuses[place].append(check.status)
            else:
                self._others.append(check.status)

    def __call__(self, cell: At) -> CellValue:
        (place, column), words = cell, self._context.words
        check = self._checks.get((place, column.name))
        match column.section:
            case Section.QUANTITY:
                return self._quantity(self._values[place], column.name)
            case Section.TERM:
                return self._term(self._context.terms[column], self._values[place])
            case Section.STATUS if column == OTHER_FINDINGS:
                return words.of(next((each for each in _FROM_THE_WORST if each in self._others), ""))
            case Section.STATUS:
                return words.of(check.status if check else "")
            case Section.MEASURE:
                found = check and {VALUE: check.value, LIMIT: check.limit}.get(column.aspect, check.utilisation)
                return ABSENT if found is None else held(found)
            case Section.RESULT if place == JOINT:
                return words.of(self._result.standing)
            case Section.RESULT:
                verdict = worst(self._statuses[place])
                return words.of("waived" if verdict == "pass" and "waived" in self._statuses[place] else verdict)
            case Section.GREATEST_UTILISATION:
                capacities = [each for each in self._checks.values() if each.definition.capacity]
                shares = [each.ranked_utilisation for each in capacities if each.definition.can_fail]
                return ABSENT if None in shares or not shares else max(each or 0 for each in shares)
        return 1 if column == UNCHANGED else words.of("ok")

    def _quantity(self, values: Values, name: str) -> CellValue:
        if name not in values:
            return ABSENT
        value, kind = values[name], self._context.program.namespace.names[name].type
        if getattr(value, "ndim", 0):
            return self._context.words.text(_MANY_ROWS)
        value = value.item() if hasattr(value, "item") else value
        if not _fits_a_cell(value, kind):
            return visible(str(value))
        if kind == "date":
            return day_serial(value)
        if kind == "text":
            return visible(self._context.spell(value))
        return self._context.words.flag(value) if kind == "flag" else held(value)

    def _term(self, term: Term, values: Values) -> CellValue:
        try:
            if ROWS not in values:
                return held(float(term.formula.run(self._result.scope, values)))
            from cvcheck.formulas.arrays import evaluate_rows

            found = float(getattr(evaluate_rows(term.formula, self._result.scope, values), term.how)())
        except FAILURES:
            return ABSENT
        return held(found) if found == found else ABSENT
