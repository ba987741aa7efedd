"""The sheets of one material class: its joints, their parts, and its limits."""

import re
import unicodedata
from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

from xlsxwriter.utility import xl_col_to_name
from xlsxwriter.worksheet import Worksheet

from cvcheck.base.display import visible
from cvcheck.base.language import Text, join, say
from cvcheck.base.output import track
from cvcheck.base.problems import InputError, fault
from cvcheck.formulas.functions import Mode
from cvcheck.formulas.runtime import FAILURES, ROWS, Values
from cvcheck.model.extension import MaterialClass
from cvcheck.model.results import Check, JointResult, worst
from cvcheck.model.runs import Strictness
from cvcheck.rendering.workbook.cells import (
    FIRST_ROW,
    GREATEST_UTILISATION,
    JOINT,
    MARK,
    OTHER_FINDINGS,
    READY,
    RESULT,
    UNCHANGED,
    USABLE,
    VALUE_COLUMN,
    Across,
    At,
    Column,
    Context,
    Down,
    Look,
    Place,
    Plan,
    Reference,
    Saved,
    Section,
    Shape,
    Shapes,
    Term,
    Words,
    fits_a_cell,
    rows_of,
)
from cvcheck.rendering.workbook.formulas import ABSENT, INFINITY, day_serial, held, number_text, quoted
from cvcheck.rendering.workbook.plan import LIMIT, UTILISATION, VALUE, plan_joint

# The order and the headings of the columns.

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


# What the engine found for each cell. It is saved beside the formula, so that a preview shows it.

CellValue = float | bool | str
MANY_ROWS = say("(many rows)")
_FROM_THE_WORST = ("error", "fail", "warn", "waived")


class SavedValues:
    """Call it with a cell of the joint."""

    def __init__(self, context: Context, result: JointResult) -> None:
        self._context, self._result = context, result
        rows = list(rows_of(result))
        self._values = {place: values for place, _, values in rows}
        places = {(place.kind, part.name, part.fields.at()): place for place, part, _ in rows if place.kind}
        self._checks: dict[tuple[Place, str], Check] = {}
        self._others: list[str] = []
        for check in result.checks:
            rule = check.definition
            if self._context.rules.get(rule.id) is rule:
                self._checks[places[rule.per, check.part or "", check.location] if rule.per else JOINT, rule.id] = check
            else:
                self._others.append(check.status)

    def __call__(self, cell: At) -> CellValue:
        (place, column), words = cell, self._context.words
        check = self._checks.get((place, column.name))
        match column.section:
            case Section.QUANTITY:
                return self._quantity(self._values[place], column.name)
            case Section.TERM:
                return self._term(self._context.terms[column], self._values[place])
            case Section.STATUS if column == OTHER_FINDINGS:
                return words.of(next((each for each in _FROM_THE_WORST if each in self._others), ""))
            case Section.STATUS:
                return words.of(check.status if check else "")
            case Section.MEASURE:
                found = check and {VALUE: check.value, LIMIT: check.limit}.get(column.aspect, check.utilisation)
                return ABSENT if found is None else held(found)
            case Section.RESULT if place == JOINT:
                return words.of(self._result.verdict)
            case Section.RESULT:
                return words.of(worst([each.status for (at, _), each in self._checks.items() if at == place]))
            case Section.GREATEST_UTILISATION:
                capacities = [each for each in self._checks.values() if each.definition.capacity]
                shares = [each.utilisation for each in capacities if each.definition.can_fail]
                return ABSENT if None in shares or not shares else max(each or 0 for each in shares)
        return 1 if column == UNCHANGED else words.of("ok")

    def _quantity(self, values: Values, name: str) -> CellValue:
        if name not in values:
            return ABSENT
        value, kind = values[name], self._context.program.namespace.names[name].type
        if getattr(value, "ndim", 0):
            return self._context.words.text(MANY_ROWS)
        value = value.item() if hasattr(value, "item") else value
        if not fits_a_cell(value, kind):
            return visible(str(value))
        if kind == "date":
            return day_serial(value)
        if kind == "text":
            return visible(self._context.spell(value))
        return bool(value) if kind == "flag" else held(value)

    def _term(self, term: Term, values: Values) -> CellValue:
        try:
            if ROWS not in values:
                return held(float(term.formula.run(self._result.scope, values)))
            from cvcheck.formulas.arrays import evaluate_rows

            found = float(getattr(evaluate_rows(term.formula, self._result.scope, values), term.how)())
        except FAILURES:
            return ABSENT
        return held(found) if found == found else ABSENT


# The workbook's sheets and formats, and writing a cell so that text stays text.

Format = Any
"""XlsxWriter's classes, which have no type annotations."""

