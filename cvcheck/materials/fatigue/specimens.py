"""Fatigue test results from a table."""

import math
import re
import statistics
from collections.abc import Sequence
from typing import Literal, NamedTuple

from cvcheck.plugin import Files, InputError, Reading, Text, fold, quote, say, show
from cvcheck.plugin.tables import FLAGS, DataTable, Request, Row, named, normalise, open_table, text_of_cell

from .columns import doubling_note, is_least, is_mean, is_ratio, is_stress
from .fitting import Test, failures_of, life_factor
from .specimen_columns import (
    Chooser,
    StressKind,
    is_life,
    is_open_ended,
    is_position,
    kind_name,
    read_lives,
    stress_kind,
)
from .words import fault

# The stress range and stress ratio of each fatigue test.


class Level(NamedTuple):
    """The range is in MPa. The ratio is None if nothing gives it."""

    stress_range: float
    stress_ratio: float | None


class StressColumns(NamedTuple):
    """At most one of `ratio`, `minimum` and `mean` is a column."""

    stress: int
    kind: StressKind
    ratio: int | None = None
    minimum: int | None = None
    mean: int | None = None

    @classmethod
    def find(
        cls, table: DataTable, chooser: Chooser, stated: StressKind | None, ratio_name: str | None
    ) -> "StressColumns":
        kind = stress_kind(table, chooser.stress, stated)
        stress = table.use(chooser.stress, kind_name(kind))
        if (ratio := chooser.choose(ratio_name, "--ratio-column", is_ratio)) is not None:
            return cls(stress, kind, ratio=table.use(ratio, say("stress ratio")))
        if kind == "maximum" and (minimum := chooser.choose(None, "--ignore", is_least)) is not None:
            return cls(stress, kind, minimum=table.use(minimum, say("minimum stress")))
        if (mean := chooser.choose(None, "--ignore", is_mean)) is not None and mean != stress:
            return cls(stress, kind, mean=table.use(mean, say("mean stress")))
        return cls(stress, kind)

    @property
    def ratio_source(self) -> int | None:
        return next((column for column in (self.ratio, self.minimum, self.mean) if column is not None), None)

    def read(self, table: DataTable, rows: Sequence[Row], unit: str | None, stated_ratio: float | None) -> list[Level]:
        def in_megapascals(column: int) -> list[float]:
            size = table.unit(column, unit, ("stress",))[1]
            return [value * size for value in table.numbers(rows, column)]

        stresses = in_megapascals(self.stress)
        if self.ratio is not None:
            ratios = table.ratios(rows, self.ratio)
            levels = [self._at_ratio(stress, ratio) for stress, ratio in zip(stresses, ratios, strict=True)]
        elif self.minimum is not None:
            pairs = zip(stresses, in_megapascals(self.minimum), strict=True)
            levels = [_about_mean(most - least, (most + least) / 2) for most, least in pairs]
        elif self.mean is not None:
            pairs = zip(stresses, in_megapascals(self.mean), strict=True)
            levels = [self._at_mean(stress, mean) for stress, mean in pairs]
        elif stated_ratio is not None:
            levels = [self._at_ratio(stress, stated_ratio) for stress in stresses]
        elif self.kind == "maximum":
            raise InputError.at(table.at(None, self.stress), fault("fit.maximum-needs-ratio"))
        else:
            levels = [Level(self._range(stress), None) for stress in stresses]
        self._refuse_another_ratio(table, levels, stated_ratio)
        if self.kind == "amplitude":
            table.note(doubling_note(table, self.stress))
        elif self.kind == "maximum":
            title = quote(table.headings[self.stress].text)
            table.note(say("The column {column} is the maximum stress. The range is (1 − R) times it.", column=title))
        return levels

    def _range(self, stress: float) -> float:
        return 2 * stress if self.kind == "amplitude" else stress

    def _at_ratio(self, stress: float, ratio: float) -> Level:
        return Level((1 - ratio) * stress if self.kind == "maximum" else self._range(stress), ratio)

    def _at_mean(self, stress: float, mean: float) -> Level:
        return _about_mean(2 * (stress - mean) if self.kind == "maximum" else self._range(stress), mean)

    def _refuse_another_ratio(self, table: DataTable, levels: Sequence[Level], stated: float | None) -> None:
        if stated is None or self.ratio_source is None:
            return
        if not all(level.stress_ratio is None or math.isclose(level.stress_ratio, stated) for level in levels):
            raise InputError.at(table.at(None, self.ratio_source), fault("fit.ratio-conflict"))


