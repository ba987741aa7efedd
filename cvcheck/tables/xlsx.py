"""The sheets of an xlsx workbook as the user sees them, with merged cells filled in."""

import io
import re
import warnings
import zipfile
from typing import IO, Any, NamedTuple
from xml.etree.ElementTree import Element

import openpyxl
from openpyxl.cell.read_only import ReadOnlyCell
from openpyxl.utils.cell import range_boundaries
from openpyxl.worksheet._reader import FORMULA_TAG, VALUE_TAG, WorkSheetParser

from cvcheck.base import limits
from cvcheck.base.files import Source
from cvcheck.base.language import say
from cvcheck.base.problems import InputError, Location, fault, quote
from cvcheck.parsing.numbers import Numeral
from cvcheck.tables.cells import Cell, Formatted, Merge, Row, UnsavedFormula, too_large

# Strict OOXML differs from the usual kind in its namespaces, and openpyxl knows only the usual ones.
_STRICT = b"http://purl.oclc.org/ooxml/"
_STRICT_NAMESPACE = re.compile(re.escape(_STRICT) + rb"(spreadsheetml|officeDocument|drawingml)/")
_USUAL_NAMESPACE = rb"http://schemas.openxmlformats.org/\1/2006/"

_RECALCULATE_ON_OPENING = re.compile(rb"""<(?:\w+:)?calcPr\b[^>]{0,500}?\bfullCalcOnLoad=["'](?:1|true)""")


class Sheet(NamedTuple):
    """`rows` has every row from the first, empty ones too."""

    name: str
    rows: list[Row]
    merged: tuple[Merge, ...]


class _Formula(NamedTuple):
    """`block` is its cell, or all the cells of an array formula. `saved` is None if no result was saved."""

    block: Merge
    text: str
    saved: object

    @property
    def pattern(self) -> tuple[int, str]:
        """The same for a formula that is filled down a column."""
        return self.block.first_column, re.sub(r"(?<=[A-Z])\d+", "", self.text)


class _Parser(WorkSheetParser):
    """openpyxl's read-only mode gives either formulas or values, and no merges. Its parser gives all in one pass."""

    def __init__(self, stream: IO[bytes], sheet: Any) -> None:
        book = sheet.parent
        super().__init__(stream, sheet._shared_strings, True, book.epoch, book._date_formats, book._timedelta_formats)
        self.formulas: list[_Formula] = []
        self._shared: dict[str | None, str] = {}

    def parse_cell(self, element: Element) -> Any:
        cell = super().parse_cell(element)
        if (formula := element.find(FORMULA_TAG)) is not None:
            text = formula.text or ""
            if formula.get("t") == "shared":  # only the first cell of a shared formula has its text
                text = self._shared.setdefault(formula.get("si"), text)
            block = Merge(cell["row"], cell["row"], cell["column"] - 1, cell["column"] - 1)
            if formula.get("t") == "array" and "ref" in formula.attrib:
                block = _block(formula.attrib["ref"])
            gave_empty_text = element.get("t") == "str" and element.findtext(VALUE_TAG) == ""
            self.formulas.append(_Formula(block, f"={text}", "" if gave_empty_text else cell["value"]))
        return cell


class _Allowance:
    """Counts the cells of a workbook, so that no sheet or merge can make unbounded work."""

    def __init__(self, source: Source) -> None:
        self._source, self._left = source, limits.WORKBOOK_CELLS

    def spend(self, cells: int) -> None:
        self._left -= cells
        if self._left < 0:
            raise _too_many_cells(self._source)


def read_sheets(source: Source, data: bytes) -> list[Sheet]:
    try:
        members = _unpack(source, data)
        if any(_STRICT in content for name, content in members.items() if name.endswith(".rels")):
            data = _with_usual_namespaces(members)
        by_script = any(_RECALCULATE_ON_OPENING.search(content) for content in members.values())
        del members
        allowance = _Allowance(source)
        with warnings.catch_warnings(action="ignore"):  # about styles and extensions, which hold no data
            book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True, keep_links=False)
            return [_sheet(sheet, allowance, by_script=by_script) for sheet in book.worksheets]
    except InputError:
        raise
    except Exception as error:  # a damaged workbook can fail anywhere in zipfile, the XML parser or openpyxl
        raise InputError.at(Location(source.name), fault("workbook.damaged", reason=quote(error))) from None


