"""The sheets of the calculation workbook: the summary, and each material class's joints, parts and limits."""

import re
from collections.abc import Iterable, Iterator, Sequence
from datetime import date
from typing import NamedTuple

from xlsxwriter.utility import xl_col_to_name
from xlsxwriter.worksheet import Worksheet

from cvcheck.base.display import visible, width_of
from cvcheck.base.language import Text, join, say, sentences
from cvcheck.base.output import track
from cvcheck.base.problems import InputError, fault
from cvcheck.formulas.functions import Mode
from cvcheck.model.extension import MaterialClass
from cvcheck.model.results import JointResult
from cvcheck.model.runs import Result, Strictness, title_block
from cvcheck.rendering.workbook.cells import (
    FIRST_LIMIT_ROW,
    GREATEST_UTILISATION,
    LIMIT,
    MARK,
    OTHER_FINDINGS,
    READY,
    RECALCULATE,
    RESULT,
    UNCHANGED,
    USABLE,
    UTILISATION,
    VALUE,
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
    SavedValues,
    Section,
    Shape,
    Shapes,
    Words,
    rows_of,
)
from cvcheck.rendering.workbook.formulas import ABSENT, INFINITY, held, number_text, quoted
from cvcheck.rendering.workbook.plan import count_of, plan_joint, worst_of
from cvcheck.rendering.xlsx import LONGEST_LIST, MOST_COLUMNS, MOST_ROWS, Book, CellValue, Format, write_cell
from cvcheck.version import __version__

_WORDS = "General;General;General;@"
"""The format of a cell for words, which shrink to fit it."""
_ROUNDED = "[>=1000000]0.000E+00;[>=0.01]0.0###;0.000E+00"
"""For a positive result."""
_LONGEST_NAME = 31
_LINE_HEIGHT, _TALLEST = 15, 400
_LINES = {"border": 1, "border_color": "#BFBFBF", "valign": "vcenter"}
_LOOKS: dict[Look, dict[str, object]] = {
    Look.INPUT: {"font_color": "#0000C0", "bg_color": "#FFF9DB"},
    Look.FORMULA: {},
    Look.FIXED: {"italic": True, "bg_color": "#E7E7E7"},
}
_ALARMS = {"fail": "#FFC7CE", "error": "#FFC7CE", "stale": "#FFD699", "warn": "#FFEB9C", "waived": "#DDEBF7"}


class CalculationBook(Book):
    """The workbook in one language, with its formats."""

    def __init__(self, day: date, words: Words) -> None:
        super().__init__(day)
        self._workbook.worksheet_class = _PlainWorksheet
        self.words = words
        self._formats: dict[tuple[Look, str], Format] = {}
        self.title, self.subtitle = self.style(bold=True, font_size=14), self.style(bold=True, font_size=12)
        heading = {**_LINES, "text_wrap": True, "bg_color": "#DCE6F1", "align": "center"}
        self.heading, self.subheading = self.style(**heading, bold=True), self.style(**heading, font_size=9)
        self.label = self.style(**_LINES, text_wrap=True)

    def format(self, look: Look, digits: str = _WORDS) -> Format:
        if (look, digits) not in self._formats:  # every cell asks, and this key is quicker than its properties
            style = self.style(**_LINES, **_LOOKS[look], num_format=digits, align="center", shrink=digits == _WORDS)
            self._formats[look, digits] = style
        return self._formats[look, digits]

    def sheet(self, name: str) -> Worksheet:
        sheet = super().sheet(name)
        sheet.set_margins(0.4, 0.4, 0.5, 0.7)
        sheet.set_footer("&L&A&R&P / &N")
        sheet.hide_gridlines(2)
        return sheet

    def say(self, sheet: Worksheet, row: int, column: int, text: Text, style: Format) -> None:
        write_cell(sheet, row, column, visible(self.words.text(text), keep="\n"), style)

    def colour_statuses(self, sheet: Worksheet, top: int, left: int, bottom: int, right: int) -> None:
        for status, colour in _ALARMS.items():
            rule = {"type": "cell", "criteria": "==", "value": self.words.code(status)}
            sheet.conditional_format(top, left, bottom, right, {**rule, "format": self.style(bg_color=colour)})


