"""The rows between a table's headings and its data: units, comments and a logger's settings."""

import re
from collections.abc import Sequence
from contextlib import suppress
from typing import NamedTuple

from cvcheck.base.problems import UnreadableError
from cvcheck.parsing.numbers import fold, normalise
from cvcheck.parsing.units import identify
from cvcheck.tables.comments import is_comment
from cvcheck.tables.grids import Row
from cvcheck.tables.headings import BRACKETED, heading, is_numeric, is_timestamp, is_unit, is_worded, text_of_cell

_MOST_ROWS = 100
_UNITS_LABEL = re.compile(r"単位|units?|einheit|unité|yunitlabel|(?:eng(?:ineering)?|physical|y|vertical)units?")
_PARAMETER_LABEL = re.compile("パラメタ|合否判定|parameters?")
_CHANNEL_LABEL = re.compile(r"(?:ch|channel|kanal|チャン?ネル)(?:no|name|名称?|番号)?")
CALIBRATION_LABEL = re.compile(
    r"[校較]正(?:係数|値)|cal(?:ibration)?(?:coeff?(?:icient)?|factor)?|scale(?:factor)?|gain"
)
OFFSET_LABEL = re.compile("オフセット|offset|zerooffset|nullwert")
_OTHER_SETTING = re.compile(
    r"レンジ|range|ゲジ率|gau?gefactor|.*(?:フィルタ|filter|周波数)|sampl(?:e|ing)rate|messrate"
)
_MISSING = re.compile(r"(?i)[-+]?(?:nan|inf\w*|n/?a|null|none|over\w*|err\w*|burnout|#.*|[-+*.]+)")


class Preamble(NamedTuple):
    """The data start after row `last`."""

    last: int
    units: Row | None
    settings: tuple[Row, ...]
    comments: tuple[Row, ...]


def label_of(row: Row) -> str:
    """The first cell, in a form that can be compared with the usual labels."""
    return re.sub("[ー.:#]", "", fold(heading(text_of_cell(row.cell(0))).name))


def is_labelled_units(row: Row) -> bool:
    return _UNITS_LABEL.fullmatch(label_of(row)) is not None


def read_preamble(header: Row, below: Sequence[Row], column: int, delimiter: str) -> Preamble:
    """Sort the filled rows `below` the header, as far as the first that is or may be data."""
    below = below[:_MOST_ROWS]
    logged = _logger_settings(header, [row for row in below if not is_comment(row, column, delimiter)], column)
    last, units = header.number, None
    settings: list[Row] = []
    comments: list[Row] = []
    for row in below:
        commented = is_comment(row, column, delimiter)
        if units is None and (_is_commented_units(row) if commented else is_units_row(row, column)):
            units = row
        elif commented:
            comments.append(row)
        elif row.number in logged or _is_parameter_row(row, column):
            settings.append(row)
        else:
            break
        last = row.number
    return Preamble(last, units, tuple(settings), tuple(comments))


def is_units_row(row: Row, column: int) -> bool:
    if any(map(is_numeric, row.cells)):
        return False
    if is_labelled_units(row):
        return True
    cells = [normalise(text_of_cell(cell)) for cell in row.cells]
    own = cells[column] if column < len(cells) else ""
    if own in ("", "-"):
        if len(cells[0]) == 1 and cells[0] != "-":
            return False  # more likely coupon S or N, with its result missing
        filled = [cell for cell in cells if cell]
        return filled != ["-"] and all(BRACKETED.fullmatch(cell) or is_unit(cell) for cell in filled)
    if _MISSING.fullmatch(own):
        return False
    if is_unit(own) or all(BRACKETED.fullmatch(cell) or is_unit(cell) for cell in cells if cell):
        return True
    if any(len(cell) > 1 and is_unit(cell.strip("()[]")) for cell in cells):
        return True  # the column's own unit is unfamiliar, and is judged when it is used
    with suppress(UnreadableError):
        return identify(own) is not None
    return False


def _is_commented_units(row: Row) -> bool:
    cells = [text for cell in row.cells if (text := text_of_cell(cell).lstrip("#/! "))]
    return len(cells) > 1 and all(is_unit(cell.strip("()[]")) for cell in cells)


def _is_parameter_row(row: Row, column: int) -> bool:
    return column > 0 and not any(map(is_numeric, row.cells)) and bool(_PARAMETER_LABEL.fullmatch(label_of(row)))


def _logger_settings(header: Row, rows: list[Row], column: int) -> set[int]:
    """The numbers of the rows that are plainly settings, above samples that start with a time or a count."""
    start = next((index for index, row in enumerate(rows) if _is_sample(row, column)), 0)
    block = rows[:start]
    if not block:
        return set()
    by_channel = column > 0 and _CHANNEL_LABEL.fullmatch(label_of(header)) is not None
    units_line = max((row.number for row in block if is_labelled_units(row)), default=0)
    has_units = any(is_units_row(row, column) for row in block)
    has_keys = any(re.search(r"[^\W\d].*[=:]", text_of_cell(row.cell(column))) for row in block)
    is_timed = column > 0 and _is_clock(rows[start])
    settings = set()
    for row in block:
        is_labelled = column > 0 and is_worded(row.cell(0))
        is_setting = by_channel or row.number <= units_line or _has_setting_label(row, is_timed or has_units)
        is_description = has_units and (is_timed or has_keys) and _is_description(row, column)
        if (is_labelled and is_setting) or is_description:
            settings.add(row.number)
    return settings


def _is_sample(row: Row, column: int) -> bool:
    return is_numeric(row.cell(column)) and (is_numeric(row.cell(0)) or is_timestamp(row.cell(0)))


def _is_clock(row: Row) -> bool:
    """Whether the first sample starts with a time, and not with the number of a coupon."""
    return (
        is_timestamp(row.cell(0))
        or re.fullmatch(r"[-+]?0(?:[.,]\d*)?(?:[eE].*)?", text_of_cell(row.cell(0))) is not None
    )


def _has_setting_label(row: Row, from_logger: bool) -> bool:
    labels = (CALIBRATION_LABEL, OFFSET_LABEL, _OTHER_SETTING, _CHANNEL_LABEL)
    return from_logger and any(label.fullmatch(label_of(row)) for label in labels)


def _is_description(row: Row, column: int) -> bool:
    """Whether the row only describes the channels, and is not a sample whose value is missing."""
    own = text_of_cell(row.cell(column))
    if any(map(is_numeric, row.cells)) or _MISSING.fullmatch(own):
        return False
    return is_timestamp(own) or not is_timestamp(row.cell(0))
