"""The sheets of an xlsx workbook as the user sees them, with merged cells filled in.

Only the parts that hold data are read, and elements are known by their local names, which Strict workbooks share.
"""

import io
import posixpath
import re
import zipfile
from collections.abc import Iterator
from typing import NamedTuple
from urllib.parse import unquote
from xml.etree.ElementTree import Element, fromstring, iterparse

from openpyxl.styles.numbers import BUILTIN_FORMATS, is_date_format, is_timedelta_format
from openpyxl.utils.cell import column_index_from_string, range_boundaries
from openpyxl.utils.datetime import MAC_EPOCH, WINDOWS_EPOCH, from_excel, from_ISO8601
from openpyxl.utils.escape import unescape

from cvcheck.base import limits
from cvcheck.base.files import Source
from cvcheck.base.language import say
from cvcheck.base.problems import CellLocation, InputError, Location, Problem, fault, quote
from cvcheck.tables.cells import Cell, Merge, Row, Untrusted, text_of_cell, text_under_format, too_large, under_format

_FORMATS = BUILTIN_FORMATS | dict.fromkeys((*range(27, 37), *range(50, 59)), "yyyy-mm-dd")  # Japanese Excel's dates
_RAISED = str.maketrans("0123456789+-０１２３４５６７８９＋－−", "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻" * 2 + "⁻")
_YES, _NO = ("1", "true"), ("0", "false")
# Empty cells and rows are dropped before parsing, wherever what follows them says its own place.
_EMPTY_CELLS = re.compile(rb"<c [^<>/]*+(?:/>|></c>)(?=<c r=|</row>)")
_EMPTY_ROWS = re.compile(rb"<row [^<>/]*+(?:/>|></row>)(?=<row r=|</sheetData>)")
_TALLEST_MERGE = 1000
"""A merge that runs further than this below the last filled row is only layout."""
_MOST_PADDING = 8
"""How many times its limit a workbook may be when its empty cells are counted."""


class Sheet(NamedTuple):
    """`rows` has every row from the first to the last that is filled. `doubt` is about results that may be stale."""

    name: str
    rows: list[Row]
    merged: tuple[Merge, ...]
    doubt: Problem | None


class _Font(NamedTuple):
    is_struck: bool = False
    is_raised: bool = False


class _Style(NamedTuple):
    code: str = "General"
    is_date: bool = False
    font: _Font = _Font()


_PLAIN = _Style()
_Runs = list[tuple[str, _Font | None]]
"""The pieces of a text. One with no font of its own has the cell's."""


def read_sheets(source: Source, data: bytes) -> list[Sheet]:
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            return list(_Workbook(_Parts(source, archive)).sheets())
    except InputError:
        raise
    except Exception as error:  # a damaged workbook can fail anywhere in zipfile, the XML parser or its values
        raise InputError.at(Location(source.name), fault("workbook.damaged", reason=quote(error))) from None


class _Parts:
    """The files in a workbook, whatever the case of their names, and the limits on what they may cost."""

    def __init__(self, source: Source, archive: zipfile.ZipFile) -> None:
        self.source, self._archive = source, archive
        self.names = {name.replace("\\", "/").lstrip("/").lower(): name for name in archive.namelist()}
        self._unpacked = self._bytes = self._elements = self._cells = 0

    def read(self, name: str) -> bytes:
        """A part without its empty cells. One that is past a limit is refused before the slow work of parsing it."""
        pieces = []
        with self._archive.open(self.names[name]) as stream:
            while unpacked := stream.read(limits.MEGABYTE):
                pieces.append(piece := _EMPTY_ROWS.sub(b"", _EMPTY_CELLS.sub(b"", unpacked)))
                self._unpacked += len(unpacked)
                self._bytes += len(piece)
                self._elements += piece.count(b"<") - piece.count(b"</")
                if max(self._bytes, self._unpacked / _MOST_PADDING) > limits.WORKBOOK_BYTES:
                    size = limits.WORKBOOK_BYTES // limits.MEGABYTE
                    raise too_large(self.source, say("{size} MB when unpacked", size=size))
                self.spend(0)
        if b"<!DOCTYPE" in (data := b"".join(pieces)).replace(b"\0", b""):  # it could define entities without end
            raise ValueError("<!DOCTYPE>")
        return data

    def spend(self, cells: int) -> None:
        self._cells += cells
        if max(self._cells, self._elements / 3) > limits.WORKBOOK_CELLS:
            raise too_large(self.source, say("{count} cells", count=f"{limits.WORKBOOK_CELLS:,}"))

    def tree(self, name: str) -> Element:
        """A part that is not there is empty."""
        return fromstring(self.read(name)) if name in self.names else Element("")

    def links(self, name: str) -> dict[str, tuple[str, str]]:
        """The kind and the name of each part that this one refers to, by its id."""
        folder, file = posixpath.split(name)
        links = {}
        for link in self.tree(posixpath.join(folder, "_rels", f"{file}.rels")):
            path = posixpath.normpath(posixpath.join(folder, link.get("Target", "").replace("\\", "/"))).lstrip("/")
            path = path.lower() if path.lower() in self.names else unquote(path).lower()
            links[link.get("Id", "")] = posixpath.basename(link.get("Type", "")), path
        return links


