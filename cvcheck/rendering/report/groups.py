"""Like joints, and what is the same for all of them. This comes from the rules and the holders, for any class."""

from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

from cvcheck.base.language import Text, localise
from cvcheck.base.problems import Location
from cvcheck.engine.trace import deciding_rules, gathered_kind, subjects
from cvcheck.formulas.runtime import PARTS
from cvcheck.formulas.syntax import Node
from cvcheck.model.joints import JointWithFiles
from cvcheck.model.results import Check, JointResult
from cvcheck.model.rules import Program, Quantity
from cvcheck.parsing.fields import Fields, Items, Map
from cvcheck.rendering.report.notation import typeset_note
from cvcheck.rendering.text import SharedNote

MILDEST_FIRST = ("pass", "warn", "waived", "fail", "error")


class Group(NamedTuple):
    """Joints of one class under one rule set, which name the same holders and rest on the same tests."""

    joints: list[JointResult]
    holders: Mapping[str, Fields]
    tested: frozenset[str]
    """The kinds of part that are evidence and bear no load, such as series of coupons."""

    @property
    def program(self) -> Program:
        return self.joints[0].program

    @property
    def has_system(self) -> bool:
        """Whether the joints rest on something that is qualified by itself."""
        return bool(self.holders or self.tested)

    @property
    def files(self) -> Hashable:
        """Groups that are equal in this differ only in their tests, as when a joint has some of its own."""
        held = tuple((key, each.source.path, each.at()) for key, each in self.holders.items())
        return id(self.program), held or id(self)

    @property
    def governing(self) -> JointResult:
        return max(self.joints, key=severity)

    @property
    def leading(self) -> list[tuple[JointResult, Check | None]]:
        """The governing joint with its governing check. Then the most used capacity, if that is another check."""
        governing = self.governing
        rated = [(joint, check) for joint in self.joints for check in joint.checks if check.definition.capacity]
        most = max(rated, key=lambda pair: pair[1].ranked_utilisation or 0.0, default=None)
        check = governing.governing
        used = check.ranked_utilisation or 0.0 if check and check.definition.capacity else 0.0
        is_hidden = most is not None and (most[1].ranked_utilisation or 0.0) > used * 1.0001
        return [(governing, check), *([most] if most and is_hidden else [])]


class Sharing(NamedTuple):
    """What is worked once for a group."""

    qualified: frozenset[str] = frozenset()
    """The quantities that depend on no load's size and no joint's size, such as an allowable stress."""
    common: frozenset[str] = frozenset()
    """Those of them that are the same for every joint and load."""
    checks: frozenset[Hashable] = frozenset()
    """The `check_key` of each check that every joint has alike."""
    rules: frozenset[str] = frozenset()
    """The rules that judge the system and not a joint, though their values may differ with a joint's environment."""


def like_joints(joints: Iterable[JointResult]) -> list[Group]:
    """In the order in which each group first appears."""
    groups: dict[Hashable, Group] = {}
    loaded: dict[int, set[str]] = {}
    for joint in joints:
        program, inputs = joint.program, joint.joint.inputs
        if id(program) not in loaded:
            loaded[id(program)] = _loaded_kinds(program)
        holders = inputs.fields.held if isinstance(inputs.fields, JointWithFiles) else {}
        tested = frozenset(kind for kind, parts in inputs.parts.items() if parts and kind not in loaded[id(program)])
        files = tuple((key, held.source.path, held.at()) for key, held in holders.items())
        tests = tuple(repr([(part.name, part.values) for part in inputs.parts[kind]]) for kind in sorted(tested))
        groups.setdefault((id(program), files, tests), Group([], holders, tested)).joints.append(joint)
    return list(groups.values())


def _loaded_kinds(program: Program) -> set[str]:
    """Loads, and any other kind of part that a deciding check is of, or whose demand rests on it."""
    rules = deciding_rules(program)
    demands, _ = _demands_and_capacities(program)
    demands += [name for rule in rules if rule.require and not rule.comparison for name in rule.require.node.names()]
    kinds = {program.quantities[name].per for name in program.needs(demands)}
    return {"load", *kinds, *(rule.per for rule in rules)} - {""}


def _demands_and_capacities(program: Program) -> tuple[list[str], list[str]]:
    """The names on the lesser and on the greater side of the deciding comparisons."""
    demands: list[str] = []
    capacities: list[str] = []
    for comparison in (rule.comparison for rule in deciding_rules(program) if rule.comparison):
        for relation, limit in comparison.bounds:
            lesser, greater = (comparison.value, limit) if relation in ("<", "<=") else (limit, comparison.value)
            demands += lesser.node.values_read()
            capacities += greater.node.values_read()
    return demands, capacities


def severity(joint: JointResult) -> tuple[bool, bool, float, float]:
    """Failing joints are the worst, and then waived ones. Within each, the higher utilisation is worse."""
    check = joint.governing
    is_waived = any(each.status == "waived" for each in joint.checks)
    governing = (check.ranked_utilisation or 0.0) if check else 0.0
    loaded = max((each.ranked_utilisation or 0.0 for each in joint.checks if each.definition.capacity), default=0.0)
    return joint.verdict != "pass", is_waived, governing, loaded


