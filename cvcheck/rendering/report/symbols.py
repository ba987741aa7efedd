"""The report's table of symbols."""

from collections.abc import Iterable, Mapping
from typing import NamedTuple

from cvcheck.base.language import Text, localise
from cvcheck.engine.trace import Usage


class SymbolRow(NamedTuple):
    symbol: str
    meaning: Text
    unit: str
    classes: list[Text]
    """Where the meaning holds, if the symbol has another elsewhere in the report."""


def symbol_rows(usages: Iterable[Usage], class_titles: Mapping[str, Text]) -> list[SymbolRow]:
    """The symbols in use, Latin before Greek. Parameters have their own table, and come here only if they clash."""
    meanings: dict[str, dict[str, SymbolRow]] = {}
    variables = set()
    for usage in usages:
        program = usage.program
        for name, quantity in program.quantities.items():
            if name in usage.names and quantity.symbol:
                row = SymbolRow(quantity.symbol, quantity.title, quantity.unit, [])
                row = meanings.setdefault(quantity.symbol, {}).setdefault(localise(quantity.title), row)
                if class_titles[program.material_class] not in row.classes:
                    row.classes.append(class_titles[program.material_class])
                if program.namespace.names[name].constant is None:
                    variables.add(quantity.symbol)
    rows: list[SymbolRow] = []
    for symbol in sorted(meanings, key=lambda symbol: (symbol.casefold(), symbol)):
        if len(meanings[symbol]) > 1:
            rows += meanings[symbol].values()
        elif symbol in variables:
            rows += [row._replace(classes=[]) for row in meanings[symbol].values()]
    return rows
