"""`where` takes the rows that meet all of its conditions, each by any of its values, and no others."""

from itertools import product

import pytest

from tests.helpers import bonded, checked, write

HOURS, OVENS, LOTS = (0, 1000, 1000.5), (23, 80), ("A", "AB")
CELLS = {cell: 10 + number for number, cell in enumerate(product(HOURS, OVENS, LOTS))}
"""The mean strength of the three coupons of each cell."""


@pytest.mark.parametrize(
    ("where", "chosen"),
    [
        ("Hours: 0, Oven: 23, Lot: A", [(0, 23, "A")]),
        ("Lot: AB, Oven: 80, Hours: 1000", [(1000, 80, "AB")]),
        ("Oven: 80, Hours: 1000.5, Lot: A", [(1000.5, 80, "A")]),
        ("Hours: [1000, 0], Oven: 23, Lot: [A, AB]", list(product((0, 1000), [23], LOTS))),
    ],
)
def test_the_rows_that_are_chosen(where, chosen):
    rows = [(*cell, mean + scatter) for cell, mean in CELLS.items() for scatter in (-0.5, 0, 0.5)]
    write("c.csv", "Hours,Oven,Lot,Strength (MPa)\n" + "".join(",".join(map(str, row)) + "\n" for row in rows))
    tests = f"{{file: c.csv, column: Strength, where: {{{where}}}}}"
    (series,) = checked(bonded(strength=f"{{tests: {tests}, cohesive_failure: 85 %}}")).parts("series")
    assert series.values["coupons"] == 3 * len(chosen)
    assert series.values["series_mean"] == pytest.approx(sum(CELLS[cell] for cell in chosen) / len(chosen))
