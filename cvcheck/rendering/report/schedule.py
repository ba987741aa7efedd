"""The schedule of results, the register of joints, and the table of what a system allows."""

import math
import re
from collections.abc import Collection, Hashable, Iterator, Sequence
from functools import cache
from html import unescape
from itertools import accumulate
from typing import NamedTuple

from markupsafe import Markup, escape

from cvcheck.base.display import percent, show, visible, width_of
from cvcheck.base.language import Text, join, localise, place_in, say, status_word
from cvcheck.engine.trace import (
    TYPED_DIGITS,
    Entry,
    Line,
    LineTracer,
    Ratio,
    Value,
    deciding_rules,
    digits_needed,
    rounded,
)
from cvcheck.engine.working import tidied
from cvcheck.formulas.functions import HYPOT
from cvcheck.formulas.syntax import Node
from cvcheck.formulas.typeset import html_number
from cvcheck.model.joints import JointWithFiles
from cvcheck.model.results import Check, JointResult
from cvcheck.model.rules import reached
from cvcheck.model.runs import Extensions
from cvcheck.rendering.report.findings import Findings
from cvcheck.rendering.report.groups import MILDEST_FIRST, Group, Sharing, check_key, notes_of
from cvcheck.rendering.report.notation import Writer
from cvcheck.rendering.text import name_joints
from cvcheck.specifications.provenance import origin_label, stated

# Widths are in digits of the table's type, which is 1.24 mm wide on a page of 170 mm.
_PAGE_WIDTH = 137.0
_GUTTER = 1.8
_WIDEST_TEXT = 18.0
_FOLDED_WIDTH = 45.0
_FEWEST_ALIKE = 3
"""So many joints of one shape get a table of their own, and so many rows to a name have its values stated once."""
_TAG = re.compile("<[^>]*>")
_ABSENT = Markup("–")


class Column(NamedTuple):
    name: Markup
    cells: list[Markup]
    unit: str = ""
    widest: float = 0.0
    """Text wraps at this width. A number, which has 0 here, never does."""

    @property
    def widths(self) -> tuple[float, float]:
        """The least at which no word is split, and the most that it has use for."""
        cells = set(self.cells)
        pieces = (word for cell in cells for word in _words(cell)) if self.widest else cells
        heading = max(map(_width, [*_words(self.name), f"({self.unit})"])) * 1.05
        least = max(min(heading, _WIDEST_TEXT * 0.7), min(max(map(_width, pieces)), self.widest or math.inf))
        return least + _GUTTER, max(least, min(max(map(_width, cells)), self.widest)) + _GUTTER

    def statement(self, row: int, loads: Sequence[str] = ()) -> Markup:
        """One cell, to be read without its heading. If it has a value for each of `loads`, each is named."""
        sign = Markup("&nbsp;=&nbsp;" if self.name.startswith("<") else ": ")
        values, unit = self.cells[row].split("; "), Markup("&nbsp;") + self.unit if self.unit else ""
        if len(values) == len(loads) > 1:
            named = (Markup("{}{} ({})").format(value, unit, load) for value, load in zip(values, loads, strict=True))
            return self.name + sign + Markup(", ").join(named)
        cell = Markup("({})").format(self.cells[row]) if "; " in unescape(self.cells[row]) else self.cells[row]
        return self.name + sign + cell + unit


class Grid(NamedTuple):
    """One table. `widths` are percentages."""

    columns: list[Column]
    widths: list[float]

    @property
    def rows(self) -> Iterator[tuple[Markup, ...]]:
        return zip(*(column.cells for column in self.columns), strict=True)


class Form(NamedTuple):
    """A formula. `conditions` are given only where the rows use several formulas for one quantity."""

    symbol: Markup
    formula: Markup
    conditions: Sequence[Markup] = ()
    is_condition: bool = False


