"""A page as PDF, by whichever engine this machine can run."""

import contextlib
import io
import logging
import os
import sys
import warnings
from collections.abc import Callable, Iterator, Sequence
from datetime import date, datetime, time
from importlib import import_module
from typing import Any, NamedTuple

from cvcheck.base.language import join, say, sentences
from cvcheck.base.output import bar
from cvcheck.base.problems import InputError, fault, quote
from cvcheck.rendering.report import ENGINES, PLUTOPRINT, WEASYPRINT, fonts
from cvcheck.rendering.report.page import Page

_PORTABLE = say(
    'Run pip install "cvcheck[portable]". If you installed cvcheck with uv or pipx, run that command again instead, '
    "with --force, and with [portable] after the name or folder. This installs PlutoPrint, which needs no Pango, "
    "on x86-64 Linux and Windows, and on Apple silicon from macOS 15."
)
_INSTALL_PANGO = {
    "win32": say(
        "Install MSYS2, run 'pacman -S mingw-w64-ucrt-x86_64-pango' in it, "
        "and set WEASYPRINT_DLL_DIRECTORIES=C:\\msys64\\ucrt64\\bin."
    ),
    "darwin": say(
        "Install it with 'brew install pango', and run 'export DYLD_FALLBACK_LIBRARY_PATH=$(brew --prefix)/lib'."
    ),
    "linux": say("Install it with 'apt install libpango-1.0-0 libpangoft2-1.0-0', or your system's equivalent."),
}


class Engine(NamedTuple):
    name: str
    version: str


def to_pdf(
    page: Page,
    archival: date | None = None,
    attachments: Sequence[tuple[str, bytes]] = (),
    engine: Engine | None = None,
) -> bytes:
    """With `archival`, the PDF is PDF/A-3b, and its attachments bear that date."""
    engine = engine or choose_engine()
    if archival:
        page = _without_missing_glyphs(page)
    if engine.name == PLUTOPRINT:
        from cvcheck.rendering.report import pluto

        return pluto.write(page, archival, attachments)
    return _by_weasyprint(page, archival, attachments)


def choose_engine(name: str | None = None) -> Engine:
    """The named engine, or else the first that loads. Raises `InputError`, saying what to install."""
    if name is not None and name not in ENGINES:
        cause = fault("report.unknown-engine", engine=quote(name), engines=join(say(" or "), ENGINES))
        raise InputError.at(None, cause)
    for candidate in [name] if name else ENGINES:
        if engine := _load(candidate):
            return engine
    if name == PLUTOPRINT:
        raise InputError.at(None, fault("report.no-plutoprint"), _PORTABLE)
    install = _INSTALL_PANGO.get(sys.platform, _INSTALL_PANGO["linux"])
    cause = fault("report.no-pango")
    if name == WEASYPRINT and _load(PLUTOPRINT):
        raise InputError.at(None, cause, sentences(install, say("Or use --engine plutoprint, which needs no Pango.")))
    browser = say("Or write a .html report, and print it from a browser.")
    raise InputError.at(None, cause, sentences(_PORTABLE, say("Or use Pango."), install, browser))


def _load(name: str) -> Engine | None:
    try:
        # WeasyPrint prints its own advice, which would spoil JSON, and warns of what later versions will need.
        with (
            contextlib.redirect_stdout(io.StringIO()),
            contextlib.redirect_stderr(io.StringIO()),
            warnings.catch_warnings(action="ignore"),
        ):
            return Engine(name, import_module(name).__version__)
    except (OSError, ImportError):
        return None


def _without_missing_glyphs(page: Page) -> Page:
    """PDF/A forbids the box that stands for a missing glyph, so such a character is printed as its code."""
    codes = fonts.stand_ins(page.characters)
    if not codes:
        return page
    return page._replace(html=page.html.translate(codes), characters=page.characters.translate(codes))


def _by_weasyprint(page: Page, archival: date | None, attachments: Sequence[tuple[str, bytes]]) -> bytes:
    """It has no access to the network, or to any file but the fonts."""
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