def worst_of_each_rule(checks: Iterable[Check]) -> list[list[Check]]:
    """The checks of each rule, such as one on every series, with the worst first."""
    by_rule: dict[str, list[Check]] = {}
    for check in checks:
        by_rule.setdefault(check.rule, []).append(check)
    return [
        sorted(each, key=lambda check: (-MILDEST_FIRST.index(check.status), -(check.utilisation or 0.0)))
        for each in by_rule.values()
    ]


def check_key(check: Check) -> Hashable:
    return check.rule, check.part, check.status, check.value, check.limit, localise(check.doubt), check.waiver


def notes_of(group: Group) -> list[SharedNote]:
    """Each distinct note with the joints that have it, whichever files they are in."""
    found: dict[str, tuple[Text, list[JointResult]]] = {}
    for joint in group.joints:
        for english, note in {localise(each): each for each in (*joint.notes, *joint.statements)}.items():
            found.setdefault(english, (note, []))[1].append(joint)
    return [
        SharedNote(typeset_note(note, group.program) if note in joints[0].statements else note, tuple(joints))
        for note, joints in found.values()
    ]


# What a group has in common.


def sharing(group: Group) -> Sharing:
    """A quantity is a joint's own if any that it needs is, and varies if any that it needs does.

    But what the tests come to, if it is the same for every joint, is the system's, though it may need a joint's size.
    """
    if not group.has_system:
        return Sharing()
    program = group.program
    given, derived = _given_and_derived(group.joints)
    own = _own_inputs(group, given)
    varying = {name for name in given | derived if not _is_alike(program.quantities[name], group)}
    of_tests = {name for name in derived - varying if program.quantities[name].per in group.tested}
    varying |= given & derived - of_tests
    for quantity in program.derived:
        if quantity.name in derived and quantity.name not in of_tests and quantity.formula:
            needs = quantity.values_read()
            if not own.isdisjoint(needs) or _gathers_loads(quantity.formula.node, group):
                own.add(quantity.name)
            if not varying.isdisjoint(needs):
                varying.add(quantity.name)
    qualified = frozenset((given | derived) - own)
    return Sharing(qualified, qualified - varying, *_checks_of_system(group, own))


def _given_and_derived(joints: Sequence[JointResult]) -> tuple[set[str], set[str]]:
    """The quantities that any of the joints is given, and those that any derives."""
    given: set[str] = set()
    derived: set[str] = set()
    for joint in joints:
        for kind in ("", *joint.joint.inputs.parts):
            for inputs, values in subjects(joint, kind):
                given.update(inputs.values)
                derived.update(values.keys() - inputs.values.keys())
    known = joints[0].program.quantities.keys()
    return given & known, derived & known


def _own_inputs(group: Group, given: set[str]) -> set[str]:
    """What loads a joint, sizes it or describes it. What only selects its allowable, as a load's type does, is not."""
    program, inputs = group.program, group.joints[0].joint.inputs
    demands, capacities = _demands_and_capacities(program)
    places = {place for held in group.holders.values() for place in _places(held)}
    of_system = {
        name for name, (fields, key) in inputs.origins.items() if key in fields.raw and fields.at(key) in places
    }
    of_tests = {*inputs.measured, *(name for name in given if program.quantities[name].per in group.tested)}
    selecting = {
        name
        for name in program.needs(capacities) - program.needs(demands)
        if not program.quantities[name].per or program.namespace.names[name].choices
    }
    return given - of_system - of_tests - selecting


def _places(fields: Fields) -> Iterator[Location]:
    """Where each key of a holder is, at any depth. Its file would not do, since that may hold the joints too."""
    for key in fields.raw.marks if isinstance(fields.raw, Map) else range(len(fields.raw)):
        yield fields.at(key)
        if isinstance(fields.raw[key], Map | Items):
            yield from _places(Fields(None, fields.raw[key], fields.source))


def _gathers_loads(formula: Node, group: Group) -> bool:
    kinds = {gathered_kind(node, group.program.namespace) for node in formula.walk()}
    return bool(kinds - {"", *group.tested})


def _is_alike(quantity: Quantity, group: Group) -> bool:
    name = quantity.name
    if not quantity.per:
        return len({repr(joint.scope.get(name)) for joint in group.joints}) == 1
    if quantity.per not in group.tested:
        return False
    return len({repr([part.get(name) for part in joint.scope[PARTS][quantity.per]]) for joint in group.joints}) == 1


def _checks_of_system(group: Group, own: set[str]) -> tuple[frozenset[Hashable], frozenset[str]]:
    """`Sharing.checks` and `rules`. A check without a formula is the system's only if several joints have it alike."""
    deciding = {rule.id for rule in deciding_rules(group.program)}
    rules = {check.rule: check.definition for joint in group.joints for check in joint.checks}
    apart = [rule for rule in rules.values() if rule.id not in deciding and not rule.is_review_item]
    apart = [rule for rule in apart if rule.per in {"", *group.tested}]
    of_system = frozenset(rule.id for rule in apart if rule.require and own.isdisjoint(rule.require.node.names()))
    shared = of_system | {rule.id for rule in apart if not rule.require and len(group.joints) > 1}
    keys = [{check_key(check) for check in joint.checks if check.rule in shared} for joint in group.joints]
    return frozenset(set.intersection(*keys)), of_system