class Tabulation(NamedTuple):
    grid: Grid
    constants: Sequence[Markup] = ()
    by_name: Grid | None = None
    """The columns that follow from the names in a row, such as its case and its environment."""
    forms: Sequence[Form] = ()


class Sheet(NamedTuple):
    """`links` has, for each row, the identity of its joint and the number of the formulas that redo it."""

    title: Text
    table: Tabulation
    links: list[tuple[int, int]]


class OtherCheck(NamedTuple):
    """A rule that decides no row, with the joint that comes off worst under it."""

    joints: int
    joint: JointResult
    check: Check


class Schedule(NamedTuple):
    sheets: list[Sheet]
    legend: list[Markup]
    formulas: list[tuple[Text, list[Form]]]
    """For the joints that are not worked in full, as are `other_checks` and `notes`. Each is after its joints."""
    other_checks: list[OtherCheck]
    notes: list[tuple[Text, Text]]


class Row(NamedTuple):
    """A check, with the lines that it rests on. That of the checked part comes first."""

    joint: JointResult
    check: Check | None
    lines: list[Line]
    writer: Writer
    shape: Hashable
    """Rows of one shape rest on the same inputs. A round bond and a square one do not."""

    @property
    def ratio(self) -> Ratio | None:
        return next((ratio for line in self.lines for ratio in line.ratios), None)

    @property
    def inputs(self) -> set[Node]:
        """What it takes as it is, but for the values that have a column of their own."""
        results = (*ratio.sides, ratio.demand, ratio.capacity) if (ratio := self.ratio) else ()
        given = {key for line in self.lines for key, entry in line.entries.items() if entry.formula is None}
        return given.difference(results)


# The lines of a group's joints.


class _GroupTracer:
    """Follows a joint's checks as far as what its system allows, and follows that to what the system has in common."""

    def __init__(self, group: Group, shared: Sharing) -> None:
        program, self._shared = group.program, shared
        self._own, self._of_system = LineTracer(program, shared.qualified), LineTracer(program, shared.common)
        rules = deciding_rules(program)
        self._deciding = {rule.id for rule in rules}
        self._needed = program.needs(name for rule in rules if rule.require for name in rule.require.node.values_read())

    def checks(self, joint: JointResult) -> list[Check]:
        return [check for check in joint.checks if check.rule in self._deciding and not check.doubt]

    def lines(self, joint: JointResult, checks: Sequence[Check]) -> Iterator[tuple[Line, Line]]:
        """Each line, and the line of what it takes from the system."""
        for line in self._own.of_checks(joint, checks):
            taken = [key.value for key in line.entries if key.kind == "name" and key.value in self._shared.qualified]
            allowable = self._of_system.of_names(taken, line)
            # The line shows what selects its allowable, such as the type of load.
            for key, entry in allowable.entries.items():
                if key.kind == "name" and entry.formula is None and key.value not in self._shared.common:
                    line.entries.setdefault(key, entry)
            yield line, allowable

    def rows(self, joint: JointResult, writer: Writer, every_case: bool) -> Iterator[Row]:
        inputs, checks = joint.joint.inputs, self.checks(joint)
        given = set(inputs.values).union(*(part.values for parts in inputs.parts.values() for part in parts))
        shape = id(joint.program), frozenset(given & self._needed - self._shared.qualified)
        if not checks:
            yield Row(joint, joint.governing, [], writer, None)
        for check in checks if every_case or not checks else [max(checks, key=_badness)]:
            lines = sorted((line for line, _ in self.lines(joint, [check])), key=lambda line: not line.ratios)
            yield Row(joint, check, lines, writer, shape)


def _badness(check: Check) -> tuple[bool, int, float]:
    """In a tie, an exact utilisation beats one from a margin."""
    used = (check.ranked_utilisation or 0.0) / (1.0001 if check.margin else 1)
    return check.definition.can_fail, MILDEST_FIRST.index(check.status), used


