"""HTML to PDF, through PlutoPrint, with no access to the network or to any file."""

import base64
import hashlib
import html
import io
import os
import re
import sys
from collections.abc import Mapping, Sequence
from datetime import date
from importlib.metadata import distribution
from pathlib import Path
from typing import NamedTuple
from xml.sax.saxutils import escape

import plutoprint
from pypdf import PdfReader, PdfWriter
from pypdf.generic import (
    ArrayObject,
    ByteStringObject,
    DecodedStreamObject,
    DictionaryObject,
    Fit,
    IndirectObject,
    NameObject,
    NumberObject,
    PdfObject,
    TextStringObject,
)

from cvcheck.base import resources
from cvcheck.rendering.report.fonts import Face
from cvcheck.rendering.report.page import Page
from cvcheck.version import __version__

if sys.platform == "win32":  # PlutoPrint cannot find its own settings for fonts under a folder with a Japanese name
    os.environ.setdefault("FONTCONFIG_FILE", os.path.join(plutoprint.__path__[0], "fontconfig", "fonts.conf"))

# Templates escape all text, so whatever looks like a tag in a page is one, and patterns can find it.
_STYLE = re.compile(r"<style\b.*?</style>", re.DOTALL)
_HEADING = re.compile(r"<h(?P<level>[12])\b(?P<attributes>[^>]*)>(?P<content>.*?)</h(?P=level)>", re.DOTALL)
_RUNNING = re.compile(r'<span class="running-(?P<name>\w+)">(?P<content>.*?)</span>', re.DOTALL)
_NAMED_STRING = re.compile(r"\bstring\((?P<name>\w+)[^)]*\)")
_TARGET_PAGE = re.compile(r"target-counter\(\s*attr\(href\)\s*,\s*page\s*\)")
_INNER_LINK = re.compile(r'(?P<start><a\s(?:[^>]*\s)?)href="#(?P<target>[^"]+)"')
_ID = re.compile(r'<\w+\s(?:[^>]*\s)?id="(?P<id>[^"]+)"[^>]*>')
_TAGS = re.compile(r"(?:\s*<(?!svg|img|style|span)[^>]*>)*")  # those that stand before the next text
_WORD_OR_MARKUP = re.compile(
    r"""
    <(?P<opaque>svg|style|title|script)\b.*?</(?P=opaque)> | <[^>]*> | &\#?\w+;
    | (?P<number> −? (?<!\w)
        (?: \d{4}-\d\d-\d\d | [A-Z]{1,4}-\d+  # a date, or an id such as BR-07
          | \d+ (?:[.,]\d+)* (?:×10<sup>[^<]*</sup>)? )
      (?!\w) )
    | (?P<long> \(? \w[\w./\\]{11,} [,:;)]* )  # a word that may be wider than its column, such as a hash
    """,
    re.DOTALL | re.VERBOSE | re.ASCII,
)
_CAPTION = re.compile(r'<(?=(?P<tag>\w+))(?:h[1-4]\b|\w+ class="caption")(?![^>]*new-page)')
_LEADING_ROWS = re.compile(r'(?:<tr class="(?:group|continued)">(?:(?!</tr>).)*</tr>\s*)+<tr\b.*?</tr>', re.DOTALL)
_TABLE = re.compile(r"<table\b[^>]*>\s*(?P<columns><colgroup>(?:<col [^>]*>)+</colgroup>).*?</table>", re.DOTALL)
_UNSPLIT = re.compile(  # a drawing or a short table, with the headings and the lines that lead to it
    r"""(?: <h([1-3])\b(?![^>]*new-page) (?:(?!</h).)* </h\1> \s* (?: <p\b (?:(?!</p>).)* </p> \s* ){0,3} )*
    (?: <figure\ class="joint-drawing" .*? </figure> | <table\ class="[^"]*(?:together|inputs) .*? </table>
      | <table\b (?:(?!<tr\b).)* (?: <tr\b (?:(?!<tr\b|</table>).)* ){1,4} </table> )""",
    re.DOTALL | re.VERBOSE,
)

