"""Failures, waivers, warnings and looser rules: each once, with a label, and as many as fit on the summary's page."""

import math
from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from cvcheck.base.display import width_of
from cvcheck.base.language import Text, localise, sentences
from cvcheck.base.problems import Problem
from cvcheck.model.results import Check, JointResult
from cvcheck.model.rules import Loosening
from cvcheck.model.runs import Result
from cvcheck.rendering.text import SharedCheck, group_checks

_LINES_ON_THE_PAGE = 36
_LINE_LENGTH = 112
_HEADING_LINES = 3


class Finding(NamedTuple):
    """`check` is None for a finding about the run, which belongs to no joint."""

    label: str
    subject: Text
    text: Text
    check: Check | None = None
    joints: Sequence[JointResult] = ()

    def worked_in(self, worked: Mapping[int, int]) -> int | None:
        """The number of the first of its joints that is worked."""
        return next((worked[id(joint)] for joint in self.joints if id(joint) in worked), None)


class Lists(NamedTuple):
    failures: Sequence[Finding]
    waivers: Sequence[Finding]
    warnings: Sequence[Finding]
    looser: Sequence[Loosening]


class Findings(NamedTuple):
    """`first` is for the summary's page, and `rest` is what does not fit there."""

    first: Lists
    rest: Lists
    labels: Mapping[int, str]
    """By the identity of each check."""

    def label(self, check: Check) -> str:
        return self.labels[id(check)]


def findings_of(result: Result, language: str) -> Findings:
    labels: dict[int, str] = {}
    worst_first = sorted(result.findings("error", "fail"), key=lambda pair: -(pair[1].ranked_utilisation or math.inf))
    failures = _listed("F", result.failures, worst_first, labels)
    waivers = _listed("X", (), list(result.findings("waived")), labels)
    warnings = _listed("W", result.tolerated_warnings, list(result.findings("warn")), labels)
    looser = result.looser
    counts = _how_many_fit(
        [_lines(each.subject, each.text, language=language) for each in failures],
        [_waiver_lines(each, language) for each in waivers],
        [_lines(each.subject, each.text, language=language) for each in warnings],
        [_lines(each.change, each.reason or "", language=language, share=0.4) for each in looser],
    )
    failing, waived, warned, loosened = counts
    return Findings(
        Lists(failures[:failing], waivers[:waived], warnings[:warned], looser[:loosened]),
        Lists(failures[failing:], waivers[waived:], warnings[warned:], looser[loosened:]),
        labels,
    )


def _listed(
    letter: str, of_the_run: Iterable[Problem], found: list[tuple[JointResult, Check]], labels: dict[int, str]
) -> list[Finding]:
    """Those of the run come first. Adds the label of each check to `labels`."""
    listed = [
        Finding(f"{letter}{number}", str(each.location or ""), sentences(each.what, each.advice))
        for number, each in enumerate(of_the_run, 1)
    ]
    groups = group_checks(found)
    groups.sort(key=lambda group: -len(group.joints))  # what touches most joints comes first
    for group in groups:
        label, check = f"{letter}{len(listed) + 1}", group.check
        listed.append(Finding(label, group.subject, sentences(check.finding, check.remedy), check, group.joints))
        labels.update(dict.fromkeys(map(id, _members(group)), label))
    return listed


def _members(group: SharedCheck) -> list[Check]:
    first = group.check
    checks = (each for joint in group.joints for each in joint.checks if each.rule == first.rule)
    return [
        each
        for each in checks
        if (each.status, each.location, each.part) == (first.status, first.location, first.part)
        and each.message == first.message
    ]


def _lines(*texts: Text, language: str, share: float = 1.0) -> float:
    """About how many lines these take, in a column that has this share of the page."""
    text = "".join(localise(each, language) for each in texts)
    length = len(text) + 1.3 * (width_of(text) - len(text))  # a wide character takes the room of 2.3 others
    return math.ceil((length + 6) / (_LINE_LENGTH * share)) + 0.2


def _waiver_lines(finding: Finding, language: str) -> float:
    assert finding.check is not None
    assert finding.check.waiver is not None
    waiver = finding.check.waiver
    return max(3.5, 1 + _lines(waiver.reason, waiver.approved_by, language=language, share=0.34))


def _how_many_fit(*lists: list[float]) -> list[int]:
    """The lists take turns, so that a long one does not crowd out the others. Each shows at least its first."""
    counts = [min(len(lines), 1) for lines in lists]
    room = _LINES_ON_THE_PAGE - sum(_HEADING_LINES + lines[0] for lines in lists if lines)
    for position in range(1, _LINES_ON_THE_PAGE):
        for index, lines in enumerate(lists):
            if counts[index] == position < len(lines) and lines[position] <= room:
                counts[index] += 1
                room -= lines[position]
    return counts