def allowed_values(group: Group, shared: Sharing, joints: Sequence[JointResult]) -> set[tuple[str, Value]]:
    """What the table of allowables derives for some joints of the group, by name."""
    tracer = _GroupTracer(group, shared)
    lines = (line for joint in joints for _, line in tracer.lines(joint, tracer.checks(joint)))
    return {(key.value, entry.value) for line in lines for key, entry in line.entries.items() if entry.formula}


def allowables_table(group: Group, shared: Sharing, writer: Writer) -> Tabulation | None:
    """A row for each distinct allowable that the joints use. None if there is nothing left to derive."""
    tracer, distinct = _GroupTracer(group, shared), dict[Hashable, Line]()
    for _, line in (pair for joint in group.joints for pair in tracer.lines(joint, tracer.checks(joint))):
        if any(entry.formula for entry in line.entries.values()):
            distinct.setdefault(frozenset((key, entry.value) for key, entry in line.entries.items()), line)
    if not (lines := list(distinct.values())):
        return None
    rows = [Row(line.joint, None, [line], writer, None) for line in lines]
    columns = _value_columns(rows, _in_order(lines), digits_needed([row.lines for row in rows]))
    constants, columns = _stated_once(columns)
    return Tabulation(_fitted([], columns[:-1], columns[-1:]), constants, forms=_forms(lines, writer, _in_order(lines)))


def schedule_of(
    groups: Sequence[tuple[Text, Group, Sharing]],
    worked: Collection[int],
    findings: Findings,
    registry: Extensions,
    language: str,
    *,
    every_case: bool,
) -> Schedule:
    """Each group comes with its title. `worked` has the identity of each joint that is worked in full."""
    tables: list[tuple[Text, list[Row]]] = []
    odd: list[Row] = []
    for title, group, shared in groups:
        tracer, writer, alike = (
            _GroupTracer(group, shared),
            Writer(group.program, language),
            dict[Hashable, list[Row]](),
        )
        for row in (row for joint in group.joints for row in tracer.rows(joint, writer, every_case)):
            alike.setdefault(row.shape, []).append(row)
        for shape, rows in alike.items():
            joints = {id(row.joint) for row in rows}
            if shape and len(joints) >= _FEWEST_ALIKE and (every_case or not joints.issubset(worked)):
                tables.append((title, rows))
            else:
                odd += rows
    every_row = [*(row for _, rows in tables for row in rows), *odd]
    to_redo: dict[Hashable, list[Row]] = {}
    for row in every_row:
        if row.lines and id(row.joint) not in worked:
            to_redo.setdefault(row.shape, []).append(row)
    numbers = {shape: number for number, shape in enumerate(to_redo, 1)}
    setter = _Setter(findings, language, every_case)

    def sheet(title: Text, rows: list[Row], table: Tabulation) -> Sheet:
        return Sheet(title, table, [(id(row.joint), numbers.get(row.shape, 0)) for row in rows])

    sheets = [sheet(title, rows, setter.alike(rows, registry)) for title, rows in tables]
    if odd:
        sheets.append(sheet(say("Other joints") if tables else "", odd, setter.plain(odd, worked)))
    return Schedule(
        sheets,
        legend=list(dict.fromkeys(_legend(every_row))),
        formulas=[(name_joints([row.joint for row in rows]), _forms_of(rows)) for rows in to_redo.values()],
        other_checks=_other_checks(groups, worked),
        notes=_notes([group for _, group, _ in groups], worked),
    )


def _legend(rows: Sequence[Row]) -> Iterator[Markup]:
    for row in rows:
        writer, language = row.writer, row.writer.language
        if any(line.part and line.part.rows for line in row.lines):
            yield _as_cell(
                say(
                    "† A spectrum or history. The joint's working has its rows, and '--detail full' works every joint."
                ),
                language,
            )
        if (ratio := row.ratio) and ratio.check.margin is not None:
            margin, rule = writer.program.quantities[ratio.capacity.value], ratio.check.definition
            words = (_as_cell(each, language) for each in (rule.title, say("Utilisation"), margin.title))
            yield Markup("{1}: {2} = 1/{0} ({0}: {3})").format(writer.formula(ratio.capacity), *words)


