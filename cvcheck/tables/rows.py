"""What each row of a table is: data, or something that is left out for a stated reason.

`Classifier` holds the rules for every table. A policy adds those for one sort of table: `Results` for a column of
numbers, and `Records` for a schedule. `Filter` then judges the data by `where`.
"""

import math
import re
from collections.abc import Iterator
from contextlib import suppress
from enum import Enum, auto
from typing import NamedTuple, Protocol

from cvcheck.base.language import Phrase, say, sentences
from cvcheck.base.problems import InputError, Problem, UnreadableError, fault, quote
from cvcheck.parsing.numbers import fold, is_number, normalise, split_number
from cvcheck.tables.account import LeftOut
from cvcheck.tables.body import Body, Layout
from cvcheck.tables.cells import (
    BRACKETED,
    DASHES,
    ERROR_VALUE,
    Cell,
    Row,
    Untrusted,
    filled_texts,
    is_blank,
    is_ditto,
    is_figure,
    is_numeric,
    is_worded,
    text_of_cell,
    unbracketed,
)
from cvcheck.tables.summaries import Summaries, Verdict, find_label, shape
from cvcheck.tables.units import is_any_unit, speaks_of_scale
from cvcheck.tables.vocabulary import VOCABULARY, cached_for_words

COMMENT_MARKS = ("#", "//", "%", "!")
_NOT_A_COMMENT = re.compile(r"# ?\d+\w?$|#{4,}$")
"""A coupon that is named #1, or a number that was too wide for its cell."""
_PROSE = re.compile(r"(?:#+|//|%|!) +[^\W\d]{2}")
_FOOTNOTE_MARKS = re.compile(r"[※*†‡]\d?$|[※*†‡?!★☆#.,。、_・]|(?<=[^\W\d])-(?=[^\W\d])")
_RETEST = VOCABULARY.grammar(r"[-/]?<cell.retest>\d?")
_MARK_IN_PARENTHESES = re.compile(r"\([A-Za-z]+[-_]?\d\S*\)")
_MOST_VALUES = 1000
MISSING = VOCABULARY.grammar(r"[-+]?(?:<cell.missing>|#.*|[-+*.]+)")
"""What stands in place of a sample."""


class RowKind(Enum):
    DATA = auto()
    EMPTY = auto()
    HEADINGS = auto()
    UNITS = auto()
    TITLE = auto()
    NOTE = auto()
    SUMMARY = auto()
    NOT_CHOSEN = auto()
    MERGED = auto()
    UNUSED = auto()
    ABOVE = auto()
    CLOSING_WORDS = auto()
    SECTION = auto()
    MARGIN = auto()
    """Filled only in columns of row numbers or of remarks."""
    SHORTER = auto()
    """Past the end of the column, where only its neighbours go on."""
    MISPLACED = auto()
    """Plainly data, but above the headings."""


class Policy(Protocol):
    """The rules for one sort of table. Each may raise `InputError` for a row that could be read in two ways."""

    columns: list[int]
    """Those that are read."""

    def aside(self, row: Row) -> RowKind | None:
        """The kind of a row that stands apart from the data, such as a note."""

    def is_summary(self, row: Row) -> bool:
        """Whether the row sums up others."""

    def may_repeat(self, row: Row) -> bool:
        """Whether the row has no value, and so may repeat the headings or the units."""


class Classifier:
    """Sorts the rows of a table. `left_out` has the numbers of those that are not data."""

    def __init__(self, layout: Layout, policy: Policy) -> None:
        self._policy = policy
        self._headings = [fold(layout.headings[column].text) for column in policy.columns]
        self._units = [fold("".join(layout.units[column : column + 1])) for column in policy.columns]
        self.left_out: dict[RowKind, list[int]] = {}

    def sort(self, row: Row) -> RowKind:
        if is_blank(row):
            return self.leave_out(row, RowKind.EMPTY)
        if kind := self._policy.aside(row):
            return self.leave_out(row, kind)
        if self._policy.may_repeat(row) and (kind := self._repeated(row)):
            return self.leave_out(row, kind)
        if self._policy.is_summary(row):
            return self.leave_out(row, RowKind.SUMMARY)
        return RowKind.DATA

    def leave_out(self, row: Row, kind: RowKind) -> RowKind:
        self.left_out.setdefault(kind, []).append(row.number)
        return kind

    def _repeated(self, row: Row) -> RowKind | None:
        cells = [fold(text_of_cell(row.cell(column))) for column in self._policy.columns]
        if cells == self._headings:
            return RowKind.HEADINGS
        # A heading that is merged down over the row of units fills it too.
        above = zip(cells, self._units, self._headings, strict=True)
        is_units = all(cell in (unit, name) or (not cell and unit in DASHES) for cell, unit, name in above)
        return RowKind.UNITS if is_units else None


