"""The hidden sheet of a checklist workbook: what its words stand for, and the joints that its questions were about.

The workbook carries its own words, so that it can be read whatever its language, and after a translation is changed.
"""

import json
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field

from cvcheck.base.language import LANGUAGES, Text, localise, say, status_word
from cvcheck.model.results import RESULTS, SCOPES, JointState, Snapshot, Subject
from cvcheck.parsing.numbers import fold
from cvcheck.tables.cells import Row

SHEET = "review-record"
MARK, FORMAT = "cvcheck_review", "1"
HEADINGS: Mapping[str, Text] = {
    "subject": say("Applies to"),
    "item": say("Item"),
    "wording": say("To confirm"),
    "joints": say("Joints"),
    "reviewed": say("Record"),
    "result": say("Result"),
    "by": say("By"),
    "date": say("Date"),
    "comment": say("Comment"),
    "status": say("Status when written"),
    "remark": say("Remark"),
}
_OTHER_RESULTS = {"NG": "not_ok", "NA": "not_applicable", "OKAY": "ok", "○": "ok", "〇": "ok", "×": "not_ok"}


@dataclass
class Record:
    """Each mapping is from the text of a cell to what it stands for. `current` is the key of the latest snapshot."""

    current: str = ""
    sheets: dict[str, str] = field(default_factory=dict)
    headings: dict[str, str] = field(default_factory=dict)
    results: dict[str, str] = field(default_factory=dict)
    items: dict[str, str] = field(default_factory=dict)
    subjects: dict[str, Subject] = field(default_factory=dict)
    snapshots: dict[str, Snapshot] = field(default_factory=dict)

    def rows(self) -> Iterator[list[str]]:
        """Each row has a kind, the text of a cell, and its meaning as JSON. Drop-down lists refer to the texts."""
        yield [MARK, FORMAT, json.dumps(self.current)]
        kinds: dict[str, Mapping[str, object]] = {"item": self.items, "subject": self.subjects, **self._plain_words()}
        for kind, words in kinds.items():
            yield from ([kind, text, json.dumps(meaning)] for text, meaning in words.items())
        for key, each in self.snapshots.items():
            yield from (["joint", key, json.dumps(state)] for same_id in each.joints.values() for state in same_id)

    def _plain_words(self) -> dict[str, dict[str, str]]:
        return {"sheet": self.sheets, "heading": self.headings, "result": self.results}

    @classmethod
    def read(cls, rows: Iterable[Row]) -> "Record":
        """Raises `ValueError`, `TypeError` or `KeyError` if the rows are not as `rows` gave them."""
        record = cls()
        joints: dict[str, dict[str, tuple[JointState, ...]]] = {}
        words = {"item": record.items, **record._plain_words()}
        for row in rows:
            if not any(row.cells):
                continue
            kind, text, meaning = str(row.cell(0)), str(row.cell(1)), json.loads(str(row.cell(2)))
            if kind == MARK and text == FORMAT:
                record.current = str(meaning)
            elif kind == "subject":
                record.subjects[text] = Subject(*map(str, meaning))
            elif kind == "joint":
                name, system, loads, design, items = meaning
                state = JointState(str(name), str(system), loads, design, dict(items))
                by_id = joints.setdefault(text, {})
                by_id[state.id] = (*by_id.get(state.id, ()), state)
            else:
                words[kind][text] = str(meaning)
        record.snapshots = {key: Snapshot(key, by_id) for key, by_id in joints.items()}
        has_known_scopes = all(subject.scope in SCOPES for subject in record.subjects.values())
        if not (record.current in record.snapshots and has_known_scopes and {*record.results.values()} <= {*RESULTS}):
            raise ValueError(MARK)
        return record

    @classmethod
    def of_first_version(cls) -> "Record":
        """The words of a checklist from cvcheck 0.1.0, which has a row for each joint and item, and no record."""
        columns = ("subject", "item", "wording", "result", "by", "date", "comment")
        english = ("Joint", "Item", "To confirm", "Result", "By", "Date", "Comment")
        japanese = ("継手", "項目", "確認内容", "結果", "担当", "日付", "コメント")
        return cls(
            sheets={"Summary": "summary", "Automatic checks": "checks", "Manual items": "earlier"}
            | {"概要": "summary", "自動照査": "checks", "確認項目": "earlier"},
            headings=dict(zip((*english, *japanese), columns * 2, strict=True)),
            results={"良": "ok", "不可": "not_ok", "対象外": "not_applicable", "未回答": "open"},
        )

    def result_words(self) -> dict[str, str]:
        """Each folded way to type a result, in any language. 'open' stands for none."""
        words = {**_OTHER_RESULTS, **{name: name for name in RESULTS}}
        words |= {localise(status_word(name), each): name for name in (*RESULTS, "open") for each in LANGUAGES}
        return {fold(text): name for text, name in (words | self.results).items()}
