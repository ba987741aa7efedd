"""Joints as read from a specification, before any rule has looked at them."""

import base64
from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

from cvcheck.base.display import with_unit
from cvcheck.base.language import Text
from cvcheck.base.problems import Location, Problem
from cvcheck.parsing.fields import Fields
from cvcheck.tables.account import Reading, omission


class Replaced(NamedTuple):
    """A value that a later one of the same name took the place of."""

    value: Any
    origin: tuple[Fields, str] | None


class Inputs:
    """The values that formulas can name, for a joint or for one of its parts, such as a load.

    A material class fills this in. Each name must be declared as an input in the class's rule file.
    """

    __slots__ = (
        "companions",
        "evidence",
        "fields",
        "focus",
        "measured",
        "name",
        "notes",
        "offered",
        "origins",
        "parts",
        "readings",
        "replaced",
        "rows",
        "title",
        "values",
        "warnings",
    )

    def __init__(self, name: str, fields: Fields) -> None:
        self.name = name
        self.title: Text = ""
        """For a load that the class made and nobody named: how documents print its name."""
        self.fields = fields
        self.values: dict[str, Any] = {}
        self.offered: dict[str, Any] = {}
        """Values that serve only a warning. Rules that do not declare one, such as an old package's, go without it."""
        self.origins: dict[str, tuple[Fields, str]] = {}
        self.replaced: dict[str, Replaced] = {}
        """What `take` wrote over: a company's field may have the name of a built-in input."""
        self.measured: tuple[str, ...] = ()
        self.parts: dict[str, list[Inputs]] = {}
        self.notes: tuple[Text, ...] = ()
        self.readings: tuple[Reading, ...] = ()
        self.warnings: tuple[Problem, ...] = ()
        self.companions: tuple[str, ...] = ()
        """For a part, the names of the other parts of its kind that act with it. `sum_together` adds them to it."""
        self.rows = 0
        """For a part whose values are NumPy arrays, their length. Formulas apply to each row."""
        self.focus: tuple[str, ...] = ()
        """The report works through the row with the largest value of the first of these that is not all zero."""
        self.evidence: Any = None
        """Anything that the class wants back when it draws its exhibits."""

    def take(self, fields: Fields, *keys: str, **renamed: str) -> None:
        """Copy values from the specification, each if it is there. `name="key"` gives a key another name."""
        data, values, origins = fields.data, self.values, self.origins
        for key in keys:
            if key in data:
                if key in values:
                    self.replaced[key] = Replaced(values[key], origins.get(key))
                values[key], origins[key] = data[key], (fields, key)
        for name, key in renamed.items():
            if key in data:
                values[name], origins[name] = data[key], (fields, key)

    def mark_measured(self, fields: Fields, key: str, *names: str) -> None:
        """Say that these quantities rest on the test data under `key`."""
        self.measured += names
        self.origins.update(dict.fromkeys(names, (fields, key)))

    def note(self, text: Text) -> None:
        """Tell the user how an input was understood. Every output shows it."""
        if text not in self.notes:
            self.notes += (text,)

    def warn(self, problem: Problem) -> None:
        """Give the joint a warning about doubtful input. The problem's code names it, and its remedy settles it."""
        if problem not in self.warnings:
            self.warnings += (problem,)

    def record(self, reading: Reading) -> None:
        """Say that the joint rests on a table, with the notes and warnings of its reading."""
        if reading not in self.readings:
            self.readings += (reading,)
        for note in filter(None, (*reading.notes, omission(reading))):
            self.note(note)
        for warning in reading.warnings:
            self.warn(warning)

    def add_part(self, kind: str, name: str, fields: Fields) -> "Inputs":
        """Add a load, or another kind of part. Rules that name its values are checked for each one."""
        part = Inputs(name, fields)
        self.parts.setdefault(kind, []).append(part)
        return part

    def load_title(self, name: str) -> Text:
        """How documents print the name of one of this joint's loads."""
        return next((load.title for load in self.parts.get("load", ()) if load.name == name), "") or name

    def typed(self, name: str) -> str:
        """A value as it was typed, or '' if it was not."""
        fields, key = self.origins.get(name, (None, ""))
        return fields.typed(key) if fields is not None and name not in self.measured else ""


