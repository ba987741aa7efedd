"""The report for a browser."""

from cvcheck.model.runs import Result
from cvcheck.rendering.report.content import Detail, report_page
from cvcheck.rendering.report.pages import Page


def screen_page(result: Result, language: str, *, detail: Detail = "summary") -> Page:
    return report_page(result, language, detail=detail)
