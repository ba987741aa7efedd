"""`cvcheck report`, `checklist` and `package`."""

from argparse import ArgumentParser, Namespace
from collections.abc import Callable

from cvcheck.base.language import Text, say
from cvcheck.base.problems import InputError
from cvcheck.cli.checking import print_result
from cvcheck.cli.common import check_arguments, check_paths, print_lines
from cvcheck.cli.options import add_format_option, add_specifications
from cvcheck.model.runs import Result
from cvcheck.rendering import add_argument
from cvcheck.rendering.report import DETAILS, ENGINES


def _add_document_arguments(parser: ArgumentParser, output: Text) -> None:
    add_format_option(parser)
    add_argument(parser, "-o", "--output", metavar="FILE", required=True, help=output)
    detail = say("summary tabulates like joints, and full gives every joint's working (default: summary)")
    add_argument(parser, "--detail", choices=DETAILS, default="summary", help=detail)
    engine = say("what lays out a PDF (default: weasyprint, or plutoprint where Pango is missing)")
    add_argument(parser, "--engine", choices=ENGINES, help=engine)
    add_specifications(parser)


def add_report_arguments(parser: ArgumentParser) -> None:
    _add_document_arguments(parser, say("a .pdf or .html file, or .xlsx for a live calculation"))


def run_report(options: Namespace) -> int:
    from cvcheck.rendering.report import write_report

    def write(result: Result) -> list[str]:
        return write_report(result, options.output, language=options.lang, detail=options.detail, engine=options.engine)

    return _write(check_paths(options), options, write)


def add_checklist_arguments(parser: ArgumentParser) -> None:
    _add_document_arguments(parser, say("a .md, .xlsx or .pdf file"))


def run_checklist(options: Namespace) -> int:
    from cvcheck.submission.checklist import about_to_write, write_checklist

    def write(result: Result) -> list[str]:
        language = options.lang or result.language
        return write_checklist(result, options.output, language=language, detail=options.detail, engine=options.engine)

    return _write(about_to_write(check_paths(options), options.output), options, write)


def add_package_arguments(parser: ArgumentParser) -> None:
    _add_document_arguments(parser, say("a .zip file"))
    add_argument(
        parser, "--allow-failing", action="store_true", help=say("package a failing design, marked as failing")
    )


def run_package(options: Namespace) -> int:
    from cvcheck.submission.packaging import write_package

    def write(result: Result) -> list[str] | None:
        if result.verdict == "fail" and not options.allow_failing:
            print_lines(
                [say("The design fails. To package it all the same, marked as failing, add --allow-failing.")],
                to_errors=True,
            )
            return None
        arguments, language = check_arguments(options), options.lang or result.language
        return write_package(result, arguments, options.output, language, detail=options.detail, engine=options.engine)

    return _write(check_paths(options), options, write)


def _write(result: Result, options: Namespace, write: Callable[[Result], list[str] | None]) -> int:
    """Write the document if there is a verdict, and print the result. `write` returns its warnings."""
    warnings = None
    try:
        warnings = write(result) if result.verdict != "error" else None
    except InputError as error:
        result = result._replace(problems=error.problems)
    print_result(result, options.format, options)
    print_lines((say("warning: {message}", message=warning) for warning in warnings or ()), to_errors=True)
    outcome = (
        say("{path} was not written.", path=options.output)
        if warnings is None
        else say("Wrote {path}", path=options.output)
    )
    print_lines([outcome], to_errors=options.format != "text")
    return result.exit_status