class _Sorted(NamedTuple):
    row: Row
    kind: RowKind
    after_summary: bool


class Results:
    """The rows of a table whose values are in `column`. Iterating gives the data that `where` selects.

    Without `gaps`, a cleared row among them is an error. With `loads`, no row that has a value is left out.
    """

    def __init__(self, body: Body, column: int, *, gaps: bool, loads: bool) -> None:
        self._body, self._column, self._gaps, self._loads = body, column, gaps, loads
        self.columns, self._width = [column], body.layout.width
        self._classifier, self._judge = Classifier(body.layout, self), Summaries(body, column)
        self._repeats = {body.headings[column].text, *body.layout.units[column : column + 1]} - {""}
        self._after_summary = False
        self.filter = Filter(body)
        self.summaries: list[tuple[int, str]] = []
        """Each summary row, with its label."""
        self.doubts: list[Problem] = []
        self.ended: list[Row] = []
        """The rows after the last number of the column."""

    def __iter__(self) -> Iterator[Row]:
        body = self._body
        first: Row | None = None
        previous: Row | None = None
        gap: int | None = None
        other_header: int | None = None
        for row, kind, after_summary in self._sorted_rows():
            if kind is RowKind.DATA:
                if other_header:
                    raise self._error(other_header, 0, fault("table.another-table", row=other_header))
                if gap and previous and not self._gaps:
                    raise self._error(gap, 0, fault("table.gap", row=gap))
                if after_summary and first and previous:
                    self._refuse_stray(row, first, previous)
                self._refuse_misaligned(row)
                first, previous, gap = first or row, row, None
                if not body.request.where or self.filter.selects(row):
                    yield row
                else:
                    self._classifier.leave_out(row, RowKind.NOT_CHOSEN)
            elif kind is RowKind.EMPTY and (len(row.cells) > 1 or not body.grid.delimiter):
                gap = gap or row.number  # a cleared row has lost its sample, while a blank line is only layout
            elif kind is RowKind.HEADINGS and row.cell(0) != body.headings[0].text:
                other_header = row.number

    def _sorted_rows(self) -> Iterator[_Sorted]:
        """A row with no number is held until it is known whether the column goes on, since a gap is an error."""
        held: list[_Sorted] = []
        last: Row | None = None
        for row in self._body.grid.rows(self._body.layout.last):
            after_summary = self._after_summary
            kind = self._classifier.sort(row)
            self._after_summary &= kind is not RowKind.DATA
            if kind is not RowKind.DATA or not (last is None or self._is_result(row, last)):
                held.append(_Sorted(row, kind, after_summary))
                continue
            if held:
                yield from self._without_repeated_titles(held, last, row)
                held = []
            yield _Sorted(row, kind, after_summary)
            last = row
        self.ended = [each.row for each in held if each.kind is RowKind.DATA]
        for row in self.ended:
            if speaks_of_scale(row):
                raise self._error(row.number, 0, fault("table.late-unit", row=row.number))
            is_shorter = row.cell(self._column) == "" and any(map(_is_number_or_time, row.cells))
            self._classifier.leave_out(row, RowKind.SHORTER if is_shorter else RowKind.CLOSING_WORDS)

    def _is_result(self, row: Row, last: Row) -> bool:
        """Whether the row has a value, or a stand-in such as #N/A, <5, or a word beside a coupon's name."""
        cell = row.cell(self._column)
        if type(cell) is not str or is_figure(cell) or MISSING().fullmatch(cell) or re.fullmatch(r"\S*\d\S*", cell):
            return True
        if self._body.grid.delimiter == " ":  # which of its cells is missing is not known
            return _is_number_or_time(row.cell(0))
        if any(map(_is_number_or_time, row.cells)) and (cell == "" or self._column == 0 or self._loads):
            return cell != ""
        if len(_filled(row)) == 1 and _is_remark(text_of_cell(row.cell(0)), text_of_cell(last.cell(0))):
            return False
        labels = shape(row, self._column)
        return bool(labels) and (labels == shape(last, self._column) or labels[0] in ("numbered", "lettered"))

    def _without_repeated_titles(self, held: list[_Sorted], before: Row | None, after: Row) -> list[_Sorted]:
        """A machine may repeat its titles with its headings. If the first column starts again, that is another test."""
        times = [
            split_number(text_of_cell(row.cell(0)))[0] for row in (before, after) if row and is_numeric(row.cell(0))
        ]
        if len(times) < 2 or times[1] < times[0] or not any(each.kind is RowKind.HEADINGS for each in held):
            return held
        titles = [list(filter(is_worded, row.cells)) for row in self._body.layout.above]
        repeated = [
            each for each in held if each.kind is RowKind.DATA and list(filter(is_worded, each.row.cells)) in titles
        ]
        for each in repeated:
            self._classifier.leave_out(each.row, RowKind.HEADINGS)
        return [each for each in held if each not in repeated]

    def left_out(self) -> list[LeftOut]:
        """The rows passed over so far, by reason."""
        labels: dict[str, list[int]] = {}
        for number, label in self.summaries:
            labels.setdefault(label, []).append(number)

        def rows_of(*kinds: RowKind) -> tuple[int, ...]:
            return tuple(sorted(number for kind in kinds for number in self._classifier.left_out.get(kind, ())))

        groups = [
            *(LeftOut(tuple(numbers), say("summary"), label) for label, numbers in labels.items()),
            LeftOut(rows_of(RowKind.NOT_CHOSEN), say("not selected by 'where'"), by_filter=True),
            LeftOut(rows_of(RowKind.SHORTER), say("after the end of the column"), by_filter=True),
            LeftOut(rows_of(RowKind.CLOSING_WORDS), say("words after the last number")),
            LeftOut(rows_of(RowKind.NOTE), say("comment"), is_data=False),
            LeftOut(rows_of(RowKind.HEADINGS, RowKind.UNITS), say("repeated header"), is_data=False),
        ]
        return [group for group in groups if group.rows]

    def aside(self, row: Row) -> RowKind | None:
        if is_comment(row, self._column, self._body.grid.delimiter):
            if speaks_of_scale(row):
                raise self._error(row.number, 0, fault("table.late-unit", row=row.number))
            return RowKind.NOTE
        if starts_as_comment(row):
            raise self._error(row.number, 0, fault("table.comment-or-data", row=row.number))
        return None

    def is_summary(self, row: Row) -> bool:
        label, cell = find_label(row, self._column, self._body.headings), row.cell(self._column)
        if label is None:
            return False
        if not self._loads:
            verdict = self._judge.judge(row, label, after_summary=self._after_summary)
        elif label.kind != "other" and isinstance(cell, Untrusted) and not is_numeric(cell):
            raise self._body.cell_error(row, self._column, cell.error)
        else:
            verdict = self._judge.judge_load(row, label)
        if verdict is Verdict.DATA:
            return False
        text = quote(label.text)
        if verdict is Verdict.DOUBTFUL:
            raise self._error(row.number, label.column, fault("table.summary-or-data", row=row.number, label=text))
        if self._judge.contradicts(row, label):
            value, file = text_of_cell(cell), self._body.name
            cause = fault("table.false-summary", row=row.number, file=file, value=value, label=text)
            self.doubts.append(Problem(self._body.at(row.number, label.column), cause))
        self.summaries.append((row.number, label.text))
        self._after_summary = True
        return True

    def may_repeat(self, row: Row) -> bool:
        return row.cell(self._column) in self._repeats and not any(map(is_numeric, row.cells))

    def _refuse_stray(self, row: Row, first: Row, previous: Row) -> None:
        if shape(row, self._column) not in (shape(first, self._column), shape(previous, self._column)):
            raise self._error(row.number, 0, fault("table.after-summary", row=row.number))

    def _refuse_misaligned(self, row: Row) -> None:
        delimiter, width = self._body.grid.delimiter, len(self._body.headings)
        if delimiter == " " and len(row.cells) != width:
            cause = fault("table.uneven-row", row=row.number, cells=len(row.cells), columns=width)
            raise self._error(row.number, 0, cause)
        if delimiter != "," or len(row.cells) <= width:
            return
        if any(cell != "" for cell in row.cells[width:]) or is_numeric(row.cells[self._width]):
            raise self._error(row.number, self._width, fault("table.too-many-cells", row=row.number))

    def _error(self, number: int, column: int, cause: Phrase) -> InputError:
        remedy = sentences(cause.remedy, self._body.ranges_to_try(number, self._column))
        return InputError.at(self._body.at(number, column), cause, remedy)


