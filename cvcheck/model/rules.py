"""Rules as records: what rule files say, and the programs that are compiled from them.

A definition is what the files say after `extends` and overrides, and before any formula is looked at. Each key of an
entry is a field of its record. To add a key, add it to rules.schema.json and to the record here: loading and export
then carry it. `OVERRIDABLE` says which keys a later file may change.
"""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import FrozenInstanceError, dataclass, replace
from functools import cached_property
from typing import Any, ClassVar, NamedTuple, Self, TypeVar, dataclass_transform

from cvcheck.base.language import Text, say
from cvcheck.base.problems import InputError, Location, Problem, fault, quote, suggest
from cvcheck.formulas.evaluate import Formula
from cvcheck.formulas.namespace import Namespace
from cvcheck.parsing.fields import Fields, Map

Wording = str | Mapping[str, str]
"""Text as a rule file gives it: one string, or one for each language."""
WrittenTable = Mapping[str, float | Mapping[str, float]]
"""Values by key as typed, or by one key and then another."""
_Record = TypeVar("_Record")
_Item = TypeVar("_Item")

# Definitions.


@dataclass_transform(kw_only_default=True, frozen_default=True, eq_default=False)
def _record(cls: type[_Record]) -> type[_Record]:
    """A frozen dataclass that shares the methods of `Entry`, since generating them for each would slow every run."""
    return dataclass(init=False, kw_only=True, eq=False, repr=False)(cls)


@_record
class Entry:
    """A mapping in a rule file. `stated` has the keys that were given, in their order."""

    stated: tuple[str, ...] = ()

    def __init__(self, **fields: object) -> None:
        if not fields.keys() <= self.__dataclass_fields__.keys():
            unknown = min(fields.keys() - self.__dataclass_fields__.keys())
            raise TypeError(f"{type(self).__name__} has no field {unknown!r}")
        vars(self).update(fields)  # a field that is not given shows its default, from the class

    def __setattr__(self, name: str, value: object) -> None:
        raise FrozenInstanceError(f"cannot assign to field {name!r}")

    def __delattr__(self, name: str) -> None:
        raise FrozenInstanceError(f"cannot delete field {name!r}")

    def as_written(self) -> dict[str, object]:
        """The mapping that would give this record again."""
        return {key: _written(self._value_of(key)) for key in self.stated}

    def _value_of(self, key: str) -> object:
        return getattr(self, key)


def _written(value: object) -> object:
    if isinstance(value, tuple):
        return [_written(each) for each in value]
    return value.as_written() if isinstance(value, Entry) else value


@_record
class Remedy(Entry):
    """Advice for a rule that is not met. The first whose condition holds is shown."""

    text: Wording
    when: str | None = None


@_record
class Example(Entry):
    """Values as they were typed, and what the rule should make of them."""

    given: Mapping[str, str]
    expect: str
    material_class: str | None = None


_NESTED: dict[str, type[Entry]] = {"remedy": Remedy, "examples": Example}
_HELD_AS = {"id": "name", "applies_to": "classes", "at": "shown_at"}


def _fields_from(data: Mapping[str, object]) -> dict[str, Any]:
    """The values of a validated mapping, as arguments of its record."""
    fields: dict[str, Any] = {}
    for key, value in data.items():
        if isinstance(value, list):
            value = tuple([_NESTED[key](stated=tuple(each), **each) for each in value] if key in _NESTED else value)
        fields[_HELD_AS.get(key, key)] = value
    return fields


