"""The schedule of a group of joints, and the table of what their system allows."""

import math
import re
from collections.abc import Hashable, Iterator, Sequence
from functools import cache
from html import unescape
from typing import NamedTuple

from markupsafe import Markup, escape

from cvcheck.base.display import percent, show, visible, width_of
from cvcheck.base.language import Text, join, localise, say, status_word
from cvcheck.engine.trace import TYPED_DIGITS, Entry, Line, LineTracer, deciding_rules, digits_needed, rounded
from cvcheck.formulas.syntax import Node
from cvcheck.formulas.typeset import html_number
from cvcheck.model.results import Check, JointResult
from cvcheck.rendering.report.findings import Findings
from cvcheck.rendering.report.groups import MILDEST_FIRST, Group, Sharing, check_key, notes_of, standing
from cvcheck.rendering.report.notation import Writer
from cvcheck.rendering.text import SharedNote, name_joints
from cvcheck.specifications.provenance import origin_label, stated

# Widths are in digits of the table's type, which is 1.24 mm wide on a page of 170 mm.
_PAGE_WIDTH = 137.0
_TIGHT_WIDTH = 149.0
"""In slightly smaller type, which is used only where it saves a second table."""
_GUTTER = 1.3
_WIDEST_TEXT = 24.0
_ROWS_TO_A_NAME = 10
_TAG = re.compile("<[^>]*>")
_ABSENT = Markup("–")


class Column(NamedTuple):
    heading: Markup
    cells: list[Markup]
    is_text: bool = False

    @property
    def width(self) -> float:
        """Text wraps if it is long. A number never does."""
        cells = max(map(_width, set(self.cells)))
        words = max(_width(word) for word in re.split(r"<br>| (?![^<]*>)", self.heading))
        heading = min(words * 1.05, _WIDEST_TEXT / 2)
        return max(min(cells, _WIDEST_TEXT) if self.is_text else cells, heading) + _GUTTER


class Grid(NamedTuple):
    """One table. `widths` are percentages."""

    columns: list[Column]
    widths: list[float]
    is_tight: bool = False

    @property
    def rows(self) -> Iterator[tuple[Markup, ...]]:
        return zip(*(column.cells for column in self.columns), strict=True)


class Form(NamedTuple):
    """A formula. `conditions` are given only where the table uses several formulas for one quantity."""

    symbol: Markup
    formula: Markup
    conditions: list[Markup]
    is_condition: bool = False


class Tabulation(NamedTuple):
    constants: list[Markup]
    forms: list[Form]
    grids: list[Grid]
    by_part: Sequence[Grid] = ()
    """The columns that depend only on the name of the load, with a row for each name."""


class Sheet(NamedTuple):
    """The rows of one kind, for joints whose checks rest on the same quantities."""

    title: Text
    table: Tabulation
    has_spectra: bool
    has_companions: bool


class OtherCheck(NamedTuple):
    """A rule that has no column, with the joint that comes off worst under it."""

    joints: int
    joint: JointResult
    check: Check


class Statement(NamedTuple):
    label: Text
    value: str


class RegisterRow(NamedTuple):
    """`status` is '' for a joint that passes without a waiver."""

    id: str
    title: str
    place: str
    status: str
    values: list[str]
    """One for each of the register's `labels`."""
    origins: list[int]
    """Places in the register's `origins`, from 1."""


class Register(NamedTuple):
    """The title, drawing, location and loads' origins of scheduled joints, and where each is specified."""

    common: list[Statement]
    """What every joint states alike."""
    labels: list[Text]
    """What else the joints state, such as their drawing. Each is a column."""
    origins: list[Statement]
    """Each distinct origin of a load that is not common to all."""
    files: dict[str, list[RegisterRow]]


class Schedule(NamedTuple):
    sheets: list[Sheet]
    other_checks: list[OtherCheck]
    notes: list[tuple[Text, Text]]
    """Each distinct note, after the joints that have it."""
    register: Register
    alike: list[list[JointResult]]
    """The joints, by the set of formulas that their rows use."""


