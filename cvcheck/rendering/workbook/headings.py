"""The order and the headings of the columns."""

from collections.abc import Iterable
from typing import NamedTuple

from cvcheck.base.language import Text, say
from cvcheck.rendering.workbook.cells import (
    GREATEST_UTILISATION,
    OTHER_FINDINGS,
    READY,
    RESULT,
    UNCHANGED,
    USABLE,
    Column,
    Section,
)
from cvcheck.rendering.workbook.checks import LIMIT, UTILISATION, VALUE
from cvcheck.rendering.workbook.context import Context

_SAFEGUARD = say("cvcheck safeguard")


class Heading(NamedTuple):
    """One row of the sheet for each field. `name` is what the rule files call it."""

    title: Text
    symbol: Text = ""
    unit: str = ""
    source: Text = ""
    name: str = ""


_OWN = {
    RESULT: Heading(say("Result"), name="@result"),
    GREATEST_UTILISATION: Heading(say("Greatest utilisation of a capacity"), unit="%", name="@utilisation"),
    OTHER_FINDINGS: Heading(say("Findings on input, waivers and review"), name="@findings"),
    USABLE: Heading(say("This row's inputs are usable"), source=_SAFEGUARD, name="@usable"),
    READY: Heading(say("All the joint's inputs and limits are usable"), source=_SAFEGUARD, name="@ready"),
    UNCHANGED: Heading(say("This row's inputs are as saved (1 or 0)"), source=_SAFEGUARD, name="@unchanged"),
}


def heading(column: Column, context: Context) -> Heading:
    if column in _OWN:
        return _OWN[column]
    if column.section is Section.QUANTITY:
        quantity = context.program.quantities[column.name]
        return Heading(quantity.title, quantity.symbol, quantity.unit, quantity.source, quantity.name)
    if column.section is Section.TERM:
        term = context.terms[column]
        return Heading(say("Term of: {title}", title=term.owner), f"{term.how}(…)", name=f"@term.{int(column.name)}")
    rule = context.rules[column.name]
    if column.section is Section.STATUS:
        return Heading(rule.title, say("Result"), "", rule.source, rule.id)
    aspects = {
        VALUE: Heading(rule.title, say("Value"), rule.unit, rule.source, f"{rule.id} @value"),
        LIMIT: Heading(rule.title, say("Limit"), rule.unit, rule.source, f"{rule.id} @limit"),
        UTILISATION: Heading(rule.title, say("Utilisation"), "%", rule.source, f"{rule.id} @utilisation"),
    }
    return aspects[column.aspect]


def in_order(columns: Iterable[Column], context: Context) -> list[Column]:
    """Inputs as they are declared, derived quantities as they are worked out, and rules as they are listed."""
    program = context.program
    inputs = [name for name, quantity in program.quantities.items() if quantity.is_input]
    names = dict.fromkeys([*inputs, *(each.name for each in program.derived), *context.rules])
    rank = {name: number for number, name in enumerate(names)}
    return sorted(columns, key=lambda each: (each.section, rank.get(each.name, len(rank)), each))