@_record
class Definition(Entry):
    """One entry of a section. `layers` has the entry as first written, then each override of it."""

    OVERRIDABLE: ClassVar[frozenset[str]] = frozenset()

    name: str = ""
    classes: tuple[str, ...]
    layers: tuple[Fields, ...]

    @classmethod
    def read(cls, entry: Fields, classes: tuple[str, ...], name: str = "") -> Self:
        """The record of a validated entry. `name` is for one that is listed under its name."""
        fields = {"name": name, **_fields_from(entry.data), "classes": classes}
        return cls(stated=tuple(entry.data), layers=(entry,), **fields)

    def overridden(self, changes: Mapping[str, object], layer: Fields) -> Self:
        stated = tuple(dict.fromkeys([*self.stated, *changes]))
        return replace(self, stated=stated, layers=(*self.layers, layer), **_fields_from(changes))

    def respelled(self, values: Mapping[str, object]) -> Self:
        """With other values for some of its keys, which still count as those that its files gave."""
        return replace(self, **_fields_from(values)) if values else self

    def layer_of(self, key: str) -> Fields:
        """The entry or override whose value of `key` is in force."""
        for layer in reversed(self.layers):
            keys = layer.data if isinstance(layer.data, dict) else ["value"]  # a parameter may be a bare value
            if key in keys:
                return layer
        return self.layers[0]

    def at(self, key: str) -> Location:
        layer = self.layer_of(key)
        was_typed = isinstance(layer.raw, Mapping) and key in layer.raw
        return layer.at(key) if was_typed else layer.at()

    def error(self, key: str, fault: Text, remedy: Text = "") -> InputError:
        return InputError.at(self.at(key), fault, remedy)

    def _value_of(self, key: str) -> object:
        return getattr(self, _HELD_AS.get(key, key))

    @cached_property
    def data(self) -> Mapping[str, Any]:
        """The entry by key, for programs and templates that read it so. Prefer the named fields."""
        return self.as_written()


@_record
class Described(Definition):
    """What parameters, quantities and rules have in common. `reason` is why it was changed."""

    title: Wording = ""
    unit: str = ""
    source: Wording = ""
    reason: str = ""


@_record
class Parameter(Described):
    """A limit or coefficient: either one `value`, or a `table` of them."""

    value: float | None = None
    table: WrittenTable | None = None
    lookup: tuple[str, ...] = ()
    """How each key of the table finds its entry. If empty, as text."""
    symbol: str = ""
    stricter: str = ""
    """'lower' or 'higher', if a change that way is safe."""

    @classmethod
    def read(cls, entry: Fields, classes: tuple[str, ...], name: str = "") -> Self:
        parameter = super().read(entry, classes, name)
        return parameter if parameter.table is None else replace(parameter, layers=(_with_flat_table(entry),))

    def overridden(self, changes: Mapping[str, object], layer: Fields) -> Self:
        """A change to a row of a table with two keys leaves the rest of the row as it was."""
        if self.table is not None and "table" in changes:
            changes = {**changes, "table": self._merged(self.table, layer.child("table"))}
        return super().overridden(changes, _with_flat_table(layer))

    def _merged(self, old: WrittenTable, changes: Fields) -> dict[str, object]:
        merged: dict[str, object] = dict(old)
        for key, value in changes.data.items():
            if key not in old:
                cause = fault("rules.unknown-table-entry", name=self.name, key=quote(key))
                raise changes.error(key, cause, suggest(key, old))
            row = old[key]
            if isinstance(row, Mapping) != isinstance(value, Mapping):
                cause = fault("rules.table-shape", name=self.name)
                raise changes.error(key, cause, say("Give the entry as many keys as the table has."))
            merged[key] = self._merged(row, changes.child(key)) if isinstance(row, Mapping) else value
        return merged

    @property
    def value_key(self) -> str:
        return "value" if self.table is None else "table"

    @property
    def constant(self) -> float | WrittenTable | None:
        return self.value if self.table is None else self.table

    @property
    def entries(self) -> dict[str, float]:
        """Each value, labelled as a formula would name it."""
        if self.table is not None:
            return {f"{self.name}[{key}]": value for key, value in _flat(self.table).items()}
        assert self.value is not None
        return {self.name: self.value}


def _flat(table: Mapping[str, Any]) -> dict[str, Any]:
    """The entries of a table, with two keys joined as 'first, second'."""
    flat = {}
    for key, value in table.items():
        flat.update(
            {f"{key}, {inner}": each for inner, each in value.items()} if isinstance(value, Mapping) else {key: value}
        )
    return flat


def _with_flat_table(entry: Fields) -> Fields:
    """The entry with every value of its table one level deep, so that all tables have their units checked alike."""
    rows = entry.get("table") if isinstance(entry.data, dict) else None
    if not isinstance(rows, Mapping) or not any(isinstance(row, Mapping) for row in rows.values()):
        return entry
    written = entry.raw["table"]
    table = Map(_flat(written))
    table.marks = _flat(
        {key: row.marks if isinstance(row, Map) else written.marks[key] for key, row in written.items()}
    )
    copy = entry.without(())
    copy.data["table"], copy.raw["table"] = _flat(entry["table"]), table
    return copy


