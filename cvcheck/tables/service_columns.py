"""The unit of a column of masses, accelerations, temperatures or durations."""

import re
from typing import NamedTuple

from cvcheck.base.language import Text, coded, say
from cvcheck.base.problems import InputError, UnreadableError
from cvcheck.parsing.units import SERVICE_UNITS, Conversion, conversion, find_conversion
from cvcheck.tables import scales, statements
from cvcheck.tables.body import Body
from cvcheck.tables.headings import BRACKETED, is_numeric, text_of_cell
from cvcheck.tables.multipliers import find_multipliers

_NAMES_OF_KINDS = re.compile(r"(?i)mass|weight|acc\w*|temp\w*|time|duration|age|life|t|.*(?:質量|重量|速度|温度|時間)")
_PLAIN_WORDS = ("時間", "second", "of", "度")
"""Spelt like units, but in a heading's name they are ordinary words: 時間 is 'time' as well as 'hours'."""
_COUNTED = re.compile(r"(日|週|月|年)数$")


class ColumnUnit(NamedTuple):
    text: str
    conversion: Conversion
    notes: tuple[Text, ...]


def unit_of_column(body: Body, column: int, given: str | None, kind: str) -> ColumnUnit:
    """The unit on which the file and the specification agree."""
    units = [*statements.units_in_rows(body.layout, column), *_units_in_name(body.headings[column].name, kind)]
    notes = []
    try:
        for text in statements.bracketed(body.layout, column):
            if found := _units_in_brackets(body, column, text, kind):
                units += found
            else:
                notes.append(scales.remark_note(body, column, text))
        units += [text for text in _texts_beside(body, column) if find_conversion(text, kind)]
        units = units or [word for word in statements.units_of_table(body.layout) if _is_unit_word(word, kind)]
        units += [given] if given else []
        if not units:
            remedy = say(
                "Put the unit in the heading, as in '{heading} ({unit})'.",
                heading=body.headings[column].name,
                unit=SERVICE_UNITS[kind],
            )
            raise UnreadableError(coded("table.no-unit", "It has no unit."), remedy)
        conversions = [conversion(unit, kind) for unit in units]
    except UnreadableError as error:
        subject = say("Column {column} of {file}", column=body.title(column), file=body.name)
        raise InputError(error.at(body.cited_at, subject)) from None
    for unit, other in zip(units, conversions, strict=True):
        if other != conversions[0]:
            raise scales.disagreement(body, column, units[0], unit)
    scales.refuse_multipliers(body, column, None)
    return ColumnUnit(units[0], conversions[0], tuple(notes))


def _is_unit_word(word: str, kind: str) -> bool:
    return word.lower() != "of" and find_conversion(word, kind) is not None


def _units_in_name(name: str, kind: str) -> list[str]:
    """As in 'Hours', 'Days aged' and 'temperature_c'. A lone letter may be a label, as in 'Oven F'."""
    name = BRACKETED.sub("", name).strip()
    if kind == "duration" and (counted := _COUNTED.search(name)):
        return [counted[1]]
    words = re.split(r"[\s_,]+" if kind == "acceleration" else r"[\s_,/]+|(?=°)", name)
    units = []
    for before, word in zip(["", *words], words, strict=False):
        if word.lower() in _PLAIN_WORDS or before[-1:].isdigit() or not find_conversion(word, kind):
            continue
        if len(word) > 1 or _NAMES_OF_KINDS.fullmatch(before) or before.lower() in ("in", "deg"):
            units.append(word)
    return units


def _units_in_brackets(body: Body, column: int, text: str, kind: str) -> list[str]:
    """What a bracket says of the unit, to be applied or refused. Here '(1000 h)' is no mere remark."""
    if find_conversion(text, kind):
        return [text]
    inner = [word for word in re.split(r"[\s,;:、\d]+", text) if _is_unit_word(word, kind)]
    if inner:
        return [text] if re.search(r"\d|千|万|百", text) or find_multipliers(f"({text})") else inner
    return scales.units_in_brackets(body, column, text)


def _texts_beside(body: Body, column: int) -> list[str]:
    """What a column of units next to the column says."""
    if column + 1 in body.ignored or not any(map(scales.is_units_column, body.headings[column + 1 : column + 2])):
        return []
    return list(
        dict.fromkeys(text_of_cell(row.cell(column + 1)) for row in body.sample if is_numeric(row.cell(column)))
    )
