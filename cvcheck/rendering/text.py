"""The result for a terminal, and the words for findings that the other formats borrow."""

from collections import Counter, defaultdict
from collections.abc import Hashable, Iterable, Iterator, Sequence
from typing import NamedTuple

from cvcheck.base.display import log_line, percent
from cvcheck.base.language import Text, in_each_language, join, localise, say, say_count
from cvcheck.base.problems import Location, Problem
from cvcheck.model.joints import Waiver
from cvcheck.model.results import Check, JointResult
from cvcheck.model.rules import Loosening
from cvcheck.model.runs import Result
from cvcheck.tables.account import account, omission

_IDS_SHOWN = 3
_COLOURS = {"pass": "32", "fail": "1;31", "error": "1;31", "warn": "33", "waived": "36", "note": "36", "looser": "1;33"}
LABELS = {
    "pass": say("pass"),
    "fail": say("fail"),
    "error": say("error"),
    "warn": say("warn"),
    "waived": say("waived"),
    "note": say("note"),
}
"""The word that introduces a finding."""


class SharedCheck(NamedTuple):
    """`check` is the first joint's. The others have the same rule, place and words."""

    check: Check
    joints: Sequence[JointResult]

    @property
    def subject(self) -> Text:
        """The joints, and the load or series if the check is for one."""
        joints = name_joints(self.joints)
        if self.check.part is None:
            return joints
        part = {"en": self.check.part, "ja": self.joints[0].part_name(self.check)}  # in English, as it is typed
        return join(" / ", [joints, in_each_language(part)])


class SharedNote(NamedTuple):
    note: Text
    joints: Sequence[JointResult]


def render(
    result: Result, *, colour: bool = False, verbose: bool = False, quiet: bool = False, language: str = "en"
) -> str:
    """`verbose` adds the checks that pass, and how each table was read. `quiet` leaves out warnings and notes.

    What a reading left out is always said, once for all the joints that share it.
    """
    pen = _Pen(colour, language)
    lines = problem_lines(result.problems, colour=colour, language=language)
    lines += run_lines(result, colour=colour, quiet=quiet, language=language)
    lines += _joint_lines(result, pen, verbose=verbose, quiet=quiet)
    if verbose:
        for joint, reading in result.readings:
            first, *rest = account(reading)
            lines += [_note([joint], first, pen), *map(pen.indented, rest)]
    else:
        omissions = group_notes((joint, omission(reading)) for joint, reading in result.omissions)
        lines.extend(_note(joints, note, pen) for note, joints in omissions)
    if lines:
        lines.append("")
    if looser := result.looser:
        heading = say("The rules in force are looser than the built-in ones:")
        lines.append(pen.painted(heading, "looser"))
        lines.extend(log_line(f"  - {describe_loosening(each, language)}") for each in looser)
    lines.append(f"{pen.painted(result.headline, result.verdict)}: {summary(result, language)}")
    return "\n".join(lines) + "\n"


def run_lines(result: Result, *, colour: bool = False, quiet: bool = False, language: str = "en") -> list[str]:
    """The failures and warnings that belong to no joint."""
    warnings = [] if quiet else result.tolerated_warnings
    failures = problem_lines(result.failures, colour=colour, language=language, status="fail")
    return failures + problem_lines(warnings, colour=colour, language=language, status="warn")


def problem_lines(
    problems: Sequence[Problem], *, colour: bool = False, language: str = "en", status: str = "error"
) -> list[str]:
    pen = _Pen(colour, language)
    lines = []
    for problem in problems:
        lines.append(pen.line(problem.location, status, problem.what))
        if remedy := localise(problem.advice, language):
            lines.append(pen.indented(remedy))
    return lines


class _Pen(NamedTuple):
    """Writes lines in one language, with or without colour."""

    colour: bool
    language: str

    def painted(self, text: Text, style: str) -> str:
        words = localise(text, self.language)
        return f"\x1b[{_COLOURS[style]}m{words}\x1b[0m" if self.colour else words

    def line(self, location: Location | None, status: str, text: Text) -> str:
        place = log_line(f"{location}: ") if location else ""
        return place + self.painted(LABELS[status], status) + log_line(f": {localise(text, self.language)}")

    def indented(self, text: Text) -> str:
        return log_line(f"    {localise(text, self.language)}")