@_record
class QuantityDefinition(Described):
    """An input, or a value that a formula derives."""

    OVERRIDABLE = frozenset({"formula", "when", "source", "note", "title", "reason", "applies_to"})

    symbol: str = ""
    formula: str | None = None
    when: str | None = None
    note: Wording = ""
    input: bool = False
    per: str = ""
    type: str = "number"
    choices: tuple[str, ...] = ()
    unbounded: bool = False
    margin_of: str | None = None
    """In place of a formula, a rule. The value is the greatest factor on `scale`, with `hold` held, that meets it."""
    scale: tuple[str, ...] = ()
    hold: tuple[str, ...] = ()
    design_condition: bool = False
    """Whether the report lists its values among the design conditions."""

    @property
    def is_input(self) -> bool:
        """Whether a joint supplies it."""
        return self.input or (self.formula is None and self.margin_of is None)

    @property
    def part(self) -> str:
        """The kind of part of which an input is a value, or '' for the joint."""
        return self.per


@_record
class CompanyField(QuantityDefinition):
    """An input that a rule file adds to the keys of a joint or, with `per`, of its loads or of a file it names."""

    minimum: float | None = None
    maximum: float | None = None
    required: bool = True

    @property
    def part(self) -> str:
        return "load" if self.per == "load" else ""


@_record
class RuleDefinition(Described):
    """It has either a formula to `require`, or the id of a plugin's Python `check`."""

    OVERRIDABLE = frozenset(
        {"require", "when", "level", "enabled", "source", "title", "remedy", "examples", "reason", "locked"}
    )

    require: str | None = None
    check: str | None = None
    when: str | None = None
    level: str = "error"
    enabled: bool = True
    remedy: Wording | tuple[Remedy, ...] = ()
    capacity: bool = False
    locked: bool = False
    shown_at: str | None = None
    """The key `at`: the input on whose line a result is shown."""
    source_of: str | None = None
    examples: tuple[Example, ...] = ()

    @property
    def remedies(self) -> tuple[Remedy, ...]:
        return self.remedy if isinstance(self.remedy, tuple) else (Remedy(text=self.remedy),)


@_record
class ReviewItem(Definition):
    """An item of the manual checklist."""

    title: Wording
    source: Wording = "cvcheck"
    scope: str = "joint"
    """Where the checklist asks it: 'joint', 'bonding_system' or 'project'."""
    when: str | None = None


@_record
class Note(Definition):
    """A statement for the report, printed where its condition holds."""

    text: Wording
    when: str | None = None


@_record
class BasisParagraph(Definition):
    """A paragraph of the report's design basis."""

    title: Wording
    text: Wording


@_record
class CitedWork(Definition):
    """An entry of the report's references."""

    text: Wording


class WaiverPolicy(NamedTuple):
    """What a waiver must meet. A term that is None is not asked for. `longest` is in hours."""

    written: Fields
    approvers: tuple[str, ...] | None
    longest: float | None
    up_to: float | None

    @classmethod
    def read(cls, entry: Fields) -> "WaiverPolicy":
        approvers = tuple(entry["approvers"]) if "approvers" in entry else None
        return cls(entry, approvers, entry.get("longest"), read_ceiling(entry))

    def as_written(self) -> dict[str, str | list[str]]:
        return {key: self.written.typed(key) or self.written[key] for key in self.written.data}

    @property
    def terms(self) -> str:
        """As a rule file spells them, on one line."""
        stated = self.as_written().items()
        return "; ".join(f"{key}: {term if isinstance(term, str) else ', '.join(term)}" for key, term in stated)


def read_ceiling(entry: Fields) -> float | None:
    """The `up_to` of a waiver or a policy. One below 100 % would cover nothing, and a bare 105 is in doubt."""
    if "up_to" not in entry:
        return None
    up_to, typed = float(entry["up_to"]), entry.typed("up_to")
    if up_to < 1 or (up_to >= 2 and "%" not in typed and "％" not in typed):
        raise entry.error("up_to", fault("waiver.unclear-ceiling", text=quote(typed)))
    return up_to


class Definitions(NamedTuple):
    """Each section of the rule files, merged. `quantities` has the company's own fields too."""

    parameters: dict[str, Parameter]
    quantities: list[QuantityDefinition]
    rules: dict[str, RuleDefinition]
    checklist: dict[str, ReviewItem]
    notes: list[Note]
    basis: list[BasisParagraph]
    references: list[CitedWork]
    waiver_policies: list[WaiverPolicy] = []  # noqa: RUF012

    @classmethod
    def empty(cls) -> "Definitions":
        return cls({}, [], {}, {}, [], [], [], [])

    def declared(self) -> list[Parameter | QuantityDefinition]:
        """All that gives a formula a name to use."""
        return [*self.parameters.values(), *self.quantities]

    def described(self) -> list[Described]:
        """The rules, parameters and quantities."""
        return [*self.rules.values(), *self.declared()]

    def copy(self) -> "Definitions":
        return Definitions._make(section.copy() for section in self)


