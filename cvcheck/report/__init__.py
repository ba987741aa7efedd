"""The calculation report."""

import os
from typing import TYPE_CHECKING

from cvcheck.output.writing import replace_file
from cvcheck.problems import InputError

if TYPE_CHECKING:
    from cvcheck.results import Result


def write_report(result: "Result", path: str | os.PathLike[str], *, language: str = "en") -> list[str]:
    """Write the report as PDF or self-contained HTML, by the file's suffix, and return any warnings.

    A failing design has a report too. Raises `InputError` if the result has no verdict, or the file cannot be written.
    """
    suffix = expect_suffix(path, ".pdf", ".html", ".htm")
    expect_verdict(result)
    from cvcheck.report.content import report_page
    from cvcheck.report.pdf import load_weasyprint, to_pdf

    if suffix == ".pdf":
        load_weasyprint()  # before the slow work
    page = report_page(result, language)
    replace_file(
        path, to_pdf(page) if suffix == ".pdf" else page.self_contained(), [file.path for file in result.files]
    )
    return page.warnings


def expect_suffix(path: str | os.PathLike[str], *suffixes: str) -> str:
    suffix = os.path.splitext(path)[1].lower()
    if suffix not in suffixes:
        raise InputError.at(
            None, f"The kind of file {path} is not known.", f"End its name with {' or '.join(suffixes)}."
        )
    return suffix


def expect_verdict(result: "Result") -> None:
    if result.verdict == "error":
        raise InputError.at(None, "There is no verdict to write about.", "Correct the errors first.")
