"""The sheets of the calculation workbook: the summary, and each material class's joints, parts and limits."""

import itertools
import re
from collections.abc import Iterable, Iterator, Sequence
from datetime import date
from functools import partial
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
from cvcheck.rendering.workbook.formulas import ABSENT, INFINITY, held, number_text, quoted, split
from cvcheck.rendering.workbook.plan import count_of, passes_in, plan_joint, worst_of
from cvcheck.rendering.xlsx import (
    LONGEST_LIST,
    MOST_COLUMNS,
    MOST_ROWS,
    Book,
    CellValue,
    Format,
    column_width,
    write_cell,
)
from cvcheck.version import __version__

_WORDS = "General;General;General;@"
"""The format of a cell for words, which shrink to fit it."""
_ROUNDED = "[>=1000000]0.000E+00;[>=0.01]0.0###;0.000E+00"
"""For a positive result."""
_LONGEST_NAME, _LONGEST_FORMULA = 31, 8192
_LINE_HEIGHT, _TALLEST = 15, 400
_FOLDED = {"level": 1, "hidden": True}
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
        self.words, self._names = words, set[str]()
        self._formats: dict[tuple[Look, str], Format] = {}
        self.title, self.subtitle = self.style(bold=True, font_size=14), self.style(bold=True, font_size=12)
        heading = {**_LINES, "text_wrap": True, "bg_color": "#DCE6F1", "align": "center"}
        self.heading, self.subheading = (
            self.style(**heading, bold=True, font_size=9),
            self.style(**heading, font_size=9),
        )
        self.label = self.style(**_LINES, text_wrap=True)

    def format(self, look: Look, digits: str = _WORDS) -> Format:
        if (look, digits) not in self._formats:  # every cell asks, and this key is quicker than its properties
            style = self.style(**_LINES, **_LOOKS[look], num_format=digits, align="center", shrink=digits == _WORDS)
            self._formats[look, digits] = style
        return self._formats[look, digits]

    def sheet(self, name: str) -> Worksheet:
        sheet = super().sheet(name)
        sheet.set_margins(0.4, 0.4, 0.6, 0.6)
        sheet.set_footer("&L&A&R&P / &N")
        sheet.hide_gridlines(2)
        return sheet

    def name_for(self, label: Text, material: Text) -> str:
        """A name that no sheet has yet, cut after a word."""
        full = re.sub(r"[^\w .-]", " ", self.words.text(join(" - ", [label, material])))
        for number in itertools.count(1):
            end = f" ({number})" if number > 1 else ""
            cut = full.encode("utf-16-le")[: 2 * (_LONGEST_NAME - len(end))].decode("utf-16-le", "ignore")
            name = (cut if cut == full else re.sub(r"(?<=[^-]) \S*$", "", cut)).strip() + end
            if name.casefold() not in self._names:
                break
        self._names.add(name.casefold())
        return name

    def say(self, sheet: Worksheet, row: int, column: int, text: Text, style: Format) -> None:
        write_cell(sheet, row, column, visible(self.words.text(text), keep="\n"), style)

    def colour_statuses(self, sheet: Worksheet, top: int, left: int, bottom: int, right: int) -> None:
        for status, colour in _ALARMS.items():
            rule = {"type": "cell", "criteria": "==", "value": self.words.code(status)}
            sheet.conditional_format(top, left, bottom, right, {**rule, "format": self.style(bg_color=colour)})


class _PlainWorksheet(Worksheet):  # type: ignore[misc]
    """XlsxWriter searches each formula for newer functions. Ours have none, but a user's text in one might look so."""

    def _prepare_formula(self, formula: str, expand_future_functions: bool = False) -> str:
        if len(formula.encode("utf-16-le")) > 2 * _LONGEST_FORMULA:
            raise InputError.at(None, fault("workbook.too-large"))
        return formula.removeprefix("=")