WORDS = "General;General;General;@"
"""The format of a cell for words, which shrink to fit it."""
ROUNDED = "[>=1000000]0.000E+00;[>=0.01]0.0###;0.000E+00"
"""For a positive result."""
_LONGEST_NAME, _LONGEST_TEXT, _A4 = 31, 32_000, 9
_LINE_HEIGHT, _TALLEST = 15, 400
_LINES = {"border": 1, "border_color": "#BFBFBF", "valign": "vcenter"}
_LOOKS: dict[Look, dict[str, object]] = {
    Look.INPUT: {"font_color": "#0000C0", "bg_color": "#FFF9DB"},
    Look.FORMULA: {},
    Look.FIXED: {"italic": True, "bg_color": "#E7E7E7"},
}
_ALARMS = {"fail": "#FFC7CE", "error": "#FFC7CE", "stale": "#FFD699", "warn": "#FFEB9C", "waived": "#DDEBF7"}


class Book:
    def __init__(self, workbook: Any, words: Words) -> None:
        self._workbook, self.words = workbook, words
        self._formats: dict[tuple[Look, str], Format] = {}
        self.title = workbook.add_format({"bold": True, "font_size": 14})
        self.subtitle = workbook.add_format({"bold": True, "font_size": 12})
        heading = {**_LINES, "text_wrap": True, "bg_color": "#DCE6F1"}
        self.heading = workbook.add_format({**heading, "bold": True, "align": "center"})
        self.subheading = workbook.add_format({**heading, "font_size": 9, "align": "center"})
        self.label = workbook.add_format({**_LINES, "text_wrap": True})
        self._alarms = {status: workbook.add_format({"bg_color": colour}) for status, colour in _ALARMS.items()}
        self.infinity = workbook.add_format({"num_format": '"∞";"−∞"'})

    def format(self, look: Look, digits: str = WORDS) -> Format:
        if (look, digits) not in self._formats:
            style = {**_LINES, **_LOOKS[look], "num_format": digits, "align": "center"}
            style["shrink"] = digits == WORDS
            self._formats[look, digits] = self._workbook.add_format(style)
        return self._formats[look, digits]

    def sheet(self, name: str) -> Worksheet:
        sheet = self._workbook.add_worksheet(name)
        sheet.set_paper(_A4)
        sheet.set_landscape()
        sheet.set_margins(0.4, 0.4, 0.5, 0.7)
        sheet.set_footer("&L&A&R&P / &N")
        sheet.hide_gridlines(2)
        return sheet

    def say(self, sheet: Worksheet, row: int, column: int, text: Text, style: Format) -> None:
        write_value(sheet, row, column, visible(self.words.text(text), keep="\n"), style)

    def colour_statuses(self, sheet: Worksheet, top: int, left: int, bottom: int, right: int) -> None:
        for status, style in self._alarms.items():
            rule = {"type": "cell", "criteria": "==", "value": self.words.code(status), "format": style}
            sheet.conditional_format(top, left, bottom, right, rule)


def sheet_name(number: int, label: str, material_class: str) -> str:
    """The number keeps the names of different classes apart, however they are cut."""
    name = re.sub(r"[^\w .-]", "_", f"{number} {label} {material_class}", flags=re.UNICODE)
    return name.encode("utf-16-le")[: 2 * _LONGEST_NAME].decode("utf-16-le", "ignore").strip()


def write_value(sheet: Worksheet, row: int, column: int, value: CellValue, style: Format) -> None:
    if isinstance(value, bool):
        sheet.write_boolean(row, column, value, style)
    elif not isinstance(value, str):
        sheet.write_number(row, column, value, style)
    elif not value:
        sheet.write_blank(row, column, None, style)
    else:
        is_markup = value.startswith("<r>")  # XlsxWriter would copy it into the file as XML
        sheet.write_string(row, column, ("\u200b" if is_markup else "") + value[:_LONGEST_TEXT], style)


