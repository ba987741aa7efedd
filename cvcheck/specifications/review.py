"""Reading the answers from a checklist workbook.

A hidden sheet, the `Record`, says what the workbook's words stand for, and which joints its questions were about.
So a workbook can be read whatever its language, and after a translation is changed.
"""

import json
import os
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date, timedelta
from typing import TYPE_CHECKING, TypeVar

from cvcheck.base import limits
from cvcheck.base.files import Files, Source, read_bytes
from cvcheck.base.language import LANGUAGES, Text, join, localise, say, status_word
from cvcheck.base.problems import CellLocation, InputError, Location, Problem, UnreadableError, fault, quote, suggest
from cvcheck.model.joints import Answer
from cvcheck.model.results import (
    JOINT,
    NOTHING_REVIEWED,
    RESULTS,
    SCOPES,
    Entry,
    JointState,
    ReviewBook,
    Snapshot,
    Subject,
)
from cvcheck.parsing.keywords import read_date
from cvcheck.parsing.numbers import fold
from cvcheck.tables.cells import Cell, Row, Untrusted

if TYPE_CHECKING:
    from cvcheck.tables.xlsx import Sheet

SHEET = "review-record"
_MARK, _FORMAT = "cvcheck_review", "1"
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
_NEEDED = ("subject", "wording", "result", "by", "date", "comment")
_SERIAL_DAYS = range(36526, 73051)  # Excel's numbers for the years 2000 to 2099
_DAY_ZERO = date(1899, 12, 30)

Meaning = TypeVar("Meaning")


def load_review_book(source: Source, files: Files, today: date) -> ReviewBook:
    """A workbook that a specification or project names. One that is not written yet has no answers."""

    def load() -> ReviewBook:
        if not source.path.lower().endswith(".xlsx"):
            raise InputError.at(source.cited_at, fault("review.not-xlsx", file=source.name))
        if not os.path.lexists(source.path):
            return ReviewBook(source, exists=False)
        return read_review_book(source, files.read(source, "data", limits.TABLE_BYTES), today)

    return files.once(("review", source.path, today), load)


def unread_answers(source: Source, sheets: Sequence[str], read: Sequence[ReviewBook], today: date) -> Problem | None:
    """A warning if a workbook that nothing names is a checklist, and adds to those that are `read`."""
    if SHEET not in sheets and not _is_of_first_version(sheets):
        return None
    file = os.path.basename(source.path)
    try:
        entries = read_review_book(source, read_bytes(source, limits.TABLE_BYTES), today).entries
    except InputError as error:  # the answer that cannot be read may be a rejection
        return Problem(error.problems[0].location, fault("review.unread", file=file))
    known: dict[tuple[Subject, str], list[Answer]] = {}
    for entry in (entry for book in read for entry in book.entries):
        known.setdefault((entry.subject, entry.answer.item), []).append(entry.answer)
    for subject, answer, *_ in sorted(entries, key=lambda entry: entry.answer.result != "not_ok"):
        others = known.get((subject, answer.item), [])
        if answer.result == "not_ok" and all(each.result != "not_ok" for each in others):
            return Problem(answer.location, fault("review.unread/rejection", file=file, subject=subject.label))
        if read and answer.result != "not_ok" and all(each.date < answer.date for each in others):
            return Problem(answer.location, fault("review.unread", file=file))
    return None


def read_review_book(source: Source, data: bytes, today: date) -> ReviewBook:
    """Raises `InputError` if it is not a checklist, or with each answer that cannot be read."""
    from cvcheck.tables.xlsx import read_sheets

    sheets = {sheet.name: sheet for sheet in read_sheets(source, data)}
    record = _record(source, sheets)
    entries: list[Entry] = []
    own_content: list[str] = []
    problems: list[Problem] = []
    readers = []
    for name, sheet in sheets.items():
        reader = _SheetReader(source, sheet, record, today)
        if reader.columns or record.sheets.get(name) in ("questions", "earlier"):
            readers.append(reader)
        elif name != SHEET and name not in record.sheets and any(any(row.cells) for row in sheet.rows):
            own_content.append(name)
    if not readers:
        raise InputError.at(Location(source.name), fault("review.no-questions"))
    for reader in readers:
        entries += reader.entries(problems)
        own_content += reader.own_columns()
    if problems:
        raise InputError(*problems[: limits.PROBLEMS_PER_FILE])
    return ReviewBook(source, tuple(entries), own_content=tuple(own_content))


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
        yield [_MARK, _FORMAT, json.dumps(self.current)]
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
            if kind == _MARK and text == _FORMAT:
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
            raise ValueError(_MARK)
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


def _record(source: Source, sheets: Mapping[str, "Sheet"]) -> Record:
    if SHEET in sheets:
        try:
            return Record.read(sheets[SHEET].rows)
        except (ValueError, TypeError, KeyError, RecursionError):
            raise InputError.at(Location(source.name), fault("review.damaged-record", sheet=quote(SHEET))) from None
    if _is_of_first_version(sheets):
        return Record.of_first_version()
    raise InputError.at(Location(source.name), fault("review.not-a-checklist"))


def _is_of_first_version(sheets: Iterable[str]) -> bool:
    return set(map(Record.of_first_version().sheets.get, sheets)) >= {"summary", "checks", "earlier"}


