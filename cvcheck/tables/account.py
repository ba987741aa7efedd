"""The account of one table: what was read as what, and what was left out, as records, in words and for JSON."""

from collections.abc import Sequence
from typing import Any, Literal, NamedTuple

from cvcheck.base.language import Text, join, localise, say
from cvcheck.base.problems import Location, Problem

Use = Literal["used", "filter", "ignored", "unused"]
Where = tuple[tuple[str, tuple[str, ...]], ...]
"""Each column of a filter, with the values that it may have."""

_MOST_RUNS = 20
_MOST_COLUMNS = 30


class Column(NamedTuple):
    """`number` counts from 1. Only a used column has a `role`. An ignored one is named under `ignore`."""

    number: int
    heading: str
    use: Use
    role: Text = ""
    unit: str = ""


class LeftOut(NamedTuple):
    """Rows under the header that are not in the result, for one reason. `label` is what they say they are."""

    rows: tuple[int, ...]
    reason: Text
    label: str = ""
    is_data: bool = True
    """False for rows that hold no result, such as a logger's settings, and for those that another reading uses."""
    by_filter: bool = False
    """Whether it was `where` or `range` that left them out."""


class Reading(NamedTuple):
    """`sheet` is '' for a text file, and `header_row` is 0 for a table with no headings."""

    file: str
    sheet: str
    header_row: int
    columns: tuple[Column, ...]
    where: Where
    rows_used: int
    left_out: tuple[LeftOut, ...] = ()
    notes: tuple[Text, ...] = ()
    """How things were understood, such as a factor that was applied."""
    warnings: tuple[Problem, ...] = ()
    span: range = range(0)
    """The rows under the headings. Those that are neither empty nor left out were used."""
    cells: str = ""
    """The `range` that was asked for."""
    made_up: tuple[Location, ...] = ()
    """The rows used that a starter has labelled as made up."""
    if_unread: tuple[tuple[int, Problem], ...] = ()
    """Warnings, each with the number of a column. One stands only if nothing else in the job reads that column."""


def account(reading: Reading) -> list[Text]:
    """Every line of the account. The first names the table."""
    lines = [_heading(reading), *(_role(column) for column in reading.columns if column.use == "used")]
    if reading.cells:
        lines.append(say("Only the cells {cells} are read.", cells=reading.cells))
    if reading.where:
        lines.append(say("Rows are chosen where {filter}.", filter=filter_text(reading.where)))
    if unused := _names(reading, "unused"):
        lines.append(say("Columns not used: {columns}.", columns=unused))
    if ignored := _names(reading, "ignored"):
        lines.append(say("Columns ignored on request: {columns}.", columns=ignored))
    for each in reading.left_out:
        lines.append(say("Rows left out: {rows}.", rows=_left_out(each)))
    return lines


def omission(reading: Reading) -> Text:
    """One sentence on the data that the reading left out, or '' if it left none out."""
    rows = join("; ", [_left_out(each) for each in reading.left_out if each.is_data])
    has_rows, columns = any(each.is_data for each in reading.left_out), _names(reading, "ignored")
    table = _table_name(reading)
    if reading.where:
        table = say("{table}, where {filter}", table=table, filter=filter_text(reading.where))
    if has_rows and columns:
        return say(
            "{table}: rows left out: {rows}. Columns ignored: {columns}.", table=table, rows=rows, columns=columns
        )
    if has_rows:
        return say("{table}: rows left out: {rows}.", table=table, rows=rows)
    return say("{table}: columns ignored: {columns}.", table=table, columns=columns) if columns else ""


def among(reading: Reading, others: Sequence[Reading]) -> Reading:
    """The reading, where rows that its filter passed by are no omission if another reading of the table uses them."""

    def parted(group: LeftOut) -> list[LeftOut]:
        unused = set(group.rows)
        for other in others:
            left_out = {row for each in other.left_out for row in each.rows}
            if not (unused := {row for row in unused if row in left_out or row not in other.span}):
                break
        used = tuple(row for row in group.rows if row not in unused)
        return [group._replace(rows=tuple(sorted(unused))), group._replace(rows=used, is_data=False)]

    groups = (part for each in reading.left_out for part in (parted(each) if each.by_filter else [each]))
    return reading._replace(left_out=tuple(each for each in groups if each.rows))


def _table_name(reading: Reading) -> Text:
    return say("{file}, sheet {sheet}", file=reading.file, sheet=reading.sheet) if reading.sheet else reading.file


def filter_text(where: Where) -> str:
    return ", ".join(f"{name} = {' / '.join(values)}" for name, values in where)


def reading_data(reading: Reading, language: str = "en") -> dict[str, Any]:
    """Rows that were left out are given as runs, each a first and a last row."""
    return {
        "file": reading.file,
        "sheet": reading.sheet or None,
        "header_row": reading.header_row or None,
        "columns": [{**column._asdict(), "role": localise(column.role, language)} for column in reading.columns],
        "where": {name: list(values) for name, values in reading.where},
        **({"range": reading.cells} if reading.cells else {}),
        "rows_used": reading.rows_used,
        "left_out": [
            {
                "rows": _runs(each.rows),
                "reason": localise(each.reason, language),
                "label": each.label,
                "is_data": each.is_data,
            }
            for each in reading.left_out
        ],
    }


def _heading(reading: Reading) -> Text:
    table, count = _table_name(reading), f"{reading.rows_used:,}"
    if not reading.header_row:
        return say("{table}: no headings; rows used: {count}.", table=table, count=count)
    return say("{table}: headings in row {row}; rows used: {count}.", table=table, row=reading.header_row, count=count)


def _label(column: Column) -> str:
    return f"'{column.heading[:60]}'" if column.heading else f"#{column.number}"


def _role(column: Column) -> Text:
    if column.unit:
        return say("Column {column}: {role}, in {unit}.", column=_label(column), role=column.role, unit=column.unit)
    return say("Column {column}: {role}.", column=_label(column), role=column.role)


def _names(reading: Reading, use: str) -> str:
    labels = [_label(column) for column in reading.columns if column.use == use]
    return _listed(labels, _MOST_COLUMNS)


def _left_out(each: LeftOut) -> Text:
    rows = _listed([str(first) if first == last else f"{first}–{last}" for first, last in _runs(each.rows)], _MOST_RUNS)
    if each.label:
        return say("{rows} ({reason}: {label})", rows=rows, reason=each.reason, label=each.label)
    return say("{rows} ({reason})", rows=rows, reason=each.reason)


def _listed(items: list[str], most: int) -> str:
    return ", ".join(items[:most] + ["…"] * (len(items) > most))


def _runs(rows: Sequence[int]) -> list[tuple[int, int]]:
    runs: list[tuple[int, int]] = []
    for row in rows:
        if runs and row == runs[-1][1] + 1:
            runs[-1] = runs[-1][0], row
        else:
            runs.append((row, row))
    return runs
