"""The commands that judge specifications: `check`, `report`, `checklist`, `package`, `verify` and `diff`.

Each loads its own machinery as it runs, so that `check` waits for none of the others'.
"""

import datetime
import os
import sys
from argparse import ArgumentParser, ArgumentTypeError, Namespace
from collections.abc import Callable
from contextlib import redirect_stdout
from functools import partial
from typing import Any

from cvcheck.api import check
from cvcheck.base import limits
from cvcheck.base.files import Files, read_bytes
from cvcheck.base.language import Text, localise, say
from cvcheck.base.output import add_argument, emit, print_lines, speak, spoken, system_language, terminal_language
from cvcheck.base.problems import InputError, fault, quote
from cvcheck.cli.common import agreed_language, inputs_at_risk, output_language, project_language, write_output
from cvcheck.cli.parser import STATUSES, add_evaluation_options, add_format_option, add_plugin_option
from cvcheck.model.extension import Command
from cvcheck.model.results import EXIT_STATUS
from cvcheck.model.runs import Result
from cvcheck.rendering import FORMATS, pieces, text

# `cvcheck check`.


def _add_check_arguments(parser: ArgumentParser) -> None:
    add_format_option(parser, FORMATS)
    add_argument(parser, "-o", "--output", metavar="FILE", help=say("write to a file, and print the text result"))
    add_argument(
        parser,
        "--also",
        action="append",
        default=[],
        type=_extra_output,
        metavar="FORMAT=FILE",
        help=say("write another format too"),
    )
    add_argument(parser, "-v", "--verbose", action="store_true", help=say("list the checks that pass too"))
    add_argument(parser, "-q", "--quiet", action="store_true", help=say("leave out warnings and notes"))
    add_argument(
        parser, "--color", choices=("auto", "always", "never"), default="auto", help=say("default: on a terminal")
    )
    _add_specifications(parser)


def _extra_output(typed: str) -> tuple[str, str]:
    format, _, path = typed.partition("=")
    if format not in FORMATS or not path:
        raise ArgumentTypeError(spoken(say("write FORMAT=FILE, with one of {formats}", formats=", ".join(FORMATS))))
    return format, path


def _add_specifications(parser: ArgumentParser) -> None:
    """The arguments of a command that checks specifications."""
    add_argument(parser, "paths", nargs="+", metavar="PATH", help=say("specification files, or folders of them"))
    parser.epilog = spoken(STATUSES)
    add_evaluation_options(parser)


def _run_check(options: Namespace) -> int:
    outputs = [*options.also, *([(options.format, options.output)] if options.output else [])]
    if len({os.path.realpath(path) for _, path in outputs}) < len(outputs):
        raise InputError.at(None, fault("output.same-file"))
    result = _check_paths(options)
    for format, path in outputs:
        language = output_language(format, options, result, to_file=True)
        try:
            write_output(path, pieces(result, format, language=language), inputs_at_risk(path, options.paths, result))
        except InputError as error:
            result = result._replace(problems=(*result.problems, *error.problems))
    _print_result(result, "text" if options.output else options.format, options)
    return result.exit_status


def _check_paths(options: Namespace) -> Result:
    """Check the paths. What a plugin prints goes to standard error, where it cannot spoil the output."""
    if not options.lang:  # their project need not be the current folder's
        speak(project_language(options.paths) or system_language())
    with redirect_stdout(sys.stderr):
        result = check(options.paths, **check_arguments(options))
    _speak_language_of(result, options)
    options.result = result  # see `_leave_to_the_system`
    return result


def check_arguments(options: Namespace) -> dict[str, Any]:
    """The keyword arguments of `check`."""
    return {
        "rules": options.rules,
        "plugins": options.plugin,
        "allow_paths": options.allow_path,
        "date": options.date or datetime.date.today(),
        "waivers": not options.no_waivers,
        "fail_on_warning": options.fail_on_warning,
        "fail_on_open": options.fail_on_open,
        "fail_on_looser": options.fail_on_looser,
    }