class Traced(NamedTuple):
    """A joint's lines. `allowables` has, for each, the line of what it takes from its system."""

    lines: list[Line]
    allowables: list[Line]


def trace_lines(group: Group, shared: Sharing) -> list[Traced]:
    """The lines of each joint, from which both its schedule and its system's allowables are set out."""
    own, of_system = LineTracer(group.program, shared.qualified), LineTracer(group.program, shared.common)
    traced = []
    for joint in group.joints:
        lines, allowables = own.of_checks(joint), []
        for line in lines:
            taken = [key.value for key in line.entries if key.kind == "name" and key.value in shared.qualified]
            allowable = of_system.of_names(taken, line)
            allowables.append(allowable)
            # The line shows what selects its allowable, such as the type of load.
            for key, entry in allowable.entries.items():
                if key.kind == "name" and entry.formula is None and key.value not in shared.common:
                    line.entries.setdefault(key, entry)
        traced.append(Traced(lines, allowables))
    return traced


def allowables_table(traced: Sequence[Traced], writer: Writer) -> Tabulation | None:
    """A row for each distinct allowable that the joints use. None if there is nothing left to derive."""
    distinct: dict[Hashable, Line] = {}
    for line in (line for each in traced for line in each.allowables):
        if any(entry.formula for entry in line.entries.values()):
            distinct.setdefault(frozenset((key, entry.value) for key, entry in line.entries.items()), line)
    if not (lines := list(distinct.values())):
        return None
    constant = _constant_keys(lines)
    tabulator = _Tabulator(lines, [digits_needed([line], constant) for line in lines], constant, writer)
    numbers = Column(Markup("#"), [Markup("{}").format(number) for number in range(1, len(lines) + 1)], is_text=True)
    return Tabulation(tabulator.constants(), list(tabulator.forms()), _fitted([numbers], tabulator.columns()))


def schedule(group: Group, shared: Sharing, traced: Sequence[Traced], findings: Findings, writer: Writer) -> Schedule:
    alike: dict[Hashable, list[list[Line]]] = {}
    for each in traced:
        if each.lines:
            alike.setdefault(_shape(each.lines), []).append(each.lines)
    sheets = [sheet for joints in alike.values() for sheet in _sheets(joints, findings, writer)]
    notes = [(name_joints(each.joints), each.note) for each in notes_of(group) if not _is_of_system(each, group)]
    by_formulas = [[lines[0].joint for lines in joints] for joints in alike.values()]
    return Schedule(sheets, _other_checks(group, shared), notes, _register_of(group.joints), by_formulas)


def _is_of_system(note: SharedNote, group: Group) -> bool:
    """The system's own section prints what every joint has."""
    return group.has_system and len(note.joints) == len(group.joints)


def _shape(lines: list[Line]) -> Hashable:
    """Which of the joint's own inputs its checks rest on. A round bond and a square one go in separate tables."""
    given = lines[0].joint.joint.inputs.values
    return frozenset(key.value for line in lines for key in line.entries if key.kind == "name" and key.value in given)


def _other_checks(group: Group, shared: Sharing) -> list[OtherCheck]:
    deciding = {rule.id for rule in deciding_rules(group.program)}
    found: dict[str, list[tuple[JointResult, Check]]] = {}
    for joint in group.joints:
        for check in joint.checks:
            if check.rule not in deciding and not check.doubt and check_key(check) not in shared.checks:
                found.setdefault(check.rule, []).append((joint, check))
    return [
        OtherCheck(len({id(joint) for joint, _ in each}), *max(each, key=lambda pair: _badness(pair[1])))
        for each in found.values()
    ]


def _badness(check: Check) -> tuple[int, float]:
    return MILDEST_FIRST.index(check.status), check.ranked_utilisation or 0.0