def _about_mean(stress_range: float, mean: float) -> Level:
    """R is to two decimals, since a table's stresses are rounded."""
    return Level(stress_range, round((2 * mean - stress_range) / (2 * mean + stress_range or 1e-9), 2))


# How each fatigue test ended, from the marks in its table.

_SURVIVED = re.compile(
    "runout|ranout|^ro$|survived|suspended|(?<!un)(?<!not)censored|unbroken|(?:not?|non|un)(?:fail|br[eo]a?k|fractur)"
    "|[未非]破[断壊]|破[断壊](?:せず|し?な[しい]|無)|(?:kein|ohne)bruch|打ち?切り?|durchläufer|^→$"
)
_FAILED = re.compile("^(?:fail|fractur|broke|rupture|f$|bruch|(?:un|not)censored)|破[断壊](?:あり|有り?)?$")
_KISSING = re.compile("kb|kissingbond|キッシングボンド")
_YES_OR_NO = {
    **FLAGS,
    **dict.fromkeys(("1", "wahr", "○", "有", "有り", "あり"), True),
    **dict.fromkeys(("0", "falsch", "×", "無", "無し", "なし"), False),
}
_is_runout = named(
    ["runout", "runouts", "is runout", "censored", "suspended", "未破断", "非破断", "打切り", "打ち切り", "ランアウト"]
)
_is_failed = named(["failed", "failure", "fracture", "fractured", "broken", "破断", "破断の有無", "破断有無"])
_is_remark = named(["comment", "comments", "remark", "remarks", "note", "notes", "備考"])
_is_kissing_bond = named(["kissing bond", "キッシングボンド"])


class MarkColumn(NamedTuple):
    """`yes_means` is what a yes or a 1 says. It is None where the heading does not tell, so only words count."""

    column: int
    yes_means: Literal["run-out", "failure"] | None


class Outcome(NamedTuple):
    """`in_words` is true if the mark cannot be read the wrong way round, as a 1 or a yes can."""

    runout: bool
    in_words: bool = True


def find_marks(
    table: DataTable, chooser: Chooser, runout_name: str | None, failed_name: str | None
) -> MarkColumn | None:
    """The column that tells run-outs from failures."""
    if (column := chooser.choose(failed_name, "--failed-column")) is not None:
        return MarkColumn(column, "failure")
    if (column := chooser.choose(runout_name, "--runout-column", _is_runout, _is_failed)) is not None:
        return MarkColumn(column, "failure" if _is_failed(table.headings[column]) else "run-out")
    worded = [
        column
        for column in chooser.candidates(lambda _: True)
        if not chooser.is_of_another_series(column)
        and any(_SURVIVED.search(_mark(row, column)) for row in table.sample)
    ]
    return MarkColumn(chooser.only(worded, "--runout-column"), None) if worded else None


def find_kissing_bonds(chooser: Chooser) -> int | None:
    return chooser.choose(None, "--ignore", _is_kissing_bond)


def read_outcomes(table: DataTable, rows: Sequence[Row], marks: MarkColumn | None) -> list[Outcome]:
    if marks is None:
        return [Outcome(runout=False)] * len(rows)
    written = [_written_outcome(table, row, marks) for row in rows]
    # Under 'failed', a blank is a failure only in a table that marks nothing but the exceptions.
    if marks.yes_means == "failure":
        for row, outcome in zip(rows, written, strict=True):
            if outcome and not outcome.runout and not _says_kissing_bond(row, marks.column) and None in written:
                raise _unknown_mark(table, rows[written.index(None)], marks.column)
    return [outcome or Outcome(runout=False) for outcome in written]


