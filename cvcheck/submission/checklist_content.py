"""What a checklist says, whatever its format."""

from typing import NamedTuple

from cvcheck.base.language import Text, join, say, say_count, sentences, status_word
from cvcheck.model.joints import Answer
from cvcheck.model.results import Check, JointResult, Question
from cvcheck.model.runs import Result
from cvcheck.rendering.report.page import project_of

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
        return f"{joint.id} ({joint.joint.location.file})" if joint.id in self._shared else joint.id

    def all(self, joints: list[JointResult]) -> Text:
        names: list[Text] = [self.one(joint) for joint in joints[:_MOST_NAMED]]
        if more := len(joints) - len(names):
            names.append(say_count("{count} more joint", "{count} more joints", more))
        return join(", ", names)


def overview(result: Result) -> list[tuple[Text, Text]]:
    project = project_of(result)
    rows: list[tuple[Text, Text]] = [
        (say("Project"), project["name"]),
        (say("Hull number"), project["hull_number"]),
        (say("Client"), project["client"]),
        (say("Company"), project["company"]),
        (say("Document"), project["document"]),
        (say("Revision"), project["revision"]),
        (say("Date"), result.date.isoformat()),
        (say("Verdict"), result.headline),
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


def signed(answer: Answer) -> Text:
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
            remark = sentences(lapse.why, say("Earlier answer: {answer}", answer=signed(lapse.answer)))
        key = repr(signed(answer) if answer else remark)
        alike.setdefault(key, Standing("", answer, remark))
        concerned.setdefault(key, []).append(joint)
    return [each._replace(joints=names.all(concerned[key])) for key, each in alike.items()]
