"""Which rows of a table are its data."""

import math
import re
import statistics
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from enum import Enum, auto
from functools import cached_property, lru_cache
from typing import Literal, NamedTuple

from cvcheck.base.language import Text, say
from cvcheck.base.problems import InputError, Problem, UnreadableError, fault, quote
from cvcheck.parsing.numbers import fold, is_number, normalise, split_number
from cvcheck.tables.account import LeftOut
from cvcheck.tables.body import Body, unsaved_formula
from cvcheck.tables.cells import (
    BRACKETED,
    Heading,
    Row,
    UnsavedFormula,
    is_blank,
    is_numeric,
    is_timestamp,
    text_of_cell,
)
from cvcheck.tables.header import is_comment, starts_as_comment
from cvcheck.tables.units import speaks_of_scale

# The rows that `where` selects, and the values that it only just misses.

_DITTO = ("〃", "同上", '"', "''", "ditto", "↑")
_MARKS = re.compile(r"[※*†‡]\d?$|[※*†‡?!★☆#.,。、_・]|(?<=[^\W\d])-(?=[^\W\d])")
_RETEST = re.compile(r"[-/]?(?:re-?test(?:ed)?|repeat(?:ed)?|redo|rerun|再試験?|再測定?|再|追試|追加|やり直し)\d?")
_MOST_VALUES = 1000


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
        if isinstance(cell, UnsavedFormula):
            raise body.cell_error(row, column, unsaved_formula(cell))
        text = text_of_cell(cell)
        if not text or text.lower() in _DITTO:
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


@lru_cache(maxsize=1024)
def _nearly(text: str, wanted: str) -> bool:
    """Whether a value is the wanted one with a mark, a remark or a slip of typing, and not another condition."""
    if is_number(text) and is_number(wanted):
        return False
    plain, target = _unmarked(text), _unmarked(wanted)
    if target and target in (plain, BRACKETED.sub("", plain), _RETEST.sub("", plain), BRACKETED.sub(r"\1", plain)):
        return True
    words, wanted_words = (re.split(r"[\s_-]+", normalise(each).casefold()) for each in (text, wanted))
    if len(words) != len(wanted_words):
        return False
    differing = [pair for pair in zip(words, wanted_words, strict=True) if pair[0] != pair[1]]
    return len(differing) == 1 and _is_slip(*differing[0])


def _unmarked(text: str) -> str:
    """Without marks such as ※. A point between digits is not one."""
    return _MARKS.sub("", re.sub(r"(?<=\d)[.,_](?=\d)", "·", _squeezed(text)))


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


# The words with which a row may say that it holds a mean, a deviation or the like.

Kind = Literal["statistic", "extreme", "other"]

_STATISTIC = r"""
    mean|average|avg|ave|sd|std|stdd?ev[ps]?|stddeviation|standarddev(?:iation)?|standarderror|variance|sigma|σ
  | cv|cov|rsd|coeff?(?:icient)?(?:of)?var(?:iation)?|x̄|xbar|μ|ν|3σ|3sigma
  | (?:相加|算術|総)?平均|(?:標本|不偏)?標準偏差|標準誤差|分散|変動係数
  | mw|mittelwert|durchschnitt|standardabw(?:eichung)?|stdabw|variationskoeff(?:izient)?|varianz
  | moyenne|[ée]carttype|promedio|desviaci[oó]nest[aá]ndar|deviazionestandard"""
_KINDS: dict[Kind, str] = {
    "statistic": _STATISTIC,
    "extreme": "min(?:imum)?|max(?:imum)?|最大|最小",
    "other": """median|range|sum|(?:sub)?total|count|中央|範囲|[合小総]?計|個数|n数|データ数|メジアン
              | mittel|spannweite|summe|anzahl|médiane|media""",
}
_AFFIXED = r"(?:sample|arithmetic|batch|lot|grand|overall)?(?:{})(?:value|値|strength|[+±]?\d(?:sd|σ|s))?"
_WITHIN = (
    r"(?i)\b(?:mean|average|avg|mittelwert|std\.? ?dev|standard deviation|standardabweichung)\b|平均|標準偏差|変動係数"
)
_BLOCK_TITLE = r"(?i)(?:statisti[ck]s?|統計\w*|results? table|ergebnistabelle) ?\d*:?"
_PEOPLE = "operator|tester|testedby|technician|inspector|prüfer|bediener|試験者|担当"