_PRINTED = 4  # the flag that every annotation must have
_SRGB = "weasyprint/pdf/sRGB2014.icc"  # installed with WeasyPrint, whether or not that can be loaded
_MEDIA_TYPES = {  # not from `mimetypes`, whose answers differ between machines
    "yaml": "application/yaml",
    "yml": "application/yaml",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
}
_XMP = """<?xpacket begin="\ufeff" id="W5M0MpCehiHzreSzNTczkc9d"?>
<x:xmpmeta xmlns:x="adobe:ns:meta/">
<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#">
<rdf:Description rdf:about="" xmlns:pdfaid="http://www.aiim.org/pdfa/ns/id/"
 xmlns:dc="http://purl.org/dc/elements/1.1/" xmlns:pdf="http://ns.adobe.com/pdf/1.3/"
 xmlns:xmp="http://ns.adobe.com/xap/1.0/">
<pdfaid:part>3</pdfaid:part>
<pdfaid:conformance>B</pdfaid:conformance>
<dc:title><rdf:Alt><rdf:li xml:lang="x-default">{title}</rdf:li></rdf:Alt></dc:title>
<pdf:Producer>{producer}</pdf:Producer>
<xmp:CreatorTool>{creator}</xmp:CreatorTool>
<xmp:CreateDate>{day}T00:00:00Z</xmp:CreateDate>
<xmp:ModifyDate>{day}T00:00:00Z</xmp:ModifyDate>
</rdf:Description>
</rdf:RDF>
</x:xmpmeta>
<?xpacket end="r"?>"""

_ADDRESS = "cvcheck://document/"  # links within a document need it to have an address
_MOST_PASSES = 4
_ABOVE_BOOKMARK = 8  # points
_OPENS_A_PAGE = 100  # points from the top edge to the lowest that a page's first heading stands


class _Heading(NamedTuple):
    level: int
    anchor: str
    title: str
    joint: str | None
    """What the running header names from here on. None leaves it as it is."""


class _Prepared(NamedTuple):
    html: str
    headings: list[_Heading]


class _Place(NamedTuple):
    """Where an anchor fell: the page, from 1, and the height on it in points."""

    page: int
    top: float


def write(page: Page, archival: date | None, attachments: Sequence[tuple[str, bytes]]) -> bytes:
    """With `archival`, the PDF is PDF/A-3b, and its attachments bear that date."""
    prepared = _prepare(page.with_font_files())
    reader, places = _settled(prepared, page.faces)
    reader.root_object.pop("/StructTreeRoot", None)  # it lists only the links, and would hide the text from a reader
    identifier = ByteStringObject(hashlib.sha256(page.html.encode()).digest()[:16])  # pypdf's own differs each time
    reader.trailer[NameObject("/ID")] = ArrayObject([identifier, identifier])
    writer = PdfWriter(clone_from=reader)
    writer.pdf_header = reader.pdf_header
    _add_bookmarks(writer, prepared.headings, places)
    if language := re.search(r'<html lang="([\w-]+)"', page.html):
        writer.root_object[NameObject("/Lang")] = TextStringObject(language[1])
    dated = re.search(r'<meta name="dcterms.created" content="(\d{4}-\d\d-\d\d)', page.html)
    title = re.search(r"<title>(.*?)</title>", page.html, re.DOTALL)
    about = _Metadata(
        title=_plain_text(title[1]) if title else "",
        creator=f"cvcheck {__version__}",
        producer=f"PlutoPrint {plutoprint.__version__}",
        day=archival or (date.fromisoformat(dated[1]) if dated else date.today()),
    )
    writer.metadata = about.dictionary()
    if archival:
        _make_archival(writer, about, attachments)
    writer.write(stream := io.BytesIO())
    return stream.getvalue()


