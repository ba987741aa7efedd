"""What the report shows of one joint: its inputs, its working and its exhibits."""

from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from itertools import chain, groupby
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
from cvcheck.rendering.report.notation import StepRow, Writer, typeset_note

_MOST_COLUMNS = 10
Fact = tuple[str | None, str, Value]
"""The name of a part (None for the joint), the name of a quantity, and its value there."""
_Values = list[tuple[Quantity, Value]]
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


class Elsewhere(NamedTuple):
    """A place in the report, such as "section 3.1", with the quantities and rules that it shows."""

    names: Collection[str]
    place: Text = ""
    link: str = ""
    """Its anchor."""


_ABOVE = Elsewhere(())


class PassageView(NamedTuple):
    title: Text
    given: list[Markup]
    steps: list[StepRow]
    carried: Sequence[tuple[Elsewhere, list[Markup]]] = ()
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
    system: Elsewhere = _ABOVE
    """Where the report shows the checks that this view omits."""
    noted_elsewhere: Sequence[Text] = ()
    brief: bool = False

    @property
    def status(self) -> str:
        return self.result.standing

    @property
    def notes(self) -> list[Text]:
        return [note for note in self.result.notes if note not in self.noted_elsewhere]

    @property
    def statements(self) -> list[Text]:
        return [typeset_note(each, self.result.program) for each in self.result.statements]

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
    elsewhere: Sequence[Elsewhere] = (),
    *,
    brief: bool = False,
) -> JointView:
    """A value that is `elsewhere` is quoted where the working needs it. A check that is not met is never omitted.

    `brief` leaves out zeros, renamings and repeats.
    """
    writer, exhibits = Writer(result.program, language), exhibits_of(result, registry)
    omit = {name for each in elsewhere for name in each.names}
    own = result.program.quantities.keys() - omit
    checks = [check for check in result.checks if check.rule not in omit or check.status not in ("pass", "warn")]
    passages = abridged(result, brief=brief, known=omit)
    checked = names_checked([check for check in checks if check.rule not in omit])
    shown = _views(passages, result, writer, own, elsewhere, checked, brief=brief)
    material = registry.classes[result.joint.material_class].title
    fields = result.joint.inputs.fields
    named = fields.named if brief and isinstance(fields, JointWithFiles) else {}  # the design conditions have them
    holders = [each for each in registry.classes[result.joint.material_class].holders if each.key in named]
    conditions = {name for each in holders for name, key in each.inputs.items() if key != "name"}
    inputs = input_rows(result, language, own - conditions, brief=brief)
    return JointView(result, material, inputs, shown, exhibits, {}, checks, next(iter(elsewhere), _ABOVE), brief=brief)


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
    result: JointResult,
    language: str,
    names: Collection[str],
    title: Text | None = None,
    elsewhere: Sequence[Elsewhere] = (),
    printed: Collection[Fact] = (),
    *,
    brief: bool = False,
) -> list[PassageView]:
    """The working of the quantities among `names`, but for what is `printed`. `title` heads the steps of no part."""
    passages = [
        each._replace(steps=tuple(s for s in each.steps if _fact(each.part, s.quantity, s.value) not in printed))
        for each in abridged(result, brief=brief, known=result.program.quantities.keys() - names)
    ]
    return _views(passages, result, Writer(result.program, language), names, elsewhere, (), title, printed, brief=brief)


def facts_of(result: JointResult, names: Collection[str]) -> Iterator[Fact]:
    """What a brief working of these quantities prints."""
    for passage in abridged(result, brief=True, known=result.program.quantities.keys() - names):
        values = [*_given(passage, result.program, names), *((step.quantity, step.value) for step in passage.steps)]
        yield from (_fact(passage.part, *each) for each in values)


def _fact(part: Inputs | None, quantity: Quantity, value: Value) -> Fact:
    return part.name if part else None, quantity.name, value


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