def _notes(groups: Sequence[Group], worked: Collection[int]) -> list[tuple[Text, Text]]:
    """A system's own section prints what all its joints have, and a joint's working prints its own."""
    found: dict[str, tuple[list[JointResult], Text]] = {}
    for group in groups:
        for note, joints in notes_of(group):
            if not (group.has_system and len(joints) == len(group.joints)):
                found.setdefault(localise(note), ([], note))[0].extend(j for j in joints if id(j) not in worked)
    return [(name_joints(joints), note) for joints, note in found.values() if joints]


def _other_checks(groups: Sequence[tuple[Text, Group, Sharing]], worked: Collection[int]) -> list[OtherCheck]:
    found: dict[str, list[tuple[JointResult, Check]]] = {}
    for _, group, shared in groups:
        elsewhere = shared.rules.union(rule.id for rule in deciding_rules(group.program))
        for joint in (joint for joint in group.joints if id(joint) not in worked):
            for check in joint.checks:
                if check.rule not in elsewhere and not check.doubt and check_key(check) not in shared.checks:
                    found.setdefault(check.rule, []).append((joint, check))
    return [
        OtherCheck(len({id(joint) for joint, _ in each}), *max(each, key=lambda pair: _badness(pair[1])))
        for each in found.values()
    ]


# Rows as columns.


class _Setter:
    """Sets out the tables of a schedule."""

    def __init__(self, findings: Findings, language: str, every_case: bool) -> None:
        self._findings, self._language, self._every_case = findings, language, every_case

    def alike(self, rows: list[Row], registry: Extensions) -> Tabulation:
        """A column for each input that varies. One that only repeats the names of the loads is left out."""
        digits = digits_needed([row.lines for row in rows])
        joints, *names = self._names(rows)
        loads = names[0].cells[0].split(" + ") if len(set(names[0].cells)) == 1 else []
        constants, names = _stated_once([*self._holders(rows, registry), *names])
        inputs = [c for c in _input_columns(rows, digits) if set(map(str.lower, c.cells)) != {"; ".join(loads).lower()}]
        same, inputs = _stated_once(inputs, loads)
        by_name, inputs = _split_by_name(names, inputs)
        grid = _fitted([joints, *names], inputs, self._results(rows, [digits] * len(rows)))
        return Tabulation(grid, [*constants, *same], by_name)

    def plain(self, rows: list[Row], worked: Collection[int]) -> Tabulation:
        """One cell lists the inputs of a joint that is not worked."""
        digits = [digits_needed([row.lines]) for row in rows]
        cells = [
            _listed(_input_columns([row], count), 0) if id(row.joint) not in worked else Markup()
            for row, count in zip(rows, digits, strict=True)
        ]
        inputs = [Column(_as_cell(say("Inputs"), self._language), cells, widest=_FOLDED_WIDTH)] if any(cells) else []
        return Tabulation(_fitted([*self._names(rows), *inputs], [], self._results(rows, digits)))

    def _text(self, heading: Text, cells: Sequence[Text]) -> Column:
        shown = [_as_cell(cell, self._language) or _ABSENT for cell in cells]
        return Column(_as_cell(heading, self._language), shown, widest=_WIDEST_TEXT)

    def _names(self, rows: Sequence[Row]) -> list[Column]:
        return [
            self._text(say("Joint"), [row.joint.id for row in rows]),
            self._text(say("Case"), list(map(_case, rows))),
            self._text(say("Check"), [row.check.definition.title if row.check else "" for row in rows]),
        ]

    def _holders(self, rows: Sequence[Row], registry: Extensions) -> Iterator[Column]:
        """What the joints name besides their system, such as their environment."""
        fields = (row.joint.joint.inputs.fields for row in rows)
        named = [each.named if isinstance(each, JointWithFiles) else {} for each in fields]
        for holder in registry.classes[rows[0].joint.program.material_class].holders:
            if any(names := [each[holder.key].get("name", "") if holder.key in each else "" for each in named]):
                yield self._text(holder.title or holder.key, names)

    def _results(self, rows: Sequence[Row], digits: Sequence[int]) -> list[Column]:
        units = {row.check.definition.unit for row in rows if row.check and row.ratio}
        common = units.pop() if len(units) == 1 else ""
        cells = [_result(row, count, with_unit=not common) for row, count in zip(rows, digits, strict=True)]
        headings = (say("Demand"), common), (say("Limit"), common), (say("Utilisation"), "")
        columns = [
            Column(_as_cell(name, self._language), list(column), unit)
            for (name, unit), column in zip(headings, zip(*cells, strict=True), strict=True)
        ]
        return [*columns, self._text(say("Status"), ())._replace(cells=list(map(self._status, rows)))]

    def _status(self, row: Row) -> Markup:
        """The worst of the joint's checks, but for those of loads with their own rows, and each finding's label."""
        checks, own = row.joint.checks, row.check
        if self._every_case and own and own.definition.per:
            checks = tuple(
                each for each in checks if each.definition.per != own.definition.per or each.part == own.part
            )
        status = max((check.status for check in checks), key=MILDEST_FIRST.index, default="pass")
        labels = sorted({self._findings.label(check) for check in checks if check.status != "pass"})
        if status in ("pass", "warn"):  # a warning is no verdict: its label stands beside the pass
            return _as_cell(join(" ", [status_word("pass"), *labels]), self._language)
        word = localise(status_word(status), self._language)
        return Markup('<span class="status {}">{}</span> {}').format(status, word, " ".join(labels))


