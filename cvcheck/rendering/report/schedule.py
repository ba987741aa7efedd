"""The schedule of a group of joints, and the table of what their system allows."""

from collections.abc import Hashable, Iterator, Sequence
from typing import NamedTuple

from markupsafe import Markup

from cvcheck.base.display import percent
from cvcheck.base.language import Text, join, localise, say, status_word
from cvcheck.engine.trace import Line, Tracer, deciding_rules, digits_needed
from cvcheck.formulas.syntax import Node
from cvcheck.model.results import Check, JointResult
from cvcheck.rendering.report.findings import Findings
from cvcheck.rendering.report.groups import Group, Sharing, check_key, notes_of
from cvcheck.rendering.report.tabulating import (
    ABSENT,
    Column,
    Form,
    Tabulation,
    Tabulator,
    as_cell,
    constant_keys,
    fit,
    keys_by_name,
    split_by_name,
)
from cvcheck.rendering.report.whereabouts import Register, register_of
from cvcheck.rendering.report.writer import Writer
from cvcheck.rendering.text import SharedNote, name_joints

_WORST_FIRST = ("error", "fail", "waived", "warn", "pass")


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


def trace(group: Group, shared: Sharing) -> list[Traced]:
    own, of_system = Tracer(group.program, shared.qualified), Tracer(group.program, shared.common)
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
    constant = constant_keys(lines)
    tabulator = Tabulator(lines, [digits_needed([line], constant) for line in lines], constant, writer)
    numbers = Column(Markup("#"), [Markup("{}").format(number) for number in range(1, len(lines) + 1)], is_text=True)
    return Tabulation(tabulator.constants(), list(tabulator.forms()), fit([numbers], tabulator.columns()))


def schedule(group: Group, shared: Sharing, traced: Sequence[Traced], findings: Findings, writer: Writer) -> Schedule:
    alike: dict[Hashable, list[list[Line]]] = {}
    for each in traced:
        if each.lines:
            alike.setdefault(_shape(each.lines), []).append(each.lines)
    sheets = [sheet for joints in alike.values() for sheet in _sheets(joints, findings, writer)]
    notes = [(name_joints(each.joints), each.note) for each in notes_of(group) if not _is_of_system(each, group)]
    by_formulas = [[lines[0].joint for lines in joints] for joints in alike.values()]
    return Schedule(sheets, _other_checks(group, shared), notes, register_of(group.joints), by_formulas)


def _is_of_system(note: SharedNote, group: Group) -> bool:
    """The system's own section prints what every joint has."""
    return group.has_system and len(note.joints) == len(group.joints)


def _shape(lines: list[Line]) -> Hashable:
    """Which of the joint's own inputs its checks rest on. A round bond and a square one go in separate tables."""
    given = lines[0].joint.joint.inputs.values
    return frozenset(key.value for line in lines for key in line.entries if key.kind == "name" and key.value in given)


def _sheets(joints: list[list[Line]], findings: Findings, writer: Writer) -> Iterator[Sheet]:
    kinds: dict[str, list[Line]] = {}
    for line in (line for lines in joints for line in lines):
        kinds.setdefault(line.kind, []).append(line)
    constant = {key for lines in kinds.values() for key in constant_keys(lines) | keys_by_name(lines)}
    digits = {id(lines[0].joint): digits_needed(lines, constant) for lines in joints}
    named = name_joints([lines[0].joint for lines in joints])
    for kind, lines in sorted(kinds.items(), key=lambda item: not item[0]):
        tabulator = Tabulator(lines, [digits[id(line.joint)] for line in lines], constant, writer)
        utilisations, ratios = _utilisations(lines, tabulator, writer)
        identities = _identities(lines, writer)
        values = [*_companions(lines, writer.language), *tabulator.columns()]
        by_part, values = split_by_name(identities[-1], values) if kind else ([], values)
        statuses = [_status(line, findings, writer.language) for line in lines]
        status = Column(as_cell(say("Status"), writer.language), statuses, is_text=True)
        grids = fit(identities, [*values, *utilisations, status])
        table = Tabulation(tabulator.constants(), [*tabulator.forms(), *ratios], grids, by_part)
        title = named if kind else say("{joints}: checks of the whole joint", joints=named)
        has_spectra = any(line.part and line.part.rows for line in lines)
        yield Sheet(title, table, has_spectra, any(line.uses_companions for line in lines))


def _identities(lines: list[Line], writer: Writer) -> list[Column]:
    language, kind = writer.language, lines[0].kind
    columns = [Column(as_cell(say("Joint"), language), [as_cell(line.joint.id, language) for line in lines], True)]
    if kind:
        heading = say("Load") if kind == "load" else writer.program.word(kind)
        columns.append(
            Column(as_cell(heading, language), [as_cell(_part_name(line), language) for line in lines], True)
        )
    return columns


def _part_name(line: Line) -> Text:
    assert line.part is not None
    name = line.part.name if line.kind == "load" else line.joint.program.word(line.part.name)
    return join(" ", [name, "†"]) if line.part.rows else name


def _companions(lines: list[Line], language: str) -> list[Column]:
    names = [", ".join(line.part.companions) if line.part and line.uses_companions else "" for line in lines]
    if not any(names):
        return []
    cells = [as_cell(each, language) or ABSENT for each in names]
    return [Column(as_cell(say("Acts together with"), language), cells, is_text=True)]


def _utilisations(lines: list[Line], tabulator: Tabulator, writer: Writer) -> tuple[list[Column], list[Form]]:
    """A column for each deciding rule, and how it is worked."""
    rules = {check.rule: check.definition for line in lines for check in line.checks}
    columns, forms = [], []
    for number, rule in enumerate(rules.values(), 1):
        heading = as_cell(say("Utilisation"), writer.language) + (f" {number}" if len(rules) > 1 else "")
        checks = [next((check for check in line.checks if check.rule == rule.id), None) for line in lines]
        used = [check.utilisation if check else None for check in checks]
        columns.append(Column(heading, [ABSENT if each is None else Markup(percent(each)) for each in used]))
        ratios = (ratio for line in lines for ratio in line.ratios if ratio.check.rule == rule.id)
        for sides in dict.fromkeys((ratio.demand, ratio.capacity) for ratio in ratios):
            symbol = Markup("{} ({})").format(heading, as_cell(rule.title, writer.language))
            forms.append(Form(symbol, tabulator.symbol(Node("/", None, sides)), []))
    return columns, forms


def _status(line: Line, findings: Findings, language: str) -> Markup:
    """The worst of the checks on this part, on the joint as a whole and on its tests, with each finding's label."""
    name = line.part.name if line.part else None
    checks = [
        each for each in line.joint.checks if not line.kind or each.definition.per != line.kind or each.part == name
    ]
    status = min((check.status for check in checks), key=_WORST_FIRST.index, default="pass")
    labels = dict.fromkeys(findings.label(check) for check in checks if check.status != "pass")
    if status in ("pass", "warn"):  # a warning is no verdict: its label stands beside the pass
        return as_cell(join(" ", [status_word("pass"), *labels]), language)
    return Markup('<span class="status {}">{}</span> {}').format(
        status, localise(status_word(status), language), " ".join(labels)
    )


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
    return -_WORST_FIRST.index(check.status), check.utilisation or 0.0
