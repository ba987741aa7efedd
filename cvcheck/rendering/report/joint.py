"""What the report shows of one joint: its inputs, its working and its exhibits."""

from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from itertools import groupby
from typing import NamedTuple
from unicodedata import normalize

from markupsafe import Markup, escape

from cvcheck.base.display import DIGITS
from cvcheck.base.language import Text, join, localise, say
from cvcheck.engine.trace import TYPED_DIGITS, Value, subjects
from cvcheck.engine.working import Passage, Step, abridged, names_checked, names_read
from cvcheck.hooks.registry import blame
from cvcheck.model.exhibits import Chart, Exhibit, Table
from cvcheck.model.joints import Inputs, JointWithFiles
from cvcheck.model.results import Check, JointResult
from cvcheck.model.rules import Program, Quantity
from cvcheck.model.runs import Extensions
from cvcheck.rendering.report.notation import StepRow, Writer

_MOST_COLUMNS = 10
_Cells = dict[str, tuple[Quantity, Markup]]


class InputRow(NamedTuple):
    part: Text
    quantity: Quantity
    typed: str
    value: Markup
    evidence: Text


class PartsTable(NamedTuple):
    """Parts of one kind, with a column for each quantity. Parts that differ only in name share a row."""

    columns: list[Quantity]
    rows: list[tuple[list[Text], tuple[Markup, ...]]]


class PassageView(NamedTuple):
    title: Text
    given: list[Markup]
    steps: list[StepRow]
    carried: Sequence[Markup] = ()
    """Values that were worked elsewhere in the report, as symbol = value."""
    part: str | None = None
    tables: Sequence[PartsTable] = ()
    """In place of steps, the values of the parts that take formulas which have been worked."""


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
    brief: bool = False
    link: str = ""
    """The anchor of what `pointer` names."""

    @property
    def status(self) -> str:
        return self.result.standing

    @property
    def notes(self) -> list[Text]:
        return [note for note in self.result.notes if note not in self.noted_elsewhere]

    @property
    def omitted_checks(self) -> int:
        return len(self.result.checks) - len(self.checks)

    @property
    def check_rows(self) -> list[list[Check]]:
        """In brief, the parts that meet one rule share a row, with the worst first."""
        rows: dict[object, list[Check]] = {}
        for check in self.checks:
            rows.setdefault(check.rule if self.brief and check.status == "pass" else id(check), []).append(check)
        return [sorted(alike, key=_nearness, reverse=True) for alike in rows.values()]

    def place_of(self, check: Check) -> str:
        """The step that gives a check's value, as 'PASSAGE-STEP', or else the table of its parts. '' if it has none."""
        names = check.definition.require.node.values_read() if check.definition.require else []
        for name in names:
            for number, passage in enumerate(self.passages):
                for index, step in enumerate(passage.steps if passage.part in (None, check.part) else ()):
                    if name in (step.quantity.name, *step.aliases):
                        return f"{number}-{index}"
                if any(name == each.name for table in passage.tables for each in table.columns):
                    return str(number)
        return ""


def joint_view(
    result: JointResult,
    registry: Extensions,
    language: str,
    omit: Collection[str] = frozenset(),
    pointer: Text = "",
    *,
    brief: bool = False,
) -> JointView:
    """`omit` has the names of quantities, and the ids of rules, that the report shows at `pointer`.

    An omitted value is quoted where the rest of the working needs it. A check that is not met is never omitted.
    `brief` leaves out zeros and renamings, and works each formula for one part only.
    """
    writer, exhibits = Writer(result.program, language), exhibits_of(result, registry)
    own = {name for name in result.program.quantities if name not in omit}
    checks = [check for check in result.checks if check.rule not in omit or check.status not in ("pass", "warn")]
    passages = [_only(own, passage) for passage in abridged(result, brief=brief)]
    read = {name for passage in passages for step in passage.steps for name in names_read(step)}
    carried = (read | names_checked(checks)) - own
    shown = _views(passages, result, writer, own, carried=carried, brief=brief)
    material = registry.classes[result.joint.material_class].title
    fields = result.joint.inputs.fields
    named = fields.named if brief and isinstance(fields, JointWithFiles) else {}  # the design conditions have them
    holders = [each for each in registry.classes[result.joint.material_class].holders if each.key in named]
    conditions = {name for each in holders for name, key in each.inputs.items() if key != "name"}
    inputs = input_rows(result, language, own - conditions, brief=brief)
    return JointView(result, material, inputs, shown, exhibits, {}, checks, pointer, brief=brief)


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


