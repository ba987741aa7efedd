"""The sheets of an xlsx workbook as the user sees them, with merged cells filled in."""

import html
import io
import re
import warnings
import zipfile
from collections.abc import Callable, Collection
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
from cvcheck.tables.cells import Cell, Merge, Row, UnsavedFormula, too_large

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
    if isinstance(value, int | float) and not isinstance(value, bool):
        # Excel holds 85 % as 0.85; give it as the user sees it.
        shown_as = cell.number_format or ""
        is_percentage = "%" in shown_as and "%" in re.sub(r'"[^"]*"|\\.', "", shown_as)
        return f"{value * 100:.13g}%" if is_percentage else float(value)
    return str(value).strip().removesuffix(" 00:00:00")  # a date comes with a time


def _too_many_cells(source: Source) -> InputError:
    return too_large(source, say("{count} cells", count=f"{limits.WORKBOOK_CELLS:,}"))


# What a number format adds to a workbook's cell: the zeros of a name such as 010, or a unit such as kN.

_FORMAT_CODE = re.compile(rb'formatCode="([^"]*)"')
_TOKEN = re.compile(r'"[^"]*"|\[[^\]]*\]|[\\_*].|General|G/標準|.', re.IGNORECASE)


def has_format(data: bytes, test: Callable[[str], object]) -> bool:
    """Whether a workbook defines a number format that passes the test. Its sheets are not read."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        styles = b"".join(archive.read(name) for name in archive.namelist() if name.endswith("styles.xml"))
    return any(test(html.unescape(code.decode(errors="replace"))) for code in _FORMAT_CODE.findall(styles))


def read_formats(source: Source, data: bytes, sheet: str, columns: Collection[int]) -> dict[tuple[int, int], str]:
    """The format of each number in these columns, by row from 1 and column from 0."""
    import openpyxl  # slow to load

    found = {}
    try:
        with warnings.catch_warnings(action="ignore"):  # about styles and extensions, which hold no data
            book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True, keep_links=False)
            for each in (each for each in book.worksheets if each.title == sheet):
                each.reset_dimensions()  # type: ignore[attr-defined, unused-ignore]
                for number, row in enumerate(each.iter_rows(max_col=max(columns) + 1), 1):
                    for column in columns:
                        if isinstance(row[column].value, int | float):
                            found[number, column] = row[column].number_format or ""
    except Exception as error:  # a damaged workbook can fail anywhere in zipfile, the XML parser or openpyxl
        raise InputError.at(Location(source.name), fault("workbook.damaged", reason=quote(error))) from None
    return found


def _tokens(code: str) -> list[str]:
    """The pieces of the format for positive numbers, without colours and padding."""
    tokens = _TOKEN.findall(code)
    tokens = tokens[: tokens.index(";")] if ";" in tokens else tokens
    return [token for token in tokens if not token.startswith(("[", "_", "*"))]


def _literal(token: str) -> str:
    return token.strip('"').removeprefix("\\")


def _is_general(token: str) -> bool:
    return token.lower() in ("general", "g/標準")


def suffix_of(code: str) -> str:
    """The text that a format puts after the number."""
    tokens = _tokens(code)
    digits = [index for index, token in enumerate(tokens) if token in ("0", "#", "?") or _is_general(token)]
    return "".join(map(_literal, tokens[digits[-1] + 1 :])).strip() if digits else ""


def as_shown(value: float, code: str) -> str | None:
    """The number under a format such as 000, 0.00 or "BR-"00. None if the format is another kind, or rounds it."""
    tokens = _tokens(code)
    if value < 0 or not {",", "?", "E", "e", "/", "@"}.isdisjoint(tokens):
        return None
    if any(map(_is_general, tokens)):
        return "".join(f"{value:.15g}" if _is_general(token) else _literal(token) for token in tokens).strip()
    point = tokens.index(".") if "." in tokens else len(tokens)
    before, after = tokens[:point], tokens[point + 1 :]
    text = f"{value:.{after.count('0')}f}"
    places = [index for index, token in enumerate(before) if token in ("0", "#")]
    if not places or "#" in after or float(text) != value:
        return None
    whole, mark, fraction = text.partition(".")
    shown = [_literal(token) for token in before]
    for index in reversed(places):
        taken = whole if index == places[0] else whole[-1:]
        shown[index], whole = taken or before[index].replace("#", ""), whole[:-1]
    return "".join([*shown, mark, fraction, *(_literal(token) for token in after if token != "0")]).strip()