def _settled(prepared: _Prepared, faces: Sequence[Face]) -> tuple[PdfReader, dict[str, _Place]]:
    """Lay the document out again with the page numbers that it got, until printing them moves nothing."""
    style = (resources.TEMPLATES / "plutoprint.css").read_text("utf-8")
    pages: dict[str, int] = {}
    headers = ""
    for _ in range(_MOST_PASSES):
        numbered = _with_page_numbers(prepared.html, pages)
        reader = _lay_out(numbered.replace("</head>", f"<style>{style}{headers}</style></head>", 1), faces)
        places = _places(reader)
        printed, pages = pages, {anchor: place.page for anchor, place in places.items()}
        if pages == printed:
            break
        headers = _joint_headers(prepared.headings, places, reader)
    return reader, places


def _lay_out(html: str, faces: Sequence[Face]) -> PdfReader:
    book = plutoprint.Book()
    book.custom_resource_fetcher = _NoFetching()
    book.load_html(_with_font_data(html, faces), base_url=_ADDRESS)
    book.write_to_pdf_stream(stream := io.BytesIO())
    return PdfReader(stream)


class _NoFetching(plutoprint.ResourceFetcher):
    """PlutoPrint reads data: URLs itself, and asks this for every other."""

    def fetch_url(self, url: str) -> plutoprint.ResourceData:
        return plutoprint.ResourceData(b"")


def _with_font_data(html: str, faces: Sequence[Face]) -> str:
    """The fonts go in as data: URLs, so that PlutoPrint owns their bytes.

    It can keep a font until the process ends. If the bytes were Python's, releasing them then would crash it.
    """
    for face in faces:
        data = base64.b64encode(face.path.read_bytes()).decode()
        html = html.replace(f'url("{face.path.as_uri()}")', f'url("data:font/ttf;base64,{data}")', 1)
    return html


def _places(reader: PdfReader) -> dict[str, _Place]:
    places = {}
    for anchor, destination in reader.named_destinations.items():
        index = reader.get_destination_page_number(destination)
        if index is not None:
            places[anchor] = _Place(index + 1, float(destination.top or 0))
    return places


def _add_bookmarks(writer: PdfWriter, headings: list[_Heading], places: dict[str, _Place]) -> None:
    chapter: IndirectObject | None = None
    for heading in headings:
        if place := places.get(heading.anchor):
            parent = None if heading.level == 1 else chapter
            fit = Fit.xyz(0, place.top + _ABOVE_BOOKMARK)
            bookmark = writer.add_outline_item(title=heading.title, page_number=place.page - 1, parent=parent, fit=fit)
            if heading.level == 1:
                chapter = bookmark


# Stand-ins for the parts of paged CSS that PlutoPrint lacks: named strings, target-counter() and bookmarks.


def _prepare(page: str) -> _Prepared:
    """The page with what PlutoPrint can read in place of what it cannot."""
    page, headings = _with_heading_anchors(_with_plain_styles(page))
    page = _UNSPLIT.sub(r'<div class="cvcheck-together">\g<0></div>', _with_marked_targets(page))
    page = _TABLE.sub(_with_leading_rows_kept, page)
    page = _CAPTION.sub(r'<div class="cvcheck-room cvcheck-before-\g<tag>"></div>\g<0>', page)
    return _Prepared(_WORD_OR_MARKUP.sub(_unbroken, page), headings)


def _with_leading_rows_kept(table: re.Match[str]) -> str:
    """PlutoPrint keeps only single rows whole. So a row that leads to the next joins it, in an inner table."""
    span, columns = table["columns"].count("<col "), table["columns"]
    start = f'<tr><td colspan="{span}" class="cvcheck-rows"><table>{columns}'
    return _LEADING_ROWS.sub(lambda rows: f"{start}{rows[0]}</table></td></tr>", table[0])


def _with_plain_styles(page: str) -> str:
    strings = {found["name"]: _css_string(_plain_text(found["content"])) for found in _RUNNING.finditer(page)}
    strings["joint"] = "var(--joint)"
    has_cover = re.search(r'<body class="[^"]*with-cover', page) is not None

    def plain(style: re.Match[str]) -> str:
        css = _NAMED_STRING.sub(lambda found: strings.get(found["name"], '""'), style[0])
        css = _TARGET_PAGE.sub("attr(data-page)", css)
        return css.replace("@page cover", "@page :first") if has_cover else css

    return _STYLE.sub(plain, page)


