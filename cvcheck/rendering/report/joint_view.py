"""What the report shows of one joint: its inputs, its working and its exhibits."""

from collections.abc import Iterable, Iterator, Mapping
from typing import NamedTuple

from markupsafe import Markup, escape

from cvcheck.base.digits import DIGITS
from cvcheck.base.language import Text, localise, say
from cvcheck.engine.working import Passage, working
from cvcheck.hooks.blaming import blame
from cvcheck.model.exhibits import Chart, Exhibit, Table
from cvcheck.model.joints import Inputs
from cvcheck.model.results import JointResult
from cvcheck.model.rules import Program, Quantity
from cvcheck.model.runs import Extensions
from cvcheck.rendering.report.writer import StepRow, Writer

_INPUT_DIGITS = 8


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


class JointView(NamedTuple):
    result: JointResult
    material: Text
    inputs: list[InputRow]
    passages: list[PassageView]
    exhibits: list[Exhibit]
    shared: Mapping[int, list[Text]] = {}
    """The titles of exhibits that an earlier joint has already shown, by that joint's number."""


def joint_view(result: JointResult, registry: Extensions, language: str) -> JointView:
    material, writer = registry.classes[result.joint.material_class], Writer(result.program, language)
    inputs = result.joint.inputs
    rows = list(_input_rows(inputs, "", writer))
    for kind, parts in inputs.parts.items():
        rows.extend(row for part in parts for row in _input_rows(part, part_title(kind, part, result.program), writer))
    with blame(registry.owner_of_class(material.name), say("drawing its exhibits"), result.joint.location):
        exhibits = checked_exhibits(material.exhibits(result)) if material.exhibits else []
    return JointView(result, material.title, rows, [_passage(each, writer) for each in working(result)], exhibits)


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


def part_title(kind: str, part: Inputs, program: Program) -> Text:
    if kind == "load":
        return say("Load: {name}", name=part.name)
    if kind == "series":
        return say("Series: {name}", name=program.word(part.name))
    label = program.words.get(kind) or kind.replace("_", " ").capitalize()
    return say("{kind}: {name}", kind=label, name=program.word(part.name))


def _input_rows(inputs: Inputs, part: Text, writer: Writer) -> Iterator[InputRow]:
    for name, quantity in writer.program.quantities.items():
        if name in inputs.origins and isinstance(value := inputs.values.get(name), float | int | str):
            measured = name in inputs.measured
            shown = writer.value(value, quantity, DIGITS if measured else _INPUT_DIGITS)
            titled = quantity._replace(title=writer.word(f"{name}:subject") or quantity.title)
            yield InputRow(part, titled, inputs.typed(name), shown, say("measured") if measured else say("declared"))
        elif name in inputs.measured:
            yield InputRow(part, quantity, "", escape(localise(say("derived below"), writer.language)), say("measured"))


def _passage(passage: Passage, writer: Writer) -> PassageView:
    steps = [writer.step(step) for step in passage.steps]
    if passage.part is None:
        return PassageView(say("The joint"), [], steps)
    title, given = part_title(passage.kind, passage.part, writer.program), []
    if passage.row:
        title = say("{title} (one of {count} rows, worked as an example)", title=title, count=f"{passage.part.rows:,}")
    for name, quantity in writer.program.quantities.items():
        # Values that the table of inputs does not have: those of a row, and a series' statistics.
        if quantity.symbol and name in passage.part.values and name not in passage.part.origins:
            value = (passage.row or passage.part.values)[name]
            given.append(Markup(f"{writer.name(name)}&nbsp;=&nbsp;{writer.value(value, quantity, 6)}"))
    return PassageView(title, given, steps)