def _written_outcome(table: DataTable, row: Row, marks: MarkColumn) -> Outcome | None:
    """None for a blank."""
    mark = _mark(row, marks.column)
    if not mark:
        return None
    if _SURVIVED.search(mark):
        return Outcome(runout=True)
    if _FAILED.search(mark) or _says_kissing_bond(row, marks.column):
        return Outcome(runout=False)
    if marks.yes_means is None and _is_remark(table.headings[marks.column]):
        return Outcome(runout=False)
    if marks.yes_means == "run-out" and mark in ("x", "*"):
        return Outcome(runout=True, in_words=False)
    if marks.yes_means is None or mark not in _YES_OR_NO:
        raise _unknown_mark(table, row, marks.column)
    return Outcome(runout=_YES_OR_NO[mark] == (marks.yes_means == "run-out"), in_words=False)


def judge_other_marks(table: DataTable, chooser: Chooser, failures: Sequence[Row]) -> None:
    """Warn of each unused column that calls a failure a run-out."""
    for column in table.unused():
        if chooser.is_of_another_series(column):
            continue
        flags_runouts, flags_failures = _is_runout(table.headings[column]), _is_failed(table.headings[column])
        for row in failures:
            mark = _mark(row, column)
            yes = _YES_OR_NO.get(mark)
            if _SURVIVED.search(mark) or (flags_runouts and yes is True) or (flags_failures and yes is False):
                cause = fault(
                    "fit.marks-disagree",
                    row=row.number,
                    mark=quote(text_of_cell(row.cell(column))),
                    column=quote(table.headings[column].text),
                )
                table.warn(cause, location=table.at(row.number, column))
                break


def has_kissing_bond(table: DataTable, row: Row, own_column: int | None, marks: MarkColumn | None) -> bool:
    if marks is not None and _says_kissing_bond(row, marks.column):
        return True
    if own_column is None or not (mark := _mark(row, own_column)):
        return False
    if _says_kissing_bond(row, own_column):
        return True
    if mark not in _YES_OR_NO:
        raise _unknown_mark(table, row, own_column)
    return _YES_OR_NO[mark]


def _says_kissing_bond(row: Row, column: int) -> bool:
    return _KISSING.fullmatch(_mark(row, column)) is not None


def _mark(row: Row, column: int) -> str:
    return fold(text_of_cell(row.cell(column)))


def _unknown_mark(table: DataTable, row: Row, column: int) -> InputError:
    cause = fault(
        "fit.unknown-mark",
        row=row.number,
        mark=quote(text_of_cell(row.cell(column))),
        column=quote(table.headings[column].text),
    )
    return InputError.at(table.at(row.number, column), cause)


# Whether the lives bear out the marks of run-outs. A run-out that is fitted as a failure flatters the curve.

_NEARLY = 1.02
"""Lives within this ratio were stopped by one counter. Failures scatter far more."""
_USUAL_STOPS = (2e6, 5e6, 1e7, 2e7, 5e7, 1e8, 1e9)


def judge_short_runouts(table: DataTable, tests: Sequence[Test], yes_or_no_column: int | None) -> None:
    """Run-outs shorter than the failures are marks the wrong way round, unless words say that they are not."""
    stopped, failed = [test.cycles for test in tests if test.runout], [test.cycles for test in failures_of(tests)]
    if len(stopped) < 2 or not failed or statistics.median(stopped) >= statistics.median(failed):
        return
    cause = fault(
        "fit.inverted-marks", stopped=show(statistics.median(stopped)), failed=show(statistics.median(failed))
    )
    if yes_or_no_column is None:
        if len(stopped) >= len(failed) / 2:
            table.warn(cause, say("Check the marks against the test records, and correct them."))
        return
    remedy = say(
        "If yes or 1 under {column} is a failure, name the column with --failed-column. Or write Failure and RunOut "
        "in it, and Suspended for a test that was stopped early.",
        column=quote(table.headings[yes_or_no_column].text),
    )
    raise InputError.at(table.at(None, yes_or_no_column), cause, remedy)


