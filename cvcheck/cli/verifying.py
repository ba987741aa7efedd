"""`cvcheck verify`."""

import os
from argparse import ArgumentParser, Namespace

from cvcheck.base.files import Files, read_bytes
from cvcheck.base.language import Text, localise, say
from cvcheck.base.output import terminal_language
from cvcheck.base.problems import quote
from cvcheck.cli.common import print_json, print_lines
from cvcheck.cli.languages import machine_language
from cvcheck.cli.options import add_format_option, add_plugin_option
from cvcheck.rendering import add_argument
from cvcheck.rendering.json import joint_data, loosening_data, problem_data
from cvcheck.rendering.text import describe_loosening, run_lines, summary
from cvcheck.submission.archive import LARGEST
from cvcheck.submission.verifying import AUTHORSHIP, Verification, examine, examine_folder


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