class Label(NamedTuple):
    column: int
    text: str
    kind: Kind


def find_label(row: Row, column: int, headings: Sequence[Heading]) -> Label | None:
    """The cell that names a statistic, if there is one: left of the value, or anywhere if nothing is."""
    first = next((index for index, cell in enumerate(row.cells) if cell != ""), 0)
    for index, cell in enumerate(row.cells[:column] if first < column else row.cells):
        if not isinstance(cell, str) or not cell or (cell[0].isdigit() and cell[-1].isdigit()):
            continue
        if isinstance(cell, UnsavedFormula):
            continue
        kind = _kind(cell[:100], leading=index == first and index < column)
        if kind and not (index < len(headings) and re.search(_PEOPLE, fold(headings[index].text))):  # an operator, Max
            return Label(index, cell, kind)
    return None


@lru_cache(maxsize=4096)
def _kind(cell: str, *, leading: bool) -> Kind | None:
    plain = normalise(cell)
    bare = BRACKETED.sub("", plain).strip()
    for kind, words in _KINDS.items():
        if re.fullmatch(_AFFIXED.format(words), re.sub(r"[.:%]", "", fold(bare)), re.VERBOSE):
            return kind
    # Zwick's symbols, in lower case only, since coupons are often lettered.
    symbol = re.fullmatch(r"[nsxv]:?|n ?= ?\d*", bare) or re.fullmatch(r"V ?[\[(]%[)\]]", plain)
    return (
        "statistic" if leading and (symbol or re.search(_WITHIN, plain) or re.fullmatch(_BLOCK_TITLE, plain)) else None
    )


# Whether a row that is labelled Mean, STD or Max is a summary.
#
# Counting one as data shrinks the scatter, and taking data for one drops a result. Where a label could be either, the
# rest of the table must settle it, or the user is asked.

_ROUNDING = 0.005
_DEVIATION_CODES = ("std", "sd")
_CODES = (*_DEVIATION_CODES, "cv", "cov", "rsd", "mw", "ave", "sigma", "σ", "μ", "ν", "n", "s", "x", "v")
"""Labels that are as likely to name a surface, a product or a supplier."""


class Verdict(Enum):
    DATA = auto()
    SUMMARY = auto()
    DOUBTFUL = auto()