def _height_of(text: str, width: int) -> int:
    lines = sum(1 + width_of(line) // width for line in text.split("\n"))
    return min(2 + _LINE_HEIGHT * lines, _TALLEST)


def _digits_of(unit: str, kind: str = "number") -> str:
    if kind != "number":
        return "yyyy-mm-dd" if kind == "date" else _WORDS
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
    RESULT: _Heading(say("Result")),
    GREATEST_UTILISATION: _Heading(say("Greatest utilisation of a capacity"), unit="%"),
    OTHER_FINDINGS: _Heading(say("Findings on input, waivers and review")),
    USABLE: _Heading(say("This row's inputs are usable"), source=_SAFEGUARD),
    READY: _Heading(say("All the joint's inputs and limits are usable"), source=_SAFEGUARD),
    UNCHANGED: _Heading(say("This row's inputs are as saved (1 or 0)"), source=_SAFEGUARD),
}


def _heading(column: Column, context: Context) -> _Heading:
    if column in _OWN:
        return _OWN[column]
    if column.section is Section.QUANTITY:
        quantity = context.program.quantities[column.name]
        return _Heading(quantity.title, quantity.symbol, quantity.unit, quantity.source, quantity.name)
    if column.section is Section.TERM:
        term = context.terms[column]
        return _Heading(say("Term of: {title}", title=term.owner))
    rule = context.rules[column.name]
    if column.section is Section.STATUS:
        return _Heading(rule.title, say("Result"), "", rule.source, rule.id)
    aspects = {
        VALUE: _Heading(rule.title, say("Value"), rule.unit, rule.source),
        LIMIT: _Heading(rule.title, say("Limit"), rule.unit, rule.source),
        UTILISATION: _Heading(rule.title, say("Utilisation"), "%", rule.source),
    }
    return aspects[column.aspect]


def _main_columns(context: Context) -> set[Column]:
    """The results, each rule that judges a joint with what it compares, the coefficients, and statistics of tests."""
    inputs = [each for each in context.program.quantities.values() if each.is_input and each.per != "load"]
    names, columns = [each.name for each in inputs if each.per or each.formula], {RESULT, GREATEST_UTILISATION}
    for rule in context.program.rules:
        if rule.judges_joint:
            columns.add(Column(Section.STATUS, rule.id))
            if rule.capacity:
                columns |= {Column(Section.MEASURE, rule.id, each) for each in (VALUE, LIMIT, UTILISATION)}
            elif rule.comparison and not rule.per:
                names += rule.comparison.value.node.values_read()
    return columns | {Column(Section.QUANTITY, name) for name in names}


def _in_order(columns: Iterable[Column], context: Context) -> list[Column]:
    """Inputs as they are declared, derived quantities as they are worked out, and rules as they are listed."""
    program = context.program
    inputs = [name for name, quantity in program.quantities.items() if quantity.is_input]
    names = dict.fromkeys([*inputs, *(each.name for each in program.steps), *context.rules])
    rank = {name: number for number, name in enumerate(names)}
    return sorted(columns, key=lambda each: (each.section, rank.get(each.name, len(rank)), each))


# The sheets of one material class: a row for each joint, and a row for each load or other part.

_FIRST_ROW, _FIRST_COLUMN = 1 + len(_Heading._fields), 2
_WIDTH, _WIDEST, _PAGE = 10, 36, 195  # in digits; a page of so many prints at about two thirds
_LABELS = {"": say("Joints"), "load": say("Loads"), "series": say("Series")}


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
        self.right = len(columns) + _FIRST_COLUMN - 1
        self.texts: dict[int, set[str]] = {number: set() for number in range(self.right + 1)}
        self.main, self.shown = _main_columns(context), set[Column]()
        """The other columns are folded away, and so are not printed."""
        self.firsts: dict[tuple[CellValue, ...], int] = {}
        """So are the rows of tests that an earlier joint shares."""

    def helper(self, row: int, helpers: dict[str, int], piece: str) -> str:
        """The address of a cell, after the row's own, with a piece of a long formula. cvcheck has no value for it."""
        if piece not in helpers:
            helpers[piece] = len(self.texts) + len(helpers)
            self.right = max(self.right, helpers[piece])
            self.worksheet.write_formula(row, helpers[piece], piece, None, "")
        return f"{xl_col_to_name(helpers[piece])}{row + 1}"


def _digits(column: Column, described: _Heading, context: Context) -> str:
    if column.section is Section.QUANTITY:
        digits = _digits_of(described.unit, context.program.namespace.names[column.name].type)
        return _ROUNDED if digits == "General" else digits
    if described.unit == "%":
        return "0.0%"
    return _ROUNDED if column.section in (Section.TERM, Section.MEASURE) else _WORDS


