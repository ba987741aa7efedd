"""Writing the report to a file."""

import os

from cvcheck.base.readiness import expect_catalogues
from cvcheck.base.writing import expect_suffix, replace_file
from cvcheck.model.runs import Result, expect_verdict


def write_report(result: Result, path: str | os.PathLike[str], *, language: str | None = None) -> list[str]:
    """Write the report as PDF, self-contained HTML or a workbook, by the file's suffix, and return any warnings.

    The language is by default that of the project file, or else English.
    A failing design has a report too. Raises `InputError` if the result has no verdict, or the file cannot be written.
    """
    suffix = expect_suffix(path, ".pdf", ".html", ".htm", ".xlsx")
    expect_verdict(result)
    language = result.language if language is None else language
    expect_catalogues(language)
    if suffix == ".xlsx":
        from cvcheck.rendering.workbook.writing import calculation_workbook

        replace_file(path, calculation_workbook(result, language), [file.path for file in result.files])
        return []
    from cvcheck.rendering.report.content import report_page
    from cvcheck.rendering.report.pdf import load_weasyprint, to_pdf

    if suffix == ".pdf":
        load_weasyprint()  # before the slow work
    page = report_page(result, language)
    replace_file(
        path, to_pdf(page) if suffix == ".pdf" else page.self_contained(), [file.path for file in result.files]
    )
    return page.warnings
