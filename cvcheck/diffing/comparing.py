"""Comparing two results."""

import hashlib
import math
from collections import Counter
from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

from cvcheck.base.language import localise
from cvcheck.base.problems import Problem
from cvcheck.model.joints import Inputs, Waiver
from cvcheck.model.results import Check, JointResult, Verdict
from cvcheck.model.rule_sets import Loosening, RuleSet
from cvcheck.model.runs import Result
from cvcheck.rulesets.looseness import entries


class Change(NamedTuple):
    """A value before and after; None where there was none."""

    name: str
    old: Any
    new: Any
    unit: str = ""


class Margin(NamedTuple):
    """A check whose status or utilisation moved."""

    rule: str
    part: str | None
    old: Check | None
    new: Check | None

    @property
    def newly_fails(self) -> bool:
        return self.new is not None and self.new.status == "fail" and (self.old is None or self.old.status != "fail")

    @property
    def severity(self) -> tuple[bool, bool, bool, float]:
        """New failures, then rules that can fail, then margins that shrank, each by where it ends up."""
        before, after = (check.utilisation or 0 if check else 0 for check in (self.old, self.new))
        return self.newly_fails, bool(self.new and self.new.definition.level == "error"), after > before, after


class JointChange(NamedTuple):
    id: str
    file: str
    old: JointResult | None
    new: JointResult | None
    inputs: list[Change]
    margins: list[Margin]
    waivers: list[Waiver]

    @property
    def kind(self) -> str:
        return "added" if self.old is None else "removed" if self.new is None else "changed"


class Difference(NamedTuple):
    """`joints` has those that differ, worst first."""

    joints: list[JointChange]
    unchanged: int
    rules: list[Change]
    looser: list[Loosening]
    problems: list[Problem]
    still_failing: int

    @property
    def verdict(self) -> Verdict:
        """'fail' if something newly fails."""
        if self.problems:
            return "error"
        return "fail" if any(margin.newly_fails for joint in self.joints for margin in joint.margins) else "pass"


def compare(old: Result, new: Result) -> Difference:
    problems = [*old.problems, *new.problems]
    for side in (old, new):
        problems.extend(
            Problem(check.location, f"{joint.id}: {check.message}") for joint, check in side.findings("error")
        )
    changes, unchanged, still_failing = [], 0, 0
    for before, after in _pairs(old.joints, new.joints):
        shown = after or before
        assert shown is not None
        inputs = _changes(_inputs(before), _inputs(after)) if before and after else []
        known = {waiver[:-1] for waiver in before.joint.waivers} if before else set()  # whatever line each is on
        waivers = [waiver for waiver in after.joint.waivers if waiver[:-1] not in known] if after else []
        margins = sorted(_margins(before, after), key=lambda margin: margin.severity, reverse=True)
        still_failing += bool(before and after and before.verdict == after.verdict == "fail")
        if inputs or margins or waivers or not (before and after):
            changes.append(JointChange(shown.id, shown.joint.location.file, before, after, inputs, margins, waivers))
        else:
            unchanged += 1
    changes.sort(
        key=lambda joint: joint.margins[0].severity if joint.margins else (False, False, False, -1), reverse=True
    )
    return Difference(changes, unchanged, _rule_changes(old, new), new.looser, problems, still_failing)


def _pairs(old: list[JointResult], new: list[JointResult]) -> Iterator[tuple[JointResult | None, JointResult | None]]:
    """Match by file and id; then by id alone, where that is beyond doubt, so that a moved joint is followed."""
    before, after = ({(joint.joint.location.file, joint.id): joint for joint in side} for side in (old, new))
    gone = [key for key in before if key not in after]
    counts = Counter(name for _, name in gone), Counter(key[1] for key in after if key not in before)
    moved = {key[1]: key for key in gone if counts[0][key[1]] == counts[1][key[1]] == 1}
    for key, joint in after.items():
        yield before.pop(key if key in before else moved.get(key[1], key), None), joint
    for joint in before.values():
        yield joint, None


def _inputs(result: JointResult) -> dict[str, tuple[Any, str]]:
    def own(inputs: Inputs, prefix: str) -> Iterator[tuple[str, tuple[Any, str]]]:
        for name, value in inputs.values.items():
            if hasattr(value, "tobytes") and inputs.rows:
                yield (
                    prefix + name,
                    (f"{inputs.rows} rows, digest {hashlib.sha256(value.tobytes()).hexdigest()[:8]}", ""),
                )
            else:
                yield prefix + name, (value, result.program.quantities[name].unit)

    found = {"material_class": (result.joint.material_class, ""), **dict(own(result.joint.inputs, ""))}
    for parts in result.joint.inputs.parts.values():
        for part in parts:
            found.update(own(part, f"{part.name} / "))
    return found


def _same(old: Any, new: Any) -> bool:
    return (
        math.isclose(old, new, rel_tol=1e-12) if isinstance(old, float) and isinstance(new, float) else bool(old == new)
    )


def _changes(old: Mapping[str, tuple[Any, str]], new: Mapping[str, tuple[Any, str]]) -> list[Change]:
    absent = (None, "")
    pairs = ((name, old.get(name, absent), new.get(name, absent)) for name in {**old, **new})
    return [
        Change(name, before[0], after[0], after[1] or before[1])
        for name, before, after in pairs
        if not _same(before[0], after[0])
    ]


def _margins(before: JointResult | None, after: JointResult | None) -> Iterator[Margin]:
    if after is None:
        return
    old, new = ({(check.rule, check.part): check for check in side.checks} if side else {} for side in (before, after))
    for key in {**new, **old}:
        first, second = old.get(key), new.get(key)
        if before is None:
            moved = second is not None and (second.status != "pass" or second == after.governing)
        else:
            moved = (
                not (first and second)
                or first.status != second.status
                or not _same(first.utilisation, second.utilisation)
            )
        if moved:
            yield Margin(*key, first, second)


def _rule_changes(old: Result, new: Result) -> list[Change]:
    earlier = {each.file.name: each.rule_set for each in old.specifications}
    pairs = {}
    for specification in new.specifications if earlier else ():
        before = earlier.get(specification.file.name) or old.specifications[0].rule_set
        pairs[id(before), id(specification.rule_set)] = before, specification.rule_set
    return list(
        dict.fromkeys(change for before, after in pairs.values() for change in _changes(_rules(before), _rules(after)))
    )


def _rules(rule_set: RuleSet) -> dict[str, tuple[Any, str]]:
    definitions = rule_set.definitions
    found = {label: (value, "") for each in definitions.parameters.values() for label, value in entries(each).items()}
    found |= {f"review item {name}": (localise(item.data["title"]), "") for name, item in definitions.checklist.items()}
    for each in (*definitions.quantities, *definitions.rules.values()):
        data = each.data
        text = data.get("require") or data.get("formula") or ("Python check" if "check" in data else "input")
        terms = [
            " ".join(text.split()),
            *(f"{key} {data[key]}" for key in ("when", "level") if data.get(key, "error") != "error"),
        ]
        label = f"{each.name} [{', '.join(each.classes)}]"
        found[label] = ("; ".join(terms) if data.get("enabled", True) else f"off: {data.get('reason', '')}", "")
    return found
