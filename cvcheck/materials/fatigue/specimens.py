"""Fatigue test results from a table."""

from collections.abc import Sequence
from typing import NamedTuple

from cvcheck.plugin import Files, InputError, Reading, coded, quote, say, show
from cvcheck.plugin.tables import DataTable, Request, Row, normalise, open_table, text_of_cell

from . import columns, outcomes, runouts
from .fitting import Test, failures_of
from .groups import life_factor
from .specimen_columns import Chooser, StressKind, is_life, is_open_ended, is_position, read_lives
from .specimen_stresses import StressColumns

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
    marks = outcomes.find_marks(table, chooser, options.runout_column, options.failed_column)
    if marks is not None:
        table.use(marks.column, say("failure or run-out"))
    if (kissing := outcomes.find_kissing_bonds(chooser)) is not None:
        table.use(kissing, say("kissing bond"))

    rows = _rows_with_tests(table, chooser, count)
    levels = stresses.read(table, rows, options.unit, options.stress_ratio)
    lives, endings = read_lives(table, rows, count), outcomes.read_outcomes(table, rows, marks)
    tests = []
    for row, level, life, ending in zip(rows, levels, lives, endings, strict=True):
        if not (0 < level.stress_range < 1e9 and 0 < life < 1e15):
            fault = coded(
                "fit.not-a-test",
                "Row {row}: the stress and the cycles must be more than zero, and of a real test.",
                row=row.number,
            )
            raise InputError.at(table.at(row.number), fault, say("Correct the row."))
        runout = ending.runout or is_open_ended(row, count)
        flawed = outcomes.has_kissing_bond(table, row, kissing, marks)
        tests.append(Test(row.number, level.stress_range, life, runout, flawed, level.stress_ratio))

    by_yes_or_no = any(ending.runout and not ending.in_words for ending in endings)
    runouts.judge_short_runouts(table, tests, marks.column if marks and by_yes_or_no else None)
    if options.runout_at is not None:
        tests = [test._replace(runout=True) if test.cycles >= options.runout_at else test for test in tests]
        table.note(say("Tests that reach {cycles} cycles are run-outs.", cycles=show(options.runout_at)))
    elif marks is None and not any(test.runout for test in tests):
        table.note(
            say("No run-outs are marked, so every test counts as a failure. --runout-column names their column.")
        )
    _judge_ratios(table, tests, stresses.ratio_source, options.pool)
    runouts.judge_longest_lives(table, tests, count, options.runout_at)
    failed = {test.row for test in failures_of(tests)}
    outcomes.judge_other_marks(table, chooser, [row for row in rows if row.number in failed])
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
    return open_table(files, request, lambda each: is_life(each) or columns.is_stress(each), advice)


def _rows_with_tests(table: DataTable, chooser: Chooser, count: int) -> list[Row]:
    """The data rows, without those where only a longer series alongside has a test."""
    rows = []
    for row in list(table.rows(min(chooser.stress, count))):
        if chooser.side_by_side and all(row.cell(column) in ("", "-") for column in (chooser.stress, count)):
            table.leave_out(row.number, say("no test of this series"))
        else:
            rows.append(row)
    if not rows:
        fault = coded("fit.no-tests", "{file} has no tests in the chosen columns.", file=table.name)
        raise table.error(fault, say("Choose another series with --stress-column."))
    return rows


def _judge_ratios(table: DataTable, tests: Sequence[Test], column: int | None, pool: bool) -> None:
    distinct = sorted({test.stress_ratio for test in tests if test.stress_ratio is not None})
    if column is None or len(distinct) < 2:
        return
    listed, title = ", ".join(map(show, distinct[:10])), quote(table.headings[column].name)
    if not pool:
        raise InputError.at(
            table.at(None, column),
            coded("fit.mixed-ratios", "The tests are at different stress ratios: {ratios}.", ratios=listed),
            say("Choose among them with --where and {column}, or ask for --pool.", column=title),
        )
    fault = coded(
        "fit.pooled-ratios",
        "The stress ratios {ratios} are pooled, so the curve flatters the highest of them.",
        ratios=listed,
    )
    table.note(fault)
    table.warn(fault, say("Fit one stress ratio at a time, with --where."), table.at(None, column))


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
            fault = coded(
                "fit.pooled-groups",
                "The column {column} parts the failures into groups ({groups}) whose lives differ by a factor of "
                "{factor}, so the curve flatters the weakest.",
                column=quote(table.headings[column].text or column + 1),
                groups=", ".join(map(quote, list(dict.fromkeys(labels))[:10])),
                factor=show(factor, 2),
            )
            remedy = say(
                "Fit one group at a time with --where or, if the column does not matter, name it with --ignore."
            )
            table.warn(fault, remedy, table.at(None, column))
