"""The unit or multiplier of a used column. Whatever is said about it is applied, recorded or refused."""

import math
import re
from collections.abc import Iterator
from contextlib import suppress
from typing import NamedTuple

from cvcheck.base.language import Text, say
from cvcheck.base.problems import InputError, Problem, UnreadableError, fault, quote
from cvcheck.parsing.numbers import fold, normalise
from cvcheck.parsing.units import SERVICE_UNITS, Conversion, conversion, find_conversion, identify, is_everyday, unit_of
from cvcheck.tables import statements
from cvcheck.tables.body import Body
from cvcheck.tables.header import (
    BRACKETED,
    CALIBRATION_LABEL,
    OFFSET_LABEL,
    heading,
    is_numeric,
    is_unit,
    label_of,
    named,
    text_of_cell,
)
from cvcheck.tables.statements import find_multipliers

# A calibration or scale factor that a file states beside its values.

_ONE = re.compile(r"\+?1(?:[.,]0*)?(?:[eE][-+]?0+)?")


def calibration_notes(body: Body, column: int) -> list[Text]:
    """A logger applies its calibration before it writes. The reader should still know that there was one."""
    notes: list[Text] = []
    for row in (*body.layout.above, *body.layout.settings):
        label, value = label_of(row), text_of_cell(row.cell(column))
        is_factor = CALIBRATION_LABEL.fullmatch(label) and not _ONE.fullmatch(value)
        is_offset = OFFSET_LABEL.fullmatch(label) and not re.fullmatch(r"[-+]?0(?:[.,]0*)?(?:[eE].*)?", value)
        if (is_factor or is_offset) and is_numeric(value):
            notes.append(
                say(
                    "{file}: row {row} gives {setting} as {value} for the column {column}. "
                    "The samples are taken to include it already.",
                    file=body.name,
                    row=row.number,
                    setting=quote(row.cell(0)),
                    value=value,
                    column=body.title(column),
                )
            )
    return notes


def factor_doubts(body: Body, column: int) -> Iterator[Problem]:
    """Above a sheet of results, which is no logger's file, a factor may be one that the reader is meant to apply."""
    for row in body.layout.above:
        value = text_of_cell(row.cell(column) or row.cell(1))
        if CALIBRATION_LABEL.fullmatch(label_of(row)) and is_numeric(value) and not _ONE.fullmatch(value):
            cause = fault(
                "table.factor-not-applied",
                row=row.number,
                setting=quote(row.cell(0)),
                value=value,
                column=body.title(column),
            )
            yield Problem(body.at(row.number, 0), cause)


# The unit or multiplier of a used column. Whatever is said about it is applied, recorded or refused.

_PLAIN_COUNTS = ("", "-", "n", "1", "cycles", "cycle", "count", "counts", "回", "サイクル", "nf")
_UNIT_WORD = re.compile(
    r"(?i)\b(?:milli|micro|nano|kilo|mega|giga|centi|deca)|strains?\b|\bper ?(?:cent|mille?)|[‰%/]|\d ?[εμ]"
    r"|\b(?:volts?|newtons?|pascals?|pounds?|kips?|tons?|tonnes?|tonf|grams?|bars?|bits|counts|digits|raw|kg|lbs?)\b"
    r"|キロ|ミリ|マイクロ|メガ|トン|ニュートン|ひずみ|ストレイン|ボルト"
)
_UNUSABLE = re.compile(
    r"(?i)kg|t|tons?|tonnes?|lbs?|pounds?|m?v|mv/v|volts?|\w+strains?|(?:kilo|mega|milli)\w+|トン|キロ\w*"
)
"""What a line of units may give for a force or a strain, but has no one size as that."""
_SHORT_REMARKS = ("dry", "wet", "hot", "max", "avg", "new", "old", "top", "ult")
is_units_column = named(["unit", "units", "単位", "einheit"])


class Unit(NamedTuple):
    """`size` is in the unit in which cvcheck holds the dimension."""

    text: str
    dimension: str
    size: float
    notes: tuple[Text, ...]
    doubts: tuple[Problem, ...] = ()


class Scale(NamedTuple):
    factor: float
    notes: tuple[Text, ...] = ()


