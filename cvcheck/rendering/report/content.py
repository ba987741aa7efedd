"""What the report's templates are given. Every number here comes from the engine."""

from collections.abc import Iterable, Iterator, Mapping
from typing import NamedTuple

from markupsafe import Markup, escape

from cvcheck.base import progress
from cvcheck.base.digits import DIGITS, with_unit
from cvcheck.base.language import Text, join, localise, say, word_in
from cvcheck.engine.working import Passage, Step, working
from cvcheck.formulas.lookups import LookupTable, Mode
from cvcheck.formulas.namespace import Meaning
from cvcheck.formulas.syntax import Node
from cvcheck.formulas.typesetting import HtmlTypesetter, html_number, html_symbol, negation
from cvcheck.hooks.blaming import blame
from cvcheck.model.definitions import BasisParagraph, CitedWork
from cvcheck.model.exhibits import Chart, Exhibit, Section, Table
from cvcheck.model.joints import Inputs
from cvcheck.model.results import JointResult
from cvcheck.model.rule_sets import RuleSet
from cvcheck.model.rules import Program, Quantity, Rule
from cvcheck.model.runs import Extensions, Result
from cvcheck.rendering.report.pages import Page, render_page
from cvcheck.tables.account import account

_INPUT_DIGITS = 8
_PARAMETER_DIGITS = 12
_TABLE_READINGS = {
    Mode.LINEAR: say("linear between the keys"),
    Mode.STEPS_FROM: say("between two keys, the lower key's value"),
    Mode.STEPS_UP_TO: say("between two keys, the higher key's value"),
}


class InputRow(NamedTuple):
    part: Text
    quantity: Quantity
    typed: str
    value: Markup
    evidence: Text


class StepRow(NamedTuple):
    """`forms` are the symbolic and the substituted formula, without any that only repeats its neighbour."""

    quantity: Quantity
    symbol: Markup
    forms: list[Markup]
    value: Markup
    cases: list[Markup]
    is_condition: bool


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


class Topic(NamedTuple):
    """The paragraphs of the design basis that some material classes share."""

    title: Text
    paragraphs: list[BasisParagraph]


class RuleRow(NamedTuple):
    rule: Rule
    require: Markup
    when: Markup


class ParameterRow(NamedTuple):
    quantity: Quantity
    value: Markup


class BasisView(NamedTuple):
    """One rule set, cut down to the material classes that the report uses."""

    name: Text
    topics: list[Topic]
    rules: list[RuleRow]
    parameters: list[ParameterRow]
    references: list[CitedWork]


def report_page(result: Result, language: str) -> Page:
    registry = result.registry
    assert registry is not None
    results = result.joints
    views = (
        joint_view(joint, registry, language)
        for joint in progress.track(results, say("Working"), len(results), say("joints"))
    )
    sections = []
    for owner, (title, paragraphs, exhibits) in registry.gather("report_sections", Section, result=result):
        with blame(owner, say("adding a section")):
            sections.append(
                Section(title, [paragraphs] if isinstance(paragraphs, str) else list(paragraphs), _checked(exhibits))
            )
    bases = [_basis(rule_set, classes, registry, language) for rule_set, classes in rule_sets_used(result)]
    titles = {name: material.title for name, material in registry.classes.items()}
    return render_page(
        "report.html",
        result,
        language,
        joints=_without_repeats(views),
        bases=bases,
        sections=sections,
        materials=titles,
        accounts=[account(reading) for _, reading in result.readings],
    )


def _without_repeats(views: Iterable[JointView]) -> Iterator[JointView]:
    """Joints that share a bonding system would each list its coupons. A joint keeps its first, main exhibit."""
    first_shown: dict[str, int] = {}
    for number, view in enumerate(views, 1):
        own, shared = view.exhibits[:1], dict[int, list[Text]]()
        for exhibit in view.exhibits[1:]:
            if (earlier := first_shown.setdefault(repr(exhibit), number)) == number:
                own.append(exhibit)
            else:
                shared.setdefault(earlier, []).append(exhibit.title)
        yield view._replace(exhibits=own, shared=shared)


