"""HTML to PDF, through PlutoPrint, with no access to the network or to any file."""

import base64
import hashlib
import io
import re
from collections.abc import Sequence
from datetime import date
from typing import NamedTuple

import plutoprint
from pypdf import PdfReader, PdfWriter
from pypdf.generic import ArrayObject, ByteStringObject, Fit, IndirectObject, NameObject, TextStringObject

from cvcheck.base import resources
from cvcheck.rendering.report import pdfa, pluto_markup
from cvcheck.rendering.report.fonts import Face
from cvcheck.rendering.report.pages import Page
from cvcheck.version import __version__

_ADDRESS = "cvcheck://document/"  # links within a document need it to have an address
_MOST_PASSES = 4
_ABOVE_BOOKMARK = 8  # points


class Place(NamedTuple):
    """Where an anchor fell: the page, from 1, and the height on it in points."""

    page: int
    top: float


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


def write(page: Page, archival: date | None, attachments: Sequence[tuple[str, bytes]]) -> bytes:
    """With `archival`, the PDF is PDF/A-3b, and its attachments bear that date."""
    prepared = pluto_markup.prepare(page.with_font_files())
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
    about = pdfa.Metadata(
        title=pluto_markup.plain_text(title[1]) if title else "",
        creator=f"cvcheck {__version__}",
        producer=f"PlutoPrint {plutoprint.__version__}",
        day=archival or (date.fromisoformat(dated[1]) if dated else date.today()),
    )
    writer.metadata = about.dictionary()
    if archival:
        pdfa.make_archival(writer, about, attachments)
    writer.write(stream := io.BytesIO())
    return stream.getvalue()


def _settled(prepared: pluto_markup.Prepared, faces: Sequence[Face]) -> tuple[PdfReader, dict[str, Place]]:
    """Lay the document out again with the page numbers that it got, until printing them moves nothing."""
    style = (resources.TEMPLATES / "plutoprint.css").read_text("utf-8")
    pages: dict[str, int] = {}
    headers = ""
    for _ in range(_MOST_PASSES):
        numbered = pluto_markup.with_page_numbers(prepared.html, pages)
        reader = _lay_out(numbered.replace("</head>", f"<style>{style}{headers}</style></head>", 1), faces)
        places = _places(reader)
        printed, pages = pages, {anchor: place.page for anchor, place in places.items()}
        if pages == printed:
            break
        headers = pluto_markup.joint_headers(prepared.headings, pages, len(reader.pages))
    return reader, places


def _lay_out(html: str, faces: Sequence[Face]) -> PdfReader:
    book = plutoprint.Book()
    book.custom_resource_fetcher = _NoFetching()
    book.load_html(_with_font_data(html, faces), base_url=_ADDRESS)
    book.write_to_pdf_stream(stream := io.BytesIO())
    return PdfReader(stream)


def _places(reader: PdfReader) -> dict[str, Place]:
    places = {}
    for anchor, destination in reader.named_destinations.items():
        index = reader.get_destination_page_number(destination)
        if index is not None:
            places[anchor] = Place(index + 1, float(destination.top or 0))
    return places


def _add_bookmarks(writer: PdfWriter, headings: list[pluto_markup.Heading], places: dict[str, Place]) -> None:
    chapter: IndirectObject | None = None
    for heading in headings:
        if place := places.get(heading.anchor):
            parent = None if heading.level == 1 else chapter
            fit = Fit.xyz(0, place.top + _ABOVE_BOOKMARK)
            bookmark = writer.add_outline_item(title=heading.title, page_number=place.page - 1, parent=parent, fit=fit)
            if heading.level == 1:
                chapter = bookmark
