"""The rows of manual items in a checklist workbook: today's questions, with every answer that was given so far."""

from collections.abc import Iterable
from typing import NamedTuple

from cvcheck.base.language import Text, join, say, sentences, status_word
from cvcheck.engine.signoff import counts_for, joint_state, latest_lapse, snapshot
from cvcheck.model.joints import Answer
from cvcheck.model.results import JOINT, Entry, JointResult, Question, Snapshot, Subject, questions
from cvcheck.model.runs import Result
from cvcheck.submission.checklist_content import Names, signed, standings


class ItemRow(NamedTuple):
    """`answer` fills the cells that are read back. `reviewed` is what an answer in them is given for."""

    subject: Subject
    item: str
    wording: Text
    joints: Text
    reviewed: Snapshot
    answer: Answer | None
    status: Text
    remark: Text


class ItemRows:
    """`asked` has the questions and the answers that hold in full. `earlier` has all other answers."""

    def __init__(self, result: Result, entries: Iterable[Entry]) -> None:
        self._names, self._joints = Names(result), result.joints
        self._states = {id(each): joint_state(each.joint, each.program) for each in self._joints}
        self._by_id: dict[str, list[JointResult]] = {}
        for joint in self._joints:
            self._by_id.setdefault(joint.id, []).append(joint)
        self.current = snapshot(self._states.values())
        self.wordings = {name: item.title for each in self._joints for name, item in each.program.checklist.items()}
        self.asked: list[ItemRow] = []
        self.earlier: list[ItemRow] = []
        self.stray_rejections: list[Entry] = []
        """Rejections that are about none of the joints."""
        given: dict[tuple[str, Subject], list[Entry]] = {}
        for entry in _distinct(entries):
            given.setdefault((entry.answer.item, entry.subject), []).append(entry)
        for question in questions(self._joints):
            self._ask(question, given.get((question.item.name, question.subject), []))
        for others in given.values():
            for entry in others:
                self._keep(entry)

    def _holds(self, entry: Entry, joints: list[JointResult]) -> bool:
        return bool(joints) and all(counts_for(entry, self._states[id(joint)]) for joint in joints)

    def _reviewed(self, entry: Entry | None) -> Snapshot:
        """A rejection holds for the joints as they are, so the answer that is typed over it is for those."""
        return self.current if entry is None or entry.answer.result == "not_ok" else entry.reviewed

    def _ask(self, question: Question, given: list[Entry]) -> None:
        """Add the question's row. The entry that answers it is taken out of `given`."""
        holding = [entry for entry in given if self._holds(entry, question.joints)]
        entry = max(holding, key=lambda each: (each.answer.result == "not_ok", each.answer.date), default=None)
        if entry:
            given.remove(entry)
        own = entry.answer if entry else None
        groups = standings(question, self._names)
        remarks = []
        for group in groups:
            said = signed(group.answer) if group.answer else group.remark
            if said and not (own and group.answer and said == signed(own)):
                remarks.append(join(": ", [group.joints, said]) if len(groups) > 1 else said)
        statuses = {group.status for group in groups}
        status = next(each for each in ("not_ok", "open", "ok", "not_applicable") if each in statuses)
        row = ItemRow(
            subject=question.subject,
            item=question.item.name,
            wording=question.item.title,
            joints=self._names.all(question.joints),
            reviewed=self._reviewed(entry),
            answer=own,
            status=status_word(status),
            remark=join("\n", remarks),
        )
        self.asked.append(row)

    def _keep(self, entry: Entry) -> None:
        """Add a row for an answer that is in no question's row."""
        item, subject = entry.answer.item, entry.subject
        near = self._by_id.get(subject.name, []) if subject.scope == JOINT else self._joints
        states = [(joint, self._states[id(joint)]) for joint in near if item in joint.program.checklist]
        meant = [joint for joint, state in states if subject.includes(state.id, state.system)]
        covered = [joint for joint, state in states if counts_for(entry, state)]
        row = ItemRow(subject, item, entry.wording, self._names.all(covered), entry.reviewed, entry.answer, "", "")
        if self._holds(entry, meant):
            self.asked.append(row._replace(wording=self.wordings[item], reviewed=self._reviewed(entry)))
            return
        lapses = [latest_lapse([entry], state) for _, state in states if not counts_for(entry, state)]
        reasons = list({repr(lapse.why): lapse.why for lapse in lapses if lapse}.values())
        if covered:
            reasons.append(say("The answer still counts for the joints in this row."))
        elif not reasons:
            reasons.append(say("No joint in this checklist has this question."))
            if entry.answer.result == "not_ok":
                self.stray_rejections.append(entry)
        wording = entry.wording or self.wordings.get(item, item)
        self.earlier.append(row._replace(wording=wording, remark=sentences(*reasons)))


def _distinct(entries: Iterable[Entry]) -> list[Entry]:
    """Each answer once, though it be in two copies of a workbook."""
    found = {}
    for entry in entries:
        answer = entry.answer
        reviewed = "" if answer.result == "not_ok" else entry.reviewed.key
        found[entry.subject, answer.item, answer.result, answer.by, answer.date, answer.comment, reviewed] = entry
    return list(found.values())
