"""A rainflow matrix: counts by range and mean, or by the stresses that each cycle runs from and to."""

import math
import re
from collections.abc import Sequence
from typing import Literal, NamedTuple

import numpy as np

from cvcheck.plugin import Fields, InputError, UnreadableError, quote, say, show
from cvcheck.plugin.tables import DataTable, Heading, Row, heading, normalise, unit_of

from .columns import FROM, MEAN, STRESS, STRESS_NAMES, TO, is_headed, size_named
from .counts import (
    Edges,
    Meaning,
    edges_of,
    note_safe_edges,
    read_class,
    read_edges,
    refuse_multipliers_above,
    resolve_shares,
)
from .cycles import Array, Blocks, ranges_of
from .words import VOCABULARY, fault

Quantity = Literal["range", "amplitude", "mean", "from", "to"]
_KINDS = ({"range", "mean"}, {"amplitude", "mean"}, {"from", "to"})
_DIAGONAL = re.compile(r"[\\¥╲⧵]")
"""The line across a corner cell. Japanese fonts show the backslash as ¥."""
_KEYS_OF_LISTS = ("column", "cycles_column", "ratio_column", "mean_column", "pairs_are", "cumulative")


class Axis(NamedTuple):
    quantity: Quantity
    unit: str


class Corner(NamedTuple):
    """What the corner cell says. Only a diagonal line makes it `certain` which axis is which."""

    rows: Axis
    columns: Axis
    certain: bool


def read_corner(title: Heading) -> Corner | None:
    """The axes of a heading such as 'range (MPa) \\ mean (MPa)'; None if it is not one."""
    text = normalise(title.text[:200])
    for pattern in (_DIAGONAL, VOCABULARY["fatigue.between_axes"].pattern):
        for parting in pattern.finditer(text):
            rows, across = _axis(text[: parting.start()]), _axis(text[parting.end() :])
            if rows and across and {rows.quantity, across.quantity} in _KINDS:
                return Corner(rows, across, pattern is _DIAGONAL or rows.quantity in ("from", "to"))
    return None


def _axis(text: str) -> Axis | None:
    title = heading(text.strip())
    if is_headed(title, STRESS) and (size := size_named(title)):
        return Axis(size, title.unit)
    if is_headed(title, MEAN):
        return Axis("mean", title.unit)
    if size_named(title) is None and is_headed(title, FROM, TO):
        return Axis("from" if is_headed(title, FROM) else "to", title.unit)
    return None


