"""Bytes to text, for files saved as UTF-8, UTF-16, Shift-JIS, Windows-1252 or Windows-1250."""

import codecs
import re

from cvcheck.base.language import coded, say
from cvcheck.base.problems import UnreadableError

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_REMEDY = say("Save it again as UTF-8 (in Excel: CSV UTF-8).")
_SAMPLE = 200_000

# What each legacy code page looks like when it is read as the other one.
_ODD_IN_WESTERN = (
    r"[^\x00-\x7fÀ-ž²³µ°±€–—“”„‘’…§·½¼¾«»®©™‰•šœžŠŒŽ\xa0]"
    r"|[–—“”„‘’…™‰•šœžŠŒŽ](?=[^\x00-\x7f])"
    r"|[^\x00-\x7f]{3}"
)
_ODD_IN_JAPANESE = (
    r"[\x80-\x9f\ue000-\uf8ff]"
    r"|(?<![^\x00-\x7f])[\uff61-\uff9f](?![^\x00-\x7f])"
    r"|(?<=[A-Za-z])[\u4e00-\u9fff\uff61-\uff9f](?![^\x00-\x7f])"
    r"|(?<![^\x00-\x7f])[\u4e00-\u9fff\uff61-\uff9f](?=[a-z])"
)
# Polish and Czech letters, as Windows-1252 shows them: in places where no western language has these characters.
_CENTRAL_IN_WESTERN = (
    r"[A-Za-zÀ-ÿ][¹¿¾¥£¯¼][A-Za-zÀ-ÿ]"
    r"|[aeiouyó]³[a-z]|[A-Za-z]³[aeouyó]"
    r"|[a-z]œ[a-zæ]?æ"
    r"|[a-z][ìù][a-z]|ø[íá]"
)


def decode(data: bytes) -> str:
    """Decode a text file. Raises `UnreadableError` if it is not text or its code page is in doubt."""
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), None) or _unmarked_utf16(data)
    if encoding:
        text = _attempt(data, encoding)
    elif (text := _attempt(data, "utf-8")) is None:
        text = _legacy(data)
    if text is None or "\0" in text:
        fault = coded("encoding.unknown", "This is not text in UTF-8, UTF-16, Shift-JIS, Windows-1252 or Windows-1250.")
        raise UnreadableError(fault, _REMEDY)
    return text.lstrip("\ufeff").removesuffix("\x1a")


def _attempt(data: bytes, encoding: str) -> str | None:
    try:
        return data.decode(encoding)
    except UnicodeDecodeError:
        return None


def _unmarked_utf16(data: bytes) -> str | None:
    head = data[:400]
    even, odd = head[0::2].count(0), head[1::2].count(0)
    if max(even, odd) * 8 <= len(head):
        return None
    return "utf-16-be" if even > odd else "utf-16-le"


def _european(data: bytes) -> str | None:
    if re.search(_CENTRAL_IN_WESTERN, data[:_SAMPLE].decode("cp1252", "replace")):
        return _attempt(data, "cp1250") or _attempt(data, "cp1252")
    return _attempt(data, "cp1252")


def _legacy(data: bytes) -> str | None:
    japanese, western = _attempt(data, "cp932"), _european(data)
    if japanese is None or western is None:
        return japanese or western
    # Lead bytes from 0xE0 are rare kanji in Shift-JIS, and the accented letters of Windows-1252.
    rare = sum(character.encode("cp932", "replace")[0] >= 0xE0 for character in set(japanese[:_SAMPLE]))
    against_japanese = len(re.findall(_ODD_IN_JAPANESE, japanese[:_SAMPLE])) + rare
    against_western = len(re.findall(_ODD_IN_WESTERN, western[:_SAMPLE]))
    if against_japanese == against_western:
        raise UnreadableError(
            coded("encoding.ambiguous", "The encoding could be Shift-JIS or a European code page."), _REMEDY
        )
    return japanese if against_japanese < against_western else western
