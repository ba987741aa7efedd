"""The result for a terminal."""

from collections import Counter
from collections.abc import Iterator, Sequence

from cvcheck.base.digits import percent
from cvcheck.base.escaping import log_line
from cvcheck.base.language import Text, localise
from cvcheck.base.problems import Problem
from cvcheck.model.results import Check, JointResult
from cvcheck.model.rule_sets import Loosening
from cvcheck.model.runs import Result
from cvcheck.tables.account import account, omission

_COLOURS = {"pass": "32", "fail": "1;31", "error": "1;31", "warn": "33", "waived": "36", "note": "36", "looser": "1;33"}


def render(result: Result, *, colour: bool = False, verbose: bool = False, quiet: bool = False) -> str:
    """`verbose` adds the checks that pass, and how each table was read. `quiet` leaves out warnings and notes.

    What a reading left out is always said.
    """
    hidden = () if verbose else ("pass", "warn") if quiet else ("pass",)
    lines = problem_lines(result.problems, colour)
    for joint in result.joints:
        for check in joint.checks:
            if check.status not in hidden:
                lines.extend(_check_lines(joint, check, colour))
        if joint.notes and not quiet:
            omissions = [omission(reading) for reading in joint.joint.inputs.readings]
            lines.extend(_note(joint, note, colour) for note in joint.notes if note not in omissions)
    if verbose:
        for joint, reading in result.readings:
            first, *rest = account(reading)
            lines += [_note(joint, first, colour), *(log_line(f"    {localise(each)}") for each in rest)]
    else:
        lines.extend(_note(joint, omission(reading), colour) for joint, reading in result.omissions)
    if lines:
        lines.append("")
    if looser := result.looser:
        lines.append(paint("The rules in force are looser than the built-in ones:", "looser", colour))
        lines.extend(log_line(f"  - {describe_loosening(each)}") for each in looser)
    lines.append(f"{paint(localise(result.headline), result.verdict, colour)}: {summary(result)}")
    return "\n".join(lines) + "\n"


def paint(text: str, style: str, colour: bool) -> str:
    return f"\x1b[{_COLOURS[style]}m{text}\x1b[0m" if colour else text


def _line(place: str, label: str, text: str, colour: bool) -> str:
    return f"{log_line(place)}{paint(label, label, colour)}{log_line(': ' + text)}"


def _note(joint: JointResult, text: Text, colour: bool) -> str:
    return _line(f"{joint.joint.location}: ", "note", f"{joint.id}: {localise(text)}", colour)


def problem_lines(problems: Sequence[Problem], colour: bool = False) -> list[str]:
    lines = []
    for problem in problems:
        lines.append(_line(f"{problem.location}: " if problem.location else "", "error", problem.fault, colour))
        if problem.remedy:
            lines.append(log_line(f"    {problem.remedy}"))
    return lines


def subject(joint: JointResult, check: Check) -> str:
    """The joint's id, and the load or series if the check is for one."""
    return joint.id if check.part is None else f"{joint.id} / {check.part}"


def _check_lines(joint: JointResult, check: Check, colour: bool) -> Iterator[str]:
    yield _line(f"{check.location}: ", check.status, f"{subject(joint, check)}: {localise(check.finding)}", colour)
    if check.waiver:
        yield log_line(
            f"    Waived through {check.waiver.expires} by {check.waiver.approved_by}: {check.waiver.reason}"
        )
    elif check.remedy:
        yield log_line(f"    {localise(check.remedy)}")
    if check.status != "pass":
        utilisation = check.utilisation if check.definition.capacity else None
        used = "" if utilisation is None else f"; utilisation {percent(utilisation)}"
        yield log_line(f"    Rule {check.rule}, from {localise(check.definition.source) or 'a rule file'}{used}")


def describe_loosening(loosening: Loosening) -> str:
    place = f" ({loosening.location})" if loosening.location else ""
    return f"{localise(loosening.change)}{place}{f': {loosening.reason}' if loosening.reason else ''}"


def counted(number: int, singular: str, plural: str = "") -> str:
    return f"{number} {singular if number == 1 else plural or singular + 's'}"


def summary(result: Result) -> str:
    """The counts that close a run."""
    joints = result.joints
    verdicts: Counter[str] = Counter(joint.verdict for joint in joints)
    words = {"pass": ("passes", "pass"), "fail": ("fails", "fail"), "error": ("has no verdict", "have no verdict")}
    tally = ", ".join(counted(verdicts[verdict], *forms) for verdict, forms in words.items() if verdicts[verdict])
    files = counted(len(result.specifications), "file")
    parts = [f"{counted(len(joints), 'joint')} in {files}, {tally}" if joints else "no joint checked"]
    extras = (
        (len(result.problems), "input error", ""),
        (sum(1 for _ in result.findings("warn")), "warning", ""),
        (result.waivers_used if result.verdict != "pass" else 0, "waiver", ""),
        (result.open_items if any(joint.joint.answers for joint in joints) else 0, "open review item", ""),
        (result.passed_over, "other YAML file passed over", "other YAML files passed over"),
    )
    parts += (counted(*extra) for extra in extras if extra[0])
    rule_sets = dict.fromkeys(specification.rule_set.name for specification in result.specifications)
    if rule_sets.keys() - {"default"}:
        parts.append(log_line(f"rules: {', '.join(rule_sets)}"))
    return "; ".join(parts) + "."
