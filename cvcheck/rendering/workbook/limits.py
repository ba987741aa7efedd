"""Where each parameter, and each entry of a table, stands on the sheet of limits."""

from collections.abc import Iterator
from typing import NamedTuple

from cvcheck.formulas.excel_code import INFINITY, Code
from cvcheck.formulas.functions import LookupTable
from cvcheck.model.rules import Program, Quantity

FIRST_ROW = 4
"""As a spreadsheet counts. The row above has the headings, and the one above that the cell `usable`."""
VALUE, SAVED = "D", "G"


class Limit(NamedTuple):
    """`labels` are the keys of a table's entry."""

    quantity: Quantity
    labels: tuple[str, ...]
    value: float
    row: int


class Limits:
    def __init__(self, program: Program, sheet: str) -> None:
        self.sheet = sheet
        self._by_name: dict[str, dict[tuple[str, ...], Limit]] = {}
        self.all: list[Limit] = []
        for name, quantity in program.quantities.items():
            meaning = program.namespace.names[name]
            if meaning.constant is None:
                continue
            for labels, value in _entries(meaning.table) if meaning.table else [((), meaning.constant)]:
                limit = Limit(quantity, labels, value, FIRST_ROW + len(self.all))
                self._by_name.setdefault(name, {})[labels] = limit
                self.all.append(limit)

    @property
    def usable(self) -> str:
        """The cell that says whether every limit is a number."""
        return f"'{self.sheet}'!${VALUE}${FIRST_ROW - 2}"

    def entry(self, name: str, labels: tuple[str, ...] = ()) -> Code:
        limit = self._by_name[name][labels]
        return Code(f"'{self.sheet}'!${VALUE}${limit.row}", can_be_infinite=abs(limit.value) >= INFINITY)

    def changes(self, name: str | None = None) -> str:
        """A formula for how many entries of one parameter, or of all, differ from their saved values."""
        limits = self.all if name is None else list(self._by_name[name].values())
        if not limits:
            return "0"
        now, saved = (f"'{self.sheet}'!${each}${limits[0].row}:${each}${limits[-1].row}" for each in (VALUE, SAVED))
        return f"SUMPRODUCT(--({now}<>{saved}))"


def _entries(table: LookupTable) -> Iterator[tuple[tuple[str, ...], float]]:
    for row in table.rows:
        if isinstance(row.value, LookupTable):
            yield from (((row.label, *labels), value) for labels, value in _entries(row.value))
        else:
            yield (row.label,), row.value