def judge_longest_lives(table: DataTable, tests: Sequence[Test], column: int, runout_at: float | None) -> None:
    """Failures do not share their longest life, and seldom end on a round number. Stopped tests do."""
    lives = sorted(test.cycles for test in failures_of(tests))
    if not lives:
        return
    if runout_at is not None and runout_at > max(test.cycles for test in tests) * _NEARLY:
        return  # the user says that no test was stopped
    longest = _longest(lives)
    marked = [test.cycles for test in tests if test.runout]
    if _many(longest, lives):
        cause = fault("fit.unmarked-runouts", count=len(longest), cycles=show(longest[0]))
        if marked and runout_at is None and max(marked) > lives[-1] * _NEARLY:
            table.warn(cause, _remedy(longest[0]), table.at(None, column))
            return
        raise InputError.at(table.at(None, column), cause, _remedy(longest[0]))
    if not marked and (suspects := _perhaps_stopped(lives)):
        cause = fault("fit.possible-runouts", count=len(suspects), cycles=show(suspects[0]))
        table.warn(cause, _remedy(suspects[0]), table.at(None, column))


def _longest(lives: Sequence[float]) -> list[float]:
    return [life for life in lives if life * _NEARLY >= lives[-1]]


def _many(longest: Sequence[float], lives: Sequence[float]) -> bool:
    return len(longest) >= 3 or (len(longest) == 2 and all(map(_is_usual_stop, longest)) and not _all_round(lives))


def _perhaps_stopped(lives: Sequence[float]) -> list[float]:
    longest = _longest(lives)
    twins = len(longest) == 2 and math.isclose(*longest, rel_tol=1e-3) and _is_round(longest[0])
    if twins or (_is_usual_stop(lives[-1]) and not _all_round(lives)):
        return longest
    past = [life for life in lives if life >= 1e7]  # a test left overnight overshoots its limit
    return past if len(past) >= 2 and lives[-1] < 2e7 else []


def _is_usual_stop(life: float) -> bool:
    return any(math.isclose(life, stop, rel_tol=1e-3) for stop in _USUAL_STOPS)


def _is_round(life: float) -> bool:
    return math.isclose(life, float(f"{life:.0e}"), rel_tol=1e-3)


def _all_round(lives: Sequence[float]) -> bool:
    """In a table of round numbers, one more says nothing."""
    return all(map(_is_round, lives))


def _remedy(cycles: float) -> Text:
    return say(
        "If they were stopped, fit with --runout-at {cycles}. If every test broke, give --runout-at a number well "
        "above the longest life.",
        cycles=math.floor(cycles),
    )


# Fatigue test results from a table.

_MOST_GROUPS = 50


class Options(NamedTuple):
    """What the user says in place of, or beside, the table's headings."""

    stress_column: str | None = None
    cycles_column: str | None = None
    runout_column: str | None = None
    ratio_column: str | None = None
    stress_is: StressKind | None = None
    unit: str | None = None
    pool: bool = False
    failed_column: str | None = None
    runout_at: float | None = None
    stress_ratio: float | None = None


class Specimens(NamedTuple):
    """The tests, and the account of the table that they came from."""

    tests: list[Test]
    reading: Reading