def rule_sets_used(result: Result) -> list[tuple[RuleSet, list[str]]]:
    """Each rule set of a result, with the material classes that were checked under it."""
    used: dict[int, tuple[RuleSet, dict[str, None]]] = {}
    for specification in result.specifications:
        classes = used.setdefault(id(specification.rule_set), (specification.rule_set, {}))[1]
        classes.update(dict.fromkeys(joint.joint.material_class for joint in specification.joints))
    return [(rule_set, list(classes)) for rule_set, classes in used.values()]


class _Writer:
    """Writes the values and formulas of one material class."""

    def __init__(self, program: Program, language: str) -> None:
        self.program, self.language = program, language
        self._typeset = HtmlTypesetter(self.name, program.namespace.functions, language, program.words)

    def name(self, name: str) -> str:
        quantity = self.program.quantities[name]
        if quantity.symbol:
            return html_symbol(quantity.symbol)
        return f'<span class="words">[{escape(localise(quantity.title, self.language))}]</span>'

    def word(self, key: str) -> str:
        """A flag may have words for its row among the inputs: `NAME:subject`, `NAME:true` and `NAME:false`."""
        return word_in(self.program.words, key, self.language)

    def formula(self, node: Node) -> Markup:
        return Markup(self._typeset(node))

    def value(self, value: float | bool | str, quantity: Quantity, digits: int = DIGITS) -> Markup:
        if isinstance(value, str) and not self.program.namespace.names[quantity.name].choices:
            return escape(value)
        if isinstance(value, bool) and (state := self.word(f"{quantity.name}:{str(value).lower()}")):
            return escape(state)
        if isinstance(value, bool | str):
            return self.formula(Node("constant", value))
        return Markup(html_number(with_unit(value, quantity.unit, digits)).replace(" ", "&nbsp;"))

    def step(self, step: Step) -> StepRow:
        value = self.value(step.value, step.quantity)
        forms = [self.formula(node) for node in (step.symbolic, step.substituted) if node.kind != "constant"]
        cases = [
            self.formula(node)
            for condition, held in step.cases
            for node in _informative(condition if held else negation(condition))
        ]
        cases += [self.formula(place) for place in step.keys]
        symbol = Markup(self.name(step.quantity.name))
        return StepRow(step.quantity, symbol, list(dict.fromkeys(forms)), value, cases, isinstance(step.value, bool))

    def rule(self, rule: Rule) -> RuleRow:
        if rule.require:
            require = self.formula(rule.require.node)
        else:
            require = escape(localise(say("checked in Python by {plugin}", plugin=rule.plugin), self.language))
        return RuleRow(rule, require, self.formula(rule.when.node) if rule.when else Markup())

    def parameter(self, quantity: Quantity, meaning: Meaning) -> ParameterRow:
        if meaning.table is None:
            return ParameterRow(quantity, self.value(meaning.constant, quantity, _PARAMETER_DIGITS))
        return ParameterRow(quantity, self._table(meaning.table, quantity))

    def _table(self, table: LookupTable, quantity: Quantity) -> Markup:
        """One line or, with two keys, a line for each value of the first."""
        entries = []
        for row in table.rows:
            label = localise(self.program.word(row.label), self.language)
            if isinstance(row.value, LookupTable):
                entries.append(Markup("{} → {}").format(label, self._table(row.value, quantity)))
            else:
                entries.append(Markup("{}:&nbsp;{}").format(label, self.value(row.value, quantity, _PARAMETER_DIGITS)))
        if reading := _TABLE_READINGS.get(table.axes[0].mode):
            entries.append(escape(localise(reading, self.language)))
        return Markup("; " if len(table.axes) == 1 else "<br>").join(entries)


def _informative(condition: Node) -> list[Node]:
    """The parts of a condition that a reader needs. Which values exist is plain from the page."""
    if condition.kind == "and":
        return [node for part in condition.arguments for node in _informative(part)]
    return [] if all(node.kind in ("given", "not", "and", "or") for node in condition.walk()) else [condition]


