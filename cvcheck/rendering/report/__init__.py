"""The calculation report, as HTML and PDF. Commands name its options from here, without loading any engine."""

import os
from typing import Literal

from cvcheck.base.output import expect_suffix, replace_file
from cvcheck.base.problems import InputError, expect_catalogues, fault, quote
from cvcheck.model.runs import Result, expect_verdict, named_from_job

WEASYPRINT, PLUTOPRINT = "weasyprint", "plutoprint"
ENGINES = (WEASYPRINT, PLUTOPRINT)
"""In order of preference. Each is also the name of its module."""
Detail = Literal["summary", "full"]
DETAILS: tuple[Detail, ...] = ("summary", "full")


def write_report(
    result: Result,
    path: str | os.PathLike[str],
    *,
    language: str | None = None,
    detail: Detail = "summary",
    engine: str | None = None,
) -> list[str]:
    """Write the report as PDF, self-contained HTML or a workbook, by the file's suffix, and return any warnings.

    The language is by default that of the project file, or else English.
    `detail="summary"` tabulates like joints, and `"full"` works every one.
    `engine` is "weasyprint" or "plutoprint". By default it is WeasyPrint, or PlutoPrint where Pango is missing.
    A failing design has a report too. Raises `InputError` if the result has no verdict, or the file cannot be written.
    """
    suffix = expect_suffix(path, ".pdf", ".html", ".htm", ".xlsx")
    expect_detail(detail)
    expect_verdict(result)
    language = result.language if language is None else language
    expect_catalogues(language)
    with named_from_job(result):
        data, warnings = _document(result, suffix, language, detail, engine)
    replace_file(path, data, [file.path for file in result.files])
    return warnings


def _document(
    result: Result, suffix: str, language: str, detail: Detail, engine: str | None
) -> tuple[bytes | str, list[str]]:
    if suffix == ".xlsx":
        from cvcheck.rendering.workbook import calculation_workbook

        return calculation_workbook(result, language), []
    from cvcheck.rendering.report.content import report_page, screen_page

    if suffix == ".pdf":
        from cvcheck.rendering.report.pdf import choose_engine, to_pdf

        chosen = choose_engine(engine)  # before the slow work
        page = report_page(result, language, detail=detail)
        return to_pdf(page, engine=chosen), page.warnings
    page = screen_page(result, language, detail=detail)
    return page.self_contained(), page.warnings


def expect_detail(detail: str) -> None:
    if detail not in DETAILS:
        raise InputError.at(None, fault("report.unknown-level", detail=quote(detail)))