class Summaries:
    """Judges the labelled rows of a table by its other rows. `column` holds the values."""

    def __init__(self, body: Body, column: int) -> None:
        self._body, self._column = body, column
        self._texts: dict[int, list[str]] = {}

    def judge_load(self, row: Row, label: Label) -> Verdict:
        """A load is never dropped, and 'Maximum' is a usual name for a load case."""
        if not is_numeric(row.cell(self._column)):
            return Verdict.SUMMARY
        return Verdict.DATA if label.kind == "extreme" else Verdict.DOUBTFUL

    def judge(self, row: Row, label: Label, *, after_summary: bool) -> Verdict:
        in_place_of_number = self._is_numbered(label.column)
        if label.kind == "statistic":
            if in_place_of_number or not is_numeric(row.cell(self._column)):
                return Verdict.SUMMARY
            return self._judge_among_words(row, label, after_summary)
        if not in_place_of_number:
            leads_row = all(cell == "" for cell in row.cells[: label.column])
            if not after_summary and not leads_row:
                return Verdict.DATA  # a word in a column of words, such as where the coupon was cut
            if self._has_new_number(row, label):
                return Verdict.DOUBTFUL if after_summary else Verdict.DATA
        if label.kind == "extreme":
            return Verdict.SUMMARY if self._is_within_data(row) else Verdict.DOUBTFUL
        if after_summary or in_place_of_number:
            return Verdict.SUMMARY
        return Verdict.DOUBTFUL

    def _judge_among_words(self, row: Row, label: Label, after_summary: bool) -> Verdict:
        """A statistic's name, in a column where the data have words too."""
        code = fold(label.text)
        if self._has_new_number(row, label):
            if self._is_statistic_of_data(row, may_be_mean=code not in _DEVIATION_CODES):
                return Verdict.SUMMARY
            return Verdict.DATA if code in _CODES and not after_summary else Verdict.DOUBTFUL
        if code in _DEVIATION_CODES and not after_summary and self._is_too_large_for_deviation(row):
            return Verdict.DOUBTFUL
        return Verdict.SUMMARY

    def _unlabelled(self, rows: Iterable[Row]) -> Iterator[Row]:
        column, headings = self._column, self._body.headings
        return (row for row in rows if is_numeric(row.cell(column)) and not find_label(row, column, headings))

    def _texts_of_data(self, column: int) -> list[str]:
        if column not in self._texts:
            self._texts[column] = [text_of_cell(row.cell(column)) for row in self._unlabelled(self._body.sample)]
        return self._texts[column]

    def _is_numbered(self, column: int) -> bool:
        """Whether every data row of the sample has a digit in this column."""
        texts = self._texts_of_data(column)
        return bool(texts) and all(any(map(str.isdigit, text)) for text in texts)

    def _has_new_number(self, row: Row, label: Label) -> bool:
        """Whether the row is numbered like a coupon: in the series of the data rows, with a number of its own."""
        for column in set(range(len(self._body.headings))) - {self._column, label.column}:
            own, others = text_of_cell(row.cell(column)), self._texts_of_data(column)
            is_repeated = own in others or len(set(others)) < len(others)
            if is_repeated or is_timestamp(own):
                continue
            if not others and column < self._column and own.isdecimal():
                return True  # every row has such a label
            if _continues(own, others):
                return True
        return False

    @cached_property
    def _values(self) -> list[float]:
        rows = self._unlabelled(self._body.grid.rows(self._body.layout.last))
        return [self._body.number(row, self._column) for row in rows]

    @cached_property
    def _extremes(self) -> tuple[float, float]:
        return min(self._values, default=math.inf), max(self._values, default=-math.inf)

    def _is_within_data(self, row: Row) -> bool:
        if not is_numeric(row.cell(self._column)):
            return True
        value, (least, greatest) = self._body.number(row, self._column), self._extremes
        return least - _ROUNDING * abs(value) <= value <= greatest + _ROUNDING * abs(value)

    def _is_too_large_for_deviation(self, row: Row) -> bool:
        least, greatest = self._extremes
        return self._body.number(row, self._column, percent=True) > max(greatest - least, least / 4)

    def _is_statistic_of_data(self, row: Row, *, may_be_mean: bool) -> bool:
        if len(self._values) < 2:
            return False
        value = self._body.number(row, self._column, percent=True)
        mean, deviation = self._moments
        if may_be_mean and math.isclose(value, mean, rel_tol=_ROUNDING):
            return True
        spreads = [deviation]
        if may_be_mean and mean != 0:  # such a label may also be a CV, as a fraction or in per cent
            spreads += [deviation / mean, 100 * deviation / mean]
        return any(math.isclose(value, spread, rel_tol=0.1) for spread in spreads)

    @cached_property
    def _moments(self) -> tuple[float, float]:
        return statistics.fmean(self._values), statistics.stdev(self._values)


def _continues(text: str, series: list[str]) -> bool:
    """Whether a name such as 7 or B-7 could be one more of these."""
    numbered = [re.fullmatch(r"(.*?)(\d{1,9})", each) for each in (text, *series)]
    found = [each for each in numbered if each and not each[1].endswith((".", ","))]
    if not series or len(found) < len(numbered):
        return False
    if all(each[1] for each in found):
        return True
    numbers = [int(each[2]) for each in found]
    return max(numbers) - min(numbers) <= max(5 * len(numbers), 20)


def shape(row: Row, column: int) -> tuple[str, ...]:
    """How a row is labelled: for each cell left of the value, empty, numbered, lettered or worded."""
    return tuple(_kind_of_label(text_of_cell(row.cell(index))) for index in range(column))


def _kind_of_label(text: str) -> str:
    if not text:
        return "empty"
    if any(map(str.isdigit, text)):
        return "numbered"
    return "lettered" if len(text) == 1 else "worded"


# Whether the value in a summary row is what its label says, for the whole table, a block or a group of it.

