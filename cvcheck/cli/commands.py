"""The commands that make or compare documents: `report`, `checklist`, `package`, `verify` and `diff`."""

import os
import sys
from argparse import ArgumentParser, Namespace
from collections.abc import Callable
from tempfile import TemporaryDirectory

from cvcheck.api import check
from cvcheck.base.files import Files, read_bytes
from cvcheck.base.language import Text, localise, say
from cvcheck.base.output import emit, terminal_language
from cvcheck.base.problems import InputError, quote
from cvcheck.cli.check import print_result
from cvcheck.cli.common import check_arguments, check_paths, print_json, print_lines, write_output
from cvcheck.cli.languages import follow_specifications, machine_language
from cvcheck.cli.parser import add_format_option, add_plugin_option, add_specifications
from cvcheck.diffing.compare import compare
from cvcheck.diffing.render import render_difference
from cvcheck.diffing.revisions import Side, open_side
from cvcheck.model.results import EXIT_STATUS
from cvcheck.model.runs import Result
from cvcheck.rendering import add_argument
from cvcheck.rendering.json import joint_data, loosening_data, problem_data
from cvcheck.rendering.report import DETAILS, ENGINES
from cvcheck.rendering.text import describe_loosening, run_lines, summary
from cvcheck.submission.archive import LARGEST
from cvcheck.submission.verify import AUTHORSHIP, Verification, examine, examine_folder

# `cvcheck report`, `checklist` and `package`.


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
    from cvcheck.submission.package import write_package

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


# `cvcheck verify`.


def add_verify_arguments(parser: ArgumentParser) -> None:
    add_format_option(parser)
    add_argument(parser, "package", metavar="PACKAGE", help=say("a .zip file, or the folder that it was unpacked to"))
    add_plugin_option(parser)


def _looser(change: Text, *, is_earlier: bool) -> Text:
    if is_earlier:
        return say("Looser than that version's built-in rules: {change}", change=change)
    return say("Looser than this cvcheck's built-in rules: {change}", change=change)


def _examine(path: str, plugins: list[str]) -> Verification:
    if os.path.isdir(path):
        return examine_folder(path, plugins)
    return examine(read_bytes(Files().source(path), LARGEST), path, plugins)


def _left_out(litter: tuple[str, ...]) -> Text:
    return say(
        "Left out, as files that Explorer, Finder or Excel adds: {files}",
        files=", ".join(map(quote, litter)),
    )


def run_verify(options: Namespace) -> int:
    files, result, predates, litter = _examine(options.package, options.plugin)
    if options.format == "json":
        language = machine_language(options)
        joints = [joint_data(joint, language) for joint in result.joints]
        looser = loosening_data(result.looser, language)
        print_json(
            verdict=result.verdict,
            verified=True,
            files=files,
            ignored=list(litter),
            looser=looser,
            warnings=problem_data(result.warnings, language),
            failures=problem_data(result.failures, language),
            note=localise(AUTHORSHIP, language),
            predates=localise(predates, language) or None,
            joints=joints,
        )
    else:
        language = terminal_language()
        print_lines(
            [
                say("Verified: {count} files match their hashes, and every check is reproduced.", count=files),
                *([_left_out(litter)] if litter else []),
                AUTHORSHIP,
                *([predates] if predates else []),
                *run_lines(result, language=language),
                *(_looser(describe_loosening(each, language), is_earlier=bool(predates)) for each in result.looser),
                say(
                    "{verdict} on {date}: {summary}",
                    verdict=result.headline,
                    date=result.date,
                    summary=summary(result, language),
                ),
            ]
        )
    return result.exit_status


# `cvcheck diff`.


def run_diff(options: Namespace) -> int:
    with TemporaryDirectory() as temporary:
        scratch = os.path.realpath(temporary)  # on macOS it is behind a link
        old = _check(open_side(options.old, options.new, os.path.join(scratch, "old")), options, may_be_empty=True)
        new = _check(open_side(options.new, options.old, os.path.join(scratch, "new")), options, may_be_empty=False)
    comparison = compare(old, new)
    follow_specifications((each.language for each in new.specifications), options)
    rendered = render_difference(comparison, options.format, _language(options, new))
    if options.output:
        write_output(options.output, rendered, [file.path for file in (*old.files, *new.files)])
    else:
        emit(rendered, sys.stdout, for_machines=options.format != "text")
    print_lines(run_lines(new, language=terminal_language()), to_errors=True)
    return EXIT_STATUS[comparison.verdict]


def _language(options: Namespace, new: Result) -> str:
    if options.format == "json":
        return machine_language(options)
    if options.format == "text" and not options.output:
        return terminal_language()
    return getattr(options, "lang", None) or new.language


def _check(side: Side, options: Namespace, *, may_be_empty: bool) -> Result:
    """The old side may be empty: then every joint is new."""
    arguments = {**check_arguments(options), "rules": [side.own(path) for path in options.rules]}
    if may_be_empty and not os.path.exists(side.path):
        return Result((), (), arguments["date"])
    result = check(side.path, base=side.base, **arguments)
    problems = [each for each in result.problems if not (may_be_empty and each.code == "run.no-joints")]
    subject = say("In {side}", side=side.label)
    return result._replace(problems=tuple(each.about(subject) for each in problems))