def unit_of_column(body: Body, column: int, given: str | None, dimensions: tuple[str, ...]) -> Unit:
    """The unit on which the file and the specification agree."""
    notes: list[Text] = []
    try:
        units = statements.units_in_rows(body.layout, column)
        brackets = statements.bracketed(body.layout, column)
        has_unit = any(_dimension(text, dimensions) for text in (*units, *brackets))
        for text in brackets:
            found = units_in_brackets(body, column, text)
            if has_unit:  # beside a unit, (RT) or (A) is a remark, and only a rival unit is not
                found = [each for each in found if _dimension(each, dimensions) or _UNUSABLE.fullmatch(each)]
            if found:
                units += found
            else:
                notes.append(remark_note(body, column, text))
        units += [text for title in _group_titles(body, column) if _dimension(text := heading(title).unit, dimensions)]
        beside = _units_beside(body, column, dimensions)
        own = _dimension(units[0], dimensions) if units else None
        foreign = [text for text in beside if own and _dimension(text, dimensions) != own]
        units += [text for text in beside if text not in foreign]
        units += _units_from_notes(body, units, given, dimensions)
        units += [given] if given else []
        if not units:
            raise UnreadableError(
                fault("table.no-unit"),
                say("Give 'unit', or put the unit in the heading, as in 'Fmax (N)'."),
            )
        kind = _dimension(units[0], dimensions)
        passing = statements.units_in_passing(body.layout, column)
        units += [text for text in passing if kind and _dimension(text, dimensions) == kind]
        sizes = [unit_of(unit, dimensions) for unit in units]
    except UnreadableError as error:
        subject = say("Column {column} of {file}", column=body.title(column), file=body.name)
        raise InputError(error.at(body.cited_at, subject)) from None
    dimension, size = sizes[0]
    for unit, (other_dimension, other_size) in zip(units, sizes, strict=True):
        if other_dimension != dimension or not math.isclose(other_size, size):
            raise disagreement(body, column, units[0], unit)
    refuse_multipliers(body, column, size if dimension == "strain" else None)
    doubts = tuple(
        _foreign_unit(body, column, units[0], text) for text in foreign if not _is_unit_of_another(body, column, text)
    )
    return Unit(units[0], dimension, size, (*notes, *calibration_notes(body, column)), doubts)


def remark_note(body: Body, column: int, text: str) -> Text:
    return say(
        "{file}: {text} in the heading {column} is taken as a remark, and not as a unit.",
        file=body.name,
        text=quote(text),
        column=body.title(column),
    )


def _is_unit_of_another(body: Body, column: int, unit: str) -> bool:
    """Whether another column states this unit, or follows the column of units and has numbers with no unit."""
    if any(statements.own_unit(body.layout, index) == unit for index in range(len(body.headings))):
        return True
    following = column + 2
    if following >= len(body.headings) or statements.own_unit(body.layout, following):
        return False
    return any(is_numeric(row.cell(following)) for row in body.sample)


def _foreign_unit(body: Body, column: int, own: str, other: str) -> Problem:
    cause = fault("table.unit-beside", column=body.title(column), file=body.name, first=own, second=other)
    return Problem(body.at(None, column + 1), cause)


def disagreement(body: Body, column: int, first: str, second: str) -> InputError:
    cause = fault("table.units-disagree", column=body.title(column), file=body.name, first=first, second=second)
    return body.error(cause)


def units_in_brackets(body: Body, column: int, text: str) -> list[str]:
    """What a heading's bracket says of the unit, to be applied or refused. A remark says nothing."""
    if text == "-" or _is_channel(body, column, text):
        return []
    if is_everyday(text):
        return [text]
    if find_multipliers(f"({text})"):
        raise _multiplier_refused(body, column, body.headings[column].text)
    if text[0].isdigit() and re.fullmatch(r"(?i)[\d.]+ ?(?:°[cf]|h|hours?|days?|mm|hz|%rh|mm/min)", text):
        return []  # a condition of the test
    words = re.split(r"[\s,;:、]+", text)
    if inner := [word for word in words if len(word) > 1 and is_everyday(word)]:
        return inner if not re.search(r"\d ", text) and not _UNIT_WORD.match(text) else [text]
    is_symbol = text.isascii() and len(text) <= 3 and text.lower() not in _SHORT_REMARKS
    is_symbol = is_symbol or re.fullmatch(r"[a-zA-Z]?[εμ]\w{0,3}", text) is not None
    if is_symbol or is_unit(text) or _UNIT_WORD.search(text) or identify(text):
        return [text]
    return []