def read_specimens(files: Files, request: Request, options: Options) -> Specimens:
    table = _open(files, request, options)
    chooser = Chooser(table, options.stress_column, options.stress_is)
    count = table.use(chooser.cycles(options.cycles_column), say("cycles"))
    stresses = StressColumns.find(table, chooser, options.stress_is, options.ratio_column)
    marks = find_marks(table, chooser, options.runout_column, options.failed_column)
    if marks is not None:
        table.use(marks.column, say("failure or run-out"))
    if (kissing := find_kissing_bonds(chooser)) is not None:
        table.use(kissing, say("kissing bond"))

    rows = _rows_with_tests(table, chooser, count)
    levels = stresses.read(table, rows, options.unit, options.stress_ratio)
    lives, endings = read_lives(table, rows, count), read_outcomes(table, rows, marks)
    tests = []
    for row, level, life, ending in zip(rows, levels, lives, endings, strict=True):
        if not (0 < level.stress_range < 1e9 and 0 < life < 1e15):
            raise InputError.at(table.at(row.number), fault("fit.not-a-test", row=row.number))
        runout = ending.runout or is_open_ended(row, count)
        flawed = has_kissing_bond(table, row, kissing, marks)
        tests.append(Test(row.number, level.stress_range, life, runout, flawed, level.stress_ratio))

    by_yes_or_no = any(ending.runout and not ending.in_words for ending in endings)
    judge_short_runouts(table, tests, marks.column if marks and by_yes_or_no else None)
    if options.runout_at is not None:
        tests = [test._replace(runout=True) if test.cycles >= options.runout_at else test for test in tests]
        table.note(say("Tests that reach {cycles} cycles are run-outs.", cycles=show(options.runout_at)))
    elif marks is None and not any(test.runout for test in tests):
        table.note(
            say("No run-outs are marked, so every test counts as a failure. --runout-column names their column.")
        )
    _judge_ratios(table, tests, stresses.ratio_source, options.pool)
    judge_longest_lives(table, tests, count, options.runout_at)
    failed = {test.row for test in failures_of(tests)}
    judge_other_marks(table, chooser, [row for row in rows if row.number in failed])
    _judge_groups(table, chooser, rows, tests)
    for test in tests:
        if test.kissing_bond:
            table.leave_out(test.row, say("kissing bond, not in the regression"))
        elif test.runout:
            table.leave_out(test.row, say("run-out, not in the regression"))
    return Specimens(tests, table.reading())


def _open(files: Files, request: Request, options: Options) -> DataTable:
    advice = say("Head them 'stress range (MPa)' and 'cycles', or name them with --stress-column and --cycles-column.")
    cycles, stress = options.cycles_column, options.stress_column
    if not cycles:
        return open_table(files, request, is_life, advice)
    if not is_position(cycles):
        return open_table(files, request, cycles, advice)
    if stress and not is_position(stress):
        return open_table(files, request, stress, advice)
    return open_table(files, request, lambda each: is_life(each) or is_stress(each), advice)


def _rows_with_tests(table: DataTable, chooser: Chooser, count: int) -> list[Row]:
    """The data rows, without those where only a longer series alongside has a test."""
    rows = []
    for row in list(table.rows(min(chooser.stress, count))):
        if chooser.side_by_side and all(row.cell(column) in ("", "-") for column in (chooser.stress, count)):
            table.leave_out(row.number, say("no test of this series"))
        else:
            rows.append(row)
    if not rows:
        raise table.error(fault("fit.no-tests", file=table.name))
    return rows


def _judge_ratios(table: DataTable, tests: Sequence[Test], column: int | None, pool: bool) -> None:
    distinct = sorted({test.stress_ratio for test in tests if test.stress_ratio is not None})
    if column is None or len(distinct) < 2:
        return
    listed, title = ", ".join(map(show, distinct[:10])), quote(table.headings[column].name)
    if not pool:
        raise InputError.at(table.at(None, column), fault("fit.mixed-ratios", ratios=listed, column=title))
    cause = fault("fit.pooled-ratios", ratios=listed)
    table.note(cause)
    table.warn(cause, say("Fit one stress ratio at a time, with --where."), table.at(None, column))


def _judge_groups(table: DataTable, chooser: Chooser, rows: Sequence[Row], tests: Sequence[Test]) -> None:
    """Warn of each column outside the fit that parts the failures into groups with different curves."""
    failures = failures_of(tests)
    by_number = {row.number: row for row in rows}
    ignored = {table.column(name) for name in table.request.ignore}
    of_several_values = {table.column(name) for name, values in table.request.where if len(values) > 1}
    for column in sorted({*table.unused(), *of_several_values} - ignored):
        labels = [normalise(text_of_cell(by_number[test.row].cell(column))).casefold() for test in failures]
        if chooser.is_of_another_series(column) or len(set(labels)) > _MOST_GROUPS:
            continue
        if (factor := life_factor(failures, labels)) is not None:
            cause = fault(
                "fit.pooled-groups",
                column=quote(table.headings[column].text or column + 1),
                groups=", ".join(map(quote, list(dict.fromkeys(labels))[:10])),
                factor=show(factor, 2),
            )
            table.warn(cause, location=table.at(None, column))
