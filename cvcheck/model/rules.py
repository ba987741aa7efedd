"""The rules in force for one material class, with their formulas checked."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any, NamedTuple

from cvcheck.base.language import Text
from cvcheck.base.problems import Problem
from cvcheck.formulas.evaluate import Formula
from cvcheck.formulas.namespace import Namespace
from cvcheck.model.definitions import CompanyField, Parameter, QuantityDefinition, ReviewItem, RuleDefinition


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

    @property
    def requirement(self) -> str:
        """The formula as the rule file wrote it, or '' if there is none."""
        return (self.definition.require or "") if self.definition else ""

    @property
    def can_fail(self) -> bool:
        """False for a rule that only warns."""
        return self.level == "error"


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

    def fields_per(self, per: str) -> dict[str, CompanyField]:
        """The company's fields on the joint (''), on each 'load', or on a holder."""
        return {name: field for name, field in self.fields.items() if field.per == per}

    def word(self, name: str) -> Text:
        """How documents print a choice, or the name or kind of a part. One that the class has no word for stays."""
        return self.words.get(name, name)