_CENTRE_TOLERANCE = 0.03
_SPREAD_TOLERANCE = 0.2
"""A summary is often worked out before the results are rounded, which moves a spread most."""
_FAMILIES = {
    "bound": r"[-+±] ?\d ?(?:sd|σ|s)",
    "variation": r"\bcv|cov|rsd|coef|koeff|変動|^[νv]\b|%",
    "variance": r"varian|分散",
    "deviation": r"sd|std|dev|desv|abw|sigma|σ|偏差|誤差|error|cart|^s\b",
    "range": r"range|範囲|spannweite",
    "total": r"sum|total|count|計|数|anzahl|^n\b",
    "centre": "",
}
"""The first that a label matches says what its value should be."""


class _Figure(NamedTuple):
    family: str
    value: float
    tolerance: float


class Recomputed:
    """The statistics of the values in `column`."""

    def __init__(self, body: Body, column: int) -> None:
        self._body, self._column = body, column

    def contradicts(self, row: Row, label: Label) -> bool:
        value = self._value(row)
        if value is None or label.kind == "extreme" or not self._figures:
            return False
        family = next(name for name, words in _FAMILIES.items() if re.search(words, normalise(label.text).lower()))
        decimals = re.search(r"[.,](\d+)", text_of_cell(row.cell(self._column)))
        rounding = 0.5 * 10.0 ** -(len(decimals[1]) if decimals else 0)
        return not any(
            math.isclose(value, figure.value, rel_tol=figure.tolerance, abs_tol=rounding)
            for figure in self._figures
            if figure.family == family
        )

    def _value(self, row: Row) -> float | None:
        if is_numeric(row.cell(self._column)):
            with suppress(InputError):  # a faulty cell is reported if its row is used
                return self._body.number(row, self._column, percent=True)
        return None

    @cached_property
    def _figures(self) -> list[_Figure]:
        body = self._body
        blocks: list[list[float]] = [[]]
        groups: dict[tuple[int, str], list[float]] = defaultdict(list)
        for row in body.grid.rows(body.layout.last):
            value = self._value(row)
            if value is None or find_label(row, self._column, body.headings):
                blocks.append([])
                continue
            blocks[-1].append(value)
            for index, cell in enumerate(row.cells):
                if index != self._column:
                    groups[index, re.sub(r"(?<=\D)\d+$", "", text_of_cell(cell))].append(value)
        whole = [value for block in blocks for value in block]
        parts = [whole, *blocks, *(group for group in groups.values() if len(group) > 1)]
        figures: list[_Figure] = []
        for part in filter(None, parts):
            with suppress(OverflowError):
                figures += _figures_of(part)
        return figures


def _figures_of(values: list[float]) -> Iterator[_Figure]:
    mean, count = statistics.fmean(values), len(values)
    yield _Figure("centre", mean, _CENTRE_TOLERANCE)
    yield _Figure("centre", statistics.median(values), _CENTRE_TOLERANCE)
    yield _Figure("total", sum(values), _CENTRE_TOLERANCE)
    yield _Figure("total", count, 0)
    yield _Figure("range", max(values) - min(values), _SPREAD_TOLERANCE)
    squares = sum((value - mean) ** 2 for value in values)
    for deviation in (math.sqrt(squares / count), math.sqrt(squares / max(count - 1, 1))):
        yield _Figure("variance", deviation**2, _SPREAD_TOLERANCE)
        for spread in (deviation, deviation / math.sqrt(count), 3 * deviation):
            yield _Figure("deviation", spread, _SPREAD_TOLERANCE)
        for scale in (1, 100) if mean else ():
            yield _Figure("variation", scale * deviation / mean, _SPREAD_TOLERANCE)
        for multiple in (-3, -2, -1, 1, 2, 3):
            yield _Figure("bound", mean + multiple * deviation, _CENTRE_TOLERANCE)


# Which rows of a table are its data.