def _unpack(source: Source, data: bytes) -> dict[str, bytes]:
    """The files in a workbook. One that is past a limit is refused before the slow work of parsing it."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        if sum(member.file_size for member in archive.infolist()) > limits.WORKBOOK_BYTES:
            raise too_large(source, say("{size} MB when unpacked", size=limits.WORKBOOK_BYTES // limits.MEGABYTE))
        members = {member.filename: archive.read(member) for member in archive.infolist()}
    elements = sum(each.count(b"<") - each.count(b"</") for each in members.values())
    cells = sum(each.count(b"<c ") + each.count(b"<c>") + each.count(b"<c/") for each in members.values())
    if elements > 3 * limits.WORKBOOK_CELLS or cells > limits.WORKBOOK_CELLS:
        raise _too_many_cells(source)
    if any(re.search(rb'<row [^>]{0,200}?\br="(?:[2-9]\d{6}|\d{8})', each) for each in members.values()):
        raise too_large(source, say("{count} rows", count=f"{limits.TABLE_ROWS:,}"))
    return members


def _with_usual_namespaces(members: dict[str, bytes]) -> bytes:
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        for name, content in members.items():
            archive.writestr(name, _STRICT_NAMESPACE.sub(_USUAL_NAMESPACE, content))
    return packed.getvalue()


def _sheet(sheet: Any, allowance: _Allowance, *, by_script: bool) -> Sheet:
    rows: list[Row] = []
    with sheet._get_source() as stream:
        parser = _Parser(stream, sheet)
        for number, parsed in parser.parse():
            if number < 1:
                raise ValueError(f"row {number}")
            width = max((cell["column"] for cell in parsed), default=0)
            allowance.spend(width + max(number - len(rows) - 1, 0) or 1)
            rows.extend(Row(skipped, []) for skipped in range(len(rows) + 1, number + 1))
            cells = rows[number - 1].cells
            cells.extend([""] * (width - len(cells)))
            for cell in parsed:
                if cell["value"] is not None:
                    cells[cell["column"] - 1] = _as_seen(ReadOnlyCell(sheet, **cell))
    widest = max((len(row.cells) for row in rows), default=0)
    for formula in _unsaved(parser.formulas, by_script=by_script):
        _fill(rows, formula.block, widest, UnsavedFormula(formula.text), allowance)
    merged = tuple(_block(each.ref) for each in parser.merged_cells.mergeCell) if parser.merged_cells else ()
    for merge in merged:
        if merge.first_row <= len(rows):
            _fill(rows, merge, widest, rows[merge.first_row - 1].cell(merge.first_column), allowance)
    return Sheet(sheet.title, rows, merged)


def _unsaved(formulas: list[_Formula], *, by_script: bool) -> list[_Formula]:
    """The formulas whose saved value is not their result.

    A script cannot calculate, so it saves nothing or 0, and asks Excel to recalculate on opening. Its 0 is
    believed only where it saved another result for the same formula in another row.
    """
    if not by_script:
        return [formula for formula in formulas if formula.saved is None]
    calculated = {formula.pattern for formula in formulas if formula.saved}
    return [
        formula
        for formula in formulas
        if formula.saved is None or (not formula.saved and formula.pattern not in calculated)
    ]


def _fill(rows: list[Row], block: Merge, widest: int, value: Cell, allowance: _Allowance) -> None:
    """Put a value in each cell of a block, as far as the sheet is in use."""
    end = min(block.last_column + 1, widest)
    for row in rows[block.first_row - 1 : block.last_row]:
        allowance.spend(max(end - min(block.first_column, len(row.cells)), 1))
        row.cells.extend([""] * (end - len(row.cells)))
        for column in range(block.first_column, end):
            row.cells[column] = value


def _block(reference: str) -> Merge:
    left, top, right, bottom = range_boundaries(reference)
    return Merge(top or 1, bottom or limits.TABLE_ROWS, (left or 1) - 1, (right or limits.TABLE_COLUMNS) - 1)


def _as_seen(cell: ReadOnlyCell) -> Cell:
    value = cell.value
    if not isinstance(value, int | float) or isinstance(value, bool):
        return str(value).strip().removesuffix(" 00:00:00")  # a date comes with a time
    code = cell.number_format or "General"
    if "%" in code and "%" in re.sub(r'"[^"]*"|\\.', "", code):
        digits = f"{value * 100:.13g}"  # Excel holds 85 % as 0.85, and the product has noise in its last digits
        return Numeral.of(f"{digits}%", float(digits), "%")
    return float(value) if code == "General" else Formatted.of(value, code)


def _too_many_cells(source: Source) -> InputError:
    return too_large(source, say("{count} cells", count=f"{limits.WORKBOOK_CELLS:,}"))
