"""What differs between two results: the margins and inputs of each joint, its waivers, and the rules."""

import hashlib
import math
from collections import Counter
from collections.abc import Iterator, Mapping
from typing import NamedTuple

from cvcheck.base.files import has_workbook_name
from cvcheck.base.language import Text, join, localise, say, sentences
from cvcheck.base.problems import Location, Problem, fault
from cvcheck.model.joints import Inputs, Waiver
from cvcheck.model.results import Check, JointResult, Verdict
from cvcheck.model.rules import Loosening, QuantityDefinition, RuleDefinition, RuleSet
from cvcheck.model.runs import Result
from cvcheck.parsing.fields import Fields
from cvcheck.rendering.ci import identity_of

Value = float | bool | Text | None
_SHOWN_ELSEWHERE = ("id", "material_class")


class _Setting(NamedTuple):
    """An input, a parameter or a rule, on one side of the comparison."""

    name: Text
    value: Value
    unit: str = ""
    cell: Location | None = None


class _Stated(NamedTuple):
    """A value of a specification. It is as it was read, and so the same for 1 kN and 1000 N."""

    value: object
    typed: str
    place: Location


class Severity(NamedTuple):
    """What orders the changes, from the weightiest field to the lightest."""

    newly_fails: bool = False
    waived_and_worse: bool = False
    can_fail: bool = False
    margin_shrank: bool = False
    utilisation: float = -1


class Change(NamedTuple):
    """A value before and after; None where there was none. `cell` is where a workbook has it, or last had it."""

    name: Text
    old: Value
    new: Value
    unit: str = ""
    cell: Location | None = None


class Margin(NamedTuple):
    """A check whose status or utilisation moved."""

    rule: str
    part: str | None
    old: Check | None
    new: Check | None
    under_earlier_waiver: bool = False
    """Whether the new check is covered by a waiver that the joint already had."""

    @property
    def waived_and_worse(self) -> bool:
        if self.new is None or self.new.status != "waived":
            return False
        if self.old is None or self.old.status == "pass":
            return self.under_earlier_waiver
        return _is_worse(self.old, self.new)

    @property
    def newly_fails(self) -> bool:
        failed = self.old is not None and self.old.status == "fail"
        fails = self.new is not None and self.new.status == "fail"
        return fails and not failed

    @property
    def newly_waived(self) -> bool:
        return self.new is not None and self.new.status == "waived" and (not self.old or self.old.status != "waived")

    @property
    def severity(self) -> Severity:
        before, after = _utilisation(self.old), _utilisation(self.new)
        can_fail = self.new is not None and self.new.definition.can_fail
        return Severity(self.newly_fails, self.waived_and_worse, can_fail, after > before, after)


def _utilisation(check: Check | None) -> float:
    return 0 if check is None else check.ranked_utilisation or 0


def _is_worse(old: Check, new: Check) -> bool:
    """Of two checks that are unmet. One with no utilisation counts as worse than any that has."""
    if old.utilisation is None and new.utilisation is None:
        before, after = _excess(old), _excess(new)
    else:
        before, after = (math.inf if each.utilisation is None else each.utilisation for each in (old, new))
    pairs = [(before, after), (_utilisation(old), _utilisation(new))] if old.margin else [(before, after)]
    return any(now > was and not _same(was, now) for was, now in pairs)


def _excess(check: Check) -> float:
    return 0.0 if check.value is None or check.limit is None else abs(check.value - check.limit)


class JointChange(NamedTuple):
    id: str
    file: str
    old: JointResult | None
    new: JointResult | None
    inputs: list[Change]
    margins: list[Margin]
    waivers: list[Waiver]

    def earlier_form(self, waiver: Waiver) -> Waiver | None:
        """The waiver that the joint had for the same rule and load, if this one takes its place."""
        kept = [each.terms for each in self.new.joint.waivers] if self.new else []
        gone = [each for each in (self.old.joint.waivers if self.old else ()) if each.terms not in kept]
        return next((each for each in gone if (each.rule, each.load) == (waiver.rule, waiver.load)), None)

    @property
    def kind(self) -> str:
        if self.old is None:
            return "added"
        return "removed" if self.new is None else "changed"

    @property
    def differs(self) -> bool:
        return self.kind != "changed" or bool(self.inputs or self.margins or self.waivers)

    @property
    def still_fails(self) -> bool:
        return all(side is not None and side.verdict == "fail" for side in (self.old, self.new))

    @property
    def severity(self) -> Severity:
        return max((margin.severity for margin in self.margins), default=Severity())


