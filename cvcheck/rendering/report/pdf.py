"""HTML to PDF, through WeasyPrint, with no access to the network or to any file but the fonts."""

import contextlib
import io
import logging
import os
import re
import sys
import warnings
from collections.abc import Callable, Iterator, Sequence
from datetime import date, datetime, time
from typing import Any

from cvcheck.base import progress
from cvcheck.base.language import coded, say, sentences
from cvcheck.base.problems import InputError
from cvcheck.rendering.report import fonts
from cvcheck.rendering.report.pages import Page

_INSTALL = {
    "win32": say(
        "Install MSYS2, run 'pacman -S mingw-w64-ucrt-x86_64-pango' in it, "
        "and set WEASYPRINT_DLL_DIRECTORIES=C:\\msys64\\ucrt64\\bin."
    ),
    "darwin": say(
        "Install it with 'brew install pango', and run 'export DYLD_FALLBACK_LIBRARY_PATH=$(brew --prefix)/lib'."
    ),
    "linux": say("Install it with 'apt install libpango-1.0-0 libpangoft2-1.0-0', or your system's equivalent."),
}


def load_weasyprint() -> Any:
    """Import WeasyPrint, or say what to install."""
    try:
        # It prints its own advice, which would spoil JSON, and warns of what later versions will need.
        with contextlib.redirect_stdout(io.StringIO()), warnings.catch_warnings(action="ignore"):
            import weasyprint
    except (OSError, ImportError):
        fault = coded("report.no-pango", "A PDF needs the Pango library, which could not be loaded.")
        install = _INSTALL.get(sys.platform, _INSTALL["linux"])
        remedy = sentences(install, say("Or write a .html report, and print it from a browser."))
        raise InputError.at(None, fault, remedy) from None
    return weasyprint


def to_pdf(page: Page, archival: date | None = None, attachments: Sequence[tuple[str, bytes]] = ()) -> bytes:
    """With `archival`, the PDF is PDF/A-3b, and its attachments bear that date."""
    weasyprint = load_weasyprint()
    from weasyprint.urls import URLFetcher, URLFetcherResponse

    allowed = {face.path.as_uri(): face.path for face in page.faces}

    class Fetcher(URLFetcher):  # type: ignore[misc]
        def fetch(self, url: str, headers: object = None) -> Any:
            if url in allowed:
                return URLFetcherResponse(url, allowed[url].read_bytes())
            return super().fetch(url, headers)

    class Html(weasyprint.HTML):  # type: ignore[misc,name-defined]
        def _ua_stylesheets(self, forms: bool = False) -> list[Any]:
            # WeasyPrint's own sheet gives every element six pseudo-elements, for footnotes and list markers.
            # Their styles take more memory than all the rest of a long report.
            sheet = re.sub(r"(?m)^::(foot)?note-.*$", "", weasyprint.html.UA).replace("\n::marker", "\nli::marker")
            return [weasyprint.CSS(string=sheet)]

    options: dict[str, Any] = {}
    if archival:
        page = _without_missing_glyphs(page)
        stamp = datetime.combine(archival, time())
        options["pdf_variant"] = "pdf/a-3b"
        options["attachments"] = [
            weasyprint.Attachment(
                string=data, name=name, description=name, created=stamp, modified=stamp, relationship="Source"
            )
            for name, data in attachments
        ]
    with (
        progress.bar(say("Laying out"), None, say("pages")) as advance,
        _each_page(advance),
        _fixed_font_dates(),
    ):
        document = Html(string=page.with_font_files(), url_fetcher=Fetcher(allowed_protocols=["data"]))
        pdf: bytes = document.write_pdf(**options)
    return pdf


def _without_missing_glyphs(page: Page) -> Page:
    """PDF/A forbids the box that stands for a missing glyph, so such a character is printed as its code."""
    codes = fonts.stand_ins(page.characters)
    if not codes:
        return page
    return page._replace(html=page.html.translate(codes), characters=page.characters.translate(codes))


@contextlib.contextmanager
def _each_page(advance: Callable[[int], object]) -> Iterator[None]:
    """WeasyPrint tells of its progress only through a logger."""

    def listen(record: logging.LogRecord) -> bool:
        advance(int("Page" in str(record.msg) and "up-to-date" not in str(record.msg)))
        return False

    logger = logging.getLogger("weasyprint.progress")
    level = logger.level
    logger.setLevel(logging.INFO)
    logger.addFilter(listen)
    try:
        yield
    finally:
        logger.removeFilter(listen)
        logger.setLevel(level)


@contextlib.contextmanager
def _fixed_font_dates() -> Iterator[None]:
    """fontTools stamps each embedded font with the time, unless this variable gives one."""
    before = os.environ.get("SOURCE_DATE_EPOCH")
    os.environ["SOURCE_DATE_EPOCH"] = "1000000000"
    try:
        yield
    finally:
        if before is None:
            del os.environ["SOURCE_DATE_EPOCH"]
        else:
            os.environ["SOURCE_DATE_EPOCH"] = before