def _case(row: Row) -> Text:
    """The checked part and those that act with it, then in brackets any others that the check looks at."""
    if row.check is None or not row.lines:
        return row.joint.part_name(row.check) if row.check else ""
    kind, acting, others = row.check.definition.per, list[Text](), list[Text]()
    for line in row.lines:
        if line.part and line.kind == (kind or "load"):
            name = (
                (line.part.title or line.part.name) if line.kind == "load" else row.joint.program.word(line.part.name)
            )
            is_acting = not kind or line.index in row.lines[0].together
            (acting if is_acting else others).append(join(" ", [name, "†"]) if line.part.rows else name)
    return join("", [join(" + ", acting), " (", join("; ", others), ")"]) if others else join(" + ", acting)


def _result(row: Row, digits: int, *, with_unit: bool) -> tuple[Markup, Markup, Markup]:
    """The demand, the limit and the utilisation."""
    used = row.check.ranked_utilisation if row.check else None
    utilisation = _ABSENT if used is None else Markup(percent(used))
    if (ratio := row.ratio) is None:
        return _ABSENT, _ABSENT, utilisation
    entries, unit = row.lines[0].entries, ratio.check.definition.unit
    suffix = f" {unit}" if unit and with_unit else ""
    demand, limit = (_number(entries[key], unit, digits) + suffix for key in ratio.sides)
    if ratio.check.margin:
        utilisation = Markup("1/{} = {}").format(_number(entries[ratio.capacity], "", digits), utilisation)
    return demand, limit, utilisation


def _input_columns(rows: Sequence[Row], digits: int) -> list[Column]:
    inputs = set[Node]().union(*(row.inputs for row in rows))
    lines = [line for row in rows for line in row.lines]
    return _value_columns(rows, [key for key in _in_order(lines) if key in inputs], digits) if lines else []


