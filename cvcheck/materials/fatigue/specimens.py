"""Fatigue test results from a table."""

import re
from typing import NamedTuple

from cvcheck.digits import show
from cvcheck.language import Text
from cvcheck.materials.fatigue import columns
from cvcheck.materials.fatigue.fitting import Test
from cvcheck.problems import InputError, quote
from cvcheck.reading.files import Files
from cvcheck.reading.numbers import fold
from cvcheck.reading.scalars import FLAGS
from cvcheck.tables.grids import Row
from cvcheck.tables.layout import text_of_cell
from cvcheck.tables.table import Request, Table, named, open_table

_SURVIVED = re.compile(
    "runout|ranout|^ro$|survived|suspended|censored|unbroken|(?:not?|non|un)(?:fail|br[eo]a?k|fractur)"
    "|[未非]破[断壊]|破[断壊](?:せず|し?な[しい]|無)|(?:kein|ohne)bruch|打ち?切り?|durchläufer|^→$"
)
_FAILED = re.compile("^(?:fail|fractur|broke|rupture|f$|bruch)|破[断壊](?:あり|有り?)?$")
_MARKS = {**FLAGS, "1": True, "0": False, "wahr": True, "falsch": False, "○": True, "×": False}
_is_runout = named(
    ["runout", "runouts", "is runout", "censored", "suspended", "未破断", "非破断", "打切り", "打ち切り", "ランアウト"]
)
_is_failed = named(["failed", "failure", "fracture", "fractured", "broken", "破断", "破断の有無", "破断有無"])
_is_remark = named(["comment", "comments", "remark", "remarks", "note", "notes", "備考"])
_is_kissing_bond = named(["kissing bond", "キッシングボンド"])


class Options(NamedTuple):
    """What the user says in place of, or beside, the table's headings."""

    stress_column: str | None = None
    cycles_column: str | None = None
    runout_column: str | None = None
    ratio_column: str | None = None
    stress_is: str | None = None
    unit: str | None = None
    pool: bool = False


def read_tests(files: Files, request: Request, options: Options) -> tuple[list[Test], list[Text]]:
    """The tests, and notes on how the table was understood."""
    advice = "Head them 'stress range (MPa)' and 'cycles', or name them with --stress-column and --cycles-column."
    table = open_table(files, request, options.cycles_column or columns.is_cycles, advice)
    stress = columns.pick(table, options.stress_column, columns.is_stress)
    count = columns.pick(table, options.cycles_column, columns.is_cycles)
    if stress is None or count is None:
        raise table.error(f"{table.name} has no column of stress ranges.", advice)
    doubled = columns.is_amplitude(table, stress, options.stress_is, "--stress-is range or --stress-is amplitude")
    size = table.unit(stress, options.unit, ("stress",))[1] * (2 if doubled else 1)
    rows = list(table.rows(min(stress, count)))
    notes = [*table.notes(), *([columns.doubling_note(table, stress)] if doubled else [])]
    # '>1e7' among the cycles marks a run-out.
    open_ended = [text_of_cell(row.cell(count)).startswith(tuple(">＞≥≧")) for row in rows]
    bare = [
        Row(row.number, [cell.lstrip(">＞≥≧ ") if isinstance(cell, str) else cell for cell in row.cells])
        for row in rows
    ]
    ranges, cycles = table.numbers(rows, stress), table.counts(bare, count)
    marks = _runout_column(table, rows, options.runout_column)
    if marks is None and not any(open_ended):
        notes.append("No run-outs are marked, so every test counts as a failure. --runout-column names their column.")
    kissing, ratio = table.find(_is_kissing_bond), columns.pick(table, options.ratio_column, columns.is_ratio)
    ratios: list[float] | list[None] = [None] * len(rows) if ratio is None else table.numbers(rows, ratio)
    if ratio is None and (ratio := table.find(columns.is_mean)) is not None:
        means, mean_size = table.numbers(rows, ratio), table.unit(ratio, options.unit, ("stress",))[1]
        ratios = [_ratio(mean * mean_size, each * size) for mean, each in zip(means, ranges, strict=True)]
    tests = []
    for index, row in enumerate(rows):
        if not (0 < ranges[index] * size < 1e9 and 0 < cycles[index] < 1e15):
            fault = f"Row {row.number}: the stress and the cycles must be more than zero, and of a real test."
            raise InputError.at(table.at(row.number), fault, "Correct the row.")
        runout = open_ended[index] or (marks is not None and _ran_out(table, row, marks, bool(options.runout_column)))
        flawed = kissing is not None and _flag(table, row, kissing)
        tests.append(Test(row.number, ranges[index] * size, cycles[index], runout, flawed, ratios[index]))
    if len(distinct := sorted({each for each in ratios if each is not None})) > 1:
        assert ratio is not None
        listed = ", ".join(map(show, distinct[:10]))
        if not options.pool:
            remedy = f"Choose among them with --where and {quote(table.headings[ratio].name)}, or ask for --pool."
            raise InputError.at(table.at(None, ratio), f"The tests are at different stress ratios: {listed}.", remedy)
        notes.append(f"The stress ratios {listed} are pooled, so the curve flatters the highest of them.")
    return tests, notes


def _ratio(mean: float, stress_range: float) -> float:
    """R to two decimals, since a table's means are rounded."""
    return round((2 * mean - stress_range) / (2 * mean + stress_range or 1e-9), 2)


def _runout_column(table: Table, rows: list[Row], name: str | None) -> int | None:
    for column in (columns.pick(table, name, _is_runout), table.find(_is_failed)):
        if column is not None:
            return column
    cells = ((index, cell) for row in rows for index, cell in enumerate(row.cells[: len(table.headings)]))
    return next((index for index, cell in cells if isinstance(cell, str) and _SURVIVED.search(fold(cell))), None)


def _ran_out(table: Table, row: Row, column: int, chosen: bool) -> bool:
    title, mark = table.headings[column], fold(text_of_cell(row.cell(column)))
    if _SURVIVED.search(mark) or _FAILED.search(mark):
        return _SURVIVED.search(mark) is not None
    if _is_failed(title):
        return not _flag(table, row, column, blank=None)
    if _is_runout(title) or chosen:
        return mark in ("x", "*") or _flag(table, row, column)
    if mark and not _is_remark(title):
        raise _unknown_mark(table, row, column)
    return False


def _flag(table: Table, row: Row, column: int, blank: bool | None = False) -> bool:
    mark = fold(text_of_cell(row.cell(column)))
    if (found := _MARKS.get(mark) if mark else blank) is None:
        raise _unknown_mark(table, row, column)
    return found


def _unknown_mark(table: Table, row: Row, column: int) -> InputError:
    mark, title = quote(text_of_cell(row.cell(column))), quote(table.headings[column].text)
    fault = f"Row {row.number}: {mark} under {title} is not understood."
    return InputError.at(table.at(row.number, column), fault, "Write yes or no under 'runout', or RunOut or Failure.")