def height_of(text: str, width: int) -> int:
    lengths = (sum(1 + (unicodedata.east_asian_width(each) in "WF") for each in line) for line in text.split("\n"))
    return min(2 + _LINE_HEIGHT * sum(1 + length // width for length in lengths), _TALLEST)


def digits_of(unit: str, kind: str = "number") -> str:
    if kind != "number":
        return {"date": "yyyy-mm-dd", "flag": '"TRUE";"TRUE";"FALSE"', "text": WORDS}[kind]
    return "0.0##%" if unit == "%" else "General"


# The sheets of one material class: a row for each joint, and a row for each load or other part.

_FIRST_ROW, _FIRST_COLUMN = 1 + len(Heading._fields), 2
_MOST_ROWS, _MOST_COLUMNS, _LONGEST_LIST = 1_048_576, 16_384, 255
_LABEL_WIDTHS = (13, 28)
_LABELS = {"": say("Joints"), "load": say("Loads")}


class Member(NamedTuple):
    result: JointResult
    strictness: Strictness


class _Sheet:
    """`top` is the row of the first part of the joint that is being written, counted from 0."""

    def __init__(self, book: Book, name: str, columns: list[Column], context: Context) -> None:
        self.name, self.worksheet, self.top = name, book.sheet(name), _FIRST_ROW
        self.numbers = {column: number for number, column in enumerate(columns, _FIRST_COLUMN)}
        self.letters = {column: xl_col_to_name(number) for column, number in self.numbers.items()}
        self.headings = {column: heading(column, context) for column in columns}
        self.digits = {column: _digits(column, self.headings[column], context) for column in columns}
        self.sections: dict[Section, list[str]] = {}
        for column, letter in self.letters.items():
            self.sections.setdefault(column.section, []).append(letter)


def _digits(column: Column, described: Heading, context: Context) -> str:
    if column.section is Section.QUANTITY:
        digits = digits_of(described.unit, context.program.namespace.names[column.name].type)
        return ROUNDED if digits == "General" and not context.program.quantities[column.name].is_input else digits
    if described.unit == "%":
        return "0.0%"
    return ROUNDED if column.section in (Section.TERM, Section.MEASURE) else WORDS


class JointSheets:
    def __init__(
        self, book: Book, number: int, material: MaterialClass, context: Context, members: Sequence[Member]
    ) -> None:
        self._book, self._material, self.context = book, material, context
        shapes, plans = Shapes(context.program, material), dict[Shape, Plan]()
        self._joints: list[tuple[JointResult, Plan]] = []
        for result, strictness in members:
            shape = shapes.of(result, strictness)
            if shape not in plans:
                plans[shape] = plan_joint(context, shape)
            self._joints.append((result, plans[shape]))
        self.plans = list(plans.values())
        used: dict[str, set[Column]] = {"": set()}
        for plan in self.plans:
            for cell in plan.cells:
                used.setdefault(cell.place.kind, set()).add(cell.column)
        self._sheets: dict[str, _Sheet] = {}
        for kind, columns in used.items():
            if not any(column.section is Section.STATUS for column in columns):
                columns.add(OTHER_FINDINGS)  # a row's result needs some status to look at
            label = book.words.text(self._label(kind))
            name = sheet_name(number, label if kind in _LABELS else f"{label[:12]} {len(self._sheets)}", material.name)
            self._sheets[kind] = _Sheet(book, name, in_order(columns, context), context)

    @property
    def title(self) -> Text:
        return self._material.title

    @property
    def count(self) -> int:
        return len(self._joints)

    @property
    def verdicts(self) -> str:
        """The range of the joints' verdicts."""
        sheet = self._sheets[""]
        letter = sheet.letters[RESULT]
        return f"'{sheet.name}'!${letter}${_FIRST_ROW + 1}:${letter}${_FIRST_ROW + self.count}"

    def _label(self, kind: str) -> Text:
        return _LABELS.get(kind) or self.context.program.word(kind)

    def write(self) -> None:
        for result, plan in track(self._joints, say("Working"), self.count, say("joints")):
            self._write_joint(result, plan)
        for kind, sheet in self._sheets.items():
            if sheet.top > _MOST_ROWS or _FIRST_COLUMN + len(sheet.numbers) > _MOST_COLUMNS:
                raise InputError.at(None, fault("workbook.too-large"))
            self._write_headings(kind, sheet)
            self._add_aids(sheet)

    def _write_joint(self, result: JointResult, plan: Plan) -> None:
        book, saved = self._book, SavedValues(self.context, result)
        counts = {"": 1, **{kind: len(parts) for kind, parts in result.joint.inputs.parts.items() if parts}}
        written: dict[str, dict[str, str]] = {kind: {} for kind in counts}
        for place, inputs, _ in rows_of(result):
            sheet, addresses = self._sheets[place.kind], written[place.kind]
            row, worksheet = sheet.top + place.number, sheet.worksheet
            part = inputs.name if place.kind == "load" else result.program.word(inputs.name)
            labels = (result.id, book.words.text(part) if place.kind else result.joint.title)
            for number, label in enumerate(labels):
                book.say(worksheet, row, number, label, book.label)
            worksheet.set_row(row, max(map(height_of, labels, _LABEL_WIDTHS)))
            for column, number in sheet.numbers.items():
                at = At(place, column)
                cell = plan.cells.get(at)
                value, digits = saved(at) if cell else ABSENT, sheet.digits[column]
                if digits == ROUNDED and not isinstance(value, str) and value <= 0:
                    digits = "General"
                style = book.format(cell.look if cell else Look.FORMULA, digits)
                if cell is None or not cell.formula:
                    write_value(worksheet, row, number, value, style)
                    continue
                pieces = cell.formula.split(MARK)
                for index in range(1, len(pieces), 2):
                    key = pieces[index]
                    if key not in addresses:
                        addresses[key] = self._address(plan.references[int(key)], place.kind, counts, saved)
                    pieces[index] = addresses[key]
                worksheet.write_formula(row, number, "=" + "".join(pieces), style, value)
        for kind, count in counts.items():
            self._sheets[kind].top += count

    def _address(self, reference: Reference, seen_from: str, counts: dict[str, int], saved: SavedValues) -> str:
        if isinstance(reference, Saved):
            return _literal(saved(reference.cell))
        place = Place(reference.kind) if isinstance(reference, Down) else reference.place
        sheet = self._sheets[place.kind]
        row, prefix = sheet.top + place.number + 1, "" if place.kind == seen_from else f"'{sheet.name}'!"
        if isinstance(reference, Across):
            letters = sheet.sections.get(reference.section, ["A"])
            return f"{prefix}{letters[0]}{row}:{letters[-1]}{row}"
        letter = sheet.letters[reference.column]
        if isinstance(reference, Down):
            return f"{prefix}{letter}{row}:{letter}{row + counts[place.kind] - 1}"
        return f"{prefix}{letter}{row}"

    def _write_headings(self, kind: str, sheet: _Sheet) -> None:
        book, worksheet = self._book, sheet.worksheet
        title = say("{kind}: {name}", kind=self._label(kind), name=self._material.title)
        book.say(worksheet, 0, 0, title, book.title)
        second = Heading(say("Name") if kind else say("Title"))
        for number, described in enumerate([Heading(say("Joint")), second, *sheet.headings.values()]):
            for row, text in enumerate(described, 1):
                book.say(worksheet, row, number, text, book.heading if row == 1 else book.subheading)
        for row, label in enumerate((say("Symbol"), say("Unit"), say("Source"), say("Name in the rules")), 2):
            book.say(worksheet, row, 1, label, book.subheading)
        for row, height in enumerate((22, 78, 16, 16, 38, 38)):
            worksheet.set_row(row, height)
        for number, width in enumerate(_LABEL_WIDTHS):
            worksheet.set_column(number, number, width)
        for column, number in sheet.numbers.items():
            is_text = column.section is Section.QUANTITY and sheet.digits[column] == WORDS
            worksheet.set_column(number, number, 28 if is_text else 14)
        worksheet.freeze_panes(_FIRST_ROW, _FIRST_COLUMN + 1)
        worksheet.repeat_rows(1, _FIRST_ROW - 1)
        worksheet.repeat_columns(0, _FIRST_COLUMN)
        worksheet.set_print_scale(60)
        worksheet.set_zoom(85)

    def _add_aids(self, sheet: _Sheet) -> None:
        """Colours for statuses, the sign of infinity, and lists of choices."""
        worksheet, bottom, right = sheet.worksheet, sheet.top - 1, max(sheet.numbers.values())
        self._book.colour_statuses(worksheet, _FIRST_ROW, _FIRST_COLUMN, bottom, right)
        corner = f"{xl_col_to_name(_FIRST_COLUMN)}{_FIRST_ROW + 1}"
        is_infinite = f"=IF(ISNUMBER({corner}),ABS({corner})>={number_text(INFINITY)},FALSE)"
        rule = {"type": "formula", "criteria": is_infinite, "format": self._book.infinity}
        worksheet.conditional_format(_FIRST_ROW, _FIRST_COLUMN, bottom, right, rule)
        for column, number in sheet.numbers.items():
            if column.section is Section.QUANTITY:
                choices = [
                    self.context.spell(each) for each in self.context.program.namespace.names[column.name].choices
                ]
                is_plain = all(each.replace("_", "").replace("-", "").replace(" ", "").isalnum() for each in choices)
                if choices and is_plain and len(",".join(choices)) <= _LONGEST_LIST:
                    worksheet.data_validation(
                        _FIRST_ROW, number, bottom, number, {"validate": "list", "source": choices}
                    )


def _literal(value: CellValue) -> str:
    if isinstance(value, bool):
        return "TRUE" if value else "FALSE"
    if isinstance(value, str):
        return quoted(value)
    return f"({number_text(value)})" if value < 0 else number_text(value)


# The sheet of a material class's parameters and tables.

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
    numbers = f"COUNT({VALUE_COLUMN}{FIRST_ROW}:{VALUE_COLUMN}{FIRST_ROW + max(count - 1, 0)})"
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
