"""What the report shows of one joint: its inputs, its working and its exhibits."""

from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

from markupsafe import Markup, escape

from cvcheck.base.display import DIGITS
from cvcheck.base.language import Text, localise, say
from cvcheck.engine.trace import TYPED_DIGITS, subjects
from cvcheck.engine.working import Passage, abridged, names_checked, names_read
from cvcheck.hooks.registry import blame
from cvcheck.model.exhibits import Chart, Exhibit, Table
from cvcheck.model.joints import Inputs
from cvcheck.model.results import Check, JointResult
from cvcheck.model.rules import Program, Quantity
from cvcheck.model.runs import Extensions
from cvcheck.rendering.report.groups import standing
from cvcheck.rendering.report.notation import StepRow, Writer


class InputRow(NamedTuple):
    part: Text
    quantity: Quantity
    typed: str
    value: Markup
    evidence: Text


class PassageView(NamedTuple):
    title: Text
    given: list[Markup]
    steps: list[StepRow]
    carried: Sequence[Markup] = ()
    """Values that were worked elsewhere in the report, as symbol = value."""


class JointView(NamedTuple):
    result: JointResult
    material: Text
    inputs: list[InputRow]
    passages: list[PassageView]
    exhibits: list[Exhibit]
    shared: Mapping[int, list[Text]] = {}
    """The titles of exhibits that an earlier joint has already shown, by that joint's number."""
    checks: Sequence[Check] = ()
    pointer: Text = ""
    """Where the report shows what this view omits, such as "section 3.1"."""
    noted_elsewhere: Sequence[Text] = ()

    @property
    def status(self) -> str:
        return standing(self.result)

    @property
    def notes(self) -> list[Text]:
        return [note for note in self.result.notes if note not in self.noted_elsewhere]

    @property
    def omitted_checks(self) -> int:
        return len(self.result.checks) - len(self.checks)


def joint_view(
    result: JointResult, registry: Extensions, language: str, omit: Collection[str] = frozenset(), pointer: Text = ""
) -> JointView:
    """`omit` has the names of quantities, and the ids of rules, that the report shows at `pointer`.

    An omitted value is quoted where the rest of the working needs it. A check that is not met is never omitted.
    """
    writer, exhibits = Writer(result.program, language), exhibits_of(result, registry)
    own = {name for name in result.program.quantities if name not in omit}
    checks = [check for check in result.checks if check.rule not in omit or check.status not in ("pass", "warn")]
    passages = [_only(own, passage) for passage in abridged(result)]
    read = {name for passage in passages for step in passage.steps for name in names_read(step)}
    carried = (read | names_checked(checks)) - own
    *leading, closing = passages  # the joint's own values are quoted once, in the passage that opens its working
    views = [_passage(each, writer, own)._replace(carried=_carried(carried, each, result, writer)) for each in leading]
    shown = [view for view in (*views, _passage(closing, writer, own)) if view.steps or view.carried]
    material = registry.classes[result.joint.material_class].title
    return JointView(result, material, input_rows(result, language, own), shown, exhibits, {}, checks, pointer)


def exhibits_of(result: JointResult, registry: Extensions) -> list[Exhibit]:
    """Those that the joint's material class draws."""
    material = registry.classes[result.joint.material_class]
    with blame(registry.owner_of_class(material.name), say("drawing its exhibits"), result.joint.location):
        return checked_exhibits(material.exhibits(result)) if material.exhibits else []


def checked_exhibits(exhibits: Iterable[Exhibit]) -> list[Exhibit]:
    """Exhibits from a plugin, while it can still be blamed for them."""
    listed = list(exhibits)
    for exhibit in listed:
        if not isinstance(exhibit, Exhibit):
            raise TypeError("an exhibit must be a Table, a Chart or Bars")
        if isinstance(exhibit, Table) and not all(isinstance(row, list | tuple) for row in exhibit.rows):
            raise TypeError("each row of a Table must be a list")
        if isinstance(exhibit, Chart) and any(len(trace.x) != len(trace.y) for trace in exhibit.traces):
            raise ValueError("a Trace needs as many x as y")
    return listed


def input_rows(result: JointResult, language: str, names: Collection[str] | None = None) -> list[InputRow]:
    """The inputs of a joint and of its parts: all of them, or those among `names`."""
    inputs, writer = result.joint.inputs, Writer(result.program, language)
    rows = list(_input_rows(inputs, "", writer))
    for kind, parts in inputs.parts.items():
        rows.extend(row for part in parts for row in _input_rows(part, _part_title(kind, part, result.program), writer))
    return [row for row in rows if names is None or row.quantity.name in names]


def worked_passages(
    result: JointResult, language: str, names: Collection[str], title: Text | None = None
) -> list[PassageView]:
    """The working of the quantities among `names`. `title` heads the steps that belong to no part."""
    writer = Writer(result.program, language)
    passages = [_only(names, passage) for passage in abridged(result)]
    return [_passage(passage, writer, names, title) for passage in passages if passage.steps]


def _input_rows(inputs: Inputs, part: Text, writer: Writer) -> Iterator[InputRow]:
    for name, quantity in writer.program.quantities.items():
        if name in inputs.origins and isinstance(value := inputs.values.get(name), float | int | str):
            measured = name in inputs.measured
            shown = writer.value(value, quantity, DIGITS if measured else TYPED_DIGITS)
            titled = quantity._replace(title=writer.word(f"{name}:subject") or quantity.title)
            yield InputRow(part, titled, inputs.typed(name), shown, say("measured") if measured else say("declared"))
        elif name in inputs.measured:
            yield InputRow(part, quantity, "", escape(localise(say("derived below"), writer.language)), say("measured"))


def _only(names: Collection[str], passage: Passage) -> Passage:
    return passage._replace(steps=tuple(step for step in passage.steps if step.quantity.name in names))


def _passage(passage: Passage, writer: Writer, names: Collection[str], joint_title: Text | None = None) -> PassageView:
    steps = [writer.step(step) for step in passage.steps]
    if passage.part is None:
        return PassageView(joint_title or say("The joint"), [], steps)
    title, given = _part_title(passage.kind, passage.part, writer.program), []
    if passage.row:
        title = say("{title} (one of {count} rows, worked as an example)", title=title, count=f"{passage.part.rows:,}")
    for name, quantity in writer.program.quantities.items():
        # Values that the table of inputs does not have: those of a row, and a series' statistics.
        if quantity.symbol and name in names and name in passage.part.values and name not in passage.part.origins:
            value = (passage.row or passage.part.values)[name]
            given.append(writer.equation(quantity, value, 6))
    return PassageView(title, given, steps)


def _carried(names: Collection[str], passage: Passage, result: JointResult, writer: Writer) -> list[Markup]:
    subject = passage.part or result.joint.inputs
    values = passage.row or next(values for inputs, values in subjects(result, passage.kind) if inputs is subject)
    return [
        writer.equation(quantity, values[name])
        for name, quantity in result.program.quantities.items()
        if name in names and name in values and quantity.per == passage.kind and (quantity.is_input or quantity.formula)
    ]


def _part_title(kind: str, part: Inputs, program: Program) -> Text:
    if kind == "load":
        return say("Load: {name}", name=part.title or part.name)
    if kind == "series":
        return say("Series: {name}", name=program.word(part.name))
    label = program.words.get(kind) or kind.replace("_", " ").capitalize()
    return say("{kind}: {name}", kind=label, name=program.word(part.name))
