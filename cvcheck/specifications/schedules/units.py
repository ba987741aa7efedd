"""The unit of a schedule's column, from its heading, its row of units and `columns`, which must agree."""

import math

from cvcheck.base.language import coded, say
from cvcheck.base.problems import UnreadableError, quote
from cvcheck.parsing.keywords import READERS
from cvcheck.parsing.numbers import fold, normalise, split_number
from cvcheck.parsing.units import HELD_UNITS, read_either
from cvcheck.specifications.schedules.columns import Columns, UsedColumn
from cvcheck.specifications.schedules.header import DASHES, bare, is_any_unit
from cvcheck.tables.headings import BRACKETED
from cvcheck.tables.multipliers import find_multipliers

_NO_UNIT = DASHES | {"", "無次元", "fraction", "ratio"}
_SHORTEST_REMARK = 3
"""Fewer Latin letters than this in brackets may be a unit or a prefix, as in 'Cycles (k)'."""


def has_units(kind: str) -> bool:
    return kind in HELD_UNITS or kind == "coupon"


def unit_of_column(columns: Columns, column: UsedColumn, kind: str) -> str:
    """The unit of a column of numbers, or ''. Raises `UnreadableError` if it does not suit the kind."""
    in_row = "".join(columns.table.layout.units[column.number : column.number + 1])
    above = bare(columns.above(column))
    for text in (column.heading if column.is_mapped else column.own_unit, in_row, above):
        if find_multipliers(text):
            fault = coded("schedule.multiplier", "{text} has a multiplier, which is not applied.", text=quote(text))
            raise UnreadableError(fault, say("Write the numbers in full, or use a unit such as kN."))
    stated = [*_in_heading(column, kind), bare(in_row), column.given_unit]
    is_letter = len(above) == 1 and above.isalpha()  # which may only label the column
    if not is_letter and _suits(above, kind):
        stated.append(above)
    units = [unit for unit in stated if fold(unit) not in _NO_UNIT]
    for unit in units:
        _vet(unit, kind)
        if not is_same_unit(unit, units[0], kind):
            raise disagreement(unit, units[0])
    return units[0] if units else ""


def _in_heading(column: UsedColumn, kind: str) -> list[str]:
    if not column.is_mapped:
        return [column.own_unit]
    brackets = [column.own_unit, *BRACKETED.findall(normalise(column.heading))]
    return [text for text in map(str.strip, brackets) if kind == "count" or _suits(text, kind) or not _is_remark(text)]


def _is_remark(text: str) -> bool:
    is_a_word = text.replace(" ", "").isalpha() and (len(text) >= _SHORTEST_REMARK or not text.isascii())
    return (is_a_word or text.lower() in ("x", "y", "z")) and not is_any_unit(text) and text.lower() != "pct"


def _suits(unit: str, kind: str) -> bool:
    try:
        _vet(unit, kind)
    except UnreadableError:
        return False
    return True


def _vet(unit: str, kind: str) -> None:
    sample = f"1 {unit}"
    try:
        READERS[kind](sample)
        if split_number(sample)[0] == 1:  # or the unit has digits that would run on from each number
            return
    except UnreadableError:
        if has_units(kind):
            raise
    fault = coded("schedule.unit-not-taken", "This column cannot be in {unit}.", unit=quote(unit))
    raise UnreadableError(fault, say("Give plain numbers, and take the unit out of the heading."))


def is_same_unit(first: str, second: str, kind: str) -> bool:
    """Whether two spellings, such as MPa and N/mm², are one unit. Raises `UnreadableError` if one is none."""
    if first == second:
        return True
    if kind == "coupon":
        (one, dimension), (other, its) = (read_either(f"1 {unit}", ("stress", "force")) for unit in (first, second))
        return dimension == its and math.isclose(one, other)
    return math.isclose(READERS[kind](f"1 {first}"), READERS[kind](f"1 {second}"))


def disagreement(unit: str, of_column: str) -> UnreadableError:
    fault = coded(
        "schedule.units-disagree",
        "The unit {unit} disagrees with the column's {other}.",
        unit=quote(unit),
        other=quote(of_column),
    )
    return UnreadableError(fault, say("Use one unit for the column, or give a unit in each cell and none above."))