def _is_channel(body: Body, column: int, text: str) -> bool:
    """Whether a bracket holds the number of a channel, as in Strain(1). Alone, (1000) may be a multiplier."""
    if not re.fullmatch(r"(?i)(?:ch|no|#)?[. ]*\d+(?:,\d)?", text):
        return False
    has_siblings = sum(each.name == body.headings[column].name for each in body.headings) > 1
    return has_siblings or not re.fullmatch("10+", text)


def _units_beside(body: Body, column: int, dimensions: tuple[str, ...]) -> list[str]:
    """The units in a column of units next to the column."""
    texts: list[str] = []
    has_units_column = any(map(is_units_column, body.headings[column + 1 : column + 2]))
    if has_units_column and column + 1 not in body.ignored and not body.request.where:
        rows = (row for row in body.sample if is_numeric(row.cell(column)))
        texts += dict.fromkeys(text_of_cell(row.cell(column + 1)) for row in rows)
    return [text for text in texts if _dimension(text, dimensions)]


def _group_titles(body: Body, column: int) -> list[str]:
    row = body.layout.above[-1] if body.layout.above else None
    return [
        text_of_cell(row.cell(column))
        for merge in body.grid.merged
        if row
        and merge.last_row == row.number == body.layout.header - 1
        and merge.first_column <= column <= merge.last_column
        and merge.last_column - merge.first_column + 1 < len(body.headings)
    ]


def _units_from_notes(body: Body, own: list[str], given: str | None, dimensions: tuple[str, ...]) -> list[str]:
    """What a line such as 'Unit: kN' says of a column. One of another dimension is about other columns."""
    said = statements.units_of_table(body.layout)
    words = [word for word in said if _dimension(word, dimensions)]
    if own:
        return [word for word in words if _dimension(word, dimensions) == _dimension(own[0], dimensions)]
    if len(said) == 1 and _UNUSABLE.fullmatch(said[0]):
        return said
    like_given = [word for word in words if given and _dimension(word, dimensions) == _dimension(given, dimensions)]
    return like_given or words


def _dimension(text: str, dimensions: tuple[str, ...]) -> str | None:
    """Which of the dimensions a word is a unit of. Plain words are not put to the slow library of units."""
    if text != "-" and (is_unit(text) or _UNIT_WORD.search(text)):
        with suppress(UnreadableError):
            return unit_of(text, dimensions)[0]
    return None


def refuse_multipliers(body: Body, column: int, strain_size: float | None) -> None:
    """Only counts are scaled. A strain's ×10⁻⁶ may repeat what its unit says."""
    title = body.headings[column]
    if re.search(r"\d ?倍$", title.name):
        raise _multiplier_refused(body, column, title.text)
    for each in find_multipliers(BRACKETED.sub("", title.name)):
        if strain_size is None or each.factor != strain_size:
            raise _multiplier_refused(body, column, title.text)
    for line in statements.multipliers_above(body.layout):
        if line.subject != "counts" and (strain_size is None or line.factor != strain_size):
            raise _multiplier_refused(body, column, line.line, line.row)


def _multiplier_refused(body: Body, column: int, text: str, row: int | None = None) -> InputError:
    return InputError.at(body.at(row, column), fault("table.multiplier", text=quote(text), column=body.title(column)))


def scale_of_counts(body: Body, column: int) -> Scale:
    """What one count in the column stands for. Every statement of it must agree."""
    title, layout = body.headings[column], body.layout
    said: list[tuple[str, float | None]] = []
    for unit in (*statements.bracketed(layout, column), *statements.units_in_rows(layout, column)):
        if fold(unit) not in _PLAIN_COUNTS:
            said.append((title.text if unit in normalise(title.text) else unit, _factor_of_unit(body, column, unit)))
        elif unit in statements.units_in_rows(layout, column) and fold(unit) in ("回", "cycles"):
            said.append((unit, 1.0))
    for text in (BRACKETED.sub("", title.name), *_group_titles(body, column)):
        found = find_multipliers(text)
        said += [(title.text, each.factor if len(found) == 1 else None) for each in found]
    if prefix := re.search(r"[ _]([kKM])$", title.name):
        said.append((title.text, _factor_of_unit(body, column, prefix[1])))
    for line in statements.multipliers_above(layout):
        if line.subject != "quantities":
            said.append((line.line, line.factor if line.subject == "counts" else None))
    scaling = [(text, factor) for text, factor in said if factor != 1]
    if not scaling:
        return Scale(1.0)
    text, factor = scaling[0]
    # N × 10⁻³ is how some write that N is in thousands, so a factor under 1 has two readings.
    if factor is None or factor < 1 or any(other != factor for _, other in said):
        raise _multiplier_refused(body, column, text)
    note = say(
        "{file}: the counts under {column} are multiplied by {factor}, as {text} says.",
        file=body.name,
        column=body.title(column),
        factor=f"{factor:,.0f}",
        text=quote(text),
    )
    return Scale(factor, (note,))