class _Workbook:
    def __init__(self, parts: _Parts) -> None:
        name = dict(parts.links("").values()).get("officeDocument", "xl/workbook.xml")
        self._parts, self._index, self._links = parts, fromstring(parts.read(name)), parts.links(name)
        named = dict(self._links.values())
        self._styles = _styles(parts.tree(named.get("styles", "xl/styles.xml")))
        strings = parts.tree(named.get("sharedStrings", "xl/sharedstrings.xml"))
        self._strings = [_runs(each) for each in strings.iterfind("{*}si")]
        self._epoch = MAC_EPOCH if _setting(self._index, "workbookPr", "date1904") in _YES else WINDOWS_EPOCH
        self._is_stale = (
            _setting(self._index, "calcPr", "fullCalcOnLoad") in _YES
            or _setting(self._index, "calcPr", "calcCompleted") in _NO
        )

    def sheets(self) -> Iterator[Sheet]:
        for sheet in self._index.iterfind("{*}sheets/{*}sheet"):
            link = next((value for key, value in sheet.items() if key.endswith("}id")), "")
            kind, part = self._links.get(link, ("", ""))
            if kind != "chartsheet" and part in self._parts.names:
                yield self._sheet(sheet.attrib["name"], part)

    def _sheet(self, name: str, part: str) -> Sheet:
        rows: list[Row] = []
        merged: list[Merge] = []
        formulas: list[tuple[Merge, str, Cell | None]] = []
        shared: dict[str | None, str] = {}
        number, is_stale = 0, self._is_stale
        for _, element in iterparse(io.BytesIO(self._parts.read(part))):
            if element.tag.endswith("}row") or element.tag == "row":
                number, space = int(float(element.get("r", number + 1))), element.tag.removesuffix("row")
                for column, cell in _columns(element, space):
                    value = self._value(cell, space)
                    if (formula := cell.find(space + "f")) is not None:
                        text, block = formula.text or "", Merge(number, number, column, column)
                        if formula.get("t") == "shared":  # only the first cell of a shared formula has its text
                            text = shared.setdefault(formula.get("si"), text)
                        elif "ref" in formula.attrib:
                            block = _block(formula.attrib["ref"])
                        formulas.append((block, f"={text}", value))
                    if value not in (None, "") or formula is not None:
                        self._put(rows, number, column, "" if value is None else value)
                element.clear()
            elif element.tag.endswith("mergeCell"):
                merged.append(_block(element.attrib["ref"]))
            elif element.tag.endswith("sheetCalcPr"):
                is_stale = is_stale or element.get("fullCalcOnLoad") in _YES
        widest = max((len(row.cells) for row in rows), default=0)
        calculated, doubt = {block.first_column for block, _, saved in formulas if saved}, None
        for block, text, saved in formulas:
            # A script cannot calculate, so it saves nothing or 0, unless its author works out the whole column.
            if saved is None or (is_stale and not saved and block.first_column not in calculated):
                self._fill(rows, block, widest, Untrusted.of(text, fault("table.unsaved-formula", formula=quote(text))))
            elif is_stale and not doubt:
                here = CellLocation(self._parts.source.name, block.first_row, block.first_column + 1, sheet=name)
                doubt = Problem(here, fault("table.stale-formula", formula=quote(text)))
        for merge in merged:
            if merge.first_row <= len(rows):
                value = rows[merge.first_row - 1].cell(merge.first_column)
                if value != "" and 0 < merge.last_row - len(rows) < _TALLEST_MERGE:
                    self._put(rows, merge.last_row, merge.first_column, value)
                self._fill(rows, merge, widest, value)
        return Sheet(name, rows, tuple(merged), doubt)

    def _put(self, rows: list[Row], number: int, column: int, value: Cell) -> None:
        if not 0 < number <= limits.TABLE_ROWS:
            raise too_large(self._parts.source, say("{count} rows", count=f"{limits.TABLE_ROWS:,}"))
        if number > len(rows):
            self._parts.spend(number - len(rows) - 1)
            rows.extend(Row(each, []) for each in range(len(rows) + 1, number + 1))
        cells = rows[number - 1].cells
        if (more := column + 1 - len(cells)) > 0:
            self._parts.spend(more)
            cells.extend([""] * more)
        cells[column] = value

    def _fill(self, rows: list[Row], block: Merge, widest: int, value: Cell) -> None:
        """Put a value in each cell of a block, as far as the sheet is in use."""
        for row in rows[block.first_row - 1 : block.last_row]:
            end = min(block.last_column + 1, len(row.cells) if value == "" else widest)
            self._parts.spend(max(end - min(block.first_column, len(row.cells)), 1))
            row.cells.extend([""] * (end - len(row.cells)))
            row.cells[block.first_column : end] = [value] * (end - block.first_column)

    def _value(self, cell: Element, space: str) -> Cell | None:
        """None if nothing was saved."""
        kind, saved = cell.get("t", "n"), cell.findtext(space + "v")
        style = self._styles.get(cell.get("s", "0"), _PLAIN)
        if kind == "inlineStr" and (inline := cell.find(space + "is")) is not None:
            return text_under_format(_text(_runs(inline), style.font), style.code)
        if not saved:
            return saved if kind == "str" else None
        if kind == "s":
            return text_under_format(_text(self._strings[int(saved)], style.font), style.code)
        try:
            if kind == "b":
                saved = str(saved in _YES)
            elif kind == "d":
                saved = str(from_ISO8601(saved)).removesuffix(" 00:00:00")
            elif kind == "n" and style.is_date:
                moment = from_excel(float(saved), self._epoch, is_timedelta_format(style.code))
                saved = str(moment).removesuffix(" 00:00:00")
            elif kind == "n":
                number = under_format(float(saved), style.code)
                return _text([(text_of_cell(number), None)], style.font) if style.font.is_struck else number
        except (ValueError, OverflowError):
            saved = "#VALUE!"
        return text_under_format(_text([(saved, None)], style.font), style.code)


