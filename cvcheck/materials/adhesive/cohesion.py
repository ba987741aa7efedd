"""Cohesive failure in a table of coupons, as shares or as failure modes in words."""

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress

from cvcheck.plugin import InputError, coded, fold, quote, say
from cvcheck.plugin.tables import DataTable, Row, is_numeric, normalise, text_of_cell

from .series import Fracture

# These patterns are for folded text: lower case, with no spaces or hyphens.
_FAILURE = "(?:failure|fracture|破壊|剥離|はく離|sbruch|bruch)"
_COHESIVE = f"(?:(?:cohesive|cohesion|coh|凝集|kohäsiv|kohäsion){_FAILURE}?|cf)"
_INTERFACIAL = f"(?:(?:adhesive|adhesion|adh|interfacial|interface|界面|adhäsiv|adhäsion){_FAILURE}?|af)"
_EITHER = f"(?:{_COHESIVE}|{_INTERFACIAL})"
_MIXED = f"(?:mixed|mix|混合|mischbruch)(?:mode)?{_FAILURE}?|{_EITHER}[/+]{_EITHER}"
_PERCENT = r"(\d{1,3}(?:\.\d+)?)%"
_COHESIVE_HEADING = "cohesi|kohäsi|凝集|^%?cf(?:%|率|ratio|share)?$"
_INTERFACIAL_HEADING = f"^%?(?:(?:adhesive|adhesion|interfacial|界面){_FAILURE}|af)(?:%|率|ratio|share)?$"
_MODE_HEADING = "mode|failure|fracture|破壊|破断|破面|bruch"
_ALMOST_ALL = 0.99


def cohesive_shares(table: DataTable, rows: Sequence[Row], column: int) -> list[float]:
    """The share of cohesive failure of each coupon, from the column under `cohesive_column`."""
    heading = table.headings[column]
    worded = {row.number: _worded_share(table, row, column) for row in rows if not is_numeric(row.cell(column))}
    numbered = [row for row in rows if row.number not in worded]
    if numbered and re.search(_INTERFACIAL_HEADING, fold(heading.name)):
        raise table.error(
            coded(
                "coupons.interfacial-column",
                "The column {column} gives failure at the interface, which is the opposite of cohesive failure.",
                column=quote(heading.text),
            ),
            say("Add a column of cohesive failure, and name that under 'cohesive_column'."),
        )
    if worded:
        table.note(
            say(
                "{file}: under {column}, a cohesive failure mode is read as 100 % cohesive failure, and an adhesive "
                "(interfacial) one as 0 %, unless the cell gives a percentage.",
                file=table.name,
                column=quote(heading.text),
            )
        )
    shares = {row.number: _numeric_share(table, row, column) for row in numbered}
    if numbered and not any(_has_percent_sign(row, column) for row in numbered):
        _doubt_the_scale(table, column, list(shares.values()))
    shares.update(worded)
    return [shares[row.number] for row in rows]


def _share_in_words(text: str) -> float | None:
    plain = fold(text[:100])
    if re.fullmatch(_COHESIVE, plain):
        return 1.0
    if re.fullmatch(_INTERFACIAL, plain):
        return 0.0
    forms = (
        f"{_PERCENT}{_COHESIVE}(?:[/+,]?{_PERCENT}{_INTERFACIAL})?",
        rf"{_COHESIVE}[:(]?{_PERCENT}\)?(?:[/+,]?{_INTERFACIAL}{_PERCENT})?",
    )
    for form in forms:
        if (found := re.fullmatch(form, plain)) and float(found[1]) + float(found[2] or 0) <= 100:
            return None if re.search(r"\d[\s_-]+\d", normalise(text)) else float(found[1]) / 100  # 5-10 % is not 510
    return None


def _worded_share(table: DataTable, row: Row, column: int) -> float:
    text = text_of_cell(row.cell(column))
    share = _share_in_words(text)
    if share is None:
        raise InputError.at(
            table.at(row.number, column),
            coded(
                "coupons.failure-mode",
                "Row {row}: {text} does not say how much of the bond failed cohesively.",
                row=row.number,
                text=quote(text),
            ),
            say(
                "Write the share of the fracture surface, as in 70 %. "
                "Or remove 'cohesive_column', and give the worst coupon's share as 'cohesive_failure'."
            ),
        )
    return share


