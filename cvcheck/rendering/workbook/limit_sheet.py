"""The sheet of a material class's parameters and tables."""

from cvcheck.base.language import Text, join, say
from cvcheck.formulas.excel_code import held
from cvcheck.formulas.functions import Mode
from cvcheck.rendering.workbook.cells import Look
from cvcheck.rendering.workbook.context import Context
from cvcheck.rendering.workbook.limits import FIRST_ROW, VALUE
from cvcheck.rendering.workbook.styles import Book, digits_of, write_value

LIMITS = say("Limits")
_COLUMNS = (
    (say("Title"), 52),
    (say("Symbol"), 12),
    (say("Keys"), 30),
    (say("Value"), 14),
    (say("Unit"), 9),
    (say("Source"), 30),
    (say("Saved value"), 14),
    (say("Name in the rules"), 34),
)
_VALUE, _SAVED = 3, 6
_READINGS = {
    Mode.LINEAR: say("linear between the keys"),
    Mode.STEPS_FROM: say("between two keys, the lower key's value"),
    Mode.STEPS_UP_TO: say("between two keys, the higher key's value"),
}


def write_limits(book: Book, context: Context, material: Text) -> None:
    limits, words, program = context.limits, context.words, context.program
    sheet = book.sheet(limits.sheet)
    book.say(sheet, 0, 0, say("{kind}: {name}", kind=LIMITS, name=material), book.title)
    book.say(sheet, FIRST_ROW - 3, 0, say("Every limit is a number"), book.label)
    count = len(limits.all)
    numbers = f"COUNT({VALUE}{FIRST_ROW}:{VALUE}{FIRST_ROW + max(count - 1, 0)})"
    usable = f"=IF({numbers}={count},{words.code('ok')},{words.code('error')})"
    sheet.write_formula(FIRST_ROW - 3, _VALUE, usable, book.format(Look.FORMULA), words.of("ok"))
    book.colour_statuses(sheet, FIRST_ROW - 3, _VALUE, FIRST_ROW - 3, _VALUE)
    for column, (heading, width) in enumerate(_COLUMNS):
        book.say(sheet, FIRST_ROW - 2, column, heading, book.heading)
        sheet.set_column(column, column, width)
    for quantity, labels, value, row in limits.all:
        table = program.namespace.names[quantity.name].table
        readings = [_READINGS[axis.mode] for axis in (table.axes if table else ()) if axis.mode in _READINGS]
        title, keys = join("; ", [quantity.title, *readings]), ", ".join(map(context.spell, labels))
        texts = (title, quantity.symbol, keys, "", quantity.unit, quantity.source, "", quantity.name)
        for column, text in enumerate(texts):
            book.say(sheet, row - 1, column, text, book.label)
        for column, look in ((_VALUE, Look.INPUT), (_SAVED, Look.FIXED)):
            write_value(sheet, row - 1, column, held(value), book.format(look, digits_of(quantity.unit)))
    sheet.freeze_panes(FIRST_ROW - 1, 0)
    sheet.repeat_rows(FIRST_ROW - 2)
    sheet.fit_to_pages(1, 0)
