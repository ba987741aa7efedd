"""`cvcheck diff`."""

import os
import sys
from argparse import Namespace
from tempfile import TemporaryDirectory

from cvcheck.api import NO_JOINTS, check
from cvcheck.base.language import say
from cvcheck.base.output import emit, terminal_language
from cvcheck.cli.common import check_arguments, print_lines, write_output
from cvcheck.cli.languages import follow_specifications, machine_language
from cvcheck.diffing.comparing import compare
from cvcheck.diffing.rendering import render
from cvcheck.diffing.revisions import Side, open_side
from cvcheck.model.results import EXIT_STATUS
from cvcheck.model.runs import Result
from cvcheck.rendering.text import run_lines


def run_diff(options: Namespace) -> int:
    with TemporaryDirectory() as temporary:
        scratch = os.path.realpath(temporary)  # on macOS it is behind a link
        old = _check(open_side(options.old, options.new, os.path.join(scratch, "old")), options, may_be_empty=True)
        new = _check(open_side(options.new, options.old, os.path.join(scratch, "new")), options, may_be_empty=False)
    comparison = compare(old, new)
    follow_specifications((each.language for each in new.specifications), options)
    rendered = render(comparison, options.format, _language(options, new))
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
    problems = [each for each in result.problems if not (may_be_empty and each.code == NO_JOINTS.code)]
    subject = say("In {side}", side=side.label)
    return result._replace(problems=tuple(each.about(subject) for each in problems))
