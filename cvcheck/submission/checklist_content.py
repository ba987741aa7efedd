"""What a checklist says, whatever its format."""

from collections.abc import Iterable
from typing import NamedTuple

from cvcheck.base.language import Text, join, localise, say, say_count, sentences, status_word
from cvcheck.engine.signoff import counts_for, joint_state, latest_lapse, snapshot
from cvcheck.model.joints import Answer
from cvcheck.model.results import JOINT, Check, Entry, JointResult, Question, Snapshot, Subject, questions
from cvcheck.model.runs import Result, title_block
from cvcheck.rendering.text import warning_count

TITLE = say("Design-review checklist")
AUTOMATIC, MANUAL = say("Automatic checks"), say("Manual items")
_MOST_NAMED = 500  # a cell of a workbook holds 32,767 characters


class CheckRow(NamedTuple):
    check: Check
    title: Text
    remark: Text

    def cells(self) -> list[Text]:
        return [self.title, self.check.rule, *self.check.shown(), status_word(self.check.status), self.remark]


class JointChecks(NamedTuple):
    joint: JointResult
    checks: list[CheckRow]
    governing: CheckRow | None


class Finding(NamedTuple):
    """A check that does not pass, with all the joints of which it says the same."""

    row: CheckRow
    joints: Text


class Standing(NamedTuple):
    """Those joints of a question that have the same answer or, with no `answer`, are open for the same reason."""

    joints: Text
    answer: Answer | None
    remark: Text

    @property
    def status(self) -> str:
        return self.answer.result if self.answer else "open"


class Names:
    """How joints are named: by id, and by file too where two have the same id."""

    def __init__(self, result: Result) -> None:
        seen: set[str] = set()
        self._shared: set[str] = set()
        for joint in result.joints:
            (self._shared if joint.id in seen else seen).add(joint.id)

    def one(self, joint: JointResult) -> str:
        return f"{joint.id} ({localise(joint.joint.location.file)})" if joint.id in self._shared else joint.id

    def all(self, joints: list[JointResult]) -> Text:
        names: list[Text] = [self.one(joint) for joint in joints[:_MOST_NAMED]]
        if more := len(joints) - len(names):
            names.append(say_count("{count} more joint", "{count} more joints", more))
        return join(", ", names)


def overview(result: Result) -> list[tuple[Text, Text]]:
    project = title_block(result)
    rows: list[tuple[Text, Text]] = [
        (say("Project"), project["name"]),
        (say("Hull number"), project["hull_number"]),
        (say("Client"), project["client"]),
        (say("Company"), project["company"]),
        (say("Document"), project["document"]),
        (say("Revision"), project["revision"]),
        (say("Date"), result.date.isoformat()),
        (say("Verdict"), result.headline),
        (say("Warnings"), str(warning_count(result))),
        (say("Open questions"), str(result.open_questions)),
        (say("Open items"), str(result.open_items)),
        *((say("Looser than the built-in rules"), each.change) for each in result.looser),
    ]
    return [(label, value) for label, value in rows if value]


def _check_row(joint: JointResult, check: Check) -> CheckRow:
    title = check.definition.title
    if check.part is not None:
        title = join(" / ", [title, joint.part_name(check)])
    return CheckRow(check, title, check.waiver_remark or check.explanation)


def automatic_checks(result: Result) -> list[JointChecks]:
    found = []
    for joint in result.joints:
        rows = [_check_row(joint, check) for check in joint.checks if not check.definition.is_review_item]
        governing = joint.governing
        found.append(JointChecks(joint, rows, _check_row(joint, governing) if governing else None))
    return found


def findings(joints: list[JointChecks], names: Names) -> list[Finding]:
    """Each distinct check that fails, warns or is waived, the failures first."""
    rows: dict[str, CheckRow] = {}
    concerned: dict[str, dict[int, JointResult]] = {}
    for each in joints:
        for row in each.checks:
            if row.check.status != "pass":
                key = repr(row.cells())
                rows.setdefault(key, row)
                concerned.setdefault(key, {})[id(each.joint)] = each.joint
    found = [Finding(row, names.all(list(concerned[key].values()))) for key, row in rows.items()]
    return sorted(found, key=lambda finding: finding.row.check.status != "fail")


def _signed(answer: Answer) -> Text:
    """An answer in one sentence, and its comment."""
    words = say("{result}, by {by} on {date}.", result=status_word(answer.result), by=answer.by, date=answer.date)
    return sentences(words, answer.comment)


def standings(question: Question, names: Names) -> list[Standing]:
    alike: dict[str, Standing] = {}
    concerned: dict[str, list[JointResult]] = {}
    for joint in question.joints:
        answer, lapse = joint.joint.answer_to(question.item.name), joint.joint.lapse_of(question.item.name)
        remark: Text = ""
        if answer:
            remark = answer.comment
        elif lapse:
            remark = sentences(lapse.why, say("Earlier answer: {answer}", answer=_signed(lapse.answer)))
        key = repr(_signed(answer) if answer else remark)
        alike.setdefault(key, Standing("", answer, remark))
        concerned.setdefault(key, []).append(joint)
    return [each._replace(joints=names.all(concerned[key])) for key, each in alike.items()]


# The rows of manual items in a checklist workbook: today's questions, with every answer that was given so far.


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
            said = _signed(group.answer) if group.answer else group.remark
            if said and not (own and group.answer and said == _signed(own)):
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
