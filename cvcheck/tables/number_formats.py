"""What a number format adds to a workbook's cell: the zeros of a name such as 010, or a unit such as kN."""

import html
import io
import re
import warnings
import zipfile
from collections.abc import Callable, Collection

from cvcheck.base.files import Source
from cvcheck.base.language import coded, say
from cvcheck.base.problems import InputError, Location, quote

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
        fault = coded("workbook.damaged", "The workbook cannot be read: {reason}.", reason=quote(error))
        raise InputError.at(
            Location(source.name), fault, say("Open it in Excel, and save it again as .xlsx.")
        ) from None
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
