"""Which answers of a checklist workbook count for a joint."""

from collections.abc import Iterable

from cvcheck.base.language import Text, say
from cvcheck.model.joints import Answer, Joint, Lapse
from cvcheck.model.results import JOINT, SCOPES, SYSTEM, Entry, JointState, as_declared
from cvcheck.model.rules import Program


class Answers:
    """The entries of some workbooks, ready to be looked up for each joint."""

    def __init__(self, entries: Iterable[Entry]) -> None:
        self._for_one: dict[tuple[str, str], list[Entry]] = {}
        self._for_many: dict[str, list[Entry]] = {}
        for entry in sorted(entries, key=lambda entry: entry.answer.date, reverse=True):
            if entry.subject.scope == JOINT:
                self._for_one.setdefault((entry.answer.item, entry.subject.name), []).append(entry)
            else:
                self._for_many.setdefault(entry.answer.item, []).append(entry)
        for wide in self._for_many.values():
            wide.sort(key=lambda entry: SCOPES.index(entry.subject.scope))

    def added_to(self, joint: Joint, program: Program) -> Joint:
        """The joint with one answer to each item that has any.

        A rejection wins. Next comes the joint's own `review`, then the narrowest scope, then the latest date.
        """
        if not (self._for_one or self._for_many):
            return joint
        from cvcheck.engine.digests import joint_state  # few runs have answers

        declared = joint._replace(inputs=as_declared(joint.inputs, program)) if program.renamed else joint
        state = joint_state(declared, program)
        answers: list[Answer] = []
        lapses: list[Lapse] = []
        for item in program.checklist:
            entries = [*self._for_one.get((item, joint.id), ()), *self._for_many.get(item, ())]
            standing = [each for each in joint.answers if each.item == item]
            standing += [entry.answer for entry in entries if counts_for(entry, state)]
            if standing:
                answers.append(next((each for each in standing if each.result == "not_ok"), standing[0]))
            elif lapse := latest_lapse(entries, state):
                lapses.append(lapse)
        return joint._replace(answers=tuple(answers), lapses=tuple(lapses))


def counts_for(entry: Entry, state: JointState) -> bool:
    """An approval counts for the joints that were reviewed, while they are unchanged. A rejection does not lapse."""
    item = entry.answer.item
    if item not in state.items:
        return False
    if entry.answer.result == "not_ok":
        return entry.subject.includes(state.id, state.system) or _may_be_renamed(entry, state)
    return any(
        (then.loads, then.design, then.items[item]) == (state.loads, state.design, state.items[item])
        for then in _as_reviewed(entry, state)
    )


def _as_reviewed(entry: Entry, state: JointState) -> list[JointState]:
    """The joint as it was when the answer was given, if the answer was for it."""
    return [
        then
        for then in entry.reviewed.joints.get(state.id, ())
        if entry.subject.includes(then.id, then.system) and entry.answer.item in then.items
    ]


def _may_be_renamed(entry: Entry, state: JointState) -> bool:
    """Whether the joint has left a rejected system for one that the reviewer never saw, and which may be the same."""
    if entry.subject.scope != SYSTEM or not _as_reviewed(entry, state):
        return False
    seen = (then.system for same_id in entry.reviewed.joints.values() for then in same_id)
    return not state.system or state.system not in seen


def latest_lapse(entries: Iterable[Entry], state: JointState) -> Lapse | None:
    """Of entries that do not count for the joint, the latest that seems to, and why it does not."""
    meant = [each for each in entries if each.subject.includes(state.id, state.system) or _as_reviewed(each, state)]
    if not meant:
        return None
    entry = max(meant, key=lambda each: each.answer.date)
    return Lapse(entry.answer, _why(entry, state))


def _why(entry: Entry, state: JointState) -> Text:
    if not entry.reviewed.joints:
        return say("There is no record of what the earlier answer was given for.")
    reviewed = _as_reviewed(entry, state)
    if not reviewed:
        return say("The joint was not among those that the earlier answer was given for.")
    if all(then.design != state.design for then in reviewed):
        return say("The joint's design or material data changed after the answer was given.")
    if all(then.loads != state.loads for then in reviewed):
        return say("The joint's loads changed after the answer was given.")
    return say("The item's wording changed after the answer was given.")