def _is_remark(text: str, name: str) -> bool:
    """Whether a text under a coupon's name is no such name, as 'Speed 2 mm/min': it is longer, and starts otherwise."""
    start, start_of_name = (re.split(r"\d", each)[0] for each in (text, name))
    return len(text) > len(name) + 4 and start not in ("", start_of_name)


def _is_number_or_time(cell: Cell) -> bool:
    return cell != "" and not is_worded(cell)


class RecordColumns(NamedTuple):
    """The columns of a table of records. `of_parts` describe a part of a record, as a load is of a joint.

    `margins` hold row numbers or remarks, and are among those `passed_over`.
    """

    id: int
    used: list[int]
    numeric: list[int]
    of_parts: list[int]
    passed_over: set[int]
    margins: set[int]


class Records:
    """The policy for a table in which every column counts. It judges the rows above the headings too.

    `from_above` and `from_left` have the merged cells, as row and column, that only repeat a neighbour.
    """

    def __init__(self, body: Body, roles: RecordColumns) -> None:
        self._body, self._roles, self.columns = body, roles, roles.used
        self._worded = [column for column in roles.used if column not in (roles.id, *roles.numeric)]
        self._titles = [filled_texts(row) for row in body.layout.above]
        self.from_above: set[tuple[int, int]] = set()
        self.from_left: set[tuple[int, int]] = set()
        width = max((len(row.cells) for row in body.grid.rows()), default=0) if body.grid.merged else 0
        for merge in body.grid.merged:
            for row in range(merge.first_row, min(merge.last_row, body.grid.size()) + 1):
                for column in range(merge.first_column, min(merge.last_column + 1, width)):
                    if row > merge.first_row:
                        self.from_above.add((row, column))
                    if column > merge.first_column:
                        self.from_left.add((row, column))

    def aside(self, row: Row) -> RowKind | None:
        if row.number < self._body.layout.header:
            return self._above_headings(row)
        if row.number in self._body.layout.units_below:
            return RowKind.SECTION if self._as_layout(row) is RowKind.SECTION else RowKind.UNITS
        if self.from_above and all((row.number, column) in self.from_above for column in _filled(row)):
            return RowKind.MERGED
        if kind := self._as_layout(row):
            return kind
        if self._is_merged_across(row):
            return RowKind.TITLE if filled_texts(row) in self._titles else RowKind.NOTE
        if self._has_figures(row):
            return None
        if set(self.columns).isdisjoint(_filled(row)):
            if self._roles.passed_over.issuperset(_filled(row)):
                return RowKind.UNUSED
            return RowKind.NOTE if self._is_note(row) or self.is_summary(row) else None
        if filled_texts(row) in self._titles:
            return RowKind.TITLE
        return RowKind.NOTE if self._is_note(row) else None

    def is_summary(self, row: Row) -> bool:
        """A row that is called a total and has none of the words, such as a load's name, that data have."""
        label = next(cell for cell in row.cells if cell != "")
        if not self._worded or not VOCABULARY["row.total"].matches(text_of_cell(label).rstrip(":：")):
            return False
        if (starts_at := row.cells.index(label)) in self._worded and starts_at in self._roles.of_parts:
            return False  # a load may be called Total
        return all(row.cell(column) in ("", label) for column in (self._roles.id, *self._worded))

    def may_repeat(self, row: Row) -> bool:
        return not self._has_figures(row) and not set(self.columns).isdisjoint(_filled(row))

    def _as_layout(self, row: Row) -> RowKind | None:
        """A section's name or an end mark, alone but for the margins. Neither stands where a number or a load would."""
        roles = self._roles
        inner = [column for column in _filled(row) if column not in roles.margins]
        first, *others = inner or _filled(row)
        if isinstance(cell := row.cells[first], str) and all(row.cells[column] == cell for column in others):
            if VOCABULARY["row.end"].pattern.fullmatch(text := normalise(cell)):
                return RowKind.CLOSING_WORDS
            if first not in (*roles.numeric, *roles.of_parts) and _names_section(text):
                return RowKind.SECTION
        return None if inner or speaks_of_scale(row) else RowKind.MARGIN

    def _has_figures(self, row: Row) -> bool:
        return any(is_figure(row.cell(column)) for column in self._roles.numeric)

    def _above_headings(self, row: Row) -> RowKind:
        """Sorting a sheet can move its headings down among the records."""
        numeric = self._roles.numeric
        filled = [column for column in self.columns if row.cell(column) != ""]
        figures = [column for column in numeric if is_figure(row.cell(column))]
        words = [column for column in numeric if column in filled and column not in figures]
        is_merged = any((row.number, column) in self.from_left for column in filled)
        if is_merged or len(filled) < 2 or (numeric and len(figures) <= len(words)):
            return RowKind.TITLE
        is_full = self._roles.id in filled and len(filled) > 2 and 2 * len(filled) > len(self.columns)
        return RowKind.MISPLACED if is_full and figures and not words else RowKind.ABOVE

    def _is_merged_across(self, row: Row) -> bool:
        """One text over the first column and others, which can be neither a record nor a part."""
        if not self.from_left or row.cell(self.columns[0]) == "":
            return False
        return (
            any((row.number, column) in self.from_left for column in self.columns[1:]) and len(filled_texts(row)) == 1
        )

    def _is_note(self, row: Row) -> bool:
        """A text that leads its row and is marked as a note."""
        first, (starts_at, *others) = filled_texts(row)[0], _filled(row)
        if not VOCABULARY["row.note"].pattern.match(normalise(first)):
            return False
        is_alone = set(self.columns).isdisjoint(others)
        if starts_at not in self.columns:
            return is_alone
        is_parted_sentence = self._body.grid.delimiter == "," and first.count(" ") > 1
        return starts_at <= self._roles.id and (is_alone or is_parted_sentence)


