"""The sheets of one material class: a row for each joint, and a row for each load or other part."""

from collections.abc import Sequence
from typing import NamedTuple

from xlsxwriter.utility import xl_col_to_name

from cvcheck.base.language import Text, coded, say
from cvcheck.base.output import track
from cvcheck.base.problems import InputError
from cvcheck.formulas.excel_code import ABSENT, INFINITY, number_text, quoted
from cvcheck.model.extension import MaterialClass
from cvcheck.model.results import JointResult
from cvcheck.model.runs import Strictness
from cvcheck.rendering.workbook.cells import (
    MARK,
    OTHER_FINDINGS,
    RESULT,
    Across,
    At,
    Column,
    Down,
    Look,
    Place,
    Plan,
    Reference,
    Saved,
    Section,
)
from cvcheck.rendering.workbook.context import Context
from cvcheck.rendering.workbook.headings import Heading, heading, in_order
from cvcheck.rendering.workbook.saved import CellValue, SavedValues
from cvcheck.rendering.workbook.shapes import Shape, Shapes, rows_of
from cvcheck.rendering.workbook.styles import ROUNDED, WORDS, Book, digits_of, height_of, sheet_name, write_value
from cvcheck.rendering.workbook.verdicts import plan_joint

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
                fault = coded("workbook.too-large", "The calculation has more rows or columns than a sheet can hold.")
                raise InputError.at(None, fault, say("Write it for fewer joints at a time."))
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