def _speak_language_of(result: Result, options: Namespace) -> None:
    """A folder that was checked may have held projects of its own."""
    if not options.lang:
        speak(agreed_language(each.language for each in result.specifications) or terminal_language())


def _print_result(result: Result, format: str, options: Namespace) -> None:
    language = output_language(format, options, result, to_file=False)
    if format == "text":
        verbose, quiet = getattr(options, "verbose", False), getattr(options, "quiet", False)
        emit(
            text.render(result, colour=_use_colour(options), verbose=verbose, quiet=quiet, language=language),
            sys.stdout,
        )
    else:
        emit(pieces(result, format, language=language), sys.stdout, for_machines=True)


def _use_colour(options: Namespace) -> bool:
    if (choice := getattr(options, "color", "auto")) != "auto":
        return choice == "always"
    # The old Windows console prints escapes as they are; Windows Terminal sets WT_SESSION.
    capable = os.environ.get("TERM") != "dumb" and (os.name != "nt" or "WT_SESSION" in os.environ)
    return capable and not os.environ.get("NO_COLOR") and sys.stdout is not None and sys.stdout.isatty()


# `cvcheck report`, `checklist` and `package`.


def _add_document_arguments(parser: ArgumentParser, output: Text) -> None:
    from cvcheck.rendering.report import DETAILS, ENGINES

    add_format_option(parser)
    add_argument(parser, "-o", "--output", metavar="FILE", required=True, help=output)
    detail = say("summary tabulates like joints, and full gives every joint's working (default: summary)")
    add_argument(parser, "--detail", choices=DETAILS, default="summary", help=detail)
    engine = say("what lays out a PDF (default: weasyprint, or plutoprint where Pango is missing)")
    add_argument(parser, "--engine", choices=ENGINES, help=engine)
    _add_specifications(parser)


def _run_report(options: Namespace) -> int:
    from cvcheck.rendering.report import write_report

    def write(result: Result) -> list[str]:
        return write_report(result, options.output, language=options.lang, detail=options.detail, engine=options.engine)

    return _write(_check_paths(options), options, write)


def _run_checklist(options: Namespace) -> int:
    from cvcheck.submission.checklist import about_to_write, write_checklist

    def write(result: Result) -> list[str]:
        language = options.lang or result.language
        return write_checklist(result, options.output, language=language, detail=options.detail, engine=options.engine)

    return _write(about_to_write(_check_paths(options), options.output), options, write)


def _add_package_arguments(parser: ArgumentParser) -> None:
    _add_document_arguments(parser, say("a .zip file"))
    add_argument(
        parser, "--allow-failing", action="store_true", help=say("package a failing design, marked as failing")
    )


def _run_package(options: Namespace) -> int:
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

    return _write(_check_paths(options), options, write)


def _write(result: Result, options: Namespace, write: Callable[[Result], list[str] | None]) -> int:
    """Write the document if there is a verdict, and print the result. `write` returns its warnings."""
    warnings = None
    try:
        warnings = write(result) if result.verdict != "error" else None
    except InputError as error:
        result = result._replace(problems=error.problems)
    _print_result(result, options.format, options)
    print_lines((say("warning: {message}", message=warning) for warning in warnings or ()), to_errors=True)
    outcome = (
        say("{path} was not written.", path=options.output)
        if warnings is None
        else say("Wrote {path}", path=options.output)
    )
    print_lines([outcome], to_errors=options.format != "text")
    return result.exit_status


# `cvcheck verify`.


def _add_verify_arguments(parser: ArgumentParser) -> None:
    add_format_option(parser)
    add_argument(parser, "package", metavar="PACKAGE", help=say("a .zip file, or the folder that it was unpacked to"))
    add_plugin_option(parser)