class _SheetReader:
    """One sheet of answers. `columns` is empty if it has no row of our headings."""

    def __init__(self, source: Source, sheet: "Sheet", record: Record, today: date) -> None:
        self._source, self._sheet, self._record, self._today = source, sheet, record, today
        self._results = record.result_words()
        self.columns: dict[str, int] = {}
        self._header = 0
        for row in sheet.rows[:20]:
            names = [record.headings.get(str(cell)) for cell in row.cells]
            if all(names.count(name) == 1 for name in _NEEDED):
                self.columns = {name: index for index, name in enumerate(names) if name}
                self._header = row.number
                break

    def own_columns(self) -> list[str]:
        """The first filled cell of each column that is not ours."""
        found: dict[int, str] = {}
        for row in self._sheet.rows[self._header :]:
            for index, cell in enumerate(row.cells):
                if cell != "" and index not in found and index not in self.columns.values():
                    found[index] = f"{self._sheet.name}!{self._place(row.number, index).cell}"
        return list(found.values())

    def entries(self, problems: list[Problem]) -> list[Entry]:
        if not self.columns:
            problems.append(Problem(self._place(1, 0), fault("review.no-headings")))
            return []
        entries = []
        for row in self._sheet.rows[self._header :]:
            try:
                if entry := self._entry(row):
                    entries.append(entry)
            except InputError as error:
                problems.extend(error.problems)
        return entries

    def _place(self, row: int, column: int) -> CellLocation:
        return CellLocation(self._source.name, row, column + 1, sheet=self._sheet.name)

    def _error(self, row: Row, column: str, cause: Text, remedy: Text = "") -> InputError:
        return InputError.at(self._place(row.number, self.columns[column]), cause, remedy)

    def _text(self, row: Row, column: str) -> str:
        return _as_text(row.cell(self.columns[column])) if column in self.columns else ""

    def _entry(self, row: Row) -> Entry | None:
        typed = {column: self._text(row, column) for column in (*_NEEDED, "item")}
        result = self._results.get(fold(typed["result"])) if typed["result"] else "open"
        if result is None:
            choices = join(", ", map(status_word, RESULTS))
            cause = fault("review.unknown-result", text=quote(typed["result"]), choices=choices)
            raise self._error(row, "result", cause)
        if result == "open":
            if not (typed["by"] or typed["date"] or typed["comment"]):
                return None
            raise self._lacks(row, "result")
        for column in ("result", "subject", "by", "date"):
            if not typed[column]:
                raise self._lacks(row, column)
            if isinstance(cell := row.cell(self.columns[column]), Untrusted):
                raise self._error(row, column, cell.fault)
        place = self._place(row.number, self.columns["result"])
        answer = Answer(self._item(row), result, typed["by"], self._date(row), typed["comment"], place)
        return Entry(self._subject(row), answer, typed["wording"], self._reviewed(row))

    def _lacks(self, row: Row, column: str) -> InputError:
        return self._error(row, column, fault("review.half-filled", column=HEADINGS[column]))

    def _item(self, row: Row) -> str:
        name, wording = self._text(row, "item"), self._text(row, "wording")
        if not name and not wording:
            raise self._lacks(row, "wording")
        if name and not self._record.current:
            return name
        known = {**{each: each for each in self._record.items.values()}, **self._record.items}
        meant = {self._look_up(row, column, known) for column in ("item", "wording") if self._text(row, column)}
        if len(meant) > 1:
            raise self._error(row, "item", fault("review.item-mismatch", item=quote(name)))
        return meant.pop()

    def _subject(self, row: Row) -> Subject:
        if not self._record.current:
            return Subject(JOINT, self._text(row, "subject"))
        return self._look_up(row, "subject", self._record.subjects)

    def _look_up(self, row: Row, column: str, known: Mapping[str, Meaning]) -> Meaning:
        text = self._text(row, column)
        if text in known:
            return known[text]
        alike = {meaning for each, meaning in known.items() if fold(each) == fold(text)}
        if len(alike) == 1:
            return alike.pop()
        raise self._error(row, column, fault("review.not-listed", text=quote(text)), suggest(text, known))

    def _date(self, row: Row) -> str:
        cell, text = row.cell(self.columns["date"]), self._text(row, "date")
        if isinstance(cell, float) and _SERIAL_DAYS.start <= cell < _SERIAL_DAYS.stop:  # a date that lost its format
            text = (_DAY_ZERO + timedelta(days=int(cell))).isoformat()
        text = re.sub(r"^(\d{4})(\d\d)(\d\d)$", r"\1-\2-\3", text)
        try:
            day = read_date(re.sub(r"[ T]\d\d?:\d\d(:[\d.]+)?$", "", text))
        except UnreadableError as error:
            raise InputError(error.at(self._place(row.number, self.columns["date"]))) from None
        if day > self._today.isoformat():
            raise self._error(row, "date", fault("review.future-date", date=day, today=str(self._today)))
        return day

    def _reviewed(self, row: Row) -> Snapshot:
        """A row that the reviewer added to the questions is about the joints as the workbook shows them."""
        key = self._text(row, "reviewed")
        if not key and self._record.sheets.get(self._sheet.name) == "questions":
            key = self._record.current
        return self._record.snapshots.get(key, NOTHING_REVIEWED)


def _as_text(cell: Cell) -> str:
    return f"{cell:.15g}" if isinstance(cell, float) else str(cell)