class Difference(NamedTuple):
    """`joints` has those that differ, worst first."""

    joints: list[JointChange]
    unchanged: int
    rules: list[Change]
    looser: list[Loosening]
    problems: list[Problem]
    still_failing: int
    failures: tuple[Problem, ...] = ()
    """What newly fails the run whatever its joints do: looser rules, or a warning that belongs to no joint."""
    project: tuple[Change, ...] = ()
    """The changes to the title blocks of workbooks."""

    @property
    def verdict(self) -> Verdict:
        """'fail' if something newly fails, or a waived check gets worse."""
        if self.problems:
            return "error"
        return "fail" if self.newly_fails or self.waived_and_worse else "pass"

    @property
    def newly_fails(self) -> bool:
        return bool(self.failures) or any(margin.newly_fails for joint in self.joints for margin in joint.margins)

    @property
    def waived_and_worse(self) -> bool:
        return any(margin.waived_and_worse for joint in self.joints for margin in joint.margins)

    @property
    def newly_waived(self) -> int:
        return sum(margin.newly_waived for joint in self.joints for margin in joint.margins)


def compare(old: Result, new: Result) -> Difference:
    problems = [*old.problems, *new.problems, *_errors(old), *_errors(new)]
    joints = [_joint_change(before, after) for before, after in _pairs(old.joints, new.joints)]
    changed = sorted((joint for joint in joints if joint.differs), key=lambda joint: joint.severity, reverse=True)
    return Difference(
        joints=changed,
        unchanged=len(joints) - len(changed),
        rules=_rule_changes(old, new),
        looser=new.looser,
        problems=problems,
        still_failing=sum(joint.still_fails for joint in joints),
        failures=_new_failures(old, new),
        project=_project_changes(old, new),
    )


def _new_failures(old: Result, new: Result) -> tuple[Problem, ...]:
    """Looser rules, and the warnings that the old side did not have."""
    known = {identity_of(each.what) for each in old.warnings}
    return tuple(each for each in new.failures if each not in new.warnings or identity_of(each.what) not in known)


def _project_changes(old: Result, new: Result) -> tuple[Change, ...]:
    """Only between workbooks: a pull request already shows the changes to YAML."""
    if all(any(has_workbook_name(each.file.path) for each in side.specifications) for side in (old, new)):
        return tuple(_changes(_title_blocks(old), _title_blocks(new)))
    return ()


def _title_blocks(result: Result) -> dict[str, _Setting]:
    """What the workbooks say under each key of the project. Those that agree say it once."""
    said: dict[str, dict[str, None]] = {}
    for specification in result.specifications:
        if has_workbook_name(specification.file.path):
            for key, value in specification.project.items():
                texts = [", ".join(row.values()) for row in value] if isinstance(value, list) else [value]
                said.setdefault(f"project.{key}", {}).update(dict.fromkeys(texts))
    return {key: _Setting(key, " / ".join(texts)) for key, texts in said.items()}


def _errors(result: Result) -> Iterator[Problem]:
    for joint, check in result.findings("error"):
        message = sentences(check.finding, check.remedy)
        yield Problem(check.location, fault("diff.no-result", joint=joint.id, message=message))