def _value_columns(rows: Sequence[Row], keys: Sequence[Node], digits: int) -> list[Column]:
    """A cell has a value for each part of its case, in the order of their names, or one if they all have the same."""
    writer, columns = rows[0].writer, []
    for key in keys:
        per, cells = writer.program.namespace.per(key), []
        unit = writer.program.quantities[key.value].unit if key.kind in ("name", "lookup") else ""
        for row in rows:
            entries = [line.entries.get(key) for line in row.lines if line.kind == per or key in line.entries]
            values = [_value(key, entry, unit, digits, writer) for entry in entries if entry or per]
            cells.append(Markup("; ").join(values if len(set(values)) > 1 else values[:1]) or _ABSENT)
        entries = [line.entries.get(key) for row in rows for line in row.lines]
        wraps = any(each and isinstance(each.value, str) for each in entries) or max(map(_width, cells)) > _WIDEST_TEXT
        columns.append(Column(_symbol(key, writer), cells, unit, _WIDEST_TEXT if wraps else 0.0))
    return columns


def _value(key: Node, entry: Entry | None, unit: str, digits: int, writer: Writer) -> Markup:
    if entry is None:
        return _ABSENT
    if not isinstance(entry.value, bool | str):
        return _number(entry, unit, digits)
    if key.kind == "name":
        return writer.value(entry.value, writer.program.quantities[key.value])
    return writer.formula(Node("constant", entry.value))


def _number(entry: Entry, unit: str, digits: int) -> Markup:
    number = float(rounded(entry, digits)) * (100 if unit == "%" else 1)
    return Markup(html_number(show(number, max(digits, TYPED_DIGITS))))


def _symbol(key: Node, writer: Writer) -> Markup:
    if key.kind == "name" and not (quantity := writer.program.quantities[key.value]).symbol:
        return _as_cell(quantity.title, writer.language)
    return writer.formula(key)


def _as_cell(text: Text, language: str) -> Markup:
    return escape(visible(localise(text, language)))


def _in_order(lines: Sequence[Line]) -> list[Node]:
    """What is given comes first, and then each entry after those that it needs."""
    program = lines[0].joint.program
    ordered: list[Node] = []
    for keys in dict.fromkeys(tuple(line.entries) for line in lines):
        position = 0
        for key in keys:
            if key not in ordered:
                ordered.insert(position, key)
            position = max(position, ordered.index(key) + 1)
    derived = {key for line in lines for key, entry in line.entries.items() if entry.formula or key.kind != "name"}
    declared = list(program.quantities)
    given = [key for key in ordered if key not in derived]
    given.sort(key=lambda key: (program.quantities[key.value].per, declared.index(key.value)))
    return [*given, *(key for key in ordered if key not in given)]


# The formulas that lines use.


def _forms_of(rows: Sequence[Row]) -> list[Form]:
    """Those of the quantities, and then what each check compares."""
    writer, lines = rows[0].writer, [line for row in rows for line in reversed(row.lines)]
    compared = {(ratio.check.rule, ratio.sides): ratio for row in rows if (ratio := row.ratio)}
    return [
        *_forms(lines, writer, [side for _, sides in compared for side in sides] or _in_order(lines)),
        *(
            Form(_as_cell(each.check.definition.title, writer.language), _comparison(each, writer), is_condition=True)
            for each in compared.values()
        ),
    ]


def _comparison(ratio: Ratio, writer: Writer) -> Markup:
    return writer.formula(Node("compare", ("<" if ratio.check.relation in ("<", ">") else "<=",), ratio.sides))