def _with_heading_anchors(page: str) -> _Prepared:
    """PlutoPrint tells where an anchor fell only if something links to it, so each heading gets a hidden link."""
    headings: list[_Heading] = []

    def anchored(found: re.Match[str]) -> str:
        level, attributes = int(found["level"]), found["attributes"]
        anchor = f"cvcheck-heading-{len(headings)}"
        joint = _attribute(attributes, "data-joint") or ("" if level == 1 else None)
        headings.append(_Heading(level, anchor, _plain_text(found["content"]), joint))
        return f"<h{level}{attributes}>{_mark(anchor)}{found['content']}</h{level}>"

    page = _HEADING.sub(anchored, page)
    links = "".join(f'<a href="#{heading.anchor}"></a>' for heading in headings)
    return _Prepared(page.replace("</body>", f'<div class="cvcheck-hidden">{links}</div></body>'), headings)


def _with_marked_targets(page: str) -> str:
    """Lead each link to a mark in its target's first line. A box that opens a page is placed on the page before."""
    targets = {found["target"] for found in _INNER_LINK.finditer(page)}
    marks: dict[str, str] = {}
    pieces, done = [], 0
    for found in _ID.finditer(page):
        if found["id"] in targets and found["id"] not in marks and not found["id"].startswith("cvcheck-"):
            tags = _TAGS.match(page, found.end())
            assert tags is not None
            marks[found["id"]] = f"cvcheck-target-{len(marks)}"
            pieces += [page[done : tags.end()], _mark(marks[found["id"]])]
            done = tags.end()
    page = "".join(pieces) + page[done:]
    return _INNER_LINK.sub(lambda found: f'{found["start"]}href="#{marks.get(found["target"], found["target"])}"', page)


def _mark(anchor: str) -> str:
    return f'<span class="cvcheck-mark" id="{anchor}"></span>'


def _unbroken(found: re.Match[str]) -> str:
    if found["long"]:
        return f"<cvcheck-long>{found[0]}</cvcheck-long>"
    return f"<cvcheck-number>{found[0]}</cvcheck-number>" if found["number"] else found[0]


def _with_page_numbers(page: str, pages: Mapping[str, int]) -> str:
    """Each link within the document, with the number of the page that it leads to."""
    return _INNER_LINK.sub(lambda found: f'{found[0]} data-page="{pages.get(found["target"], "")}"', page)


def _joint_headers(headings: list[_Heading], places: Mapping[str, _Place], reader: PdfReader) -> str:
    """CSS that names on each page the section at its top: one that opens it, or else the one that runs on to it."""
    starting: dict[int, list[tuple[float, str]]] = {}
    for heading in headings:
        if heading.joint is not None and (place := places.get(heading.anchor)):
            starting.setdefault(place.page, []).append((place.top, heading.joint))
    rules, running_on = [], ""
    for number, page in enumerate(reader.pages, 1):
        starts = starting.get(number, [(0, running_on)])
        top, first = starts[0]
        if joint := first if page.mediabox.height - top < _OPENS_A_PAGE else running_on:
            rules.append(f"@page :nth({number}) {{ --joint: {_css_string(joint)} }}")
        running_on = starts[-1][1]
    return "\n".join(rules)


def _plain_text(markup: str) -> str:
    return re.sub(r"[ \t\n]+", " ", html.unescape(re.sub(r"<[^>]*>", "", markup))).strip()


def _attribute(attributes: str, name: str) -> str | None:
    found = re.search(rf"""\s{name}=(["'])(.*?)\1""", attributes, re.DOTALL)
    return html.unescape(found[2]) if found else None


def _css_string(text: str) -> str:
    """Every character is written as its code, so that none can end the string or the style sheet."""
    return '"' + "".join(f"\\{ord(character):06X}" for character in text) + '"'


# What turns a plain PDF, whose fonts are embedded, into PDF/A-3b (ISO 19005-3).