class Waiver(NamedTuple):
    """Permission for one rule to fail, through the day `expires` (YYYY-MM-DD). `load` limits it to one load."""

    rule: str
    reason: str
    approved_by: str
    expires: str
    load: str | None
    location: Location
    up_to: float | None = None
    """The greatest utilisation that it covers."""

    @property
    def ceiling(self) -> str:
        """`up_to` as a percentage, or '' if there is none."""
        return "" if self.up_to is None else with_unit(self.up_to, "%", 12)

    @property
    def terms(self) -> dict[str, str | float | None]:
        """What was agreed, by key, whatever line it is on."""
        return {key: value for key, value in self._asdict().items() if key != "location"}


class Answer(NamedTuple):
    """A reviewer's answer to a manual checklist item. `result` is ok, not_ok or not_applicable."""

    item: str
    result: str
    by: str
    date: str
    comment: str
    location: Location


class Lapse(NamedTuple):
    """An answer that does not count for a joint, which has changed since or was not there."""

    answer: Answer
    why: Text


class Image(NamedTuple):
    """A picture that has been read and found whole. `name` is how its file is shown."""

    name: str
    media_type: str
    data: bytes

    @property
    def data_url(self) -> str:
        return f"data:{self.media_type};base64,{base64.b64encode(self.data).decode()}"


class Joint(NamedTuple):
    id: str
    title: str
    material_class: str
    location: Location
    inputs: Inputs
    waivers: tuple[Waiver, ...] = ()
    answers: tuple[Answer, ...] = ()
    provenance: tuple[tuple[Text, str], ...] = ()
    """What the joint says of its own origin, such as its drawing, as labels and values for the report."""
    lapses: tuple[Lapse, ...] = ()
    """For open items only."""
    drawing_image: Image | None = None

    def answer_to(self, item: str) -> Answer | None:
        return next((answer for answer in self.answers if answer.item == item), None)

    def lapse_of(self, item: str) -> Lapse | None:
        return next((lapse for lapse in self.lapses if lapse.answer.item == item), None)


class JobTable(NamedTuple):
    """A table under a top-level `key` of a specification. In a holder's `rows`, the key `by` names the holder."""

    key: str
    title: Text
    schema: Callable[[], Mapping[str, Any]] | None = None
    by: str = ""


class Holder(NamedTuple):
    """What joints share, and name under `key`. A field with `per: KEY` is read from it, as a value of the joint."""

    key: str
    schema: Callable[[], Mapping[str, Any]]
    """Gives the JSON Schema of the file's own keys."""
    inputs: Mapping[str, str] = {}
    """Inputs of the joint, and the key of the file that gives each. One is supplied only if the rules declare it."""
    title: Text = ""
    """What the report calls such a file, in the heading of the section that it has for all its joints."""
    table: JobTable | None = None
    """Where a specification can define holders of this kind, each with a `name`."""
    rows: JobTable | None = None
    """A further table, each row of which belongs to one of those."""
    is_file: bool = True
    """Whether one can be a YAML file or a sheet too. Only such holders group joints in reports and reviews."""
    lends: tuple[str, ...] = ()
    """Its keys that fill a company's text field of the same name, where the joint leaves that unset."""


class JointWithFiles(Fields):
    """A joint, with each holder that it names already read. `named` has those that cannot be files."""

    __slots__ = ("held", "named", "rows")
    held: Mapping[str, Fields]
    named: Mapping[str, Fields]
    rows: Mapping[str, tuple[Fields, ...]]


def held_file(joint: Fields, key: str) -> Fields | None:
    """The holder that the joint names under `key`, validated and without the company's fields."""
    return joint.held.get(key, joint.named.get(key)) if isinstance(joint, JointWithFiles) else None


def held_rows(joint: Fields, key: str) -> tuple[Fields, ...]:
    """That holder's rows in the job's table. Every joint that names it gets the same tuple."""
    return joint.rows.get(key, ()) if isinstance(joint, JointWithFiles) else ()