def _forms(lines: Sequence[Line], writer: Writer, wanted: Sequence[Node]) -> list[Form]:
    """What leads to the `wanted` values, without the terms that are zero on every line."""
    zeros = {key for line in lines for key in line.entries}
    signed = {
        key for line in lines for key, each in line.entries.items() if type(each.value) is float and each.value < 0
    }
    found: dict[Node, dict[tuple[Node, tuple[Node, ...]], None]] = {}
    for line in lines:
        for key, entry in line.entries.items():
            if entry.value != 0:
                zeros.discard(key)
            if entry.formula:
                found.setdefault(key, {})[entry.formula, tuple(_reasons(entry.conditions, line))] = None
    cases = {
        key: [(_lean(formula, zeros, signed, writer), why) for formula, why in each] for key, each in found.items()
    }

    def uses(node: Node) -> list[Node]:
        return [*node.arguments, *(each for formula, why in cases.get(node, ()) for each in (formula, *why))]

    needed, forms = set(reached(wanted, uses)), []
    for key in (key for key in _in_order(lines) if key in needed and key in cases):
        is_flag = writer.program.namespace.names[key.value].type == "flag"
        for formula in dict.fromkeys(formula for formula, _ in cases[key]):
            rivals = [why for other, why in cases[key] if other != formula]
            own = (why for other, why in cases[key] if other == formula)
            telling = dict.fromkeys(tuple(c for c in why if not all(c in each for each in rivals)) for why in own)
            reasons = [Markup(", ").join(map(writer.sentence, each)) for each in telling if each]
            forms.append(Form(_symbol(key, writer), writer.sentence(formula), reasons, is_flag))
    return forms


def _reasons(conditions: Sequence[Node], line: Line) -> Iterator[Node]:
    """A test of a choice is told by what was chosen. Which values there are is plain from the row."""
    terms = (term for each in conditions for term in (each.arguments if each.kind == "and" else [each]))
    told = []
    for term in terms:
        subject = line.entries.get(term.arguments[0]) if term.kind == "compare" else None
        if subject and isinstance(subject.value, str):
            told.append(Node("constant", subject.value))
        elif any(node.kind == "name" for node in term.walk()):
            told.append(term)
    return iter(dict.fromkeys(told))


def _lean(node: Node, zeros: set[Node], signed: set[Node], writer: Writer) -> Node:
    """The same without its terms of zero. `zeros` gains each piece that vanishes. `signed` values may be negative."""
    operands = [_lean(each, zeros, signed, writer) for each in node.arguments]
    left = [each for each in operands if each not in zeros]
    is_hypot = node.kind == "call" and writer.program.namespace.functions.get(node.value) is HYPOT
    is_sum = is_hypot or node.kind in ("+", "-")
    if len(left) == 1 and (is_hypot or (node.kind, node.value) == ("call", "abs")):
        is_signed = any(
            each in signed or each.kind not in ("name", "constant", "+", "*", "/") for each in left[0].walk()
        )
        return tidied(Node("call", "abs", (left[0],))) if is_signed else left[0]
    if is_sum and len(left) == 1:
        return Node("negate", None, (left[0],)) if node.kind == "-" and operands[0] in zeros else left[0]
    lean = tidied(node._replace(arguments=tuple(left if is_hypot and left else operands)))
    is_scaled = node.kind in ("*", "/", "negate") or (node.kind, node.value) == ("call", "abs")
    if (is_sum and not left) or (is_scaled and len(left) < len(operands)):
        zeros.add(lean)
    return lean


# Columns as a table that fits the page.


def _stated_once(columns: Sequence[Column], loads: Sequence[str] = ()) -> tuple[list[Markup], list[Column]]:
    """What every row has alike, and the columns that are left. A single row keeps its columns."""
    same = [each for each in columns if len(each.cells) > 1 and len(set(each.cells)) == 1]
    return [c.statement(0, loads) for c in same if c.cells[0] != _ABSENT], [c for c in columns if c not in same]


def _split_by_name(names: list[Column], values: list[Column]) -> tuple[Grid | None, list[Column]]:
    """A short table of the columns that follow from names which many rows share, and the columns that are left."""
    keys = list(zip(*(column.cells for column in names), strict=True))
    rows = {key: row for row, key in enumerate(keys)}
    following = [each for each in values if keys and len(set(zip(keys, each.cells, strict=True))) == len(rows)]
    if not following or len(keys) < _FEWEST_ALIKE * len(rows):
        return None, values
    short = [each._replace(cells=[each.cells[rows[key]] for key in sorted(rows)]) for each in [*names, *following]]
    return _fitted(short[: len(names)], short[len(names) :], []), [each for each in values if each not in following]