def input_rows(
    result: JointResult, language: str, names: Collection[str] | None = None, *, brief: bool = False
) -> list[InputRow]:
    """The inputs of a joint and of its parts: all of them, or those among `names`. `brief` omits what is derived."""
    inputs, writer = result.joint.inputs, Writer(result.program, language)
    rows = list(_input_rows(inputs, "", writer, brief))
    for kind, parts in inputs.parts.items():
        rows.extend(
            row for part in parts for row in _input_rows(part, _part_title(kind, part, result.program), writer, brief)
        )
    return [row for row in rows if names is None or row.quantity.name in names]


def worked_passages(
    result: JointResult, language: str, names: Collection[str], title: Text | None = None, *, brief: bool = False
) -> list[PassageView]:
    """The working of the quantities among `names`. `title` heads the steps that belong to no part."""
    passages = [_only(names, passage) for passage in abridged(result, brief=brief)]
    return _views(passages, result, Writer(result.program, language), names, title, brief=brief)


def _input_rows(inputs: Inputs, part: Text, writer: Writer, brief: bool) -> Iterator[InputRow]:
    tested = say("from the tests")
    for name, quantity in writer.program.quantities.items():
        if name in inputs.origins and isinstance(value := inputs.values.get(name), float | int | str):
            measured = name in inputs.measured
            shown = writer.value(value, quantity, DIGITS if measured else TYPED_DIGITS)
            titled = quantity._replace(title=writer.word(f"{name}:subject") or quantity.title)
            typed = "" if brief and _reads_the_same(inputs.typed(name), value, shown) else inputs.typed(name)
            yield InputRow(part, titled, typed, shown, tested if measured else say("declared"))
        elif name in inputs.measured and not brief:
            yield InputRow(part, quantity, "", escape(localise(say("derived below"), writer.language)), tested)


def _reads_the_same(typed: str, value: Value, shown: Markup) -> bool:
    """Whether a value is used as it was typed, with no unit converted and no fraction worked out."""
    with suppress(ValueError, IndexError):
        number = float(typed.split()[0])
        return number == value or shown.startswith(f"{number:g}&nbsp;%")
    return isinstance(value, bool | str) or normalize("NFKC", typed) == shown.striptags()


def _only(names: Collection[str], passage: Passage) -> Passage:
    return passage._replace(steps=tuple(step for step in passage.steps if step.quantity.name in names))


def _views(
    passages: list[Passage],
    result: JointResult,
    writer: Writer,
    names: Collection[str],
    title: Text | None = None,
    *,
    carried: Collection[str] = (),
    brief: bool,
) -> list[PassageView]:
    """The joint's own values are quoted once, in the passage that opens its working."""
    views = []
    capacities = sorted((check for check in result.checks if check.definition.capacity), key=_nearness)
    governing = {check.definition.per: check.part for check in capacities}
    for kind, grouped in groupby(passages, key=lambda passage: passage.kind):
        alike, worked, cells, tabled = list(grouped), set[object](), [], set[str]()
        if brief:
            alike.sort(key=lambda each: not each.part or each.part.name != governing.get(kind))
        for passage in alike:
            heading = _heading(passage, writer.program, title)
            if brief and passage.part and passage.part.companions:
                companions = join(say(", "), map(result.joint.inputs.load_title, passage.part.companions))
                heading = say("{title} (with {names})", title=heading, names=companions)
            given, steps = _given(passage, writer.program, names), []
            if brief:  # a zero that nothing reads stands for what was not given
                read = (
                    names_checked(result.checks).union(*map(names_read, passage.steps))
                    if any(value == 0 for _, value in given)
                    else set()
                )
                given = [(each, value) for each, value in given if value != 0 or each.name in read]
            quoted = [] if passage is passages[-1] else _carried(carried, passage, result)
            values = {each.name: (each, writer.bare(value, each, 6)) for each, value in (*given, *quoted)}
            for step, aliases in _folded(passage.steps) if brief else ((each, ()) for each in passage.steps):
                form = step.quantity.name, step.symbolic, step.keys, aliases, step.trials and id(step)
                numbers = step.quantity.name, step.symbolic, step.substituted, step.trials and id(step)
                values[step.quantity.name] = step.quantity, writer.bare(step.value, step.quantity)
                if brief and (form in worked or numbers in worked):
                    tabled.add(step.quantity.name)
                else:
                    symbols = Markup(" = ").join(map(Markup, map(writer.name, (*aliases, step.quantity.name))))
                    steps.append(writer.step(step)._replace(symbol=symbols, aliases=aliases))
                worked |= {form, numbers}
            cells.append((heading, values))
            if steps or (quoted and not (brief and passage.part)):
                own = [writer.equation(each, value, 6) for each, value in given]
                others = [writer.equation(each, value) for each, value in quoted]
                views.append(PassageView(heading, own, steps, others, passage.part.name if passage.part else None))
            elif brief and (passage.steps or quoted):
                tabled.update(values)
        if tabled:
            views.append(PassageView(say("By the same formulas"), [], [], tables=parts_tables(cells, tabled)))
    return views