# The rules in force for one material class, with their formulas checked.


class Quantity(NamedTuple):
    """Anything that a formula can name: a parameter, an input, or a derived quantity.

    An input with a formula is derived only if the specification does not give it.
    """

    name: str
    symbol: str
    unit: str
    title: Text
    source: Text
    per: str
    is_input: bool
    formula: Formula | None
    when: Formula | None
    unbounded: bool
    definition: Parameter | QuantityDefinition
    note: Text = ""
    search: "Search | None" = None
    """How it is found, if it is the margin of a rule in force."""

    def values_read(self) -> list[str]:
        """The names whose values its formula uses, in any of its cases."""
        return self.formula.node.values_read() if self.formula else []


class Message(NamedTuple):
    """Text with {formulas} in it, shown where its condition holds."""

    when: Formula | None
    text: Mapping[str, str]
    gaps: Mapping[str, Formula]
    per: str


class Bound(NamedTuple):
    """`relation` is what the value must be to the limit, such as '<='."""

    relation: str
    limit: Formula


class Comparison(NamedTuple):
    """A requirement as a value and its bounds. A range has two bounds."""

    value: Formula
    bounds: tuple[Bound, ...]


class JointValues(NamedTuple):
    """What a Python check sees: the joint's inputs and derived quantities, and those of each load."""

    values: Mapping[str, Any]
    loads: Sequence[Mapping[str, Any]]


class Outcome(NamedTuple):
    """What a Python check returns. `relation` is what the value must be to the limit, such as '<='."""

    passed: bool
    value: float | None = None
    limit: float | None = None
    relation: str = "<="
    remedy: Text = ""


class Rule(NamedTuple):
    id: str
    title: Text
    source: Text = ""
    level: str = "error"
    per: str = ""
    unit: str = ""
    require: Formula | None = None
    when: Formula | None = None
    comparison: Comparison | None = None
    python: Callable[[JointValues], Outcome] | None = None
    plugin: str = ""
    remedies: tuple[Message, ...] = ()
    capacity: bool = False
    """Whether the rule sets a load against a capacity, and so can be the joint's governing check."""
    at: tuple[str, ...] = ()
    """The inputs on whose line a result is shown: the first that the joint has."""
    definition: RuleDefinition | None = None
    """None for a check that cvcheck makes itself, and not from a rule file or a plugin."""
    is_review_item: bool = False
    margin: str = ""
    """The quantity of the joint that is the greatest factor on its loads at which the rule is met."""

    @property
    def requirement(self) -> str:
        """The formula as the rule file wrote it, or '' if there is none."""
        return (self.definition.require or "") if self.definition else ""

    @property
    def can_fail(self) -> bool:
        """False for a rule that only warns."""
        return self.level == "error"

    @property
    def judges_input(self) -> bool:
        """Whether it asks if an input is believable, and so says nothing of the joint. Its id tells, in any file."""
        return self.id.startswith("plausibility.")

    @property
    def judges_joint(self) -> bool:
        """Whether meeting it counts towards a pass. A joint to which no such rule applies has no verdict."""
        return self.can_fail and not self.judges_input


class Search(NamedTuple):
    """A `rule` is tried with the values in `scale` multiplied, and the quantities in `again` derived afresh."""

    rule: Rule
    scale: tuple[str, ...]
    again: frozenset[str]
    terms: tuple[str, ...]
    """The last of those that is for each part, if any is. It tells which rows of a long part matter most."""


class BlindSpot(NamedTuple):
    """An override under which a rule checks loads alone, or no longer reads some optional `inputs`.

    `location` is the override's, and `formula` is the one that it replaced.
    """

    rule: str
    location: Location
    formula: str
    checks_alone: bool
    inputs: tuple[str, ...]
    derived: tuple[str, ...] = ()
    """Values of the whole joint that it no longer reads."""


class Plan(NamedTuple):
    """The part of a program that can apply to a joint."""

    derived: tuple[Quantity, ...]
    rules: tuple[Rule, ...]
    notes: tuple[Message, ...]