def _joint_lines(result: Result, pen: _Pen, *, verbose: bool, quiet: bool) -> Iterator[str]:
    """Joint by joint. What several share comes with the first of them, unless every check is asked for."""
    if verbose:
        checks = [SharedCheck(check, [joint]) for joint in result.joints for check in joint.checks]
    else:
        found = result.findings("error", "fail", "waived", "warn")
        checks = group_checks((joint, check) for joint, check in found if not (quiet and check.status == "warn"))
    notes = [] if quiet else group_notes((joint, note) for joint in result.joints for note in _own_notes(joint))
    by_first_joint: dict[int, list[str]] = defaultdict(list)
    for shared in checks:
        by_first_joint[id(shared.joints[0])].extend(_check_lines(shared, pen))
    for note, joints in notes:
        by_first_joint[id(joints[0])].append(_note(joints, note, pen))
    for joint in result.joints:
        yield from by_first_joint.get(id(joint), ())


def _own_notes(joint: JointResult) -> list[Text]:
    """Without those on what a table's reading left out, which are said apart."""
    if not joint.notes:
        return []
    omissions = [omission(reading) for reading in joint.joint.inputs.readings]
    return [note for note in joint.notes if note not in omissions]


def _note(joints: Sequence[JointResult], text: Text, pen: _Pen) -> str:
    return pen.line(joints[0].joint.location, "note", join(": ", [name_joints(joints), text]))


def _check_lines(shared: SharedCheck, pen: _Pen) -> Iterator[str]:
    check = shared.check
    yield pen.line(check.location, check.status, join(": ", [shared.subject, check.finding]))
    if waiver := check.waiver:
        yield from (pen.indented(line) for line in _waiver_lines(waiver, utilisation_of(check)))
    elif check.remedy:
        yield pen.indented(check.remedy)
    if check.status != "pass":
        yield pen.indented(_origin(check))


def _waiver_lines(waiver: Waiver, used: str) -> Iterator[Text]:
    date, approver = waiver.expires, waiver.approved_by
    yield say("Waived through {date} by {approver}: {reason}", date=date, approver=approver, reason=waiver.reason)
    if waiver.up_to is not None:
        yield say("Waived at a utilisation of {used}, up to {ceiling}", used=used, ceiling=waiver.ceiling)
    elif used:
        yield say("Waived at a utilisation of {used}, with no ceiling", used=used)


def _origin(check: Check) -> Text:
    source, used = source_of(check), ranked_utilisation_of(check)
    if check.margin:
        gaps = {"rule": check.rule, "source": source, "used": used}
        return say("Rule {rule}, from {source}; utilisation {used} in terms of the loads", **gaps)
    if check.definition.capacity and used:
        return say("Rule {rule}, from {source}; utilisation {used}", rule=check.rule, source=source, used=used)
    return say("Rule {rule}, from {source}", rule=check.rule, source=source)


# Words that the other formats share.


def with_part(name: str, part: str | None) -> str:
    """A joint or a rule, and the load or series if a check is for one."""
    return name if part is None else f"{name} / {part}"


def message_of(check: Check, language: str) -> str:
    """What was found, and the remedy."""
    return f"{localise(check.finding, language)} {localise(check.remedy, language)}".strip()


def utilisation_of(check: Check) -> str:
    """As a percentage, or '' if the check has none."""
    return "" if check.utilisation is None else percent(check.utilisation)


def ranked_utilisation_of(check: Check) -> str:
    return "" if check.ranked_utilisation is None else percent(check.ranked_utilisation)


def source_of(check: Check) -> Text:
    return check.definition.source if localise(check.definition.source) else say("a rule file")


def describe_loosening(loosening: Loosening, language: str = "en") -> str:
    place = f" ({loosening.location})" if loosening.location else ""
    reason = f": {loosening.reason}" if loosening.reason else ""
    return localise(loosening.change, language) + place + reason