def _names_section(text: str) -> bool:
    """Words in brackets, which are no number, no unit, and no id such as (BR-05)."""
    name = unbracketed(text)
    is_initials = name.isupper() and "/" in name  # as in E/R
    if name == text or (is_any_unit(name) and not is_initials) or speaks_of_scale(Row(0, [name])):
        return False
    return not (is_numeric(name) or _MARK_IN_PARENTHESES.fullmatch(text))


def _filled(row: Row) -> list[int]:
    return [column for column, cell in enumerate(row.cells) if cell != ""]


def is_comment(row: Row, column: int, delimiter: str) -> bool:
    """Whether the row is a comment. `column` is the one whose values are wanted."""
    first = row.cell(0)
    if not isinstance(first, str) or not first.startswith(COMMENT_MARKS):
        return False
    if ERROR_VALUE.match(first) or _NOT_A_COMMENT.match(first):
        return False
    if delimiter == " " and first in COMMENT_MARKS:
        return True
    if is_numeric(row.cell(column)):
        return False
    stands_alone = all(cell == "" for cell in row.cells[1:])
    return (stands_alone and (len(row.cells) == 1 or " " in first)) or first in COMMENT_MARKS or starts_as_comment(row)


def starts_as_comment(row: Row) -> bool:
    """Whether the row opens with a comment mark, a space and a word."""
    first = row.cell(0)
    return isinstance(first, str) and _PROSE.match(first) is not None