def _pairs(old: list[JointResult], new: list[JointResult]) -> Iterator[tuple[JointResult | None, JointResult | None]]:
    """Match by file and id; then by id alone, where that is beyond doubt, so that a moved joint is followed."""
    before, after = ({(joint.joint.location.file, joint.id): joint for joint in side} for side in (old, new))
    gone = [place for place in before if place not in after]
    times_gone = Counter(name for _, name in gone)
    times_come = Counter(name for _, name in after.keys() - before.keys())
    moved_from = {name: (file, name) for file, name in gone if times_gone[name] == times_come[name] == 1}
    for place, joint in after.items():
        yield before.pop(place if place in before else moved_from.get(joint.id, place), None), joint
    for joint in before.values():
        yield joint, None


def _joint_change(before: JointResult | None, after: JointResult | None) -> JointChange:
    if after is None:
        assert before is not None
        return JointChange(before.id, before.joint.location.file, before, None, [], [], [])
    known = [waiver.terms for waiver in before.joint.waivers] if before else []
    waivers = [waiver for waiver in after.joint.waivers if waiver.terms not in known]
    inputs = _input_changes(before, after) if before else []
    margins = _moved_margins(before, after) if before else _first_margins(after)
    margins.sort(key=lambda margin: margin.severity, reverse=True)
    return JointChange(after.id, after.joint.location.file, before, after, inputs, margins, waivers)


def _checks(joint: JointResult) -> dict[tuple[str, str | None], Check]:
    return {(check.rule, check.part): check for check in joint.checks}


def _first_margins(added: JointResult) -> list[Margin]:
    """Of an added joint: the governing check, and all that do not pass."""
    governing = added.governing
    shown = [check for check in _checks(added).values() if check.status != "pass" or check == governing]
    return [Margin(check.rule, check.part, None, check) for check in shown]


def _moved_margins(before: JointResult, after: JointResult) -> list[Margin]:
    old, new = _checks(before), _checks(after)
    known = [waiver.terms for waiver in before.joint.waivers]
    covered = {key for key, check in new.items() if check.waiver and check.waiver.terms in known}
    margins = [Margin(*key, old.get(key), new.get(key), key in covered) for key in new | old]
    return [margin for margin in margins if _moved(margin.old, margin.new) or margin.waived_and_worse]


def _moved(old: Check | None, new: Check | None) -> bool:
    if old is None or new is None:
        return True
    return old.status != new.status or not _same(old.utilisation, new.utilisation) or old.margin != new.margin


def _same(old: object, new: object) -> bool:
    if isinstance(old, float) and isinstance(new, float):
        return math.isclose(old, new, rel_tol=1e-12)
    return bool(old == new)


def _changes(old: Mapping[str, _Setting], new: Mapping[str, _Setting]) -> list[Change]:
    changes = []
    for key, setting in {**old, **new}.items():
        absent = _Setting(setting.name, None)
        before, after = old.get(key, absent), new.get(key, absent)
        if not _same(before.value, after.value):
            changes.append(Change(setting.name, before.value, after.value, after.unit or before.unit, setting.cell))
    return changes


# The inputs of a joint.


def _input_changes(before: JointResult, after: JointResult) -> list[Change]:
    """A pull request cannot show how two workbooks differ, so their other cells, such as a title, count too."""
    old_inputs, new_inputs = _inputs(before), _inputs(after)
    changes = _changes(old_inputs, new_inputs)
    if not (before.joint.location.sheet and after.joint.location.sheet):
        return changes
    old, new = (dict(_stated(side.joint.inputs.fields.without(_SHOWN_ELSEWHERE))) for side in (before, after))
    old_cells, new_cells = ({each.cell for each in inputs.values()} for inputs in (old_inputs, new_inputs))
    for key, latest in {**old, **new}.items():
        was, now = old.get(key), new.get(key)
        is_input = latest.place in (new_cells if now else old_cells)
        if not is_input and not (was and now and _same(was.value, now.value)):
            cell = latest.place if latest.place.sheet else None
            changes.append(Change(key, was.typed if was else None, now.typed if now else None, cell=cell))
    return changes


