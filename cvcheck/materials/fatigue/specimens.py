"""Fatigue tests from a table: the stress and the life of each specimen, and whether it failed."""

import math
import statistics
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Literal, NamedTuple

from cvcheck.plugin import Files, InputError, Problem, Reading, fold, quote, say, sentences, show
from cvcheck.plugin.tables import FLAGS, DataTable, Request, Row, normalise, open_table, text_of_cell

from .columns import (
    ALSO_SAY,
    CYCLES,
    MEAN,
    MINIMUM,
    RATIO,
    STRESS,
    STRESS_NAMES,
    Series,
    StressKind,
    is_headed,
    is_log_cycles,
    is_position,
    note_doubling,
    stress_kind,
)
from .fitting import Test, failures_of, life_factor
from .words import VOCABULARY, fault

_RUNOUT = VOCABULARY["fatigue.runout"]
_FAILED = VOCABULARY["fatigue.failed"]
_OUTCOME = VOCABULARY["fatigue.outcome"]
_BROKE = VOCABULARY["fatigue.mark_failed"]
_SURVIVED = VOCABULARY["fatigue.mark_survived"]
_KISSING_BOND = VOCABULARY["fatigue.mark_kissing_bond"]
_MOST_GROUPS = 50
_OPEN_ENDED = ">＞≥≧"
_LEAST_LIFE = 100
"""Lives that are all shorter than this, or that are shorter and have fractions, are not numbers of cycles."""
_NEARLY = 1.02
"""Lives within this ratio were stopped by one counter. Failures scatter far more."""
_USUAL_STOPS = (2e6, 5e6, 1e7, 2e7, 5e7, 1e8, 1e9)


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
    curve: str | None = None


class Specimens(NamedTuple):
    """The tests, and the account of the table that they came from."""

    tests: list[Test]
    reading: Reading


def read_specimens(files: Files, request: Request, options: Options) -> Specimens:
    table = _open(files, request, options)
    series, problems, stress = Series(table), list[Problem](), None
    with _gathering(problems):
        stress = series.find_stress(options.stress_column, options.stress_is)
        with _gathering(problems):
            stresses = _find_stresses(table, series, stress, options)
        _megapascals(table, stress, options.unit)
    has_ratio = options.ratio_column or any(map(series.columns_for, (RATIO, MINIMUM, MEAN)))
    if options.curve and options.stress_ratio is None and not has_ratio:
        problems.append(Problem(None, fault("fit.curve-needs-ratio")))
    with _gathering(problems):
        count = table.use(series.cycles(options.cycles_column), say("cycles"))
        if (marks := _find_marks(table, series, options)) is not None:
            table.use(marks.column, say("failure or run-out"))
        if (kissing := series.choose(None, "--ignore", VOCABULARY["fatigue.kissing_bond"])) is not None:
            table.use(kissing, say("kissing bond"))
        rows = _rows_with_tests(table, series, [count] if stress is None else [stress, count])
        lives, endings = _read_lives(table, rows, count), _read_outcomes(table, rows, marks)
        is_told = marks or options.runout_at or any(_is_open_ended(row, count) for row in rows)
        for column in [] if is_told else filter(series.has, table.unused()):
            if unread := _unread_outcome(table, rows, column):
                raise unread
    if problems:
        raise InputError(*problems)

    levels, tests = stresses.read(table, rows, options.unit, options.stress_ratio), []
    for row, level, life, ending in zip(rows, levels, lives, endings, strict=True):
        if not (0 < level.stress_range < 1e9 and 0 < life < 1e15):
            raise InputError.at(table.at(row.number), fault("fit.not-a-test", row=row.number))
        runout = ending.runout or _is_open_ended(row, count)
        flawed = _has_kissing_bond(table, row, kissing, marks)
        tests.append(Test(row.number, level.stress_range, life, runout, flawed, level.stress_ratio))

    by_yes_or_no = any(ending.runout and not ending.in_words for ending in endings)
    _judge_short_runouts(table, tests, marks.column if marks and by_yes_or_no else None)
    if options.runout_at is not None:
        tests = [test._replace(runout=True) if test.cycles >= options.runout_at else test for test in tests]
        table.note(say("Tests that reach {cycles} cycles are run-outs.", cycles=show(options.runout_at)))
    elif not is_told:
        table.note(
            say("No run-outs are marked, so every test counts as a failure. --runout-column names their column.")
        )
    with _gathering(problems):
        _judge_ratios(table, tests, stresses.ratio_source, options.pool)
    with _gathering(problems):
        _judge_longest_lives(table, tests, count, options.runout_at)
    if problems:
        raise InputError(*problems)
    failed = {test.row for test in failures_of(tests)}
    _judge_other_marks(table, series, [row for row in rows if row.number in failed], marks)
    _judge_groups(table, series, rows, tests)
    for test in tests:
        if test.kissing_bond:
            table.leave_out(test.row, say("kissing bond, not in the regression"))
        elif test.runout:
            table.leave_out(test.row, say("run-out, not in the regression"))
    return Specimens(tests, table.reading())