class _Metadata(NamedTuple):
    """PDF/A states these twice, in the information dictionary and as XMP, and the two must agree."""

    title: str
    creator: str
    producer: str
    day: date

    @property
    def stamp(self) -> str:
        return f"D:{self.day.isoformat().replace('-', '')}000000Z"

    def dictionary(self) -> dict[str, str]:
        names = {"/Title": self.title, "/Creator": self.creator, "/Producer": self.producer}
        return {**names, "/CreationDate": self.stamp, "/ModDate": self.stamp}

    def xmp(self) -> bytes:
        return _XMP.format(
            title=escape(self.title), creator=escape(self.creator), producer=escape(self.producer), day=self.day
        ).encode()


def _make_archival(writer: PdfWriter, about: _Metadata, attachments: Sequence[tuple[str, bytes]]) -> None:
    root = writer.root_object
    root[NameObject("/Metadata")] = _stream(
        writer, about.xmp(), Type=NameObject("/Metadata"), Subtype=NameObject("/XML")
    )
    profile = Path(str(distribution("weasyprint").locate_file(_SRGB))).read_bytes()
    intent = _dictionary(
        Type=NameObject("/OutputIntent"),
        S=NameObject("/GTS_PDFA1"),
        OutputConditionIdentifier=TextStringObject("sRGB IEC61966-2.1"),
        DestOutputProfile=_stream(writer, profile, N=NumberObject(3)),
    )
    root[NameObject("/OutputIntents")] = ArrayObject([intent])
    for page in writer.pages:
        for annotation in page.get("/Annots", ()):
            annotation.get_object()[NameObject("/F")] = NumberObject(_PRINTED)
        _conform(page.get("/Resources"), set())
    if attachments:
        _attach(writer, attachments, about.stamp)


def _conform(part: PdfObject | None, seen: set[int]) -> None:
    """PDF/A forbids smoothing an image, and wants each TrueType CID font to say how it finds its glyphs.

    Either may lie at any depth of a page's resources, in a group, a pattern or a mask.
    """
    part = part.get_object() if part is not None else None
    if isinstance(part, DictionaryObject) and id(part) not in seen:
        seen.add(id(part))
        part.pop("/Interpolate", None)
        if part.get("/Subtype") == "/CIDFontType2":
            part.setdefault(NameObject("/CIDToGIDMap"), NameObject("/Identity"))
        part = ArrayObject(part.values())
    for inner in part if isinstance(part, ArrayObject) else ():
        _conform(inner, seen)


def _attach(writer: PdfWriter, attachments: Sequence[tuple[str, bytes]], stamp: str) -> None:
    files, listed = ArrayObject(), ArrayObject()
    for name, data in sorted(attachments, key=lambda each: TextStringObject(each[0]).get_encoded_bytes()):
        parameters = _dictionary(
            Size=NumberObject(len(data)), CreationDate=TextStringObject(stamp), ModDate=TextStringObject(stamp)
        )
        kind = NameObject("/" + _MEDIA_TYPES.get(name.rpartition(".")[2].lower(), "application/octet-stream"))
        content = _stream(writer, data, Type=NameObject("/EmbeddedFile"), Subtype=kind, Params=parameters)
        label = TextStringObject(name)
        file = _dictionary(
            Type=NameObject("/Filespec"),
            F=label,
            UF=label,
            Desc=label,
            AFRelationship=NameObject("/Source"),
            EF=_dictionary(F=content, UF=content),
        )
        files.append(reference := writer._add_object(file))
        listed.extend([label, reference])
    names = writer.root_object.setdefault(NameObject("/Names"), DictionaryObject()).get_object()
    names[NameObject("/EmbeddedFiles")] = _dictionary(Names=listed)
    writer.root_object[NameObject("/AF")] = files


def _dictionary(**entries: PdfObject) -> DictionaryObject:
    return DictionaryObject({NameObject(f"/{key}"): value for key, value in entries.items()})


def _stream(writer: PdfWriter, data: bytes, **entries: PdfObject) -> IndirectObject:
    stream = DecodedStreamObject()
    stream.set_data(data)
    stream.update(_dictionary(**entries))
    return writer._add_object(stream)  # pypdf has no public way to add an object, and its manual uses this one