def _inputs(result: JointResult) -> dict[str, _Setting]:
    found = {"material_class": _Setting("material_class", result.joint.material_class)}

    def add(inputs: Inputs, prefix: str) -> None:
        for name, value in inputs.values.items():
            label = prefix + name
            if inputs.rows and hasattr(value, "tobytes"):
                digest = hashlib.sha256(value.tobytes()).hexdigest()[:8]
                rows = say("{rows} rows, digest {digest}", rows=inputs.rows, digest=digest)
                found[label] = _Setting(label, rows, cell=_cell_of(inputs, name))
            else:
                found[label] = _Setting(label, value, result.program.quantities[name].unit, _cell_of(inputs, name))

    add(result.joint.inputs, "")
    for parts in result.joint.inputs.parts.values():
        for part in parts:
            add(part, f"{part.name} / ")
    for label, value in result.joint.provenance:
        found[f"provenance: {localise(label)}"] = _Setting(label, value)
    return found


def _cell_of(inputs: Inputs, name: str) -> Location | None:
    """The cell that an input comes from, if it comes from a workbook."""
    if name not in inputs.origins:
        return None
    fields, key = inputs.origins[name]
    place = fields.at(key) if key in fields.raw.marks else fields.at()
    return place if place.sheet else None


def _stated(fields: Fields, prefix: str = "") -> Iterator[tuple[str, _Stated]]:
    """Each value by its dotted key. A load goes by its name, so that its row may move."""
    for key, label in _labels(fields).items():
        if isinstance(fields[key], dict | list):
            yield from _stated(fields.child(key), f"{prefix}{label}.")
        else:
            yield prefix + label, _Stated(fields[key], fields.typed(key), fields.at(key))


def _labels(fields: Fields) -> dict[str | int, str]:
    if isinstance(fields.data, dict):
        return {key: key for key in fields.data}
    names = [item.get("name") if isinstance(item, dict) else None for item in fields.data]
    times = Counter(map(str, names))
    return {index: str(name if name and times[str(name)] == 1 else index + 1) for index, name in enumerate(names)}


# The rules.


def _rule_changes(old: Result, new: Result) -> list[Change]:
    """Each file's rules against those that it had. A file that is new is set against the first old one."""
    if not old.specifications:
        return []
    earlier = {each.file.name: each.rule_set for each in old.specifications}
    pairs = {}
    for specification in new.specifications:
        before = earlier.get(specification.file.name, old.specifications[0].rule_set)
        pairs[id(before), id(specification.rule_set)] = before, specification.rule_set
    changes = [change for before, after in pairs.values() for change in _changes(_rules(before), _rules(after))]
    return list({repr(change): change for change in changes}.values())


def _rules(rule_set: RuleSet) -> dict[str, _Setting]:
    definitions = rule_set.definitions
    found = {}
    for parameter in definitions.parameters.values():
        for label, value in parameter.entries.items():
            found[label] = _Setting(label, value)
    for name, item in definitions.checklist.items():
        found[f"checklist {name}"] = _Setting(say("review item {name}", name=name), localise(item.title))
    if policies := " / ".join(each.terms for each in definitions.waiver_policies):
        found["waiver_policy"] = _Setting("waiver_policy", policies)
    described = [(each, _quantity_terms(each)) for each in definitions.quantities]
    for each, terms in (*described, *((each, _rule_terms(each)) for each in definitions.rules.values())):
        label = f"{each.name} [{', '.join(each.classes)}]"
        found[label] = _Setting(label, terms)
    return found


def _quantity_terms(quantity: QuantityDefinition) -> Text:
    terms: list[Text] = [" ".join(quantity.formula.split()) if quantity.formula else say("input")]
    if quantity.when is not None:
        terms.append(f"when {quantity.when}")
    return join("; ", terms)


def _rule_terms(rule: RuleDefinition) -> Text:
    """What decides the rule's result, with the keys as a rule file spells them."""
    if not rule.enabled:
        return say("off: {reason}", reason=rule.reason)
    terms: list[Text] = [" ".join(rule.require.split()) if rule.require else say("Python check")]
    if rule.when is not None:
        terms.append(f"when {rule.when}")
    if rule.level != "error":
        terms.append(f"level {rule.level}")
    if rule.locked:
        terms.append("locked")
    return join("; ", terms)