@contextmanager
def _gathering(problems: list[Problem]) -> Iterator[None]:
    """Note a fault and go on after the block, so that one run names every option that the table needs."""
    try:
        yield
    except InputError as error:
        problems += [problem for problem in error.problems if problem not in problems]


def _open(files: Files, request: Request, options: Options) -> DataTable:
    naming = say("Head them 'stress range (MPa)' and 'cycles', or name them with --stress-column and --cycles-column.")
    advice = sentences(naming, ALSO_SAY)
    cycles, stress = options.cycles_column, options.stress_column
    if cycles and not is_position(cycles):
        return open_table(files, request, cycles, advice)
    if cycles and stress and not is_position(stress):
        return open_table(files, request, stress, advice)
    usual = (CYCLES, STRESS) if cycles else (CYCLES,)
    return open_table(files, request, lambda each: is_headed(each, *usual) or is_log_cycles(each), advice)


def _rows_with_tests(table: DataTable, series: Series, columns: Sequence[int]) -> list[Row]:
    """The data rows, without those where only a longer series alongside has a test."""
    rows = []
    for row in list(table.rows(min(columns))):
        if series.has_neighbours and all(row.cell(column) in ("", "-") for column in columns):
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
    table.warn(cause, location=table.at(None, column))


def _judge_groups(table: DataTable, series: Series, rows: Sequence[Row], tests: Sequence[Test]) -> None:
    """Warn of each column outside the fit that parts the failures into groups with different curves."""
    failures = failures_of(tests)
    by_number = {row.number: row for row in rows}
    of_several_values = {table.column(name) for name, values in table.request.where if len(values) > 1}
    for column in sorted({*table.unused(), *of_several_values}):
        labels = [normalise(text_of_cell(by_number[test.row].cell(column))).casefold() for test in failures]
        if not series.has(column) or len(set(labels)) > _MOST_GROUPS:
            continue
        if (factor := life_factor(failures, labels)) is not None:
            cause = fault(
                "fit.pooled-groups",
                column=quote(table.headings[column].text or column + 1),
                groups=", ".join(map(quote, list(dict.fromkeys(labels))[:10])),
                factor=show(factor, 2),
            )
            table.warn(cause, location=table.at(None, column))


# The stresses and the life of each test


class _Level(NamedTuple):
    """The range is in MPa. The ratio is None if nothing gives it."""

    stress_range: float
    stress_ratio: float | None