class Program(NamedTuple):
    """All that is evaluated for a joint of one class. `derived` is in the order of evaluation."""

    material_class: str
    namespace: Namespace
    quantities: Mapping[str, Quantity]
    derived: tuple[Quantity, ...]
    inputs: Mapping[str, frozenset[str]]
    """The names of the inputs, for the joint ('') and for each kind of part."""
    fields: Mapping[str, CompanyField]
    """The company's own fields."""
    rules: tuple[Rule, ...]
    notes: tuple[Message, ...]
    checklist: Mapping[str, ReviewItem]
    words: Mapping[str, Text] = {}
    together: frozenset[str] = frozenset()
    """The kinds of part that some formula gathers with their companions."""
    is_built_in: bool = False
    """Whether the class is cvcheck's own."""
    renamed: Mapping[str, str] = {}
    """Each built-in name that has given way to another file's, and the name under which it carries on."""
    built_in_view: "Program | None" = None
    """If any has, the same program with those names exchanged, for built-in code."""
    warnings: tuple[Problem, ...] = ()
    """What is doubtful in the rule files, such as an area compared with a stress."""
    blind_spots: tuple[BlindSpot, ...] = ()
    plans: dict[frozenset[str], Plan] | None = None
    """Those that `plan` has worked out."""
    waiver_policies: tuple[WaiverPolicy, ...] = ()
    judges_loads: bool = False
    """Whether every load must be examined: there are rules for each load, and no check of capacity is switched off."""
    asked_when: Mapping[str, Formula | None] = {}
    """The condition of each review item. One with none is asked for every joint."""
    steps: tuple[Quantity, ...] = ()
    """`derived`, with the margins in their places among them."""

    def plan(self, given: frozenset[str]) -> Plan:
        """What is left where only these names are given. 'per load' among them says that there are loads.

        So a joint pays nothing for the rules that it does not use.
        """
        plans = {} if self.plans is None else self.plans
        if given not in plans:
            known = set(given)

            def may_apply(each: Quantity | Rule | Message) -> bool:
                has_subject = not each.per or f"per {each.per}" in known
                return has_subject and not (each.when and each.when.is_false_without(lambda name: name not in known))

            derived = []
            for quantity in filter(may_apply, self.steps):  # each is judged by those before it
                derived.append(quantity)
                known.add(quantity.name)
            rules, notes = tuple(filter(may_apply, self.rules)), tuple(filter(may_apply, self.notes))
            plans[given] = Plan(tuple(derived), rules, notes)
        return plans[given]

    def fields_per(self, per: str) -> dict[str, CompanyField]:
        """The company's fields on the joint (''), on each 'load', or on a holder."""
        return {name: field for name, field in self.fields.items() if field.per == per}

    def needs(
        self, names: Iterable[str], reads: Callable[[Quantity], Iterable[str]] = Quantity.values_read
    ) -> set[str]:
        """These names, and every parameter, input and quantity that their values rest on.

        `reads` gives the names that one quantity uses. Pass another to follow only the cases that a joint took, say.
        """
        return set(reached(names, lambda name: reads(self.quantities[name])))

    def word(self, name: str) -> Text:
        """How documents print a choice, or the name or kind of a part. One that the class has no word for stays."""
        return self.words.get(name, name)


def reached(start: Iterable[_Item], uses: Callable[[_Item], Iterable[_Item]]) -> list[_Item]:
    """The items of `start`, all that they use, and so on: each once, nearest first."""
    found = list(dict.fromkeys(start))
    seen = set(found)
    for item in found:  # the list grows as it is read
        for used in uses(item):
            if used not in seen:
                seen.add(used)
                found.append(used)
    return found


# The rules in force, and where they depart from the built-in ones.


class Loosening(NamedTuple):
    """One departure. `location` is None if a built-in rule is simply not there."""

    name: str
    change: Text
    reason: str
    classes: tuple[str, ...]
    location: Location | None


class RuleSet(NamedTuple):
    """Merged rule files, with a program for each material class."""

    name: str
    definitions: Definitions
    programs: Mapping[str, Program]
    looser: tuple[Loosening, ...]
    stages: tuple[Definitions, ...]
    paths: tuple[str, ...]
    looser_than_enforced: tuple[Loosening, ...] = ()
    """The departures from the built-in rules with the `--rules` files. What those files loosen is not among them."""