# The rows that `where` selects, and the values that it only just misses.


class _Condition(NamedTuple):
    """`dropped` has the first row of each value that the condition has turned away."""

    column: int
    values: tuple[str, ...]
    dropped: dict[str, int]


class Filter:
    """Judges rows by a table's `where`."""

    def __init__(self, body: Body) -> None:
        self._body = body
        self._conditions = [_Condition(body.column(name), values, {}) for name, values in body.request.where]

    def selects(self, row: Row) -> bool:
        failed: list[_Condition] = []
        for condition in self._conditions:
            if failed and row.cell(condition.column) == "":
                return False
            try:
                matched = any(self._matches(row, condition.column, value) for value in condition.values)
            except InputError:
                if not failed:
                    raise
                return False  # the row is out already, whatever this cell means
            if not matched:
                failed.append(condition)
        if failed and all(self._is_near(row, each) for each in failed):
            for each in failed:
                if len(each.dropped) < _MOST_VALUES:
                    each.dropped.setdefault(text_of_cell(row.cell(each.column)), row.number)
        return not failed

    def is_chosen(self, row: Row) -> bool:
        """For a row that may not be data. A fault in its cells is reported when the rows are read."""
        with suppress(InputError):
            return self.selects(row)
        return False

    def warnings(self) -> list[Problem]:
        """One for each column in which rows were dropped for a value that is nearly a wanted one."""
        problems = []
        for column, values, dropped in self._conditions:
            if dropped:
                cause = fault(
                    "table.where-near-miss",
                    file=self._body.name,
                    dropped=", ".join(map(quote, list(dropped)[:10])),
                    column=self._body.title(column),
                    wanted=" / ".join(map(quote, values)),
                    example=quote(f"not {next(iter(dropped))}"),
                )
                problems.append(Problem(self._body.at(min(dropped.values()), column), cause))
        return problems

    def _is_near(self, row: Row, condition: _Condition) -> bool:
        text = text_of_cell(row.cell(condition.column))
        if _squeezed(f"not {text}") in map(_squeezed, condition.values):
            return False
        return any(_nearly(text, value) for value in condition.values if not value.startswith("not "))

    def _matches(self, row: Row, column: int, wanted: str) -> bool:
        body, cell = self._body, row.cell(column)
        if isinstance(cell, Untrusted):
            if cell.is_deleted and _squeezed(cell) != _squeezed(wanted):
                return False  # the row is out, whether the line through it counts or not
            raise body.cell_error(row, column, cell.error)
        text = text_of_cell(cell)
        if not text or is_ditto(text):
            cause = fault("table.where-blank", row=row.number, column=body.title(column))
            raise InputError.at(body.at(row.number, column), cause)
        if _squeezed(text) == _squeezed(wanted):
            return True
        bare = _squeezed(wanted).removesuffix(_squeezed(body.layout.own_unit(column)))
        if is_number(bare) and re.match(r"[-+.]?\d", normalise(text)):
            # A cell such as '0 h' is an error here: it must not be passed over as a mismatch.
            try:
                return math.isclose(body.number(row, column, percent=True), split_number(bare)[0], rel_tol=1e-9)
            except UnreadableError as error:
                raise InputError(error.at(body.cited_at, "where")) from None
        return False


