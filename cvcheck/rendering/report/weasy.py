"""HTML to PDF, through WeasyPrint, with no access to the network or to any file but the fonts."""

import contextlib
import logging
import os
from collections.abc import Callable, Iterator, Sequence
from datetime import date, datetime, time
from typing import Any

from cvcheck.base.language import say
from cvcheck.base.output import bar
from cvcheck.rendering.report.pages import Page


def write(page: Page, archival: date | None, attachments: Sequence[tuple[str, bytes]]) -> bytes:
    """With `archival`, the PDF is PDF/A-3b, and its attachments bear that date."""
    import weasyprint
    from weasyprint.urls import URLFetcher, URLFetcherResponse

    allowed = {face.path.as_uri(): face.path for face in page.faces}

    class Fetcher(URLFetcher):  # type: ignore[misc]
        def fetch(self, url: str, headers: object = None) -> Any:
            if url in allowed:
                return URLFetcherResponse(url, allowed[url].read_bytes())
            return super().fetch(url, headers)

    options: dict[str, Any] = {}
    if archival:
        stamp = datetime.combine(archival, time())
        options["pdf_variant"] = "pdf/a-3b"
        options["attachments"] = [
            weasyprint.Attachment(
                string=data, name=name, description=name, created=stamp, modified=stamp, relationship="Source"
            )
            for name, data in attachments
        ]
    with (
        bar(say("Laying out"), None, say("pages")) as advance,
        _each_page(advance),
        _fixed_font_dates(),
    ):
        document = weasyprint.HTML(string=page.with_font_files(), url_fetcher=Fetcher(allowed_protocols=["data"]))
        pdf: bytes = document.write_pdf(**options)
    return pdf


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
