"""What a plugin can hand to cvcheck."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any, NamedTuple

from cvcheck.base.files import Files
from cvcheck.base.language import Text
from cvcheck.model.exhibits import Exhibit
from cvcheck.model.holders import Holder
from cvcheck.model.joints import Inputs
from cvcheck.model.results import JointResult
from cvcheck.model.rules import JointValues, Outcome
from cvcheck.model.starters import ExampleWorkbook
from cvcheck.parsing.fields import Fields


class Summary(NamedTuple):
    """What a class has to say about an evaluated joint: notes for people, and `details` for the JSON result."""

    notes: Sequence[Text] = ()
    details: Mapping[str, Any] = {}


class MaterialClass(NamedTuple):
    """A value of `material_class`, and all that it takes to check such a joint."""

    name: str
    title: Text
    schema: Mapping[str, Any]
    """JSON Schema of the class's own keys on a joint. See `field_schema`."""
    read: Callable[[Fields, Inputs, Files], None]
    """Fills in the inputs from a validated joint. Raises `InputError` for bad input."""
    rule_sets: Sequence[str]
    """Names of the rule sets that define the class. They become part of `default`."""
    families: Sequence[str] = ()
    """Further names by which `applies_to` can reach the class."""
    exhibits: Callable[[JointResult], Iterable[Exhibit]] | None = None
    summarise: Callable[[JointResult], Summary] | None = None
    starter: Text = ""
    """The commented keys of one joint, unindented, for `cvcheck init`."""
    words: Mapping[str, Text] = {}
    """How documents print the class's choices and kinds of series, such as `high_cycle`."""
    holders: Sequence[Holder] = ()
    """Files that a joint can name, and on which a company's fields can sit."""
    example: ExampleWorkbook | None = None
    """What a starter workbook holds. Without it, that is the joint of `starter`."""


class PythonCheck(NamedTuple):
    """A rule that is too procedural for a formula. It is listed, waived and overridden like any other."""

    id: str
    title: Text
    applies_to: Sequence[str]
    source: Text
    run: Callable[[JointValues], Outcome]
    level: str = "error"
    when: str = ""
    """A formula: the check applies only where it holds."""
    unit: str = ""
    rule_set: str = "default"
    """The check is in force whenever this rule set is."""
    examples: Sequence[Mapping[str, Any]] = ()
    """As in a rule file: {"given": {...}, "expect": "pass"}."""