def _listed(columns: Sequence[Column], row: int) -> Markup:
    return Markup(", ").join(each.statement(row) for each in columns if each.cells[row] != _ABSENT)


def _fitted(first: list[Column], values: list[Column], last: list[Column]) -> Grid:
    """One table. The `values` that find no room share a cell, which wraps. Text then narrows, and a number never."""
    widths = [column.widths[0] for column in values]
    room = _PAGE_WIDTH - sum(sum(column.widths) / 2 for column in [*first, *last])
    if values and sum(widths) > room:
        kept = sum(used <= room - _FOLDED_WIDTH for used in accumulate(widths))
        cells = [_listed(values[kept:], row) for row in range(len(values[0].cells))]
        values = [*values[:kept], Column(Markup(), cells, widest=_FOLDED_WIDTH)]
    columns = [*first, *values, *last]
    least, most = zip(*(column.widths for column in columns), strict=True)
    share = min(max(_PAGE_WIDTH - sum(least), 0) / (sum(most) - sum(least) or 1), 1)
    widths = [low + share * (high - low) for low, high in zip(least, most, strict=True)]
    return Grid(columns, [round(100 * width / sum(widths), 2) for width in widths])


def _words(cell: str) -> list[str]:
    """Japanese can break anywhere, but a few characters should stay together."""
    return re.split(r" (?![^<]*>)|(?<=[ぁ-鿿]{4})", cell)


def _width(cell: str) -> float:
    """A status that is no pass is bold, and has a frame."""
    return sum(map(_character_width, unescape(_TAG.sub("", cell)))) + 2 * cell.count('class="status')


@cache
def _character_width(character: str) -> float:
    if width_of(character) > 1:
        return 2
    if character.isupper() or character in "%mw−×":
        return 1.5
    return 0.6 if character in ". ;ilt()" else 1


# The register.


class Statement(NamedTuple):
    label: Text
    value: str


class RegisterRow(NamedTuple):
    id: str
    title: str
    place: str
    values: list[str]
    """One for each of the register's `labels`."""
    origins: list[int]
    """Places in the register's `origins`, from 1."""


class Register(NamedTuple):
    """The title, drawing, location and loads' origins of the joints, and where each is specified."""

    common: list[Statement]
    """What every joint states alike."""
    labels: list[Text]
    """What else the joints state, such as their drawing. Each is a column."""
    origins: list[Statement]
    """Each distinct origin of a load that is not common to all."""
    files: dict[str, list[RegisterRow]]


def register_of(joints: Sequence[JointResult]) -> Register:
    first = [Statement(*each) for result in joints[:1] for each in result.joint.provenance]
    common = [each for each in first if all(each in result.joint.provenance for result in joints)]
    register = Register(common, [], [], {})
    for result in joints:
        of_loads = [origin_label(load.name) for load in result.joint.inputs.parts.get("load", ())]
        for statement in (Statement(*each) for each in result.joint.provenance if each not in common):
            if statement.label in of_loads:
                if statement not in register.origins:
                    register.origins.append(statement)
            elif statement.label not in register.labels:
                register.labels.append(statement.label)
    for joint in (result.joint for result in joints):
        location, values = joint.location, [stated(joint, label) or "" for label in register.labels]
        origins = sorted(register.origins.index(each) + 1 for each in joint.provenance if each in register.origins)
        row = RegisterRow(joint.id, joint.title, location.cell or str(location.line), values, origins)
        file = place_in(location.file, f"#{location.sheet}") if location.sheet else location.file
        register.files.setdefault(file, []).append(row)
    return register