def _squeezed(text: str) -> str:
    return normalise(text).replace(" ", "").casefold()


@cached_for_words
def _nearly(text: str, wanted: str) -> bool:
    """Whether a value is the wanted one with a mark, a remark or a slip of typing, and not another condition."""
    if is_number(text) and is_number(wanted):
        return False
    plain, target = _unmarked(text), _unmarked(wanted)
    if target and target in (plain, BRACKETED.sub("", plain), _RETEST().sub("", plain), BRACKETED.sub(r"\1", plain)):
        return True
    words, wanted_words = (re.split(r"[\s_-]+", normalise(each).casefold()) for each in (text, wanted))
    if len(words) != len(wanted_words):
        return False
    differing = [pair for pair in zip(words, wanted_words, strict=True) if pair[0] != pair[1]]
    return len(differing) == 1 and _is_slip(*differing[0])


def _unmarked(text: str) -> str:
    """Without marks such as ※. A point between digits is not one."""
    return _FOOTNOTE_MARKS.sub("", re.sub(r"(?<=\d)[.,_](?=\d)", "·", _squeezed(text)))


def _is_slip(first: str, second: str) -> bool:
    """Whether two words differ by a letter or a swap. A first or last letter may be a name, as in typeA."""
    longer, shorter = sorted((first, second), key=len, reverse=True)
    if not (longer + shorter).isalpha() or not longer.isascii() or len(longer) < 4:
        return False
    at = next(
        (index for index, pair in enumerate(zip(longer, shorter, strict=False)) if pair[0] != pair[1]), len(shorter)
    )
    if len(longer) != len(shorter):
        return len(longer) > 4 and at > 0 and longer[:at] + longer[at + 1 :] == shorter
    is_swap = longer[at : at + 2] == shorter[at : at + 2][::-1] and longer[at + 2 :] == shorter[at + 2 :]
    is_wrong_letter = len(longer) > 4 and 0 < at < len(longer) - 1 and longer[at + 1 :] == shorter[at + 1 :]
    return is_swap or is_wrong_letter