def _has_percent_sign(row: Row, column: int) -> bool:
    return text_of_cell(row.cell(column)).endswith(("%", "％"))


def _in_percent(table: DataTable, column: int) -> bool:
    return fold(table.stated_unit(column)) == "%"


def _numeric_share(table: DataTable, row: Row, column: int) -> float:
    number = table.number(row, column, percent=True)
    share = number / 100 if _in_percent(table, column) or _has_percent_sign(row, column) else number
    if not 0 <= share <= 1:
        raise InputError.at(
            table.at(row.number, column),
            coded(
                "coupons.cohesive-range",
                "Row {row}: cohesive failure is {number}, which is not from 0 to 100 %.",
                row=row.number,
                number=f"{number:g}",
            ),
            say(
                "Write a fraction (0.85) or a percentage (85 %), or head the column '{column} (%)'.",
                column=table.headings[column].name,
            ),
        )
    return share


def _doubt_the_scale(table: DataTable, column: int, shares: Sequence[float]) -> None:
    name = table.headings[column].name
    if not table.stated_unit(column) and set(shares) <= {0, 1}:
        table.warn(
            coded(
                "coupons.cohesive-marks",
                "The column {column} holds only 0 or 1, which may be marks. 1 is read as 100 % cohesive failure.",
                column=quote(name),
            ),
            say("Write each share with its sign, as in 100 %, or write 'cohesive' or 'adhesive'."),
        )
    elif _in_percent(table, column) and 0 < max(shares) <= 0.01:
        table.warn(
            coded(
                "coupons.cohesive-fractions",
                "The column {column} is in %, but no value is above 1. They are read as percentages.",
                column=quote(name),
            ),
            say("Write each share with its sign, as in 85 %."),
        )


def worst_fracture(table: DataTable, rows: Sequence[Row], columns: Sequence[int]) -> Fracture | None:
    """The least cohesive failure that any of these columns records."""
    found = (fracture for column in columns for fracture in _fractures(table, rows, column))
    return min(found, default=None, key=lambda each: each.share)


def records_fracture(table: DataTable, rows: Sequence[Row], column: int) -> bool:
    """Whether a column says how each coupon broke."""
    return len(list(_fractures(table, rows, column))) > len(rows) / 2


def _fractures(table: DataTable, rows: Sequence[Row], column: int) -> Iterator[Fracture]:
    heading = table.headings[column]
    name = fold(heading.name)
    cells = {row.number: fold(text_of_cell(row.cell(column))[:100]) for row in rows}
    has_modes = re.search(f"{_MODE_HEADING}|{_COHESIVE_HEADING}", name) or any(
        re.fullmatch(_COHESIVE, cell) for cell in cells.values()
    )
    shares = _recorded_shares(table, rows, column)
    for row in rows:
        text, cell = text_of_cell(row.cell(column)), cells[row.number]
        share = shares.get(row.number)
        # Elsewhere 'adhesive' may be a material, and AF an operator.
        if share is None and (has_modes or re.search(_FAILURE, cell)):
            share = _ALMOST_ALL if re.fullmatch(_MIXED, cell) else _share_in_words(text)
        if share is not None:
            yield Fracture(share, row.number, heading.name, text)


def _recorded_shares(table: DataTable, rows: Sequence[Row], column: int) -> dict[int, float]:
    """The share in each row that has a number, if the heading is that of cohesive or of interfacial failure."""
    name = fold(table.headings[column].name)
    is_interfacial = re.search(_INTERFACIAL_HEADING, name)
    if not (is_interfacial or re.search(_COHESIVE_HEADING, name)):
        return {}
    shares = {}
    with suppress(InputError):  # a column that the result does not use is never an error
        if fold(table.stated_unit(column)) not in ("", "%"):
            return {}
        numbered = [row for row in rows if is_numeric(row.cell(column))]
        numbers = table.numbers(numbered, column, percent=True)
        in_percent = _in_percent(table, column) or any(number > 1 for number in numbers)
        for row, number in zip(numbered, numbers, strict=True):
            share = number / 100 if in_percent or _has_percent_sign(row, column) else number
            shares[row.number] = 1 - share if is_interfacial else share
    return shares