def _factor_of_unit(body: Body, column: int, unit: str) -> float | None:
    if unit in ("k", "K", "M"):
        return 1e6 if unit == "M" else 1e3
    found = find_multipliers(f"({unit})")
    if len(found) == 1:
        rest = fold(re.sub(r"(?i)\b(?:in|of)\b|単位|[():]", "", f"{found[0].before} {found[0].after}"))
        if rest in _PLAIN_COUNTS:
            return found[0].factor
    if re.fullmatch(r"[x×*]? ?[1-9]\d* ?(?:cycles|回)?", unit):
        return float(re.sub(r"\D", "", unit))
    raise InputError.at(body.at(None, column), fault("table.count-unit", column=body.title(column), unit=quote(unit)))


def is_in_percent(body: Body, column: int) -> bool:
    """Whether a column of ratios is in per cent. Any other scale is refused."""
    title = body.headings[column]
    said = [*statements.bracketed(body.layout, column), *statements.units_in_rows(body.layout, column)]
    for text in (title.text, *(f"({each})" for each in said)):
        if find_multipliers(text) or re.search(r"(?i)‰|ppm|per ?mille", text):
            raise _multiplier_refused(body, column, text)
    return any(re.search(r"(?i)%|per ?cent|\bpct\b|パーセント", normalise(text)) for text in (title.text, *said))


# The unit of a column of masses, accelerations, temperatures or durations.

_NAMES_OF_KINDS = re.compile(r"(?i)mass|weight|acc\w*|temp\w*|time|duration|age|life|t|.*(?:質量|重量|速度|温度|時間)")
_PLAIN_WORDS = ("時間", "second", "of", "度")
"""Spelt like units, but in a heading's name they are ordinary words: 時間 is 'time' as well as 'hours'."""
_COUNTED = re.compile(r"(日|週|月|年)数$")


class ColumnUnit(NamedTuple):
    text: str
    conversion: Conversion
    notes: tuple[Text, ...]


def service_unit_of_column(body: Body, column: int, given: str | None, kind: str) -> ColumnUnit:
    """The unit on which the file and the specification agree."""
    units = [*statements.units_in_rows(body.layout, column), *_units_in_name(body.headings[column].name, kind)]
    notes = []
    try:
        for text in statements.bracketed(body.layout, column):
            if found := _units_in_brackets(body, column, text, kind):
                units += found
            else:
                notes.append(remark_note(body, column, text))
        units += [text for text in _texts_beside(body, column) if find_conversion(text, kind)]
        units = units or [word for word in statements.units_of_table(body.layout) if _is_unit_word(word, kind)]
        units += [given] if given else []
        if not units:
            remedy = say(
                "Put the unit in the heading, as in '{heading} ({unit})'.",
                heading=body.headings[column].name,
                unit=SERVICE_UNITS[kind],
            )
            raise UnreadableError(fault("table.no-unit"), remedy)
        conversions = [conversion(unit, kind) for unit in units]
    except UnreadableError as error:
        subject = say("Column {column} of {file}", column=body.title(column), file=body.name)
        raise InputError(error.at(body.cited_at, subject)) from None
    for unit, other in zip(units, conversions, strict=True):
        if other != conversions[0]:
            raise disagreement(body, column, units[0], unit)
    refuse_multipliers(body, column, None)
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
    return units_in_brackets(body, column, text)


def _texts_beside(body: Body, column: int) -> list[str]:
    """What a column of units next to the column says."""
    if column + 1 in body.ignored or not any(map(is_units_column, body.headings[column + 1 : column + 2])):
        return []
    return list(
        dict.fromkeys(text_of_cell(row.cell(column + 1)) for row in body.sample if is_numeric(row.cell(column)))
    )