def _register_of(joints: Sequence[JointResult]) -> Register:
    first = [Statement(*each) for each in joints[0].joint.provenance]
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
    for result in joints:
        location = result.joint.location
        file = f"{location.file}#{location.sheet}" if location.sheet else location.file
        register.files.setdefault(file, []).append(_register_row(result, register))
    return register


def _register_row(result: JointResult, register: Register) -> RegisterRow:
    joint, status = result.joint, standing(result)
    return RegisterRow(
        id=joint.id,
        title=joint.title,
        place=joint.location.cell or str(joint.location.line),
        status="" if status == "pass" else status,
        values=[stated(joint, label) or "" for label in register.labels],
        origins=sorted(register.origins.index(each) + 1 for each in joint.provenance if each in register.origins),
    )


# Lines of values as columns: what never varies is stated once, and the formulas are listed.


class _Tabulator:
    """Sets out lines of one kind. `digits` has a number for each line, for all but the entries `stated_once`."""

    def __init__(self, lines: Sequence[Line], digits: Sequence[int], stated_once: set[Node], writer: Writer) -> None:
        self._stated_once = stated_once
        self._lines, self._digits, self._writer = lines, digits, writer
        self._keys = _in_order(lines)
        self._constant = _constant_keys(lines)

    def constants(self) -> list[Markup]:
        stated = []
        for key in self._keys:
            if key in self._constant and key.kind != "constant":
                value = self._value(key, self._lines[0].entries[key], TYPED_DIGITS)
                stated.append(
                    Markup("{}&nbsp;=&nbsp;{}{}").format(self.symbol(key), value, self._unit(key, "&nbsp;{}"))
                )
        return stated

    def columns(self) -> list[Column]:
        """A quantity that only takes another's value shares its column."""
        columns: dict[Node, Column] = {}
        for key in self._keys:
            if key in self._constant:
                continue
            entries = [line.entries.get(key) or line.flag(key) for line in self._lines]
            cells = [
                self._value(key, entry, digits) if entry else _ABSENT
                for entry, digits in zip(entries, self._digits, strict=True)
            ]
            heading = self.symbol(key) + self._unit(key, "<br>({})")
            source = next(line.entries[key].formula for line in self._lines if key in line.entries)
            if source in columns and columns[source].cells == cells and self._unit(source) == self._unit(key):
                columns[source] = columns[source]._replace(heading=self.symbol(key) + " = " + columns[source].heading)
            else:
                columns[key] = Column(heading, cells, any(entry and isinstance(entry.value, str) for entry in entries))
        return list(columns.values())

    def forms(self) -> Iterator[Form]:
        for key in self._keys:
            entries = (line.entries[key] for line in self._lines if key in line.entries)
            cases = dict.fromkeys((entry.formula, entry.conditions) for entry in entries if entry.formula)
            varies = len({formula for formula, _ in cases}) > 1
            for formula, conditions in cases if varies else list(cases)[:1]:
                shown = [self._writer.sentence(each) for each in conditions] if varies else []
                is_flag = key.kind == "name" and self._writer.program.namespace.names[key.value].type == "flag"
                yield Form(self.symbol(key), self._writer.sentence(formula), shown, is_flag)

    def symbol(self, key: Node) -> Markup:
        if key.kind == "name" and not (quantity := self._writer.program.quantities[key.value]).symbol:
            return _as_cell(quantity.title, self._writer.language)
        return self._writer.formula(key)

    def _unit_of(self, key: Node) -> str:
        return self._writer.program.quantities[key.value].unit if key.kind in ("name", "lookup") else ""

    def _unit(self, key: Node, pattern: str = "{}") -> Markup:
        unit = self._unit_of(key)
        return Markup(pattern).format(unit) if unit else Markup()

    def _value(self, key: Node, entry: Entry, digits: int) -> Markup:
        digits = TYPED_DIGITS if key in self._stated_once else digits
        value = rounded(entry, digits)
        if isinstance(value, bool | str):
            if key.kind == "name":
                return self._writer.value(value, self._writer.program.quantities[key.value])
            return self._writer.formula(Node("constant", value))
        number = value * (100 if self._unit_of(key) == "%" else 1)
        return Markup(html_number(show(number, max(digits, TYPED_DIGITS))))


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
    given = [key for key in ordered if key not in derived and program.quantities[key.value].formula is None]
    given.sort(key=lambda key: (program.quantities[key.value].per, declared.index(key.value)))
    return [*given, *(key for key in ordered if key not in given)]


