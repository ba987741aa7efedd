"""A joint's working as a report prints it: each part once, and without steps that tell a reader nothing."""

from collections.abc import Iterable
from itertools import chain

from cvcheck.engine.working import Passage, Step, working
from cvcheck.formulas.syntax import TOGETHER_GATHERERS, Node
from cvcheck.model.results import Check, JointResult


def abridged(result: JointResult) -> list[Passage]:
    """The joint, each of its parts, then what the joint gathers from them. A passage may have no steps.

    A step that gathers from other parts, such as the stress of a load case, may quote a value from a later part.
    """
    passages = working(result)
    steps = [step for passage in passages for step in passage.steps]
    wanted, late = _wanted(steps, result), _after_the_parts(steps)
    opening: list[Step] = []
    closing: list[Step] = []
    parts: dict[int, Passage] = {}
    for passage in passages:
        kept = tuple(_simplified(step) for step in passage.steps if step.quantity.name in wanted)
        if passage.part is None:
            opening += [step for step in kept if step.quantity.name not in late]
            closing += [step for step in kept if step.quantity.name in late]
        else:
            so_far = parts.get(id(passage.part), passage._replace(steps=()))
            parts[id(passage.part)] = so_far._replace(steps=so_far.steps + kept)
    kinds = list(dict.fromkeys(passage.kind for passage in parts.values()))
    in_order = [parts[id(part)] for kind in kinds for part in result.joint.inputs.parts[kind] if id(part) in parts]
    return [Passage("", None, None, tuple(opening)), *in_order, Passage("", None, None, tuple(closing))]


def values_named(node: Node) -> set[str]:
    """The names whose values a formula reads. Asking whether a value is given does not read it."""
    return {each.value for each in node.walk() if each.kind in ("name", "lookup")}


def names_read(step: Step) -> set[str]:
    """The names in a step as it is printed."""
    nodes = [step.symbolic, *step.keys, *(reason.condition for reason in step.reasons)]
    return {name for node in nodes for name in values_named(node)}


def names_checked(checks: Iterable[Check]) -> set[str]:
    """The names in the requirements of some checks."""
    requirements = {check.rule: check.definition.require for check in checks}
    return {name for formula in requirements.values() if formula for name in values_named(formula.node)}


def _wanted(steps: list[Step], result: JointResult) -> set[str]:
    """What is checked, what is a result in its own right, and all that those rest on."""
    reads: dict[str, set[str]] = {}
    for step in steps:
        reads.setdefault(step.quantity.name, set()).update(names_read(step))
    if any(check.definition.python for check in result.checks):
        return set(reads)  # there is no telling what such a check reads
    intermediate = {name for names in reads.values() for name in names}
    telling = {step.quantity.name for step in steps if not _is_trivial(step)}
    results = telling - intermediate - _needless_sizing(result)
    compared = [names_checked([check]) for check in result.checks if check.definition.capacity]
    # A margin, such as a utilisation, sets two values of one capacity check against each other.
    margins = {name for name in telling if len(reads[name]) == 2 and any(reads[name] <= each for each in compared)}
    waiting = list(names_checked(result.checks) | margins | results | _quoted(result))
    wanted = set()
    while waiting:
        if (name := waiting.pop()) not in wanted:
            wanted.add(name)
            waiting += reads.get(name, ())
    return wanted


def _quoted(result: JointResult) -> set[str]:
    """What the table of inputs says is derived, and what the remedies of unmet checks may quote."""
    inputs = result.joint.inputs
    measured = {name for each in (inputs, *chain(*inputs.parts.values())) for name in each.measured}
    return measured | _in_remedies(check for check in result.checks if check.status != "pass")


def _in_remedies(checks: Iterable[Check]) -> set[str]:
    gaps = [gap for check in checks for remedy in check.definition.remedies for gap in remedy.gaps.values()]
    return {name for gap in gaps for name in values_named(gap.node)}


def _is_trivial(step: Step) -> bool:
    """Whether the step only repeats one other value."""
    return step.substituted.kind == "constant" and _simplified(step).symbolic.kind == "name"


def _needless_sizing(result: JointResult) -> set[str]:
    """If the joint carries its loads, the figures that would tell how to make it do so."""
    capacities = [check for check in result.checks if check.definition.capacity]
    if result.verdict != "pass" or any(check.status != "pass" for check in capacities):
        return set()
    return _in_remedies(capacities)


def _simplified(step: Step) -> Step:
    """The sum or the least of one load's value, with no companions, is that value."""
    gathering = step.symbolic
    is_together = gathering.kind == "call" and gathering.value in TOGETHER_GATHERERS
    if is_together and step.substituted.kind == "constant" and gathering.arguments[0].kind == "name":
        return step._replace(symbolic=gathering.arguments[0])
    return step


def _after_the_parts(steps: list[Step]) -> set[str]:
    """The quantities that are derived for a part, or from one that is."""
    late: set[str] = set()
    for step in steps:
        if step.quantity.per or not late.isdisjoint(names_read(step)):
            late.add(step.quantity.name)
    return late