def joint_view(result: JointResult, registry: Extensions, language: str) -> JointView:
    material, writer = registry.classes[result.joint.material_class], _Writer(result.program, language)
    inputs = result.joint.inputs
    rows = list(_input_rows(inputs, "", writer))
    for kind, parts in inputs.parts.items():
        rows.extend(row for part in parts for row in _input_rows(part, _part_title(kind, part, result.program), writer))
    with blame(registry.owner_of_class(material.name), say("drawing its exhibits"), result.joint.location):
        exhibits = _checked(material.exhibits(result)) if material.exhibits else []
    return JointView(result, material.title, rows, [_passage(each, writer) for each in working(result)], exhibits)


def _checked(exhibits: Iterable[Exhibit]) -> list[Exhibit]:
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


def _part_title(kind: str, part: Inputs, program: Program) -> Text:
    if kind == "load":
        return say("Load: {name}", name=part.name)
    if kind == "series":
        return say("Series: {name}", name=program.word(part.name))
    label = program.words.get(kind) or kind.replace("_", " ").capitalize()
    return say("{kind}: {name}", kind=label, name=program.word(part.name))


def _input_rows(inputs: Inputs, part: Text, writer: _Writer) -> Iterator[InputRow]:
    for name, quantity in writer.program.quantities.items():
        if name in inputs.origins and isinstance(value := inputs.values.get(name), float | int | str):
            measured = name in inputs.measured
            shown = writer.value(value, quantity, DIGITS if measured else _INPUT_DIGITS)
            titled = quantity._replace(title=writer.word(f"{name}:subject") or quantity.title)
            yield InputRow(part, titled, inputs.typed(name), shown, say("measured") if measured else say("declared"))
        elif name in inputs.measured:
            yield InputRow(part, quantity, "", escape(localise(say("derived below"), writer.language)), say("measured"))


def _passage(passage: Passage, writer: _Writer) -> PassageView:
    steps = [writer.step(step) for step in passage.steps]
    if passage.part is None:
        return PassageView(say("The joint"), [], steps)
    title, given = _part_title(passage.kind, passage.part, writer.program), []
    if passage.row:
        title = say("{title} (one of {count} rows, worked as an example)", title=title, count=f"{passage.part.rows:,}")
    for name, quantity in writer.program.quantities.items():
        # Values that the table of inputs does not have: those of a row, and a series' statistics.
        if quantity.symbol and name in passage.part.values and name not in passage.part.origins:
            value = (passage.row or passage.part.values)[name]
            given.append(Markup(f"{writer.name(name)}&nbsp;=&nbsp;{writer.value(value, quantity, 6)}"))
    return PassageView(title, given, steps)


def _basis(rule_set: RuleSet, classes: list[str], registry: Extensions, language: str) -> BasisView:
    definitions = rule_set.definitions
    topics: dict[tuple[str, ...], list[BasisParagraph]] = {}
    for paragraph in definitions.basis:
        if shared := tuple(name for name in classes if name in paragraph.classes):
            topics.setdefault(shared, []).append(paragraph)
    rules: dict[tuple[str, str], RuleRow] = {}
    parameters: dict[str, ParameterRow] = {}
    for name in classes:
        writer = _Writer(rule_set.programs[name], language)
        for rule in writer.program.rules:
            rules[rule.id, localise(rule.source)] = writer.rule(rule)
        for quantity in writer.program.quantities.values():
            meaning = writer.program.namespace.names[quantity.name]
            if meaning.constant is not None:
                parameters[quantity.name] = writer.parameter(quantity, meaning)
    return BasisView(
        join(" + ", [say("default") if each == "default" else each for each in rule_set.name.split(" + ")]),
        [
            Topic(join(say(", "), [registry.classes[name].title for name in shared]), found)
            for shared, found in topics.items()
        ],
        list(rules.values()),
        list(parameters.values()),
        [each for each in definitions.references if any(name in each.classes for name in classes)],
    )