def _constant_keys(lines: Sequence[Line]) -> set[Node]:
    """The entries that every line has, with one value. A single line has none."""
    if len(lines) < 2:
        return set()
    return {
        key
        for key, first in lines[0].entries.items()
        if all(key in line.entries and line.entries[key].value == first.value for line in lines)
    }


def _keys_by_name(lines: Sequence[Line]) -> set[Node]:
    """The entries that have one value for each name of a part, if many lines share each name."""
    named: dict[str, list[Line]] = {}
    for line in lines:
        named.setdefault(line.part.name if line.part else "", []).append(line)
    if len(lines) < _ROWS_TO_A_NAME * len(named):
        return set()
    return set(lines[0].entries).intersection(*(_constant_keys(each) for each in named.values() if len(each) > 1))


def _sheets(joints: list[list[Line]], findings: Findings, writer: Writer) -> Iterator[Sheet]:
    kinds: dict[str, list[Line]] = {}
    for line in (line for lines in joints for line in lines):
        kinds.setdefault(line.kind, []).append(line)
    constant = {key for lines in kinds.values() for key in _constant_keys(lines) | _keys_by_name(lines)}
    digits = {id(lines[0].joint): digits_needed(lines, constant) for lines in joints}
    named = name_joints([lines[0].joint for lines in joints])
    for kind, lines in sorted(kinds.items(), key=lambda item: not item[0]):
        tabulator = _Tabulator(lines, [digits[id(line.joint)] for line in lines], constant, writer)
        utilisations, ratios = _utilisations(lines, tabulator, writer)
        identities = _identities(lines, writer)
        values = [*_companions(lines, writer.language), *tabulator.columns()]
        by_part, values = _split_by_name(identities[-1], values) if kind else ([], values)
        statuses = [_status(line, findings, writer.language) for line in lines]
        status = Column(_as_cell(say("Status"), writer.language), statuses, is_text=True)
        grids = _fitted(identities, [*values, *utilisations, status])
        table = Tabulation(tabulator.constants(), [*tabulator.forms(), *ratios], grids, by_part)
        title = named if kind else say("{joints}: checks of the whole joint", joints=named)
        has_spectra = any(line.part and line.part.rows for line in lines)
        yield Sheet(title, table, has_spectra, any(line.uses_companions for line in lines))


def _identities(lines: list[Line], writer: Writer) -> list[Column]:
    language, kind = writer.language, lines[0].kind
    columns = [Column(_as_cell(say("Joint"), language), [_as_cell(line.joint.id, language) for line in lines], True)]
    if kind:
        heading = say("Load") if kind == "load" else writer.program.word(kind)
        columns.append(
            Column(_as_cell(heading, language), [_as_cell(_part_name(line), language) for line in lines], True)
        )
    return columns


def _part_name(line: Line) -> Text:
    assert line.part is not None
    name = (line.part.title or line.part.name) if line.kind == "load" else line.joint.program.word(line.part.name)
    return join(" ", [name, "†"]) if line.part.rows else name


def _companions(lines: list[Line], language: str) -> list[Column]:
    def listed(line: Line) -> str:
        together = line.part.companions if line.part and line.uses_companions else ()
        return ", ".join(localise(line.joint.joint.inputs.load_title(name), language) for name in together)

    names = list(map(listed, lines))
    if not any(names):
        return []
    cells = [_as_cell(each, language) or _ABSENT for each in names]
    return [Column(_as_cell(say("Acts together with"), language), cells, is_text=True)]