def _columns(row: Element, space: str) -> Iterator[tuple[int, Element]]:
    """The cells of a row, each with its column. One that does not say its place follows the one before."""
    column = -1
    for cell in row.findall(space + "c"):
        letters = cell.get("r", "").rstrip("0123456789")
        column = column_index_from_string(letters) - 1 if letters else column + 1
        yield column, cell


def _block(reference: str) -> Merge:
    left, top, right, bottom = range_boundaries(reference)
    return Merge(top or 1, bottom or limits.TABLE_ROWS, (left or 1) - 1, (right or limits.TABLE_COLUMNS) - 1)


def _setting(parent: Element, child: str, attribute: str = "val", implied: str = "") -> str:
    """An attribute of a child. It is `implied` if the child is there without it."""
    found = parent.find("{*}" + child)
    return "" if found is None else found.get(attribute, implied)


def _font(font: Element) -> _Font:
    return _Font(_setting(font, "strike", implied="1") in _YES, _setting(font, "vertAlign") == "superscript")


def _styles(part: Element) -> dict[str, _Style]:
    """Each style, by its number as a cell gives it."""
    codes = {str(number): code for number, code in _FORMATS.items()}
    codes |= {each.get("numFmtId", ""): each.get("formatCode", "") for each in part.iterfind("{*}numFmts/*")}
    fonts = {str(number): _font(each) for number, each in enumerate(part.iterfind("{*}fonts/*"))}
    styles = {}
    for number, each in enumerate(part.iterfind("{*}cellXfs/*")):
        style = next(each.iterfind("{*}Fallback/*"), each)
        code = codes.get(style.get("numFmtId", "0"), "")[: limits.FORMAT_CHARACTERS] or "General"
        styles[str(number)] = _Style(code, is_date_format(code), fonts.get(style.get("fontId", "0"), _Font()))
    return styles


def _runs(text: Element) -> _Runs:
    """Readings of kanji, which are in other elements, are no part of the text."""
    space = text.tag[:-2]
    runs: _Runs = [(text.findtext(space + "t", ""), None)]
    for run in text.findall(space + "r"):
        font = run.find(space + "rPr")
        runs.append((run.findtext(space + "t", ""), None if font is None else _font(font)))
    return runs


def _text(runs: _Runs, of_cell: _Font) -> str:
    """Of a text that is struck through in part, what is left."""
    whole = left = ""
    for piece, own in runs:
        font = own or of_cell
        shown = piece.translate(_RAISED) if font.is_raised and whole else piece
        whole += shown
        left += "" if font.is_struck and shown.strip() else shown
    if left == whole:
        return _unescaped(whole)
    whole, left = _unescaped(whole), _unescaped(left)
    return Untrusted.of(left or whole, fault("table.struck-through", text=quote(whole)), is_deleted=not left)


def _unescaped(text: str) -> str:
    if "_x" in text:  # an escape may be half of a character
        text = unescape(text).encode("utf-16", "surrogatepass").decode("utf-16", "replace").replace("\r\n", "\n")
    return text.strip()