class _StressColumns(NamedTuple):
    """At most one of `ratio`, `minimum` and `mean` is a column."""

    stress: int
    kind: StressKind
    ratio: int | None = None
    minimum: int | None = None
    mean: int | None = None

    @property
    def ratio_source(self) -> int | None:
        return next((column for column in (self.ratio, self.minimum, self.mean) if column is not None), None)

    def read(self, table: DataTable, rows: Sequence[Row], unit: str | None, stated_ratio: float | None) -> list[_Level]:
        def in_megapascals(column: int) -> list[float]:
            size = _megapascals(table, column, unit)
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
        else:
            levels = [_Level(self._range(stress), None) for stress in stresses]
        self._refuse_another_ratio(table, levels, stated_ratio)
        if self.kind == "amplitude":
            note_doubling(table, self.stress)
        elif self.kind == "maximum":
            title = table.title(self.stress)
            table.note(say("The column {column} is the maximum stress. The range is (1 − R) times it.", column=title))
        return levels

    def _range(self, stress: float) -> float:
        return 2 * stress if self.kind == "amplitude" else stress

    def _at_ratio(self, stress: float, ratio: float) -> _Level:
        return _Level((1 - ratio) * stress if self.kind == "maximum" else self._range(stress), ratio)

    def _at_mean(self, stress: float, mean: float) -> _Level:
        return _about_mean(2 * (stress - mean) if self.kind == "maximum" else self._range(stress), mean)

    def _refuse_another_ratio(self, table: DataTable, levels: Sequence[_Level], stated: float | None) -> None:
        if stated is None or self.ratio_source is None:
            return
        if not all(level.stress_ratio is None or math.isclose(level.stress_ratio, stated) for level in levels):
            raise InputError.at(table.at(None, self.ratio_source), fault("fit.ratio-conflict"))


def _megapascals(table: DataTable, column: int, unit: str | None) -> float:
    """The size of a column's unit."""
    try:
        return table.unit(column, unit, ("stress",))[1]
    except InputError as error:
        if error.problems[0].code != "table.no-unit":
            raise
        remedy = say("Give --unit, or put the unit in the heading, as in 'stress range (MPa)'.")
        raise InputError(error.problems[0]._replace(remedy=remedy)) from None


def _find_stresses(table: DataTable, series: Series, stress: int, options: Options) -> _StressColumns:
    kind = stress_kind(table, stress, options.stress_is)
    table.use(stress, STRESS_NAMES[kind])
    if (ratio := series.choose(options.ratio_column, "--ratio-column", RATIO)) is not None:
        return _StressColumns(stress, kind, ratio=table.use(ratio, say("stress ratio")))
    if kind == "maximum" and (minimum := series.choose(None, "--ignore", MINIMUM)) is not None:
        return _StressColumns(stress, kind, minimum=table.use(minimum, STRESS_NAMES["minimum"]))
    if (mean := series.choose(None, "--ignore", MEAN)) is not None and mean != stress:
        return _StressColumns(stress, kind, mean=table.use(mean, STRESS_NAMES["mean"]))
    if kind == "maximum" and options.stress_ratio is None:
        raise InputError.at(table.at(None, stress), fault("fit.maximum-needs-ratio"))
    return _StressColumns(stress, kind)


def _about_mean(stress_range: float, mean: float) -> _Level:
    """R is to two decimals, since a table's stresses are rounded."""
    return _Level(stress_range, round((2 * mean - stress_range) / (2 * mean + stress_range or 1e-9), 2))


def _read_lives(table: DataTable, rows: Sequence[Row], column: int) -> list[float]:
    """The cycles of each row, as plain numbers of cycles."""
    bare = [_without_sign(row, column) for row in rows]
    heading, title, here = table.headings[column], table.title(column), table.at(None, column)
    plain = normalise(heading.text)
    if is_log_cycles(heading) or VOCABULARY["fatigue.says_logarithm"].pattern.search(plain):
        logarithms = table.numbers(bare, column)
        if max(logarithms) > 10:
            raise InputError.at(here, fault("fit.not-logarithms", column=title, value=show(max(logarithms))))
        table.note(say("The column {column} is read as log N to base 10.", column=title))
        return [10**each for each in logarithms]
    lives = table.counts(bare, column)
    says_multiple = VOCABULARY["fatigue.says_multiple"].pattern.search(plain)
    unscaled = says_multiple and lives == table.numbers(bare, column, whole=True)
    fractions = any(0 < life < _LEAST_LIFE and abs(life - round(life)) > 1e-6 for life in lives)
    if unscaled or fractions or 0 < max(lives) < _LEAST_LIFE:
        raise InputError.at(here, fault("fit.not-cycles", column=title, least=show(min(lives)), most=show(max(lives))))
    return lives


def _is_open_ended(row: Row, column: int) -> bool:
    """Whether the cycles are written like '>1e7', which marks a run-out."""
    return text_of_cell(row.cell(column)).startswith(tuple(_OPEN_ENDED))