def _views(
    passages: list[Passage],
    result: JointResult,
    writer: Writer,
    names: Collection[str],
    elsewhere: Sequence[Elsewhere],
    checked: Collection[str],
    title: Text | None = None,
    printed: Collection[Fact] = (),
    *,
    brief: bool,
) -> list[PassageView]:
    """What the joint or a part is given, and what it takes from `elsewhere`, is quoted where its working opens."""
    read = {name for passage in passages for step in passage.steps for name in names_read(step)}.union(checked)
    busy = {id(passage.part) for passage in passages if passage.steps}
    views, opened = [], set[int]()
    for run in _runs(passages, result, brief=brief):
        tabled, worked, cells = _tabled(run) if brief else set(), set[object](), []
        for passage in run:
            heading, part = _heading(passage, result, title, brief=brief), passage.part
            given, quoted = _Values(), list[tuple[Elsewhere, _Values]]()
            if id(part) not in opened:
                given = [each for each in _given(passage, writer.program, names) if _fact(part, *each) not in printed]
                quoted = _carried(read, elsewhere, passage, result, zeros=not brief or not part or id(part) in busy)
                opened.add(id(part))
            if brief and any(value == 0 for _, value in given):  # a zero that nothing reads stands for nothing given
                needed = read | names_checked(result.checks)
                given = [(each, value) for each, value in given if value != 0 or each.name in needed]
            steps, repeats = [], _Values()
            for step, aliases in _folded(passage.steps) if brief else ((each, ()) for each in passage.steps):
                numbers = step.quantity.name, step.symbolic, step.substituted, step.trials and id(step)
                if brief and numbers in worked:
                    repeats += [
                        (writer.program.quantities[each], step.value) for each in (step.quantity.name, *aliases)
                    ]
                elif id(passage) not in tabled:
                    steps.append(writer.step(step, aliases))
                    worked.add(numbers)
            if tabled:
                values = [(*each, 6) for each in chain(given, *(values for _, values in quoted))]
                values += [(step.quantity, step.value, DIGITS) for step, _ in _folded(passage.steps)]
                cells.append((heading, {each.name: (each, writer.bare(value, each, n)) for each, value, n in values}))
            if id(passage) not in tabled and (passage.steps or quoted or (given and id(part) in busy)):
                quoted += [(_ABOVE, repeats)] if repeats else []
                carried = [(place, [writer.equation(*each) for each in values]) for place, values in quoted]
                own = [writer.equation(each, value, 6) for each, value in given]
                views.append(PassageView(heading, own, steps, carried, part.name if part else None))
        if tabled:
            columns = {name for each, (_, row) in zip(run, cells, strict=True) if id(each) in tabled for name in row}
            views.append(PassageView(say("By the same formulas"), [], [], tables=parts_tables(cells, columns)))
    return views


def _runs(passages: list[Passage], result: JointResult, *, brief: bool) -> Iterator[list[Passage]]:
    """The passages of each kind at each stage. In brief, the governing part leads."""
    capacities = sorted((check for check in result.checks if check.definition.capacity), key=_nearness)
    governing = {check.definition.per: check.part for check in capacities}
    for (kind, _), run in groupby(passages, key=lambda passage: (passage.kind, passage.stage)):
        yield sorted(run, key=lambda each: brief and (not each.part or each.part.name != governing.get(kind)))


def _tabled(run: list[Passage]) -> set[int]:
    """The identities of the parts that take only formulas which an earlier one has, if there are two or more."""
    worked: set[object] = set()
    tabled = set()
    for passage in run:
        forms = {(step.quantity.name, step.symbolic, step.trials and id(step)) for step, _ in _folded(passage.steps)}
        if forms and forms <= worked:
            tabled.add(id(passage))
        worked |= forms
    return tabled if len(tabled) > 1 else set()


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


def _heading(passage: Passage, result: JointResult, joint_title: Text | None, *, brief: bool) -> Text:
    if passage.part is None:
        return joint_title or say("The joint")
    title = _part_title(passage.kind, passage.part, result.program)
    if passage.row:
        title = say("{title} (one of {count} rows, worked as an example)", title=title, count=f"{passage.part.rows:,}")
    if brief and passage.part.companions:
        companions = join(say(", "), map(result.joint.inputs.load_title, passage.part.companions))
        title = say("{title} (with {names})", title=title, names=companions)
    return title


def _given(passage: Passage, program: Program, names: Collection[str]) -> _Values:
    """Values that the table of inputs does not have: those of a row, and a series' statistics."""
    part = passage.part
    return [
        (quantity, (passage.row or part.values)[name])
        for name, quantity in program.quantities.items()
        if part and quantity.symbol and name in names and name in part.values and name not in part.origins
    ]


def _carried(
    read: Collection[str], elsewhere: Sequence[Elsewhere], passage: Passage, result: JointResult, *, zeros: bool
) -> list[tuple[Elsewhere, _Values]]:
    subject = passage.part or result.joint.inputs
    values = passage.row or next(values for inputs, values in subjects(result, passage.kind) if inputs is subject)
    quoted = [
        (quantity, values[name])
        for name, quantity in result.program.quantities.items()
        if name in read and name in values and quantity.per == passage.kind and (quantity.is_input or quantity.formula)
    ]
    quoted = [(quantity, value) for quantity, value in quoted if zeros or value != 0]
    places = [(place, [each for each in quoted if each[0].name in place.names]) for place in elsewhere]
    return [each for each in places if each[1]]


def _part_title(kind: str, part: Inputs, program: Program) -> Text:
    if kind == "load":
        return say("Load: {name}", name=part.title or part.name)
    if kind == "series":
        return say("Series: {name}", name=program.word(part.name))
    label = program.words.get(kind) or kind.replace("_", " ").capitalize()
    return say("{kind}: {name}", kind=label, name=program.word(part.name))