def _nearness(check: Check) -> tuple[bool, float, float]:
    """To its limit. A range is judged at either end, where no ratio would serve."""
    gap = abs(check.value - check.limit) if check.value is not None and check.limit is not None else 0.0
    is_range = bool(check.definition.comparison and len(check.definition.comparison.bounds) > 1)
    return check.status != "pass", 0.0 if is_range else check.ranked_utilisation or 0.0, -gap


def _folded(steps: Sequence[Step]) -> list[tuple[Step, tuple[str, ...]]]:
    """Each step, with the later quantities that only rename it."""
    roots: dict[str, str] = {}
    folded: dict[str, tuple[Step, tuple[str, ...]]] = {}
    for step in steps:
        name = step.quantity.name
        root = roots.get(step.symbolic.value) if step.symbolic.kind == "name" and not step.quantity.note else None
        first, aliases = folded[root] if root else (step, ())
        if root and not isinstance(step.value, bool) and first.quantity.unit == step.quantity.unit:
            roots[name], folded[root] = root, (first, (name, *aliases))
        else:
            roots[name], folded[name] = name, (step, ())
    return list(folded.values())


def parts_tables(parts: Sequence[tuple[Text, _Cells]], names: Collection[str]) -> list[PartsTable]:
    """As few tables as fit the page."""
    columns = list({name: cell[0] for _, cells in parts for name, cell in cells.items() if name in names}.values())
    count, tables = -(-len(columns) // _MOST_COLUMNS), []
    for number in range(count):
        chosen = columns[number * len(columns) // count : (number + 1) * len(columns) // count]
        rows: dict[tuple[Markup, ...], list[Text]] = {}
        for title, cells in parts:
            if any(each.name in cells for each in chosen):
                row = tuple(cells[each.name][1] if each.name in cells else Markup("–") for each in chosen)
                rows.setdefault(row, []).append(title)
        tables.append(PartsTable(chosen, [(titles, row) for row, titles in rows.items()]))
    return tables


def _heading(passage: Passage, program: Program, joint_title: Text | None) -> Text:
    if passage.part is None:
        return joint_title or say("The joint")
    title = _part_title(passage.kind, passage.part, program)
    if passage.row:
        return say("{title} (one of {count} rows, worked as an example)", title=title, count=f"{passage.part.rows:,}")
    return title


def _given(passage: Passage, program: Program, names: Collection[str]) -> list[tuple[Quantity, Value]]:
    """Values that the table of inputs does not have: those of a row, and a series' statistics."""
    part = passage.part
    return [
        (quantity, (passage.row or part.values)[name])
        for name, quantity in program.quantities.items()
        if part and quantity.symbol and name in names and name in part.values and name not in part.origins
    ]


def _carried(names: Collection[str], passage: Passage, result: JointResult) -> list[tuple[Quantity, Value]]:
    subject = passage.part or result.joint.inputs
    values = passage.row or next(values for inputs, values in subjects(result, passage.kind) if inputs is subject)
    return [
        (quantity, values[name])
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