def _without_sign(row: Row, column: int) -> Row:
    if not _is_open_ended(row, column):
        return row
    cells = list(row.cells)
    cells[column] = text_of_cell(cells[column]).lstrip(_OPEN_ENDED + " ")
    return row._replace(cells=cells)


# How each test ended


class _MarkColumn(NamedTuple):
    """`yes_means` is what a yes or a 1 says. It is None where the heading does not tell, so only words count."""

    column: int
    yes_means: Literal["run-out", "failure"] | None


class _Outcome(NamedTuple):
    """`in_words` is true if the mark cannot be read the wrong way round, as a 1 or a yes can."""

    runout: bool
    in_words: bool = True


def _find_marks(table: DataTable, series: Series, options: Options) -> _MarkColumn | None:
    """The column that tells run-outs from failures."""
    if (column := series.choose(options.failed_column, "--failed-column")) is not None:
        return _MarkColumn(column, "failure")
    if (column := series.choose(options.runout_column, "--runout-column", _RUNOUT, _FAILED)) is not None:
        return _MarkColumn(column, "failure" if is_headed(table.headings[column], _FAILED) else "run-out")
    own = list(filter(series.has, series.columns_for(lambda _: True)))
    worded = [column for column in own if any(_SURVIVED.occurs_in(_mark(row, column)) for row in table.sample)]
    worded = worded or [column for column in own if any(_says_survived(table, row, column) for row in table.sample)]
    return _MarkColumn(series.only(worded, "--runout-column"), None) if worded else None


def _says_survived(table: DataTable, row: Row, column: int) -> bool:
    mark = _mark(row, column)
    is_censored = VOCABULARY["fatigue.mark_censored"].matches(mark) and is_headed(table.headings[column], _OUTCOME)
    return is_censored or _SURVIVED.occurs_in(mark)


def _unread_outcome(table: DataTable, failures: Sequence[Row], column: int) -> InputError | None:
    """The question, if a column of outcomes tells these tests apart in marks that are not understood."""
    if not is_headed(table.headings[column], _OUTCOME):
        return None
    unread = [row for row in failures if not _BROKE.occurs_in(_mark(row, column))]
    if unread and len({_mark(row, column) for row in failures}) > 1:
        return _unknown_mark(table, unread[0], column)
    table.note(say("The column {column} says the same of every failure.", column=table.title(column)))
    return None


def _read_outcomes(table: DataTable, rows: Sequence[Row], marks: _MarkColumn | None) -> list[_Outcome]:
    if marks is None:
        return [_Outcome(runout=False)] * len(rows)
    written = [_written_outcome(table, row, marks) for row in rows]
    # Under 'failed', a blank is a failure only in a table that marks nothing but the exceptions.
    if marks.yes_means == "failure" and None in written:
        for row, outcome in zip(rows, written, strict=True):
            if outcome and not outcome.runout and not _KISSING_BOND.matches(_mark(row, marks.column)):
                raise _unknown_mark(table, rows[written.index(None)], marks.column)
    return [outcome or _Outcome(runout=False) for outcome in written]


def _written_outcome(table: DataTable, row: Row, marks: _MarkColumn) -> _Outcome | None:
    """None for a blank."""
    mark = _mark(row, marks.column)
    if not mark:
        return None
    if _says_survived(table, row, marks.column):
        return _Outcome(runout=True)
    if _BROKE.occurs_in(mark) or _KISSING_BOND.matches(mark):
        return _Outcome(runout=False)
    if marks.yes_means is None and is_headed(table.headings[marks.column], VOCABULARY["fatigue.remark"]):
        return _Outcome(runout=False)
    if marks.yes_means == "run-out" and VOCABULARY["fatigue.mark_tick"].matches(mark):
        return _Outcome(runout=True, in_words=False)
    if marks.yes_means is None or (yes := _yes_or_no(mark)) is None:
        raise _unknown_mark(table, row, marks.column)
    return _Outcome(runout=yes == (marks.yes_means == "run-out"), in_words=False)