class Matrix:
    """Reads one block from each cell. Afterwards `empty_rows` has the numbers of the rows with no cycles."""

    def __init__(self, table: DataTable, spectrum: Fields, meaning: Meaning, column: int, corner: Corner) -> None:
        self._table, self._spectrum, self._meaning = table, spectrum, meaning
        self._column, self._corner = column, corner
        self._title = table.title(column)
        self.empty_rows: list[int] = []

    def read(self) -> Blocks:
        table, corner = self._table, self._corner
        self._check_keys()
        table.use(self._column, say("stress of each row of the matrix"), self._unit_name(corner.rows))
        headed_as_totals = table.columns_for(VOCABULARY["fatigue.total"])
        totals = [table.use(each, say("cross-check")) for each in table.unused() if each in headed_as_totals]
        across = [table.use(each, say("cycles"), "") for each in table.unused()]
        if not across:
            raise table.error(fault("spectrum.no-count-column/matrix", file=table.name))
        refuse_multipliers_above(table, counts_are_scaled=not any(table.headings[each].unit for each in across))
        rows = list(table.rows(self._column, loads=True))
        down = read_edges(table, rows, self._column).times(self._unit_size(corner.rows))
        along = edges_of([self._class_of(each) for each in across])
        counts = np.column_stack([self._counts(rows, each) for each in across])
        for column in totals:
            self._check_totals(rows, column, counts.sum(axis=1))
        self.empty_rows = [row.number for row, cells in zip(rows, counts, strict=True) if not cells.any()]
        if down.binned or along.binned:
            note_safe_edges(table)
        self._explain()
        by_row = Edges(np.repeat(down.lower, len(across)), np.repeat(down.upper, len(across)))
        by_column = Edges(np.tile(along.lower, len(rows)), np.tile(along.upper, len(rows)))
        blocks = _stresses({corner.rows.quantity: by_row, corner.columns.quantity: by_column})
        blocks["cycles"] = resolve_shares(table, counts.ravel(), self._meaning, percent=False, title="")
        return self._without_flat_cycles(blocks)

    def _check_keys(self) -> None:
        named = {self._corner.rows.quantity, self._corner.columns.quantity}
        wrong = [key for key in _KEYS_OF_LISTS if self._spectrum.get(key)]
        if "stress_is" in self._spectrum and self._spectrum["stress_is"] not in named:
            wrong.append("stress_is")
        if wrong:
            cause = fault("matrix.key-does-not-apply", key=quote(wrong[0]), corner=self._title)
            raise self._spectrum.error(wrong[0], cause)

    def _unit_name(self, axis: Axis) -> str:
        """An axis with no unit of its own has the other's."""
        return str(axis.unit or self._corner.rows.unit or self._corner.columns.unit or self._spectrum.get("unit", ""))

    def _unit_size(self, axis: Axis, own: str = "") -> float:
        names = [name for name in (self._unit_name(axis), self._spectrum.get("unit"), own) if name]
        if not names:
            return self._table.unit(self._column, None, ("stress",))[1]
        try:
            sizes = [unit_of(name, ("stress",))[1] for name in names]
        except UnreadableError as error:
            raise InputError(error.at(self._table.at(None, self._column), self._title)) from None
        if not all(math.isclose(size, sizes[0]) for size in sizes):
            raise self._table.error(fault("matrix.units-disagree", units=", ".join(names)))
        return sizes[0]

    def _class_of(self, column: int) -> list[float]:
        title = self._table.headings[column]
        size = self._unit_size(self._corner.columns, title.unit)
        return [edge * size for edge in read_class(self._table, title.name, self._table.at(None, column))]

    def _counts(self, rows: Sequence[Row], column: int) -> Array:
        """A blank cell, or a dash, has no cycles."""
        table, counts = self._table, np.zeros(len(rows))
        filled = [index for index, row in enumerate(rows) if row.cell(column) not in ("", "-")]
        chosen = [rows[index] for index in filled]
        in_stress_unit = bool(table.headings[column].unit)
        counts[filled] = table.numbers(chosen, column, whole=True) if in_stress_unit else table.counts(chosen, column)
        if counts.min() < 0:
            row = rows[int(counts.argmin())].number
            raise InputError.at(table.at(row, column), fault("spectrum.negative-count", row=row))
        return counts

    def _check_totals(self, rows: Sequence[Row], column: int, sums: Array) -> None:
        for row, stated, summed in zip(rows, self._counts(rows, column), sums, strict=True):
            if stated and not math.isclose(stated, summed, rel_tol=0.01):
                cause = fault(
                    "matrix.total-disagrees", row=row.number, sum=show(float(summed), 8), total=show(float(stated), 8)
                )
                raise InputError.at(self._table.at(row.number, column), cause)

    def _explain(self) -> None:
        table, corner = self._table, self._corner
        table.note(
            say(
                "{file}: a matrix of counts. Rows: {rows}. Columns: {columns}.",
                file=table.name,
                rows=STRESS_NAMES[corner.rows.quantity],
                columns=STRESS_NAMES[corner.columns.quantity],
            )
        )
        if "amplitude" in (corner.rows.quantity, corner.columns.quantity):
            table.note(say("{file}: the amplitudes are doubled to give the ranges.", file=table.name))
        if not corner.certain:
            table.warn(fault("matrix.axes-in-doubt", corner=self._title), location=table.at(None, self._column))

    def _without_flat_cycles(self, blocks: Blocks) -> Blocks:
        """The diagonal of a from-to matrix has no range. In another matrix, that means wrongly read axes."""
        table, ranges = self._table, ranges_of(blocks)
        flat = (ranges == 0) & (blocks["cycles"] > 0)
        if (ranges < 0).any() or (flat.any() and "stress_max" not in blocks):
            raise table.error(fault("spectrum.no-range/matrix"))
        if flat.any():
            count = show(float(blocks["cycles"][flat].sum()), 8)
            table.note(say("{file}: {count} cycles on the diagonal have no range.", file=table.name, count=count))
        return {**blocks, "cycles": np.where(flat, 0, blocks["cycles"])}


def _stresses(axes: dict[Quantity, Edges]) -> Blocks:
    if "from" in axes:
        start, end = axes["from"], axes["to"]
        return {"stress_max": np.maximum(start.upper, end.upper), "stress_min": np.minimum(start.lower, end.lower)}
    if "range" in axes:
        return {"stress_range": axes["range"].upper, "mean_stress": axes["mean"].worst_mean()}
    return {"stress_amplitude": axes["amplitude"].upper, "mean_stress": axes["mean"].worst_mean()}