class _PlainWorksheet(Worksheet):  # type: ignore[misc]
    """XlsxWriter searches each formula for newer functions. Ours have none, but a user's text in one might look so."""

    def _prepare_formula(self, formula: str, expand_future_functions: bool = False) -> str:
        return formula.removeprefix("=")


def sheet_name(number: int, label: str, material_class: str) -> str:
    """The number keeps the names of different classes apart, however they are cut."""
    name = re.sub(r"[^\w .-]", "_", f"{number} {label} {material_class}", flags=re.UNICODE)
    return name.encode("utf-16-le")[: 2 * _LONGEST_NAME].decode("utf-16-le", "ignore").strip()


def _height_of(text: str, width: int) -> int:
    lines = sum(1 + width_of(line) // width for line in text.split("\n"))
    return min(2 + _LINE_HEIGHT * lines, _TALLEST)


def _digits_of(unit: str, kind: str = "number") -> str:
    if kind != "number":
        return {"date": "yyyy-mm-dd", "flag": '"TRUE";"TRUE";"FALSE"', "text": _WORDS}[kind]
    return "0.0##%" if unit == "%" else "General"


# The order and the headings of the columns.

_SAFEGUARD = say("cvcheck safeguard")


class _Heading(NamedTuple):
    """One row of the sheet for each field. `name` is what the rule files call it."""

    title: Text
    symbol: Text = ""
    unit: str = ""
    source: Text = ""
    name: str = ""


_OWN = {
    RESULT: _Heading(say("Result"), name="@result"),
    GREATEST_UTILISATION: _Heading(say("Greatest utilisation of a capacity"), unit="%", name="@utilisation"),
    OTHER_FINDINGS: _Heading(say("Findings on input, waivers and review"), name="@findings"),
    USABLE: _Heading(say("This row's inputs are usable"), source=_SAFEGUARD, name="@usable"),
    READY: _Heading(say("All the joint's inputs and limits are usable"), source=_SAFEGUARD, name="@ready"),
    UNCHANGED: _Heading(say("This row's inputs are as saved (1 or 0)"), source=_SAFEGUARD, name="@unchanged"),
}


def _heading(column: Column, context: Context) -> _Heading:
    if column in _OWN:
        return _OWN[column]
    if column.section is Section.QUANTITY:
        quantity = context.program.quantities[column.name]
        return _Heading(quantity.title, quantity.symbol, quantity.unit, quantity.source, quantity.name)
    if column.section is Section.TERM:
        term = context.terms[column]
        return _Heading(say("Term of: {title}", title=term.owner), f"{term.how}(…)", name=f"@term.{int(column.name)}")
    rule = context.rules[column.name]
    if column.section is Section.STATUS:
        return _Heading(rule.title, say("Result"), "", rule.source, rule.id)
    aspects = {
        VALUE: _Heading(rule.title, say("Value"), rule.unit, rule.source, f"{rule.id} @value"),
        LIMIT: _Heading(rule.title, say("Limit"), rule.unit, rule.source, f"{rule.id} @limit"),
        UTILISATION: _Heading(rule.title, say("Utilisation"), "%", rule.source, f"{rule.id} @utilisation"),
    }
    return aspects[column.aspect]


def _in_order(columns: Iterable[Column], context: Context) -> list[Column]:
    """Inputs as they are declared, derived quantities as they are worked out, and rules as they are listed."""
    program = context.program
    inputs = [name for name, quantity in program.quantities.items() if quantity.is_input]
    names = dict.fromkeys([*inputs, *(each.name for each in program.steps), *context.rules])
    rank = {name: number for number, name in enumerate(names)}
    return sorted(columns, key=lambda each: (each.section, rank.get(each.name, len(rank)), each))


# The sheets of one material class: a row for each joint, and a row for each load or other part.

_FIRST_ROW, _FIRST_COLUMN = 1 + len(_Heading._fields), 2
_LABEL_WIDTHS = (13, 28)
_LABELS = {"": say("Joints"), "load": say("Loads")}


class Member(NamedTuple):
    result: JointResult
    strictness: Strictness


class _Sheet:
    """`top` is the row of the first part of the joint that is being written, counted from 0."""

    def __init__(self, book: CalculationBook, name: str, columns: list[Column], context: Context) -> None:
        self.name, self.worksheet, self.top = name, book.sheet(name), _FIRST_ROW
        self.numbers = {column: number for number, column in enumerate(columns, _FIRST_COLUMN)}
        self.letters = {column: xl_col_to_name(number) for column, number in self.numbers.items()}
        self.headings = {column: _heading(column, context) for column in columns}
        self.digits = {column: _digits(column, self.headings[column], context) for column in columns}
        self.sections: dict[Section, list[str]] = {}
        for column, letter in self.letters.items():
            self.sections.setdefault(column.section, []).append(letter)


def _digits(column: Column, described: _Heading, context: Context) -> str:
    if column.section is Section.QUANTITY:
        digits = _digits_of(described.unit, context.program.namespace.names[column.name].type)
        return _ROUNDED if digits == "General" and not context.program.quantities[column.name].is_input else digits
    if described.unit == "%":
        return "0.0%"
    return _ROUNDED if column.section in (Section.TERM, Section.MEASURE) else _WORDS


class JointSheets:
    def __init__(
        self, book: CalculationBook, number: int, material: MaterialClass, context: Context, members: Sequence[Member]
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
            self._sheets[kind] = _Sheet(book, name, _in_order(columns, context), context)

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
            if sheet.top > MOST_ROWS or _FIRST_COLUMN + len(sheet.numbers) > MOST_COLUMNS:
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
            part = (inputs.title or inputs.name) if place.kind == "load" else result.program.word(inputs.name)
            labels = (result.id, book.words.text(part) if place.kind else result.joint.title)
            for number, label in enumerate(labels):
                book.say(worksheet, row, number, label, book.label)
            worksheet.set_row(row, max(map(_height_of, labels, _LABEL_WIDTHS)))
            for column, number in sheet.numbers.items():
                at = At(place, column)
                cell = plan.cells.get(at)
                value, digits = saved(at) if cell else ABSENT, sheet.digits[column]
                if digits == _ROUNDED and not isinstance(value, str) and value <= 0:
                    digits = "General"
                style = book.format(cell.look if cell else Look.FORMULA, digits)
                if cell is None or not cell.formula:
                    write_cell(worksheet, row, number, value, style)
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
        second = _Heading(say("Name") if kind else say("Title"))
        for number, described in enumerate([_Heading(say("Joint")), second, *sheet.headings.values()]):
            for row, text in enumerate(described, 1):
                book.say(worksheet, row, number, text, book.heading if row == 1 else book.subheading)
        for row, label in enumerate((say("Symbol"), say("Unit"), say("Source"), say("Name in the rules")), 2):
            book.say(worksheet, row, 1, label, book.subheading)
        for row, height in enumerate((22, 78, 16, 16, 38, 38)):
            worksheet.set_row(row, height)
        for number, width in enumerate(_LABEL_WIDTHS):
            worksheet.set_column(number, number, width)
        for column, number in sheet.numbers.items():
            is_text = column.section is Section.QUANTITY and sheet.digits[column] == _WORDS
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
        rule = {"type": "formula", "criteria": is_infinite, "format": self._book.style(num_format='"∞";"−∞"')}
        worksheet.conditional_format(_FIRST_ROW, _FIRST_COLUMN, bottom, right, rule)
        for column, number in sheet.numbers.items():
            if column.section is Section.QUANTITY:
                choices = [
                    self.context.spell(each) for each in self.context.program.namespace.names[column.name].choices
                ]
                is_plain = all(each.replace("_", "").replace("-", "").replace(" ", "").isalnum() for each in choices)
                if choices and is_plain and len(",".join(choices)) <= LONGEST_LIST:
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
_LIMIT_COLUMNS = (
    (say("Title"), 52),
    (say("Symbol"), 12),
    (say("Keys"), 30),
    (say("Value"), 14),
    (say("Unit"), 9),
    (say("Source"), 30),
    (say("Saved value"), 14),
    (say("Name in the rules"), 34),
)
_VALUE_AT, _SAVED_AT = 3, 6
_READINGS = {
    Mode.LINEAR: say("linear between the keys"),
    Mode.STEPS_FROM: say("between two keys, the lower key's value"),
    Mode.STEPS_UP_TO: say("between two keys, the higher key's value"),
}


def write_limits(book: CalculationBook, context: Context, material: Text) -> None:
    limits, words, program = context.limits, context.words, context.program
    sheet = book.sheet(limits.sheet)
    book.say(sheet, 0, 0, say("{kind}: {name}", kind=LIMITS, name=material), book.title)
    book.say(sheet, FIRST_LIMIT_ROW - 3, 0, say("Every limit is a number"), book.label)
    count = len(limits.all)
    numbers = f"COUNT({VALUE_COLUMN}{FIRST_LIMIT_ROW}:{VALUE_COLUMN}{FIRST_LIMIT_ROW + max(count - 1, 0)})"
    usable = f"=IF({numbers}={count},{words.code('ok')},{words.code('error')})"
    sheet.write_formula(FIRST_LIMIT_ROW - 3, _VALUE_AT, usable, book.format(Look.FORMULA), words.of("ok"))
    book.colour_statuses(sheet, FIRST_LIMIT_ROW - 3, _VALUE_AT, FIRST_LIMIT_ROW - 3, _VALUE_AT)
    for column, (heading, width) in enumerate(_LIMIT_COLUMNS):
        book.say(sheet, FIRST_LIMIT_ROW - 2, column, heading, book.heading)
        sheet.set_column(column, column, width)
    for quantity, labels, value, row in limits.all:
        table = program.namespace.names[quantity.name].table
        readings = [_READINGS[axis.mode] for axis in (table.axes if table else ()) if axis.mode in _READINGS]
        title, keys = join("; ", [quantity.title, *readings]), ", ".join(map(context.spell, labels))
        texts = (title, quantity.symbol, keys, "", quantity.unit, quantity.source, "", quantity.name)
        for column, text in enumerate(texts):
            book.say(sheet, row - 1, column, text, book.label)
        for column, look in ((_VALUE_AT, Look.INPUT), (_SAVED_AT, Look.FIXED)):
            write_cell(sheet, row - 1, column, held(value), book.format(look, _digits_of(quantity.unit)))
    sheet.freeze_panes(FIRST_LIMIT_ROW - 1, 0)
    sheet.repeat_rows(FIRST_LIMIT_ROW - 2)
    sheet.fit_to_pages(1, 0)


# The first sheet: title block, verdict, legend, and what the verdict rests on.

_Line = tuple[Text, Text]
_SUMMARY_WIDTHS, _MOST_NAMED = (34, 100), 10
_LEGEND = (
    (Look.INPUT, say("Input"), say("An input or a limit. Change it, and the formulas follow.")),
    (Look.FORMULA, say("Formula"), say("Made from the same rule formula as cvcheck's verdict.")),
    (
        Look.FIXED,
        say("Fixed value"),
        say(
            "A value that no cell computes, such as a test statistic or the damage of a spectrum. It follows no change."
        ),
    ),
)
_NOTES = (
    (RECALCULATE, say("A fixed value was changed, or something on which it rests. Run cvcheck on the changed design.")),
    (say("ERROR"), say("An input is blank, is not a number or is out of range, or a formula has no result.")),
    ("–", say("The quantity does not exist, or the rule does not apply.")),
    ("∞", say("Infinity, which a cell holds as 1E+303.")),
    (
        say("Changes"),
        say(
            "A change here is a trial, and does not reach the specification. Do not sort, add or delete rows. "
            "Warnings about input, review answers and the lists below stay as they were saved."
        ),
    ),
)


class Summary:
    """The sheet takes its place when this is made, and is written last."""

    def __init__(self, book: CalculationBook) -> None:
        self._book, self._sheet, self._row = book, book.sheet(book.words.text(say("Summary"))), 0

    def write(self, result: Result, groups: Sequence[JointSheets]) -> None:
        book, sheet = self._book, self._sheet
        for column, width in enumerate(_SUMMARY_WIDTHS):
            sheet.set_column(column, column, width)
        sheet.set_portrait()
        sheet.fit_to_pages(1, 0)
        book.say(sheet, 0, 0, say("Calculation workbook"), book.title)
        self._row = 2
        self._lines(_title_block(result))
        self._verdict(result, groups)
        self._subtitle(say("Legend"))
        for look, name, meaning in _LEGEND:
            self._lines([(name, meaning)])
            book.say(sheet, self._row - 1, 0, name, book.format(look))
        self._lines(_NOTES)
        self._section(say("Results that do not follow a change"), _fixed_results(groups, book))
        self._section(say("Failures of the run"), [(str(each.location or ""), each.what) for each in result.failures])
        self._section(say("Waivers"), _waivers(result))
        self._section(say("Warnings"), _warnings(result, book))
        self._section(say("Looser rules"), [(each.name, sentences(each.change, each.reason)) for each in result.looser])

    def _verdict(self, result: Result, groups: Sequence[JointSheets]) -> None:
        words, ranges, total = self._book.words, [group.verdicts for group in groups], len(result.joints)
        self._subtitle(say("Verdict"))
        verdict = worst_of(ranges, f"{count_of('pass', ranges, words)}={total}", words)
        top = self._row
        self._formula(say("Verdict"), words.code("fail") if result.failures else verdict, words.of(result.verdict))
        self._book.colour_statuses(self._sheet, top, 1, top, 1)
        for label, status in ((say("Joints that pass"), "pass"), (say("Joints that fail"), "fail")):
            self._formula(label, count_of(status, ranges, words), sum(each.verdict == status for each in result.joints))
        self._formula(say("Joints with no verdict"), f"{total}-B{top + 2}-B{top + 3}", 0)
        self._formula(say("Limits changed here"), "+".join(group.context.limits.changes() for group in groups), 0)
        self._lines([(say("Verdict as saved"), join("; ", [result.headline, *result.reasons_to_fail]))])

    def _formula(self, label: Text, formula: str, saved: str | int) -> None:
        self._book.say(self._sheet, self._row, 0, label, self._book.label)
        self._sheet.write_formula(self._row, 1, f"={formula}", self._book.format(Look.FORMULA), saved)
        self._row += 1

    def _subtitle(self, title: Text) -> None:
        self._book.say(self._sheet, self._row + 1, 0, title, self._book.subtitle)
        self._row += 2

    def _section(self, title: Text, lines: Iterable[_Line]) -> None:
        if listed := list(lines):
            self._subtitle(title)
            self._lines(listed)

    def _lines(self, lines: Iterable[_Line]) -> None:
        for line in lines:
            for column, text in enumerate(line):
                self._book.say(self._sheet, self._row, column, text, self._book.label)
            height = max(
                _height_of(self._book.words.text(text), width)
                for text, width in zip(line, _SUMMARY_WIDTHS, strict=True)
            )
            self._sheet.set_row(self._row, height)
            self._row += 1


def _title_block(result: Result) -> list[_Line]:
    stated = title_block(result)
    lines: list[_Line] = [
        (say("Company"), stated["company"]),
        (say("Project"), stated["name"]),
        (say("Hull number"), stated["hull_number"]),
        (say("Client"), stated["client"]),
        (say("Document"), stated["document"]),
        (say("Revision"), stated["revision"]),
        (say("Date"), result.date.isoformat()),
        (say("Program"), f"cvcheck {__version__}"),
    ]
    return [(label, value) for label, value in lines if value]


def _fixed_results(groups: Sequence[JointSheets], book: CalculationBook) -> Iterator[_Line]:
    """The derived quantities and checks that are values for at least one joint."""
    for group in groups:
        context, titles = group.context, dict[str, None]()
        for plan in group.plans:
            for (_, column), cell in plan.cells.items():
                is_input = column.section is Section.QUANTITY and context.program.quantities[column.name].is_input
                if cell.look is Look.FIXED and not is_input and column.section is not Section.TERM:
                    titles[book.words.text(_heading(column, context).title)] = None
        if titles:
            yield group.title, say("Where their cells are grey: {titles}", titles="; ".join(titles))


def _waivers(result: Result) -> Iterator[_Line]:
    for joint, check in result.findings("waived"):
        subject = join(" / ", filter(None, (joint.id, joint.part_name(check))))
        yield subject, sentences(check.finding, check.waiver_remark)


def _warnings(result: Result, book: CalculationBook) -> Iterator[_Line]:
    """Each once, with the joints that it touches."""
    touched: dict[str, dict[str, None]] = {}
    for joint, check in result.findings("warn"):
        touched.setdefault(book.words.text(sentences(check.finding, check.remedy)), {})[joint.id] = None
    for warning, joints in touched.items():
        more = f", … ({len(joints):,})" if len(joints) > _MOST_NAMED else ""
        yield ", ".join(list(joints)[:_MOST_NAMED]) + more, warning
    for each in result.tolerated_warnings:
        yield str(each.location or ""), sentences(each.what, each.advice)