def looser_line(loosening: Loosening, language: str) -> str:
    change = describe_loosening(loosening, language)
    return localise(say("Looser than the built-in rules: {change}", change=change), language)


def summary(result: Result, language: str = "en") -> str:
    """The counts that close a run."""
    parts = [_tally(result)]
    if count := len(result.problems):
        parts.append(say_count("{count} input error", "{count} input errors", count))
    if count := warning_count(result):
        parts.append(say_count("{count} warning", "{count} warnings", count))
    parts += result.reasons_to_fail
    if result.verdict != "pass" and (count := result.waivers_used):
        parts.append(say_count("{count} waiver", "{count} waivers", count))
    if count := result.open_items:
        parts.append(say_count("{count} open review item", "{count} open review items", count))
    if count := result.passed_over:
        parts.append(say_count("{count} other YAML file passed over", "{count} other YAML files passed over", count))
    rule_sets = dict.fromkeys(specification.rule_set.name for specification in result.specifications)
    if rule_sets.keys() - {"default"}:
        parts.append(say("rules: {names}", names=log_line(", ".join(rule_sets))))
    return localise(say("{counts}.", counts=join(say("; "), parts)), language)


def warning_count(result: Result) -> int:
    """As every output counts them: one that several joints share is one."""
    return len(group_checks(result.findings("warn"))) + len(result.warnings)


def _tally(result: Result) -> Text:
    verdicts = Counter(joint.verdict for joint in result.joints)
    if not verdicts:
        return say("no joint checked")
    outcomes = []
    if count := verdicts["pass"]:
        outcomes.append(say_count("{count} passes", "{count} pass", count))
    if count := verdicts["fail"]:
        outcomes.append(say_count("{count} fails", "{count} fail", count))
    if count := verdicts["error"]:
        outcomes.append(say_count("{count} has no verdict", "{count} have no verdict", count))
    return say(
        "{joints} in {files}, {outcomes}",
        joints=say_count("{count} joint", "{count} joints", verdicts.total()),
        files=say_count("{count} file", "{count} files", len(result.specifications)),
        outcomes=join(say(", "), outcomes),
    )


# What several joints share, such as a finding about their bonding system, gathered so that it is said once.


def name_joints(joints: Sequence[JointResult]) -> Text:
    """One joint's id, or how many there are and the first few ids."""
    if len(joints) == 1:
        return joints[0].id
    ids = [joint.id for joint in joints[:_IDS_SHOWN]] + ["..."] * (len(joints) > _IDS_SHOWN)
    return say("{count} joints ({ids})", count=len(joints), ids=", ".join(ids))


def group_checks(found: Iterable[tuple[JointResult, Check]]) -> list[SharedCheck]:
    """Each distinct finding with the joints that it touches, in the order of first appearance.

    What a joint's own load fails stays separate, even if several joints take that load from one line.
    """
    groups: dict[Hashable, tuple[Check, list[JointResult]]] = {}
    for number, (joint, check) in enumerate(found):
        stands_alone = check.load is not None and check.status != "warn"
        joints = groups.setdefault(number if stands_alone else _sameness(check), (check, []))[1]
        if not joints or joints[-1] is not joint:
            joints.append(joint)
    return [SharedCheck(check, tuple(joints)) for check, joints in groups.values()]


def _sameness(check: Check) -> Hashable:
    words = localise(check.finding), localise(check.remedy), localise(check.waiver_remark)
    return check.rule, check.status, check.location, check.part, words


def group_notes(noted: Iterable[tuple[JointResult, Text]]) -> list[SharedNote]:
    """Each distinct note of a file, with the joints that have it."""
    groups: dict[tuple[str, str], tuple[Text, list[JointResult]]] = {}
    for joint, note in noted:
        joints = groups.setdefault((joint.joint.location.file, localise(note)), (note, []))[1]
        if not joints or joints[-1] is not joint:
            joints.append(joint)
    return [SharedNote(note, tuple(joints)) for note, joints in groups.values()]