class JointSheets:
    def __init__(
        self, book: CalculationBook, material: MaterialClass, context: Context, members: Sequence[Member]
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
            name = book.name_for(self._label(kind), material.title)
            self._sheets[kind] = _Sheet(book, name, _in_order(columns, context), context)

    @property
    def title(self) -> Text:
        return self._material.title

    def verdicts(self) -> Iterator[tuple[str, str]]:
        """The cell of each joint's result, and what it was when saved."""
        sheet = self._sheets[""]
        for row, (result, _) in enumerate(self._joints, _FIRST_ROW + 1):
            yield f"'{sheet.name}'!{sheet.letters[RESULT]}{row}", result.standing

    def _label(self, kind: str) -> Text:
        return _LABELS.get(kind) or self.context.program.word(kind)

    def write(self) -> None:
        for result, plan in track(self._joints, say("Working"), len(self._joints), say("joints")):
            self._write_joint(result, plan)
        for kind, sheet in self._sheets.items():
            if sheet.top > MOST_ROWS or sheet.right >= MOST_COLUMNS:
                raise InputError.at(None, fault("workbook.too-large"))
            self._write_headings(kind, sheet)
            self._add_aids(sheet)

    def _write_joint(self, result: JointResult, plan: Plan) -> None:
        book, saved = self._book, SavedValues(self.context, result)
        rows, remarks = list(rows_of(result)), {book.words.of(each) for each in _ALARMS}
        counts = {place.kind: place.number + 1 for place, _, _ in rows}
        written: dict[str, dict[str, str]] = {kind: {} for kind in counts}
        for place, inputs, _ in rows:
            sheet, addresses = self._sheets[place.kind], written[place.kind]
            row, worksheet = sheet.top + place.number, sheet.worksheet
            part = (inputs.title or inputs.name) if place.kind == "load" else result.program.word(inputs.name)
            labels = (result.id, book.words.text(part) if place.kind else result.joint.title)
            for number, label in enumerate(labels):
                book.say(worksheet, row, number, label, book.label)
                sheet.texts[number].add(label)
            helper, values = partial(sheet.helper, row, {}), list[CellValue](labels[1:])
            for column, number in sheet.numbers.items():
                at = At(place, column)
                cell = plan.cells.get(at)
                value, digits = saved(at) if cell else ABSENT, sheet.digits[column]
                if digits == _ROUNDED and not isinstance(value, str) and (value <= 0 or round(value, 4) == value < 1e6):
                    digits = "General"
                style = book.format(cell.look if cell else Look.FORMULA, digits)
                is_input = cell and cell.look is Look.INPUT
                if is_input or value in remarks or (column in sheet.main and value != ABSENT):
                    sheet.shown.add(column)
                values.append(labels[0] if is_input else value)
                sheet.texts[number].add(value if isinstance(value, str) else "")
                if cell is None or not cell.formula:
                    write_cell(worksheet, row, number, value, style)
                    continue
                pieces = cell.formula.split(MARK)
                for index in range(1, len(pieces), 2):
                    key = pieces[index]
                    if key not in addresses:
                        addresses[key] = self._address(plan.references[int(key)], place.kind, counts, saved)
                    pieces[index] = addresses[key]
                worksheet.write_formula(row, number, split("".join(pieces), helper), style, value)
            is_repeat = place.kind not in ("", "load") and sheet.firsts.setdefault(tuple(values), row) != row
            worksheet.set_row(
                row, max(_height_of(each, _WIDEST) for each in labels), None, _FOLDED if is_repeat else {}
            )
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
            first, last = reference.run or (0, counts[place.kind] - 1)
            return f"{prefix}{letter}{row + first}" + (f":{letter}{row + last}" if last > first else "")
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
        for row, height in enumerate((22, 66, 16, 16, 38, 38)):
            worksheet.set_row(row, height, None, _FOLDED if row == _FIRST_ROW - 1 else {})
        folded = {number for column, number in sheet.numbers.items() if column not in sheet.shown}
        widths = {
            number: column_width(texts, _WIDTH, _WIDEST)
            for number, texts in sheet.texts.items()
            if number not in folded
        }
        for number in range(sheet.right + 1):
            worksheet.set_column(number, number, widths.get(number, 14), None, {} if number in widths else _FOLDED)
        worksheet.freeze_panes(_FIRST_ROW, _FIRST_COLUMN + 1)
        worksheet.set_header("&L&B" + visible(book.words.text(title))[:100].replace("&", "&&"))
        worksheet.print_area(1, 0, sheet.top - 1, len(sheet.texts) - 1)
        worksheet.repeat_rows(1, _FIRST_ROW - 1)
        worksheet.repeat_columns(0, 1 if kind else 0)
        worksheet.fit_to_pages(1 + sum(widths.values()) // _PAGE, 0)
        worksheet.set_zoom(85)

    def _add_aids(self, sheet: _Sheet) -> None:
        """Colours for statuses, the sign of infinity, and lists of choices."""
        worksheet, bottom, right = sheet.worksheet, sheet.top - 1, len(sheet.texts) - 1
        self._book.colour_statuses(worksheet, _FIRST_ROW, _FIRST_COLUMN, bottom, right)
        corner = f"{xl_col_to_name(_FIRST_COLUMN)}{_FIRST_ROW + 1}"
        is_infinite = f"=IF(ISNUMBER({corner}),ABS({corner})>={number_text(INFINITY)},FALSE)"
        rule = {"type": "formula", "criteria": is_infinite, "format": self._book.style(num_format='"∞";"−∞"')}
        worksheet.conditional_format(_FIRST_ROW, _FIRST_COLUMN, bottom, right, rule)
        for column, number in sheet.numbers.items():
            if column.section is Section.QUANTITY:
                choices = self.context.choices(column.name)
                is_plain = all(each.replace("_", "").replace("-", "").replace(" ", "").isalnum() for each in choices)
                if choices and is_plain and len(",".join(choices)) <= LONGEST_LIST:
                    worksheet.data_validation(
                        _FIRST_ROW, number, bottom, number, {"validate": "list", "source": choices}
                    )


def _literal(value: CellValue) -> str:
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
        sheet.set_column(column, column, width, None, _FOLDED if column > _SAVED_AT else {})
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
    (
        say("Folded cells"),
        say("Intermediate steps, and tests that joints share. Press + in the margin to see or print them."),
    ),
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
        sheet.print_area(0, 0, self._row - 1, 1)

    def _verdict(self, result: Result, groups: Sequence[JointSheets]) -> None:
        """Two folded columns gather the verdicts and the changed limits, so that no formula grows with the job."""
        words, sheet, outcomes = self._book.words, self._sheet, [each.standing for each in result.joints]
        for row, (cell, outcome) in enumerate(each for group in groups for each in group.verdicts()):
            sheet.write_formula(row, 2, cell, None, words.of(outcome))
        for row, group in enumerate(groups):
            sheet.write_formula(row, 3, group.context.limits.changes(), None, 0)
        sheet.set_column(2, 3, _WIDTH, None, _FOLDED)
        self._subtitle(say("Verdict"))
        top, total, cells = self._row, len(outcomes), f"C1:C{len(outcomes) or 1}"
        verdict = worst_of([cells], f"B{top + 2}={total}", words, passed=words.code("pass"))
        self._formula(say("Verdict"), words.code("fail") if result.failures else verdict, words.of(result.verdict))
        self._book.colour_statuses(sheet, top, 1, top, 1)
        self._formula(say("Joints that pass"), passes_in(cells, words), sum(map(outcomes.count, ("pass", "waived"))))
        for label, status in ((say("Of those, with a waiver"), "waived"), (say("Joints that fail"), "fail")):
            self._formula(label, count_of(status, [cells], words), outcomes.count(status))
        self._formula(say("Joints with no verdict"), f"{total}-B{top + 2}-B{top + 4}", outcomes.count("error"))
        self._formula(say("Limits changed here"), f"SUM(D1:D{len(groups) or 1})", 0)
        self._lines([(say("Verdict as saved"), join("; ", [result.headline, *result.reasons_to_fail]))])

    def _formula(self, label: Text, formula: str, saved: str | int) -> None:
        self._book.say(self._sheet, self._row, 0, label, self._book.label)
        self._sheet.write_formula(self._row, 1, formula, self._book.format(Look.FORMULA), saved)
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