class Selection:
    """Walks the rows under a header. Each is data, is passed over for a stated reason, or is an error."""

    def __init__(self, body: Body, column: int, *, gaps: bool, loads: bool) -> None:
        self._body, self._column, self._gaps, self._loads = body, column, gaps, loads
        self._judge = Summaries(body, column)
        self._recomputed = Recomputed(body, column)
        self._width = max(index + 1 for index, each in enumerate(body.headings) if each.text)
        self._repeats = {body.headings[column].text, *body.layout.units[column : column + 1]} - {""}
        self._comments: list[int] = []
        self._headers: list[int] = []
        self._unselected: list[int] = []
        self.filter = Filter(body)
        self.summaries: list[tuple[int, str]] = []
        """Each summary row, with its label."""
        self.doubts: list[Problem] = []

    def __iter__(self) -> Iterator[Row]:
        body, column = self._body, self._column
        first: Row | None = None
        previous: Row | None = None
        gap: int | None = None
        other_header: Row | None = None
        after_summary = False
        for row in body.grid.rows(body.layout.last):
            if is_blank(row):
                # A blank line between rows of several cells is layout. A cleared row has lost its sample.
                if len(row.cells) > 1 or not body.grid.delimiter:
                    gap = gap or row.number
            elif self._is_comment(row):
                self._comments.append(row.number)
            elif self._is_summary(row, after_summary):
                after_summary = True
            elif row.cell(column) in self._repeats and not any(map(is_numeric, row.cells)):
                self._headers.append(row.number)
                if row.cell(column) == body.headings[column].text and row.cell(0) != body.headings[0].text:
                    other_header = row
            else:
                if other_header:
                    raise self._another_table(other_header)
                if gap and previous and not self._gaps:
                    raise self._gap(gap)
                if after_summary and first and previous:
                    self._refuse_stray(row, first, previous)
                self._refuse_misaligned(row)
                first, previous = first or row, row
                gap, after_summary = None, False
                if not body.request.where or self.filter.selects(row):
                    yield row
                else:
                    self._unselected.append(row.number)

    def left_out(self) -> list[LeftOut]:
        """The rows passed over so far, by reason."""
        labels: dict[str, list[int]] = {}
        for number, label in self.summaries:
            labels.setdefault(label, []).append(number)
        groups = [
            *(LeftOut(tuple(numbers), say("summary"), label) for label, numbers in labels.items()),
            LeftOut(tuple(self._unselected), say("not selected by 'where'")),
            LeftOut(tuple(self._comments), say("comment"), is_data=False),
            LeftOut(tuple(self._headers), say("repeated header"), is_data=False),
        ]
        return [group for group in groups if group.rows]

    def _error(self, number: int, column: int, fault: Text, remedy: Text = "") -> InputError:
        return InputError.at(self._body.at(number, column), fault, remedy)

    def _is_comment(self, row: Row) -> bool:
        if is_comment(row, self._column, self._body.grid.delimiter):
            if speaks_of_scale(row):
                raise self._error(row.number, 0, fault("table.late-unit", row=row.number))
            return True
        if starts_as_comment(row):
            raise self._error(row.number, 0, fault("table.comment-or-data", row=row.number))
        return False

    def _is_summary(self, row: Row, after_summary: bool) -> bool:
        label = find_label(row, self._column, self._body.headings)
        if label is None:
            return False
        if not self._loads:
            verdict = self._judge.judge(row, label, after_summary=after_summary)
        elif label.kind != "other" and isinstance(cell := row.cell(self._column), UnsavedFormula):
            raise self._body.cell_error(row, self._column, unsaved_formula(cell))
        else:
            verdict = self._judge.judge_load(row, label)
        if verdict is Verdict.DOUBTFUL:
            cause = fault("table.summary-or-data", row=row.number, label=quote(label.text))
            raise self._error(row.number, label.column, cause)
        if verdict is Verdict.SUMMARY:
            self.summaries.append((row.number, label.text))
            if self._recomputed.contradicts(row, label):
                self.doubts.append(self._false_summary(row, label))
        return verdict is Verdict.SUMMARY

    def _false_summary(self, row: Row, label: Label) -> Problem:
        cause = fault(
            "table.false-summary",
            row=row.number,
            file=self._body.name,
            value=text_of_cell(row.cell(self._column)),
            label=quote(label.text),
        )
        return Problem(self._body.at(row.number, label.column), cause)

    def _another_table(self, header: Row) -> InputError:
        return self._error(header.number, 0, fault("table.another-table", row=header.number))

    def _gap(self, number: int) -> InputError:
        return self._error(number, 0, fault("table.gap", row=number))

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