def _run_verify(options: Namespace) -> int:
    from cvcheck.rendering.json import joint_data, loosening_data, print_json, problem_data
    from cvcheck.submission.verify import AUTHORSHIP, examine, examine_folder

    path = options.package
    if os.path.isdir(path):
        files, result, predates, litter = examine_folder(path, options.plugin)
    else:
        package = read_bytes(Files().source(path), limits.PACKAGE_BYTES)
        files, result, predates, litter = examine(package, path, options.plugin)
    language = output_language(options.format, options, result, to_file=False)
    if options.format == "json":
        print_json(
            verdict=result.verdict,
            verified=not result.problems,
            problems=problem_data(result.problems, language),
            files=files,
            ignored=list(litter),
            looser=loosening_data(result.looser, language),
            warnings=problem_data(result.warnings, language),
            failures=problem_data(result.failures, language),
            note=localise(AUTHORSHIP, language),
            predates=localise(predates, language) or None,
            joints=[joint_data(joint, language) for joint in result.joints],
        )
        return result.exit_status
    print_lines(text.problem_lines(result.problems, language=language), to_errors=True)
    lines: list[Text] = []
    if result.problems:
        lines.append(
            say(
                "Verified in part: {count} files match their hashes. Joints reproduced: {joints}.",
                count=files,
                joints=len(result.joints),
            )
        )
    else:
        lines.append(say("Verified: {count} files match their hashes, and every check is reproduced.", count=files))
    if litter:
        names = ", ".join(map(quote, litter))
        lines.append(say("Left out, as files that Explorer, Finder or Excel adds: {files}", files=names))
    lines += filter(None, [AUTHORSHIP, predates])
    lines += text.run_lines(result, language=language)
    for change in (text.describe_loosening(each, language) for each in result.looser):
        if predates:
            lines.append(say("Looser than that version's built-in rules: {change}", change=change))
        else:
            lines.append(say("Looser than this cvcheck's built-in rules: {change}", change=change))
    counts = text.summary(result, language)
    lines.append(say("{verdict} on {date}: {summary}", verdict=result.headline, date=result.date, summary=counts))
    print_lines(lines)
    return result.exit_status


# `cvcheck diff`.


def _add_diff_arguments(parser: ArgumentParser) -> None:
    add_format_option(parser, ("text", "markdown", "json"))
    for side in ("old", "new"):
        add_argument(parser, side, metavar=side.upper(), help=say("a file, a folder, a git revision, or REVISION:PATH"))
    add_argument(parser, "-o", "--output", metavar="FILE", help=say("write to a file"))
    add_evaluation_options(parser)


def _run_diff(options: Namespace) -> int:
    from cvcheck.diffing.compare import compare
    from cvcheck.diffing.render import render_difference
    from cvcheck.diffing.revisions import check_sides

    old, new = check_sides(options.old, options.new, check_arguments(options))
    comparison = compare(old, new)
    _speak_language_of(new, options)
    language = output_language(options.format, options, new, to_file=bool(options.output))
    rendered = render_difference(comparison, options.format, language)
    if options.output:
        write_output(options.output, rendered, inputs_at_risk(options.output, [options.old, options.new], old, new))
    else:
        emit(rendered, sys.stdout, for_machines=options.format != "text")
    print_lines(text.run_lines(new, language=terminal_language()), to_errors=True)
    return EXIT_STATUS[comparison.verdict]


COMMANDS = (
    Command("check", say("give the verdict on specifications"), _add_check_arguments, _run_check),
    Command(
        "report",
        say("write the calculation report"),
        partial(_add_document_arguments, output=say("a .pdf or .html file, or .xlsx for a live calculation")),
        _run_report,
    ),
    Command(
        "checklist",
        say("write the design-review checklist"),
        partial(_add_document_arguments, output=say("a .md, .xlsx or .pdf file")),
        _run_checklist,
    ),
    Command("package", say("write a submission package"), _add_package_arguments, _run_package),
    Command("verify", say("check a package's hashes, and recompute its verdicts"), _add_verify_arguments, _run_verify),
    Command("diff", say("show what changed between two revisions"), _add_diff_arguments, _run_diff),
)