def _utilisations(lines: list[Line], tabulator: _Tabulator, writer: Writer) -> tuple[list[Column], list[Form]]:
    """A column for each deciding rule, and how it is worked."""
    rules = {check.rule: check.definition for line in lines for check in line.checks}
    columns, forms = [], []
    for number, rule in enumerate(rules.values(), 1):
        heading = _as_cell(say("Utilisation"), writer.language) + (f" {number}" if len(rules) > 1 else "")
        checks = [next((check for check in line.checks if check.rule == rule.id), None) for line in lines]
        used = [check.ranked_utilisation if check else None for check in checks]
        columns.append(Column(heading, [_ABSENT if each is None else Markup(percent(each)) for each in used]))
        ratios = (ratio for line in lines for ratio in line.ratios if ratio.check.rule == rule.id)
        for sides in dict.fromkeys((ratio.demand, ratio.capacity) for ratio in ratios):
            symbol = Markup("{} ({})").format(heading, _as_cell(rule.title, writer.language))
            forms.append(Form(symbol, tabulator.symbol(Node("/", None, sides)), []))
    return columns, forms


def _status(line: Line, findings: Findings, language: str) -> Markup:
    """The worst of the checks on this part, on the joint as a whole and on its tests, with each finding's label."""
    name = line.part.name if line.part else None
    checks = [
        each for each in line.joint.checks if not line.kind or each.definition.per != line.kind or each.part == name
    ]
    status = max((check.status for check in checks), key=MILDEST_FIRST.index, default="pass")
    labels = dict.fromkeys(findings.label(check) for check in checks if check.status != "pass")
    if status in ("pass", "warn"):  # a warning is no verdict: its label stands beside the pass
        return _as_cell(join(" ", [status_word("pass"), *labels]), language)
    return Markup('<span class="status {}">{}</span> {}').format(
        status, localise(status_word(status), language), " ".join(labels)
    )


def _as_cell(text: Text, language: str) -> Markup:
    return escape(visible(localise(text, language)))


# Columns as tables that fit the page.


def _split_by_name(names: Column, values: list[Column]) -> tuple[list[Grid], list[Column]]:
    """A short table of the columns that follow from a name which many rows share, and the columns that are left."""
    distinct = list(dict.fromkeys(names.cells))
    if len(names.cells) < _ROWS_TO_A_NAME * len(distinct):
        return [], values
    following, left = [], []
    for column in values:
        pairs = dict.fromkeys(zip(names.cells, column.cells, strict=True))
        if len(pairs) == len(distinct):
            following.append(column._replace(cells=[cell for _, cell in pairs]))
        else:
            left.append(column)
    return _fitted([names._replace(cells=distinct)], following) if following else [], left


def _fitted(keys: list[Column], values: list[Column]) -> list[Grid]:
    """As few tables as hold the columns, of about equal width. Each repeats the `keys`."""
    widths = {id(column): column.width for column in [*keys, *values]}
    is_tight = _PAGE_WIDTH < sum(widths.values()) <= _TIGHT_WIDTH
    room = (_TIGHT_WIDTH if is_tight else _PAGE_WIDTH) - sum(widths[id(column)] for column in keys)
    total = sum(widths[id(column)] for column in values)
    share = total / max(math.ceil(total / room), 1)
    runs: list[list[Column]] = [[]]
    for column in values:
        used = sum(widths[id(each)] for each in runs[-1])
        if runs[-1] and (used >= share or used + widths[id(column)] > room):
            runs.append([])
        runs[-1].append(column)
    grids = []
    for run in runs:
        own = [widths[id(column)] for column in [*keys, *run]]
        grids.append(Grid([*keys, *run], [round(100 * width / sum(own), 2) for width in own], is_tight))
    return grids


def _width(cell: str) -> float:
    return sum(map(_character_width, unescape(_TAG.sub("", cell))))


@cache
def _character_width(character: str) -> float:
    if width_of(character) > 1:
        return 2
    if character.isupper() or character in "%mw−×":
        return 1.5
    return 0.6 if character in ". ilt()" else 1
