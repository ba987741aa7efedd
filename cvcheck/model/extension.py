"""What a plugin can hand to cvcheck."""

from argparse import ArgumentParser, Namespace
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any, NamedTuple, Self

from cvcheck.base.files import Files
from cvcheck.base.language import Text, localise, say
from cvcheck.model.exhibits import Arrow, Exhibit, Label, Rectangle
from cvcheck.model.joints import Holder, Inputs
from cvcheck.model.results import JointResult
from cvcheck.model.rules import JointValues, Outcome
from cvcheck.parsing.fields import Fields

KEY_LIST_SHEET = say("Other keys")
CHOICES_SHEET = "Lists"
RESERVED = ("check", "report", "checklist", "package", "verify", "diff", "rules", "init", "schema", "plugins")
"""The names of the core's own commands."""

# The made-up examples that a material class offers to `cvcheck init`.


class Starter(str):
    """The English of a YAML starter, which carries its translations. A plugin can add to it as to any string."""

    translations: Mapping[str, str]

    def __new__(cls, english: str, **translations: str) -> Self:
        starter = super().__new__(cls, english)
        starter.translations = translations
        return starter


def starter_in(starter: Text, language: str) -> str:
    if isinstance(starter, Starter):
        return starter.translations.get(language, str(starter))
    return localise(starter, language)


class KeySheet(NamedTuple):
    """A sheet of keys and values, in place of the file of the class's `Holder` whose key is `holder`."""

    name: Text
    holder: str
    values: Mapping[str, Text]
    """By dotted path, in order. '' leaves a key to be filled in."""


class TableSheet(NamedTuple):
    """A sheet of data, such as coupon results."""

    name: Text
    headings: Sequence[Text]
    rows: Sequence[Sequence[Text | float]]


class JobSheet(NamedTuple):
    """A table of the job, such as its environments. `table` is the key of a `JobTable` of the class's holders."""

    name: Text
    table: str
    columns: Mapping[str, Text]
    """The help on each column, by dotted path."""
    rows: Sequence[Sequence[Text]]
    """Values in the order of the columns. A row may stop short."""


Sketch = Sequence[Rectangle | Arrow | Label]
"""In pixels from the bottom left corner."""


class ExampleWorkbook(NamedTuple):
    """What a starter workbook holds. Values are as they are typed in YAML, such as '60 mm' or 'true'."""

    columns: Sequence[str]
    """The dotted paths of the keys that a designer commonly needs, without `id`, `title` and `material_class`."""
    rows: Sequence[Mapping[str, Text]]
    """One for each load, by path. A row with no `id` adds a load to the joint above."""
    sheets: Sequence[KeySheet | TableSheet | JobSheet] = ()
    help: Mapping[str, Text] = {}
    """By path, in place of the schema's description, which speaks of YAML."""
    sketch: Sketch = ()
    """Of the axes. It gets a sheet of its own."""


# What the hooks return.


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


class Command(NamedTuple):
    """`cvcheck NAME`. Every command also gets `--format` (text or json) and `--plugin`."""

    name: str
    about: Text
    """One line for `cvcheck --help`, with no capital and no full stop."""
    add_arguments: Callable[[ArgumentParser], object]
    run: Callable[[Namespace], int]
    """Returns the exit status: 0 passes, 1 fails, 2 has no verdict. Raises `InputError` for bad input."""
    uses_rules: bool = False
    """Whether it also gets `--rules` and the other options of `check`, for `rules_in_force`."""


class ValidationCase(NamedTuple):
    """A published or independently worked value, beside what the program computes.

    It is one row of a package's validation annex, which lists each reference that a `source` cites as `[ID]`.
    """

    source: str
    case: Text
    quantity: Text
    published: str
    """The number as printed, such as '1.35e-3'. Its last digit sets the tolerance."""
    computed: float
    unit: str = ""
    remark: Text = ""
    corrected: str = ""
    """Where the printed number is wrong: what the source's own equations give by hand."""

    @property
    def agrees(self) -> bool:
        return self._rounds_to(self.published)

    @property
    def explained(self) -> bool:
        return bool(self.corrected) and self._rounds_to(self.corrected)

    def _rounds_to(self, printed: str) -> bool:
        mantissa, _, exponent = printed.lower().partition("e")
        _, _, decimals = mantissa.partition(".")
        last_digit = 10.0 ** (int(exponent or 0) - len(decimals))
        return abs(self.computed - float(printed)) <= 0.5001 * last_digit