def _judge_other_marks(table: DataTable, series: Series, failures: Sequence[Row], marks: _MarkColumn | None) -> None:
    """Warn of each unused column that calls a failure a run-out, or that may."""
    worded = [marks.column] if marks and marks.yes_means is None else []  # a blank among its words says nothing
    for column in filter(series.has, [*table.unused(), *worded]):
        flags_runouts, flags_failures = (is_headed(table.headings[column], term) for term in (_RUNOUT, _FAILED))
        for row in failures:
            yes = _yes_or_no(_mark(row, column))
            if (
                _says_survived(table, row, column)
                or (flags_runouts and yes is True)
                or (flags_failures and yes is False)
            ):
                typed = quote(text_of_cell(row.cell(column)))
                cause = fault("fit.marks-disagree", row=row.number, mark=typed, column=table.title(column))
                table.warn(cause, location=table.at(row.number, column))
                break
        else:
            if unread := _unread_outcome(table, failures, column):
                table.warn(unread.problems[0].what, location=unread.problems[0].location)


def _has_kissing_bond(table: DataTable, row: Row, own_column: int | None, marks: _MarkColumn | None) -> bool:
    if marks is not None and _KISSING_BOND.matches(_mark(row, marks.column)):
        return True
    if own_column is None or not (mark := _mark(row, own_column)):
        return False
    if (yes := _KISSING_BOND.matches(mark) or _yes_or_no(mark)) is None:
        raise _unknown_mark(table, row, own_column)
    return yes


def _mark(row: Row, column: int) -> str:
    return fold(text_of_cell(row.cell(column)))


def _yes_or_no(mark: str) -> bool | None:
    if VOCABULARY["fatigue.mark_yes"].matches(mark):
        return True
    return False if VOCABULARY["fatigue.mark_no"].matches(mark) else FLAGS.get(mark)


def _unknown_mark(table: DataTable, row: Row, column: int) -> InputError:
    typed = quote(text_of_cell(row.cell(column)))
    cause = fault("fit.unknown-mark", row=row.number, mark=typed, column=table.title(column))
    return InputError.at(table.at(row.number, column), cause)


# Whether the lives bear out the marks. A run-out that is fitted as a failure flatters the curve.


def _judge_short_runouts(table: DataTable, tests: Sequence[Test], yes_or_no_column: int | None) -> None:
    """Run-outs shorter than the failures are marks the wrong way round, unless words say that they are not."""
    stopped, failed = [test.cycles for test in tests if test.runout], [test.cycles for test in failures_of(tests)]
    if len(stopped) < 2 or not failed or statistics.median(stopped) >= statistics.median(failed):
        return
    medians = {"stopped": show(statistics.median(stopped)), "failed": show(statistics.median(failed))}
    if yes_or_no_column is not None:
        cause = fault("fit.inverted-marks/yes-or-no", **medians, column=table.title(yes_or_no_column))
        raise InputError.at(table.at(None, yes_or_no_column), cause)
    if len(stopped) >= len(failed) / 2:
        table.warn(fault("fit.inverted-marks", **medians))


def _judge_longest_lives(table: DataTable, tests: Sequence[Test], column: int, runout_at: float | None) -> None:
    """Failures do not share their longest life, and seldom end on a round number. Stopped tests do."""
    lives = sorted(test.cycles for test in failures_of(tests))
    if not lives:
        return
    if runout_at is not None and runout_at > max(test.cycles for test in tests) * _NEARLY:
        return  # the user says that no test was stopped
    longest, here = _longest(lives), table.at(None, column)
    marked = [test.cycles for test in tests if test.runout]
    if _many(longest, lives):
        cause = fault("fit.unmarked-runouts", count=len(longest), cycles=show(longest[0]), stop=math.floor(longest[0]))
        if not (marked and runout_at is None and max(marked) > lives[-1] * _NEARLY):
            raise InputError.at(here, cause)
        table.warn(cause, location=here)
    elif not marked and (suspects := _perhaps_stopped(lives)):
        first = suspects[0]
        cause = fault("fit.possible-runouts", count=len(suspects), cycles=show(first), stop=math.floor(first))
        table.warn(cause, location=here)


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
